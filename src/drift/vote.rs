//! Tells which is the right one, of copies that were edited differently.

use foldhash::HashMap;

use super::corrections::{Nature, differ_in_grammar, is_respelling};
use super::doubt::Doubt;
use super::edit::Edit;
use super::finding::{Lag, Step};
use super::follow::Lack;
use super::typos::is_typo_of;
use crate::clones::Corpus;
use crate::text::{Document, Symbol};

/// The odd one out is the one that was corrected last. So only those stay that are more than the `ours`
/// which have this edit. With as many on each side, only a number or a spelling must be the same in both.
pub fn vote<'a>(
    mut lacks: Vec<Lack<'a>>,
    ours: usize,
    edit: &Edit,
    corpus: &Corpus,
) -> Vec<Lack<'a>> {
    let mut votes: HashMap<&[Symbol], usize> = HashMap::default();
    for lack in lacks.iter().filter(|lack| lack.lag == Lag::Disputed) {
        *votes.entry(lack.text()).or_default() += 1;
    }
    lacks.retain_mut(|lack| {
        if lack.lag != Lag::Disputed {
            return true;
        }
        let (theirs, copy) = (votes[lack.text()], &lack.file.document);
        let are_slips = lack.steps.iter().all(|step| is_slip(edit, copy, step));
        let is_our_typo = |step: &Step| {
            let new = (&edit.current().document, step.new.clone());
            is_typo_of(new, (copy, step.copy.clone()), edit.base(), corpus)
        };
        if theirs > ours {
            lack.lag = Lag::Overtaken;
            let is_one_word = matches!(&lack.steps[..], [step] if is_plain_word(edit, step));
            lack.doubt = lack.doubt.or((!is_one_word).then_some(Doubt::BothEdited));
        }
        lack.doubt.take_if(|_| are_slips);
        (theirs > ours || theirs == ours && are_slips) && !lack.steps.iter().all(is_our_typo)
    });
    lacks
}

fn is_slip(edit: &Edit, copy: &Document, step: &Step) -> bool {
    let edited = &edit.current().document;
    let sides = [(edited, step.new.clone()), (copy, step.copy.clone())];
    let [ours, theirs] = (sides.clone())
        .map(|(document, words)| words.map(|it| document.word(it)).collect::<String>());
    let is_number = |word: &str| word.starts_with(|c: char| c.is_ascii_digit());
    if is_number(&ours) && is_number(&theirs) {
        // Where there was no number before, each copy was given its own.
        return edit
            .changes
            .iter()
            .any(|change| edit.nature(change) == Nature::Number);
    }
    is_respelling(&ours, &theirs)
        && !differ_in_grammar(sides)
        && !step.new.clone().any(|word| edited.is_code(word))
}

/// Code and whole phrases are mostly each copy's own.
fn is_plain_word(edit: &Edit, step: &Step) -> bool {
    step.new.len() == 1 && step.copy.len() == 1 && !edit.current().document.is_code(step.new.start)
}
