//! XInclude in DocBook.

use std::path::{Path, PathBuf};

use super::generator::{Generator, Include, Statement};
use super::paths::{extension_of, folder_of, is_path, joined, plain_route};
use super::slot::{Slot, refuse_if};
use super::xml::{self, Element};
use crate::text::Span;

pub struct DocBook;

const XINCLUDE: &str = "http://www.w3.org/2001/XInclude";

impl DocBook {
    pub fn reads(source: &str) -> bool {
        ["docbook", "DocBook", "<para", "<simpara"]
            .iter()
            .any(|it| source.contains(it))
    }
}

impl Generator for DocBook {
    fn name(&self) -> &'static str {
        "DocBook"
    }

    fn includes(&self, page: &Path, source: &str) -> Vec<Include> {
        if !source.contains(":include") {
            return Vec::new();
        }
        let include = |element: &Element| {
            let href = element
                .attribute("href")
                .filter(|_| element.name.ends_with(":include"))?;
            // A pointer that counts elements would count others after an edit.
            let counts = element
                .attribute("xpointer")
                .is_some_and(|it| it.contains('/'));
            let is_whole = !counts && element.attribute("parse") != Some("text");
            Some(Include::new(joined(folder_of(page), href), href, is_whole))
        };
        xml::elements(source).iter().filter_map(include).collect()
    }

    fn check(&self, slot: &Slot) -> Result<(), String> {
        refuse_if(extension_of(slot.page) == "sgml", "SGML has no XInclude")?;
        xml::check_entities(slot)?;
        refuse_if(
            slot.text().contains(":include"),
            "it has an include of its own",
        )?;
        refuse_if(
            (xml::outermost(slot.document.source()).iter()).any(|it| it.span == slot.span),
            "it is the whole of its file",
        )
    }

    fn check_file(&self, path: &Path) -> Result<(), String> {
        refuse_if(
            !["xml", "dbk", "docbook"].contains(&extension_of(path)),
            "its name must end in .xml",
        )
    }

    fn new_files(&self, page: &Path, stem: &str) -> Vec<PathBuf> {
        vec![folder_of(page).join(format!("shared/{stem}.xml"))]
    }

    fn statement(&self, slot: &Slot, shared: &Slot, _: &[Include]) -> Result<Statement, String> {
        let own = xml::elements(slot.text());
        let names_a_file = |it: &Element| {
            (it.attribute("fileref")).is_some_and(|it| is_path(it) && !it.starts_with('/'))
        };
        // Processors disagree on whether such a path then starts from the included file.
        refuse_if(
            own.iter().any(names_a_file) && slot.folder() != shared.folder(),
            "it has a relative `fileref`, so the shared file must be in the same folder",
        )?;
        let default = |slot: &Slot| slot.document.source().contains(" xmlns=");
        refuse_if(
            default(slot) != default(shared),
            "it is in another version of DocBook",
        )?;
        let page = xml::elements(slot.document.source());
        let declares = |it: &Element| {
            it.holds(slot.span)
                && it.span != slot.span
                && it.attribute("xmlns:xi") == Some(XINCLUDE)
        };
        let namespace = match page.iter().any(declares) {
            true => String::new(),
            false => format!(" xmlns:xi=\"{XINCLUDE}\""),
        };
        let href = plain_route(slot.folder(), shared.page)?;
        let include = |pointer: &str| format!("<xi:include{namespace} href=\"{href}\"{pointer}/>");
        let all = xml::elements(shared.document.source());
        if all.first().is_some_and(|root| root.span == shared.span) {
            return Ok(include("").into());
        }
        // The scheme `element` is the only one that every processor knows.
        let children = all.iter().filter(|it| it.parent == Some(0)).zip(1..);
        let wanted = children.filter(|it| shared.span.hull(it.0.span) == shared.span);
        let lines =
            wanted.map(|(_, number)| include(&format!(" xpointer=\"element(/1/{number})\"")));
        Ok(lines.collect::<Vec<_>>().join("\n").into())
    }

    fn elements(&self) -> &'static [&'static str] {
        &[
            "para",
            "simpara",
            "formalpara",
            "note",
            "tip",
            "warning",
            "caution",
            "important",
            "itemizedlist",
            "orderedlist",
            "variablelist",
            "procedure",
            "listitem",
            "step",
            "varlistentry",
            "programlisting",
            "screen",
            "literallayout",
            "synopsis",
            "blockquote",
            "table",
            "informaltable",
            "example",
            "informalexample",
            "figure",
            "informalfigure",
            "mediaobject",
            "sidebar",
            "section",
            "simplesect",
            "sect1",
            "sect2",
            "sect3",
            "refsect1",
            "refsect2",
            "refsection",
        ]
    }

    fn bookkeeping(&self, slot: &Slot) -> Vec<Span> {
        xml::outermost_attributes(slot.text(), |name| name.starts_with("xmlns"))
    }

    fn shared_file(&self, slot: &Slot, text: &str, _path: &Path) -> (String, Span) {
        let namespaces = xml::namespaces(slot);
        if let [only] = &xml::outermost(text)[..] {
            let (name, rest) = text.split_at(only.name_end(text));
            return xml::framed("", &[name, &namespaces, rest].concat(), "\n");
        }
        let page = xml::elements(slot.document.source());
        let parent = page.iter().rfind(|it| it.holds(slot.span));
        let name = parent.map_or("section", |it| it.name);
        let (head, tail) = (format!("<{name}{namespaces}>\n"), format!("\n</{name}>\n"));
        xml::framed(&head, text, &tail)
    }

    fn included_part(&self, slot: &Slot) -> Option<Span> {
        let all = xml::elements(slot.document.source());
        let first = all.iter().find(|it| it.span.start == slot.span.start)?;
        // A section that is included whole is a part of the book, and no store of shared text.
        let root = &all[0];
        let is_store = !all
            .iter()
            .any(|it| it.parent == Some(0) && it.name.ends_with("title"));
        (root.span == slot.span || first.parent == Some(0) && is_store).then_some(slot.span)
    }

    fn caveat(&self, _slot: &Slot, usage: &[Include]) -> Option<String> {
        let caveat = "The build must process XInclude, as xsltproc and xmllint do with --xinclude";
        usage.is_empty().then(|| caveat.to_owned())
    }
}
