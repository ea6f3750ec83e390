//! What changes the id of a group, and what does not.

use super::*;
use crate::clones::testing::{Scribe, file};

const NOTICE: &str = "If the valve does not open within 15 seconds, the pump stops and the bed is \
marked as dry until the next round begins.";

/// The ids of the groups among `pages`, which are named in their order.
fn ids(pages: &[&str]) -> Vec<String> {
    let named = |(number, page): (usize, &&str)| file(&format!("{number}.md"), page);
    let files: Vec<_> = pages.iter().enumerate().map(named).collect();
    let groups = discover(&files, rules(80, 20)).groups;
    groups.iter().map(Group::id).collect()
}

#[test]
fn renaming_files_changes_no_id_and_no_place() {
    let mut edited_groups = 0;
    for seed in 0..120 {
        let mut scribe = Scribe::new(seed);
        let count = scribe.rng.usize(2..16);
        let mut pages: Vec<_> = (0..count).map(|_| scribe.page(8)).collect();
        let rules = rules(70 + (seed % 25) as u8, scribe.rng.usize(8..22));
        let mut shuffled = || {
            scribe.rng.shuffle(&mut pages);
            let named = |(number, page): (usize, &String)| file(&format!("{number}.md"), page);
            let files: Vec<_> = pages.iter().enumerate().map(named).collect();
            let mut groups = Vec::new();
            for group in discover(&files, rules.clone()).groups {
                let mut places: Vec<_> = (group.copies.iter().map(|copy| &copy.place))
                    .map(|place| (place.file.document.source().to_owned(), place.words))
                    .collect();
                places.sort();
                groups.push((group.id(), places));
                edited_groups += usize::from(group.copies.iter().any(|copy| copy.edits > 0));
            }
            groups.sort();
            groups
        };
        assert_eq!(shuffled(), shuffled(), "seed {seed}");
    }
    assert!(edited_groups > 1000, "too few edits: {edited_groups}");
}

#[test]
fn copies_with_the_same_words_keep_the_id_that_earlier_releases_gave() {
    assert_eq!(ids(&[NOTICE, NOTICE]), ["46ddfa7423ba1485"]);
}

#[test]
fn editing_one_copy_of_three_keeps_the_id() {
    let edited = NOTICE.replace("15", "10");
    assert_eq!(ids(&[&edited, NOTICE, NOTICE]), ids(&[NOTICE; 3]));
}

#[test]
fn a_new_title_keeps_the_id() {
    let edited = NOTICE.replace("15", "30");
    let titled = |title| format!("# {title}\n\n{NOTICE}");
    let expected = ids(&[NOTICE, &edited]);
    assert_eq!(expected.len(), 1);
    for title in ["All about it", "Zones"] {
        assert_eq!(ids(&[&titled(title), &edited]), expected);
    }
}

#[test]
fn groups_that_share_a_copy_have_different_ids() {
    // Each is three edits from the notice, and so they are six from each other.
    let early = NOTICE.replace("the valve does", "this tap will");
    let late = NOTICE.replace("next round begins", "weekly visit ends");
    let [early, late] = [format!("# A\n\n{early}"), format!("# B\n\n{late}")];
    let ids = ids(&[&early, &late, NOTICE]);
    assert_eq!(ids.len(), 2);
    assert_ne!(ids[0], ids[1]);
}

#[test]
fn the_first_copy_is_the_first_by_path() {
    let edited = NOTICE.replace("15", "30");
    for [a, b] in [[NOTICE, &edited], [&edited, NOTICE]] {
        let discovery = discover(&[file("a.md", a), file("b.md", b)], rules(80, 20));
        assert_eq!(summary(&discovery), ["a.md:0..24~0 b.md:0..24~1"]);
    }
}
