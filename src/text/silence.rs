//! Writes the `twicetold:` comments that make discovery ignore a passage.

use super::WordRange;
use super::builder::Extra;
use super::document::Document;
use super::markers::{CommentSlot, Marker};

impl Document {
    /// The insertions of comments that make discovery ignore `words`, as offsets and texts. They keep
    /// the markup valid and use the document's line ends. Where no comment can go, as in some tables,
    /// more is ignored. This reads the source again.
    pub fn silence(&self, words: WordRange) -> Vec<(u32, String)> {
        if words.is_empty() {
            return Vec::new();
        }
        let slots = self.parse_again(Extra::CommentSlots).slots;
        let span = self.span(words).bytes();
        let before = slots.iter().rfind(|slot| slot.offset() <= span.start);
        let before = before.copied().unwrap_or(CommentSlot::Line(0));
        let insert =
            |slot: CommentSlot, marker| (slot.offset() as u32, self.comment_at(slot, marker));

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
            return vec![insert(before, Marker::IgnoreNext)];
        }
        // With no slot after the words, the end of the file ends the silence.
        let after = slots.iter().find(|slot| slot.offset() >= span.end);
        let on = after.map(|&slot| insert(slot, Marker::On));
        std::iter::once(insert(before, Marker::Off))
            .chain(on)
            .collect()
    }

    fn comment_at(&self, slot: CommentSlot, marker: Marker) -> String {
        let (source, syntax) = (self.source(), self.format().syntax());
        let comment = syntax.comment(&format!("twicetold:{}", marker.name()));
        let CommentSlot::Line(offset) = slot else {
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
        if syntax.comment_needs_blank_line() {
            format!("{comment}{line_end}{}{line_end}{margin}", margin.trim_end())
        } else {
            format!("{comment}{line_end}{margin}")
        }
    }
}
