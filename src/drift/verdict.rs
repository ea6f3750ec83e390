//! Whether one edit left some copies behind, wherever those were found.

use std::ops::Range;
use std::sync::Arc;

use foldhash::HashSet;
use rayon::prelude::*;

use super::doubt::Doubt;
use super::edit::{Change, Edit};
use super::editions::are_editions;
use super::finding::{LeftBehind, StaleCopy, Step, measured};
use super::follow::{self, Lack};
use super::intent::Intent;
use super::records::is_recorded;
use super::renderings::is_rendering;
use super::rework::is_amid_rework;
use super::rule::{Agreement, Comparison};
use super::sentences::{hull, overlap, touch, whole_blocks, whole_sentences};
use super::shared::{Anchor, Scale};
use super::signs::Case;
use super::translations::are_translations;
use super::versions::Changeset;
use super::vote::vote;
use crate::clones::{Cancelled, Corpus, File, Monitor, Place};
use crate::text::{Role, Symbol, WordRange};

/// Fewer copies are aligned sooner than they are handed to another thread.
const FEWEST_PER_THREAD: usize = 64;

pub struct Judge<'a> {
    pub edit: &'a Edit<'a>,
    /// All edits of its file in order, if they are known.
    pub neighbours: &'a [Edit<'a>],
    /// The doubt that the rest of the change casts on an edit that may be part of it.
    pub other_work: Option<Doubt>,
    pub scale: &'a Scale<'a>,
    pub changeset: &'a Changeset<'a>,
    pub corpus: &'a Corpus,
}

#[derive(Default)]
pub struct Verdict {
    /// For each part of the edit that has its own copies.
    pub findings: Vec<LeftBehind>,
    /// Whether some copy got the edit too.
    is_carried: bool,
}

impl Verdict {
    /// Mending the copies of one edit must not turn it into other work, which would excuse the next.
    pub fn has_copies(&self) -> bool {
        self.is_carried || !self.findings.is_empty()
    }
}

impl<'a> Judge<'a> {
    pub fn verdict(
        &self,
        anchors: &[Anchor<'a>],
        monitor: &dyn Monitor,
    ) -> Result<Verdict, Cancelled> {
        let (mut in_step, mut others) = (Vec::new(), Vec::new());
        for &anchor in anchors {
            if monitor.is_cancelled() {
                return Err(Cancelled);
            }
            match self.in_step(anchor) {
                Some(place) => in_step.push(place),
                None if self.is_kept_apart(anchor) => {}
                None => others.push(anchor),
            }
        }
        let compare = |anchor| match monitor.is_cancelled() {
            true => Err(Cancelled),
            false => Ok(Comparison::new(self.edit, anchor, self.scale)),
        };
        let comparisons = others.into_par_iter().with_min_len(FEWEST_PER_THREAD);
        let comparisons = comparisons.map(compare).collect::<Result<Vec<_>, _>>()?;
        let (mut lacks, mut is_carried) = (Vec::new(), !in_step.is_empty());
        for comparison in &comparisons {
            let changes = self.edit.changes.iter();
            let agreements: Vec<_> = changes.filter_map(|it| comparison.agreement(it)).collect();
            let got_it = |it| follow::got_change(self.edit, comparison.copy, it, self.changeset);
            is_carried = is_carried || agreements.iter().any(got_it);
            lacks.extend(self.lack(comparison, &agreements));
        }
        lacks.sort_by_key(|lack| (lack.file.sort_key(), lack.words.start));
        // Several anchors may lead to one copy.
        lacks.dedup_by(|next, kept| {
            let is_same =
                Arc::ptr_eq(next.file, kept.file) && overlap(&next.words, &kept.words) > 0;
            if is_same && next.steps.len() > kept.steps.len() {
                std::mem::swap(next, kept);
            }
            is_same
        });
        in_step.dedup();
        let lacks = vote(lacks, 1 + in_step.len(), self.edit, self.corpus);
        let findings = by_passage(lacks)
            .into_iter()
            .flat_map(|lacks| self.findings(lacks));
        Ok(Verdict {
            findings: findings.collect(),
            is_carried,
        })
    }

    /// Where the copy now has the very words of the edited text. That is the usual case once all
    /// copies are mended, and it needs no alignment.
    fn in_step(&self, anchor: Anchor<'a>) -> Option<(*const File, usize)> {
        let edit = self.edit;
        if !self.changeset.has_changed(anchor.file) || edit.changes.iter().any(Change::is_literal) {
            return None;
        }
        let (_, here) = self.changeset.successor((edit.base(), anchor.here))?;
        let (file, there) = self.changeset.successor((anchor.file, anchor.there))?;
        let (ours, theirs) = (&edit.current().document, &file.document);
        let words = edit.image(edit.sentences());
        let start = (words.start + there).checked_sub(here)?;
        let is_same = !words.is_empty()
            && edit
                .changes
                .iter()
                .all(|change| !change.new.is_empty() || change.sentences != change.old)
            && theirs.symbols().get(start..start + words.len())
                == Some(&ours.symbols()[words.clone()])
            && whole_sentences(theirs, start..start + words.len()).len() == words.len();
        is_same.then_some((Arc::as_ptr(file), start))
    }

    /// Editions and release notes repeat much text, and aligning that would cost most of the time.
    fn is_kept_apart(&self, anchor: Anchor<'a>) -> bool {
        let successor = self.changeset.successor((anchor.file, anchor.there));
        let copy = successor.map_or(anchor.file, |it| it.0);
        copy.is_record == Some(true) || are_editions(self.edit.current(), copy, self.corpus)
    }

    fn lack(&self, comparison: &Comparison<'a>, agreements: &[Agreement<'a>]) -> Option<Lack<'a>> {
        let (edit, copy) = (self.edit, comparison.copy);
        let lack = follow::lack(edit, copy, agreements, self.changeset)?;
        // Where words repeat, a copy that has the whole new block can be aligned as if it had not.
        let edited = &edit.current().document.symbols()[edit.lineage.revision.new.clone()];
        let theirs = lack
            .file
            .document
            .block_at(lack.steps[0].copy.start.min(lack.words.end - 1))?;
        let is_own_block = Arc::ptr_eq(lack.file, edit.current())
            && theirs.words.indices() == edit.lineage.revision.new;
        let has_it = !is_own_block
            && lack.file.document.symbols()[theirs.words.indices()] == *edited
            && lack.steps.iter().all(|step| step.literal.is_none());
        let is_exempt = has_it
            || lack
                .steps
                .iter()
                .all(|step| self.is_exempt(lack.file, &step.copy, &lack.words));
        if is_exempt {
            return None;
        }
        let intent = Intent::new(comparison, agreements);
        let is_adapted = |step: &Step| {
            step.new.is_empty()
                || step.copy.is_empty()
                || intent.names_a_subject(&edit.current().document, step.new.clone())
                || intent.names_a_subject(&lack.file.document, step.copy.clone())
        };
        if intent.is_in_like_entries() {
            return None;
        }
        if lack.lag.is_edited() {
            let is_reworked = is_amid_rework(comparison, agreements, self.neighbours);
            let doubt = is_reworked.then_some(Doubt::Reworked);
            return (!lack.steps.iter().any(is_adapted)).then_some(Lack { doubt, ..lack });
        }
        if intent.is_meant() {
            return None;
        }
        let case = Case {
            comparison,
            agreements,
            intent: &intent,
            neighbours: self.neighbours,
            has_other_work: self.other_work.is_some(),
            corpus: self.corpus,
        };
        if case.is_far_fetched() {
            return None;
        }
        let doubt = case.doubt(self.other_work, self.changeset);
        Some(Lack { doubt, ..lack })
    }

    /// Whether a spot, which may be empty, in some sentences is silenced or in a record.
    fn is_exempt(&self, file: &File, spot: &Range<usize>, sentences: &Range<usize>) -> bool {
        let word = spot.start.clamp(sentences.start, sentences.end - 1);
        (file.document.block_at(word)).is_none_or(|block| block.role == Role::Ignored)
            || self.corpus.is_boilerplate(file, word)
            || is_recorded(file, word)
            || file.is_record.is_none() && is_rendering(file, self.corpus)
    }

    /// One for the copies that surely need the edit, and one for those that may.
    fn findings(&self, mut lacks: Vec<Lack>) -> impl Iterator<Item = LeftBehind> {
        for lack in &mut lacks {
            if are_translations(&self.edit.current().path, &lack.file.path) {
                lack.doubt = Some(Doubt::Translation);
            }
        }
        let sure = lacks.iter().filter(|lack| lack.doubt.is_none());
        let sure: HashSet<_> = sure.map(paragraph).collect();
        for lack in &mut lacks {
            let is_settled = match lack.doubt {
                // An edit that an untouched copy needs is not for its own place alone.
                Some(Doubt::BothEdited) => !sure.is_empty(),
                // Or a writer would mend one paragraph, and never hear of another just like it.
                Some(Doubt::LittleShared) => sure.contains(&paragraph(lack)),
                _ => false,
            };
            lack.doubt.take_if(|_| is_settled);
        }
        let (sure, doubtful) = lacks.into_iter().partition(|lack| lack.doubt.is_none());
        [sure, doubtful]
            .into_iter()
            .filter_map(|it| self.finding(it))
    }

    fn finding(&self, mut lacks: Vec<Lack>) -> Option<LeftBehind> {
        let (base, current) = (self.edit.base(), self.edit.current());
        let old = (lacks.iter().map(|lack| lack.ours.clone())).reduce(|a, b| hull(&a, &b))?;
        let new = whole_sentences(&current.document, self.edit.image(old.clone()));
        let mut steps = lacks.iter().flat_map(|lack| &lack.steps);
        if new.is_empty()
            || self.is_exempt(base, &old, &old) && self.is_exempt(base, &(old.end..old.end), &old)
            || steps.all(|step| self.is_exempt(current, &step.new, &new))
        {
            return None;
        }
        lacks.sort_by_key(|lack| (lack.file.sort_key(), lack.words.start));
        let is_lacked = |change: &&Change| {
            (lacks.iter().flat_map(|lack| &lack.steps)).any(|step| touch(&step.new, &change.new))
        };
        let is_cosmetic =
            (self.edit.changes.iter().filter(is_lacked)).all(|it| self.edit.is_cosmetic(it));
        let edited = place(current, new);
        let stale_copy = |lack: Lack| StaleCopy {
            occurrence: measured(&edited, place(lack.file, lack.words)),
            new: whole_sentences(&current.document, self.edit.image(lack.ours.clone())),
            old: lack.ours,
            steps: lack.steps,
            lag: lack.lag,
        };
        Some(LeftBehind {
            before: place(base, old),
            doubt: lacks[0].doubt,
            is_cosmetic,
            copies: lacks.into_iter().map(stale_copy).collect(),
            edited,
        })
    }
}

/// Parts of one block that were copied to different places are different findings.
fn by_passage(mut lacks: Vec<Lack>) -> Vec<Vec<Lack>> {
    lacks.sort_by_key(|lack| lack.ours.start);
    let (mut passages, mut end) = (Vec::<Vec<Lack>>::new(), 0);
    for lack in lacks {
        let is_apart = lack.ours.start >= end;
        end = end.max(lack.ours.end);
        match passages.last_mut() {
            Some(passage) if !is_apart => passage.push(lack),
            _ => passages.push(vec![lack]),
        }
    }
    passages
}

fn paragraph<'a>(lack: &Lack<'a>) -> &'a [Symbol] {
    let document = &lack.file.document;
    &document.symbols()[whole_blocks(document, &lack.words)]
}

fn place(file: &Arc<File>, words: Range<usize>) -> Place {
    Place {
        file: file.clone(),
        words: WordRange::new(words),
    }
}
