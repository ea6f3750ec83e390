//! Bytes to text: finds a file's encoding, and tells text from binary data.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8};

#[derive(Debug, thiserror::Error)]
pub enum DecodeError {
    #[error("binary file")]
    Binary,
}

/// The text of a file in any supported encoding, without its BOM. Line ends stay as they are.
pub fn decode(bytes: Vec<u8>) -> Result<String, DecodeError> {
    if let Some((encoding, bom)) = Encoding::for_bom(&bytes) {
        return Ok(encoding
            .decode_without_bom_handling(&bytes[bom..])
            .0
            .into_owned());
    }
    if memchr::memchr(0, &bytes).is_some() {
        return Err(DecodeError::Binary);
    }
    String::from_utf8(bytes).or_else(|error| {
        let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
        detector.feed(error.as_bytes(), true);
        let encoding = detector.guess(None, Utf8Detection::Deny);
        Ok(encoding
            .decode_without_bom_handling(error.as_bytes())
            .0
            .into_owned())
    })
}
