//! `twicetold check --fix`: what it writes, and what it leaves whole.

use std::fs;

use crate::project::{KEY, Project, Run, TIMEOUT};

const FIX: &str = "check --since HEAD --fix";

/// `a.md` is edited, and `copies` are not.
fn edited(copies: &[(&str, &[u8])]) -> Project {
    let project = Project::new(&[("a.md", TIMEOUT)]);
    (copies.iter()).for_each(|(name, bytes)| project.write(name, bytes));
    project.git("init --quiet --initial-branch main");
    project.commit();
    project.write("a.md", fixed());
    project
}

fn fixed() -> String {
    TIMEOUT.replace("30", "60")
}

#[test]
fn each_file_keeps_its_encoding_and_line_ends() {
    type Form = fn(&str) -> Vec<u8>;
    let forms: [(&str, Form); 5] = [
        ("bom.md", |text| format!("\u{feff}{text}").into()),
        ("crlf.rst", |text| {
            text.replace(", ", ",\n").replace('\n', "\r\n").into()
        }),
        ("latin.txt", |text| {
            [b"Caf\xe9 cr\xe8me\n\n", text.as_bytes()].concat()
        }),
        ("le.md", |text| {
            format!("\u{feff}{text}")
                .encode_utf16()
                .flat_map(u16::to_le_bytes)
                .collect()
        }),
        ("be.md", |text| {
            text.encode_utf16().flat_map(u16::to_be_bytes).collect()
        }),
    ];
    let old = forms.map(|(name, form)| (name, form(TIMEOUT)));
    let project = edited(&old.each_ref().map(|(name, bytes)| (*name, &bytes[..])));
    let run = project.run(FIX);
    assert!(
        run.stderr.contains("Fixed 5 copies in 5 files."),
        "{}",
        run.stderr
    );
    assert!(
        run.text(0)
            .starts_with("No findings.\n\nNotes\n  latin.txt: This is not UTF-8")
    );
    for (name, form) in forms {
        assert_eq!(
            fs::read(project.path(name)).unwrap(),
            form(&fixed()),
            "{name}"
        );
    }
    project.run("check --since HEAD").text(0);
}

#[test]
fn a_dry_run_prints_a_diff_that_git_applies() {
    let own = format!(
        "\u{feff}{}",
        TIMEOUT
            .trim_end()
            .replace(", ", ",\r\n")
            .replace(". ", ".\r")
    );
    let project = edited(&[("b c.md", own.as_bytes()), ("sub/é.md", TIMEOUT.as_bytes())]);
    let diff = project.run(&format!("{FIX} --dry-run")).text(1);
    assert_eq!(project.read("b c.md"), own);
    Run::of(project.command("git").arg("apply"), &diff).text(0);
    assert_eq!(project.read("b c.md"), own.replace("30", "60"));
    assert_eq!(project.read("sub/é.md"), fixed());
    assert_eq!(project.run(&format!("{FIX} --dry-run")).text(0), "");
    project.run("check --fix").fails_with("--since");
}

#[test]
fn edits_of_different_words_reach_all_copies() {
    let project = edited(&[("b.md", TIMEOUT.as_bytes()), ("c.md", TIMEOUT.as_bytes())]);
    project.write("b.md", TIMEOUT.replace("five", "six"));
    project.run(FIX).text(0);
    for name in ["a.md", "b.md", "c.md"] {
        assert_eq!(project.read(name), fixed().replace("five", "six"));
    }
}

#[test]
fn lenient_fails_only_on_corrections_and_lists_the_rest() {
    let project = edited(&[("b.md", TIMEOUT.as_bytes())]);
    let found = project
        .run("check --since HEAD --lenient --format json")
        .json(0);
    let doubt = found["doubtful"][0]["doubt"].as_str().unwrap();
    assert!(doubt.ends_with("--lenient is set"), "{doubt}");
    project.run(&format!("{FIX} --lenient")).text(0);
    assert_eq!(project.read("b.md"), TIMEOUT);

    let corrected = TIMEOUT.replace("the log", "a log");
    project.write("a.md", &corrected);
    project.run("check --since HEAD --lenient").text(1);
    project.run(&format!("{FIX} --lenient")).text(0);
    assert_eq!(project.read("b.md"), corrected);
}

#[test]
fn a_doubtful_edit_is_listed_and_only_strict_fails_on_it_or_carries_it() {
    let project = edited(&[]);
    let short = TIMEOUT.split_inclusive('.').next().unwrap();
    project.write("a.md", format!("{KEY}\n{short}\n\n{short}"));
    project.commit();
    let edited = short.replace("client", "`agent`");
    let page = format!("{KEY}\n{edited}\n\n{short}");
    project.write("a.md", &page);

    let text = project.run(FIX).text(0);
    assert!(text.starts_with("Nothing fails the check."), "{text}");
    assert!(text.contains("That may be meant, as one page often repeats"));
    assert_eq!(project.read("a.md"), page);
    let found = project.run("check --since HEAD --format json").json(0);
    assert_eq!(found["left_behind"], serde_json::json!([]));
    assert!(found["doubtful"][0]["doubt"].is_string());
    let annotation = project.run("check --since HEAD --format github").text(0);
    assert!(
        annotation.starts_with("::notice file=a.md,line=3,"),
        "{annotation}"
    );
    let sarif = project.run("check --since HEAD --format sarif").json(0);
    assert_eq!(sarif["runs"][0]["results"], serde_json::json!([]));

    let strict = project
        .run("check --since HEAD --strict --format json")
        .json(1);
    assert_eq!(strict["left_behind"], found["doubtful"]);
    project.run(&format!("{FIX} --strict")).text(0);
    assert_eq!(project.read("a.md"), format!("{KEY}\n{edited}\n\n{edited}"));
}

#[test]
fn edits_that_disagree_overwrite_nothing() {
    let project = edited(&[("b.md", TIMEOUT.as_bytes()), ("c.md", TIMEOUT.as_bytes())]);
    project.write("b.md", TIMEOUT.replace("30", "90"));
    let run = project.run(FIX);
    assert!(
        run.stderr.contains("left c.md:1 as it is: two edits"),
        "{}",
        run.stderr
    );
    run.text(1);
    for (name, seconds) in [("a.md", "60"), ("b.md", "90"), ("c.md", "30")] {
        assert_eq!(project.read(name), TIMEOUT.replace("30", seconds));
    }
}

#[test]
fn with_staged_it_edits_the_working_tree_and_still_fails() {
    let project = edited(&[("b.md", TIMEOUT.as_bytes()), ("c.md", TIMEOUT.as_bytes())]);
    project.git("add a.md");
    project.write("b.md", format!("{KEY}\n{TIMEOUT}"));
    project.write("c.md", TIMEOUT.replace("30", "45"));
    let run = project.run("check --staged --fix");
    assert!(
        run.stderr.contains("left c.md:1 as it is"),
        "{}",
        run.stderr
    );
    run.text(1);
    assert_eq!(project.read("b.md"), format!("{KEY}\n{}", fixed()));
    assert_eq!(project.read("c.md"), TIMEOUT.replace("30", "45"));
    let again = project.run("check --staged --fix").stderr;
    assert!(
        again.contains("b.md:1 as it is: the file on disk has the edit already"),
        "{again}"
    );
    project.git("diff --quiet --cached -- b.md c.md");
}

#[test]
fn text_that_the_encoding_cannot_hold_is_refused() {
    let latin = [b"Caf\xe9 cr\xe8me\n\n", TIMEOUT.as_bytes()].concat();
    let project = edited(&[("b.md", &latin)]);
    project.write("a.md", TIMEOUT.replace("seconds", "секунд"));
    let run = project.run(FIX);
    assert!(
        run.stderr.contains("b.md:3 as it is: the file's encoding"),
        "{}",
        run.stderr
    );
    run.text(1);
    assert_eq!(fs::read(project.path("b.md")).unwrap(), latin);
}

#[test]
#[cfg(unix)]
fn modes_and_links_stay_and_a_file_that_would_lose_them_is_named() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let names = ["real/b.text2", "script.md", "locked.md", "twin.md"];
    let project = edited(&names.map(|name| (name, TIMEOUT.as_bytes())));
    symlink("real/b.text2", project.path("link.md")).unwrap();
    project.git("add link.md");
    project.git("commit --quiet --message Link");
    fs::hard_link(project.path("twin.md"), project.path("twin.backup")).unwrap();
    for (name, mode) in [("script.md", 0o751), ("locked.md", 0o444)] {
        fs::set_permissions(project.path(name), PermissionsExt::from_mode(mode)).unwrap();
    }
    let run = project.run(FIX);
    for reason in [
        "locked.md:1 as it is: the file is read-only",
        "twin.md:1 as it is",
    ] {
        assert!(run.stderr.contains(reason), "{}", run.stderr);
    }
    run.text(1);
    assert!(project.path("link.md").is_symlink());
    let mode = fs::metadata(project.path("script.md"))
        .unwrap()
        .permissions()
        .mode();
    assert_eq!(mode & 0o777, 0o751);
    assert_eq!(
        names.map(|name| project.read(name) == fixed()),
        [true, true, false, false]
    );
}

#[test]
#[cfg(unix)]
fn no_link_leads_a_fix_out_of_the_working_tree() {
    let (project, elsewhere) = (edited(&[]), Project::new(&[("notes.md", TIMEOUT)]));
    project.write(".git/hooks/sample", TIMEOUT);
    let targets = [
        elsewhere.path("notes.md"),
        project.path(".git/hooks/sample"),
    ];
    for (target, link) in targets.iter().zip(["b.md", "c.md"]) {
        std::os::unix::fs::symlink(target, project.path(link)).unwrap();
    }
    project.git("add b.md c.md");
    project.git("commit --quiet --message Link");
    assert_eq!(
        project
            .run(FIX)
            .stderr
            .matches("outside the working tree")
            .count(),
        // The file in `.git` is not in the base version, and so was no copy there.
        1
    );
    assert_eq!(
        targets.map(|it| fs::read_to_string(it).unwrap()),
        [TIMEOUT; 2]
    );
}

#[test]
fn the_markers_of_a_conflict_are_no_edit() {
    let project = edited(&[("b.md", TIMEOUT.as_bytes())]);
    let theirs = TIMEOUT.replace("30", "45");
    project.write(
        "a.md",
        format!("<<<<<<< HEAD\n{TIMEOUT}=======\n{theirs}>>>>>>> topic\n"),
    );
    let output = project.run(FIX).text(0);
    assert!(
        output.contains("a.md: it has an unresolved conflict"),
        "{output}"
    );
    assert_eq!(project.read("b.md"), TIMEOUT);
}

#[test]
fn a_new_link_is_shown_and_carried_between_doc_comments() {
    let source = |text: &str| format!("/// {text}pub fn wait() {{}}\n");
    let project = Project::new(&[("a.rs", &source(TIMEOUT)), ("b.rs", &source(TIMEOUT))]);
    project.git("init --quiet --initial-branch main");
    project.commit();
    let linked = source(&TIMEOUT.replace("the log", "[the log](https://example.org/log)"));
    project.write("a.rs", &linked);
    let report = project.run("check --since HEAD --comments").text(1);
    assert!(
        report.contains("link: {+https://example.org/log+}"),
        "{report}"
    );
    assert!(
        report.contains("b.rs:1:") && report.contains("lacks the new link"),
        "{report}"
    );
    project.run(&format!("{FIX} --comments")).text(0);
    assert_eq!(project.read("b.rs"), linked);
}
