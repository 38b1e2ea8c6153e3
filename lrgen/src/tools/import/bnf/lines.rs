//! Cuts a `.bnf` file into lines, and those into pieces.

use crate::diagnostics::{Code, Diagnostic, Fallible, Source, Span};
use crate::syntax::ast::Associativity;

const ARROWS: [&str; 5] = ["-->", "->", "→", "⟶", "::="];
const PRIMES: [char; 3] = ['\'', '′', '’'];
const QUOTES: [(char, char); 4] = [('\'', '\''), ('"', '"'), ('‘', '’'), ('“', '”')];
const ANGLES: [(char, char); 2] = [('<', '>'), ('⟨', '⟩')];
/// Each of these is a terminal by itself. Other signs in a row are one, as `:=` is.
const LONE_SIGNS: &str = "()[]{},;";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Word,
    Sign,
    Quoted,
    /// A name in angle brackets.
    Angled,
    /// The `|` between alternatives.
    Bar,
}

#[derive(Clone)]
pub struct Piece {
    pub kind: Kind,
    /// Without quotes, and with one spelling of primes and of angle brackets.
    pub text: String,
    pub span: Span,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// A comment, or nothing.
    Comment,
    /// `%left` or the like, and its terminals.
    Level(Associativity),
    /// An arrow and alternatives, which without a head are those of the rule above.
    Rule,
    /// More alternatives, after a `|`.
    Continuation,
}

pub struct Line {
    pub role: Role,
    /// All before the body: a rule's number, its head and its arrow, or a directive, or a comment.
    pub lead: Span,
    pub head: Option<Piece>,
    pub body: Vec<Piece>,
}

pub fn error(span: Span, message: impl Into<String>) -> Diagnostic {
    Diagnostic::error(Code::Syntax, message).at(span)
}

/// What is left to read of a line.
struct Scanner<'a> {
    rest: &'a str,
    end: usize,
}

impl Scanner<'_> {
    fn offset(&self) -> usize {
        self.end - self.rest.len()
    }

    fn pass(&mut self, length: usize) -> Span {
        let start: usize = self.offset();
        self.rest = self.rest[length..].trim_start();
        Span::new(start, start + length)
    }

    fn arrow(&self) -> Option<&'static str> {
        ARROWS.into_iter().find(|arrow| self.rest.starts_with(arrow))
    }

    /// Passes a rule's number, such as `1`, `1.` or `(1)`.
    fn number(&mut self) {
        let digits: &str = self.rest.strip_prefix('(').unwrap_or(self.rest);
        let after: &str = digits.trim_start_matches(|character: char| character.is_ascii_digit());
        let is_number: bool = after.len() < digits.len() && !after.starts_with(char::is_alphabetic);
        if is_number {
            self.pass(self.rest.len() - after.trim_start_matches(['.', ')', ':']).len());
        }
    }

    fn piece(&mut self) -> Fallible<Piece> {
        let rest: &str = self.rest;
        let first: char = rest.chars().next().unwrap_or_default();
        let (kind, text, length): (Kind, String, usize) = if is_letter(first) {
            let word: &str = &rest[..word_length(rest)];
            (Kind::Word, word.replace(PRIMES, "'"), word.len())
        } else if let Some(&(_, closer)) = QUOTES.iter().find(|quote| quote.0 == first) {
            let Some((inside, after)) = rest[first.len_utf8()..].split_once(closer) else {
                return Diagnostic::unclosed("quote", self.pass(first.len_utf8())).into();
            };
            (Kind::Quoted, inside.to_owned(), rest.len() - after.len())
        } else if let Some((inside, length)) = angled(rest) {
            (Kind::Angled, format!("<{}>", inside.replace(PRIMES, "'")), length)
        } else if first == '|' && !rest.starts_with("||") {
            (Kind::Bar, "|".to_owned(), 1)
        } else {
            let sign: &str = &rest[..sign_length(rest)];
            (Kind::Sign, sign.to_owned(), sign.len())
        };
        Ok(Piece { kind, text, span: self.pass(length) })
    }
}

fn is_letter(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// A word may have primes, and hyphens between its letters.
fn word_length(text: &str) -> usize {
    let ends = |&(index, character): &(usize, char)| match character {
        '-' => !text[index + 1..].starts_with(is_letter),
        _ => !is_letter(character) && !PRIMES.contains(&character),
    };
    text.char_indices().find(ends).map_or(text.len(), |(index, _)| index)
}

fn sign_length(text: &str) -> usize {
    if let Some(sign) = ["||", "%empty"].into_iter().find(|sign| text.starts_with(sign)) {
        return sign.len();
    }
    let is_lone = |character: char| LONE_SIGNS.contains(character);
    let ends = |&(index, character): &(usize, char)| {
        text.starts_with(is_lone)
            || is_lone(character)
            || is_letter(character)
            || character.is_whitespace()
            || character == '|'
            || QUOTES.iter().any(|quote| quote.0 == character)
            || angled(&text[index..]).is_some()
    };
    text.char_indices().skip(1).find(ends).map_or(text.len(), |(index, _)| index)
}

/// The name in angle brackets that `text` starts with, and its length with them.
fn angled(text: &str) -> Option<(&str, usize)> {
    let &(opener, closer) = ANGLES.iter().find(|angle| text.starts_with(angle.0))?;
    let inside: &str = &text[opener.len_utf8()..];
    let after: &str = inside.trim_start_matches(|character: char| {
        is_letter(character) || matches!(character, ' ' | '-') || PRIMES.contains(&character)
    });
    let name: &str = &inside[..inside.len() - after.len()];
    let length: usize = text.len() - after.strip_prefix(closer)?.len();
    (name.starts_with(is_letter) && !name.ends_with(' ')).then_some((name, length))
}

/// The lines of `source`, each or its mistake.
pub fn read(source: &Source) -> impl Iterator<Item = Fallible<Line>> {
    let (mut start, mut is_open): (usize, bool) = (0, false);
    source.text.split_inclusive('\n').map(move |text| {
        let scanner = Scanner { rest: text.trim(), end: start + text.trim_end().len() };
        start += text.len();
        let read: Line = line(scanner, is_open)?;
        if read.role != Role::Comment {
            is_open = read.body.last().is_none_or(|last| last.kind == Kind::Bar);
        }
        Ok(read)
    })
}

/// `is_open` if the line above has ended in an arrow or a `|`.
fn line(mut scanner: Scanner, is_open: bool) -> Fallible<Line> {
    let whole = Span::new(scanner.offset(), scanner.end);
    let mut line = Line { role: Role::Comment, lead: whole, head: None, body: Vec::new() };
    if scanner.rest.is_empty() || scanner.rest.starts_with('#') || scanner.rest.starts_with("//") {
        return Ok(line);
    }
    let first_word: &str = scanner.rest.split_whitespace().next().unwrap_or_default();
    let names = |kind: &Associativity| first_word.strip_prefix('%') == Some(kind.keyword());
    let mut arrow: Option<&str> = None;
    if let Some(associativity) = Associativity::ALL.into_iter().find(names) {
        (line.role, line.lead) = (Role::Level(associativity), scanner.pass(first_word.len()));
    } else if is_open && !ARROWS.iter().any(|arrow| scanner.rest.contains(arrow)) {
        (line.role, line.lead.end) = (Role::Continuation, whole.start);
    } else {
        scanner.number();
        let is_continued: bool = scanner.rest.starts_with('|');
        if !is_continued && scanner.arrow().is_none() {
            let head: Piece = scanner.piece()?;
            if !matches!(head.kind, Kind::Word | Kind::Angled) || scanner.arrow().is_none() {
                return no_rule(whole, scanner.rest).into();
            }
            line.head = Some(head);
        }
        arrow = scanner.arrow();
        line.role = if is_continued { Role::Continuation } else { Role::Rule };
        line.lead.end = scanner.pass(arrow.map_or(0, str::len)).end;
    }
    while !scanner.rest.is_empty() {
        let piece: Piece = scanner.piece()?;
        if piece.kind == Kind::Sign && Some(&*piece.text) == arrow {
            return error(piece.span, "this line has a second arrow")
                .help(format!(
                    "put each rule on a line of its own; as a terminal, write `'{}'`",
                    piece.text
                ))
                .into();
        }
        line.body.push(piece);
    }
    Ok(line)
}

fn no_rule(line: Span, rest: &str) -> Diagnostic {
    if ARROWS.iter().any(|arrow| rest.contains(arrow)) {
        return error(line, "left of an arrow stands one name")
            .help("a name of several words has angle brackets, as in `<if statement>`");
    }
    error(line, "this line has no arrow")
        .help("write `E -> E + T | T`, with `->`, `→` or `::=`; a line that goes on with a rule starts with `|`")
}
