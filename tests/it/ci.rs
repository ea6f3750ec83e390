//! SARIF and annotations, as a pull request on GitHub shows them.

use serde_json::Value;

use crate::project::{KEY, Project, Run, TIMEOUT};

fn repository(files: &[(&str, &str)]) -> Project {
    let project = Project::new(files);
    project.git("init --quiet --initial-branch main");
    project.commit();
    project
}

/// The file and lines of the first result, and of the first annotation.
fn first_places(project: &Project, flags: &str, environment: &[(&str, &str)]) -> [String; 2] {
    let run = |format| {
        let arguments: Vec<_> = ["check", "--format", format]
            .into_iter()
            .chain(flags.split(' '))
            .collect();
        let mut command = project.twicetold(&arguments);
        Run::of(
            command
                .env_remove("GITHUB_BASE_REF")
                .envs(environment.iter().copied()),
            "",
        )
    };
    let sarif = run("sarif").json(1);
    let place = &sarif["runs"][0]["results"][0]["locations"][0]["physicalLocation"];
    let (uri, region) = (
        place["artifactLocation"]["uri"].as_str().unwrap(),
        &place["region"],
    );
    let annotations = run("github").text(1);
    let fields: Vec<_> = annotations["::error ".len()..].split(',').take(3).collect();
    [
        format!(
            "file={uri},line={},endLine={}",
            region["startLine"], region["endLine"]
        ),
        fields.join(","),
    ]
}

#[test]
fn an_edit_is_shown_on_the_line_that_changed() {
    let wrapped = TIMEOUT.replace(' ', "\n");
    let project = repository(&[("a.md", &wrapped), ("b.md", TIMEOUT)]);
    project.write("a.md", wrapped.replace("30", "60"));
    assert_eq!(
        first_places(&project, "--since HEAD", &[]),
        ["file=a.md,line=8,endLine=8"; 2]
    );
}

#[test]
fn the_new_copy_of_a_common_notice_comes_first() {
    let names: Vec<_> = (0..15).map(|number| format!("{number:02}.md")).collect();
    let project = repository(&names.iter().map(|name| (&**name, KEY)).collect::<Vec<_>>());
    project
        .run("check --baseline base.json --update-baseline")
        .text(0);
    project.commit();
    project.git("update-ref refs/remotes/origin/main HEAD");
    project.write("z.md", format!("# Zed\n\n{KEY}"));
    let expected = ["file=z.md,line=3,endLine=3"; 2];
    assert_eq!(
        first_places(&project, "--baseline base.json", &[]),
        expected
    );
    project.commit();
    assert_eq!(
        first_places(&project, "--baseline base.json --since HEAD~", &[]),
        expected
    );
    let in_actions = [("GITHUB_BASE_REF", "main")];
    assert_eq!(
        first_places(&project, "--baseline base.json", &in_actions),
        expected
    );
}

#[test]
fn sarif_has_the_fields_and_links_that_github_needs() {
    let with = |sign| TIMEOUT.replace("within 30", &format!("while x {sign} 30"));
    let project = Project::new(&[
        ("a.md", &with("<")),
        ("b[1].md", &with(">")),
        ("c.md", &with("<")),
    ]);
    let run = project.run("report --format sarif").json(0)["runs"][0].take();
    for rule in run["tool"]["driver"]["rules"].as_array().unwrap() {
        for field in ["shortDescription", "fullDescription", "help"] {
            assert!(
                rule[field]["text"]
                    .as_str()
                    .is_some_and(|text| !text.is_empty())
            );
        }
    }
    let result = &run["results"][0];
    assert_eq!(result["ruleId"], "near-duplicate");
    assert_eq!(
        result["message"]["text"],
        r#"Same words as [b\[1\].md:1](1) and 1 more, but "<" is ">" there. Copies: [b\[1\].md:1](1), [c.md:1](2)."#
    );
    let ids = result["relatedLocations"]
        .as_array()
        .unwrap()
        .iter()
        .map(|it| &it["id"]);
    assert!(ids.eq(&[Value::from(1), Value::from(2)]));
}

#[test]
fn sarif_keeps_within_githubs_number_of_results_and_says_so() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut word = |_| (0..7).map(|_| random.lowercase()).collect::<String>();
    let sentence = |_| (0..8).map(&mut word).collect::<Vec<_>>().join(" ") + ".";
    let sentences: Vec<_> = (0..25_001).map(sentence).collect();
    let page = sentences.join("\n\n<!-- twicetold:ignore-next -->\nApart\n\n");
    let project = Project::new(&[("a.md", &page), ("b.md", &page)]);
    let run = project.run("report --format sarif --min-words 8");
    assert!(
        run.stderr.contains("first 25,000 results of 25,001"),
        "{}",
        run.stderr
    );
    let run = run.json(0)["runs"][0].take();
    assert_eq!(run["results"].as_array().unwrap().len(), 25_000);
    let notice = &run["invocations"][0]["toolExecutionNotifications"][0]["message"]["text"];
    assert!(notice.as_str().unwrap().contains("25,000"));
}
