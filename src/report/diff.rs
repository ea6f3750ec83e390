//! The rewriting of a file as a unified diff, which `git apply` and `patch -p1` take.

use std::io::{self, Write};
use std::path::Path;

use anstyle::{AnsiColor, Style};
use similar::TextDiff;

use super::Context;
use crate::analysis::wording::printable;
use crate::workspace::Rewrite;

/// A diff `is_for_people` has its control characters spelled out, and so may not apply.
pub fn write(
    rewrite: &Rewrite,
    is_for_people: bool,
    context: Context,
    out: &mut dyn Write,
) -> io::Result<()> {
    let bom = if rewrite.has_utf8_bom() {
        "\u{feff}"
    } else {
        ""
    };
    let [before, after] = [&rewrite.old, &rewrite.new].map(|text| format!("{bom}{text}"));
    write_texts(
        &rewrite.path,
        (Some(&before), &after),
        is_for_people,
        context,
        out,
    )
}

/// The diff of two texts of the file at `path`. With no text before, the file is new.
pub fn write_texts(
    path: &Path,
    (before, after): (Option<&str>, &str),
    is_for_people: bool,
    context: Context,
    out: &mut dyn Write,
) -> io::Result<()> {
    let name = context.name(path);
    let [old, new] =
        ["a", "b"].map(|side| quoted(&format!("{side}/{}", name.trim_start_matches('/'))));
    let old = before.map_or("/dev/null", |_| &old);
    // To git, a carriage return by itself ends no line.
    let [before, after] =
        [before.unwrap_or(""), after].map(|text| text.split_inclusive('\n').collect::<Vec<_>>());
    let diff = (TextDiff::configure().newline_terminated(true)).diff_slices(&before, &after);
    let diff = diff.unified_diff().header(old, &new).to_string();
    if !is_for_people {
        return out.write_all(diff.as_bytes());
    }
    for line in diff.lines() {
        let style = match line.bytes().next() {
            Some(b'-') if context.colour => AnsiColor::Red.on_default(),
            Some(b'+') if context.colour => AnsiColor::Green.on_default(),
            _ => Style::new(),
        };
        let parts: Vec<_> = line.split('\t').map(printable).collect();
        writeln!(out, "{style}{}{style:#}", parts.join("\t"))?;
    }
    Ok(())
}

/// A name as git writes it in a diff: in quotes if it holds what would end it early.
fn quoted(name: &str) -> String {
    let is_special = |c: char| c.is_ascii_control() || c == '"' || c == '\\';
    if !name.contains(|c| is_special(c) || c == ' ') {
        return name.to_owned();
    }
    let escape = |c: char| match is_special(c) {
        true => format!("\\{:03o}", u32::from(c)),
        false => c.to_string(),
    };
    format!("\"{}\"", name.chars().map(escape).collect::<String>())
}
