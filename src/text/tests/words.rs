//! Words, their spans and their sentences.

use std::path::Path;

use super::{read, words};
use crate::text::{Format, Position, Span, WordRange};

#[test]
fn spans_cover_the_markup_inside_a_word() {
    let source = "é un*believ*able &Eacute;t&eacute; x";
    let document = read(source, Format::Markdown);
    assert_eq!(words(&document), ["é", "unbelievable", "Été", "x"]);
    let span = |word| document.span(WordRange::new(word..word + 1));
    assert_eq!(&source[span(1).bytes()], "un*believ*able");
    assert_eq!(&source[span(2).bytes()], "&Eacute;t&eacute;");
    assert_eq!(
        document.position(span(1).start),
        Position { line: 1, column: 3 }
    );
}

#[test]
fn a_span_touches_the_words_that_it_overlaps() {
    let document = read("one two three", Format::Plain);
    for (bytes, expected) in [
        (0..13, 0..3),
        (2..5, 0..2),
        (3..4, 1..1),
        (5..5, 1..2),
        (4..7, 1..2),
        (13..99, 3..3),
    ] {
        assert_eq!(
            document.words_in(Span::new(bytes)),
            WordRange::new(expected)
        );
    }
}

#[test]
fn a_very_long_word_is_kept_whole() {
    let word = "x".repeat(70_000);
    assert_eq!(
        words(&read(&format!("a {word} b"), Format::Plain)),
        ["a", &word, "b"]
    );
}

#[test]
fn sentences_start_after_stops() {
    let source = "One **two.** three “four?” Five e.g. Six etc. seven etc. Eight v1.2 a.b\n\nNine。十\n```\nx. y\nz\n```";
    let document = read(source, Format::Markdown);
    let mut index = 0..;
    let mut starts = words(&document);
    starts.retain(|_| document.starts_sentence(index.next().unwrap()));
    assert_eq!(
        starts,
        ["One", "three", "Five", "Eight", "Nine", "十", "x", "z"]
    );
}

#[test]
fn wrapping_does_not_change_japanese_or_chinese() {
    let text = "パッケージマネージャーは依存関係を解決します。软件包管理器会自动安装。";
    let whole = read(text, Format::Plain);
    let halves: usize = (0..whole.symbols().len())
        .map(|word| whole.half_words(word))
        .sum();
    assert_eq!(halves, text.chars().count() - 2);
    for (at, _) in text.char_indices() {
        for format in [
            Format::Plain,
            Format::Markdown,
            Format::Rst,
            Format::AsciiDoc,
            Format::Html,
            Format::Latex,
        ] {
            let wrapped = read(&format!("{}\n{}", &text[..at], &text[at..]), format);
            assert_eq!(wrapped.symbols(), whole.symbols(), "{format:?} at {at}");
        }
    }
}

#[test]
fn formats_are_known_by_extension_and_by_name() {
    assert_eq!(
        Format::of_path(Path::new("a b/README.MD")),
        Some(Format::Markdown)
    );
    assert_eq!(
        Format::of_path(Path::new("index.rst.txt")),
        Some(Format::Plain)
    );
    assert_eq!(Format::of_path(Path::new("CMakeLists.txt")), None);
    assert_eq!(Format::of_path(Path::new("main.hs")), None);
    assert_eq!(Format::named("restructuredtext"), Some(Format::Rst));
    assert_eq!(Format::named("haskell"), None);
}

#[test]
fn pasted_text_is_plain_unless_its_markup_would_pass_for_words() {
    for (text, format) in [
        (
            "Call __init__ on <name> and _private, **now**",
            Format::Plain,
        ),
        ("It is _not safe_.", Format::Markdown),
        ("It is <b>not</b> safe", Format::Markdown),
        ("See `it <a.html>`_", Format::Rst),
    ] {
        assert_eq!(Format::of_fragment(text), format, "{text}");
    }
}

#[test]
fn known_text_is_found_under_other_names() {
    let names: [(Option<Format>, &[&str]); 5] = [
        (
            Some(Format::Plain),
            &[
                "README",
                "readme",
                "INSTALL.unix",
                "README.Debian",
                "README-dev",
                "NEWS.in",
            ],
        ),
        (
            Some(Format::Markdown),
            &[".cursorrules", "a.mdc", "a.md.in", "README.md.gotmpl"],
        ),
        (Some(Format::Rst), &["a.rst.inc", "README.rst"]),
        (
            Some(Format::Man),
            &[
                "ls.1",
                "Carp.3pm",
                "CARP.3PM",
                "ls.1.in",
                "ld.so.conf.man",
                "ld.so.8",
                "python3.11.1",
            ],
        ),
        (
            None,
            &[
                "install",
                "README.pdf",
                "libfoo.so.1.2",
                "a.10",
                "a.h.in",
                "a.html.erb",
                "CMakeLists.txt.in",
            ],
        ),
    ];
    for (format, names) in names {
        for name in names {
            assert_eq!(Format::of_path(name.as_ref()), format, "{name}");
        }
    }
}

#[test]
fn a_formula_counts_as_one_word() {
    for (format, source) in [
        (Format::Latex, "So $a \\le b$ holds"),
        (Format::Markdown, "So $a \\le b$ holds"),
        (Format::Rst, "So :math:`a \\le b` holds"),
        (Format::AsciiDoc, "So stem:[a \\le b] holds"),
        (Format::Org, "So \\(a \\le b\\) holds"),
        (Format::Typst, "So $a lt b$ holds"),
    ] {
        let document = read(source, format);
        assert!(
            (0..5)
                .map(|word| document.half_words(word))
                .eq([2, 2, 0, 0, 2]),
            "{source}"
        );
    }
}
