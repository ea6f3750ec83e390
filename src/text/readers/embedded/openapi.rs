//! The descriptions and summaries of an OpenAPI, Swagger or AsyncAPI document, in YAML or JSON.

use memchr::memmem;

use super::Container;
use super::data::{Event, json, yaml};
use super::indentation::before;
use crate::text::markers::Marker;
use crate::text::readers::markdown::Markdown;
use crate::text::readers::scan::byte_before;
use crate::text::region::{Contents, Region};
use crate::text::syntax::ContainerKind;

pub const OPENAPI: Container = Container {
    names: &["openapi", "swagger"],
    extensions: &["yaml", "yml", "json"],
    kind: ContainerKind::Data,
    inner: &Markdown { is_mdx: false },
    contents,
    is_documentation,
    comment: "# ",
};

/// Maps whose keys the author chooses, so that `default` there is a name and no keyword.
const MAPS_OF_NAMES: [&str; 9] = [
    "$defs",
    "definitions",
    "headers",
    "messages",
    "parameters",
    "properties",
    "requestBodies",
    "responses",
    "schemas",
];
/// Keywords whose values are payloads, in which a `description` is only data.
const PAYLOADS: [&str; 7] = [
    "const",
    "default",
    "enum",
    "example",
    "value",
    "x-example",
    "x-examples",
];

/// What the keys of a map mean.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Keys {
    Keywords,
    Names,
    Examples,
    Data,
}

/// Whether the start of a file has a key that a description may open with, in whatever order.
pub fn may_open_with(head: &str) -> bool {
    let keys = [
        "openapi",
        "swagger",
        "asyncapi",
        "components",
        "definitions",
        "info",
        "paths",
        "operationId",
        "responses",
    ];
    keys.iter().any(|key| values(head, key).next().is_some())
}

/// True for a whole description, and for a part of one that holds operations.
fn is_documentation(source: &str) -> bool {
    let has_key = |key| values(source, key).next().is_some();
    let has_version = |key| values(source, key).any(|value| value.starts_with(['2', '3']));
    ["openapi", "swagger", "asyncapi"]
        .into_iter()
        .any(has_version)
        && (has_key("info") || has_key("paths") || has_key("components"))
        || has_key("operationId") && has_key("responses")
}

/// What follows each use of `key` as a key.
fn values<'a>(source: &'a str, key: &'a str) -> impl Iterator<Item = &'a str> {
    memmem::find_iter(source.as_bytes(), key).filter_map(move |at| {
        let rest = source[at + key.len()..].trim_start_matches(['"', '\'', ' ']);
        let value = rest.strip_prefix(':')?.trim_start_matches(['"', '\'', ' ']);
        (at == 0 || b"\n\r \"'{".contains(&byte_before(source, at))).then_some(value)
    })
}

fn contents(source: &str) -> Contents {
    let (mut open, mut regions) = (Vec::<Keys>::new(), Vec::new());
    let visit = |event: Event| match event {
        Event::Enter { key } => open.push(open.last().map_or(Keys::Keywords, |it| it.under(key))),
        Event::Leave => drop(open.pop()),
        Event::String { key, scalar } => {
            if matches!(key, Some("description" | "summary")) && open.last() != Some(&Keys::Data) {
                regions.push(scalar.region(source));
            }
        }
    };
    let fault = match json::is_json(source) {
        true => json::walk(source, visit),
        false => yaml::walk(source, visit),
    };
    Contents {
        markers: markers(source, &regions),
        regions,
        fault,
    }
}

impl Keys {
    fn under(self, key: Option<&str>) -> Self {
        match (self, key) {
            // A schema lists bare examples, and Swagger names each by its media type.
            (Self::Data, _) | (Self::Examples, None) => Self::Data,
            (Self::Examples, Some(key)) if key.contains('/') => Self::Data,
            (Self::Keywords, Some("examples")) => Self::Examples,
            (Self::Keywords, Some(key)) if PAYLOADS.contains(&key) => Self::Data,
            (Self::Keywords, Some(key)) if MAPS_OF_NAMES.contains(&key) => Self::Names,
            _ => Self::Keywords,
        }
    }
}

/// The markers in YAML comments, which the parser passes over.
fn markers(source: &str, regions: &[Region]) -> Vec<(usize, Marker)> {
    let in_comment = |at: usize| {
        let next = regions.partition_point(|region| region.bounds.end <= at);
        regions.get(next).is_none_or(|it| at < it.bounds.start)
            && before(source, at).trim_end().ends_with('#')
    };
    (memmem::find_iter(source.as_bytes(), "twicetold:").filter(|&at| in_comment(at)))
        .filter_map(|at| Some((at, Marker::parse(&source[at..])?)))
        .collect()
}
