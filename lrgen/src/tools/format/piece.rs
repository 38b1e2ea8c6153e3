//! A token with the gap before it.

use unicode_width::UnicodeWidthStr;

use crate::diagnostics::Span;
use crate::syntax::concrete::TokenKind;

/// What stands between two tokens, unless a comment there has a line break beside it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Gap {
    Tight,
    Space,
    /// A space, or a line break if what follows would not fit.
    Soft,
    Line,
    /// A line break, or an empty line if the input has one.
    Paragraph,
    /// Between two tokens of Rust: as in the input, but for the indentation.
    Rust,
}

pub struct Piece<'a> {
    pub kind: TokenKind,
    /// An operator is one piece. The last piece of a file is empty.
    pub text: &'a str,
    pub span: Span,
    /// The blanks and comments before it in the input.
    pub trivia: Vec<&'a str>,
    /// How many of those comments, from the last, stay on one line with it.
    pub label_count: usize,
    pub gap: Gap,
    /// The piece's column, if it comes to start a line.
    pub indent: usize,
    pub is_rust: bool,
}

impl Piece<'_> {
    pub fn has_comments(&self) -> bool {
        self.trivia.iter().any(|text| is_comment(text))
    }

    /// Whether the input has a line break before it.
    pub fn follows_break(&self) -> bool {
        self.trivia.iter().any(|text| text.contains('\n'))
    }

    /// The width of the gap before the piece, unless it must have a line break.
    pub fn gap_width(&self) -> Option<usize> {
        let comments = self.trivia.iter().filter(|text| is_comment(text));
        match self.gap {
            Gap::Line | Gap::Paragraph => None,
            _ if self.follows_break() && (self.gap == Gap::Rust || self.has_comments()) => None,
            Gap::Rust => Some(self.trivia.iter().map(|text| text.width()).sum()),
            Gap::Tight if !self.has_comments() => Some(0),
            _ => Some(1 + comments.map(|text| text.width() + 1).sum::<usize>()),
        }
    }
}

pub fn is_comment(trivia: &str) -> bool {
    trivia.starts_with('/')
}

/// The width of the first line of `pieces`, and whether that is their only one.
pub fn first_line<'a>(pieces: impl IntoIterator<Item = &'a Piece<'a>>) -> (usize, bool) {
    let mut width: usize = 0;
    for (index, piece) in pieces.into_iter().enumerate() {
        let Some(gap) = (if index == 0 { Some(0) } else { piece.gap_width() }) else {
            return (width, false);
        };
        if let Some((line, _)) = piece.text.split_once('\n') {
            return (width + gap + line.width(), false);
        }
        width += gap + piece.text.width();
    }
    (width, true)
}
