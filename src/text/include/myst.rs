//! The `include` directive of MyST, in Sphinx.

use std::path::{Path, PathBuf};

use super::generator::{Generator, Include, Link, LinkBase, NoIncludes, Statement};
use super::markdown;
use super::paths::is_path;
use super::slot::{Slot, between, refuse_if};
use super::sphinx::SphinxProject;
use crate::text::readers::scan::{Lines, offset_in};
use crate::text::{InlineKind, NodeKind, Span};

pub struct Myst(SphinxProject);

impl Myst {
    /// With `is_certain`, the parser is taken to be there whatever `conf.py` shows.
    pub fn new(project: SphinxProject, is_certain: bool) -> Result<Self, NoIncludes> {
        match project.has_myst || is_certain {
            true => Ok(Self(project)),
            false => Err(NoIncludes::until(
                "Sphinx includes Markdown only with MyST. Install myst-parser, and add this to conf.py",
                "extensions.append(\"myst_parser\")",
            )),
        }
    }
}

impl Generator for Myst {
    fn name(&self) -> &'static str {
        "MyST"
    }

    fn includes(&self, page: &Path, source: &str) -> Vec<Include> {
        let include = |argument: &str| {
            let (start, path) = (offset_in(source, argument), argument.trim());
            let is_harmless = |line: &str| {
                line.starts_with(":relative-") || line.chars().all(|c| "`~:".contains(c))
            };
            let mut options = Lines::new(source, start).skip(1).take(3);
            let is_whole = source[..start].ends_with("{include}")
                && (options.find(|it| !it.text.starts_with(":relative-")))
                    .is_none_or(|line| is_harmless(line.text));
            Include::new(self.0.resolve(page, path), path, is_whole)
        };
        between(source, "include}", "\n").map(include).collect()
    }

    fn check(&self, slot: &Slot) -> Result<(), String> {
        markdown::check_parsed_apart(slot)?;
        markdown::check_not_indented_code(slot)?;
        refuse_if(markdown::is_in_raw_html(slot), "it is inside HTML")?;
        let mut openings = slot
            .containers()
            .map(|it| &slot.document.source()[it.span.bytes()]);
        let is_strict = |source: &str| {
            let opening = source.lines().next().unwrap_or("");
            [
                "{eval-rst}",
                "{glossary}",
                "{list-table}",
                "{csv-table}",
                "{figure-md}",
                "{line-block}",
            ]
            .iter()
            .any(|it| opening.contains(it))
        };
        refuse_if(
            openings.any(is_strict),
            "it is in a directive that reads its body in its own way",
        )?;
        self.0.check(slot)
    }

    fn check_file(&self, path: &Path) -> Result<(), String> {
        self.0.check_file(path)
    }

    fn new_files(&self, _page: &Path, stem: &str) -> Vec<PathBuf> {
        self.0.new_files(stem, "md")
    }

    fn statement(
        &self,
        slot: &Slot,
        shared: &Slot,
        usage: &[Include],
    ) -> Result<Statement, String> {
        // A fence of the same kind and length would close the directive around it.
        let open = markdown::open_fences(slot);
        let closes_a_note =
            |fence: &&str| open.iter().any(|it| markdown::split_fence(it).0 == *fence);
        let fence = ["```", "~~~"].into_iter().find(|it| !closes_a_note(it));
        let fence = fence.ok_or("an include's fence would close a directive around it")?;
        let path = self.0.path_to(shared.page, slot, usage)?;
        Ok(format!("{fence}{{include}} {path}\n{fence}").into())
    }

    fn links(&self, slot: &Slot) -> Vec<Link> {
        let is_source = |path: &str| path.ends_with(".md") || path.ends_with(".rst");
        let mut links = markdown::links(slot, |path, kind| match kind {
            InlineKind::Image => Some(LinkBase::PageOrRoot),
            _ if is_source(path) => Some(LinkBase::PageOrRoot),
            // A bare name is a label, which is the same on every page.
            _ => path.contains(['/', '.']).then_some(LinkBase::Page),
        });
        let text = slot.text();
        let directives = ["{image} ", "{figure} ", "{include} ", "{literalinclude} "];
        let arguments = directives.iter().flat_map(|it| between(text, it, "\n"));
        let roles = between(text, "{doc}`", "`").map(|it| {
            it.rsplit_once('<')
                .map_or(it, |it| it.1.trim_end_matches('>'))
        });
        // In a code block these are examples, which must stay as they are.
        let nodes = slot.alone.structure().nodes().iter();
        let code: Vec<_> = nodes.filter(|it| it.kind == NodeKind::Code).collect();
        let inlines = slot.alone.structure().inlines().iter();
        let quoted = inlines.filter(|it| text[it.span.bytes()].starts_with("``"));
        let code: Vec<_> = (code.iter().map(|it| it.span))
            .chain(quoted.map(|it| it.span))
            .collect();
        for path in arguments
            .map(str::trim)
            .chain(roles)
            .filter(|it| is_path(it))
        {
            let start = offset_in(text, path);
            if !code.iter().any(|it| it.bytes().contains(&start)) {
                let (span, base) = (Span::new(start..start + path.len()), LinkBase::PageOrRoot);
                links.push(Link { span, base });
            }
        }
        links.sort_by_key(|link| link.span);
        links.dedup_by_key(|link| link.span);
        links
    }
}
