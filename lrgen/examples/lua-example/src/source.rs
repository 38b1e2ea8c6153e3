//! A Lua file as text. To Lua it is bytes, and the first line may be for the shell.

pub struct Source {
    /// Without a byte-order mark, and with spaces for a first line that starts with `#`.
    pub text: String,
    /// The file is not UTF-8, so each byte has become the character of that number.
    is_bytes: bool,
}

impl Source {
    #[must_use]
    pub fn decode(bytes: &[u8]) -> Self {
        let bytes: &[u8] = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
        let (mut text, is_bytes): (String, bool) = match str::from_utf8(bytes) {
            Ok(text) => (text.to_owned(), false),
            Err(_) => (bytes.iter().copied().map(char::from).collect(), true),
        };
        if text.starts_with('#') {
            let end: usize = text.find('\n').unwrap_or(text.len());
            text.replace_range(..end, &" ".repeat(end));
        }
        Self { text, is_bytes }
    }

    /// Text that is made of pieces of this source, in the encoding of the file.
    #[must_use]
    pub fn encode(&self, text: String) -> Vec<u8> {
        if self.is_bytes {
            text.chars().filter_map(|character| u8::try_from(character).ok()).collect()
        } else {
            text.into_bytes()
        }
    }
}
