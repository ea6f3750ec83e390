//! Tells a web page that was built from another document, as for a site that is served from its repository.

use std::ffi::OsStr;
use std::path::Path;

use crate::clones::{Corpus, File};
use crate::text::Format;

/// How far into a page its head may reach, in bytes.
const HEAD: usize = 10_000;

/// Whether `file` is a whole page of HTML that names its generator, or that has a style sheet and the
/// name of a document in another format.
pub fn is_rendering(file: &File, corpus: &Corpus) -> bool {
    if file.document.format() != Format::Html {
        return false;
    }
    let source = file.document.source();
    let head = source[..source.floor_char_boundary(HEAD)].to_ascii_lowercase();
    let has = |element: &str, attribute: &str| {
        let mut tags = head
            .split(element)
            .skip(1)
            .filter_map(|it| it.split_once('>'));
        tags.any(|(tag, _)| tag.replace(['"', '\''], "").contains(attribute))
    };
    let is_source = |other: &File| {
        other.document.format() != Format::Html && page_name(&other.path) == page_name(&file.path)
    };
    has("<meta", "name=generator")
        || has("<link", "rel=stylesheet") && corpus.files_beside(file).any(|it| is_source(it))
}

/// `setup.md` becomes `setup.html` or `setup/index.html`.
fn page_name(path: &Path) -> Option<&OsStr> {
    let stem = path.file_stem()?;
    match ["index", "_index", "README"].iter().any(|it| stem == *it) {
        true => path.parent()?.file_name(),
        false => Some(stem),
    }
}
