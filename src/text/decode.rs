//! Bytes to text: finds a file's encoding, and tells text from binary data.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, ISO_2022_JP, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

#[derive(Debug, thiserror::Error)]
pub enum DecodeError {
    #[error("binary file")]
    Binary,
}

/// An encoding that was told from too few bytes to be sure of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Guess {
    pub encoding: &'static str,
    /// How many bytes are not UTF-8.
    pub evidence: usize,
}

/// Most code pages fit fewer bytes than this.
const ENOUGH_EVIDENCE: usize = 24;

/// The text of a file in any supported encoding, without its BOM. Line ends stay as they are.
pub fn decode(bytes: Vec<u8>) -> Result<String, DecodeError> {
    decode_with_encoding(bytes).map(|(text, _)| text)
}

/// As [`decode`], and tells of a weak guess.
pub fn decode_or_guess(bytes: Vec<u8>) -> Result<(String, Option<Guess>), DecodeError> {
    if str::from_utf8(&bytes).is_ok() || Encoding::for_bom(&bytes).is_some() {
        return Ok((decode(bytes)?, None));
    }
    let evidence = bytes.utf8_chunks().map(|it| it.invalid().len()).sum();
    let declared = declared_encoding(&bytes);
    let (text, encoding) = decode_with_encoding(bytes)?;
    let is_known =
        encoding != UTF_8 && declared == Some(encoding) || !encoding.is_ascii_compatible();
    // Stray bytes in UTF-8 are read as Western.
    let guessed = if encoding == UTF_8 {
        WINDOWS_1252
    } else {
        encoding
    };
    let guess = (evidence < ENOUGH_EVIDENCE && !is_known).then(|| Guess {
        encoding: guessed.name(),
        evidence,
    });
    Ok((text, guess))
}

/// `text` in the encoding of the file with these `bytes`, and with its BOM. `None` if that would
/// lose anything, of the file or of the text.
pub fn encode_like(bytes: &[u8], text: &str) -> Option<Vec<u8>> {
    let (old, encoding) = decode_with_encoding(bytes.to_vec()).ok()?;
    let bom = &bytes[..Encoding::for_bom(bytes).map_or(0, |(_, length)| length)];
    let encode = |text: &str| {
        let units = text.encode_utf16();
        let body: Vec<u8> = match encoding {
            it if it == UTF_16LE => units.flat_map(u16::to_le_bytes).collect(),
            it if it == UTF_16BE => units.flat_map(u16::to_be_bytes).collect(),
            other => other.encode(text).0.into_owned(),
        };
        [bom, &body].concat()
    };
    let new = encode(text);
    (encode(&old) == bytes && decode(new.clone()).ok()? == text).then_some(new)
}

fn decode_with_encoding(mut bytes: Vec<u8>) -> Result<(String, &'static Encoding), DecodeError> {
    match Encoding::for_bom(&bytes) {
        Some((encoding, bom)) if encoding == UTF_8 => drop(bytes.drain(..bom)),
        Some((encoding, bom)) => {
            let text = decode_as(encoding, &bytes[bom..]);
            return if is_binary(text.as_bytes()) {
                Err(DecodeError::Binary)
            } else {
                Ok((text, encoding))
            };
        }
        None => {}
    }
    if is_binary(&bytes) {
        let encoding = utf_16_without_bom(&bytes).ok_or(DecodeError::Binary)?;
        return Ok((decode_as(encoding, &bytes), encoding));
    }
    // Valid UTF-8 outranks a declaration, which is often left as it was when a file is converted.
    Ok(match String::from_utf8(bytes) {
        Ok(text)
            if sample(text.as_bytes()).contains(&0x1b)
                && text.is_ascii()
                && text.contains("\x1b$B") =>
        {
            (decode_as(ISO_2022_JP, text.as_bytes()), ISO_2022_JP)
        }
        Ok(text) => (text, UTF_8),
        Err(error) => decode_legacy(error.as_bytes(), error.utf8_error().valid_up_to()),
    })
}

/// The start of a file, which is enough to judge it by.
fn sample(bytes: &[u8]) -> &[u8] {
    &bytes[..bytes.len().min(8192)]
}

fn decode_as(encoding: &'static Encoding, bytes: &[u8]) -> String {
    encoding.decode_without_bom_handling(bytes).0.into_owned()
}

/// A tenth of random bytes are control characters that text does not use.
fn is_binary(bytes: &[u8]) -> bool {
    let sample = sample(bytes);
    let controls = sample
        .iter()
        .map(|&byte| u32::from(matches!(byte, 0..=7 | 14..=25 | 28..=31)))
        .sum::<u32>();
    controls > 0 && (sample.contains(&0) || controls as usize > 1 + sample.len() / 50)
}

/// The byte order in which the file is clean text with the most spaces and line ends, if any is.
fn utf_16_without_bom(bytes: &[u8]) -> Option<&'static Encoding> {
    let score = |encoding: &'static Encoding| {
        let text = decode_as(encoding, sample(bytes));
        // The sample may end inside a character.
        let text = text.strip_suffix('\u{fffd}').unwrap_or(&text);
        let is_clean = !is_binary(text.as_bytes()) && !text.contains('\u{fffd}');
        let ascii = text.bytes().filter(u8::is_ascii).count();
        let is_private = |c: &char| ('\u{e000}'..='\u{f8ff}').contains(c);
        // In other encodings spaces and line feeds pair up with their neighbours, and are lost.
        let count_spaces = |bytes: &[u8]| memchr::memchr2_iter(b' ', b'\n', bytes).count();
        let keeps_spaces = 4 * count_spaces(text.as_bytes()) >= count_spaces(sample(bytes));
        (is_clean && keeps_spaces && ascii > 10 * text.chars().filter(is_private).count())
            .then_some((ascii, encoding))
    };
    let best = [UTF_16BE, UTF_16LE]
        .into_iter()
        .filter_map(score)
        .max_by_key(|(ascii, _)| *ascii);
    best.map(|(_, encoding)| encoding)
}

/// Decodes a file that stops being UTF-8 at `first_error`.
fn decode_legacy(bytes: &[u8], first_error: usize) -> (String, &'static Encoding) {
    if is_damaged_utf_8(bytes) {
        // The stray bytes were most likely pasted from a Western code page.
        let text = (bytes.utf8_chunks())
            .map(|chunk| chunk.valid().to_owned() + &decode_as(WINDOWS_1252, chunk.invalid()));
        return (text.collect(), UTF_8);
    }
    let declared = declared_encoding(bytes).and_then(|encoding| {
        let text = encoding.decode_without_bom_handling_and_without_replacement(bytes)?;
        Some((text.into_owned(), encoding))
    });
    declared.unwrap_or_else(|| {
        let encoding = guess(bytes, first_error);
        (decode_as(encoding, bytes), encoding)
    })
}

fn is_damaged_utf_8(bytes: &[u8]) -> bool {
    let (valid, invalid) = bytes.utf8_chunks().fold((0, 0), |(valid, invalid), chunk| {
        let characters = chunk.valid().bytes().filter(|&byte| byte >= 0xc0).count();
        (
            valid + characters,
            invalid + usize::from(!chunk.invalid().is_empty()),
        )
    });
    valid >= 2 * invalid
}

/// The encoding that an XML declaration, a `meta` element, an editor's comment or `inputenc` names.
fn declared_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(1024)]).to_ascii_lowercase();
    let is_in_label = |c: char| c.is_ascii_alphanumeric() || matches!(c, '-' | '_');
    let after = |key: &str| {
        head.split_once(key)?
            .1
            .trim_start_matches(['"', '\'', ' '])
            .split(|c| !is_in_label(c))
            .next()
    };
    let option = || head.split_once("]{inputenc}")?.0.rsplit('[').next();
    let label = ["encoding=", "charset=", "coding:"]
        .into_iter()
        .find_map(after)
        .or_else(option)?;
    Encoding::for_label(label.as_bytes()).filter(|encoding| encoding.is_ascii_compatible())
}

fn guess(bytes: &[u8], first_error: usize) -> &'static Encoding {
    // Detection is slow, so it starts at the line where the evidence does and stops early.
    let start = memchr::memrchr2(b'\n', b' ', &bytes[..first_error]).unwrap_or(0);
    let evidence = &bytes[start..bytes.len().min(first_error + 65_536)];
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(evidence, start + evidence.len() == bytes.len());
    let guess = detector.guess(None, Utf8Detection::Deny);
    // A few lone accents or quotes in English fit many code pages, and the Western one is by far the likeliest.
    let high = evidence.iter().filter(|byte| !byte.is_ascii()).count();
    let longest_run = evidence
        .split(u8::is_ascii)
        .map(<[u8]>::len)
        .max()
        .unwrap_or(0);
    let is_scant = longest_run <= 2 && (high <= 8 || high * 100 < evidence.len());
    if is_scant && (guess.is_single_byte() || longest_run == 1) {
        WINDOWS_1252
    } else {
        guess
    }
}
