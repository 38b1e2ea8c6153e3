//! Format strings, which name variables between their braces.

use crate::diagnostics::Span;

/// How many arguments the macro `name` has before its format string. None if it is not known to have one.
///
/// The strings of other macros stay as they are. If one of them was a format string after all, rustc
/// says so, while nothing would tell of a changed text.
pub fn position(name: &str) -> Option<usize> {
    match name {
        "format" | "format_args" | "print" | "println" | "eprint" | "eprintln" | "panic"
        | "todo" | "unimplemented" | "unreachable" | "anyhow" | "bail" | "format_err" | "eyre"
        | "miette" | "error" | "warn" | "info" | "debug" | "trace" => Some(0),
        "write" | "writeln" | "assert" | "debug_assert" | "ensure" | "log" => Some(1),
        "assert_eq" | "assert_ne" | "debug_assert_eq" | "debug_assert_ne" => Some(2),
        _ => None,
    }
}

/// The names in `{name}`, `{name:?}` and `{:name$}`, of a literal that is at `offset`.
pub fn captures(literal: &str, offset: usize) -> Vec<Span> {
    let blank = |text: &str, pattern: &str| text.replace(pattern, &" ".repeat(pattern.len()));
    let plain: String = if literal.starts_with('"') {
        blank(&blank(literal, "\\\\"), "\\u{")
    } else {
        literal.to_owned()
    };
    let is_letter = unicode_ident::is_xid_continue;
    let (mut found, mut next): (Vec<Span>, usize) = (Vec::new(), 0);
    while let Some(distance) = plain[next..].find('{') {
        next += distance + 1;
        if plain[next..].starts_with('{') {
            next += 1;
            continue;
        }
        let inside: &str = plain[next..].split('}').next().unwrap_or_default();
        let value: &str = inside.split(':').next().unwrap_or_default().trim_end();
        let ends = inside.match_indices('$').map(|(dollar, _)| dollar).chain([value.len()]);
        for end in ends {
            let before: &str = inside[..end].trim_end_matches(is_letter);
            // A zero before a width is a flag.
            let name: &str = inside[before.len()..end].trim_start_matches(char::is_numeric);
            if !name.is_empty() {
                found.push(Span::new(offset + next + end - name.len(), offset + next + end));
            }
        }
        next += inside.len();
    }
    found
}
