//! What a writer changed in one passage.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use super::hunks::outer_image;
use super::literal_changes;
use super::literals;
use super::new_links::is_plain;
use super::numbering::is_renumbering;
use super::sentences::{hull, is_sentence_edge, length, whole_sentences};
use super::terms::{Terms, terms, terms_of};
use super::tuning::{LONGEST_CHANGE, LONGEST_SENTENCE_END};
use super::versions::Lineage;
use crate::align::Hunk;
use crate::clones::{File, Rules};
use crate::text::{Document, Inline, NodeKind, Role, Symbol};

/// Changes that lie close together in one block, or some blocks that were added or removed.
pub struct Edit<'a> {
    pub lineage: Lineage<'a>,
    /// In order. There is at least one.
    pub changes: Vec<Change>,
}

/// By word index in the two versions.
pub struct Change {
    pub old: Range<usize>,
    pub new: Range<usize>,
    pub kind: ChangeKind,
    /// The old sentences that it is in. New sentences and blocks are in none, so this may be empty.
    pub sentences: Range<usize>,
    /// Each copy asks for this, and it takes a look at all links of the file.
    is_of_named_link: OnceLock<bool>,
}

#[derive(PartialEq, Eq)]
pub enum ChangeKind {
    Words,
    /// Whole paragraphs, items or rows came or went.
    Blocks,
    /// The words stay, and the link, code or formula that shows them changed from one to the other.
    /// Words that became a link were [`super::new_links::plain`].
    Literal(Box<[Inline; 2]>),
}

impl Change {
    pub fn is_literal(&self) -> bool {
        matches!(self.kind, ChangeKind::Literal(..))
    }

    /// The link, code or formula as it was and as it is, if that is what changed.
    pub fn literal(&self) -> Option<&[Inline; 2]> {
        match &self.kind {
            ChangeKind::Literal(sides) => Some(sides),
            _ => None,
        }
    }

    /// The link whose target changed, and what that was.
    pub fn old_link(&self) -> Option<(&Inline, Cow<'_, str>)> {
        let [old, _] = self.literal().filter(|[old, _]| !is_plain(old))?;
        Some((old, literals::squeezed(&old.target.as_ref()?.text)))
    }

    /// Whether words only came, or only went.
    pub fn is_one_sided(&self) -> bool {
        self.old.is_empty() || self.new.is_empty()
    }

    /// Whether whole sentences or blocks came or went.
    pub fn is_whole(&self) -> bool {
        self.is_one_sided() && self.sentences == self.old
    }
}

impl<'a> Edit<'a> {
    pub fn all(lineage: Lineage<'a>) -> Vec<Self> {
        let (base, current) = (&lineage.base.document, &lineage.current.document);
        let revision = lineage.revision;
        let mut changes = Vec::new();
        if revision.old.is_empty() || revision.new.is_empty() {
            changes.extend(
                revision
                    .hunks
                    .iter()
                    .map(|hunk| of_blocks(base, current, hunk)),
            );
        } else {
            changes.extend(
                (revision.hunks.iter())
                    .filter(|hunk| !is_emphasis(base, current, hunk))
                    .filter(|hunk| !is_renumbering(base, current, hunk))
                    .map(|hunk| of_words(base, current, hunk)),
            );
            let literals = literal_changes::of(lineage).into_iter();
            changes.extend(literals.map(|sides| of_literal(lineage, sides)));
            changes.sort_by_key(|change| change.old.start);
        }
        changes.retain(|change| change.old.len() <= LONGEST_CHANGE);
        let mut edits: Vec<Self> = Vec::new();
        for change in changes {
            match edits.last_mut() {
                Some(edit) if change.sentences.start < edit.start() + 4 * LONGEST_SENTENCE_END => {
                    edit.changes.push(change);
                }
                _ => edits.push(Self {
                    lineage,
                    changes: vec![change],
                }),
            }
        }
        edits
    }

    pub fn base(&self) -> &'a Arc<File> {
        self.lineage.base
    }

    pub fn current(&self) -> &'a Arc<File> {
        self.lineage.current
    }

    /// The old sentences from the first change to the last.
    pub fn sentences(&self) -> Range<usize> {
        let all = self.changes.iter().map(|change| &change.sentences);
        all.fold(self.start()..self.start(), |all, one| hull(&all, one))
    }

    /// The words of a change, before it and after it.
    pub fn sides(&self, change: &Change) -> [(&'a Document, Range<usize>); 2] {
        [
            (&self.base().document, change.old.clone()),
            (&self.current().document, change.new.clone()),
        ]
    }

    pub fn texts(&self, change: &Change) -> [&'a [Symbol]; 2] {
        (self.sides(change)).map(|(document, words)| &document.symbols()[words])
    }

    /// Whether a change is of the target of a link that its words name.
    pub fn is_of_named_link(&self, change: &Change) -> bool {
        let is_named = |(link, _)| literals::is_named_by_its_words(&self.base().document, link);
        *(change.is_of_named_link).get_or_init(|| change.old_link().is_some_and(is_named))
    }

    /// The terms that a change removes, and those that it adds.
    pub fn terms_of(&self, change: &Change) -> [Terms; 2] {
        match change.literal() {
            Some([old, new]) => [(self.base(), old), (self.current(), new)]
                .map(|(file, inline)| terms_of(&literals::value(&file.document, inline)).collect()),
            _ => (self.sides(change)).map(|(document, words)| terms(document, words).collect()),
        }
    }

    /// The old words of the code example that a change is in, unless `rules` take code for prose.
    pub fn example(&self, change: &Change, rules: &Rules) -> Option<Range<usize>> {
        let word = (change.old.start).min(self.lineage.revision.old.end.saturating_sub(1));
        let block = self.base().document.block_at(word)?;
        (block.role == Role::Code && !rules.code && change.kind != ChangeKind::Blocks)
            .then(|| block.words.indices())
    }

    /// The words on the longer side of a change.
    pub fn size(&self, change: &Change) -> usize {
        length(&self.base().document, change.old.clone())
            .max(length(&self.current().document, change.new.clone()))
    }

    /// What some old words in or beside the edit have become.
    pub fn image(&self, old: Range<usize>) -> Range<usize> {
        let new = match &self.changes[..] {
            [
                blocks @ Change {
                    kind: ChangeKind::Blocks,
                    ..
                },
            ] => {
                let (from, to) = (blocks.old.clone(), blocks.new.clone());
                outer_image(&[Hunk { old: from, new: to }], old)
            }
            _ => self.lineage.revision.image(old),
        };
        let total = self.current().document.symbols().len();
        new.start.min(total)..new.end.min(total)
    }

    pub fn added(&self, change: &Change) -> &'a [Symbol] {
        &self.current().document.symbols()[change.new.clone()]
    }

    fn start(&self) -> usize {
        self.changes[0].sentences.start
    }
}

/// In plain text, the underscores around a word are read as part of it.
fn is_emphasis(base: &Document, current: &Document, Hunk { old, new }: &Hunk) -> bool {
    let is_same = |(old, new): (usize, usize)| {
        !current.is_code(new)
            && base.word(old).trim_matches('_') == current.word(new).trim_matches('_')
    };
    old.len() == new.len() && old.clone().zip(new.clone()).all(is_same)
}

fn of_words(base: &Document, current: &Document, Hunk { old, new }: &Hunk) -> Change {
    // Words that go between two sentences may be the end of the first or the start of the second.
    let joins = |edge: usize| usize::from(old.is_empty() && !is_sentence_edge(current, edge));
    let end = base.symbols().len().min(old.end + joins(new.end));
    Change {
        old: old.clone(),
        new: new.clone(),
        kind: ChangeKind::Words,
        sentences: whole_sentences(base, old.start.saturating_sub(joins(new.start))..end),
        is_of_named_link: OnceLock::new(),
    }
}

fn of_literal(lineage: Lineage, [old, new]: [Inline; 2]) -> Change {
    let (words, block) = (old.words.indices(), &lineage.revision.old);
    let first = match words.is_empty() {
        true => (words.start.saturating_sub(1)).clamp(block.start, block.end - 1),
        false => words.start,
    };
    Change {
        sentences: whole_sentences(&lineage.base.document, first..words.end.max(first + 1)),
        old: words,
        new: new.words.indices(),
        kind: ChangeKind::Literal(Box::new([old, new])),
        is_of_named_link: OnceLock::new(),
    }
}

fn of_blocks(base: &Document, current: &Document, Hunk { old, new }: &Hunk) -> Change {
    let (document, run) = if old.is_empty() {
        (current, new)
    } else {
        (base, old)
    };
    // A row that starts like the next one seems to begin in its middle.
    let row = document.structure().enclosing(run.start, NodeKind::Row);
    let shift = row.map_or(0, |row| run.start - row.words.start as usize);
    let before = |end: usize| &document.symbols()[end - shift..end];
    let can_slide = shift <= old.start.min(new.start) && before(run.start) == before(run.end);
    let shift = if can_slide { shift } else { 0 };
    let (old, new) = (
        old.start - shift..old.end - shift,
        new.start - shift..new.end - shift,
    );
    // A cell that was filled in or cleared changes its row.
    let is_cell = !can_slide && row.is_some_and(|row| run.end <= row.words.end as usize);
    Change {
        kind: if is_cell {
            ChangeKind::Words
        } else {
            ChangeKind::Blocks
        },
        sentences: match is_cell {
            true => whole_sentences(base, old.start.saturating_sub(1)..old.end),
            false => old.clone(),
        },
        old,
        new,
        is_of_named_link: OnceLock::new(),
    }
}
