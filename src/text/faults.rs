//! What a writer meant a document to do, and it does not: broken syntax and mistyped markers.

use memchr::memmem;

use super::Span;
use super::document::Document;
use super::markers::Marker;
use super::readers::scan::{line_end, run};
use super::region::Fault;

const NAME: &str = "twicetold";
/// What people write who know the markers of other tools.
const VERBS: [&str; 6] = ["off", "on", "ignore", "disable", "enable", "skip"];
/// What opens a comment in some format.
const OPENINGS: [&str; 8] = ["<!--", "/*", "//", "#", "..", "%", "\\\"", "# ("];
/// No comment's opening, with its indentation, is longer.
const LONGEST_OPENING: usize = 80;

impl Document {
    /// In order, but for broken syntax, which comes first.
    pub fn faults(&self) -> impl Iterator<Item = Fault> {
        let source = self.source();
        // The first letter may be a capital.
        let names = memmem::find_iter(source.as_bytes(), &NAME[1..]).filter_map(|at| {
            let start = at.checked_sub(1)?;
            (source.as_bytes()[start].eq_ignore_ascii_case(&b't')).then_some(start)
        });
        let markers = names.filter_map(|start| self.marker_fault(start));
        self.syntax_fault().cloned().into_iter().chain(markers)
    }

    fn marker_fault(&self, start: usize) -> Option<Fault> {
        let source = self.source();
        let after = &source[start + NAME.len()..];
        let (sign, rest) = after.split_at(run(after.as_bytes(), |it| b":-_ ".contains(&it)));
        let is_in_name = |byte: u8| byte.is_ascii_alphanumeric() || b"-_".contains(&byte);
        let name = rest[..run(rest.as_bytes(), is_in_name)].trim_end_matches('-');
        let verb = name.split(['-', '_']).next()?.to_ascii_lowercase();
        let near = source.ceil_char_boundary(start.saturating_sub(LONGEST_OPENING));
        let opening = source[near..start].rsplit(['\n', '\r']).next()?.trim_end();
        let is_in_comment = OPENINGS.iter().any(|mark| opening.ends_with(mark));
        let is_meant =
            VERBS.contains(&verb.as_str()) && !sign.is_empty() || sign == ":" && !name.is_empty();
        let shown = self.words_in(Span::new(start..start + NAME.len()));
        let is_shown = !shown.is_empty();
        if !is_in_comment || !is_meant || is_shown && self.is_code(shown.start as usize) {
            return None;
        }
        let written = &source[start..start + NAME.len() + sign.len() + name.len()];
        let reason = match Marker::parse(written) {
            Some(_) if is_shown => {
                let comment = self.format().syntax().comment(written);
                format!("`{written}` is read as text here. Write `{comment}` on a line of its own")
            }
            Some(_) => return None,
            // A heading or a sentence may well name the tool.
            None if is_shown
                && source[start..line_end(source, start)].len() > written.len() + 4 =>
            {
                return None;
            }
            None => format!(
                "`{written}` is not a marker. Write twicetold:off, twicetold:on, \
                 twicetold:ignore-next or twicetold:ignore-file"
            ),
        };
        Some(Fault {
            offset: start as u32,
            reason,
        })
    }
}
