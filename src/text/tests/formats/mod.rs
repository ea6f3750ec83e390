//! What each reader reads and leaves out, and what is alike in all formats.

mod asciidoc;
mod latex;
mod man;
mod markdown;
mod org;
mod plain;
mod rst;
mod tagged;
mod typst;

use super::samples::{PAGES, PARAGRAPHS};
use super::{outline, read};
use crate::text::{Format, WordRange};

#[test]
fn one_paragraph_has_the_same_symbols_in_every_format() {
    let plain = read(PARAGRAPHS[0].1, Format::Plain);
    assert_eq!(plain.symbols().len(), 20);
    for (format, source) in PARAGRAPHS {
        let document = read(source, format);
        assert_eq!(
            document.symbols(),
            plain.symbols(),
            "{}",
            outline(source, format)
        );
        assert_eq!(
            document.blocks(),
            plain.blocks(),
            "{}",
            outline(source, format)
        );
        assert_eq!(document.is_code(5), format != Format::Plain, "{format:?}");
    }
}

#[test]
fn one_paragraph_is_rendered_alike_in_every_format() {
    let all = WordRange::new(2..20);
    let expected = "server re-reads max_size every 30 seconds & logs unbelievable values; see the set-up guide for Acme Cloud";
    for (format, source) in PARAGRAPHS {
        let document = read(source, format);
        let rendered = document.rendered();
        assert_eq!(rendered.text(all), expected, "{format:?}");
        assert_eq!(
            [0, 4, 20].map(|index| rendered.between(index)),
            ["", "-", "."],
            "{format:?}"
        );
    }
    let document = read("# “A”\n\n—\n\n漢字、\nかな {{ x }} b", Format::Markdown);
    assert_eq!(
        document.rendered().text(WordRange::new(0..6)),
        "A”\n漢字、かな b"
    );
}

#[test]
fn headings_are_known_in_every_format() {
    for (format, page) in PAGES {
        let document = read(page, format);
        let blocks = document.blocks();
        let title = blocks.iter().position(|block| block.is_heading).unwrap();
        assert_eq!(
            document.word(blocks[title].words.start as usize),
            "Title",
            "{format:?}"
        );
        assert!(!blocks[title + 1].is_heading, "{format:?}");
    }
}
