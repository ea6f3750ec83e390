//! Carries edits to and from doc comments, cells and descriptions.
//!
//! Each is taken out of its file, so that the rest of this module sees only ordinary documents.

use std::ops::Range;
use std::sync::Arc;

use super::{Refusal, Replacement, plan};
use crate::clones::{File, Occurrence, Place};
use crate::drift::{LeftBehind, Literal, StaleCopy, Step, is_plain, plain};
use crate::text::{Inline, Unwrapped, WordRange};

/// A file, or the region of it that holds a passage.
struct Side<'a> {
    file: Arc<File>,
    region: Option<Unwrapped<'a>>,
}

pub fn replacements(left: &LeftBehind, copy: &StaleCopy) -> Result<Vec<Replacement>, Refusal> {
    let place = &copy.occurrence.place;
    let before = Side::new(&left.before.file, &copy.old)?;
    let new = Side::new(&left.edited.file, &copy.new)?;
    let theirs = Side::new(&place.file, &place.words.indices())?;
    let old = if copy.lag.is_edited() {
        &theirs
    } else {
        &before
    };
    let literal = |it: &Literal| {
        Ok(Literal {
            old: old.inline(&it.old)?,
            new: new.inline(&it.new)?,
            copy: theirs.inline(&it.copy)?,
        })
    };
    let step = |it: &Step| {
        Ok(Step {
            old: old.words(&it.old)?,
            new: new.words(&it.new)?,
            copy: theirs.words(&it.copy)?,
            literal: it.literal.as_ref().map(literal).transpose()?,
        })
    };
    let inner_left = LeftBehind {
        before: before.place(&copy.old)?,
        edited: new.place(&copy.new)?,
        copies: Vec::new(),
        ..left.clone()
    };
    let inner_copy = StaleCopy {
        occurrence: Occurrence {
            place: theirs.place(&place.words.indices())?,
            ..copy.occurrence
        },
        old: before.words(&copy.old)?,
        new: new.words(&copy.new)?,
        steps: copy.steps.iter().map(step).collect::<Result<_, _>>()?,
        lag: copy.lag,
    };
    theirs.write(plan::replacements(&inner_left, &inner_copy)?)
}

/// The replacements that make `copy` say what `model` does. Both are whole sentences.
pub fn conform(model: &Place, copy: &Place) -> Result<Vec<Replacement>, Refusal> {
    let [our_words, their_words] = [model, copy].map(|place| place.words.indices());
    let ours = Side::new(&model.file, &our_words)?;
    let theirs = Side::new(&copy.file, &their_words)?;
    let (model, copy) = (ours.place(&our_words)?, theirs.place(&their_words)?);
    theirs.write(plan::conform(&model, &copy)?)
}

impl<'a> Side<'a> {
    fn new(file: &'a Arc<File>, words: &Range<usize>) -> Result<Self, Refusal> {
        if file.document.format().inner().is_none() {
            return Ok(Self {
                file: file.clone(),
                region: None,
            });
        }
        let last = file.document.symbols().len().saturating_sub(1);
        let first = words.start.min(last);
        let mut regions = file.document.unwrap(WordRange::new(first..first + 1));
        let region = regions.next().ok_or(Refusal::Structure)?;
        let inner = File {
            path: file.path.clone(),
            scope: file.scope.clone(),
            document: region.read(),
            ..**file
        };
        Ok(Self {
            file: Arc::new(inner),
            region: Some(region),
        })
    }

    /// Refuses words that reach into another region.
    fn words(&self, words: &Range<usize>) -> Result<Range<usize>, Refusal> {
        let Some(own) = self.region.as_ref().map(|region| region.words.indices()) else {
            return Ok(words.clone());
        };
        (own.start <= words.start && words.end <= own.end)
            .then(|| words.start - own.start..words.end - own.start)
            .ok_or(Refusal::Structure)
    }

    fn place(&self, words: &Range<usize>) -> Result<Place, Refusal> {
        Ok(Place {
            file: self.file.clone(),
            words: WordRange::new(self.words(words)?),
        })
    }

    fn inline(&self, outer: &Inline) -> Result<Inline, Refusal> {
        let Some(region) = &self.region else {
            return Ok(outer.clone());
        };
        if is_plain(outer) {
            return Ok(plain(
                &self.file.document,
                self.words(&outer.words.indices())?,
            ));
        }
        let mut inlines = self.file.document.structure().inlines().iter();
        let found =
            inlines.find(|it| it.kind == outer.kind && region.locate(it.span) == outer.span);
        found.cloned().ok_or(Refusal::Markup)
    }

    fn write(&self, replacements: Vec<Replacement>) -> Result<Vec<Replacement>, Refusal> {
        let Some(region) = &self.region else {
            return Ok(replacements);
        };
        let edits = replacements.iter().map(|it| (it.span, it.text.as_str()));
        let written = region.write(edits).ok_or(Refusal::Quoting)?.into_iter();
        Ok((written.map(|(span, text)| Replacement { span, text })).collect())
    }
}
