//! The description of a page, which is searched but not reported.

use super::{check, outline, read};
use crate::text::{Format, WordRange};

#[test]
fn a_description_is_noise_in_every_format() {
    for (format, source) in [
        (
            Format::Markdown,
            "---\ntitle: T\ndescription: It's hot # why\n---\nText",
        ),
        (
            Format::Markdown,
            "---\ndescription: >-\n  It's\n\n  hot\ntags: [a]\n---\nText",
        ),
        (
            Format::Markdown,
            "---\nsummary:\n  'It''s\n  hot'\n---\nText",
        ),
        (
            Format::Markdown,
            "+++\ndescription = \"\"\"\nIt's hot\"\"\"\n+++\nText",
        ),
        (
            Format::Markdown,
            "{\n  \"title\": \"T\",\n  \"description\": \"It\\u0027s\\nhot\",\n  \"a\": {}\n}\nText",
        ),
        (Format::Org, "#+description: It's hot\nText"),
        (Format::AsciiDoc, ":description: It's \\\nhot\n\nText"),
        (
            Format::Rst,
            ".. meta::\n   :keywords: no\n   :description lang=en: It's\n      hot\n\nText",
        ),
        (
            Format::Html,
            "<meta name=\"description\" content=\"It&#39;s hot\"><p>Text",
        ),
        (
            Format::Xml,
            "<topic><link-summary>It's <b>hot</b></link-summary><p>Text</p></topic>",
        ),
    ] {
        check(format, &[(source, "Noise(It's hot) | Text")]);
        assert_eq!(read(source, format).descriptions(), [WordRange::new(0..2)]);
    }
}

/// An edit is checked by reading its result, so none can break the settings.
#[test]
fn a_description_that_is_not_valid_is_not_read() {
    for value in [
        "a: b",
        "\"a \"b\" c\"",
        "'it's'",
        "\"a \\* b\"",
        "`a` b",
        "[a, b]",
    ] {
        let source = format!("---\ndescription: {value}\n---\nText");
        assert_eq!(outline(&source, Format::Markdown), "Text", "{value}");
    }
}
