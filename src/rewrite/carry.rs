//! Carries an edit word by word, into a copy of any format and with markup of its own.
//!
//! A change is its words and as much of the punctuation beside them as changed with them. All else
//! in the copy stays. When in doubt this refuses, and what it does produce is read back as a check.

use std::ops::Range;

use super::gaps::{Gap, Part, is_block_edge, word_bytes};
use super::items::Item;
use super::links::Relinker;
use super::runs::{Run, Token, gaps_of, has_markup, kept_choices};
use super::verify::{self, Expected};
use super::wrapping::{line_breaks, rewrap, unwrap};
use super::{Refusal, Replacement, markup};
use crate::drift::Step;
use crate::text::{Document, Role, Span};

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
    pub fn carry_words(&self, steps: &[Step]) -> Result<Vec<Replacement>, Refusal> {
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
            let text = rewrap(
                self.render(&plan.added, step)?,
                &self.copy.source()[plan.bytes],
            );
            replacements.push(Replacement { span, text });
        }
        if markup::imbalance(&removed) != markup::imbalance(&added) {
            return Err(Refusal::Markup);
        }
        let result = verify::read_back(self.copy, &replacements)?;
        let (new, copy, steps) = (self.new, self.copy, &steps[..]);
        let expected = Expected { new, copy, steps };
        expected.check_words(&result)?;
        expected.check_code(
            &result,
            &(steps[0].new.start..steps[steps.len() - 1].new.end),
        )?;
        let is_sound = result.blocks().len() == copy.blocks().len();
        is_sound.then_some(replacements).ok_or(Refusal::Markup)
    }

    /// `None` unless the step adds or removes whole list items.
    pub fn carry_items(
        &self,
        step: &Step,
        relinker: &Relinker,
    ) -> Result<Option<Vec<Replacement>>, Refusal> {
        if step.new.is_empty() {
            let items = Item::all(self.copy, step.copy.clone());
            return items.map(|items| Item::remove(&items)).transpose();
        }
        let Some(items) = Item::all(self.new, step.new.clone()).filter(|_| step.old.is_empty())
        else {
            return Ok(None);
        };
        let body = |item: &Item| {
            if self.new.format().means_the_same_in(self.copy.format()) {
                let body = relinker.source(Span::new(item.body.clone()))?;
                return Ok(unwrap(&body));
            }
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
                literal: None,
            })
            .collect()
    }

    fn plan(&self, step: &Step) -> Result<Plan, Refusal> {
        let is_example = |document: &Document, words: &Range<usize>| {
            let block = document.block_at(words.start).filter(|_| !words.is_empty());
            block.map(|it| it.role == Role::Code)
        };
        let sides = is_example(self.old, &step.old).zip(is_example(self.new, &step.new));
        // Words alone cannot open or close a fence.
        if sides.is_some_and(|(was, is)| was != is) {
            return Err(Refusal::Markup);
        }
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
            self.new.format().means_the_same_in(self.copy.format()) && copy.marks() == old.marks()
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
        let is_verbatim = from.means_the_same_in(to);
        let in_code = !step.copy.is_empty() && self.copy.is_code(step.copy.start);
        let render = |token: &Token| match token {
            Token::Word(index) if is_verbatim => {
                Some(self.new.source()[word_bytes(self.new, *index)].to_owned())
            }
            Token::Gap(gap) if is_verbatim => Some(gap.clone()),
            Token::Word(index) => to.syntax().escape(self.new.word(*index), in_code),
            Token::Gap(gap) => to.syntax().escape(&markup::visible(gap, from)?, in_code),
        };
        added
            .iter()
            .map(render)
            .collect::<Option<_>>()
            .ok_or(Refusal::Markup)
    }
}
