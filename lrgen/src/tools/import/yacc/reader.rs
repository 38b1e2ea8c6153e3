//! Reads the declarations and rules of a Bison file.

use super::model::{Loss, Mention, Sequence, Yacc};
use super::scanner::{Kind, Spelling, Token};
use crate::diagnostics::encoding::SAVE_AS_UTF8;
use crate::diagnostics::wording::printable;
use crate::diagnostics::{Code, Diagnostic, Diagnostics, Span};
use crate::syntax::Algorithm;
use crate::syntax::ast::{Associativity, ERROR_TOKEN};

/// The declarations that have no bearing on the language.
const OTHER_DIRECTIVES: &str = "code debug defines destructor error-verbose file-prefix \
    fixed-output-files header ident initial-action language lex-param locations name-prefix \
    no-lines output param parse-param printer pure-parser require skeleton token-table type \
    union verbose yacc";

const PREDICATES: Loss =
    Loss::with_help("`%?` predicates", "their alternatives now match whatever they would say");

pub fn read(tokens: &[Token], diagnostics: &mut Diagnostics) -> Yacc {
    let yacc = Yacc { algorithm: Algorithm::Lalr, ..Yacc::default() };
    let mut reader = Reader { tokens, yacc };
    if let Some(diagnostic) = tokens.iter().find_map(stray) {
        diagnostics.push(diagnostic);
        return reader.yacc;
    }
    let mut in_rules: bool = false;
    while let Some(token) = reader.next() {
        match &token.kind {
            Kind::Section => in_rules = true,
            Kind::Directive(name) => reader.declaration(name, token.span, diagnostics),
            Kind::Code(code) if !in_rules => reader.note_code(code, token.span),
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

/// `=` is not among them: old files have it before an action or an option's value.
fn stray(token: &Token) -> Option<Diagnostic> {
    let text: String = match token.kind {
        Kind::Arrow => "->".to_owned(),
        Kind::Stray(character) if character != '=' => printable(&character.to_string()),
        _ => return None,
    };
    let message = format!("`{text}` has no meaning in a yacc grammar");
    let help: Option<&str> = (token.kind == Kind::Stray('\0')).then_some(SAVE_AS_UTF8);
    Some(Diagnostic::error(Code::Syntax, message).at(token.span).maybe_help(help))
}

/// Bison has given these their aliases and numbers.
fn is_built_in(token: &Spelling) -> bool {
    matches!(token, Spelling::Name(name) if [ERROR_TOKEN, "YYerror", "YYUNDEF"].contains(&&**name))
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

    fn note_code(&mut self, code: &str, span: Span) {
        if !code.trim().is_empty() {
            self.yacc.left_out.push((Loss::ACTION_CODE, Span::new(span.start, span.start + 1)));
        }
    }

    fn declaration(&mut self, name: &str, span: Span, diagnostics: &mut Diagnostics) {
        let mut arguments: Vec<&Token> = Vec::new();
        while !self.is_at_statement() {
            arguments.extend(self.next());
        }
        let is_misplaced = |token: &&&Token| {
            matches!((&token.kind, name), (Kind::Bar | Kind::Colon, _) | (Kind::Tag, "start"))
        };
        if let Some(sign) = arguments.iter().find(is_misplaced) {
            let message = format!("this cannot stand in `%{name}`");
            return diagnostics.push(Diagnostic::error(Code::Syntax, message).at(sign.span));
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
            "nterm" => return self.yacc.nonterminals.extend(mentions),
            "start" => return self.yacc.starts.extend(mentions),
            "expect" | "expect-rr" => return self.expect(name, span, &arguments, diagnostics),
            "define" => return self.define(&arguments, diagnostics),
            "glr-parser" | "nondeterministic-parser" => {
                self.yacc.is_glr = true;
                return;
            }
            "default-prec" | "no-default-prec" => {
                self.yacc.has_no_default_precedence = name != "default-prec";
                return;
            }
            _ if OTHER_DIRECTIVES.split(' ').any(|known| known == name) => return,
            _ => {
                return diagnostics.push(
                    Diagnostic::error(Code::Syntax, format!("`%{name}` is no declaration"))
                        .at(span),
                );
            }
        };
        self.note_ends(&arguments);
        self.yacc.tokens.extend(mentions.iter().cloned());
        self.yacc.levels.push((associativity, mentions));
    }

    fn note_ends(&mut self, arguments: &[&Token]) {
        for pair in arguments.windows(2) {
            match (&pair[0].kind, &pair[1].kind) {
                (Kind::Symbol(name), Kind::Number(0)) if is_built_in(name) => {
                    let message: &str = "not carried over: the number of a built-in token";
                    let warning = Diagnostic::warning(Code::NotCarriedOver, message);
                    self.yacc.warnings.push(warning.at(pair[1].span));
                }
                (Kind::Symbol(name), Kind::Number(0)) => drop(self.yacc.ends.insert(name.clone())),
                _ => {}
            }
        }
    }

    fn declare_tokens(&mut self, arguments: &[&Token]) {
        self.note_ends(arguments);
        let mut latest: Option<&Spelling> = None;
        for token in arguments {
            let Kind::Symbol(spelling) = &token.kind else { continue };
            match (spelling, latest.take()) {
                (Spelling::String { value, .. }, Some(name)) if self.can_alias(spelling, name) => {
                    self.yacc.aliased.insert(spelling.clone(), name.clone());
                    self.yacc.display_names.insert(name.clone(), value.clone());
                    continue;
                }
                (Spelling::String { .. }, _) => {}
                _ => latest = Some(spelling),
            }
            self.yacc.tokens.push((spelling.clone(), token.span));
        }
    }

    /// Only the first alias of a token holds, and only the first token of an alias.
    fn can_alias(&self, alias: &Spelling, token: &Spelling) -> bool {
        !self.yacc.aliased.contains_key(alias)
            && !self.yacc.display_names.contains_key(token)
            && !is_built_in(token)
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
        self.yacc.expect(name, *number, span);
    }

    fn define(&mut self, arguments: &[&Token], diagnostics: &mut Diagnostics) {
        let mut words = arguments.iter().filter_map(|token| match &token.kind {
            Kind::Symbol(Spelling::Name(text) | Spelling::String { value: text, .. })
            | Kind::Code(text) => Some((text.trim().replace('_', "-"), token.span)),
            _ => None,
        });
        let Some((key, key_span)) = words.next() else { return };
        let (value, span): (String, Span) = words.next().unwrap_or((String::new(), key_span));
        match (key.trim_end_matches('s'), value.as_str()) {
            ("lr.type", "lr(0)") => self.yacc.algorithm = Algorithm::Lr0,
            ("lr.type", "lalr") => self.yacc.algorithm = Algorithm::Lalr,
            ("lr.type", "ielr") => self.yacc.algorithm = Algorithm::Ielr,
            ("lr.type", "canonical-lr") => self.yacc.algorithm = Algorithm::Lr1,
            ("lr.type", _) => diagnostics.push(
                Diagnostic::error(Code::Syntax, "expected `lalr`, `ielr` or `canonical-lr`")
                    .at(span),
            ),
            ("lr.keep-unreachable-state", "" | "true") => self.yacc.warnings.push(
                Diagnostic::warning(Code::NotCarriedOver, format!("not carried over: `{key}`"))
                    .at(key_span)
                    .note("states that precedence cuts off are not counted, nor their conflicts"),
            ),
            ("lr.default-reduction", "consistent" | "accepting") => {
                self.yacc.left_out.push((Loss::named("`lr.default-reduction`"), key_span));
            }
            _ => {}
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

    fn sequence(&mut self, mut opener: Span) -> Sequence {
        let mut sequence = Sequence::default();
        while let Some(token) = self.tokens.first().filter(|_| !self.is_at_rule()) {
            let argument: Option<&Token> = self.tokens.get(1);
            let mut length: usize = 1;
            match (&token.kind, argument.map(|argument| (&argument.kind, argument.span))) {
                (Kind::Symbol(spelling), _) => {
                    sequence.symbols.push((Some(spelling.clone()), token.span));
                }
                (Kind::Code(code), _) => {
                    self.note_code(code, token.span);
                    sequence.symbols.push((None, token.span));
                }
                (Kind::Predicate, Some((Kind::Code(_), span))) => {
                    self.yacc.left_out.push((PREDICATES, token.span));
                    sequence.symbols.push((None, span));
                    length = 2;
                }
                (Kind::Tag, _) | (Kind::Stray('='), Some((Kind::Code(_), _))) => {}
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
                    self.yacc.left_out.push((Loss::named("a rule's own `%expect`"), token.span));
                    length = 2;
                }
                (Kind::Directive(name), _) if name == "merge" => {
                    self.yacc.left_out.push((Loss::named("`%merge`"), token.span));
                }
                (Kind::Directive(name), _) if name == "empty" => opener = token.span,
                _ => break,
            }
            self.tokens = &self.tokens[length..];
        }
        sequence.symbols.pop_if(|(symbol, _)| symbol.is_none());
        sequence.set_span(opener);
        sequence
    }
}
