//! The `\input` of LaTeX.

use std::path::{Path, PathBuf};

use super::generator::{Generator, Include, Statement, native};
use super::paths::{extension_of, joined, plain_route};
use super::slot::{Slot, between, refuse_if};
use crate::text::Format;

pub struct Latex {
    /// The folder of the main file, from which every path starts.
    pub root: PathBuf,
}

impl Latex {
    /// Whether `source` is a document, and not a part of one.
    pub fn is_main(source: &str) -> bool {
        let mut code = source.lines().filter_map(|line| line.split('%').next());
        code.any(|line| line.contains("\\documentclass") && !line.contains("{subfiles}"))
    }
}

impl Generator for Latex {
    fn name(&self) -> &'static str {
        "LaTeX"
    }

    fn includes(&self, _page: &Path, source: &str) -> Vec<Include> {
        let include = |name: &str| {
            let mut target = joined(&self.root, name.trim());
            if extension_of(&target) != "tex" {
                target.as_mut_os_string().push(".tex");
            }
            Include::new(target, name, true)
        };
        let commands = ["\\input{", "\\include{"].into_iter();
        let names = commands.flat_map(|it| between(source, it, "}"));
        names.map(include).collect()
    }

    fn check(&self, slot: &Slot) -> Result<(), String> {
        refuse_if(
            !slot.is_included && !Self::is_main(slot.document.source()),
            "no main file includes its file, so the folder that paths start from is not known",
        )?;
        let marks = [
            "\\endinput",
            "\\include{",
            "{document}",
            "\\documentclass",
            "#1",
            "{frame}",
        ];
        match slot.first_of(&marks) {
            Some(mark) => Err(format!("it has `{mark}`, which must stay in its file")),
            None => Ok(()),
        }
    }

    fn check_file(&self, path: &Path) -> Result<(), String> {
        refuse_if(extension_of(path) != "tex", "its name must end in .tex")
    }

    fn new_files(&self, _page: &Path, stem: &str) -> Vec<PathBuf> {
        vec![self.root.join(format!("shared/{stem}.tex"))]
    }

    fn statement(&self, _: &Slot, shared: &Slot, usage: &[Include]) -> Result<Statement, String> {
        let path = plain_route(&self.root, shared.page)?;
        let with_extension = usage.iter().filter(|it| it.form.ends_with(".tex")).count();
        let short = (path.strip_suffix(".tex")).filter(|_| 2 * with_extension <= usage.len());
        native(Format::Latex, short.unwrap_or(&path))
    }

    fn splices_lines(&self) -> bool {
        true
    }
}
