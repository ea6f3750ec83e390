//! What a client says of itself in `initialize`.
//!
//! This reads the JSON itself. `lsp_types` refuses the whole request for one value that it does not
//! know, while LSP asks servers to pass over those.

use std::path::Path;

use serde_json::Value;
use tower_lsp::lsp_types::Url;

use super::encoding::Encoding;
use super::uri;

pub struct Handshake {
    pub capabilities: Capabilities,
    pub encoding: Encoding,
    pub folders: Vec<Url>,
    pub settings: Value,
}

/// What the client can do. It is sent nothing that needs more.
#[derive(Clone, Copy)]
pub struct Capabilities {
    pub markdown: bool,
    pub lens_refresh: bool,
    /// Whether it takes `workspace/applyEdit`. If not, a code action brings its edit along.
    pub apply_edit: bool,
    pub versioned_edits: bool,
    pub creates_files: bool,
    /// Whether a code action can be more than a command.
    pub action_literals: bool,
    pub disabled_actions: bool,
    pub preferred_actions: bool,
    pub show_document: bool,
    pub progress: bool,
    pub configuration: bool,
    /// Whether it lets the user choose among copies, so that a menu need not list them.
    pub pickers: bool,
}

impl Handshake {
    pub fn read(params: &Value) -> Self {
        let parse = |uri: &Value| Url::parse(uri.as_str()?).ok();
        let mut folders: Vec<_> = items(&params["workspaceFolders"])
            .filter_map(|folder| parse(&folder["uri"]))
            .collect();
        if folders.is_empty() {
            let path = params["rootPath"].as_str().map(Path::new);
            let path = path.filter(|path| path.is_absolute());
            folders.extend(parse(&params["rootUri"]).or(path.map(uri::from_path)));
        }
        let offered = items(&params["capabilities"]["general"]["positionEncodings"]);
        Self {
            capabilities: Capabilities::read(&params["capabilities"]),
            encoding: Encoding::first_known(offered.filter_map(Value::as_str)),
            folders,
            settings: params["initializationOptions"].clone(),
        }
    }
}

impl Capabilities {
    fn read(client: &Value) -> Self {
        let (text, workspace) = (&client["textDocument"], &client["workspace"]);
        let (actions, edits) = (&text["codeAction"], &workspace["workspaceEdit"]);
        Self {
            markdown: items(&text["hover"]["contentFormat"]).any(|kind| kind == "markdown"),
            lens_refresh: workspace["codeLens"]["refreshSupport"] == true,
            apply_edit: workspace["applyEdit"] == true,
            // File operations come only in `documentChanges`, so LSP lets them stand for it.
            versioned_edits: (edits["documentChanges"].as_bool())
                .unwrap_or(items(&edits["resourceOperations"]).next().is_some()),
            creates_files: items(&edits["resourceOperations"]).any(|it| it == "create")
                && edits["documentChanges"] != false,
            action_literals: actions["codeActionLiteralSupport"].is_object(),
            disabled_actions: actions["disabledSupport"] == true,
            preferred_actions: actions["isPreferredSupport"] == true,
            show_document: client["window"]["showDocument"]["support"] == true,
            progress: client["window"]["workDoneProgress"] == true,
            configuration: workspace["configuration"] == true,
            pickers: client["experimental"]["twicetoldPickers"] == true,
        }
    }
}

fn items(list: &Value) -> impl Iterator<Item = &Value> {
    list.as_array().into_iter().flatten()
}
