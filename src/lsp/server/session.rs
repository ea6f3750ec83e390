//! The analysis, and all that is known of the client.

use crate::analysis::{Host, Monitor};
use crate::lsp::config::Config;
use crate::lsp::handshake::Capabilities;
use crate::lsp::uri_map::UriMap;
use crate::lsp::view::View;

pub struct Session {
    pub host: Host,
    pub uris: UriMap,
    pub config: Config,
    pub capabilities: Capabilities,
    /// False until the workspace has been read once.
    pub is_ready: bool,
}

impl Session {
    /// Reads the buffers that were edited, and gives the result to the features.
    pub fn view<'a>(&'a mut self, monitor: &'a dyn Monitor) -> View<'a> {
        View {
            snapshot: self.host.snapshot(),
            uris: &self.uris,
            config: &self.config,
            capabilities: self.capabilities,
            is_ready: self.is_ready,
            monitor,
        }
    }
}
