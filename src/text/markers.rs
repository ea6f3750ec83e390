//! The `twicetold:` comments that silence discovery: obeying them, and writing them.

use super::{Document, Format, WordRange, readers};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Marker {
    Off,
    On,
    IgnoreNext,
    IgnoreFile,
}

impl Marker {
    /// The marker that a comment opens with. A reason may follow it.
    pub fn parse(comment: &str) -> Option<Self> {
        let rest = comment.trim_start_matches(|c: char| !c.is_alphanumeric());
        let rest = rest.strip_prefix("twicetold:")?.trim_start();
        let name = rest
            .split(|c: char| !c.is_alphanumeric() && c != '-')
            .next()?;
        let all = [Self::Off, Self::On, Self::IgnoreNext, Self::IgnoreFile];
        all.into_iter()
            .find(|marker| marker.name() == name.trim_end_matches('-'))
    }

    fn name(self) -> &'static str {
        match self {
            Self::Off => "off",
            Self::On => "on",
            Self::IgnoreNext => "ignore-next",
            Self::IgnoreFile => "ignore-file",
        }
    }
}

/// The effect of the markers read so far.
#[derive(Default)]
pub struct Silencer {
    off: bool,
    next: bool,
    file: bool,
}

impl Silencer {
    pub fn obey(&mut self, marker: Marker) {
        match marker {
            Marker::Off => self.off = true,
            Marker::On => self.off = false,
            Marker::IgnoreNext => self.next = true,
            Marker::IgnoreFile => self.file = true,
        }
    }

    /// Whether the block that has just ended is ignored. Ask once for each block.
    pub fn ignores_block(&mut self) -> bool {
        std::mem::take(&mut self.next) || self.off
    }

    pub fn ignores_file(&self) -> bool {
        self.file
    }
}

/// A place between blocks at which a comment can be inserted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Seam {
    /// The comment goes here and ends the line. What stood here moves down, to the same column.
    Line(usize),
    /// The comment goes here, inside the line.
    Inline(usize),
}

impl Seam {
    fn offset(self) -> usize {
        let (Self::Line(offset) | Self::Inline(offset)) = self;
        offset
    }
}

/// See [`Document::silence`]. Where no comment can go, as in some tables, more is silenced.
pub fn silence(document: &Document, words: WordRange) -> Vec<(u32, String)> {
    if words.is_empty() {
        return Vec::new();
    }
    let seams = readers::read(document.source(), document.format(), None).seams;
    let span = document.span(words).bytes();
    let before = seams.iter().rfind(|seam| seam.offset() <= span.start);
    let before = before.copied().unwrap_or(Seam::Line(0));
    let insert = |seam: Seam, marker| (seam.offset() as u32, comment_at(document, seam, marker));

    let start_of = |word: u32| {
        document
            .span(WordRange {
                start: word,
                end: word + 1,
            })
            .start as usize
    };
    let blocks = document.blocks();
    let next = blocks.partition_point(|block| start_of(block.words.start) < before.offset());
    if blocks
        .get(next)
        .is_some_and(|block| block.words.contains(words))
    {
        return vec![insert(before, Marker::IgnoreNext)];
    }
    // With no seam after the words, the end of the file ends the silence.
    let after = seams.iter().find(|seam| seam.offset() >= span.end);
    let on = after.map(|&seam| insert(seam, Marker::On));
    std::iter::once(insert(before, Marker::Off))
        .chain(on)
        .collect()
}

fn comment_at(document: &Document, seam: Seam, marker: Marker) -> String {
    let (source, format) = (document.source(), document.format());
    let comment = format.comment(&format!("twicetold:{}", marker.name()));
    let Seam::Line(offset) = seam else {
        return comment;
    };
    let line_end = match source.find(['\n', '\r']).map(|at| &source[at..]) {
        Some(rest) if rest.starts_with("\r\n") => "\r\n",
        Some(rest) => &rest[..1],
        None => "\n",
    };
    let line_start = source[..offset].rfind(['\n', '\r']).map_or(0, |at| at + 1);
    // A quotation goes on in the new line, but a list item must not start again.
    let margin: String = source[line_start..offset]
        .chars()
        .map(|c| if matches!(c, '>' | '\t') { c } else { ' ' })
        .collect();
    match format {
        Format::Rst => {
            format!("{comment}{line_end}{}{line_end}{margin}", margin.trim_end())
        }
        _ => format!("{comment}{line_end}{margin}"),
    }
}
