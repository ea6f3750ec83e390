//! What each format's `Syntax` writes, checked by reading it back. And masks composed with a reader.

use super::{read, words};
use crate::text::builder::{DocumentBuilder, Extra};
use crate::text::excerpt::Excerpt;
use crate::text::{Format, Role, Span, WordRange};

#[test]
fn each_name_and_extension_has_one_format() {
    for &format in Format::ALL {
        for name in format.syntax().names() {
            assert_eq!(Format::named(name), Some(format));
        }
        for extension in format.syntax().extensions() {
            assert_eq!(
                Format::of_path(format!("a.{extension}").as_ref()),
                Some(format)
            );
        }
    }
    assert!(Format::Mdx.means_the_same_in(Format::Markdown));
    assert!(!Format::Markdown.means_the_same_in(Format::Mdx));
}

#[test]
fn escaped_text_is_read_as_itself() {
    let mut refused = Vec::new();
    for &format in Format::ALL.iter().filter(|it| it.inner().is_none()) {
        for text in ["a *b* c", "a <b> & c", "a_b 5% c", "a [b](c) d", "a ~ b"] {
            let Some(source) = format.syntax().escape(text, false) else {
                refused.push((format, text));
                continue;
            };
            let document = read(&source, format);
            let all = WordRange::new(0..document.symbols().len());
            assert_eq!(document.rendered().text(all), text, "{format:?}");
        }
    }
    assert_eq!(
        refused,
        [
            (Format::AsciiDoc, "a *b* c"),
            (Format::AsciiDoc, "a [b](c) d"),
            (Format::AsciiDoc, "a ~ b"),
            (Format::Latex, "a ~ b"),
            (Format::Org, "a *b* c"),
            (Format::Org, "a [b](c) d"),
        ]
    );
    assert_eq!(
        Format::Markdown.syntax().escape("*a", true).as_deref(),
        Some("*a")
    );
    assert_eq!(Format::Markdown.syntax().escape("`a", true), None);
}

#[test]
fn unescaping_refuses_markup() {
    for (format, source, text) in [
        (Format::Markdown, "\\* &amp; ", Some("* & ")),
        (Format::Markdown, "** ", None),
        (Format::Html, " &lt; ", Some(" < ")),
        (Format::Html, "<br>", None),
        (Format::Rst, " * ", Some(" * ")),
        (Format::Latex, "\\% ", Some("% ")),
        (Format::Latex, " & ", None),
    ] {
        assert_eq!(
            format.syntax().unescape(source).as_deref(),
            text,
            "{source}"
        );
    }
}

#[test]
fn an_include_shows_no_words_of_its_own() {
    let mut includes = Vec::new();
    for &format in Format::ALL {
        assert_eq!(format.syntax().include("two\nlines"), None);
        if let Some(line) = format.syntax().include("parts/a") {
            assert_eq!(
                words(&read(&format!("One\n\n{line}\n\nTwo"), format)),
                ["One", "Two"]
            );
            includes.push(line);
        }
    }
    assert_eq!(
        includes,
        [
            ".. include:: parts/a",
            "include::parts/a[]",
            "\\input{parts/a}"
        ]
    );
}

#[test]
fn titles_and_rows_of_restructured_text_keep_their_width() {
    let breaks = |line, changed, next| Format::Rst.syntax().breaks_layout(line, changed, next);
    assert!(breaks("Setup", "Set it up", "====="));
    assert!(breaks("| a |", "| ab |", "+---+"));
    assert!(!breaks("Setup", "Set", "=====") && !breaks("Setup", "Set it up", "text"));
}

/// The `///` comments of a source, with `\u{e9}` for `é` as an escape that the mask undoes.
fn line_comments(source: &str) -> Excerpt {
    let (mut excerpt, mut end) = (Excerpt::default(), 0);
    for line in source.split_inclusive('\n') {
        end += line.len();
        let Some(text) = line.trim_start().strip_prefix("///") else {
            excerpt.replace(end - line.len()..end, "\n");
            continue;
        };
        let mut start = end - text.strip_prefix(' ').unwrap_or(text).len();
        while let Some(len) = source[start..end].find("\\u{e9}") {
            excerpt.keep(source, start..start + len);
            excerpt.replace(start + len..start + len + 6, "é");
            start += len + 6;
        }
        excerpt.keep(source, start..end);
    }
    excerpt
}

#[test]
fn a_reader_behind_a_mask_gives_places_in_the_source() {
    let source = "mod a {\n    /// The caf\\u{e9} is **open**\n    /// [today](b.md).\n    ///\n    /// - Item\n    fn code() {}\n    /// <!-- twicetold:off -->\n    /// Last\n}\n";
    let excerpt = line_comments(source);
    let mut builder = DocumentBuilder::new(source, Extra::Structure);
    builder.read_excerpt(&excerpt, |builder| Format::Markdown.syntax().read(builder));
    let parsed = builder.finish();

    let text = |span: Span| &source[span.bytes()];
    let indices = || 0..parsed.words.len();
    let words: Vec<_> = indices()
        .map(|word| parsed.words.text(source, word))
        .collect();
    let places: Vec<_> = indices()
        .map(|word| text(parsed.words.span(WordRange::new(word..word + 1))))
        .collect();
    assert_eq!(
        words,
        ["The", "café", "is", "open", "today", "Item", "Last"]
    );
    assert_eq!(
        places,
        ["The", "caf\\u{e9}", "is", "open", "today", "Item", "Last"]
    );
    let nodes: Vec<_> = parsed
        .structure
        .nodes()
        .iter()
        .map(|node| text(node.span))
        .collect();
    assert_eq!(
        nodes,
        [
            "The caf\\u{e9} is **open**\n    /// [today](b.md).",
            "- Item",
            "- Item",
            "Item",
            "Last"
        ]
    );
    let target = parsed.structure.inlines()[0].target.as_ref().unwrap();
    assert_eq!(target.span.map(text), Some("b.md"));
    assert_eq!(parsed.blocks[2].role, Role::Ignored);
}
