//! `twicetold report`, and what all commands share.

use std::process::Stdio;

use serde_json::json;

use crate::project::{KEY, Project, Run, TIMEOUT};

fn three_copies() -> Project {
    let edited = format!("# Limits\r\n\r\n😀 {}", TIMEOUT.replace("30", "60"));
    Project::new(&[
        ("a.md", TIMEOUT),
        ("b.txt", TIMEOUT),
        ("guide/c.md", &edited),
    ])
}

#[test]
fn text_shows_a_summary_places_and_a_word_diff() {
    let expected = "\
3 files, 91 words, 98.9% repeated. 1 group of copies.

1. 3 copies of 30 words, 1 differs
  a.md:1:1
      If the vault does not answer within 30 seconds, the client closes the
      connection and tries again. After five failed attempts it stops and writes
      the reason to the log.
  b.txt:1:1: 100%, identical
  guide/c.md:3:3: 96%, 1 edit, a number differs
      If the vault does not answer within [-30-]{+60+} seconds, the client
      closes the connection and tries …

Most differences are meant. `twicetold stale` finds those that are missed fixes.
";
    assert_eq!(three_copies().run("report").text(0), expected);
}

#[test]
fn json_has_the_documented_fields() {
    let report = three_copies().run("report --format json").json(0);
    let totals = ["version", "files", "words", "repeated_words"].map(|key| &report[key]);
    assert_eq!(totals, [1, 3, 91, 90]);
    assert_eq!(report["skipped"], json!([]));
    assert!(report["groups"][0]["id"].is_string());
    let text = TIMEOUT.replace("30", "60").replace(".\n", "");
    let expected = json!({
        "path": "guide/c.md",
        "start": { "line": 3, "column": 3 },
        "end": { "line": 3, "column": 3 + text.len() },
        "words": 30, "edits": 1, "similarity": 96, "likeness": "edited", "text": text,
        "changes": [{ "from": "30", "to": "60", "kind": "number" }],
    });
    assert_eq!(report["groups"][0]["copies"][2], expected);
}

#[test]
fn other_punctuation_is_not_called_identical() {
    let [less, more] = ["< 30", "> 30"].map(|limit| TIMEOUT.replace("30", limit));
    let project = Project::new(&[("a.md", &less), ("b.md", &more)]);
    let report = project.run("report --format json").json(0);
    assert_eq!(report["groups"][0]["copies"][1]["likeness"], "same-words");
    let text = project.run("report").text(0);
    assert!(
        text.contains("[-<-]{+>+}") && !text.contains("identical"),
        "{text}"
    );
}

/// Twenty paragraphs that share no words, each of them in two files.
fn many_groups() -> Project {
    let project = Project::new(&[]);
    for number in 0..20 {
        let text: String = (0..25).map(|word| format!("p{number}w{word} ")).collect();
        project.write(&format!("a/{number}.md"), &text);
        project.write(&format!("b/{number}.md"), &text);
    }
    project
}

#[test]
fn text_says_how_to_see_the_rest() {
    let project = many_groups();
    assert!(
        project
            .run("report")
            .text(0)
            .contains("5 more groups. See all with --all")
    );
    assert!(
        project
            .run("report --all")
            .text(0)
            .contains("\n20. 2 copies")
    );
}

#[test]
fn the_number_of_threads_changes_nothing() {
    let project = many_groups();
    let report = |threads| {
        project
            .run(&format!("report --format json --threads {threads}"))
            .text(0)
    };
    assert_eq!(report(1), report(7));
}

#[test]
fn focus_keeps_the_groups_that_touch_a_path() {
    assert_eq!(
        many_groups().groups("--focus b/7.md"),
        [["a/7.md", "b/7.md"]]
    );
}

#[test]
fn colour_needs_a_terminal_or_the_flag() {
    let project = three_copies();
    assert!(!project.run("report").text(0).contains('\x1b'));
    assert!(
        project
            .run("report --color always")
            .text(0)
            .contains("\x1b[32m{+60+}")
    );
}

#[test]
#[cfg(unix)]
fn control_characters_never_reach_the_terminal() {
    let text = TIMEOUT.replace(", ", "\u{9b}\u{202e} ");
    let project = Project::new(&[("\x1b[2J.txt", &text), ("b.txt", TIMEOUT)]);
    let report = project.run("report").text(0);
    assert!(report.contains(r"\u{1b}[2J.txt:1:1"), "{report}");
    assert!(!report.contains(['\x1b', '\u{9b}', '\u{202e}']));
    project
        .run("report \x1b[2J")
        .fails_with(r"cannot read \u{1b}[2J");
}

#[test]
fn a_closed_pipe_is_a_quiet_exit() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let project = three_copies();
    let mut command = project.twicetold(&["report"]);
    let output = command
        .stdout(writer)
        .stderr(Stdio::piped())
        .output()
        .unwrap();
    assert_eq!((output.status.code(), output.stderr.len()), (Some(0), 0));
}

#[test]
fn the_output_file_is_not_read_as_documentation() {
    let project = three_copies();
    for _ in 0..2 {
        assert_eq!(project.run("report --output report.txt").text(0), "");
        assert!(project.read("report.txt").starts_with("3 files"));
    }
    project
        .run("report a.md b.txt --output a.md")
        .fails_with("would overwrite the input a.md");
    assert_eq!(project.read("a.md"), TIMEOUT);
}

#[test]
fn the_advice_on_versioned_copies_works() {
    let page = format!("{TIMEOUT}\n{KEY}");
    for [one, two, glob] in [
        ["api/v1.9.md", "api/v1.10.md", "api/v[0-9]*.md"],
        ["docs/a.md", "versioned_docs/old/a.md", "versioned_docs/*"],
        ["13/a.md", "14/a.md", "/[0-9]*"],
    ] {
        let project = Project::new(&[(one, &page), (two, &page)]);
        let line = format!("isolate = [\"{glob}\"]");
        assert!(project.run("report").text(0).contains(&line), "{line}");
        project.write("twicetold.toml", line);
        assert!(project.groups("").is_empty());
    }
    let chapters = Project::new(&[("part1.md", &page), ("part2.md", &page)]);
    assert!(!chapters.run("report").text(0).contains("isolate"));
}

#[test]
fn mistakes_are_named() {
    let project = three_copies();
    project
        .run("report missing")
        .fails_with("cannot read missing");
    project
        .run("report --focus missing")
        .fails_with("cannot read missing");
    project
        .run("report --output missing/out")
        .fails_with("cannot write missing/out");
    project
        .run("report --similarity 59")
        .fails_with("from 60 to 100");
    project
        .run("report --min-words 7")
        .fails_with("--min-words");
    project
        .run("report --exclude a[")
        .fails_with("unclosed character class");
    project
        .run("report --format github")
        .fails_with("possible values");
    let empty = Project::new(&[]).run("report");
    assert!(empty.code == 0 && empty.stderr.contains("found no documentation"));
}

#[test]
fn completions_and_the_man_page_know_the_flags() {
    let project = Project::new(&[]);
    assert!(
        project
            .run("completions bash")
            .text(0)
            .contains("--update-baseline")
    );
    assert!(project.run("man").text(0).contains(r"\-\-update\-baseline"));
}

#[test]
fn the_example_handbook_has_its_stale_copy() {
    let handbook = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/handbook");
    let report = Run::of(&mut Project::new(&[]).twicetold(&["report", handbook]), "").text(0);
    assert!(report.contains("[-30-]{+60+}"), "{report}");
}
