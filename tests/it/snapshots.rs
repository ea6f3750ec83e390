//! What the commands print for `tests/handbook`, compared with the files in `tests/snapshots`.
//!
//! After changing the output on purpose, rewrite those files and read what changed:
//!
//! ```sh
//! UPDATE_SNAPSHOTS=1 cargo test --test it snapshots
//! git diff --word-diff tests/snapshots
//! ```

use std::path::{Path, PathBuf};
use std::{env, fs};

use crate::project::{Project, Run};

#[test]
fn report() {
    let project = handbook();
    for (name, flags) in [
        ("report.txt", "--all"),
        ("report.json", "--format json"),
        ("report.sarif", "--format sarif"),
        ("report-code.txt", "--code --focus guide/faults.rst"),
    ] {
        assert_snapshot(name, &project.run(&format!("report {flags}")).text(0));
    }
}

#[test]
fn find() {
    let project = handbook();
    for (name, format) in [("find.txt", "text"), ("find.json", "json")] {
        let line = format!("find --at guide/watering.md:9-10 --format {format}");
        assert_snapshot(name, &project.run(&line).text(0));
    }
}

#[test]
fn check_since() {
    let project = handbook();
    project.git("init --quiet --initial-branch main");
    project.commit();
    let edited = project.read("guide/watering.md").replace("15", "20");
    project.write("guide/watering.md", edited);
    for (name, format) in [
        ("check.txt", "text"),
        ("check.json", "json"),
        ("check.sarif", "sarif"),
    ] {
        let line = format!("check --since HEAD --format {format}");
        assert_snapshot(name, &project.run(&line).text(1));
    }
}

/// A copy of the handbook, away from this repository's history and ignore files.
fn handbook() -> Project {
    let (project, root) = (Project::new(&[]), in_tests("handbook"));
    for entry in ignore::WalkBuilder::new(&root)
        .standard_filters(false)
        .build()
    {
        let path = entry.unwrap().into_path();
        if path.is_file() {
            let name = path.strip_prefix(&root).unwrap().to_str().unwrap();
            project.write(name, fs::read(&path).unwrap());
        }
    }
    project
}

#[track_caller]
fn assert_snapshot(name: &str, output: &str) {
    let version = concat!(r#""version":""#, env!("CARGO_PKG_VERSION"), '"');
    let output = output.replace(version, r#""version":"VERSION""#);
    let path = in_tests("snapshots").join(name);
    if env::var_os("UPDATE_SNAPSHOTS").is_some() {
        return fs::write(path, output).unwrap();
    }
    let expected = fs::read_to_string(path).unwrap_or_default();
    if output == expected {
        return;
    }
    let both = Project::new(&[("expected", &expected), ("actual", &output)]);
    let mut diff = both.command("git");
    diff.args(["diff", "--no-index", "expected", "actual"]);
    if !name.ends_with(".txt") {
        // JSON has long lines, in which a small change is hard to see.
        diff.args(["--unified=0", "--word-diff-regex=[[:alnum:]]+|."]);
    }
    panic!(
        "the output differs from tests/snapshots/{name}; UPDATE_SNAPSHOTS=1 accepts it\n{}",
        Run::of(&mut diff, "").stdout
    );
}

fn in_tests(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("tests")
        .join(name)
}
