//! Finds the links that still have a target which an edit changed. Their sentences may be too short for
//! seeds, or in a list of links, which is not in the index.

use std::path::PathBuf;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use foldhash::HashMap;
use memchr::memmem::Finder;

use super::edit::{ChangeKind, Edit};
use super::tuning::WHOLE_SENTENCE;
use crate::clones::{Corpus, File, PhraseHit};

/// A file, and the first word of a link in it.
type Link<'a> = (&'a Arc<File>, usize);
/// The links to one target, once they have been looked for.
type Found<'a> = Arc<OnceLock<Vec<Link<'a>>>>;

pub struct Links<'a> {
    corpus: &'a Corpus,
    /// Each search reads all files, and a change often mends one target on many pages.
    found: Mutex<HashMap<(Option<PathBuf>, String), Found<'a>>>,
}

impl<'a> Links<'a> {
    pub fn new(corpus: &'a Corpus) -> Self {
        Self {
            corpus,
            found: Mutex::default(),
        }
    }

    /// The links to each old target of `edit` that start with the same word as the edited link.
    pub fn like_those_of(&self, edit: &Edit) -> Vec<PhraseHit<'a>> {
        let (base, mut hits) = (edit.base(), Vec::new());
        for change in &edit.changes {
            if let ChangeKind::Literal(link, _) = change.kind
                && let Some(target) = &link.target
                && !link.words.is_empty()
                && change.sentences.len() < 2 * WHOLE_SENTENCE
            {
                let here = link.words.start as usize;
                let found = self.entry(base, &target.text);
                let links = found.get_or_init(|| self.search(base, &target.text));
                let alike = links.iter().filter(|&&(file, there)| {
                    file.document.symbols().get(there) == base.document.symbols().get(here)
                });
                hits.extend(alike.map(|&(file, there)| PhraseHit { here, file, there }));
            }
        }
        hits
    }

    fn entry(&self, beside: &File, target: &str) -> Found<'a> {
        let mut found = self.found.lock().unwrap_or_else(PoisonError::into_inner);
        Arc::clone(
            found
                .entry((beside.scope.clone(), target.to_owned()))
                .or_default(),
        )
    }

    fn search(&self, beside: &File, target: &str) -> Vec<Link<'a>> {
        let (finder, mut links) = (Finder::new(target), Vec::new());
        for file in self.corpus.files_beside(beside) {
            if finder.find(file.document.source().as_bytes()).is_some() {
                let inlines = file.document.structure().inlines().iter();
                let same =
                    inlines.filter(|it| it.target.as_ref().is_some_and(|it| it.text == target));
                links.extend(same.map(|link| (file, link.words.start as usize)));
            }
        }
        links
    }
}
