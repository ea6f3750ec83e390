//! A temporary folder of documents, and runs of the binary in it.

use std::fs;
use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use serde_json::Value;
use tempfile::TempDir;

pub const TIMEOUT: &str = "If the vault does not answer within 30 seconds, the client closes the \
connection and tries again. After five failed attempts it stops and writes the reason to the log.\n";
pub const KEY: &str = "Keep a printed copy of the recovery key in a safe place. Nobody can read your \
snapshots without it, and nobody can make a new one.\n";

pub struct Project(TempDir);

pub struct Run {
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Project {
    pub fn new(files: &[(&str, &str)]) -> Self {
        let project = Self(TempDir::new().unwrap());
        files
            .iter()
            .for_each(|(name, text)| project.write(name, text));
        project
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), contents).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// `program` in the project's folder, safe from the colour and git settings of the machine.
    pub fn command(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.0.path());
        command.env("GIT_CONFIG_GLOBAL", self.path("no-such-file"));
        command.env("GIT_CONFIG_NOSYSTEM", "1");
        for name in [
            "CLICOLOR_FORCE",
            "GIT_DIR",
            "GIT_INDEX_FILE",
            "GIT_NO_LAZY_FETCH",
            "GIT_WORK_TREE",
        ] {
            command.env_remove(name);
        }
        command
    }

    pub fn twicetold(&self, args: &[&str]) -> Command {
        let mut command = self.command(env!("CARGO_BIN_EXE_twicetold"));
        command.args(args);
        command
    }

    /// Runs with the arguments that spaces separate in `line`.
    pub fn run(&self, line: &str) -> Run {
        Run::of(
            &mut self.twicetold(&line.split(' ').collect::<Vec<_>>()),
            "",
        )
    }

    /// The paths of the copies in each group of a report.
    pub fn groups(&self, args: &str) -> Vec<Vec<String>> {
        let report = self
            .run(format!("report --format json {args}").trim_end())
            .json(0);
        report["groups"]
            .as_array()
            .unwrap()
            .iter()
            .map(|group| paths(&group["copies"]))
            .collect()
    }
}

impl Run {
    pub fn of(command: &mut Command, input: &str) -> Self {
        command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        let mut child = command.spawn().unwrap();
        child
            .stdin
            .take()
            .unwrap()
            .write_all(input.as_bytes())
            .unwrap();
        let output = child.wait_with_output().unwrap();
        Self {
            code: output.status.code().unwrap(),
            stdout: String::from_utf8(output.stdout).unwrap(),
            stderr: String::from_utf8(output.stderr).unwrap(),
        }
    }

    #[track_caller]
    pub fn text(self, code: i32) -> String {
        assert_eq!(self.code, code, "{}{}", self.stdout, self.stderr);
        self.stdout
    }

    #[track_caller]
    pub fn json(self, code: i32) -> Value {
        serde_json::from_str(&self.text(code)).unwrap()
    }

    #[track_caller]
    pub fn fails_with(self, message: &str) {
        assert!(self.stderr.contains(message), "{}", self.stderr);
        assert_eq!(self.text(2), "");
    }
}

/// The `path` of each item of a JSON array.
pub fn paths(items: &Value) -> Vec<String> {
    let path = |item: &Value| item["path"].as_str().unwrap().to_owned();
    items.as_array().unwrap().iter().map(path).collect()
}
