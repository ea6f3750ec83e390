//! Arguments, exit codes and the terminal.

/// Runs the command that the process's arguments name, and returns its exit code.
pub fn run() -> std::process::ExitCode {
    crate::lsp::serve()
}
