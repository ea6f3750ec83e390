//! `twicetold find`.

use serde_json::json;

use crate::project::{KEY, Project, Run, TIMEOUT, paths};

fn project() -> Project {
    Project::new(&[
        ("a.md", &format!("# Limits\n\n{TIMEOUT}\n{KEY}")),
        ("b.md", &TIMEOUT.replace("30", "60")),
        ("c.md", &format!("```\n{TIMEOUT}```\n")),
    ])
}

#[test]
fn lines_are_found_everywhere_but_where_they_stand() {
    let found = project().run("find --at a.md:3 --format json").json(0);
    assert_eq!(found["pattern"], json!({ "words": 30, "max_edits": 6 }));
    assert_eq!(paths(&found["matches"]), ["c.md", "b.md"]);
}

#[test]
#[cfg(unix)]
fn a_link_to_the_fragment_is_no_copy_of_it() {
    let project = project();
    std::os::unix::fs::symlink("a.md", project.path("link.md")).unwrap();
    project.run("find --at link.md:5").text(1);
}

#[test]
fn text_gives_the_place_the_similarity_and_the_diff() {
    let project = project();
    let args = ["find", "--text", "answer within 30 seconds the", "b.md"];
    let expected =
        "b.md:1:23: 80%, 1 edit, a number differs\n    answer within [-30-]{+60+} seconds, the\n";
    assert_eq!(Run::of(&mut project.twicetold(&args), "").text(0), expected);
}

#[test]
fn the_fragment_can_come_from_stdin_or_a_file() {
    let project = project();
    let mut command = project.twicetold(&[
        "find",
        "--from",
        "-",
        "--max-edits",
        "0",
        "--format",
        "json",
    ]);
    assert_eq!(
        paths(&Run::of(&mut command, TIMEOUT).json(0)["matches"]),
        ["a.md", "c.md"]
    );
    let found = project.run("find --from b.md a.md --format json").json(0);
    assert_eq!(found["matches"][0]["changes"][0]["to"], "30");
}

#[test]
fn characters_find_a_typo_that_words_do_not() {
    let project = project();
    assert_eq!(project.run("find --text snapshoots").text(1), "");
    for matcher in ["cutmax", "greedy", "complete"] {
        let found = project.run(&format!(
            "find --text snapshoots --unit char --matcher {matcher}"
        ));
        assert!(found.text(0).starts_with("a.md:5:"));
    }
}

#[test]
fn a_bad_fragment_is_refused_with_the_cause() {
    let project = project();
    project.write("long.txt", "word ".repeat(200_000));
    for (line, message) in [
        ("find", "--text"),
        ("find --text a --at a.md:1", "cannot be used with"),
        ("find --text=", "the fragment is empty"),
        ("find --text ?!", "no words"),
        ("find --from long.txt", "limit"),
        ("find --from missing.md", "cannot read missing.md"),
        ("find --at a.md", "expected FILE:LINE"),
        ("find --at a.md:0", "counted from 1"),
        ("find --at a.md:3-2", "before the first"),
        ("find --at a.md:2", "a.md has no words on line 2"),
        ("find --at a.md:3-99", "a.md has no line 99"),
    ] {
        project.run(line).fails_with(message);
    }
}

#[test]
fn text_shows_what_stands_in_for_a_changed_first_or_last_word() {
    let project = project();
    for (fragment, diff) in [
        ("does not answer within 30", "within [-30-]{+60+} seconds"),
        (
            "30 seconds the client closes",
            "within [-30-]{+60+} seconds",
        ),
    ] {
        let args = ["find", "--text", fragment, "b.md"];
        let text = Run::of(&mut project.twicetold(&args), "").text(0);
        assert!(text.contains(diff), "{text}");
    }
}
