//! Runs of words with the punctuation and markup around them, which an edit changes together.

use std::ops::Range;

use super::gaps::{Gap, Part};
use super::{Refusal, markup};
use crate::text::{Document, Role};

/// A run of words with the gaps on both sides. With no words, the two gaps are one and the same.
pub struct Run<'a> {
    document: &'a Document,
    pub words: Range<usize>,
    pub left: Gap,
    pub right: Gap,
}

/// How many characters at the far end of each gap the edit kept.
#[derive(Clone, Copy)]
pub struct Kept {
    left: usize,
    right: usize,
}

pub enum Token {
    Word(usize),
    Gap(String),
}

impl<'a> Run<'a> {
    pub fn new(document: &'a Document, words: Range<usize>, part: Part) -> Result<Self, Refusal> {
        let parts = if words.is_empty() {
            [part; 2]
        } else {
            [Part::Tail, Part::Head]
        };
        let left = Gap::before(document, words.start, parts[0]);
        let right = Gap::before(document, words.end, parts[1]);
        if !words.is_empty() {
            let block = document.block_at(words.start).ok_or(Refusal::Structure)?;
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
    pub fn tokens(&self, kept: Kept) -> Vec<Token> {
        let end = self.right.shape.len() - kept.right;
        if self.words.is_empty() {
            return vec![Token::Gap(self.left.shape[kept.left..end].iter().collect())];
        }
        let mut tokens = vec![Token::Gap(self.left.shape[kept.left..].iter().collect())];
        tokens.extend(self.inner_tokens());
        tokens.push(Token::Gap(self.right.shape[..end].iter().collect()));
        tokens
    }

    pub fn inner_tokens(&self) -> Vec<Token> {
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
    pub fn locate(&self, old: &Run, kept: Kept) -> Option<(Range<usize>, usize)> {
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
        let splits_mark = |at: usize| {
            let pair = at
                .checked_sub(1)
                .and_then(|before| left.shape.get(before..=at));
            pair.is_some_and(|pair| pair[0] == pair[1])
        };
        let places = late
            .into_iter()
            .chain(early)
            .filter(|&(start, _)| !splits_mark(start));
        let (start, fit) = places.max_by_key(|&(_, fit)| fit)?;
        Some((left.offsets[start]..left.offsets[start + removed], fit))
    }

    /// The gaps in and around the run that hold markup, each with its place.
    pub fn marks(&self) -> Vec<(usize, String)> {
        let tokens = self.tokens(Kept { left: 0, right: 0 });
        (gaps_of(&tokens).enumerate())
            .filter(|(_, gap)| markup::visible(gap, self.document.format()).is_none())
            .map(|(place, gap)| (place, gap.trim().to_owned()))
            .collect()
    }

    pub fn is_marked_up(&self) -> bool {
        !self.marks().is_empty()
    }
}

/// The ways to keep the most of the gaps. There are several when words come or go, as the space
/// that goes with them may be on either side.
pub fn kept_choices(old: &Run, new: &Run) -> Vec<Kept> {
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

pub fn gaps_of(tokens: &[Token]) -> impl Iterator<Item = &str> {
    tokens.iter().filter_map(|token| match token {
        Token::Gap(gap) => Some(gap.as_str()),
        Token::Word(_) => None,
    })
}

pub fn has_markup(tokens: &[Token], document: &Document) -> bool {
    gaps_of(tokens).any(|gap| markup::visible(gap, document.format()).is_none())
}
