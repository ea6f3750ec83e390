//! `--fix`: writes the edits that copies lack, or shows them as a diff.

use std::path::Path;
use std::sync::Arc;

use super::project::Project;
use super::{Error, terminal};
use crate::analysis::wording::{self, count};
use crate::analysis::{File, FileFix, Findings, FixPlan, Place};
use crate::report::diff;
use crate::workspace::{self, Rewrite};

/// What to do with a file whose text on disk is not the one that the findings are in.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum IfChanged {
    Refuse,
    /// Make the edit all the same, unless the very words were changed.
    Follow,
}

pub struct Fixed {
    /// As they are now.
    pub files: Vec<Arc<File>>,
    /// Whether every copy got its edit.
    pub is_complete: bool,
}

/// Rewrites the files. What is done and what cannot be is named on stderr.
pub fn write(findings: &Findings, if_changed: IfChanged, project: &Project) -> Fixed {
    let (rewrites, mut is_complete) = prepare(findings, if_changed, project);
    let (mut files, mut copies) = (Vec::new(), 0);
    for (fix, rewrite) in rewrites {
        if let Err(reason) = rewrite.write() {
            refuse(&fix.places, &reason.to_string(), project);
            is_complete = false;
            continue;
        }
        for place in &fix.places {
            terminal::note(&format!("Fixed {}", project.context(false).label(place)));
        }
        copies += fix.places.len();
        let (path, format) = (fix.file.path.clone(), fix.file.document.format());
        files.push(Arc::new(project.settings.file(path, rewrite.new, format)));
    }
    if copies > 1 {
        let (copies, files) = (wording::copies(copies), count(files.len(), "file", "files"));
        terminal::note(&format!("Fixed {copies} in {files}."));
    }
    Fixed { files, is_complete }
}

pub fn preview(findings: &Findings, if_changed: IfChanged, project: &Project) -> Result<(), Error> {
    let (rewrites, _) = prepare(findings, if_changed, project);
    for skip in project.context(false).skips(findings) {
        terminal::warn(&format!("skipped {}: {}", skip.path, skip.reason));
    }
    for (_, rewrite) in rewrites.iter().filter(|(_, rewrite)| !rewrite.is_utf8()) {
        let name = project.context(false).name(&rewrite.path);
        terminal::note(&format!(
            "{name} is not in UTF-8, so its diff is for reading only."
        ));
    }
    terminal::emit(project.output(), |out, colour| {
        let context = project.context(colour);
        let is_for_people = colour || project.output().is_none() && terminal::is_interactive();
        (rewrites.iter().map(|(_, rewrite)| rewrite))
            .try_for_each(|rewrite| diff::write(rewrite, is_for_people, context, out))
    })
}

/// The files that can be rewritten, and whether that is all. The copies in the others are named on stderr.
fn prepare(
    findings: &Findings,
    if_changed: IfChanged,
    project: &Project,
) -> (Vec<(FileFix, Rewrite)>, bool) {
    let plan = FixPlan::new(&findings.list);
    for (place, reason) in &plan.refused {
        refuse(std::slice::from_ref(place), reason, project);
    }
    let prepare_one = |fix: FileFix| match rewrite(&fix, if_changed, project) {
        Ok(rewrite) => Some((fix, rewrite)),
        Err(reason) => {
            refuse(&fix.places, &reason, project);
            None
        }
    };
    let planned = plan.files.len();
    let rewrites: Vec<_> = plan.files.into_iter().filter_map(prepare_one).collect();
    let is_complete = plan.refused.is_empty() && rewrites.len() == planned;
    (rewrites, is_complete)
}

fn rewrite(fix: &FileFix, if_changed: IfChanged, project: &Project) -> Result<Rewrite, String> {
    let path: &Path = &fix.file.path;
    let old = match if_changed {
        IfChanged::Follow => {
            workspace::read_text(path, &project.settings).map_err(|skip| skip.reason)?
        }
        IfChanged::Refuse => fix.file.document.source().to_owned(),
    };
    let new = fix.applied_to(&old)?;
    Rewrite::new(path, old, new, &project.roots).map_err(|reason| reason.to_string())
}

fn refuse(places: &[Place], reason: &str, project: &Project) {
    for place in places {
        let label = project.context(false).label(place);
        terminal::warn(&format!("left {label} as it is: {reason}"));
    }
}
