//! Files that hold documents: source code, notebooks and API descriptions.
//!
//! A [`Container`] only finds the regions of its file. Another format reads each of them, and edits
//! are made in that format too, so neither knows of comment marks or quotes.

pub mod comments;
mod data;
pub mod dialects;
mod indentation;
pub mod notebook;
pub mod openapi;

use super::scan::Lines;
use crate::text::Role;
use crate::text::builder::DocumentBuilder;
use crate::text::markers::CommentSlot;
use crate::text::region::{Contents, Region};
use crate::text::syntax::{ContainerKind, Embedding, Syntax};
use data::json::is_json;

pub struct Container {
    names: &'static [&'static str],
    extensions: &'static [&'static str],
    kind: ContainerKind,
    inner: &'static dyn Syntax,
    contents: fn(&str) -> Contents,
    is_documentation: fn(&str) -> bool,
    /// What opens a comment that ends with its line.
    comment: &'static str,
}

impl Syntax for Container {
    fn names(&self) -> &'static [&'static str] {
        self.names
    }

    fn extensions(&self) -> &'static [&'static str] {
        self.extensions
    }

    fn is_documentation(&self, source: &str) -> bool {
        (self.is_documentation)(source)
    }

    fn read(&self, builder: &mut DocumentBuilder) {
        let source = builder.source();
        let contents = (self.contents)(source);
        let mut markers = contents.markers.into_iter().peekable();
        // JSON has no comments.
        if builder.wants_comment_slots() && (self.kind == ContainerKind::Code || !is_json(source)) {
            let slots = comment_slots(source, &contents.regions);
            slots.into_iter().for_each(|it| builder.comment_slot(it));
        }
        for region in &contents.regions {
            while let Some((_, marker)) = markers.next_if(|(at, _)| *at < region.bounds.start) {
                builder.marker(marker);
            }
            if self.kind != ContainerKind::Notebook {
                builder.start_document();
            }
            match region.role {
                Role::Prose => builder.read_excerpt(&region.excerpt, |it| self.inner.read(it)),
                role => {
                    builder.read_excerpt(&region.excerpt, |it| it.block(role, 0..it.source().len()))
                }
            }
        }
        markers.for_each(|(_, marker)| builder.marker(marker));
        builder.fault = contents.fault;
    }

    fn comment(&self, text: &str) -> String {
        [self.comment, text].concat()
    }

    fn escape(&self, _text: &str, _in_code: bool) -> Option<String> {
        None
    }

    fn unescape(&self, _source: &str) -> Option<String> {
        None
    }

    fn embedding(&self) -> Option<Embedding> {
        Some(Embedding {
            kind: self.kind,
            inner: self.inner.names()[0],
            contents: self.contents,
        })
    }
}

/// A comment can go above the line on which a region starts, and above the next line after its end.
fn comment_slots(source: &str, regions: &[Region]) -> Vec<CommentSlot> {
    let starts = regions.iter().map(|region| region.bounds.start);
    let ends = regions.iter().map(|region| region.bounds.end);
    let mut slots = Vec::new();
    for (end, start) in [0]
        .into_iter()
        .chain(ends)
        .zip(starts.chain([source.len()]))
    {
        let up_to_region = &source[..source.ceil_char_boundary(start + 1)];
        let lines = Lines::new(up_to_region, end).skip(usize::from(end > 0));
        let mut starts = lines.filter(|line| !line.is_blank()).map(|line| line.start);
        let (first, last) = (starts.next(), starts.last());
        slots.extend(first.into_iter().chain(last).map(CommentSlot::Line));
    }
    slots
}
