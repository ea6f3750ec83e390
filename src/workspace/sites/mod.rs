//! Finds the site that a document belongs to, by the configuration in the folders above it.

mod files;
mod hugo;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use foldhash::HashMap;

use self::files::{Files, text_of};
use super::git::DOT_GIT;
use super::{CONFIG_NAME, GeneratorName as Name, Settings};
use crate::clones::File;
use crate::text::Format;
use crate::text::include::{
    Antora, Asciidoctor, Config, Dita, DocBook, Docusaurus, Generator, Latex, MdBook, Mdx, MkDocs,
    Myst, NoIncludes, Rst, Site, SphinxProject, folder_of, route,
};

type Found = Result<Arc<Site>, NoIncludes>;

/// Remembers what it has read, so it is made anew for each question.
pub struct Sites<'a> {
    pages: &'a [Arc<File>],
    files: Files,
    by_folder: HashMap<(PathBuf, Format), Found>,
    by_root: HashMap<(PathBuf, Name), Found>,
}

const SCRIPTS: [&str; 4] = ["js", "ts", "mjs", "cjs"];
/// Files that tell of a generator whose includes, if it has any, are not written here.
const OTHER_GENERATORS: [(&str, &str); 8] = [
    ("_config.yml", "Jekyll or Jupyter Book"),
    (".vitepress", "VitePress"),
    (".vuepress", "VuePress"),
    ("_quarto.yml", "Quarto"),
    ("myst.yml", "mystmd"),
    ("zensical.toml", "Zensical"),
    ("mint.json", "Mintlify"),
    ("docs.json", "Mintlify"),
];

impl<'a> Sites<'a> {
    /// `pages` show which way of including a project prefers.
    pub fn new(pages: &'a [Arc<File>]) -> Self {
        Self {
            pages,
            files: Files::default(),
            by_folder: HashMap::default(),
            by_root: HashMap::default(),
        }
    }

    pub fn of(&mut self, file: &File, settings: &Settings) -> Found {
        let (folder, source) = (folder_of(&file.path), file.document.source());
        if !file.path.is_absolute() {
            return Err(NoIncludes::new("it is in no file yet"));
        }
        match (file.document.format(), settings.generator) {
            (Format::Xml, name) if name == Some(Name::Dita) || Dita::reads(&file.path, source) => {
                Ok(site(Dita, folder, None))
            }
            (Format::Xml, name) if name == Some(Name::DocBook) || DocBook::reads(source) => {
                Ok(site(DocBook, folder, None))
            }
            (Format::Latex, _) if Latex::is_main(source) => Ok(latex(folder)),
            (format, _) => {
                let key = (folder.to_owned(), format);
                if let Some(known) = self.by_folder.get(&key) {
                    return known.clone();
                }
                let found = self.search(folder, format, settings);
                self.by_folder.entry(key).or_insert(found).clone()
            }
        }
    }

    fn search(&mut self, folder: &Path, format: Format, settings: &Settings) -> Found {
        let (all, fallback): (&[Name], _) = match format {
            Format::Rst => (&[Name::Sphinx], Some(Name::Docutils)),
            Format::AsciiDoc => (&[Name::Antora], Some(Name::Asciidoctor)),
            Format::Mdx => (&[Name::Docusaurus], Some(Name::Mdx)),
            Format::Latex => (&[Name::Latex], None),
            Format::Markdown => (
                &[
                    Name::MkDocs,
                    Name::MdBook,
                    Name::Docusaurus,
                    Name::Hugo,
                    Name::Myst,
                ],
                None,
            ),
            _ => {
                return Err(NoIncludes::new(
                    "its format has no includes that twicetold knows",
                ));
            }
        };
        // One project has both of these.
        let chosen = settings.generator.map(|name| match (name, format) {
            (Name::Sphinx, Format::Markdown) => Name::Myst,
            (Name::Myst, Format::Rst) => Name::Sphinx,
            _ => name,
        });
        let chosen = chosen.filter(|it| all.contains(it) || fallback == Some(*it));
        // A folder may have the configuration of a generator that is no longer used.
        let (mut lacking, mut other, mut outside) = (None, None, None);
        for home in folder.ancestors() {
            for &name in all
                .iter()
                .filter(|it| chosen.is_none_or(|name| name == **it))
            {
                let Some(config) = self.config_in(home, name, settings) else {
                    continue;
                };
                match self.configured(name, &config, folder, settings) {
                    Some(Ok(site)) => return Ok(site),
                    Some(Err(error)) => lacking = lacking.or(Some(error)),
                    None => outside = outside.or(Some(config)),
                }
            }
            other = other.or_else(|| self.other_generator(home, folder, format));
            if self.files.has(home, DOT_GIT) {
                break;
            }
        }
        if let Some(error) = lacking {
            return Err(error);
        }
        if let Some(name) = other.filter(|_| chosen.is_none()) {
            return Err(NoIncludes::new(format!(
                "twicetold writes no includes for {name}"
            )));
        }
        if let Some(config) = outside.filter(|_| fallback.is_none()) {
            let config = config.file_name().unwrap_or_default().display();
            return Err(NoIncludes::new(format!(
                "it is not among the pages of {config}"
            )));
        }
        match chosen.or(fallback) {
            Some(name) if format != Format::Latex => self.unconfigured(name, folder, settings),
            _ if format == Format::Latex => Err(NoIncludes::new(
                "no file in its folder or above has \\documentclass, so the folder that paths start from is not known",
            )),
            _ => Err(NoIncludes::new(format!(
                "plain Markdown has no includes, and no site generator's configuration was found. \
                 If one builds these pages, name it as `generator` in {CONFIG_NAME}"
            ))),
        }
    }

    /// What builds the pages in `folder` from `home`, if its includes are not written here.
    fn other_generator(
        &mut self,
        home: &Path,
        folder: &Path,
        format: Format,
    ) -> Option<&'static str> {
        let is_markdown = matches!(format, Format::Markdown | Format::Mdx);
        // Hugo pipes other formats to their own programs, which then cannot find a file.
        if !is_markdown
            && folder.starts_with(home.join("content"))
            && hugo::config_in(&mut self.files, home).is_some()
        {
            return Some("Hugo, but in Markdown");
        }
        let found = OTHER_GENERATORS
            .iter()
            .find(|it| self.files.has(home, it.0));
        found.filter(|_| is_markdown).map(|it| it.1)
    }

    fn config_in(&mut self, home: &Path, name: Name, settings: &Settings) -> Option<PathBuf> {
        let files = &mut self.files;
        match name {
            Name::Sphinx | Name::Myst => files.find(home, "conf", &["py"]),
            Name::Antora => files.find(home, "antora", &["yml"]),
            Name::MkDocs => files.find(home, "mkdocs", &["yml", "yaml"]),
            Name::MdBook => files.find(home, "book", &["toml"]),
            Name::Hugo => hugo::config_in(files, home),
            Name::Docusaurus => (files.find(home, "docusaurus.config", &SCRIPTS)).or_else(|| {
                let beside = files.has(home, "website").then(|| home.join("website"))?;
                files.find(&beside, "docusaurus.config", &SCRIPTS)
            }),
            Name::Latex => {
                let names = files.names_in(home);
                let sources = names.iter().filter(|it| it.ends_with(".tex"));
                let mut paths = sources.map(|it| home.join(it));
                paths.find(|it| Latex::is_main(&text_of(it, settings)))
            }
            _ => None,
        }
    }

    /// The site that the file `config` describes, unless `folder` has none of its pages.
    fn configured(
        &mut self,
        name: Name,
        config: &Path,
        folder: &Path,
        settings: &Settings,
    ) -> Option<Found> {
        let home = match name {
            Name::Hugo if folder_of(config).ends_with("config/_default") => {
                config.ancestors().nth(3)?
            }
            _ => folder_of(config),
        };
        let values = match name {
            Name::MkDocs | Name::MdBook | Name::Hugo => match self.files.config(config, settings) {
                Ok(values) => values,
                Err(error) => return Some(Err(error)),
            },
            Name::Docusaurus => return self.docusaurus(config, folder, settings).map(Ok),
            Name::Latex => return Some(Ok(latex(home))),
            _ => Default::default(),
        };
        let root = match name {
            Name::MkDocs => MkDocs::docs_folder(home, &values),
            Name::MdBook => MdBook::source_folder(home, &values),
            Name::Hugo => hugo::content_folder(&mut self.files, (home, &values), folder, settings),
            _ => home.to_owned(),
        };
        (folder.starts_with(&root)).then(|| self.at_root(name, (home, &values), root, settings))
    }

    /// A site whose configuration is not known, and is taken to have the defaults.
    fn unconfigured(&mut self, name: Name, folder: &Path, settings: &Settings) -> Found {
        let top = settings
            .config
            .as_deref()
            .map(folder_of)
            .filter(|it| folder.starts_with(it));
        let home = top.or(settings.folder_holding(folder)).unwrap_or(folder);
        let named = |names: &[&str]| {
            let mut inside = folder.ancestors().take_while(|it| it.starts_with(home));
            inside.find(|it| names.iter().any(|name| it.ends_with(name)))
        };
        let root = match name {
            Name::Docutils => return Ok(site(Rst(None), home, None)),
            Name::Asciidoctor => return Ok(site(Asciidoctor, home, None)),
            Name::Mdx => {
                let pages = named(&["pages", "content", "docs"]).unwrap_or(home);
                return Ok(site(mdx(None, pages), pages, None));
            }
            Name::Docusaurus => {
                let pages = named(&["docs"]).unwrap_or(home);
                let docusaurus = Docusaurus::new(home, "", &Config::default(), "");
                return Ok(site(mdx(Some(docusaurus), pages), pages, Some(home)));
            }
            _ => named(&["docs", "doc", "src", "source", "content"]).unwrap_or(home),
        };
        self.at_root(name, (home, &Config::default()), root.to_owned(), settings)
    }

    fn at_root(
        &mut self,
        name: Name,
        (home, config): (&Path, &Config),
        root: PathBuf,
        settings: &Settings,
    ) -> Found {
        if let Some(known) = self.by_root.get(&(root.clone(), name)) {
            return known.clone();
        }
        let is_certain = settings.generator == Some(name);
        let sphinx = || SphinxProject::new(&root, &text_of(&root.join("conf.py"), settings));
        let at = Some(home);
        let found = match name {
            Name::Sphinx => Ok(site(Rst(Some(sphinx())), &root, at)),
            Name::Myst => Myst::new(sphinx(), is_certain).map(|it| site(it, &root, at)),
            Name::MkDocs => {
                // A setting can vouch for an extension only where no configuration says otherwise.
                let is_certain = is_certain && config.names(&[]).is_empty();
                MkDocs::new((home, &root), config, is_certain, Path::exists)
                    .map(|it| site(it, &root, at))
            }
            Name::MdBook => {
                let summary = text_of(&root.join("SUMMARY.md"), settings);
                MdBook::new(&root, config, &summary).map(|it| site(it, &root, at))
            }
            Name::Hugo => {
                hugo::generator(&mut self.files, (home, config), &root, self.pages, settings)
                    .map(|it| site(it, &root, at))
            }
            _ => {
                let component = root.clone();
                Ok(site(Antora { component }, &root, at))
            }
        };
        self.by_root.entry((root, name)).or_insert(found).clone()
    }

    /// Each version, translation and plugin has pages of its own.
    fn docusaurus(
        &mut self,
        config: &Path,
        folder: &Path,
        settings: &Settings,
    ) -> Option<Arc<Site>> {
        let (home, script) = (folder_of(config), text_of(config, settings));
        let path = route(home, folder);
        let parts: Vec<_> = path.split('/').collect();
        let depth = match parts[..] {
            ["src", "pages", ..] | ["versioned_docs", _, ..] => 2,
            ["i18n", _, _, _, ..] => 4,
            ["..", name, ..] if script.contains(&format!("../{name}")) => 2,
            ["" | ".." | "src" | "static" | "i18n" | "versioned_docs", ..] => return None,
            _ => 1,
        };
        let pages = folder.ancestors().nth(parts.len() - depth)?;
        let lists = [
            (home, "sidebars"),
            (folder, "_category_"),
            (folder, "index"),
            (folder, "README"),
        ];
        let extensions = [&SCRIPTS[..], &["json", "yml", "yaml", "md", "mdx"]].concat();
        let lists = lists
            .iter()
            .filter_map(|it| self.files.find(it.0, it.1, &extensions));
        let lists: String = lists.map(|it| text_of(&it, settings)).collect();
        let package = self
            .files
            .config(&home.join("package.json"), settings)
            .unwrap_or_default();
        let docusaurus = Docusaurus::new(home, &script, &package, &lists);
        Some(site(mdx(Some(docusaurus), pages), pages, Some(home)))
    }
}

fn site(generator: impl Generator + 'static, root: &Path, home: Option<&Path>) -> Arc<Site> {
    Arc::new(Site {
        generator: Box::new(generator),
        root: root.to_owned(),
        home: home.map(Path::to_owned),
    })
}

fn latex(folder: &Path) -> Arc<Site> {
    let root = folder.to_owned();
    site(Latex { root }, folder, None)
}

fn mdx(docusaurus: Option<Docusaurus>, pages: &Path) -> Mdx {
    Mdx {
        docusaurus,
        pages: pages.to_owned(),
        exists: Path::exists,
    }
}
