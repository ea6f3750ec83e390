//! What a run passed over or had to guess, so that it can say so.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use rayon::prelude::*;

use super::{CONFIG_NAME, Settings, read_text};
use crate::text::{Document, Format, Guess, Role, UnreadKind};

/// So many files of a language are opened to tell whether it has doc comments here.
const SAMPLE: usize = 200;

/// Each list is in order of path.
#[derive(Debug, Default)]
pub struct Omissions {
    /// Documents of the kinds that have no reader.
    pub unread: BTreeMap<UnreadKind, Vec<PathBuf>>,
    /// A file with a doc comment for each language, where those were not asked for.
    pub commented: Vec<PathBuf>,
    pub unused_configs: Vec<PathBuf>,
    pub guesses: Vec<(PathBuf, Guess)>,
}

/// Whether a file that is not read may be worth a mention.
pub(super) fn is_notable(path: &Path) -> bool {
    path.ends_with(CONFIG_NAME)
        || UnreadKind::of_path(path).is_some()
        || Format::of_path(path).is_some_and(Format::is_code)
}

impl Omissions {
    /// Sorts the notable files that the walk passed over.
    pub(super) fn among(paths: Vec<PathBuf>, settings: &Settings) -> Self {
        let (mut omissions, mut code) =
            (Self::default(), foldhash::HashMap::<_, Vec<_>>::default());
        for path in paths {
            if let Some(kind) = UnreadKind::of_path(&path) {
                omissions.unread.entry(kind).or_default().push(path);
            } else if let Some(format) = Format::of_path(&path) {
                code.entry(format).or_default().push(path);
            } else if settings.config.as_ref() != Some(&path) {
                omissions.unused_configs.push(path);
            }
        }
        let first_commented = |(format, paths): (Format, Vec<PathBuf>)| {
            let step = paths.len().div_ceil(SAMPLE);
            let mut sample = paths.into_iter().step_by(step);
            sample.find(|path| has_doc_comment(path, format, settings))
        };
        let languages: Vec<_> = code.into_iter().collect();
        omissions.commented = (languages.into_par_iter().filter_map(first_commented)).collect();
        omissions.commented.sort();
        omissions
    }
}

fn has_doc_comment(path: &Path, format: Format, settings: &Settings) -> bool {
    read_text(path, settings).is_ok_and(|source| {
        let document = Document::read(source, format);
        document.blocks().iter().any(|it| it.role == Role::Prose)
    })
}
