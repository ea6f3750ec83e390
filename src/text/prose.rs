//! The interface that every reader meets: it hands over the visible text, piece by piece and in
//! source order, and says where blocks end. Words, sentences and ignore markers are found here.

use std::ops::Range;

use super::document::{Words, flag};
use super::markers::{Marker, Seam, Silencer};
use super::symbols::Symbols;
use super::{Block, RenderedText, Role, Span, WordRange, noise, sentences, words};

/// How a piece of text is set.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Style {
    pub code: bool,
    pub link: bool,
}

/// Collects what a reader finds in a source. Pieces with nothing between them run together, so a
/// word may span markup.
pub struct Prose<'a> {
    source: &'a str,
    /// The style of the pieces to come.
    pub style: Style,
    role: Role,
    /// The visible text of the open block, and where its pieces came from.
    visible: String,
    pieces: Vec<Piece>,
    /// The words of a block in its visible text, and whether each is known to be ASCII.
    found: Vec<(Span, bool)>,
    /// Where the last piece ended in the source.
    read_to: usize,
    words: Words,
    blocks: Vec<Block>,
    silencer: Silencer,
    seams: Vec<Seam>,
    seen: Option<&'a mut RenderedText>,
}

/// Where the words of a copy stand in the source.
#[derive(Clone, Copy)]
pub enum Placement {
    /// The copy starts at this offset, and its words have kept their places.
    From(u32),
    /// All of them have this span.
    At(Span),
}

/// All that a reader found.
pub struct Reading {
    pub words: Words,
    pub blocks: Vec<Block>,
    pub seams: Vec<Seam>,
}

/// A stretch of visible text. It lasts until the next piece starts.
#[derive(Clone, Copy)]
struct Piece {
    visible_start: u32,
    source: Span,
    /// False if the source only stands for the text, as an entity does.
    is_verbatim: bool,
    flags: u8,
}

impl<'a> Prose<'a> {
    /// If `seen` is given, the visible text is kept in it.
    pub fn new(source: &'a str, seen: Option<&'a mut RenderedText>) -> Self {
        Self {
            source,
            seen,
            style: Style::default(),
            role: Role::Prose,
            visible: String::new(),
            pieces: Vec::new(),
            found: Vec::new(),
            read_to: 0,
            words: Words::with_capacity(source.len() / 6),
            blocks: Vec::new(),
            silencer: Silencer::default(),
            seams: Vec::new(),
        }
    }

    pub fn source(&self) -> &'a str {
        self.source
    }

    /// These bytes of the source are seen as they stand.
    pub fn text(&mut self, bytes: Range<usize>) {
        if !bytes.is_empty() {
            self.add(bytes.clone(), &self.source[bytes], true);
        }
    }

    /// These bytes are seen as they stand, and are inline code.
    pub fn code(&mut self, bytes: Range<usize>) {
        let outer = std::mem::replace(&mut self.style.code, true);
        self.text(bytes);
        self.style.code = outer;
    }

    /// These bytes of the source are seen as `text`.
    pub fn replaced(&mut self, bytes: Range<usize>, text: &str) {
        if !text.is_empty() {
            self.add(bytes, text, false);
        }
    }

    /// Ends the open block, and adds the one that `inner` found in a copy of some of the source.
    pub fn adopt(&mut self, inner: Prose, placement: Placement) {
        self.end_block();
        self.visible = inner.visible;
        self.pieces = inner.pieces;
        for piece in &mut self.pieces {
            match placement {
                Placement::From(offset) => {
                    piece.source.start += offset;
                    piece.source.end += offset;
                }
                Placement::At(span) => (piece.source, piece.is_verbatim) = (span, false),
            }
            self.read_to = piece.source.end as usize;
        }
        self.end_block();
    }

    /// Keeps the text before and after from running together.
    pub fn space(&mut self) {
        self.separate(' ');
    }

    pub fn line_break(&mut self) {
        self.separate('\n');
    }

    /// The inside of a comment, which may be an ignore marker.
    pub fn comment(&mut self, bytes: Range<usize>) {
        if let Some(marker) = Marker::parse(&self.source[bytes]) {
            self.marker(marker);
        }
    }

    pub fn marker(&mut self, marker: Marker) {
        self.end_block();
        self.silencer.obey(marker);
    }

    /// A comment could be inserted here without changing the rest of the document.
    pub fn seam(&mut self, seam: Seam) {
        self.seams.push(seam);
    }

    /// True if some text has come since the last block ended.
    pub fn is_in_block(&self) -> bool {
        !self.pieces.is_empty()
    }

    /// These bytes are a whole block, seen as they stand. The blocks to come are prose.
    pub fn block(&mut self, role: Role, bytes: Range<usize>) {
        self.start_block(role);
        self.text(bytes);
        self.start_block(Role::Prose);
    }

    /// Ends the open block, and gives the blocks to come this role.
    pub fn start_block(&mut self, role: Role) {
        self.end_block();
        self.role = role;
    }

    /// Ends the open block, if there is one.
    #[inline]
    pub fn end_block(&mut self) {
        if !self.pieces.is_empty() {
            self.close_block(false);
        }
    }

    /// Ends the open block, which is a heading.
    pub fn end_heading(&mut self) {
        self.close_block(true);
    }

    /// All that has come so far turns out to be noise.
    pub fn disown(&mut self) {
        self.end_block();
        noise::silence(&mut self.blocks);
    }

    pub fn finish(mut self) -> Reading {
        self.end_block();
        self.words.shrink_to_fit();
        if self.silencer.ignores_file() {
            self.blocks
                .iter_mut()
                .for_each(|block| block.role = Role::Ignored);
        }
        Reading {
            words: self.words,
            blocks: self.blocks,
            seams: self.seams,
        }
    }

    #[inline]
    fn add(&mut self, bytes: Range<usize>, text: &str, is_verbatim: bool) {
        // Spans must stay in order, whatever a reader makes of broken markup. The Markdown parser
        // goes back when it gives up on a table with too many missing cells.
        if bytes.start < self.read_to {
            if cfg!(test) {
                panic!("pieces must come in order");
            }
            return;
        }
        let flags = u8::from(self.style.code || self.role == Role::Code) * flag::CODE
            + u8::from(self.style.link) * flag::LINK;
        self.read_to = bytes.end;
        let piece = Piece {
            visible_start: self.visible.len() as u32,
            source: Span::new(bytes),
            is_verbatim,
            flags,
        };
        match self.pieces.last_mut() {
            Some(last) if last.is_continued_by(piece) => last.source.end = piece.source.end,
            _ => self.pieces.push(piece),
        }
        self.visible.push_str(text);
    }

    /// White space is never the end of a word, so it needs no piece of its own.
    fn separate(&mut self, space: char) {
        if !self.pieces.is_empty() {
            self.visible.push(space);
        }
    }

    fn close_block(&mut self, is_heading: bool) {
        let first = self.words.len();
        self.split_block();
        if self.words.len() > first {
            if let Some(seen) = &mut self.seen {
                seen.push_block(&self.visible);
            }
            self.blocks.push(Block {
                is_heading,
                words: WordRange::new(first..self.words.len()),
                role: if self.silencer.ignores_block() {
                    Role::Ignored
                } else {
                    self.role
                },
            });
        }
        self.visible.clear();
        self.pieces.clear();
    }

    /// Adds the words of the open block.
    fn split_block(&mut self) {
        let mut found = std::mem::take(&mut self.found);
        words::split(&self.visible, |bytes, is_ascii| {
            found.push((Span::new(bytes), is_ascii))
        });
        // In a loop of their own the look-ups wait for memory together, and not one by one.
        Symbols::with(|symbols| {
            let words = found
                .iter()
                .map(|(word, _)| symbols.of(&self.visible, word.bytes()));
            self.words.extend_symbols(words);
        });

        let mut pieces = self.pieces.as_slice();
        let mut context = Context {
            visible: &self.visible,
            is_code: self.role == Role::Code,
            previous: 0..0,
            in_address: false,
        };
        for (word, is_ascii) in found.drain(..) {
            let word = word.bytes();
            let first = advance(&mut pieces, word.start);
            let last = advance(&mut pieces, word.end - 1);
            let start = first
                .source_offset(word.start)
                .unwrap_or(first.source.start);
            let mut flags = first.flags | context.flags_of_next(word.clone());
            let mut is_regular = first.is_verbatim && first.visible_start == last.visible_start;
            if !is_ascii {
                let text = &self.visible[word.clone()];
                flags |= u8::from(text.starts_with(words::is_unspaced)) * flag::UNSPACED;
                is_regular &= text.chars().all(words::is_spelled);
            }
            match u8::try_from(word.len()) {
                Ok(len) if is_regular => self.words.place(start, len, flags),
                _ => {
                    let end = last.source_offset(word.end).unwrap_or(last.source.end);
                    self.words
                        .place_irregular(Span { start, end }, &self.visible[word], flags);
                }
            }
        }
        self.found = found;
    }
}

/// What the text before a word says about it.
struct Context<'a> {
    visible: &'a str,
    is_code: bool,
    previous: Range<usize>,
    in_address: bool,
}

impl Context<'_> {
    #[inline]
    fn flags_of_next(&mut self, word: Range<usize>) -> u8 {
        let previous = std::mem::replace(&mut self.previous, word.clone());
        if previous.is_empty() {
            return flag::STARTS_SENTENCE;
        }
        if &self.visible.as_bytes()[previous.end..word.start] == b" " {
            self.in_address = false;
            return 0;
        }
        let between = &self.visible[previous.end..word.start];
        // Text in a script with no spaces may follow an address directly.
        let is_joined = between.bytes().all(|byte| byte.is_ascii_graphic())
            && self.visible.as_bytes()[word.start].is_ascii();
        self.in_address = is_joined && (self.in_address || between.ends_with('/'));
        let starts_sentence = if self.is_code {
            between.contains(['\n', '\r'])
        } else {
            sentences::starts_at(&self.visible[previous], between, &self.visible[word])
        };
        u8::from(starts_sentence) * flag::STARTS_SENTENCE
            + u8::from(self.in_address) * (flag::LINK | flag::ADDRESS)
    }
}

impl Piece {
    fn is_continued_by(self, next: Self) -> bool {
        (self.is_verbatim && next.is_verbatim)
            && self.flags == next.flags
            && self.source.end == next.source.start
            && self.source.end - self.source.start == next.visible_start - self.visible_start
    }

    fn source_offset(self, visible: usize) -> Option<u32> {
        self.is_verbatim
            .then(|| self.source.start + (visible as u32 - self.visible_start))
    }
}

/// Drops the pieces before the one that holds this byte of the visible text, and returns that one.
#[inline]
fn advance(pieces: &mut &[Piece], visible: usize) -> Piece {
    while pieces
        .get(1)
        .is_some_and(|next| next.visible_start as usize <= visible)
    {
        *pieces = &pieces[1..];
    }
    pieces[0]
}
