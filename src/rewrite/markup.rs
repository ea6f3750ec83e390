//! Just enough of each format's syntax to move a few words from one document into another.

use crate::text::Format;

/// Whether source text of one format means the same in the other.
pub fn is_same_syntax(a: Format, b: Format) -> bool {
    a == b || (a, b) == (Format::Mdx, Format::Markdown)
}

/// What a reader sees of the text between two words, or `None` if it holds markup.
pub fn visible(gap: &str, format: Format) -> Option<String> {
    let has_entities = matches!(
        format,
        Format::Html | Format::Xml | Format::Markdown | Format::Mdx
    );
    let has_backslashes = matches!(
        format,
        Format::Markdown | Format::Mdx | Format::Rst | Format::Latex
    );
    let (mut text, mut rest) = (String::new(), gap);
    while let Some(c) = rest.chars().next() {
        let mut taken = c.len_utf8();
        let next = rest[taken..].chars().next();
        if c == '&'
            && has_entities
            && next != Some(' ')
            && let Some(end) = rest.find(';')
        {
            taken = end + 1;
            text += &htmlize::unescape(&rest[..taken]);
        } else if c == '\\' && has_backslashes {
            text.push(next.filter(|&next| next != '\\' && special(format).contains(next))?);
            taken += 1;
        } else if special(format).contains(c) && !stands_alone(c, &text, next, format) {
            return None;
        } else {
            text.push(c);
        }
        rest = &rest[taken..];
    }
    // Letters between words are a tag's name, a link's target or a comment.
    (!text.contains(char::is_alphanumeric)).then_some(text)
}

/// Source text that shows as `text`, or `None` if the format has no sure way to write it.
pub fn escape(text: &str, format: Format, in_code: bool) -> Option<String> {
    let mut source = String::new();
    for (offset, c) in text.char_indices() {
        let is_in_word = c == '_'
            && text[..offset].ends_with(char::is_alphanumeric)
            && text[offset + 1..].starts_with(char::is_alphanumeric);
        match (format, c) {
            _ if !special(format).contains(c) => source.push(c),
            (Format::Html | Format::Xml, '<') => source += "&lt;",
            (Format::Html | Format::Xml, '>') => source += "&gt;",
            (Format::Html | Format::Xml, _) => source += "&amp;",
            (Format::Latex, '\\' | '~' | '^') => return None,
            (Format::Latex, _) => source.extend(['\\', c]),
            _ if is_in_word || (in_code && c != '`') => source.push(c),
            _ if in_code || format == Format::AsciiDoc => return None,
            _ => source.extend(['\\', c]),
        }
    }
    Some(source)
}

/// The marks that `text` opens and does not close, or closes without opening. An edit that changes
/// this has its other half among words that did not change, and that half is not carried.
pub fn imbalance(text: &str) -> Vec<isize> {
    let count = |pattern: &str| text.matches(pattern).count() as isize;
    let brackets = [("(", ")"), ("[", "]"), ("{", "}"), ("“", "”")];
    let mut marks: Vec<_> = brackets
        .map(|(open, close)| count(open) - count(close))
        .into();
    for toggle in ['*', '_', '`', '"', '$', '~'] {
        let runs = text.split(|c| c != toggle).filter(|run| !run.is_empty());
        marks.push(runs.count() as isize % 2);
    }
    let openings = text
        .split('<')
        .skip(1)
        .filter(|tag| tag.starts_with(char::is_alphabetic));
    marks.push(openings.count() as isize - count("</") - count("/>"));
    marks
}

/// Whether changing `line` into `changed` breaks a reStructuredText table or title, which are
/// drawn to the width of their text.
pub fn breaks_rst_layout(line: &str, changed: &str, next_line: &str) -> bool {
    let width = |text: &str| text.trim_end().chars().count();
    let is_row = line.trim_start().starts_with('|') && line.trim_end().ends_with('|');
    let rule = next_line.trim();
    let is_title = rule.starts_with(|c: char| c.is_ascii_punctuation())
        && rule.bytes().all(|byte| byte == rule.as_bytes()[0])
        && width(next_line) >= width(line);
    (is_row && width(changed) != width(line)) || (is_title && width(changed) > width(next_line))
}

/// The characters that can be markup inside a paragraph.
fn special(format: Format) -> &'static str {
    match format {
        Format::Plain => "",
        Format::Markdown | Format::Mdx => "\\*_`[]<>{}|~",
        Format::Rst => "\\*_`|",
        Format::AsciiDoc => "\\*_`#+^~[]{}|",
        Format::Html | Format::Xml => "<>&",
        Format::Latex => "\\{}$&%#_^~",
    }
}

/// With a space on both sides, these are signs of arithmetic.
fn stands_alone(c: char, before: &str, next: Option<char>, format: Format) -> bool {
    format != Format::Latex && "<>*+&".contains(c) && before.ends_with(' ') && next == Some(' ')
}
