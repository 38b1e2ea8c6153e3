//! What a name stands for, if it has escapes.

use std::borrow::Cow;

/// The words that no variable is called, but for `yield` and `await`.
const RESERVED: &str = "break case catch class const continue debugger default delete do else enum export \
    extends false finally for function if import in instanceof new null return super switch this throw true \
    try typeof var void while with";

/// The characters of `name`. An escape that is no character becomes U+FFFD, which no name may have.
pub fn unescaped(name: &str) -> Cow<'_, str> {
    let Some((start, rest)) = name.split_once('\\') else { return name.into() };
    let mut value: String = start.to_owned();
    for piece in rest.split('\\') {
        let braced = piece.strip_prefix("u{").and_then(|inside| inside.split_once('}'));
        let (digits, after) =
            braced.or_else(|| piece.strip_prefix('u')?.split_at_checked(4)).unwrap_or(("", piece));
        value.push(
            u32::from_str_radix(digits, 16).ok().and_then(char::from_u32).unwrap_or('\u{FFFD}'),
        );
        value += after;
    }
    value.into()
}

/// Whether `name` could be written without escapes.
pub fn is_valid(name: &str) -> bool {
    let mut characters = name.chars();
    characters
        .next()
        .is_some_and(|first| "$_".contains(first) || unicode_id_start::is_id_start(first))
        && characters.all(|next| {
            "$\u{200C}\u{200D}".contains(next) || unicode_id_start::is_id_continue(next)
        })
}

pub fn is_reserved(name: &str) -> bool {
    RESERVED.split(' ').any(|word| word == name)
}

pub fn is_reserved_in_strict_mode(name: &str) -> bool {
    matches!(
        name,
        "implements"
            | "interface"
            | "let"
            | "package"
            | "private"
            | "protected"
            | "public"
            | "static"
            | "yield"
    )
}
