//! What release 0.1.0 did not read, or read otherwise. Its baselines cannot have accepted repeats there.

use crate::clones::File;
use crate::text::{Document, Format};
use crate::workspace::Settings;

const EXTENSIONS: &str = "txt text md markdown mdown mkd mkdn mdoc qmd rmd mdx rst rest adoc asciidoc \
                          html htm xhtml xml dbk docbook dita ditamap sgml tex latex ltx";

/// The markup in or beside which a format now has other words.
fn marks(format: Format) -> &'static [&'static str] {
    match format {
        Format::Markdown | Format::Mdx => &[
            "^[", "$", "[[", "%%", "[!", "[:", "{{<", "{{%", "{%", "{>>", "`#!", "=\"", "='", "={",
            "::: ",
        ],
        Format::Rst => &["\\", "+--", ":RFC:", ":math:"],
        Format::AsciiDoc => &[
            "footnote", "<<", "xref:", "pass:", "`{", "}`", "`_", "`*", "&",
        ],
        Format::Html => &["MadCap:", "{%", "{{"],
        Format::Xml => &["<footnote", "<fn", "\"/>"],
        Format::Latex => &[
            "\\footnote",
            "\\marginpar",
            "ref{",
            "ref[",
            "label{",
            "\\index",
            "\\begin",
            "$",
        ],
        _ => &[],
    }
}

pub fn read_file(file: &File, settings: &Settings) -> bool {
    let extension = file.path.extension().unwrap_or_default();
    let is_known = |known| extension.eq_ignore_ascii_case(known);
    EXTENSIONS.split(' ').any(is_known) || settings.was_asked_for(&file.path)
}

/// Whether the block that holds the word at this index has the words that it had.
pub fn read_alike(document: &Document, word: usize) -> bool {
    let Some(words) = document.block_at(word).map(|block| block.words) else {
        return true;
    };
    let (source, format, span) = (document.source(), document.format(), document.span(words));
    let around = &source[document.span_with_gaps(&words.indices()).hull(span).bytes()];
    let is_markdown = matches!(format, Format::Markdown | Format::Mdx);
    !(marks(format).iter().any(|mark| around.contains(mark))
        || is_markdown && ends_in_fence(&source[..span.start as usize]))
}

/// Whether the last fence in `source` opens one that has a name. All that was code.
fn ends_in_fence(source: &str) -> bool {
    let mut lines = source
        .lines()
        .rev()
        .map(|it| it.trim_start_matches([' ', '\t', '>']));
    let fence = lines.find(|line| line.starts_with("```") || line.starts_with("~~~"));
    fence.is_some_and(|line| line.contains(char::is_alphabetic))
}
