//! Typst, read without running it. Markup is prose wherever it is, also inside code.
//!
//! Typst's own parser recurses, so a long chain of operators or brackets overflows its stack. This
//! one keeps the open brackets in a list.

mod calls;
mod code;
mod markup;
mod outline;

use std::ops::Range;

use calls::Call;

use super::escapes::Escapes;
use super::scan::{Definitions, Lookahead, line_end, run};
use crate::text::Role;
use crate::text::builder::{DocumentBuilder, Style};
use crate::text::markers::CommentSlot;
use crate::text::structure::{Destination, InlineKind, NodeKind};
use crate::text::syntax::Syntax;

pub struct Typst;

const ESCAPES: Escapes = Escapes {
    special: "\\*_`#$@<[]~",
    operators: "<",
    has_backslashes: true,
    has_entities: false,
};

impl Syntax for Typst {
    fn names(&self) -> &'static [&'static str] {
        &["typst", "typ"]
    }

    fn extensions(&self) -> &'static [&'static str] {
        &["typ"]
    }

    fn read(&self, builder: &mut DocumentBuilder) {
        let source = builder.source();
        let mut reader = Reader {
            source,
            at: 0,
            builder,
            ahead: Lookahead::new(source),
            variables: Definitions::default(),
            frames: Vec::new(),
            line_block: None,
            item_column: None,
            tables: Vec::new(),
        };
        reader.start_line();
        while reader.at < source.len() {
            match reader.frames.last() {
                Some(&Frame::Code(call, closer)) => reader.code(call, closer),
                _ => reader.markup(),
            }
        }
        reader.end_line_block(source.len());
    }

    fn comment(&self, text: &str) -> String {
        format!("// {text}")
    }

    fn escape(&self, text: &str, in_code: bool) -> Option<String> {
        let source = ESCAPES.escape_light_markup(text, in_code)?;
        // Two slashes start a comment, except in an address.
        Some(if in_code || text.contains("://") {
            source
        } else {
            source.replace("//", "\\/\\/")
        })
    }

    fn unescape(&self, source: &str) -> Option<String> {
        ESCAPES
            .unescape(source)
            .filter(|text| text.contains("://") || !text.contains("//"))
    }
}

struct Reader<'a, 'p> {
    source: &'a str,
    at: usize,
    builder: &'p mut DocumentBuilder<'a>,
    ahead: Lookahead<'a>,
    variables: Definitions<'a>,
    /// All that is open around the reader, outermost first.
    frames: Vec<Frame>,
    /// The kind and start of the heading or term on this line, and how many frames are around it.
    line_block: Option<(NodeKind, usize, usize)>,
    /// The column of the last item's marker. Text that is not indented under it ends the item.
    item_column: Option<usize>,
    tables: Vec<outline::Table>,
}

#[derive(Clone, Copy)]
enum Frame {
    /// Markup in brackets that is an argument of this call. The style is that around it.
    Content(Call, Style),
    /// Brackets in markup, which are shown.
    Brackets,
    /// The arguments of a call, or other code.
    Code(Call, Closer),
}

/// What ends some code.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Closer {
    Bracket,
    /// The end of the line, as for `#let` and `#set`.
    Line,
    /// The end of its body, as for `#if` and `#for`.
    Body,
}

/// What markup and code have in common.
impl<'a> Reader<'a, '_> {
    fn rest(&self) -> &'a str {
        &self.source[self.at..]
    }

    /// Reads a comment, if one starts here.
    fn comment(&mut self) -> bool {
        let start = self.at;
        if self.rest().starts_with("//") {
            self.at = line_end(self.source, start);
        } else if self.rest().starts_with("/*") {
            let mut depth = 0;
            loop {
                match self.source.as_bytes()[self.at..] {
                    [] => break,
                    [b'/', b'*', ..] => (depth, self.at) = (depth + 1, self.at + 2),
                    [b'*', b'/', ..] => (depth, self.at) = (depth - 1, self.at + 2),
                    _ => self.at += 1,
                }
                if depth == 0 {
                    break;
                }
            }
        }
        self.builder.comment(start..self.at);
        self.at > start
    }

    /// Reads the text between backticks.
    fn raw(&mut self) {
        let (start, ticks) = (self.at, run(self.rest().as_bytes(), |byte| byte == b'`'));
        self.at += ticks;
        if ticks == 2 {
            return;
        }
        let len = self.rest().find(&self.source[start..self.at]);
        let close = len.map_or(self.source.len(), |len| self.at + len);
        if ticks > 2 {
            self.at += calls::identifier(&self.source[self.at..close]).len();
        }
        let inside = self.at..close;
        self.at = self.source.len().min(close + ticks);
        let is_block = ticks > 2 && self.source[inside.clone()].contains(['\n', '\r']);
        self.verbatim(start, inside, is_block, InlineKind::Code);
    }

    /// Reads the text between dollar signs. With spaces inside both, it is displayed.
    fn formula(&mut self) {
        let start = self.at;
        let mut close = start;
        loop {
            let Some(next) = self.ahead.find("$", close + 1..self.source.len()) else {
                self.at = close + 1;
                return;
            };
            close = next;
            if !self.source[..close].ends_with('\\') {
                break;
            }
        }
        self.at = close + 1;
        let inside = &self.source[start + 1..close];
        let is_block =
            inside.starts_with(char::is_whitespace) && inside.ends_with(char::is_whitespace);
        self.verbatim(start, start + 1..close, is_block, InlineKind::Formula);
    }

    fn verbatim(&mut self, start: usize, inside: Range<usize>, is_block: bool, kind: InlineKind) {
        if is_block {
            self.builder.block(Role::Code, inside);
            self.builder.structure.add(NodeKind::Code, start..self.at);
        } else {
            self.builder.styled(
                inside,
                if kind == InlineKind::Code {
                    Style::CODE
                } else {
                    Style::FORMULA
                },
            );
            self.builder.structure.extend_block(start..self.at);
            self.builder
                .structure
                .inline(kind, start..self.at, Destination::None);
        }
    }

    fn slot(&mut self) {
        if !self.builder.is_in_block() {
            self.builder.comment_slot(CommentSlot::Line(self.at));
        }
    }
}
