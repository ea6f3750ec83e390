//! Takes the structure of an HTML, DocBook or DITA document from its tags.

use std::ops::Range;

use super::elements::Element;
use super::tokens::Tag;
use crate::text::builder::DocumentBuilder;
use crate::text::readers::scan::offset_in;
use crate::text::structure::{Destination, InlineKind, NodeKind};

pub struct Outline {
    is_xml: bool,
    /// How many sections of XML are open. That is the level of a heading.
    sections: usize,
    /// True from the start of a section of XML to its first block.
    expects_heading: bool,
}

impl Outline {
    pub fn new(is_xml: bool) -> Self {
        Self {
            is_xml,
            sections: 0,
            expects_heading: false,
        }
    }

    /// The tags of XML that take a new outline to where this one is.
    pub fn opening(&self) -> Option<String> {
        (!self.expects_heading).then(|| "<part>".repeat(self.sections) + "<para/>")
    }

    pub fn open(
        &mut self,
        tag: Tag,
        element: Element,
        bytes: Range<usize>,
        builder: &mut DocumentBuilder,
    ) {
        let (source, structure) = (builder.source(), &mut builder.structure);
        let name = local_name(tag.name);
        let kind = self.node_kind(&name, element);
        if !self.is_xml && element.is_block() {
            structure.close_while(bytes.start, |open| is_ended_by(open.kind, kind));
        }
        if self.is_xml && is_section(&name) && !tag.is_empty {
            self.sections += 1;
            self.expects_heading = true;
        } else if let Some(kind) = kind {
            self.expects_heading = false;
            if !tag.is_empty {
                structure.open(kind, bytes.start, &name, 0);
            }
        } else if !element.is_block() && !matches!(element, Element::Hidden | Element::RawText) {
            if element != Element::Phrase || builder.is_in_block() || starts_text(&bytes, source) {
                builder.structure.extend_block(bytes.clone());
            }
            let is_target = |name: &str| {
                matches!(
                    &*local_name(name),
                    "href" | "src" | "url" | "linkend" | "fileref" | "keyref"
                )
            };
            let target = tag
                .attributes()
                .find(|(name, value)| is_target(name) && !value.is_empty());
            let destination = target.map_or(Destination::None, |(_, value)| {
                match tag.attribute("anchor") {
                    Some(anchor) => Destination::Anchored(value, anchor),
                    None => Destination::Address(value, offset_in(source, value)),
                }
            });
            match inline_kind(&name, element) {
                Some(InlineKind::Link) if target.is_none() => {}
                Some(kind) if tag.is_empty || kind == InlineKind::Image => {
                    builder.structure.inline(kind, bytes, destination)
                }
                Some(kind) => builder.structure.open_inline(kind, bytes, destination),
                None => {}
            }
        }
    }

    pub fn close(
        &mut self,
        name: &str,
        element: Element,
        bytes: Range<usize>,
        builder: &mut DocumentBuilder,
    ) {
        let is_in_block = builder.is_in_block();
        let (name, structure) = (local_name(name), &mut builder.structure);
        if self.is_xml && is_section(&name) {
            self.sections = self.sections.saturating_sub(1);
        } else if self.node_kind(&name, element).is_some() {
            structure.close(&name, bytes);
        } else if !element.is_block() {
            if let Some(kind) = inline_kind(&name, element) {
                structure.close_inline(kind, bytes.end);
            }
            if is_in_block {
                structure.extend_block(bytes);
            }
        } else if !self.is_xml {
            structure.close_while(bytes.start, |open| is_ended_by(open.kind, None));
        }
    }

    /// The kind of the heading that the section which has just opened has in its tag.
    pub fn section_heading(&mut self) -> NodeKind {
        self.expects_heading = false;
        NodeKind::Heading(self.sections.clamp(1, 6) as u8)
    }

    fn node_kind(&self, name: &str, element: Element) -> Option<NodeKind> {
        Some(match name {
            _ if element == Element::CodeBlock => NodeKind::Code,
            _ if element == Element::Heading => match name.as_bytes() {
                [b'h', digit] => NodeKind::Heading(digit - b'0'),
                _ if self.expects_heading || name == "bridgehead" => {
                    NodeKind::Heading(self.sections.clamp(1, 6) as u8)
                }
                _ => NodeKind::Title,
            },
            "p" | "para" | "simpara" | "shortdesc" | "cmd" => NodeKind::Paragraph,
            "caption" | "figcaption" | "summary" => NodeKind::Title,
            "dt" | "pt" => NodeKind::Term,
            "ul" | "ol" | "dl" | "sl" | "itemizedlist" | "orderedlist" | "variablelist"
            | "simplelist" | "procedure" | "steps" | "substeps" | "choices" | "list"
            | "deflist" => NodeKind::List,
            "li" | "dd" | "sli" | "listitem" | "varlistentry" | "member" | "step" | "substep"
            | "choice" | "def" => NodeKind::Item,
            "table" | "informaltable" | "simpletable" => NodeKind::Table,
            "tr" | "row" | "strow" | "sthead" => NodeKind::Row,
            "td" | "th" | "entry" | "stentry" => NodeKind::Cell,
            "blockquote" | "lq" => NodeKind::Quote,
            "aside" | "details" | "note" | "tip" | "warning" | "caution" | "important"
            | "footnote" | "fn" | "tab" | "tldr" => NodeKind::Note,
            _ => return None,
        })
    }
}

/// Whether a block of the kind `next` ends an `open` element of HTML whose end tag was left out.
fn is_ended_by(open: NodeKind, next: Option<NodeKind>) -> bool {
    use NodeKind::{Cell, Item, Paragraph, Row, Term};
    matches!(
        (open, next),
        (Paragraph, _)
            | (Item | Term, Some(Item | Term))
            | (Cell, Some(Cell | Row))
            | (Row, Some(Row))
    )
}

fn inline_kind(name: &str, element: Element) -> Option<InlineKind> {
    match (name, element) {
        (_, Element::Link) => Some(InlineKind::Link),
        (_, Element::InlineCode) => Some(InlineKind::Code),
        ("img" | "image" | "imagedata" | "graphic" | "inlinegraphic", _) => Some(InlineKind::Image),
        ("math" | "inlineequation", _) => Some(InlineKind::Formula),
        _ => None,
    }
}

fn is_section(name: &str) -> bool {
    matches!(
        name,
        "book"
            | "part"
            | "article"
            | "chapter"
            | "appendix"
            | "preface"
            | "section"
            | "simplesect"
            | "refsection"
            | "topic"
            | "concept"
            | "task"
            | "reference"
    ) || name
        .strip_suffix(|c: char| c.is_ascii_digit())
        .is_some_and(|stem| matches!(stem, "sect" | "refsect"))
}

/// A name without its namespace, in lower case.
fn local_name(name: &str) -> String {
    name.rsplit(':').next().unwrap_or(name).to_ascii_lowercase()
}

/// Any unknown element of XML is a phrase. One that text follows at once is part of that text.
fn starts_text(tag: &Range<usize>, source: &str) -> bool {
    !source[tag.end..].starts_with(['<', ' ', '\t', '\r', '\n'])
}
