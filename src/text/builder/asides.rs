//! Text that is written inside a sentence but shown outside it, such as a footnote.
//!
//! Its blocks wait until the block around them ends, so that the sentence stays in one piece. Their
//! words keep their own places, and are the only ones that come out of source order.

use std::mem::take;

use super::pieces::Piece;
use super::{DocumentBuilder, Style};
use crate::text::Role;
use crate::text::structure::OpenBlock;

#[derive(Default)]
pub struct Asides {
    /// How many are open. One inside another is just a part of it.
    depth: usize,
    /// The block that the open aside interrupts, and the reader's place in it.
    host: Option<(Unplaced, Style, usize)>,
    /// Whether a marker before an aside ignores the block around it.
    host_is_ignored: bool,
    /// Each with whether it is ignored.
    waiting: Vec<(Unplaced, bool)>,
}

/// A block whose words have not been added to the document.
struct Unplaced {
    role: Role,
    visible: String,
    pieces: Vec<Piece>,
    structure: OpenBlock,
}

impl Asides {
    #[inline]
    pub fn is_open(&self) -> bool {
        self.depth > 0
    }

    #[inline]
    pub fn are_waiting(&self) -> bool {
        !self.waiting.is_empty()
    }

    pub fn take_ignored(&mut self) -> bool {
        take(&mut self.host_is_ignored)
    }
}

impl DocumentBuilder<'_> {
    /// Interrupts the open block. The text up to [`Self::end_aside`] makes blocks that follow it.
    ///
    /// That text may lie in markup that has been passed, but must come after that of earlier asides.
    pub fn start_aside(&mut self) {
        self.asides.depth += 1;
        if self.asides.depth > 1 {
            return self.space();
        }
        self.asides.host_is_ignored |= self.ignore.ignores_block();
        let host = self.take_block();
        self.asides.host = Some((host, take(&mut self.style), take(&mut self.read_to)));
    }

    pub fn end_aside(&mut self) {
        if self.asides.depth > 1 {
            self.space();
        } else if let Some((host, style, read_to)) = self.asides.host.take() {
            self.defer_block();
            self.resume_block(host);
            (self.style, self.read_to) = (style, read_to.max(self.read_to));
            // The mark of a footnote parts two words, but is no space.
            self.separate('\x7f');
        }
        self.asides.depth = self.asides.depth.saturating_sub(1);
    }

    pub(super) fn end_all_asides(&mut self) {
        self.asides.depth = self.asides.depth.min(1);
        self.end_aside();
    }

    /// Ends a block of the open aside.
    pub(super) fn defer_block(&mut self) {
        let block = self.take_block();
        if block.visible.contains(char::is_alphanumeric) {
            let is_ignored = self.ignore.ignores_block() || self.asides.host_is_ignored;
            self.asides.waiting.push((block, is_ignored));
        }
    }

    pub(super) fn place_asides(&mut self) {
        let role = self.role;
        for (block, is_ignored) in take(&mut self.asides.waiting) {
            let first = self.words.len();
            self.resume_block(block);
            self.place_block(false, |_| is_ignored);
            self.words.note_aside(first);
        }
        self.role = role;
    }

    fn take_block(&mut self) -> Unplaced {
        Unplaced {
            role: self.role,
            visible: take(&mut self.visible),
            pieces: take(&mut self.pieces),
            structure: self.structure.take_block(),
        }
    }

    fn resume_block(&mut self, block: Unplaced) {
        (self.role, self.visible, self.pieces) = (block.role, block.visible, block.pieces);
        self.structure.resume_block(block.structure);
    }
}
