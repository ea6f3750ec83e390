//! HTML, DocBook, DITA, and the topics of Writerside and Flare. No tree is built, so neither depth nor
//! a missing end tag matters.

mod attributes;
mod elements;
mod outline;
mod region;
mod templates;
mod tokens;
mod vocabulary;

use std::ops::Range;

use elements::Element;
use outline::Outline;
use region::Region;
use tokens::{Tag, split_value};
pub use tokens::{Token, Tokens, reference_end};

use super::escapes::Escapes;
use super::front_matter;
use super::scan::{Definitions, Lookahead, byte_before, run_back};
use crate::text::Role;
use crate::text::builder::{DocumentBuilder, Style};
use crate::text::markers::CommentSlot;
use crate::text::syntax::Syntax;

/// HTML, or the XML of DocBook, DITA and Writerside.
pub struct Tagged {
    pub is_xml: bool,
}

const ESCAPES: Escapes = Escapes {
    special: "<>&",
    operators: "<>&",
    has_backslashes: false,
    has_entities: true,
};

impl Syntax for Tagged {
    fn names(&self) -> &'static [&'static str] {
        if self.is_xml {
            &["docbook", "docbk", "dita", "xml", "sgml", "writerside"]
        } else {
            &["html", "xhtml", "flare"]
        }
    }

    fn extensions(&self) -> &'static [&'static str] {
        if self.is_xml {
            &["xml", "dbk", "docbook", "dita", "ditamap", "sgml", "topic"]
        } else {
            &["html", "htm", "xhtml", "flsnp"]
        }
    }

    fn is_documentation(&self, source: &str) -> bool {
        !self.is_xml || vocabulary::is_documentation_xml(source)
    }

    fn read(&self, builder: &mut DocumentBuilder) {
        let source = builder.source();
        if self.is_xml {
            return TagReader::new(Dialect::Xml).read(0..source.len(), builder);
        }
        let start = front_matter::read(builder);
        builder.comment_slot(CommentSlot::Line(start));
        TagReader::new(Dialect::Html).read(start..source.len(), builder);
    }

    fn comment(&self, text: &str) -> String {
        format!("<!-- {text} -->")
    }

    fn escape(&self, text: &str, _in_code: bool) -> Option<String> {
        Some(
            text.replace('&', "&amp;")
                .replace('<', "&lt;")
                .replace('>', "&gt;"),
        )
    }

    fn unescape(&self, source: &str) -> Option<String> {
        ESCAPES.unescape(source)
    }
}

/// Reads a character reference. Any other entity is read as `entities` has it.
pub fn read_reference(bytes: Range<usize>, entities: &Definitions, builder: &mut DocumentBuilder) {
    let reference = &builder.source()[bytes.clone()];
    let name = &reference[1..reference.len() - 1];
    let text = htmlize::unescape_attribute(reference);
    if text == reference || entities.get(name).is_some() {
        entities.expand(name, bytes, builder);
    } else {
        builder.replaced(bytes, &text);
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Dialect {
    Html,
    /// HTML inside another format, which decides where comments can go.
    EmbeddedHtml,
    Xml,
}

/// Reads tags and their text. It keeps its state between calls, as Markdown hands over one tag at a time.
pub struct TagReader<'a> {
    dialect: Dialect,
    entities: Definitions<'a>,
    hidden: Region<'a>,
    noise: Region<'a>,
    content: Region<'a>,
    section: Region<'a>,
    code_block: Region<'a>,
    inline_code: Region<'a>,
    link: Region<'a>,
    footnote: Region<'a>,
    description: Region<'a>,
    /// Whether some of `entities` are Writerside's variables.
    has_variables: bool,
    /// Where the last end tag of a phrase ended.
    phrase_end: usize,
    has_main: bool,
    /// The start tag of `content`.
    content_tag: &'a str,
    has_read: bool,
    outline: Outline,
}

impl<'a> TagReader<'a> {
    pub fn new(dialect: Dialect) -> Self {
        Self {
            dialect,
            entities: Definitions::default(),
            hidden: Region::default(),
            noise: Region::default(),
            content: Region::default(),
            section: Region::default(),
            code_block: Region::default(),
            inline_code: Region::default(),
            link: Region::default(),
            footnote: Region::default(),
            description: Region::default(),
            has_variables: false,
            phrase_end: 0,
            has_main: false,
            content_tag: "",
            has_read: false,
            outline: Outline::new(dialect == Dialect::Xml),
        }
    }

    pub fn read(&mut self, bytes: Range<usize>, builder: &mut DocumentBuilder<'a>) {
        let source = builder.source();
        self.has_read = true;
        let mut tokens = Tokens::new(source, bytes);
        let mut ahead = Lookahead::new(source);
        while let Some((token, bytes)) = tokens.next() {
            if builder.wants_resume_points()
                && matches!(token, Token::Open(tag) if self.element(tag.name).is_block())
                && !tokens.has_open_quote()
                && let Some(opening) = self.opening()
            {
                builder.resume_point_inside(bytes.start, &opening);
            }
            if builder.structure.is_wanted() && !self.hidden.is_open() {
                match token {
                    Token::Open(tag) => {
                        self.outline
                            .open(tag, self.element(tag.name), bytes.clone(), builder)
                    }
                    Token::Close(name) => {
                        self.outline
                            .close(name, self.element(name), bytes.clone(), builder)
                    }
                    _ => {}
                }
            }
            match token {
                Token::Open(tag) => match self.element(tag.name) {
                    Element::RawText if !tag.is_empty => tokens.skip_raw_text(tag.name),
                    element => self.open(tag, element, bytes, builder),
                },
                Token::Close(name) => self.close(name, bytes, builder),
                Token::Comment(inside) => {
                    self.slot_before(bytes.start, builder);
                    builder.comment(inside);
                }
                Token::Declaration => self.declare(bytes, builder),
                _ if self.hidden.is_open() => {}
                Token::Text
                    if !builder.is_in_block() && source[bytes.clone()].trim_ascii().is_empty() => {}
                Token::Text if self.may_have_templates() => {
                    templates::read_without_tags(bytes, &mut ahead, builder)
                }
                Token::Text if self.has_variables => {
                    templates::read_with_variables(bytes, &self.entities, builder)
                }
                Token::Text => builder.text(bytes),
                Token::CharacterData(inside) => builder.text(inside),
                Token::Reference => read_reference(bytes, &self.entities, builder),
            }
        }
    }

    /// Ends what embedded HTML left open, so that a stray `<pre>` cannot hide a whole page.
    pub fn reset(&mut self, builder: &mut DocumentBuilder) {
        if self.footnote.is_open() {
            builder.end_aside();
        }
        if self.description.is_open() {
            builder.end_description();
        }
        if self.has_read {
            *self = Self::new(self.dialect);
        }
        builder.start_block(Role::Prose);
        builder.style = Style::default();
    }

    /// The tags that take a new reader to where this one is, if it is in nothing but sections.
    fn opening(&mut self) -> Option<String> {
        let open = self
            .regions()
            .iter()
            .filter(|region| region.is_open())
            .count();
        let (content, section) = (self.content.is_open(), self.section.is_open());
        (open == usize::from(content) + usize::from(section)).then_some(())?;
        match self.dialect {
            Dialect::EmbeddedHtml => None,
            Dialect::Xml => self.outline.opening(),
            Dialect::Html => {
                let main = if self.has_main { "<main></main>" } else { "" };
                let content = if content { self.content_tag } else { "" };
                Some([main, content, &self.content.tags(1), &self.section.tags(0)].concat())
            }
        }
    }

    fn may_have_templates(&self) -> bool {
        self.dialect == Dialect::Html && !self.code_block.is_open() && !self.inline_code.is_open()
    }

    fn element(&self, name: &str) -> Element {
        match self.dialect {
            Dialect::Xml => Element::of_xml(name),
            Dialect::Html | Dialect::EmbeddedHtml => Element::of_html(name),
        }
    }

    fn open(
        &mut self,
        tag: Tag<'a>,
        element: Element,
        bytes: Range<usize>,
        builder: &mut DocumentBuilder<'a>,
    ) {
        let element = if self.dialect == Dialect::Xml {
            element
        } else {
            element.refined_by(tag)
        };
        if element.is_block() {
            self.slot_before(bytes.start, builder);
            // A paragraph's end tag may be left out.
            self.noise.leave("p");
            self.code_block.leave("p");
        }
        let is_phrase = matches!(element, Element::Phrase | Element::InlineCode);
        if element == Element::Break {
            builder.line_break();
        } else if is_phrase && self.phrase_end == bytes.start {
            builder.space();
        }
        if !tag.is_empty {
            self.regions()
                .into_iter()
                .for_each(|region| region.deepen(tag.name));
            match element {
                Element::Hidden => self.hidden.enter(tag.name),
                Element::Noise => self.noise.enter(tag.name),
                Element::Header if !self.content.is_open() && !self.section.is_open() => {
                    self.noise.enter(tag.name)
                }
                Element::Block if tag.name == "section" => self.section.enter(tag.name),
                Element::Content | Element::Main => {
                    if element == Element::Main
                        && self.dialect == Dialect::Html
                        && !self.has_main
                        && !self.content.is_open()
                        && !self.code_block.is_open()
                    {
                        self.has_main = true;
                        builder.mark_all_as_noise();
                    }
                    self.noise = Region::default();
                    if !self.content.is_open() {
                        self.content_tag = &builder.source()[bytes.clone()];
                    }
                    self.content.enter(tag.name);
                }
                Element::Footnote if !self.hidden.is_open() && !self.footnote.is_open() => {
                    self.footnote.enter(tag.name);
                    builder.start_aside();
                }
                Element::Description if !self.description.is_open() => {
                    self.description.enter(tag.name);
                    builder.start_description();
                }
                Element::CodeBlock => self.code_block.enter(tag.name),
                Element::InlineCode => self.inline_code.enter(tag.name),
                Element::Link if is_link(tag) => self.link.enter(tag.name),
                _ => {}
            }
        }
        self.apply(element, builder);
        if !self.hidden.is_open() {
            self.read_attributes(tag, bytes, builder);
        }
    }

    fn close(&mut self, name: &str, bytes: Range<usize>, builder: &mut DocumentBuilder) {
        let element = self.element(name);
        // Browsers take `</br>` for `<br>`.
        if name == "br" {
            builder.line_break();
        }
        let (in_footnote, in_description) = (self.footnote.is_open(), self.description.is_open());
        self.regions()
            .into_iter()
            .for_each(|region| region.leave(name));
        if in_footnote && !self.footnote.is_open() {
            builder.end_aside();
        }
        if in_description && !self.description.is_open() {
            builder.end_description();
        }
        if self.dialect == Dialect::Xml && matches!(element, Element::Phrase | Element::InlineCode)
        {
            self.phrase_end = bytes.end;
        }
        if element == Element::Heading && !self.hidden.is_open() {
            builder.end_heading();
        }
        self.apply(element, builder);
        if element.is_block() && self.dialect != Dialect::EmbeddedHtml {
            builder.comment_slot(CommentSlot::Inline(bytes.end));
        }
    }

    /// Gives `builder` the role and style of the text after a tag of this element.
    fn apply(&mut self, element: Element, builder: &mut DocumentBuilder) {
        if element.is_block() && !self.hidden.is_open() {
            (self.inline_code, self.link) = Default::default();
            let is_noise = self.noise.is_open()
                || self.description.is_open()
                || (self.has_main && !self.content.is_open());
            builder.start_block(match (is_noise, self.code_block.is_open()) {
                (true, _) => Role::Noise,
                (false, true) => Role::Code,
                (false, false) => Role::Prose,
            });
        }
        if element.is_block() || matches!(element, Element::InlineCode | Element::Link) {
            builder.style = Style {
                code: self.inline_code.is_open(),
                link: self.link.is_open(),
                formula: false,
            };
        }
    }

    fn regions(&mut self) -> [&mut Region<'a>; 9] {
        [
            &mut self.hidden,
            &mut self.noise,
            &mut self.content,
            &mut self.section,
            &mut self.code_block,
            &mut self.inline_code,
            &mut self.link,
            &mut self.footnote,
            &mut self.description,
        ]
    }

    fn slot_before(&self, at: usize, builder: &mut DocumentBuilder) {
        if self.dialect == Dialect::EmbeddedHtml || self.code_block.is_open() {
            return;
        }
        let source = builder.source();
        let margin = run_back(&source.as_bytes()[..at], |byte| {
            matches!(byte, b' ' | b'\t')
        });
        let starts_line = matches!(byte_before(source, at - margin), b'\n' | b'\r');
        builder.comment_slot(if starts_line {
            CommentSlot::Line(at)
        } else {
            CommentSlot::Inline(at)
        });
    }

    /// HTML inside another format forgets its definitions at the end of each block.
    fn note_definition(&self, name: &str, bytes: Range<usize>, builder: &mut DocumentBuilder) {
        if self.dialect != Dialect::EmbeddedHtml {
            builder.definition(name, bytes);
        }
    }

    /// Notes an entity whose text is in the declaration. External ones are never fetched.
    fn declare(&mut self, bytes: Range<usize>, builder: &mut DocumentBuilder<'a>) {
        let entity = builder.source()[bytes.clone()]
            .strip_prefix("<!ENTITY")
            .map(str::trim_ascii_start);
        let Some((name, rest)) = entity.map(split_value) else {
            return;
        };
        if rest.trim_ascii_start().starts_with(['"', '\'']) {
            let (value, _) = split_value(rest.trim_ascii_start());
            let text: String = Tokens::new(value, 0..value.len())
                .filter(|(token, _)| matches!(token, Token::Text | Token::Reference))
                .map(|(_, bytes)| &value[bytes])
                .collect();
            self.entities.define(name, &htmlize::unescape(text));
            self.note_definition(name, bytes, builder);
        }
    }
}

/// False for an `a` that only marks a place.
fn is_link(tag: Tag) -> bool {
    tag.name.len() > 1 || tag.attribute("href").is_some()
}
