//! Writes a link's target so that it leads to the same place from another file.

use super::Refusal;
use crate::clones::File;
use crate::drift::literals::{is_relative, resolve};
use crate::text::include::route;
use crate::text::{Format, Span};

pub struct Relinker<'a> {
    pub from: &'a File,
    pub to: &'a File,
    /// True if the two passages spell a relative link alike from different folders. Then each means a
    /// file of its own folder, and new links are meant that way too.
    pub is_mirrored: bool,
}

impl Relinker<'_> {
    /// Some source of the edited file, with the links in it as the copy needs them.
    pub fn source(&self, span: Span) -> Result<String, Refusal> {
        let document = &self.from.document;
        let inlines = document.structure().inlines_in(span).iter();
        let mut targets: Vec<_> = (inlines.filter_map(|inline| inline.target.as_ref()?.span))
            .filter(|target| span.start <= target.start && target.end <= span.end)
            .collect();
        targets.sort();
        targets.dedup_by(|next, kept| next.start < kept.end);
        let mut text = document.source()[span.bytes()].to_owned();
        for target in targets.into_iter().rev() {
            let bytes = (target.start - span.start) as usize..(target.end - span.start) as usize;
            text.replace_range(bytes.clone(), &self.target(&text[bytes])?);
        }
        Ok(text)
    }

    /// Most formats name their targets, unless a path or a URL is spelled out.
    pub fn is_address(&self, target: &str) -> bool {
        let format = self.from.document.format();
        target.starts_with('.')
            || target.contains("://")
            || matches!(format, Format::Markdown | Format::Mdx | Format::Html)
    }

    pub fn target(&self, target: &str) -> Result<String, Refusal> {
        let (from, to) = (&self.from.path, &self.to.path);
        if let Some(anchor) = target.strip_prefix('#') {
            let is_there = from == to || mentions(self.to.document.source(), anchor);
            return is_there.then(|| target.to_owned()).ok_or(Refusal::Link);
        }
        // A reference that has no definition gives its name.
        let is_name = self
            .from
            .document
            .source()
            .contains(&format!("][{target}]"));
        if !self.is_address(target)
            || is_name
            || !is_relative(target)
            || from.parent() == to.parent()
            || self.is_mirrored
        {
            return Ok(target.to_owned());
        }
        let route = route(to.parent().ok_or(Refusal::Link)?, &resolve(from, target));
        let start = if target.starts_with("./") && !route.starts_with('.') {
            "./"
        } else {
            ""
        };
        let end = if target.ends_with('/') { "/" } else { "" };
        // A name that is not UTF-8 has a replacement character by now.
        let is_odd = |c: char| c.is_whitespace() || c == char::REPLACEMENT_CHARACTER;
        let is_plain = !route.is_empty() && !route.contains(is_odd);
        is_plain
            .then(|| [start, &route, end].concat())
            .ok_or(Refusal::Link)
    }
}

/// Whether `source` has an anchor of this name, or the words of a heading that would get it.
fn mentions(source: &str, anchor: &str) -> bool {
    let letters = |text: &str| -> String {
        let kept = text.chars().filter(|c| c.is_alphanumeric());
        kept.flat_map(char::to_lowercase).collect()
    };
    let may_name = |line: &&str| line.contains(['#', '<', '=']) || line.starts_with('[');
    let anchor = letters(anchor);
    source
        .lines()
        .filter(may_name)
        .any(|line| letters(line).contains(&anchor))
}
