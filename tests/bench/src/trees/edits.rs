//! Seeded edits of a source.

use std::ops::Range;

use fastrand::Rng;
use tree_sitter::{InputEdit, Point};

use super::languages::Function;

/// `text` takes the place of the bytes `old`.
pub struct Edit {
    old: Range<usize>,
    text: String,
}

/// Makes one at some of the tokens of a source, unless that is no place for it.
pub type Editor = fn(&str, &[Range<usize>], &mut Rng) -> Option<Edit>;

pub const EDITORS: [(&str, Editor); 2] = [("one token changed", token), ("a line cut off", cut)];

/// Deletes, inserts or replaces a token, and leaves the indentation as it is.
fn token(source: &str, tokens: &[Range<usize>], random: &mut Rng) -> Option<Edit> {
    let (Range { start, end }, other) =
        (random.choice(tokens)?.clone(), &source[random.choice(tokens)?.clone()]);
    let gap: &str =
        if start == 0 || source[..start].ends_with(char::is_whitespace) { "" } else { " " };
    let next: usize = source.len() - source[end..].trim_start_matches(' ').len();
    Some(match random.usize(..3) {
        0 => Edit { old: start..next, text: gap.to_owned() },
        1 => Edit { old: start..start, text: format!("{gap}{other} ") },
        _ => Edit { old: start..end, text: format!("{gap}{other} ") },
    })
}

/// Drops the rest of a line, from inside or right after a token's first line.
fn cut(source: &str, tokens: &[Range<usize>], random: &mut Rng) -> Option<Edit> {
    let token: &Range<usize> = random.choice(tokens)?;
    let end: usize =
        source[token.start..].find('\n').map_or(source.len(), |rest| token.start + rest);
    let start: usize = random.usize(token.start + 1..=token.end.min(end));
    (start < end && source.is_char_boundary(start))
        .then(|| Edit { old: start..end, text: String::new() })
}

/// Types one more letter at the end of a long word.
pub fn letter(source: &str, tokens: &[Range<usize>], random: &mut Rng) -> Option<Edit> {
    let token: &Range<usize> = random.choice(tokens)?;
    let is_name = token.len() > "function".len()
        && source[token.clone()].chars().all(|c| c.is_alphabetic() || c == '_');
    is_name.then(|| Edit { old: token.end..token.end, text: "x".to_owned() })
}

impl Edit {
    pub fn applied(&self, source: &str) -> String {
        [&source[..self.old.start], &self.text, &source[self.old.end..]].concat()
    }

    /// The bytes of the lines that it touches.
    pub fn line(&self, source: &str) -> Range<usize> {
        let start: usize = source[..self.old.start].rfind('\n').map_or(0, |before| before + 1);
        start
            ..source[self.old.end..].find('\n').map_or(source.len(), |rest| self.old.end + rest + 1)
    }

    /// Where a function that it does not touch is afterwards.
    pub fn moved(&self, function: &Function) -> Function {
        let is_after: bool = function.extent.start >= self.old.end;
        let offset =
            |old: usize| if is_after { old + self.text.len() - self.old.len() } else { old };
        let moved = |span: &Range<usize>| offset(span.start)..offset(span.end);
        Function { name: moved(&function.name), extent: moved(&function.extent) }
    }

    pub fn for_peer(&self, source: &str) -> InputEdit {
        let point = |before: &str| {
            Point::new(before.matches('\n').count(), before.rsplit('\n').next().map_or(0, str::len))
        };
        InputEdit {
            start_byte: self.old.start,
            old_end_byte: self.old.end,
            new_end_byte: self.old.start + self.text.len(),
            start_position: point(&source[..self.old.start]),
            old_end_position: point(&source[..self.old.end]),
            new_end_position: point(&[&source[..self.old.start], &self.text].concat()),
        }
    }
}
