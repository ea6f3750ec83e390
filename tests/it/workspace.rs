//! Which files are read, and the settings.

use crate::project::{Project, Run, TIMEOUT, paths};

/// A project in which each of these files holds the same paragraph.
fn copies(names: &[&str]) -> Project {
    Project::new(
        &names
            .iter()
            .map(|name| (*name, TIMEOUT))
            .collect::<Vec<_>>(),
    )
}

#[test]
fn the_walk_takes_documentation_and_leaves_the_rest() {
    let project = copies(&[
        ".git/a.md",
        ".github/a.md",
        "LICENSE.md",
        "a.rs",
        "build/a.md",
        "docs/draft.md",
        "docs/kept.md",
        "docs/Ü b.MD",
        "node_modules/a.md",
    ]);
    project.write(".gitignore", "build/\ndocs/*.md\n");
    project.write("docs/.gitignore", "!kept.md\n");
    project.write(
        "pom.xml",
        format!("<project><description>{TIMEOUT}</description></project>"),
    );
    assert_eq!(
        project.groups(""),
        [[".github/a.md", "docs/kept.md", "docs/Ü b.MD"]]
    );
    assert_eq!(project.groups("docs"), [["docs/kept.md", "docs/Ü b.MD"]]);
    assert_eq!(
        project.groups("build a.rs ./build/../a.rs"),
        [["a.rs", "build/a.md"]]
    );
    assert!(
        project
            .run("find --at docs/kept.md:1")
            .text(0)
            .contains("LICENSE.md")
    );
}

#[test]
fn gitignore_holds_without_git_and_stops_at_a_repository() {
    let project = copies(&[
        "a.md",
        "b.md",
        "c.md",
        "inner/.git/HEAD",
        "inner/a.md",
        "inner/c.md",
    ]);
    project.write(".gitignore", "c.md\n");
    assert_eq!(project.groups("--exclude inner"), [["a.md", "b.md"]]);
    assert_eq!(project.groups("inner"), [["inner/a.md", "inner/c.md"]]);
}

#[test]
#[cfg(unix)]
fn links_count_once_and_special_files_do_no_harm() {
    use std::os::unix::fs::symlink;
    let project = copies(&["docs/real/m.md", "elsewhere/x.md", "unlinked.md"]);
    for (target, link) in [
        ("real/m.md", "a.md"),
        ("real", "alias"),
        ("../elsewhere", "out"),
        ("../elsewhere", "out2"),
        ("..", "up"),
        ("loop.md", "loop.md"),
        ("nowhere", "dangling.md"),
    ] {
        symlink(target, project.path("docs").join(link)).unwrap();
    }
    std::fs::hard_link(
        project.path("docs/real/m.md"),
        project.path("docs/real/n.md"),
    )
    .unwrap();
    Run::of(project.command("mkfifo").arg("docs/pipe.md"), "").text(0);

    let report = project.run("report docs --format json").json(0);
    assert_eq!(
        paths(&report["groups"][0]["copies"]),
        ["docs/out/x.md", "docs/real/m.md"]
    );
    assert_eq!(
        paths(&report["skipped"]),
        ["docs/dangling.md", "docs/loop.md", "docs/pipe.md"]
    );
}

#[test]
#[cfg(target_os = "linux")]
fn a_name_that_is_not_utf8_is_read() {
    use std::os::unix::ffi::OsStrExt;
    let project = copies(&["a.md"]);
    std::fs::write(
        project
            .path("")
            .join(std::ffi::OsStr::from_bytes(b"caf\xe9.md")),
        TIMEOUT,
    )
    .unwrap();
    assert_eq!(project.groups(""), [["a.md", "caf\u{fffd}.md"]]);
}

#[test]
fn binary_and_oversized_files_are_listed() {
    let project = copies(&["a.md"]);
    project.write("big.md", " ".repeat((1 << 20) + 1));
    project.write(
        "image.md",
        b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\x01\0\0\0\x01\0\x08\x06\0\0\0",
    );
    assert_eq!(
        paths(&project.run("report --format json").json(0)["skipped"]),
        ["image.md"]
    );
    let text = project.run("report --max-file-mb 1").text(0);
    assert!(
        text.contains("big.md: larger than the limit of 1 MB") && text.contains("image.md: binary")
    );
    assert!(
        project
            .run("find --text vault")
            .stderr
            .contains("skipped image.md")
    );
}

#[test]
fn globs_are_relative_to_the_settings_file() {
    let project = copies(&["docs/a.md", "docs/b.md", "docs/old/c.md", "docs/x/old/d.md"]);
    project.write("twicetold.toml", "exclude = ['docs/old']");
    let mut command = project.twicetold(&["report", "--format", "json", "--exclude", "b.*"]);
    let report = Run::of(command.current_dir(project.path("docs")), "").json(0);
    assert_eq!(
        paths(&report["groups"][0]["copies"]),
        ["a.md", "x/old/d.md"]
    );
    for glob in ["x/**", "docs/x", "./docs/x/", "**/d.md"] {
        assert_eq!(
            project.groups(&format!("docs --exclude {glob}")),
            [["docs/a.md", "docs/b.md"]]
        );
    }
}

#[test]
fn include_and_formats_choose_files_and_readers() {
    let project = copies(&["a.md", "b.note", "docs/c.md", "docs/d.png"]);
    project.write("twicetold.toml", "include = ['docs', '*.note']");
    assert_eq!(project.groups(""), [["b.note", "docs/c.md"]]);
    project.write("e.txt", format!("<!-- {TIMEOUT} -->"));
    project.write(
        "twicetold.toml",
        "[formats]\n'*.note' = 'rst'\n'*.txt' = 'markdown'",
    );
    assert_eq!(project.groups(""), [["a.md", "b.note", "docs/c.md"]]);
}

#[test]
fn isolated_folders_are_compared_only_with_themselves() {
    let project = copies(&[
        "a.md",
        "old/1/a.md",
        "old/1/deep/b.md",
        "old/2/a.md",
        "old/README.md",
    ]);
    project.write("twicetold.toml", "isolate = ['old/*']");
    let mut groups = project.groups("");
    groups.sort();
    assert_eq!(
        groups,
        [["a.md", "old/README.md"], ["old/1/a.md", "old/1/deep/b.md"]]
    );
}

#[test]
fn flags_outrank_the_settings_file() {
    let project = copies(&["a.md", "b.md"]);
    project.write("twicetold.toml", "\u{feff}min-words = 50\r\n");
    project.write("other.toml", format!("ignore = ['''{TIMEOUT}''']"));
    assert!(project.groups("").is_empty());
    assert_eq!(project.groups("--min-words 20").len(), 1);
    assert!(project.groups("--config other.toml").is_empty());
}

#[test]
fn a_bad_setting_is_named_with_its_line() {
    let project = copies(&["a.md"]);
    for (line, message) in [
        (
            "similarty = 80",
            "twicetold.toml:2: unknown key `similarty`",
        ),
        (
            "similarity = 101",
            "twicetold.toml:2: similarity: invalid value",
        ),
        (
            "min-words = 'many'",
            "twicetold.toml:2: min-words: invalid type",
        ),
        ("exclude = 'old'", "twicetold.toml:2: exclude: invalid type"),
        (
            "exclude = ['{a']",
            "twicetold.toml:2: exclude: error parsing glob '{a'",
        ),
        (
            "[formats]\n'*.doc' = 'word'",
            "twicetold.toml:3: '*.doc': unknown format `word`",
        ),
        ("code = ", "twicetold.toml:2:"),
    ] {
        project.write("twicetold.toml", format!("# Settings\n{line}\n"));
        project.run("report").fails_with(message);
    }
    project
        .run("report --config missing.toml")
        .fails_with("cannot read missing.toml");
}
