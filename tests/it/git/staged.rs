//! `check --staged`, by hand and in a hook.

use std::fs;

use super::{B_IS_AHEAD, edited, left_behind, repository};
use crate::project::{KEY, Project, Run, TIMEOUT, paths};

#[test]
fn only_what_is_staged_counts() {
    let project = repository();
    for name in ["docs/a.md", "docs/b.md", "docs/c.txt"] {
        project.write(name, edited());
    }
    project.write("untracked.md", TIMEOUT);
    project.write("intended.md", TIMEOUT);
    project.git("add --intent-to-add intended.md");
    assert!(project.left_behind_if_committed().is_empty());
    project.git("add docs/b.md");
    assert_eq!(project.left_behind_if_committed(), B_IS_AHEAD);
    fs::remove_dir_all(project.path("docs")).unwrap();
    assert_eq!(project.left_behind_if_committed(), B_IS_AHEAD);
    project.git("rm --quiet --cached docs/a.md docs/c.txt");
    assert!(project.left_behind_if_committed().is_empty());
}

#[test]
fn a_staged_rename_hides_no_edit_though_the_old_file_is_on_disk() {
    let project = repository();
    project.write("moved.md", edited());
    project.git("add moved.md");
    assert!(project.left_behind_if_committed().is_empty());
    project.git("rm --quiet --cached docs/b.md");
    assert_eq!(
        project.left_behind_if_committed(),
        ["moved.md: docs/a.md docs/c.txt"]
    );
}

#[test]
fn a_baseline_is_held_against_the_index_from_the_first_commit_on() {
    let project = Project::new(&[("a.md", KEY), ("b.md", KEY)]);
    project.git("init --quiet");
    project.git("add a.md");
    project
        .run("check --staged --baseline base.json --update-baseline")
        .text(0);
    project.run("check --staged --baseline base.json").text(0);
    project.git("add b.md");
    project.run("check --staged --baseline base.json").text(1);
    project.run("check --staged").text(0);
    project
        .run("check --staged --since HEAD")
        .fails_with("cannot be used with");
}

#[test]
fn a_sparse_checkout_commits_what_it_leaves_out() {
    let project = repository();
    project.write("far/d.md", TIMEOUT);
    project.commit();
    project.git("sparse-checkout set --cone --sparse-index docs");
    // This is a paste. It would be an edited rename, if `far/d.md` counted as deleted.
    project.write("docs/new.md", edited());
    assert!(project.left_behind("HEAD").is_empty());
    project.write("docs/b.md", edited());
    project.git("add docs/b.md");
    assert_eq!(
        project.left_behind_if_committed(),
        ["docs/b.md: docs/a.md docs/c.txt far/d.md"]
    );
}

#[test]
#[cfg(unix)]
fn the_index_gives_the_files_that_a_walk_of_it_would() {
    let project = repository();
    for name in [
        "else/x.md",
        "top.md",
        "docs/old/o.md",
        "docs/node_modules/n.md",
        "docs/a.rs",
    ] {
        project.write(name, TIMEOUT);
    }
    project.write("docs/image.md", b"\0\0\0\x01\x02");
    project.write("twicetold.toml", "exclude = ['old']");
    for (target, link) in [
        ("../else", "out"),
        ("../top.md", "t.md"),
        ("b.md", "0.md"),
        ("..", "up"),
    ] {
        std::os::unix::fs::symlink(target, project.path("docs").join(link)).unwrap();
    }
    project.commit();
    project.write("top.md", edited());
    project.git("add top.md");
    for roots in [
        ".",
        "docs",
        "docs docs/a.rs",
        "docs/t.md docs/out",
        "docs/node_modules top.md",
    ] {
        let check = |flag| Run::of(&mut project.check(&format!("{flag} {roots}")), "").json(1);
        assert_eq!(check("--staged"), check("--since HEAD"), "{roots}");
    }
}

#[test]
fn a_pointer_to_git_lfs_is_not_read_as_text() {
    let project = repository();
    project.write(
        "big.md",
        "version https://git-lfs.github.com/spec/v1\nsize 9\n",
    );
    project.git("add big.md");
    let check = Run::of(&mut project.check("--staged"), "").json(0);
    assert_eq!(paths(&check["skipped"]), ["big.md"]);
}

#[test]
fn the_index_variable_is_relative_to_the_top() {
    let project = repository();
    fs::copy(project.path(".git/index"), project.path(".git/other")).unwrap();
    project.write("docs/b.md", edited());
    let mut add = project.git_command("add docs/b.md");
    Run::of(add.env("GIT_INDEX_FILE", ".git/other"), "").text(0);
    assert!(project.left_behind_if_committed().is_empty());
    let mut check = project.check("--staged");
    check
        .env("GIT_INDEX_FILE", ".git/other")
        .current_dir(project.path("docs"));
    assert_eq!(left_behind(&mut check), ["b.md: a.md c.txt"]);
}

#[test]
#[cfg(unix)]
fn a_hook_judges_each_way_to_commit() {
    let (project, library) = (repository(), Project::new(&[("l.md", KEY)]));
    library.git("init --quiet");
    library.commit();
    project.git(&format!(
        "submodule add --quiet {} lib",
        library.path("").display()
    ));
    project.commit();
    project.git("worktree add --quiet linked");
    project.git("-C linked submodule update --quiet --init");
    let program = env!("CARGO_BIN_EXE_twicetold");
    let hook = format!("cd docs && '{program}' check --staged . ../lib");
    project.write_script(".git/hooks/pre-commit", &hook);
    for top in [".", "linked"] {
        let commit = |rest: &str| {
            let line = format!("-C {top} commit --quiet --allow-empty --message Change {rest}");
            Run::of(&mut project.git_command(&line), "")
        };
        project.write(&format!("{top}/docs/b.md"), edited());
        commit("--").text(0);
        assert!(commit("--all").stderr.contains("{+60+}"));
        project.write(&format!("{top}/docs/a.md"), edited());
        project.write(&format!("{top}/docs/c.txt"), edited());
        assert!(commit("docs/b.md").stderr.contains("{+60+}"));
        commit("--all").text(0);
    }
}
