//! What the directives and roles of Sphinx hold. reStructuredText and MyST share them.

use std::ops::Range;

use crate::text::builder::Style;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Directive {
    /// The argument and the body are prose. So is every directive that is not known.
    Prose,
    /// The argument is a setting or a path, and the body is prose.
    Container,
    /// The argument is a signature, and the body is prose.
    Signature,
    /// The argument opens with version numbers. The rest of it and the body are prose.
    Version,
    Code,
    Hidden,
}

impl Directive {
    pub fn named(name: &str) -> Self {
        let (domain, name) = name.rsplit_once(':').unwrap_or(("", name));
        match name.to_ascii_lowercase().as_str() {
            "code" | "code-block" | "code-cell" | "code-tab" | "sourcecode" | "parsed-literal"
            | "doctest" | "testcode" | "testoutput" | "ipython" | "jupyter-execute" | "plot"
            | "prompt" | "math" | "productionlist" | "graphviz" | "graph" | "digraph" | "uml"
            | "mermaid" | "kernel-render" | "eval-rst" => Self::Code,
            "raw" | "index" | "meta" | "toctree" | "contents" | "include" | "literalinclude"
            | "image" | "highlight" | "tabularcolumns" | "testsetup" | "testcleanup" | "role"
            | "default-role" | "default-domain" | "currentmodule" | "namespace" | "program"
            | "sectionauthor" | "moduleauthor" | "codeauthor" | "sectnum" | "title" | "header"
            | "footer" | "autosummary" | "bibliography" | "kernel-doc" | "kernel-include"
            | "audit-event" => Self::Hidden,
            "figure" | "kernel-figure" | "only" | "ifconfig" | "container" | "cssclass"
            | "rst-class" | "module" | "grid" => Self::Container,
            "deprecated" | "deprecated-removed" => Self::Version,
            name if name.starts_with("version") => Self::Version,
            name if name.starts_with("auto") || name.starts_with("doxygen") => Self::Container,
            "class" | "data" | "attribute" | "property" | "exception" | "decorator" | "option"
            | "cmdoption" | "envvar" | "confval" | "describe" | "object" => Self::Signature,
            name if name.ends_with("function") || name.ends_with("method") => Self::Signature,
            _ if matches!(domain, "c" | "cpp" | "py" | "js" | "http") => Self::Signature,
            _ => Self::Prose,
        }
    }
}

/// The length of the version numbers that open the argument of a [`Directive::Version`].
pub fn versions_len(argument: &str) -> usize {
    let words = argument.split_inclusive(' ').enumerate();
    words
        .take_while(|(index, word)| *index == 0 || word.starts_with(|c: char| c.is_ascii_digit()))
        .take(2)
        .map(|(_, word)| word.len())
        .sum()
}

/// The rendered text of a role, such as ``:ref:`title <label>` ``: the bytes of `content`, and their style.
pub fn role_text(role: &str, content: &str) -> (Range<usize>, Style) {
    let style = match role.rsplit(':').next().unwrap_or(role) {
        "cspan" | "rspan" | "cite" | "footcite" => return (0..0, Style::default()),
        "abbr" => {
            return (
                0..content.find(" (").unwrap_or(content.len()),
                Style::default(),
            );
        }
        "code" | "literal" | "samp" | "file" | "command" | "program" | "kbd" | "expr"
        | "regexp" | "makevar" => return (0..content.len(), Style::CODE),
        "math" => return (0..content.len(), Style::FORMULA),
        "" | "emphasis" | "strong" | "sub" | "sup" | "subscript" | "superscript" | "dfn"
        | "guilabel" | "menuselection" => return (0..content.len(), Style::default()),
        "func" | "meth" | "class" | "mod" | "attr" | "data" | "const" | "exc" | "obj" | "type"
        | "macro" | "member" | "var" | "struct" | "enum" | "option" | "envvar" | "keyword" => {
            Style::CODE.with(Style::LINK)
        }
        _ => Style::LINK,
    };
    let bytes = match content.strip_prefix('~') {
        Some(path) => path.rfind('.').map_or(1, |dot| dot + 2)..content.len(),
        None => link_title(content),
    };
    (bytes, style)
}

/// The bytes of `title <target>` that are rendered: the title, or the target if there is no title.
pub fn link_title(content: &str) -> Range<usize> {
    let target = content.strip_suffix('>').and_then(|rest| rest.rfind('<'));
    let title = target
        .map(|open| content[..open].trim_end().len())
        .filter(|&len| len > 0);
    0..title.unwrap_or(content.len())
}

/// The length of `:name:` if `text` is a field or an option, and not a role.
pub fn field_name(text: &str) -> Option<usize> {
    let name = text
        .strip_prefix(':')
        .filter(|name| !name.starts_with([' ', ':']))?;
    let is_end = |&at: &usize| {
        name[at + 1..]
            .bytes()
            .next()
            .is_none_or(|next| next <= b' ')
    };
    let end = memchr::memchr_iter(b':', name.as_bytes()).find(is_end)?;
    (!name[..end].contains('`')).then_some(end + 2)
}
