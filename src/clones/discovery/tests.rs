use std::ops::Range;

use super::*;
use crate::align::Symbol;
use crate::clones::testing::{Scribe, distances, file, outline};
use crate::clones::{Place, budget};
use crate::text::{Role, WordRange};

fn rules(similarity: u8, min_words: usize) -> Rules {
    Rules {
        similarity,
        min_words,
        code: false,
        ignore: Vec::new(),
    }
}

fn discover(files: &[Arc<File>], rules: Rules) -> Findings {
    Corpus::new(files.to_vec(), rules).discover(&()).unwrap()
}

/// Sentences of ten words, none of which stands anywhere else.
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

/// Each group as its copies' paths, words and edits.
fn summary(findings: &Findings) -> Vec<String> {
    let copy =
        |(edits, path, words): (usize, String, Range<usize>)| format!("{path}:{words:?}~{edits}");
    let group = |group: &Group| {
        outline(&group.copies)
            .into_iter()
            .map(copy)
            .collect::<Vec<_>>()
            .join(" ")
    };
    findings.groups.iter().map(group).collect()
}

/// The passages of a file, straight from their definition.
fn naive_passages(file: &File, rules: &Rules) -> Vec<WordRange> {
    let document = &file.document;
    let is_enough = |words: Range<usize>| {
        words.map(|i| document.half_words(i)).sum::<usize>() >= 2 * rules.min_words
    };
    let mut passages = Vec::new();
    for run in document
        .blocks()
        .chunk_by(|a, b| a.role == Role::Prose && b.role == Role::Prose)
    {
        if !rules.reading().takes(run[0].role) {
            continue;
        }
        passages.extend(
            run.iter()
                .map(|block| block.words)
                .filter(|words| is_enough(words.indices())),
        );
        let (start, end) = (
            run[0].words.start as usize,
            run[run.len() - 1].words.end as usize,
        );
        let breaks: Vec<_> = (start..end)
            .filter(|&i| document.starts_sentence(i))
            .chain([end])
            .collect();
        for &start in &breaks {
            passages.extend(
                breaks
                    .iter()
                    .find(|&&end| is_enough(start..end))
                    .map(|&end| WordRange::new(start..end)),
            );
        }
    }
    passages.sort();
    passages.dedup();
    passages
}

/// The least edits from `pattern` to any text that discovery reads outside the places `taken`.
fn nearest(pattern: &[Symbol], files: &[Arc<File>], taken: &[Place], rules: &Rules) -> usize {
    let mut sections = Vec::new();
    for file in files {
        sections.push(Vec::new());
        for block in file.document.blocks() {
            for index in block.words.indices() {
                let is_taken = taken
                    .iter()
                    .any(|p| Arc::ptr_eq(&p.file, file) && p.words.indices().contains(&index));
                if is_taken || block.role == Role::Ignored {
                    sections.push(Vec::new());
                } else if rules.reading().takes(block.role) {
                    sections
                        .last_mut()
                        .unwrap()
                        .push(file.document.symbols()[index]);
                }
            }
        }
    }
    sections
        .iter()
        .flat_map(|text| distances(pattern, text, true))
        .min()
        .unwrap()
}

fn symbols(place: &Place, rules: &Rules) -> Vec<Symbol> {
    place
        .indices(rules.reading())
        .iter()
        .map(|&i| place.file.document.symbols()[i])
        .collect()
}

/// Checks the promise for the passages of `probed`, and returns how many have a copy.
fn check_complete(
    probed: &[Arc<File>],
    reported: &[Place],
    files: &[Arc<File>],
    rules: &Rules,
) -> usize {
    let mut repeated = 0;
    for file in probed {
        for words in naive_passages(file, rules) {
            let place = Place {
                file: file.clone(),
                words,
            };
            let edits = nearest(
                &symbols(&place, rules),
                files,
                std::slice::from_ref(&place),
                rules,
            );
            if edits <= budget::max_edits(words.len(), rules.similarity) {
                let is_inside = |i: &usize| {
                    reported
                        .iter()
                        .any(|p| Arc::ptr_eq(&p.file, file) && p.words.indices().contains(i))
                };
                assert!(
                    2 * words.indices().filter(is_inside).count() > words.len(),
                    "missed {words:?} of {:?}",
                    file.path
                );
                repeated += 1;
            }
        }
    }
    repeated
}

/// Checks that a group lists all copies of its first copy, with their true edits, and nothing else.
fn check_group(group: &Group, files: &[Arc<File>], rules: &Rules) {
    let places: Vec<_> = group.copies.iter().map(|copy| copy.place.clone()).collect();
    let pattern = symbols(&places[0], rules);
    let max_edits = budget::max_edits(pattern.len(), rules.similarity);
    assert!(places.len() > 1 && pattern.len() >= rules.min_words);
    for (number, copy) in group.copies.iter().enumerate() {
        assert_eq!(
            distances(&pattern, &symbols(&copy.place, rules), false).last(),
            Some(&copy.edits)
        );
        assert!(copy.edits <= max_edits);
        let overlaps = |p: &Place| {
            Arc::ptr_eq(&p.file, &copy.place.file) && p.words.overlaps(copy.place.words)
        };
        assert!(!places[..number].iter().any(overlaps));
    }
    assert!(
        nearest(&pattern, files, &places, rules) > max_edits,
        "a copy is not listed"
    );
}

fn random_case(seed: u64) -> (Scribe, Vec<Arc<File>>, Rules) {
    let mut scribe = Scribe::new(seed);
    let mut page = |number| {
        let paragraphs = scribe.rng.usize(..14);
        file(&format!("{number}.md"), &scribe.page(paragraphs))
    };
    let files = (0..1 + seed % 4).map(&mut page).collect();
    let code = scribe.rng.usize(..4) == 0;
    let rules = Rules {
        code,
        ..rules(60 + (seed % 41) as u8, scribe.rng.usize(8..22))
    };
    (scribe, files, rules)
}

#[test]
fn nothing_is_missed_and_nothing_is_beyond_budget() {
    let mut repeated = 0;
    for seed in 0..410 {
        println!("seed {seed}");
        let (_, files, rules) = random_case(seed);
        let findings = discover(&files, rules.clone());
        findings
            .groups
            .iter()
            .for_each(|group| check_group(group, &files, &rules));
        let reported: Vec<_> = findings
            .groups
            .iter()
            .flat_map(|g| &g.copies)
            .map(|c| c.place.clone())
            .collect();
        repeated += check_complete(&files, &reported, &files, &rules);
    }
    assert!(
        repeated > 3000,
        "the inputs hold too few copies: {repeated}"
    );
}

#[test]
fn highlights_cover_every_repeated_passage_of_their_file() {
    for seed in 1000..1123 {
        println!("seed {seed}");
        let (_, files, rules) = random_case(seed);
        let findings = Corpus::new(files.clone(), rules.clone())
            .highlights(&files[0].path, &())
            .unwrap();
        findings
            .groups
            .iter()
            .for_each(|group| check_group(group, &files, &rules));
        let reported: Vec<_> = findings
            .groups
            .iter()
            .map(|group| group.copies[0].place.clone())
            .collect();
        check_complete(&files[..1], &reported, &files, &rules);
    }
}

#[test]
fn passages_are_those_of_the_definition_wherever_batches_are_cut() {
    for seed in 0..100 {
        let (mut scribe, files, rules) = random_case(seed);
        let expected = naive_passages(&files[0], &rules);
        let prose = prose::Prose::new(files[0].clone(), &rules, &prose::Boilerplate::new(&rules));
        let step = scribe.rng.usize(1..40);
        let batch = |start| passages::starting_in(&prose, start..start + step, rules.min_words);
        let mut found: Vec<_> = (0..prose.len())
            .step_by(step)
            .flat_map(batch)
            .map(|p| prose.place(p).words)
            .collect();
        found.sort();
        assert_eq!(found, expected, "seed {seed}");

        let start = scribe.rng.usize(..=files[0].document.symbols().len());
        let words = WordRange::new(start..start + scribe.rng.usize(1..9));
        let mut near =
            super::Outsider::new(&files[0], &Corpus::new(Vec::new(), rules)).passages(words);
        near.sort();
        assert_eq!(
            near,
            expected
                .into_iter()
                .filter(|p| p.overlaps(words))
                .collect::<Vec<_>>(),
            "seed {seed}"
        );
    }
}

#[test]
fn an_updated_corpus_equals_a_fresh_one() {
    for seed in 0..30 {
        let (mut scribe, mut files, rules) = random_case(seed);
        let mut corpus = Corpus::new(files.clone(), rules.clone());
        for step in 0..12 {
            let path = format!("{}.md", scribe.rng.usize(..7));
            files.retain(|file| file.path.as_os_str() != path.as_str());
            if scribe.rng.usize(..4) == 0 {
                corpus.update(Vec::new(), &[path.into()]);
            } else {
                let paragraphs = [1, 3, 25][scribe.rng.usize(..3)];
                files.push(file(&path, &scribe.page(paragraphs)));
                corpus.update(files[files.len() - 1..].to_vec(), &[]);
            }
            let fresh = Corpus::new(files.clone(), rules.clone());
            let everything = |corpus: &Corpus| {
                let highlights = corpus
                    .files()
                    .into_iter()
                    .map(|file| corpus.highlights(&file.path, &()));
                highlights
                    .chain([corpus.discover(&())])
                    .map(|found| summary(&found.unwrap()))
                    .collect::<Vec<_>>()
            };
            assert_eq!(
                everything(&corpus),
                everything(&fresh),
                "seed {seed}, step {step}"
            );
        }
    }
}

#[test]
fn the_result_is_the_same_on_any_number_of_threads() {
    for seed in 0..6 {
        let mut scribe = Scribe::new(seed);
        let files: Vec<_> = (0..30)
            .map(|number| file(&format!("{number}.md"), &scribe.page(20)))
            .collect();
        let on = |threads| {
            let pool = rayon::ThreadPoolBuilder::new()
                .num_threads(threads)
                .build()
                .unwrap();
            summary(&pool.install(|| discover(&files, rules(80, 20))))
        };
        assert!(!on(1).is_empty());
        assert_eq!(on(1), on(7), "seed {seed}");
    }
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
    let findings = discover(
        &[file("a.md", &page("")), file("b.md", &edited)],
        rules(80, 20),
    );
    assert_eq!(summary(&findings), ["a.md:0..1278~0 b.md:0..1328~52"]);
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
    let findings = discover(&files, rules(80, 20));
    assert_eq!(findings.groups.len(), 1);
    assert_eq!(findings.groups[0].copies.len(), 500);
    assert!(
        findings.groups[0]
            .copies
            .iter()
            .all(|copy| copy.place.words.indices() == (21..51))
    );
    assert_eq!(
        (findings.words, findings.repeated_words),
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
    let findings = discover(
        &[file("a.md", &page(30)), file("b.md", &page(60))],
        rules(80, 20),
    );
    let [first, second] = &findings.groups[0].copies[..] else {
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
    let findings = discover(
        &[file(
            "a.txt",
            &sentences("s", 2).trim_end_matches('\n').repeat(3000),
        )],
        rules(80, 20),
    );
    assert_eq!(
        findings
            .groups
            .iter()
            .map(|group| group.copies.len())
            .collect::<Vec<_>>(),
        [3000]
    );
    assert!(findings.shortfalls.is_empty());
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
    let findings = discover(
        &[file("a.md", &page("a")), file("b.md", &page("b"))],
        rules(80, 20),
    );
    assert_eq!(summary(&findings), ["a.md:32..73~0 b.md:32..73~0"]);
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
    let findings = discover(
        &[original.clone(), file("b.txt", &words(0..30_000, "w"))],
        rules(80, 20),
    );
    assert_eq!(summary(&findings), ["a.txt:0..30000~0 b.txt:0..30000~0"]);
    assert!(findings.shortfalls.is_empty());

    // At 78% no part has a copy, and the seeds cannot tell whether the whole has one.
    let hundred = |n: usize| words(100 * n..100 * n + 78, "w") + &words(0..22, &format!("x{n}y"));
    let edited = file("b.txt", &(0..300).map(hundred).collect::<String>());
    let findings = discover(&[original, edited], rules(80, 20));
    assert!(findings.groups.is_empty());
    assert!(findings.shortfalls[0].reason.starts_with("length limit"));
}
