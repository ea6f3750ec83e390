//! The `include::` of Asciidoctor, and the partials of Antora.

use std::path::{Path, PathBuf};

use super::generator::{Generator, Include, Statement, native};
use super::paths::{extension_of, folder_of, joined, plain_route, route};
use super::slot::{Slot, between, refuse_if};
use crate::text::Format;

pub struct Asciidoctor;

pub struct Antora {
    /// The folder of `antora.yml`.
    pub component: PathBuf,
}

impl Generator for Asciidoctor {
    fn name(&self) -> &'static str {
        "Asciidoctor"
    }

    fn includes(&self, page: &Path, source: &str) -> Vec<Include> {
        includes(source, |target| Some(joined(folder_of(page), target)))
    }

    fn check(&self, slot: &Slot) -> Result<(), String> {
        check(slot)
    }

    fn check_file(&self, path: &Path) -> Result<(), String> {
        check_extension(path)
    }

    fn new_files(&self, page: &Path, stem: &str) -> Vec<PathBuf> {
        vec![folder_of(page).join(format!("_includes/{stem}.adoc"))]
    }

    fn statement(&self, slot: &Slot, shared: &Slot, _: &[Include]) -> Result<Statement, String> {
        native(Format::AsciiDoc, &plain_route(slot.folder(), shared.page)?)
    }

    fn splices_lines(&self) -> bool {
        true
    }

    fn keeps_line_breaks(&self, slot: &Slot) -> bool {
        slot.document.source().contains("hardbreaks")
    }

    fn caveat(&self, _slot: &Slot, usage: &[Include]) -> Option<String> {
        let caveat = "If the build converts every .adoc file, it must leave out the shared one";
        usage.is_empty().then(|| caveat.to_owned())
    }
}

impl Antora {
    /// The module and the family of a file, and its path in that.
    fn locate(&self, file: &Path) -> Option<[String; 3]> {
        let path = route(&self.component.join("modules"), file);
        let parts: Vec<_> = path.splitn(3, '/').map(str::to_owned).collect();
        parts
            .try_into()
            .ok()
            .filter(|it: &[String; 3]| it[0] != "..")
    }

    fn resolve(&self, page: &Path, target: &str) -> Option<PathBuf> {
        let target = target.replace("{partialsdir}/", "partial$");
        let Some((start, path)) = target.split_once('$') else {
            return Some(joined(folder_of(page), &target));
        };
        let mut names = start.rsplit(':');
        let family = names.next()?;
        let module = names.next().map(str::to_owned);
        let module = module.or_else(|| self.locate(page).map(|[module, ..]| module))?;
        let module = if module.is_empty() { "ROOT" } else { &module };
        Some(joined(
            &self.component,
            &format!("modules/{module}/{family}s/{path}"),
        ))
    }
}

impl Generator for Antora {
    fn name(&self) -> &'static str {
        "Antora"
    }

    fn includes(&self, page: &Path, source: &str) -> Vec<Include> {
        includes(source, |target| self.resolve(page, target))
    }

    fn check(&self, slot: &Slot) -> Result<(), String> {
        let family = self.locate(slot.page).map(|[_, family, _]| family);
        refuse_if(
            !matches!(family.as_deref(), Some("pages" | "partials")),
            "it is in no page or partial of a module",
        )?;
        // Extensions give such macros a meaning that depends on the file they are in.
        refuse_if(
            slot.text().contains("include-code::"),
            "it has an include of its own",
        )?;
        check(slot)
    }

    fn check_file(&self, path: &Path) -> Result<(), String> {
        let is_partial = self.locate(path).is_some_and(|[_, family, path]| {
            family == "partials" && !path.split('/').any(|it| it.starts_with('.'))
        });
        refuse_if(
            !is_partial,
            "Antora takes shared text from the folder `partials` of a module",
        )?;
        check_extension(path)
    }

    fn new_files(&self, page: &Path, stem: &str) -> Vec<PathBuf> {
        let file = |[module, ..]: [String; 3]| format!("modules/{module}/partials/{stem}.adoc");
        Vec::from_iter(self.locate(page).map(|it| self.component.join(file(it))))
    }

    fn statement(&self, slot: &Slot, shared: &Slot, _: &[Include]) -> Result<Statement, String> {
        plain_route(&self.component, shared.page)?;
        let (Some([own, ..]), Some([module, family, path])) =
            (self.locate(slot.page), self.locate(shared.page))
        else {
            return Err("it is in no module".to_owned());
        };
        let module = if module == own {
            String::new()
        } else {
            module + ":"
        };
        let family = family.trim_end_matches('s');
        native(Format::AsciiDoc, &format!("{module}{family}${path}"))
    }

    fn splices_lines(&self) -> bool {
        true
    }

    fn keeps_line_breaks(&self, slot: &Slot) -> bool {
        Asciidoctor.keeps_line_breaks(slot)
    }
}

fn includes(source: &str, resolve: impl Fn(&str) -> Option<PathBuf>) -> Vec<Include> {
    let include = |directive: &str| {
        let (target, options) = directive.split_once('[')?;
        // Tags stay in the page, as a passage that has one is refused.
        let is_whole = !options.contains("lines");
        Some(Include::new(resolve(target)?, target, is_whole))
    };
    between(source, "include::", "]")
        .filter_map(include)
        .collect()
}

fn check(slot: &Slot) -> Result<(), String> {
    slot.check_title()?;
    refuse_if(
        !slot.margin().is_empty(),
        "it follows a bullet, and an include needs a line of its own",
    )?;
    refuse_if(
        slot.text().contains("include::"),
        "it has an include of its own",
    )?;
    refuse_if(
        slot.first_of(&["tag::", "end::"]).is_some(),
        "it has a tag, by which other pages may include a part of this one",
    )
}

/// Asciidoctor treats other files as data, and leaves their lines as they are.
fn check_extension(path: &Path) -> Result<(), String> {
    refuse_if(
        !["adoc", "asciidoc", "asc", "ad", "txt"].contains(&extension_of(path)),
        "its name must end in .adoc",
    )
}
