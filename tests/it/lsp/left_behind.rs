//! Warnings of copies left behind, and their quick fixes.

use serde_json::json;

use super::client::{Client, Folder, list, strings};
use super::{RETRY, page, retry};

const BEHIND: &str = "left-behind";

/// `a.md` is open and edited. `c.md` has its own wording, markup and line ends.
fn edited() -> Client {
    let own = RETRY
        .replace("last", "**final**")
        .replace(" and ", "\r\nand ");
    let mut client = Client::with(&[
        ("a.md", RETRY),
        ("b.md", &page("Beta", RETRY)),
        ("c.md", &own),
    ]);
    client.open("a.md");
    assert!(client.messages("a.md", BEHIND).is_empty());
    client.replace("a.md", "30", "60");
    client
}

#[test]
fn an_edit_is_carried_to_all_copies_in_one_workspace_edit() {
    let mut client = edited();
    client.open("b.md");
    assert_eq!(
        client.messages("a.md", BEHIND),
        [r#"This was edited, but not b.md:3 and 1 more: "60" is still "30" there"#]
    );
    assert_eq!(
        client
            .diagnostics("a.md")
            .iter()
            .filter(|it| it["severity"] == 2)
            .count(),
        1
    );
    let before = client.folder.read("c.md");
    client.act(
        &client.cursor("a.md", "60"),
        "Apply this edit to 2 other copies",
    );

    let edits = client.sent("workspace/applyEdit");
    assert_eq!(edits.len(), 1);
    assert_eq!(
        edits[0]["edit"]["documentChanges"][0]["textDocument"]["version"],
        1
    );
    assert_eq!(client.text("b.md"), page("Beta", &retry(60)));
    assert_eq!(client.text("c.md"), before.replace("30", "60"));
    assert_eq!(
        client.folder.read("c.md"),
        before,
        "the server writes no document"
    );
    for name in ["a.md", "b.md", "c.md"] {
        assert!(client.messages(name, BEHIND).is_empty());
    }

    client.replace("b.md", "60", "30");
    assert_eq!(
        client.messages("a.md", BEHIND).len(),
        1,
        "an undo brings it back"
    );
}

#[test]
fn an_edit_is_carried_to_one_chosen_copy() {
    let mut client = edited();
    client.act(
        &client.cursor("a.md", "60"),
        "Apply this edit only to c.md:1",
    );
    assert!(client.text("c.md").contains("60") && client.text("b.md").contains("30"));
    assert!(client.messages("a.md", BEHIND)[0].contains("but not b.md:3:"));
}

#[test]
fn a_client_that_takes_no_edits_from_the_server_gets_them_in_the_action() {
    let own = RETRY.replace("30", "45").replace("seconds", "**seconds**");
    let folder = Folder::new(&[("a.md", RETRY), ("b.md", RETRY), ("c.md", &own)]);
    let literals = json!({ "codeAction": { "codeActionLiteralSupport": { "codeActionKind": { "valueSet": ["quickfix"] } } } });
    for (workspace, field) in [
        (json!({}), "changes"),
        (
            json!({ "workspaceEdit": { "documentChanges": true } }),
            "documentChanges",
        ),
    ] {
        let mut client = Client::start(
            &folder,
            json!({ "capabilities": { "workspace": workspace, "textDocument": literals } }),
        );
        client.open("a.md");
        client.replace("a.md", "30 seconds", "two minutes");
        client.settle();
        let actions = client.actions(&client.cursor("a.md", "two"));
        let title = actions[0]["title"].as_str().unwrap();
        assert!(
            title.starts_with("Apply this edit to 1 other copy, but not to c.md:1 ("),
            "{title}"
        );
        for action in &actions[..2] {
            let edit = action["edit"][field].to_string();
            assert!(edit.contains("b.md") && edit.contains("minutes") && !edit.contains("c.md"));
            assert!(action["command"].is_null());
        }
    }
}

#[test]
fn keeping_them_different_dismisses_the_warning_for_that_edit() {
    let mut client = edited();
    client.act(&client.cursor("a.md", "60"), "Keep them different");
    client.edit("a.md", 0..0, "# Alpha\n\n");
    assert!(client.messages("a.md", BEHIND).is_empty());
    client.replace("a.md", "60", "90");
    assert_eq!(client.messages("a.md", BEHIND).len(), 1);
}

#[test]
fn the_warning_stays_below_the_similarity_threshold() {
    let mut client = edited();
    client.replace(
        "a.md",
        "who may choose to try again",
        "which is expected to log it and give up",
    );
    assert_eq!(strings(&client.diagnostics("a.md"), "/code"), [BEHIND]);
}

#[test]
fn a_copy_that_cannot_be_changed_safely_is_named_and_left() {
    let latin1 = [b"Caf\xe9 cr\xe8me\n\n", RETRY.as_bytes()].concat();
    let mut client = edited();
    client.folder.write("d.md", latin1);
    client.settle();
    let outcome = client
        .command("carryOver", client.cursor("a.md", "60"))
        .unwrap();
    assert_eq!(
        strings(&list(outcome["applied"].clone()), "/uri"),
        ["b.md", "c.md"].map(|name| client.folder.uri(name))
    );
    let shown = client.shown();
    assert!(shown.contains("d.md:3 (an editor could misread"), "{shown}");
}

#[test]
fn a_doubtful_copy_gets_a_mild_diagnostic_and_a_quick_fix_of_its_own() {
    let mut client = edited();
    client.replace("a.md", "last error", "first failure");
    let mut found = client.diagnostics("a.md");
    found.retain(|it| it["code"] == BEHIND);
    let doubt = "the two share little around the edit";
    let grades: Vec<_> = (found.iter())
        .map(|it| json!([it["severity"], it["data"]["doubt"]]))
        .collect();
    assert_eq!(grades, [json!([2, null]), json!([3, doubt])]);

    for _ in 0..2 {
        (client.command("carryOver", client.cursor("a.md", "60"))).unwrap();
    }
    assert!(client.text("b.md").contains("first failure"));
    let shown = client.shown();
    assert!(shown.contains("c.md:1 (it has its own wording"), "{shown}");
    assert!(client.text("c.md").contains("30"));
}

#[test]
fn an_edit_for_an_older_version_is_not_applied() {
    let mut client = edited();
    client.open("b.md");
    let argument = client.cursor("a.md", "60");
    let id = client.ask(
        "workspace/executeCommand",
        json!({ "command": "twicetold.carryOver", "arguments": [argument] }),
    );
    client.edit("b.md", 0..0, "Typed meanwhile\n\n");
    let error = client.answer_to(id).unwrap_err();
    assert!(error["message"].as_str().unwrap().contains("did not apply"));
}

#[test]
fn the_base_is_head_and_follows_it() {
    let folder = Folder::new(&[("a.md", RETRY), ("b.md", RETRY)]);
    folder.commit();
    folder.write("a.md", retry(60));
    let mut client = Client::start(&folder, json!({}));
    client.open("a.md");
    assert_eq!(
        client.messages("a.md", BEHIND).len(),
        1,
        "the edit was saved before it was opened"
    );
    folder.commit();
    assert!(client.messages("a.md", BEHIND).is_empty());
    folder.git(&["reset", "-q", "--soft", "HEAD~"]);
    assert_eq!(client.messages("a.md", BEHIND).len(), 1);
}
