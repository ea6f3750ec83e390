//! Tells XML that is documentation from XML that is data.

use super::tokens::{Token, Tokens};

/// True for DocBook, DITA and XHTML, and for other XML that has paragraphs like theirs.
pub fn is_documentation_xml(source: &str) -> bool {
    let mut names = Tokens::new(source, 0..source.len()).filter_map(|(token, _)| match token {
        Token::Open(tag) => tag.name.rsplit(':').next(),
        _ => None,
    });
    match names.next() {
        // Build files, pictures, style sheets, schemas, feeds and API dumps may quote paragraphs.
        None
        | Some(
            "project" | "svg" | "stylesheet" | "transform" | "schema" | "grammar" | "rss" | "feed"
            | "resources" | "doxygen" | "component",
        ) => false,
        Some("doc") if source.contains("<assembly>") => false,
        Some(
            "book" | "article" | "chapter" | "appendix" | "preface" | "refentry" | "glossary"
            | "sect1" | "sect2" | "topic" | "concept" | "glossentry" | "html" | "para",
        ) => true,
        Some(_) => names.any(|name| {
            matches!(
                name,
                "para" | "simpara" | "p" | "shortdesc" | "cmd" | "taskbody" | "refbody"
            )
        }),
    }
}
