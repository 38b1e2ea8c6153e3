//! The escapes of a short string.

/// The offset of the first backslash in `literal` that starts no valid escape.
pub fn first_invalid(literal: &[u8]) -> Option<usize> {
    let mut offset: usize = 0;
    loop {
        offset += literal[offset..].iter().position(|&byte| byte == b'\\')?;
        if !is_valid(&literal[offset + 1..]) {
            return Some(offset);
        }
        offset += 2;
    }
}

fn is_valid(escape: &[u8]) -> bool {
    match escape {
        [b'x', rest @ ..] => number(rest, 16, 2).1 == 2,
        [b'0'..=b'9', ..] => number(escape, 10, 3).0 <= 255,
        [b'u', b'{', rest @ ..] => {
            let (code, length): (u32, usize) = number(rest, 16, usize::MAX);
            length > 0 && code < 1 << 31 && rest[length..].starts_with(b"}")
        }
        _ => escape.first().is_some_and(|letter| b"abfnrtvz\\\"'\r\n".contains(letter)),
    }
}

/// The value of the digits that `text` starts with, and how many they are.
fn number(text: &[u8], radix: u32, most: usize) -> (u32, usize) {
    let digits = text.iter().take(most).map_while(|&byte| char::from(byte).to_digit(radix));
    digits.fold((0, 0), |(value, count), digit| {
        (value.saturating_mul(radix).saturating_add(digit), count + 1)
    })
}
