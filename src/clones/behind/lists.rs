//! List items as they are written: lines that open with a bullet or a number.

use std::ops::Range;

use super::gaps::{block_at, word_bytes};
use super::{Refusal, Replacement};
use crate::text::{Document, Span, WordRange};

/// A block that is a list item, and has its lines to itself.
pub struct Item<'a> {
    pub words: WordRange,
    /// The source from the end of the marker to the end of the last line.
    body: Range<usize>,
    document: &'a Document,
    opening: Opening<'a>,
    first_line: u32,
    last_line: u32,
}

/// The start of an item's first line.
#[derive(Clone, Copy)]
struct Opening<'a> {
    indent: &'a str,
    /// Empty before a bullet.
    digits: &'a str,
    /// The bullet, or what follows the number, and the spaces after it.
    sign: &'a str,
}

impl<'a> Item<'a> {
    /// The item that holds the word at `index`.
    pub fn at(document: &'a Document, index: usize) -> Option<Self> {
        let words = block_at(document, index)?.words;
        let span = document.span(words);
        let [first_line, last_line] = [span.start, span.end].map(|at| document.position(at).line);
        let lines = document.line(first_line)?.start..document.line(last_line)?.end;
        let opening = Opening::of(&document.source()[lines.start as usize..span.start as usize])?;
        let (start, end) = (lines.start, lines.end);
        (document.words_in(Span { start, end }) == words).then(|| Self {
            words,
            body: start as usize + opening.len()..end as usize,
            document,
            opening,
            first_line,
            last_line,
        })
    }

    /// The item that ends just before the word at `index`, or holds the word before it.
    pub fn before(document: &'a Document, index: usize) -> Option<Self> {
        Self::at(document, index.checked_sub(1)?)
    }

    /// The items that `words` consists of, if they are all of one level.
    pub fn all(document: &'a Document, words: Range<usize>) -> Option<Vec<Self>> {
        let mut items: Vec<Self> = Vec::new();
        let mut at = words.start;
        while at < words.end {
            let item = Self::at(document, at).filter(|item| {
                item.words.start as usize == at && items.iter().all(|it| it.is_level_with(item))
            })?;
            at = item.words.end as usize;
            items.push(item);
        }
        (at == words.end && !items.is_empty()).then_some(items)
    }

    pub fn is_level_with(&self, other: &Self) -> bool {
        self.opening.indent == other.opening.indent && self.opening.sign == other.opening.sign
    }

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
        let source = self.document.source();
        let line_end =
            (["\r\n", "\r"].into_iter().find(|end| source.contains(end))).unwrap_or("\n");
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

impl<'a> Opening<'a> {
    fn of(line: &'a str) -> Option<Self> {
        let (indent, rest) = line.split_at(indent(line).len());
        let (digits, rest) = rest.split_at(rest.bytes().take_while(u8::is_ascii_digit).count());
        let (sign, after) = rest.split_at(rest.find([' ', '\t'])?);
        let is_marker = match digits {
            "" => matches!(sign, "-" | "+" | "*" | "**" | "." | "#." | "•" | "\\item"),
            _ => matches!(sign, "." | ")"),
        };
        let sign = &rest[..rest.len() - after.trim_start_matches([' ', '\t']).len()];
        is_marker.then_some(Self {
            indent,
            digits,
            sign,
        })
    }

    fn len(self) -> usize {
        self.indent.len() + self.digits.len() + self.sign.len()
    }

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

/// The spaces and quote marks that `line` starts with.
fn indent(line: &str) -> &str {
    &line[..line.len() - line.trim_start_matches([' ', '\t', '>']).len()]
}
