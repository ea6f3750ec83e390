//! One reader for each format. All of them take linear time, do not recurse and never fail.

mod asciidoc;
mod cursor;
mod directives;
mod latex;
mod markdown;
mod plain;
mod rst;
mod scan;
mod tagged;

pub use tagged::is_documentation_xml;

use super::prose::{Prose, Reading};
use super::{Format, RenderedText};

/// Finds what a person would see of `source`.
pub fn read(source: &str, format: Format, seen: Option<&mut RenderedText>) -> Reading {
    let reader = match format {
        Format::Markdown | Format::Mdx => return markdown::read(source, format, seen),
        Format::Plain => plain::read,
        Format::Rst => rst::read,
        Format::AsciiDoc => asciidoc::read,
        Format::Html => tagged::read_html,
        Format::Xml => tagged::read_xml,
        Format::Latex => latex::read,
    };
    let mut prose = Prose::new(source, seen);
    reader(&mut prose);
    prose.finish()
}
