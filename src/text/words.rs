//! Splits visible text into Unicode words (UAX #29), with a fast path for ASCII.

use std::ops::Range;

use unicode_segmentation::UnicodeSegmentation;

/// Calls `found` with the bytes of each word, and whether it is known to be ASCII.
///
/// Two things differ from UAX #29, so that typesetting does not change the words. Every kind of
/// space separates them, and a line break inside a run of katakana does not.
#[inline]
pub fn split(text: &str, mut found: impl FnMut(Range<usize>, bool)) {
    let bytes = text.as_bytes();
    let class = |at: usize| bytes.get(at).map_or(0, |&byte| CLASSES[usize::from(byte)]);
    let mut at = 0;
    while at < bytes.len() {
        if class(at) & (IN_WORD | NOT_ASCII) == 0 {
            at += 1;
            continue;
        }
        let start = at;
        at += count_letters(&bytes[at..]);
        let mut seen = if at > start { LETTER } else { 0 };
        let is_ascii = loop {
            while class(at) & IN_WORD != 0 {
                seen |= class(at);
                at += 1;
            }
            let stop = class(at);
            if stop & (JOINS_LETTERS | JOINS_DIGITS) == 0 {
                break stop != NOT_ASCII;
            }
            let both_sides = class(at - 1) & class(at + 1);
            if both_sides & (stop >> JOINS_SHIFT) & (LETTER | DIGIT) == 0 {
                break class(at + 1) != NOT_ASCII;
            }
            at += 1;
        };
        if !is_ascii {
            at = split_unicode(text, start, &mut |word| found(word, false));
        } else if seen & (LETTER | DIGIT) != 0 {
            found(start..at, true);
        }
    }
}

/// True for a character that can be inside a word without showing, such as a soft hyphen.
pub fn is_invisible(c: char) -> bool {
    matches!(c,
        '\u{ad}' | '\u{34f}' | '\u{61c}' | '\u{200c}'..='\u{200f}' | '\u{202a}'..='\u{202e}'
        | '\u{2060}'..='\u{206f}' | '\u{fe00}'..='\u{fe0f}' | '\u{feff}' | '\u{e0100}'..='\u{e01ef}')
}

/// False for what a word's bytes may hold that is no part of its spelling.
pub fn is_spelled(c: char) -> bool {
    !is_invisible(c) && !c.is_whitespace()
}

/// True for a character of a script that is written without spaces between its words.
pub fn is_unspaced(c: char) -> bool {
    is_katakana(c)
        || matches!(c,
            // Thai, Lao, Myanmar and Khmer.
            '\u{e00}'..='\u{eff}' | '\u{1000}'..='\u{109f}' | '\u{1780}'..='\u{17ff}'
            // Hiragana and Han.
            | '\u{3005}'..='\u{3007}' | '\u{3040}'..='\u{309f}' | '\u{3400}'..='\u{9fff}'
            | '\u{f900}'..='\u{faff}' | '\u{20000}'..='\u{3ffff}')
}

const LETTER: u8 = 1;
const DIGIT: u8 = 2;
const UNDERSCORE: u8 = 4;
const NOT_ASCII: u8 = 8;
const IN_WORD: u8 = LETTER | DIGIT | UNDERSCORE;
const JOINS_SHIFT: u8 = 4;
const JOINS_LETTERS: u8 = LETTER << JOINS_SHIFT;
const JOINS_DIGITS: u8 = DIGIT << JOINS_SHIFT;

const CLASSES: [u8; 256] = {
    let mut classes = [0; 256];
    let mut byte = 0;
    while byte < classes.len() {
        classes[byte] = match byte as u8 {
            b'a'..=b'z' | b'A'..=b'Z' => LETTER,
            b'0'..=b'9' => DIGIT,
            b'_' => UNDERSCORE,
            b'.' | b'\'' => JOINS_LETTERS | JOINS_DIGITS,
            b':' => JOINS_LETTERS,
            b',' | b';' => JOINS_DIGITS,
            0x80.. => NOT_ASCII,
            _ => 0,
        };
        byte += 1;
    }
    classes
};

/// How many ASCII letters `bytes` starts with, up to 16, or none if it is shorter than that.
///
/// A loop would end at a mispredicted branch for nearly every word. This has no branch.
#[inline]
fn count_letters(bytes: &[u8]) -> usize {
    const ONES: u128 = u128::MAX / 0xff;
    let Some(&chunk) = bytes.first_chunk() else {
        return 0;
    };
    let chunk = u128::from_le_bytes(chunk);
    let lower_case = (chunk | (ONES * 0x20)) & (ONES * 0x7f);
    // The top bit of each byte says whether it has reached this value.
    let reaches = |byte: u8| lower_case + ONES * u128::from(0x80 - byte);
    let letters = reaches(b'a') & !reaches(b'z' + 1) & !chunk;
    (!letters & (ONES * 0x80)).trailing_zeros() as usize / 8
}

/// Splits from `start` to the next space that ends a word, and returns where that space ends.
#[inline(never)]
fn split_unicode(text: &str, mut start: usize, found: &mut dyn FnMut(Range<usize>)) -> usize {
    // The start of a word that the last line left unfinished.
    let mut carried = None;
    loop {
        let rest = &text[start..];
        let (run, after) = rest.split_at(rest.find(char::is_whitespace).unwrap_or(rest.len()));
        let next = after.trim_start();
        let is_wrapped = run.ends_with(|c| is_katakana(c) || matches!(c, '\u{3099}' | '\u{309a}'))
            && next.starts_with(is_katakana)
            && after[..after.len() - next.len()].contains(['\n', '\r']);
        for (offset, word) in run.unicode_word_indices() {
            let word_start = carried.take().unwrap_or(start + offset);
            if is_wrapped && offset + word.len() == run.len() {
                carried = Some(word_start);
            } else {
                found(word_start..start + offset + word.len());
            }
        }
        start = text.len() - next.len();
        if carried.is_none() {
            return start;
        }
    }
}

fn is_katakana(c: char) -> bool {
    matches!(c,
        '\u{30a1}'..='\u{30fa}' | '\u{30fc}'..='\u{30ff}' | '\u{31f0}'..='\u{31ff}'
        | '\u{ff66}'..='\u{ff9f}')
}

#[cfg(test)]
mod tests {
    use super::*;

    fn words(text: &str) -> Vec<&str> {
        let mut words = Vec::new();
        split(text, |word, _| words.push(&text[word]));
        words
    }

    #[test]
    fn the_fast_path_agrees_with_unicode_segmentation() {
        let common: Vec<char> = "abZ019__..''::,;  \n-\"é’я漢\u{301}\u{ad}\u{a0}"
            .chars()
            .collect();
        let mut rng = fastrand::Rng::with_seed(29);
        for _ in 0..30_000 {
            let text: String = (0..rng.usize(..90))
                .map(|_| match rng.u8(..10) {
                    0 => char::from(rng.u8(..128)),
                    1..4 => rng.alphanumeric(),
                    _ => common[rng.usize(..common.len())],
                })
                .collect();
            // The bounds come from the general algorithm, never from the crate's own ASCII path.
            let expected: Vec<&str> = text
                .split_word_bounds()
                .filter(|word| word.contains(char::is_alphanumeric))
                .collect();
            assert_eq!(words(&text), expected, "{text:?}");
        }
    }

    #[test]
    fn a_line_break_does_not_end_a_run_of_katakana() {
        assert_eq!(
            words("新パッ\n  ケー\r\nジを"),
            ["新", "パッ\n  ケー\r\nジ", "を"]
        );
        assert_eq!(words("パス ワード"), ["パス", "ワード"]);
    }

    #[test]
    fn a_narrow_space_separates_words() {
        assert_eq!(words("30\u{202f}seconds"), ["30", "seconds"]);
    }
}
