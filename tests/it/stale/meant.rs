//! Which past edits a copy surely needs, which it may, and which were meant for one place.

use super::*;

#[test]
fn text_that_was_pasted_and_adapted_is_not_stale() {
    let project = pages();
    project.write("docs/c.md", TIMEOUT.replace("30", "90"));
    project.write("docs/d.md", format!("Disks.\n\n{DISK}"));
    project.commit_on(2, "Paste");
    project.replace("docs/d.md", "twelve", "six");
    project.commit_on(3, "Adapt");
    assert!(project.stale("").is_empty());

    project.replace("docs/d.md", "swaps", "rotates");
    project.commit_on(30, "Weeks later");
    assert_eq!(project.stale(""), ["Weeks later: docs/d.md > docs/b.md"]);
}

#[test]
fn a_sentence_that_each_page_fills_in_is_no_copy_but_one_that_all_repeat_is() {
    let with_options = |options: usize| {
        let project = Project::new(&[]);
        for page in 0..40 {
            let text = format!(
                "Here are some examples of the wrong code for this rule, when it has option o{}.\n",
                page % options
            );
            project.write(&format!("{page}.md"), text);
        }
        project.git("init --quiet");
        project.commit_on(1, "Start");
        project.replace("0.md", "of the wrong", "of wrong");
        project.commit_on(20, "Drop a word");
        project.stale("").len()
    };
    assert_eq!([with_options(1), with_options(39)], [1, 0]);
}

#[test]
fn a_new_item_is_surely_missed_only_under_the_same_heading() {
    let page = |title: &str| format!("# {title}\n\n- {TIMEOUT}- {DISK}- {KEY}");
    let project = Project::new(&[
        ("a.md", &page("Vault")),
        ("b.md", &page("Vault")),
        ("c.md", &page("Agent")),
    ]);
    project.git("init --quiet");
    project.commit_on(1, "Start");
    project.replace(
        "a.md",
        "- Snapshots",
        "- Nothing is sent at night.\n- Snapshots",
    );
    let behind = project.run("check --since HEAD --format json").json(1);
    assert_eq!(paths(&behind["left_behind"][0]["copies"]), ["b.md", "c.md"]);
    project.commit_on(20, "Add an item");
    assert_eq!(project.stale(""), ["Add an item: a.md > b.md"]);

    let found = project.run("stale --format json").json(1);
    assert_eq!(paths(&found["doubtful"][0]["copies"]), ["c.md"]);
    project
        .run(&format!("stale --fix {}", project.first_id()))
        .text(0);
    assert_eq!(project.doubts(), ["the two are under different headings"]);
}

#[test]
fn a_past_edit_needs_more_proof_than_a_new_one_unless_it_mends_a_slip() {
    let short = "Old keys stop working at once.\n";
    let doubts = |edits: &[(&str, &str)]| {
        let shared = format!("{} {short}", TIMEOUT.trim_end());
        let project = Project::new(&[
            ("a.md", &format!("# Alpha\n\n{shared}\n{KEY}")),
            ("b.md", &format!("# Beta\n\n{shared}\n{DISK}")),
        ]);
        project.git("init --quiet");
        project.commit_on(1, "Start");
        (edits.iter()).for_each(|(from, to)| project.replace("a.md", from, to));
        project.commit_on(20, "Edit");
        match project.stale("").is_empty() {
            true => project.doubts(),
            false => vec!["sure".to_owned()],
        }
    };
    let beside = ("Alpha", "Timeouts");
    assert_eq!(doubts(&[("closes", "drops")]), ["sure"]);
    assert_eq!(
        doubts(&[beside, ("closes", "drops")]),
        ["the text around the edit was reworked too"]
    );
    assert_eq!(doubts(&[beside, ("closes", "close")]), ["sure"]);
    assert_eq!(doubts(&[beside, ("the log", "a log")]), ["sure"]);
    assert_eq!(
        doubts(&[("Old", "Expired")]),
        ["the two share little around the edit"]
    );
    let rewritten = [
        ("closes", "waits some while longer, sighs deeply, then ends"),
        ("stops", "gives up for good, grumbles loudly"),
    ];
    for edits in [
        &rewritten[..],
        &[("connection and tries", "connection:\n\n- try")],
    ] {
        assert_eq!(doubts(edits), ["the text around the edit was reworked too"]);
    }
    assert_eq!(
        doubts(&[("closes", "waits a little while longer, ends")]),
        ["the two are under different headings"]
    );
}

#[test]
fn a_name_that_the_page_of_the_copy_still_uses_may_be_right_there() {
    let stale_beside = |mention: &str| {
        let (shared, far) = (TIMEOUT.replace("client", "`relay`"), [DISK; 12].join("\n"));
        let project = Project::new(&[
            ("a.md", &format!("{shared}\n{KEY}\nThe `relay` is old.\n")),
            ("b.md", &format!("{shared}\n{far}\n{mention}")),
        ]);
        project.git("init --quiet");
        project.commit_on(1, "Start");
        project.replace("a.md", "`relay` closes", "`agent` closes");
        project.commit_on(20, "Rename");
        project.stale("").len()
    };
    assert_eq!(["", "Start the `relay`.\n"].map(stale_beside), [1, 0]);
}

#[test]
fn texts_that_each_follow_a_name_of_their_own_may_describe_different_things() {
    for (name, is_sure) in [("`fetch`", true), ("`upload`", false)] {
        let project = Project::new(&[
            ("a.md", &format!("{KEY}\nOn `fetch`:\n\n{TIMEOUT}")),
            ("b.md", &format!("{DISK}\nOn {name}:\n\n{TIMEOUT}")),
        ]);
        project.git("init --quiet");
        project.commit_on(1, "Start");
        project.replace("a.md", "closes", "drops");
        project.commit_on(20, "Edit");
        match is_sure {
            true => assert_eq!(project.stale(""), ["Edit: a.md > b.md"]),
            false => assert_eq!(project.doubts(), ["the two name different things"]),
        }
    }
}

#[test]
fn a_word_that_became_its_opposite_is_no_typo() {
    let page = DISK.replace("two separate", "two encrypted");
    let project = Project::new(&[("a.md", &page), ("b.md", &page)]);
    project.git("init --quiet");
    project.commit_on(1, "Start");
    project.replace("a.md", "encrypted", "unencrypted");
    project.commit_on(20, "Tell the truth");
    let found = project.run("stale --format json").json(1);
    assert_ne!(found["stale"][0]["kind"], "typo");
}

#[test]
fn a_copy_that_came_after_the_fix_was_not_left_behind() {
    let project = fixed_in_one();
    project.write("docs/c.md", TIMEOUT);
    project.commit_on(20, "Paste the old text");
    assert_eq!(project.stale(""), FOUND);
}

#[test]
fn a_short_paragraph_is_stale_where_the_same_one_surely_is() {
    let modes =
        "## Mode\n\nThe `mode` option of a vault takes the values `daily`, `weekly`, or `never`.\n";
    let stale_with = |first_copy: &str| {
        let project = Project::new(&[
            ("a.md", &format!("# Alpha\n\n{KEY}\n{modes}\n{TIMEOUT}")),
            ("b.md", first_copy),
            ("c.md", &format!("# Gamma\n\n{DISK}\n{modes}")),
        ]);
        project.git("init --quiet --initial-branch main");
        project.commit_on(1, "Start");
        project.replace("a.md", "`weekly`,", "`weekly`, `yearly`,");
        project.commit_on(10, "List a mode");
        project.stale("")
    };
    assert_eq!(
        stale_with(&format!("# Beta\n\n{KEY}\n{modes}\n{TIMEOUT}")),
        ["List a mode: a.md > b.md c.md"]
    );
    assert_eq!(stale_with("# Beta\n"), [""; 0]);
}

#[test]
fn words_that_an_editing_pass_dropped_are_not_stale() {
    let stale_beside = |edits: usize| {
        let project = pages();
        let notes: String = (0..edits)
            .map(|it| format!("Note {it} is old, as in {it}.\n\n"))
            .collect();
        project.write("docs/notes.md", notes + "That is all old news.\n");
        project.commit_on(2, "Take notes");
        project.replace("docs/notes.md", "old", "new");
        project.replace("docs/a.md", "closes the", "closes");
        project.commit_on(20, "Tighten");
        project.stale("")
    };
    assert_eq!(stale_beside(2), ["Tighten: docs/a.md > docs/b.md"]);
    assert_eq!(stale_beside(40), [""; 0]);
}

#[test]
fn a_shared_sentence_is_stale_though_the_next_one_names_its_own_command() {
    let text = |command: &str| {
        format!(
            "{DISK}\n{} This could be achieved with `vault {command}`.\n",
            TIMEOUT.trim_end()
        )
    };
    let project = Project::new(&[
        ("init.md", &format!("{KEY}\n{}", text("init"))),
        ("join.md", &text("join")),
    ]);
    project.git("init --quiet");
    project.commit_on(1, "Start");
    project.replace("init.md", "closes", "drops");
    project.replace("init.md", "could be achieved", "works");
    project.commit_on(20, "Reword");
    assert_eq!(project.stale(""), ["Reword: init.md > join.md"]);
}

#[test]
fn a_copy_is_not_stale_for_want_of_a_link() {
    let project = pages();
    project.replace("docs/a.md", "the log", "[the log](/logs)");
    project.run("check --since HEAD").text(1);
    project.commit_on(10, "Link the log");
    assert_eq!(project.stale(""), [""; 0]);
}
