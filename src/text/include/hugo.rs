//! Hugo, with a shortcode of the project's own that includes a file.

use std::path::{Path, PathBuf};

use super::config::Config;
use super::generator::{Generator, Include, Link, LinkBase, NoIncludes, Statement};
use super::markdown;
use super::paths::{extension_of, folder_of, joined, plain_route, route, stem_of};
use super::shortcodes::{Output, Shortcode, Source, calls};
use super::slot::{Slot, refuse_if, string_literals};
use crate::text::Span;
use crate::text::readers::scan::after_front_matter;

pub struct Hugo {
    home: PathBuf,
    content: PathBuf,
    /// Those that include a file. There is at least one.
    shortcodes: Vec<Shortcode>,
    /// The names of the other shortcodes that do the same on every page.
    portable: Vec<String>,
    /// Whether templates resolve links, from the file that has them.
    has_link_hooks: bool,
    has_line_breaks: bool,
    /// The front matter of a page that is only included.
    headless: &'static str,
    exists: fn(&Path) -> bool,
}

const HEADLESS: &str = "---\nheadless: true\n---\n\n";
/// Old versions of Hugo build a headless page all the same, and new ones refuse this key.
const OLD_HEADLESS: &str = "---\n_build:\n  render: never\n  list: never\n---\n\n";

impl Hugo {
    /// `templates` has the name and text of each shortcode, the project's own before its theme's.
    pub fn new(
        (home, content): (&Path, &Path),
        config: &Config,
        templates: &[(String, String)],
        has_link_hooks: bool,
        exists: fn(&Path) -> bool,
    ) -> Result<Self, NoIncludes> {
        let (mut shortcodes, mut portable) = (Vec::new(), Vec::new());
        for (index, (name, template)) in templates.iter().enumerate() {
            if templates[..index].iter().any(|it| it.0 == *name) {
                continue;
            }
            shortcodes.extend(Shortcode::of_template(name, template));
            let marks = [
                ".Page.", ".Page ", "page.", ".Ordinal", ".Parent", "partial",
            ];
            if !marks
                .iter()
                .any(|it| template.replace(".Page.RenderString", "").contains(it))
            {
                portable.push(name.clone());
            }
        }
        if shortcodes.is_empty() {
            let is_taken = templates.iter().any(|it| it.0 == "include");
            let name = if is_taken { "include-file" } else { "include" };
            return Err(NoIncludes::until(
                format!(
                    "Hugo includes files only with a shortcode, and none here is known to put in a \
                     file as it is. Create layouts/shortcodes/{name}.html with this line"
                ),
                "{{- readFile (.Get 0) | safeHTML -}}",
            ));
        }
        let wraps = ["markup", "goldmark", "renderer", "hardWraps"];
        Ok(Self {
            home: home.to_owned(),
            content: content.to_owned(),
            shortcodes,
            portable,
            has_link_hooks: has_link_hooks || config.names(&["languages"]).len() > 1,
            headless: HEADLESS,
            has_line_breaks: config.flag(&wraps) == Some(true),
            exists,
        })
    }

    /// Takes the shortcode that `pages` call most, and their way to keep a page from being built.
    pub fn following<'a>(mut self, pages: impl Iterator<Item = &'a str> + Clone) -> Self {
        if pages
            .clone()
            .any(|it| it[..after_front_matter(it)].contains("\n_build:"))
        {
            self.headless = OLD_HEADLESS;
        }
        if self.shortcodes.len() > 1 {
            let names: Vec<_> = pages.flat_map(calls).map(|call| call.name).collect();
            self.shortcodes.sort_by_cached_key(|shortcode| {
                std::cmp::Reverse(names.iter().filter(|it| **it == shortcode.name).count())
            });
        }
        self
    }

    fn shortcode(&self) -> &Shortcode {
        &self.shortcodes[0]
    }

    /// The folder that the whole path, with the shortcode's own part, starts from.
    fn base<'a>(&'a self, shortcode: &Shortcode, page: &'a Path) -> &'a Path {
        match shortcode.source {
            Source::Page | Source::Bundle => &self.content,
            Source::FileNearPage => folder_of(page),
            // `readFile` tries the project's folder, and then that of the content.
            Source::File => {
                let folder = shortcode.affixes.0.trim_matches('/');
                let is_in = |base: &Path| (self.exists)(&base.join(folder));
                match !is_in(&self.home) && is_in(&self.content) {
                    true => &self.content,
                    false => &self.home,
                }
            }
        }
    }

    fn argument(&self, page: &Path, file: &Path) -> Result<String, String> {
        let shortcode = self.shortcode();
        let (base, (before, after)) = (self.base(shortcode, page), &shortcode.affixes);
        let path = plain_route(base, file)?;
        let folder = before.trim_start_matches(['.', '/']);
        let rest = path
            .strip_prefix(folder)
            .and_then(|it| it.strip_suffix(after));
        let rest = rest.filter(|it| !it.starts_with("../")).ok_or_else(|| {
            let pattern = route(&self.home, &base.join(format!("{folder}*{after}")));
            format!("the shortcode `{}` reads only {pattern}", shortcode.name)
        })?;
        let is_rooted = before == "/" || before.is_empty() && shortcode.source == Source::Page;
        Ok(format!("{}{rest}", if is_rooted { "/" } else { "" }))
    }

    fn is_in_bundle(&self, path: &Path) -> bool {
        let mut folders = path
            .ancestors()
            .skip(1)
            .take_while(|it| *it != self.content);
        folders.any(|it| (self.exists)(&it.join("index.md")))
    }

    /// Each way of including has limits of its own.
    fn check_output(&self, slot: &Slot) -> Result<(), String> {
        let shortcode = self.shortcode();
        let special = slot.first_of(&["<", ">", "&", "\"", "'", "+"]);
        if let Some(mark) = special.filter(|_| shortcode.escapes) {
            return Err(format!(
                "it has `{mark}`, which `{}` would escape. Add `| safeHTML` to that shortcode",
                shortcode.name
            ));
        }
        if shortcode.output == Output::Html {
            markdown::check_parsed_apart(slot)?;
            markdown::check_not_indented_code(slot)?;
            refuse_if(
                slot.headings().next().is_some(),
                "it has a heading, which the table of contents would lose",
            )?;
            refuse_if(
                !slot.margin().is_empty() && !slot.is_one_paragraph(),
                "it is indented, and Hugo would indent the HTML that is included",
            )?;
            markdown::check_not_in_tight_list(slot)?;
        }
        if shortcode.output == Output::ExpandedMarkdown {
            // Hugo puts a line of its own before the text and after it.
            refuse_if(
                !slot.margin().is_empty(),
                "it is indented, and Hugo does not indent an included page",
            )?;
            let last = slot.text().lines().last().unwrap_or("");
            refuse_if(
                last.contains('|') || last.starts_with('<'),
                "it ends in a table or in HTML, to which Hugo would add a line",
            )?;
        }
        if shortcode.output != Output::Markdown {
            let above = slot.lines_above().next().unwrap_or("").trim();
            refuse_if(
                !slot.follows_bullet()
                    && !above.is_empty()
                    && !above.starts_with('#')
                    && above != "---",
                "no blank line comes before it",
            )?;
        }
        refuse_if(
            slot.follows_bullet() && !slot.is_one_paragraph(),
            "it follows a bullet, after which Hugo does not indent an include",
        )?;
        markdown::check_blank_line_below(slot)?;
        if matches!(shortcode.source, Source::Page | Source::Bundle) {
            refuse_if(
                stem_of(slot.page).contains('.'),
                "its page is a translation, which finds only included pages of its language",
            )?;
            let is_relative = |it: &Link| !slot.text()[it.span.bytes()].starts_with('/');
            refuse_if(
                self.has_link_hooks
                    && (self.links(slot).iter().any(is_relative) || slot.text().contains("](#")),
                "it has a relative link, which the site's templates would take from the included file",
            )?;
        }
        Ok(())
    }

    fn check_shortcodes(&self, slot: &Slot) -> Result<(), String> {
        let shortcode = self.shortcode();
        for call in calls(slot.text()) {
            let name = call.name.trim_start_matches('/');
            let is_rooted = string_literals(call.arguments).all(|it| it.starts_with('/'));
            let is_portable = self.portable.iter().any(|it| it == name)
                || ["ref", "relref"].contains(&name) && is_rooted;
            if shortcode.source != Source::Page || shortcode.output == Output::Markdown {
                return Err(format!(
                    "it has the shortcode `{name}`, which `{}` would not run",
                    shortcode.name
                ));
            } else if !is_portable {
                return Err(format!(
                    "it has the shortcode `{name}`, which may depend on the page"
                ));
            }
        }
        let above: Vec<_> = calls(slot.before()).map(|it| it.name).collect();
        let is_open = |name: &&&str| {
            let closing = format!("/{name}");
            let count = |name: &str| above.iter().filter(|it| **it == name).count();
            count(name) > count(&closing)
                && calls(&slot.document.source()[slot.span.end as usize..])
                    .any(|it| it.name == closing)
        };
        match above.iter().find(is_open) {
            Some(name) if shortcode.output != Output::Markdown => Err(format!(
                "it is inside the shortcode `{name}`, which would render what is included again"
            )),
            _ => Ok(()),
        }
    }
}

impl Generator for Hugo {
    fn name(&self) -> &'static str {
        "Hugo"
    }

    fn includes(&self, page: &Path, source: &str) -> Vec<Include> {
        let mut includes = Vec::new();
        for call in calls(source) {
            let Some(shortcode) = self.shortcodes.iter().find(|it| it.name == call.name) else {
                continue;
            };
            let argument = string_literals(call.arguments)
                .next()
                .unwrap_or(call.arguments);
            let path = [&shortcode.affixes.0, argument, &shortcode.affixes.1].concat();
            let bases = [self.base(shortcode, page), &self.content, folder_of(page)];
            let files = bases.map(|it| [joined(it, &path), joined(it, &format!("{path}.md"))]);
            let is_file = |it: &PathBuf| !extension_of(it).is_empty() && (self.exists)(it);
            let form = format!("{}{}", if call.is_markdown { '%' } else { '<' }, call.name);
            let target = files.into_iter().flatten().find(is_file);
            includes.extend(target.map(|it| Include::new(it, &form, true)));
        }
        includes
    }

    fn check(&self, slot: &Slot) -> Result<(), String> {
        markdown::check(slot)?;
        refuse_if(
            slot.is_included,
            "its file is included itself, where a shortcode may not run",
        )?;
        refuse_if(markdown::is_in_raw_html(slot), "it is inside HTML")?;
        self.check_shortcodes(slot)?;
        self.check_output(slot)
    }

    fn check_file(&self, path: &Path) -> Result<(), String> {
        let shortcode = self.shortcode();
        if shortcode.source != Source::FileNearPage {
            self.argument(path, path)?;
        }
        let is_content = path.starts_with(&self.content);
        if matches!(shortcode.source, Source::File | Source::FileNearPage) {
            return refuse_if(
                is_content && ["md", "markdown", "html", "htm"].contains(&extension_of(path)),
                "Hugo would read it as a page of its own. Put it outside the content, or end its name in .txt",
            );
        }
        refuse_if(
            extension_of(path) != "md"
                || stem_of(path).contains('.')
                || stem_of(path).ends_with("index"),
            "its name must end in .md, and be no index or translation",
        )?;
        match shortcode.source {
            Source::Bundle => refuse_if(
                !self.is_in_bundle(path),
                "Hugo would build it as a page of its own",
            )?,
            _ => refuse_if(
                self.is_in_bundle(path),
                "`GetPage` does not look into a bundle",
            )?,
        }
        let name = route(&self.content, path);
        let section = name.split_once('/').map(|it| it.0);
        match section.filter(|it| !(self.exists)(&self.content.join(it))) {
            Some(section) => Err(format!(
                "Hugo would build a page for the new section {section}. Choose a folder that is there"
            )),
            None => Ok(()),
        }
    }

    fn new_files(&self, page: &Path, stem: &str) -> Vec<PathBuf> {
        let shortcode = self.shortcode();
        let base = joined(self.base(shortcode, page), &shortcode.affixes.0);
        let has_folder = !shortcode.affixes.0.trim_matches('/').is_empty();
        let own = has_folder.then(|| base.join(format!("{stem}.md")));
        let names = [
            format!("includes/{stem}.md"),
            format!("{stem}.md"),
            format!("{stem}.txt"),
        ];
        own.into_iter()
            .chain(names.map(|it| base.join(it)))
            .collect()
    }

    fn statement(
        &self,
        slot: &Slot,
        shared: &Slot,
        usage: &[Include],
    ) -> Result<Statement, String> {
        let (shortcode, argument) = (self.shortcode(), self.argument(slot.page, shared.page)?);
        let uses = |mark| {
            let form = format!("{mark}{}", shortcode.name);
            usage.iter().filter(|it| it.form == form).count()
        };
        let (open, close) = match shortcode.output == Output::Html && uses('%') <= uses('<') {
            true => ("{{<", ">}}"),
            false => ("{{%", "%}}"),
        };
        let key = (shortcode.parameter.as_ref()).map_or(String::new(), |it| format!("{it}="));
        Ok(format!("{open} {} {key}\"{argument}\" {close}", shortcode.name).into())
    }

    fn splices_lines(&self) -> bool {
        self.shortcode().output == Output::Markdown
    }

    fn keeps_line_breaks(&self, _slot: &Slot) -> bool {
        self.has_line_breaks
    }

    fn with_needs(&self, slot: &Slot) -> Option<String> {
        let definitions = markdown::definitions(slot).join("\n").replace("\r\n", "\n");
        (self.shortcode().output == Output::Html && !definitions.is_empty())
            .then(|| format!("{}\n\n{definitions}", slot.text()))
    }

    fn links(&self, slot: &Slot) -> Vec<Link> {
        markdown::links(slot, |_, _| Some(LinkBase::Page))
    }

    fn shared_file(&self, _slot: &Slot, text: &str, _path: &Path) -> (String, Span) {
        let head = match self.shortcode().source {
            Source::Page => self.headless,
            // Without front matter, Hugo would take a bullet for the start of some.
            Source::Bundle => "---\n---\n\n",
            _ => "",
        };
        let span = Span::new(head.len()..head.len() + text.len());
        (format!("{head}{text}\n"), span)
    }

    fn caveat(&self, slot: &Slot, usage: &[Include]) -> Option<String> {
        let shortcode = self.shortcode();
        if shortcode.source == Source::Page && self.headless == HEADLESS && usage.is_empty() {
            let caveat = "An old Hugo, such as 0.111, builds a headless page too. There, give the shared \
                          file `_build: {render: never, list: never}`";
            return Some(caveat.to_owned());
        }
        let reads_a_file = matches!(shortcode.source, Source::File | Source::FileNearPage);
        let caveat = "Hugo may render an included paragraph without its <p>, which changes the space around it";
        (reads_a_file && shortcode.output == Output::Html && slot.is_one_paragraph())
            .then(|| caveat.to_owned())
    }

    fn included_part(&self, slot: &Slot) -> Option<Span> {
        let source = slot.document.source();
        let start = match self.shortcode().source {
            Source::Bundle if source.starts_with("---\n---\n") => 8,
            Source::Page | Source::Bundle => after_front_matter(source),
            _ => 0,
        };
        Some(Span::new(start..source.len()).trimmed(source))
    }
}
