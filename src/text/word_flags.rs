//! What is known of each word besides its spelling, and how the text before a word decides that.

use std::ops::Range;

use super::sentences;

/// The bits that describe a word.
pub mod flag {
    pub const STARTS_SENTENCE: u8 = 1;
    pub const CODE: u8 = 1 << 1;
    pub const LINK: u8 = 1 << 2;
    pub const UNSPACED: u8 = 1 << 3;
    /// In a URL or path that is spelled out, after its first slash.
    pub const ADDRESS: u8 = 1 << 4;
    /// In a formula in running text.
    pub const FORMULA: u8 = 1 << 5;
}

/// What the text before a word says about it.
pub struct WordContext<'a> {
    visible: &'a str,
    is_code: bool,
    previous: Range<usize>,
    in_address: bool,
}

impl<'a> WordContext<'a> {
    /// Starts before the first word of a block with this rendered text.
    pub fn new(visible: &'a str, is_code: bool) -> Self {
        Self {
            visible,
            is_code,
            previous: 0..0,
            in_address: false,
        }
    }

    #[inline]
    pub fn flags_of_next(&mut self, word: Range<usize>) -> u8 {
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
