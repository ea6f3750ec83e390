//! Which edits a copy surely needs, and which it only may.

use super::*;

pub const OWN: &str =
    "This page tells the people who run the main site what they have to know about it.";

/// Of each finding, when `a.md` goes from `old` to `new`.
fn doubts(old: &str, new: &str, others: &[(&str, &str)]) -> Vec<Option<Doubt>> {
    find(old, new, others).iter().map(|it| it.doubt).collect()
}

/// A page that has more than `text`, and so is no twin of another.
pub fn page(text: &str) -> String {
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
fn an_edit_may_follow_the_text_around_it_and_the_copy_its_own() {
    let of = |ours: &str, theirs: &str| {
        let (old, new) = (page(TEXT), page(&with("client", "`relayd`")));
        let copy = format!("{TEXT}\n\n{theirs}{OTHER}");
        doubts(&(old + ours), &(new + ours), &[("b.md", &copy)])
    };
    let (mention, far) = (
        "\n\nCall `relayd.start` first.\n\n",
        format!("\n\n{OTHER}").repeat(4),
    );
    assert_eq!(of("", ""), [None]);
    assert_eq!(of(mention, ""), [Some(Doubt::OwnWords)]);
    assert_eq!(of(mention, mention), [None]);
    assert_eq!(of(&(far + mention), ""), [None]);

    let mention = "\n\nEach client has a name.\n\n";
    assert_eq!(of("", mention), [Some(Doubt::OwnWords)]);
    assert_eq!(of(mention, mention), [None]);
}

#[test]
fn on_one_page_each_text_has_the_words_of_its_own_half() {
    let of = |to| {
        let page = |first: &str| format!("Start the relay.\n\n{first}\n\n{TEXT}\n\nThat is all.");
        doubts(&page(TEXT), &page(&with("client", to)), &[])
    };
    assert_eq!(of("relay"), [Some(Doubt::OwnWords)]);
    assert_eq!(of("agent"), [None]);
}

#[test]
fn a_link_may_be_fitted_to_its_page_or_its_sentence() {
    let of = |old: &str, new: &str| {
        let page = |title: &str, target: &str| {
            format!("# {title}\n\n{}", with("log", &format!("[log]({target})")))
        };
        doubts(
            &page("Relay", old),
            &page("Relay", new),
            &[("b.md", &page("Agent", old))],
        )
    };
    assert_eq!(of("/logs", "/journal"), [None]);
    assert_eq!(of("/logs", "/relay/logs"), [Some(Doubt::OwnWords)]);
    assert_eq!(of("/agent/logs", "/logs"), [Some(Doubt::OwnWords)]);
    assert_eq!(of("/logs", "/logs#attempts"), [None]);
}

#[test]
fn texts_that_name_different_things_may_have_different_facts() {
    let named = |name: &str| with("vault", name).replace("30 seconds", "`timeout`");
    let (old, copy) = (named("`vault`"), named("`relay`"));
    let of = |from, to| doubts(&old, &old.replace(from, to), &[("b.md", &copy)]);
    assert_eq!(of("timeout", "deadline"), [Some(Doubt::Parallel)]);
    assert_eq!(
        of("again.", "again. It waits a little first."),
        [Some(Doubt::Parallel)]
    );
    assert_eq!(of("reason", "cause"), [None]);
}

#[test]
fn a_new_section_or_option_between_shared_ones_may_be_for_one_page() {
    let of = |added: &str| {
        let shared = |between: &str| format!("{TEXT}\n\n{between}{OTHER}");
        doubts(
            &page(&shared("")),
            &page(&shared(added)),
            &[("b.md", &shared(""))],
        )
    };
    let text = "Nobody is told of this.\n\n";
    assert_eq!(of(text), [None]);
    for label in ["## Silence", "**--quiet** *level*"] {
        assert_eq!(of(&format!("{label}\n\n{text}")), [Some(Doubt::NewEntry)]);
    }
    let whole = format!("{TEXT}\n\n## Silence\n\n{text}{OTHER}");
    let without = page(&format!("{TEXT}\n\n{OTHER}"));
    assert_eq!(
        doubts(&page(&whole), &without, &[("b.md", &whole)]),
        [Some(Doubt::NewEntry)]
    );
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
fn a_near_copy_of_a_whole_paragraph_takes_a_long_edit() {
    let named = |name: &str| page(&with("vault", name));
    let old = named("`vault`");
    let new = old.replace(
        "the log",
        "the log, which is kept for as long as there is room",
    );
    assert_eq!(
        doubts(&old, &new, &[("b.md", &with("vault", "`relay`"))]),
        [None]
    );
    let twice = |first: &str| format!("{first}\n\n{OTHER}\n\n{}", with("vault", "`relay`"));
    assert_eq!(doubts(&twice(&old), &twice(&new), &[]), [None]);
}

#[test]
fn an_edit_amid_a_rework_may_suit_only_that_unless_it_mends_a_spelling_or_a_number() {
    let added = "\n\nRead on.";
    let of = |from, to, beside: &str| {
        doubts(
            &page(TEXT),
            &(page(&with(from, to)) + beside),
            &[("b.md", TEXT)],
        )
    };
    assert_eq!(of("closes", "drops", ""), [None]);
    assert_eq!(of("closes", "drops", added), [Some(Doubt::Reworked)]);
    assert_eq!(of("the log", "a log", ""), [None]);
    assert_eq!(of("the log", "a log", added), [Some(Doubt::Reworked)]);
    assert_eq!(of("attempts", "attempt", ""), [None]);
    assert_eq!(of("attempts", "attempt", added), [Some(Doubt::Reworked)]);
    assert_eq!(of("30", "60", added), [None]);
    assert_eq!(of("answer", "anwser", added), [None]);
}

#[test]
fn corrections_of_one_shared_text_are_no_rework_of_each_other() {
    let old = format!("{TEXT}\n\n{OTHER}");
    let new = old.replace("closes", "drops").replace("swaps", "checks");
    let copy = format!("{OWN}\n\n{old}");
    assert_eq!(doubts(&old, &new, &[("b.md", &copy)]), [None, None]);
    assert_eq!(
        doubts(&old, &new, &[("b.md", TEXT), ("c.md", OTHER)]),
        [Some(Doubt::Reworked); 2]
    );
}

#[test]
fn it_is_no_rework_from_afar_nor_between_twins_nor_if_it_brings_the_same_words() {
    let new = with("closes", "drops");
    let reworded = OWN.replace("people", "staff").replace("know", "learn");
    let of = |between: &str, own: &str| {
        let (old, new) = (
            format!("{TEXT}\n\n{between}{OWN}"),
            format!("{new}\n\n{between}{own}"),
        );
        doubts(&old, &new, &[("b.md", TEXT)])
    };
    assert_eq!(of("", &reworded), [Some(Doubt::Reworked)]);
    let far = format!("{OTHER}\n\n").repeat(7);
    assert_eq!(of(&far, &reworded), [Some(Doubt::OtherWork)]);
    assert_eq!(
        of("", &OWN.replace("tells", "drops").replace("run", "drops")),
        [Some(Doubt::OtherWork)]
    );

    let twin = [("b.md", &*page(TEXT))];
    let both = format!("{new}\n\n{reworded}");
    assert_eq!(doubts(&page(TEXT), &both, &twin), [None, None]);
}

#[test]
fn a_paragraph_with_little_context_is_sure_where_the_same_one_is() {
    let short = "The client gives up after `retries` failed attempts in a row.";
    let old = format!("{OTHER}\n\n{short}\n\n{OWN}");
    let new = old.replace("`retries`", "`limit`");
    let (alone, in_context) = (("b.md", short), ("c.md", &*format!("{OTHER}\n\n{short}")));
    assert_eq!(doubts(&old, &new, &[alone]), [Some(Doubt::LittleShared)]);
    let found = find(&old, &new, &[alone, in_context]);
    assert_eq!(
        (found.len(), found[0].doubt, found[0].copies.len()),
        (1, None, 2)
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
        let found = left_behind(&changed, Code::Unchanged, None, &corpus, &())
            .unwrap()
            .edits;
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

#[test]
fn a_word_that_no_other_place_has_may_be_a_new_typo() {
    let usual = "One connection. ".repeat(20);
    let of = |to, other: &str| {
        let others = [("b.md", TEXT), ("c.md", other)];
        doubts(&page(TEXT), &page(&with("connection", to)), &others)
    };
    assert_eq!(of("conection", &usual), [Some(Doubt::Typo)]);
    assert_eq!(of("connections", &usual), [None]);
    assert_eq!(of("connexion", &format!("{usual} One connexion.")), [None]);
    assert_eq!(of("conection", ""), [None]);

    let (joined, doubled) = (
        with(". After", ".After"),
        with("and tries", "and and tries"),
    );
    let of = |old, new| doubts(&page(old), &page(new), &[("b.md", old)]);
    assert_eq!(of(TEXT, &joined), [Some(Doubt::Typo)]);
    assert_eq!(of(&joined, TEXT), [None]);
    assert_eq!(of(TEXT, &doubled), [Some(Doubt::Typo)]);
    assert_eq!(of(&doubled, TEXT), [None]);
    let phrase = with("the client", "the client the client");
    assert_eq!(of(TEXT, &phrase), [Some(Doubt::Typo)]);
}

#[test]
fn lists_and_tables_of_different_lengths_may_each_have_their_own_entries_and_values() {
    let rows = LIST.replace("- ", "| `x` | ").replace('\n', " | 1 |\n");
    let table = format!("| Key | Use | Default |\n|-|-|-|\n{rows} | 1 |");
    let (row, item) = ("\n| `y` | Rest | 2 |", "\n- Rest");
    let of = |old: &str, from, to: &str, more: &str| {
        let copy = format!("{old}{more}");
        doubts(
            &page(old),
            &page(&old.replace(from, to)),
            &[("b.md", &copy)],
        )
    };
    for (old, from, to, more) in [
        (LIST, "folder", &*format!("folder{item} now"), item),
        (&table, "folder | 1 |", &format!("folder | 1 |{row}"), row),
        (&table, "folder | 1", "folder | 5", row),
        (
            &table.replace("folder | 1", "folder | off"),
            "off",
            "slow",
            row,
        ),
    ] {
        assert_eq!(of(old, from, to, ""), [None], "{to}");
        assert_eq!(of(old, from, to, more), [Some(Doubt::OtherEntries)], "{to}");
    }
    assert_eq!(of(&table, "whole", "entire", row), [None]);
    assert_eq!(of(LIST, "30", "60", item), [None]);
}

#[test]
fn lists_of_one_length_differ_too_if_their_entries_do() {
    let of = |last: &str| {
        let old = format!("{TEXT}\n\n{LIST}\n- Tell the people who were waiting for it");
        let new = old.replace("folder", "folder\n- Rest now");
        doubts(
            &page(&old),
            &page(&new),
            &[("b.md", &format!("{TEXT}\n\n{LIST}\n- {last}"))],
        )
    };
    assert_eq!(of("Tell the people who were waiting for it"), [None]);
    assert_eq!(
        of("Delete all that is older than a week"),
        [Some(Doubt::OtherEntries)]
    );
}

#[test]
fn copies_that_were_edited_differently_surely_drifted_only_by_a_slip_or_a_word() {
    let of = |wordings: &[&str]| -> Vec<_> {
        let version = |(index, now): (usize, &&str)| {
            let path = format!("{index}.md");
            Versions::new(file(&path, TEXT), file(&path, &with("closes", now)))
        };
        let changed: Vec<_> = wordings.iter().enumerate().map(version).collect();
        let usual = file("usual.md", &"It breaks. ".repeat(20));
        let corpus = corpus(
            changed
                .iter()
                .map(|it| it.current.clone())
                .chain([usual])
                .collect(),
        );
        let found = left_behind(&changed, Code::Unchanged, None, &corpus, &())
            .unwrap()
            .edits;
        (found
            .iter()
            .map(|it| (it.edited.file.path.display().to_string(), it.doubt)))
        .collect()
    };
    let first = |doubt| [("0.md".to_owned(), doubt)];
    assert_eq!(of(&["ends", "drops", "drops"]), first(None));
    assert_eq!(
        of(&["`ends`", "`drops`", "`drops`"]),
        first(Some(Doubt::BothEdited))
    );
    assert_eq!(
        of(&["gives up", "drops", "drops"]),
        first(Some(Doubt::BothEdited))
    );
    assert_eq!(of(&["breaks", "braeks"]), first(None));
    assert_eq!(of(&["drops", "drop"]), []);
}

#[test]
fn twins_that_lie_apart_and_have_come_to_differ_may_each_get_their_own_sections() {
    let shared = format!("{TEXT}\n\n{OTHER}\n\n{LIST}\n\n{OWN}");
    let old = format!("# One\n\nFor us.\n\n{shared}");
    let new = format!("{old}\n\n## Silence\n\nNobody is told of this.");
    let of = |path, head| doubts(&old, &new, &[(path, &format!("{head}\n\n{shared}"))]);
    assert_eq!(of("b.md", "# Two\n\nFor them."), [None]);
    assert_eq!(of("two/a.md", "# Two\n\nFor us."), [None]);
    assert_eq!(
        of("two/a.md", "# Two\n\nFor them."),
        [Some(Doubt::NewEntry)]
    );
}

#[test]
fn a_row_of_another_name_surely_needs_only_a_cosmetic_fix() {
    let table = |name: &str| format!("| Key | Use |\n|-|-|\n| `{name}` | {TEXT} |");
    let of = |from, to, name| {
        let old = page(&table("first"));
        doubts(&old, &old.replace(from, to), &[("b.md", &table(name))])
    };
    for (from, to) in [("30", "60"), ("log.", "log. It then exits.")] {
        assert_eq!(of(from, to, "first"), [None], "{to}");
        assert_eq!(of(from, to, "second"), [Some(Doubt::Parallel)], "{to}");
    }
    assert_eq!(of("answer", "anwser", "second"), [None]);
}

#[test]
fn a_translation_is_kept_up_apart_even_if_it_is_a_twin() {
    let (old, new) = (page(TEXT), page(&with("answer", "anwser")));
    let of = |path| doubts(&old, &new, &[(path, &old)]);
    assert_eq!(of("en/a.md"), [None]);
    assert_eq!(of("ja/a.md"), [Some(Doubt::Translation)]);
}

#[test]
fn a_number_in_a_label_is_sure_only_in_a_close_copy() {
    let of = |copy: &str| {
        let old = page(&format!("{TEXT} Added in version 17."));
        doubts(&old, &old.replace("17", "18"), &[("b.md", copy)])
    };
    assert_eq!(of(&format!("{TEXT} Added in version 17.")), [None]);
    let loose = TEXT
        .replace("client closes the connection", "agent drops one link")
        .replace("vault", "relay")
        .replace("seconds", "minutes");
    assert_eq!(
        of(&format!("{loose} Added in version 17. {OTHER}")),
        [Some(Doubt::LittleShared)]
    );
}

#[test]
fn variants_of_a_manual_share_their_prose_and_each_has_its_own_numbers_examples_and_entries() {
    let text = format!("{TEXT}\n\n```\nserve --fast\n```\n\n{LIST}");
    let of = |[ours, theirs]: [&str; 2], pages: &[&str], from, to: &str| -> Vec<_> {
        let path = format!("{ours}a.md");
        let current = file(&path, &page(&text.replacen(from, to, 1)));
        let mut files = vec![current.clone(), file(&format!("{theirs}a.md"), &text)];
        for (folder, name) in [ours, theirs]
            .iter()
            .flat_map(|it| pages.iter().map(move |name| (it, name)))
        {
            files.push(file(&format!("{folder}{name}"), "More."));
        }
        let found = drift_of(file(&path, &page(&text)), current, &corpus(files));
        found.edits.iter().map(|it| it.doubt).collect()
    };
    let (trees, pages) = (["oak/", "pine/"], ["b.md", "more/c.md"]);
    for (from, to) in [
        ("30", "60"),
        ("fast", "slow"),
        ("folder", "folder\n- Rest now"),
    ] {
        for trees in [trees, ["", "oak/"], ["docs/oak/", "docs/"]] {
            assert_eq!(
                of(trees, &pages, from, to),
                [Some(Doubt::OtherVariant)],
                "{trees:?} {to}"
            );
        }
        let usual = ["b.md", "index.md", "LICENSE.md", "CODE_OF_CONDUCT.md"];
        assert_eq!(of(trees, &usual, from, to), [None], "{to}");
    }
    assert_eq!(of(trees, &pages, "closes", "drops"), [None]);
    assert_eq!(of(trees, &pages, "answer", "anwser"), [None]);
}
