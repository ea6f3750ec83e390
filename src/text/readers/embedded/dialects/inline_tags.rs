//! Writes tags in running text, such as `{@code x}` and `\p x`, as the HTML that they stand for.

use std::ops::Range;

use crate::text::excerpt::Excerpt;
use crate::text::readers::scan::{ByteSet, byte_at, follows_word, run};

const MARKS: ByteSet = ByteSet::new(b"{}<&@\\");

/// Doxygen's commands that only style or link the next word.
pub fn is_command(name: &str) -> bool {
    matches!(name, "a" | "b" | "c" | "e" | "em" | "n" | "p" | "ref")
}

/// `None` if there are no such tags.
pub fn to_html(source: &str, signs: &[char]) -> Option<Excerpt> {
    let has_commands = signs.contains(&'\\');
    if !(source.contains("{@") || has_commands && source.contains(signs)) {
        return None;
    }
    let mut writer = Writer {
        source,
        html: Excerpt::default(),
        copied: 0,
    };
    // For each open brace, what closes it, and whether the text inside is literal.
    let (mut open, mut at) = (Vec::<(&str, bool)>::new(), 0);
    while let Some(mark) = MARKS.find(source, at..source.len()) {
        let is_literal = open.last().is_some_and(|it| it.1);
        at = mark + 1;
        match source.as_bytes()[mark] {
            b'{' if byte_at(source, at) == b'@' && !is_literal => open.push(writer.open(mark)),
            b'{' => open.push(("}", is_literal)),
            b'}' => writer.replace(mark..at, open.pop().map_or("}", |it| it.0)),
            b'<' if is_literal => writer.replace(mark..at, "&lt;"),
            b'&' if is_literal => writer.replace(mark..at, "&amp;"),
            b'@' | b'\\' if has_commands && !is_literal && !follows_word(source, mark) => {
                let end = name_end(source, at);
                if is_command(&source[at..end]) && byte_at(source, end).is_ascii_whitespace() {
                    writer.replace(mark..source.len().min(end + 1), "");
                }
            }
            _ => {}
        }
        at = at.max(writer.copied);
    }
    writer.replace(source.len()..source.len(), "");
    Some(writer.html)
}

struct Writer<'a> {
    source: &'a str,
    html: Excerpt,
    copied: usize,
}

impl Writer<'_> {
    fn replace(&mut self, bytes: Range<usize>, text: &str) {
        self.html.keep(self.source, self.copied..bytes.start);
        self.copied = bytes.end;
        self.html.replace(bytes, text);
    }

    /// Writes the opening of the tag at `start`. Returns its closing, and whether its text is literal.
    fn open(&mut self, start: usize) -> (&'static str, bool) {
        let end = name_end(self.source, start + 2);
        let opening = start..self.skip_blanks(end);
        let (open, close, is_literal) = match &self.source[start + 2..end] {
            "code" => ("<code>", "</code>", true),
            "literal" => ("", "", true),
            "snippet" => ("<pre>", "</pre>", true),
            "link" | "linkplain" | "linkcode" => return self.open_link(opening),
            _ => ("", "", false),
        };
        self.replace(opening, open);
        (close, is_literal)
    }

    /// A link shows its label, or else its target as Javadoc shortens it.
    fn open_link(&mut self, opening: Range<usize>) -> (&'static str, bool) {
        let (start, mut in_brackets) = (opening.end, false);
        let length = self.source[start..].find(|c: char| {
            in_brackets = (in_brackets || c == '(') && c != ')';
            matches!(c, '}' | '|' | '{') || c.is_ascii_whitespace() && !in_brackets
        });
        let end = length.map_or(self.source.len(), |length| start + length);
        let bar = self.skip_blanks(end);
        let label = self.skip_blanks(bar + usize::from(byte_at(self.source, bar) == b'|'));
        if byte_at(self.source, label) != b'}' {
            self.replace(opening, "<a href=\"");
            self.replace(end..label, "\">");
            return ("</a>", false);
        }
        let target = &self.source[start..end];
        // An address, or JSDoc's path of a module, is shown whole.
        if target.contains(':') {
            self.replace(opening, "<code>");
            return ("</code>", true);
        }
        let class = target.split(['#', '(']).next().unwrap_or_default();
        let is_package = |part: &&str| part.starts_with(char::is_lowercase) && part.ends_with('.');
        let packages = class.split_inclusive('.').take_while(is_package);
        let mut shown = start + packages.map(str::len).sum::<usize>();
        if !self.source[shown..end].starts_with(char::is_uppercase) {
            shown = start + usize::from(target.starts_with('#'));
        }
        self.replace(opening.start..shown, "<code>");
        if let Some(member) = self.source[shown..end].find('#') {
            self.replace(shown + member..shown + member + 1, ".");
        }
        ("</code>", true)
    }

    fn skip_blanks(&self, at: usize) -> usize {
        at + run(&self.source.as_bytes()[at..], |it| it.is_ascii_whitespace())
    }
}

fn name_end(source: &str, start: usize) -> usize {
    start + run(&source.as_bytes()[start..], |it| it.is_ascii_alphabetic())
}
