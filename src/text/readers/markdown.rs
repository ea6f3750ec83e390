//! Markdown.

use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};

use crate::text::Role;
use crate::text::markers::Seam;
use crate::text::prose::Prose;

pub fn read(prose: &mut Prose) {
    let source = prose.source();
    let options = Options::ENABLE_TABLES
        | Options::ENABLE_FOOTNOTES
        | Options::ENABLE_STRIKETHROUGH
        | Options::ENABLE_TASKLISTS
        | Options::ENABLE_YAML_STYLE_METADATA_BLOCKS;
    let mut hidden = false;
    for (event, bytes) in Parser::new_ext(source, options).into_offset_iter() {
        match event {
            Event::Start(Tag::MetadataBlock(_)) => hidden = true,
            Event::End(TagEnd::MetadataBlock(_)) => hidden = false,
            _ if hidden => {}
            Event::Text(text) if *text == source[bytes.clone()] => prose.text(bytes),
            Event::Text(text) => prose.replaced(bytes, &text),
            Event::Code(_) => prose.code(bytes),
            Event::SoftBreak | Event::HardBreak => prose.line_break(),
            Event::Html(_) | Event::InlineHtml(_) => prose.comment(bytes),
            Event::Start(Tag::CodeBlock(_)) => prose.start_block(Role::Code),
            Event::Start(Tag::Paragraph | Tag::Heading { .. } | Tag::Table(_)) => {
                prose.end_block();
                prose.seam(Seam::Line(bytes.start));
            }
            Event::Start(Tag::Item | Tag::TableCell) => prose.end_block(),
            Event::End(TagEnd::CodeBlock | TagEnd::Paragraph | TagEnd::Heading(_)) => {
                prose.start_block(Role::Prose);
            }
            _ => {}
        }
    }
}
