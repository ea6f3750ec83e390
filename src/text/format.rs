//! The formats that can be read, and how to recognise them.

use std::path::Path;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Format {
    Plain,
    Markdown,
    Mdx,
    Rst,
    AsciiDoc,
    Html,
    /// DocBook and DITA.
    Xml,
    Latex,
}

impl Format {
    /// The format that a file's name stands for, in any letter case.
    pub fn of_path(path: &Path) -> Option<Self> {
        let extension = path.extension()?.to_str()?.to_ascii_lowercase();
        Some(match extension.as_str() {
            // Files for programs that only look like documents.
            "txt" if is_named(path, &["CMakeLists", "CMakeCache", "robots"]) => return None,
            "txt" | "text" => Self::Plain,
            "md" | "markdown" | "mdown" | "mkd" | "mkdn" | "mdoc" | "qmd" | "rmd" => Self::Markdown,
            "mdx" => Self::Mdx,
            "rst" | "rest" => Self::Rst,
            "adoc" | "asciidoc" => Self::AsciiDoc,
            "html" | "htm" | "xhtml" => Self::Html,
            "xml" | "dbk" | "docbook" | "dita" | "ditamap" | "sgml" => Self::Xml,
            "tex" | "latex" | "ltx" => Self::Latex,
            _ => return None,
        })
    }

    /// The format with this name in `[formats]`, or this language id in an editor.
    pub fn named(name: &str) -> Option<Self> {
        Some(match name.to_ascii_lowercase().as_str() {
            "text" | "txt" | "plain" | "plaintext" => Self::Plain,
            "markdown" | "md" | "gfm" | "myst" | "pandoc" | "quarto" | "rmd" => Self::Markdown,
            "mdx" | "markdown.mdx" => Self::Mdx,
            "rst" | "rest" | "restructuredtext" => Self::Rst,
            "asciidoc" | "asciidoctor" | "adoc" => Self::AsciiDoc,
            "html" | "xhtml" => Self::Html,
            "docbook" | "docbk" | "dita" | "xml" | "sgml" => Self::Xml,
            "latex" | "tex" | "plaintex" => Self::Latex,
            _ => return None,
        })
    }

    /// The format of pasted text. It is plain unless it has markup that would pass for words.
    pub fn of_fragment(text: &str) -> Self {
        let has = |marks: &[&str]| marks.iter().any(|mark| text.contains(mark));
        // `_this_` is emphasis, but `__init__` and `_private` are names.
        let words = || text.split(|c: char| !c.is_alphanumeric() && c != '_');
        let has_emphasis = words().any(|word| word.starts_with('_') && !word.starts_with("__"))
            && words().any(|word| word.ends_with('_') && !word.ends_with("__"));
        if has(&[">`_", ":ref:`", ":doc:`"]) {
            Self::Rst
        } else if has_emphasis || has(&["](", "</", "<!--", "&amp;", "&nbsp;"]) {
            Self::Markdown
        } else {
            Self::Plain
        }
    }

    /// `text` as a comment that can stand on a line of its own.
    pub fn comment(self, text: &str) -> String {
        match self {
            Self::Plain => format!("# {text}"),
            Self::Markdown | Self::Html | Self::Xml => format!("<!-- {text} -->"),
            Self::Mdx => format!("{{/* {text} */}}"),
            Self::Rst => format!(".. {text}"),
            Self::AsciiDoc => format!("// {text}"),
            Self::Latex => format!("% {text}"),
        }
    }

    /// False for XML that is not documentation, such as a build file.
    pub fn is_documentation(self, source: &str) -> bool {
        self != Self::Xml || super::readers::is_documentation_xml(source)
    }
}

fn is_named(path: &Path, stems: &[&str]) -> bool {
    path.file_stem()
        .is_some_and(|stem| stems.iter().any(|name| stem.eq_ignore_ascii_case(name)))
}
