//! Searching for a selection, live.

use serde_json::{Value, json};

use super::client::{Client, Folder, list, strings};
use super::{BACKUP, RETRY, page, retry, with};

const MATCH: &str = "selection-match";

fn searching() -> Client {
    let mut client = Client::with(&[
        ("a.md", &page("Alpha", RETRY)),
        ("b.md", &page("Beta", &retry(60))),
    ]);
    client.open("a.md");
    client.act(
        &client.locate("a.md", RETRY),
        "Find copies of the selection",
    );
    client
}

fn selection(client: &mut Client) -> Option<String> {
    let lenses = client.lenses("a.md");
    let is_it = |lens: &&Value| {
        lens["command"]["title"]
            .as_str()
            .unwrap()
            .contains("of the selection")
    };
    lenses
        .iter()
        .find(is_it)
        .map(|lens| client.slice("a.md", &lens["range"]))
}

#[test]
fn a_code_action_marks_the_copies_until_the_search_is_cleared() {
    let mut client = searching();
    assert_eq!(
        client.shown(),
        "twicetold: The selection has 1 copy in 1 file."
    );
    assert_eq!(
        client.messages("b.md", MATCH),
        [r#"95% like the selection at a.md:3: "60" is "30" there"#]
    );
    client.open("b.md");
    let lens = client.lenses("b.md").remove(0);
    assert_eq!(lens["command"]["title"], "95% like the selection");
    client.run(&lens["command"]).unwrap();
    assert_eq!(
        client.sent("window/showDocument")[0]["uri"],
        client.folder.uri("a.md")
    );

    client.close("b.md");
    assert_eq!(client.messages("b.md", MATCH).len(), 1);
    client.act(
        &client.cursor("a.md", "Alpha"),
        "Clear the search for copies",
    );
    assert!(client.diagnostics("b.md").is_empty());
    assert_eq!(selection(&mut client), None);
}

#[test]
fn matches_follow_typing_and_the_disk() {
    let mut client = searching();
    client.open("b.md");
    client.replace("b.md", "last", "first");
    assert!(client.messages("b.md", MATCH)[0].starts_with("91% like"));
    client.folder.write("c.md", RETRY);
    assert_eq!(
        client.messages("c.md", MATCH),
        ["100% like the selection at a.md:3: identical"]
    );
    client.folder.write("c.md", BACKUP);
    assert!(client.diagnostics("c.md").is_empty());
}

#[test]
fn the_selection_follows_edits_and_editing_it_searches_again() {
    let mut client = searching();
    client.edit("a.md", 0..0, &format!("{RETRY}\n\n"));
    assert!(client.messages("b.md", MATCH)[0].contains("a.md:5"));
    client.edit("a.md", 0..RETRY.len(), "");
    client.replace("a.md", "30", "60");
    assert_eq!(
        client.messages("b.md", MATCH),
        ["100% like the selection at a.md:5: identical"]
    );

    // A formatter sends the whole text, changed on both sides of the selection.
    let text = client.text("a.md");
    client.edit(
        "a.md",
        0..text.len(),
        &format!("{BACKUP}\n\n{}\n\nEnd", retry(60)),
    );
    assert_eq!(selection(&mut client).unwrap() + ".", retry(60));

    client.replace("a.md", &retry(60), "");
    assert!(client.messages("b.md", MATCH).is_empty());
}

#[test]
fn the_selection_outlives_its_buffer() {
    let mut client = searching();
    client.close("a.md");
    client
        .folder
        .write("a.md", format!("{BACKUP}\n\n{}", page("Alpha", RETRY)));
    assert!(client.messages("b.md", MATCH)[0].contains("a.md:5"));
    std::fs::remove_file(client.folder.path("a.md")).unwrap();
    assert!(client.diagnostics("b.md").is_empty());
}

#[test]
fn a_search_made_while_indexing_covers_the_whole_workspace() {
    let folder = Folder::new(&[("a.md", RETRY), ("b.md", RETRY)]);
    let mut client = Client::start(&folder, json!({}));
    let found = client
        .command("find", client.locate("a.md", RETRY))
        .unwrap();
    assert_eq!(
        strings(&list(found["matches"].clone()), "/uri"),
        [folder.uri("b.md")]
    );
    assert_eq!(
        (
            &found["matches"][0]["edits"],
            &found["matches"][0]["similarity"]
        ),
        (&json!(0), &json!(100))
    );
}

#[test]
fn a_bad_selection_is_refused_with_its_cause() {
    let mut client = searching();
    client.open_as("untitled:long", "markdown", &"word ".repeat(26_000));
    let whole =
        json!({ "start": { "line": 0, "character": 0 }, "end": { "line": 9, "character": 0 } });
    for (at, cause) in [
        (client.cursor("a.md", "failed"), "is empty"),
        (client.locate("a.md", "# "), "has no words"),
        (
            json!({ "uri": "untitled:long", "range": whole }),
            "over the limit",
        ),
        (
            json!({ "uri": client.folder.uri("none.md"), "range": whole }),
            "none.md",
        ),
        (
            with(client.locate("a.md", RETRY), "similarity", 10),
            "from 60 to 100",
        ),
        (
            with(client.locate("a.md", RETRY), "matcher", "best"),
            "greedy",
        ),
    ] {
        let error = client.command("find", at).unwrap_err();
        assert!(
            error["message"].as_str().unwrap().contains(cause),
            "{error}"
        );
    }
    assert_eq!(
        client.messages("b.md", MATCH).len(),
        1,
        "the earlier search goes on"
    );
}

#[test]
fn a_quiet_search_needs_eight_words_and_says_nothing() {
    let mut client = Client::with(&[("a.md", &format!("{RETRY}\n\n{BACKUP}")), ("b.md", RETRY)]);
    client.open("a.md");
    let mut quietly = |text| {
        client
            .command("find", with(client.locate("a.md", text), "quiet", true))
            .unwrap()
    };
    assert!(quietly("The client retries a failed request for").is_null());
    assert_eq!(
        quietly("The client retries a failed request for 30")["total"],
        1
    );
    assert_eq!(quietly(BACKUP)["total"], 0);
    assert_eq!(selection(&mut client), None, "no copies, no lens");
    assert_eq!(client.shown(), "");
}

#[test]
fn the_paragraph_at_the_cursor_can_stand_for_a_selection() {
    let mut client = Client::with(&[
        ("a.md", &format!("{BACKUP}\n\n- {RETRY}\n")),
        ("b.md", RETRY),
    ]);
    client.open("a.md");
    let found = client.act(
        &client.cursor("a.md", "- The"),
        "Find copies of this paragraph",
    );
    assert_eq!(
        client.slice("a.md", &found["selection"]["range"]) + ".",
        RETRY
    );
    assert_eq!(found["total"], 1);
}

#[test]
fn matcher_and_unit_come_from_the_settings_or_the_command() {
    let files = [
        ("a.md", "internationalisation"),
        ("b.md", "internationalization"),
    ];
    let mut client = Client::start(
        &Folder::new(&files),
        json!({ "initializationOptions": { "unit": "char" } }),
    );
    let at = client.locate("a.md", files[0].1);
    assert_eq!(
        client.command("find", at.clone()).unwrap()["matches"][0]["similarity"],
        95
    );
    assert_eq!(
        client.command("find", with(at, "unit", "word")).unwrap()["total"],
        0
    );

    // Only CutMax searches what is left beside its first match.
    let files = [("a.md", "a c a c b"), ("b.md", "b a c a c c c b c")];
    let mut client = Client::with(&files);
    let at = client.locate("a.md", files[0].1);
    let [cutmax, greedy, complete] = ["cutmax", "greedy", "complete"].map(|matcher| {
        let settings = json!({ "settings": { "similarity": 60, "matcher": matcher } });
        client.notify("workspace/didChangeConfiguration", settings);
        let matches = list(client.command("find", at.clone()).unwrap()["matches"].take());
        let bytes = |copy: &Value| client.bytes("b.md", &copy["range"]);
        matches.iter().map(bytes).collect::<Vec<_>>()
    });
    assert_eq!((cutmax.len(), &greedy[..]), (2, &cutmax[..1]));
    assert!(complete != cutmax && complete != greedy, "{complete:?}");
}

#[test]
fn an_edit_combs_no_more_in_a_document_ten_times_as_long() {
    let combed = |copies: usize| {
        let long = format!("{}\n\n{}\n\n", retry(60), [BACKUP; 3].join("\n\n")).repeat(copies);
        let mut client = Client::with(&[("a.md", RETRY), ("b.md", &long)]);
        client.open("b.md");
        client
            .command("find", client.locate("a.md", RETRY))
            .unwrap();
        let before = client.status()["cellsCombed"].as_u64().unwrap();
        client.replace("b.md", "last", "first");
        client.status()["cellsCombed"].as_u64().unwrap() - before
    };
    let (short, long) = (combed(5), combed(50));
    assert!(0 < long && long <= short, "{short} and {long} cells");
}

#[test]
fn an_automatic_search_marks_open_files_only_and_ends_with_the_selection() {
    let phrase = "The client retries a failed request for 30 seconds";
    let mut client = Client::with(&[("a.md", phrase), ("b.md", phrase), ("c.md", phrase)]);
    client.open("a.md");
    client.open("b.md");
    let marked = |client: &mut Client, at: Value, is_automatic: bool| {
        (client.command("find", with(at, "automatic", is_automatic))).unwrap();
        client.all_diagnostics().len()
    };
    let (selection, cursor) = (client.locate("a.md", phrase), client.cursor("a.md", "30"));
    assert_eq!(marked(&mut client, selection.clone(), true), 1);
    assert_eq!(client.status()["matches"], 2);
    assert!(client.lenses("b.md").is_empty());
    assert_eq!(marked(&mut client, cursor.clone(), true), 0);

    assert_eq!(marked(&mut client, selection.clone(), false), 2);
    assert_eq!(marked(&mut client, selection, true), 2);
    assert_eq!(marked(&mut client, cursor, true), 2);
}
