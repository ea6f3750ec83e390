//! The inline syntax that Obsidian, Pandoc and wikis add to Markdown.

use super::mask::Mask;
use super::templates::{MAX_TAG_BYTES, Templates, has_blank_line};
use crate::text::Role;
use crate::text::readers::scan::{byte_at, byte_before, precedes_word, run};

impl Templates<'_> {
    /// Rewrites the markup that starts at `at`, and returns where to go on.
    #[inline]
    pub(super) fn inline_markup(
        &mut self,
        at: usize,
        line_end: usize,
        mask: &mut Mask,
    ) -> Option<usize> {
        match &self.source.as_bytes()[at..line_end] {
            [b'[', b'[', first, ..] if *first > b' ' => self.wiki_link(at, line_end, mask),
            [b'[', b'!', kind @ ..] => self.callout(at, kind, mask),
            [b'%', b'%', ..] => self.comment(at, mask),
            [b'^', b'[', ..] => self.footnote(at, mask),
            // The id that other notes link to a block by.
            [b'^', id @ ..] if byte_before(self.source, at) <= b' ' && id.len() >= 2 => {
                let len = run(id, |byte| byte.is_ascii_alphanumeric() || byte == b'-');
                (len == id.len()).then(|| mask.hide(at..line_end))?;
                Some(line_end)
            }
            [b'$', first, ..] if *first > b' ' && *first != b'$' => {
                self.formula(at, line_end, mask)
            }
            _ => None,
        }
    }

    /// Leaves `[text]` of `[[page|text]]`, between hidden bytes. An embedded file shows no text.
    fn wiki_link(&mut self, at: usize, line_end: usize, mask: &mut Mask) -> Option<usize> {
        let close = self.ahead.find("]", at..line_end)?;
        let is_link = self.source[close..].starts_with("]]")
            && !matches!(byte_at(self.source, close + 2), b'(' | b'[')
            && self.ahead.find("[", at + 2..close).is_none();
        is_link.then_some(())?;
        if byte_before(self.source, at) == b'!' {
            mask.hide(at - 1..close + 2);
        } else {
            let bracket = self.ahead.find("|", at..close).unwrap_or(at + 1);
            mask.hide(at..bracket);
            mask.replace(bracket..bracket + 1, "[");
            mask.hide(close + 1..close + 2);
        }
        Some(close + 2)
    }

    /// Parts the title of `> [!kind] Title` from its body. The parser knows only GitHub's, which have none.
    fn callout(&mut self, at: usize, kind: &[u8], mask: &mut Mask) -> Option<usize> {
        let len = run(kind, |byte| {
            byte.is_ascii_alphanumeric() || b"-|".contains(&byte)
        });
        let is_quoted = self.source[..at].trim_end_matches(' ').ends_with('>');
        (is_quoted && len > 0 && kind.get(len) == Some(&b']')).then_some(())?;
        let end = at + 3 + len + usize::from(matches!(kind.get(len + 1), Some(b'+' | b'-')));
        let alerts: [&[u8]; 5] = [b"note]", b"tip]", b"important]", b"warning]", b"caution]"];
        if !alerts.iter().any(|alert| kind.eq_ignore_ascii_case(alert)) {
            mask.divide(at..end);
        }
        Some(end)
    }

    fn comment(&mut self, at: usize, mask: &mut Mask) -> Option<usize> {
        let close = self
            .ahead
            .find("%%", at + 2..self.source.len().min(at + MAX_TAG_BYTES))?;
        // Other tools write variables as `%%NAME%%`, and notebooks their commands as `%%time`.
        let inside = &self.source[at + 2..close];
        let is_comment = byte_before(self.source, at) <= b' '
            && inside.contains([' ', '\n', '\r'])
            && !precedes_word(self.source, close + 2)
            && (matches!(byte_at(self.source, at + 2), b'\n' | b'\r')
                || !has_blank_line(&mut self.ahead, at..close));
        is_comment.then(|| {
            mask.comment(at, at + 2..close);
            mask.hide(at..close + 2);
            close + 2
        })
    }

    /// Moves the text of `^[text]` out of its sentence.
    fn footnote(&mut self, at: usize, mask: &mut Mask) -> Option<usize> {
        const MAX_INNER_BRACKETS: usize = 8;
        let limit = self.source.len().min(at + MAX_TAG_BYTES);
        let mut start = at + 2;
        for _ in 0..=MAX_INNER_BRACKETS {
            let close = self.ahead.find("]", start..limit)?;
            if self.ahead.find("[", start..close).is_some() {
                start = close + 1;
                continue;
            }
            // A pattern such as `^[a-z]+` has no space, and a raised link has a target.
            let is_text = self.ahead.find(" ", at..close).is_some()
                && !matches!(byte_at(self.source, close + 1), b'(' | b'[' | b'+' | b'*')
                && !has_blank_line(&mut self.ahead, at..close);
            return is_text.then(|| {
                mask.hide(at..close + 1);
                mask.aside(Role::Prose, at + 2..close);
                close + 1
            });
        }
        None
    }

    /// Makes inline code of `$formula$`. Prices and shell variables have none of TeX's signs.
    fn formula(&mut self, at: usize, line_end: usize, mask: &mut Mask) -> Option<usize> {
        let close = self.ahead.find("$", at + 1..line_end)?;
        let inside = &self.source[at + 1..close];
        let is_formula = !matches!(byte_before(self.source, at), b'$' | b'`')
            && !matches!(byte_before(self.source, close), 0..=b' ' | b'\\')
            && !matches!(byte_at(self.source, close + 1), b'$' | b'`' | b'{')
            && !precedes_word(self.source, close + 1)
            && (inside.contains(['\\', '^', '=']) || inside.contains("_{"))
            && !inside.contains('`');
        is_formula.then(|| {
            mask.replace(at..at + 1, "`");
            mask.replace(close..close + 1, "`");
            close + 1
        })
    }
}
