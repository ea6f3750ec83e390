//! Choosing the copies that get an edit, and giving near-duplicates one wording.

use serde_json::json;

use super::client::{Client, Folder, list, strings};
use super::{BACKUP, RETRY, retry, with};

const MATCH: &str = "Make the copies match this one";

#[test]
fn a_client_with_pickers_gets_a_short_menu_and_a_preview_of_every_copy() {
    let folder = Folder::new(&[("a.md", RETRY)]);
    (0..8).for_each(|number| folder.write(&format!("{number}.md"), RETRY));
    let mut client = Client::start(
        &folder,
        json!({ "experimental": { "twicetoldPickers": true } }),
    );
    client.open("a.md");
    client.replace("a.md", "30", "60");
    client.settle();
    let at = client.cursor("a.md", "60");
    let mut fixes = client.actions(&at);
    fixes.retain(|action| action["kind"] == "quickfix");
    assert_eq!(
        strings(&fixes, "/title"),
        [
            "Apply this edit to 8 other copies…",
            "Keep them different",
            "Show the copies",
            "Compare with a copy…",
            "Ignore this passage with a comment",
        ]
    );

    let preview = client.command("preview", with(at.clone(), "command", "carryOver"));
    let copies = list(preview.unwrap()["copies"].take());
    let change = &strings(&copies, "/change")[7];
    assert!(
        change.starts_with("… a failed request for [30 → 60] seconds"),
        "{change}"
    );
    (client.command("carryOver", with(at, "copies", &copies[5..]))).unwrap();
    let has_it = |number| client.text(&format!("{number}.md")) == retry(60);
    assert_eq!(
        (0..8).filter(|&it| has_it(it)).collect::<Vec<_>>(),
        [5, 6, 7]
    );
}

#[test]
fn copies_are_made_to_match_in_their_own_format_folder_and_wrapping() {
    let linked = |text: &str, target| text.replace("caller", &format!("[caller]({target})"));
    let ours = linked(RETRY, "caller.md");
    let mut client = Client::with(&[
        ("a.md", &ours),
        (
            "guide/b.md",
            &format!("# Beta\n\n{}\n", retry(60).replace("again", "later")),
        ),
        (
            "c.rst",
            &retry(90)
                .replace("last", "**last**")
                .replace(" and ", "\nand "),
        ),
        ("d.md", &ours.replace("caller.md", "the_caller.md")),
    ]);
    client.open("a.md");
    client.act(&client.cursor("a.md", "30"), MATCH);
    assert_eq!(
        client.text("guide/b.md"),
        format!("# Beta\n\n{}\n", linked(RETRY, "../caller.md"))
    );
    assert_eq!(
        client.text("c.rst"),
        RETRY.replace("last", "**last**").replace(" and ", "\nand ")
    );
    assert_eq!(client.text("d.md"), ours);
}

#[test]
fn the_other_copys_wording_is_taken_for_the_paragraph_at_the_cursor_alone() {
    let page = |seconds, when| {
        format!(
            "{}\n\n{}\n",
            retry(seconds),
            BACKUP.replace("Nightly", when)
        )
    };
    let mut client = Client::with(&[("a.md", &page(30, "Nightly")), ("b.md", &page(60, "Daily"))]);
    client.open("a.md");
    client.act(
        &client.cursor("a.md", "30"),
        "Take the other copy's wording",
    );
    assert_eq!(client.text("a.md"), page(60, "Nightly"));
}

#[test]
fn keeping_them_different_outlasts_the_server_and_keeps_the_comments_of_the_settings() {
    for (before, kept) in [(None, ""), (Some("# Ours.\nmin-words = 20\n"), "# Ours.\n")] {
        let folder = Folder::new(&[("a.md", RETRY), ("b.md", RETRY)]);
        before.inspect(|text| folder.write("twicetold.toml", text));
        let edited = || {
            let mut client = Client::start(&folder, json!({}));
            client.open("a.md");
            client.replace("a.md", "30", "60");
            client.settle();
            client
        };
        let mut client = edited();
        client.act(&client.cursor("a.md", "60"), "Keep them different");
        assert!(client.messages("a.md", "left-behind").is_empty());
        let settings = folder.read("twicetold.toml");
        assert!(
            settings.starts_with(kept) && settings.contains("# a.md differs"),
            "{settings}"
        );
        assert!(edited().messages("a.md", "left-behind").is_empty());
    }
}

#[test]
fn the_released_command_to_keep_them_different_writes_nothing() {
    let mut client = Client::with(&[("a.md", RETRY), ("b.md", RETRY)]);
    client.open("a.md");
    client.replace("a.md", "30", "60");
    client.settle();
    (client.command("keepDifferent", client.cursor("a.md", "60"))).unwrap();
    assert!(client.messages("a.md", "left-behind").is_empty());
    assert!(!client.folder.path("twicetold.toml").exists());
}
