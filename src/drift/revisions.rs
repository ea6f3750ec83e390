//! Follows each block of a document into its next version, to tell edits from moves, re-wrapping,
//! and passages that came or went whole.
//!
//! Blocks are compared before words, so the cost of a small edit is little more than a scan.

use std::ops::Range;

use foldhash::{HashMap, HashMapExt};

use super::hunks::{distance, natural_diff};
use super::items::Item;
use super::pair_up;
use crate::align::{self, Hunk};
use crate::text::{Document, Role, Symbol, WordRange};

/// Blocks that were regrouped beyond recognition are compared as one text up to this many words.
const LONGEST_REGROUPING: usize = 2_000;

/// What became of one document's blocks.
pub struct Fate {
    pub revisions: Vec<Revision>,
    /// The paragraphs that only the old version has. They may have moved to another file.
    pub gone: Vec<WordRange>,
    /// Those that only the new version has.
    pub come: Vec<WordRange>,
}

/// A block whose words changed, or a few that were split or joined. One side is empty where a short
/// block, such as a list item, was added or removed.
#[derive(Debug)]
pub struct Revision {
    pub old: WordRange,
    pub new: WordRange,
    /// By word index in the two documents. There is at least one.
    pub hunks: Vec<Hunk>,
}

impl Revision {
    /// `None` if the words are the same.
    pub fn new(old: (&Document, WordRange), new: (&Document, WordRange)) -> Option<Self> {
        let hunks = natural_diff(old, new);
        let (old, new) = (old.1, new.1);
        (!hunks.is_empty()).then_some(Self { old, new, hunks })
    }

    /// The hunks that overlap or adjoin these old words.
    pub fn hunks_at(&self, words: Range<usize>) -> &[Hunk] {
        let first = self
            .hunks
            .partition_point(|hunk| hunk.old.end < words.start);
        &self.hunks[first
            ..self
                .hunks
                .partition_point(|hunk| hunk.old.start <= words.end)]
    }

    /// Whether so little is left of `passage` that it was deleted rather than edited.
    pub fn deletes(&self, passage: WordRange) -> bool {
        let words = passage.indices();
        let lost: usize = (self.hunks_at(words.clone()).iter())
            .map(|hunk| {
                let inside = hunk.old.start.max(words.start)..hunk.old.end.min(words.end);
                inside.len().saturating_sub(hunk.new.len())
            })
            .sum();
        let most_percent = if self.new.is_empty() { 50 } else { 75 };
        100 * lost > most_percent * words.len()
    }
}

pub fn between(base: &Document, current: &Document, min_words: usize) -> Fate {
    let mut tracker = Tracker {
        old: Side::new(base),
        new: Side::new(current),
        changed: Vec::new(),
        min_words,
    };
    tracker.link_unchanged();
    tracker.link_alike();
    tracker.link_by_position();
    let Tracker {
        old, new, changed, ..
    } = tracker;
    let is_silenced = |blocks: &Range<usize>| {
        (current.blocks()[blocks.clone()].iter()).any(|block| block.role == Role::Ignored)
    };
    let revisions =
        (changed.into_iter().filter(|link| !is_silenced(&link.new))).filter_map(|link| {
            Revision::new(
                (base, old.words(&link.old)),
                (current, new.words(&link.new)),
            )
        });
    Fate {
        revisions: revisions.collect(),
        gone: old.loose_paragraphs(min_words),
        come: new.loose_paragraphs(min_words),
    }
}

/// Blocks of the two versions that are the same text, by index.
#[derive(Clone)]
struct Link {
    old: Range<usize>,
    new: Range<usize>,
}

struct Tracker<'a> {
    old: Side<'a>,
    new: Side<'a>,
    changed: Vec<Link>,
    min_words: usize,
}

impl Tracker<'_> {
    fn link_unchanged(&mut self) {
        let (olds, news) = (self.old.partners.len(), self.new.partners.len());
        let is_same = |old, new| self.old.block(old) == self.new.block(new);
        let head = (0..olds.min(news))
            .take_while(|&index| is_same(index, index))
            .count();
        let tail = (1..=olds.min(news) - head)
            .take_while(|back| is_same(olds - back, news - back))
            .count();
        let mut same: Vec<_> = (0..head).map(|index| (index, index)).collect();
        same.extend((1..=tail).map(|back| (olds - back, news - back)));

        // Only blocks that both versions have go into the diff, which keeps its distance small.
        let mut ids = HashMap::new();
        for index in head..olds - tail {
            ids.entry(self.old.block(index))
                .or_insert((index as Symbol, false));
        }
        let (new_blocks, new_ids): (Vec<_>, Vec<_>) = (head..news - tail)
            .filter_map(|index| {
                let (id, is_in_both) = ids.get_mut(self.new.block(index))?;
                *is_in_both = true;
                Some((index, *id))
            })
            .unzip();
        let (old_blocks, old_ids): (Vec<_>, Vec<_>) = (head..olds - tail)
            .filter_map(|index| {
                let (id, is_in_both) = ids[self.old.block(index)];
                is_in_both.then_some((index, id))
            })
            .unzip();
        let end = Hunk {
            old: old_ids.len()..old_ids.len(),
            new: new_ids.len()..new_ids.len(),
        };
        let mut at = (0, 0);
        for hunk in align::diff(&old_ids, &new_ids).into_iter().chain([end]) {
            let olds = old_blocks[at.0..hunk.old.start].iter().copied();
            same.extend(olds.zip(new_blocks[at.1..].iter().copied()));
            at = (hunk.old.end, hunk.new.end);
        }
        for (old, new) in same {
            self.mark(&Link::single(old, new));
        }
    }

    /// Links blocks that were moved, edited, or both, and then the pieces that they split off or
    /// took in.
    fn link_alike(&mut self) {
        let (olds, news) = (self.old.loose(), self.new.loose());
        let old_texts: Vec<_> = olds.iter().map(|&index| self.old.block(index)).collect();
        let new_texts: Vec<_> = news.iter().map(|&index| self.new.block(index)).collect();
        let links: Vec<_> = (pair_up(&old_texts, &new_texts).into_iter())
            .map(|(old, new)| Link::single(olds[old], news[new]))
            .collect();
        links.iter().for_each(|link| self.mark(link));
        for mut link in links {
            while let Some(wider) = self.widen(&link) {
                self.mark(&wider);
                link = wider;
            }
            self.changed.push(link);
        }
    }

    /// `link` with a loose neighbour, if most of that block's words are missing from the other side.
    fn widen(&self, link: &Link) -> Option<Link> {
        let olds = self
            .old
            .widenings(&link.old)
            .map(|old| (old, link.new.clone()));
        let news = self
            .new
            .widenings(&link.new)
            .map(|new| (link.old.clone(), new));
        let size = |link: &Link| self.old.text(&link.old).len() + self.new.text(&link.new).len();
        let cost = |link: &Link| distance(self.old.text(&link.old), self.new.text(&link.new));
        (olds.chain(news).map(|(old, new)| Link { old, new }))
            .find(|wider| 2 * cost(link).saturating_sub(cost(wider)) > size(wider) - size(link))
    }

    /// Links what is still loose to what now stands in its place.
    fn link_by_position(&mut self) {
        let mut at = 0;
        while at < self.old.partners.len() {
            let old = self.old.loose_run(at);
            at = old.end.max(at + 1);
            if !old.is_empty() {
                let new = self.new.loose_run(self.old.partner_before(old.start));
                self.link_runs(old, new);
            }
        }
        let mut at = 0;
        while at < self.new.partners.len() {
            let new = self.new.loose_run(at);
            at = new.end.max(at + 1);
            if !new.is_empty() && self.new.is_part_of_passage(&new, self.min_words) {
                let place = self.new.partner_before(new.start);
                if !self.old.is_loose(place) {
                    let old = place..place;
                    self.changed.push(Link { old, new });
                }
            }
        }
    }

    fn link_runs(&mut self, old: Range<usize>, new: Range<usize>) {
        let links = if old.len() == new.len() {
            old.zip(new)
                .map(|(old, new)| Link::single(old, new))
                .collect()
        } else if self.old.text(&old).len().max(self.new.text(&new).len()) <= LONGEST_REGROUPING {
            vec![Link { old, new }]
        } else {
            Vec::new()
        };
        for link in links {
            let is_short = self.old.is_short(&link.old, self.min_words)
                && self.new.is_short(&link.new, self.min_words);
            if is_short || is_rewording(self.old.text(&link.old), self.new.text(&link.new)) {
                self.mark(&link);
                self.changed.push(link);
            }
        }
    }

    fn mark(&mut self, link: &Link) {
        self.old.partners[link.old.clone()].fill(Some(link.new.end));
        self.new.partners[link.new.clone()].fill(Some(link.old.end));
    }
}

impl Link {
    fn single(old: usize, new: usize) -> Self {
        Self {
            old: old..old + 1,
            new: new..new + 1,
        }
    }
}

/// One version, and what is known of its blocks.
struct Side<'a> {
    document: &'a Document,
    /// For each block, where its link ends in the other version. A block with none is loose.
    partners: Vec<Option<usize>>,
}

impl<'a> Side<'a> {
    fn new(document: &'a Document) -> Self {
        Self {
            document,
            partners: vec![None; document.blocks().len()],
        }
    }

    fn words(&self, blocks: &Range<usize>) -> WordRange {
        let total = self.document.symbols().len() as u32;
        let start = |index: usize| {
            self.document
                .blocks()
                .get(index)
                .map_or(total, |block| block.words.start)
        };
        WordRange {
            start: start(blocks.start),
            end: start(blocks.end),
        }
    }

    fn text(&self, blocks: &Range<usize>) -> &'a [Symbol] {
        &self.document.symbols()[self.words(blocks).indices()]
    }

    fn block(&self, index: usize) -> &'a [Symbol] {
        self.text(&(index..index + 1))
    }

    /// Whether these blocks are too short to be a passage.
    fn is_short(&self, blocks: &Range<usize>, min_words: usize) -> bool {
        let halves = self
            .words(blocks)
            .indices()
            .map(|index| self.document.half_words(index));
        halves.take(2 * min_words).sum::<usize>() < 2 * min_words
    }

    /// Whether added blocks stand among other short ones, or at an end of a list of such. A block
    /// that is added beside a whole passage does not change that passage.
    fn is_part_of_passage(&self, blocks: &Range<usize>, min_words: usize) -> bool {
        let short = |index: usize| {
            let block = self.document.blocks().get(index)?;
            self.is_short(&(index..index + 1), min_words)
                .then_some(block)
        };
        let neighbours = [
            blocks.start.checked_sub(1).and_then(short),
            short(blocks.end),
        ];
        let is_in_list = || {
            let items = Item::all(self.document, self.words(blocks).indices()).unwrap_or_default();
            (neighbours.iter().flatten())
                .filter_map(|block| Item::at(self.document, block.words.start as usize))
                .any(|other| items.first().is_some_and(|item| item.is_level_with(&other)))
        };
        self.is_short(blocks, min_words) && (neighbours.iter().all(Option::is_some) || is_in_list())
    }

    fn loose_paragraphs(&self, min_words: usize) -> Vec<WordRange> {
        (self.loose().into_iter())
            .filter(|&index| !self.is_short(&(index..index + 1), min_words))
            .map(|index| self.document.blocks()[index])
            .filter(|block| block.role != Role::Ignored)
            .map(|block| block.words)
            .collect()
    }

    fn is_loose(&self, index: usize) -> bool {
        self.partners.get(index) == Some(&None)
    }

    fn loose(&self) -> Vec<usize> {
        (0..self.partners.len())
            .filter(|&index| self.is_loose(index))
            .collect()
    }

    fn loose_run(&self, start: usize) -> Range<usize> {
        start..start + (start..).take_while(|&index| self.is_loose(index)).count()
    }

    /// The place in the other version that matches the start of a run of loose blocks.
    fn partner_before(&self, index: usize) -> usize {
        self.partners[..index]
            .last()
            .copied()
            .flatten()
            .unwrap_or(0)
    }

    fn widenings(&self, blocks: &Range<usize>) -> impl Iterator<Item = Range<usize>> {
        let before = blocks
            .start
            .checked_sub(1)
            .filter(|&index| self.is_loose(index));
        let after = self
            .is_loose(blocks.end)
            .then(|| blocks.start..blocks.end + 1);
        before
            .map(|start| start..blocks.end)
            .into_iter()
            .chain(after)
    }
}

/// Whether two texts have more words in common than unrelated ones do.
fn is_rewording(old: &[Symbol], new: &[Symbol]) -> bool {
    let mut unused: HashMap<Symbol, usize> = HashMap::new();
    old.iter()
        .for_each(|&word| *unused.entry(word).or_default() += 1);
    let mut shared = 0;
    for word in new {
        if let Some(left @ 1..) = unused.get_mut(word) {
            *left -= 1;
            shared += 1;
        }
    }
    3 * shared >= old.len().max(new.len())
}
