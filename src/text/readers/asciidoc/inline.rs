//! The markup inside an AsciiDoc paragraph.

use std::ops::Range;

use super::titles::Titles;
use crate::text::builder::{DocumentBuilder, Style};
use crate::text::readers::cursor::Cursor;
use crate::text::readers::scan::{
    ByteSet, Definitions, Lookahead, byte_at, byte_before, follows_word, precedes_word, run,
};
use crate::text::readers::tagged::{read_reference, reference_end};
use crate::text::structure::{Destination, InlineKind};

pub struct Inline<'a> {
    pub(super) source: &'a str,
    pub(super) ahead: Lookahead<'a>,
    pub(super) attributes: Definitions<'a>,
    /// Collected when the first cross reference needs one.
    pub(super) titles: Option<Titles<'a>>,
    /// The formatting marks that are open.
    open_marks: Vec<u8>,
    /// The bytes that end the text of the open macro or cross reference.
    pub(super) macro_end: Option<Range<usize>>,
    pub(super) in_footnote: bool,
    pub(super) in_code: bool,
    /// In the older syntax nothing between backticks is markup.
    pub has_literal_backticks: bool,
}

/// The attributes that stand for characters.
const BUILT_IN: [(&str, &str); 30] = [
    ("empty", ""),
    ("blank", ""),
    ("zwsp", ""),
    ("wj", ""),
    ("sp", " "),
    ("nbsp", " "),
    ("apos", "'"),
    ("rsquo", "’"),
    ("lsquo", "‘"),
    ("quot", "\""),
    ("ldquo", "“"),
    ("rdquo", "”"),
    ("plus", "+"),
    ("amp", "&"),
    ("lt", "<"),
    ("gt", ">"),
    ("startsb", "["),
    ("endsb", "]"),
    ("vbar", "|"),
    ("caret", "^"),
    ("asterisk", "*"),
    ("tilde", "~"),
    ("backslash", "\\"),
    ("backtick", "`"),
    ("two-colons", "::"),
    ("two-semicolons", ";;"),
    ("litdd", "--"),
    ("cpp", "C++"),
    ("pp", "++"),
    ("deg", "°"),
];

impl<'a> Inline<'a> {
    pub fn new(source: &'a str) -> Self {
        let mut attributes = Definitions::default();
        BUILT_IN
            .iter()
            .for_each(|(name, text)| attributes.define(name, text));
        Self {
            source,
            ahead: Lookahead::new(source),
            attributes,
            open_marks: Vec::new(),
            titles: None,
            macro_end: None,
            in_footnote: false,
            in_code: false,
            has_literal_backticks: false,
        }
    }

    pub fn define(&mut self, name: &'a str, value: &str) {
        if !value.contains(['{', '[', '\\']) {
            self.attributes
                .define(name, value.trim_matches(['*', '_', '`']));
        }
    }

    pub fn read(&mut self, bytes: Range<usize>, builder: &mut DocumentBuilder<'a>) {
        self.read_marks(bytes, builder);
        if std::mem::take(&mut self.in_footnote) {
            builder.end_aside();
        }
        self.open_marks.clear();
        self.macro_end = None;
        builder.style = Style::default();
    }

    fn read_marks(&mut self, bytes: Range<usize>, builder: &mut DocumentBuilder) {
        static MARKS: ByteSet = ByteSet::new(b"`*_#^~+\\{[]<>(&");
        let mut cursor = Cursor::new(bytes, builder);
        while let Some((at, mark)) = cursor.next_mark(&MARKS) {
            if let Some(end) = self.macro_end.take_if(|end| end.start <= at) {
                let is_here = end.start == at;
                cursor.skip(if is_here { end } else { at..at }).style.link = false;
                continue;
            }
            let rest = &self.source.as_bytes()[at..cursor.end()];
            match rest {
                [b']', ..] if self.in_footnote && !self.in_code => {
                    self.in_footnote = false;
                    cursor.skip(at..at + 1).end_aside();
                    Some(())
                }
                [b'`', ..] if !self.in_code => self.monospace(at, &mut cursor),
                [b'+', ..] => self.passthrough(at, &mut cursor),
                [b'{', ..] => self.attribute(at, &mut cursor),
                [b'[', ..] => self.brackets(at, &mut cursor),
                [b'<', b'<', ..] => self.cross_reference(at, &mut cursor),
                [b'(', b'(', b'(', ..] => self.hide(at, ")))", &mut cursor),
                [b'&', ..] => reference_end(&self.source[..cursor.end()], at).map(|end| {
                    read_reference(at..end, &Definitions::default(), cursor.skip(at..end));
                }),
                [b'\\', next, ..] => next.is_ascii_punctuation().then(|| cursor.escape(at)),
                [b'*' | b'_' | b'#' | b'^' | b'~', ..] => self.formatting(at, mark, &mut cursor),
                _ => None,
            };
        }
    }

    /// Drops a mark of bold, italic, highlighted, raised or lowered text.
    fn formatting(&mut self, at: usize, mark: u8, cursor: &mut Cursor) -> Option<()> {
        let end = at
            + run(&self.source.as_bytes()[at..cursor.end()], |byte| {
                byte == mark
            });
        cursor.pass(end);
        let is_script = matches!(mark, b'^' | b'~');
        let may_be_in_word = end - at == 2 || is_script;
        if let Some(index) = self.open_marks.iter().position(|&open| open == mark) {
            let closes = byte_before(self.source, at) > b' ' && !precedes_word(self.source, end);
            (closes || may_be_in_word).then(|| self.open_marks.remove(index))?;
        } else {
            let opens = !follows_word(self.source, at) && byte_at(self.source, end) > b' ';
            let marks = if end - at == 2 {
                ["**", "__", "##", "^^", "~~"]
            } else {
                ["*", "_", "#", "^", "~"]
            };
            let close = marks
                .into_iter()
                .find(|close| close.as_bytes()[0] == mark)?;
            let close = self.ahead.find(close, end..cursor.end())?;
            let is_spaced = is_script && self.ahead.find(" ", end..close).is_some();
            ((opens || may_be_in_word) && !is_spaced).then(|| self.open_marks.push(mark))?;
        }
        cursor.skip(at..end);
        Some(())
    }

    fn monospace(&mut self, at: usize, cursor: &mut Cursor) -> Option<()> {
        let ticks = if self.source[at..cursor.end()].starts_with("``") {
            "``"
        } else {
            "`"
        };
        let start = at + ticks.len();
        cursor.pass(start);
        // Backticks also make curved quotes and apostrophes: "`so`", it`'s and the older ``so''.
        if ticks == "`" && byte_at(self.source, start) == b'\'' && follows_word(self.source, at) {
            cursor.skip(at..start);
            return Some(());
        }
        let is_quote = [byte_before(self.source, at), byte_at(self.source, start)].contains(&b'"');
        let close = self.ahead.find(ticks, start..cursor.end())?;
        // The next backtick opens code, so this one was left without its end.
        if ticks == "`"
            && byte_before(self.source, close) <= b' '
            && precedes_word(self.source, close + 1)
        {
            return None;
        }
        if ticks == "``" && self.ahead.find("''", start..close).is_some() {
            return None;
        }
        let inside = &self.source[start..close];
        let pluses =
            usize::from(inside.len() > 2 && inside.starts_with('+') && inside.ends_with('+'));
        if is_quote && byte_at(self.source, close + 1) == b'"' {
            cursor.skip(at..start);
            self.macro_end.get_or_insert(close..close + 1);
        } else {
            cursor.inline(InlineKind::Code, at..close + ticks.len(), Destination::None);
            let markup = at..close + ticks.len();
            if self.has_literal_backticks {
                cursor.show(markup, start + pluses..close - pluses, Style::CODE);
            } else {
                self.read_code(start..close, cursor.skip(markup));
            }
        }
        Some(())
    }

    /// Reads the text between backticks, in which other markup still works.
    fn read_code(&mut self, bytes: Range<usize>, builder: &mut DocumentBuilder) {
        let outer = (
            builder.style,
            std::mem::take(&mut self.open_marks),
            self.macro_end.take(),
        );
        (builder.style.code, self.in_code) = (true, true);
        self.read_marks(bytes, builder);
        self.in_code = false;
        (builder.style, self.open_marks, self.macro_end) = outer;
    }

    /// Reads `+text+`, in which nothing is markup.
    fn passthrough(&mut self, at: usize, cursor: &mut Cursor) -> Option<()> {
        let start = at
            + run(&self.source.as_bytes()[at..cursor.end()], |byte| {
                byte == b'+'
            });
        cursor.pass(start);
        let marks = *["+", "++", "+++"].get(start - at - 1)?;
        (!follows_word(self.source, at) && byte_at(self.source, start) > b' ').then_some(())?;
        let close = self.ahead.find(marks, start..cursor.end())?;
        let end = close + marks.len();
        (byte_before(self.source, close) > b' ' && !precedes_word(self.source, end))
            .then(|| cursor.show(at..end, start..close, Style::default()))
    }

    fn attribute(&mut self, at: usize, cursor: &mut Cursor) -> Option<()> {
        let rest = &self.source[at + 1..cursor.end()];
        let name = &rest[..run(rest.as_bytes(), |byte| {
            byte.is_ascii_alphanumeric() || b"-_".contains(&byte)
        })];
        let after = rest[name.len()..]
            .strip_prefix('}')
            .filter(|_| !name.is_empty())?;
        // Braces in code are more often a placeholder than an attribute of another file.
        if self.in_code {
            self.attributes.get(name)?;
        }
        // In `{url}/page[text]` it is a link's target, which the bracket will drop.
        let path = run(after.as_bytes(), |byte| {
            byte > b' ' && !b"[{".contains(&byte)
        });
        if after[path..].starts_with('[') && !BUILT_IN.iter().any(|(known, _)| *known == name) {
            cursor.pass(at + name.len() + 2 + path);
            return None;
        }
        let bytes = at..at + name.len() + 2;
        self.attributes
            .expand(name, bytes.clone(), cursor.skip(bytes));
        Some(())
    }

    pub(super) fn hide(
        &mut self,
        at: usize,
        close: &'static str,
        cursor: &mut Cursor,
    ) -> Option<()> {
        let end = self.ahead.find(close, at..cursor.end())? + close.len();
        cursor.skip(at..end);
        Some(())
    }
}
