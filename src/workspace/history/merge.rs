//! Tells the edits made during a merge from those that a parent brings, as `git diff --cc` does, but
//! word by word.

use std::collections::BTreeMap;
use std::ops::Range;

use crate::align::{self, Hunk};
use crate::text::{Document, Symbol};

/// The source of `current`, with the edits undone that none of `parents` has. `None` if there are none.
pub fn without_own_edits(current: &Document, parents: &[&Document]) -> Option<String> {
    if parents.iter().any(|it| it.symbols() == current.symbols()) {
        return None;
    }
    let diffs: Vec<Vec<_>> = parents.iter().map(|it| changes(it, current)).collect();
    let is_in = |change: &Change, diff: &Vec<Change>| {
        let new = &change.hunk.new;
        let first = diff.partition_point(|other| other.hunk.new.end < new.start);
        (diff[first..]
            .iter()
            .take_while(|other| other.hunk.new.start <= new.end))
        .any(|other| change.shares_an_edit_with(other))
    };
    let mut own: Vec<_> = (diffs.iter().flatten())
        .filter(|change| diffs.iter().all(|diff| is_in(change, diff)))
        .collect();
    // At each place the nearest parent is taken. From the others, its edits would show as well.
    own.sort_by_key(|change| change.hunk.old.len() + change.hunk.new.len());
    let mut undone = BTreeMap::<usize, &Change>::new();
    for change in own {
        let new = &change.hunk.new;
        let before = undone.range(..=new.end).next_back();
        if before.is_none_or(|(_, other)| other.hunk.new.end < new.start) {
            undone.insert(new.start, change);
        }
    }

    let (mut source, mut copied) = (String::new(), 0);
    for change in undone.values() {
        let replaced = current.span_with_gaps(&change.hunk.new).bytes();
        source += &current.source()[copied..replaced.start.max(copied)];
        source += &change.parent.source()[change.parent.span_with_gaps(&change.hunk.old).bytes()];
        copied = replaced.end.max(copied);
    }
    (!undone.is_empty()).then(|| source + &current.source()[copied..])
}

/// A place where the current text differs from one parent.
struct Change<'a> {
    parent: &'a Document,
    hunk: Hunk,
    /// The current words that are new wherever the diff puts the hunk. If an inserted run starts like
    /// the text after it, or ends like the text before it, it fits in several places.
    surely_new: Range<usize>,
}

impl Change<'_> {
    /// Whether both add one of the current words, or the one removes all that the other removes.
    fn shares_an_edit_with(&self, other: &Self) -> bool {
        let (a, b) = (&self.surely_new, &other.surely_new);
        let holds = |outer: &Self, inner: &Self| {
            let (outer, removed) = (outer.removed(), inner.removed());
            inner.hunk.new.is_empty() && outer.windows(removed.len()).any(|run| run == removed)
        };
        a.start.max(b.start) < a.end.min(b.end)
            || !self.hunk.new.is_empty() && self.hunk.new == other.hunk.new
            || holds(self, other)
            || holds(other, self)
    }

    fn removed(&self) -> &[Symbol] {
        &self.parent.symbols()[self.hunk.old.clone()]
    }
}

fn changes<'a>(parent: &'a Document, current: &Document) -> Vec<Change<'a>> {
    let words = current.symbols();
    let mut floor = 0;
    let change = |mut hunk: Hunk| {
        slide_back(&mut hunk, floor, parent.symbols(), words);
        floor = hunk.new.end + 1;
        let Range { mut start, mut end } = hunk.new;
        if hunk.old.is_empty() {
            let after = words[start..end].iter().zip(&words[end..]);
            let before = words[start..end]
                .iter()
                .rev()
                .zip(words[..start].iter().rev());
            start += after.take_while(|(a, b)| a == b).count();
            end -= before.take_while(|(a, b)| a == b).count();
        }
        Change {
            parent,
            hunk,
            surely_new: start..end,
        }
    };
    (align::diff(parent.symbols(), words).into_iter().map(change)).collect()
}

/// Moves an insertion or a deletion to the first place where it fits, so that all diffs agree on it.
fn slide_back(hunk: &mut Hunk, floor: usize, old: &[Symbol], new: &[Symbol]) {
    while (hunk.old.is_empty() || hunk.new.is_empty())
        && hunk.new.start > floor
        && old[hunk.old.end - 1] == new[hunk.new.end - 1]
    {
        hunk.old = hunk.old.start - 1..hunk.old.end - 1;
        hunk.new = hunk.new.start - 1..hunk.new.end - 1;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::text::Format;

    fn undo(current: &str, parents: &[&str]) -> Option<String> {
        let read = |text: &str| Document::read(text.to_owned(), Format::Markdown);
        let parents: Vec<_> = parents.iter().map(|text| read(text)).collect();
        without_own_edits(&read(current), &parents.iter().collect::<Vec<_>>())
    }

    #[test]
    fn what_a_parent_brings_is_no_edit() {
        for (current, ours, theirs) in [
            ("wait 60 minutes", "wait 60 seconds", "wait 30 minutes"),
            ("so stop", "so then stop", "so now stop"),
            ("wait 60 s", "wait 30 s", "wait about 60 s"),
            (
                "A. The b. The c. The d.",
                "A. The b. The d.",
                "A. The c. The d.",
            ),
        ] {
            assert_eq!(undo(current, &[ours, theirs]), None, "{current}");
            assert_eq!(undo(current, &[theirs, ours]), None, "{current}");
        }
    }

    #[test]
    fn an_edit_of_the_merge_is_undone_from_the_nearest_parent() {
        for (current, ours, theirs, base) in [
            ("wait 60 hours", "wait 30 s", "wait 60 s", "wait 60 s"),
            (
                "wait 60 s",
                "wait about 30 s",
                "wait about 60 s",
                "wait about 60 s",
            ),
            ("B x *new* y C", "B x y c1", "b1 x y C", "B x y C"),
            (
                "B x. A z. C",
                "B x. A y. A z. c1",
                "b1 x. A y. A z. C",
                "B x. A y. A z. C",
            ),
            (
                "B x very very y C",
                "B x very y c1",
                "b1 x very y C",
                "B x very y C",
            ),
        ] {
            assert_eq!(undo(current, &[ours, theirs]).as_deref(), Some(base));
            assert_eq!(undo(current, &[theirs, ours]).as_deref(), Some(base));
        }
    }

    /// Each word has one author, so the right base is known without a diff.
    #[test]
    fn random_merges_keep_the_edits_of_every_parent() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..500 {
            let sides = random.usize(2..5);
            // The parents, then the current text, then the expected base.
            let mut texts = vec![String::new(); sides + 2];
            for at in 0..random.usize(1..12) {
                let author = random.usize(..sides + 3);
                let (old, new) = (format!("old{at} "), format!("new{at} "));
                let (old, new) = [(&*old, &*new), ("", &new), (&old, "")][random.usize(..3)];
                for (reader, text) in texts.iter_mut().enumerate() {
                    let has_edit =
                        author <= sides && reader == author || author < sides && reader >= sides;
                    *text += &format!("{}a{at} b{at} ", if has_edit { new } else { old });
                }
            }
            let parents: Vec<_> = texts[..sides].iter().map(String::as_str).collect();
            let (current, base) = (&texts[sides], &texts[sides + 1]);
            assert_eq!(
                undo(current, &parents).as_ref(),
                (base != current).then_some(base)
            );
        }
    }
}
