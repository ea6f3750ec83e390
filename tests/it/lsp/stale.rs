//! Copies that a past commit left behind, as diagnostics.

use serde_json::json;

use super::client::{Client, Folder};
use super::{RETRY, page, retry};

const STALE: &str = "stale-copy";

/// `b.md` is open, and lacks the fix that `a.md` got.
fn with_settings(settings: serde_json::Value) -> Client {
    let folder = Folder::new(&[("a.md", RETRY), ("b.md", &page("Beta", RETRY))]);
    folder.commit();
    folder.write("a.md", retry(60));
    folder.git(&[
        "commit",
        "-qam",
        "Wait longer",
        "--date",
        "2024-03-10T12:00:00Z",
    ]);
    let mut client = Client::start(&folder, json!({ "initializationOptions": settings }));
    client.open("b.md");
    client
}

#[test]
fn a_stale_copy_follows_edits_and_takes_its_fix() {
    let mut client = with_settings(json!({}));
    let message = [r#"Fixed in a.md in March 2024: "30" is "60" there"#];
    assert_eq!(client.messages("b.md", STALE), message);
    client.edit("b.md", 0..0, "Intro\n\n");
    client.replace("b.md", "caller", "calling code");
    let diagnostics = client.diagnostics("b.md");
    let stale = diagnostics.iter().find(|it| it["code"] == STALE).unwrap();
    assert_eq!(stale["range"]["start"]["line"], 4);

    client.act(&client.cursor("b.md", "30"), "Apply the fix from a.md");
    assert!(client.text("b.md").contains("for 60 seconds"));
    assert!(client.messages("b.md", STALE).is_empty());
    client.replace("b.md", "60", "30");
    assert_eq!(
        client.messages("b.md", STALE),
        message,
        "an undo brings it back"
    );

    client.open("a.md");
    client.replace("a.md", "60", "90");
    assert!(client.messages("b.md", STALE).is_empty(), "the fix is gone");
}

#[test]
fn it_ends_when_kept_different_and_with_the_setting() {
    let mut client = with_settings(json!({}));
    client.settle();
    client.act(&client.cursor("b.md", "30"), "Keep them different");
    assert!(client.messages("b.md", STALE).is_empty());
    for settings in [
        json!({ "severities": { "staleCopy": "off" } }),
        json!({ "git": false }),
    ] {
        let mut client = with_settings(settings);
        assert!(client.messages("b.md", STALE).is_empty());
        assert_eq!(client.lenses("b.md").len(), 1);
    }
}

#[test]
fn a_commit_turns_a_warning_into_a_stale_copy() {
    let folder = Folder::new(&[("a.md", RETRY), ("b.md", RETRY)]);
    folder.commit();
    let mut client = Client::start(&folder, json!({}));
    client.open("b.md");
    folder.write("a.md", retry(60));
    assert!(client.messages("b.md", STALE).is_empty());
    folder.commit();
    assert_eq!(client.messages("b.md", STALE).len(), 1);
}
