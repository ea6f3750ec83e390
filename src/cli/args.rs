//! The commands, and the flags that they share. Help, completions and the man page come from these.

use std::num::NonZeroU16;
use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum, ValueHint};

use super::terminal::Colour;
use super::{check, find, report, scan};
use crate::workspace::{Glob, MaxFileMb, MinWords, Similarity};

/// Finds near-duplicate passages in documentation, and shows which words differ
#[derive(Debug, Parser)]
#[command(name = "twicetold", version, max_term_width = 100)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
    /// When to use colour
    #[arg(
        long,
        global = true,
        value_name = "WHEN",
        default_value = "auto",
        display_order = 100
    )]
    pub color: Colour,
}

#[derive(Debug, Subcommand)]
pub enum Command {
    /// List the groups of repeated passages, those most worth your time first
    Report(Survey<report::Format>),
    /// Find the copies of one fragment
    ///
    /// Exits with 0 if there is a copy, 1 if there is none, and 2 on an error.
    Find(find::Args),
    /// Search raw bytes of any size for a pattern, allowing a few edits
    ///
    /// Prints the best matches that do not overlap, as PATH:LINE:COLUMN: EDITS: TEXT. Exits with 0
    /// if there is one, 1 if there is none, and 2 on an error.
    Scan(scan::Args),
    /// Fail on new duplication, or on edits that left copies behind
    ///
    /// With neither --since nor --baseline, any repeated passage fails. Exits with 0 if all is
    /// well, 1 on findings, and 2 on an error.
    Check(check::Args),
    /// Run the language server, for an editor
    Lsp {
        /// Talk over stdin and stdout, which is the default
        #[arg(long)]
        stdio: bool,
    },
    /// Print a completion script for a shell
    Completions {
        /// The shell that will read the script
        shell: clap_complete::Shell,
    },
    /// Print the man page
    Man,
}

/// The flags that `report` and `check` share. Each has its own `Format`s.
#[derive(Debug, Args)]
pub struct Survey<Format: ValueEnum + Send + Sync + 'static> {
    /// The form of the result
    #[arg(long, default_value = "text")]
    pub format: Format,
    #[command(flatten)]
    pub discovery: DiscoveryFlags,
    #[command(flatten)]
    pub common: Common,
}

/// What to read, and where to write.
#[derive(Debug, Args)]
pub struct Common {
    /// Files and folders to read
    #[arg(value_name = "PATH", default_value = ".", value_hint = ValueHint::AnyPath)]
    pub paths: Vec<PathBuf>,
    /// How alike a copy must be, from 60 to 100 percent [default: 80]
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    pub similarity: Option<Similarity>,
    /// Leave out the files and folders that match (repeatable)
    #[arg(long, value_name = "GLOB")]
    pub exclude: Vec<Glob>,
    /// Skip files larger than this many megabytes [default: 64]
    #[arg(long, value_name = "N")]
    pub max_file_mb: Option<MaxFileMb>,
    /// Read settings from FILE, not from the nearest twicetold.toml
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub config: Option<PathBuf>,
    /// Write the result to FILE
    #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub output: Option<PathBuf>,
    /// The number of threads [default: one for each core]
    #[arg(long, value_name = "N")]
    pub threads: Option<NonZeroU16>,
}

/// What discovery looks for, and how much of it is shown.
#[derive(Debug, Default, Args)]
pub struct DiscoveryFlags {
    /// The fewest words that count as a passage, at least 8 [default: 20]
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    pub min_words: Option<MinWords>,
    /// Look for repeated code blocks too
    #[arg(long)]
    pub code: bool,
    /// Show only findings that touch PATH, still compared with everything (repeatable)
    #[arg(long, value_name = "PATH", value_hint = ValueHint::AnyPath)]
    pub focus: Vec<PathBuf>,
    /// In text, show every group, copy and change
    #[arg(long)]
    pub all: bool,
}
