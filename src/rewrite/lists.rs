//! Adds and removes list items, written like their neighbours.

use std::ops::Range;

use super::gaps::word_bytes;
use super::items::{Item, Opening, indent};
use super::wrapping::line_end;
use super::{Refusal, Replacement};
use crate::text::Span;

impl<'a> Item<'a> {
    /// What stands between the marker and the first word, and after the last word.
    pub fn margins(&self) -> [&'a str; 2] {
        let (source, words) = (self.document.source(), self.words.indices());
        [
            &source[self.body.start..word_bytes(self.document, words.start).start],
            source[word_bytes(self.document, words.end - 1).end..self.body.end].trim_end(),
        ]
    }

    /// Puts items with these `bodies` before this one, written like it.
    pub fn insert_before(&self, bodies: &[String]) -> Result<Vec<Replacement>, Refusal> {
        let items = (1..).zip(bodies);
        let text = items.map(|(nth, body)| Ok(format!("{body}{}", self.opening_after(nth)?)));
        let at = self.body.start;
        self.with_renumbering(at..at, text.collect::<Result<_, _>>()?, bodies.len() as i64)
    }

    /// Puts items with these `bodies` after this one, written like it.
    pub fn insert_after(&self, bodies: &[String]) -> Result<Vec<Replacement>, Refusal> {
        self.check_is_childless()?;
        let items = (1..).zip(bodies);
        let text = items.map(|(nth, body)| Ok(format!("{}{body}", self.opening_after(nth)?)));
        let at = self.body.end;
        self.with_renumbering(at..at, text.collect::<Result<_, _>>()?, bodies.len() as i64)
    }

    /// Removes `items`, which follow each other, with their lines.
    pub fn remove(items: &[Self]) -> Result<Vec<Replacement>, Refusal> {
        items.iter().try_for_each(Self::check_is_childless)?;
        let (first, last) = (&items[0], &items[items.len() - 1]);
        let has_own_gap = first.is_blank(first.first_line - 1) && last.is_blank(last.last_line + 1);
        let lines = 1 + u32::from(has_own_gap);
        let line = |number| first.document.line(number).map(Span::bytes);
        let start = first.body.start - first.opening.len();
        let bytes = match line(last.last_line + lines) {
            Some(next) => start..next.start,
            None => {
                line(first.first_line.saturating_sub(lines)).map_or(start, |it| it.end)
                    ..last.body.end
            }
        };
        last.with_renumbering(bytes, String::new(), -(items.len() as i64))
    }

    /// The line end, indent and marker of an item that is `nth` after this one.
    fn opening_after(&self, nth: i64) -> Result<String, Refusal> {
        let Opening { indent, sign, .. } = self.opening;
        let line_end = line_end(self.document.source());
        let mut text = line_end.to_owned();
        if self.is_blank(self.first_line - 1) && self.is_blank(self.last_line + 1) {
            text.extend([indent.trim_end(), line_end]);
        }
        let digits = self
            .opening
            .digits_plus(if self.counts() { nth } else { 0 })?;
        text.extend([indent, &digits, sign]);
        Ok(text)
    }

    /// One replacement, and those that add `shift` to the numbers of the items after this one.
    fn with_renumbering(
        &self,
        bytes: Range<usize>,
        text: String,
        shift: i64,
    ) -> Result<Vec<Replacement>, Refusal> {
        let span = Span::new(bytes);
        let mut replacements = vec![Replacement { span, text }];
        for (start, opening) in self.later().filter(|_| self.counts()) {
            let start = start + opening.indent.len();
            replacements.push(Replacement {
                span: Span::new(start..start + opening.digits.len()),
                text: opening.digits_plus(shift)?,
            });
        }
        Ok(replacements)
    }

    /// Whether the list's numbers rise. Many writers give every item a 1.
    fn counts(&self) -> bool {
        match self.later().next() {
            Some((_, next)) => next.digits != self.opening.digits,
            None => !matches!(self.opening.digits, "" | "0" | "1"),
        }
    }

    /// The later items of this list, each with the offset of its line.
    fn later(&self) -> impl Iterator<Item = (usize, Opening<'a>)> {
        let own = self.opening;
        (self.lines_below().filter(|(_, line)| !self.is_deeper(line))).map_while(
            move |(at, line)| {
                let opening = Opening::of(line)?;
                let is_same_list = opening.indent == own.indent
                    && opening.sign == own.sign
                    && (opening.digits != "1" || own.digits == "1");
                is_same_list.then_some((at, opening))
            },
        )
    }

    /// What is indented under an item would end up under another.
    fn check_is_childless(&self) -> Result<(), Refusal> {
        match self.lines_below().next() {
            Some((_, line)) if self.is_deeper(line) || line.trim() == "+" => {
                Err(Refusal::Structure)
            }
            _ => Ok(()),
        }
    }

    /// The lines after this item that are not blank, with their offsets.
    fn lines_below(&self) -> impl Iterator<Item = (usize, &'a str)> + use<'a> {
        let document = self.document;
        ((self.last_line + 1..).map_while(|number| document.line(number)))
            .map(|line| (line.start as usize, &document.source()[line.bytes()]))
            .filter(|(_, line)| indent(line) != *line)
    }

    fn is_deeper(&self, line: &str) -> bool {
        indent(line).len() > self.opening.indent.len()
    }

    /// Beyond the ends of the file, all lines are.
    fn is_blank(&self, number: u32) -> bool {
        let line = self.document.line(number);
        let text = line.map_or("", |line| &self.document.source()[line.bytes()]);
        indent(text) == text
    }
}

impl Opening<'_> {
    /// A number of another width is refused, as the lines under its item would have to move too.
    fn digits_plus(self, shift: i64) -> Result<String, Refusal> {
        let Ok(number) = self.digits.parse::<u32>() else {
            return Ok(self.digits.to_owned());
        };
        let digits = (i64::from(number) + shift).to_string();
        (digits.len() == self.digits.len())
            .then_some(digits)
            .ok_or(Refusal::Structure)
    }
}
