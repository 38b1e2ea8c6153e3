//! The tokens that no regex can end. Each function says how much of `rest` belongs to the token.

/// After `[==[`, up to a `]==]` of the same level.
#[must_use]
pub fn long_bracket(opener: &str, rest: &str) -> Option<usize> {
    let closer: String = opener.replace('[', "]");
    rest.find(&closer).map(|start| start + closer.len())
}

/// After `--`, a long bracket or else the rest of the line.
#[must_use]
pub fn comment(_opener: &str, rest: &str) -> Option<usize> {
    let inside: Option<&str> =
        rest.strip_prefix('[').and_then(|level| level.trim_start_matches('=').strip_prefix('['));
    match inside {
        Some(inside) => {
            let opener: &str = &rest[..rest.len() - inside.len()];
            Some(opener.len() + long_bracket(opener, inside)?)
        }
        None => {
            Some(rest.bytes().position(|byte| byte == b'\n' || byte == b'\r').unwrap_or(rest.len()))
        }
    }
}
