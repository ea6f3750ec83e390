//! What an open file shows unasked, and the ways from there to its copies.

use std::fs;

use serde_json::json;

use super::client::{Client, Folder, list, strings};
use super::{BACKUP, RETRY, page, retry};

fn three_copies() -> Client {
    let mut client = Client::with(&[
        ("a.md", &page("Alpha", RETRY)),
        ("b.md", &page("Beta", RETRY)),
        ("guide/c.md", &page("Gamma", &retry(60))),
        ("d.md", &page("Delta", BACKUP)),
    ]);
    client.open("a.md");
    client
}

#[test]
fn a_repeated_passage_gets_one_diagnostic_and_one_lens() {
    let mut client = three_copies();
    let diagnostics = client.diagnostics("a.md");
    let [diagnostic] = &diagnostics[..] else {
        panic!("{diagnostics:?}");
    };
    assert_eq!(
        diagnostic["message"],
        r#"95% like guide/c.md:3 and 1 more: "30" is "60" there"#
    );
    assert_eq!(diagnostic["code"], "near-duplicate");
    assert_eq!(
        (&diagnostic["source"], &diagnostic["severity"]),
        (&json!("twicetold"), &json!(3))
    );
    assert_eq!(client.slice("a.md", &diagnostic["range"]) + ".", RETRY);
    assert_eq!(
        client.slice("a.md", &diagnostic["data"]["differingWords"][0]),
        "30"
    );
    assert_eq!(
        strings(
            &list(diagnostic["relatedInformation"].clone()),
            "/location/uri"
        ),
        ["guide/c.md", "b.md"].map(|name| client.folder.uri(name))
    );
    assert_eq!(
        strings(&client.lenses("a.md"), "/command/title"),
        ["3 copies, 1 differs"]
    );
    assert_eq!(client.all_diagnostics().len(), 1, "closed files have none");
    client.close("a.md");
    assert!(client.all_diagnostics().is_empty());
}

#[test]
fn only_the_same_source_is_called_identical() {
    let with = |sign| RETRY.replace("for 30", &format!("for {sign} 30"));
    for (name, copy, code, message) in [
        (
            "b.md",
            with("<").replace(" and ", "\nand "),
            "duplicate",
            "Identical to b.md:1",
        ),
        (
            "b.md",
            with(">"),
            "near-duplicate",
            r#"Same words as b.md:1, but "<" is ">" there"#,
        ),
        ("b.txt", with("*"), "duplicate", "Same words as b.txt:1"),
    ] {
        let mut client = Client::with(&[("a.md", &with("<")), (name, &copy)]);
        client.open("a.md");
        assert_eq!(client.messages("a.md", code), [message]);
    }
}

#[test]
fn an_edit_refreshes_the_other_open_files_and_only_if_they_change() {
    let mut client = three_copies();
    client.open("d.md");
    client.open("guide/c.md");
    client.settle();
    client.received.clear();
    client.replace("guide/c.md", "60", "30");
    assert_eq!(
        client.messages("a.md", "duplicate"),
        ["Identical to b.md:3 and 1 more"]
    );
    assert_eq!(
        strings(&client.sent("textDocument/publishDiagnostics"), "/uri"),
        ["guide/c.md", "a.md"].map(|name| client.folder.uri(name))
    );
    assert!(!client.sent("workspace/codeLens/refresh").is_empty());

    // Closing without saving brings the disk back.
    client.close("guide/c.md");
    assert_eq!(client.messages("a.md", "near-duplicate").len(), 1);
}

#[test]
fn a_request_sees_the_edits_before_it() {
    let mut client = three_copies();
    client.edit("a.md", 0..0, "Intro\n\n");
    assert_eq!(client.lenses("a.md")[0]["range"]["start"]["line"], 4);
}

#[test]
fn hover_shows_the_word_diff_and_references_list_the_copies() {
    let mut client = three_copies();
    let hover = client.request_at("textDocument/hover", "a.md", "failed");
    let text = hover["contents"]["value"].as_str().unwrap();
    assert!(text.starts_with("95% like [`guide/c.md:3`]"), "{text}");
    assert!(
        text.contains("for **30** seconds") && text.contains("for **60** seconds"),
        "{text}"
    );
    assert!(
        client
            .request_at("textDocument/hover", "a.md", "Alpha")
            .is_null()
    );

    let references = client.request_at("textDocument/references", "a.md", "failed");
    let expected = [("b.md", 30), ("guide/c.md", 60)]
        .map(|(name, seconds)| client.locate(name, retry(seconds).trim_end_matches('.')));
    assert_eq!(references, json!(expected));
}

#[test]
fn a_lens_and_the_copy_commands_go_round_the_copies() {
    let mut client = three_copies();
    let lens = client.lenses("a.md").remove(0);
    let copies = list(client.run(&lens["command"]).unwrap()["copies"].take());
    assert_eq!(
        strings(&copies, "/label"),
        ["a.md:3", "b.md:3", "guide/c.md:3"]
    );
    assert_eq!(copies[2]["summary"], r#""30" is "60" there"#);
    assert_eq!(
        client.sent("window/showDocument")[0]["uri"],
        client.folder.uri("b.md")
    );

    for (command, order) in [
        ("nextCopy", ["b.md", "guide/c.md", "a.md"]),
        ("previousCopy", ["guide/c.md", "b.md", "a.md"]),
    ] {
        let mut at = client.cursor("a.md", "failed");
        for name in order {
            at = client.command(command, at).unwrap();
            assert_eq!(at["uri"], client.folder.uri(name));
        }
    }
    assert!(
        client
            .command("copies", client.cursor("d.md", "backups"))
            .unwrap()
            .is_null()
    );
}

#[test]
fn code_actions_go_to_a_copy_compare_with_it_and_ignore_the_passage() {
    let mut client = three_copies();
    let at = client.cursor("a.md", "failed");
    client.act(&at, "Go to the copy at b.md:3");
    let shown = client.sent("window/showDocument").remove(0);
    assert_eq!(shown["selection"], client.cursor("b.md", RETRY)["range"]);

    let file = client.act(&at, "Compare with guide/c.md:3");
    let comparison = fs::read_to_string(file["path"].as_str().unwrap()).unwrap();
    let is_side_by_side = |line: &str| line.contains("[[30]]") && line.contains("[[60]]");
    assert!(comparison.lines().any(is_side_by_side), "{comparison}");

    client.act(&at, "Ignore this passage with a comment");
    assert!(client.text("a.md").contains("<!-- twicetold:"));
    assert!(client.diagnostics("a.md").is_empty());
}

#[test]
fn a_notice_with_many_copies_stays_small() {
    let folder = Folder::new(&[]);
    (0..300).for_each(|number| folder.write(&format!("{number:03}.md"), RETRY));
    let mut client = Client::start(&folder, json!({}));
    client.open("000.md");
    let diagnostic = client.diagnostics("000.md").remove(0);
    assert_eq!(diagnostic["message"], "Identical to 001.md:1 and 298 more");
    let related = strings(&list(diagnostic["relatedInformation"].clone()), "/message");
    assert_eq!(
        related[9..],
        ["Same words. Find References lists 289 copies more"]
    );
    let hover = client.request_at("textDocument/hover", "000.md", "failed");
    assert!(
        hover["contents"]["value"]
            .as_str()
            .unwrap()
            .ends_with("294 copies more.")
    );
    assert_eq!(
        list(client.request_at("textDocument/references", "000.md", "failed")).len(),
        299
    );

    let mut find = client.locate("000.md", RETRY);
    find["announce"] = json!(true);
    assert_eq!(client.command("find", find).unwrap()["total"], 299);
    assert_eq!(client.all_diagnostics().len(), 1 + 200);
    assert!(
        client
            .shown()
            .contains("Only the best 200 of 299 files are marked.")
    );
}

#[test]
fn reports_include_unsaved_text_in_every_format() {
    let mut client = three_copies();
    client.replace("a.md", "30", "45");
    let report = client
        .run(&json!({ "command": "twicetold.report" }))
        .unwrap();
    assert_eq!(
        (&report["version"], &report["files"]),
        (&json!(1), &json!(4))
    );
    let copies = list(report["groups"][0]["copies"].clone());
    assert!(strings(&copies, "/text").concat().contains("45 seconds"));
    assert!(strings(&copies, "/path").contains(&"guide/c.md".to_owned()));

    let groups = client.command("groups", json!({ "limit": 1 })).unwrap();
    assert_eq!(groups["groups"][0]["id"], report["groups"][0]["id"]);
    assert_eq!(
        groups["groups"][0]["copies"][0]["range"]["start"]["line"],
        2
    );

    for (format, sign) in [
        ("json", "\"groups\""),
        ("text", "guide/c.md:3"),
        ("sarif", "2.1.0"),
    ] {
        let output = format!("report-{format}.out");
        client
            .command("report", json!({ "format": format, "output": output }))
            .unwrap();
        assert!(client.folder.read(&output).contains(sign));
    }
    let file = client.act(
        &client.cursor("a.md", "Alpha"),
        "Open the report of repeated passages",
    );
    assert!(
        fs::read_to_string(file["path"].as_str().unwrap())
            .unwrap()
            .contains("<html")
    );
    assert_eq!(client.sent("window/showDocument")[0]["external"], true);

    let output = client.folder.uri("by uri.json");
    client
        .command("report", json!({ "output": output }))
        .unwrap();
    assert!(client.folder.read("by uri.json").contains("groups"));

    for output in ["none/report.json", "b.md"] {
        let error = client
            .command("report", json!({ "output": output }))
            .unwrap_err();
        assert!(error["message"].as_str().unwrap().contains(output));
    }
}
