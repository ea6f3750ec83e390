//! Worktrees, ignored files, git's variables, and files that git converts.

use std::fs;

use super::{B_IS_AHEAD, edited, left_behind, repository, repository_with};
use crate::project::{KEY, Project, Run, TIMEOUT, paths};

const DOCS: [&str; 3] = ["docs/a.md", "docs/b.md", "docs/c.txt"];

#[test]
fn a_linked_worktree_is_no_copy_of_the_tree_around_it() {
    let project = repository();
    project.git("worktree add --quiet trees/topic");
    assert_eq!(project.groups(""), [DOCS]);
    assert_eq!(project.groups("trees/topic")[0].len(), 3);
    assert_eq!(project.groups(". trees/topic")[0].len(), 6);
    project.write("trees/topic/.git", "gitdir: /moved/.git/worktrees/topic\n");
    assert_eq!(project.groups(""), [DOCS]);
}

#[test]
fn the_exclude_file_holds_in_a_linked_worktree() {
    let project = repository();
    project.git("worktree add --quiet topic");
    project.write(".git/info/exclude", "/draft.md\n");
    project.write("topic/draft.md", TIMEOUT);
    assert_eq!(
        project.groups("topic"),
        [DOCS.map(|name| format!("topic/{name}"))]
    );
}

#[test]
fn tracked_files_are_read_though_ignored_and_with_no_git() {
    let project = repository();
    project.write(".gitignore", "*.txt\nbuild/\n!kept.md\n");
    for name in [
        "build/deep/tracked.md",
        "build/deep/kept.md",
        "build/made.md",
        "notes.txt",
    ] {
        project.write(name, TIMEOUT);
    }
    project.git("add --force build/deep/tracked.md");
    let mut report = project.twicetold(&["report", "--format", "json"]);
    let report = Run::of(report.env("PATH", ""), "").json(0);
    assert_eq!(
        paths(&report["groups"][0]["copies"]),
        [&["build/deep/tracked.md"][..], &DOCS].concat()
    );
    assert_eq!(project.groups(". build")[0].len(), 6);
}

#[test]
fn variables_can_name_the_repository() {
    let (project, elsewhere) = (repository(), Project::new(&[]));
    let git_folder = elsewhere.path("store");
    fs::rename(project.path(".git"), &git_folder).unwrap();
    project.write("docs/b.md", edited());
    let check = || {
        let mut check = project.check("--since HEAD");
        check.env("GIT_DIR", &git_folder);
        check
    };
    assert_eq!(left_behind(&mut check()), B_IS_AHEAD);
    let mut from_inside = check();
    from_inside.current_dir(project.path("docs"));
    assert_eq!(
        left_behind(from_inside.env("GIT_WORK_TREE", "..")),
        ["b.md: a.md c.txt"]
    );
}

#[test]
fn a_submodule_is_compared_with_its_own_commit_if_it_is_named() {
    let (project, library) = (Project::new(&[("a.md", KEY)]), repository());
    project.git("init --quiet");
    project.git(&format!(
        "submodule add --quiet {} lib",
        library.path("").display()
    ));
    project.write("gone.md", TIMEOUT);
    project.commit();
    fs::remove_file(project.path("gone.md")).unwrap();
    project.write("lib/docs/b.md", edited());
    assert!(project.left_behind("HEAD").is_empty());
    let mut check = project.check("--since HEAD a.md lib");
    check
        .env("GIT_DIR", ".git")
        .env("GIT_INDEX_FILE", ".git/index");
    assert_eq!(
        left_behind(&mut check),
        ["lib/docs/b.md: lib/docs/a.md lib/docs/c.txt"]
    );
}

#[test]
fn an_edit_is_seen_whatever_the_index_says_of_the_file() {
    for format in ["sha1", "sha256"] {
        let project = repository_with(&format!("--object-format {format}"));
        project.git("update-index --assume-unchanged docs/b.md");
        project.write("docs/a.md", project.read("docs/a.md").replace('\n', "\r\n"));
        assert!(project.left_behind("HEAD").is_empty());
        project.write("docs/b.md", edited());
        assert_eq!(project.left_behind("HEAD"), B_IS_AHEAD);
    }
}

#[test]
fn what_git_converts_on_checkout_is_no_edit() {
    let project = repository();
    let text = TIMEOUT.replace("vault", "vault $Id$ of Łódź");
    let (legacy, ..) = encoding_rs::ISO_8859_2.encode(&text);
    project.write(
        ".gitattributes",
        "b.md ident\nc.txt working-tree-encoding=ISO-8859-2\n",
    );
    project.write("docs/a.md", &text);
    project.write("docs/b.md", &text);
    project.write("docs/c.txt", &legacy);
    project.commit();
    fs::remove_dir_all(project.path("docs")).unwrap();
    project.git("restore docs");
    for name in ["docs/b.md", "docs/c.txt"] {
        let bytes = fs::read(project.path(name)).unwrap();
        project.write(name, [b"\n", &bytes[..]].concat());
    }
    assert!(project.left_behind("HEAD").is_empty());
    project.write(
        "docs/b.md",
        project.read("docs/b.md").replace("five", "nine"),
    );
    assert_eq!(project.left_behind("HEAD"), B_IS_AHEAD);
}
