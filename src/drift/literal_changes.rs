//! The links, code and formulae that changed in a block, whether or not its words did.

use super::hunks::inner_image;
use super::literals::{self, inlines, inlines_at, squeezed, value};
use super::new_links;
use super::sentences::overlap;
use super::versions::Lineage;
use crate::text::{Document, Inline, InlineKind};

/// Each as it was and as it is.
pub fn of(lineage: Lineage) -> Vec<[Inline; 2]> {
    let (base, current) = (&lineage.base.document, &lineage.current.document);
    let (olds, news) = (
        inlines(base, &lineage.revision.old),
        inlines(current, &lineage.revision.new),
    );
    let values = |document: &Document, all: &[Inline]| -> Vec<_> {
        all.iter().map(|it| value(document, it)).collect()
    };
    let (had, has) = (values(base, olds), values(current, news));
    if had == has {
        return Vec::new();
    }
    let changed =
        (olds.iter()).filter_map(|old| Some([old.clone(), altered(lineage, old)?.clone()]));
    let mut sides: Vec<_> = changed.collect();
    // Beside another change a new link is mere markup, which must not hold up or cast doubt on that.
    if sides.is_empty() && lineage.revision.hunks.is_empty() {
        // A link that the block had already has only moved to other words.
        let added = (news.iter().zip(&has)).filter(|(_, it)| !it.is_empty() && !had.contains(it));
        sides.extend(added.filter_map(|(new, _)| Some([unlinked(lineage, new)?, new.clone()])));
    }
    sides
}

/// What `old` has become, if it differs in more than its words.
fn altered<'a>(lineage: Lineage<'a>, old: &Inline) -> Option<&'a Inline> {
    let (base, current) = (&lineage.base.document, &lineage.current.document);
    let (revision, words, was) = (lineage.revision, old.words.indices(), value(base, old));
    let is_reworded = (revision.hunks.iter()).any(|hunk| overlap(&hunk.old, &words) > 0);
    let now = match revision.hunks.is_empty() || is_reworded {
        true => revision.image(words.clone()),
        false => inner_image(&revision.hunks, words.clone()),
    };
    let is_kept = |new: &Inline| match value(current, new) {
        is if old.target.is_some() => {
            squeezed(&is) == squeezed(&was)
                || literals::follows_move((lineage.base, &was), (lineage.current, &is))
        }
        is => {
            is == was
                || is_reworded
                || new.words.len() != words.len()
                || literals::look_the_same((base, old), (current, new))
        }
    };
    let successors = || inlines_at(current, old.kind, now.clone());
    successors().next().filter(|_| !successors().any(is_kept))
}

/// The words of a new link as they were, if they were no link.
fn unlinked(lineage: Lineage, new: &Inline) -> Option<Inline> {
    let (base, words) = (&lineage.base.document, new.words.indices());
    if new.kind != InlineKind::Link || words.is_empty() {
        return None;
    }
    let start = lineage.revision.origin(words.start)?;
    let was = start..start + words.len();
    let is_plain = inlines_at(base, new.kind, was.clone()).next().is_none();
    // An address that stood there bare has only got brackets.
    let block = base.structure().block_at(start)?;
    let address = &new.target.as_ref()?.text;
    let was_bare = address.contains("://") && base.source()[block.span.bytes()].contains(address);
    (is_plain && !was_bare).then(|| new_links::plain(base, was))
}
