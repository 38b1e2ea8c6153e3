//! Real files with one seeded edit, and how the first message about each compares with a peer's.
//!
//! With `LRGEN_SHOW=50` and `--nocapture`, it also prints so many messages beside the peer's.

use std::ops::Range;

use fastrand::Rng;

/// A file in which one token was deleted, inserted, replaced or misspelled.
pub struct Edited {
    pub text: String,
    offset: usize,
}

/// What a parser says of a file.
pub struct Verdict {
    pub message: String,
    pub line: usize,
    pub errors: usize,
}

impl Edited {
    /// `tokens` are the bytes of those of `source`. None if it has none.
    pub fn new(source: &str, tokens: &[Range<usize>], random: &mut Rng) -> Option<Self> {
        let (token, other) =
            (random.choice(tokens)?.clone(), &source[random.choice(tokens)?.clone()]);
        let (before, own, after) =
            (&source[..token.start], &source[token.clone()], &source[token.end..]);
        // A blank at the start of a line would be a second edit, in Python.
        let gap: &str = if before.ends_with(char::is_whitespace) { "" } else { " " };
        let is_word: bool = own.len() > 2 && own.bytes().all(|byte| byte.is_ascii_lowercase());
        let text: String = match random.usize(..3 + usize::from(is_word)) {
            0 => format!("{before}{gap}{}", after.trim_start_matches(' ')),
            1 => format!("{before}{gap}{other} {own}{after}"),
            2 => format!("{before}{gap}{other} {after}"),
            _ => format!("{before}{}{}{}{}{after}", &own[..1], &own[2..3], &own[1..2], &own[3..]),
        };
        Some(Self { text, offset: token.start })
    }

    pub fn line_at(&self, offset: usize) -> usize {
        self.text[..offset.min(self.text.len())].matches('\n').count() + 1
    }
}

#[derive(Default)]
pub struct Tally {
    files: usize,
    /// The first messages that name at most three things, and those that say "one of N others".
    short: usize,
    shortened: usize,
    /// The first errors that are on the peer's line, or nearer to the edit.
    near: usize,
    advised: usize,
    /// Ours, and the peer's.
    pub errors: [usize; 2],
}

/// The number of things that a message says were expected.
fn things(message: &str) -> usize {
    let list = message.strip_prefix("expected ").and_then(|rest| rest.split_once(", found "));
    let unquoted: String = list.map_or("", |(list, _)| list).split('`').step_by(2).collect();
    1 + unquoted.matches(", ").count() + unquoted.matches(" or ").count()
}

impl Tally {
    pub fn add(&mut self, file: &Edited, ours: &Verdict, theirs: &Verdict) {
        let edit: usize = file.line_at(file.offset);
        let is_near: bool =
            ours.line == theirs.line || ours.line.abs_diff(edit) < theirs.line.abs_diff(edit);
        self.files += 1;
        self.short += usize::from(things(&ours.message) <= 3);
        self.shortened += usize::from(ours.message.contains(" or one of "));
        self.near += usize::from(is_near);
        self.advised +=
            usize::from(ours.message.rsplit("found ").next().is_some_and(|end| end.contains("; ")));
        self.errors = [self.errors[0] + ours.errors, self.errors[1] + theirs.errors];
        if std::env::var("LRGEN_SHOW").is_ok_and(|count| self.files <= count.parse().unwrap()) {
            println!("{edit:>6} | {}", file.text.lines().nth(edit - 1).unwrap_or("").trim());
            for (who, Verdict { message, line, errors }) in [("ours", ours), ("peer", theirs)] {
                println!("{line:>6} {who} ({errors}): {message}");
            }
        }
    }

    #[expect(clippy::cast_precision_loss, reason = "the counts are small")]
    pub fn assert_is_good(&self) {
        let share = |count: usize| count as f64 / self.files as f64;
        let [short, near, advised] =
            [self.short, self.near, self.advised].map(|n| 100.0 * share(n));
        println!(
            "{} files: {short:.1}% name at most three things, {} say \"one of\", {near:.1}% are as \
             near, {advised:.1}% have advice; {:.3} errors per file, and the peer {:.3}",
            self.files,
            self.shortened,
            share(self.errors[0]),
            share(self.errors[1]),
        );
        assert!(self.files > 1000 && short >= 95.0 && self.shortened == 0 && near >= 98.0);
    }
}
