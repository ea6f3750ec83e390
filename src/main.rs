//! The `twicetold` binary.

fn main() -> std::process::ExitCode {
    twicetold::run()
}
