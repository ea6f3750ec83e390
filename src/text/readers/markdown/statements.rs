//! Recognises the lines with which Markdown's dialects instruct a site generator.

use pulldown_cmark::CodeBlockKind;

use crate::text::readers::directives::Directive;
use crate::text::readers::scan::Line;

/// The directive and its argument, if the info after a fence of `mark` is `{name} argument` or the like.
pub fn fenced_directive(info: Line, mark: u8) -> Option<(Directive, Line)> {
    // The notes of mdBook, Obsidian and Jekyll's themes are fenced too, as is MDX in Docusaurus.
    let holds_prose = info.text.starts_with("admonish")
        || info.text.starts_with("ad-")
        || matches!(
            info.text,
            "mdx-code-block" | "note" | "tip" | "warning" | "danger" | "quote"
        );
    if holds_prose && mark != b':' {
        return Some((Directive::Container, info));
    }
    let (name, _) = info.text.strip_prefix('{')?.split_once('}')?;
    let is_name = name.starts_with(char::is_alphabetic) && !name.contains([' ', ',', '=']);
    // Quarto and R Markdown name the language of a code cell in the same way.
    let is_language = matches!(
        name,
        "r" | "R" | "python" | "julia" | "ojs" | "js" | "bash" | "sh" | "sql" | "dot" | "css"
    );
    (is_name && !is_language).then(|| (Directive::named(name), info.after(name.len() + 2)))
}

/// True for a MyST label, an abbreviation's definition, an include or the place of the contents.
pub fn is_instruction(text: &str) -> bool {
    match text.as_bytes() {
        [b'(', .., b')', b'='] | [b'{', b'!', .., b'!', b'}'] => true,
        [b'*', b'[', ..] => text.contains("]: ") && !text.ends_with('*'),
        b"[TOC]" | b"[[toc]]" | b"[[_TOC_]]" => true,
        _ => ["--8<--", "<<< @", "[!INCLUDE"]
            .iter()
            .any(|start| text.starts_with(start)),
    }
}

/// True for MDX's `import` and `export`. Docusaurus allows them in `.md` files too.
pub fn is_module_statement(text: &str, is_mdx: bool) -> bool {
    match text.split_once(' ') {
        Some(("import" | "export", _)) if is_mdx => true,
        Some(("import", rest)) => rest.contains(" from '") || rest.contains(" from \""),
        Some(("export", rest)) => rest.starts_with("const "),
        _ => false,
    }
}

/// True for the `::: package.module` of mkdocstrings and its like. A note's fence has a plain word
/// there, and no options under it.
pub fn opens_api_reference(line: Line, next: Option<Line>) -> bool {
    let Some(name) = line.text.strip_prefix("::: ").map(str::trim_ascii_start) else {
        return false;
    };
    let is_option = |next: Line| {
        let keys = [
            "handler:",
            "options:",
            "selection:",
            "rendering:",
            ":module:",
            ":docstring:",
        ];
        next.indent > line.indent && keys.iter().any(|key| next.text.starts_with(key))
    };
    let is_path = name.starts_with(char::is_alphabetic)
        && name.contains('.')
        && name
            .chars()
            .all(|c| c.is_alphanumeric() || "._".contains(c));
    is_path || next.is_some_and(is_option)
}

/// True for the fences in which Sphinx's Markdown has reStructuredText.
pub fn holds_rst(fence: &CodeBlockKind) -> bool {
    matches!(fence, CodeBlockKind::Fenced(info) if matches!(&**info, "{eval-rst}" | "eval_rst"))
}
