//! A doc comment speaks of the code around it, so the names in it are that code's own.

use foldhash::HashSet;

use super::rule::{Agreement, Comparison};
use crate::text::Document;

impl Comparison<'_> {
    /// Whether a change drops a name that the copy's code still has, or is in a link to a name.
    pub fn is_in_other_scope(&self, Agreement { change, .. }: &Agreement) -> bool {
        let theirs = &self.copy.document;
        if !theirs.format().is_code() {
            return false;
        }
        if let Some([_, new]) = change.literal()
            && let Some(target) = &new.target
        {
            return !target.text.contains('/');
        }
        let added = names(&self.edit.current().document, change.new.clone());
        let removed = names(&self.edit.base().document, change.old.clone());
        !added.is_empty()
            && removed
                .difference(&added)
                .any(|name| theirs.has_in_code(name))
    }
}

/// The identifiers among some words: those that are set as code, or that no prose would have.
fn names(document: &Document, words: impl Iterator<Item = usize>) -> HashSet<&str> {
    let is_name = |&word: &usize| {
        let mut rest = document.word(word).chars().skip(1);
        document.is_code(word) || rest.any(|c| c == '_' || c.is_uppercase())
    };
    (words.filter(is_name))
        .flat_map(|word| document.word(word).split(['.', ':']))
        .filter(|name| name.starts_with(|c: char| c.is_alphabetic() || c == '_'))
        .collect()
}
