//! Git as it is really used. This file has the helpers that make repositories.

mod checkouts;
mod merges;
#[cfg(unix)]
mod safety;
mod staged;

use std::process::Command;

use serde_json::{Value, json};

use crate::project::{Project, Run, TIMEOUT, paths};

/// What an edit of `docs/b.md` in [`repository`] leaves behind.
const B_IS_AHEAD: [&str; 1] = ["docs/b.md: docs/a.md docs/c.txt"];

impl Project {
    /// Git, with the arguments that spaces separate in `line`.
    pub fn git_command(&self, line: &str) -> Command {
        let mut command = self.command("git");
        command.args([
            "-c",
            "user.name=Test",
            "-c",
            "user.email=test@example.invalid",
        ]);
        command.args(["-c", "protocol.file.allow=always"]);
        command.args(line.split(' '));
        command
    }

    #[track_caller]
    pub fn git(&self, line: &str) -> String {
        Run::of(&mut self.git_command(line), "").text(0)
    }

    pub fn commit(&self) {
        self.git("add --all");
        self.git("commit --quiet --message Change");
    }

    /// The command `check`, with JSON output and the arguments in `line`.
    pub fn check(&self, line: &str) -> Command {
        let mut command = self.twicetold(&["check", "--format", "json"]);
        command.args(line.split(' '));
        command
    }

    #[track_caller]
    pub fn left_behind(&self, revision: &str) -> Vec<String> {
        left_behind(&mut self.check(&format!("--since {revision}")))
    }

    #[track_caller]
    pub fn left_behind_if_committed(&self) -> Vec<String> {
        left_behind(&mut self.check("--staged"))
    }

    #[cfg(unix)]
    pub fn write_script(&self, name: &str, body: &str) {
        // A file that this process has open for writing cannot be run, and another test may fork meanwhile.
        self.write(name, "");
        let mut shell = self.command("sh");
        shell.args(["-c", r#"cat >"$0" && chmod +x "$0""#, name]);
        Run::of(&mut shell, &format!("#!/bin/sh\n{body}\n")).text(0);
    }
}

/// Three committed copies of one paragraph.
pub fn repository() -> Project {
    repository_with("--initial-branch main")
}

pub fn edited() -> String {
    TIMEOUT.replace("30", "60")
}

fn repository_with(init_flags: &str) -> Project {
    let page = format!("# Restore\n\n{TIMEOUT}");
    let project = Project::new(&[
        ("docs/a.md", &page),
        ("docs/b.md", TIMEOUT),
        ("docs/c.txt", TIMEOUT),
    ]);
    project.git(&format!("init --quiet {init_flags}"));
    project.commit();
    project
}

/// For each edit that `check` finds, its path and those of the copies that it left behind.
#[track_caller]
fn left_behind(check: &mut Command) -> Vec<String> {
    let run = Run::of(check, "");
    let code = run.code.min(1);
    let check = run.json(code);
    let edits = check["left_behind"].as_array().unwrap();
    assert_eq!(
        (code, &check["new"]),
        (i32::from(!edits.is_empty()), &json!([]))
    );
    let describe = |edit: &Value| {
        let path = edit["edited"]["path"].as_str().unwrap();
        format!("{path}: {}", paths(&edit["copies"]).join(" "))
    };
    edits.iter().map(describe).collect()
}
