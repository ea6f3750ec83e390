use super::*;
use crate::clones::testing::{file, whole};

fn check(old: &str, new: &str, expected: &[(&str, &str, &str)]) {
    let (old, new) = (whole(&file("a.md", old)), whole(&file("b.md", new)));
    let changes = old.changes(&new, Reading::Discovery { code: false });
    let found: Vec<_> = changes
        .iter()
        .map(|c| (&*c.from, &*c.to, c.kind.name()))
        .collect();
    assert_eq!(found, expected);
}

#[test]
fn changes_are_classed() {
    check(
        "wait 30 seconds",
        "wait 60 seconds",
        &[("30", "60", "number")],
    );
    check(
        "try three times",
        "try five times",
        &[("three", "five", "number")],
    );
    check("set `30` here", "set `60` here", &[("30", "60", "number")]);
    check("it is safe", "it is not safe", &[("", "not", "negation")]);
    check(
        "you can’t go",
        "you can go",
        &[("can’t", "can", "negation")],
    );
    check(
        "it is safe now",
        "it is unsafe now",
        &[("safe", "unsafe", "negation")],
    );
    check(
        "it is enabled now",
        "it is disabled now",
        &[("enabled", "disabled", "negation")],
    );
    check(
        "it is not so",
        "it is never so",
        &[("not", "never", "wording")],
    );
    check(
        "call `open` first",
        "call `close` first",
        &[("open", "close", "code")],
    );
    check(
        "the i40e driver",
        "the ixgbe driver",
        &[("i40e", "ixgbe", "wording")],
    );
    check(
        "a read-only file",
        "a file",
        &[("read-only", "", "wording")],
    );
}

#[test]
fn code_blocks_that_discovery_skips_are_no_change() {
    check(
        "one\n\n```\nold\n```\n\nmore",
        "one\n\n```\nnew\n```\n\nmore",
        &[],
    );
}

#[test]
fn only_spacing_and_wrapping_leave_copies_identical() {
    let likeness = |a, b| whole(&file("a.md", a)).likeness(&whole(&file("b.md", b)), Reading::All);
    assert_eq!(
        likeness("if x < 5 stop", "> if x <\r\n> 5  stop"),
        Likeness::Identical
    );
    assert_eq!(
        likeness("if x < 5 stop", "if x > 5 stop"),
        Likeness::SameWords
    );
    assert_eq!(
        likeness("send 5 Mb now", "send 5 MB now"),
        Likeness::SameWords
    );
    assert_eq!(likeness("if x < 5 stop", "if x < 6 stop"), Likeness::Edited);
}

#[test]
fn a_number_that_only_comes_with_new_words_is_wording() {
    check("pick one now", "pick any now", &[("one", "any", "wording")]);
    check(
        "it runs fast",
        "it runs on all 3 systems fast",
        &[("", "on all 3 systems", "wording")],
    );
    check(
        "wait for it",
        "wait 5 minutes for it",
        &[("", "5 minutes", "number")],
    );
}

#[test]
fn a_changed_fact_is_told_apart_from_a_sentence_added_beside_it() {
    let added = ("", "This was raised for slow links long ago", "wording");
    check(
        "The default is 0. Stop it first.",
        "The default is 2 minutes. This was raised for slow links long ago. Stop it first.",
        &[("0", "2 minutes", "number"), added],
    );
    check(
        "Stop it first. 30 tries are made.",
        "Stop it first. This was raised for slow links long ago. 60 tries are made.",
        &[added, ("30", "60", "number")],
    );
}

/// Whether a number differs when `first` and `second` fill the gap in `source`.
fn differs_in_number(source: &str, first: &str, second: &str) -> bool {
    let [old, new] = [first, second].map(|it| whole(&file("a.md", &source.replace('@', it))));
    let changes = old.changes(&new, Reading::All);
    assert!(!changes.is_empty(), "{source}");
    changes.iter().any(|it| it.kind == ChangeKind::Number)
}

#[test]
fn a_number_that_names_something_is_no_fact() {
    for (source, first, second) in [
        ("Step @: open the lid", "2", "3"),
        ("Do as in **step** @ again", "two", "three"),
        ("It is in Example @ below", "4.1", "4.2"),
        ("**@.** Open the lid", "2", "3"),
        ("## @ going further", "3", "4"),
        ("## Pump @ release notes\n\nIt leaks less", "v2.1", "v2.2"),
        ("## Changes in @", "7", "8"),
        ("Save it as UTF-@ first", "8", "16"),
        ("Save it as ISO-8859-@ first", "1", "15"),
        ("It speaks HTTP/@ too", "2", "3"),
        ("See `open`(@) for more", "2", "3p"),
        ("See open(@)", "2", "3"),
        ("It runs on @ too", "JUnit 4", "TestNG"),
    ] {
        assert!(!differs_in_number(source, first, second), "{source}");
    }
}

#[test]
fn a_number_that_looks_like_a_label_can_be_a_fact() {
    for (source, first, second) in [
        ("Wait, for example @ seconds", "30", "60"),
        ("Take the next step. @ tries are made", "2", "3"),
        ("Step: @", "2", "3"),
        ("## Wait @ seconds", "30", "60"),
        ("## Limits\n\n@ tries are made", "2", "3"),
        ("The default:\n\n*@*.", "2", "3"),
        ("It needs Python @ or later", "3.8", "3.9"),
        ("It takes 1-@ days", "3", "5"),
        ("It has a @-bit key", "128", "256"),
        ("Pass `--retries=@` to it", "2", "3"),
        ("Call `sleep(@)` first", "30", "60"),
        ("It keeps the default (@) then", "2", "3"),
        ("In step @ seconds", "2 wait 30", "3 wait 60"),
    ] {
        assert!(differs_in_number(source, first, second), "{source}");
    }
}
