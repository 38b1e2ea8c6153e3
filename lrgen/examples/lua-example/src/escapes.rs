//! The escapes of a short string.

/// The offset of the first backslash in `literal` that starts no valid escape.
pub fn first_invalid(literal: &str) -> Option<usize> {
    let mut offset: usize = 0;
    while !literal.starts_with('[') {
        offset += literal[offset..].find('\\')?;
        if !is_valid(&literal[offset + 1..]) {
            return Some(offset);
        }
        offset += 2;
    }
    None
}

fn is_valid(escape: &str) -> bool {
    let digits = |text: &str, radix: u32, most: usize| {
        text.chars().take(most).take_while(|c| c.is_digit(radix)).count()
    };
    match escape.as_bytes().first() {
        Some(b'x') => digits(&escape[1..], 16, 2) == 2,
        Some(b'0'..=b'9') => escape[..digits(escape, 10, 3)].parse::<u8>().is_ok(),
        Some(b'u') => escape.strip_prefix("u{").is_some_and(|inside| {
            let (code, rest) = inside.split_at(digits(inside, 16, usize::MAX));
            rest.starts_with('}') && i32::from_str_radix(code, 16).is_ok()
        }),
        letter => letter.is_some_and(|letter| b"abfnrtvz\\\"'\r\n".contains(letter)),
    }
}
