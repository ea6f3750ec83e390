//! Says what was passed over, left out or guessed, and what to do about it.

use std::path::{Path, PathBuf};

use rayon::prelude::*;

use super::snapshot::Snapshot;
use super::wording::count;
use crate::clones::File;
use crate::text::{Guess, UnreadKind};
use crate::workspace::{CONFIG_NAME, Origin};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Note {
    pub kind: NoteKind,
    /// The file that it is about, or the first of them.
    pub path: PathBuf,
    pub line: Option<u32>,
    pub message: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NoteKind {
    UnreadDocuments,
    DocComments,
    Generated,
    Vendored,
    UnusedSettings,
    Mistake,
    GuessedEncoding,
}

impl NoteKind {
    /// True if some files were not read at all, so that not even a search looks in them.
    pub fn hides_text(self) -> bool {
        matches!(self, Self::UnreadDocuments | Self::DocComments)
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::UnreadDocuments => "unread-documents",
            Self::DocComments => "doc-comments",
            Self::Generated => "generated",
            Self::Vendored => "vendored",
            Self::UnusedSettings => "unused-settings",
            Self::Mistake => "mistake",
            Self::GuessedEncoding => "guessed-encoding",
        }
    }
}

impl Snapshot {
    /// In the order of their kinds.
    pub fn notes(&self) -> Vec<Note> {
        let (omissions, files) = (&self.omissions, self.files());
        let unread = (omissions.unread.iter()).map(|(kind, paths)| unread(*kind, paths));
        let comments = omissions.commented.first().map(|path| {
            let message =
                "Doc comments, as in this file, were not read. Add --comments to read them.";
            note(NoteKind::DocComments, path, message.to_owned())
        });
        let origin = |file: &File| self.settings(&file.path).left_out(file);
        let origins: Vec<_> = files.par_iter().map(|file| origin(file)).collect();
        let left_out = [Origin::Generated, Origin::Vendored].map(|wanted| {
            let own = (files.iter().zip(&origins)).filter(|(_, it)| **it == Some(wanted));
            left_out(
                wanted,
                &own.map(|(file, _)| &*file.path).collect::<Vec<_>>(),
            )
        });
        let configs = omissions.unused_configs.iter().map(|path| {
            let message = format!(
                "This file is not used, as a run reads one {CONFIG_NAME}. Run twicetold on its \
                 folder, or move its settings up."
            );
            note(NoteKind::UnusedSettings, path, message)
        });
        let mistakes: Vec<_> = files.par_iter().flat_map_iter(|it| mistakes(it)).collect();
        let guesses = (omissions.guesses.iter()).map(|(path, guess)| guessed(path, *guess));
        (unread.chain(comments).chain(left_out.into_iter().flatten()))
            .chain(configs.chain(mistakes).chain(guesses))
            .collect()
    }
}

fn note(kind: NoteKind, path: &Path, message: String) -> Note {
    Note {
        kind,
        path: path.to_owned(),
        line: None,
        message,
    }
}

/// Such as "This Word file was" or "2 Word files, such as this one, were".
fn these(kind: &str, number: usize) -> String {
    match number {
        1 => format!("This {kind} file was"),
        _ => format!("{number} {kind} files, such as this one, were"),
    }
}

fn unread(kind: UnreadKind, paths: &[PathBuf]) -> Note {
    let extension = paths[0].extension().unwrap_or_default().to_string_lossy();
    let advice = match kind.is_text {
        true => format!(
            "To read the kind as plain text, put `\"*.{extension}\" = \"text\"` under [formats] in \
             {CONFIG_NAME}."
        ),
        false => format!("Convert it to Markdown or text, or exclude `*.{extension}`."),
    };
    let message = format!("{} not read. {advice}", these(kind.name, paths.len()));
    note(NoteKind::UnreadDocuments, &paths[0], message)
}

fn left_out(origin: Origin, paths: &[&Path]) -> Option<Note> {
    let (kind, first) = match origin {
        Origin::Generated => (NoteKind::Generated, paths.first()?),
        Origin::Vendored => (NoteKind::Vendored, paths.first()?),
    };
    let these = these(kind.name(), paths.len());
    let message = format!("{these} left out. Add --generated to compare such files too.");
    Some(note(kind, first, message))
}

fn mistakes(file: &File) -> impl Iterator<Item = Note> {
    file.document.faults().map(|fault| Note {
        line: Some(file.document.position(fault.offset).line),
        ..note(NoteKind::Mistake, &file.path, fault.reason + ".")
    })
}

fn guessed(path: &Path, Guess { encoding, evidence }: Guess) -> Note {
    let message = format!(
        "This is not UTF-8, and {encoding} is a guess from {}. Save it as UTF-8.",
        count(evidence, "byte", "bytes")
    );
    note(NoteKind::GuessedEncoding, path, message)
}
