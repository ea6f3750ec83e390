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

use super::Format;
use super::prose::{Prose, Reading};

/// Finds what a person would see of `source`.
pub fn read(source: &str, format: Format) -> Reading {
    let read_with = |reader: fn(&mut Prose)| {
        let mut prose = Prose::new(source);
        reader(&mut prose);
        prose.finish()
    };
    match format {
        Format::Plain => read_with(plain::read),
        Format::Markdown | Format::Mdx => markdown::read(source, format),
        Format::Rst => read_with(rst::read),
        Format::AsciiDoc => read_with(asciidoc::read),
        Format::Html => read_with(tagged::read_html),
        Format::Xml => read_with(tagged::read_xml),
        Format::Latex => read_with(latex::read),
    }
}
