//! A grammar's text, decoded from the bytes that an editor saved.

use std::ops::Range;

use super::{Code, Diagnostic};
use crate::limits;

/// A range of bytes in a [`Source`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    pub start: usize,
    pub end: usize,
}

impl Span {
    pub fn new(start: usize, end: usize) -> Self {
        Self { start, end }
    }

    /// From the start of this span to the end of `last`.
    pub fn to(self, last: Self) -> Self {
        Self::new(self.start, last.end.max(self.start))
    }

    pub fn range(self) -> Range<usize> {
        self.start..self.end
    }
}

/// Text with no byte-order mark, whose lines end in `\n`.
#[derive(Debug)]
pub struct Source {
    /// The file, as messages call it.
    pub name: String,
    pub text: String,
    line_starts: Vec<usize>,
}

impl Source {
    pub fn new(name: &str, text: &str) -> Self {
        let text: String = tidy(text);
        let breaks = text.match_indices('\n').map(|(offset, _)| offset + 1);
        let line_starts: Vec<usize> = std::iter::once(0).chain(breaks).collect();
        Self { name: name.to_owned(), text, line_starts }
    }

    /// Reads UTF-8, or UTF-16 with its mark. If that fails, the source holds what can be read.
    pub fn decode(name: &str, bytes: &[u8]) -> (Self, Option<Diagnostic>) {
        if bytes.len() > limits::FILE_BYTES {
            let message = format!("the file is larger than {} MiB", limits::FILE_BYTES >> 20);
            return (Self::new(name, ""), Some(Diagnostic::error(Code::Limit, message)));
        }
        let (text, fault): (String, Option<Fault>) = match bytes {
            [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => unreadable("the file is UTF-32"),
            [0xFF, 0xFE, rest @ ..] => decode_utf16(rest, u16::from_le_bytes),
            [0xFE, 0xFF, rest @ ..] => decode_utf16(rest, u16::from_be_bytes),
            [0, 1..=255, 0, ..] | [1..=255, 0, _, 0, ..] => {
                unreadable("the file looks like UTF-16 without a byte-order mark")
            }
            _ => decode_utf8(bytes),
        };
        let diagnostic = fault.map(|(offset, message)| {
            let start: usize = tidy(&text[..offset]).len();
            Diagnostic::error(Code::Encoding, message)
                .at(Span::new(start, start))
                .help("save the file as UTF-8")
        });
        (Self::new(name, &text), diagnostic)
    }

    pub fn slice(&self, span: Span) -> &str {
        &self.text[span.range()]
    }

    /// The line of the byte at `offset`, counted from 1.
    pub fn line(&self, offset: usize) -> usize {
        self.line_starts.partition_point(|&start| start <= offset)
    }

    /// The line and the column in characters, both counted from 1.
    pub fn position(&self, offset: usize) -> (usize, usize) {
        let start: usize = self.line_at(offset).start;
        (self.line(offset), self.text[start..offset].chars().count() + 1)
    }

    /// The whole line that holds `offset`, without its line break.
    pub fn line_at(&self, offset: usize) -> Span {
        let line: usize = self.line(offset);
        let end: usize = self.line_starts.get(line).map_or(self.text.len(), |next| next - 1);
        Span::new(self.line_starts[line - 1], end)
    }
}

/// Where decoding first failed, and why.
type Fault = (usize, String);

fn tidy(text: &str) -> String {
    text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n")
}

fn unreadable(reason: &str) -> (String, Option<Fault>) {
    (String::new(), Some((0, reason.to_owned())))
}

fn decode_utf8(bytes: &[u8]) -> (String, Option<Fault>) {
    let fault = std::str::from_utf8(bytes).err().map(|error| {
        let offset: usize = error.valid_up_to();
        (offset, format!("the file is not UTF-8: it has the byte 0x{:02X}", bytes[offset]))
    });
    (String::from_utf8_lossy(bytes).into_owned(), fault)
}

fn decode_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> (String, Option<Fault>) {
    const LONE_SURROGATE: u16 = 0xDC00;
    let units = bytes.chunks(2).map(|pair| pair.try_into().map_or(LONE_SURROGATE, unit));
    let (mut text, mut fault): (String, Option<Fault>) = (String::new(), None);
    for character in char::decode_utf16(units) {
        if character.is_err() && fault.is_none() {
            fault = Some((text.len(), "the file starts as UTF-16, but is not valid".to_owned()));
        }
        text.push(character.unwrap_or(char::REPLACEMENT_CHARACTER));
    }
    (text, fault)
}
