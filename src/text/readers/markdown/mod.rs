//! Markdown and MDX. [`dialects`] turns the source into CommonMark, which pulldown-cmark then reads.

mod dialects;
mod mask;
mod parts;
mod templates;

use std::ops::Range;

use pulldown_cmark::{BrokenLink, CowStr, Event, LinkType, Options, Parser, Tag, TagEnd};

use super::scan::{byte_before, run};
use super::tagged::{Dialect, Tagged};
use crate::text::markers::Seam;
use crate::text::prose::{Prose, Reading, Style};
use crate::text::{Format, RenderedText, Role};

pub fn read(source: &str, format: Format, seen: Option<&mut RenderedText>) -> Reading {
    let common_mark = dialects::to_common_mark(source, format == Format::Mdx);
    let mut markers = common_mark.markers.into_iter().peekable();
    let mut reader = Reader {
        original: source,
        prose: Prose::new(&common_mark.text, seen),
        html: Tagged::new(Dialect::EmbeddedHtml),
        open_images: 0,
        at_item_start: false,
        at_footnote_start: false,
    };
    for part in common_mark.outline.parts(&common_mark.text) {
        for (event, bytes) in parse(&common_mark.text[part.clone()]) {
            let bytes = part.start + bytes.start..part.start + bytes.end;
            while let Some((_, marker)) = markers.next_if(|(offset, _)| *offset <= bytes.start) {
                reader.prose.marker(marker);
            }
            reader.read(event, bytes);
        }
    }
    markers.for_each(|(_, marker)| reader.prose.marker(marker));
    reader.prose.finish()
}

fn parse<'t>(text: &'t str) -> impl Iterator<Item = (Event<'t>, Range<usize>)> {
    // The label of `[text][label]` may be defined in another file, but `a[i][j]` is no link.
    let define = move |link: BrokenLink<'t>| {
        let before = byte_before(text, link.span.start);
        (link.link_type == LinkType::Reference && !before.is_ascii_alphanumeric() && before != b']')
            .then_some((CowStr::Borrowed(""), CowStr::Borrowed("")))
    };
    Parser::new_with_broken_link_callback(text, EXTENSIONS, Some(define)).into_offset_iter()
}

const EXTENSIONS: Options = Options::ENABLE_TABLES
    .union(Options::ENABLE_FOOTNOTES)
    .union(Options::ENABLE_STRIKETHROUGH)
    .union(Options::ENABLE_TASKLISTS)
    .union(Options::ENABLE_GFM);

const TASK_BOXES: [&str; 3] = ["[ ] ", "[x] ", "[X] "];

struct Reader<'a> {
    /// The source before it was rewritten.
    original: &'a str,
    prose: Prose<'a>,
    html: Tagged<'a>,
    /// An image's description is not seen.
    open_images: usize,
    /// The items of a tight list have no paragraph to mark where their text starts.
    at_item_start: bool,
    /// A footnote's first block shares a line with its label, and no comment can part them.
    at_footnote_start: bool,
}

impl Reader<'_> {
    fn read(&mut self, event: Event, bytes: Range<usize>) {
        if std::mem::take(&mut self.at_item_start) && !matches!(event, Event::End(_)) {
            self.seam(bytes.start);
        }
        match event {
            Event::Start(Tag::Image { .. }) => self.open_images += 1,
            Event::End(TagEnd::Image) => {
                self.open_images -= 1;
                self.prose.space();
            }
            _ if self.open_images > 0 => {}
            Event::Text(CowStr::Borrowed(text)) if text.len() == bytes.len() => {
                self.prose.text(bytes)
            }
            // The parser makes up white space that has no place in the source.
            Event::Text(_) if bytes.is_empty() => {}
            Event::Text(text) => self.prose.replaced(bytes, &text),
            Event::Code(_) if self.original.as_bytes()[bytes.start] == b'$' => {
                self.prose.block(Role::Code, bytes)
            }
            Event::Code(_) => {
                let ticks = run(&self.prose.source().as_bytes()[bytes.clone()], |byte| {
                    byte == b'`'
                });
                self.prose.code(bytes.start + ticks..bytes.end - ticks);
            }
            Event::SoftBreak | Event::HardBreak => self.prose.line_break(),
            // `a[^1]b` is two words.
            Event::FootnoteReference(_) => self.prose.replaced(bytes, "\x7f"),
            Event::InlineHtml(_) => self.html.read(bytes, &mut self.prose),
            Event::Start(Tag::Link { .. }) => self.prose.style.link = true,
            Event::End(TagEnd::Link) => self.prose.style.link = false,
            Event::Start(Tag::Emphasis | Tag::Strong | Tag::Strikethrough)
            | Event::End(TagEnd::Emphasis | TagEnd::Strong | TagEnd::Strikethrough) => {}
            Event::Start(tag) => self.start_block(&tag, bytes),
            Event::End(TagEnd::Heading(_)) => self.prose.end_heading(),
            Event::End(_) | Event::Rule => self.end_block(),
            _ => {}
        }
    }

    fn start_block(&mut self, tag: &Tag, bytes: Range<usize>) {
        self.end_block();
        match tag {
            Tag::Item => self.at_item_start = true,
            Tag::TableHead | Tag::TableRow => {}
            Tag::TableCell => self.prose.seam(Seam::Inline(self.skip_spaces(bytes.start))),
            Tag::CodeBlock(kind) => {
                if kind.is_fenced() {
                    self.seam(bytes.start);
                }
                self.prose.start_block(Role::Code);
            }
            Tag::HtmlBlock => {
                self.seam(bytes.start);
                self.html.read(bytes, &mut self.prose);
            }
            Tag::FootnoteDefinition(_) => {
                self.seam(bytes.start);
                self.at_footnote_start = true;
            }
            _ => self.seam(bytes.start),
        }
    }

    /// HTML that is left open ends with its block, so that a stray `<pre>` cannot hide a whole page.
    fn end_block(&mut self) {
        self.prose.start_block(Role::Prose);
        self.prose.style = Style::default();
        self.html = Tagged::new(Dialect::EmbeddedHtml);
    }

    fn seam(&mut self, at: usize) {
        let at = self.skip_spaces(at);
        let (before, after) = self.prose.source().split_at(at);
        // A task's box must stay at the start of its item.
        if let Some(task) = TASK_BOXES.iter().find(|task| after.starts_with(*task)) {
            self.prose.seam(Seam::Inline(at + task.len()));
        } else if !std::mem::take(&mut self.at_footnote_start)
            && !TASK_BOXES.iter().any(|task| before.ends_with(task))
        {
            self.prose.seam(Seam::Line(at));
        }
    }

    fn skip_spaces(&self, at: usize) -> usize {
        at + run(&self.prose.source().as_bytes()[at..], |byte| {
            matches!(byte, b' ' | b'\t')
        })
    }
}
