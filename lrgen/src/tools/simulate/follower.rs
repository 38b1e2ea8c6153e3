//! A parser that is told of each token as it is lexed, so that the lexer can ask it questions.

use crate::automaton::{Action, Interpreter};
use crate::grammar::TerminalId;

pub trait Follower {
    /// Whether `terminal` itself can come next.
    fn accepts(&mut self, terminal: TerminalId) -> bool;

    /// Takes a token, given all that it is accepted as. There is a second for a soft keyword alone.
    fn shift(&mut self, readings: &[TerminalId]);
}

impl Follower for Interpreter<'_> {
    fn accepts(&mut self, terminal: TerminalId) -> bool {
        self.accepts_exactly(terminal)
    }

    fn shift(&mut self, readings: &[TerminalId]) {
        while let Action::Reduce(_) = self.step(readings[0]) {}
    }
}
