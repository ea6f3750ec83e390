//! Inline macros and cross references.

use std::ops::Range;

use super::inline::Inline;
use super::titles::Titles;
use crate::text::builder::Style;
use crate::text::readers::cursor::Cursor;
use crate::text::readers::scan::{byte_at, follows_word, run_back};
use crate::text::structure::{Destination, InlineKind};

impl Inline<'_> {
    /// Reads an anchor, a role, or the text of the macro or address before the bracket.
    pub(super) fn brackets(&mut self, at: usize, cursor: &mut Cursor) -> Option<()> {
        let before = cursor.unread_before(at);
        let word = &before
            [before.len() - run_back(before.as_bytes(), |byte| byte > b' ' && byte != b'[')..];
        let close = self.ahead.find("]", at..cursor.end())?;
        // Code is full of colons and brackets, so there only the standard macros count.
        let is_allowed = |(_, name): &(usize, &str)| {
            !self.in_code
                || name.starts_with("link")
                || matches!(*name, "pass" | "xref" | "http" | "https")
        };
        let Some((start, name)) = macro_start(word).filter(is_allowed) else {
            let is_role = close + 1 < cursor.end()
                && b"#*_`".contains(&byte_at(self.source, close + 1))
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
        let link = Style::LINK;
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
            "stem" | "latexmath" | "asciimath" => {
                cursor.show(start..close + 1, inside, Style::FORMULA)
            }
            "footnote" | "footnoteref" => {
                // The older macro has the footnote's id before its text.
                let id_end = self
                    .ahead
                    .find(",", inside.clone())
                    .map_or(close, |comma| comma + 1);
                let builder = cursor.skip(
                    start..if name == "footnote" {
                        inside.start
                    } else {
                        id_end
                    },
                );
                if !std::mem::replace(&mut self.in_footnote, true) {
                    builder.start_aside();
                }
            }
            "xref" if inside.is_empty() => self.show_title(start..close + 1, target, cursor),
            "kbd" => {
                cursor.show(start..close + 1, inside, Style::CODE);
            }
            "http" | "https" | "ftp" | "" if inside.is_empty() => {
                cursor.show(start..close + 1, start..at, link)
            }
            "link" | "mailto" if inside.is_empty() => cursor.show(start..close + 1, target, link),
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
            "pass" => {
                cursor.skip(start..inside.start);
                self.macro_end = Some(close..close + 1);
            }
            // Other macros, such as `menu:File[Save]`, show their target.
            _ => {
                cursor.skip(start..target.start).style.link = true;
                cursor.skip(at..inside.start).space();
                self.macro_end = Some(close..close + 1);
            }
        }
        Some(())
    }

    /// Reads `<<id>>` or `<<id,text>>`.
    pub(super) fn cross_reference(&mut self, at: usize, cursor: &mut Cursor) -> Option<()> {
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
            Destination::at(self.source, id.clone()),
        );
        if start == at + 2 {
            self.show_title(at..close + 2, id, cursor);
        } else {
            cursor.skip(at..start).style.link = true;
            self.macro_end = Some(close..close + 2);
        }
        Some(())
    }

    /// Reads a cross reference that has no text of its own, and so shows its target's title.
    fn show_title(&mut self, markup: Range<usize>, id: Range<usize>, cursor: &mut Cursor) {
        let titles = self.titles.get_or_insert_with(|| Titles::of(self.source));
        let builder = cursor.skip(markup.clone());
        let outer = std::mem::replace(&mut builder.style.link, true);
        match titles.get(&self.source[id.clone()], &self.attributes) {
            Some(title) => builder.replaced(markup, &title),
            // The title is in another file. An id is usually made of its words.
            None => {
                let target = self.source[id.clone()].trim_end_matches('#');
                let target = target.strip_suffix(".adoc").unwrap_or(target);
                let mut start = id.start + target.rfind(['#', '/', ':']).map_or(0, |at| at + 1);
                for word in self.source[start..id.start + target.len()].split('_') {
                    builder.space();
                    builder.text(start..start + word.len());
                    start += word.len() + 1;
                }
            }
        }
        builder.style.link = outer;
    }
}

/// Where in `word` a macro starts, and its name. An address held in an attribute has none.
fn macro_start(word: &str) -> Option<(usize, &str)> {
    // A footnote follows its word directly, which may have a colon or be an address.
    if let Some(start) = word
        .rfind("footnote")
        .filter(|&at| word[at..].contains(':'))
    {
        return Some((start, word[start..].split(':').next()?));
    }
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
