//! Reads the declarations and rules of a yacc file, in yacc's own terms.

use super::scanner::{Kind, Spelling, Token};
use crate::diagnostics::{Code, Diagnostic, Diagnostics, Span};
use crate::syntax::ast::Associativity;
use crate::syntax::{Algorithm, ConflictCounts};

pub type Mention = (Spelling, Span);

#[derive(Default)]
pub struct Yacc {
    /// All that `%token`, a precedence line or `%prec` names.
    pub tokens: Vec<Mention>,
    /// A string, and the token that it is another name for.
    pub aliases: Vec<(String, Spelling)>,
    /// The tokens that have the number 0.
    pub ends: Vec<Spelling>,
    pub levels: Vec<(Associativity, Vec<Mention>)>,
    pub starts: Vec<Mention>,
    pub rules: Vec<(Mention, Sequence)>,
    pub expect: Option<(ConflictCounts, Span)>,
    pub algorithm: Option<Algorithm>,
    pub is_glr: bool,
    pub has_no_default_precedence: bool,
    /// What a `.lr` file cannot say, wherever it is met.
    pub left_out: Vec<(&'static str, Span)>,
}

#[derive(Default)]
pub struct Sequence {
    /// None for a mid-rule action.
    pub symbols: Vec<(Option<Spelling>, Span)>,
    pub precedence: Option<Mention>,
    /// The number of its `%dprec`.
    pub rank: Option<usize>,
    pub span: Span,
}

pub fn read(tokens: &[Token], diagnostics: &mut Diagnostics) -> Yacc {
    let mut reader = Reader { tokens, yacc: Yacc::default() };
    let mut in_rules: bool = false;
    while let Some(token) = reader.next() {
        match &token.kind {
            Kind::Section => in_rules = true,
            Kind::Directive(name) => reader.declaration(name, token.span, diagnostics),
            Kind::Code { is_empty } if !in_rules => reader.note_code(*is_empty, token.span),
            Kind::Semicolon => {}
            Kind::Symbol(name @ Spelling::Name(_)) if in_rules && reader.eat(&Kind::Colon) => {
                reader.rule(&(name.clone(), token.span));
            }
            _ => {
                let wanted: &str =
                    if in_rules { "a rule's name and `:`" } else { "a declaration or `%%`" };
                diagnostics.push(
                    Diagnostic::error(Code::Syntax, format!("expected {wanted}")).at(token.span),
                );
                while !reader.is_at_statement() {
                    reader.next();
                }
                in_rules |= reader.is_at_rule();
            }
        }
    }
    reader.yacc
}

struct Reader<'a> {
    tokens: &'a [Token],
    yacc: Yacc,
}

impl<'a> Reader<'a> {
    fn next(&mut self) -> Option<&'a Token> {
        self.tokens.split_off_first()
    }

    fn peek(&self) -> Option<&'a Kind> {
        self.tokens.first().map(|token| &token.kind)
    }

    fn eat(&mut self, kind: &Kind) -> bool {
        self.peek() == Some(kind) && self.next().is_some()
    }

    fn is_at_rule(&self) -> bool {
        matches!(
            self.tokens,
            [
                Token { kind: Kind::Symbol(Spelling::Name(_)), .. },
                Token { kind: Kind::Colon, .. },
                ..
            ]
        )
    }

    fn is_at_statement(&self) -> bool {
        self.is_at_rule()
            || matches!(
                self.peek(),
                None | Some(Kind::Directive(_) | Kind::Section | Kind::Semicolon)
            )
    }

    fn note_code(&mut self, is_empty: bool, span: Span) {
        self.yacc
            .left_out
            .extend((!is_empty).then_some(("action code", Span::new(span.start, span.start + 1))));
    }

    fn declaration(&mut self, name: &str, span: Span, diagnostics: &mut Diagnostics) {
        let mut arguments: Vec<&Token> = Vec::new();
        while !self.is_at_statement() {
            arguments.extend(self.next());
        }
        let mention = |token: &&Token| match &token.kind {
            Kind::Symbol(spelling) => Some((spelling.clone(), token.span)),
            _ => None,
        };
        let mentions: Vec<Mention> = arguments.iter().filter_map(mention).collect();
        let associativity: Associativity = match name {
            "left" => Associativity::Left,
            "right" => Associativity::Right,
            "nonassoc" | "binary" => Associativity::Nonassoc,
            "precedence" => Associativity::Unspecified,
            "token" | "term" => return self.declare_tokens(&arguments),
            "start" => return self.yacc.starts.extend(mentions),
            "expect" | "expect-rr" => return self.expect(name, span, &arguments, diagnostics),
            "define" => return self.define(&mentions),
            "glr-parser" | "nondeterministic-parser" => {
                self.yacc.is_glr = true;
                return;
            }
            "default-prec" | "no-default-prec" => {
                self.yacc.has_no_default_precedence = name != "default-prec";
                return;
            }
            _ if super::OTHER_DIRECTIVES.split(' ').any(|known| known == name) => return,
            _ => {
                return diagnostics.push(
                    Diagnostic::error(Code::Syntax, format!("`%{name}` is no declaration"))
                        .at(span),
                );
            }
        };
        self.yacc.tokens.extend(mentions.iter().cloned());
        self.yacc.levels.push((associativity, mentions));
    }

    fn declare_tokens(&mut self, arguments: &[&Token]) {
        let mut latest: Option<&Spelling> = None;
        for token in arguments {
            match (&token.kind, latest) {
                (Kind::Number(0), Some(name)) => self.yacc.ends.push(name.clone()),
                (Kind::Symbol(Spelling::String(alias)), Some(name)) => {
                    self.yacc.aliases.push((alias.clone(), name.clone()));
                    latest = None;
                }
                (Kind::Symbol(name), _) => {
                    self.yacc.tokens.push((name.clone(), token.span));
                    latest = Some(name).filter(|name| !matches!(name, Spelling::String(_)));
                }
                _ => {}
            }
        }
    }

    fn expect(
        &mut self,
        name: &str,
        span: Span,
        arguments: &[&Token],
        diagnostics: &mut Diagnostics,
    ) {
        let Some(Kind::Number(number)) = arguments.first().map(|token| &token.kind) else {
            return diagnostics.push(
                Diagnostic::error(Code::Syntax, format!("`%{name}` needs a number")).at(span),
            );
        };
        let (counts, _) = self.yacc.expect.get_or_insert((ConflictCounts::default(), span));
        *(if name == "expect" { &mut counts.shift_reduce } else { &mut counts.reduce_reduce }) =
            *number;
    }

    fn define(&mut self, words: &[Mention]) {
        if let [(Spelling::Name(key), _), (Spelling::Name(value) | Spelling::String(value), _)] =
            words
            && key == "lr.type"
        {
            self.yacc.algorithm = match value.as_str() {
                "ielr" => Some(Algorithm::Ielr),
                "canonical-lr" => Some(Algorithm::Lr1),
                _ => None,
            };
        }
    }

    /// Reads the alternatives after the colon.
    fn rule(&mut self, name: &Mention) {
        let mut opener: Span = name.1;
        loop {
            let sequence: Sequence = self.sequence(opener);
            self.yacc.rules.push((name.clone(), sequence));
            while self.eat(&Kind::Semicolon) {}
            match self.tokens.first().filter(|token| token.kind == Kind::Bar) {
                Some(bar) => opener = bar.span,
                None => return,
            }
            self.next();
        }
    }

    /// An empty sequence has the span of its `opener`.
    fn sequence(&mut self, mut opener: Span) -> Sequence {
        let mut sequence = Sequence::default();
        while let Some(token) = self.tokens.first().filter(|_| !self.is_at_rule()) {
            let argument: Option<&Token> = self.tokens.get(1);
            let mut length: usize = 1;
            match (&token.kind, argument.map(|argument| (&argument.kind, argument.span))) {
                (Kind::Symbol(spelling), _) => {
                    sequence.symbols.push((Some(spelling.clone()), token.span));
                }
                (Kind::Code { is_empty }, _) => {
                    self.note_code(*is_empty, token.span);
                    sequence.symbols.push((None, token.span));
                }
                (Kind::Directive(name), Some((Kind::Symbol(spelling), span))) if name == "prec" => {
                    sequence.precedence = Some((spelling.clone(), span));
                    self.yacc.tokens.push((spelling.clone(), span));
                    length = 2;
                }
                (Kind::Directive(name), Some((Kind::Number(rank), _))) if name == "dprec" => {
                    sequence.rank = Some((*rank).min(u32::MAX as usize));
                    length = 2;
                }
                (Kind::Directive(name), Some((Kind::Number(_), _)))
                    if name == "expect" || name == "expect-rr" =>
                {
                    self.yacc.left_out.push(("a rule's own `%expect`", token.span));
                    length = 2;
                }
                (Kind::Directive(name), _) if name == "merge" => {
                    self.yacc.left_out.push(("`%merge`", token.span));
                }
                (Kind::Directive(name), _) if name == "empty" => opener = token.span,
                _ => break,
            }
            self.tokens = &self.tokens[length..];
        }
        sequence.symbols.pop_if(|(symbol, _)| symbol.is_none());
        let ends = sequence.symbols.first().zip(sequence.symbols.last());
        sequence.span = ends.map_or(opener, |(first, last)| first.1.to(last.1));
        sequence
    }
}
