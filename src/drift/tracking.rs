//! Follows each block of a document into its next version, to tell edits from moves, re-wrapping,
//! and passages that came or went whole.
//!
//! Blocks are compared before words, so the cost of a small edit is little more than a scan.

use std::cell::LazyCell;
use std::ops::Range;
use std::sync::OnceLock;

use foldhash::{HashMap, HashMapExt};

use super::hunks::{distance, natural_diff, outer_image};
use super::pairing::pair_up;
use super::sentences::length;
use super::tuning::{LONGEST_REGROUPING, SHORTEST_MOVED, WHOLE_SENTENCE};
use super::unchanged::Unchanged;
use crate::align::{self, Hunk};
use crate::text::{Block, CommonEnds, Document, NodeKind, Symbol};

/// What became of one document's blocks.
pub struct Track {
    /// In the order of the old version. Text that gave way to unrelated text is in none, and nor is a
    /// block that is in its old place with the same words, links and code.
    pub revisions: Vec<Revision>,
    /// The paragraphs that only the old version has. They may have moved to another file.
    pub gone: Vec<Range<usize>>,
    /// Those that only the new version has.
    pub come: Vec<Range<usize>>,
    /// The indices of `revisions`, in the order of the new version.
    by_new: Vec<usize>,
    unchanged: Unchanged,
    /// The revision of each of those blocks that has been asked for, by its index in the old version.
    of_unchanged: Box<[OnceLock<Box<Revision>>]>,
}

/// Some blocks in both versions, by word index. One side is empty where blocks were added or removed.
#[derive(Debug)]
pub struct Revision {
    pub old: Range<usize>,
    pub new: Range<usize>,
    /// None for blocks that kept their words.
    pub hunks: Vec<Hunk>,
}

impl Revision {
    pub fn new(old: (&Document, Range<usize>), new: (&Document, Range<usize>)) -> Self {
        let hunks = natural_diff(old.clone(), new.clone());
        let (old, new) = (old.1, new.1);
        Self { old, new, hunks }
    }

    /// What became of some old words, with the insertions at their ends.
    pub fn image(&self, old: Range<usize>) -> Range<usize> {
        let shift = |word: usize| (word + self.new.start).saturating_sub(self.old.start);
        match self.hunks.is_empty() {
            true => shift(old.start)..shift(old.end),
            false => outer_image(&self.hunks, old),
        }
    }

    /// Where an old word is now, unless it changed.
    pub fn successor(&self, word: usize) -> Option<usize> {
        self.follow(word, [&self.old, &self.new], |hunk| [&hunk.old, &hunk.new])
    }

    /// Where a new word was, unless it changed.
    pub fn origin(&self, word: usize) -> Option<usize> {
        self.follow(word, [&self.new, &self.old], |hunk| [&hunk.new, &hunk.old])
    }

    fn unchanged(block: &Block, unchanged: &Unchanged) -> Option<Self> {
        let old = block.words.indices();
        let start = unchanged.successor(old.start)?;
        Some(Self {
            new: start..start + old.len(),
            old,
            hunks: Vec::new(),
        })
    }

    fn follow(
        &self,
        word: usize,
        [from, to]: [&Range<usize>; 2],
        sides: impl Fn(&Hunk) -> [&Range<usize>; 2],
    ) -> Option<usize> {
        let passed = (self.hunks).partition_point(|hunk| sides(hunk)[0].start <= word);
        match self.hunks[..passed].last().map(sides) {
            Some([from, to]) => Some(to.end + word.checked_sub(from.end)?),
            None => Some(to.start + word - from.start),
        }
    }
}

impl Track {
    pub fn new(base: &Document, current: &Document) -> Self {
        let (head, tail) = common_blocks(base, current);
        let (mut tracker, mut unchanged) = (
            Tracker {
                old: Side::new(base, head, tail),
                new: Side::new(current, head, tail),
                links: Vec::new(),
            },
            Unchanged::default(),
        );
        let [olds, news] =
            [&tracker.old, &tracker.new].map(|side| side.words(&(0..side.blocks.len())));
        unchanged.push(0..olds.start, 0);
        tracker.link_unchanged(&mut unchanged);
        unchanged.push(olds.end..base.symbols().len(), news.end);
        tracker.link_alike();
        tracker.link_by_position();
        let Tracker { old, new, links } = tracker;
        let revise = |link: &Link| {
            Revision::new(
                (base, old.words(&link.old)),
                (current, new.words(&link.new)),
            )
        };
        let mut revisions: Vec<_> = links.iter().map(revise).collect();
        for words in unchanged.with_other_inlines(base, current) {
            let blocks =
                block_index(base, words.start)..=block_index(base, words.end.saturating_sub(1));
            revisions
                .extend(blocks.filter_map(|index| {
                    Revision::unchanged(base.blocks().get(index)?, &unchanged)
                }));
        }
        revisions.sort_by_key(|revision| (revision.old.start, revision.old.end));
        let mut by_new: Vec<_> = (0..revisions.len()).collect();
        by_new.sort_by_key(|&index| (revisions[index].new.start, revisions[index].new.end));
        Self {
            revisions,
            gone: old.loose_paragraphs(),
            come: new.loose_paragraphs(),
            by_new,
            unchanged,
            of_unchanged: base.blocks().iter().map(|_| OnceLock::new()).collect(),
        }
    }

    /// The revision that holds this word of the old version, unless its block is gone.
    pub fn of_old(&self, base: &Document, word: usize) -> Option<&Revision> {
        if self.unchanged.successor(word).is_some() {
            let index = block_index(base, word);
            let revision = Revision::unchanged(&base.blocks()[index], &self.unchanged)?;
            return Some(self.of_unchanged[index].get_or_init(|| Box::new(revision)));
        }
        let next = (self.revisions).partition_point(|revision| revision.old.start <= word);
        Some(&self.revisions[next.checked_sub(1)?])
            .filter(|revision| word < revision.old.end && !revision.new.is_empty())
    }

    /// The revision that holds this word of the new version, unless its block is new.
    pub fn of_new(&self, base: &Document, word: usize) -> Option<&Revision> {
        if let Some(old) = self.unchanged.origin(word) {
            return self.of_old(base, old);
        }
        let next = (self.by_new).partition_point(|&index| self.revisions[index].new.start <= word);
        Some(&self.revisions[self.by_new[next.checked_sub(1)?]])
            .filter(|revision| word < revision.new.end && !revision.old.is_empty())
    }
}

/// How many blocks at the start have the same words in both, and how many of the others at the end.
fn common_blocks(base: &Document, current: &Document) -> (usize, usize) {
    let (olds, news) = (base.blocks(), current.blocks());
    let words = CommonEnds::of(base.symbols(), current.symbols());
    let is_first = |(old, new): &(&Block, &Block)| {
        old.words == new.words && old.words.end as usize <= words.head
    };
    let head = olds.iter().zip(news).take_while(is_first).count();
    let is_last = |(old, new): &(&Block, &Block)| {
        old.words.len() == new.words.len()
            && base.symbols().len() - old.words.start as usize <= words.tail
    };
    let from_end = olds[head..].iter().rev().zip(news[head..].iter().rev());
    (head, from_end.take_while(is_last).count())
}

fn block_index(document: &Document, word: usize) -> usize {
    (document.blocks()).partition_point(|block| block.words.end as usize <= word)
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
    links: Vec<Link>,
}

impl Tracker<'_> {
    fn link_unchanged(&mut self, unchanged: &mut Unchanged) {
        let (olds, news) = (self.old.blocks.len(), self.new.blocks.len());
        // Only blocks that both versions have go into the diff, which keeps its distance small.
        let mut ids = HashMap::new();
        for index in 0..olds {
            ids.entry(self.old.block(index))
                .or_insert((index as Symbol, false));
        }
        let (new_blocks, new_ids): (Vec<_>, Vec<_>) = (0..news)
            .filter_map(|index| {
                let (id, is_in_both) = ids.get_mut(self.new.block(index))?;
                *is_in_both = true;
                Some((index, *id))
            })
            .unzip();
        let (old_blocks, old_ids): (Vec<_>, Vec<_>) = (0..olds)
            .filter_map(|index| {
                let (id, is_in_both) = ids[self.old.block(index)];
                is_in_both.then_some((index, id))
            })
            .unzip();
        let end = Hunk {
            old: old_ids.len()..old_ids.len(),
            new: new_ids.len()..new_ids.len(),
        };
        let (mut at, mut same) = ((0, 0), Vec::new());
        for hunk in align::diff(&old_ids, &new_ids).into_iter().chain([end]) {
            let olds = old_blocks[at.0..hunk.old.start].iter().copied();
            same.extend(olds.zip(new_blocks[at.1..].iter().copied()));
            at = (hunk.old.end, hunk.new.end);
        }
        for (old, new) in same {
            let link = Link::single(old, new);
            unchanged.push(self.old.words(&link.old), self.new.words(&link.new).start);
            self.mark(&link);
        }
    }

    /// Links blocks that were moved, edited, or both, and then the pieces that they split off or
    /// took in.
    fn link_alike(&mut self) {
        let (olds, news) = (self.old.movable(), self.new.movable());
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
            self.links.push(link);
        }
    }

    /// `link` with a loose neighbour, if most of that block's words are missing from the other side.
    fn widen(&self, link: &Link) -> Option<Link> {
        let olds = (self.old.widenings(&link.old)).map(|old| (old, link.new.clone()));
        let news = (self.new.widenings(&link.new)).map(|new| (link.old.clone(), new));
        let size = |link: &Link| self.old.text(&link.old).len() + self.new.text(&link.new).len();
        let cost = |link: &Link| distance(self.old.text(&link.old), self.new.text(&link.new));
        let narrow = LazyCell::new(|| cost(link));
        // An unclosed fence makes one block of half a page, and each step would compare all of it.
        (olds.chain(news).map(|(old, new)| Link { old, new }))
            .filter(|wider| size(wider) <= LONGEST_REGROUPING)
            .find(|wider| 2 * narrow.saturating_sub(cost(wider)) > size(wider) - size(link))
    }

    /// Links what is still loose to what now stands in its place, which may be nothing. Blocks that
    /// came or went stay loose, as they may have moved between files.
    fn link_by_position(&mut self) {
        for old in self.old.loose_runs() {
            let new = self.new.loose_run(self.old.partner_before(old.start));
            if new.is_empty() {
                self.links.push(Link { old, new });
            } else {
                self.link_runs(old, new);
            }
        }
        for new in self.new.loose_runs() {
            let place = self.new.partner_before(new.start);
            if !self.old.is_loose(place) {
                let old = place..place;
                self.links.push(Link { old, new });
            }
        }
    }

    fn link_runs(&mut self, old: Range<usize>, new: Range<usize>) {
        // The items around it tell that one item was written anew, however few words it keeps.
        let is_item = self.old.is_one_item(&old) && self.new.is_one_item(&new);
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
            let is_short = self.old.is_short(&link.old) && self.new.is_short(&link.new);
            if is_item
                || is_short
                || is_rewording(self.old.text(&link.old), self.new.text(&link.new))
            {
                self.add(link);
            }
        }
    }

    fn add(&mut self, link: Link) {
        self.mark(&link);
        self.links.push(link);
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

/// One version, and what is known of its blocks between the first change and the last.
struct Side<'a> {
    document: &'a Document,
    blocks: &'a [Block],
    /// The index of the word after them.
    end: usize,
    /// For each block, where its link ends in the other version. A block with none is loose.
    partners: Vec<Option<usize>>,
}

impl<'a> Side<'a> {
    fn new(document: &'a Document, head: usize, tail: usize) -> Self {
        let (blocks, after) = document.blocks().split_at(document.blocks().len() - tail);
        Self {
            document,
            blocks: &blocks[head..],
            end: (after.first())
                .map_or(document.symbols().len(), |block| block.words.start as usize),
            partners: vec![None; blocks.len() - head],
        }
    }

    fn words(&self, blocks: &Range<usize>) -> Range<usize> {
        let start = |index: usize| {
            (self.blocks.get(index)).map_or(self.end, |block| block.words.start as usize)
        };
        start(blocks.start)..start(blocks.end)
    }

    fn text(&self, blocks: &Range<usize>) -> &'a [Symbol] {
        &self.document.symbols()[self.words(blocks)]
    }

    fn block(&self, index: usize) -> &'a [Symbol] {
        self.text(&(index..index + 1))
    }

    fn is_short(&self, blocks: &Range<usize>) -> bool {
        length(self.document, self.words(blocks)) < WHOLE_SENTENCE
    }

    fn is_one_item(&self, blocks: &Range<usize>) -> bool {
        let words = self.words(blocks);
        let item = (self.document.structure()).enclosing(words.start, NodeKind::Item);
        blocks.len() == 1 && item.is_some_and(|it| it.words.indices() == words)
    }

    fn loose_paragraphs(&self) -> Vec<Range<usize>> {
        (self.movable().into_iter())
            .filter(|&index| !self.is_short(&(index..index + 1)))
            .map(|index| self.words(&(index..index + 1)))
            .collect()
    }

    fn is_loose(&self, index: usize) -> bool {
        self.partners.get(index) == Some(&None)
    }

    /// The loose blocks that are long enough to be known by their words.
    fn movable(&self) -> Vec<usize> {
        (0..self.partners.len())
            .filter(|&index| self.is_loose(index) && self.block(index).len() >= SHORTEST_MOVED)
            .collect()
    }

    fn loose_runs(&self) -> Vec<Range<usize>> {
        (0..self.partners.len())
            .filter(|&index| self.is_loose(index) && (index == 0 || !self.is_loose(index - 1)))
            .map(|start| self.loose_run(start))
            .collect()
    }

    fn loose_run(&self, start: usize) -> Range<usize> {
        start..start + (start..).take_while(|&index| self.is_loose(index)).count()
    }

    /// The place in the other version that matches the start of a run of loose blocks.
    fn partner_before(&self, index: usize) -> usize {
        let before = self.partners[..index].last();
        before.copied().flatten().unwrap_or(0)
    }

    fn widenings(&self, blocks: &Range<usize>) -> impl Iterator<Item = Range<usize>> {
        let before = (blocks.start.checked_sub(1)).filter(|&index| self.is_loose(index));
        let after = (self.is_loose(blocks.end)).then(|| blocks.start..blocks.end + 1);
        (before.map(|start| start..blocks.end).into_iter()).chain(after)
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
