//! A generator's configuration in YAML, TOML or JSON, as one kind of tree.

use saphyr_parser::{Event, Parser};
use serde_json::{Map, Value};

/// Every YAML scalar is a string. One with a tag opens with it, as in `!relative $docs_dir`.
#[derive(Clone, Debug, Default)]
pub struct Config(Value);

/// Aliases can make a small file stand for a huge tree.
const MAX_ALIASES: usize = 200;
const MAX_DEPTH: usize = 64;

impl Config {
    /// Reads YAML, or JSON.
    pub fn of_yaml(source: &str) -> Result<Self, String> {
        // Each open collection has its anchor, and whether its items are keys and values in turn.
        let mut open: Vec<(Vec<Value>, usize, bool)> = vec![(Vec::new(), 0, false)];
        let (mut anchors, mut aliases) = (Vec::<(usize, Value, usize)>::new(), 0);
        for event in Parser::new_from_str(source) {
            let aliases_before = aliases;
            let (value, anchor) = match event.map_err(|error| error.to_string())?.0 {
                Event::SequenceStart(..) | Event::MappingStart(..) if open.len() > MAX_DEPTH => {
                    return Err("it is nested too deeply".to_owned());
                }
                Event::SequenceStart(anchor, ..) => {
                    open.push((Vec::new(), anchor, false));
                    continue;
                }
                Event::MappingStart(anchor, ..) => {
                    open.push((Vec::new(), anchor, true));
                    continue;
                }
                Event::SequenceEnd | Event::MappingEnd => match open.pop() {
                    Some((items, anchor, true)) => (mapping(items), anchor),
                    Some((items, anchor, false)) => (Value::Array(items), anchor),
                    None => continue,
                },
                Event::Scalar(text, _, anchor, Some(tag)) if tag.handle == "!" => {
                    (format!("!{} {text}", tag.suffix).into(), anchor)
                }
                Event::Scalar(text, _, anchor, _) => (text.into_owned().into(), anchor),
                Event::Alias(id) => {
                    let known = anchors.iter().find(|it| it.0 == id);
                    aliases += known.map_or(0, |it| 1 + it.2);
                    let known = known.filter(|_| aliases <= MAX_ALIASES);
                    (known.map_or(Value::Null, |it| it.1.clone()), 0)
                }
                _ => continue,
            };
            if anchor != 0 {
                anchors.push((anchor, value.clone(), aliases_before));
            }
            if let Some((items, ..)) = open.last_mut() {
                items.push(value);
            }
        }
        let first = open.pop().and_then(|it| it.0.into_iter().next());
        Ok(Self(first.unwrap_or_default()))
    }

    pub fn of_toml(source: &str) -> Result<Self, String> {
        (toml::from_str(source).map(Self)).map_err(|error| error.message().to_owned())
    }

    /// This configuration, with what it lacks taken from `parent`.
    pub fn inheriting(mut self, parent: Self) -> Self {
        fn merge(own: &mut Value, parent: Value) {
            if let (Value::Object(own), Value::Object(parent)) = (own, parent) {
                for (key, value) in parent {
                    match own.get_mut(&key) {
                        Some(ours) => merge(ours, value),
                        None => drop(own.insert(key, value)),
                    }
                }
            }
        }
        merge(&mut self.0, parent.0);
        self
    }

    /// The value at these keys, in any letter case. A list counts as a table of its items' names.
    pub fn get(&self, keys: &[&str]) -> Option<Self> {
        let found = keys.iter().try_fold(&self.0, |value, key| {
            let entry = entries(value).find(|it| it.0.eq_ignore_ascii_case(key));
            entry.map(|it| it.1)
        });
        found.cloned().map(Self)
    }

    pub fn text(&self, keys: &[&str]) -> Option<String> {
        match self.get(keys)?.0 {
            Value::String(text) => Some(text),
            Value::Bool(flag) => Some(flag.to_string()),
            _ => None,
        }
    }

    pub(super) fn flag(&self, keys: &[&str]) -> Option<bool> {
        let text = self.text(keys)?.to_ascii_lowercase();
        Some(matches!(&*text, "true" | "yes" | "on"))
    }

    /// The keys of the table, the items of the list or the one string at these keys.
    pub fn names(&self, keys: &[&str]) -> Vec<String> {
        let value = self.get(keys).unwrap_or_default().0;
        entries(&value).map(|it| it.0.to_owned()).collect()
    }
}

fn entries(value: &Value) -> Box<dyn Iterator<Item = (&str, &Value)> + '_> {
    match value {
        Value::Object(table) => Box::new(table.iter().map(|(key, value)| (&**key, value))),
        Value::Array(items) => Box::new(items.iter().flat_map(entries)),
        Value::String(name) => Box::new([(&**name, &Value::Null)].into_iter()),
        _ => Box::new(std::iter::empty()),
    }
}

fn mapping(items: Vec<Value>) -> Value {
    let (mut table, mut items) = (Map::new(), items.into_iter());
    while let (Some(key), Some(value)) = (items.next(), items.next()) {
        if let Value::String(key) = key {
            table.insert(key, value);
        }
    }
    Value::Object(table)
}
