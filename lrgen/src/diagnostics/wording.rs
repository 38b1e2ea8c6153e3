//! Small pieces of English.

/// `1 rule`, `2 rules`.
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// `a`, `a or b`, `a, b or c`; past a handful, `a, b, c or 9 more`.
pub fn list(items: impl IntoIterator<Item = String>, conjunction: &str) -> String {
    const LONGEST: usize = 8;
    let mut items: Vec<String> = items.into_iter().collect();
    if items.len() > LONGEST {
        let rest: usize = items.split_off(LONGEST - 2).len();
        items.push(format!("{rest} more"));
    }
    match items.pop() {
        Some(last) if !items.is_empty() => format!("{} {conjunction} {last}", items.join(", ")),
        last => last.unwrap_or_default(),
    }
}

pub fn did_you_mean(name: &str) -> String {
    format!("did you mean `{name}`?")
}

/// The candidate that `typed` is most likely a slip for.
pub fn closest<'a>(typed: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let typed: String = typed.to_lowercase();
    let mut best: Option<(usize, &str)> = None;
    for name in candidates {
        if let Some(slips) = slips(&typed, name)
            && best.is_none_or(|best| (slips, name) < best)
        {
            best = Some((slips, name));
        }
    }
    Some(best?.1)
}

/// The number of slips that make `typed`, which is in lower case, of `name`. None if they are too many.
fn slips(typed: &str, name: &str) -> Option<usize> {
    const LONGEST_NAME: usize = 64;
    let allowed: usize = (typed.chars().take(2 * LONGEST_NAME).count() + 1) / 3;
    let is_near: bool = name.len() <= LONGEST_NAME && name.len().abs_diff(typed.len()) <= allowed;
    is_near
        .then(|| strsim::osa_distance(typed, &name.to_lowercase()))
        .filter(|&slips| slips <= allowed)
}

/// `text` with escapes for the characters that a terminal would obey.
pub fn printable(text: &str) -> String {
    lrgen_tables::terminal::Printable(text).to_string()
}

/// `text` as a string in a grammar.
pub fn quoted(text: &str) -> String {
    format!("{text:?}")
}

/// As a raw string of Rust.
pub fn raw(text: &str) -> String {
    let runs =
        text.split('"').skip(1).map(|after| after.len() - after.trim_start_matches('#').len());
    let hashes: String = "#".repeat(runs.max().map_or(0, |longest| longest + 1));
    format!("r{hashes}\"{text}\"{hashes}")
}
