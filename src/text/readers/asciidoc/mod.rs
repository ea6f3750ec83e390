//! AsciiDoc, in both its current and its older syntax.

mod blocks;
mod inline;
mod line_kinds;
mod macros;
mod outline;
mod titles;

use super::escapes::Escapes;
use crate::text::builder::DocumentBuilder;
use crate::text::syntax::Syntax;

pub struct AsciiDoc;

const ESCAPES: Escapes = Escapes {
    special: "\\*_`#+^~[]{}|",
    operators: "*+",
    has_backslashes: false,
    has_entities: false,
};

impl Syntax for AsciiDoc {
    fn names(&self) -> &'static [&'static str] {
        &["asciidoc", "asciidoctor", "adoc"]
    }

    fn extensions(&self) -> &'static [&'static str] {
        &["adoc", "asciidoc"]
    }

    fn read(&self, builder: &mut DocumentBuilder) {
        blocks::read(builder);
    }

    fn comment(&self, text: &str) -> String {
        format!("// {text}")
    }

    fn escape(&self, text: &str, in_code: bool) -> Option<String> {
        ESCAPES.escape_light_markup(text, in_code)
    }

    fn unescape(&self, source: &str) -> Option<String> {
        ESCAPES.unescape(source)
    }

    fn include(&self, path: &str) -> Option<String> {
        (!path.contains(|c: char| c.is_control() || "[{".contains(c)))
            .then(|| format!("include::{path}[]"))
    }
}
