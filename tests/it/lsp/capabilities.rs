//! A client is sent only what it said it can take, and is served whatever else it says.

use serde_json::{Value, json};

use super::client::{Client, Folder, strings, uri_of};
use super::{RETRY, retry};

fn with_capabilities(copy: &str, capabilities: Value) -> Client {
    let folder = Folder::new(&[("a.md", RETRY), ("b.md", copy)]);
    let mut client = Client::start(&folder, json!({ "capabilities": capabilities }));
    client.open("a.md");
    client.settle();
    client
}

#[test]
fn a_client_without_action_literals_gets_commands_that_do_the_same() {
    let mut client = with_capabilities(RETRY, json!({ "workspace": { "applyEdit": true } }));
    client.replace("a.md", "30", "60");
    let actions = client.actions(&client.cursor("a.md", "60"));
    let is_command = |action: &Value| action["command"].is_string() && action["kind"].is_null();
    assert!(actions.iter().all(is_command), "{actions:?}");

    client.is_silent = true;
    for (title, file, text) in [
        ("Apply this edit to 1 other copy", "b.md", "60"),
        ("Ignore this passage with a comment", "a.md", "twicetold:"),
    ] {
        let action = actions.iter().find(|action| action["title"] == title);
        client.ask("workspace/executeCommand", action.unwrap().clone());
        let request = client.next_where(|it| it["method"] == "workspace/applyEdit");
        let edit = &request["params"]["edit"];
        assert!(edit["documentChanges"].is_null());
        let new_text = &edit["changes"][client.folder.uri(file)][0]["newText"];
        assert!(new_text.as_str().unwrap().contains(text), "{edit}");
    }
}

#[test]
fn a_client_that_advertises_nothing_is_asked_nothing() {
    let mut client = with_capabilities(RETRY, json!({}));
    client.replace("a.md", "30", "60");
    let at = client.cursor("a.md", "60");
    let titles = strings(&client.actions(&at), "/title");
    assert!(titles.contains(&"Go to the copy at b.md:1".to_owned()));
    assert!(
        !titles.iter().any(|it| it.starts_with("Apply")),
        "{titles:?}"
    );
    client.command("nextCopy", at.clone()).unwrap();
    assert!(client.shown().ends_with("b.md:1"), "{}", client.shown());
    client.command("compare", at.clone()).unwrap();
    client.command("carryOver", at).unwrap_err();
    assert!(client.received.iter().all(|it| it["id"].is_null()));
}

#[test]
fn an_edit_that_cannot_be_carried_is_disabled_only_where_that_shows() {
    let own = RETRY.replace("30 seconds", "30 **long** seconds");
    for can_disable in [true, false] {
        let actions = json!({ "codeActionLiteralSupport": { "codeActionKind": { "valueSet": ["quickfix"] } }, "disabledSupport": can_disable });
        let capabilities = json!({ "workspace": { "applyEdit": true }, "textDocument": { "codeAction": actions } });
        let mut client = with_capabilities(RETRY, capabilities);
        client
            .folder
            .write("b.md", [b"Caf\xe9\n\n", own.as_bytes()].concat());
        client.replace("a.md", "last", "first");
        client.settle();
        let first = client.actions(&client.cursor("a.md", "first")).remove(0);
        assert_eq!(first["disabled"].is_object(), can_disable, "{first}");
        assert!(first["isPreferred"].is_null());
        client.run(&first["command"]).unwrap();
        assert!(client.shown().contains("Left untouched: b.md:3"));
    }
}

#[test]
fn unknown_values_and_an_empty_root_do_not_fail_initialize() {
    let folder = Folder::new(&[("a.md", RETRY), ("b.md", RETRY)]);
    let capabilities = json!({
        "workspace": { "workspaceEdit": { "resourceOperations": ["copy"], "failureHandling": "retry" } },
        "textDocument": { "hover": { "contentFormat": ["asciidoc", "markdown"] }, "completion": 7 },
    });
    for roots in [
        json!({ "rootUri": "", "workspaceFolders": null, "rootPath": folder.root }),
        json!({ "rootUri": "", "workspaceFolders": [{ "uri": "" }, { "uri": uri_of(&folder.root) }] }),
    ] {
        let mut params = roots;
        (params["capabilities"], params["trace"]) = (capabilities.clone(), json!("compact"));
        let mut client = Client::start(&folder, params);
        client.open("a.md");
        assert_eq!(client.diagnostics("a.md").len(), 1);
        let hover = client.request_at("textDocument/hover", "a.md", "failed");
        assert_eq!(hover["contents"]["kind"], "markdown");
    }
}

#[test]
fn an_empty_configuration_leaves_the_initialization_options() {
    let folder = Folder::new(&[("a.md", RETRY), ("b.md", &retry(60))]);
    let mut client = Client::start(
        &folder,
        json!({ "initializationOptions": { "similarity": 100 } }),
    );
    client.open("a.md");
    for empty in [
        json!({}),
        json!([]),
        json!({ "twicetold": {} }),
        json!({ "twicetold": null }),
    ] {
        client.settings = empty.clone();
        client.notify(
            "workspace/didChangeConfiguration",
            json!({ "settings": empty }),
        );
        assert!(client.diagnostics("a.md").is_empty(), "{empty}");
    }
}

#[test]
#[cfg(unix)]
fn the_server_exits_when_the_editors_process_dies() {
    let mut editor = std::process::Command::new("sleep")
        .arg("600")
        .spawn()
        .unwrap();
    let mut client = Client::start(&Folder::new(&[]), json!({ "processId": editor.id() }));
    client.settle();
    editor.kill().unwrap();
    editor.wait().unwrap();
    assert_eq!(client.exit_code(), Some(1), "stdin is still open");
}
