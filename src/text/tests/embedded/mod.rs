//! Documents inside other files: what is read, where it is placed, and how it is written back.

mod comments;
mod data;

use super::robustness::{check_invariants, mutate};
use super::{outline, read};
use crate::text::{Document, Format, Role, Span, WordRange};

/// Each holds the paragraphs "One two three four" and "Five six" first, and then other constructs.
const FILES: [(Format, &str); 16] = [
    (
        Format::Rust,
        "mod a {\n    /// One two\n    /// three four\n    ///\n    /// Five six\n    fn f<'a>(c: char) { r#\"//\"#; '\"' }\n    /** Block /* é */\n     * [text](a) */\n    #[a]\n}\n",
    ),
    (Format::Rust, "/*! One two\n  three four\n\n  Five six */\n"),
    (
        Format::Python,
        "class A:\n    \"\"\"One two\n    three four\n\n    Five six\n    \"\"\"\n    #: Note é\n    b = '#'\n    def f(a):\n        r'''Do.\n\n        Args:\n            a (int): Size \\d\n\n        :param b: Text\n        '''\n",
    ),
    (
        Format::Java,
        "/**\n * One two\n * three four\n *\n * <p>Five six\n */\nclass A {\n  /** {@code a<b} é {@link a.B#c(d, e) f}\n   * @param g h */\n  String s = \"\"\"\n/** \"\"\";\n}\n",
    ),
    (
        Format::Kotlin,
        "/**\n * One two\n * three four\n *\n * Five six\n */\nval a = \"\"\"/**\"\"\"\n/** [B] é\n * @property c d */\n",
    ),
    (
        Format::JavaScript,
        "/**\n * One two\n * three four\n *\n * Five six\n */\nconst a = `${b(`/**`)}`, c = /[/*]/;\n/** @param {{d: e}} [f=1] - g é\n@example\nh() */\n",
    ),
    (
        Format::Go,
        "// One two\n// three four\n//\n// Five six\npackage a\n\ntype B struct {\n\t// Field é\n\t//\n\t//\tcode\n\tC int\n}\n",
    ),
    (
        Format::C,
        "/// One two\n/// three four\n///\n/// Five six\nint a; ///< \\p b é\n/*! \\brief c\n\\code{.c}\nd\n\\endcode */ R\"x(/**)x\"\n",
    ),
    (
        Format::CSharp,
        "/// <summary>One two\n/// three four\n///\n/// <para>Five six\n/// </para></summary>\nvar a = @\"\"\"\";\n/// <see cref=\"T:B.C\"/> é <code><![CDATA[d<e]]></code>\n",
    ),
    (
        Format::Notebook,
        "{\n \"cells\": [\n  {\n   \"cell_type\": \"markdown\",\n   \"source\": [\n    \"One two\\n\",\n    \"three four\\n\",\n    \"\\n\",\n    \"Five six\"\n   ]\n  },\n  {\"source\": [\"\\\"\\u00e9\\ud83d\\ude00\\t\", \"a\"], \"cell_type\": \"code\"}\n ]\n}\n",
    ),
    (
        Format::Notebook,
        "{\"cells\":[{\"cell_type\":\"markdown\",\"source\":\"One two\\nthree four\\n\\nFive six\"}]}",
    ),
    (
        Format::OpenApi,
        "info:\n  title: é\n  description: |\n    One two\n    three four\n\n    Five six\ntags:\n  - description: Plain\n      text\n    summary: 'It''s'\n",
    ),
    (
        Format::OpenApi,
        "info:\n  description: >-\n    One two\n    three four\n\n\n    Five six\n  summary: \"a\\tb \\\n    \\u00e9\"\n",
    ),
    (
        Format::OpenApi,
        "info:\n  description: 'One two\n    three four\n\n\n    Five six'\n",
    ),
    (
        Format::OpenApi,
        "info:\n  description: One two\n    three four\n\n\n    Five six\n",
    ),
    (
        Format::OpenApi,
        "{\"info\": {\"description\": \"One two\\nthree four\\n\\nFive six\"}, \"a\": [{\"summary\": \"b\"}]}",
    ),
];

fn files() -> impl Iterator<Item = Document> {
    let with_line_ends = |(format, source): (Format, &str)| {
        ["\n", "\r\n"].map(|line_end| read(&source.replace('\n', line_end), format))
    };
    FILES.into_iter().flat_map(with_line_ends)
}

fn all(document: &Document) -> WordRange {
    WordRange::new(0..document.symbols().len())
}

/// The file with `new` in place of `old` in its first region, unless that is refused.
fn edited(document: &Document, old: &str, new: &str) -> Option<Document> {
    let region = document.unwrap(all(document)).next().unwrap();
    let start = region.read().source().find(old).unwrap();
    let mut source = document.source().to_owned();
    for (span, text) in region.write([(Span::new(start..start + old.len()), new)])? {
        source.replace_range(span.bytes(), &text);
    }
    Some(read(&source, document.format()))
}

#[test]
fn words_have_their_places_in_the_file() {
    for document in files() {
        let (source, format) = (document.source(), document.format());
        assert!(
            outline(source, format).starts_with("One two three four | Five six"),
            "{source}"
        );
        for index in 0..6 {
            let span = document.span(WordRange::new(index..index + 1));
            assert_eq!(&source[span.bytes()], document.word(index));
        }
        assert_eq!(document.faults().count(), 0, "{source}");
    }
}

#[test]
fn a_region_has_the_words_that_its_file_has_there() {
    for document in files() {
        for region in document.unwrap(all(&document)) {
            let own = &document.symbols()[region.words.indices()];
            assert_eq!(region.read().symbols(), own, "{}", document.source());
        }
    }
}

#[test]
fn quotes_backslashes_and_paragraphs_are_written_as_the_file_needs_them() {
    for document in files() {
        let new = "it's \"C\\, D\"\n\nand";
        let result = edited(&document, "three", new);
        let result = result.unwrap_or_else(|| panic!("{}", document.source()));
        let text = result.unquoted(result.span(WordRange::new(2..7)));
        assert_eq!(text, format!("{new} four"));
        assert_eq!(result.symbols()[6..], document.symbols()[3..]);
        let has_bare_feed = |it: &Document| it.source().replace("\r\n", "").contains('\n');
        assert_eq!(has_bare_feed(&result), has_bare_feed(&document));
        assert!(result.source().lines().all(|line| line == line.trim_end()));
    }
}

#[test]
fn text_that_would_end_a_region_is_refused() {
    for (format, source, new) in [
        (Format::Java, "/** One two */ class A {}", "*/ b"),
        (Format::Rust, "/** One two */ fn a() {}", "/* b"),
        (Format::Python, "\"\"\"One two\"\"\"", "\"\"\" b"),
        (Format::Python, "'One two'", "b\nc"),
        (Format::OpenApi, "summary: One two", "b: c"),
        (Format::OpenApi, "summary: One two", "# b"),
    ] {
        assert!(
            edited(&read(source, format), "two", new).is_none(),
            "{source}"
        );
    }
    let split = read("/// One\n#[inline]\n/// two\nfn a() {}", Format::Rust);
    assert!(edited(&split, "One\ntwo", "Three").is_none());
}

#[test]
fn any_block_can_be_ignored() {
    for document in files() {
        let prose = document.blocks().iter().filter(|it| it.role == Role::Prose);
        for words in prose.map(|block| block.words).chain([WordRange::new(0..6)]) {
            let mut source = document.source().to_owned();
            for (offset, comment) in document.silence(words).into_iter().rev() {
                source.insert_str(offset as usize, &comment);
            }
            let result = read(&source, document.format());
            assert_eq!(result.symbols(), document.symbols(), "{source}");
            assert_eq!(result.faults().count(), 0, "{source}");
            let regions = || document.unwrap(words).map(|region| region.words);
            for block in result.blocks() {
                let is_ignored = block.role == Role::Ignored;
                assert!(is_ignored || !block.words.overlaps(words), "{source}");
                assert!(
                    !is_ignored || regions().any(|it| it.contains(block.words)),
                    "{source}"
                );
            }
        }
    }
}

#[test]
fn mutated_files_give_ordered_spans() {
    let rounds =
        std::env::var("TWICETOLD_FUZZ_ROUNDS").map_or(1000, |rounds| rounds.parse().unwrap());
    let mut rng = fastrand::Rng::with_seed(rounds);
    for (format, file) in FILES {
        for _ in 0..rounds {
            let source = mutate(file, &mut rng);
            let outcome = std::panic::catch_unwind(|| {
                check_invariants(&source, format);
                let document = read(&source, format);
                if !document.symbols().is_empty() {
                    let text = document.unquoted(document.span(all(&document)));
                    assert!(!text.is_empty());
                }
                assert!(
                    document
                        .faults()
                        .all(|it| source.is_char_boundary(it.offset as usize))
                );
            });
            assert!(outcome.is_ok(), "{format:?}: {source:?}");
        }
    }
}

/// A reader that went back or searched afresh for each would all but hang here.
#[test]
fn hostile_files_are_read_in_one_pass() {
    for (format, start, piece) in [
        (Format::Rust, "/** first */", "/** a */ "),
        (Format::Rust, "/** first */", "/* "),
        (Format::Go, "// first\npackage a\n", "/* a */ "),
        (Format::JavaScript, "/** first */", "`${"),
        (Format::JavaScript, "/** first */", "(/["),
        (Format::JavaScript, "/** first\n", "@param {\n"),
        (Format::Java, "/** first ", "{@link a("),
        (Format::CSharp, "/// first ", "]"),
        (Format::Python, "'first'\n", "("),
        (Format::OpenApi, "{\"summary\": \"first\", \"a\": ", "["),
        (
            Format::OpenApi,
            "{\"summary\": \"first\"",
            ", \"summary\": \"a\"",
        ),
        (Format::OpenApi, "summary: first\na: ", "["),
    ] {
        let document = read(&format!("{start}{}", piece.repeat(50_000)), format);
        assert_eq!(document.word(0), "first", "{piece}");
    }
}
