//! `twicetold check`, on real git repositories.

use std::fs;

use serde_json::json;

use crate::git::{edited, repository};
use crate::project::{KEY, Project, Run, TIMEOUT, paths};

#[test]
fn with_neither_flag_any_group_fails() {
    let project = Project::new(&[("a.md", TIMEOUT), ("b.md", KEY)]);
    assert_eq!(project.run("check").text(0), "No findings.\n");
    project.write("c.md", KEY);
    let check = project.run("check --format json").json(1);
    assert_eq!(paths(&check["new"][0]["copies"]), ["b.md", "c.md"]);
    project.run("check --focus a.md").text(0);
}

#[test]
fn an_edit_fails_until_every_copy_has_it() {
    let project = repository();
    assert!(project.left_behind("HEAD").is_empty());
    project.write("docs/b.md", edited().replace(", ", ",\r\n"));
    assert_eq!(
        project.left_behind("HEAD"),
        ["docs/b.md: docs/a.md docs/c.txt"]
    );
    let text = project.run("check --since HEAD").text(1);
    assert!(
        text.contains("[-30-]{+60+}") && text.contains("docs/a.md:3:1"),
        "{text}"
    );
    project.commit();
    assert!(project.left_behind("HEAD").is_empty());
    project.write("docs/a.md", edited());
    assert_eq!(
        project.left_behind("HEAD~1"),
        ["docs/a.md: docs/c.txt", "docs/b.md: docs/c.txt"]
    );
    project.write("docs/c.txt", edited());
    assert!(project.left_behind("HEAD~1").is_empty());
}

#[test]
fn a_difference_can_be_accepted() {
    let project = repository();
    project.write("docs/b.md", edited());
    let id = &project.run("check --since HEAD --format json").json(1)["left_behind"][0]["id"];
    assert!(
        project
            .run("check --since HEAD")
            .text(1)
            .contains(&id.to_string())
    );
    project.write("twicetold.toml", format!("accept = [{id}]"));
    assert!(project.left_behind("HEAD").is_empty());
    project.write("docs/b.md", TIMEOUT.replace("30", "90"));
    assert_eq!(project.left_behind("HEAD").len(), 1);
}

#[test]
fn a_rename_is_no_edit_and_hides_none() {
    let project = repository();
    fs::rename(project.path("docs/b.md"), project.path("moved.md")).unwrap();
    fs::remove_file(project.path("docs/c.txt")).unwrap();
    assert!(project.left_behind("HEAD").is_empty());
    project.write("moved.md", edited().replace(' ', "\n"));
    assert_eq!(project.left_behind("HEAD"), ["moved.md: docs/a.md"]);
    project.commit();
    assert_eq!(project.left_behind("HEAD~"), ["moved.md: docs/a.md"]);
}

#[test]
fn a_move_to_another_file_is_no_edit_and_hides_none() {
    for target in ["docs/keys.md", "docs/new.md"] {
        let project = repository();
        project.write("docs/keys.md", KEY);
        project.commit();
        project.write("docs/a.md", "# Restore\n");
        project.write(target, format!("{KEY}\n\n{TIMEOUT}"));
        assert!(project.left_behind("HEAD").is_empty());
        project.write(target, format!("{KEY}\n\n{}", edited()));
        assert_eq!(
            project.left_behind("HEAD"),
            [format!("{target}: docs/b.md docs/c.txt")]
        );
    }
}

#[test]
fn a_subfolder_can_be_checked_from_inside() {
    let project = repository();
    project.write("docs/b.md", edited());
    let mut command = project.twicetold(&["check", "--since", "HEAD", "--format", "json"]);
    let check = Run::of(command.current_dir(project.path("docs")), "").json(1);
    assert_eq!(paths(&check["left_behind"][0]["copies"]), ["a.md", "c.txt"]);
}

#[test]
fn earlier_versions_are_decoded_like_files() {
    let project = repository();
    let latin = |text: &str| {
        text.replace("client", "café's déjà vu")
            .chars()
            .map(|c| c as u8)
            .collect::<Vec<_>>()
    };
    let wide = |text: &str| {
        format!("\u{feff}{text}")
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect::<Vec<_>>()
    };
    project.write("docs/é a.md", latin(TIMEOUT));
    project.write("docs/b.md", wide(TIMEOUT));
    project.commit();
    project.write("docs/é a.md", latin(&edited()));
    project.write("docs/b.md", wide(&edited()));
    let expected = [
        "docs/b.md: docs/a.md docs/c.txt",
        "docs/é a.md: docs/a.md docs/c.txt",
    ];
    assert_eq!(project.left_behind("HEAD"), expected);
}

#[test]
fn what_the_other_branch_did_since_is_not_an_edit() {
    let project = repository();
    project.git("branch topic");
    project.write("docs/b.md", TIMEOUT.replace("30", "60"));
    project.commit();
    project.git("switch --quiet topic");
    project.write("docs/new.md", edited());
    assert!(project.left_behind("main").is_empty());
}

#[test]
fn trouble_with_git_comes_with_its_cure() {
    let project = repository();
    project
        .run("check --since nowhere")
        .fails_with("no revision `nowhere`; check the name");
    project
        .run("check --since=--all")
        .fails_with("no revision `--all`");
    let mut without_git = project.twicetold(&["check", "--since", "HEAD"]);
    Run::of(without_git.env("PATH", project.path("docs")), "").fails_with("install git");

    project.write("docs/b.md", edited());
    project.commit();
    project.git("clone --quiet --no-local --depth 1 . shallow");
    project
        .run("check --since HEAD~1 shallow")
        .fails_with("git fetch --unshallow");
    project.run("check --since HEAD shallow").text(0);

    let fresh = Project::new(&[("a.md", TIMEOUT)]);
    fresh
        .run("check --since HEAD")
        .fails_with("not in a git repository");
    fresh.git("init --quiet");
    fresh.run("check --since HEAD").text(0);
}

#[test]
fn a_baseline_lets_only_old_duplication_pass() {
    let project = Project::new(&[("a.md", TIMEOUT), ("b.md", TIMEOUT)]);
    project
        .run("check --baseline base.json")
        .fails_with("create it with --update-baseline");
    project
        .run("check --update-baseline")
        .fails_with("--baseline");
    project
        .run("check --baseline base.json --update-baseline")
        .text(0);
    project.write("base.json", project.read("base.json").replace('\n', "\r\n"));
    fs::remove_file(project.path("a.md")).unwrap();
    project.write("z.md", format!("{KEY}\n{}", edited()));
    project.write("b.md", edited());
    project.run("check --baseline base.json").text(0);
    project.write("c.md", edited());
    let check = project
        .run("check --baseline base.json --format json")
        .json(1);
    assert_eq!(paths(&check["new"][0]["copies"]), ["b.md", "c.md", "z.md"]);
    project
        .run("check --baseline base.json --update-baseline")
        .text(0);
    project.run("check --baseline base.json").text(0);
    assert_eq!(fs::read_dir(project.path("")).unwrap().count(), 4);
}

#[test]
fn a_baseline_is_never_read_as_a_document() {
    let project = Project::new(&[("a.md", TIMEOUT), ("b.md", TIMEOUT)]);
    let update = || {
        project
            .run("check --baseline base.txt --update-baseline")
            .text(0);
        project.read("base.txt")
    };
    project.write("twicetold.toml", "min-words = 8");
    assert_eq!(update(), update());
    project.run("check --baseline base.txt").text(0);
}

#[test]
fn a_baseline_that_cannot_be_read_is_left_as_it_is() {
    for (contents, message) in [
        ("{\"version\": 1, \"rep", "damaged"),
        ("{\"version\": 9}", "upgrade"),
    ] {
        let project = Project::new(&[("a.md", TIMEOUT), ("base.json", contents)]);
        project
            .run("check --baseline base.json")
            .fails_with(message);
        project
            .run("check --baseline base.json --update-baseline")
            .fails_with(message);
        assert_eq!(project.read("base.json"), contents);
    }
}

#[test]
fn sarif_and_annotations_escape_names() {
    let project = Project::new(&[("a, 5%.md", TIMEOUT), ("b.md", &edited())]);
    let sarif = project.run("check --format sarif").json(1);
    assert_eq!(sarif["version"], "2.1.0");
    let result = &sarif["runs"][0]["results"][0];
    assert_eq!(
        [&result["ruleId"], &result["level"]],
        ["near-duplicate", "error"]
    );
    let expected = json!({
        "artifactLocation": { "uri": "a%2C%205%25.md" },
        "region": { "startLine": 1, "startColumn": 1, "endLine": 1, "endColumn": TIMEOUT.len() - 1 },
    });
    assert_eq!(result["locations"][0]["physicalLocation"], expected);
    assert_eq!(
        project.run("report --format sarif").json(0)["runs"][0]["results"][0]["level"],
        "note"
    );

    let annotations = project.run("check --format github").text(1);
    let lines: Vec<_> = annotations.lines().collect();
    assert!(
        lines[0].starts_with("::error file=a%2C 5%25.md,line=1,"),
        "{annotations}"
    );
    assert!(
        lines[1].ends_with(r#"96%25 like a, 5%25.md:1: "60" is "30" there."#),
        "{annotations}"
    );
}
