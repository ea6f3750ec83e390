//! A small editor: it keeps buffers and diagnostics, and answers the server's requests.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::fs;
use std::io::{BufRead, BufReader, Read, Write};
use std::ops::Range;
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc;
use std::thread;
use std::time::Duration;

use serde_json::{Value, json};
use tower_lsp::lsp_types::Url;

pub use super::folder::{Folder, uri_of};

/// Only a hung server takes this long.
const HUNG: Duration = Duration::from_secs(120);

pub struct Client {
    pub folder: Folder,
    /// The notifications and requests of the server, in order.
    pub received: Vec<Value>,
    /// The answer to `workspace/configuration`.
    pub settings: Value,
    /// Leaves the server's requests unanswered.
    pub is_silent: bool,
    pub capabilities: Value,
    process: Child,
    input: Option<ChildStdin>,
    output: mpsc::Receiver<Value>,
    next_id: u64,
    buffers: BTreeMap<String, (i64, String)>,
    diagnostics: BTreeMap<String, Vec<Value>>,
}

impl Client {
    /// A server that has indexed these files.
    pub fn with(files: &[(&str, &str)]) -> Self {
        let mut client = Self::start(&Folder::new(files), json!({}));
        client.settle();
        client
    }

    /// `overrides` replace fields of the `initialize` request, or add `experimental` capabilities.
    pub fn start(folder: &Folder, overrides: Value) -> Self {
        let mut client = Self::spawn(folder);
        client.initialize(overrides);
        client
    }

    pub fn spawn(folder: &Folder) -> Self {
        Self::spawn_with(folder, &[])
    }

    pub fn spawn_with(folder: &Folder, environment: &[(&str, OsString)]) -> Self {
        let mut process = Command::new(env!("CARGO_BIN_EXE_twicetold"))
            .args(["lsp", "--stdio"])
            .env("TMPDIR", folder.root.parent().unwrap())
            .envs(environment.iter().cloned())
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let (sender, output) = mpsc::channel();
        let mut stdout = BufReader::new(process.stdout.take().unwrap());
        thread::spawn(move || {
            while let Some(message) = read_message(&mut stdout)
                && sender.send(message).is_ok()
            {}
        });
        Self {
            folder: folder.clone(),
            received: Vec::new(),
            settings: Value::Null,
            is_silent: false,
            capabilities: Value::Null,
            input: process.stdin.take(),
            process,
            output,
            next_id: 0,
            buffers: BTreeMap::new(),
            diagnostics: BTreeMap::new(),
        }
    }

    pub fn initialize(&mut self, overrides: Value) {
        let mut params = json!({
            "workspaceFolders": [{ "uri": uri_of(&self.folder.root), "name": "docs" }],
            "capabilities": {
                "workspace": {
                    "applyEdit": true, "configuration": true, "codeLens": { "refreshSupport": true },
                    "workspaceEdit": { "documentChanges": true, "resourceOperations": ["create"] },
                },
                "textDocument": {
                    "hover": { "contentFormat": ["markdown"] },
                    "codeAction": {
                        "codeActionLiteralSupport": { "codeActionKind": { "valueSet": ["quickfix"] } },
                        "disabledSupport": true,
                    },
                },
                "window": { "workDoneProgress": true, "showDocument": { "support": true } },
            },
        });
        for (key, value) in overrides.as_object().unwrap() {
            match key.as_str() {
                "experimental" => params["capabilities"][key] = value.clone(),
                _ => params[key] = value.clone(),
            }
        }
        self.capabilities = self.request("initialize", params).unwrap()["capabilities"].take();
        self.notify("initialized", json!({}));
    }

    pub fn send_bytes(&mut self, bytes: &[u8]) {
        self.input.as_mut().unwrap().write_all(bytes).unwrap();
    }

    pub fn send_body(&mut self, body: &str) {
        self.send_bytes(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes());
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send_body(
            &json!({ "jsonrpc": "2.0", "method": method, "params": params }).to_string(),
        );
    }

    /// Sends a request, and returns its id.
    pub fn ask(&mut self, method: &str, params: Value) -> u64 {
        self.next_id += 1;
        let id = self.next_id;
        let message = json!({ "jsonrpc": "2.0", "id": id, "method": method, "params": params });
        self.send_body(&message.to_string());
        id
    }

    /// The result, or the error object.
    pub fn request(&mut self, method: &str, params: Value) -> Result<Value, Value> {
        let id = self.ask(method, params);
        self.answer_to(id)
    }

    pub fn answer_to(&mut self, id: u64) -> Result<Value, Value> {
        let is_answer = |message: &Value| message["id"] == id && message["method"].is_null();
        let earlier = self.received.iter().rposition(is_answer);
        let mut answer = match earlier {
            Some(index) => self.received.remove(index),
            None => self.next_where(is_answer),
        };
        match answer["error"].take() {
            Value::Null => Ok(answer["result"].take()),
            error => Err(error),
        }
    }

    /// Takes messages in until one is wanted.
    pub fn next_where(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        loop {
            let message = self.output.recv_timeout(HUNG).expect("the server answers");
            self.take_in(&message);
            let is_it = is_wanted(&message);
            if !is_it || message["method"].is_string() {
                self.received.push(message.clone());
            }
            if is_it {
                return message;
            }
        }
    }

    pub fn settle(&mut self) {
        self.request("twicetold/settle", json!({})).unwrap();
    }

    pub fn command(&mut self, name: &str, argument: Value) -> Result<Value, Value> {
        self.run(&json!({ "command": format!("twicetold.{name}"), "arguments": [argument] }))
    }

    /// Runs a command that the server offered.
    pub fn run(&mut self, command: &Value) -> Result<Value, Value> {
        self.request("workspace/executeCommand", command.clone())
    }

    pub fn open(&mut self, name: &str) {
        self.open_as(name, "markdown", &self.folder.read(name));
    }

    pub fn open_as(&mut self, name: &str, language: &str, text: &str) {
        let uri = self.folder.uri(name);
        let document = json!({ "uri": uri, "languageId": language, "version": 1, "text": text });
        self.buffers.insert(uri, (1, text.to_owned()));
        self.notify("textDocument/didOpen", json!({ "textDocument": document }));
    }

    pub fn close(&mut self, name: &str) {
        self.buffers.remove(&self.folder.uri(name));
        self.notify(
            "textDocument/didClose",
            json!({ "textDocument": self.document(name) }),
        );
    }

    /// The buffer, or else the file.
    pub fn text(&self, name: &str) -> String {
        let uri = self.folder.uri(name);
        match self.buffers.get(&uri) {
            Some((_, text)) => text.clone(),
            None => fs::read_to_string(Url::parse(&uri).unwrap().to_file_path().unwrap()).unwrap(),
        }
    }

    /// Types `new` over the first `old`.
    pub fn replace(&mut self, name: &str, old: &str, new: &str) {
        let start = self.text(name).find(old).unwrap();
        self.edit(name, start..start + old.len(), new);
    }

    pub fn edit(&mut self, name: &str, bytes: Range<usize>, new: &str) {
        let range = self.range(name, bytes.clone());
        let uri = self.folder.uri(name);
        let (version, text) = self.buffers.get_mut(&uri).unwrap();
        text.replace_range(bytes, new);
        *version += 1;
        let params = json!({
            "textDocument": { "uri": uri, "version": version },
            "contentChanges": [{ "range": range, "text": new }],
        });
        self.notify("textDocument/didChange", params);
    }

    /// The location of the first `text`.
    pub fn locate(&self, name: &str, text: &str) -> Value {
        let start = self.text(name).find(text).unwrap();
        json!({ "uri": self.folder.uri(name), "range": self.range(name, start..start + text.len()) })
    }

    /// An empty range at the start of the first `text`.
    pub fn cursor(&self, name: &str, text: &str) -> Value {
        let mut location = self.locate(name, text);
        location["range"]["end"] = location["range"]["start"].clone();
        location
    }

    pub fn slice(&self, name: &str, range: &Value) -> String {
        self.text(name)[self.bytes(name, range)].to_owned()
    }

    /// The diagnostics of a file, once the server has settled.
    pub fn diagnostics(&mut self, name: &str) -> Vec<Value> {
        let uri = self.folder.uri(name);
        self.all_diagnostics().remove(&uri).unwrap_or_default()
    }

    /// By URI, without the files that have none.
    pub fn all_diagnostics(&mut self) -> BTreeMap<String, Vec<Value>> {
        self.settle();
        self.diagnostics
            .retain(|_, diagnostics| !diagnostics.is_empty());
        self.diagnostics.clone()
    }

    /// The messages of a file's diagnostics with this code.
    pub fn messages(&mut self, name: &str, code: &str) -> Vec<String> {
        let mut diagnostics = self.diagnostics(name);
        diagnostics.retain(|diagnostic| diagnostic["code"] == code);
        strings(&diagnostics, "/message")
    }

    pub fn lenses(&mut self, name: &str) -> Vec<Value> {
        let params = json!({ "textDocument": self.document(name) });
        list(self.request("textDocument/codeLens", params).unwrap())
    }

    /// A request about the position of the first `text`.
    pub fn request_at(&mut self, method: &str, name: &str, text: &str) -> Value {
        let params = json!({
            "textDocument": self.document(name),
            "position": self.locate(name, text)["range"]["start"],
            "context": { "includeDeclaration": false },
        });
        self.request(method, params).unwrap()
    }

    pub fn hover(&mut self, name: &str, text: &str) -> String {
        let hover = self.request_at("textDocument/hover", name, text);
        hover["contents"]["value"].as_str().unwrap().to_owned()
    }

    pub fn actions(&mut self, at: &Value) -> Vec<Value> {
        let params = json!({
            "textDocument": { "uri": at["uri"] }, "range": at["range"], "context": { "diagnostics": [] },
        });
        list(self.request("textDocument/codeAction", params).unwrap())
    }

    /// Takes the code action with this title, as a plain client would.
    pub fn act(&mut self, at: &Value, title: &str) -> Value {
        let actions = self.actions(at);
        let action = actions.iter().find(|action| action["title"] == title);
        let action = action.unwrap_or_else(|| panic!("{:?}", strings(&actions, "/title")));
        if action["edit"].is_null() {
            return self.run(&action["command"]).unwrap();
        }
        assert!(self.apply(&action["edit"]));
        Value::Null
    }

    /// The parameters of all that the server has sent with this method.
    pub fn sent(&self, method: &str) -> Vec<Value> {
        let messages = self
            .received
            .iter()
            .filter(|message| message["method"] == method);
        messages.map(|message| message["params"].clone()).collect()
    }

    /// All that the user has been shown, a message on each line.
    pub fn shown(&self) -> String {
        strings(&self.sent("window/showMessage"), "/message").join("\n")
    }

    pub fn status(&mut self) -> Value {
        self.settle();
        self.sent("twicetold/status").pop().unwrap()
    }

    pub fn hang_up(&mut self) {
        self.input = None;
    }

    pub fn exit_code(&mut self) -> Option<i32> {
        while self.output.recv_timeout(HUNG).is_ok() {}
        assert_eq!(
            self.output.try_recv(),
            Err(mpsc::TryRecvError::Disconnected)
        );
        self.process.wait().unwrap().code()
    }

    fn document(&self, name: &str) -> Value {
        json!({ "uri": self.folder.uri(name) })
    }

    fn take_in(&mut self, message: &Value) {
        let params = &message["params"];
        let result = match message["method"].as_str() {
            Some("textDocument/publishDiagnostics") => {
                let uri = params["uri"].as_str().unwrap().to_owned();
                self.diagnostics
                    .insert(uri, list(params["diagnostics"].clone()));
                return;
            }
            _ if self.is_silent || message["id"].is_null() => return,
            Some("workspace/configuration") => json!([self.settings]),
            Some("workspace/applyEdit") => json!({ "applied": self.apply(&params["edit"]) }),
            Some("window/showDocument") => json!({ "success": true }),
            Some(_) => Value::Null,
            None => return,
        };
        self.send_body(
            &json!({ "jsonrpc": "2.0", "id": message["id"], "result": result }).to_string(),
        );
    }

    /// Opens the files that are closed, as editors do. Refuses an edit for another version.
    fn apply(&mut self, edit: &Value) -> bool {
        let mut changes = list(edit["documentChanges"].clone());
        for creation in changes.extract_if(.., |it| it["kind"] == "create") {
            let root = uri_of(&self.folder.root) + "/";
            let name = creation["uri"].as_str().unwrap().strip_prefix(&root);
            self.folder.write(name.unwrap(), "");
        }
        let uris = strings(&changes, "/textDocument/uri");
        let is_current = |(change, uri): (&Value, &String)| {
            change["textDocument"]["version"].as_i64() == self.buffers.get(uri).map(|it| it.0)
        };
        if !changes.iter().zip(&uris).all(is_current) {
            return false;
        }
        for (change, uri) in changes.iter().zip(&uris) {
            if !self.buffers.contains_key(uri) {
                self.open_as(uri, "", &self.text(uri));
            }
            for edit in change["edits"].as_array().unwrap().iter().rev() {
                self.edit(
                    uri,
                    self.bytes(uri, &edit["range"]),
                    edit["newText"].as_str().unwrap(),
                );
            }
        }
        true
    }

    fn range(&self, name: &str, bytes: Range<usize>) -> Value {
        let positions = self.positions(&self.text(name));
        let position = |offset| {
            let (_, line, character) = positions.iter().find(|it| it.0 == offset).unwrap();
            json!({ "line": line, "character": character })
        };
        json!({ "start": position(bytes.start), "end": position(bytes.end) })
    }

    pub fn bytes(&self, name: &str, range: &Value) -> Range<usize> {
        let positions = self.positions(&self.text(name));
        let offset = |at: &Value| {
            let is_it = |it: &&(_, _, _)| at["line"] == it.1 && at["character"] == it.2;
            positions.iter().find(is_it).unwrap().0
        };
        offset(&range["start"])..offset(&range["end"])
    }

    /// Each offset with its line and column, counted the plain way.
    fn positions(&self, text: &str) -> Vec<(usize, usize, usize)> {
        let encoding = self.capabilities["positionEncoding"].as_str().unwrap();
        let (mut positions, mut line, mut column) = (Vec::new(), 0, 0);
        for (offset, letter) in text.char_indices().chain([(text.len(), ' ')]) {
            positions.push((offset, line, column));
            column += match encoding {
                "utf-8" => letter.len_utf8(),
                "utf-16" => letter.len_utf16(),
                _ => 1,
            };
            if letter == '\n' || letter == '\r' && !text[offset..].starts_with("\r\n") {
                (line, column) = (line + 1, 0);
            }
        }
        positions
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}

pub fn list(value: Value) -> Vec<Value> {
    serde_json::from_value(value).unwrap()
}

/// The string at this JSON pointer in each item.
pub fn strings(items: &[Value], pointer: &str) -> Vec<String> {
    let string = |item: &Value| item.pointer(pointer).unwrap().as_str().unwrap().to_owned();
    items.iter().map(string).collect()
}

fn read_message(output: &mut impl BufRead) -> Option<Value> {
    let mut header = String::new();
    output.read_line(&mut header).ok()?;
    let length: usize = header
        .strip_prefix("Content-Length: ")?
        .trim()
        .parse()
        .unwrap();
    let mut body = vec![0; length + 2];
    Read::read_exact(output, &mut body).ok()?;
    Some(serde_json::from_slice(&body).unwrap())
}
