//! The `{{#include}}` of mdBook.

use std::path::{Path, PathBuf};

use super::config::Config;
use super::generator::{Generator, Include, Link, LinkBase, NoIncludes, Statement};
use super::markdown;
use super::paths::{folder_of, joined, plain_route};
use super::slot::{Slot, between, refuse_if};

pub struct MdBook {
    source: PathBuf,
    /// The files that `SUMMARY.md` makes pages of.
    chapters: Vec<PathBuf>,
    /// Whether a preprocessor of the book's own may see a page before its includes are put in.
    has_preprocessors: bool,
}

impl MdBook {
    pub fn new(source: &Path, config: &Config, summary: &str) -> Result<Self, NoIncludes> {
        if config.flag(&["build", "use-default-preprocessors"]) == Some(false)
            && config.get(&["preprocessor", "links"]).is_none()
        {
            return Err(NoIncludes::until(
                "book.toml turns off the preprocessor that includes files. Add this to it",
                "[preprocessor.links]",
            ));
        }
        let is_early = |name: &String| {
            let after = config.names(&["preprocessor", name, "after"]);
            !["links", "index"].contains(&&**name) && !after.iter().any(|it| it == "links")
        };
        Ok(Self {
            source: source.to_owned(),
            chapters: (between(summary, "](", ")").map(|it| joined(source, it))).collect(),
            has_preprocessors: config.names(&["preprocessor"]).iter().any(is_early),
        })
    }

    pub fn source_folder(home: &Path, config: &Config) -> PathBuf {
        joined(home, &config.text(&["book", "src"]).unwrap_or("src".into()))
    }
}

impl Generator for MdBook {
    fn name(&self) -> &'static str {
        "mdBook"
    }

    fn includes(&self, page: &Path, source: &str) -> Vec<Include> {
        let include = |argument: &str| {
            let (file, part) = argument.split_once(':').unwrap_or((argument, ""));
            Include::new(joined(folder_of(page), file.trim()), file, part.is_empty())
        };
        between(source, "{{#include ", "}}").map(include).collect()
    }

    fn check(&self, slot: &Slot) -> Result<(), String> {
        markdown::check(slot)?;
        markdown::check_not_indented_code(slot)?;
        refuse_if(
            slot.page.ends_with("SUMMARY.md"),
            "it is in the book's table of contents",
        )?;
        // The later lines of a paragraph need no indentation.
        refuse_if(
            !slot.margin().is_empty() && !slot.is_one_paragraph(),
            "it is indented, and mdBook indents only the first line of an include",
        )?;
        if let Some(mark) = slot.first_of(&["{{#", "ANCHOR:", "ANCHOR_END:"]) {
            return Err(format!(
                "it has `{mark}`, which depends on the file it is in"
            ));
        }
        match slot.first_of(&["{{", "<!--", "```admonish", "```mermaid", "> [!", "$"]) {
            Some(mark) if self.has_preprocessors => Err(format!(
                "it has `{mark}`, which a preprocessor may expand before includes. Give those in \
                 book.toml `after = [\"links\"]`"
            )),
            _ => Ok(()),
        }
    }

    fn check_file(&self, path: &Path) -> Result<(), String> {
        refuse_if(
            self.chapters.iter().any(|it| it == path),
            "SUMMARY.md makes it a page of its own",
        )
    }

    fn new_files(&self, _page: &Path, stem: &str) -> Vec<PathBuf> {
        vec![self.source.join(format!("includes/{stem}.md"))]
    }

    fn statement(&self, slot: &Slot, shared: &Slot, _: &[Include]) -> Result<Statement, String> {
        let path = plain_route(slot.folder(), shared.page)?;
        Ok(format!("{{{{#include {path}}}}}").into())
    }

    fn splices_lines(&self) -> bool {
        true
    }

    fn links(&self, slot: &Slot) -> Vec<Link> {
        markdown::links(slot, |_, _| Some(LinkBase::Page))
    }
}
