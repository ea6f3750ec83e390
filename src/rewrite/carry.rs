//! Turns the changes that a copy lacks into replacements in its source.
//!
//! A change is its words and as much of the punctuation beside them as changed with them. All else
//! in the copy stays. When in doubt this refuses, and what it does produce is read back as a check.

use std::ops::Range;

use super::gaps::{Gap, Part};
use super::runs::{Run, Token, gaps_of, has_markup, kept_choices};
use super::{Refusal, Replacement, markup, verify};
use crate::drift::Step;
use crate::drift::boundaries::{is_block_edge, word_bytes};
use crate::drift::items::Item;
use crate::text::{Document, Span, is_unspaced};

/// How many words a pair of marks may enclose beside those that changed.
const LONGEST_REACH: usize = 6;

pub struct Texts<'a> {
    pub old: &'a Document,
    pub new: &'a Document,
    pub copy: &'a Document,
}

/// One step, worked out: the copy's bytes that go, and the tokens that go and come.
struct Plan {
    bytes: Range<usize>,
    removed: Vec<Token>,
    added: Vec<Token>,
}

impl Texts<'_> {
    pub fn carry(&self, steps: &[Step]) -> Result<Vec<Replacement>, Refusal> {
        if let [step] = steps
            && let Some(replacements) = self.carry_items(step)?
        {
            verify::check_whole(
                self.copy,
                &replacements,
                &step.copy,
                &self.new.symbols()[step.new.clone()],
            )?;
            return Ok(replacements);
        }
        match self.carry_words(steps) {
            Err(Refusal::Markup) => {
                (self.carry_words(&self.with_other_halves(steps))).or(Err(Refusal::Markup))
            }
            result => result,
        }
    }

    fn carry_words(&self, steps: &[Step]) -> Result<Vec<Replacement>, Refusal> {
        let steps: Vec<_> = (self.with_respellings(steps).into_iter())
            .flat_map(|step| self.word_by_word(step))
            .collect();
        let (mut removed, mut added) = (String::new(), String::new());
        let mut replacements: Vec<Replacement> = Vec::new();
        for step in &steps {
            let plan = self.plan(step)?;
            removed.extend(gaps_of(&plan.removed).flat_map(|gap| [gap, " "]));
            added.extend(gaps_of(&plan.added).flat_map(|gap| [gap, " "]));
            let span = Span::new(plan.bytes.clone());
            if replacements
                .last()
                .is_some_and(|last| last.span.end > span.start)
            {
                return Err(Refusal::Conflict);
            }
            let text = self.rewrap(self.render(&plan.added, step)?, &plan.bytes);
            replacements.push(Replacement { span, text });
        }
        if markup::imbalance(&removed) != markup::imbalance(&added) {
            return Err(Refusal::Markup);
        }
        verify::check(self.new, self.copy, &steps, &replacements)?;
        Ok(replacements)
    }

    /// `None` unless the step adds or removes whole list items.
    fn carry_items(&self, step: &Step) -> Result<Option<Vec<Replacement>>, Refusal> {
        if step.new.is_empty() {
            let items = Item::all(self.copy, step.copy.clone());
            return items.map(|items| Item::remove(&items)).transpose();
        }
        let Some(items) = Item::all(self.new, step.new.clone()).filter(|_| step.old.is_empty())
        else {
            return Ok(None);
        };
        let body = |item: &Item| {
            let [before, after] = item.margins().map(|text| Token::Gap(text.to_owned()));
            let inner = Run::new(self.new, item.words.indices(), Part::Whole)?.inner_tokens();
            let tokens: Vec<_> = [before].into_iter().chain(inner).chain([after]).collect();
            self.render(&tokens, step)
        };
        let bodies: Vec<_> = items.iter().map(body).collect::<Result<_, _>>()?;
        let at = step.copy.start;
        let is_sibling = |ours: Option<Item>| {
            is_block_edge(self.copy, at) && ours.is_some_and(|ours| ours.is_level_with(&items[0]))
        };
        match (Item::before(self.copy, at), Item::at(self.copy, at)) {
            (_, Some(next)) if is_sibling(Item::at(self.new, step.new.end)) => {
                next.insert_before(&bodies)
            }
            (Some(last), _) if is_sibling(Item::before(self.new, step.new.start)) => {
                last.insert_after(&bodies)
            }
            _ => Err(Refusal::Structure),
        }
        .map(Some)
    }

    /// Widens steps over a few words that did not change, up to a gap that did. New emphasis, quotes
    /// or a link may have one half there.
    fn with_other_halves(&self, steps: &[Step]) -> Vec<Step> {
        let mut widened: Vec<Step> = Vec::new();
        for (index, step) in steps.iter().enumerate() {
            let (Step { old, new, copy }, mut step) = (step, step.clone());
            let floor = widened.last().map_or(0, |last| last.copy.end);
            let ceiling = steps
                .get(index + 1)
                .map_or(usize::MAX, |next| next.copy.start);
            let left = self.reach([old.start, new.start, copy.start], -1, copy.start - floor);
            let right = self.reach([old.end, new.end, copy.end], 1, ceiling - copy.end);
            for words in [&mut step.old, &mut step.new, &mut step.copy] {
                *words = words.start - left..words.end + right;
            }
            widened.push(step);
        }
        widened
    }

    /// How many shared words lie between a boundary in the three texts and the next gap that the edit
    /// changed, going in `direction`. Zero if there is none within `room` words and the block.
    fn reach(&self, mut at: [usize; 3], direction: isize, room: usize) -> usize {
        let documents = [self.old, self.new, self.copy];
        for words in 1..=room.min(LONGEST_REACH) {
            let word = |side: usize| {
                let is_inside = words == 1 || !is_block_edge(documents[side], at[side]);
                let index = at[side]
                    .checked_add_signed(direction.min(0))
                    .filter(|_| is_inside)?;
                documents[side].symbols().get(index)
            };
            if word(0).is_none() || word(0) != word(1) || word(0) != word(2) {
                break;
            }
            at = at.map(|index| index.wrapping_add_signed(direction));
            let part = if direction < 0 {
                Part::Tail
            } else {
                Part::Head
            };
            if Gap::before(self.old, at[0], part).shape != Gap::before(self.new, at[1], part).shape
            {
                return words;
            }
        }
        0
    }

    /// Widens steps over a neighbour whose letter case changed with them, as when a sentence gains
    /// or loses its first word.
    fn with_respellings(&self, steps: &[Step]) -> Vec<Step> {
        let is_respelled = |old: usize, new: usize, copy: usize| {
            self.old.symbols()[old] == self.new.symbols()[new]
                && self.old.word(old) != self.new.word(new)
                && self.old.word(old) == self.copy.word(copy)
        };
        let mut widened = steps.to_vec();
        for (index, step) in widened.iter_mut().enumerate() {
            let ends = [
                (self.old, &step.old),
                (self.new, &step.new),
                (self.copy, &step.copy),
            ];
            let can_follow = ends.iter().all(|(document, words)| {
                words.end < document.symbols().len()
                    && (words.is_empty() || !is_block_edge(document, words.end))
            });
            if can_follow
                && steps
                    .get(index + 1)
                    .is_none_or(|next| next.copy.start > step.copy.end)
                && is_respelled(step.old.end, step.new.end, step.copy.end)
            {
                step.old.end += 1;
                step.new.end += 1;
                step.copy.end += 1;
            }
        }
        widened
    }

    /// Splits a step that only swaps words for as many others, so that all between them stays.
    fn word_by_word(&self, step: Step) -> Vec<Step> {
        let shape = |document, index| Gap::before(document, index, Part::Whole).shape;
        let keeps_gap =
            |at| shape(self.old, step.old.start + at) == shape(self.new, step.new.start + at);
        let length = step.old.len();
        if length != step.new.len() || length != step.copy.len() || !(1..length).all(keeps_gap) {
            return vec![step];
        }
        let nth = |words: &Range<usize>, at: usize| words.start + at..words.start + at + 1;
        (0..length)
            .map(|at| Step {
                old: nth(&step.old, at),
                new: nth(&step.new, at),
                copy: nth(&step.copy, at),
            })
            .collect()
    }

    fn plan(&self, step: &Step) -> Result<Plan, Refusal> {
        let part = self.part_for(step)?;
        let mut old = Run::new(self.old, step.old.clone(), part)?;
        let new = Run::new(self.new, step.new.clone(), part)?;
        let copy = Run::new(self.copy, step.copy.clone(), part)?;
        if !old.words.is_empty() && !new.words.is_empty() {
            // The copy may have the new punctuation already.
            if copy.left.shape == new.left.shape {
                old.left = new.left.clone();
            }
            if copy.right.shape == new.right.shape {
                old.right = new.right.clone();
            }
        }
        let breaks_in =
            |bytes: &Range<usize>| line_breaks(&self.copy.source()[bytes.clone()]).len();
        let located = kept_choices(&old, &new).into_iter().filter_map(|kept| {
            let (bytes, fit) = copy.locate(&old, kept)?;
            Some((fit, usize::MAX - breaks_in(&bytes), kept, bytes))
        });
        let Some((.., kept, bytes)) = located.max_by_key(|&(fit, unbroken, ..)| (fit, unbroken))
        else {
            return Err(if copy.is_marked_up() {
                Refusal::Markup
            } else {
                Refusal::Conflict
            });
        };
        let (removed, added) = (old.tokens(kept), new.tokens(kept));

        let moves_markup = has_markup(&removed, self.old) || has_markup(&added, self.new);
        let is_safe = if moves_markup {
            markup::is_same_syntax(self.new.format(), self.copy.format())
                && copy.marks() == old.marks()
        } else {
            !has_markup(&copy.inner_tokens(), self.copy)
        };
        is_safe
            .then_some(Plan {
                bytes,
                removed,
                added,
            })
            .ok_or(Refusal::Markup)
    }

    /// Words that come or go at the edge of a block belong to one side of the gap there.
    fn part_for(&self, step: &Step) -> Result<Part, Refusal> {
        let (document, words, other, at) = match (step.old.is_empty(), step.new.is_empty()) {
            (true, _) => (self.new, &step.new, self.old, step.old.start),
            (_, true) => (self.old, &step.old, self.new, step.new.start),
            _ => return Ok(Part::Whole),
        };
        let edges = (
            is_block_edge(document, words.start),
            is_block_edge(document, words.end),
        );
        match (edges, is_block_edge(other, at)) {
            ((false, false), false) => Ok(Part::Whole),
            ((false, true), true) => Ok(Part::Head),
            ((true, false), true) => Ok(Part::Tail),
            _ => Err(Refusal::Structure),
        }
    }

    /// The added tokens as source text of the copy's format.
    fn render(&self, added: &[Token], step: &Step) -> Result<String, Refusal> {
        let (from, to) = (self.new.format(), self.copy.format());
        let is_verbatim = markup::is_same_syntax(from, to);
        let in_code = !step.copy.is_empty() && self.copy.is_code(step.copy.start);
        let render = |token: &Token| match token {
            Token::Word(index) if is_verbatim => {
                Some(self.new.source()[word_bytes(self.new, *index)].to_owned())
            }
            Token::Gap(gap) if is_verbatim => Some(gap.clone()),
            Token::Word(index) => markup::escape(self.new.word(*index), to, in_code),
            Token::Gap(gap) => markup::escape(&markup::visible(gap, from)?, to, in_code),
        };
        added
            .iter()
            .map(render)
            .collect::<Option<_>>()
            .ok_or(Refusal::Markup)
    }

    /// Gives `text` the line breaks of the bytes that it replaces, at the nearest places to wrap.
    fn rewrap(&self, mut text: String, bytes: &Range<usize>) -> String {
        let replaced = &self.copy.source()[bytes.clone()];
        let mut limit = text.len();
        for line_break in line_breaks(replaced).into_iter().rev() {
            let places = text[..limit].char_indices().filter_map(|(at, c)| {
                let is_between_letters = wraps_anywhere(c) && text[..at].ends_with(wraps_anywhere);
                (c == ' ' || is_between_letters).then(|| at..at + usize::from(c == ' '))
            });
            if let Some(place) = places.min_by_key(|place| place.start.abs_diff(line_break.start)) {
                limit = place.start;
                text.replace_range(place, &replaced[line_break]);
            }
        }
        text
    }
}

/// Kana and Chinese characters. The other scripts without spaces wrap only between syllables.
fn wraps_anywhere(c: char) -> bool {
    is_unspaced(c) && c.is_alphabetic() && c >= '\u{3041}'
}

/// Each line end in `text`, with the indent that follows it.
fn line_breaks(text: &str) -> Vec<Range<usize>> {
    let mut breaks = Vec::new();
    let mut at = 0;
    while let Some(offset) = text[at..].find(['\n', '\r']) {
        let start = at + offset;
        at = text.len()
            - text[start..]
                .trim_start_matches(['\n', '\r', ' ', '\t', '>'])
                .len();
        breaks.push(start..at);
    }
    breaks
}
