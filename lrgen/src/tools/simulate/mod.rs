//! Runs a grammar on an input without compiling it, and without its actions. Only the parser of
//! a grammar with `#![tree]` goes on after an error.

mod all;
mod bottom_up;
mod expecting;
mod follower;
mod forks;
mod lexing;
mod mistakes;
mod names;
mod syntax_tree;
mod tables;
mod top_down;
mod tree;

use std::borrow::Cow;
use std::ops::Range;

use lrgen_runtime::__private::{Carried, Expected, Found};
use lrgen_runtime::ParseError;

pub use self::all::{AllTrees, all_trees, follow_all};
pub use self::bottom_up::bottom_up;
pub use self::follower::Follower;
pub use self::forks::follower;
pub use self::lexing::{Obstacle, read_text};
pub use self::names::read_names;
pub use self::syntax_tree::{AnyKind, TreeParser};
pub use self::top_down::{Predictor, top_down};
pub use self::tree::{Forest, Node, NodeId};
use crate::automaton::StateId;
use crate::grammar::{END, Grammar, ProductionId, Symbol, TerminalId};

#[derive(Clone)]
pub struct Token {
    pub terminal: TerminalId,
    pub span: Range<usize>,
    /// How an error describes it and where that points, unless its text says so.
    described: Option<Box<(Found, Range<usize>)>>,
    /// Layout has made it, and this is its name.
    made: Option<String>,
}

/// The tokens of a text, up to its end or to the first thing that is no token.
pub struct Input<'a> {
    pub text: &'a [u8],
    pub tokens: Vec<Token>,
    /// What comes after the tokens, as an error would describe it, and its bytes.
    end: (Found, Range<usize>),
    pub is_whole: bool,
}

impl Input<'_> {
    /// None at the text that is no token.
    pub fn terminal(&self, position: usize) -> Option<TerminalId> {
        self.tokens.get(position).map(|token| token.terminal).or(self.is_whole.then_some(END))
    }

    /// `$` after the last token, and its name for one that layout has made.
    pub fn word(&self, position: usize) -> Cow<'_, str> {
        let text: &[u8] = match self.tokens.get(position) {
            Some(Token { made: Some(name), .. }) => return name.into(),
            Some(token) => &self.text[token.span.clone()],
            None if self.is_whole => b"$",
            None => &self.text[self.end.1.clone()],
        };
        str::from_utf8(text).map_or_else(|_| text.escape_ascii().to_string().into(), Cow::from)
    }

    /// The bytes of these tokens. If there are none, it is the end of the one before.
    fn span(&self, positions: Range<usize>) -> Range<usize> {
        let tokens: &[Token] = &self.tokens[..positions.end.min(self.tokens.len())];
        let end: usize = tokens.last().map_or(0, |last| last.span.end);
        tokens.get(positions.start).map_or(end, |first| first.span.start)..end
    }

    /// Whether the lexer failed where `text` starts.
    pub fn stops_at(&self, text: &[u8]) -> bool {
        !self.is_whole && self.text[self.end.1.start..].starts_with(text)
    }

    /// The error that a generated parser would give for the token at `position`.
    pub fn error(&self, position: usize, expected: Expected) -> ParseError {
        let (found, span): (Found, Range<usize>) = match self.tokens.get(position) {
            Some(Token { described: Some(described), .. }) => (**described).clone(),
            Some(Token { span, .. }) => {
                (Carried::found(&&self.text[span.clone()], 0, &[]), span.clone())
            }
            None => self.end.clone(),
        };
        ParseError::syntax(found, span, expected)
    }
}

/// What an LR or a predictive parser does next.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ParserAction {
    Shift(StateId),
    Reduce(ProductionId),
    Predict(ProductionId),
    Match(TerminalId),
    Accept,
    Reject,
}

impl ParserAction {
    pub fn describe(self, grammar: &Grammar) -> String {
        let rule = |id: ProductionId| {
            format!("{}: {}", grammar.rule_number(id), grammar.describe(id, None))
        };
        match self {
            Self::Shift(state) => format!("shift {}", state.0),
            Self::Reduce(production) => format!("reduce {}", rule(production)),
            Self::Predict(production) => format!("predict {}", rule(production)),
            Self::Match(terminal) => format!("match {}", grammar.terminals[terminal].name),
            Self::Accept => "accept".to_owned(),
            Self::Reject => "error".to_owned(),
        }
    }
}

/// The parser just before an action.
pub struct Step<'a> {
    /// Empty for a top-down parser.
    pub states: &'a [StateId],
    /// From the bottom.
    pub symbols: &'a [Symbol],
    pub position: usize,
    /// What the token at `position` reads as.
    pub terminal: Option<TerminalId>,
    pub next: ParserAction,
}

/// A tree, as a forest and its root.
pub type Outcome = Result<(Forest, NodeId), ParseError>;
