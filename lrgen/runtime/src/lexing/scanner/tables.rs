//! A lexer as data.

use super::{Automaton, Words};
use crate::lexing::Delimiter;

/// In place of a rule's terminal.
pub const SKIP: u16 = u16::MAX;

/// Everything that the scanner knows of a grammar, but for what its matcher does.
#[derive(Debug)]
#[expect(clippy::struct_excessive_bools, reason = "each switches a layer off on its own")]
pub struct LexerTables {
    /// `Main` comes first.
    pub modes: &'static [Mode],
    /// The grammar's `layout` block.
    pub layout: Option<&'static Layout>,
    /// The terminal that stands for invalid text.
    pub invalid: u16,
    /// Whether a token must not split a character.
    pub is_utf8: bool,
    /// Whether any rule switches modes.
    pub has_switches: bool,
    /// Whether any mode has rivals.
    pub has_rivals: bool,
    /// Whether the parser is ever asked what it accepts.
    pub is_contextual: bool,
}

/// The patterns that compete while the scanner is in one mode.
#[derive(Debug)]
pub struct Mode {
    /// What each byte is where a token may start, in the terms of [`start`].
    pub starts: &'static [u32; 256],
    /// What is tried before the matcher at a [`start::WORD`].
    pub words: Option<Words>,
    /// What is tried before the matcher at a [`start::LONG`]. Its verdict is the index of a rule.
    pub long: Option<Automaton>,
    /// Of those with the longest match, the first wins.
    pub rules: &'static [LexRule],
    /// The rules that the matcher knows nothing of.
    pub rivals: &'static [Rival],
    /// The terminals that switch modes here.
    pub switches: &'static [(u16, Switch)],
}

/// The bits of an entry of [`Mode::starts`]. Where none is set, it takes the matcher to tell.
pub mod start {
    /// One more than the index of a rule: the byte is that token, unless it [`is_continued`].
    pub const TOKEN: u32 = (1 << 14) - 1;
    /// It is skipped.
    pub const BLANK: u32 = 1 << 14;
    /// It is skipped, and layout counts it.
    pub const LINE_BREAK: u32 = 1 << 15;
    /// A skip may start with it.
    pub const MAY_SKIP: u32 = 1 << 16;
    /// A skip starts with it whatever follows, and no token does.
    pub const SURE_SKIP: u32 = 1 << 17;
    /// A rival may start with it.
    pub const HAS_RIVALS: u32 = 1 << 18;
    /// A name or a keyword may start with it.
    pub const WORD: u32 = 1 << 19;
    /// A string or a comment may start with it.
    pub const LONG: u32 = 1 << 20;

    const CLASS_BITS: u32 = 5;
    /// The class of a byte that is a token, but also starts longer ones: `=`, where there is `==`.
    /// The bits above these are the classes that the byte continues.
    const CLASS: u32 = ((1 << CLASS_BITS) - 1) << 21;

    /// Whether a longer token may start with two bytes that have these entries.
    #[inline]
    #[must_use]
    pub fn is_continued(first: u32, second: u32) -> bool {
        first & CLASS & (second >> CLASS_BITS) != 0
    }
}

/// A token or a skip.
#[derive(Clone, Copy, Debug)]
pub struct LexRule {
    /// [`SKIP`] for a skip.
    pub terminal: u16,
    /// What it does to the modes.
    pub switch: Switch,
    /// It is a skip that may have line breaks which layout counts.
    pub ends_lines: bool,
    /// How it goes on, if its pattern only opens it.
    pub rest: Option<&'static Rest>,
    /// Where it takes part, if not everywhere.
    pub guards: Option<&'static Guards>,
}

impl LexRule {
    /// One that has nothing but a pattern.
    #[must_use]
    pub const fn of(terminal: u16) -> Self {
        Self { terminal, switch: Switch::Stay, ends_lines: false, rest: None, guards: None }
    }
}

/// What a rule does to the stack of modes.
#[derive(Clone, Copy, Debug)]
pub enum Switch {
    /// Nothing.
    Stay,
    /// Enters this mode.
    Push(u16),
    /// Returns to the mode before. In the outermost mode it does nothing.
    Pop,
    /// Puts this mode in place of the current one.
    To(u16),
}

/// How a token goes on after its opener.
#[derive(Clone, Copy, Debug)]
pub enum Rest {
    /// To the first of the second delimiter.
    Between(Delimiter, Delimiter),
    /// To the one that matches its opener.
    Nested(Delimiter, Delimiter),
    /// As far as the function of this number says.
    With(u16),
}

/// What must hold for a rule to take part in a match.
#[derive(Clone, Copy, Debug)]
pub struct Guards {
    /// The parser accepts its token.
    pub is_contextual: bool,
    /// This does not match after it.
    pub not_before: Option<Automaton>,
    /// This is true.
    pub condition: Option<Condition>,
}

/// The Rust after an `if`.
#[derive(Clone, Copy, Debug)]
pub struct Condition {
    /// Which one it is.
    pub number: u16,
    /// Whether only a parser can evaluate it.
    pub names_context: bool,
    /// If not, it is evaluated before the rest of the token is looked for.
    pub names_text: bool,
}

/// Rules that have an automaton apart from the matcher: those with guards, and those that could
/// make it read the same text over and over.
#[derive(Clone, Copy, Debug)]
pub enum Rival {
    /// The rule of this index.
    Pattern(u16, Automaton),
    /// All that are literals. The automaton's verdict is an index into the lists of rules.
    Literals(&'static [&'static [u16]], Automaton),
}

/// A `layout` block.
#[derive(Debug)]
pub struct Layout {
    /// The terminal for the end of a line.
    pub newline: u16,
    /// Whether a line break counts only where the parser accepts that.
    pub is_contextual: bool,
    /// The terminals that open and close a level of indentation.
    pub indent: Option<(u16, u16)>,
    /// For each terminal, bits of [`role`].
    pub roles: &'static [u8],
    /// What errors call an end of line, an indent and a dedent.
    pub descriptions: [&'static str; 3],
}

/// What a token means to layout.
pub mod role {
    /// A line break after it counts.
    pub const ENDS_LINE: u8 = 1;
    /// It is an opening bracket.
    pub const OPENS: u8 = 2;
    /// It is a closing bracket.
    pub const CLOSES: u8 = 4;
}
