//! Shows how the copies of the passage under the cursor differ from it.

use tower_lsp::lsp_types::{
    Hover, HoverContents, Location, MarkupContent, MarkupKind, Range, TextDocumentPositionParams,
};

use super::passage_at;
use crate::clones::{Monitor, Occurrence, Place};
use crate::lsp::atlas::Atlas;
use crate::lsp::passage::Passage;
use crate::lsp::protocol::Code;
use crate::lsp::server::Server;
use crate::lsp::wording;
use crate::report::count;
use crate::report::excerpt::{self, Excerpt, Piece};

const COPIES_SHOWN: usize = 5;
const CHANGES_SHOWN: usize = 5;

pub fn hover(
    server: &mut Server,
    at: &TextDocumentPositionParams,
    monitor: &dyn Monitor,
) -> Option<Hover> {
    let at = Location::new(
        at.text_document.uri.clone(),
        Range::new(at.position, at.position),
    );
    let passage = passage_at(server, &at, monitor)?;
    let page = Page {
        atlas: &server.atlas,
        is_markdown: server.client.markdown,
    };
    let shown = if passage.is_match() { 1 } else { COPIES_SHOWN };
    let copies = passage.others_by_interest().take(shown);
    let mut sections: Vec<_> = copies.map(|copy| page.section(&passage, copy)).collect();
    let unshown = passage.other_count() - sections.len();
    if unshown > 0 {
        sections.push(format!(
            "Find References lists {} more.",
            wording::copies(unshown)
        ));
    }
    let marks = server
        .buffer(&at.uri)
        .and_then(|buffer| buffer.marks.as_ref());
    sections.extend(
        marks
            .iter()
            .flat_map(|marks| &marks.limits)
            .map(|limit| page.literal(limit)),
    );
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
        range: Some(server.atlas.range(passage.place())),
    })
}

struct Page<'a> {
    atlas: &'a Atlas,
    is_markdown: bool,
}

impl Page<'_> {
    fn section(&self, passage: &Passage, copy: &Occurrence) -> String {
        let (here, there) = (passage.place(), &copy.place);
        let whose = if passage.is_match() {
            "the selection at "
        } else {
            ""
        };
        let link = format!("{whose}{}", self.link(there));
        if !passage.differs_from(copy) {
            return format!("Same words as {link}");
        }
        let changes = here.changes(there, passage.reading);
        if changes.is_empty() {
            let diff = self.diff(&excerpt::source_diff(here, there, CHANGES_SHOWN));
            return format!("Same words as {link}, but for punctuation, case or markup\n{diff}");
        }
        let diff = self.diff(&excerpt::word_diff(
            here,
            there,
            &changes,
            passage.reading,
            CHANGES_SHOWN,
        ));
        match passage.code {
            Code::LeftBehind => format!("Left behind: {link}\n{diff}"),
            _ => format!("{}% like {link}\n{diff}", passage.similarity_to(copy)),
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
        let label = self.literal(&self.atlas.label(place));
        if !self.is_markdown {
            return label;
        }
        let Location { uri, range } = self.atlas.location(place);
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
