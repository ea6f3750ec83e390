//! MkDocs, with the extension `pymdownx.snippets` or the plugin `include-markdown`.

use std::path::{Path, PathBuf};

use ignore::gitignore::{Gitignore, GitignoreBuilder};

use super::config::Config;
use super::generator::{Generator, Include, Link, LinkBase, NoIncludes, Statement};
use super::markdown;
use super::paths::{extension_of, folder_of, joined, plain_route, route};
use super::slot::{Slot, between, refuse_if, string_literals};
use crate::text::readers::scan::Lines;

pub struct MkDocs {
    home: PathBuf,
    docs: PathBuf,
    /// The folders in which snippets are looked up, in order. With none, the plugin is used.
    bases: Vec<PathBuf>,
    is_confined_to_bases: bool,
    excluded: Gitignore,
    /// Whether a link that opens with `/` is taken from the folder of the pages.
    has_rooted_links: bool,
    has_line_breaks: bool,
    /// A plugin or hook that may rewrite a page before its snippets are put in.
    rewriter: Option<String>,
    exists: fn(&Path) -> bool,
}

const SNIPPETS: &str = "pymdownx.snippets";
const PLUGIN: &str = "include-markdown";
/// The plugins that are known to leave a page's Markdown alone.
const PASSIVE_PLUGINS: &str = "search redirects minify social offline privacy optimize meta mike rss \
    glightbox awesome-pages awesome-nav literate-nav section-index autorefs mkdocstrings typeset info";

impl MkDocs {
    /// `home` is the folder of `mkdocs.yml`, and MkDocs is taken to run there.
    pub fn new(
        (home, docs): (&Path, &Path),
        config: &Config,
        is_certain: bool,
        exists: fn(&Path) -> bool,
    ) -> Result<Self, NoIncludes> {
        let docs = docs.to_owned();
        let snippets = config.get(&["markdown_extensions", SNIPPETS]);
        let has_plugin = config.get(&["plugins", PLUGIN]).is_some();
        if snippets.is_none() && !has_plugin && !is_certain {
            let (place, lines) = match config.get(&["markdown_extensions"]) {
                Some(_) => ("markdown_extensions in mkdocs.yml", "  - pymdownx.snippets"),
                None => ("mkdocs.yml", "markdown_extensions:\n  - pymdownx.snippets"),
            };
            let reason = format!(
                "MkDocs includes files only with an extension. Install pymdown-extensions, and add \
                 this to {place}"
            );
            return Err(NoIncludes::until(reason, lines));
        }
        let uses_plugin = snippets.is_none() && has_plugin;
        let snippets = snippets.unwrap_or_default();
        let mut names = snippets.names(&["base_path"]);
        names.extend(names.is_empty().then(|| ".".to_owned()));
        let base = |name: &String| match name.strip_prefix("!relative ") {
            Some(name) => (name.strip_prefix("$config_dir").map(|it| joined(home, it)))
                .or_else(|| name.strip_prefix("$docs_dir").map(|it| joined(&docs, it))),
            None if name.starts_with('!') => None,
            None if name.starts_with('/') => Some(name.into()),
            None => Some(joined(home, name)),
        };
        let bases: Vec<_> = names.iter().filter_map(base).collect();
        if bases.is_empty() {
            return Err(NoIncludes::until(
                "the snippets' base_path in mkdocs.yml names no fixed folder. Add this to it",
                "- !relative $config_dir",
            ));
        }
        let mut excluded = GitignoreBuilder::new(&docs);
        let own = config.text(&["exclude_docs"]).unwrap_or_default();
        for line in [".*", "/templates/"].into_iter().chain(own.lines()) {
            // MkDocs takes a comment at a line's end, and a pattern that is not valid excludes nothing.
            let _ = excluded.add_line(None, line.split(" #").next().unwrap_or(line).trim());
        }
        let is_active = |name: &String| {
            let name = name.trim_start_matches("material/");
            !name.starts_with("git-") && !PASSIVE_PLUGINS.split_whitespace().any(|it| it == name)
        };
        let mut rewriters = config.names(&["hooks"]).into_iter();
        let links = config.text(&["validation", "links", "absolute_links"]);
        let links = links.or_else(|| config.text(&["validation", "absolute_links"]));
        Ok(Self {
            home: home.to_owned(),
            bases: if uses_plugin { Vec::new() } else { bases },
            is_confined_to_bases: snippets.flag(&["restrict_base_path"]).unwrap_or(true),
            excluded: excluded.build().unwrap_or_else(|_| Gitignore::empty()),
            has_rooted_links: links.is_some_and(|it| it == "relative_to_docs"),
            has_line_breaks: config.get(&["markdown_extensions", "nl2br"]).is_some(),
            rewriter: (rewriters.next())
                .or_else(|| config.names(&["plugins"]).into_iter().find(is_active)),
            docs,
            exists,
        })
    }

    pub fn docs_folder(home: &Path, config: &Config) -> PathBuf {
        joined(home, &config.text(&["docs_dir"]).unwrap_or("docs".into()))
    }

    fn uses_plugin(&self) -> bool {
        self.bases.is_empty()
    }

    /// The first file of this name in the bases.
    fn look_up(&self, name: &str) -> Option<PathBuf> {
        let mut files = self.bases.iter().map(|base| joined(base, name));
        files.find(|it| (self.exists)(it))
    }

    fn snippet_name(&self, file: &Path) -> Result<String, String> {
        let is_found = |base: &&PathBuf| {
            let mut earlier = self.bases.iter().take_while(|it| it != base);
            !earlier.any(|it| (self.exists)(&joined(it, &route(base, file))))
        };
        let inside = self.bases.iter().filter(|base| file.starts_with(base));
        let outside = self.bases.iter().filter(|_| !self.is_confined_to_bases);
        let base = inside.chain(outside).find(is_found).ok_or_else(|| {
            let folder = route(&self.home, folder_of(file));
            format!(
                "snippets are not looked for there. Add \"{folder}\" to base_path in mkdocs.yml"
            )
        })?;
        plain_route(base, file)
    }

    fn snippets(&self, source: &str) -> Vec<Include> {
        let (mut names, mut is_in_block) = (Vec::new(), false);
        for line in Lines::new(source, 0).map(|line| line.text) {
            let rest = line.trim_start_matches('-').strip_prefix("8<-");
            match rest.map(|it| it.trim_start_matches('-').trim()) {
                Some("") => is_in_block = !is_in_block,
                Some(rest) => names.extend(string_literals(rest).next()),
                None => names.extend(is_in_block.then_some(line)),
            }
        }
        let include = |name: &str| {
            let (file, part) = name.split_once(':').unwrap_or((name, ""));
            Some(Include::new(self.look_up(file)?, name, part.is_empty()))
        };
        names.into_iter().filter_map(include).collect()
    }
}

impl Generator for MkDocs {
    fn name(&self) -> &'static str {
        "MkDocs"
    }

    fn includes(&self, page: &Path, source: &str) -> Vec<Include> {
        let include = |tag: &str| {
            let name = string_literals(tag).next()?;
            let is_near = name.starts_with("./") || name.starts_with("../");
            let base = if is_near { folder_of(page) } else { &self.docs };
            Some(Include::new(joined(base, name), name, !tag.contains('=')))
        };
        let tags = between(source, "{%", "%}").filter(|it| it.trim().starts_with("include"));
        let mut includes: Vec<_> = tags.filter_map(include).collect();
        if source.contains("8<") {
            includes.extend(self.snippets(source));
        }
        includes
    }

    fn check(&self, slot: &Slot) -> Result<(), String> {
        markdown::check(slot)?;
        refuse_if(
            slot.follows_bullet(),
            "it follows a bullet, and an include needs a line of its own",
        )?;
        refuse_if(slot.margin().contains('\t'), "it is indented with tabs")?;
        markdown::check_blank_line_below(slot)?;
        refuse_if(
            slot.text().contains("8<"),
            "it has a mark of the snippets extension",
        )?;
        let mark = slot.first_of(&["{{", "{%", "{#", "<!--", "{!", "[["]);
        if let (Some(mark), Some(rewriter)) = (mark, &self.rewriter) {
            return Err(format!(
                "it has `{mark}`, which {rewriter} may expand in pages but not in included files"
            ));
        }
        let above = slot.before();
        refuse_if(
            self.uses_plugin() && above.rfind("{% raw") > above.rfind("{% endraw"),
            "it is in a raw block",
        )
    }

    fn check_file(&self, path: &Path) -> Result<(), String> {
        if ["md", "markdown", "mdown", "mkdn", "mkd"].contains(&extension_of(path))
            && path.starts_with(&self.docs)
            && !(self.excluded.matched_path_or_any_parents(path, false)).is_ignore()
        {
            let name = route(&self.docs, path);
            let pattern = name
                .rsplit_once('/')
                .map_or(name.clone(), |it| format!("{}/", it.0));
            return Err(format!(
                "MkDocs would build it as a page of its own. Put it outside {}, or add \
                 \"/{pattern}\" to exclude_docs in mkdocs.yml",
                route(&self.home, &self.docs),
            ));
        }
        match self.uses_plugin() {
            true => Ok(()),
            false => self.snippet_name(path).map(drop),
        }
    }

    fn new_files(&self, _page: &Path, stem: &str) -> Vec<PathBuf> {
        let bases = self.bases.iter().chain([&self.home]);
        let in_base = |base: &PathBuf| {
            let is_for_snippets = *base != self.home && !self.docs.starts_with(base);
            let own = is_for_snippets.then(|| base.join(format!("{stem}.md")));
            let folders = ["includes", "snippets", ".snippets"];
            let files = folders.map(|folder| base.join(format!("{folder}/{stem}.md")));
            own.into_iter()
                .chain(files)
                .chain([base.join(format!("{stem}.md.inc"))])
        };
        bases.flat_map(in_base).collect()
    }

    fn statement(&self, slot: &Slot, shared: &Slot, _: &[Include]) -> Result<Statement, String> {
        if !self.uses_plugin() {
            return Ok(format!("--8<-- \"{}\"", self.snippet_name(shared.page)?).into());
        }
        let path = plain_route(slot.folder(), shared.page)?;
        let start = if path.starts_with("../") { "" } else { "./" };
        Ok(format!("{{% include-markdown \"{start}{path}\" %}}").into())
    }

    fn splices_lines(&self) -> bool {
        true
    }

    fn keeps_line_breaks(&self, _slot: &Slot) -> bool {
        self.has_line_breaks
    }

    fn links(&self, slot: &Slot) -> Vec<Link> {
        let mut links = markdown::links(slot, |path, _| {
            let names_a_file = !extension_of(Path::new(path)).is_empty();
            Some(match self.has_rooted_links && names_a_file {
                true => LinkBase::PageOrRoot,
                false => LinkBase::Page,
            })
        });
        if self.uses_plugin() {
            links.iter_mut().for_each(|link| link.base = LinkBase::File);
        }
        links
    }
}
