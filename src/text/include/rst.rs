//! The `include` directive of Sphinx and docutils.

use std::path::{Path, PathBuf};

use super::generator::{Generator, Include, Link, LinkBase, Statement, native};
use super::paths::{folder_of, is_path, joined, plain_route};
use super::slot::{Slot, between, refuse_if};
use super::sphinx::SphinxProject;
use crate::text::readers::scan::{Lines, offset_in};
use crate::text::{Format, InlineKind, Span};

/// Without a project, this is docutils alone.
pub struct Rst(pub Option<SphinxProject>);

/// The directives that take no argument, so that their body may start right under them.
const ADMONITIONS: &str = "attention caution danger error hint important note tip warning seealso";
/// The other directives whose body is known to be parsed as the page is.
const CONTAINERS: &str = "admonition container compound topic sidebar only ifconfig figure todo \
    deprecated tabs tab group-tab tab-set tab-item dropdown card grid grid-item grid-item-card \
    collapse toggle class data attribute property exception decorator option cmdoption envvar \
    confval describe object module setting";
const FILE_DIRECTIVES: [&str; 4] = ["image", "figure", "include", "literalinclude"];

impl Generator for Rst {
    fn name(&self) -> &'static str {
        self.0.as_ref().map_or("docutils", |_| "Sphinx")
    }

    fn includes(&self, page: &Path, source: &str) -> Vec<Include> {
        let include = |argument: &str| {
            let start = offset_in(source, argument);
            let options = Lines::new(source, start).nth(1);
            let is_whole = source[..start].ends_with(" include::")
                && options.is_none_or(|line| !line.text.starts_with(':'));
            let path = argument.trim();
            let target = match &self.0 {
                Some(project) => project.resolve(page, path),
                None => joined(folder_of(page), path),
            };
            (!path.starts_with('<')).then(|| Include::new(target, path, is_whole))
        };
        let arguments = between(source, "include::", "\n");
        arguments.filter_map(include).collect()
    }

    fn check(&self, slot: &Slot) -> Result<(), String> {
        slot.check_title()?;
        let column = slot.margin().chars().count();
        refuse_if(
            slot.margin().contains('\t') || column > 0 && slot.text().contains('\t'),
            "it has tabs, whose width would change",
        )?;
        let next = slot.lines_below().find(|line| !line.is_blank());
        refuse_if(
            next.is_some_and(|line| line.indent > column) || slot.text().ends_with("::"),
            "the indented text after it belongs to it",
        )?;
        let below = slot.lines_below().next().filter(|line| !line.is_blank());
        refuse_if(
            below.is_some_and(|line| line.indent == column),
            "no blank line follows it",
        )?;
        refuse_if(
            slot.text().starts_with(':') && slot.before().trim().is_empty(),
            "it has the page's own fields",
        )?;
        let own_files: &[&str] = match self.0 {
            Some(_) => &[":file: "],
            None => &[":file: ", "include::"],
        };
        if let Some(mark) = slot.first_of(own_files) {
            let mark = mark.trim();
            return Err(format!(
                "it names a file with `{mark}`, from its own folder"
            ));
        }
        check_directives(slot)?;
        self.0.iter().try_for_each(|project| project.check(slot))
    }

    fn check_file(&self, path: &Path) -> Result<(), String> {
        self.0.iter().try_for_each(|it| it.check_file(path))
    }

    fn new_files(&self, page: &Path, stem: &str) -> Vec<PathBuf> {
        match &self.0 {
            Some(project) => project.new_files(stem, "rst"),
            // Whatever builds these pages, it takes none from such a name.
            None => vec![folder_of(page).join(format!("_includes/{stem}.rst.inc"))],
        }
    }

    fn statement(
        &self,
        slot: &Slot,
        shared: &Slot,
        usage: &[Include],
    ) -> Result<Statement, String> {
        let path = match &self.0 {
            Some(project) => project.path_to(shared.page, slot, usage)?,
            None => plain_route(slot.folder(), shared.page)?,
        };
        native(Format::Rst, &path)
    }

    fn links(&self, slot: &Slot) -> Vec<Link> {
        let (text, structure) = (slot.text(), slot.alone.structure());
        let base = (self.0.as_ref()).map_or(LinkBase::Page, |_| LinkBase::PageOrRoot);
        let prose = slot.prose();
        let mut paths: Vec<(&str, LinkBase)> = Vec::new();
        for line in Lines::new(text, 0) {
            if let Some((name, argument)) = directive(line.text)
                && FILE_DIRECTIVES.contains(&name)
                && prose[line.start..].starts_with("..")
            {
                paths.push((argument, base));
            }
        }
        for inline in structure.inlines() {
            let source = &text[inline.span.bytes()];
            let titled = (source.rsplit_once('<')).and_then(|it| it.1.split_once('>'));
            let role = source.split_once('`').map_or("", |it| it.0);
            paths.extend(match (role, titled) {
                _ if inline.kind != InlineKind::Link => None,
                (":doc:" | ":download:", Some((path, _))) => Some((path, base)),
                (":doc:", None) => Some((source[role.len()..].trim_matches('`'), base)),
                // With no title, the path is what a reader sees.
                (":download:", None) => {
                    Some((source[role.len()..].trim_matches('`'), LinkBase::Page))
                }
                ("", Some((path, _))) if !path.ends_with('_') => Some((path, LinkBase::Page)),
                _ => None,
            });
        }
        paths.retain(|it| is_path(it.0) && !it.0.starts_with('<'));
        let link = |(path, base): (&str, _)| {
            let start = offset_in(text, path);
            let span = Span::new(start..start + path.len());
            Link { span, base }
        };
        let mut links: Vec<_> = paths.into_iter().map(link).collect();
        links.sort_by_key(|link| link.span);
        links
    }
}

/// The name and argument of the directive on `line`.
fn directive(line: &str) -> Option<(&str, &str)> {
    let (name, argument) = line.split_once(".. ")?.1.split_once("::")?;
    Some((name.trim().rsplit(' ').next()?, argument.trim()))
}

/// Some directives read their body in a way of their own, and would show an include as text.
fn check_directives(slot: &Slot) -> Result<(), String> {
    let indent_of = |line: &str| line.len() - line.trim_start().len();
    let (mut column, mut is_joined) = (slot.margin().chars().count(), true);
    for line in slot.lines_above() {
        if column == 0 {
            break;
        }
        is_joined &= !line.trim().is_empty();
        if line.trim().is_empty() || indent_of(line) >= column {
            continue;
        }
        column = indent_of(line);
        let Some((full_name, _)) = directive(line) else {
            continue;
        };
        let is_in = |names: &str, name| names.split_whitespace().any(|it| it == name);
        let name = full_name.rsplit(':').next().unwrap_or(full_name);
        let is_container = is_in(CONTAINERS, name)
            || name != full_name
            || ["version", "auto"].iter().any(|it| name.starts_with(it))
            || ["function", "method"].iter().any(|it| name.ends_with(it));
        if !is_in(ADMONITIONS, name) && (is_joined || !is_container) {
            return Err(format!(
                "it is in `{full_name}`, where an include may be read as text"
            ));
        }
    }
    Ok(())
}
