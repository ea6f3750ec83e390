//! A run of blocks, taken out of its page.

use std::mem::discriminant;
use std::sync::Arc;

use super::balance::is_balanced;
use super::runs::{Run, Shape};
use crate::clones::{File, Place};
use crate::text::include::{Generator, Site, Slot};
use crate::text::{Document, Format, Node, NodeKind, Span, WordRange};

/// A file of a site.
#[derive(Clone)]
pub struct Page {
    pub file: Arc<File>,
    pub site: Arc<Site>,
    /// Whether other files include it.
    pub is_included: bool,
}

pub struct Cut {
    pub page: Page,
    pub run: Run,
    /// The text without its margin, and with `\n` between its lines.
    alone: Document,
    /// The same with the imports and definitions that it needs, if the generator wants those moved too.
    with_needs: Option<Document>,
    /// False if a line that needs its indentation has less than the first.
    is_evenly_indented: bool,
}

impl Cut {
    pub fn new(page: &Page, run: Run) -> Self {
        let (text, is_evenly_indented) = dedented(&page.file.document, run.span);
        let mut cut = Self {
            is_evenly_indented,
            ..Self::of_text(page.clone(), run, text)
        };
        let format = cut.alone.format();
        cut.with_needs =
            (cut.generator().with_needs(&cut.slot())).map(|it| Document::read(it, format));
        cut
    }

    pub(super) fn of_text(page: Page, run: Run, text: String) -> Self {
        Self {
            alone: Document::read(text, page.file.document.format()),
            page,
            run,
            with_needs: None,
            is_evenly_indented: true,
        }
    }

    pub fn place(&self) -> Place {
        let (file, words) = (Arc::clone(&self.page.file), self.run.words);
        Place { file, words }
    }

    pub fn generator(&self) -> &dyn Generator {
        &*self.page.site.generator
    }

    pub fn slot(&self) -> Slot<'_> {
        Slot {
            page: &self.page.file.path,
            document: &self.page.file.document,
            span: self.run.span,
            alone: &self.alone,
            is_included: self.page.is_included,
        }
    }

    /// The slot with all that a shared file must have.
    pub(super) fn full_slot(&self) -> Slot<'_> {
        let alone = self.with_needs.as_ref().unwrap_or(&self.alone);
        Slot {
            alone,
            ..self.slot()
        }
    }

    /// Checks that an include can stand in its place, whichever file that names.
    pub fn check(&self) -> Result<(), String> {
        let (slot, generator) = (self.slot(), self.generator());
        let obstacle = if self.run.obstacle.is_some() {
            self.run.obstacle
        } else if slot.is_metadata() {
            Some("it is in the page's metadata")
        } else if self.run.shape == Shape::Items && !generator.splices_lines() {
            Some("it is a part of a list, which an include would split")
        } else if !self.is_evenly_indented {
            Some("its lines are not all indented as far as the first")
        } else if slot.prose().contains("twicetold:") {
            Some("it has an ignore marker")
        } else if !is_balanced(&slot) {
            Some("it opens or closes something that reaches beyond it")
        } else if generator.elements().is_empty() && !self.reads_the_same_alone() {
            Some("it would be read otherwise in a file of its own")
        } else {
            None
        };
        obstacle.map_or_else(|| generator.check(&slot), |reason| Err(reason.to_owned()))
    }

    /// Whether an include of its file brings in this passage, and nothing else but comments before it.
    pub fn fills_its_file(&self) -> bool {
        let letters = |text: &str| text.split_whitespace().collect::<String>();
        let slot = self.slot();
        self.generator().included_part(&slot).is_some_and(|part| {
            let source = &slot.document.source()[part.bytes()];
            slot.document.words_in(part) == self.run.words
                && letters(without_comments(source, slot.document.format()))
                    == letters(self.full_slot().text())
        })
    }

    /// Whether its file has more than the passage before it, such as a comment.
    pub(super) fn has_preamble(&self) -> bool {
        let part = self.generator().included_part(&self.slot());
        self.with_needs.is_none() && part.is_some_and(|it| it.start < self.run.span.start)
    }

    fn reads_the_same_alone(&self) -> bool {
        let kinds = |document: &Document, words: WordRange| {
            let blocks = document
                .structure()
                .nodes()
                .iter()
                .filter(|it| it.kind.is_block());
            let own = blocks.filter(|it| words.contains(it.words));
            own.map(|it| discriminant(&it.kind)).collect::<Vec<_>>()
        };
        let all = WordRange::new(0..self.alone.symbols().len());
        kinds(&self.page.file.document, self.run.words) == kinds(&self.alone, all)
    }
}

/// `source` from after the comments that it opens with, such as a licence.
fn without_comments(source: &str, format: Format) -> &str {
    let model = format.syntax().comment("\0");
    let (open, close) = model.split_once('\0').unwrap_or((&model, ""));
    let (open, close, mut rest) = (open.trim(), close.trim(), source);
    while rest.starts_with(open) {
        let line = rest.lines().next().unwrap_or(rest);
        let end = match format {
            _ if !close.is_empty() => rest.find(close).map(|it| it + close.len()),
            Format::AsciiDoc if line == "////" => rest[4..].find("////").map(|it| it + 8),
            // Directives, labels, notes and substitutions open in the same way.
            Format::Rst if line.contains("::") || line[2..].trim().starts_with(['_', '[', '|']) => {
                None
            }
            Format::Rst => {
                let body = rest
                    .split_inclusive('\n')
                    .skip(1)
                    .take_while(|it| it.starts_with(char::is_whitespace));
                rest.find('\n')
                    .map(|it| it + 1 + body.map(str::len).sum::<usize>())
            }
            _ => Some(line.len()),
        };
        let Some(end) = end else { break };
        rest = rest[end..].trim_start();
    }
    rest
}

/// What the later lines of a passage have in place of the first line's `margin`.
pub(super) fn indentation(margin: &str) -> String {
    margin.replace(|c| c != '\t', " ")
}

/// The text at `span` without its margin, and whether each line had that.
fn dedented(document: &Document, span: Span) -> (String, bool) {
    let source = document.source();
    let first = document.position(span.start).line;
    let line_start = document.line(first).map_or(span.start, |it| it.start);
    let mut indent = indentation(&source[line_start as usize..span.start as usize]);
    let nodes = document.structure().nodes();
    let own = || {
        nodes
            .iter()
            .filter(|it| span.start < it.span.end && it.span.start < span.end)
    };
    // These formats do not nest by indentation, and so leave that of code as it is.
    let is_free = matches!(document.format(), Format::Xml | Format::Latex);
    let has_code =
        || own().any(|it| it.kind == NodeKind::Code) || source[span.bytes()].contains("<lines");
    if is_free && has_code() {
        indent.clear();
    }
    let (mut lines, mut is_even) = (Vec::new(), true);
    for line in (first..=document.position(span.end).line).filter_map(|it| document.line(it)) {
        let text = &source[line.start.max(span.start) as usize..line.end.min(span.end) as usize];
        let goes_on = |it: &Node| {
            it.kind == NodeKind::Paragraph && it.span.start < line.start && line.start < it.span.end
        };
        lines.push(match text.strip_prefix(&indent) {
            _ if lines.is_empty() => text,
            Some(rest) => rest,
            None => {
                is_even &= is_free || text.trim().is_empty() || own().any(goes_on);
                text.trim_start()
            }
        });
    }
    (lines.join("\n").trim_end().to_owned(), is_even)
}
