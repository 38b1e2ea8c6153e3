//! Expressions with seven levels of precedence, evaluated.

use anyhow::Result;
use fastrand::Rng;
use lrgen_runtime::logos::{Lexer, Logos};

pub use self::layered::Token;
use self::theirs::grmtools;
use crate::peers::{for_grmtools, for_lalrpop};
use crate::race::{INPUT_BYTES, Race};

generated! {
    layered = "layered_direct";
    layered_table = "layered_table";
    ranked = "ranked_direct";
    ranked_table = "ranked_table";
    external = "external_direct";
    lalrpop = "expressions_lalrpop";
    ascent = "expressions_ascent";
    theirs = "expressions_grmtools";
}

pub fn run(row: Option<usize>) -> Result<()> {
    let source: &str = input(INPUT_BYTES).leak();
    let race = Race {
        part: "expressions",
        source,
        large: &|| input(10 * INPUT_BYTES).leak(),
        digest: &|| Ok(layered::parse_expr(source)?),
        runners: &[
            ("lrgen", &|source| layered::parse_expr(source).ok()),
            ("lrgen, `precedence`", &|source| ranked::parse_expr(source).ok()),
            ("lrgen, `extern` tokens", &|source| {
                external::parse_expr(Token::lexer(source).spanned(), source).ok()
            }),
            ("lrgen's tables, layered rules", &|source| layered_table::parse_expr(source).ok()),
            ("lrgen's tables, `precedence`", &|source| ranked_table::parse_expr(source).ok()),
            ("hand-written", &by_hand),
            ("LALRPOP", &|source| {
                lalrpop::ExprParser::new().parse(source, for_lalrpop::<Token>(source)).ok()
            }),
            ("LALRPOP, recursive ascent", &|source| {
                ascent::ExprParser::new().parse(source, for_lalrpop::<Token>(source)).ok()
            }),
            ("grmtools", &|source| {
                grmtools::parse(&for_grmtools(
                    source,
                    |token: Token| token as usize,
                    (grmtools::token_epp, 14),
                ))
                .0
            }),
        ],
    };
    race.run::<Token>(row)
}

/// A sum of random expressions, so that each of them bears on the value.
fn input(bytes: usize) -> String {
    let (random, mut text) = (&mut Rng::with_seed(1), "0".to_owned());
    while text.len() < bytes {
        text += " + (";
        write_expression(&mut text, random, 0);
        text += ")";
    }
    text
}

fn write_expression(text: &mut String, random: &mut Rng, depth: usize) {
    const OPERATORS: [&str; 10] = ["|", "^", "&", "<<", ">>", "+", "-", "*", "/", "%"];
    for operand in 0..random.usize(2..8) {
        if operand > 0 {
            text.extend([" ", OPERATORS[random.usize(..OPERATORS.len())], " "]);
        }
        *text += ["-", "~"].get(random.usize(..20)).unwrap_or(&"");
        if depth < 6 && random.u8(..6) == 0 {
            text.push('(');
            write_expression(text, random, depth + 1);
            text.push(')');
        } else {
            *text += &random.u32(..10_000).to_string();
        }
    }
}

#[inline]
pub fn number(digits: &str) -> u64 {
    digits
        .bytes()
        .fold(0, |value, digit| value.wrapping_mul(10).wrapping_add((digit - b'0').into()))
}

#[inline]
pub fn shift_left(left: u64, right: u64) -> u64 {
    left << (right % 4)
}

#[inline]
pub fn shift_right(left: u64, right: u64) -> u64 {
    left >> (right % 4)
}

#[inline]
pub fn divide(left: u64, right: u64) -> u64 {
    left / (right | 1)
}

#[inline]
pub fn remainder(left: u64, right: u64) -> u64 {
    left % (right | 1)
}

fn by_hand(source: &str) -> Option<u64> {
    let mut parser = Climber { lexer: Token::lexer(source), token: None };
    parser.advance()?;
    parser.expression(1).filter(|_| parser.token.is_none())
}

/// Precedence climbing, which makes one call for each operand, and not one for each level.
struct Climber<'src> {
    lexer: Lexer<'src, Token>,
    token: Option<Token>,
}

impl Climber<'_> {
    #[inline]
    fn advance(&mut self) -> Option<()> {
        self.token = self.lexer.next().transpose().ok()?;
        Some(())
    }

    fn expression(&mut self, loosest: u8) -> Option<u64> {
        let mut left: u64 = self.operand()?;
        while let Some(operator) = self.token {
            let level: u8 = match operator {
                Token::Pipe => 1,
                Token::Caret => 2,
                Token::Amp => 3,
                Token::LtLt | Token::GtGt => 4,
                Token::Plus | Token::Minus => 5,
                Token::Star | Token::Slash | Token::Percent => 6,
                _ => 0,
            };
            if level < loosest {
                break;
            }
            self.advance()?;
            let right: u64 = self.expression(level + 1)?;
            left = match operator {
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
            };
        }
        Some(left)
    }

    #[inline]
    fn operand(&mut self) -> Option<u64> {
        let value: u64 = match self.token? {
            Token::Number => number(self.lexer.slice()),
            Token::LParen => {
                self.advance()?;
                self.expression(1).filter(|_| self.token == Some(Token::RParen))?
            }
            sign @ (Token::Minus | Token::Tilde) => {
                self.advance()?;
                let value: u64 = self.expression(7)?;
                return Some(if sign == Token::Minus { value.wrapping_neg() } else { !value });
            }
            _ => return None,
        };
        self.advance()?;
        Some(value)
    }
}
