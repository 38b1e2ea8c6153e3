//! The encodings that a file may have: UTF-16 after its byte-order mark, and else UTF-8.

pub const SAVE_AS_UTF8: &str = "save the file as UTF-8";

/// The text of a file, with its mark. The error is that text with U+FFFD for what is not valid.
pub fn text_of(bytes: &[u8]) -> Result<String, String> {
    const LONE_SURROGATE: u16 = 0xDC00;
    let unit: fn([u8; 2]) -> u16 = match bytes {
        [0xFF, 0xFE, ..] => u16::from_le_bytes,
        [0xFE, 0xFF, ..] => u16::from_be_bytes,
        _ => {
            return String::from_utf8(bytes.into())
                .map_err(|_| String::from_utf8_lossy(bytes).into());
        }
    };
    let units: Vec<u16> =
        bytes.chunks(2).map(|pair| pair.try_into().map_or(LONE_SURROGATE, unit)).collect();
    String::from_utf16(&units).map_err(|_| String::from_utf16_lossy(&units))
}

/// `text` in the encoding of the file that has the bytes `original`.
pub fn encode_like(original: &[u8], text: &str) -> Vec<u8> {
    match original {
        [0xFF, 0xFE, ..] => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        [0xFE, 0xFF, ..] => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        _ => text.into(),
    }
}
