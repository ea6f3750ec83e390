//! The markup inside an AsciiDoc paragraph.

use std::ops::Range;

use crate::text::builder::{DocumentBuilder, Style};
use crate::text::readers::cursor::Cursor;
use crate::text::readers::scan::{
    ByteSet, Definitions, Lookahead, byte_at, byte_before, follows_word, precedes_word, run,
    run_back,
};
use crate::text::readers::tagged::{read_reference, reference_end};
use crate::text::structure::{Destination, InlineKind};

pub struct Inline<'a> {
    source: &'a str,
    ahead: Lookahead<'a>,
    attributes: Definitions<'a>,
    /// The formatting marks that are open.
    open_marks: Vec<u8>,
    /// The bytes that end the text of the open macro or cross reference.
    macro_end: Option<Range<usize>>,
}

/// The attributes that stand for characters.
const BUILT_IN: [(&str, &str); 22] = [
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
            macro_end: None,
        }
    }

    pub fn define(&mut self, name: &'a str, value: &str) {
        if !value.contains(['{', '[', '\\']) {
            self.attributes
                .define(name, value.trim_matches(['*', '_', '`']));
        }
    }

    pub fn read(&mut self, bytes: Range<usize>, builder: &mut DocumentBuilder<'a>) {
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
                [b'`', ..] => self.monospace(at, &mut cursor),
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
        self.open_marks.clear();
        self.macro_end = None;
        builder.style = Style::default();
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
            cursor.show(
                at..close + ticks.len(),
                start + pluses..close - pluses,
                Style {
                    code: true,
                    link: false,
                },
            );
        }
        Some(())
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

    /// Reads an anchor, a role, or the text of the macro or address before the bracket.
    fn brackets(&mut self, at: usize, cursor: &mut Cursor) -> Option<()> {
        let before = cursor.unread_before(at);
        let word = &before
            [before.len() - run_back(before.as_bytes(), |byte| byte > b' ' && byte != b'[')..];
        let close = self.ahead.find("]", at..cursor.end())?;
        let Some((start, name)) = macro_start(word) else {
            let is_role = b"#*_`".contains(&byte_at(self.source, close + 1))
                && !follows_word(self.source, at);
            return match byte_at(self.source, at + 1) {
                b'[' => self.hide(at, "]]", cursor),
                b'.' | b'#' | b'a'..=b'z' if is_role => self.hide(at, "]", cursor),
                _ => None,
            };
        };
        let start = at - word.len() + start;
        let target = (start + name.len() + 1).min(at)..at;
        let inside = at + 1..close;
        let link = Style {
            code: false,
            link: true,
        };
        let (kind, destination) = match name {
            "image" => (
                Some(InlineKind::Image),
                Destination::at(self.source, target.clone()),
            ),
            "link" | "xref" => (
                Some(InlineKind::Link),
                Destination::at(self.source, target.clone()),
            ),
            "http" | "https" | "ftp" | "mailto" | "" => (
                Some(InlineKind::Link),
                Destination::at(self.source, start..at),
            ),
            "stem" | "latexmath" | "asciimath" => (Some(InlineKind::Formula), Destination::None),
            _ => (
                (name == "kbd").then_some(InlineKind::Code),
                Destination::None,
            ),
        };
        if let Some(kind) = kind {
            cursor.inline(kind, start..close + 1, destination);
        }
        match name {
            "image" | "icon" | "anchor" | "indexterm" | "cite" => {
                cursor.skip(start..close + 1).space()
            }
            "kbd" | "stem" | "latexmath" | "asciimath" => {
                cursor.show(
                    start..close + 1,
                    inside,
                    Style {
                        code: true,
                        link: false,
                    },
                );
            }
            "http" | "https" | "ftp" | "" if inside.is_empty() => {
                cursor.show(start..close + 1, start..at, link)
            }
            "link" | "xref" | "mailto" if inside.is_empty() => {
                cursor.show(start..close + 1, target, link)
            }
            "http" | "https" | "ftp" | "" | "link" | "xref" | "mailto" => {
                // Named attributes, such as `window=_blank`, may follow the text.
                let text = &self.source[inside.clone()];
                let named = text.find('=').and_then(|equals| text[..equals].rfind(','));
                cursor.skip(start..inside.start).style.link = true;
                self.macro_end = Some(close..close + 1);
                if let Some(len) = named {
                    cursor.show(inside.start..close, inside.start..inside.start + len, link);
                }
            }
            _ => {
                // A footnote's target is its id. Other macros, such as `menu:File[Save]`, show theirs.
                if name.starts_with("footnote") || name == "pass" {
                    cursor.skip(start..inside.start);
                } else {
                    cursor.skip(start..target.start).style.link = true;
                    cursor.skip(at..inside.start);
                }
                if name != "pass" {
                    cursor.skip(inside.start..inside.start).space();
                }
                self.macro_end = Some(close..close + 1);
            }
        }
        Some(())
    }

    /// Reads `<<id>>` or `<<id,text>>`.
    fn cross_reference(&mut self, at: usize, cursor: &mut Cursor) -> Option<()> {
        (byte_at(self.source, at + 2) > b' ').then_some(())?;
        let close = self.ahead.find(">>", at + 2..cursor.end())?;
        let start = self
            .ahead
            .find(",", at..close)
            .map_or(at + 2, |comma| comma + 1);
        let id = at + 2..if start == at + 2 { close } else { start - 1 };
        cursor.inline(
            InlineKind::Link,
            at..close + 2,
            Destination::at(self.source, id),
        );
        cursor.skip(at..start).style.link = true;
        self.macro_end = Some(close..close + 2);
        Some(())
    }

    fn hide(&mut self, at: usize, close: &'static str, cursor: &mut Cursor) -> Option<()> {
        let end = self.ahead.find(close, at..cursor.end())? + close.len();
        cursor.skip(at..end);
        Some(())
    }
}

/// Where in `word` a macro starts, and its name. An address held in an attribute has none.
fn macro_start(word: &str) -> Option<(usize, &str)> {
    let Some(colon) = word.find(':') else {
        return word
            .find('{')
            .filter(|_| word.contains('}'))
            .map(|brace| (brace, ""));
    };
    let start = colon - run_back(&word.as_bytes()[..colon], |byte| byte.is_ascii_lowercase());
    // Unlike `std::vec[0]`, a macro has a single colon.
    (colon - start >= 3 && !word[colon..].starts_with("::")).then(|| (start, &word[start..colon]))
}
