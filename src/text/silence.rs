//! Writes the `twicetold:` comments that make discovery ignore a passage.

use super::builder::Extra;
use super::document::Document;
use super::markers::{CommentSlot, Marker};
use super::region::line_end;
use super::unwrapped::Unwrapped;
use super::{Span, WordRange};

impl Document {
    /// The insertions of comments that make discovery ignore `words`, as offsets and texts. They keep
    /// the markup valid and use the document's line ends. Where no comment can go, as in some tables,
    /// more is ignored. This reads the source again.
    pub fn silence(&self, words: WordRange) -> Vec<(u32, String)> {
        // A description may stand in front matter, above which no comment can go.
        if words.is_empty() || self.is_description(words.start as usize) {
            return Vec::new();
        }
        let slots = self.parse_again(Extra::CommentSlots).slots;
        if slots.is_empty() && self.format().inner().is_some() {
            let regions = self.unwrap(words);
            return (regions.flat_map(|region| silence_inside(&region, words))).collect();
        }
        let insert = |(slot, marker): (CommentSlot, _)| {
            (slot.offset() as u32, self.comment_at(slot, marker))
        };
        self.markers(words, &slots)
            .into_iter()
            .map(insert)
            .collect()
    }

    fn markers(&self, words: WordRange, slots: &[CommentSlot]) -> Vec<(CommentSlot, Marker)> {
        let span = self.span(words).bytes();
        let before = slots.iter().rfind(|slot| slot.offset() <= span.start);
        let before = before.copied().unwrap_or(CommentSlot::Line(0));
        let start_of = |word: u32| {
            self.span(WordRange {
                start: word,
                end: word + 1,
            })
            .start as usize
        };
        let blocks = self.blocks();
        let next = blocks.partition_point(|block| start_of(block.words.start) < before.offset());
        if blocks
            .get(next)
            .is_some_and(|block| block.words.contains(words))
        {
            return vec![(before, Marker::IgnoreNext)];
        }
        // With no slot after the words, the end of the file ends the silence.
        let after = slots.iter().find(|slot| slot.offset() >= span.end);
        let on = after.map(|&slot| (slot, Marker::On));
        std::iter::once((before, Marker::Off)).chain(on).collect()
    }

    fn comment_at(&self, slot: CommentSlot, marker: Marker) -> String {
        let (source, syntax) = (self.source(), self.format().syntax());
        let comment = syntax.comment(&format!("twicetold:{}", marker.name()));
        let CommentSlot::Line(offset) = slot else {
            return comment;
        };
        let line_end = line_end(source);
        let line_start = source[..offset].rfind(['\n', '\r']).map_or(0, |at| at + 1);
        // A quotation goes on in the new line, but a list item must not start again.
        let margin: String = source[line_start..offset]
            .chars()
            .map(|c| if matches!(c, '>' | '\t') { c } else { ' ' })
            .collect();
        if syntax.comment_needs_blank_line() {
            format!("{comment}{line_end}{}{line_end}{margin}", margin.trim_end())
        } else {
            format!("{comment}{line_end}{margin}")
        }
    }
}

/// For a file with no comments of its own, the markers go into the text of its regions.
fn silence_inside(region: &Unwrapped, words: WordRange) -> Vec<(u32, String)> {
    let (inner, own) = (region.read(), region.words);
    let start = words.start.max(own.start) - own.start;
    let end = words.end.min(own.end) - own.start;
    if start >= end {
        return Vec::new();
    }
    let slots = inner.parse_again(Extra::CommentSlots).slots;
    let markers = inner.markers(WordRange { start, end }, &slots);
    let mut comments: Vec<_> = (markers.iter())
        .map(|&(slot, marker)| (slot.offset(), inner.comment_at(slot, marker)))
        .collect();
    // The end of a region does not end the silence.
    if let [(_, Marker::Off)] = markers[..] {
        let on = inner.comment_at(CommentSlot::Inline(0), Marker::On);
        comments.push((inner.source().len(), format!("\n\n{on}")));
    }
    let insert =
        |(at, text): (usize, String)| (region.locate(Span::new(at..at)).start, region.quote(&text));
    comments.into_iter().map(insert).collect()
}
