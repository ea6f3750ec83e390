//! Every reader on broken and hostile input. Set `TWICETOLD_FUZZ_ROUNDS` for a longer run.

use super::read;
use super::samples::{PAGES, PARAGRAPHS};
use crate::text::{Document, Format, Node, Span, WordRange};

/// Checks what the rest of the program relies on, whatever the source.
pub fn check_invariants(source: &str, format: Format) {
    let document = read(source, format);
    let mut previous = 0..0;
    for word in 0..document.symbols().len() {
        let span = document.span(WordRange::new(word..word + 1));
        let bytes = span.bytes();
        assert!(
            source
                .get(bytes.clone())
                .is_some_and(|text| !text.is_empty())
        );
        assert!(!document.word(word).is_empty());
        assert_eq!(
            document.rendered().text(WordRange::new(word..word + 1)),
            document.word(word)
        );
        assert!(document.words_in(span).indices().contains(&word));
        let rest = document.span(WordRange::new(word..document.symbols().len()));
        let so_far = document.span(WordRange::new(0..word + 1));
        assert!(rest.hull(span) == rest && so_far.hull(span) == so_far);
        if !document.is_displaced(word) {
            assert!(previous.start <= bytes.start && previous.end <= bytes.end);
            assert!(document.word(word) != &source[bytes.clone()] || previous.end <= bytes.start);
            previous = bytes;
        }
    }
    let mut next = 0;
    for block in document.blocks() {
        assert!(block.words.start == next && !block.words.is_empty());
        assert!(document.starts_sentence(next as usize));
        next = block.words.end;
    }
    assert_eq!(next as usize, document.symbols().len());
    check_structure(&document);
    let silence = document.silence(WordRange {
        start: next / 2,
        end: next,
    });
    assert!(
        silence
            .iter()
            .all(|(offset, _)| source.is_char_boundary(*offset as usize))
    );
}

fn check_structure(document: &Document) {
    let (source, structure) = (document.source(), document.structure());
    let holds = |outer: Span, inner: Span| outer.hull(inner) == outer;
    let blocks = structure.nodes().iter().filter(|node| node.kind.is_block());
    assert!(
        blocks
            .map(|node| node.words)
            .eq(document.blocks().iter().map(|block| block.words))
    );
    let has_displaced = |node: &Node| node.words.indices().any(|word| document.is_displaced(word));
    for node in structure.nodes() {
        assert!(
            source
                .get(node.span.bytes())
                .is_some_and(|text| !text.is_empty())
        );
        assert!(source.get(node.content.bytes()).is_some());
        assert!(holds(node.span, node.content) || has_displaced(node));
        assert!(
            node.words.is_empty()
                || holds(node.content, document.span(node.words))
                || has_displaced(node)
        );
        if node.kind.is_block() {
            assert_eq!(structure.block_at(node.words.end as usize - 1), Some(node));
        }
    }
    let mut reached = 0;
    for parent in structure.nodes().iter().map(Some).chain([None]) {
        let children: Vec<_> = structure.children(parent).collect();
        reached += children.len();
        for child in &children {
            assert_eq!(structure.parent(child), parent);
            assert!(
                parent.is_none_or(|parent| (holds(parent.content, child.span)
                    || has_displaced(child))
                    && parent.words.contains(child.words))
            );
        }
        for pair in children.windows(2) {
            let (first, second) = (pair[0], pair[1]);
            let share_a_span =
                || document.span(first.words).end > document.span(second.words).start;
            assert_eq!(first.words.end, second.words.start);
            assert!(first.span.end <= second.span.start || share_a_span() || has_displaced(second));
        }
    }
    assert_eq!(reached, structure.nodes().len());
    assert!(
        structure
            .inlines()
            .is_sorted_by_key(|inline| inline.span.start)
    );
    for inline in structure.inlines() {
        assert!(
            source
                .get(inline.span.bytes())
                .is_some_and(|text| !text.is_empty())
        );
        if let Some(target) = &inline.target
            && let Some(span) = target.span
        {
            assert_eq!(source[span.bytes()], target.text);
        }
    }
}

fn excerpt<'a>(text: &'a str, longest: usize, rng: &mut fastrand::Rng) -> (usize, &'a str) {
    let start = text.floor_char_boundary(rng.usize(..=text.len()));
    (
        start,
        &text[start..text.floor_char_boundary(start + rng.usize(..=longest))],
    )
}

/// A page with parts cut out, and parts of itself, of other pages and odd characters put in.
pub fn mutate(page: &str, rng: &mut fastrand::Rng) -> String {
    const ODD: &str = "\n\n\r\t  é漢ア\u{301}\u{ad}\u{a0}\0\x0c\\`*_|{}[]<>&#%$:=-+.\"'";
    let mut source = if rng.bool() {
        page
    } else {
        excerpt(page, 80, rng).1
    }
    .to_owned();
    for _ in 0..rng.usize(1..12) {
        let (start, cut) = excerpt(&source, if rng.bool() { 0 } else { 12 }, rng);
        let end = start + cut.len();
        let (_, insert) = match rng.u8(..6) {
            0 => excerpt(PAGES[rng.usize(..PAGES.len())].1, 20, rng),
            1 => excerpt(PARAGRAPHS[rng.usize(..PARAGRAPHS.len())].1, 20, rng),
            2 => excerpt(page, 30, rng),
            _ => excerpt(ODD, 3, rng),
        };
        source.replace_range(start..end, insert);
    }
    source
}

#[test]
fn mutated_pages_give_ordered_spans() {
    let rounds =
        std::env::var("TWICETOLD_FUZZ_ROUNDS").map_or(2000, |rounds| rounds.parse().unwrap());
    let mut rng = fastrand::Rng::with_seed(rounds);
    for (format, page) in PAGES {
        for _ in 0..rounds {
            let source = mutate(page, &mut rng);
            let outcome = std::panic::catch_unwind(|| check_invariants(&source, format));
            assert!(outcome.is_ok(), "{format:?}: {source:?}");
        }
    }
}

#[test]
fn long_pages_give_ordered_spans() {
    for (format, page) in PAGES {
        check_invariants(&format!("{page}\n\n").repeat(20), format);
    }
    // Hundreds of words of the first cell share one span.
    let rows = "| one two | the longer cell of the row |\n".repeat(200);
    check_invariants(&format!("+-+-+\n{rows}+-+-+\n"), Format::Rst);
}

/// A reader that recursed would overflow its stack here.
#[test]
fn markup_nested_200_000_deep_is_read() {
    for (format, open, close) in [
        (Format::Markdown, "> ", ""),
        (Format::Markdown, "[", "](a)"),
        (Format::Mdx, "<A>", "</A>"),
        (Format::Rst, "- ", ""),
        (Format::AsciiDoc, "====\n", "\n===="),
        (Format::Html, "<div>", "</div>"),
        (Format::Xml, "<para>", "</para>"),
        (Format::Html, "<ul><li>", "</ol>"),
        (Format::Latex, "\\begin{itemize}\\item ", "\\end{list}"),
        (Format::Latex, "\\emph{", "}"),
        (Format::Latex, "\\footnote{", "}"),
        (Format::Xml, "<fn>", "</fn>"),
        (Format::Man, ".if n ", ""),
        (Format::Man, ".Bl -tag\n.It\n", "\n.El"),
        (Format::Org, "#+begin_quote\n", "\n#+end_quote"),
        (Format::Typst, "#f(g[", "])"),
    ] {
        let source = format!("{}deep{}", open.repeat(200_000), close.repeat(200_000));
        let document = read(&source, format);
        assert_eq!(document.word(0), "deep", "{format:?}");
        assert!(document.structure().block_at(0).is_some(), "{format:?}");
    }
}

/// A reader that searched afresh for the end of each would all but hang here.
#[test]
fn openings_that_never_end_are_read_in_one_pass() {
    let openings: [(Format, &[&str]); 9] = [
        (
            Format::Markdown,
            &[
                "*a ",
                "[a](",
                "{{ ",
                "{% comment %}",
                "<Ab {",
                "{a}`",
                "[[a",
                "^[a ",
                " %%a",
                "$a",
                "\n{{< code >}}",
                "\n<Code a",
            ],
        ),
        (Format::Mdx, &["{", "{/* ", "<A \\{"]),
        (Format::Rst, &[" ``a", " |a", " *a", ":a:"]),
        (
            Format::AsciiDoc,
            &["_a ", "link:a[", "<<a", "(((", "footnote:[", "<<a>>"],
        ),
        (
            Format::Man,
            &["\\h'", "\\[", "\\\n", "\n.Op Fl", "\n.if t \\{", "\n.TS"],
        ),
        (
            Format::Org,
            &[
                " *a",
                " =a=b",
                "[[a",
                "[fn::",
                "{{{",
                " $a",
                "\n#+begin_src\n* a",
            ],
        ),
        (
            Format::Typst,
            &[
                "#f(", "/*", "\\$$", "#f(\"", "<a", "#let ", "#f[] ", "#(a.b",
            ],
        ),
        (Format::Html, &["<a b=\"", "<a ", "&a", "<!"]),
        (
            Format::Latex,
            &[
                "\\label{",
                "\\a[",
                "\\footnote{",
                "\\aref{",
                "\\[",
                "\\verb|\\|\\label{",
            ],
        ),
    ];
    for (format, openings) in openings {
        for opening in openings {
            let source = format!("first {}", opening.repeat(100_000));
            let document = read(&source, format);
            assert_eq!(document.word(0), "first", "{opening}");
            assert!(document.structure().block_at(0).is_some(), "{opening}");
        }
    }
}

#[test]
fn sources_that_fuzzing_found() {
    check_invariants(" <div", Format::Markdown);
    check_invariants(" <Li", Format::Mdx);
    check_invariants("+-+-+\n| a | b |\n+-+-values text tha", Format::Rst);
    check_invariants(
        "+-+-+\n| a | b |\n+-+ | b |\n| Some | longest text | B |\n",
        Format::Rst,
    );
}
