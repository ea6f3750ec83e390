use super::*;
use crate::clones::LiveSearch;
use crate::clones::testing::{Scribe, file, naive_cut_max, outline, whole};
use crate::text::WordRange;

const DEFAULTS: FindOptions = FindOptions {
    similarity: 80,
    max_edits: None,
    matcher: MatcherKind::CutMax,
    unit: Unit::Word,
};

fn random_place(scribe: &mut Scribe, file: &Arc<File>) -> Place {
    let length = file.document.symbols().len();
    let start = scribe.rng.usize(..length);
    let end = length.min(start + scribe.rng.usize(1..25));
    Place {
        file: file.clone(),
        words: WordRange::new(start..end),
    }
}

#[test]
fn find_equals_brute_force_with_the_fragment_cut_out() {
    let mut total = 0;
    for seed in 0..60 {
        let mut scribe = Scribe::new(seed);
        let files = ["a-b.md", "a/b.md"].map(|path| file(path, &scribe.page(6)));
        let fragment = random_place(&mut scribe, &files[0]);
        let options = FindOptions {
            similarity: scribe.rng.u8(60..=100),
            ..DEFAULTS
        };
        let query = Query::new(fragment.clone(), options).unwrap();

        let [own, other] = files.each_ref().map(|file| file.document.symbols());
        let cut = fragment.words.indices();
        let parts = [
            ("a-b.md", own, 0..cut.start),
            ("a-b.md", own, cut.end..own.len()),
            ("a/b.md", other, 0..other.len()),
        ];
        let mut expected = Vec::new();
        for (path, text, within) in parts {
            let matches = naive_cut_max(&own[cut.clone()], text, within, query.max_edits());
            expected.extend(
                matches
                    .into_iter()
                    .map(|(edits, range)| (edits, path.to_owned(), range)),
            );
        }
        expected.sort_by_key(|(edits, path, range)| (*edits, path.clone(), range.start));
        total += expected.len();
        assert_eq!(outline(&query.find(&files)), expected, "seed {seed}");
    }
    assert!(total > 100, "the inputs hold too few copies: {total}");
}

#[test]
fn a_live_search_equals_a_fresh_one_after_every_edit() {
    for seed in 0..36 {
        let mut scribe = Scribe::new(seed);
        let mut sources = [scribe.page(6), scribe.page(6), scribe.page(6)];
        let paths = ["own.md", "open.md", "closed.md"];
        let mut files: Vec<_> = (0..3).map(|i| file(paths[i], &sources[i])).collect();
        let options = FindOptions {
            matcher: [
                MatcherKind::CutMax,
                MatcherKind::Greedy,
                MatcherKind::Complete,
            ][seed as usize % 3],
            unit: [Unit::Word, Unit::Char][seed as usize % 2],
            ..DEFAULTS
        };
        let mut fragment = random_place(&mut scribe, &files[0]);
        let mut live = LiveSearch::new(fragment.clone(), options).unwrap();
        for step in 0..8 {
            let fresh = Query::new(fragment.clone(), options).unwrap().find(&files);
            let found = live.find(&files, &[&files[0], &files[1]]);
            assert_eq!(outline(&found), outline(&fresh), "seed {seed}, step {step}");

            let edited = scribe.rng.usize(..3);
            let at = scribe.rng.usize(..sources[edited].len());
            sources[edited].insert_str(at, &format!(" {} ", scribe.word()));
            files[edited] = file(paths[edited], &sources[edited]);
            fragment.file = files[0].clone();
            if step % 3 == 2 || !whole(&files[0]).words.contains(fragment.words) {
                fragment = random_place(&mut scribe, &files[0]);
            }
            live.select(fragment.clone()).unwrap();
        }
    }
}

#[test]
fn characters_find_a_typo_and_report_whole_words() {
    let fragment = whole(&file("pattern.txt", "Connection timeout"));
    let query = Query::new(
        fragment,
        FindOptions {
            unit: Unit::Char,
            ..DEFAULTS
        },
    )
    .unwrap();
    let found = query.find(&[file(
        "a.md",
        "Raise the *conection* timeouts, not the retry count.",
    )]);
    let found: Vec<_> = found
        .iter()
        .map(|c| (c.place.text(), c.edits, c.similarity))
        .collect();
    assert_eq!(found, [("conection* timeouts", 1, 94)]);
}

#[test]
fn two_matches_of_characters_in_one_word_are_one_copy() {
    let query = Query::new(
        whole(&file("p.txt", "ab")),
        FindOptions {
            unit: Unit::Char,
            ..DEFAULTS
        },
    );
    let found = query.unwrap().find(&[file("a.txt", "abab ab")]);
    assert_eq!(
        outline(&found),
        [(0, "a.txt".into(), 0..1), (0, "a.txt".into(), 1..2)]
    );
}

#[test]
fn fragments_that_cannot_be_searched_are_refused_with_the_reason() {
    let refusal = |source: &str, max_edits| {
        let options = FindOptions {
            max_edits,
            ..DEFAULTS
        };
        Query::new(whole(&file("p.txt", source)), options)
            .err()
            .map(|error| error.to_string())
    };
    assert_eq!(
        refusal("-- ! --", None).unwrap(),
        "the fragment has no words"
    );
    assert!(
        refusal(&"a ".repeat(25_001), None)
            .unwrap()
            .contains("25001 words, over the limit of 25000")
    );
    assert!(
        refusal("two words", Some(2))
            .unwrap()
            .contains("lets any text match")
    );
    assert_eq!(refusal(&"a ".repeat(25_000), None), None);
}
