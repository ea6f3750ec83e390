//! Which edits a copy surely needs, and which it only may.

use super::*;

const OWN: &str =
    "This page tells the people who run the main site what they have to know about it.";

/// Of each finding, when `a.md` goes from `old` to `new`.
fn doubts(old: &str, new: &str, others: &[(&str, &str)]) -> Vec<Option<Doubt>> {
    find(old, new, others).iter().map(|it| it.doubt).collect()
}

/// A page that has more than `text`, and so is no twin of another.
fn page(text: &str) -> String {
    format!("{text}\n\n{OWN}")
}

#[test]
fn a_page_repeats_itself_for_like_things() {
    let of = |text: &str, from, to| {
        let twice = |first: &str| format!("{first}\n\n{OTHER}\n\n{text}");
        doubts(&twice(text), &twice(&text.replace(from, to)), &[])
    };
    let short = TEXT.split_inclusive(". ").next().unwrap();
    assert_eq!(of(short, "client", "`agent`"), [Some(Doubt::SamePage)]);
    assert_eq!(of(short, "answer", "anwser"), [None]);
    assert_eq!(of(short, "30", "60"), [None]);
    assert_eq!(of(TEXT, "client", "`agent`"), [None]);
}

#[test]
fn a_name_that_only_the_edited_page_has_may_be_its_own() {
    let mention = "\n\nAll of it goes through `relayd` in the end.";
    let (old, new) = (
        page(TEXT) + mention,
        page(&with("client", "`relayd`")) + mention,
    );
    assert_eq!(
        doubts(&old, &new, &[("b.md", TEXT)]),
        [Some(Doubt::OwnName)]
    );
    let copy = format!("{TEXT}\n\n{OTHER}\n\nStart `relayd` first.");
    assert_eq!(doubts(&old, &new, &[("b.md", &copy)]), [None]);
    assert_eq!(doubts(&old, &new, &[("b.md", &page(TEXT))]), [None]);
}

#[test]
fn words_that_are_added_to_boilerplate_may_be_for_one_page() {
    let of = |from, to, copies: usize| {
        let names: Vec<_> = (0..copies).map(|it| format!("{it}.md")).collect();
        let others: Vec<_> = names.iter().map(|name| (&name[..], TEXT)).collect();
        doubts(&page(TEXT), &page(&with(from, to)), &others)
    };
    assert_eq!(of("stops", "stops loudly", 3), [None]);
    assert_eq!(of("stops", "stops loudly", 9), [Some(Doubt::Boilerplate)]);
    assert_eq!(of("stops", "quits", 9), [None]);
}

#[test]
fn texts_that_name_different_things_may_have_different_facts() {
    let named = |name: &str| with("vault", name).replace("30 seconds", "`timeout`");
    let (old, copy) = (named("`vault`"), named("`relay`"));
    let of = |from, to| doubts(&old, &old.replace(from, to), &[("b.md", &copy)]);
    assert_eq!(of("timeout", "deadline"), [Some(Doubt::Parallel)]);
    assert_eq!(of("reason", "cause"), [None]);
}

#[test]
fn a_fact_in_one_shared_sentence_may_belong_to_the_text_around_it() {
    let sentence = TEXT.split_inclusive(". ").next().unwrap();
    let copy = format!("{sentence}{OTHER}");
    let of = |from, to| doubts(TEXT, &with(from, to), &[("b.md", &copy)]);
    assert_eq!(of("connection", "TCP socket"), [Some(Doubt::LittleShared)]);
    assert_eq!(of("closes", "drops"), [None]);
}

#[test]
fn a_paragraph_that_changes_all_over_is_being_rewritten_unless_the_files_are_twins() {
    let new = with("does not answer", "stays quiet")
        .replace("closes the connection", "hangs up")
        .replace("failed attempts", "such tries")
        .replace("writes the reason to", "says why in");
    let copy = [("b.md", TEXT)];
    assert_eq!(
        doubts(&page(TEXT), &page(&new), &copy),
        [Some(Doubt::Rewritten)]
    );
    let long = |text: &str| format!("{text}\n\n{OTHER}\n\n{OWN}");
    assert_eq!(
        doubts(&long(TEXT), &long(&new), &[("b.md", &long(TEXT))]),
        [None]
    );
}

#[test]
fn a_copy_with_an_edit_of_its_own_was_in_view_unless_a_third_copy_needs_both() {
    let of = |untouched: &[Arc<File>]| {
        let (a, b) = (
            file("a.md", &page(&with("30", "60"))),
            file("b.md", &with("five", "six")),
        );
        let changed = [
            Versions::new(file("a.md", &page(TEXT)), a.clone()),
            Versions::new(file("b.md", TEXT), b.clone()),
        ];
        let corpus = corpus([&[a, b], untouched].concat());
        let found = left_behind(&changed, None, &corpus, &()).unwrap().edits;
        found
            .iter()
            .map(|it| (it.doubt, it.copies.len()))
            .collect::<Vec<_>>()
    };
    assert_eq!(of(&[]), [(Some(Doubt::BothEdited), 1); 2]);
    assert_eq!(of(&[file("c.md", TEXT)]), [(None, 2); 2]);
}

#[test]
fn the_sure_copies_of_an_edit_and_the_doubtful_ones_share_a_key() {
    let sentence = TEXT.split_inclusive(". ").next().unwrap();
    let loose = format!("{sentence}{OTHER}");
    let new = page(&with("connection", "TCP socket"));
    let found = find(&page(TEXT), &new, &[("b.md", TEXT), ("c.md", &loose)]);
    let [sure, doubtful] = &found[..] else {
        panic!("not two findings");
    };
    assert_eq!(
        [sure.doubt, doubtful.doubt],
        [None, Some(Doubt::LittleShared)]
    );
    assert!(doubtful.is_accepted(&[sure.key()]));
}
