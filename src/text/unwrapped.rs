//! One region of a file as a document of its own, and the way back for edits that are made in it.

use std::borrow::Cow;

use super::document::Document;
use super::format::Format;
use super::region::{Region, line_end};
use super::syntax::ContainerKind;
use super::{Position, Role, Span, WordRange};

pub struct Unwrapped<'a> {
    outer: &'a Document,
    index: usize,
    /// The region's words in the outer document.
    pub words: WordRange,
}

/// A place in a notebook as its editors show it. Cells of every kind count, from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CellPosition {
    pub cell: u32,
    pub position: Position,
}

impl Document {
    /// The regions of prose that hold some of `words`.
    pub fn unwrap(&self, words: WordRange) -> impl Iterator<Item = Unwrapped<'_>> {
        let (regions, span) = (self.regions(), self.span(words).bytes());
        let first = regions.partition_point(|region| region.bounds.end <= span.start);
        (regions.iter().enumerate().skip(first))
            .take_while(move |(_, region)| region.bounds.start < span.end)
            .filter(|(_, region)| region.role == Role::Prose)
            .map(|(index, region)| Unwrapped {
                outer: self,
                index,
                words: self.words_in(Span::new(region.bounds.clone())),
            })
    }

    /// The source of `span`, without the comment marks and quoting of a file that embeds it.
    pub fn unquoted(&self, span: Span) -> Cow<'_, str> {
        let regions = self.regions();
        let first = regions.partition_point(|region| region.bounds.end <= span.start as usize);
        let touched = (regions[first..].iter())
            .take_while(|region| region.bounds.start < span.end as usize)
            .map(|Region { excerpt, .. }| {
                &excerpt.text()[excerpt.offset_of(span.start)..excerpt.offset_of(span.end)]
            });
        match regions {
            [] => Cow::Borrowed(&self.source()[span.bytes()]),
            _ => Cow::Owned(touched.collect::<Vec<_>>().join("\n\n")),
        }
    }

    /// Whether the source has this identifier outside the documents that it holds.
    pub fn has_in_code(&self, name: &str) -> bool {
        let (source, regions) = (self.source(), self.regions());
        let is_in_name = |c: char| c.is_alphanumeric() || c == '_';
        source.match_indices(name).any(|(at, _)| {
            let next = regions.partition_point(|region| region.bounds.end <= at);
            !source[..at].ends_with(is_in_name)
                && !source[at + name.len()..].starts_with(is_in_name)
                && regions.get(next).is_none_or(|it| at < it.bounds.start)
        })
    }

    /// `None` unless this is a notebook.
    pub fn cell_position(&self, offset: u32) -> Option<CellPosition> {
        self.format()
            .container_kind()
            .filter(|&kind| kind == ContainerKind::Notebook)?;
        let cells = self.regions();
        let index = cells.partition_point(|cell| cell.bounds.end < offset as usize);
        let excerpt = &cells.get(index)?.excerpt;
        let before = &excerpt.text()[..excerpt.offset_of(offset)];
        let line = before.rsplit('\n').next().unwrap_or(before);
        Some(CellPosition {
            cell: index as u32 + 1,
            position: Position {
                line: before.matches('\n').count() as u32 + 1,
                column: line.chars().count() as u32 + 1,
            },
        })
    }
}

impl Unwrapped<'_> {
    pub fn read(&self) -> Document {
        let format = self.outer.format().inner().unwrap_or(Format::Plain);
        Document::read(self.region().excerpt.text().to_owned(), format)
    }

    /// Where some bytes of the region's text are in the outer source.
    pub fn locate(&self, span: Span) -> Span {
        self.region().excerpt.locate(span)
    }

    /// `text` as the outer source would have it.
    pub(super) fn quote(&self, text: &str) -> String {
        let quoting = &self.region().quoting;
        quoting.quote(text, line_end(self.outer.source()))
    }

    /// The edits of the outer source that make these edits of the region, which are in order and apart.
    /// `None` unless the file then holds just that text here, and the same as before elsewhere.
    pub fn write<'t>(
        &self,
        edits: impl IntoIterator<Item = (Span, &'t str)>,
    ) -> Option<Vec<(Span, String)>> {
        let (source, region) = (self.outer.source(), self.region());
        let edits: Vec<_> = edits.into_iter().collect();
        let written = (edits
            .iter()
            .map(|&(span, text)| region.write(source, span, text)))
        .collect::<Option<Vec<_>>>()?;
        let wanted = splice(region.excerpt.text(), edits)?;
        let result = splice(source, written.iter().map(|(span, text)| (*span, &**text)))?;
        let embedding = self.outer.format().syntax().embedding()?;
        let (before, after) = (self.outer.regions(), (embedding.contents)(&result));
        let is_right = |(index, (old, new)): (usize, (&Region, &Region))| {
            let wanted = if index == self.index {
                &wanted
            } else {
                old.excerpt.text()
            };
            lines(wanted).eq(lines(new.excerpt.text()))
        };
        let is_sound = after.fault.is_none()
            && before.len() == after.regions.len()
            && before.iter().zip(&after.regions).enumerate().all(is_right);
        is_sound.then_some(written)
    }

    fn region(&self) -> &Region {
        &self.outer.regions()[self.index]
    }
}

fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.trim_ascii().lines().map(str::trim_ascii_end)
}

/// `None` if the edits overlap.
fn splice<'t>(text: &str, edits: impl IntoIterator<Item = (Span, &'t str)>) -> Option<String> {
    let (mut result, mut at) = (String::new(), 0);
    for (span, new) in edits {
        result.extend([text.get(at..span.start as usize)?, new]);
        at = span.end as usize;
    }
    Some(result + &text[at..])
}
