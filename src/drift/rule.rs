//! Decides whether a copy shared the spot that a change is in, and so should get the change too.
//!
//! All of this looks at the copy as it was before the edit. [`super::follow`] takes it from there.

use std::ops::Range;
use std::sync::Arc;

use super::edit::{Change, ChangeKind, Edit};
use super::entries::{self, is_series};
use super::hunks::distance;
use super::literals;
use super::new_links;
use super::sentences::{hull, is_sentence_edge, is_statement, length, overlap, whole_sentences};
use super::shared::{Alignment, Anchor, Scale, Stretch};
use super::tuning::{
    LINK_LIKENESS, LONGEST_DETOUR, PHRASE, SENTENCE_LIKENESS, SHORTEST_SENTENCE, WHOLE_SENTENCE,
};
use super::twins::are_twins;
use crate::clones::File;
use crate::text::{Document, Inline, Node, Role, Symbol};

/// A change, and the spot in a copy at which the two agreed.
pub struct Agreement<'a> {
    pub change: &'a Change,
    /// The copy's words for those that changed, and its link or code if that changed.
    pub target: Range<usize>,
    pub inline: Option<Inline>,
    /// The shared sentences that show the spot, in the edited file and in the copy.
    pub ours: Range<usize>,
    pub theirs: Range<usize>,
    /// All that the two share around it, in the edited file.
    pub stretch: Range<usize>,
    /// True if the copy has some of the changed words, and its own among them.
    pub is_partial: bool,
}

pub struct Comparison<'a> {
    pub edit: &'a Edit<'a>,
    pub copy: &'a Arc<File>,
    pub alignment: Alignment<'a>,
    pub scale: &'a Scale<'a>,
}

impl<'a> Comparison<'a> {
    pub fn new(edit: &'a Edit<'a>, anchor: Anchor<'a>, scale: &'a Scale<'a>) -> Self {
        Self {
            edit,
            copy: anchor.file,
            alignment: Alignment::new(edit.base(), &edit.sentences(), anchor, scale),
            scale,
        }
    }

    pub fn agreement(&self, change: &'a Change) -> Option<Agreement<'a>> {
        let alignment = &self.alignment;
        let target = match change.kind {
            ChangeKind::Words | ChangeKind::Blocks if change.old.is_empty() => {
                self.insertion_point(change).map(|at| at..at)?
            }
            _ => alignment.inner(change.old.clone()),
        };
        let matched = alignment.matched(&change.old);
        let is_partial = matched < change.old.len() || target.len() != matched;
        let inline = match change.literal() {
            Some(sides) => Some(self.same_literal(sides, target.clone())?),
            _ if 2 * matched < change.old.len() || self.has_already(change, &target) => {
                return None;
            }
            _ => None,
        };
        let stretch = alignment.stretch(&change.old, self.scale.rules.similarity);
        let is_whole = change.is_whole();
        if is_whole && self.is_only_headings(change) || !self.is_example_shared(change) {
            return None;
        }
        let ours = if is_whole && inline.is_none() {
            self.between_shared(change, &stretch)
                .filter(|_| !is_partial)?
        } else {
            self.in_shared(change, &stretch)?
        };
        let theirs = whole_sentences(alignment.theirs, hull(&alignment.common(&ours), &target));
        let is_itself =
            self.copy.path == self.edit.base().path && overlap(&stretch.words, &theirs) > 0;
        let is_heading =
            |document: &Document, word| document.block_at(word).map(|it| it.is_heading);
        let is_alike = target.is_empty() && is_whole
            || is_heading(alignment.ours, change.old.start.min(ours.end - 1))
                == is_heading(
                    alignment.theirs,
                    target.start.min(theirs.end.saturating_sub(1)),
                );
        (!is_itself && is_alike && !theirs.is_empty()).then(|| Agreement {
            change,
            target,
            is_partial: is_partial && inline.is_none(),
            inline,
            stretch: hull(&stretch.words, &ours),
            ours,
            theirs,
        })
    }

    /// Headings that come or go by themselves arrange their own page.
    fn is_only_headings(&self, change: &Change) -> bool {
        let sides = [
            (self.alignment.ours, &change.old),
            (&self.edit.current().document, &change.new),
        ];
        sides.into_iter().all(|(document, words)| {
            (words.clone()).all(|word| document.block_at(word).is_some_and(|it| it.is_heading))
        })
    }

    /// Code examples are adapted to their pages so often that only an exact copy counts, with the
    /// same prose right beside it. True for a change that is in no example.
    fn is_example_shared(&self, change: &Change) -> bool {
        let Some(example) = self.edit.example(change, self.scale.rules) else {
            return true;
        };
        let ours = self.alignment.ours;
        let same = self
            .alignment
            .runs()
            .find(|run| run.start <= example.start && example.end <= run.end);
        same.is_some_and(|same| self.scale.weigh(ours, same) >= self.scale.rules.min_words)
            && (self.alignment.partner(example.start))
                .and_then(|word| self.alignment.theirs.block_at(word))
                .is_some_and(|theirs| theirs.words.len() == example.len())
    }

    /// For a change within sentences: those sentences, if the copy shared them.
    fn in_shared(&self, change: &Change, stretch: &Stretch) -> Option<Range<usize>> {
        let (ours, sentences) = (self.alignment.ours, change.sentences.clone());
        let block = ours.block_at(sentences.start)?;
        let (own, min_words) = (length(ours, sentences.clone()), self.scale.rules.min_words);
        let (is_passage, likeness) = (stretch.length >= min_words, self.likeness(&sentences));
        let is_statement = is_statement(ours, sentences.end - 1);
        let is_enclosed = stretch.before.min(stretch.after) >= WHOLE_SENTENCE;
        let is_shared = if self.is_in_retargeted_link(change) {
            // The same target under the same words is evidence enough.
            own >= SHORTEST_SENTENCE && likeness >= LINK_LIKENESS
        } else if !self.scale.counts(ours, sentences.start)
            || (block.role == Role::Noise && !ours.is_description(sentences.start))
        {
            is_passage && likeness == 100
        } else if block.is_heading || own < SHORTEST_SENTENCE || (own < min_words && !is_statement)
        {
            is_enclosed && likeness == 100
        } else {
            let inside =
                stretch.words.start.max(sentences.start)..stretch.words.end.min(sentences.end);
            (likeness == 100 && own >= WHOLE_SENTENCE && is_statement)
                || (is_passage
                    && (likeness >= SENTENCE_LIKENESS || length(ours, inside) >= min_words))
        };
        // With next to nothing left of what they shared, the copy was replaced rather than edited.
        let lost = (self.edit.changes.iter())
            .filter(|change| change.kind == ChangeKind::Words)
            .map(|change| overlap(&change.old, &stretch.words));
        let survives = 3 * lost.sum::<usize>() <= 2 * stretch.words.len();
        (is_shared && survives).then_some(sentences)
    }

    /// Whether a change is of the target of a link that its words name, or of those words along with it.
    fn is_in_retargeted_link(&self, change: &Change) -> bool {
        if change.is_literal() {
            return self.edit.is_of_named_link(change);
        }
        self.edit.changes.iter().any(|it| match it.literal() {
            Some(sides) => {
                overlap(&it.old, &change.old) + overlap(&it.new, &change.new) > 0
                    && (self.same_literal(sides, self.alignment.inner(it.old.clone()))).is_some()
                    && self.edit.is_of_named_link(it)
            }
            _ => false,
        })
    }

    /// For whole sentences or blocks that came or went: a shared sentence beside them, if they are
    /// inside what the copy shared. Text beside a shared passage is no part of it.
    fn between_shared(&self, change: &Change, stretch: &Stretch) -> Option<Range<usize>> {
        let (ours, old) = (self.alignment.ours, &change.old);
        let neighbour = |word: Option<usize>| {
            let word = word.filter(|word| stretch.words.contains(word))?;
            let sentence = whole_sentences(ours, word..word + 1);
            (self.likeness(&sentence) >= SENTENCE_LIKENESS).then_some(sentence)
        };
        let (left, right) = (
            neighbour(old.start.checked_sub(1)),
            neighbour(Some(old.end)),
        );
        let holder = self.holder(change);
        let is_inside = if let Some(holder) = &holder {
            let is_shared = |side: &Option<Range<usize>>, is_end| side.is_some() || is_end;
            let at_ends = [old.start <= holder.start, old.end >= holder.end];
            is_shared(&left, at_ends[0])
                && is_shared(&right, at_ends[1])
                && (at_ends == [false; 2]
                    || self.likeness(holder) >= self.scale.rules.similarity.into())
        } else {
            left.is_some() && right.is_some() && stretch.before.min(stretch.after) >= WHOLE_SENTENCE
        };
        let is_in_twin =
            || old.is_empty() && are_twins(ours, self.alignment.theirs, self.scale.rules);
        let remains = stretch.before + stretch.after >= WHOLE_SENTENCE;
        if !(stretch.length >= self.scale.rules.min_words && remains && (is_inside || is_in_twin()))
        {
            return None;
        }
        let is_first = holder.is_some_and(|holder| old.start <= holder.start);
        let beside = if is_first {
            right.or(left)
        } else {
            left.or(right)
        };
        Some(hull(&beside?, old))
    }

    /// The old words of the paragraph that sentences came into or left, or of the list or table for
    /// items and rows.
    fn holder(&self, change: &Change) -> Option<Range<usize>> {
        if change.kind == ChangeKind::Words {
            return Some(self.edit.lineage.revision.old.clone());
        }
        let (file, words) = match change.old.is_empty() {
            true => (self.edit.current(), &change.new),
            false => (self.edit.base(), &change.old),
        };
        let structure = file.document.structure();
        let holds_more = |node: &&Node| {
            is_series(node)
                && words.end <= node.words.end as usize
                && node.words.len() > words.len()
        };
        let all = structure
            .ancestors(structure.block_at(words.start)?)
            .find(holds_more)?
            .words
            .indices();
        let total = self.alignment.ours.symbols().len();
        let start = change.old.start.saturating_sub(words.start - all.start);
        Some(start..total.min(change.old.end + (all.end - words.end)))
    }

    /// How much of our `words` and of the copy's sentences for them is the same, in percent. What
    /// lies beyond the aligned text is left out.
    fn likeness(&self, words: &Range<usize>) -> usize {
        let inside = self.alignment.aligned(words);
        if inside.is_empty() {
            return 0;
        }
        let mut theirs = self.alignment.common(&inside);
        if inside == *words {
            theirs = whole_sentences(self.alignment.theirs, theirs);
        }
        100 * self.alignment.matched(&inside) / inside.len().max(theirs.len())
    }

    /// Where new words belong in the copy: between the same two words, or after or before the same
    /// word at the same end of a sentence, paragraph, list or file.
    fn insertion_point(&self, change: &Change) -> Option<usize> {
        let (alignment, at) = (&self.alignment, change.old.start);
        let (current, theirs) = (&self.edit.current().document, alignment.theirs);
        let left = at.checked_sub(1).and_then(|word| alignment.partner(word));
        let right = alignment.partner(at);
        if right.is_some() && left.map(|word| word + 1) == right {
            return right;
        }
        let joins =
            |edge: usize| change.kind == ChangeKind::Words && !is_sentence_edge(current, edge);
        let (joins_left, joins_right) = (joins(change.new.start), joins(change.new.end));
        let holder = self.holder(change);
        let ours = holder.clone().unwrap_or(0..alignment.ours.symbols().len());
        let is_edge = |word: usize, edge: usize| {
            let ends = |words: Range<usize>| words.start == edge || words.end == edge;
            let structure = theirs.structure();
            let mut nodes = structure
                .block_at(word)
                .into_iter()
                .flat_map(|it| structure.ancestors(it));
            match (&holder, &change.kind) {
                _ if joins_left || joins_right => is_sentence_edge(theirs, edge),
                (None, _) => ends(0..theirs.symbols().len()),
                (_, ChangeKind::Words) => nodes.next().is_some_and(|it| ends(it.words.indices())),
                _ => {
                    ends(0..theirs.symbols().len())
                        || nodes.any(|it| is_series(it) && ends(it.words.indices()))
                }
            }
        };
        if !joins_right && (joins_left || at == ours.end) {
            left.filter(|&word| is_edge(word, word + 1))
                .map(|word| word + 1)
        } else if !joins_left && (joins_right || at == ours.start) {
            right.filter(|&word| is_edge(word, word))
        } else {
            None
        }
    }

    /// Whether the change brings the text into line with the copy. Where words repeat, a copy that
    /// has the change can be aligned as if it had not.
    fn has_already(&self, change: &Change, target: &Range<usize>) -> bool {
        let (old, theirs) = (
            self.alignment.ours.symbols(),
            self.alignment.theirs.symbols(),
        );
        let added = self.edit.added(change);
        // A new row or entry is known by its name.
        let name = entries::opening_name(&self.edit.current().document, change.new.start)
            .filter(|name| change.kind == ChangeKind::Blocks && name.len() < added.len());
        let phrase = name.map_or(added, |name| &added[..name.len()]);
        let is_near = |symbols: &[Symbol], at: &Range<usize>| {
            let reach = LONGEST_DETOUR + added.len();
            let near = &symbols[at.start.saturating_sub(reach)..symbols.len().min(at.end + reach)];
            near.windows(phrase.len()).any(|words| words == phrase)
        };
        if added.len() >= PHRASE && is_near(theirs, target) && !is_near(old, &change.old) {
            return true;
        }
        if added.len() > LONGEST_DETOUR {
            return false;
        }
        let reach = WHOLE_SENTENCE;
        let around = |symbols: &[Symbol], at: &Range<usize>, middle: &[Symbol]| {
            let after = &symbols[at.end..symbols.len().min(at.end + reach)];
            [
                &symbols[at.start.saturating_sub(reach)..at.start],
                middle,
                after,
            ]
            .concat()
        };
        let edited = around(old, &change.old, added);
        distance(&edited, &around(theirs, target, added))
            > distance(&edited, &around(theirs, target, &theirs[target.clone()]))
    }

    fn same_literal(&self, [old, new]: &[Inline; 2], target: Range<usize>) -> Option<Inline> {
        let (base, current) = (self.edit.base(), self.edit.current());
        let (was, is) = (
            literals::value(&base.document, old),
            literals::value(&current.document, new),
        );
        if new_links::is_plain(old) && !new_links::may_link_to(self.copy, (current, &is)) {
            return None;
        }
        // The page may have moved earlier, and its links be mended only now.
        let depth = |file: &File| file.path.components().count();
        let is_link = old.target.is_some();
        if is_link && depth(base) != depth(self.copy) && literals::is_rerouted(&was, &is) {
            return None;
        }
        new_links::counterparts(self.alignment.theirs, old, target)
            .into_iter()
            .find(|inline| {
                let own = (
                    &**self.copy,
                    &*literals::value(self.alignment.theirs, inline),
                );
                // One spelling leads to different files from two folders, so the copy's may be right.
                let leads_there = literals::agree(old.kind, (current, &is), own)
                    && !literals::agree(old.kind, (current, &is), (base, &was));
                literals::agree(old.kind, (base, &was), own) && !leads_there
            })
    }
}
