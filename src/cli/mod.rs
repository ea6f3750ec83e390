//! Arguments, exit codes and the terminal.

mod args;
mod check;
mod find;
mod project;
mod report;
mod scan;
mod terminal;

use std::fmt::Display;
use std::io::{self, Write};
use std::num::NonZeroU16;
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use crate::workspace::{self, SettingsError};
use args::{Cli, Command};

/// Runs the command that the process's arguments name, and returns its exit code.
pub fn run() -> ExitCode {
    let cli = Cli::parse();
    cli.color.apply();
    let result = match cli.command {
        Command::Report(args) => report::run(&args),
        Command::Check(args) => check::run(&args),
        Command::Find(args) => find::run(&args),
        Command::Scan(args) => scan::run(&args),
        Command::Lsp { .. } => return crate::lsp::serve(),
        Command::Completions { shell } => print_completions(shell),
        Command::Man => print_manual(),
    };
    match result {
        Ok(Outcome::Success) | Err(Error::ClosedPipe) => ExitCode::SUCCESS,
        Ok(Outcome::Failure) => ExitCode::from(1),
        Err(Error::Message(message)) => {
            terminal::error(&message);
            ExitCode::from(2)
        }
    }
}

/// How a command that ran to its end came out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Outcome {
    Success,
    /// A search found nothing, or a check found something.
    Failure,
}

impl Outcome {
    fn success_if(condition: bool) -> Self {
        if condition {
            Self::Success
        } else {
            Self::Failure
        }
    }
}

#[derive(Debug)]
enum Error {
    Message(String),
    /// The reader has seen enough, as `head` does.
    ClosedPipe,
}

impl Error {
    fn message(message: impl Display) -> Self {
        Self::Message(message.to_string())
    }

    /// An error of the form "cannot read PATH: cause".
    fn cannot(action: &str, path: &std::path::Path, error: &io::Error) -> Self {
        let cause = workspace::describe(error);
        Self::Message(format!("cannot {action} {}: {cause}", path.display()))
    }
}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::ClosedPipe,
            _ => Self::Message(workspace::describe(&error)),
        }
    }
}

impl From<SettingsError> for Error {
    fn from(error: SettingsError) -> Self {
        Self::message(error)
    }
}

fn use_threads(threads: Option<NonZeroU16>) -> Result<(), Error> {
    let Some(threads) = threads else {
        return Ok(());
    };
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.get().into());
    pool.build_global().map_err(Error::message)
}

fn print_completions(shell: clap_complete::Shell) -> Result<Outcome, Error> {
    // The generator panics on a closed pipe, so it writes to memory.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "twicetold", &mut script);
    io::stdout().write_all(&script)?;
    Ok(Outcome::Success)
}

/// Prints one page that holds the options of every command.
fn print_manual() -> Result<Outcome, Error> {
    let mut command = Cli::command().disable_help_subcommand(true);
    command.build();
    let out = &mut io::stdout().lock();
    let page = clap_mangen::Man::new(command.clone());
    page.render_title(out)?;
    page.render_name_section(out)?;
    page.render_synopsis_section(out)?;
    page.render_description_section(out)?;
    for subcommand in command.get_subcommands() {
        let page = clap_mangen::Man::new(subcommand.clone());
        let mut section = Vec::new();
        page.render_synopsis_section(&mut section)?;
        page.render_description_section(&mut section)?;
        page.render_options_section(&mut section)?;
        writeln!(
            out,
            ".SH \"TWICETOLD {}\"",
            subcommand.get_name().to_uppercase()
        )?;
        out.write_all(
            String::from_utf8_lossy(&section)
                .replace("\n.SH ", "\n.SS ")
                .as_bytes(),
        )?;
    }
    page.render_version_section(out)?;
    Ok(Outcome::Success)
}
