//! Doc comments. Each language says which comments count, and in which format they are written.
//!
//! Telling comments from strings takes only a lexer. A parser for each language would add minutes to
//! the build, and read far slower than any other format.

mod go;
mod lexer;
mod python;
mod text;

use std::ops::Range;

use super::Container;
use super::dialects::{DOCSTRING, DOXYGEN, GODOC, JAVADOC, JSDOC, XMLDOC};
use crate::text::markers::Marker;
use crate::text::readers::markdown::Markdown;
use crate::text::region::Contents;
use crate::text::syntax::ContainerKind;
use lexer::Language;

const CODE: Container = Container {
    names: &[],
    extensions: &[],
    kind: ContainerKind::Code,
    inner: &Markdown { is_mdx: false },
    contents: |_| Contents::default(),
    is_documentation: |_| true,
    comment: "// ",
};

pub const RUST: Container = Container {
    names: &["rust"],
    extensions: &["rs"],
    contents: |source| marked(source, Language::Rust, &["///", "//!", "/**", "/*!"]),
    ..CODE
};

pub const PYTHON: Container = Container {
    names: &["python"],
    extensions: &["py", "pyi"],
    inner: &DOCSTRING,
    contents: python::contents,
    comment: "# ",
    ..CODE
};

pub const JAVA: Container = Container {
    names: &["java"],
    extensions: &["java"],
    inner: &JAVADOC,
    contents: |source| marked(source, Language::Java, &["/**", "///"]),
    ..CODE
};

pub const KOTLIN: Container = Container {
    names: &["kotlin"],
    extensions: &["kt", "kts"],
    inner: &JSDOC,
    contents: |source| marked(source, Language::Kotlin, &["/**"]),
    ..CODE
};

pub const JAVASCRIPT: Container = Container {
    names: &[
        "javascript",
        "typescript",
        "javascriptreact",
        "typescriptreact",
    ],
    extensions: &["js", "mjs", "cjs", "jsx", "ts", "mts", "cts", "tsx"],
    inner: &JSDOC,
    contents: |source| marked(source, Language::JavaScript, &["/**"]),
    ..CODE
};

pub const GO: Container = Container {
    names: &["go"],
    extensions: &["go"],
    inner: &GODOC,
    contents: go::contents,
    // With no space it is a directive, which Go leaves out of the doc comment that it touches.
    comment: "//",
    ..CODE
};

pub const C: Container = Container {
    names: &["c", "cpp"],
    extensions: &["c", "h", "cc", "cpp", "cxx", "hh", "hpp", "hxx", "dox"],
    inner: &DOXYGEN,
    contents: |source| {
        let marks = ["///<", "//!<", "/**<", "/*!<", "///", "//!", "/**", "/*!"];
        marked(source, Language::C, &marks)
    },
    ..CODE
};

pub const C_SHARP: Container = Container {
    names: &["csharp", "cs"],
    extensions: &["cs"],
    inner: &XMLDOC,
    contents: |source| marked(source, Language::CSharp, &["///", "/**"]),
    ..CODE
};

/// The comments that open with one of `marks`.
fn marked(source: &str, language: Language, marks: &[&'static str]) -> Contents {
    let joins = |above: &Range<usize>, below: &Range<usize>| {
        let between = &source[above.end..below.start];
        let code = between.trim_ascii();
        // Rust joins the lines of an item across its attributes, and an example may span them.
        let is_attribute = code.starts_with("#[") && code.ends_with(']');
        text::is_next_line(between) || language == Language::Rust && is_attribute
    };
    let mut contents = Contents::default();
    let mut comments = lexer::comments(source, language).peekable();
    while let Some(comment) = comments.next() {
        match mark_of(&source[comment.clone()], marks) {
            None => note_marker(&mut contents, source, comment),
            Some(mark) if mark.starts_with("/*") => {
                (contents.regions).push(text::block_comment(source, comment, mark.len()));
            }
            Some(mark) => {
                let mut lines = vec![comment];
                while let Some(next) = comments.next_if(|next| {
                    mark_of(&source[next.clone()], marks) == Some(mark)
                        && joins(&lines[lines.len() - 1], next)
                }) {
                    lines.push(next);
                }
                (contents.regions).push(text::line_comments(source, &lines, mark.len()));
            }
        }
    }
    contents
}

/// A longer run of the mark's last character is a rule, and `/**/` is empty.
fn mark_of(comment: &str, marks: &[&'static str]) -> Option<&'static str> {
    let mark = marks.iter().find(|mark| comment.starts_with(**mark))?;
    let is_rule = comment[mark.len()..].starts_with(&mark[mark.len() - 1..]);
    (!is_rule && comment != "/**/").then_some(mark)
}

fn note_marker(contents: &mut Contents, source: &str, comment: Range<usize>) {
    let marker = Marker::parse(&source[comment.clone()]);
    (contents.markers).extend(marker.map(|marker| (comment.start, marker)));
}
