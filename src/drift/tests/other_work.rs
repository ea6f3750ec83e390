//! What the rest of a change makes of an edit.

use super::doubt::page;
use super::*;

/// The doubts when `a.md` gets one edit that `b.md` lacks, and `c.md` goes from `old` to `new`.
fn beside(from: &str, to: &str, [old, new]: [&str; 2], focus: Option<&str>) -> Vec<Option<Doubt>> {
    let (a, c) = (file("a.md", &page(&with(from, to))), file("c.md", new));
    let changed = [
        Versions::new(file("a.md", &page(TEXT)), a.clone()),
        Versions::new(file("c.md", old), c.clone()),
    ];
    let others = [file("b.md", TEXT), file("d.md", &format!("{LIST}\n\nEnd."))];
    let corpus = corpus([[a, c], others].concat());
    let found = left_behind(
        &changed,
        Code::Unchanged,
        focus.map(Path::new),
        &corpus,
        &(),
    )
    .unwrap();
    found.edits.iter().map(|it| it.doubt).collect()
}

#[test]
fn an_edit_of_content_may_be_part_of_other_work_in_any_file() {
    let reworded = OTHER.replace("swaps", "checks");
    let unrelated = "Nobody has ever read this paragraph to its end, and nobody ever will.";
    for work in [
        ["", OTHER],
        [OTHER, ""],
        [OTHER, &reworded],
        [OTHER, unrelated],
    ] {
        let of = |from, to| beside(from, to, work, None);
        assert_eq!(of("closes", "drops"), [Some(Doubt::OtherWork)], "{work:?}");
        assert_eq!(of("client", "`clients`"), [Some(Doubt::OtherWork)]);
        assert_eq!(of("30", "60"), [None]);
        assert_eq!(of("the log", "a log"), [None]);
        assert_eq!(
            beside("closes", "drops", work, Some("a.md")),
            of("closes", "drops")
        );
    }
}

#[test]
fn beside_changed_code_only_corrections_are_sure_and_grammar_and_numbers_only_in_a_close_copy() {
    let at = |path, from, to, copy: &str| -> Vec<_> {
        let current = file("a.md", &page(&with(from, to)));
        let changed = [Versions::new(file("a.md", &page(TEXT)), current.clone())];
        let corpus = corpus(vec![current, file(path, copy)]);
        let found = left_behind(&changed, Code::Changed, None, &corpus, &());
        found.unwrap().edits.iter().map(|it| it.doubt).collect()
    };
    let sentence = TEXT.split_inclusive(". ").next().unwrap();
    let loose = format!("{sentence}{OTHER}");
    let of = |from, to, copy| at("b.md", from, to, copy);
    let twin = page(TEXT);
    assert_eq!(of("closes", "drops", TEXT), [Some(Doubt::CodeChanged)]);
    assert_eq!(of("closes", "drops", &twin), [None]);
    assert_eq!(
        at("two/a.md", "closes", "drops", &twin),
        [Some(Doubt::CodeChanged)]
    );
    let parted = format!("{twin}\n\nEnd.");
    assert_eq!(of("closes", "drops", &parted), [Some(Doubt::CodeChanged)]);
    assert_eq!(of("30", "60", TEXT), [None]);
    assert_eq!(of("30", "60", &loose), [Some(Doubt::CodeChanged)]);
    assert_eq!(of("answer", "anwser", &loose), [None]);
    assert_eq!(of("vault", "vaults", TEXT), [None]);
    assert_eq!(of("vault", "vaults", &loose), [Some(Doubt::CodeChanged)]);
}

#[test]
fn corrections_and_edits_of_shared_text_are_no_other_work() {
    let of = |old: &str, from, to| beside("closes", "drops", [old, &old.replace(from, to)], None);
    assert_eq!(of(OTHER, "twelve", "six"), [None]);
    assert_eq!(of(OTHER, "separate", "seperate"), [None]);
    assert_eq!(
        of(&OTHER.replace("swaps", "closes"), "closes", "drops"),
        [None]
    );
    assert_eq!(of(&page(LIST), "whole", "entire"), [None, None]);
    let (old, new) = (page(LIST), page(&LIST.replace("whole", "entire")));
    assert_eq!(
        beside("closes", "drops", [&old, &new], Some("a.md")),
        [None]
    );
}

/// The doubts when `a.md` gets one edit that `b.md` lacks, and four other files go from `old` to `new`.
fn beside_sweep(from: &str, to: &str, [old, new]: [&str; 2]) -> Vec<Option<Doubt>> {
    let versions = |path, old: &str, new: &str| Versions::new(file(path, old), file(path, new));
    let mut changed = vec![versions("a.md", &page(TEXT), &page(&with(from, to)))];
    changed.extend(["c.md", "d.md", "e.md", "f.md"].map(|path| versions(path, old, new)));
    let files = changed.iter().map(|it| it.current.clone());
    let corpus = corpus(files.chain([file("b.md", TEXT)]).collect());
    let found = left_behind(&changed, Code::Unchanged, None, &corpus, &()).unwrap();
    found.edits.iter().map(|it| it.doubt).collect()
}

#[test]
fn an_edit_that_was_carried_to_its_copies_is_no_other_work() {
    let old = format!("{OTHER} Use `--force` if a [disk](/disks) is full. Nobody minds.");
    for (from, to) in [
        ("swaps", "checks"),
        ("--force", "-force"),
        (" Nobody minds.", ""),
        ("[disk](/disks)", "[drive](/drives)"),
        ("minds.", "minds.\n\nThat is the end of it."),
    ] {
        let found = beside_sweep("closes", "drops", [&old, &old.replace(from, to)]);
        assert_eq!(found, [None], "{to}");
    }
}

#[test]
fn a_paragraph_that_is_replaced_on_many_pages_counts_once() {
    let notice = "Lorem ipsum dolor sit amet. ".repeat(6);
    assert_eq!(beside_sweep("30", "60", [OTHER, &notice]), [None]);
}

#[test]
fn in_a_large_change_only_spelling_and_grammar_are_sure() {
    let words = |count: usize| (0..count).map(|it| format!("w{it} ")).collect::<String>();
    let (small, large) = (words(99), words(100));
    let rewritten = large.replace('w', "x");
    for focus in [None, Some("a.md")] {
        assert_eq!(beside("30", "60", ["", &small], focus), [None]);
        for work in [["", &large], [&large, ""], [&large, &rewritten]] {
            let of = |from, to| beside(from, to, work, focus);
            assert_eq!(of("30", "60"), [Some(Doubt::LargeChange)]);
            assert_eq!(of("closes", "drops"), [Some(Doubt::LargeChange)]);
            assert_eq!(of("answer", "anwser"), [None]);
            assert_eq!(of("the log", "a log"), [None]);
        }
    }
    let of = |added: &str| -> Vec<_> {
        let linked = |target| with("log", &format!("[log]({target})"));
        let new = format!("{}\n\n{added}", page(&linked("/journal")));
        let found = find(&page(&linked("/logs")), &new, &[("b.md", &linked("/logs"))]);
        found.iter().map(|it| it.doubt).collect()
    };
    assert_eq!(of(&small), [None]);
    assert_eq!(of(&large), [Some(Doubt::LargeChange)]);
}
