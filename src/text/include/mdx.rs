//! Partials in MDX: a file that is imported, and used as a component.

use std::path::{Path, PathBuf};

use super::config::Config;
use super::generator::{Generator, Include, Link, LinkBase, Statement};
use super::markdown;
use super::paths::{extension_of, folder_of, joined, plain_route, route, stem_of};
use super::slot::{Slot, between, refuse_if, string_literals, without_code};
use crate::text::readers::scan::{Lines, after_front_matter, offset_in};
use crate::text::{Block, Document, InlineKind, Node, NodeKind, Role, Span};

pub struct Mdx {
    pub docusaurus: Option<Docusaurus>,
    /// The folder in which each file is a page.
    pub pages: PathBuf,
    pub exists: fn(&Path) -> bool,
}

pub struct Docusaurus {
    /// What `@site` stands for.
    home: PathBuf,
    /// Whether `.md` files are plain CommonMark, which has no imports.
    has_plain_md: bool,
    /// Whether pages list others with their descriptions.
    shows_descriptions: bool,
    /// From version 3.2, the table of contents has the headings of partials.
    lists_headings_of_partials: bool,
    has_line_breaks: bool,
    /// Whether files and folders whose names open with `_` are no pages, as is the default.
    hides_underscored: bool,
}

impl Docusaurus {
    /// `config` is the configuration's JavaScript, `package` is `package.json`, and `indexes` has the
    /// text of all that may list the page.
    pub fn new(home: &Path, config: &str, package: &Config, indexes: &str) -> Self {
        let value_of = |key| between(config, key, "\n").filter_map(|it| string_literals(it).next());
        let mut exclusions = between(config, "exclude: [", "]").filter(|it| it.contains('*'));
        let version = ["dependencies", "devDependencies"].iter().find_map(|list| {
            let version = package.text(&[list, "@docusaurus/core"])?;
            let mut numbers = version.trim_start_matches(['^', '~']).split('.');
            numbers
                .next()?
                .parse()
                .ok()
                .zip(numbers.next()?.parse().ok())
        });
        Self {
            home: home.to_owned(),
            has_plain_md: value_of("format:").any(|it| it == "md" || it == "detect"),
            shows_descriptions: ["generated-index", "<DocCardList"]
                .iter()
                .any(|it| indexes.contains(it)),
            lists_headings_of_partials: version.is_some_and(|it| it >= (3, 2)),
            has_line_breaks: config.contains("remark-breaks"),
            hides_underscored: exclusions.all(|it| it.contains("/_") || it.contains("GlobExclude")),
        }
    }
}

/// What the code in a page can use, and that in a partial cannot.
const PAGE_VALUES: [&str; 5] = ["props", "frontMatter", "contentTitle", "metadata", "toc"];

/// An `import` or `export` statement.
struct Declaration<'a> {
    text: &'a str,
    end: usize,
    /// The module that is imported.
    from: Option<&'a str>,
}

impl<'a> Declaration<'a> {
    fn names(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        let head = match self.from {
            Some(_) => self.text.split(['"', '\'']).next(),
            None => self.text.split(['=', '(']).next(),
        };
        let keywords = [
            "import", "export", "from", "as", "const", "let", "function", "default",
        ];
        identifiers(head.unwrap_or("")).filter(move |it| !keywords.contains(it))
    }
}

impl Mdx {
    fn resolve(&self, page: &Path, module: &str) -> PathBuf {
        match (module.strip_prefix("@site/"), &self.docusaurus) {
            (Some(rest), Some(site)) => joined(&site.home, rest),
            _ => joined(folder_of(page), module),
        }
    }

    fn check_for_docusaurus(site: &Docusaurus, slot: &Slot) -> Result<(), String> {
        let source = slot.document.source();
        let front_matter = &source[..after_front_matter(source)];
        let is_plain = (front_matter.lines()).any(|line| line.trim() == "format: md");
        refuse_if(
            is_plain || site.has_plain_md && extension_of(slot.page) != "mdx",
            "Docusaurus reads its page as CommonMark, which has no imports. End its name in .mdx",
        )?;
        refuse_if(
            site.shows_descriptions && gives_description(slot),
            "it gives the page the description that other pages show. Set `description` in its \
             front matter first",
        )?;
        let (document, nodes) = (slot.document, slot.document.structure().nodes());
        for heading in slot.headings() {
            let words = |node: &Node| &document.symbols()[node.words.indices()];
            let twins = nodes.iter().filter(|it| {
                matches!(it.kind, NodeKind::Heading(_)) && words(it) == words(heading)
            });
            refuse_if(
                !site.lists_headings_of_partials,
                "it has a heading, which the table of contents would lose",
            )?;
            refuse_if(
                twins.count() > 1,
                "it has a heading that the page has twice, whose anchor would change",
            )?;
        }
        Ok(())
    }
}

impl Generator for Mdx {
    fn name(&self) -> &'static str {
        self.docusaurus.as_ref().map_or("MDX", |_| "Docusaurus")
    }

    fn includes(&self, page: &Path, source: &str) -> Vec<Include> {
        let include = |statement: &str| {
            let written = string_literals(statement).next()?;
            let module = written.rsplit('!').next()?;
            (module.ends_with(".md") || module.ends_with(".mdx"))
                .then(|| Include::new(self.resolve(page, module), module, module == written))
        };
        between(source, "import ", "\n")
            .filter_map(include)
            .collect()
    }

    fn check(&self, slot: &Slot) -> Result<(), String> {
        markdown::check_parsed_apart(slot)?;
        markdown::check_not_in_tight_list(slot)?;
        refuse_if(
            !declarations(slot.alone).is_empty(),
            "it has an import or export, which the rest of the page would lose",
        )?;
        let used = names_used(slot);
        let declared = declarations(slot.document);
        let exports = declared.iter().filter(|it| it.from.is_none());
        let mut own = exports.flat_map(Declaration::names).chain(PAGE_VALUES);
        if let Some(name) = own.find(|name| used.iter().any(|it| it == name)) {
            return Err(format!("it uses `{name}`, which only its page has"));
        }
        let prose = slot.prose();
        refuse_if(
            prose.contains("require(") || prose.contains("import("),
            "it loads a file in an expression",
        )?;
        // A component may look at its children, and an imported file hides them.
        let mut above = slot
            .lines_above()
            .map(str::trim)
            .filter(|it| !it.is_empty());
        refuse_if(
            above
                .next()
                .is_some_and(|it| it.starts_with("<Tabs") || it == "</TabItem>")
                && slot.text().starts_with("<TabItem")
                || slot.text().starts_with("<summary"),
            "the component around it needs to see it",
        )?;
        if let Some(site) = &self.docusaurus {
            return Self::check_for_docusaurus(site, slot);
        }
        refuse_if(
            slot.headings().next().is_some(),
            "it has a heading, which a table of contents would lose",
        )?;
        let is_imported = |name: &str| declared.iter().any(|it| it.names().any(|it| it == name));
        let mut components = between(&prose, "<", ">").filter_map(|it| identifiers(it).next());
        match components.find(|it| it.starts_with(char::is_uppercase) && !is_imported(it)) {
            Some(name) => Err(format!("it uses `{name}`, which the page does not import")),
            None => Ok(()),
        }
    }

    fn check_file(&self, path: &Path) -> Result<(), String> {
        let is_md = self.docusaurus.as_ref().is_some_and(|it| !it.has_plain_md);
        refuse_if(
            extension_of(path) != "mdx" && !(is_md && extension_of(path) == "md"),
            "its name must end in .mdx",
        )?;
        let hides = match &self.docusaurus {
            Some(site) => site.hides_underscored,
            // Next.js makes a route of each file in `pages`.
            None => !self.pages.ends_with("pages"),
        };
        let is_hidden =
            |folder: &Path| hides && route(folder, path).split('/').any(|it| it.starts_with('_'));
        let others = self.docusaurus.iter().flat_map(|site| {
            ["docs", "blog", "src/pages", "versioned_docs"].map(|it| site.home.join(it))
        });
        let mut folders = others.chain([self.pages.clone()]);
        refuse_if(
            folders.any(|it| path.starts_with(&it) && !is_hidden(&it)),
            match hides {
                true => "it would be a page of its own. Start its name, or its folder's, with _",
                false => "it would be a page of its own. Put it outside the folder of the pages",
            },
        )
    }

    fn new_files(&self, _page: &Path, stem: &str) -> Vec<PathBuf> {
        let names = [
            format!("_partials/_{stem}.mdx"),
            format!("../partials/{stem}.mdx"),
        ];
        names.iter().map(|it| joined(&self.pages, it)).collect()
    }

    fn statement(&self, slot: &Slot, shared: &Slot, _: &[Include]) -> Result<Statement, String> {
        let leads_to_a_page =
            |it: &Link| it.base == LinkBase::File && shared.text()[it.span.bytes()].contains(".md");
        refuse_if(
            !shared.page.starts_with(&self.pages) && self.links(shared).iter().any(leads_to_a_page),
            "it links to a page, which works only from a partial in the folder of the pages",
        )?;
        let (source, declared) = (slot.document.source(), declarations(slot.document));
        let imports_it = |it: &&Declaration| {
            !it.text.contains('{')
                && (it.from).is_some_and(|it| self.resolve(slot.page, it) == shared.page)
        };
        if let Some(name) = declared
            .iter()
            .filter(imports_it)
            .find_map(|it| it.names().next())
        {
            return Ok(format!("<{name} />").into());
        }
        let mut name = component_name(stem_of(shared.page));
        let is_taken = |name: &str| {
            source.contains(&format!("<{name}"))
                || declared.iter().any(|it| it.names().any(|it| it == name))
        };
        while is_taken(&name) {
            name += "Partial";
        }
        let path = plain_route(slot.folder(), shared.page)?;
        let start = if path.starts_with("../") { "" } else { "./" };
        let line = format!("import {name} from '{start}{path}';");
        let first_word = body(slot.document).next().map_or(0, |it| it.1);
        let is_leading = |it: &&Declaration| it.from.is_some() && it.end <= first_word;
        let import = match (
            declared.iter().rfind(is_leading),
            after_front_matter(source),
        ) {
            (Some(last), _) => (last.end, format!("\n{line}")),
            (None, 0) => (0, format!("{line}\n\n")),
            (None, at) if source[at..].starts_with(['\n', '\r']) => (at, format!("\n{line}\n")),
            (None, at) => (at, format!("\n{line}\n\n")),
        };
        Ok(Statement {
            text: format!("<{name} />"),
            import: Some(import),
        })
    }

    fn keeps_line_breaks(&self, _slot: &Slot) -> bool {
        (self.docusaurus.as_ref()).is_some_and(|it| it.has_line_breaks)
    }

    fn with_needs(&self, slot: &Slot) -> Option<String> {
        let used = names_used(slot);
        let is_used = |it: &Declaration| it.names().any(|name| used.iter().any(|it| it == name));
        let imports = declarations(slot.document).into_iter().filter(is_used);
        let imports: Vec<_> = imports.map(|it| it.text).collect();
        let parts = [
            imports.join("\n"),
            slot.text().to_owned(),
            markdown::definitions(slot).join("\n"),
        ];
        let parts: Vec<_> = parts.into_iter().filter(|it| !it.is_empty()).collect();
        (parts.len() > 1).then(|| parts.join("\n\n").replace("\r\n", "\n"))
    }

    fn links(&self, slot: &Slot) -> Vec<Link> {
        let mut links = markdown::links(slot, |path, kind| {
            let extension = extension_of(Path::new(path));
            let is_near = path.starts_with('.') || (self.exists)(&joined(slot.folder(), path));
            match (&self.docusaurus, kind) {
                _ if path.starts_with('@') => None,
                (Some(_), InlineKind::Image) => Some(LinkBase::File),
                // It is looked for beside the file first, and then from the folder of the pages.
                (Some(_), _) if ["md", "mdx"].contains(&extension) => {
                    is_near.then_some(LinkBase::File)
                }
                (Some(_), _) if !["", "html"].contains(&extension) => Some(LinkBase::File),
                _ => Some(LinkBase::Page),
            }
        });
        let modules = declarations(slot.alone)
            .into_iter()
            .filter_map(|it| it.from);
        links.extend(modules.filter(|it| it.starts_with('.')).map(|module| {
            let start = offset_in(slot.text(), module);
            let (span, base) = (Span::new(start..start + module.len()), LinkBase::File);
            Link { span, base }
        }));
        links.sort_by_key(|link| link.span);
        links
    }

    fn included_part(&self, slot: &Slot) -> Option<Span> {
        let source = slot.document.source();
        Some(Span::new(after_front_matter(source)..source.len()).trimmed(source))
    }

    fn caveat(&self, slot: &Slot, _usage: &[Include]) -> Option<String> {
        let caveat = "Docusaurus takes a page's description for search engines from its first \
                      paragraph, and not from a partial. To keep it, set `description` in the front matter";
        (self.docusaurus.is_some() && gives_description(slot)).then(|| caveat.to_owned())
    }
}

/// Whether the passage has the first text of a page that sets no description.
fn gives_description(slot: &Slot) -> bool {
    let source = slot.document.source();
    let front_matter = &source[..after_front_matter(source)];
    let mut blocks = body(slot.document).enumerate();
    let first = blocks
        .find(|(index, (block, _))| block.role != Role::Code && !(*index == 0 && block.is_heading));
    !slot.is_included
        && !(front_matter.lines()).any(|line| line.starts_with("description:"))
        && first.is_some_and(|(_, (_, start))| slot.span.start as usize <= start)
}

/// The blocks after the front matter, each with the offset of its first word.
fn body(document: &Document) -> impl Iterator<Item = (&Block, usize)> {
    let start = after_front_matter(document.source());
    let blocks = document
        .blocks()
        .iter()
        .map(|it| (it, document.span(it.words).start as usize));
    blocks.filter(move |it| it.1 >= start)
}

/// The statements of the document that are not in a code block.
fn declarations(document: &Document) -> Vec<Declaration<'_>> {
    let source = document.source();
    if !source.contains("import ") && !source.contains("export ") {
        return Vec::new();
    }
    let prose = without_code(document);
    let (mut found, mut lines) = (Vec::new(), Lines::new(&prose, after_front_matter(source)));
    while let Some(first) = lines.next() {
        let is_import = first.text.starts_with("import ");
        if first.indent > 0 || !(is_import || first.text.starts_with("export ")) {
            continue;
        }
        let mut end = first.end();
        let module = |end: usize| string_literals(&source[first.start..end]).next();
        while is_import
            && module(end).is_none()
            && let Some(next) = lines.next_if(|it| !it.is_blank())
        {
            end = next.end();
        }
        // A line of prose may open with these words too.
        if document.words_in(Span::new(first.bytes())).is_empty() {
            found.push(Declaration {
                text: &source[first.start..end],
                end,
                from: module(end).filter(|_| is_import),
            });
        }
    }
    found
}

/// The names in the passage's tags and expressions.
fn names_used(slot: &Slot) -> Vec<String> {
    let prose = slot.prose();
    let tags = between(&prose, "<", ">").filter_map(|it| identifiers(it).next());
    let mut names: Vec<_> = tags.map(str::to_owned).collect();
    let mut depth = 0_usize;
    for piece in prose.split_inclusive(['{', '}']) {
        if depth > 0 && !piece.starts_with(['#', '/']) {
            names.extend(identifiers(piece).map(str::to_owned));
        }
        depth = (depth + usize::from(piece.ends_with('{')))
            .saturating_sub(usize::from(piece.ends_with('}')));
    }
    names
}

fn identifiers(code: &str) -> impl Iterator<Item = &str> {
    let parts = code.split(|c: char| !c.is_alphanumeric() && c != '_' && c != '$');
    parts.filter(|it| !it.is_empty())
}

/// Such as `RetryRules`, for `_retry-rules`.
fn component_name(stem: &str) -> String {
    let mut name = String::new();
    for word in stem.split(|c: char| !c.is_ascii_alphanumeric()) {
        let mut letters = word.chars();
        name.extend(letters.next().map(|it| it.to_ascii_uppercase()));
        name.extend(letters);
    }
    match name.starts_with(|c: char| c.is_ascii_uppercase()) {
        true => name,
        false => format!("Partial{name}"),
    }
}
