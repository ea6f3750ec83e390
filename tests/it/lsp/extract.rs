//! Extracting a passage to a shared file.

use serde_json::{Value, json};

use super::client::{Client, Folder, strings};
use super::{RETRY, page, retry, with};

const EXTRACT: &str = "Extract to a shared file";
const MKDOCS: (&str, &str) = ("mkdocs.yml", "markdown_extensions: [pymdownx.snippets]\n");

fn action(client: &mut Client, at: &Value, title: &str) -> Value {
    let actions = client.actions(at);
    let titles = strings(&actions, "/title");
    let found = actions.into_iter().find(|it| it["title"] == title);
    found.unwrap_or_else(|| panic!("{titles:?}"))
}

#[test]
fn one_edit_makes_the_file_and_changes_open_and_closed_pages() {
    let passage = format!("{RETRY}\n\n```sh\nretry --now\n```\n\nThen wait for the answer.");
    let folder = Folder::new(&[
        MKDOCS,
        ("docs/a.md", &page("Alpha", &passage)),
        ("docs/b.md", &page("Beta", &passage)),
        ("docs/c.md", &page("Gamma", &passage.replace("30", "60"))),
    ]);
    let mut client = Client::start(&folder, json!({}));
    client.open("docs/a.md");
    client.replace("docs/a.md", "Alpha", "Alpha\n\nUnsaved.");
    client.settle();
    let at = client.cursor("docs/a.md", "caller");
    let preview = client.command("previewExtraction", at.clone()).unwrap();
    assert_eq!(preview["name"], "includes/client-retries-failed-request.md");
    assert!(
        preview["text"]
            .as_str()
            .unwrap()
            .contains("\n+retry --now\n")
    );
    let refusal = client.command("extract", with(at.clone(), "to", "docs/c.md"));
    assert!(
        refusal
            .unwrap_err()
            .to_string()
            .contains("no file is overwritten")
    );
    assert_eq!(client.sent("workspace/applyEdit").len(), 0);

    let command = action(&mut client, &at, EXTRACT)["command"].take();
    client.run(&command).unwrap();
    assert_eq!(client.sent("workspace/applyEdit").len(), 1);
    let include = "--8<-- \"includes/client-retries-failed-request.md\"";
    assert_eq!(client.text("docs/a.md"), page("Alpha\n\nUnsaved.", include));
    assert_eq!(client.text("docs/b.md"), page("Beta", include));
    assert_eq!(
        client.text("includes/client-retries-failed-request.md"),
        passage + "\n"
    );
    assert!(
        client
            .shown()
            .contains("docs/c.md:3 (\"30\" is \"60\" there)")
    );
}

#[test]
fn pasted_text_that_an_included_file_has_offers_that_file() {
    let folder = Folder::new(&[
        ("conf.py", ""),
        ("retry.inc", RETRY),
        ("a.rst", ".. include:: retry.inc\n"),
        ("b.rst", "Here.\n"),
    ]);
    let mut client = Client::start(&folder, json!({}));
    client.open_as("b.rst", "rst", "Here.\n");
    client.settle();
    client.replace("b.rst", "Here.", &retry(30));
    let at = client.cursor("b.rst", "caller");
    let command =
        action(&mut client, &at, "Include retry.inc in place of this text")["command"].take();
    client.run(&command).unwrap();
    assert_eq!(client.text("b.rst"), ".. include:: retry.inc\n");
}

#[test]
fn the_action_says_why_a_site_has_no_includes() {
    let folder = Folder::new(&[("docs/a.md", RETRY), ("docs/b.md", RETRY)]);
    let mut client = Client::start(&folder, json!({}));
    client.open("docs/a.md");
    client.settle();
    let at = client.cursor("docs/a.md", "caller");
    let reason = action(&mut client, &at, EXTRACT)["disabled"]["reason"].to_string();
    assert!(reason.contains("Plain Markdown has no includes"));
    folder.write("mkdocs.yml", "site_name: A\n");
    let refusal = client.command("extract", at).unwrap_err().to_string();
    assert!(refusal.contains("- pymdownx.snippets"));
}
