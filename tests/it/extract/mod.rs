//! `twicetold extract`. `benches/extract` checks with the real generators what these tests take for granted.

mod generators;

use serde_json::Value;

use crate::project::{KEY, Project, Run, paths};

/// In the files of a [`site`], `@` stands for this.
const TEXT: &str = "The client closes the connection after 30 seconds and then tries again,\n\
                    and after five failed attempts it stops and writes the reason to the log.";
const MKDOCS: (&str, &str) = (
    "mkdocs.yml",
    "markdown_extensions:\n  - pymdownx.snippets\n",
);

/// Each `@` becomes [`TEXT`], indented to its column.
fn expanded(source: &str) -> String {
    let line = |line: &str| match line.find('@') {
        Some(at) if !line.contains("@theme") => {
            line.replace('@', &TEXT.replace('\n', &format!("\n{:at$}", "")))
        }
        _ => line.to_owned(),
    };
    source.split_inclusive('\n').map(line).collect()
}

fn site(files: &[(&str, &str)]) -> Project {
    let project = Project::new(&[]);
    (files.iter()).for_each(|(name, source)| project.write(name, expanded(source)));
    project
}

fn all_files(project: &Project) -> Vec<(std::path::PathBuf, Option<Vec<u8>>)> {
    let walk = ignore::WalkBuilder::new(project.path(""))
        .standard_filters(false)
        .sort_by_file_name(Ord::cmp)
        .build();
    walk.map(|it| it.unwrap().into_path())
        .map(|it| (it.clone(), std::fs::read(it).ok()))
        .collect()
}

/// Runs the command, and checks the text of some files after it.
#[track_caller]
fn extract(project: &Project, arguments: &str, expected: &[(&str, &str)]) -> Value {
    let result = project
        .run(&format!("extract --format json --at {arguments}"))
        .json(0);
    for (name, source) in expected {
        assert_eq!(project.read(name), expanded(source), "{name}");
    }
    result
}

/// Checks that the command is refused with these words, and changes nothing.
#[track_caller]
fn refused(project: &Project, arguments: &str, words: &str) {
    let before = all_files(project);
    let Run { code, stderr, .. } = project.run(&format!("extract --at {arguments}"));
    assert!(code == 1 && stderr.contains(words), "{code}: {stderr}");
    assert!(all_files(project) == before);
}

fn reasons(result: &Value) -> Vec<&str> {
    let left = result["left"].as_array().unwrap().iter();
    left.map(|it| it["reason"].as_str().unwrap()).collect()
}

#[test]
fn copies_that_render_alike_are_replaced_and_the_others_are_listed() {
    let project = site(&[
        MKDOCS,
        ("docs/a.md", "# A\n\n@\n"),
        (
            "docs/guide/b.md",
            "!!! note\n\n    @\n\n1.  First.\n\n    @\n",
        ),
        ("docs/rewrapped.md", &TEXT.replace('\n', " ")),
        ("docs/number.md", &TEXT.replace("30", "60")),
        ("docs/bold.md", &TEXT.replace("five", "**five**")),
        ("docs/broken.md", &TEXT.replace('\n', "  \n")),
        ("docs/quoted.md", &format!("> {}", TEXT.replace('\n', " "))),
        ("docs/ignored.md", "<!-- twicetold:ignore-next -->\n\n@\n"),
        ("docs/other.rst", "@\n"),
        ("README.md", "@\n"),
    ]);
    let out = project
        .run("extract --at docs/a.md:3 --to parts/retry.md")
        .text(0);
    assert_eq!(
        out,
        "Created and included parts/retry.md in place of 4 copies, which saves 78 words:
  docs/a.md:3-4
  docs/guide/b.md:3-4
  docs/guide/b.md:8-9
  docs/rewrapped.md:1
Left as they are:
  README.md:1-2: it is not among the pages of mkdocs.yml
  docs/bold.md:1-2: \"five\" is \"**five**\" there
  docs/broken.md:1-2: its line breaks, indentation or imports differ
  docs/ignored.md:3-4: a comment says to ignore it
  docs/number.md:1-2: \"30\" is \"60\" there
  docs/other.rst:1-2: it is in another format
  docs/quoted.md:1: it is a part of a quotation
"
    );
    assert_eq!(project.read("parts/retry.md"), format!("{TEXT}\n"));
    assert_eq!(
        project.read("docs/guide/b.md"),
        "!!! note\n\n    --8<-- \"parts/retry.md\"\n\n1.  First.\n\n    --8<-- \"parts/retry.md\"\n"
    );
    assert_eq!(project.read("docs/number.md"), TEXT.replace("30", "60"));
}

#[test]
fn one_line_stands_for_its_paragraph_note_or_list() {
    let page = "!!! tip\n    @\n\n- @\n- More.\n";
    for (line, shared) in [(1, "!!! tip\n    @\n"), (3, "@\n"), (5, "- @\n- More.\n")] {
        let project = site(&[MKDOCS, ("docs/a.md", page), ("docs/b.md", page)]);
        extract(
            &project,
            &format!("docs/a.md:{line} --to s.md"),
            &[("s.md", shared)],
        );
    }
}

#[test]
fn a_dry_run_prints_a_diff_that_git_applies_to_the_same_effect() {
    let files = [MKDOCS, ("docs/a.md", "@\n"), ("docs/b.md", "Before.\n\n@")];
    let (patched, written) = (site(&files), site(&files));
    let before = all_files(&patched);
    let diff = patched.run("extract --at docs/a.md:1 --dry-run").text(0);
    assert!(all_files(&patched) == before);
    Run::of(patched.command("git").arg("apply"), &diff).text(0);
    written.run("extract --at docs/a.md:1").text(0);
    for name in [
        "docs/a.md",
        "docs/b.md",
        "includes/client-closes-connection-after.md",
    ] {
        assert_eq!(patched.read(name), written.read(name));
    }
}

#[test]
fn line_ends_and_a_byte_order_mark_are_kept() {
    let project = site(&[MKDOCS]);
    for name in ["docs/a.md", "docs/b.md"] {
        project.write(
            name,
            format!("\u{feff}{TEXT}\n\nMore.\n").replace('\n', "\r\n"),
        );
    }
    extract(
        &project,
        "docs/a.md:1 --to s.md",
        &[("docs/b.md", "\u{feff}--8<-- \"s.md\"\r\n\r\nMore.\r\n")],
    );
    assert_eq!(
        project.read("s.md"),
        format!("{TEXT}\n").replace('\n', "\r\n")
    );
}

#[test]
fn a_bad_file_name_is_refused_with_one_that_would_do() {
    let project = site(&[
        MKDOCS,
        ("docs/a.md", "@\n"),
        ("docs/b.md", "@\n"),
        ("taken.md", "Mine.\n"),
    ]);
    for (to, words) in [
        ("taken.md", "no file is overwritten"),
        ("docs/b.md/x.md", "not a directory"),
        ("docs/shared.md", "a page of its own"),
        ("../outside.md", "outside the project"),
        (".git/hooks/pre-commit", "outside the project"),
        (
            "docs/parts/x.md",
            "Try --to includes/client-closes-connection-after.md",
        ),
    ] {
        refused(&project, &format!("docs/a.md:1 --to {to}"), words);
    }
    project
        .run("extract --at docs/a.md:1 --to s.md -o s.md")
        .fails_with("would overwrite s.md");
    project
        .run("extract --at docs/a.md:9")
        .fails_with("has no line 9");
}

#[test]
fn a_passage_with_no_equal_is_refused() {
    let project = site(&[MKDOCS, ("docs/a.md", "# Title\n\n@\n")]);
    refused(&project, "docs/a.md:3", "it has no copy");
    project.write(
        "docs/b.md",
        format!("# Title\n\n{}", TEXT.replace("30", "60")),
    );
    refused(
        &project,
        "docs/a.md:3",
        "docs/b.md:3-4: \"30\" is \"60\" there",
    );
    refused(&project, "docs/a.md:1-4", "the page's title");
}

#[cfg(unix)]
#[test]
fn one_file_that_cannot_be_written_stops_all() {
    let project = site(&[MKDOCS, ("docs/a.md", "@\n"), ("docs/b.md", "@\n")]);
    let mode = std::os::unix::fs::PermissionsExt::from_mode(0o444);
    std::fs::set_permissions(project.path("docs/b.md"), mode).unwrap();
    let before = all_files(&project);
    project
        .run("extract --at docs/a.md:1")
        .fails_with("docs/b.md: the file is read-only. Nothing was changed");
    assert!(all_files(&project) == before);
}

#[test]
fn an_included_file_that_has_the_passage_is_offered_and_used() {
    let files = [
        ("conf.py", ""),
        ("parts/retry.inc", ".. Keep this\n   short.\n\n@\n"),
        ("a.rst", ".. include:: /parts/retry.inc\n"),
        ("guide/b.rst", "Pasted:\n\n@\n"),
    ];
    let included = [
        ("guide/b.rst", "Pasted:\n\n.. include:: /parts/retry.inc\n"),
        files[1],
    ];
    refused(
        &site(&files),
        "guide/b.rst:3 --to new.inc",
        "Try --to parts/retry.inc",
    );
    for arguments in [
        "guide/b.rst:3",
        "guide/b.rst:3 --to parts/retry.inc",
        "parts/retry.inc:4",
    ] {
        let result = extract(&site(&files), arguments, &included);
        assert_eq!(
            (&result["is_new"], &result["words_saved"]),
            (&false.into(), &26.into())
        );
    }
}

#[test]
fn a_new_file_goes_where_the_others_are() {
    let project = site(&[
        ("conf.py", ""),
        ("common/_old.txt", "Old text.\n"),
        ("a.rst", ".. include:: common/_old.txt\n\n@\n"),
        ("b.rst", "@\n"),
    ]);
    let result = extract(&project, "b.rst:1", &[]);
    assert_eq!(result["file"], "common/_client-closes-connection-after.txt");
}

#[test]
fn a_page_that_is_included_by_line_numbers_is_left() {
    let project = site(&[
        MKDOCS,
        ("docs/a.md", "@\n"),
        ("docs/b.md", "@\n"),
        ("docs/c.md", "@\n\nWanted.\n"),
        ("docs/d.md", "--8<-- \"docs/c.md:4:4\"\n"),
    ]);
    let result = extract(&project, "docs/a.md:1", &[]);
    assert_eq!(paths(&result["left"]), ["docs/c.md"]);
}

#[test]
fn a_link_or_definition_that_means_something_else_keeps_its_copy() {
    let page = |image: &str, site: &str| {
        format!("@ ![A]({image}) [B][b]\n\n[b]: https://example.com/{site}\n")
    };
    let project = site(&[
        MKDOCS,
        ("docs/x/a.md", &page("../i.png", "b")),
        ("docs/y/a.md", &page("../i.png", "b")),
        ("docs/y/deep/other-file.md", &page("../i.png", "b")),
        ("docs/y/other-definition.md", &page("../i.png", "c")),
        ("docs/z.md", &page("i.png", "b")),
    ]);
    assert_eq!(
        reasons(&extract(&project, "docs/x/a.md:1", &[])),
        [
            "its link to ../i.png leads to another file",
            "its page defines [B][b] otherwise",
            "it needs its link spelled i.png, and MkDocs cannot adjust that for each page",
        ]
    );
}

#[test]
fn a_generator_that_lacks_includes_is_told_what_to_add() {
    for (config, pages, words) in [
        (("notes.txt", ""), "docs", "plain Markdown has no includes"),
        (
            ("mkdocs.yml", "site_name: A\n"),
            "docs",
            "markdown_extensions:\n  - pymdownx.snippets",
        ),
        (
            ("mkdocs.yml", "a: [\n"),
            "docs",
            "mkdocs.yml: while parsing",
        ),
        (
            ("hugo.toml", ""),
            "content",
            "{{- readFile (.Get 0) | safeHTML -}}",
        ),
        (
            ("docs/conf.py", "# 'myst_parser'\n"),
            "docs",
            "extensions.append(\"myst_parser\")",
        ),
        (
            ("book.toml", "[build]\nuse-default-preprocessors = false\n"),
            "src",
            "[preprocessor.links]",
        ),
        (
            ("docs/.vitepress/config.js", ""),
            "docs",
            "no includes for VitePress",
        ),
    ] {
        let [a, b] = ["a", "b"].map(|name| format!("{pages}/{name}.md"));
        refused(
            &site(&[config, (&a, "@\n"), (&b, "@\n")]),
            &format!("{a}:1"),
            words,
        );
    }
}

#[test]
fn a_setting_or_flag_names_the_generator() {
    let pages = [("docs/a.md", "@\n"), ("docs/b.md", "@\n")];
    let project = site(&[
        pages[0],
        pages[1],
        ("twicetold.toml", "generator = \"mkdocs\"\n"),
    ]);
    extract(
        &project,
        "docs/a.md:1 --to s.md",
        &[("docs/b.md", "--8<-- \"s.md\"\n")],
    );
    extract(
        &site(&pages),
        "docs/a.md:1 --to s.md --generator mdbook",
        &[("docs/b.md", "{{#include ../s.md}}\n")],
    );
    project
        .run("extract --at docs/a.md:1 --generator word")
        .fails_with("`mkdocs`");
}

#[test]
fn a_report_marks_the_groups_that_can_be_extracted_as_they_are() {
    let page = |title: &str| {
        format!(
            "# {title}\n\nWhat {title} is for. It ends here.\n\n## Retries\n\n@\n\n- One.\n- {title}.\n"
        )
    };
    let project = site(&[
        MKDOCS,
        ("docs/a.md", &page("Alpha")),
        ("docs/b.md", &page("Beta")),
        ("docs/c.md", KEY),
        ("docs/d.md", &KEY.replace("printed", "spare")),
    ]);
    let report = project.run("report --format json").json(0);
    let groups = report["groups"].as_array().unwrap();
    let marks: Vec<_> = groups
        .iter()
        .filter_map(|it| it.get("extractable"))
        .collect();
    assert_eq!((groups.len(), marks.len()), (2, 1));
    let (at, saved) = (marks[0]["at"].as_str().unwrap(), &marks[0]["words_saved"]);
    let line = format!("can be extracted, saving {saved} words: twicetold extract --at {at}\n");
    assert!(project.run("report").text(0).contains(&line));
    assert_eq!(extract(&project, at, &[])["words_saved"], *saved);
}

#[test]
fn a_report_marks_a_note_with_its_title() {
    let page = "!!! warning \"Retries\"\n    @\n";
    let project = site(&[MKDOCS, ("docs/a.md", page), ("docs/b.md", page)]);
    let report = project.run("report --format json").json(0);
    assert_eq!(report["groups"][0]["extractable"]["at"], "docs/a.md:1-3");
}
