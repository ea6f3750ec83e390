//! `twicetold scan`: approximate search of raw bytes, in a fixed amount of memory.

use std::ffi::OsString;
use std::fmt::{self, Display};
use std::fs::File;
use std::io::{self, Read, Write};
use std::num::NonZeroU16;
use std::path::{Path, PathBuf};

use clap::ValueHint;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use super::{Error, Outcome, terminal};
use crate::align::{MAX_SCAN_PATTERN, ScanAlgorithm, Scanner};
use crate::analysis::wording::printable;

/// The bytes read at once: enough to share among the cores, and few enough to stay in the cache.
const BLOCK: usize = 4 << 20;

/// The bytes of output that are gathered before they are written.
const PENDING: usize = 64 << 10;

#[derive(Debug, clap::Args)]
pub struct Args {
    /// The most bytes that may be changed, added or removed
    #[arg(short = 'k', long, value_name = "N", allow_negative_numbers = true)]
    max_edits: usize,
    /// The bytes to look for
    pattern: OsString,
    /// Files to read, where - is stdin
    #[arg(value_name = "FILE", default_value = "-", value_hint = ValueHint::FilePath)]
    files: Vec<PathBuf>,
    /// Print the 0-based offset of the last byte of every occurrence
    #[arg(long)]
    ends: bool,
    /// How to search; the results are the same
    #[arg(long, default_value = "auto")]
    algorithm: Algorithm,
    /// The number of threads [default: one for each core]
    #[arg(long, value_name = "N")]
    threads: Option<NonZeroU16>,
}

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum Algorithm {
    /// Vectorised filters, and then a bit-parallel check
    Auto,
    /// Diagonal extension by direct comparison
    LandauVishkin,
}

pub fn run(args: &Args) -> Result<Outcome, Error> {
    let mut scan = Scan {
        scanner: args.scanner()?,
        args,
        block: Vec::with_capacity(BLOCK),
    };
    super::use_threads(args.threads)?;
    let (mut found, mut unread) = (false, 0);
    for path in &args.files {
        let mut output = Output::new();
        let result = scan.file(path, &mut output);
        found |= output.found;
        drop(output);
        match result {
            Ok(()) => {}
            Err(Stop::Write(error)) => return Err(error.into()),
            Err(Stop::Read(error)) => match Error::cannot("read", path, &error) {
                Error::Message(message) if args.files.len() > 1 => {
                    terminal::warn(&message);
                    unread += 1;
                }
                error => return Err(error),
            },
        }
    }
    match unread {
        0 => Ok(Outcome::success_if(found)),
        _ => Err(Error::message(format!(
            "{unread} of {} files could not be read",
            args.files.len()
        ))),
    }
}

impl Args {
    fn scanner(&self) -> Result<Scanner, Error> {
        let (pattern, max_edits) = (self.pattern.as_encoded_bytes(), self.max_edits);
        let algorithm = match self.algorithm {
            Algorithm::Auto => ScanAlgorithm::Auto,
            Algorithm::LandauVishkin => ScanAlgorithm::LandauVishkin,
        };
        match pattern.len() {
            0 => Err(Error::message("the pattern is empty")),
            length if length > MAX_SCAN_PATTERN => Err(Error::message(format!(
                "the pattern has {length} bytes, and the limit is {MAX_SCAN_PATTERN}"
            ))),
            length if length <= max_edits => Err(Error::message(format!(
                "-k {max_edits} would match everywhere: it must be below the pattern's length in \
                 bytes, which is {length}"
            ))),
            _ => Ok(Scanner::new(pattern, max_edits, algorithm)),
        }
    }
}

struct Scan<'a> {
    args: &'a Args,
    scanner: Scanner,
    block: Vec<u8>,
}

/// Why the scan of one file ended early. After a failure to read, the other files are still scanned.
enum Stop {
    Read(io::Error),
    Write(io::Error),
}

impl Scan<'_> {
    fn file(&mut self, path: &Path, output: &mut Output) -> Result<(), Stop> {
        if path == Path::new("-") {
            return self.stream(io::stdin().lock(), "<stdin>", output);
        }
        let file = File::open(path).map_err(Stop::Read)?;
        if let Some(metadata) = file.metadata().ok().filter(|metadata| metadata.len() > 0) {
            output.expect(metadata.len());
        }
        self.stream(file, &printable(&path.to_string_lossy()), output)
    }

    fn stream(
        &mut self,
        mut input: impl Read,
        name: &str,
        output: &mut Output,
    ) -> Result<(), Stop> {
        let mut place = Place::default();
        self.block.clear();
        loop {
            let carried = self.block.len();
            let mut rest = input.by_ref().take((BLOCK - carried) as u64);
            let read = rest.read_to_end(&mut self.block).map_err(Stop::Read)?;
            let is_last = self.block.len() < BLOCK;
            let done = if self.args.ends {
                self.print_ends(name, carried, &mut place, output)
            } else {
                self.print_matches(name, is_last, &mut place, output)
            };
            self.block.drain(..done.map_err(Stop::Write)?);
            output.flush().map_err(Stop::Write)?;
            output.progress.inc(read as u64);
            if is_last {
                return Ok(());
            }
        }
    }

    /// Prints the ends after the `carried` bytes. Returns how many bytes are done with.
    fn print_ends(
        &self,
        name: &str,
        carried: usize,
        place: &mut Place,
        output: &mut Output,
    ) -> io::Result<usize> {
        let prefix = if self.args.files.len() > 1 {
            format!("{name}:")
        } else {
            String::new()
        };
        for last in self.scanner.last_bytes(&self.block).starting_at(carried) {
            output.line(format_args!("{prefix}{}", place.offset + last as u64))?;
        }
        let done = self.block.len().saturating_sub(self.scanner.reach());
        place.offset += done as u64;
        Ok(done)
    }

    /// Prints the matches that are settled. Returns how many bytes are done with.
    fn print_matches(
        &mut self,
        name: &str,
        is_last: bool,
        place: &mut Place,
        output: &mut Output,
    ) -> io::Result<usize> {
        let (block, mut passed) = (&self.block, 0);
        let done = self.scanner.best_matches(block, is_last, |found| {
            place.pass(&block[passed..found.start]);
            passed = found.start;
            let (line, column) = (place.lines + 1, place.column_of(block[found.start]));
            let text = Escaped(&block[found.start..found.end]);
            output.line(format_args!(
                "{name}:{line}:{column}: {}: {text}",
                found.edits
            ))
        })?;
        place.pass(&block[passed..done]);
        Ok(done)
    }
}

/// What lies before a position in a stream.
#[derive(Default)]
struct Place {
    offset: u64,
    lines: u64,
    /// The UTF-8 characters begun in this line.
    characters: u64,
}

impl Place {
    fn pass(&mut self, bytes: &[u8]) {
        self.offset += bytes.len() as u64;
        self.lines += memchr::memchr_iter(b'\n', bytes).count() as u64;
        let line_start = memchr::memrchr(b'\n', bytes).map(|newline| newline + 1);
        let begun = bytes[line_start.unwrap_or(0)..]
            .iter()
            .filter(|&&byte| begins_character(byte));
        self.characters = begun.count() as u64
            + if line_start.is_some() {
                0
            } else {
                self.characters
            };
    }

    /// The column of the character that the next `byte` belongs to.
    fn column_of(&self, byte: u8) -> u64 {
        (self.characters + u64::from(begins_character(byte))).max(1)
    }
}

fn begins_character(byte: u8) -> bool {
    byte & 0b1100_0000 != 0b1000_0000
}

/// Bytes as text that is safe for a terminal, and stays on one line.
struct Escaped<'a>(&'a [u8]);

impl Display for Escaped<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.0.utf8_chunks().try_for_each(|chunk| {
            write!(
                formatter,
                "{}{}",
                printable(chunk.valid()),
                chunk.invalid().escape_ascii()
            )
        })
    }
}

/// The results of one file on stdout, and its progress on stderr if that is a terminal.
struct Output {
    pending: Vec<u8>,
    found: bool,
    progress: ProgressBar,
}

impl Output {
    fn new() -> Self {
        let progress = ProgressBar::no_length()
            .with_style(style("Scanning {decimal_bytes}"))
            .with_finish(ProgressFinish::AndClear);
        Self {
            pending: Vec::new(),
            found: false,
            progress,
        }
    }

    fn expect(&self, bytes: u64) {
        self.progress
            .set_style(style("Scanning {bar:30} {percent}%"));
        self.progress.set_length(bytes);
    }

    fn line(&mut self, line: fmt::Arguments) -> io::Result<()> {
        self.found = true;
        writeln!(self.pending, "{line}")?;
        if self.pending.len() < PENDING {
            Ok(())
        } else {
            self.flush()
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        if !self.pending.is_empty() {
            // The bar makes way, as both may be on one screen.
            self.progress
                .suspend(|| io::stdout().write_all(&self.pending))?;
            self.pending.clear();
        }
        Ok(())
    }
}

fn style(template: &str) -> ProgressStyle {
    ProgressStyle::with_template(template).expect("the template is valid")
}
