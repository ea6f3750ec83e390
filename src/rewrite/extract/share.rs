//! The shared file, and the includes that take the place of its copies.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::cut::{Cut, Page, indentation};
use super::runs::Run;
use crate::clones::File;
use crate::rewrite::wrapping::line_end;
use crate::rewrite::{Replacement, apply};
use crate::text::include::{Include, Link, LinkBase, folder_of, route};
use crate::text::{Document, Format, Span};

/// A passage in a file that pages can include.
pub struct Shared {
    cut: Arc<Cut>,
    is_new: bool,
}

impl Shared {
    /// `cut` must fill its file.
    pub fn existing(cut: Arc<Cut>) -> Self {
        Self { cut, is_new: false }
    }

    /// The ways to write `cut` to a new file at `path`, the one closest to its source first.
    pub fn drafts(cut: &Cut, path: &Path) -> Vec<Self> {
        let mut texts = [false, true]
            .map(|is_rooted| relinked(cut, path, is_rooted))
            .to_vec();
        texts.dedup();
        let draft = |text: &String| {
            let (source, span) = cut.generator().shared_file(&cut.slot(), text, path);
            let text = source[span.bytes()].to_owned();
            let file = File {
                path: path.to_owned(),
                scope: None,
                is_record: None,
                document: Document::read(source, cut.page.file.document.format()),
            };
            let words = file.document.words_in(span);
            let page = Page {
                file: Arc::new(file),
                is_included: true,
                ..cut.page.clone()
            };
            let run = Run {
                words,
                span,
                ..cut.run.clone()
            };
            let cut = Arc::new(Cut::of_text(page, run, text));
            Self { cut, is_new: true }
        };
        let canonical = cut.canonical();
        let drafts = texts.iter().map(draft);
        drafts
            .filter(|it| it.cut.canonical() == canonical)
            .collect()
    }

    pub fn path(&self) -> &Path {
        &self.cut.page.file.path
    }

    /// The text of the file if it has to be made, with the line ends of `model`.
    pub fn new_text(&self, model: &File) -> Option<String> {
        let source = self.cut.page.file.document.source();
        self.is_new
            .then(|| source.replace('\n', line_end(model.document.source())))
    }

    /// Checks that the links of the shared text lead where those of `copy` do, once it is on that page.
    pub fn check_links(&self, copy: &Cut) -> Result<(), String> {
        let page = &copy.page.file.path;
        for (ours, (path, file, base)) in self.cut.targets(page).into_iter().zip(copy.targets(page))
        {
            // An address is taken from the page's URL, and an included file is shown on other pages.
            let must_be_spelled_alike =
                base == LinkBase::Page || base != LinkBase::File && copy.page.is_included;
            if ours.1 != file || ours.2 != base || must_be_spelled_alike && ours.0 != path {
                return Err(format!(
                    "it needs its link spelled {path}, and {} cannot adjust that for each page",
                    copy.generator().name()
                ));
            }
        }
        Ok(())
    }

    /// The edits that include this in place of `copy`, whose canonical source is the same.
    pub fn replace(&self, copy: &Cut, usage: &[Include]) -> Result<Vec<Replacement>, String> {
        copy.check()?;
        self.check_links(copy)?;
        let slot = copy.slot();
        // In Markdown a comment is a block, and some generators cannot indent more than one.
        if self.cut.has_preamble()
            && !slot.margin().is_empty()
            && slot.document.format() == Format::Markdown
        {
            return Err("it is indented, and the included file opens with a comment".to_owned());
        }
        let statement = (copy.generator()).statement(&slot, &self.cut.full_slot(), usage)?;
        let line_end = line_end(slot.document.source());
        let next_line = format!("{line_end}{}", indentation(slot.margin()));
        let import = statement.import.map(|(at, text)| Replacement {
            span: Span::new(at..at),
            text: text.replace('\n', line_end),
        });
        let include = Replacement {
            span: slot.span,
            text: statement.text.replace('\n', &next_line),
        };
        Ok(import.into_iter().chain([include]).collect())
    }
}

/// The passage with its paths as a file at `path` needs them. With `is_rooted`, those that start from
/// the page start from the site's root instead, where the generator allows that.
fn relinked(cut: &Cut, path: &Path, is_rooted: bool) -> String {
    let (slot, root) = (cut.full_slot(), &cut.page.site.root);
    let links = cut
        .generator()
        .links(&slot)
        .into_iter()
        .zip(cut.targets(slot.page));
    let replacement = |(Link { span, base }, (written, file, _)): (_, (&str, PathBuf, _))| {
        let mut text = match base {
            _ if written.starts_with('/') => return None,
            LinkBase::File => route(folder_of(path), &file),
            LinkBase::PageOrRoot if is_rooted && file.starts_with(root) => {
                format!("/{}", route(root, &file))
            }
            _ => return None,
        };
        // Without it, a bundler looks for a package of that name.
        if base == LinkBase::File
            && !text.starts_with("../")
            && cut.generator().elements().is_empty()
        {
            text.insert_str(0, "./");
        }
        text.extend(written.ends_with('/').then_some('/'));
        (!text.contains(' ') || written.contains(' ')).then_some(Replacement { span, text })
    };
    apply(
        slot.text(),
        &links.filter_map(replacement).collect::<Vec<_>>(),
    )
}
