//! Content references in DITA.

use std::path::{Path, PathBuf};

use super::generator::{Generator, Include, Link, LinkBase, Statement};
use super::paths::{extension_of, folder_of, is_path, joined, plain_route, stem_of};
use super::slot::{Slot, between, refuse_if};
use super::xml::{self, Element};
use crate::text::Span;
use crate::text::readers::scan::offset_in;

pub struct Dita;

impl Dita {
    pub fn reads(page: &Path, source: &str) -> bool {
        extension_of(page) == "dita" || source.contains("//DTD DITA")
    }
}

impl Generator for Dita {
    fn name(&self) -> &'static str {
        "DITA"
    }

    fn includes(&self, page: &Path, source: &str) -> Vec<Include> {
        let include = |conref: &str| {
            let file = conref.split('#').next().filter(|it| !it.is_empty())?;
            Some(Include::new(joined(folder_of(page), file), conref, true))
        };
        between(source, "conref=\"", "\"")
            .filter_map(include)
            .collect()
    }

    fn check(&self, slot: &Slot) -> Result<(), String> {
        xml::check_entities(slot)?;
        refuse_if(topic_id(slot).is_none(), "it is not in the body of a topic")?;
        for element in xml::elements(slot.text()) {
            refuse_if(
                element.parent.is_some() && element.attribute("id").is_some(),
                "it has an id inside, which links to this page would no longer find",
            )?;
            let mut targets = ["href", "conref"]
                .into_iter()
                .filter_map(|it| element.attribute(it));
            refuse_if(
                targets.any(|it| it.starts_with('#')),
                "it refers to a place in its own topic",
            )?;
        }
        Ok(())
    }

    fn check_file(&self, path: &Path) -> Result<(), String> {
        refuse_if(
            !["dita", "xml"].contains(&extension_of(path)),
            "its name must end in .dita",
        )
    }

    fn new_files(&self, page: &Path, stem: &str) -> Vec<PathBuf> {
        vec![folder_of(page).join(format!("shared/{stem}.dita"))]
    }

    fn statement(&self, slot: &Slot, shared: &Slot, _: &[Include]) -> Result<Statement, String> {
        let path = plain_route(slot.folder(), shared.page)?;
        let topic = topic_id(shared).ok_or("the shared file has no topic with an id")?;
        let reference = |(own, theirs): (&Element, &Element)| {
            let (name, id) = (own.name, theirs.attribute("id").unwrap_or_default());
            let own_id = (own.attribute("id")).map_or(String::new(), |it| format!(" id=\"{it}\""));
            let start = format!("<{name}{own_id} conref=\"{path}#{topic}/{id}\"");
            match required_content(name) {
                "" => format!("{start}/>"),
                content => format!("{start}>{content}</{name}>"),
            }
        };
        let (own, theirs) = (xml::outermost(slot.text()), xml::outermost(shared.text()));
        let lines: Vec<_> = own.iter().zip(&theirs).map(reference).collect();
        Ok(lines.join("\n").into())
    }

    fn elements(&self) -> &'static [&'static str] {
        &[
            "p",
            "note",
            "ul",
            "ol",
            "sl",
            "dl",
            "li",
            "codeblock",
            "pre",
            "lq",
            "fig",
            "table",
            "simpletable",
            "section",
            "steps",
            "step",
        ]
    }

    fn links(&self, slot: &Slot) -> Vec<Link> {
        let link = |&(name, value): &(&str, &str)| {
            let path = value.split('#').next().filter(|it| is_path(it))?;
            let start = offset_in(slot.text(), path);
            let (span, base) = (Span::new(start..start + path.len()), LinkBase::File);
            ["href", "conref"]
                .contains(&name)
                .then_some(Link { span, base })
        };
        let all = xml::elements(slot.text());
        let local = all
            .iter()
            .filter(|it| it.attribute("scope") != Some("external"));
        local
            .flat_map(|it| &it.attributes)
            .filter_map(link)
            .collect()
    }

    fn bookkeeping(&self, slot: &Slot) -> Vec<Span> {
        xml::outermost_attributes(slot.text(), |name| name == "id")
    }

    fn shared_file(&self, slot: &Slot, text: &str, path: &Path) -> (String, Span) {
        let (id, own) = (xml_name(stem_of(path)), xml::outermost(text));
        let mut text = text.to_owned();
        let places: Vec<_> = (own.iter().zip(1..))
            .filter(|it| it.0.attribute("id").is_none())
            .map(|(it, number)| (it.span.start as usize + 1 + it.name.len(), it.name, number))
            .collect();
        for (at, name, number) in places.into_iter().rev() {
            text.insert_str(at, &format!(" id=\"{name}-{number}\""));
        }
        // The topic is of the page's own type and has the same elements around the passage, so that
        // it is as valid as the page.
        let source = slot.document.source();
        let page = xml::elements(source);
        let around = page
            .iter()
            .filter(|it| it.holds(slot.span) && it.span != slot.span);
        let around: Vec<_> = around.map(|it| it.name).collect();
        let doctype = (between(source, "<!DOCTYPE", ">").next()).map(|it| {
            format!(
                "<!DOCTYPE{}>\n",
                it.split('[').next().unwrap_or(it).trim_end()
            )
        });
        let (mut head, mut tail) = (doctype.unwrap_or_default(), String::from("\n"));
        let body = around.iter().position(|it| is_topic_body(it)).unwrap_or(1);
        for (depth, name) in around.iter().enumerate() {
            head += &match *name {
                "dita" => "<dita>\n".to_owned(),
                _ if depth < body => {
                    let id = if depth + 1 == body {
                        id.clone()
                    } else {
                        format!("{id}-{depth}")
                    };
                    let namespaces = xml::namespaces(slot);
                    format!("<{name} id=\"{id}\"{namespaces}>\n<title>Shared text</title>\n")
                }
                "step" | "substep" => format!("<{name}>\n<cmd/>\n"),
                "dlentry" => "<dlentry>\n<dt/>\n".to_owned(),
                "tgroup" => "<tgroup cols=\"1\">\n".to_owned(),
                _ => format!("<{name}>\n"),
            };
            tail.insert_str(0, &format!("\n</{name}>"));
        }
        xml::framed(&head, &text, &tail)
    }

    fn included_part(&self, slot: &Slot) -> Option<Span> {
        let has_id = |it: &Element| it.attribute("id").is_some();
        xml::outermost(slot.text())
            .iter()
            .all(has_id)
            .then_some(slot.span)
    }
}

/// The id of the innermost topic that holds the passage.
fn topic_id<'a>(slot: &Slot<'a>) -> Option<&'a str> {
    let all = xml::elements(slot.document.source());
    let body = all
        .iter()
        .rfind(|it| it.holds(slot.span) && is_topic_body(it.name))?;
    all[body.parent?].attribute("id")
}

fn is_topic_body(name: &str) -> bool {
    name.ends_with("body") && name != "tbody"
}

/// What the grammar demands of an element, even of one whose content comes from elsewhere.
fn required_content(name: &str) -> &'static str {
    match name {
        "ul" | "ol" => "<li/>",
        "sl" => "<sli/>",
        "dl" => "<dlentry><dt/><dd/></dlentry>",
        "steps" => "<step><cmd/></step>",
        "step" => "<cmd/>",
        "simpletable" => "<strow><stentry/></strow>",
        "table" => "<tgroup cols=\"1\"><tbody><row><entry/></row></tbody></tgroup>",
        _ => "",
    }
}

fn xml_name(stem: &str) -> String {
    let name = stem.replace(|c: char| !c.is_alphanumeric() && c != '_', "-");
    match name.starts_with(|c: char| c.is_alphabetic() || c == '_') {
        true => name,
        false => format!("shared-{name}"),
    }
}
