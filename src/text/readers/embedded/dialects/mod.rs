//! The formats in which doc comments are written. Each cuts a comment at its tags, which are markup,
//! and has an ordinary reader read the prose between them.

mod docstring;
mod godoc;
mod inline_tags;
mod tags;
mod xmldoc;

use std::ops::Range;

use super::indentation::dedented;
use crate::text::Role;
use crate::text::builder::DocumentBuilder;
use crate::text::readers::markdown::Markdown;
use crate::text::readers::plain::Plain;
use crate::text::readers::rst::Rst;
use crate::text::readers::tagged::Tagged;
use crate::text::syntax::Syntax;

pub struct Dialect {
    names: &'static [&'static str],
    /// The format whose inline markup it has.
    base: &'static dyn Syntax,
    read: fn(&mut DocumentBuilder),
}

const HTML: Tagged = Tagged { is_xml: false };
const MARKDOWN: Markdown = Markdown { is_mdx: false };

pub const JAVADOC: Dialect = Dialect {
    names: &["javadoc"],
    base: &HTML,
    read: |builder| tags::read(builder, &HTML, &['@']),
};

/// Also TSDoc and KDoc.
pub const JSDOC: Dialect = Dialect {
    names: &["jsdoc"],
    base: &MARKDOWN,
    read: |builder| tags::read(builder, &MARKDOWN, &['@']),
};

/// Also the kernel's comments.
pub const DOXYGEN: Dialect = Dialect {
    names: &["doxygen"],
    base: &MARKDOWN,
    read: |builder| tags::read(builder, &MARKDOWN, &['@', '\\']),
};

pub const DOCSTRING: Dialect = Dialect {
    names: &["docstring"],
    base: &Rst,
    read: |builder| {
        let source = builder.source();
        let is_markdown = ["```", "](http", "](.", "](/", "](#"]
            .iter()
            .any(|it| source.contains(it));
        let base: &dyn Syntax = if is_markdown { &MARKDOWN } else { &Rst };
        read_segments(builder, docstring::segments(source), |it| base.read(it));
    },
};

pub const GODOC: Dialect = Dialect {
    names: &["godoc"],
    base: &Plain,
    read: |builder| {
        let segments = godoc::segments(builder.source());
        read_segments(builder, segments, |it| Plain.read(it));
    },
};

pub const XMLDOC: Dialect = Dialect {
    names: &["xmldoc"],
    base: &HTML,
    read: |builder| {
        let html = xmldoc::to_html(builder.source());
        builder.read_excerpt(&html, |it| HTML.read(it));
    },
};

impl Syntax for Dialect {
    fn names(&self) -> &'static [&'static str] {
        self.names
    }

    fn extensions(&self) -> &'static [&'static str] {
        &[]
    }

    fn read(&self, builder: &mut DocumentBuilder) {
        (self.read)(builder);
    }

    fn comment(&self, text: &str) -> String {
        self.base.comment(text)
    }

    fn escape(&self, text: &str, in_code: bool) -> Option<String> {
        self.base.escape(text, in_code)
    }

    fn unescape(&self, source: &str) -> Option<String> {
        self.base.unescape(source)
    }

    fn dialect_of(&self) -> Option<&'static str> {
        Some(self.base.names()[0])
    }

    fn extends(&self) -> Option<&'static str> {
        self.dialect_of()
    }

    fn quote_mark(&self) -> Option<char> {
        self.base.quote_mark()
    }

    fn breaks_layout(&self, line: &str, changed: &str, next_line: &str) -> bool {
        self.base.breaks_layout(line, changed, next_line)
    }
}

/// The prose and code of a comment, in order. What lies between them is markup.
struct Segments {
    closed: Vec<(Role, Range<usize>)>,
    open: (Role, usize),
}

impl Segments {
    fn new() -> Self {
        Self {
            closed: Vec::new(),
            open: (Role::Prose, 0),
        }
    }

    /// Leaves out `markup`, and starts a segment after it.
    fn cut(&mut self, markup: Range<usize>, next: Role) {
        let (role, start) = std::mem::replace(&mut self.open, (next, markup.end));
        self.closed.push((role, start..markup.start.max(start)));
    }
}

fn read_segments(
    builder: &mut DocumentBuilder,
    mut segments: Segments,
    read_prose: impl Fn(&mut DocumentBuilder),
) {
    let source = builder.source();
    segments.cut(source.len()..source.len(), Role::Prose);
    for (role, bytes) in segments.closed {
        match role {
            _ if source[bytes.clone()].trim_ascii().is_empty() => {}
            Role::Prose => builder.read_excerpt(&dedented(source, bytes), &read_prose),
            role => builder.block(role, bytes),
        }
    }
}
