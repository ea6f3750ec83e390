//! Finds the links that still have a target which an edit changed. Their sentences may be too short for
//! seeds, or in a list of links, which is not in the index.

use std::borrow::Cow;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError};

use foldhash::HashMap;

use super::edit::{Change, Edit};
use super::literals::{is_relative, squeezed};
use super::tuning::WHOLE_SENTENCE;
use crate::clones::{Corpus, File, PhraseHit};

pub struct Links<'a> {
    corpus: &'a Corpus,
    /// For each isolated part of the workspace, once an edit in it has changed a link.
    by_scope: Mutex<HashMap<Option<PathBuf>, Arc<ByTarget<'a>>>>,
}

/// Each link is a file, and the index of the link's first word.
type ByTarget<'a> = HashMap<Cow<'a, str>, Vec<(&'a Arc<File>, usize)>>;

impl<'a> Links<'a> {
    pub fn new(corpus: &'a Corpus) -> Self {
        Self {
            corpus,
            by_scope: Mutex::default(),
        }
    }

    /// Whether `edit` only changes addresses that no link has any more. A change that mends one all over
    /// a site makes thousands of those. A relative target may live on in another folder's spelling.
    pub fn are_all_mended(&self, edit: &Edit) -> bool {
        let targets = edit.changes.iter().map(Change::old_link);
        let addresses: Option<Vec<_>> = targets
            .map(|link| link.filter(|(_, old)| !is_relative(old)))
            .collect();
        addresses.is_some_and(|addresses| {
            let links = self.beside(edit.base());
            !addresses.iter().any(|(_, old)| links.contains_key(&**old))
        })
    }

    /// The links to each old target of `edit` that start with the same word as the edited link.
    pub fn like_those_of(&self, edit: &Edit) -> Vec<PhraseHit<'a>> {
        let (base, mut hits) = (edit.base(), Vec::new());
        for change in &edit.changes {
            if let Some((_, old)) = change.old_link()
                && !change.old.is_empty()
                && change.sentences.len() < 2 * WHOLE_SENTENCE
            {
                let (all, here) = (self.beside(base), change.old.start);
                let word = base.document.symbols().get(here);
                let links = all.get(&*old).into_iter().flatten();
                let alike =
                    links.filter(|(file, there)| file.document.symbols().get(*there) == word);
                hits.extend(alike.map(|&(file, there)| PhraseHit { here, file, there }));
            }
        }
        hits
    }

    fn beside(&self, file: &File) -> Arc<ByTarget<'a>> {
        let mut by_scope = self.by_scope.lock().unwrap_or_else(PoisonError::into_inner);
        let entry = by_scope.entry(file.scope.clone());
        Arc::clone(entry.or_insert_with(|| Arc::new(by_target(self.corpus.files_beside(file)))))
    }
}

fn by_target<'a>(files: impl Iterator<Item = &'a Arc<File>>) -> ByTarget<'a> {
    let mut links = ByTarget::default();
    for file in files {
        for inline in file.document.structure().inlines() {
            if let Some(target) = &inline.target {
                let link = (file, inline.words.start as usize);
                links.entry(squeezed(&target.text)).or_default().push(link);
            }
        }
    }
    links
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::clones::testing::file;
    use crate::drift::Versions;
    use crate::drift::rule::Comparison;
    use crate::drift::shared::{Anchor, Scale};
    use crate::drift::tests::{corpus, with};
    use crate::drift::versions::Changeset;

    /// The oracle aligns the copy, from the first word of both.
    #[test]
    fn no_target_counts_as_mended_while_a_copy_has_it() {
        let mut rng = fastrand::Rng::with_seed(13);
        let (mut shared, mut mended) = (0, 0);
        for _ in 0..300 {
            let mut page = |path| {
                let start = ["", "./", "../", "x/", "/", "https://example.org/"][rng.usize(..6)];
                let end = ["log", "log/", "log#top"][rng.usize(..3)];
                file(path, &with("log", &format!("[log]({start}{end})")))
            };
            let (base, copies) = (page("a.md"), [page("b.md"), page("x/b.md")]);
            let changed = [Versions::new(
                base,
                file("a.md", &with("log", "[log](/journal)")),
            )];
            let (corpus, changeset) = (corpus(copies.to_vec()), Changeset::new(&changed));
            let edits = Edit::all(changeset.lineages(&changed[0])[0]);
            let (edit, scale) = (&edits[0], Scale::new(corpus.rules(), &edits[0]));
            let is_shared = copies.iter().any(|file| {
                let anchor = Anchor {
                    here: 0,
                    file,
                    there: 0,
                };
                let comparison = Comparison::new(edit, anchor, &scale);
                comparison.agreement(&edit.changes[0]).is_some()
            });
            let is_mended = Links::new(&corpus).are_all_mended(edit);
            assert!(
                !(is_shared && is_mended),
                "{}",
                edit.base().document.source()
            );
            shared += usize::from(is_shared);
            mended += usize::from(is_mended);
        }
        assert!(shared > 20 && mended > 20, "{shared} {mended}");
    }
}
