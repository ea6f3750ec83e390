//! Documentation inside other files, and what a run says of all that it did not compare.

use std::fs;

use serde_json::{Value, json};

use crate::project::{Project, paths};

const TEXT: &str = "The kettle waits 30 seconds before it starts to heat, so that you can\n\
                    still open the lid and add more water without any risk of being scalded.";

/// `text` in each kind of file that embeds documentation.
fn embedded(text: &str) -> [(&'static str, String); 6] {
    let lines = |margin: &str| {
        let line = |line| format!("{margin}{line}").trim_end().to_owned();
        text.lines().map(line).collect::<Vec<_>>().join("\n")
    };
    let source: Vec<_> = text.split_inclusive('\n').collect();
    let notebook = json!({ "cells": [{ "cell_type": "markdown", "source": source }] });
    let info = json!({ "openapi": "3.1.0", "info": { "description": text } });
    [
        ("api.json", info.to_string()),
        (
            "api.yaml",
            format!(
                "openapi: 3.1.0\ninfo:\n  description: |\n{}\n",
                lines("    ")
            ),
        ),
        (
            "k.py",
            format!("def boil():\n    \"\"\"\n{}\n    \"\"\"\n", lines("    ")),
        ),
        (
            "k.ts",
            format!("/**\n{}\n */\nfunction boil() {{}}\n", lines(" * ")),
        ),
        (
            "lib.rs",
            format!("mod a {{\n{}\n    fn boil() {{}}\n}}\n", lines("    /// ")),
        ),
        (
            "tour.ipynb",
            serde_json::to_string_pretty(&notebook).unwrap(),
        ),
    ]
}

fn with_embedded(text: &str) -> Project {
    let project = Project::new(&[("guide.md", text)]);
    for (name, source) in embedded(text) {
        project.write(name, source);
    }
    project
}

/// Each note as `kind path:line`.
fn notes(output: &Value) -> Vec<String> {
    let brief =
        |it: &Value| format!("{} {}:{}", it["kind"], it["path"], it["line"]).replace('"', "");
    let notes = output["notes"].as_array().into_iter().flatten();
    notes.map(brief).collect()
}

#[test]
fn source_files_are_read_on_request_and_the_summary_says_so() {
    let project = with_embedded(TEXT);
    project.write("package.json", json!({ "description": TEXT }).to_string());
    let report = project.run("report --format json").json(0);
    let mut found = paths(&report["groups"][0]["copies"]);
    found.sort();
    assert_eq!(found, ["api.json", "api.yaml", "guide.md", "tour.ipynb"]);
    assert_eq!(notes(&report), ["doc-comments k.py:null"]);

    assert!(
        project
            .run("find --text unheard")
            .stderr
            .contains("--comments")
    );

    let report = project.run("report --comments --format json").json(0);
    let copies = report["groups"][0]["copies"].as_array().unwrap();
    assert_eq!(copies.len(), 7);
    assert!(copies.iter().all(|it| it["likeness"] == "identical"));
    assert!(notes(&report).is_empty());
    let notebook = copies.iter().find(|it| it["path"] == "tour.ipynb").unwrap();
    assert_eq!(
        notebook["end"]["cell"],
        json!({ "number": 1, "line": 2, "column": 72 })
    );
    assert!(
        project
            .run("report --all")
            .text(0)
            .contains(" (cell 1, line 1)")
    );
}

#[test]
fn code_without_doc_comments_gets_no_mention() {
    let project = Project::new(&[("a.md", TEXT), ("conf.py", "# A remark\nname = 'a'\n")]);
    assert!(notes(&project.run("report --format json").json(0)).is_empty());
}

#[test]
fn no_copy_reaches_from_one_comment_into_the_next() {
    let halves = TEXT.replace('\n', "\nfn a() {}\n/// ");
    let project = Project::new(&[("a.md", TEXT), ("b.rs", &format!("/// {halves}"))]);
    assert!(project.groups("--comments").is_empty());
}

#[test]
fn an_edit_is_carried_out_of_and_into_each_kind_of_file() {
    let second = "Descale the boiler once a month with a cup of white vinegar, then rinse it\n\
                  three times with fresh water before you make the next pot of tea.";
    let old = format!("{TEXT}\n\n{second}");
    let reworded = old.replace("the lid", "the \"safety\" lid");
    let extended = old.replace("\n\n", "\n\nA lamp shows when it is hot.\n\n");
    for (new, edited) in [
        (&reworded, 0),
        (&reworded, 4),
        (&extended, 4),
        (&extended, 5),
    ] {
        let project = with_embedded(&old);
        project.git("init --quiet");
        project.commit();
        let (name, source) = &embedded(new)[edited];
        project.write(name, source);
        project
            .run("check --since HEAD --comments --strict --fix")
            .text(0);
        assert_eq!(project.read("guide.md"), *new);
        for (name, source) in embedded(new) {
            assert_eq!(project.read(name), source);
        }
    }
}

#[test]
fn wrapping_inline_code_anew_in_a_comment_is_no_edit() {
    let text = TEXT.replace("still open", "`still open`");
    let project = with_embedded(&text);
    project.git("init --quiet");
    project.commit();
    project.write(
        "lib.rs",
        &embedded(&text.replace("\n`still ", " `still\n"))[4].1,
    );
    project
        .run("check --since HEAD --comments --strict")
        .text(0);
}

#[test]
fn a_file_that_is_named_is_read_even_if_it_is_only_data() {
    let data = format!("text: {}", TEXT.replace('\n', " "));
    let project = Project::new(&[("a.md", TEXT), ("b.yaml", &data), ("c.py", &data)]);
    assert!(project.groups("").is_empty());
    assert_eq!(project.groups("a.md b.yaml c.py")[0].len(), 3);
}

#[test]
fn generated_and_vendored_files_are_counted_and_can_be_let_in() {
    let marked = format!("<!-- Code generated by clidoc. DO NOT EDIT. -->\n\n{TEXT}");
    let with_contents = format!("<!-- DON'T EDIT THIS SECTION, RE-RUN doctoc -->\n\n{TEXT}");
    let project = Project::new(&[
        (
            ".gitattributes",
            "out/** linguist-generated\n\"third party/**\" text linguist-vendored\n",
        ),
        ("out/.gitattributes", "own.md -linguist-generated\n"),
        ("a.md", &with_contents),
        ("marked.md", &marked),
        ("out/b.md", TEXT),
        ("out/own.md", &marked),
        ("third party/c.md", TEXT),
    ]);
    let report = project.run("report --format json").json(0);
    assert_eq!(
        paths(&report["groups"][0]["copies"]),
        ["a.md", "out/own.md"]
    );
    assert_eq!(
        notes(&report),
        ["generated marked.md:null", "vendored third party/c.md:null"]
    );
    assert!(project.run("check").text(1).contains("2 generated files"));
    assert_eq!(project.groups("--generated")[0].len(), 5);
    let found = project.run("find --from out/b.md --format json").json(0);
    assert_eq!(paths(&found["matches"]).len(), 5);
}

#[test]
fn report_and_check_name_what_was_passed_over_or_mistyped() {
    let project = Project::new(&[
        ("twicetold.toml", ""),
        ("pkg/twicetold.toml", ""),
        ("a.texi", TEXT),
        ("b.texi", TEXT),
        ("broken.ipynb", "{\"cells\": [\n"),
        (
            "fine.md",
            "# twicetold: a tool\n\n`<!-- twicetold:x -->`\n<!-- twicetold:off -->\n",
        ),
        (
            "typo.md",
            "<!-- twicetold:ignore -->\nOne\n\n<!-- Twicetold-off -->\n",
        ),
        ("wrong.rst", "One\n\n<!-- twicetold:off -->\n"),
    ]);
    project.write("latin.txt", b"Caf\xe9");
    for command in ["report", "check"] {
        assert_eq!(
            notes(&project.run(&format!("{command} --format json")).json(0)),
            [
                "unread-documents a.texi:null",
                "unused-settings pkg/twicetold.toml:null",
                "mistake broken.ipynb:1",
                "mistake typo.md:1",
                "mistake typo.md:4",
                "mistake wrong.rst:3",
                "guessed-encoding latin.txt:null",
            ]
        );
        let text = project.run(command).text(0);
        assert!(text.contains("2 Texinfo files") && text.contains("`.. twicetold:off`"));
    }
    project.write("twicetold.toml", "[formats]\n\"*.texi\" = \"text\"\n");
    assert_eq!(project.groups(""), [["a.texi", "b.texi"]]);
}

/// Release 0.1.0 wrote `baseline.json` for the files beside it.
#[test]
fn a_baseline_of_the_first_release_fails_only_on_what_that_could_see() {
    let project = Project::new(&[]);
    for entry in fs::read_dir(concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/tests/released/baseline"
    ))
    .unwrap()
    {
        let path = entry.unwrap().path();
        project.write(
            path.file_name().unwrap().to_str().unwrap(),
            fs::read(&path).unwrap(),
        );
    }
    let check = "check --baseline baseline.json";
    assert!(project.groups("").len() >= 4);
    let run = project.run(check);
    assert!(
        run.stderr.contains("could not read tour.ipynb"),
        "{}",
        run.stderr
    );
    run.text(0);

    project.write("more.md", project.read("start.md"));
    project.run(check).text(1);
    project.run(&format!("{check} --update-baseline")).text(0);
    project.write("more.ipynb", project.read("tour.ipynb"));
    project.run(check).text(1);
}

#[test]
fn a_name_that_the_copy_s_code_still_has_is_not_left_behind() {
    let file = |named: &str, declared: &str| {
        let text = TEXT
            .replace('\n', " ")
            .replace("kettle", &format!("`{named}` call"));
        format!("/// {text}\nfn {declared}() {{}}\n")
    };
    for (declared, code) in [("boil_all", 0), ("simmer", 1)] {
        let project = Project::new(&[
            ("a.rs", &file("boil_all", "heat")),
            ("b.rs", &file("boil_all", declared)),
        ]);
        project.git("init --quiet");
        project.commit();
        project.write("a.rs", file("heat", "heat"));
        project
            .run("check --since HEAD --comments --strict")
            .text(code);
    }
}
