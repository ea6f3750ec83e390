//! `check --fix`: writes the edits that copies lack, or shows them as a diff.

use std::path::Path;
use std::sync::Arc;

use super::project::Project;
use super::{Error, terminal};
use crate::analysis::wording::{self, count};
use crate::analysis::{File, FileFix, Findings, FixPlan, Place};
use crate::report::diff;
use crate::workspace::{self, Rewrite};

/// Rewrites the files, and returns them as they are now. What cannot be done is named on stderr.
pub fn write(findings: &Findings, is_staged: bool, project: &Project) -> Vec<Arc<File>> {
    let (mut fixed, mut copies) = (Vec::new(), 0);
    for (fix, rewrite) in prepare(findings, is_staged, project) {
        if let Err(reason) = rewrite.write() {
            refuse(&fix.places, &reason.to_string(), project);
            continue;
        }
        for place in &fix.places {
            terminal::note(&format!("Fixed {}", project.context(false).label(place)));
        }
        copies += fix.places.len();
        let (path, format) = (fix.file.path.clone(), fix.file.document.format());
        fixed.push(Arc::new(project.settings.file(path, rewrite.new, format)));
    }
    if copies > 0 {
        let (copies, files) = (wording::copies(copies), count(fixed.len(), "file", "files"));
        let advice = if is_staged {
            " Nothing was staged: look them over, then `git add` them."
        } else {
            ""
        };
        terminal::note(&format!("Fixed {copies} in {files}.{advice}"));
    }
    fixed
}

pub fn preview(findings: &Findings, is_staged: bool, project: &Project) -> Result<(), Error> {
    let rewrites = prepare(findings, is_staged, project);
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

/// The files that can be rewritten. The copies in the others are named on stderr.
fn prepare(findings: &Findings, is_staged: bool, project: &Project) -> Vec<(FileFix, Rewrite)> {
    let plan = FixPlan::new(&findings.list);
    for (place, reason) in &plan.refused {
        refuse(std::slice::from_ref(place), reason, project);
    }
    let prepare_one = |fix: FileFix| match rewrite(&fix, is_staged, project) {
        Ok(rewrite) => Some((fix, rewrite)),
        Err(reason) => {
            refuse(&fix.places, &reason, project);
            None
        }
    };
    plan.files.into_iter().filter_map(prepare_one).collect()
}

fn rewrite(fix: &FileFix, is_staged: bool, project: &Project) -> Result<Rewrite, String> {
    let path: &Path = &fix.file.path;
    let old = match is_staged {
        true => workspace::read_text(path, &project.settings).map_err(|skip| skip.reason)?,
        false => fix.file.document.source().to_owned(),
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
