//! The language server: the only module that knows LSP types and tokio.

/// Serves one client on stdin and stdout until it leaves.
pub fn serve() -> std::process::ExitCode {
    todo!()
}
