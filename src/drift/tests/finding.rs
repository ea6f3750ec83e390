//! Which edits leave copies behind.

use super::*;
use crate::text::Symbol;

#[test]
fn an_edit_names_the_copies_that_still_have_the_old_words() {
    let page = |text: &str| format!("# Timeouts\n\n{text}\n\n{OTHER}\n");
    let new = with("30", "60");
    let others = [("b.md", TEXT), ("c.md", &*new), ("d.md", &*page(TEXT))];
    let found = find(&page(TEXT), &page(&new), &others);
    assert_eq!(found.len(), 1);
    assert_eq!(Some(found[0].edited.text()), new.split('.').next());
    let copies: Vec<_> = (found[0].copies.iter().map(|copy| &copy.occurrence))
        .map(|copy| {
            (
                copy.place.file.path.to_str().unwrap(),
                copy.place.text(),
                copy.edits,
            )
        })
        .collect();
    let text = TEXT.split('.').next().unwrap();
    assert_eq!(copies, [("b.md", text, 1), ("d.md", text, 1)]);
}

#[test]
fn a_copy_in_the_same_file_is_left_behind() {
    let page = |first: &str| format!("{first}\n\n{OTHER}\n\n{TEXT}\n");
    let found = find(&page(TEXT), &page(&with("30", "60")), &[]);
    assert_eq!(found.len(), 1);
    assert_eq!(found[0].edited.words.start, 0);
    assert!(found[0].copies[0].occurrence.place.text().contains("30"));
}

#[test]
fn so_is_one_in_the_same_paragraph_unless_it_only_moved_there() {
    let (old, new) = (format!("{TEXT} {OTHER} {TEXT}"), with("30", "60"));
    let edited = format!("{new} {OTHER} {TEXT}");
    let found = find(&old, &edited, &[]);
    let replacements = rewrite::carry(&found[0], &found[0].copies[0]).unwrap();
    let carried = apply(&edited, &replacements);
    assert_eq!(carried, format!("{new} {OTHER} {new}"));
    assert!(find(&old, &carried, &[]).is_empty());
    assert!(find(&format!("{TEXT} {OTHER}"), &format!("{OTHER} {TEXT}"), &[]).is_empty());
}

#[test]
fn a_pasted_and_adapted_copy_is_no_edit() {
    let adapted = with("30", "60");
    assert!(find(TEXT, &format!("{adapted}\n\n{TEXT}"), &[]).is_empty());
    assert!(find(TEXT, &format!("{TEXT}\n\n{adapted}"), &[]).is_empty());
}

#[test]
fn words_that_already_differed_are_free_to_change() {
    assert!(!is_behind(TEXT, &with("30", "60"), &with("30", "45")));
    assert!(!is_behind(
        TEXT,
        &with("log", "journal"),
        &with("log", "console")
    ));
    assert!(!is_behind(
        TEXT,
        &with("five", "five more"),
        &with("five", "five other")
    ));
}

#[test]
fn an_insertion_beside_words_that_differ_is_no_conflict() {
    let new = with("within", "only within");
    assert!(!is_behind(TEXT, &new, &new.replace("not answer ", "")));
    assert!(!is_behind(
        TEXT,
        &new,
        &with("within 30", "after a few hundred")
    ));
}

#[test]
fn deleting_moving_and_rewrapping_are_no_edits() {
    let old = format!("# One\n\n{TEXT}\n\n# Two\n\n{OTHER}\n");
    for new in [
        format!("# One\n\n# Two\n\n{OTHER}\n"),
        format!("# Two\n\n{OTHER}\n"),
        format!("# Two\n\n{OTHER}\n\n# One\n\n{TEXT}\n"),
        old.replace(TEXT, "This now lives elsewhere, in the guide."),
        old.replace(" the ", "\r\nthe "),
        old.replace("again. After", "again.\n\nAfter"),
        old.replace("30 seconds,", "**30 Seconds**;"),
        String::new(),
    ] {
        assert!(!is_behind(&old, &new, &old), "{new}");
    }
}

#[test]
fn an_edit_is_seen_through_a_move_or_a_split() {
    let (old, new) = (format!("{TEXT}\n\n{OTHER}"), with("30", "60"));
    assert!(is_behind(&old, &format!("{OTHER}\n\n{new}"), TEXT));
    let split = new.replace("again. After", "again.\n\nAfter");
    assert_eq!(carry(TEXT, &split, "b.md", TEXT), Ok(new));
}

#[test]
fn the_warning_outlasts_the_similarity_threshold() {
    let every_other = TEXT.split(' ').enumerate();
    let words: Vec<_> = every_other
        .map(|(at, word)| if at % 2 == 0 { word } else { "new" })
        .collect();
    assert!(!find(TEXT, &words.join(" "), &[("b.md", TEXT)]).is_empty());
    assert!(is_behind(TEXT, TEXT.split(" After").next().unwrap(), TEXT));
}

#[test]
fn text_beside_the_shared_words_is_free_to_change() {
    let old = format!("# Limits\n\n{TEXT} Only this page says so.\n");
    for (from, to) in [
        ("Limits", "Other limits"),
        ("Only", "But only"),
        ("says", "claims"),
    ] {
        assert!(!is_behind(&old, &old.replace(from, to), TEXT), "{to}");
    }
}

#[test]
fn a_short_sentence_that_was_copied_with_a_passage_counts() {
    for page in [
        |line: &str| format!("{OTHER}\n\n{line}\n"),
        |line: &str| format!("{OTHER}\n\n```\nswap\n```\n\n{line}\n\n```\nstop\n```\n"),
        |line: &str| format!("{line}\n\n```\nswap\n```\n\n{OTHER}\n"),
    ] {
        let copy = page("Allow for 30 minutes.");
        let old = format!("{copy}\n{TEXT}");
        let new = old.replacen("30", "45", 1);
        assert_eq!(
            carry(&old, &new, "b.md", &copy),
            Ok(copy.replace("30", "45"))
        );
        assert!(!is_behind(&old, &new, &page("Keep these 30 days.")));
    }
}

#[test]
fn a_copy_of_a_small_part_of_a_sentence_counts() {
    for before in 0..12 {
        let filler = |count: usize| (0..count).map(|at| format!("w{at} ")).collect::<String>();
        let old = format!(
            "{}{} {}",
            filler(10 + before),
            OTHER.trim_end_matches('.'),
            filler(20)
        );
        for (from, to) in [("Snapshots", "Images"), ("twelve", "six"), ("sea", "lake")] {
            let carried = carry(&old, &old.replace(from, to), "b.md", OTHER);
            assert_eq!(carried, Ok(OTHER.replace(from, to)));
        }
        assert!(!is_behind(&old, &old.replace("w9 ", "other "), OTHER));
    }
}

#[test]
fn a_long_paragraph_is_looked_up_only_around_its_changes() {
    let old: String = (0..30_000).map(|at| format!("w{at} ")).collect();
    let new = old.replace("w3 ", "first ").replace("w20000 ", "second ");
    let found = find(&old, &new, &[("b.md", &old)]);
    let carried = found.iter().rev().fold(old.clone(), |text, left| {
        assert!(left.edited.words.len() <= 1_000);
        apply(&text, &rewrite::carry(left, &left.copies[0]).unwrap())
    });
    assert!(found.len() == 2 && carried == new);
}

#[test]
fn a_cancelled_search_gives_no_findings() {
    struct Stop;
    impl Monitor for Stop {
        fn is_cancelled(&self) -> bool {
            true
        }
    }
    let (base, current) = (file("a.md", TEXT), file("a.md", &with("30", "60")));
    let corpus = corpus(vec![current.clone(), file("b.md", TEXT)]);
    assert!(
        left_behind(
            &[Versions::new(base, current)],
            Code::Unchanged,
            None,
            &corpus,
            &Stop
        )
        .is_err()
    );
}

#[test]
fn an_ignore_comment_accepts_the_difference() {
    let silenced = |text: &str| format!("<!-- twicetold:ignore-next -->\n{text}");
    assert!(!is_behind(TEXT, &silenced(&with("30", "60")), TEXT));
    assert!(!is_behind(TEXT, &with("30", "60"), &silenced(TEXT)));
}

#[test]
fn a_copy_that_got_the_same_edit_is_never_left_behind() {
    for seed in 0..600 {
        let mut scribe = Scribe::new(seed);
        let mut words: Vec<_> = (0..scribe.rng.usize(22..40))
            .map(|_| scribe.word())
            .collect();
        let old = words.join(" ");
        for _ in 0..scribe.rng.usize(1..4) {
            let start = scribe.rng.usize(..=words.len());
            let end = words.len().min(start + scribe.rng.usize(..3));
            let added: Vec<_> = (0..scribe.rng.usize(..4)).map(|_| scribe.word()).collect();
            words.splice(start..end, added);
        }
        let new = words.join(" ");
        assert!(!is_behind(&old, &new, &new), "seed {seed}\n{old}\n{new}");
    }
}

#[test]
fn texts_pair_with_their_twins_before_their_likes() {
    let text: Vec<Symbol> = (1..=12).collect();
    let edited = [&text[..11], &[99]].concat();
    let unrelated: Vec<Symbol> = (21..=32).collect();
    assert_eq!(
        pair_up(&[&text, &text, &[7]], &[&unrelated, &edited, &text]),
        [(0, 2), (1, 1)]
    );
}

#[test]
fn a_list_that_has_an_item_of_the_same_name_does_not_lack_it() {
    let new = LIST.replace("- Copy", "- `status` tells how the last run ended\n- Copy");
    let copy = |name: &str| format!("{LIST}\n- `{name}` is a number that the process gave");
    assert_eq!(find(LIST, &new, &[("b.md", &copy("result"))]).len(), 1);
    assert!(find(LIST, &new, &[("b.md", &copy("status"))]).is_empty());
}

#[test]
fn a_copy_of_a_word_or_two_is_shown_with_the_sentence_beside_it() {
    let of = |middle: &str, from, to| {
        let old = format!("{TEXT}\n\n{middle}\n\n{OTHER}");
        let new = old.replace(from, to);
        assert_eq!(carry(&old, &new, "b.md", &old), Ok(new.clone()));
        let found = find(&old, &new, &[("b.md", &old)]);
        assert_eq!(found[0].edited.words.len(), 1);
        found[0].in_context().1[0].place.text().to_owned()
    };
    let command = of("```\nrestart\n```", "restart", "reload");
    assert!(
        command.starts_with("After five") && command.ends_with("restart"),
        "{command}"
    );
    let heading = of("## Backups", "Backups", "Copies");
    assert!(
        heading.starts_with("Backups") && heading.ends_with("the sea"),
        "{heading}"
    );
}
