//! Writes the pieces and their comments, and breaks the lines that are too long.

use unicode_width::UnicodeWidthStr;

use super::piece::{Gap, Piece, first_line, is_comment};
use super::{INDENT, WIDTH};
use crate::syntax::concrete::TokenKind;

pub fn print(pieces: &[Piece]) -> String {
    let mut printer = Printer::default();
    for (index, piece) in pieces.iter().enumerate() {
        if piece.gap == Gap::Rust && !piece.follows_break() {
            piece.trivia.iter().for_each(|text| printer.write(text));
        } else {
            printer.gap(&pieces[index..]);
        }
        printer.token(piece);
    }
    printer.text
}

/// A piece of Rust, or an open bracket in one.
struct Level {
    /// The indentation of the line where the level opens.
    indent: usize,
    /// How far the input indents the first line inside. A line that is further right stays so.
    margin: Option<usize>,
}

#[derive(Default)]
struct Printer {
    text: String,
    column: usize,
    /// The indentation of the current line.
    indent: usize,
    /// The last thing written is an opening bracket.
    follows_opener: bool,
    levels: Vec<Level>,
}

impl Printer {
    fn write(&mut self, text: &str) {
        self.text += text;
        self.column = match text.rsplit_once('\n') {
            Some((_, last_line)) => last_line.width(),
            None => self.column + text.width(),
        };
        self.follows_opener = false;
    }

    fn token(&mut self, piece: &Piece) {
        self.write(piece.text);
        self.follows_opener = matches!(piece.kind, TokenKind::Open(_));
        if !piece.is_rust {
            return;
        }
        if piece.gap != Gap::Rust {
            self.levels = vec![Level { indent: self.indent, margin: None }];
        }
        match piece.kind {
            TokenKind::Open(_) => self.levels.push(Level { indent: self.indent, margin: None }),
            TokenKind::Close(_) => drop(self.levels.pop()),
            _ => {}
        }
    }

    /// Writes what stands before the first of `pieces`.
    fn gap(&mut self, pieces: &[Piece]) {
        let piece: &Piece = &pieces[0];
        let is_closer: bool = matches!(piece.kind, TokenKind::Close(_));
        let indent: usize =
            if piece.gap == Gap::Rust { self.rust_indent(piece) } else { piece.indent };
        let most_breaks: usize =
            if matches!(piece.gap, Gap::Paragraph | Gap::Rust) { 2 } else { 1 };
        let mut breaks: usize = 0;
        let mut comments: Vec<&str> =
            piece.trivia.iter().copied().filter(|text| is_comment(text)).collect();
        let labels: Vec<&str> = comments.split_off(comments.len() - piece.label_count);
        let mut comments_left: usize = comments.len();
        for text in &piece.trivia {
            if !is_comment(text) {
                breaks = text.matches('\n').count().min(most_breaks);
            } else if comments_left == 0 {
                break;
            } else {
                self.separate(breaks, indent + if is_closer { INDENT } else { 0 });
                self.write(text);
                (breaks, comments_left) = (0, comments_left - 1);
            }
        }
        let label_width: usize = labels.iter().map(|label| label.width() + 1).sum();
        let is_last: bool = is_closer || piece.text.is_empty();
        let breaks: usize = if is_last { breaks.min(1) } else { breaks };
        match piece.gap {
            Gap::Line | Gap::Paragraph => self.separate(breaks.max(1), indent),
            _ if breaks > 0 && (piece.gap == Gap::Rust || piece.has_comments()) => {
                self.separate(breaks, indent);
            }
            Gap::Soft => self.separate((!self.has_room(label_width, pieces)).into(), indent),
            Gap::Tight if !piece.has_comments() => {}
            _ => self.separate(0, indent),
        }
        for label in labels {
            self.write(label);
            self.write(" ");
        }
    }

    /// Whether this line has room for labels and their `pieces`, up to where they may be broken next.
    fn has_room(&self, label_width: usize, pieces: &[Piece]) -> bool {
        let unbroken = pieces[1..].iter().take_while(|piece| piece.gap != Gap::Soft);
        self.column + 1 + label_width + first_line(pieces[..1].iter().chain(unbroken)).0 <= WIDTH
    }

    /// Writes so many line breaks, or for none a space.
    fn separate(&mut self, breaks: usize, indent: usize) {
        if self.text.is_empty() {
            return;
        } else if breaks == 0 {
            return self.write(" ");
        }
        self.write(&"\n".repeat(if self.follows_opener { 1 } else { breaks }));
        self.write(&" ".repeat(indent));
        self.indent = indent;
    }

    fn rust_indent(&mut self, piece: &Piece) -> usize {
        let Some(level) = self.levels.last_mut() else { return piece.indent };
        if matches!(piece.kind, TokenKind::Close(_)) {
            return level.indent;
        }
        let mut blanks = piece.trivia.iter().filter(|text| !is_comment(text));
        let Some((_, margin)) =
            blanks.rfind(|text| text.contains('\n')).and_then(|t| t.rsplit_once('\n'))
        else {
            return piece.indent;
        };
        let written: usize =
            margin.chars().map(|blank| if blank == '\t' { INDENT } else { 1 }).sum();
        let further: usize = written.saturating_sub(*level.margin.get_or_insert(written));
        level.indent + INDENT + further.next_multiple_of(INDENT)
    }
}
