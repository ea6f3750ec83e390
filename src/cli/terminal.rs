//! Colour, progress, messages and the stream that results go to.

use std::fs;
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::Path;

use anstream::{AutoStream, ColorChoice};
use anstyle::{AnsiColor, Style};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use super::Error;
use crate::analysis::Monitor;
use crate::analysis::wording::printable;

const BUFFER_BYTES: usize = 1 << 16;

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
pub enum Colour {
    Auto,
    Always,
    Never,
}

impl Colour {
    pub fn apply(self) {
        let choice = match self {
            Self::Auto => ColorChoice::Auto,
            Self::Always => ColorChoice::Always,
            Self::Never => ColorChoice::Never,
        };
        choice.write_global();
    }
}

/// Lets `write` fill the file at `output`, or stdout, and tells it whether to use colour.
///
/// A closed pipe is no error, so that the exit code still tells what was found.
pub fn emit(
    output: Option<&Path>,
    write: impl FnOnce(&mut dyn Write, bool) -> io::Result<()>,
) -> Result<(), Error> {
    let buffered = |sink: &mut dyn Write, colour| {
        let mut out = BufWriter::with_capacity(BUFFER_BYTES, sink);
        write(&mut out, colour).and_then(|()| out.flush())
    };
    let output = output.filter(|path| *path != Path::new("-"));
    let result = match output {
        Some(path) => fs::File::create(path)
            .and_then(|mut file| buffered(&mut file, ColorChoice::global() == ColorChoice::Always)),
        None if AutoStream::choice(&io::stdout()) == ColorChoice::Never => {
            buffered(&mut io::stdout().lock(), false)
        }
        None => buffered(&mut AutoStream::always(io::stdout().lock()), true),
    };
    match result {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(Error::cannot(
            "write",
            output.unwrap_or(Path::new("the output")),
            &error,
        )),
        _ => Ok(()),
    }
}

/// Whether stdout is a terminal.
pub fn is_interactive() -> bool {
    io::stdout().is_terminal()
}

pub fn error(message: &str) {
    say(AnsiColor::Red.on_default().bold(), "error: ", message);
}

pub fn warn(message: &str) {
    say(AnsiColor::Yellow.on_default().bold(), "warning: ", message);
}

pub fn note(message: &str) {
    say(Style::new(), "", message);
}

fn say(style: Style, label: &str, message: &str) {
    // With stderr gone, there is nowhere to say that it is.
    let _ = writeln!(
        anstream::stderr(),
        "{style}{label}{style:#}{}",
        printable(message)
    );
}

/// A bar on stderr if that is a terminal. It is wiped when dropped.
pub struct Progress(Option<ProgressBar>);

impl Progress {
    pub fn new(activity: &'static str) -> Self {
        Self(io::stderr().is_terminal().then(|| {
            let style = ProgressStyle::with_template("{msg} {bar:30} {percent}%");
            ProgressBar::no_length()
                .with_style(style.expect("the template is valid"))
                .with_message(activity)
                .with_finish(ProgressFinish::AndClear)
        }))
    }
}

impl Monitor for Progress {
    fn advance(&self, done: usize, total: usize) {
        if let Some(bar) = &self.0 {
            if bar.length() != Some(total as u64) {
                bar.set_length(total as u64);
            }
            bar.set_position(done as u64);
        }
    }
}
