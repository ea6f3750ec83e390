//! What decides how a passage renders: its source but for the wrapping, and where its links lead.

use std::path::{Path, PathBuf};

use super::cut::Cut;
use crate::drift::literals::is_relative;
use crate::rewrite::{Replacement, apply};
use crate::text::include::{Link, LinkBase, folder_of, joined};
use crate::text::{Document, Format, InlineKind, NodeKind, Span};

/// In a paragraph, a line break after or before one of these is markup.
const BREAKS_AFTER: [&str; 4] = ["  ", "\\", " +", "%"];
const BREAKS_BEFORE: [&str; 17] = [
    "| ", ": ", ">", "//", "%", "{:", "{.", "--8<--", "- ", "* ", "+", "[!", "!!! ", "ifdef::",
    "ifndef::", "ifeval::", "endif::",
];

impl Cut {
    /// The source with one space where a paragraph wraps, and a mark in place of each path.
    pub fn canonical(&self) -> String {
        let (slot, generator) = (self.full_slot(), self.generator());
        let replacement = |text: &'static str| {
            move |span| Replacement {
                span,
                text: text.to_owned(),
            }
        };
        let links = generator.links(&slot).into_iter().map(|link| link.span);
        let mut all: Vec<_> = links.map(replacement("\u{fffc}")).collect();
        all.extend(
            generator
                .bookkeeping(&slot)
                .into_iter()
                .map(replacement("")),
        );
        all.extend(spacing(slot.alone, generator.keeps_line_breaks(&slot)));
        all.sort_by_key(|it| (it.span.start, std::cmp::Reverse(it.span.end)));
        all.dedup_by(|next, kept| next.span.start < kept.span.end);
        apply(slot.text(), &all)
    }

    /// Each path as it is written, and the file that it means when the passage is shown on `page`.
    pub(super) fn targets(&self, page: &Path) -> Vec<(&str, PathBuf, LinkBase)> {
        let slot = self.full_slot();
        let target = |Link { span, base }| {
            let path = &slot.text()[span.bytes()];
            let file = match (base, path.starts_with('/')) {
                (LinkBase::PageOrRoot, true) => joined(&self.page.site.root, path),
                (_, true) => PathBuf::from(path),
                (LinkBase::File, _) => joined(folder_of(slot.page), path),
                _ => joined(folder_of(page), path),
            };
            (path, file, base)
        };
        self.generator()
            .links(&slot)
            .into_iter()
            .map(target)
            .collect()
    }

    /// How `copy`, whose canonical source is the same, renders otherwise because of its page.
    pub fn difference_by_page(&self, copy: &Self) -> Option<String> {
        let [ours, theirs] = [self, copy].map(|it| it.targets(&it.page.file.path));
        if let Some((_, (path, ..))) = ours.iter().zip(&theirs).find(|(a, b)| a.1 != b.1) {
            return Some(format!("its link to {path} leads to another file"));
        }
        let definitions = [self, copy].map(Self::definitions);
        let mut pairs = definitions[0].iter().zip(&definitions[1]);
        if let Some((_, (name, _))) = pairs.find(|(a, b)| a.1 != b.1) {
            return Some(format!("its page defines {name} otherwise"));
        }
        let symbols = |it: &Self| it.page.file.document.symbols()[it.run.words.indices()].to_vec();
        let is_spelled_alike = ours.iter().map(|it| it.0).eq(theirs.iter().map(|it| it.0));
        (definitions[0].len() != definitions[1].len()
            || is_spelled_alike && symbols(self) != symbols(copy))
        .then(|| "its page defines a name in it otherwise".to_owned())
    }

    /// Each reference and footnote mark, and what the rest of the page defines for it.
    fn definitions(&self) -> Vec<(&str, String)> {
        let (slot, mut found) = (self.slot(), Vec::new());
        let source = slot.document.source();
        for inline in slot.document.structure().inlines_in(slot.span) {
            let is_outside = |it: &Span| it.end <= slot.span.start || slot.span.end <= it.start;
            if let Some(target) = inline
                .target
                .as_ref()
                .filter(|it| it.span.as_ref().is_some_and(is_outside))
            {
                let meaning = match is_relative(&target.text) && !target.text.starts_with('#') {
                    true => joined(folder_of(slot.page), &target.text)
                        .display()
                        .to_string(),
                    false => target.text.clone(),
                };
                found.push((&source[inline.span.bytes()], meaning));
            }
        }
        for (at, _) in slot.prose().match_indices("[^") {
            let mark = slot.text()[at..].split_inclusive(']').next().unwrap_or("");
            let note = source.split_once(&format!("{mark}:")).map_or("", |it| it.1);
            let lines = note
                .lines()
                .take_while(|it| !it.trim().is_empty() && !it.starts_with("[^"));
            found.push((mark, lines.flat_map(str::split_whitespace).collect()));
        }
        found
    }
}

/// What to put for each run of white space that is not in code.
fn spacing(document: &Document, keeps_line_breaks: bool) -> Vec<Replacement> {
    let (source, structure) = (document.source(), document.structure());
    let of_kind = |kind| structure.nodes().iter().filter(move |it| it.kind == kind);
    let code: Vec<_> = of_kind(NodeKind::Code).map(|it| it.span).collect();
    let paragraphs: Vec<_> = of_kind(NodeKind::Paragraph).map(|it| it.content).collect();
    let literals = structure
        .inlines()
        .iter()
        .filter(|it| it.kind == InlineKind::Code);
    let literals: Vec<_> = literals.map(|it| it.span).collect();
    let is_in = |spans: &[Span], at: usize| {
        let before = spans.partition_point(|it| (it.start as usize) < at);
        before > 0 && at < spans[before - 1].end as usize
    };
    let (mut replacements, mut at) = (Vec::new(), 0);
    while let Some(len) = source[at..].find([' ', '\t', '\n']) {
        let start = at + len;
        let after = source[start..].trim_start_matches([' ', '\t', '\n']);
        at = source.len() - after.len();
        let (before, space) = (&source[..start], &source[start..at]);
        let breaks = space.matches('\n').count();
        let indent = space.rsplit('\n').next().unwrap_or("");
        let is_in_paragraph = is_in(&paragraphs, start);
        let is_markup = || {
            let line = &source[..start + space.find('\n').unwrap_or(0)];
            let comments = document.format() == Format::Latex
                && line.rsplit('\n').next().is_some_and(|it| it.contains('%'));
            keeps_line_breaks
                || comments
                || BREAKS_AFTER.iter().any(|it| line.ends_with(it))
                || BREAKS_BEFORE.iter().any(|it| after.starts_with(it))
        };
        let text = match (document.format(), breaks) {
            _ if is_in(&code, start) => continue,
            (Format::Xml, _) if source.contains("<lines") => continue,
            (Format::Xml, _)
                if !is_in_paragraph && (before.ends_with('>') || after.starts_with('<')) =>
            {
                String::new()
            }
            (Format::Xml, _) => " ".to_owned(),
            (_, 0) if is_in_paragraph && !is_in(&literals, start) => " ".to_owned(),
            (_, 0) => continue,
            (_, 1) if is_in_paragraph && !is_markup() => " ".to_owned(),
            (Format::Latex, _) => "\n".repeat(breaks.min(2)),
            (_, 1) if is_in_paragraph => continue,
            _ => "\n".repeat(breaks.min(2)) + indent,
        };
        let span = Span::new(start..at);
        replacements.push(Replacement { span, text });
    }
    replacements
}
