//! Chooses how to carry one edit to one copy.

use std::ops::Range;

use super::carry::Texts;
use super::links::Relinker;
use super::merge::merge;
use super::verify::{self, Expected};
use super::wrapping::unwrap;
use super::{Refusal, Replacement, apply, blocks, markup};
use crate::clones::{Change, File, Place, Reading};
use crate::drift::literals::{self, inlines, resolve};
use crate::drift::{LeftBehind, Literal, StaleCopy, Step, is_plain, whole_blocks};
use crate::text::{Document, Inline, WordRange};

struct Plan<'a> {
    texts: Texts<'a>,
    /// The sentences that show the edit, in the old text, the new one and the copy.
    sentences: [Range<usize>; 3],
    /// The steps that change words.
    steps: Vec<Step>,
    literals: Vec<&'a Literal>,
    relinker: Relinker<'a>,
}

pub fn replacements(left: &LeftBehind, copy: &StaleCopy) -> Result<Vec<Replacement>, Refusal> {
    let plan = Plan::new(left, copy);
    if plan
        .literals
        .iter()
        .any(|it| is_plain(&it.old) && !plan.is_in_like_markup(it))
    {
        return Err(Refusal::Markup);
    }
    let retargeted = || plan.verified(plan.words_and_targets()?);
    if !plan.reshapes_link() {
        return retargeted();
    }
    // The copy's kind of link can take any address, but no label that is made for another kind.
    let is_address =
        |it: &&Literal| (plan.relinker).is_address(&literals::value(plan.texts.new, &it.new));
    match plan.carry_text(false).and_then(|it| plan.verified(it)) {
        Err(_) if plan.literals.iter().all(is_address) => retargeted(),
        whole => whole,
    }
}

/// The replacements that make `copy` say what `model` does. Both are whole sentences.
pub fn conform(model: &Place, copy: &Place) -> Result<Vec<Replacement>, Refusal> {
    let step = |change: Change| Step {
        old: change.from_words.indices(),
        new: change.to_words.indices(),
        copy: change.from_words.indices(),
        literal: None,
    };
    let [ours, theirs] = [model, copy].map(|place| place.words.indices());
    let plan = Plan {
        texts: Texts {
            old: &copy.file.document,
            new: &model.file.document,
            copy: &copy.file.document,
        },
        sentences: [theirs.clone(), ours.clone(), theirs.clone()],
        steps: (copy.changes(model, Reading::All).into_iter().map(step)).collect(),
        literals: Vec::new(),
        relinker: Relinker {
            from: &model.file,
            to: &copy.file,
            is_mirrored: is_mirrored((&model.file, &ours), (&copy.file, &theirs)),
        },
    };
    let is_whole = |side: usize| {
        whole_blocks(plan.documents()[side], &plan.sentences[side]) == plan.sentences[side]
    };
    let merged = match (0..2).all(is_whole) {
        true => plan.merged(plan.sentences.clone()),
        false => plan.merged_in_part(),
    };
    let replacements = merged.or_else(|refusal| match &plan.steps[..] {
        [] => Err(refusal),
        [step] if plan.is_of_blocks(step) => plan.carry_blocks(step),
        steps => plan.texts.carry_words(steps),
    })?;
    plan.verified(replacements)
}

impl<'a> Plan<'a> {
    fn new(left: &'a LeftBehind, copy: &'a StaleCopy) -> Self {
        let place = &copy.occurrence.place;
        let (old, old_words) = match copy.lag.is_edited() {
            true => (&place.file, place.words.indices()),
            false => (&left.before.file, copy.old.clone()),
        };
        let copy_words = place.words.indices();
        let is_mirrored = is_mirrored((&left.before.file, &copy.old), (&place.file, &copy_words));
        let steps = copy.steps.iter();
        Self {
            texts: Texts {
                old: &old.document,
                new: &left.edited.file.document,
                copy: &place.file.document,
            },
            sentences: [old_words, copy.new.clone(), copy_words],
            steps: steps
                .clone()
                .filter(|step| step.literal.is_none())
                .cloned()
                .collect(),
            literals: steps.filter_map(|step| step.literal.as_ref()).collect(),
            relinker: Relinker {
                from: &left.edited.file,
                to: &place.file,
                is_mirrored,
            },
        }
    }

    /// A link whose words stay gets only its new target. Code and new links arrive with the text.
    fn words_and_targets(&self) -> Result<Vec<Replacement>, Refusal> {
        let (links, code): (Vec<&Literal>, Vec<_>) =
            (self.literals.iter()).partition(|it| it.new.target.is_some() && !is_plain(&it.old));
        let mut replacements = match &self.steps[..] {
            [] if code.is_empty() => Vec::new(),
            [step] if self.literals.is_empty() && self.is_of_blocks(step) => {
                self.carry_blocks(step)?
            }
            _ => self.carry_text(code.is_empty())?,
        };
        // A merge brings the targets along with the words, though maybe not to the links that had the old ones.
        let merged: String = replacements.iter().map(|it| &it.text[..]).collect();
        for Literal { new, copy, .. } in links {
            let span = (copy.target.as_ref())
                .and_then(|target| target.span)
                .ok_or(Refusal::Link)?;
            let is_done = |it: &Replacement| it.span.start < span.end && span.start < it.span.end;
            if !replacements.iter().any(is_done) {
                let text = self
                    .relinker
                    .target(&literals::value(self.texts.new, new))?;
                if text.is_empty() || !merged.contains(&text) {
                    replacements.push(Replacement { span, text });
                }
            }
        }
        Ok(replacements)
    }

    fn verified(&self, mut replacements: Vec<Replacement>) -> Result<Vec<Replacement>, Refusal> {
        replacements.sort_by_key(|replacement| replacement.span);
        let result = verify::read_back(self.texts.copy, &replacements)?;
        self.expected().check_words(&result)?;
        self.check_literals(&result)?;
        let [old, new, copy] = self.documents();
        verify::check_pairs([old, new, copy, &result])?;
        Ok(replacements)
    }

    /// Whether a link that keeps its words became one of another kind, as a URL does that turns into a
    /// cross-reference.
    fn reshapes_link(&self) -> bool {
        let marks = |document: &Document, link: &Inline| -> Option<String> {
            let target = &link.target.as_ref()?.text;
            let source = document.source()[link.span.bytes()].replace(target, "");
            Some(source.split_whitespace().collect())
        };
        self.steps.is_empty()
            && (self.literals.iter())
                .any(|it| marks(self.texts.old, &it.old) != marks(self.texts.new, &it.new))
    }

    /// Whether the same marks are open at each end of a link's words, in the old text and in the copy.
    fn is_in_like_markup(&self, link: &Literal) -> bool {
        let open = |document: &Document, Inline { words, span, .. }: &Inline| {
            let block = document.structure().block_at(words.start as usize)?;
            let before = |end: u32| {
                document
                    .source()
                    .get(block.content.start as usize..end as usize)
            };
            Some([span.start, span.end].map(|end| before(end).map(markup::imbalance)))
        };
        open(self.texts.old, &link.old) == open(self.texts.copy, &link.copy)
    }

    fn documents(&self) -> [&'a Document; 3] {
        [self.texts.old, self.texts.new, self.texts.copy]
    }

    fn expected(&self) -> Expected<'_> {
        Expected {
            new: self.texts.new,
            copy: self.texts.copy,
            steps: &self.steps,
        }
    }

    fn is_of_blocks(&self, step: &Step) -> bool {
        match (step.old.is_empty(), step.new.is_empty()) {
            (true, _) => whole_blocks(self.texts.new, &step.new) == step.new,
            (_, true) => whole_blocks(self.texts.old, &step.old) == step.old,
            _ => false,
        }
    }

    fn carry_blocks(&self, step: &Step) -> Result<Vec<Replacement>, Refusal> {
        if let Some(replacements) = self.texts.carry_items(step, &self.relinker)? {
            return Ok(replacements);
        }
        let replacements = blocks::carry(self.documents(), step, &self.relinker)
            .or_else(|refusal| self.merged(self.sentences.clone()).or(Err(refusal)))?;
        let result = verify::read_back(self.texts.copy, &replacements)?;
        self.expected().check_nesting(&result)?;
        self.expected().check_rows(self.texts.old, &result)?;
        Ok(replacements)
    }

    /// A merge also brings the punctuation and markup that changed, and so comes first. Where the
    /// result is the same, going word by word keeps more of the copy's wrapping.
    fn carry_text(&self, is_in_words: bool) -> Result<Vec<Replacement>, Refusal> {
        let documents = self.documents();
        let blocks = [0, 1, 2].map(|side| whole_blocks(documents[side], &self.sentences[side]));
        let merged = (self.merged(blocks)).or_else(|_| self.merged_in_part());
        let by_words = || match is_in_words {
            true => self.texts.carry_words(&self.steps),
            false => Err(Refusal::Markup),
        };
        let [old, _, copy] = [0, 1, 2].map(|side| source(documents[side], &self.sentences[side]));
        match merged {
            Ok(merged) if old == copy => Ok(merged),
            Ok(merged) => {
                let result = |it: &[Replacement]| unwrap(&apply(self.texts.copy.source(), it));
                let is_same = |it: &Vec<_>| {
                    result(it)
                        .split_whitespace()
                        .eq(result(&merged).split_whitespace())
                };
                Ok(by_words().ok().filter(is_same).unwrap_or(merged))
            }
            Err(Refusal::Link) => Err(Refusal::Link),
            Err(_) => by_words(),
        }
    }

    /// Markup that the edit opens in these sentences must end in them.
    fn merged_in_part(&self) -> Result<Vec<Replacement>, Refusal> {
        let replacements = self.merged(self.sentences.clone())?;
        let source = self.texts.copy.source();
        let [before, after] = [source, &apply(source, &replacements)].map(markup::imbalance);
        (before == after)
            .then_some(replacements)
            .ok_or(Refusal::Markup)
    }

    fn merged(&self, words: [Range<usize>; 3]) -> Result<Vec<Replacement>, Refusal> {
        let documents @ [_, new, copy] = self.documents();
        if !new.format().means_the_same_in(copy.format()) {
            return Err(Refusal::Markup);
        }
        let replacements = merge(
            [0, 1, 2].map(|side| (documents[side], words[side].clone())),
            &self.relinker,
        )?;
        let result = verify::read_back(copy, &replacements)?;
        self.expected().check_words(&result)?;
        self.expected().check_code(&result, &words[1])?;
        let [before, after] = [0, 1].map(|side| block_count(documents[side], &words[side]));
        let is_sound = result.blocks().len() + before == copy.blocks().len() + after;
        is_sound.then_some(replacements).ok_or(Refusal::Markup)
    }

    /// Each link, piece of code or formula that changed must have arrived, and each new link must
    /// lead where it does in the edited file. A reference may have no definition in the copy's.
    fn check_literals(&self, result: &Document) -> Result<(), Refusal> {
        let (Texts { old, new, copy }, [old_words, new_words, copy_words]) =
            (&self.texts, &self.sentences);
        let end = (copy_words.end + result.symbols().len()).saturating_sub(copy.symbols().len());
        let values = |document, words: &Range<usize>| -> Vec<_> {
            (inlines(document, words).iter())
                .map(|it| literals::value(document, it))
                .collect()
        };
        let (had, has) = (
            values(old, old_words),
            values(result, &(copy_words.start..end)),
        );
        for inline in inlines(new, new_words) {
            let value = literals::value(new, inline);
            let is_added = self
                .steps
                .iter()
                .any(|step| WordRange::new(step.new.clone()).overlaps(inline.words))
                && inline.target.is_some()
                && !had.contains(&value);
            if is_added || self.literals.iter().any(|literal| literal.new == *inline) {
                let (wanted, refusal) = match inline.target {
                    Some(_) => (self.relinker.target(&value)?, Refusal::Link),
                    None => (value, Refusal::Markup),
                };
                has.contains(&wanted).then_some(()).ok_or(refusal)?;
            }
        }
        Ok(())
    }
}

/// Whether two passages spell a relative link alike from different folders.
fn is_mirrored(ours: (&File, &Range<usize>), theirs: (&File, &Range<usize>)) -> bool {
    fn targets<'a>((file, words): (&'a File, &Range<usize>)) -> Vec<&'a str> {
        let all = inlines(&file.document, words).iter();
        all.filter_map(|inline| Some(inline.target.as_ref()?.text.as_str()))
            .collect()
    }
    let their_targets = targets(theirs);
    targets(ours).into_iter().any(|target| {
        literals::is_relative(target)
            && !target.starts_with('#')
            && their_targets.contains(&target)
            && resolve(&ours.0.path, target) != resolve(&theirs.0.path, target)
    })
}

fn block_count(document: &Document, words: &Range<usize>) -> usize {
    let starting_before =
        |word: usize| (document.blocks()).partition_point(|it| (it.words.start as usize) < word);
    starting_before(words.end) - starting_before(words.start + 1)
}

fn source<'a>(document: &'a Document, words: &Range<usize>) -> &'a str {
    &document.source()[document.span(WordRange::new(words.clone())).bytes()]
}
