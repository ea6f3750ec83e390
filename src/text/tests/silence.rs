//! Ignore markers: obeying them and inserting them.

use super::samples::PAGES;
use super::{check, outline, read};
use crate::text::{Document, Format, Role, WordRange};

fn silenced(document: &Document, words: WordRange) -> String {
    let mut source = document.source().to_owned();
    for (offset, comment) in document.silence(words).into_iter().rev() {
        source.insert_str(offset as usize, &comment);
    }
    source
}

#[test]
fn markers_work_in_every_format() {
    for (format, _) in PAGES {
        let open = if matches!(format, Format::Html | Format::Xml) {
            "<p>"
        } else {
            ""
        };
        let page = |parts: &str| {
            let parts = parts.split(' ').map(|part| match part.len() {
                1 => format!("{open}{part}"),
                _ => format.syntax().comment(&format!("twicetold:{part}")),
            });
            parts.collect::<Vec<_>>().join("\n\n")
        };
        check(
            format,
            &[
                (&page("a off b c on d"), "a | Ignored(b) | Ignored(c) | d"),
                (&page("a ignore-next b c"), "a | Ignored(b) | c"),
                (&page("a ignore-file b"), "Ignored(a) | Ignored(b)"),
            ],
        );
    }
}

#[test]
fn markers_may_be_written_in_other_ways() {
    check(
        Format::Markdown,
        &[
            ("<!--twicetold:off-->\na", "Ignored(a)"),
            (
                "<!-- twicetold: ignore-next because it is law -->\na\n\nb",
                "Ignored(a) | b",
            ),
            ("[//]: # (twicetold:off)\n\na", "Ignored(a)"),
            ("% twicetold:off\na", "Ignored(a)"),
            (
                "{% comment %}twicetold:off{% endcomment %}\na",
                "Ignored(a)",
            ),
            ("---\n# twicetold:ignore-file\n---\na", "Ignored(a)"),
            (
                "`<!-- twicetold:off -->`\n```\n<!-- twicetold:off -->\n```\na",
                "twicetold:off | Code(twicetold:off) | a",
            ),
            ("<!-- twicetold:offline -->\na", "a"),
        ],
    );
}

#[test]
fn silencing_any_blocks_ignores_them_and_changes_nothing_else() {
    for ((format, page), line_end) in PAGES
        .into_iter()
        .flat_map(|page| [(page, "\n"), (page, "\r\n")])
    {
        let document = read(&page.replace('\n', line_end), format);
        let blocks = document.blocks();
        for (first, last) in
            (0..blocks.len()).flat_map(|last| (0..=last).map(move |first| (first, last)))
        {
            let source = silenced(
                &document,
                WordRange {
                    start: blocks[first].words.start,
                    end: blocks[last].words.end,
                },
            );
            let after = read(&source, format);
            let context = format!("{source}\n{}", outline(&source, format));
            assert_eq!(
                source.matches('\n').count(),
                source.matches(line_end).count(),
                "{context}"
            );
            assert_eq!(after.symbols(), document.symbols(), "{context}");
            assert_eq!(after.blocks().len(), blocks.len(), "{context}");
            for (index, (old, new)) in blocks.iter().zip(after.blocks()).enumerate() {
                // A table or directive that no comment can enter is silenced whole.
                let is_near = index + 4 >= first && index <= last + 4;
                let may_stay = !(first..=last).contains(&index);
                assert!(
                    (is_near && new.role == Role::Ignored) || (may_stay && new == old),
                    "block {index}, with {first} to {last} silenced, in {context}"
                );
            }
        }
    }
}

#[test]
fn comments_keep_the_markup_valid() {
    for (format, source, expected) in [
        (
            Format::Markdown,
            "a\n\nb\n\nc",
            "a\n\n<!-- twicetold:ignore-next -->\nb\n\nc",
        ),
        (
            Format::Markdown,
            "> 1. a\n> 2. b",
            "> 1. a\n> 2. <!-- twicetold:ignore-next -->\n>    b",
        ),
        (
            Format::Markdown,
            "|a|b|\n|-|-|",
            "|a|<!-- twicetold:ignore-next -->b|\n|-|-|",
        ),
        (
            Format::Rst,
            ".. note:: a\n\n   b",
            ".. note:: a\n\n   .. twicetold:ignore-next\n\n   b",
        ),
        (
            Format::AsciiDoc,
            ". a\n\n. b",
            ". a\n// twicetold:ignore-next\n\n. b",
        ),
        (
            Format::Html,
            "<p>a</p>\n  <p>b</p>",
            "<p>a</p>\n  <!-- twicetold:ignore-next -->\n  <p>b</p>",
        ),
        (Format::Latex, "a\n\nb", "a\n\n% twicetold:ignore-next\nb"),
    ] {
        assert_eq!(
            silenced(&read(source, format), WordRange::new(1..2)),
            expected
        );
    }
}
