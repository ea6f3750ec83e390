//! Words that become a link.

use std::ops::Range;
use std::path::{Path, PathBuf};

use super::literals::{inlines_at, is_relative, resolve};
use crate::clones::File;
use crate::text::{Document, Inline, InlineKind, Target, WordRange};

/// A page of such a name stands for its folder.
const FRONT_PAGES: [&str; 3] = ["index", "_index", "README"];

/// Words that are no link, as a link that leads nowhere. So to link them is to change a target.
pub fn plain(document: &Document, words: Range<usize>) -> Inline {
    let words = WordRange::new(words);
    Inline {
        kind: InlineKind::Link,
        span: document.span(words),
        words,
        target: Some(Target {
            text: String::new(),
            span: None,
        }),
    }
}

pub fn is_plain(inline: &Inline) -> bool {
    (inline.target.as_ref()).is_some_and(|it| it.text.is_empty() && it.span.is_none())
}

/// As [`inlines_at`], for the kind of `model`. Words that are no link answer to others that are none.
pub fn counterparts(document: &Document, model: &Inline, words: Range<usize>) -> Vec<Inline> {
    let mut there = inlines_at(document, model.kind, words.clone());
    match is_plain(model) {
        true if words.len() == model.words.len() && there.next().is_none() => {
            vec![plain(document, words)]
        }
        true => Vec::new(),
        false => there.cloned().collect(),
    }
}

/// Whether `page` may want a link that another page got. Writers link only the first mention on a page,
/// and a name in a doc comment is looked up in its own code.
pub fn may_link_to(page: &File, (from, target): (&File, &str)) -> bool {
    let is_name = page.document.format().is_code() && !target.contains('/');
    page.path != from.path && !is_name && !leads_to(page, (from, target))
}

fn leads_to(page: &File, (from, target): (&File, &str)) -> bool {
    let address = target.split('#').next().unwrap_or(target);
    match address.strip_prefix('/') {
        _ if matches!(address, "" | "/") => false,
        Some(rooted) => route(&page.path).ends_with(route(Path::new(rooted))),
        None => is_relative(address) && route(&resolve(&from.path, address)) == route(&page.path),
    }
}

/// The path under which a site shows a page.
fn route(path: &Path) -> PathBuf {
    let mut route = path.with_extension("");
    if FRONT_PAGES.iter().any(|name| route.ends_with(name)) {
        route.pop();
    }
    route
}
