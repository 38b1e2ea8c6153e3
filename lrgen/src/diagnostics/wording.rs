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
    const LONGEST_NAME: usize = 64;
    let typed: String = typed.to_lowercase();
    let allowed: usize = (typed.chars().count() + 1) / 3;
    let mut best: Option<(usize, &str)> = None;
    for name in candidates {
        if name.len() <= LONGEST_NAME && name.len().abs_diff(typed.len()) <= allowed {
            let rival: (usize, &str) = (strsim::osa_distance(&typed, &name.to_lowercase()), name);
            best = Some(best.map_or(rival, |best| best.min(rival)));
        }
    }
    let (distance, closest) = best?;
    (distance <= allowed).then_some(closest)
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
