//! The elements of an XML source, for the vocabularies that include by element.

use super::slot::Slot;
use crate::text::Span;
use crate::text::readers::scan::offset_in;
use crate::text::readers::tagged::{Token, Tokens};

pub struct Element<'a> {
    pub name: &'a str,
    pub span: Span,
    pub parent: Option<usize>,
    /// Names and values, as slices of the source.
    pub attributes: Vec<(&'a str, &'a str)>,
}

impl<'a> Element<'a> {
    pub fn attribute(&self, name: &str) -> Option<&'a str> {
        self.attributes
            .iter()
            .find(|it| it.0 == name)
            .map(|it| it.1)
    }

    pub fn holds(&self, span: Span) -> bool {
        self.span.start <= span.start && span.end <= self.span.end
    }

    /// Where another attribute can go.
    pub fn name_end(&self, source: &str) -> usize {
        offset_in(source, self.name) + self.name.len()
    }
}

/// In the order in which they start. There are none unless the tags match.
pub fn elements(source: &str) -> Vec<Element<'_>> {
    let (mut all, mut open) = (Vec::<Element>::new(), Vec::new());
    for (token, bytes) in Tokens::new(source, 0..source.len()) {
        match token {
            Token::Open(tag) => {
                all.push(Element {
                    name: tag.name,
                    span: Span::new(bytes),
                    parent: open.last().copied(),
                    attributes: tag.attributes().collect(),
                });
                open.extend((!tag.is_empty).then_some(all.len() - 1));
            }
            Token::Close(name) => match open.pop() {
                Some(index) if all[index].name == name => all[index].span.end = bytes.end as u32,
                _ => return Vec::new(),
            },
            _ => {}
        }
    }
    if open.is_empty() { all } else { Vec::new() }
}

/// Those at the top level of `source`.
pub fn outermost(source: &str) -> Vec<Element<'_>> {
    let mut all = elements(source);
    all.retain(|it| it.parent.is_none());
    all
}

/// The runs of sibling elements with these `names` that hold `span`, the shortest first.
pub fn element_runs(source: &str, span: Span, names: &[&str]) -> Vec<Span> {
    let all = elements(source);
    let Some(innermost) = all.iter().rposition(|it| it.holds(span)) else {
        return Vec::new();
    };
    let is_touched = |it: &&Element| {
        it.parent == Some(innermost) && it.span.start < span.end && span.start < it.span.end
    };
    let children: Vec<_> = all.iter().filter(is_touched).collect();
    let is_bare = |pair: &[&Element]| {
        let gap = &source[pair[0].span.end as usize..pair[1].span.start as usize];
        gap.trim().is_empty()
    };
    let run = children
        .iter()
        .map(|it| it.span)
        .reduce(Span::hull)
        .filter(|run| {
            run.hull(span) == *run
                && children.iter().all(|it| names.contains(&it.name))
                && children.windows(2).all(is_bare)
        });
    let ancestors = std::iter::successors(Some(&all[innermost]), |it| Some(&all[it.parent?]));
    let ancestors = ancestors.filter(|it| names.contains(&it.name));
    run.into_iter().chain(ancestors.map(|it| it.span)).collect()
}

/// An entity is declared by the page, which an included file does not see.
pub fn check_entities(slot: &Slot) -> Result<(), String> {
    let text = slot.text();
    let references = Tokens::new(text, 0..text.len()).filter(|it| matches!(it.0, Token::Reference));
    let is_built_in = |it: &&str| {
        it.starts_with("&#") || ["&amp;", "&lt;", "&gt;", "&quot;", "&apos;"].contains(it)
    };
    match references.map(|it| &text[it.1]).find(|it| !is_built_in(it)) {
        Some(entity) => Err(format!(
            "it uses {entity}, which a shared file would not know"
        )),
        None => Ok(()),
    }
}

/// The namespace declarations that hold for the passage and that it needs, each after a space.
pub fn namespaces(slot: &Slot) -> String {
    let all = elements(slot.document.source());
    let around = all
        .iter()
        .filter(|it| it.holds(slot.span) && it.span != slot.span);
    let own = all
        .iter()
        .filter(|it| it.span == slot.span)
        .flat_map(|it| &it.attributes);
    let (mut seen, mut declarations) = (Vec::from_iter(own.map(|it| it.0)), String::new());
    for &(name, value) in around.rev().flat_map(|it| &it.attributes) {
        let is_needed = match name.strip_prefix("xmlns:") {
            Some(prefix) => slot.text().contains(&format!("{prefix}:")),
            None => name == "xmlns",
        };
        if is_needed && !seen.contains(&name) {
            seen.push(name);
            declarations += &format!(" {name}=\"{value}\"");
        }
    }
    declarations
}

pub const DECLARATION: &str = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n";

/// A file that has `text` between `head` and `tail`, and where it is.
pub fn framed(head: &str, text: &str, tail: &str) -> (String, Span) {
    let start = DECLARATION.len() + head.len();
    let source = [DECLARATION, head, text, tail].concat();
    (source, Span::new(start..start + text.len()))
}

/// The attributes of the outermost elements that pass the test, each with the space before it.
pub fn outermost_attributes(source: &str, test: impl Fn(&str) -> bool) -> Vec<Span> {
    let attributes = outermost(source).into_iter().flat_map(|it| it.attributes);
    let span = |(name, value): (&str, &str)| {
        let start = source[..offset_in(source, name)].trim_end().len();
        Span::new(start..offset_in(source, value) + value.len() + 1)
    };
    let wanted = attributes.filter(|(name, value)| test(name) && !value.is_empty());
    wanted.map(span).collect()
}
