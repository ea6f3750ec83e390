//! The site of each document, and what includes what.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use foldhash::HashMap;
use rayon::prelude::*;

use crate::clones::File;
use crate::rewrite::extract::Page;
use crate::text::Format;
use crate::text::include::{Include, NoIncludes, Site};
use crate::workspace::watch::Layout;
use crate::workspace::{self, Sites};

/// Shared files that are not documents by their name often end in one of these.
const PARTIAL_EXTENSIONS: [&str; 6] = ["inc", "txt", "include", "partial", "snippet", "tmpl"];

/// Templates, notebooks and other files in the same formats are not built as pages are.
const PAGE_EXTENSIONS: &str =
    "md markdown mdown mkd mkdn mdx rst rest txt inc adoc asciidoc tex ltx xml dbk docbook dita";

type Entry = (Arc<File>, Result<Arc<Site>, NoIncludes>);

pub struct Pages {
    layout: Arc<Layout>,
    /// The texts of the buffers, which outrank the disk.
    open: Vec<Arc<File>>,
    /// The documents, and the included files in the format of the page that includes them.
    files: HashMap<PathBuf, Entry>,
    /// For each file, the site of each include of it, and whether that takes all of it.
    uses: HashMap<PathBuf, Vec<(Arc<Site>, bool)>>,
    /// The whole includes of each group of sites that can share a file.
    usage: Vec<(Arc<Site>, Vec<Include>)>,
}

impl Pages {
    pub fn new(documents: Vec<Arc<File>>, open: Vec<Arc<File>>, layout: &Arc<Layout>) -> Self {
        let mut sites = Sites::new(&documents);
        let with_site = |file: &Arc<File>| {
            (
                Arc::clone(file),
                sites.of(file, layout.settings(&file.path)),
            )
        };
        let mut unread: Vec<_> = documents.iter().map(with_site).collect();
        let mut pages = Self {
            layout: Arc::clone(layout),
            open,
            files: unread
                .iter()
                .map(|it| (it.0.path.clone(), it.clone()))
                .collect(),
            uses: HashMap::default(),
            usage: Vec::new(),
        };
        // An included file may include others.
        while !unread.is_empty() {
            let found: Vec<_> = (unread.into_par_iter())
                .filter_map(|(file, site)| {
                    let site = site.ok()?;
                    let includes = site.generator.includes(&file.path, file.document.source());
                    Some((file.document.format(), site, includes))
                })
                .collect();
            unread = Vec::new();
            for (format, site, includes) in found {
                for include in includes {
                    let partial =
                        (include.is_whole).then(|| pages.adopt(&include.target, format, &site));
                    unread.extend(partial.flatten().map(|file| (file, Ok(Arc::clone(&site)))));
                    pages.note(include, &site);
                }
            }
        }
        pages
    }

    /// Makes the file at `path` one of `site`, unless it has a site already. Returns it if so.
    pub fn adopt(&mut self, path: &Path, format: Format, site: &Arc<Site>) -> Option<Arc<File>> {
        let known = self.files.get(path);
        // Outside a configured site, a format's own includes are only a guess.
        if known.is_some_and(|it| {
            it.1.as_ref()
                .is_ok_and(|own| own.home.is_some() || site.home.is_none())
        }) {
            return None;
        }
        let settings = self.layout.settings(path);
        let is_partial = PARTIAL_EXTENSIONS
            .iter()
            .any(|it| path.extension().is_some_and(|own| own == *it));
        let is_alike = |own: Format| own.means_the_same_in(format) || format.means_the_same_in(own);
        let file = match known.map(|it| &it.0) {
            Some(file) if is_alike(file.document.format()) => Arc::clone(file),
            _ if !is_partial && !settings.known_format(path).is_some_and(is_alike) => return None,
            known => {
                let open = known
                    .or(self.open.iter().find(|it| it.path == path))
                    .map(|it| it.document.source().to_owned());
                let source = open.or_else(|| workspace::read_text(path, settings).ok())?;
                Arc::new(settings.file(path.to_owned(), source, format))
            }
        };
        self.files
            .insert(path.to_owned(), (Arc::clone(&file), Ok(Arc::clone(site))));
        Some(file)
    }

    /// The file at `path` as its site reads it.
    pub fn page(&self, path: &Path) -> Result<Page, NoIncludes> {
        let (file, site) = self
            .files
            .get(path)
            .ok_or_else(|| NoIncludes::new("its file was not read"))?;
        Ok(Page {
            file: Arc::clone(file),
            site: site.clone()?,
            is_included: self
                .uses
                .get(path)
                .is_some_and(|all| all.iter().any(|it| it.1)),
        })
    }

    /// Those that `isolate` lets `file` be compared with, in order of path.
    pub fn files_beside(&self, file: &File) -> Vec<Arc<File>> {
        let all = self.files.values().map(|it| &it.0);
        let is_beside =
            |it: &&Arc<File>| it.scope == file.scope || self.uses.contains_key(&it.path);
        let mut files: Vec<_> = all.filter(is_beside).cloned().collect();
        files.sort_by(|a, b| a.sort_key().cmp(b.sort_key()));
        files
    }

    pub fn usage(&self, site: &Site) -> &[Include] {
        let found = self.usage.iter().find(|it| it.0.shares_with(site));
        found.map_or(&[], |it| &it.1)
    }

    /// Checks that editing `page` changes nothing but what it shows itself.
    pub fn check_editable(&self, page: &Page) -> Result<(), &'static str> {
        let (path, site) = (&page.file.path, &page.site);
        let mut uses = self.uses.get(path).into_iter().flatten();
        let is_foreign = |it: &Site| {
            !it.shares_with(site) || it.generator.name() == "LaTeX" && it.root != site.root
        };
        let has_page_name = PAGE_EXTENSIONS.split(' ').any(|it| {
            path.extension()
                .is_some_and(|own| own.eq_ignore_ascii_case(it))
        });
        let is_readme = path
            .file_stem()
            .is_some_and(|it| it.eq_ignore_ascii_case("readme"));
        if uses.clone().any(|it| !it.1) {
            Err("another page includes a part of its file, which may then be another part")
        } else if uses.any(|it| is_foreign(&it.0)) {
            Err("another site includes its file")
        } else if is_readme && (site.home.is_none() || !path.starts_with(&site.root)) {
            Err("it is in a README, which is shown where includes do not work")
        } else if self.layout.settings(path).left_out(&page.file).is_some() {
            Err("its file is generated or vendored")
        } else if !page.is_included
            && !has_page_name
            && self.layout.settings(path).configured_format(path).is_none()
        {
            Err("its file is not named like a page")
        } else if path.is_symlink() {
            Err("its file is a link, and may be read from another folder")
        } else {
            Ok(())
        }
    }

    fn note(&mut self, include: Include, site: &Arc<Site>) {
        let uses = self.uses.entry(include.target.clone()).or_default();
        uses.push((Arc::clone(site), include.is_whole));
        if include.is_whole && self.files.contains_key(&include.target) {
            match self.usage.iter_mut().find(|it| it.0.shares_with(site)) {
                Some((_, all)) => all.push(include),
                None => self.usage.push((Arc::clone(site), vec![include])),
            }
        }
    }
}
