//! Doc comments, API descriptions and the cells of a notebook.

use serde_json::{Value, json};

use super::client::{Client, list, strings};
use super::{RETRY, retry};

fn comment(text: &str) -> String {
    format!("/// {}\nfn retry() {{}}\n", text.replace(", ", ",\n/// "))
}

#[test]
fn source_files_count_only_with_comments() {
    let mut client = Client::with(&[("a.rs", &comment(RETRY)), ("b.md", RETRY)]);
    client.open_as("a.rs", "rust", &comment(RETRY));
    assert!(client.diagnostics("a.rs").is_empty());
    assert_eq!(client.status()["comments"], false);

    let settings = json!({ "settings": { "twicetold": { "comments": true } } });
    client.notify("workspace/didChangeConfiguration", settings);
    assert_eq!(client.messages("a.rs", "duplicate").len(), 1);
    assert_eq!(client.status()["comments"], true);
}

#[test]
fn only_data_that_describes_an_api_is_compared() {
    let data = format!("info:\n  description: {RETRY}\n");
    let mut client = Client::with(&[("a.yaml", &data), ("b.md", RETRY)]);
    client.open_as("a.yaml", "yaml", &data);
    assert!(client.diagnostics("a.yaml").is_empty());
    client.edit("a.yaml", 0..0, "openapi: 3.1.0\n");
    let found = client.diagnostics("a.yaml");
    assert_eq!(client.slice("a.yaml", &found[0]["range"]) + ".", RETRY);
}

#[test]
fn open_cells_stand_in_for_their_notebook() {
    let cells = json!([{ "cell_type": "code", "source": "1" }, { "cell_type": "markdown", "source": [RETRY] }]);
    let notebook = json!({ "cells": cells }).to_string();
    let mut client = Client::with(&[("tour.ipynb", &notebook), ("b.md", &retry(60))]);
    let labels = |client: &mut Client| {
        client.settle();
        let copies = client.command("copies", client.cursor("b.md", "60"));
        strings(&list(copies.unwrap()["copies"].take()), "/label")
    };
    client.open("b.md");
    let closed = labels(&mut client);
    assert!(closed.contains(&"tour.ipynb:1 (cell 2, line 1)".to_owned()));

    let file = client.locate("tour.ipynb", "cells")["uri"].take();
    let cell = |name| {
        file.as_str()
            .unwrap()
            .replace("file://", "vscode-notebook-cell:")
            + name
    };
    let text = format!("# Tour\n\n{RETRY}");
    let item = json!({ "uri": cell("#b"), "languageId": "markdown", "version": 1, "text": text });
    client.notify("textDocument/didOpen", json!({ "textDocument": item }));
    client.notify(
        "twicetold/cells",
        json!({ "cells": [cell("#a"), cell("#b")] }),
    );
    let open = labels(&mut client);
    assert_eq!(open.len(), closed.len());
    assert!(
        open.contains(&"tour.ipynb (cell 2):3".to_owned()),
        "{open:?}"
    );
    let published = client.sent("textDocument/publishDiagnostics");
    let is_of_cell = |it: &&Value| it["uri"] == cell("#b");
    let found = &published.iter().rfind(is_of_cell).unwrap()["diagnostics"];
    assert_eq!(found[0]["range"]["start"]["line"], 2);

    client.notify(
        "textDocument/didClose",
        json!({ "textDocument": { "uri": cell("#b") } }),
    );
    assert_eq!(labels(&mut client), closed);
}
