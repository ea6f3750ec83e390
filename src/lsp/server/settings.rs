//! Follows the editor's settings and its workspace folders.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use serde_json::Value;
use tower_lsp::lsp_types::request::WorkspaceConfiguration;
use tower_lsp::lsp_types::{
    ConfigurationItem, ConfigurationParams, InitializeParams, MessageType,
    WorkspaceFoldersChangeEvent,
};

use super::Server;
use crate::lsp::config::{Config, SECTION};
use crate::lsp::event::Event;
use crate::lsp::uri;
use crate::workspace::watch::Setup;

/// How long `twicetold/settle` waits for the client to say what its settings are.
const PATIENCE: Duration = Duration::from_secs(1);

/// The last `workspace/configuration` request.
#[derive(Default)]
pub struct Pull {
    serial: u64,
    due: Option<Instant>,
}

impl Pull {
    /// Until when its answer is waited for, if it still is.
    pub fn deadline(&self) -> Option<Instant> {
        self.due.filter(|&due| due > Instant::now())
    }
}

impl Server {
    pub(super) fn take_first_settings(&mut self, params: InitializeParams) {
        let folders = params.workspace_folders.into_iter().flatten();
        let mut folders: Vec<_> = folders.map(|folder| folder.uri).collect();
        if folders.is_empty() {
            #[expect(deprecated, reason = "old clients send nothing else")]
            let path = params
                .root_path
                .map(PathBuf::from)
                .filter(|path| path.is_absolute());
            folders.extend(params.root_uri.or(path.as_deref().map(uri::from_path)));
        }
        for uri in folders {
            self.atlas.add_folder(uri);
        }
        self.configure(&params.initialization_options.unwrap_or_default());
    }

    pub(super) fn change_folders(&mut self, change: WorkspaceFoldersChangeEvent) {
        for folder in change.removed {
            self.atlas.remove_folder(&folder.uri);
        }
        for folder in change.added {
            self.atlas.add_folder(folder.uri);
        }
        self.set_up();
    }

    /// A notification without our settings is the sign to ask for them.
    pub(super) fn take_pushed_settings(&mut self, settings: &Value) {
        if Config::is_in(settings) {
            // The answer to an earlier request is out of date now.
            self.pull = Pull {
                serial: self.pull.serial + 1,
                due: None,
            };
            self.configure(settings);
            self.set_up();
        } else {
            self.pull_settings();
        }
    }

    pub(super) fn pull_settings(&mut self) {
        if !self.client.configuration {
            return;
        }
        let (serial, events) = (self.pull.serial + 1, self.events.clone());
        let due = Some(Instant::now() + PATIENCE);
        self.pull = Pull { serial, due };
        let items = vec![ConfigurationItem {
            scope_uri: None,
            section: Some(SECTION.to_owned()),
        }];
        self.peer
            .ask::<WorkspaceConfiguration>(ConfigurationParams { items }, move |answer| {
                let settings = answer.ok().and_then(|mut sections| sections.pop());
                events.send(Event::SettingsPulled(serial, settings.unwrap_or_default()));
            });
    }

    /// An empty answer at the start leaves the `initializationOptions` in force.
    pub(super) fn take_pulled_settings(&mut self, serial: u64, settings: &Value) {
        if serial == self.pull.serial {
            self.pull.due = None;
            if Config::is_in(settings) || serial > 1 && settings.is_object() {
                self.configure(settings);
                self.set_up();
            }
        }
    }

    /// With no folder, the open files are the roots, so that their `twicetold.toml` is found.
    pub(super) fn set_up(&mut self) {
        let mut roots: Vec<_> = self.atlas.folders().map(Path::to_owned).collect();
        if roots.is_empty() {
            let open = self.buffers.values().map(|buffer| &buffer.path);
            roots.extend(
                open.filter(|path| path.is_absolute() && path.is_file())
                    .cloned(),
            );
        }
        let options = self.config.options.clone();
        self.index.set_up(Setup { roots, options });
    }

    fn configure(&mut self, settings: &Value) {
        match Config::parse(settings) {
            Ok(config) if config == self.config => {}
            Ok(config) => {
                self.config = config;
                self.lens_refresh.want();
                self.published.outdate();
                self.outdate_marks();
            }
            Err(error) => {
                let text = format!("{error}. The last good settings stay in force.");
                self.peer.show(MessageType::ERROR, &text);
            }
        }
    }
}
