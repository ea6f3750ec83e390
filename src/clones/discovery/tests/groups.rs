//! The bounds and the order of groups, by example.

use super::*;
use crate::clones::testing::file;

/// Sentences of ten words, none of which occurs anywhere else.
fn sentences(topic: &str, count: usize) -> String {
    let sentence = |s| {
        (0..10)
            .map(|w| format!("{topic}{s}x{w}"))
            .collect::<Vec<_>>()
            .join(" ")
            + ". "
    };
    (0..count).map(sentence).collect::<String>() + "\n\n"
}

#[test]
fn a_copied_page_is_one_group_across_edits_code_and_a_new_paragraph() {
    let page = |extra: &str| {
        let section = |n| {
            format!(
                "{}```\nrun {n}\n```\n\n{}",
                sentences(&format!("p{n}s"), 3),
                if n == 1 { extra } else { "" }
            )
        };
        (0..40).map(section).collect::<String>()
    };
    let edited = page(&sentences("new", 5))
        .replace("p7s1x4", "other")
        .replace("p39s2x9", "last");
    let discovery = discover(
        &[file("a.md", &page("")), file("b.md", &edited)],
        rules(80, 20),
    );
    assert_eq!(summary(&discovery), ["a.md:0..1278~0 b.md:0..1328~52"]);
}

#[test]
fn five_hundred_copies_of_a_notice_are_one_group() {
    let page = |n| {
        format!(
            "# Title{n}\n\n{}{}{}",
            sentences(&format!("a{n}s"), 2),
            sentences("notice", 3),
            sentences(&format!("b{n}s"), 2)
        )
    };
    let files: Vec<_> = (0..500)
        .map(|n| file(&format!("{n}.md"), &page(n)))
        .collect();
    let discovery = discover(&files, rules(80, 20));
    assert_eq!(discovery.groups.len(), 1);
    assert_eq!(discovery.groups[0].copies.len(), 500);
    assert!(
        discovery.groups[0]
            .copies
            .iter()
            .all(|copy| copy.place.words.indices() == (21..51))
    );
    assert_eq!(
        (discovery.words, discovery.repeated_words),
        (500 * 71, 500 * 30)
    );
}

#[test]
fn a_paragraph_of_a_copied_page_in_a_third_place_is_a_group_of_its_own() {
    let page = sentences("a", 8) + &sentences("shared", 3) + &sentences("b", 8);
    let files = [
        file("a.md", &page),
        file("b.md", &page),
        file("c.md", &sentences("shared", 3)),
    ];
    let expected = [
        "a.md:0..190~0 b.md:0..190~0",
        "c.md:0..30~0 a.md:80..110~0 b.md:80..110~0",
    ];
    assert_eq!(summary(&discover(&files, rules(80, 20))), expected);
}

#[test]
fn a_paragraph_keeps_a_last_sentence_that_holds_all_its_edits() {
    let page = |ending| format!("{} {ending}\n\n", sentences("s", 3).trim());
    let files = [
        file("a.md", &page("Default: 0.")),
        file("b.md", &page("Usually two minutes.")),
    ];
    assert_eq!(
        summary(&discover(&files, rules(80, 20))),
        ["a.md:0..32~0 b.md:0..30~2"]
    );
}

#[test]
fn a_replaced_last_word_is_named() {
    let page = |number| format!("{} The wait is {number}.", sentences("s", 2).trim());
    let discovery = discover(
        &[file("a.md", &page(30)), file("b.md", &page(60))],
        rules(80, 20),
    );
    let [first, second] = &discovery.groups[0].copies[..] else {
        panic!("two copies")
    };
    let changes = first.place.changes(&second.place, Reading::All);
    assert_eq!(
        changes
            .iter()
            .map(|c| (&*c.from, &*c.to))
            .collect::<Vec<_>>(),
        [("30", "60")]
    );
}

#[test]
fn a_changed_fact_outranks_a_longer_plain_copy() {
    let page = |number| format!("Wait {number} seconds. {}", sentences("s", 3));
    let long = sentences("long", 12);
    let files = [
        file("a.md", &long),
        file("b.md", &long),
        file("c.md", &page(30)),
        file("d.md", &page(60)),
    ];
    assert_eq!(
        summary(&discover(&files, rules(80, 20))),
        ["c.md:0..33~0 d.md:0..33~1", "a.md:0..120~0 b.md:0..120~0"]
    );
}

#[test]
fn boilerplate_and_its_edited_copies_are_not_reported() {
    let page = |word| sentences("legal", 3).replace("legal1x1", word) + &sentences("real", 2);
    let files = [file("a.md", &page("ours")), file("b.md", &page("yours"))];
    let rules = Rules {
        ignore: vec![sentences("legal", 3)],
        ..rules(80, 20)
    };
    assert_eq!(
        summary(&discover(&files, rules)),
        ["a.md:30..50~0 b.md:30..50~0"]
    );
}

#[test]
fn isolated_folders_are_compared_only_with_themselves() {
    let scoped = |path: &str, scope: Option<&str>| {
        let document = Arc::into_inner(file(path, &sentences("s", 2)))
            .unwrap()
            .document;
        Arc::new(File {
            path: path.into(),
            scope: scope.map(Into::into),
            is_record: None,
            document,
        })
    };
    let files = [
        scoped("a.md", None),
        scoped("x/v1/a.md", Some("x/v1")),
        scoped("x/v1/b.md", Some("x/v1")),
        scoped("y/v1/a.md", Some("y/v1")),
    ];
    assert_eq!(
        summary(&discover(&files, rules(80, 20))),
        ["x/v1/a.md:0..20~0 x/v1/b.md:0..20~0"]
    );
}

#[test]
fn a_sentence_said_over_and_over_is_one_group() {
    let discovery = discover(
        &[file(
            "a.txt",
            &sentences("s", 2).trim_end_matches('\n').repeat(3000),
        )],
        rules(80, 20),
    );
    assert_eq!(
        discovery
            .groups
            .iter()
            .map(|group| group.copies.len())
            .collect::<Vec<_>>(),
        [3000]
    );
    assert!(discovery.shortfalls.is_empty());
}

#[test]
fn a_stretch_does_not_reach_over_a_heading_for_a_few_words() {
    let page = |topic| {
        let (before, after) = (
            sentences(&format!("{topic}a"), 3),
            sentences(&format!("{topic}b"), 3),
        );
        format!(
            "{before}Returns nothing.\n\n## Usage\n\n{}## Options\n\nSee below.\n\n{after}",
            sentences("shared", 4)
        )
    };
    let discovery = discover(
        &[file("a.md", &page("a")), file("b.md", &page("b"))],
        rules(80, 20),
    );
    assert_eq!(summary(&discovery), ["a.md:32..73~0 b.md:32..73~0"]);
}

#[test]
fn a_paragraph_beside_a_notice_does_not_list_the_notice_again() {
    let notice = sentences("notice", 12);
    let longer = notice.clone() + &sentences("more", 2);
    let files = [
        ("a.md", &notice),
        ("b.md", &notice),
        ("c.md", &longer),
        ("d.md", &longer),
    ]
    .map(|(path, text)| file(path, text));
    let expected = [
        "a.md:0..120~0 b.md:0..120~0 c.md:0..120~0 d.md:0..120~0",
        // The passage that joins the two paragraphs needs more than half of it covered too.
        "c.md:110..140~0 d.md:110..140~0",
    ];
    assert_eq!(summary(&discover(&files, rules(80, 20))), expected);
}

#[test]
fn an_overlong_sentence_is_compared_in_parts_and_a_doubt_is_named() {
    let words = |range: Range<usize>, topic: &str| {
        range.map(|n| format!("{topic}{n} ")).collect::<String>()
    };
    let original = file("a.txt", &words(0..30_000, "w"));
    let discovery = discover(
        &[original.clone(), file("b.txt", &words(0..30_000, "w"))],
        rules(80, 20),
    );
    assert_eq!(summary(&discovery), ["a.txt:0..30000~0 b.txt:0..30000~0"]);
    assert!(discovery.shortfalls.is_empty());

    // At 78% no part has a copy, and the seeds cannot tell whether the whole has one.
    let hundred = |n: usize| words(100 * n..100 * n + 78, "w") + &words(0..22, &format!("x{n}y"));
    let edited = file("b.txt", &(0..300).map(hundred).collect::<String>());
    let discovery = discover(&[original, edited], rules(80, 20));
    assert!(discovery.groups.is_empty());
    assert!(discovery.shortfalls[0].reason.starts_with("length limit"));
}

#[test]
fn a_number_in_the_uncovered_rest_of_a_paragraph_is_reported() {
    let paragraph = |limit| {
        format!(
            "Any frame may hold at most {limit} bytes of data in it. {}",
            sentences("s", 3)
        )
    };
    let files = [
        file("a.md", &sentences("s", 3)),
        file("b.md", &paragraph(9702)),
        file("c.md", &paragraph(9710)),
    ];
    let discovery = discover(&files, rules(80, 20));
    assert_eq!(summary(&discovery)[0], "b.md:0..42~0 c.md:0..42~1");
}

#[test]
fn a_stretch_does_not_end_on_a_heading() {
    let page = |command| sentences("shared", 3) + &format!("## Example\n\n```\n{command}\n```\n");
    let discovery = discover(
        &[file("a.md", &page("pull")), file("b.md", &page("push"))],
        rules(80, 20),
    );
    assert_eq!(summary(&discovery), ["a.md:0..30~0 b.md:0..30~0"]);
}
