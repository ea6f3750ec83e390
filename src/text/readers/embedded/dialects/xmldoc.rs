//! Writes the XML of C#'s doc comments as the HTML that it stands for.

use std::ops::Range;

use crate::text::excerpt::Excerpt;
use crate::text::readers::scan::{byte_at, offset_in};

pub fn to_html(source: &str) -> Excerpt {
    let (mut html, mut at) = (Excerpt::default(), 0);
    let (mut in_data, mut code_block) = (false, false);
    while let Some(found) = source[at..].find(['<', ']']) {
        let start = at + found;
        html.keep(source, at..start);
        let rest = &source[start..];
        let end = rest.strip_prefix('<').and_then(|it| it.find(['<', '>']));
        let tag = end.map(|length| &rest[..length + 2]);
        let (length, text) = match tag.filter(|tag| tag.ends_with('>')) {
            _ if rest.starts_with("<![CDATA[") => (9, ""),
            _ if rest.starts_with("]]>") => (3, ""),
            Some(tag) if !in_data => {
                let bytes = start..start + tag.len();
                at = bytes.end;
                write_tag(&mut html, source, bytes, &mut code_block);
                continue;
            }
            _ if rest.starts_with('<') => (1, "&lt;"),
            _ => (1, "]"),
        };
        in_data = (in_data || length == 9) && length != 3;
        at = start + length;
        html.replace(start..at, text);
    }
    html.keep(source, at..source.len());
    html
}

/// `code_block` says whether the last `<code>` opened one.
fn write_tag(html: &mut Excerpt, source: &str, bytes: Range<usize>, code_block: &mut bool) {
    let tag = &source[bytes.clone()];
    let is_end = tag.starts_with("</");
    let mut words = tag[1..].split(|c: char| !c.is_ascii_alphabetic());
    let name = words.nth(usize::from(is_end)).unwrap_or_default();
    let value = tag.split(['"', '\'']).nth(1).filter(|it| !it.is_empty());
    let element = match (name, value) {
        ("see" | "paramref" | "typeparamref", Some(value)) if tag.ends_with("/>") => {
            return wrap(html, source, bytes, shown(value), ["<code>", "</code>"]);
        }
        ("see", Some(value)) => return wrap(html, source, bytes, value, ["<a href=\"", "\">"]),
        ("see", None) => "a",
        ("c", _) => "code",
        ("code", _) => {
            // The element is meant for blocks, but is often used inside a sentence.
            if !is_end {
                *code_block = byte_at(source, bytes.end).is_ascii_whitespace()
                    || source[bytes.end..].starts_with("<![CDATA[");
            }
            if *code_block { "pre" } else { "code" }
        }
        ("list", _) => "ul",
        ("item", _) => "li",
        (
            "summary" | "remarks" | "para" | "param" | "typeparam" | "returns" | "value"
            | "exception" | "example" | "term" | "description" | "seealso" | "note",
            _,
        ) => "p",
        _ => return html.keep(source, bytes),
    };
    html.replace(
        bytes,
        &format!("<{}{element}>", &"/"[..usize::from(is_end)]),
    );
}

/// Keeps `inner`, which is a part of the tag at `bytes`, between two pieces of HTML.
fn wrap(html: &mut Excerpt, source: &str, bytes: Range<usize>, inner: &str, around: [&str; 2]) {
    let start = offset_in(source, inner);
    html.replace(bytes.start..start, around[0]);
    html.keep(source, start..start + inner.len());
    html.replace(start + inner.len()..bytes.end, around[1]);
}

/// A reference in full, such as `T:System.String`, is shown by its last name.
fn shown(reference: &str) -> &str {
    let name = reference.split('(').next().unwrap_or(reference);
    match name.split_once(':') {
        Some((kind, path)) if kind.len() == 1 => path.rsplit('.').next().unwrap_or(path),
        _ => name,
    }
}
