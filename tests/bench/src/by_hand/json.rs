//! Parses JSON by recursive descent. No token is read ahead.

use std::ops::Range;

use crate::json::{Token, Value, number, tokens};
use crate::peers::Tokens;

pub fn parse(source: &str) -> Option<Value<'_>> {
    let mut parser = Descent { source, tokens: tokens(source) };
    let first: Spanned = parser.next()?;
    parser.value(first).filter(|_| parser.tokens.next().is_none())
}

type Spanned = (Token, Range<usize>);

struct Descent<'src, I> {
    source: &'src str,
    tokens: I,
}

impl<'src, I: Tokens<Token = Token>> Descent<'src, I> {
    #[inline]
    fn next(&mut self) -> Option<Spanned> {
        let (token, span) = self.tokens.next()?;
        Some((token.ok()?, span))
    }

    #[inline]
    fn unquoted(&self, span: Range<usize>) -> &'src str {
        &self.source[span.start + 1..span.end - 1]
    }

    #[expect(clippy::inline_always, reason = "only arrays and objects should cost a call")]
    #[inline(always)]
    fn value(&mut self, (first, span): Spanned) -> Option<Value<'src>> {
        Some(match first {
            Token::Null => Value::Null,
            Token::True => Value::Bool(true),
            Token::False => Value::Bool(false),
            Token::Number => number(&self.source[span]),
            Token::String => Value::String(self.unquoted(span)),
            Token::LBracket => Value::Array(self.array()?),
            Token::LBrace => Value::Object(self.object()?),
            _ => return None,
        })
    }

    fn array(&mut self) -> Option<Vec<Value<'src>>> {
        self.list(Token::RBracket, Self::value)
    }

    fn object(&mut self) -> Option<Vec<(&'src str, Value<'src>)>> {
        self.list(Token::RBrace, Self::member)
    }

    #[inline]
    fn member(&mut self, (first, span): Spanned) -> Option<(&'src str, Value<'src>)> {
        let key: &str = (first == Token::String).then(|| self.unquoted(span))?;
        self.next().filter(|(token, _)| *token == Token::Colon)?;
        let first: Spanned = self.next()?;
        Some((key, self.value(first)?))
    }

    #[inline]
    fn list<T>(
        &mut self,
        closer: Token,
        item: impl Fn(&mut Self, Spanned) -> Option<T>,
    ) -> Option<Vec<T>> {
        let (mut items, mut first): (Vec<T>, Spanned) = (Vec::new(), self.next()?);
        if first.0 == closer {
            return Some(items);
        }
        loop {
            items.push(item(self, first)?);
            match self.next()?.0 {
                Token::Comma => first = self.next()?,
                last => return (last == closer).then_some(items),
            }
        }
    }
}
