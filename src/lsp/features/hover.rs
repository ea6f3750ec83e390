//! Shows how the copies of the passage under the cursor differ from it.

use tower_lsp::lsp_types::{
    Hover, HoverContents, Location, MarkupContent, MarkupKind, Range, TextDocumentPositionParams,
};

use crate::analysis::excerpt::{Excerpt, Piece};
use crate::analysis::wording::{self, count};
use crate::analysis::{Finding, Occurrence, Place};
use crate::lsp::uri_map::UriMap;
use crate::lsp::view::View;

const COPIES_SHOWN: usize = 5;
const CHANGES_SHOWN: usize = 5;

pub fn hover(view: View, at: &TextDocumentPositionParams) -> Option<Hover> {
    let cursor = Range::new(at.position, at.position);
    let finding = view.mark_at(&Location::new(at.text_document.uri.clone(), cursor))?;
    let page = Page {
        uris: view.uris,
        is_markdown: view.capabilities.markdown,
    };
    let shown = finding.counterpart_count().min(COPIES_SHOWN);
    let copies = finding.related().take(shown);
    let mut sections: Vec<_> = copies.map(|copy| page.section(&finding, copy)).collect();
    if finding.other_count() > shown {
        let rest = wording::copies(finding.other_count() - shown);
        sections.push(format!("Find References lists {rest} more."));
    }
    let findings = (view.snapshot).findings_in(&finding.place().file, view.monitor);
    let limits = findings.iter().flat_map(|findings| &findings.limits);
    sections.extend(limits.map(|limit| page.literal(&view.uris.limit(limit))));
    let kind = if page.is_markdown {
        MarkupKind::Markdown
    } else {
        MarkupKind::PlainText
    };
    Some(Hover {
        contents: HoverContents::Markup(MarkupContent {
            kind,
            value: sections.join("\n\n"),
        }),
        range: Some(view.uris.range(finding.place())),
    })
}

struct Page<'a> {
    uris: &'a UriMap,
    is_markdown: bool,
}

impl Page<'_> {
    fn section(&self, finding: &Finding, copy: &Occurrence) -> String {
        let comparison = finding.compare(copy);
        let heading = finding.heading(copy, &comparison, &self.link(&copy.place));
        match finding
            .differs_from(copy)
            .then(|| comparison.excerpt(CHANGES_SHOWN))
        {
            Some(Some(excerpt)) => format!("{heading}\n{}", self.diff(&excerpt)),
            _ => heading,
        }
    }

    /// Each run of pieces is a line for here and one for there. As they start with a sign, no text
    /// of the user's can end the fence.
    fn diff(&self, excerpt: &Excerpt) -> String {
        let mut lines = Vec::new();
        for run in excerpt.pieces.split(|piece| *piece == Piece::Break) {
            let (mut here, mut there) = ("- here:  ".to_owned(), "+ there: ".to_owned());
            for piece in run {
                match piece {
                    Piece::Same(text) => {
                        here += text;
                        there += text;
                    }
                    Piece::Removed(text) => here += &format!("[{text}]"),
                    Piece::Added(text) => there += &format!("[{text}]"),
                    Piece::Break => {}
                }
            }
            lines.extend([here, there].map(|line| wording::one_line(&line, usize::MAX)));
        }
        let mut diff = lines.join("\n");
        if excerpt.omitted > 0 {
            diff += &format!(
                "\n  and {}",
                count(excerpt.omitted, "more change", "more changes")
            );
        }
        if self.is_markdown {
            format!("```diff\n{diff}\n```")
        } else {
            diff
        }
    }

    fn link(&self, place: &Place) -> String {
        let label = self.literal(&self.uris.label(place));
        if !self.is_markdown {
            return label;
        }
        let Location { uri, range } = self.uris.location(place);
        let target = uri
            .as_str()
            .replace('(', "%28")
            .replace(')', "%29")
            .replace(' ', "%20");
        format!("[{label}]({target}#L{})", range.start.line + 1)
    }

    /// A code span, with more backticks around it than `text` has in a row.
    fn literal(&self, text: &str) -> String {
        if !self.is_markdown {
            return text.to_owned();
        }
        let longest = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
        let (ticks, pad) = ("`".repeat(longest + 1), if longest > 0 { " " } else { "" });
        format!("{ticks}{pad}{text}{pad}{ticks}")
    }
}
