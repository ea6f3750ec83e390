//! Notebooks and API descriptions.

use crate::text::tests::{check, read};
use crate::text::{Format, WordRange};

const NOTEBOOK: &str = r##"{"cells": [
 {"cell_type": "code", "outputs": [{"text": ["no"], "source": "no"}], "source": ["a = 1"]},
 {"cell_type": "markdown", "source": []},
 {"source": ["# b\n", "\n", "\ud83d\ude00 caf\u00e9 \"sp", "lit\" c"], "cell_type": "markdown"}
], "metadata": {"source": "no"}}"##;

#[test]
fn a_notebook_has_prose_and_code_and_no_outputs() {
    check(
        Format::Notebook,
        &[(NOTEBOOK, "Code(a 1) | b | café split c")],
    );
}

#[test]
fn a_place_in_a_notebook_has_its_cell_and_line() {
    let document = read(NOTEBOOK, Format::Notebook);
    let place = |word: usize| {
        let start = document.span(WordRange::new(word..word + 1)).start;
        let at = document.cell_position(start).unwrap();
        (at.cell, at.position.line, at.position.column)
    };
    assert_eq!(
        [1, 2, 3, 5].map(place),
        [(1, 1, 5), (3, 1, 3), (3, 3, 3), (3, 3, 16)]
    );
}

#[test]
fn an_api_has_its_descriptions_and_summaries_and_no_examples() {
    check(
        Format::OpenApi,
        &[
            (
                "title: no\nsummary: a\ndescription: >\n  b\n  c\n\n\n  - d\nx: [{description: 'e''s'}]",
                "a | b c | d | e's",
            ),
            (
                "# é漢\ndescription: !!str |2 # é\n      a\n  b [c](no)\n# no",
                "Code(a) | b c",
            ),
            (
                "description: \"a\\nb\\x20c \\\n  \\u00e9\"\nsummary: &s é d\nb: {summary: *s}",
                "a b c é | é d",
            ),
            (
                "properties:\n  description: {description: a, default: {description: no}}\n  default: {description: b}",
                "a | b",
            ),
            (
                "example: {description: no}\nexamples:\n  one: {summary: a, value: {summary: no}}\n  text/plain: {summary: no}\nb:\n  examples: [{summary: no}]",
                "a",
            ),
            (
                "{\"a\": [\"description\", \"no\"], \"description\": \"b \\ud83d\\ude00\", \"enum\": [{\"summary\": \"no\"}]}",
                "b",
            ),
            (
                "# twicetold:ignore-next\nsummary: a\ndescription: |\n  `# twicetold:off`\n\n  b",
                "Ignored(a) | twicetold:off | b",
            ),
        ],
    );
}

#[test]
fn only_an_api_description_is_documentation() {
    for (source, expected) in [
        ("openapi: 3.1.0\ninfo: {}", true),
        (
            "{\"definitions\":{},\"paths\":{},\"swagger\":\"2.0\"}",
            true,
        ),
        ("get:\n  operationId: a\n  responses: {}", true),
        (
            "{\"description\": \"a\", \"dependencies\": {\"swagger\": \"2.1.0\"}}",
            false,
        ),
        ("name: openapi\ndescription: a\npaths: [b]", false),
    ] {
        assert_eq!(
            Format::OpenApi.is_documentation(source),
            expected,
            "{source}"
        );
    }
}

#[test]
fn broken_syntax_is_named_and_what_precedes_it_is_read() {
    for (format, source, line, reason) in [
        (
            Format::OpenApi,
            "summary: a\nb: c\nd: e: f",
            3,
            "not valid YAML",
        ),
        (
            Format::OpenApi,
            "{\"summary\": \"a\",\n\"b\" 1}",
            2,
            "not valid JSON",
        ),
        (
            Format::Notebook,
            "{\"cells\": [{\"source\": \"a\"},\n<<<<<<<",
            2,
            "not valid JSON",
        ),
    ] {
        let document = read(source, format);
        let fault = document.faults().next().unwrap();
        assert_eq!(document.word(0), "a");
        assert_eq!(document.position(fault.offset).line, line);
        assert!(fault.reason.starts_with(reason), "{}", fault.reason);
    }
    let old = read("{\"worksheets\": []}", Format::Notebook);
    assert!(old.faults().any(|it| it.reason.contains("version 4")));
}
