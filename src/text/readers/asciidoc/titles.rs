//! The titles that cross references show.

use foldhash::HashMap;

use super::line_kinds::is_attribute_list;
use crate::text::readers::scan::{Definitions, Lines, repeated_mark};

/// The source of each title in a file, by its id.
pub struct Titles<'a>(HashMap<String, &'a str>);

/// The limit keeps the text of many references in proportion to the source.
const MAX_TITLE_BYTES: usize = 120;

impl<'a> Titles<'a> {
    pub fn of(source: &'a str) -> Self {
        let (mut titles, mut id) = (HashMap::default(), None);
        let mut lines = Lines::new(source, 0);
        while let Some(line) = lines.next() {
            if is_attribute_list(line.text) {
                match anchor(line.text) {
                    Some((name, Some(label))) => _ = titles.insert(name.to_owned(), label),
                    Some((name, None)) => id = Some(name),
                    None => {}
                }
            } else if !line.is_blank() && !line.text.starts_with("//") {
                let is_underlined = || {
                    let next = lines.peek().map_or("", |next| next.text);
                    repeated_mark(next).is_some() && next.len().abs_diff(line.text.len()) <= 1
                };
                let heading = line.text.trim_start_matches('=').strip_prefix(' ');
                let heading = heading.or_else(|| is_underlined().then_some(line.text));
                match (id.take(), heading.or(line.text.strip_prefix('.'))) {
                    (Some(id), Some(title)) => _ = titles.insert(id.to_owned(), title),
                    _ => titles.extend(heading.map(|title| (generated_id(title), title))),
                }
            }
        }
        titles.retain(|_, title| title.len() <= MAX_TITLE_BYTES);
        Self(titles)
    }

    /// The title as it is shown.
    pub fn get(&self, id: &str, attributes: &Definitions) -> Option<String> {
        let title = self
            .0
            .get(id.trim_start_matches('#'))?
            .replace(['`', '*'], "");
        let parts = title.split(['{', '}']).enumerate();
        let parts = parts.map(|(index, part)| match index % 2 {
            0 => part,
            _ => attributes.get(part).unwrap_or(part),
        });
        Some(parts.collect())
    }
}

/// The id and the label in `[[id,label]]`, `[#id]` or `[id=id]`.
fn anchor(attributes: &str) -> Option<(&str, Option<&str>)> {
    let inside = attributes.trim_matches(['[', ']']);
    if attributes.starts_with("[[") {
        let (id, label) = inside.split_once(',').unzip();
        return Some((id.unwrap_or(inside), label.map(str::trim)));
    }
    let (_, rest) = inside.split_once("id=").or(inside.split_once('#'))?;
    let id = rest
        .trim_start_matches(['"', '\''])
        .split([',', '.', '%', '"', '\''])
        .next()?;
    let label = inside
        .split_once("reftext=\"")
        .and_then(|(_, rest)| rest.split('"').next());
    Some((id, label))
}

fn generated_id(title: &str) -> String {
    let words = title.split([' ', '.', '-']).filter(|word| !word.is_empty());
    let letters = words.flat_map(|word| std::iter::once('_').chain(word.chars()));
    (letters.filter(|&c| c.is_alphanumeric() || c == '_'))
        .flat_map(char::to_lowercase)
        .collect()
}
