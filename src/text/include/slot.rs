//! A passage in its page, and what is around it.

use std::path::Path;

use super::paths::folder_of;
use crate::text::readers::scan::{Line, Lines, after_front_matter, list_marker};
use crate::text::{Document, Format, InlineKind, Node, NodeKind, Span};

/// Whole blocks of a page, which an include could stand for.
#[derive(Clone, Copy)]
pub struct Slot<'a> {
    pub page: &'a Path,
    pub document: &'a Document,
    /// Without the first line's margin and the last line end.
    pub span: Span,
    /// The passage as a file of its own.
    pub alone: &'a Document,
    /// Whether other files include the page.
    pub is_included: bool,
}

impl<'a> Slot<'a> {
    pub fn text(&self) -> &'a str {
        self.alone.source()
    }

    /// The indentation and bullets before the passage.
    pub fn margin(&self) -> &'a str {
        let before = self.before();
        &before[before.rfind(['\n', '\r']).map_or(0, |at| at + 1)..]
    }

    /// The text with spaces in place of its code.
    pub fn prose(&self) -> String {
        without_code(self.alone)
    }

    /// Whether it starts in the front matter, or in what AsciiDoc has for that.
    pub fn is_metadata(&self) -> bool {
        let is_attribute =
            self.document.format() == Format::AsciiDoc && self.text().starts_with(':');
        is_attribute || (self.span.start as usize) < after_front_matter(self.document.source())
    }

    /// The lines right above the passage, up to a blank one.
    pub fn adjoining_text(&self) -> String {
        let mut lines: Vec<_> = self
            .lines_above()
            .take_while(|it| !it.trim().is_empty())
            .collect();
        lines.reverse();
        lines.join("\n")
    }

    pub(super) fn folder(&self) -> &'a Path {
        folder_of(self.page)
    }

    pub(super) fn before(&self) -> &'a str {
        &self.document.source()[..self.span.start as usize]
    }

    pub(super) fn follows_bullet(&self) -> bool {
        !self.margin().trim().is_empty()
    }

    /// The lines above the passage, the nearest first, with their indentation.
    pub(super) fn lines_above(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        let before = self.before();
        before[..before.len() - self.margin().len()].lines().rev()
    }

    pub(super) fn lines_below(&self) -> impl Iterator<Item = Line<'a>> + use<'a> {
        Lines::new(self.document.source(), self.span.end as usize).skip(1)
    }

    /// The lists, notes and other nodes that the passage is in, outermost first.
    pub(super) fn containers(&self) -> impl DoubleEndedIterator<Item = &'a Node> + use<'a> {
        let span = self.span;
        (self.document.structure().nodes().iter()).filter(move |node| {
            let holds = node.span.start <= span.start && span.end <= node.span.end;
            holds && node.span != span && !node.kind.is_block()
        })
    }

    pub(super) fn headings(&self) -> impl Iterator<Item = &'a Node> + use<'a> {
        let nodes = self.document.structure().nodes().iter();
        let span = self.span;
        nodes.filter(move |node| {
            matches!(node.kind, NodeKind::Heading(_))
                && (span.start..span.end).contains(&node.span.start)
        })
    }

    /// Generators take a page's title from its own source, for the navigation.
    pub(super) fn check_title(&self) -> Result<(), String> {
        refuse_if(
            self.headings().any(|it| it.kind == NodeKind::Heading(1)),
            "it has the page's title",
        )
    }

    pub(super) fn is_one_paragraph(&self) -> bool {
        matches!(self.alone.structure().nodes(), [only] if only.kind == NodeKind::Paragraph)
            && Lines::new(self.text(), 0).all(|line| !line.is_blank())
    }

    /// The first of `marks` that the text has, in code or not.
    pub(super) fn first_of<'m>(&self, marks: &[&'m str]) -> Option<&'m str> {
        marks.iter().copied().find(|it| self.text().contains(it))
    }
}

/// Whether `margin` has only indentation and the bullets or numbers of list items.
pub fn is_list_margin(margin: &str) -> bool {
    let mut rest = margin.trim_start();
    while let Some(len) = list_marker(rest).or(rest.starts_with("\\item ").then_some(5)) {
        rest = rest[len..].trim_start();
    }
    rest.is_empty()
}

pub fn refuse_if(condition: bool, reason: &str) -> Result<(), String> {
    match condition {
        true => Err(reason.to_owned()),
        false => Ok(()),
    }
}

/// The source with a space for each byte of its code, so that offsets hold.
pub fn without_code(document: &Document) -> String {
    let structure = document.structure();
    let blocks = (structure.nodes().iter()).filter(|it| it.kind == NodeKind::Code);
    let inlines = (structure.inlines().iter()).filter(|it| it.kind == InlineKind::Code);
    let mut bytes = document.source().as_bytes().to_vec();
    for span in blocks.map(|it| it.span).chain(inlines.map(|it| it.span)) {
        let code = bytes[span.bytes()].iter_mut();
        (code.filter(|byte| !matches!(byte, b'\n' | b'\r'))).for_each(|byte| *byte = b' ');
    }
    String::from_utf8_lossy(&bytes).into_owned()
}

/// The text of each pair of quotes in `code`.
pub fn string_literals(code: &str) -> impl Iterator<Item = &str> {
    let mut rest = code;
    std::iter::from_fn(move || {
        let open = rest.find(['"', '\'', '`'])?;
        let (literal, after) = rest[open + 1..].split_once(&rest[open..=open])?;
        rest = after;
        Some(literal)
    })
}

/// What follows each `mark` in `source`, up to `end`.
pub fn between<'a>(source: &'a str, mark: &'a str, end: &'a str) -> impl Iterator<Item = &'a str> {
    // An end that is far away belongs to something else, and looking for it would be quadratic.
    const REACH: usize = 2_000;
    memchr::memmem::find_iter(source.as_bytes(), mark).filter_map(move |at| {
        let rest = &source[at + mark.len()..];
        let rest = &rest[..rest.floor_char_boundary(REACH)];
        let is_last_line = end == "\n" && rest.len() < REACH;
        (rest.split_once(end).map(|it| it.0)).or(is_last_line.then_some(rest))
    })
}
