//! Tells which tool a file was written for.

use std::path::Path;

use super::readings::Reading;
use super::scanner::{Kind, Spelling, Token};
use crate::diagnostics::{Code, Diagnostic, Source, Span};

pub enum Dialect {
    Bison,
    Grmtools,
    /// With the error that names it.
    Foreign(Diagnostic),
}

const GRMTOOLS: &str = "grmtools";
const OCAML: &str = "Menhir or ocamlyacc";
const LRAMA: &str = "Lrama";
const JISON: &str = "Jison";
const LEMON: &str = "Lemon";
const HAPPY: &str = "Happy";
const RACC: &str = "Racc";

/// The declarations that only one tool has.
const DIRECTIVES: [(&str, &str); 6] = [
    (GRMTOOLS, "grmtools actiontype avoid-insert epp expect-unused implicit-tokens parse-generics"),
    (OCAML, "attribute inline on-error-reduce parameter public"),
    (
        LRAMA,
        "rule after-pop-stack after-reduce after-shift after-shift-error-token before-reduce \
         error-token no-stdlib",
    ),
    (JISON, "ebnf lex options"),
    (
        LEMON,
        "default-type extra-argument extra-context fallback parse-accept parse-failure stack-size \
         start-symbol syntax-error token-class token-destructor token-prefix token-type wildcard",
    ),
    (HAPPY, "attributetype errorhandlertype lexer monad partial tokentype"),
];

pub fn tell(source: &Source, reading: &Reading) -> Dialect {
    let tokens: &[Token] = &reading.tokens;
    // Marks count only in a file that Bison refuses, so that none of its own is taken for another's.
    let marked = || {
        let has_c: bool = has_signs_of_c(source, tokens);
        let mut marks = (0..tokens.len()).filter_map(|index| mark(tokens, index, has_c));
        racc(&source.text).or_else(|| marks.next()).or_else(|| extended_rule(tokens, has_c))
    };
    let found: Option<(&str, Span)> = (ocaml(source, tokens).map(|span| (OCAML, span)))
        .or_else(|| (!reading.errors.is_empty()).then(marked)?);
    match found {
        None => Dialect::Bison,
        Some((GRMTOOLS, _)) => Dialect::Grmtools,
        Some((tool, span)) => Dialect::Foreign(
            Diagnostic::error(Code::ForeignSyntax, format!("this is a grammar for {tool}"))
                .at(span)
                .help("lrgen reads the files of yacc, Bison, goyacc and grmtools"),
        ),
    }
}

fn is_directive(kind: &Kind, wanted: &str) -> bool {
    matches!(kind, Kind::Directive(name) if name == wanted)
}

/// The tool whose syntax starts at `index`.
fn mark(tokens: &[Token], index: usize, has_c: bool) -> Option<(&'static str, Span)> {
    let kind = |distance: usize| tokens.get(index + distance).map_or(&Kind::Semicolon, |t| &t.kind);
    let before: Option<&Kind> = index.checked_sub(1).map(|index| &tokens[index].kind);
    let starts_rule: bool = matches!(before, Some(Kind::Section | Kind::Semicolon));
    let tool: &str = match (kind(0), kind(1), kind(2)) {
        (first, Kind::Symbol(_), Kind::Colon) if is_directive(first, "parse-param") => GRMTOOLS,
        (first, Kind::Tag, _) if !has_c && is_directive(first, "start") => OCAML,
        (Kind::Directive(name), ..) => {
            DIRECTIVES.iter().find(|(_, names)| names.split(' ').any(|known| known == name))?.0
        }
        (Kind::Symbol(_), Kind::Arrow, _) if starts_rule => GRMTOOLS,
        (Kind::Arrow, Kind::Stray('$' | '(') | Kind::Symbol(_) | Kind::Number(_), _) => JISON,
        (Kind::Colon, Kind::Colon, Kind::Stray('=')) => LEMON,
        (Kind::Colon, Kind::Colon, Kind::Code(_)) => HAPPY,
        (Kind::Stray('('), Kind::Stray('*'), _) if !has_c => OCAML,
        (Kind::Symbol(Spelling::Name(_)), Kind::Stray('='), Kind::Symbol(Spelling::Name(_)))
            if !has_c && matches!(before, Some(Kind::Colon | Kind::Bar | Kind::Symbol(_))) =>
        {
            OCAML
        }
        _ => return None,
    };
    Some((tool, tokens[index].span))
}

/// Racc has no `%%`, but a class and then a line `rule`.
fn racc(text: &str) -> Option<(&'static str, Span)> {
    let has_line = |is_wanted: fn(&str) -> bool| text.lines().map(str::trim).any(is_wanted);
    let is_racc: bool = has_line(|line| line.starts_with("class "))
        && has_line(|line| line == "rule")
        && !has_line(|line| line.starts_with("%%"));
    let start: usize = text.find("class ").filter(|_| is_racc)?;
    Some((RACC, Span::new(start, start + "class".len())))
}

/// `X?`, `X*`, `X+` or `list(X)`, which both Lrama and Menhir have.
fn extended_rule(tokens: &[Token], has_c: bool) -> Option<(&'static str, Span)> {
    let pair: &[Token] = tokens.windows(2).find(|pair| {
        matches!(
            (&pair[0].kind, &pair[1].kind),
            (Kind::Symbol(_), Kind::Stray('?' | '*' | '+' | '('))
        ) && pair[0].span.end == pair[1].span.start
    })?;
    let tool: &str = if has_c { LRAMA } else { "Lrama or Menhir" };
    Some((tool, pair[0].span.to(pair[1].span)))
}

fn has_signs_of_c(source: &Source, tokens: &[Token]) -> bool {
    source.text.contains("$$")
        || tokens.iter().any(|Token { kind, .. }| match kind {
            Kind::Code(code) => code.trim_end().ends_with(';') && !code.contains(";;"),
            Kind::Symbol(Spelling::Character(_)) => true,
            _ => is_directive(kind, "union"),
        })
}

/// A file for ocamlyacc may have Bison's syntax, and yet another meaning: there, a `|` right after
/// the colon starts no empty alternative.
fn ocaml(source: &Source, tokens: &[Token]) -> Option<Span> {
    let is_opening = |code: &str| {
        let module: Option<&str> = code.trim_start().strip_prefix("open ");
        module.is_some_and(|name| name.starts_with(char::is_uppercase))
    };
    let prologue: Option<&Token> =
        tokens.first().filter(|token| matches!(&token.kind, Kind::Code(code) if is_opening(code)));
    let pair = |is_wanted: fn(&Kind, &Kind) -> bool| {
        tokens.windows(2).find(|pair| is_wanted(&pair[0].kind, &pair[1].kind)).map(|pair| &pair[1])
    };
    let leading_bar: Option<&Token> = pair(|a, b| *a == Kind::Colon && *b == Kind::Bar);
    let has_typed_start: bool = pair(|a, b| is_directive(a, "type") && *b == Kind::Tag).is_some()
        && tokens.iter().any(|token| is_directive(&token.kind, "start"));
    // Each alternative ends in an action, which has a value though it never names `$$`.
    let yields_values: bool = pair(|a, b| matches!((a, b), (Kind::Symbol(_), Kind::Bar))).is_none()
        && pair(|_, b| matches!(b, Kind::Code(code) if code.contains('$'))).is_some()
        && !has_signs_of_c(source, tokens);
    let is_named_so: bool = Path::new(&source.name).extension().is_some_and(|name| name == "mly");
    let token: &Token = (prologue.or(leading_bar.filter(|_| has_typed_start && yields_values)))
        .or(tokens.first().filter(|_| is_named_so))?;
    Some(if matches!(token.kind, Kind::Code(_)) {
        Span::new(token.span.start, token.span.start + 1)
    } else {
        token.span
    })
}
