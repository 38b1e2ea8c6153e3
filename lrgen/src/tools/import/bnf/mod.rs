//! The reader of `.bnf` files, which have a grammar as a textbook prints it.
//!
//! [`lines`] cuts the text into pieces. Once the nonterminals are known, [`words`] parts those that were
//! printed as one, and [`rules`] gathers them.

mod lines;
mod rules;
mod words;

use self::lines::{Kind, Line, Piece, Role};
use self::rules::Production;
use super::RESERVED;
use crate::collections::{Map, Set, group};
use crate::diagnostics::wording::printable;
use crate::diagnostics::{Diagnostics, Source, Span};
use crate::grammar::{camel_case, fresh};
use crate::syntax::ast::{
    Alternative, ERROR_TOKEN, File, Level, Lexeme, Matcher, Name, Pattern, Rule, Symbol,
    SymbolKind, TokenName,
};

/// What the symbols of the grammar are called.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Spelling {
    /// As they were written, such as `E'` and `+`.
    Book,
    /// As a `.lr` file and Rust can write them, such as `EPrime` and `"+"`.
    Rust,
}

/// Whether the first line that is no comment is one of a `.bnf` file.
pub fn starts_like_bnf(bytes: &[u8]) -> bool {
    let source: Source = Source::decode("", bytes).0;
    // An attribute of a `.lr` file is no comment.
    let is_attribute =
        |line: &Line| ["#[", "#!"].iter().any(|sign| source.slice(line.lead).starts_with(sign));
    let mut lines =
        lines::read(&source).map_while(Result::ok).take_while(|line| !is_attribute(line));
    lines
        .find(|line| line.role != Role::Comment)
        .is_some_and(|line| line.role != Role::Continuation)
}

/// The lines with their symbols apart, and the nonterminals. None after an error.
fn scan(source: &Source, diagnostics: &mut Diagnostics) -> Option<(Vec<Line>, Set<String>)> {
    let mut lines: Vec<Line> =
        lines::read(source).filter_map(|line| diagnostics.take(line)).collect();
    let heads = lines.iter().filter_map(|line| line.head.as_ref());
    let nonterminals: Set<String> = heads.map(|head| head.text.clone()).collect();
    (!diagnostics.has_errors()).then_some(())?;
    words::part(source, &mut lines, &nonterminals, diagnostics);
    Some((lines, nonterminals))
}

/// Reads a file that messages call `name`.
pub fn read(
    name: &str,
    bytes: &[u8],
    spelling: Spelling,
    diagnostics: &mut Diagnostics,
) -> (Source, Option<File>) {
    let (source, fault) = Source::decode(name, bytes);
    diagnostics.extend(fault);
    let file: Option<File> =
        (!diagnostics.has_errors()).then(|| parse(&source, spelling, diagnostics)).flatten();
    (source, file)
}

fn parse(source: &Source, spelling: Spelling, diagnostics: &mut Diagnostics) -> Option<File> {
    let (lines, nonterminals) = scan(source, diagnostics)?;
    let productions: Vec<Production> =
        diagnostics.take(rules::productions(&lines, &nonterminals))?;
    let by_head = group(productions.iter().map(|production| (&production.head.text, production)));
    let names: Map<&str, String> = names(by_head.iter().map(|(head, _)| head.as_str()), spelling);
    let name = |piece: &Piece| Name { text: names[&*piece.text].clone(), span: piece.span };
    let alternative = |Production { symbols, span, .. }: &&Production| {
        let items = symbols.iter().map(|piece| {
            let kind: SymbolKind = if piece.is_nonterminal(&nonterminals) {
                SymbolKind::Named(name(piece), Vec::new())
            } else {
                SymbolKind::Literal(terminal(piece).text)
            };
            Symbol::new(kind, piece.span).into()
        });
        Alternative { items: items.collect(), span: *span, ..Alternative::default() }
    };

    // A terminal that is declared under its own text is shown without quotes.
    let token = |literal: Name| {
        let is_bare: bool = spelling == Spelling::Book
            && !nonterminals.contains(&literal.text)
            && !needs_quotes(&literal.text);
        if is_bare { TokenName::Named(literal) } else { TokenName::Literal(literal) }
    };
    let mut file = File::default();
    for (_, productions) in &by_head {
        file.rules.push(Rule {
            is_public: file.rules.is_empty(),
            alternatives: productions.iter().map(alternative).collect(),
            ..Rule::named(name(productions[0].head))
        });
    }
    for line in &lines {
        if let Role::Level(associativity) = line.role {
            let members = line.body.iter().map(|piece| token(terminal(piece)));
            file.precedence.push(Level { associativity, members: members.collect() });
        }
    }
    file.lexemes.push(lexeme(
        None,
        Matcher { text: r"\s+".to_owned(), is_regex: true, span: Span::default() },
    ));
    file.options.is_textbook = spelling == Spelling::Book;
    let (pieces, mut seen) =
        (productions.iter().flat_map(|production| &production.symbols), Set::default());
    for literal in
        pieces.filter(|piece| !piece.is_nonterminal(&nonterminals)).map(|piece| terminal(piece))
    {
        let pattern = Matcher { text: literal.text.clone(), is_regex: false, span: literal.span };
        if seen.insert(literal.text.clone())
            && let name @ TokenName::Named(_) = token(literal)
        {
            file.lexemes.push(lexeme(Some(name), pattern));
        }
    }
    Some(file)
}

/// In the input, `<id>` is `id`.
fn terminal(Piece { kind, text, span }: &Piece) -> Name {
    let text: &str = if *kind == Kind::Angled { &text[1..text.len() - 1] } else { text };
    Name { text: text.to_owned(), span: *span }
}

fn lexeme(token: Option<TokenName>, opener: Matcher) -> Lexeme {
    Lexeme {
        token,
        span: opener.span,
        pattern: Some(Pattern::Text { opener, rest: None }),
        ..Lexeme::default()
    }
}

/// Whether a report that had `terminal` without quotes would seem to say something else.
fn needs_quotes(terminal: &str) -> bool {
    [ERROR_TOKEN, "ε", "•", "->", "|"].contains(&terminal)
        || terminal
            .contains(|character: char| character.is_whitespace() || "\"$".contains(character))
        || printable(terminal) != terminal
}

fn names<'a>(
    heads: impl Iterator<Item = &'a str> + Clone,
    spelling: Spelling,
) -> Map<&'a str, String> {
    let is_fit = |head: &str| {
        spelling == Spelling::Book && head != ERROR_TOKEN
            || syn::parse_str::<syn::Ident>(head).is_ok() && !RESERVED.contains(&head)
    };
    let mut taken: Set<String> =
        heads.clone().filter(|head| is_fit(head)).map(str::to_owned).collect();
    let renamed = |head: &'a str| {
        let words: String = head.replace('\'', "_prime").replace(['<', '>', ' ', '-'], "_");
        (head, if is_fit(head) { head.to_owned() } else { fresh(&camel_case(&words), &mut taken) })
    };
    heads.map(renamed).collect()
}

/// The text with one blank between any two symbols, and each `|` that starts a line under its arrow.
pub fn format(source: &Source, diagnostics: &mut Diagnostics) -> Option<String> {
    let (mut text, mut margin): (String, usize) = (String::new(), 0);
    for Line { role, lead, head, body } in scan(source, diagnostics)?.0 {
        let lead: String = match head {
            Some(head) => {
                let left: &str = source.slice(lead.to(head.span));
                margin = left.chars().count() + 1;
                format!("{left} {}", source.slice(Span::new(head.span.end, lead.end)).trim_start())
            }
            None if matches!(role, Role::Comment | Role::Level(_)) => source.slice(lead).to_owned(),
            None => format!("{:margin$}", source.slice(lead).trim_end()),
        };
        let words: Vec<&str> = body.iter().map(|piece| source.slice(piece.span)).collect();
        let gap: &str = if lead.ends_with(' ') { "" } else { " " };
        text.extend([format!("{lead}{gap}{}", words.join(" ")).trim_end(), "\n"]);
    }
    Some(text)
}
