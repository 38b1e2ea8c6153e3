//! From the bytes of a file to its text, as `CPython` reads it (PEP 263).

use encoding_rs::Encoding;

use crate::Mistake;

const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

/// The text of a file. It is UTF-8, unless a comment on its first or second line says otherwise.
///
/// # Errors
///
/// If the bytes are not in that encoding, or have a zero. The span is one of the bytes.
pub fn decode(bytes: &[u8]) -> Result<String, Mistake> {
    let mistake =
        |message: String, offset: usize| Mistake::new(message, (offset..offset + 1).into());
    if let [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] = bytes {
        return Err(mistake("Python cannot read UTF-16; save the file as UTF-8".to_owned(), 0));
    }
    if let Some(offset) = memchr::memchr(0, bytes) {
        return Err(mistake("a source cannot have a zero byte".to_owned(), offset));
    }
    let start: usize = if bytes.starts_with(BYTE_ORDER_MARK) { BYTE_ORDER_MARK.len() } else { 0 };
    let text: &[u8] = &bytes[start..];
    let (name, offset): (String, usize) = coding(text).unwrap_or(("utf-8".to_owned(), 0));
    let is = |names: &[&str]| {
        names.iter().any(|known| {
            name.strip_prefix(known).is_some_and(|rest| rest.is_empty() || rest.starts_with('-'))
        })
    };
    let invalid = |offset: usize| mistake(format!("this byte is not {name}"), start + offset);
    if is(&["utf-8"]) || name == "utf8" && start == 0 {
        return str::from_utf8(text)
            .map(str::to_owned)
            .map_err(|error| invalid(error.valid_up_to()));
    }
    if start > 0 {
        return Err(mistake(
            format!("the file has the mark of UTF-8, but says {name}"),
            start + offset,
        ));
    }
    let encoding: &Encoding =
        by_name(&name).ok_or_else(|| mistake(format!("the encoding {name} is unknown"), offset))?;
    if !encoding.is_single_byte() {
        let decoded = encoding.decode_without_bom_handling_and_without_replacement(text);
        return decoded
            .map(String::from)
            .ok_or_else(|| mistake(format!("the file is not {name}"), offset));
    }
    let letters: [Option<char>; 256] =
        std::array::from_fn(|byte| letter(u8::try_from(byte).ok()?, &name, encoding));
    text.iter()
        .enumerate()
        .map(|(offset, &byte)| letters[usize::from(byte)].ok_or_else(|| invalid(offset)))
        .collect()
}

/// What `byte` means to Python, whose `name` browsers take for `encoding`. They read ASCII and three
/// encodings of ISO as those of Windows, and have controls for the bytes that those leave undefined.
fn letter(byte: u8, name: &str, encoding: &'static Encoding) -> Option<char> {
    let bytes: [u8; 1] = [byte];
    let decoded =
        || encoding.decode_without_bom_handling_and_without_replacement(&bytes)?.chars().next();
    match encoding.name().strip_prefix("windows-") {
        _ if byte.is_ascii() => Some(byte.into()),
        _ if name.contains("ascii") || name.starts_with("ansi") => None,
        Some(number) if name.ends_with(number) => decoded().filter(|letter| !letter.is_control()),
        Some(_) if byte < 0xA0 => Some(byte.into()),
        _ => decoded(),
    }
}

fn by_name(name: &str) -> Option<&'static Encoding> {
    let labels: [String; 3] =
        [name.to_owned(), name.replace('-', ""), name.replace("cp", "windows-")];
    let is_latin = |start: &&str| name == *start || name.starts_with(&format!("{start}-"));
    let encoding = match name {
        _ if ["latin-1", "iso-8859-1", "iso-latin-1"].iter().any(is_latin) => {
            Some(encoding_rs::WINDOWS_1252)
        }
        "cp932" => Some(encoding_rs::SHIFT_JIS),
        "cp936" => Some(encoding_rs::GBK),
        "cp950" => Some(encoding_rs::BIG5),
        "mac-roman" => Some(encoding_rs::MACINTOSH),
        _ => labels.iter().find_map(|label| Encoding::for_label(label.as_bytes())),
    };
    encoding.filter(|encoding| encoding.is_ascii_compatible())
}

/// The name in a comment such as `# -*- coding: Latin_1 -*-`, as `latin-1`; and its offset.
fn coding(text: &[u8]) -> Option<(String, usize)> {
    let mut start: usize = 0;
    for _ in 0..2 {
        let rest: &[u8] = &text[start..];
        let line: &[u8] = &rest[..memchr::memchr2(b'\r', b'\n', rest).unwrap_or(rest.len())];
        if line.trim_ascii_start().first().is_some_and(|&first| first != b'#') {
            return None;
        }
        if let Some((name, offset)) =
            memchr::memmem::find_iter(line, "coding").find_map(|at| name_after(line, at))
        {
            return Some((name, start + offset));
        }
        let line_break: usize = if rest[line.len()..].starts_with(b"\r\n") { 2 } else { 1 };
        start = text.len().min(start + line.len() + line_break);
    }
    None
}

fn name_after(line: &[u8], keyword: usize) -> Option<(String, usize)> {
    let [b':' | b'=', rest @ ..] = &line[keyword + "coding".len()..] else { return None };
    let rest: &[u8] = rest.trim_ascii_start();
    let name = rest.iter().take_while(|byte| byte.is_ascii_alphanumeric() || b"-_.".contains(byte));
    let name: String = name.map(|byte| char::from(byte.to_ascii_lowercase())).collect();
    (!name.is_empty()).then(|| (name.replace('_', "-"), line.len() - rest.len()))
}
