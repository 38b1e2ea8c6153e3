//! Why some text is no token.

use core::fmt;

/// Why a generated lexer made no token of some text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum LexError {
    /// No pattern matches here.
    #[default]
    NoMatch,
    /// A token opens here, and nothing closes it.
    UnclosedToken,
    /// Something to skip opens here, and nothing closes it.
    UnclosedComment,
    /// The line is indented less than the one before, and as no enclosing block is.
    UnmatchedDedent,
    /// Which block the line belongs to depends on the width of a tab.
    MixedIndentation,
    /// The line is indented with a blank that is no space and no tab, such as a no-break space.
    InvalidIndentation,
    /// A skip with `#[joins_lines]` says that the line goes on, and the input ends there.
    UnclosedJoin,
}

impl LexError {
    /// What is unclosed takes the rest of the input with it.
    pub(crate) fn is_unclosed(self) -> bool {
        matches!(self, Self::UnclosedToken | Self::UnclosedComment | Self::UnclosedJoin)
    }

    /// The scanner itself goes on after a faulty indentation, from the nearest that is right.
    pub(crate) fn is_of_indentation(self) -> bool {
        matches!(self, Self::UnmatchedDedent | Self::MixedIndentation | Self::InvalidIndentation)
    }
}

impl fmt::Display for LexError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::NoMatch => "invalid token",
            Self::UnclosedToken => "unclosed token",
            Self::UnclosedComment => "unclosed comment",
            Self::UnmatchedDedent => "this dedent matches the indentation of no enclosing block",
            Self::MixedIndentation => {
                "this indentation mixes tabs and spaces, so its depth depends on the width of a tab"
            }
            Self::InvalidIndentation => {
                "this indentation has a blank that is neither a space nor a tab"
            }
            Self::UnclosedJoin => "unclosed line continuation",
        })
    }
}

impl core::error::Error for LexError {}
