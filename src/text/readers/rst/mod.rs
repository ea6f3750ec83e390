//! reStructuredText, with the directives and roles of Sphinx.

mod blocks;
mod inline;
mod tables;

use super::escapes::Escapes;
use super::scan::repeated_mark;
use crate::text::builder::DocumentBuilder;
use crate::text::syntax::Syntax;

pub struct Rst;

const ESCAPES: Escapes = Escapes {
    special: "\\*_`|",
    operators: "*",
    has_backslashes: true,
    has_entities: false,
};

impl Syntax for Rst {
    fn names(&self) -> &'static [&'static str] {
        &["rst", "rest", "restructuredtext"]
    }

    fn extensions(&self) -> &'static [&'static str] {
        &["rst", "rest"]
    }

    fn marks_fragment(&self, text: &str) -> bool {
        [">`_", ":ref:`", ":doc:`"]
            .iter()
            .any(|mark| text.contains(mark))
    }

    fn read(&self, builder: &mut DocumentBuilder) {
        blocks::read(builder);
    }

    fn comment(&self, text: &str) -> String {
        format!(".. {text}")
    }

    fn comment_needs_blank_line(&self) -> bool {
        true
    }

    fn escape(&self, text: &str, in_code: bool) -> Option<String> {
        ESCAPES.escape_light_markup(text, in_code)
    }

    fn unescape(&self, source: &str) -> Option<String> {
        ESCAPES.unescape(source)
    }

    fn include(&self, path: &str) -> Option<String> {
        (!path.contains(char::is_control)).then(|| format!(".. include:: {path}"))
    }

    fn breaks_layout(&self, line: &str, changed: &str, next_line: &str) -> bool {
        let width = |text: &str| text.trim_end().chars().count();
        let is_row = line.trim_start().starts_with('|') && line.trim_end().ends_with('|');
        let is_title = repeated_mark(next_line.trim()).is_some() && width(next_line) >= width(line);
        (is_row && width(changed) != width(line)) || (is_title && width(changed) > width(next_line))
    }
}
