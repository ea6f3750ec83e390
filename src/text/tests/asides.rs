//! Text that is written inside a sentence and shown outside it.

use super::{check, read};
use crate::text::{Format, Span, WordRange};

const FOOTNOTES: [(Format, &str); 8] = [
    (
        Format::Org,
        "One two,[fn::Foot [[a][note]].] three.\n\nFour",
    ),
    (
        Format::Typst,
        "One two,#footnote[Foot _note_.] three.\n\nFour",
    ),
    (
        Format::AsciiDoc,
        "One two,footnote:[Foot https://a.io[note].] three.\n\nFour",
    ),
    (
        Format::Latex,
        "One two,\\footnote[3]{Foot \\emph{note}.} three.\n\nFour",
    ),
    (
        Format::Markdown,
        "One two,^[Foot [note](a).] three.\n\nFour",
    ),
    (
        Format::Xml,
        "<para>One two,<footnote><para>Foot note.</para></footnote> three.</para>\n<para>Four</para>",
    ),
    (
        Format::Xml,
        "<p>One two,<fn>Foot <b>note</b>.</fn> three.</p>\n<p>Four</p>",
    ),
    (
        Format::Html,
        "<p>One two,<MadCap:footnote>Foot note.</MadCap:footnote> three.</p>\n<p>Four</p>",
    ),
];

#[test]
fn a_footnote_follows_its_paragraph_and_keeps_its_place() {
    for (format, source) in FOOTNOTES {
        check(format, &[(source, "One two three | Foot note | Four")]);
        let document = read(source, format);
        let text = |words| &source[document.span(WordRange::new(words)).bytes()];
        let words = ["One", "two", "three", "Foot", "note", "Four"];
        assert!((0..6).map(|word| text(word..word + 1)).eq(words));
        assert_eq!(text(0..5), text(0..3));
        assert!(text(2..6).starts_with("Foot") && text(2..6).ends_with("Four"));
        assert_eq!(
            document.rendered().text(WordRange::new(0..3)),
            "One two, three"
        );
        assert!(!document.starts_sentence(2));

        let words_in = |words| {
            document
                .words_in(document.span(WordRange::new(words)))
                .indices()
        };
        assert_eq!([0..3, 3..5, 0..6].map(words_in), [0..3, 3..5, 0..6]);
        assert_eq!(document.words_in(document.line(1).unwrap()).indices(), 0..3);
        let three = document.span(WordRange::new(2..3)).start;
        assert_eq!(document.blocks_from(three), document.blocks());
        let note: Span = document.structure().block_at(3).unwrap().content;
        assert!(source[note.bytes()].starts_with("Foot"), "{source}");
    }
}

#[test]
fn footnotes_may_be_several_nested_or_broken() {
    check(
        Format::Latex,
        &[
            (
                "a\\footnote{b}c\\marginpar{d\n\ne} f\\footnote{g}",
                "a c f | b | d | e | g",
            ),
            ("a\\footnote{b\\footnote{c} d} e", "a e | b c d"),
            ("a\\footnote{b\n\nc", "a b | c"),
            ("\\section{A\\footnote{b} c} d", "A c | b | d"),
        ],
    );
    check(
        Format::AsciiDoc,
        &[
            ("see:footnote:id[a] b footnote:id[] c", "see b c | a"),
            ("a footnoteref:[id,b] c footnoteref:[id] d", "a c d | b"),
        ],
    );
    check(
        Format::Xml,
        &[(
            "<para>a<footnote><para>b</para><screen>c</screen>",
            "a | b | Code(c)",
        )],
    );
    check(
        Format::Markdown,
        &[("a ^[a-z]+ b ^[c d](e)", "a a z b c d")],
    );
}

#[test]
fn a_footnote_is_ignored_with_its_paragraph_or_alone() {
    check(
        Format::Latex,
        &[
            (
                "% twicetold:ignore-next\na\\footnote{b} c\n\nd",
                "Ignored(a c) | Ignored(b) | d",
            ),
            (
                "a\\footnote{% twicetold:off\nb % twicetold:on\n} c",
                "a c | Ignored(b)",
            ),
        ],
    );
}

#[test]
fn sentences_in_attributes_are_read() {
    check(
        Format::Mdx,
        &[
            (
                "<Card title=\"Short one\" className=\"flex grow shrink border hidden\"\n  text=\"Read [the guide](no) before you start.\">\nBody\n</Card>",
                "Read the guide before you start | Body",
            ),
            (
                "A <Tip tip='It keeps the lid closed'>lock</Tip> helps",
                "A lock helps | It keeps the lid closed",
            ),
            (
                "<List items={[{text: \"Wait until the kettle boils\"}]} />",
                "Wait until the kettle boils",
            ),
            ("<Image alt=\"A kettle that stands on a table\" />", ""),
        ],
    );
    check(
        Format::Markdown,
        &[
            (
                "{% include a.html content=\"Wait until the kettle boils\" %}\nOut",
                "Wait until the kettle boils | Out",
            ),
            (
                "{{< note text=\"Wait until the kettle boils\" cmd=\"run this with no words\" >}}",
                "Wait until the kettle boils",
            ),
            (
                "<!-- twicetold:ignore-next -->\n{{< a \"Wait until the kettle boils\" >}}\nOut",
                "Ignored(Wait until the kettle boils) | Out",
            ),
        ],
    );
    check(
        Format::Html,
        &[(
            "<p>A {% include a text='Wait until the kettle boils' %} b",
            "A b | Wait until the kettle boils",
        )],
    );
}
