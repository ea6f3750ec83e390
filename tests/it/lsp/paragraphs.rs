//! On a page that was copied whole, what happens at the cursor is about its paragraph.

use serde_json::{Value, json};

use super::client::{Client, list, strings};
use super::{RETRY, filler, retry, with};

/// `RETRY` is on line 7 of `a.md`, on line 9 of its copy `b.md`, and alone in `c.md`.
fn copied_page() -> Client {
    let page = |first: &str, retry: &str| {
        let [a, b, c, d] = [1, 2, 3, 4].map(filler);
        format!("{first} {a}\n\n{b}\n\n## Retries\n\n{retry}\n\n{c}\n\n{d}\n")
    };
    let mut client = Client::with(&[
        ("a.md", &page("Alpha one.", RETRY)),
        ("b.md", &format!("\n\n{}", page("Alpha two.", &retry(60)))),
        ("c.md", RETRY),
    ]);
    client.open("a.md");
    assert_eq!(client.diagnostics("a.md").len(), 1);
    client
}

fn paragraph(client: &Client, text: &str) -> Value {
    with(client.cursor("a.md", text), "paragraph", true)
}

fn labels(client: &mut Client, at: Value) -> Vec<String> {
    let copies = client.command("copies", at).unwrap()["copies"].take();
    strings(&list(copies), "/label")
}

#[test]
fn hover_references_counts_and_next_follow_the_paragraph() {
    let mut client = copied_page();
    let hover = client.hover("a.md", "failed");
    assert!(
        hover.contains("b.md:9") && hover.contains("c.md:1"),
        "{hover}"
    );
    assert!(
        hover.contains("**60**") && !hover.contains("Alpha"),
        "{hover}"
    );
    let references = list(client.request_at("textDocument/references", "a.md", "failed"));
    assert_eq!(
        references[1],
        client.locate("b.md", retry(60).trim_end_matches('.'))
    );

    let passage = client
        .command("passage", client.cursor("a.md", "failed"))
        .unwrap();
    assert_eq!(passage["tally"], "3 copies, 1 differs");
    assert_eq!(client.slice("a.md", &passage["range"]) + ".", RETRY);
    let next = client.command("nextCopy", paragraph(&client, "failed"));
    assert_eq!(next.unwrap(), references[1]);
    let heading = paragraph(&client, "Retries");
    assert_eq!(labels(&mut client, heading), ["a.md:5", "b.md:7"]);
}

#[test]
fn without_the_option_a_command_takes_the_whole_copy_and_the_lens_says_how_long_that_is() {
    let mut client = copied_page();
    let cursor = client.cursor("a.md", "failed");
    assert_eq!(labels(&mut client, cursor), ["a.md:1", "b.md:3"]);
    assert_eq!(
        strings(&client.lenses("a.md"), "/command/title"),
        ["11 lines: 2 copies, 1 differs"]
    );
}

#[test]
fn ignoring_takes_the_paragraph_unless_it_says_otherwise() {
    let mut client = copied_page();
    let at = client.cursor("a.md", "failed");
    let titles = strings(&client.actions(&at), "/title");
    assert!(titles.contains(&"Ignore all 11 lines of this copy with a comment".to_owned()));
    client.act(&at, "Ignore this paragraph with a comment");
    assert!((client.text("a.md")).contains(&format!("ignore-next -->\n{RETRY}")));
    assert_eq!(client.diagnostics("a.md").len(), 2);
}

#[test]
fn a_paragraph_that_the_copy_lacks_is_shown_with_its_neighbours() {
    let [start, end] = [[1, 2], [3, 4]].map(|seeds| seeds.map(filler).join("\n\n"));
    let mut client = Client::with(&[
        ("a.md", &format!("{start}\n\nOnly ours.\n\n{end}")),
        ("b.md", &format!("{start}\n\n{end}")),
    ]);
    client.open("a.md");
    assert!((client.hover("a.md", "ours")).ends_with("Only here: **Only ours**."));
}

#[test]
fn a_short_label_leads_with_the_part_of_the_path_that_differs() {
    let names = [
        "docs/v1/api/index.md",
        "docs/v2/api/index.md",
        "docs/v2/api/faq.md",
    ];
    let mut client = Client::with(&names.map(|name| (name, RETRY)));
    let copies = client
        .command("copies", client.cursor(names[0], "30"))
        .unwrap();
    assert_eq!(
        json!(strings(&list(copies["copies"].clone()), "/shortLabel")),
        json!(["v1/api/index.md:1", "faq.md:1", "v2/api/index.md:1"])
    );
}
