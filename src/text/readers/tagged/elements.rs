//! What each element of HTML, DocBook and DITA means for the text in it.

use super::tokens::Tag;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Element {
    /// Formatting, which may occur inside a word.
    Inline,
    /// Occurs inside a block, but two in a row are separate words: a menu and its item, say.
    Phrase,
    InlineCode,
    Link,
    /// Separates words, as `br` does.
    Break,
    Block,
    Heading,
    /// A block that holds the page's own content, and so is not inside navigation.
    Content,
    /// The content for which the page exists. What is around it is the site's frame.
    Main,
    /// The head of an article, or else the banner of the page.
    Header,
    CodeBlock,
    /// Is written inside a sentence, and shown outside it.
    Footnote,
    /// Describes the page in search results and previews.
    Description,
    Noise,
    Hidden,
    /// Hidden, and what it holds is not markup.
    RawText,
}

impl Element {
    pub fn is_block(self) -> bool {
        matches!(
            self,
            Self::Block
                | Self::Heading
                | Self::Content
                | Self::Main
                | Self::Header
                | Self::CodeBlock
                | Self::Description
                | Self::Noise
        )
    }

    pub fn of_html(name: &str) -> Self {
        if name.bytes().any(|byte| byte.is_ascii_uppercase()) {
            return Self::of_lower_case_html(&name.to_ascii_lowercase());
        }
        Self::of_lower_case_html(name)
    }

    fn of_lower_case_html(name: &str) -> Self {
        match name {
            "a" => Self::Link,
            "code" | "tt" | "kbd" | "samp" => Self::InlineCode,
            "br" | "img" | "input" => Self::Break,
            "p" | "div" | "li" | "ul" | "ol" | "dl" | "dt" | "dd" | "table" | "tr" | "td"
            | "th" | "caption" | "hr" | "blockquote" | "section" | "aside" | "figure"
            | "figcaption" | "details" | "summary" | "address" | "center" | "form" | "fieldset"
            | "legend" | "dialog" | "body" => Self::Block,
            "h1" | "h2" | "h3" | "h4" | "h5" | "h6" => Self::Heading,
            "article" => Self::Content,
            "main" => Self::Main,
            "header" => Self::Header,
            "pre" | "xmp" | "listing" | "textarea" => Self::CodeBlock,
            "nav" | "footer" | "select" | "noscript" => Self::Noise,
            "svg" | "template" | "rt" | "rp" | "annotation" | "iframe" => Self::Hidden,
            "script" | "style" | "title" => Self::RawText,
            "button" | "label" => Self::Phrase,
            _ => Self::of_flare(name)
                .or_else(|| Self::of_writerside(name))
                .unwrap_or(Self::Inline),
        }
    }

    /// What a start tag's classes and role make of an HTML element.
    pub fn refined_by(self, tag: Tag) -> Self {
        // Only elements whose end tag cannot be left out may hide what follows them.
        let is_container = || {
            let names = [
                "div", "ul", "ol", "dl", "table", "aside", "section", "form", "p",
            ];
            names.iter().any(|name| tag.name.eq_ignore_ascii_case(name))
        };
        if self != Self::Block || !is_container() {
            return self;
        }
        let (mut is_section, mut id) = (false, "");
        for (name, value) in tag.attributes() {
            match (name, value) {
                ("role", "main") => return Self::Main,
                ("role", "navigation" | "banner" | "contentinfo" | "search" | "doc-toc") => {
                    return Self::Noise;
                }
                ("class" | "CLASS", _) if value.split_ascii_whitespace().any(names_site_frame) => {
                    return Self::Noise;
                }
                // Flare's authors style a paragraph as code.
                ("class", "codeblock" | "codeBlock" | "CodeBlock") if tag.name == "p" => {
                    return Self::CodeBlock;
                }
                ("class" | "CLASS", _) => is_section = value.contains("sect"),
                ("id", _) => id = value,
                _ => {}
            }
        }
        // A section's id comes from its heading, which may well be "Navigation".
        if matches!(tag.name, "div" | "ul") && !is_section && names_site_frame(id) {
            Self::Noise
        } else {
            self
        }
    }

    /// DocBook and DITA. They agree on the names that they share.
    pub fn of_xml(name: &str) -> Self {
        match name.rsplit(':').next().unwrap_or(name) {
            "emphasis" | "phrase" | "subscript" | "superscript" | "b" | "i" | "u" | "ph"
            | "sub" | "sup" | "em" | "strong" => Self::Inline,
            "link" | "ulink" | "olink" | "xref" | "a" => Self::Link,
            "code" | "literal" | "command" | "option" | "filename" | "function" | "parameter"
            | "varname" | "constant" | "envar" | "classname" | "methodname" | "type"
            | "userinput" | "computeroutput" | "systemitem" | "codeph" | "filepath" | "cmdname"
            | "apiname" | "parmname" | "systemoutput" | "tt" => Self::InlineCode,
            "footnote" | "fn" => Self::Footnote,
            "title" | "subtitle" | "bridgehead" => Self::Heading,
            "sbr" | "br" | "manvolnum" => Self::Break,
            "programlisting" | "screen" | "literallayout" | "synopsis" | "cmdsynopsis"
            | "funcsynopsis" | "classsynopsis" | "codeblock" | "pre" | "msgblock" => {
                Self::CodeBlock
            }
            "legalnotice" | "copyright" | "author" | "authorgroup" | "othercredit"
            | "publisher" | "revhistory" | "releaseinfo" | "toc" | "index" | "related-links"
            | "navtitle" => Self::Noise,
            "indexterm" | "remark" | "draft-comment" | "required-cleanup" | "prolog"
            | "refmeta" | "keywordset" | "keywords" | "titleabbrev" | "titlealts" | "alt"
            | "textobject" | "screeninfo" | "data" | "svg" => Self::Hidden,
            "para"
            | "simpara"
            | "formalpara"
            | "listitem"
            | "member"
            | "varlistentry"
            | "entry"
            | "row"
            | "td"
            | "th"
            | "caption"
            | "step"
            | "callout"
            | "blockquote"
            | "attribution"
            | "note"
            | "tip"
            | "warning"
            | "caution"
            | "important"
            | "example"
            | "abstract"
            | "glossentry"
            | "glossdef"
            | "question"
            | "answer"
            | "refname"
            | "refpurpose"
            | "seg"
            | "segtitle"
            | "section"
            | "chapter"
            | "biblioentry"
            | "p"
            | "shortdesc"
            | "li"
            | "sli"
            | "dt"
            | "dd"
            | "pt"
            | "pd"
            | "stentry"
            | "cmd"
            | "info"
            | "stepresult"
            | "stepxmp"
            | "choice"
            | "choption"
            | "chdesc"
            | "context"
            | "prereq"
            | "postreq"
            | "result"
            | "lq"
            | "lines"
            | "desc"
            | "div"
            | "proptype"
            | "propvalue"
            | "propdesc"
            | "glossBody"
            | "body"
            | "conbody"
            | "taskbody"
            | "refbody"
            | "ul"
            | "ol"
            | "table"
            | "itemizedlist"
            | "orderedlist"
            | "variablelist"
            | "stepsection"
            | "tutorialinfo"
            | "steptroubleshooting"
            | "typeofhazard"
            | "consequence"
            | "howtoavoid" => Self::Block,
            name => Self::of_writerside(name).unwrap_or(Self::Phrase),
        }
    }

    /// What Writerside adds, in its XML topics and in its Markdown.
    fn of_writerside(name: &str) -> Option<Self> {
        Some(match name {
            "format" | "if" => Self::Inline,
            "path" | "shortcut" => Self::InlineCode,
            "code-block" => Self::CodeBlock,
            "link-summary" | "web-summary" | "card-summary" => Self::Description,
            "seealso" => Self::Noise,
            "topic" | "chapter" | "procedure" | "step" | "list" | "deflist" | "def" | "tabs"
            | "tab" | "tldr" | "note" | "tip" | "warning" | "card" | "description" => Self::Block,
            _ => return None,
        })
    }

    /// What MadCap Flare adds to XHTML.
    fn of_flare(name: &str) -> Option<Self> {
        Some(match name.strip_prefix("madcap:")? {
            "xref" | "helpcontrollist" => Self::Link,
            "footnote" | "popupbody" | "expandingbody" => Self::Footnote,
            "codesnippetbody" => Self::CodeBlock,
            "snippettext" => Self::Break,
            "dropdownhead" | "dropdownbody" | "snippetblock" | "codesnippetcaption" | "slide"
            | "pagebreak" | "section" => Self::Block,
            "equation" => Self::Hidden,
            _ => return None,
        })
    }
}

/// True for the classes that site generators give to navigation, footers and the like.
fn names_site_frame(class: &str) -> bool {
    const NAMES: [&str; 25] = [
        "cookie-banner",
        "nav",
        "navbar",
        "navigation",
        "navheader",
        "navfooter",
        "nav-panel",
        "site-nav",
        "breadcrumb",
        "breadcrumbs",
        "pagination",
        "footer",
        "site-footer",
        "page-footer",
        "site-header",
        "toc",
        "table-of-contents",
        "toctree-wrapper",
        "list-of-tables",
        "list-of-figures",
        "list-of-examples",
        "indexdiv",
        "indextable",
        "sphinxsidebar",
        "legalnotice",
    ];
    NAMES.iter().any(|name| class.eq_ignore_ascii_case(name))
}
