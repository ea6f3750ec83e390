//! The markup inside an Org paragraph.

use std::ops::Range;

use crate::text::builder::{DocumentBuilder, Style};
use crate::text::readers::cursor::Cursor;
use crate::text::readers::scan::{
    ByteSet, Definitions, Lookahead, byte_at, byte_before, follows_word, precedes_word, run,
    run_back,
};
use crate::text::structure::{Destination, InlineKind};

pub struct Inline<'a> {
    source: &'a str,
    ahead: Lookahead<'a>,
    macros: Definitions<'a>,
    /// The markup that ends each open emphasis or link, innermost last.
    ends: Vec<Range<usize>>,
    /// For each mark, an offset before which no emphasis of that kind can end.
    cannot_end_before: [usize; MARKS.len()],
    /// How many brackets are open, if the text is in a footnote.
    footnote_depth: Option<usize>,
}

const MARKS: [&str; 6] = ["*", "/", "_", "+", "=", "~"];

impl<'a> Inline<'a> {
    pub fn new(source: &'a str) -> Self {
        Self {
            source,
            ahead: Lookahead::new(source),
            macros: Definitions::default(),
            ends: Vec::new(),
            cannot_end_before: [0; MARKS.len()],
            footnote_depth: None,
        }
    }

    /// Notes the `name text` of a macro. One with arguments or Lisp has no text of its own.
    pub fn define(&mut self, definition: &'a str) {
        if let Some((name, text)) = definition.split_once(' ')
            && !text.contains(['$', '(', '@', '['])
        {
            self.macros
                .define(name, text.trim().trim_matches(['*', '/', '_', '=', '~']));
        }
    }

    pub fn read(&mut self, bytes: Range<usize>, builder: &mut DocumentBuilder) {
        static STARTS: ByteSet = ByteSet::new(b"*/_+=~[]<{@\\$");
        let mut cursor = Cursor::new(bytes, builder);
        while let Some((at, mark)) = cursor.next_mark(&STARTS) {
            if let Some(end) = self.ends.pop_if(|end| end.start <= at) {
                let builder = cursor.skip(if end.start == at { end.clone() } else { at..at });
                builder.style.link &= end.len() == 1;
                continue;
            }
            // Nothing reaches out of the emphasis or link that it starts in.
            let limit = self.ends.last().map_or(cursor.end(), |end| end.start);
            let cursor = &mut cursor;
            match self.source.as_bytes()[at..limit] {
                [b'[', b'[', ..] => self.link(at..limit, cursor),
                [b'[' | b']', ..] => self.bracket(at..limit, cursor),
                [b'<', b'<', b'<', ..] => {
                    cursor.pass(at + 3);
                    None
                }
                [b'<', b'<', b'!'..=u8::MAX, ..] => self.hide(at..limit, ">>", cursor),
                [b'@', b'@', b'a'..=b'z', ..] => self.hide(at..limit, "@@", cursor),
                [b'{', b'{', b'{', ..] => self.macro_call(at..limit, cursor),
                [b'{', ..] => self.source_code(at..limit, cursor),
                [b'\\', b'(', ..] => self.formula(at..limit, "\\)", cursor),
                [b'\\', b'[', ..] => self.formula(at..limit, "\\]", cursor),
                [b'$', b'$', ..] => self.formula(at..limit, "$$", cursor),
                [b'$', b'!'..=u8::MAX, ..] => self.formula(at..limit, "$", cursor),
                [b'\\', ..] => self.entity(at..limit, cursor),
                _ if may_open_after(cursor.unread_before(at)) => {
                    self.emphasis(at..limit, mark, cursor)
                }
                _ => None,
            };
        }
        self.ends.clear();
        if self.footnote_depth.take().is_some() {
            builder.end_aside();
        }
        builder.style = Style::default();
    }

    fn emphasis(&mut self, within: Range<usize>, mark: u8, cursor: &mut Cursor) -> Option<()> {
        let kind = MARKS.iter().position(|known| known.as_bytes() == [mark])?;
        let at = within.start;
        (byte_at(self.source, at + 1) > b' ').then_some(())?;
        let close = loop {
            let from = self.cannot_end_before[kind].max(at + 2);
            let close = self.ahead.find(MARKS[kind], from..within.end)?;
            let is_last = close + 1 == within.end
                || matches!(byte_at(self.source, close + 1), 0..=b' ')
                || b"-.,;:!?')}[\"\\".contains(&byte_at(self.source, close + 1));
            if is_last && byte_before(self.source, close) > b' ' {
                break close;
            }
            self.cannot_end_before[kind] = close + 1;
        };
        if matches!(mark, b'=' | b'~') {
            cursor.inline(InlineKind::Code, at..close + 1, Destination::None);
            cursor.show(at..close + 1, at + 1..close, Style::CODE);
        } else {
            cursor.skip(at..at + 1);
            self.ends.push(close..close + 1);
        }
        Some(())
    }

    /// Reads `[[target]]` or `[[target][text]]`.
    fn link(&mut self, within: Range<usize>, cursor: &mut Cursor) -> Option<()> {
        let at = within.start;
        let close = self.ahead.find("]]", within)?;
        let target = at + 2..self.ahead.find("]", at..close + 1)?;
        let has_text = self.source[target.end..close].starts_with("][");
        (has_text || target.end == close).then_some(())?;
        let shown = if has_text {
            target.end + 2
        } else {
            target.start
        }..close;
        let kind = if is_image(&self.source[shown.clone()]) {
            InlineKind::Image
        } else {
            InlineKind::Link
        };
        cursor.inline(kind, at..close + 2, Destination::at(self.source, target));
        if kind == InlineKind::Image {
            cursor.skip(at..close + 2).space();
        } else if has_text {
            cursor.skip(at..shown.start).style.link = true;
            self.ends.push(close..close + 2);
        } else {
            let text = &self.source[shown.clone()];
            let path = text.strip_prefix("file:").unwrap_or(text);
            cursor.show(at..close + 2, close - path.len()..close, Style::LINK);
        }
        Some(())
    }

    /// Reads a footnote, a citation, or a bracket that may end a footnote.
    fn bracket(&mut self, within: Range<usize>, cursor: &mut Cursor) -> Option<()> {
        let (at, rest) = (within.start, &self.source[within.clone()]);
        if rest.starts_with("[cite:") || rest.starts_with("[cite/") {
            return self.hide(within, "]", cursor);
        }
        if let Some(label) = rest.strip_prefix("[fn:") {
            let len = run(label.as_bytes(), |byte| !b"[]: ".contains(&byte));
            let markup = at..at + len + 5;
            if label[len..].starts_with(']') {
                cursor.skip(markup).sign("\x7f");
                return Some(());
            } else if label[len..].starts_with(':') && self.footnote_depth.is_none() {
                self.footnote_depth = Some(0);
                cursor.skip(markup).start_aside();
                return Some(());
            }
        }
        let depth = self.footnote_depth?;
        self.footnote_depth = if rest.starts_with('[') {
            Some(depth + 1)
        } else {
            depth.checked_sub(1)
        };
        self.footnote_depth
            .is_none()
            .then(|| cursor.skip(at..at + 1).end_aside())
    }

    /// Reads `{{{name}}}` as its text, and `{{{name(arguments)}}}` as its arguments.
    fn macro_call(&mut self, within: Range<usize>, cursor: &mut Cursor) -> Option<()> {
        let (start, close) = (within.start + 3, self.ahead.find("}}}", within.clone())?);
        let markup = within.start..close + 3;
        match self.ahead.find("(", start..close) {
            Some(open) => {
                let end = close - usize::from(byte_before(self.source, close) == b')');
                cursor.show(markup, open + 1..end, Style::PLAIN)
            }
            None => self.macros.expand(
                &self.source[start..close],
                markup.clone(),
                cursor.skip(markup),
            ),
        }
        Some(())
    }

    /// Reads `src_language{code}`, from its brace.
    fn source_code(&mut self, within: Range<usize>, cursor: &mut Cursor) -> Option<()> {
        const MAX_HEAD_BYTES: usize = 80;
        let before = cursor.unread_before(within.start).as_bytes();
        let head = &before[before.len().saturating_sub(MAX_HEAD_BYTES)..];
        let options = match head.ends_with(b"]") {
            true => head.iter().rposition(|&byte| byte == b'[')?,
            false => head.len(),
        };
        let name = options
            - run_back(&head[..options], |byte| {
                byte.is_ascii_alphanumeric() || b"-_".contains(&byte)
            });
        head[name..].starts_with(b"src_").then_some(())?;
        let close = self.ahead.find("}", within.clone())?;
        let markup = within.start - (head.len() - name)..close + 1;
        cursor.inline(InlineKind::Code, markup.clone(), Destination::None);
        cursor.show(markup, within.start + 1..close, Style::CODE);
        Some(())
    }

    fn formula(
        &mut self,
        within: Range<usize>,
        mark: &'static str,
        cursor: &mut Cursor,
    ) -> Option<()> {
        let start = within.start + mark.len();
        let close = self.ahead.find(mark, start..within.end)?;
        let markup = within.start..close + mark.len();
        // Prices have the same sign.
        let is_price = byte_before(self.source, close) <= b' '
            || follows_word(self.source, markup.start)
            || precedes_word(self.source, markup.end);
        (mark != "$" || !is_price).then(|| {
            cursor.inline(InlineKind::Formula, markup.clone(), Destination::None);
            cursor.show(markup, start..close, Style::FORMULA)
        })
    }

    /// Reads `\alpha` or `\nbsp{}`. Org has nearly the names of HTML for them.
    fn entity(&mut self, within: Range<usize>, cursor: &mut Cursor) -> Option<()> {
        let rest = &self.source[within.start + 1..within.end];
        let name = &rest[..run(rest.as_bytes(), |byte| byte.is_ascii_alphabetic())];
        let reference = match name {
            "" => {
                return rest
                    .starts_with('\\')
                    .then(|| cursor.skip(within.start..within.start + 2).space());
            }
            "to" | "rightarrow" => "&rarr;".to_owned(),
            "dots" | "ldots" => "&hellip;".to_owned(),
            "under" => "&lowbar;".to_owned(),
            _ => format!("&{name};"),
        };
        let text = htmlize::unescape_attribute(&reference);
        let braces = if rest[name.len()..].starts_with("{}") {
            2
        } else {
            0
        };
        let markup = within.start..within.start + 1 + name.len() + braces;
        (text != reference).then(|| cursor.skip(markup.clone()).replaced(markup, &text))
    }

    fn hide(
        &mut self,
        within: Range<usize>,
        close: &'static str,
        cursor: &mut Cursor,
    ) -> Option<()> {
        let end = self.ahead.find(close, within.start + 2..within.end)? + close.len();
        cursor.skip(within.start..end);
        Some(())
    }
}

/// True if emphasis can start after this text, which is empty right after other markup.
fn may_open_after(text: &str) -> bool {
    text.chars()
        .next_back()
        .is_none_or(|c| c.is_whitespace() || "-('\"{\u{200b}".contains(c))
}

fn is_image(target: &str) -> bool {
    let extension = target
        .rsplit_once('.')
        .map_or("", |(_, extension)| extension);
    !target.contains(' ')
        && ["png", "jpg", "jpeg", "gif", "svg", "webp"]
            .iter()
            .any(|known| extension.eq_ignore_ascii_case(known))
}
