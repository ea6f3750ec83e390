//! Org, as its exporters show it.

mod blocks;
mod inline;
mod line_kinds;

use crate::text::builder::DocumentBuilder;
use crate::text::syntax::Syntax;

pub struct Org;

impl Syntax for Org {
    fn names(&self) -> &'static [&'static str] {
        &["org", "orgmode"]
    }

    fn extensions(&self) -> &'static [&'static str] {
        &["org"]
    }

    /// Settings and keys are often named after a domain, as in `nginx/example.org`.
    fn is_documentation(&self, source: &str) -> bool {
        !["-----BEGIN ", "$ORIGIN", "$TTL", "server {", "<VirtualHost"]
            .iter()
            .any(|start| source.trim_ascii_start().starts_with(start))
    }

    fn read(&self, builder: &mut DocumentBuilder) {
        blocks::read(builder);
    }

    fn comment(&self, text: &str) -> String {
        format!("# {text}")
    }

    /// Org has no escapes, so only text that cannot be markup is written.
    fn escape(&self, text: &str, in_code: bool) -> Option<String> {
        let ends_code = || text.split(' ').any(|part| part.ends_with(['=', '~']));
        let is_safe = if in_code {
            !ends_code() && !text.contains('|')
        } else {
            is_plain(text)
        };
        is_safe.then(|| text.to_owned())
    }

    fn unescape(&self, source: &str) -> Option<String> {
        is_plain(source).then(|| source.to_owned())
    }
}

/// False if `text` could open or close markup. Words are taken to touch it on both sides.
fn is_plain(text: &str) -> bool {
    let is_plain_sign = |(at, sign): (usize, &str)| {
        let sides = [
            text[..at].chars().next_back(),
            text[at + sign.len()..].chars().next(),
        ];
        sides == [Some(' '); 2]
            || sides
                .iter()
                .all(|side| side.is_none_or(char::is_alphanumeric))
    };
    text.match_indices(['*', '/', '_', '=', '~', '+'])
        .all(is_plain_sign)
        && !text.contains(['\\', '|', '[', ']'])
        && !["{{{", "}}}", "@@", "<<", ">>", " :: "]
            .iter()
            .any(|mark| text.contains(mark))
}
