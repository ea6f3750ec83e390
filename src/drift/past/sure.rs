//! Picks the copies that surely need a past edit.

use crate::drift::sentences::whole_blocks;
use crate::drift::{Doubt, LeftBehind, StaleCopy};
use crate::text::Symbol;

/// The edits without a doubt. A copy that only has too little context joins one whose paragraph it
/// repeats word for word, or a writer would mend that one and never hear of the other.
pub fn without_doubt(edits: Vec<LeftBehind>) -> Vec<LeftBehind> {
    let (mut sure, doubtful): (Vec<_>, Vec<_>) =
        edits.into_iter().partition(|it| it.doubt.is_none());
    let lack_context = doubtful
        .into_iter()
        .filter(|it| it.doubt == Some(Doubt::LittleShared));
    for copy in lack_context.flat_map(|it| it.copies) {
        let is_repeated = |it: &StaleCopy| it.new == copy.new && paragraph(it) == paragraph(&copy);
        if let Some(edit) = sure.iter_mut().find(|it| it.copies.iter().any(is_repeated)) {
            let key = copy.occurrence.place.sort_key();
            let at = (edit.copies).partition_point(|it| it.occurrence.place.sort_key() <= key);
            edit.copies.insert(at, copy);
        }
    }
    sure
}

fn paragraph(copy: &StaleCopy) -> &[Symbol] {
    let place = &copy.occurrence.place;
    let document = &place.file.document;
    &document.symbols()[whole_blocks(document, &place.words.indices())]
}
