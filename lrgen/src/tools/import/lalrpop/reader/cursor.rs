//! A position among the tokens of a LALRPOP file.

use crate::diagnostics::{Code, Diagnostic, Fallible, Span};
use crate::syntax::ast::Name;
use crate::tools::import::lalrpop::tree::Spelling;
use crate::tools::import::scanner::{Kind, Token};

pub struct Cursor<'t, 'a> {
    tokens: &'t [Token<'a>],
    position: usize,
}

impl<'t, 'a> Cursor<'t, 'a> {
    pub fn new(tokens: &'t [Token<'a>]) -> Self {
        Self { tokens, position: 0 }
    }

    pub fn rest(&self) -> &'t [Token<'a>] {
        &self.tokens[self.position..]
    }

    /// The span of the next token, or the empty one after the last.
    pub fn span(&self) -> Span {
        let end: usize = self.previous_span().end;
        self.rest().first().map_or(Span::new(end, end), |token| token.span)
    }

    pub fn previous_span(&self) -> Span {
        self.tokens[..self.position].last().map_or(Span::default(), |token| token.span)
    }

    /// From `start` to the token that was read last.
    pub fn since(&self, start: Span) -> Span {
        start.to(self.previous_span())
    }

    /// How many tokens spell `text` here, with no space between them.
    fn length_of(&self, text: &str) -> Option<usize> {
        let (mut unmatched, mut end): (&str, usize) = (text, self.span().start);
        for (index, token) in self.rest().iter().enumerate() {
            unmatched = unmatched.strip_prefix(token.text).filter(|_| token.span.start == end)?;
            end = token.span.end;
            if unmatched.is_empty() {
                return Some(index + 1);
            }
        }
        None
    }

    pub fn is(&self, text: &str) -> bool {
        self.length_of(text).is_some()
    }

    /// Whether `text` follows the last token at once.
    pub fn touches(&self, text: &str) -> bool {
        self.is(text) && self.previous_span().end == self.span().start
    }

    pub fn eat(&mut self, text: &str) -> bool {
        self.length_of(text).inspect(|length| self.position += length).is_some()
    }

    pub fn expect(&mut self, text: &str) -> Fallible<()> {
        if self.eat(text) { Ok(()) } else { self.expected(&format!("`{text}`")).into() }
    }

    pub fn expected(&self, what: &str) -> Diagnostic {
        let found: String = self.rest().first().map_or("the end of the file".to_owned(), |token| {
            format!(
                "`{}`",
                token
                    .text
                    .chars()
                    .take_while(|&letter| letter != '\n')
                    .take(40)
                    .collect::<String>()
            )
        });
        Diagnostic::error(Code::Syntax, format!("expected {what}, found {found}")).at(self.span())
    }

    pub fn name(&mut self, what: &str) -> Fallible<Name> {
        let text: &str = match self.rest().first() {
            Some(Token { kind: Kind::Word, text, .. }) if !text.starts_with(char::is_numeric) => {
                text
            }
            Some(Token { kind: Kind::Escaped, text, .. }) => text.trim_matches('`'),
            _ => return self.expected(what).into(),
        };
        self.position += 1;
        Ok(Name { text: text.to_owned(), span: self.previous_span() })
    }

    pub fn string(&mut self) -> Fallible<Name> {
        let token = self.rest().first().filter(|token| token.kind == Kind::String);
        let Token { text, span, .. } = *token.ok_or_else(|| self.expected("a string"))?;
        let value = syn::parse_str::<syn::LitStr>(text).map_err(|_| {
            Diagnostic::error(Code::Syntax, "this string has an unknown escape").at(span)
        })?;
        self.position += 1;
        Ok(Name { text: value.value(), span })
    }

    pub fn spelling(&mut self, what: &str) -> Fallible<Spelling> {
        match self.rest().first() {
            Some(Token { kind: Kind::String, .. }) => Ok(Spelling::Literal(self.string()?.text)),
            Some(Token { kind: Kind::RawString, text, .. }) if text.starts_with('r') => {
                self.position += 1;
                let quoted: &str = text[1..].trim_matches('#');
                Ok(Spelling::Regex(quoted[1..quoted.len() - 1].to_owned()))
            }
            _ => Ok(Spelling::Name(self.name(what)?.text)),
        }
    }

    /// Reads items between commas, up to and including `closer`.
    pub fn list<T>(
        &mut self,
        closer: &str,
        mut item: impl FnMut(&mut Self) -> Fallible<T>,
    ) -> Fallible<Vec<T>> {
        let mut items: Vec<T> = Vec::new();
        while !self.eat(closer) {
            items.push(item(self)?);
            if !self.eat(",") && !self.is(closer) {
                return self.expected(&format!("`,` or `{closer}`")).into();
            }
        }
        Ok(items)
    }

    /// Passes Rust, up to one of the `stops` or a closer that is not its own. It may be empty.
    pub fn code(&mut self, stops: &[&str]) -> Fallible<Span> {
        self.balanced(stops, false)
    }

    /// Passes Rust in which angle brackets pair up too, as in a type. It must not be empty.
    pub fn angled(&mut self, stops: &[&str], what: &str) -> Fallible<Span> {
        let span: Span = self.balanced(stops, true)?;
        if span.start == span.end { self.expected(what).into() } else { Ok(span) }
    }

    fn balanced(&mut self, stops: &[&str], counts_angles: bool) -> Fallible<Span> {
        let (start, first): (Span, usize) = (self.span(), self.position);
        let mut open: Vec<(&Token, &str)> = Vec::new();
        while let Some(token) = self.rest().first() {
            if open.is_empty() && stops.contains(&token.text) {
                break;
            }
            if self.eat("->") {
                continue;
            }
            match token.text {
                "(" => open.push((token, ")")),
                "[" => open.push((token, "]")),
                "{" => open.push((token, "}")),
                "<" if counts_angles => open.push((token, ">")),
                "#" if counts_angles => {
                    return Diagnostic::error(
                        Code::NotCarriedOver,
                        "`#Symbol#` has no counterpart",
                    )
                    .at(token.span)
                    .help("write the symbol's type")
                    .into();
                }
                text if token.nesting() < 0 || counts_angles && text == ">" => match open.last() {
                    Some(&(_, closer)) if closer == text => _ = open.pop(),
                    _ => break,
                },
                _ => {}
            }
            self.position += 1;
        }
        if let Some((opener, _)) = open.last() {
            return Diagnostic::unclosed(&format!("`{}`", opener.text), opener.span).into();
        }
        let end: usize = self.previous_span().end;
        Ok(if self.position == first { Span::new(end, end) } else { self.since(start) })
    }
}
