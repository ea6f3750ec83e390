//! What `extract` did, or why it did nothing.

use std::io::{self, Write};

use serde_json::{Value, json};

use super::{Context, JSON_VERSION};
use crate::analysis::wording::printable;
use crate::analysis::{Extractable, Extraction, LeftCopy, Refused, Region};

/// With `is_done` false, it says what would happen.
pub fn write_text(
    extraction: &Extraction,
    is_done: bool,
    context: Context,
    out: &mut dyn Write,
) -> io::Result<()> {
    let verbs = match (extraction.new_text.is_some(), is_done) {
        (true, true) => "Created and included",
        (true, false) => "Would create and include",
        (false, true) => "Included",
        (false, false) => "Would include",
    };
    let (name, effect) = (context.name(&extraction.shared), extraction.effect());
    line(out, &format!("{verbs} {name} {effect}:"))?;
    for region in &extraction.replaced {
        line(out, &format!("  {}", label(region, context)))?;
    }
    write_left(&extraction.left, context, out)?;
    (extraction.caveats.iter()).try_for_each(|it| line(out, &format!("{it}.")))
}

pub fn write_refusal(
    refused: &Refused,
    at: &Region,
    context: Context,
    out: &mut dyn Write,
) -> io::Result<()> {
    let end = if refused.addition.is_some() { ':' } else { '.' };
    line(
        out,
        &format!(
            "Cannot extract {}: {}{end}",
            label(at, context),
            refused.reason
        ),
    )?;
    if let Some(addition) = &refused.addition {
        writeln!(out, "\n{addition}\n")?;
    }
    if let Some(path) = &refused.alternative {
        line(out, &format!("Try --to {}", context.name(path)))?;
    }
    write_left(&refused.left, context, out)?;
    writeln!(out, "Nothing was changed.")
}

/// `diff` is given in place of writing the files.
pub fn write_json(
    outcome: Result<&Extraction, &Refused>,
    diff: Option<&str>,
    context: Context,
    out: &mut dyn Write,
) -> io::Result<()> {
    let region = |it: &Region| {
        let (first, last) = it.lines();
        json!({ "path": context.name(&it.file.path), "first_line": first, "last_line": last })
    };
    let left = |all: &[LeftCopy]| {
        let with_reason = |it: &LeftCopy| {
            let mut copy = region(&it.region);
            copy["reason"] = it.reason.clone().into();
            copy
        };
        Value::from_iter(all.iter().map(with_reason))
    };
    let value = match outcome {
        Ok(it) => json!({
            "version": JSON_VERSION,
            "status": if diff.is_some() { "planned" } else { "done" },
            "generator": it.generator,
            "file": context.name(&it.shared),
            "is_new": it.new_text.is_some(),
            "words": it.words,
            "words_saved": it.words_saved(),
            "replaced": Value::from_iter(it.replaced.iter().map(region)),
            "left": left(&it.left),
            "caveats": it.caveats,
            "diff": diff,
        }),
        Err(it) => json!({
            "version": JSON_VERSION,
            "status": "refused",
            "reason": it.reason,
            "addition": it.addition,
            "alternative": it.alternative.as_ref().map(|path| context.name(path)),
            "left": left(&it.left),
        }),
    };
    writeln!(out, "{value}")
}

/// The lines of a group that can be extracted, as `--at` takes them.
pub(super) fn place_of(extractable: &Extractable, context: Context) -> String {
    let (file, span) = (extractable.file.clone(), extractable.span);
    label(&Region { file, span }, context)
}

/// The command that extracts a group.
pub(super) fn command_for(extractable: &Extractable, context: Context) -> String {
    let place = place_of(extractable, context);
    match place.contains(|c: char| !c.is_alphanumeric() && !"-_./:".contains(c)) {
        true => format!("twicetold extract --at '{}'", place.replace('\'', "'\\''")),
        false => format!("twicetold extract --at {place}"),
    }
}

/// Such as `guide/setup.md:12-14`.
fn label(region: &Region, context: Context) -> String {
    let name = context.name(&region.file.path);
    match region.lines() {
        (first, last) if first == last => format!("{name}:{first}"),
        (first, last) => format!("{name}:{first}-{last}"),
    }
}

fn write_left(left: &[LeftCopy], context: Context, out: &mut dyn Write) -> io::Result<()> {
    match left.len() {
        0 => return Ok(()),
        1 => writeln!(out, "Left as it is:")?,
        _ => writeln!(out, "Left as they are:")?,
    }
    (left.iter()).try_for_each(|it| {
        line(
            out,
            &format!("  {}: {}", label(&it.region, context), it.reason),
        )
    })
}

fn line(out: &mut dyn Write, text: &str) -> io::Result<()> {
    writeln!(out, "{}", printable(text))
}
