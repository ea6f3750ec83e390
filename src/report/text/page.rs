//! Lays out groups, copies and diffs as lines of text.

use std::fmt::Display;
use std::io::{self, Write};
use std::path::Path;

use anstyle::{AnsiColor, Style};

use super::Layout;
use crate::clones::{ChangeKind, Group, Likeness, Occurrence, Place, Reading};
use crate::drift::LeftBehind;
use crate::report::excerpt::{self, Excerpt, Piece};
use crate::report::notices::how_to_accept;
use crate::report::{Skip, bounds, count, name, printable};

const WIDTH: usize = 80;
/// Of each kind, same and differing, in a group that is not shown in full.
const COPIES_SHOWN: usize = 3;
const CHANGES_SHOWN: usize = 3;
const SKIPS_SHOWN: usize = 10;

const HEADING: Style = Style::new().bold();
const LOCATION: Style = AnsiColor::Cyan.on_default();
const ASIDE: Style = Style::new().dimmed();
const REMOVED: Style = AnsiColor::Red.on_default();
const ADDED: Style = AnsiColor::Green.on_default();

pub struct Page<'a> {
    out: &'a mut dyn Write,
    layout: Layout<'a>,
    base: &'a Path,
    reading: Reading,
}

impl<'a> Page<'a> {
    pub fn new(
        out: &'a mut dyn Write,
        layout: Layout<'a>,
        base: &'a Path,
        reading: Reading,
    ) -> Self {
        Self {
            out,
            layout,
            base,
            reading,
        }
    }

    pub fn groups(&mut self, groups: &[Group]) -> io::Result<()> {
        let shown = self.layout.top.unwrap_or(usize::MAX).min(groups.len());
        for (index, group) in groups[..shown].iter().enumerate() {
            self.group(index + 1, group)?;
        }
        if shown < groups.len() {
            let rest = count(groups.len() - shown, "more group", "more groups");
            writeln!(self.out, "\n{rest}. See all with --all, or --format json.")?;
        }
        Ok(())
    }

    pub fn left_behind(&mut self, left: &LeftBehind) -> io::Result<()> {
        let copies = count(left.copies.len(), "copy", "copies");
        writeln!(
            self.out,
            "\n{}: this edit left {copies} behind",
            self.location(&left.edited)
        )?;
        let changes = left.before.changes(&left.edited, self.reading);
        self.diff(
            6,
            &excerpt::word_diff(
                &left.before,
                &left.edited,
                &changes,
                self.reading,
                usize::MAX,
            ),
        )?;
        for copy in &left.copies {
            writeln!(
                self.out,
                "  {}: still has the old words",
                self.location(&copy.occurrence.place)
            )?;
        }
        self.aside(2, &how_to_accept(left))
    }

    /// A paragraph, and a line to copy.
    pub fn advice(&mut self, message: String, line: &str) -> io::Result<()> {
        writeln!(self.out)?;
        self.wrap(0, &[Piece::Same(message)])?;
        writeln!(self.out, "\n    {}", printable(line))
    }

    fn group(&mut self, number: usize, group: &Group) -> io::Result<()> {
        let first = &group.copies[0].place;
        let (same, differing): (Vec<_>, Vec<_>) =
            group.copies[1..].iter().partition(|copy| copy.edits == 0);
        let verdict = match differing.len() {
            0 => String::new(),
            number => format!(", {}", count(number, "differs", "differ")),
        };
        writeln!(self.out)?;
        self.heading(&format!(
            "{number}. {} of {}{verdict}",
            count(group.copies.len(), "copy", "copies"),
            count(first.word_count(self.reading), "word", "words"),
        ))?;
        writeln!(self.out, "  {}", self.location(first))?;
        self.wrap(6, &[Piece::Same(excerpt::opening(first, self.reading))])?;
        self.copies(first, &same, "with the same words")?;
        self.copies(first, &differing, "with differences")
    }

    fn copies(&mut self, first: &Place, copies: &[&Occurrence], kind: &str) -> io::Result<()> {
        let shown = self.shown(copies.len(), COPIES_SHOWN);
        (copies[..shown].iter()).try_for_each(|copy| self.copy(2, first, copy))?;
        if shown < copies.len() {
            self.aside(
                2,
                &format!("and {} {kind}", count(copies.len() - shown, "more", "more")),
            )?;
        }
        Ok(())
    }

    pub fn copy(&mut self, indent: usize, first: &Place, copy: &Occurrence) -> io::Result<()> {
        let place = &copy.place;
        let limit = self.layout.top.map_or(usize::MAX, |_| CHANGES_SHOWN);
        let (verdict, diff) = match first.likeness(place, self.reading) {
            Likeness::Identical => ("identical".to_owned(), None),
            Likeness::SameWords if excerpt::look_the_same(first, place) => {
                ("same text, other markup".to_owned(), None)
            }
            Likeness::SameWords => {
                let diff = excerpt::source_diff(first, place, limit);
                (
                    "same words, other punctuation, case or code".to_owned(),
                    Some(diff),
                )
            }
            Likeness::Edited => {
                let changes = first.changes(place, self.reading);
                let weightiest = changes.iter().map(|change| change.kind).min();
                let verdict = count(copy.edits, "edit", "edits") + weightiest.map_or("", remark);
                (
                    verdict,
                    Some(excerpt::word_diff(
                        first,
                        place,
                        &changes,
                        self.reading,
                        limit,
                    )),
                )
            }
        };
        let (location, similarity) = (self.location(place), copy.similarity);
        writeln!(
            self.out,
            "{:indent$}{location}: {similarity}%, {verdict}",
            ""
        )?;
        diff.map_or(Ok(()), |diff| self.diff(indent + 4, &diff))
    }

    fn diff(&mut self, indent: usize, diff: &Excerpt) -> io::Result<()> {
        for line in diff.pieces.split(|piece| *piece == Piece::Break) {
            self.wrap(indent, line)?;
        }
        if diff.omitted > 0 {
            let rest = count(diff.omitted, "more change", "more changes");
            self.aside(indent, &format!("and {rest}"))?;
        }
        Ok(())
    }

    pub fn skips(&mut self, skips: &[Skip]) -> io::Result<()> {
        if skips.is_empty() {
            return Ok(());
        }
        writeln!(self.out)?;
        self.heading("Skipped, in whole or in part")?;
        let shown = self.shown(skips.len(), SKIPS_SHOWN);
        for Skip { path, reason } in &skips[..shown] {
            writeln!(self.out, "  {}: {}", printable(path), printable(reason))?;
        }
        if shown < skips.len() {
            let rest = count(skips.len() - shown, "more", "more");
            self.aside(2, &format!("and {rest}, which --all lists"))?;
        }
        Ok(())
    }

    /// How many items of a list to show. A line that says "and 1 more" would save nothing.
    fn shown(&self, total: usize, limit: usize) -> usize {
        if self.layout.top.is_some() && total > limit + 1 {
            limit
        } else {
            total
        }
    }

    /// Fills lines with `pieces`, breaking at spaces.
    fn wrap(&mut self, indent: usize, pieces: &[Piece]) -> io::Result<()> {
        // Each run of characters between spaces, painted, with its width on the screen.
        let mut runs = vec![(String::new(), 0)];
        for piece in pieces {
            let (style, text) = match piece {
                Piece::Same(text) => (Style::new(), text.clone()),
                Piece::Break => continue,
                Piece::Removed(text) => (REMOVED, format!("[-{text}-]")),
                Piece::Added(text) => (ADDED, format!("{{+{text}+}}")),
            };
            for (index, part) in printable(&text).split(' ').enumerate() {
                if index > 0 {
                    runs.push((String::new(), 0));
                }
                let last = runs.len() - 1;
                runs[last].0 += &self.paint(style, part);
                runs[last].1 += part.chars().count();
            }
        }
        let mut column = 0;
        for (run, width) in runs.iter().filter(|(_, width)| *width > 0) {
            if column > 0 && column + 1 + width > WIDTH {
                writeln!(self.out)?;
                column = 0;
            }
            let space = if column == 0 { indent } else { 1 };
            write!(self.out, "{:space$}{run}", "")?;
            column += space + width;
        }
        writeln!(self.out)
    }

    pub fn heading(&mut self, text: &str) -> io::Result<()> {
        writeln!(self.out, "{}", self.paint(HEADING, text))
    }

    fn aside(&mut self, indent: usize, text: &str) -> io::Result<()> {
        writeln!(self.out, "{:indent$}{}", "", self.paint(ASIDE, text))
    }

    fn location(&self, place: &Place) -> String {
        let (start, _) = bounds(place);
        let path = name(&place.file.path, self.base);
        self.paint(
            LOCATION,
            format_args!("{}:{}:{}", printable(&path), start.line, start.column),
        )
    }

    fn paint(&self, style: Style, text: impl Display) -> String {
        let style = if self.layout.colour {
            style
        } else {
            Style::new()
        };
        format!("{style}{text}{style:#}")
    }
}

fn remark(kind: ChangeKind) -> &'static str {
    match kind {
        ChangeKind::Number => ", a number differs",
        ChangeKind::Negation => ", a negation differs",
        ChangeKind::Code => ", code differs",
        ChangeKind::Wording => "",
    }
}
