//! What the commands and environments of LaTeX and plain TeX do to the text.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Command {
    /// Puts this combining mark on the next letter.
    Accent(char),
    /// Stands for a letter, and swallows the spaces after it.
    Letter(&'static str),
    /// Stands for a word or a sign.
    Text(&'static str),
    /// Is not rendered, and neither are this many arguments.
    Hidden(usize),
    Heading,
    /// Its argument is a block of its own.
    Caption,
    /// Its argument is shown at the foot of the page or in the margin.
    Footnote,
    /// Ends the paragraph.
    Paragraph,
    Item,
    /// Its argument is code.
    Code,
    /// The rest of the group is code.
    CodeFont,
    /// Its argument is code in which nothing is markup, after this many others.
    Verbatim(usize),
    /// Starts a code block that lasts until this name.
    Listing(&'static str),
    /// Hides all up to `\fi`.
    Comment,
    Url,
    /// The second argument is the text of a link.
    Link,
    Define,
    Preamble,
    Begin,
    End,
    /// Its arguments, if it has any, are read as text.
    Other,
}

impl Command {
    pub fn named(name: &str) -> Self {
        if let Some(mark) = accent(name) {
            return Self::Accent(mark);
        }
        if let Some(letter) = letter(name) {
            return Self::Letter(letter);
        }
        match name {
            "LaTeX" => Self::Text("LaTeX"),
            "TeX" => Self::Text("TeX"),
            "ldots" | "dots" | "textellipsis" => Self::Text("…"),
            "textquotesingle" | "textquoteright" => Self::Letter("'"),
            "_" | "textunderscore" => Self::Letter("_"),
            "-" | "/" | "@" | "!" | "relax" | "protect" | "xspace" | "it" | "bf" | "em" | "rm"
            | "sl" | "sc" | "sf" | "left" | "right" | "big" | "Big" | "displaystyle"
            | "allowbreak" => Self::Hidden(0),
            "label" | "glossary" | "ref" | "eqref" | "pageref" | "autoref" | "cref" | "Cref"
            | "nameref" | "vref" | "subfile" | "addbibresource" | "input" | "include"
            | "includegraphics" | "lstinputlisting" | "verbatiminput" | "usepackage"
            | "bibliography" | "bibliographystyle" | "vspace" | "hspace" | "color"
            | "textcolor" | "colorbox" | "pagestyle" | "thispagestyle" | "hypersetup"
            | "lstset" | "cline" | "cmidrule" | "phantom" | "hypertarget" | "hyperlink"
            | "foreignlanguage" | "selectlanguage" | "parbox" | "raisebox" | "scalebox"
            | "author" | "date" | "todo" => Self::Hidden(1),
            "setlength" | "addtolength" | "setcounter" | "addtocounter" | "multicolumn"
            | "multirow" | "rule" | "resizebox" | "inputminted" | "markboth" | "fontsize"
            | "import" | "crefrange" | "Crefrange" | "indexsee" => Self::Hidden(2),
            "addcontentsline" | "definecolor" => Self::Hidden(3),
            "part" | "chapter" | "section" | "subsection" | "subsubsection" | "subsec"
            | "subsubsec" | "paragraph" | "subparagraph" | "title" | "frametitle" => Self::Heading,
            "caption" => Self::Caption,
            "footnote" | "footnotetext" | "endnote" | "sidenote" | "marginpar" | "marginnote"
            | "tablefootnote" | "thanks" => Self::Footnote,
            "par" | "cr" | "smallskip" | "medskip" | "bigskip" | "newpage" | "tabularnewline" => {
                Self::Paragraph
            }
            "item" | "itemitem" | "bibitem" => Self::Item,
            "texttt" | "code" | "kbd" | "file" | "command" => Self::Code,
            "tt" | "ttfamily" => Self::CodeFont,
            "verb" | "lstinline" | "path" => Self::Verbatim(0),
            "mintinline" => Self::Verbatim(1),
            "verbatim" => Self::Listing("endverbatim"),
            "begintt" | "begtt" => Self::Listing("endtt"),
            "bprog" => Self::Listing("eprog"),
            "starttyping" => Self::Listing("stoptyping"),
            "url" | "nolinkurl" => Self::Url,
            "href" => Self::Link,
            "def"
            | "gdef"
            | "edef"
            | "xdef"
            | "newcommand"
            | "renewcommand"
            | "providecommand"
            | "DeclareRobustCommand"
            | "DeclareMathOperator"
            | "NewDocumentCommand"
            | "newenvironment"
            | "renewenvironment"
            | "newtheorem" => Self::Define,
            "documentclass" | "documentstyle" => Self::Preamble,
            "begin" => Self::Begin,
            "end" => Self::End,
            "iffalse" => Self::Comment,
            _ if name.starts_with("cite") || name.ends_with("cite") => Self::Hidden(1),
            _ if name.starts_with("index") || name.ends_with("index") || name.ends_with("sidx") => {
                Self::Hidden(1)
            }
            _ => Self::Other,
        }
    }

    /// What a project's own command is likely to do, going by the standard one that its name ends in.
    pub fn guessed(name: &str) -> Option<Self> {
        let ends_in = |endings: &[&str]| endings.iter().any(|ending| name.ends_with(ending));
        if ends_in(&["ref", "refs", "Ref", "label", "import", "input"]) && name != "hyperref" {
            Some(Self::Hidden(1))
        } else {
            ends_in(&["section", "chapter"]).then_some(Self::Heading)
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Environment {
    /// Holds prose, after this many arguments that are settings.
    Prose(usize),
    Code,
    Hidden,
    Bibliography,
}

impl Environment {
    pub fn named(name: &str) -> Self {
        match name.trim_end_matches('*') {
            "verbatim" | "Verbatim" | "lstlisting" | "minted" | "alltt" | "code"
            | "sphinxVerbatim" | "Highlighting" | "algorithmic" | "math" | "tikzcd" | "forest"
            | "derivation" | "fitch" | "logicproof" | "bnf" | "grammar" | "CD" => Self::Code,
            "comment" | "tikzpicture" | "picture" | "filecontents" => Self::Hidden,
            "thebibliography" | "theindex" => Self::Bibliography,
            "tabularx" | "tabulary" | "wrapfigure" | "list" => Self::Prose(2),
            // It only numbers the formulae in it, and may hold prose between them.
            "subequations" => Self::Prose(0),
            "tabular" | "longtable" | "array" | "minipage" | "multicols" | "subfigure"
            | "column" | "otherlanguage" => Self::Prose(1),
            name if DISPLAYS.iter().any(|display| name.contains(display)) => Self::Code,
            _ => Self::Prose(0),
        }
    }
}

/// Displayed formulae and proofs. Packages and projects name their variants after these.
const DISPLAYS: [&str; 12] = [
    "equation",
    "align",
    "gather",
    "multline",
    "eqnarray",
    "displaymath",
    "dmath",
    "mathpar",
    "prooftree",
    "tableau",
    "matrix",
    "verbatim",
];

fn accent(name: &str) -> Option<char> {
    const NAMES: &str = "`'^~=u.\"rHvdck";
    const MARKS: &str = "\u{300}\u{301}\u{302}\u{303}\u{304}\u{306}\u{307}\u{308}\u{30a}\u{30b}\u{30c}\u{323}\u{327}\u{328}";
    MARKS
        .chars()
        .nth(NAMES.find(name).filter(|_| name.len() == 1)?)
}

fn letter(name: &str) -> Option<&'static str> {
    const LETTERS: [(&str, &str); 12] = [
        ("ss", "ß"),
        ("ae", "æ"),
        ("AE", "Æ"),
        ("oe", "œ"),
        ("OE", "Œ"),
        ("aa", "å"),
        ("AA", "Å"),
        ("o", "ø"),
        ("O", "Ø"),
        ("l", "ł"),
        ("L", "Ł"),
        ("i", "ı"),
    ];
    LETTERS
        .iter()
        .find(|(known, _)| *known == name)
        .map(|(_, letter)| *letter)
}
