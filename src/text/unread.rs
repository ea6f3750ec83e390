//! The kinds of document that have no reader.

use std::path::Path;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct UnreadKind {
    pub name: &'static str,
    pub extension: &'static str,
    /// True if reading it as plain text finds its prose.
    pub is_text: bool,
}

/// Each by its extension and its name.
const TEXTS: [(&str, &str); 16] = [
    ("apib", "API Blueprint"),
    ("creole", "Creole"),
    ("dj", "Djot"),
    ("gmi", "Gemtext"),
    ("mediawiki", "MediaWiki"),
    ("pod", "POD"),
    ("raml", "RAML"),
    ("rd", "R documentation"),
    ("rdoc", "RDoc"),
    ("rnw", "Sweave"),
    ("scd", "scdoc"),
    ("texi", "Texinfo"),
    ("texinfo", "Texinfo"),
    ("textile", "Textile"),
    ("txi", "Texinfo"),
    ("wiki", "wiki"),
];
const BINARIES: [(&str, &str); 6] = [
    ("doc", "Word"),
    ("docx", "Word"),
    ("epub", "EPUB"),
    ("odt", "OpenDocument"),
    ("pdf", "PDF"),
    ("rtf", "RTF"),
];

impl UnreadKind {
    pub fn of_path(path: &Path) -> Option<Self> {
        let own = path.extension()?;
        let texts = TEXTS.iter().map(|kind| (kind, true));
        let mut all = texts.chain(BINARIES.iter().map(|kind| (kind, false)));
        let (&(extension, name), is_text) = all.find(|(it, _)| own.eq_ignore_ascii_case(it.0))?;
        Some(Self {
            name,
            extension,
            is_text,
        })
    }
}
