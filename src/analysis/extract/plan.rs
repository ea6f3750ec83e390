//! Chooses the shared file for a passage, and the copies that include it.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::copies::{self, Copies};
use super::naming;
use super::outcome::{Extraction, LeftCopy, Refused, Region};
use super::selection::{self, Candidate};
use crate::analysis::pages::Pages;
use crate::analysis::snapshot::Snapshot;
use crate::clones::{File, FindOptions, MatcherKind, Place, Query, Unit};
use crate::rewrite::Replacement;
use crate::rewrite::extract::{Cut, Shared};
use crate::text::Span;
use crate::workspace;

pub struct ExtractRequest {
    pub file: Arc<File>,
    /// Whole lines. The passage is the blocks that they touch.
    pub lines: Span,
    /// The shared file. Without it, that is an included file that has the passage, or a new one.
    pub to: Option<PathBuf>,
    /// A new file must be in one of these, in the site or in their repository.
    pub folders: Vec<PathBuf>,
}

impl Snapshot {
    /// The edits that give a passage one source. Nothing is written.
    pub fn extract(&self, request: &ExtractRequest) -> Result<Extraction, Refused> {
        let mut pages = self.read_pages(Some(&request.file));
        let page = pages.page(&request.file.path)?;
        if let Some(to) = &request.to {
            pages.adopt(to, page.file.document.format(), &page.site);
        }
        let (files, similarity) = (pages.files_beside(&page.file), self.rules().similarity);
        let search = |passage: &Place| {
            let options = FindOptions {
                similarity,
                max_edits: None,
                matcher: MatcherKind::CutMax,
                unit: Unit::Word,
            };
            let query = Query::new(passage.clone(), options).map_err(|it| it.to_string())?;
            Ok(query.find(&files).into_iter().map(|it| it.place).collect())
        };
        let mut folders = request.folders.clone();
        folders.extend(page.site.home.clone());
        let to = request.to.as_deref().map(|path| (path, &folders[..]));
        let candidates = selection::candidates(&page, request.lines);
        let mut extraction = first_plan(&pages, candidates, to, search)?;
        let (asked, moved) = (request.lines, extraction.passage.span);
        let source = page.file.document.source();
        let has_text = |start: u32, end: u32| {
            let lines = source.get(start as usize..end as usize).unwrap_or("");
            lines.contains('\n')
                && lines.contains(|c: char| !c.is_whitespace() && !"-*.".contains(c))
        };
        if has_text(asked.start, moved.start) || has_text(moved.end, asked.end) {
            let caveat = "The other lines of the selection stay, as they cannot be shared";
            extraction.caveats.push(caveat.to_owned());
        }
        Ok(extraction)
    }
}

/// A file, and the folders that it may be in.
type Destination<'a> = Option<(&'a Path, &'a [PathBuf])>;

/// The plan for the first candidate that has one. `search` gives the copies of a passage.
pub fn first_plan(
    pages: &Pages,
    candidates: Vec<Candidate>,
    to: Destination,
    search: impl Fn(&Place) -> Result<Vec<Place>, String>,
) -> Result<Extraction, Refused> {
    let mut refusals = Vec::new();
    for candidate in candidates {
        let copies = search(&candidate.cut.place()).map(|it| copies::sort(pages, &candidate, &it));
        let copies = copies.map_err(Refused::from)?;
        let weight = (!copies.alike.is_empty(), !copies.left.is_empty());
        match plan(pages, Arc::new(candidate.cut), copies, to) {
            Ok(extraction) => return Ok(extraction),
            Err(refused) => refusals.push((weight, refused)),
        }
    }
    // The reading with copies is the one that the writer had in mind.
    let best = refusals.into_iter().rev().max_by_key(|it| it.0);
    Err(best.map_or_else(
        || {
            "there is no block of text there that can be included"
                .to_owned()
                .into()
        },
        |it| it.1,
    ))
}

fn plan(
    pages: &Pages,
    passage: Arc<Cut>,
    copies: Copies,
    to: Destination,
) -> Result<Extraction, Refused> {
    let Copies {
        mut alike,
        mut left,
    } = copies;
    alike.insert(0, Arc::clone(&passage));
    let is_wanted = |cut: &Cut| to.is_some_and(|it| it.0 == cut.page.file.path);
    let holds_it = |cut: &&Arc<Cut>| {
        (cut.page.is_included || is_wanted(cut))
            && cut.fills_its_file()
            && (Arc::ptr_eq(cut, &passage)
                || Shared::existing(Arc::clone(cut))
                    .check_links(&passage)
                    .is_ok())
    };
    let holder = alike
        .iter()
        .filter(holds_it)
        .rev()
        .max_by_key(|it| is_wanted(it))
        .cloned();
    let drafts = match &holder {
        Some(holder) if to.is_some() && !is_wanted(holder) => {
            return Err(Refused {
                alternative: Some(holder.page.file.path.clone()),
                ..Refused::from("the passage is in an included file already".to_owned())
            });
        }
        Some(holder) => {
            alike.retain(|it| !Arc::ptr_eq(it, holder));
            vec![Shared::existing(Arc::clone(holder))]
        }
        None => {
            pages.check_editable(&passage.page).map_err(str::to_owned)?;
            passage.check()?;
            if alike.len() == 1 {
                return Err(no_copy(left));
            }
            Shared::drafts(&passage, &new_file(pages, &passage, to)?)
        }
    };
    // The links of an included file mean something only on a page.
    let is_own_holder = holder.is_some_and(|it| Arc::ptr_eq(&it, &passage));
    let replace = |shared: &Shared, copy: &Arc<Cut>| {
        let difference = (!is_own_holder).then(|| passage.difference_by_page(copy));
        difference.flatten().map_or(Ok(()), Err)?;
        pages.check_editable(&copy.page)?;
        let (file, text) = (&copy.page.file, copy.slot().text());
        if !text.is_ascii() && !workspace::is_utf8(&file.path) {
            return Err("its file is not in UTF-8, as the shared one is".to_owned());
        }
        shared.replace(copy, pages.usage(&copy.page.site))
    };
    let tried = drafts.into_iter().map(|shared| {
        let results: Vec<_> = alike.iter().map(|copy| replace(&shared, copy)).collect();
        (shared, results)
    });
    let best = tried.rev().max_by_key(|it| it.1.iter().flatten().count());
    let (shared, results) =
        best.ok_or("it would be read otherwise in a file of its own".to_owned())?;
    let mut done = Vec::new();
    for (copy, result) in alike.iter().zip(results) {
        match result {
            Ok(replacements) => done.push((&**copy, replacements)),
            Err(reason) if Arc::ptr_eq(copy, &passage) => return Err(reason.into()),
            Err(reason) => left.push(Region::of_cut(copy).left(reason)),
        }
    }
    let new_text = shared.new_text(&passage.page.file);
    if done.len() <= usize::from(new_text.is_some()) {
        return Err(no_copy(left));
    }
    left.sort_by_cached_key(|it| it.region.sort_key());
    done.sort_by_cached_key(|it| Region::of_cut(it.0).sort_key());
    let caveat = |cut: &Cut| {
        cut.generator()
            .caveat(&cut.slot(), pages.usage(&cut.page.site))
    };
    Ok(Extraction {
        generator: passage.generator().name(),
        shared: shared.path().to_owned(),
        new_text,
        words: passage.run.words.len(),
        passage: Region::of_cut(&passage),
        replaced: done.iter().map(|it| Region::of_cut(it.0)).collect(),
        left,
        caveats: Vec::from_iter(done.iter().find_map(|it| caveat(it.0))),
        edits: by_file(done),
    })
}

/// The file that was asked for if it can be made, or else the one to propose.
fn new_file(pages: &Pages, passage: &Cut, to: Destination) -> Result<PathBuf, Refused> {
    let proposal = || naming::propose(passage, pages.usage(&passage.page.site));
    let Some((path, folders)) = to else {
        return proposal().ok_or(
            "no folder is known for a shared file. Name one"
                .to_owned()
                .into(),
        );
    };
    let checked = workspace::check_new_file(path, folders)
        .and_then(|()| passage.generator().check_file(path));
    checked.map(|()| path.to_owned()).map_err(|reason| {
        let name = path.file_name().unwrap_or_default().display();
        Refused {
            alternative: proposal(),
            ..Refused::from(format!("{name} cannot be the shared file: {reason}"))
        }
    })
}

fn no_copy(mut left: Vec<LeftCopy>) -> Refused {
    left.sort_by_cached_key(|it| it.region.sort_key());
    let reason = match left.len() {
        0 => "it has no copy",
        1 => "its copy cannot share a file with it",
        _ => "none of its copies can share a file with it",
    };
    Refused {
        left,
        ..Refused::from(reason.to_owned())
    }
}

fn by_file(done: Vec<(&Cut, Vec<Replacement>)>) -> Vec<(Arc<File>, Vec<Replacement>)> {
    let mut files = BTreeMap::new();
    for (cut, replacements) in done {
        let file = &cut.page.file;
        let entry = files
            .entry(&file.path)
            .or_insert((Arc::clone(file), Vec::new()));
        entry.1.extend(replacements);
    }
    for (_, replacements) in files.values_mut() {
        // Two copies in a page ask for the same import.
        replacements.sort_by_key(|it| it.span);
        replacements.dedup();
    }
    files.into_values().collect()
}
