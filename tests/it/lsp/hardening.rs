//! The server outlives whatever a client does, and leaves when the client does.

use serde_json::{Value, json};

use super::client::{Client, Folder, strings};
use super::{RETRY, retry};

fn serving() -> Client {
    let mut client = Client::with(&[("a.md", RETRY), ("b.md", RETRY)]);
    client.open("a.md");
    client
}

fn assert_alive(client: &mut Client) {
    client.replace("a.md", "30", "60");
    assert_eq!(client.messages("a.md", "near-duplicate").len(), 1);
}

#[test]
fn bad_messages_are_answered_and_the_next_one_is_read() {
    let mut client = serving();
    for (body, code) in [
        ("{ not json", -32700),
        ("", -32700),
        ("[1]", -32600),
        (r#"{"id":"x"}"#, -32600),
    ] {
        client.send_body(body);
        assert_eq!(
            client.next_where(|it| it["error"].is_object())["error"]["code"],
            code
        );
    }
    client.send_bytes(b"Content-Length: many\r\n\r\n{}");
    client.send_bytes(b"Content-Length: 2\r\n\r\n{\"too\": \"long for its header\"}");
    for (method, code) in [
        ("no/such", -32601),
        ("$/noSuch", -32601),
        ("textDocument/hover", -32602),
    ] {
        assert_eq!(client.request(method, json!({})).unwrap_err()["code"], code);
    }
    assert_eq!(
        client.command("noSuch", Value::Null).unwrap_err()["code"],
        -32602
    );
    client.send_body(r#"{"jsonrpc":"2.0","id":987654,"result":null}"#);
    assert_alive(&mut client);
}

#[test]
fn a_lone_surrogate_is_read_as_one_unit() {
    let mut client = serving();
    let document = json!({ "uri": "untitled:x", "languageId": "markdown", "version": 1, "text": format!("@ {RETRY}") });
    let message = json!({ "jsonrpc": "2.0", "method": "textDocument/didOpen", "params": { "textDocument": document } });
    client.send_body(&message.to_string().replace('@', r"\ud83d"));
    assert_eq!(
        client.diagnostics("untitled:x")[0]["range"]["start"]["character"],
        2
    );
}

#[test]
fn ranges_out_of_bounds_are_clamped() {
    let mut client = serving();
    let at = |line: f64, character: f64| json!({ "line": line, "character": character });
    let changes = json!([
        { "range": { "start": at(f64::MAX, 7.0), "end": at(0.0, -1.0) }, "text": "Title\n\n" },
        { "range": { "start": at(99.0, 99.0), "end": at(999.0, 0.0) }, "text": retry(60) },
        { "range": { "start": at(0.0, 500.0), "end": at(0.0, 600.0) }, "text": "\n" },
    ]);
    for name in ["a.md", "never-opened.md"] {
        let document = json!({ "uri": client.folder.uri(name), "version": 2 });
        client.notify(
            "textDocument/didChange",
            json!({ "textDocument": document, "contentChanges": changes }),
        );
        let params = json!({ "textDocument": document, "position": at(4e9, 4e9) });
        assert!(
            client
                .request("textDocument/hover", params)
                .unwrap()
                .is_null()
        );
    }
    client.close("never-opened.md");
    let diagnostics = client.diagnostics("a.md");
    assert_eq!(
        diagnostics[0]["range"]["start"],
        json!({ "line": 3, "character": 0 })
    );
    assert_eq!(client.status()["files"], 2);
}

#[test]
fn edits_are_applied_in_order() {
    let mut client = serving();
    client.open_as("untitled:typed", "markdown", "");
    for (offset, letter) in RETRY.char_indices() {
        client.edit("untitled:typed", offset..offset, &letter.to_string());
        client.ask(
            "textDocument/codeLens",
            json!({ "textDocument": { "uri": "untitled:typed" } }),
        );
    }
    assert_eq!(
        client.messages("untitled:typed", "duplicate"),
        ["Identical to a.md:1 and 1 more"]
    );
}

#[test]
fn each_request_in_a_storm_of_cancels_gets_one_answer() {
    let mut client = serving();
    let find = json!({ "command": "twicetold.find", "arguments": [client.locate("a.md", RETRY)] });
    let requests = [
        ("workspace/executeCommand", find),
        (
            "workspace/executeCommand",
            json!({ "command": "twicetold.report" }),
        ),
        ("twicetold/settle", json!({})),
    ];
    let mut ids = Vec::new();
    for (method, params) in requests.iter().cycle().take(600) {
        let id = client.ask(method, params.clone());
        for id in [id, id, id + 1_000_000] {
            client.notify("$/cancelRequest", json!({ "id": id }));
        }
        ids.push(id);
    }
    for id in ids {
        assert!(
            client
                .answer_to(id)
                .err()
                .is_none_or(|error| error["code"] == -32800)
        );
    }
    assert_alive(&mut client);
    assert!(
        client
            .received
            .iter()
            .all(|message| message["method"].is_string())
    );
}

#[test]
fn a_client_that_never_answers_is_still_served() {
    let mut client = Client::spawn(&Folder::new(&[("a.md", RETRY), ("b.md", RETRY)]));
    client.is_silent = true;
    client.initialize(json!({}));
    client.open("a.md");
    assert_alive(&mut client);
    let at = client.cursor("a.md", "60");
    let carry = json!({ "command": "twicetold.carryOver", "arguments": [at] });
    let ids: Vec<_> = (0..150)
        .map(|_| client.ask("workspace/executeCommand", carry.clone()))
        .collect();
    client.command("nextCopy", at).unwrap();
    assert_eq!(
        strings(&client.lenses("a.md"), "/command/title")[0],
        "2 copies, 1 left behind"
    );
    assert_eq!(client.sent("workspace/codeLens/refresh").len(), 1);

    // The answers come after all, when nobody waits for them any more.
    for id in ids {
        client.notify("$/cancelRequest", json!({ "id": id }));
    }
    for request in std::mem::take(&mut client.received)
        .iter()
        .filter(|it| it["id"].is_number())
    {
        client.send_body(
            &json!({ "jsonrpc": "2.0", "id": request["id"], "result": null }).to_string(),
        );
    }
    client.replace("a.md", "60", "30");
    assert_alive(&mut client);
}

#[test]
fn the_exit_code_tells_whether_shutdown_came_first() {
    for (shutdown, code) in [(Some(Value::Null), 0), (Some(json!({})), 0), (None, 1)] {
        let mut client = serving();
        if let Some(params) = shutdown {
            assert_eq!(client.request("shutdown", params), Ok(Value::Null));
            client.is_silent = true;
            assert_eq!(
                client.request("twicetold/settle", json!({})).unwrap_err()["code"],
                -32600
            );
        }
        client.notify("exit", Value::Null);
        assert_eq!(client.exit_code(), Some(code), "stdin is still open");
    }
}

#[test]
fn the_server_exits_when_its_client_goes() {
    let mut client = serving();
    client.send_bytes(b"Content-Length: 100\r\n\r\n{");
    client.hang_up();
    assert_eq!(client.exit_code(), Some(1));
}

#[test]
fn a_request_before_initialize_is_refused() {
    let mut client = Client::spawn(&Folder::new(&[]));
    assert_eq!(
        client.request("twicetold/settle", json!({})).unwrap_err()["code"],
        -32002
    );
    client.initialize(json!({ "capabilities": {} }));
    assert_eq!(client.capabilities["positionEncoding"], "utf-16");
    assert_eq!(client.status()["state"], "idle");
    assert!(
        client
            .received
            .iter()
            .all(|message| message["id"].is_null()),
        "it is asked nothing"
    );
}
