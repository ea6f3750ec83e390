//! The tags that open a line in Javadoc, JSDoc, KDoc and Doxygen, such as `@param name`.

use super::{Segments, inline_tags, read_segments};
use crate::text::Role;
use crate::text::builder::DocumentBuilder;
use crate::text::readers::scan::{Line, Lines, Lookahead, line_end};
use crate::text::syntax::Syntax;

/// A name follows these, and then prose.
const NAMING: [&str; 12] = [
    "arg",
    "argument",
    "callback",
    "param",
    "prop",
    "property",
    "retval",
    "serialField",
    "template",
    "tparam",
    "typedef",
    "typeParam",
];
/// The rest of the line after these is not prose.
const WITHOUT_PROSE: [&str; 27] = [
    "addtogroup",
    "author",
    "category",
    "class",
    "copydoc",
    "copyright",
    "date",
    "default",
    "defaultValue",
    "defgroup",
    "file",
    "fn",
    "import",
    "ingroup",
    "jls",
    "license",
    "memberof",
    "module",
    "name",
    "sa",
    "sample",
    "see",
    "since",
    "snippet",
    "spec",
    "struct",
    "version",
];

/// `signs` are the characters that open a tag.
pub fn read(builder: &mut DocumentBuilder, base: &dyn Syntax, signs: &[char]) {
    let segments = segments(builder.source(), signs);
    read_segments(builder, segments, |builder| {
        match inline_tags::to_html(builder.source(), signs) {
            Some(html) => builder.read_excerpt(&html, |builder| base.read(builder)),
            None => base.read(builder),
        }
    });
}

fn segments(source: &str, signs: &[char]) -> Segments {
    let (mut segments, mut lines) = (Segments::new(), Lines::new(source, 0));
    let (mut lookahead, mut in_code) = (Lookahead::new(source), false);
    while let Some(line) = lines.next() {
        // An annotation in an example looks like a tag.
        let Some(name) = tag(line, signs).filter(|_| !in_code) else {
            in_code ^= line.text.starts_with("```");
            in_code = (in_code || line.text.contains("<pre")) && !line.text.contains("</pre>");
            let snippet = line.text.find("{@snippet").map(|at| line.start + at);
            if let Some(end) = snippet.and_then(|start| lookahead.group_end(start)) {
                lines = Lines::new(source, line_end(source, end));
            }
            continue;
        };
        let rest = line.after(1 + name.len());
        let (end, role) = match name {
            "code" | "verbatim" | "dot" => {
                let start = line.start + 1 + name.len();
                let start = (source[start..].starts_with('{'))
                    .then(|| lookahead.group_end(start))
                    .map_or(start, |end| end.unwrap_or(start));
                segments.cut(line.start..start, Role::Code);
                let close = ["end", name].concat();
                let found = source[start..].find(&close).map(|at| start + at);
                let end = found.map_or(source.len(), |at| at + close.len());
                let sign = found.map_or(end, |at| source.floor_char_boundary(at - 1));
                segments.cut(sign..end, Role::Prose);
                lines = Lines::new(source, end);
                continue;
            }
            // An example in a fence may have prose beside it.
            "example" if !has_fence(lines.clone(), signs) => (rest.start, Role::Code),
            _ if WITHOUT_PROSE.contains(&name) => (line.end(), Role::Prose),
            _ => (description(source, name, rest, &mut lookahead), Role::Prose),
        };
        segments.cut(line.start..end, role);
        lines = Lines::new(source, line_end(source, end));
    }
    segments
}

/// The name of the tag that opens `line`.
fn tag<'a>(line: Line<'a>, signs: &[char]) -> Option<&'a str> {
    let rest = line.text.strip_prefix(signs)?;
    let end = rest.find(|c: char| !c.is_ascii_alphanumeric() && c != '_');
    let name = &rest[..end.unwrap_or(rest.len())];
    // `@scope/package` and `@Override` are code, and the kernel writes `@name:` for a parameter.
    let is_tag = rest[name.len()..].starts_with(':')
        || name.starts_with(|c: char| c.is_ascii_lowercase())
            && !rest[name.len()..].starts_with(['/', '.', '(', ','])
            && !inline_tags::is_command(name);
    (is_tag && !name.is_empty()).then_some(name)
}

fn has_fence(lines: Lines, signs: &[char]) -> bool {
    let mut own = lines.take_while(|&line| tag(line, signs).is_none());
    own.any(|line| line.text.starts_with("```"))
}

/// Where the prose starts in `rest`, past the type, the name and the dash that may follow a tag.
fn description<'a>(
    source: &'a str,
    tag: &str,
    mut rest: Line<'a>,
    lookahead: &mut Lookahead,
) -> usize {
    let token = |rest: Line| match rest.text.starts_with('[') {
        true => rest.text.find(']').map_or(0, |end| end + 1),
        false => rest.text.find([' ', '\t']).unwrap_or(rest.text.len()),
    };
    // Doxygen gives a direction, as in `@param[in]`.
    if rest.text.starts_with("[in") || rest.text.starts_with("[out") {
        let direction = &rest.text[..token(rest)];
        if ["[in]", "[out]", "[in,out]", "[in, out]", "[inout]"].contains(&direction) {
            rest = rest.after(direction.len());
        }
    }
    let has_type = rest.text.starts_with('{') && !rest.text.starts_with("{@");
    if has_type && let Some(end) = lookahead.group_end(rest.start) {
        let Some(line) = Lines::new(source, end).next() else {
            return end;
        };
        rest = line;
    }
    let names_error = || {
        let name = &rest.text[..token(rest)];
        !has_type && name.chars().skip(1).any(char::is_uppercase)
    };
    if NAMING.contains(&tag) || matches!(tag, "throws" | "throw" | "exception") && names_error() {
        rest = rest.after(token(rest));
    }
    let has_dash = rest.text.starts_with("- ") || rest.text.starts_with(':');
    rest.after(usize::from(has_dash)).start
}
