//! One lens for a passage, which holds still while the user types.

use serde_json::json;

use super::client::{Client, Folder, strings};
use super::{BACKUP, RETRY, page};

fn titles(client: &mut Client) -> Vec<String> {
    client.settle();
    strings(&client.lenses("a.md"), "/command/title")
}

#[test]
fn a_passage_with_two_findings_has_one_lens() {
    let text = format!("{BACKUP}\n{RETRY}");
    let mut client = Client::with(&[("a.md", &text), ("b.md", &text), ("c.md", &text)]);
    client.open("a.md");
    assert_eq!(titles(&mut client), ["3 copies"]);
    client.replace("a.md", "30", "60");
    assert_eq!(titles(&mut client), ["3 copies, 2 left behind"]);
    assert_eq!(client.lenses("a.md")[0]["range"]["start"]["line"], 0);
}

#[test]
fn no_lens_comes_or_goes_until_the_cursor_leaves_the_paragraph() {
    let short = page("Alpha", "The client retries");
    let mut client = Client::with(&[("a.md", &short), ("b.md", RETRY)]);
    client.open("a.md");
    assert!(titles(&mut client).is_empty());
    let move_to = |client: &mut Client, text| client.actions(&client.cursor("a.md", text));

    let (end, rest) = (short.len() - 1, &RETRY["The client retries".len()..]);
    client.edit("a.md", end..end, rest);
    move_to(&mut client, "again");
    assert!(titles(&mut client).is_empty());
    client.received.clear();
    move_to(&mut client, "Alpha");
    assert_eq!(titles(&mut client), ["2 copies"]);
    assert!(!client.sent("workspace/codeLens/refresh").is_empty());

    client.edit("a.md", 0..0, "\n\n");
    client.replace("a.md", rest, "");
    assert_eq!(titles(&mut client), ["No copies"]);
    assert_eq!(client.lenses("a.md")[0]["range"]["start"]["line"], 4);
    move_to(&mut client, "Alpha");
    assert!(titles(&mut client).is_empty());
}

#[test]
fn with_warnings_only_a_repeat_shows_nothing_unasked() {
    let folder = Folder::new(&[("a.md", RETRY), ("b.md", RETRY)]);
    let settings = json!({ "initializationOptions": { "warningsOnly": true } });
    let mut client = Client::start(&folder, settings);
    client.open("a.md");
    assert!(client.diagnostics("a.md").is_empty() && titles(&mut client).is_empty());
    assert!((client.request_at("textDocument/hover", "a.md", "30")).is_null());
    let copies = client.command("copies", client.cursor("a.md", "30"));
    assert_eq!(copies.unwrap()["total"], 2);
    client.replace("a.md", "30", "60");
    assert_eq!(
        strings(&client.diagnostics("a.md"), "/code"),
        ["left-behind"]
    );
}
