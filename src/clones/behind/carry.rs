//! Turns the changes that a copy lacks into replacements in its source.
//!
//! A change is its words and as much of the punctuation beside them as changed with them. All else
//! in the copy stays. When in doubt this refuses, and what it does produce is read back as a check.

use std::ops::Range;

use super::gaps::{Gap, Part, block_at, is_block_edge, word_bytes};
use super::three_way::Step;
use super::{Refusal, Replacement, markup};
use crate::text::{Document, Role, Span};

pub struct Texts<'a> {
    pub old: &'a Document,
    pub new: &'a Document,
    pub copy: &'a Document,
}

/// A run of words with the gaps on both sides. With no words, the two gaps are one and the same.
struct Run<'a> {
    document: &'a Document,
    words: Range<usize>,
    left: Gap,
    right: Gap,
}

/// How many characters at the far end of each gap the edit kept.
#[derive(Clone, Copy)]
struct Kept {
    left: usize,
    right: usize,
}

enum Token {
    Word(usize),
    Gap(String),
}

/// One step, worked out: the copy's bytes that go, and the tokens that go and come.
struct Plan {
    bytes: Range<usize>,
    removed: Vec<Token>,
    added: Vec<Token>,
}

impl Texts<'_> {
    pub fn carry(&self, steps: &[Step]) -> Result<Vec<Replacement>, Refusal> {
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
        super::proofread::check(self, &steps, &replacements)?;
        Ok(replacements)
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

    /// Gives `text` the line breaks of the bytes that it replaces, at the spaces nearest to them.
    fn rewrap(&self, mut text: String, bytes: &Range<usize>) -> String {
        let replaced = &self.copy.source()[bytes.clone()];
        let mut limit = text.len();
        for line_break in line_breaks(replaced).into_iter().rev() {
            let spaces = text[..limit].match_indices(' ').map(|(offset, _)| offset);
            if let Some(space) = spaces.min_by_key(|space| space.abs_diff(line_break.start)) {
                text.replace_range(space..=space, &replaced[line_break]);
                limit = space;
            }
        }
        text
    }
}

impl<'a> Run<'a> {
    fn new(document: &'a Document, words: Range<usize>, part: Part) -> Result<Self, Refusal> {
        let parts = if words.is_empty() {
            [part; 2]
        } else {
            [Part::Tail, Part::Head]
        };
        let left = Gap::before(document, words.start, parts[0]);
        let right = Gap::before(document, words.end, parts[1]);
        if !words.is_empty() {
            let block = block_at(document, words.start).ok_or(Refusal::Structure)?;
            // In a code block the ends of lines matter, and the gaps do not keep them.
            let source = &document.source()[left.offsets[left.shape.len()]..right.offsets[0]];
            if words.end > block.words.end as usize
                || (block.role == Role::Code && source.contains(['\n', '\r']))
            {
                return Err(Refusal::Structure);
            }
        }
        Ok(Self {
            document,
            words,
            left,
            right,
        })
    }

    /// The words, and all but the kept ends of the gaps.
    fn tokens(&self, kept: Kept) -> Vec<Token> {
        let end = self.right.shape.len() - kept.right;
        if self.words.is_empty() {
            return vec![Token::Gap(self.left.shape[kept.left..end].iter().collect())];
        }
        let mut tokens = vec![Token::Gap(self.left.shape[kept.left..].iter().collect())];
        tokens.extend(self.inner_tokens());
        tokens.push(Token::Gap(self.right.shape[..end].iter().collect()));
        tokens
    }

    fn inner_tokens(&self) -> Vec<Token> {
        let gap = |index| {
            Gap::before(self.document, index, Part::Whole)
                .shape
                .into_iter()
                .collect()
        };
        let pairs = self
            .words
            .clone()
            .map(|index| [Token::Gap(gap(index)), Token::Word(index)]);
        pairs.flatten().skip(1).collect()
    }

    /// The bytes of this run that match what the edit removed from `old`, and how good the fit is.
    fn locate(&self, old: &Run, kept: Kept) -> Option<(Range<usize>, usize)> {
        let before = &old.left.shape[kept.left..];
        let after = &old.right.shape[..old.right.shape.len() - kept.right];
        let (left, right) = (&self.left, &self.right);
        let from_end = left
            .shape
            .ends_with(before)
            .then(|| left.shape.len() - before.len());
        let from_start = right.shape.starts_with(after).then_some(after.len());
        if !self.words.is_empty() {
            return Some((left.offsets[from_end?]..right.offsets[from_start?], 0));
        }
        // An insertion goes where most of the gap agrees. Beside a space, it is outside any markup.
        let removed = after.len() - kept.left;
        let fit = |shape: &[char]| shape.len() + if shape.contains(&' ') { 100 } else { 0 };
        let early = from_start.map(|end| (end - removed, fit(after)));
        let late = from_end.map(|start| (start, fit(before)));
        let (start, fit) = late.into_iter().chain(early).max_by_key(|&(_, fit)| fit)?;
        Some((left.offsets[start]..left.offsets[start + removed], fit))
    }

    /// The gaps in and around the run that hold markup, each with its place.
    fn marks(&self) -> Vec<(usize, String)> {
        let tokens = self.tokens(Kept { left: 0, right: 0 });
        (gaps_of(&tokens).enumerate())
            .filter(|(_, gap)| markup::visible(gap, self.document.format()).is_none())
            .map(|(place, gap)| (place, gap.trim().to_owned()))
            .collect()
    }

    fn is_marked_up(&self) -> bool {
        !self.marks().is_empty()
    }
}

/// The ways to keep the most of the gaps. There are several when words come or go, as the space
/// that goes with them may be on either side.
fn kept_choices(old: &Run, new: &Run) -> Vec<Kept> {
    let is_same = |(a, b): &(&char, &char)| a == b;
    let left = old
        .left
        .shape
        .iter()
        .zip(&new.left.shape)
        .take_while(is_same)
        .count();
    let rights = old
        .right
        .shape
        .iter()
        .rev()
        .zip(new.right.shape.iter().rev());
    let right = rights.take_while(is_same).count();
    let lone_gap = [old, new].into_iter().find(|run| run.words.is_empty());
    let total = lone_gap.map_or(left + right, |run| run.left.shape.len().min(left + right));
    (total.saturating_sub(right)..=left.min(total))
        .map(|left| Kept {
            left,
            right: total - left,
        })
        .collect()
}

fn gaps_of(tokens: &[Token]) -> impl Iterator<Item = &str> {
    tokens.iter().filter_map(|token| match token {
        Token::Gap(gap) => Some(gap.as_str()),
        Token::Word(_) => None,
    })
}

fn has_markup(tokens: &[Token], document: &Document) -> bool {
    gaps_of(tokens).any(|gap| markup::visible(gap, document.format()).is_none())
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
