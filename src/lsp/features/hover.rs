//! Shows how the copies of the passage under the cursor differ from it.

use tower_lsp::lsp_types::{
    Hover, HoverContents, Location, MarkupContent, MarkupKind, Range, TextDocumentPositionParams,
};

use crate::analysis::wording::{self, count};
use crate::analysis::{Finding, Place, Quote, Quotes};
use crate::lsp::uri_map::UriMap;
use crate::lsp::view::View;

const COPIES_SHOWN: usize = 5;
const SENTENCES_SHOWN: usize = 3;

pub fn hover(view: View, at: &TextDocumentPositionParams) -> Option<Hover> {
    let cursor = Range::new(at.position, at.position);
    let finding = view.shown_passage(Location::new(at.text_document.uri.clone(), cursor))?;
    let page = Page {
        uris: view.uris,
        is_markdown: view.capabilities.markdown,
    };
    let shown = finding.counterpart_count().min(COPIES_SHOWN);
    let mut sections = page.sections(&finding, shown);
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
    /// The first `shown` copies. Those that differ in the same way share their quotes.
    fn sections(&self, finding: &Finding, shown: usize) -> Vec<String> {
        let mut sections: Vec<(Vec<String>, Quotes)> = Vec::new();
        for copy in finding.related().take(shown) {
            let comparison = finding.compare(copy);
            let heading = finding.heading(copy, &comparison, &self.link(&copy.place));
            let quotes = match finding.differs_from(copy) {
                true => comparison.quotes(SENTENCES_SHOWN),
                false => Quotes::default(),
            };
            match sections.iter_mut().find(|(_, known)| *known == quotes) {
                Some((headings, _)) => headings.push(heading),
                None => sections.push((vec![heading], quotes)),
            }
        }
        let mut paragraphs = Vec::new();
        for (headings, Quotes { pairs, omitted }) in sections {
            paragraphs.push(self.lines(&headings, ""));
            paragraphs.extend(pairs.iter().map(|pair| self.pair(pair)));
            let rest = count(omitted, "more change", "more changes");
            paragraphs.extend((omitted > 0).then(|| format!("And {rest}.")));
        }
        paragraphs
    }

    fn pair(&self, pair: &[Quote; 2]) -> String {
        let labels = match pair.iter().any(Vec::is_empty) {
            true => ["Only here", "Only there"],
            false => ["Here", "There"],
        };
        let sides = labels.iter().zip(pair).filter(|(_, it)| !it.is_empty());
        let lines = sides.map(|(label, quote)| format!("{label}: {}", self.quote(quote)));
        self.lines(&lines.collect::<Vec<_>>(), "> ")
    }

    fn quote(&self, quote: &Quote) -> String {
        let run = |(text, differs): &(String, bool)| {
            let text = wording::one_line(text, usize::MAX);
            match (self.is_markdown, differs) {
                (true, true) => format!("**{}**", escaped(&text)),
                (true, false) => escaped(&text),
                (false, true) => format!("*{text}*"),
                (false, false) => text,
            }
        };
        quote.iter().map(run).collect()
    }

    /// One paragraph, with a `margin` before each line.
    fn lines(&self, lines: &[String], margin: &str) -> String {
        let line_break = if self.is_markdown { "  \n" } else { "\n" };
        format!("{margin}{}", lines.join(&format!("{line_break}{margin}")))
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

/// Text for the middle of a line of Markdown. Some editors show the backslashes, so they are few.
fn escaped(text: &str) -> String {
    let mut escaped = String::new();
    for (at, letter) in text.char_indices() {
        let (before, after) = (&text[..at], &text[at + letter.len_utf8()..]);
        let is_markup = match letter {
            '\\' | '`' | '*' | '[' | ']' | '<' | '&' | '~' | '$' | '@' => true,
            '_' => {
                !(before.ends_with(char::is_alphanumeric)
                    && after.starts_with(char::is_alphanumeric))
            }
            // These would make a link of an address.
            ':' => after.starts_with("//"),
            '.' => before.ends_with("www"),
            _ => false,
        };
        escaped.extend(is_markup.then_some('\\').into_iter().chain([letter]));
    }
    escaped
}
