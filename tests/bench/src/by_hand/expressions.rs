//! Evaluates an expression by precedence climbing, which makes one call for each operand, and not
//! one for each level.

use crate::expressions::{Token, divide, number, remainder, shift_left, shift_right, tokens};
use crate::peers::Tokens;

pub fn parse(source: &str) -> Option<u64> {
    let mut parser = Climber { source, tokens: tokens(source), token: None };
    parser.expression(1).filter(|_| parser.token.is_none())
}

struct Climber<'src, I> {
    source: &'src str,
    tokens: I,
    /// The token after the latest operand, or `None` at the end.
    token: Option<Token>,
}

impl<I: Tokens<Token = Token>> Climber<'_, I> {
    fn expression(&mut self, loosest: u8) -> Option<u64> {
        let mut left: u64 = self.operand()?;
        while let Some(operator) = self.token {
            let level: u8 = level(operator);
            if level < loosest {
                break;
            }
            left = apply(operator, left, self.expression(level + 1)?);
        }
        Some(left)
    }

    /// Reads its own first token, so that no span has to be stored.
    #[inline]
    fn operand(&mut self) -> Option<u64> {
        let (token, span) = self.tokens.next()?;
        let value: u64 = match token.ok()? {
            Token::Number => number(&self.source[span]),
            Token::LParen => self.expression(1).filter(|_| self.token == Some(Token::RParen))?,
            Token::Minus => return Some(self.expression(7)?.wrapping_neg()),
            Token::Tilde => return Some(!self.expression(7)?),
            _ => return None,
        };
        self.token = self.tokens.next().map(|(token, _)| token).transpose().ok()?;
        Some(value)
    }
}

/// Zero for what is no binary operator.
#[inline]
fn level(operator: Token) -> u8 {
    match operator {
        Token::Pipe => 1,
        Token::Caret => 2,
        Token::Amp => 3,
        Token::LtLt | Token::GtGt => 4,
        Token::Plus | Token::Minus => 5,
        Token::Star | Token::Slash | Token::Percent => 6,
        _ => 0,
    }
}

#[inline]
fn apply(operator: Token, left: u64, right: u64) -> u64 {
    match operator {
        Token::Pipe => left | right,
        Token::Caret => left ^ right,
        Token::Amp => left & right,
        Token::LtLt => shift_left(left, right),
        Token::GtGt => shift_right(left, right),
        Token::Plus => left.wrapping_add(right),
        Token::Minus => left.wrapping_sub(right),
        Token::Star => left.wrapping_mul(right),
        Token::Slash => divide(left, right),
        _ => remainder(left, right),
    }
}
