//! Checks in the middle of a merge.

use super::{B_IS_AHEAD, edited, repository};
use crate::project::{KEY, Project, Run, TIMEOUT, paths};

impl Project {
    /// Commits one file on a new branch off `main`, and goes back there.
    fn branch_with(&self, branch: &str, name: &str, text: &str) {
        self.git(&format!("switch --quiet --create {branch} main"));
        self.write(name, text);
        self.commit();
        self.git("switch --quiet main");
    }

    /// The text of a check that finds an edit of `docs/b.md`, and no other.
    fn change_since(&self, revision: &str) -> String {
        assert_eq!(self.left_behind(revision), B_IS_AHEAD);
        self.run(&format!("check --since {revision}")).text(1)
    }
}

#[test]
fn only_what_no_parent_has_is_an_edit() {
    for branches in ["one", "one two"] {
        let project = repository();
        project.branch_with("one", "docs/b.md", &edited());
        project.branch_with("two", "key.md", KEY);
        project.write("main.md", "Main");
        project.commit();
        project.git(&format!("merge --quiet --no-commit {branches}"));
        assert!(project.left_behind("HEAD").is_empty());
        assert!(project.left_behind_if_committed().is_empty());
        project.write("docs/b.md", edited().replace("five", "nine"));
        let text = project.change_since("HEAD");
        assert!(text.contains("[-five-]{+nine+}"), "{text}");
        assert!(project.left_behind_if_committed().is_empty());
        project.git("add docs");
        assert_eq!(project.left_behind_if_committed(), B_IS_AHEAD);
    }
}

#[test]
fn a_conflict_may_be_settled_with_the_words_of_both_sides() {
    let project = repository();
    project.branch_with("other", "docs/b.md", &edited());
    project.write("docs/b.md", TIMEOUT.replace("seconds", "minutes"));
    project.commit();
    Run::of(&mut project.git_command("merge other"), "").text(1);
    let check = Run::of(&mut project.check("--staged"), "").json(0);
    assert_eq!(paths(&check["skipped"]), ["docs/b.md"]);
    project.write("docs/b.md", edited().replace("seconds", "minutes"));
    assert!(project.left_behind("HEAD").is_empty());
}

#[test]
fn an_edit_that_meets_a_rename_is_still_a_parents() {
    for (ours, theirs) in [("main", "other"), ("other", "main")] {
        let project = repository();
        project.branch_with("other", "docs/b.md", &edited());
        project.git("mv docs/b.md moved.md");
        project.commit();
        project.git(&format!("switch --quiet {ours}"));
        project.git(&format!("merge --quiet --no-commit {theirs}"));
        assert_eq!(project.read("moved.md"), edited());
        assert!(project.left_behind("HEAD").is_empty());
        project.write("moved.md", edited().replace("five", "nine"));
        assert_eq!(
            project.left_behind("HEAD"),
            ["moved.md: docs/a.md docs/c.txt"]
        );
    }
}

#[test]
fn a_branch_is_judged_as_it_will_be_once_the_merge_is_committed() {
    let project = repository();
    project.write("k1.md", KEY);
    project.write("k2.md", KEY);
    project.commit();
    project.branch_with("topic", "docs/b.md", &edited());
    project.write("k1.md", KEY.replace("printed", "paper"));
    project.commit();
    project.git("switch --quiet topic");
    project.git("merge --quiet --no-commit main");
    let during = project.change_since("main");
    project.commit();
    assert_eq!(during, project.change_since("main"));
}
