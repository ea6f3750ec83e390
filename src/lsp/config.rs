//! The editor's settings, in all the shapes that editors send them.

use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::{Map, Value, json};
use tower_lsp::lsp_types::DiagnosticSeverity;

use super::protocol::{Matcher, Unit};
use crate::analysis::{Finding, Rule};
use crate::workspace::Options;

pub const SECTION: &str = "twicetold";

/// The keys that override `twicetold.toml`.
const SHARED_KEYS: [&str; 12] = [
    "similarity",
    "min-words",
    "code",
    "comments",
    "generated",
    "max-file-mb",
    "include",
    "exclude",
    "isolate",
    "records",
    "ignore",
    "formats",
];
const OWN_KEYS: [&str; 5] = ["matcher", "unit", "lenses", "severities", "warnings-only"];

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Config {
    pub options: Options,
    pub matcher: Matcher,
    pub unit: Unit,
    pub hides_lenses: bool,
    warnings_only: bool,
    severities: Vec<(Rule, Severity)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Severity {
    Error,
    #[serde(alias = "warn")]
    Warning,
    #[serde(alias = "info")]
    Information,
    Hint,
    Off,
}

impl Config {
    /// Whether `settings` has a key of ours. Clients also send `null`, `{}`, or other servers' settings.
    pub fn is_in(settings: &Value) -> bool {
        let keys = section_of(settings)
            .as_object()
            .into_iter()
            .flat_map(Map::keys);
        let mut ours = SHARED_KEYS.iter().chain(&OWN_KEYS);
        ours.any(|name| keys.clone().any(|key| spells(key, name)))
            || Self::allows_git(settings).is_some()
    }

    /// Whether git may be run, if `settings` says. Any value but `true` forbids it.
    pub fn allows_git(settings: &Value) -> Option<bool> {
        // Editors have a whole section of that name.
        let value = get(section_of(settings), "git").filter(|value| !value.is_object());
        value.map(|value| *value == true)
    }

    /// Reads the section, bare or wrapped. An error names the key.
    pub fn parse(settings: &Value) -> Result<Self, String> {
        let section = section_of(settings);
        let mut shared = Map::new();
        for (name, value) in
            (SHARED_KEYS.iter()).filter_map(|&name| Some((name, get(section, name)?)))
        {
            // Alone, so that the error is known to be this key's.
            decode::<Options>(name, &json!({ name: value }))?;
            shared.insert(name.to_owned(), value.clone());
        }
        let mut severities = Vec::new();
        for rule in Rule::ALL {
            let severity = field(&section["severities"], rule.code())?;
            severities.extend(severity.map(|severity| (rule, severity)));
        }
        Ok(Self {
            options: decode(SECTION, &shared.into())?,
            matcher: field(section, "matcher")?.unwrap_or_default(),
            unit: field(section, "unit")?.unwrap_or_default(),
            hides_lenses: field(section, "lenses")? == Some(false),
            warnings_only: field(section, "warnings-only")? == Some(true),
            severities,
        })
    }

    /// `None` for a finding that is not to be marked.
    pub fn severity_of(&self, finding: &Finding) -> Option<DiagnosticSeverity> {
        let (rule, mild) = (finding.rule(), DiagnosticSeverity::INFORMATION);
        // The milder severity has the greater number.
        let severity =
            (self.severity(rule)).map(|it| finding.doubt().map_or(it, |_| it.max(mild)))?;
        let is_hidden = self.warnings_only && severity >= mild && rule != Rule::SelectionMatch;
        (!is_hidden).then_some(severity)
    }

    /// `None` for a rule that is turned off.
    pub fn severity(&self, rule: Rule) -> Option<DiagnosticSeverity> {
        let chosen = self.severities.iter().find(|(other, _)| *other == rule);
        match chosen.map(|(_, severity)| severity) {
            Some(Severity::Off) => None,
            Some(Severity::Error) => Some(DiagnosticSeverity::ERROR),
            Some(Severity::Warning) => Some(DiagnosticSeverity::WARNING),
            Some(Severity::Hint) => Some(DiagnosticSeverity::HINT),
            None if matches!(rule, Rule::LeftBehind | Rule::StaleCopy) => {
                Some(DiagnosticSeverity::WARNING)
            }
            Some(Severity::Information) | None => Some(DiagnosticSeverity::INFORMATION),
        }
    }
}

fn section_of(settings: &Value) -> &Value {
    settings.get(SECTION).unwrap_or(settings)
}

fn field<T: DeserializeOwned>(object: &Value, name: &str) -> Result<Option<T>, String> {
    get(object, name)
        .map(|value| decode(name, value))
        .transpose()
}

fn decode<T: DeserializeOwned>(name: &str, value: &Value) -> Result<T, String> {
    T::deserialize(value).map_err(|error| format!("The editor setting `{name}` is wrong: {error}"))
}

/// The value under any spelling of `name`, if it is set. Lua writes an empty object as `[]`.
fn get<'a>(object: &'a Value, name: &str) -> Option<&'a Value> {
    (object.as_object()?.iter())
        .find(|(key, value)| spells(key, name) && !value.is_null() && **value != json!([]))
        .map(|(_, value)| value)
}

fn spells(key: &str, name: &str) -> bool {
    let letters = |text: &str| text.replace(['-', '_'], "").to_ascii_lowercase();
    letters(key) == letters(name)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_shape_and_spelling_means_the_same() {
        let expected = Config::parse(&json!({
            "min-words": 30, "severities": { "near-duplicate": "hint" }
        }))
        .unwrap();
        assert_eq!(expected.options.min_words.unwrap().get(), 30);
        assert_eq!(
            expected.severity(Rule::NearDuplicate),
            Some(DiagnosticSeverity::HINT)
        );
        for settings in [
            json!({ "minWords": 30, "severities": { "nearDuplicate": "hint" }, "similarity": null }),
            json!({ "twicetold": {
                "min_words": 30, "severities": { "near_duplicate": "hint" },
                "formats": [], "serverPath": "elsewhere"
            } }),
        ] {
            assert!(Config::is_in(&settings));
            assert_eq!(Config::parse(&settings).unwrap(), expected);
        }
    }

    #[test]
    fn other_settings_say_nothing() {
        for settings in [
            json!(null),
            json!({}),
            json!([]),
            json!({ "git": { "enabled": true } }),
            json!({ "twicetold": {} }),
        ] {
            assert!(!Config::is_in(&settings));
            assert_eq!(Config::parse(&settings).unwrap(), Config::default());
        }
    }

    #[test]
    fn an_error_names_its_key() {
        for (settings, key) in [
            (json!({ "similarity": 5 }), "`similarity`"),
            (json!({ "matcher": "best" }), "`matcher`"),
            (json!({ "severities": { "duplicate": 3 } }), "`duplicate`"),
        ] {
            assert!(Config::parse(&settings).unwrap_err().contains(key));
        }
    }
}
