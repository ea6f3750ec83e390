//! What we add to LSP, as it looks on the wire. `docs/language-server.md` describes it.

use std::path::PathBuf;

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use tower_lsp::lsp_types::notification::Notification;
use tower_lsp::lsp_types::{self as lsp, ExecuteCommandParams, Location, Range, Url};

use crate::analysis;
use crate::workspace::Similarity;

pub const SETTLE: &str = "twicetold/settle";

pub const FIND: &str = "twicetold.find";
pub const CLEAR: &str = "twicetold.clear";
pub const COPIES: &str = "twicetold.copies";
pub const SHOW_COPIES: &str = "twicetold.showCopies";
pub const NEXT_COPY: &str = "twicetold.nextCopy";
pub const PREVIOUS_COPY: &str = "twicetold.previousCopy";
pub const OPEN: &str = "twicetold.open";
pub const COMPARE: &str = "twicetold.compare";
pub const CARRY_OVER: &str = "twicetold.carryOver";
pub const KEEP_DIFFERENT: &str = "twicetold.keepDifferent";
pub const IGNORE: &str = "twicetold.ignore";
pub const GROUPS: &str = "twicetold.groups";
pub const REPORT: &str = "twicetold.report";

pub const COMMANDS: [&str; 13] = [
    FIND,
    CLEAR,
    COPIES,
    SHOW_COPIES,
    NEXT_COPY,
    PREVIOUS_COPY,
    OPEN,
    COMPARE,
    CARRY_OVER,
    KEEP_DIFFERENT,
    IGNORE,
    GROUPS,
    REPORT,
];

pub enum Command {
    Find(FindArguments),
    Clear,
    Copies(Location),
    ShowCopies(Location),
    NextCopy(Location),
    PreviousCopy(Location),
    Open(Location),
    Compare(PairArguments),
    CarryOver(PairArguments),
    KeepDifferent(PairArguments),
    Ignore(Location),
    Groups(GroupsArguments),
    Report(ReportArguments),
}

#[derive(Deserialize)]
pub struct FindArguments {
    #[serde(flatten)]
    pub at: Location,
    pub similarity: Option<Similarity>,
    pub matcher: Option<Matcher>,
    pub unit: Option<Unit>,
    #[serde(default)]
    pub paragraph: bool,
    #[serde(default)]
    pub quiet: bool,
    #[serde(default)]
    pub announce: bool,
}

/// A passage, and perhaps one of its copies.
#[derive(Deserialize, Serialize)]
pub struct PairArguments {
    #[serde(flatten)]
    pub at: Location,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub copy: Option<Location>,
}

#[derive(Deserialize)]
pub struct GroupsArguments {
    pub limit: Option<usize>,
}

#[derive(Deserialize)]
pub struct ReportArguments {
    pub format: Option<ReportFormat>,
    pub output: Option<PathBuf>,
    #[serde(default)]
    pub open: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum ReportFormat {
    Json,
    Text,
    Html,
    Sarif,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Matcher {
    #[default]
    CutMax,
    Greedy,
    Complete,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Unit {
    #[default]
    Word,
    Char,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct DiagnosticData {
    pub differs: bool,
    pub similarity: u8,
    pub copies: usize,
    pub differing_words: Vec<Range>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub doubt: Option<&'static str>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct CopyInfo {
    #[serde(flatten)]
    pub location: Location,
    pub label: String,
    pub excerpt: String,
    pub words: usize,
    pub edits: usize,
    pub similarity: u8,
    pub differs: bool,
    pub summary: String,
    pub differing_words: Vec<Range>,
}

#[derive(Serialize)]
pub struct WrittenFile {
    pub path: String,
    pub uri: Url,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Status {
    pub state: State,
    pub files: usize,
    pub words: usize,
    pub revision: u64,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cells_combed: Option<u64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum State {
    Indexing,
    Working,
    Idle,
}

impl Notification for Status {
    type Params = Self;
    const METHOD: &'static str = "twicetold/status";
}

impl Command {
    pub fn parse(params: ExecuteCommandParams) -> Result<Self, String> {
        use serde_json::from_value;
        let argument = match params.arguments.into_iter().next() {
            None | Some(Value::Null) => json!({}),
            // Lua has one empty table for both lists and objects.
            Some(Value::Array(items)) if items.is_empty() => json!({}),
            Some(argument) => argument,
        };
        let name = params.command;
        let command = match name.as_str() {
            FIND => from_value(argument).map(Self::Find),
            CLEAR => Ok(Self::Clear),
            COPIES => from_value(argument).map(Self::Copies),
            SHOW_COPIES => from_value(argument).map(Self::ShowCopies),
            NEXT_COPY => from_value(argument).map(Self::NextCopy),
            PREVIOUS_COPY => from_value(argument).map(Self::PreviousCopy),
            OPEN => from_value(argument).map(Self::Open),
            COMPARE => from_value(argument).map(Self::Compare),
            CARRY_OVER => from_value(argument).map(Self::CarryOver),
            KEEP_DIFFERENT => from_value(argument).map(Self::KeepDifferent),
            IGNORE => from_value(argument).map(Self::Ignore),
            GROUPS => from_value(argument).map(Self::Groups),
            REPORT => from_value(argument).map(Self::Report),
            _ => return Err(format!("There is no command `{name}`.")),
        };
        command.map_err(|error| format!("Bad argument for `{name}`: {error}."))
    }
}

/// A command for the client to show, and to send back when it is chosen.
pub fn offer(title: String, name: &str, argument: impl Serialize) -> lsp::Command {
    lsp::Command::new(title, name.to_owned(), Some(vec![json!(argument)]))
}

impl From<Matcher> for analysis::MatcherKind {
    fn from(matcher: Matcher) -> Self {
        match matcher {
            Matcher::CutMax => Self::CutMax,
            Matcher::Greedy => Self::Greedy,
            Matcher::Complete => Self::Complete,
        }
    }
}

impl From<Unit> for analysis::Unit {
    fn from(unit: Unit) -> Self {
        match unit {
            Unit::Word => Self::Word,
            Unit::Char => Self::Char,
        }
    }
}
