//! Finds the text that may have been a copy of an edited passage before the edit.
//!
//! The phrases around the edit are looked up in today's corpus, and each place that has several of
//! them is traced back to the base version. So no second index is needed.

use std::borrow::Cow;
use std::cmp::Reverse;
use std::ops::Range;
use std::sync::Arc;

use foldhash::{HashMap, HashMapExt};

use super::edit::{ChangeKind, Edit};
use super::links::Links;
use super::literals::{agree, inlines};
use super::shared::{Anchor, Scale};
use super::tuning::{
    COMPARISONS_PER_EDIT, COMPARISONS_PER_FILE, FEWEST_SEED_WORDS, LONGEST_SENTENCE_END,
    MOST_SEED_HITS, SEED_HITS_PER_EDIT, SEED_HITS_PER_FILE, SEED_SHARE, WHOLE_SENTENCE,
    WIDEST_SHIFT,
};
use super::versions::Changeset;
use crate::clones::{Corpus, File, PhraseHit};
use crate::text::{Inline, Role, Symbol};

pub struct Candidates<'a> {
    pub anchors: Vec<Anchor<'a>>,
    /// False if the phrases occur too often to look at every place.
    pub is_complete: bool,
}

/// One edit's share of the work on its file.
#[derive(Clone, Copy)]
pub struct Budget {
    /// Beyond this, the commonest phrases are left out.
    pub seed_hits: usize,
    /// Beyond this, the places that have the fewest phrases are left out.
    comparisons: usize,
}

impl Budget {
    pub fn among(edits: usize) -> Self {
        Self {
            seed_hits: (SEED_HITS_PER_FILE / edits).clamp(SEED_HITS_PER_EDIT, MOST_SEED_HITS),
            comparisons: COMPARISONS_PER_EDIT.max(COMPARISONS_PER_FILE / edits),
        }
    }
}

pub fn of<'a, 'l: 'a>(
    edit: &Edit<'a>,
    scale: &Scale,
    corpus: &'a Corpus,
    changeset: &'a Changeset<'a>,
    links: &Links<'l>,
    budget: Budget,
) -> Candidates<'a> {
    let base = edit.base();
    let words = scale.prose_around(&base.document);
    let (mut hits, is_complete) = corpus.phrases(base, &words, budget.seed_hits);
    hits.extend(corpus.phrases_in_descriptions(base, &words));
    if scale.counts_values {
        hits.extend(among_values(base, scale.around.clone(), corpus));
    }
    let shift = |hit: &PhraseHit| hit.there as isize - hit.here as isize;
    hits.sort_unstable_by_key(|hit| (Arc::as_ptr(hit.file), shift(hit)));
    let is_one_copy = |a: &PhraseHit, b: &PhraseHit| {
        Arc::ptr_eq(a.file, b.file) && shift(a).abs_diff(shift(b)) <= WIDEST_SHIFT
    };
    let demand = Demand::new(edit, &words, corpus);
    let mut anchors = Vec::new();
    for hits in hits.chunk_by_mut(is_one_copy) {
        // Like items of one list all fall into step with each other, so a run may hold many copies.
        let is_tangled = shift(&hits[hits.len() - 1]).abs_diff(shift(&hits[0])) > 2 * WIDEST_SHIFT;
        for hits in hits.chunk_by_mut(|a, b| !is_tangled || shift(a) == shift(b)) {
            let covered = covered(hits, corpus.phrase_length());
            if covered < demand.words || !hits.iter().any(|hit| demand.near.contains(&hit.here)) {
                continue;
            }
            let spot = edit.changes[0].old.start;
            hits.sort_unstable_by_key(|hit| (hit.here.abs_diff(spot), hit.here, hit.there));
            let anchor = hits.iter().find_map(|hit| traced(base, hit, changeset));
            anchors.extend(anchor.map(|anchor| (Reverse(covered), anchor)));
        }
    }
    // Sentences such as "Try it out" occur all over a site, each with its own link.
    anchors.retain(|(_, anchor)| {
        may_have_link(edit, anchor) && may_have_exact_copy(edit, scale, anchor)
    });
    let linked = links.like_those_of(edit).into_iter();
    let linked = linked.filter_map(|hit| traced(base, &hit, changeset));
    anchors.extend(linked.map(|anchor| (Reverse(FEWEST_SEED_WORDS), anchor)));
    anchors.retain(|(_, anchor)| may_keep_link(edit, anchor, changeset));
    anchors.sort_by_key(|(covered, it)| (*covered, it.file.sort_key(), it.there, it.here));
    let is_complete = is_complete && anchors.len() <= budget.comparisons;
    let mut anchors: Vec<_> = anchors
        .into_iter()
        .take(budget.comparisons)
        .map(|(_, it)| it)
        .collect();
    anchors.sort_by_key(|anchor| (anchor.file.sort_key(), anchor.there, anchor.here));
    Candidates {
        anchors,
        is_complete,
    }
}

/// What the phrases of a copy must amount to, for it to be worth aligning.
struct Demand {
    words: usize,
    /// One of them must start here.
    near: Range<usize>,
}

impl Demand {
    /// `prose` is the indexed words around the edit.
    fn new(edit: &Edit, prose: &[usize], corpus: &Corpus) -> Self {
        let sentences = edit.sentences();
        let [first, last] =
            [sentences.start, sentences.end].map(|edge| prose.partition_point(|&word| word < edge));
        // A long sentence can be a copy by itself. Anything else must be part of a passage.
        let (words, reach) = match edit.changes[0].kind {
            ChangeKind::Words | ChangeKind::Literal(..) if last - first >= WHOLE_SENTENCE => {
                (FEWEST_SEED_WORDS, corpus.phrase_length())
            }
            _ => (corpus.rules().min_words * SEED_SHARE / 100, WHOLE_SENTENCE),
        };
        let start = prose
            .get(first.saturating_sub(reach))
            .map_or(0, |&word| word.min(sentences.start));
        let end = prose.get(last + reach - corpus.phrase_length());
        Self {
            words,
            near: start..end.map_or(usize::MAX, |word| word + 1),
        }
    }
}

/// `hit` in the base version, unless it is in new text or is the edited text itself.
fn traced<'a>(
    base: &File,
    hit: &PhraseHit<'a>,
    changeset: &'a Changeset<'a>,
) -> Option<Anchor<'a>> {
    let (file, there) = changeset.origin((hit.file, hit.there))?;
    let here = hit.here;
    (file.path != base.path || there != here).then_some(Anchor { here, file, there })
}

/// False if the edit changes only links, and none near the anchor ends as one of those did.
fn may_have_link(edit: &Edit, anchor: &Anchor) -> bool {
    let document = &anchor.file.document;
    edit.changes.iter().any(|change| match change.old_link() {
        Some((old, _)) => {
            let at = (anchor.there + change.old.start).saturating_sub(anchor.here);
            let end = document.symbols().len().min(at + LONGEST_SENTENCE_END);
            let near = inlines(
                document,
                &(at.saturating_sub(LONGEST_SENTENCE_END).min(anchor.there)..end),
            );
            near.iter().any(|link| end_alike(link, old))
        }
        None => true,
    })
}

/// False if the edit changes only links, and the anchor's file has lost all that led there. Where a change
/// mends a link on each of many like pages, every page would else be aligned with every other.
fn may_keep_link<'a>(edit: &Edit, anchor: &Anchor<'a>, changeset: &'a Changeset<'a>) -> bool {
    let is_kept = |(old, was): (&Inline, Cow<str>)| {
        let successor = changeset.successor((anchor.file, anchor.there));
        let changed = successor.filter(|_| changeset.has_changed(anchor.file));
        changed.is_none_or(|(now, _)| {
            let links = now.document.structure().inlines().iter();
            let mut targets = links
                .filter(|it| end_alike(it, old))
                .flat_map(|it| &it.target);
            targets.any(|it| agree(old.kind, (edit.base(), &was), (anchor.file, &it.text)))
        })
    };
    (edit.changes.iter()).any(|change| change.old_link().is_none_or(is_kept))
}

/// Whether two links end alike, however each is wrapped.
fn end_alike(a: &Inline, b: &Inline) -> bool {
    fn name(link: &Inline) -> Option<impl Iterator<Item = u8>> {
        let bytes = link.target.as_ref()?.text.bytes().rev();
        let name = bytes.take_while(|&byte| byte != b'/');
        Some(name.filter(|byte| !byte.is_ascii_whitespace()))
    }
    name(a).zip(name(b)).is_some_and(|(a, b)| a.eq(b))
}

/// False if only an exact copy of each change counts, and the anchor's file has none. That is so for code
/// examples, and for text that went whole. Aligning the many that are merely alike would cost more than all else.
fn may_have_exact_copy(edit: &Edit, scale: &Scale, anchor: &Anchor) -> bool {
    let (ours, theirs) = (edit.base().document.symbols(), &anchor.file.document);
    edit.changes
        .iter()
        .any(|change| match edit.example(change, scale.rules) {
            Some(example) => {
                let mut blocks = theirs.blocks().iter();
                blocks.any(|block| theirs.symbols()[block.words.indices()] == ours[example.clone()])
            }
            None if change.is_whole() && !change.is_literal() && !change.old.is_empty() => {
                let gone = &ours[change.old.clone()];
                (theirs.symbols().windows(gone.len()))
                    .any(|words| words[0] == gone[0] && words == gone)
            }
            None => true,
        })
}

/// How many words of the edited text lie in the phrases of `hits`.
fn covered(hits: &mut [PhraseHit], phrase_length: usize) -> usize {
    hits.sort_unstable_by_key(|hit| hit.here);
    let steps = hits.windows(2).map(|pair| pair[1].here - pair[0].here);
    phrase_length + steps.map(|step| step.min(phrase_length)).sum::<usize>()
}

/// Tables of bare values are not in the index, so they are read through.
fn among_values<'a>(base: &File, window: Range<usize>, corpus: &'a Corpus) -> Vec<PhraseHit<'a>> {
    let length = corpus.phrase_length();
    let mut wanted: HashMap<&[Symbol], usize> = HashMap::new();
    let phrases = base.document.symbols()[window.clone()].windows(length);
    phrases.zip(window).for_each(|(phrase, here)| {
        wanted.entry(phrase).or_insert(here);
    });
    let mut hits = Vec::new();
    for file in corpus.files_beside(base) {
        let (symbols, blocks) = (file.document.symbols(), file.document.blocks());
        let values = blocks.iter().filter(|block| block.role == Role::Noise);
        for there in values.flat_map(|block| block.words.indices()) {
            let here = symbols
                .get(there..there + length)
                .and_then(|it| wanted.get(it));
            hits.extend(here.map(|&here| PhraseHit { here, file, there }));
        }
    }
    hits
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::clones::testing::file;
    use crate::drift::rule::Comparison;
    use crate::drift::tests::{corpus, with};
    use crate::drift::{Versions, follow};

    #[test]
    fn the_edits_of_a_file_share_its_look_ups() {
        let hits = [1, 20, 1_000, 1_000_000].map(|edits| Budget::among(edits).seed_hits);
        assert_eq!(hits, [200_000, 200_000, 4_000, 500]);
    }

    /// The oracle aligns the copy from the first word of both, and follows it.
    #[test]
    fn no_copy_that_still_has_an_old_link_is_left_out() {
        let mut rng = fastrand::Rng::with_seed(13);
        let (mut behind, mut left_out) = (0, 0);
        for _ in 0..300 {
            let path = ["b.md", "x/b.md"][rng.usize(..2)];
            let mut page = |path| {
                let start = ["", "./", "../", "/"][rng.usize(..4)];
                file(path, &with("log", &format!("[log]({start}log)")))
            };
            let edited = file("a.md", &with("log", "[log](/journal)"));
            let changed = [
                Versions::new(page("a.md"), edited),
                Versions::new(page(path), page(path)),
            ];
            let (corpus, changeset) = (corpus(Vec::new()), Changeset::new(&changed));
            let edits = Edit::all(changeset.lineages(&changed[0])[0]);
            let (edit, copy) = (&edits[0], &changed[1].base);
            let anchor = Anchor {
                here: 0,
                file: copy,
                there: 0,
            };
            let scale = Scale::new(corpus.rules(), edit);
            let comparison = Comparison::new(edit, anchor, &scale);
            let agreements = Vec::from_iter(comparison.agreement(&edit.changes[0]));
            let is_behind = follow::lack(edit, copy, &agreements, &changeset).is_some();
            let is_candidate = may_keep_link(edit, &anchor, &changeset);
            assert!(is_candidate || !is_behind, "{}", copy.document.source());
            behind += usize::from(is_behind);
            left_out += usize::from(!is_candidate);
        }
        assert!(behind > 10 && left_out > 20, "{behind} {left_out}");
    }

    /// The oracle aligns each copy, from the first word of both.
    #[test]
    fn no_copy_that_shared_a_dropped_sentence_is_left_out() {
        let mut rng = fastrand::Rng::with_seed(13);
        let (mut shared, mut left_out) = (0, 0);
        for _ in 0..200 {
            let mut words: Vec<_> = (0..48).map(|_| format!("W{}", rng.u8(..))).collect();
            let text = |words: &[String]| {
                let sentences: Vec<_> = words.chunks(12).map(|it| it.join(" ") + ".").collect();
                sentences.join(" ")
            };
            let kept = [&words[..12], &words[24..]].concat();
            let changed = [Versions::new(
                file("a.md", &text(&words)),
                file("a.md", &text(&kept)),
            )];
            for _ in 0..rng.usize(..4) {
                words[rng.usize(1..48)] = "Other".to_owned();
            }
            let copy = file("b.md", &text(&words));
            let (corpus, changeset) = (corpus(vec![copy.clone()]), Changeset::new(&changed));
            let edits = Edit::all(changeset.lineages(&changed[0])[0]);
            let (edit, anchor) = (
                &edits[0],
                Anchor {
                    here: 0,
                    file: &copy,
                    there: 0,
                },
            );
            let scale = Scale::new(corpus.rules(), edit);
            let is_shared = Comparison::new(edit, anchor, &scale)
                .agreement(&edit.changes[0])
                .is_some();
            let is_candidate = may_have_exact_copy(edit, &scale, &anchor);
            assert!(is_candidate || !is_shared, "{}", text(&words));
            shared += usize::from(is_shared);
            left_out += usize::from(!is_candidate);
        }
        assert!(shared > 20 && left_out > 20, "{shared} {left_out}");
    }
}
