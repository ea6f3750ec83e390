//! What `check --since` says of links and records.

use crate::project::{Project, TIMEOUT, paths};

const CHECK: &str = "check --since HEAD";

fn committed(files: &[(&str, &str)]) -> Project {
    let project = Project::new(files);
    project.git("init --quiet --initial-branch main");
    project.commit();
    project
}

#[test]
fn a_changed_link_is_shown_and_mended() {
    let page = |target: &str| TIMEOUT.replace("vault", &format!("[vault]({target})"));
    let project = committed(&[("a.md", &page("/old")), ("b.md", &page("/old"))]);
    project.write("a.md", page("/new"));
    let text = project.run(CHECK).text(1);
    assert!(text.contains("link: [-/old-]{+/new+}"), "{text}");
    assert!(text.contains("b.md:1:1: still has the old link"), "{text}");
    let found = project.run(&format!("{CHECK} --format json")).json(1);
    assert_eq!(
        found["left_behind"][0]["copies"][0]["changes"],
        serde_json::json!([{ "from": "/new", "to": "/old", "kind": "link" }])
    );
    project.run(&format!("{CHECK} --fix")).text(0);
    assert_eq!(project.read("b.md"), page("/new"));
}

#[test]
fn the_records_setting_adds_files_and_takes_them_back() {
    let names = ["CHANGELOG.md", "a.md", "blog/post.md", "minutes/may.md"];
    let project = committed(&names.map(|name| (name, TIMEOUT)));
    project.write("a.md", TIMEOUT.replace("30", "60"));
    let behind = || {
        let found = project.run(&format!("{CHECK} --format json")).json(1);
        paths(&found["left_behind"][0]["copies"])
    };
    assert_eq!(behind(), ["minutes/may.md"]);
    project.write("twicetold.toml", r#"records = ["minutes", "!blog"]"#);
    assert_eq!(behind(), ["blog/post.md"]);
}

#[test]
fn an_edit_of_content_is_doubtful_once_source_code_is_staged_with_it() {
    let other = format!("Ask the operator first.\n\n{TIMEOUT}");
    let project = committed(&[("a.md", TIMEOUT), ("b.md", &other), ("old.rb", "puts 1\n")]);
    project.write("a.md", TIMEOUT.replace("closes", "drops"));
    project.write("logo.svg", "<svg/>");
    project.git("mv old.rb new.rb");
    project.git("add .");
    project.run(CHECK).text(1);

    for source in ["new.rb", "main.go"] {
        project.write(source, "changed\n");
        project.run("check --staged").text(1);
        project.git(&format!("add {source}"));
        for check in [CHECK, "check --staged"] {
            let text = project.run(check).text(0);
            assert!(text.contains("source code changed too"), "{text}");
        }
        project.run(&format!("{CHECK} --strict")).text(1);
        project.git(&format!("rm --quiet --cached {source}"));
    }
}
