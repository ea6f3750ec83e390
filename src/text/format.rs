//! The table of formats, and how to find one by a name.

use std::path::Path;

use super::readers;
use super::readers::embedded::{comments, dialects, notebook, openapi};
use super::syntax::{ContainerKind, Syntax};

macro_rules! formats {
    ($($name:ident => $syntax:expr,)*) => {
        /// A handle for one [`Syntax`].
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Format {
            $($name,)*
        }

        impl Format {
            pub(super) const ALL: &[Self] = &[$(Self::$name,)*];

            pub fn syntax(self) -> &'static dyn Syntax {
                match self {
                    $(Self::$name => &$syntax,)*
                }
            }
        }
    };
}

// Pasted text that has the marks of two formats is read as the earlier one.
formats! {
    Plain => readers::plain::Plain,
    Rst => readers::rst::Rst,
    Markdown => readers::markdown::Markdown { is_mdx: false },
    Mdx => readers::markdown::Markdown { is_mdx: true },
    AsciiDoc => readers::asciidoc::AsciiDoc,
    Html => readers::tagged::Tagged { is_xml: false },
    Xml => readers::tagged::Tagged { is_xml: true },
    Latex => readers::latex::Latex,
    Man => readers::man::Man,
    Org => readers::org::Org,
    Typst => readers::typst::Typst,

    Notebook => notebook::NOTEBOOK,
    OpenApi => openapi::OPENAPI,
    C => comments::C,
    CSharp => comments::C_SHARP,
    Go => comments::GO,
    Java => comments::JAVA,
    JavaScript => comments::JAVASCRIPT,
    Kotlin => comments::KOTLIN,
    Python => comments::PYTHON,
    Rust => comments::RUST,

    Docstring => dialects::DOCSTRING,
    Doxygen => dialects::DOXYGEN,
    GoDoc => dialects::GODOC,
    Javadoc => dialects::JAVADOC,
    JsDoc => dialects::JSDOC,
    XmlDoc => dialects::XMLDOC,
}

/// The extensions that template engines add to the name of the file that they make.
const TEMPLATES: [&str; 11] = [
    "erb", "gotmpl", "hbs", "j2", "jinja", "jinja2", "liquid", "mustache", "template", "tmpl",
    "tpl",
];

impl Format {
    /// The format that a file's name stands for, in any letter case. `guide.md.in` has that of `guide.md`.
    pub fn of_path(path: &Path) -> Option<Self> {
        let name = path.file_name()?.to_string_lossy();
        Self::of_file_name(&name).or_else(|| {
            let (stem, extension) = name.rsplit_once('.')?;
            let is_one_of =
                |known: &[&str]| known.iter().any(|it| extension.eq_ignore_ascii_case(it));
            let is_part = is_one_of(&["in", "inc"]);
            (is_part || is_one_of(&TEMPLATES)).then_some(())?;
            // A template of HTML is more often a program's view than a document.
            let is_wanted = |format: &Self| is_part || !matches!(format, Self::Html | Self::Xml);
            Self::of_file_name(stem).filter(|format| format.inner().is_none() && is_wanted(format))
        })
    }

    /// The format with this name in `[formats]`, or this language id in an editor.
    pub fn named(name: &str) -> Option<Self> {
        Self::find(|syntax| {
            syntax
                .names()
                .iter()
                .any(|known| name.eq_ignore_ascii_case(known))
        })
    }

    /// The format of pasted text. It is plain unless it has markup that would pass for words.
    pub fn of_fragment(text: &str) -> Self {
        Self::find(|syntax| syntax.marks_fragment(text)).unwrap_or(Self::Plain)
    }

    /// Whether inline markup of this format means the same in `other`.
    pub fn means_the_same_in(self, other: Self) -> bool {
        self == other
            || self.syntax().dialect_of().and_then(Self::named) == Some(other)
            || other.syntax().extends().and_then(Self::named) == Some(self)
    }

    /// False for a source that is not documentation, such as a build file in XML.
    pub fn is_documentation(self, source: &str) -> bool {
        self.syntax().is_documentation(source)
    }

    /// For a file that holds documents of another format, that format.
    pub fn inner(self) -> Option<Self> {
        Self::named(self.syntax().embedding()?.inner)
    }

    pub(super) fn container_kind(self) -> Option<ContainerKind> {
        Some(self.syntax().embedding()?.kind)
    }

    /// True for a programming language.
    pub fn is_code(self) -> bool {
        self.container_kind() == Some(ContainerKind::Code)
    }

    /// True if most files with its extensions are not documentation.
    pub fn is_data(self) -> bool {
        self.opening_test().is_some()
    }

    /// False if `head` shows that the file which it opens is only data.
    pub fn may_open_with(self, head: &str) -> bool {
        self.opening_test().is_none_or(|test| test(head))
    }

    fn opening_test(self) -> Option<fn(&str) -> bool> {
        match self.container_kind() {
            Some(ContainerKind::Data) => Some(openapi::may_open_with),
            _ => self.syntax().opening_test(),
        }
    }

    fn of_file_name(name: &str) -> Option<Self> {
        let extension = Path::new(name).extension().unwrap_or_default();
        let by_extension = Self::find(|syntax| {
            (syntax.extensions().iter()).any(|known| extension.eq_ignore_ascii_case(known))
                && !(syntax.excluded_files().iter()).any(|known| name.eq_ignore_ascii_case(known))
        });
        by_extension.or_else(|| Self::find(|syntax| syntax.has_file_name(name)))
    }

    fn find(test: impl Fn(&dyn Syntax) -> bool) -> Option<Self> {
        Self::ALL
            .iter()
            .copied()
            .find(|format| test(format.syntax()))
    }
}
