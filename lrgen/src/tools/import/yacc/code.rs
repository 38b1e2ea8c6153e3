//! Passes over the code in a yacc file, by the rules of the language that it may be in.

use super::cursor::{Cursor, unclosed};
use crate::diagnostics::{Fallible, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Language {
    /// Also C++, Java and D, as Bison reads them.
    C,
    Go,
    Rust,
}

impl Language {
    pub fn name(self) -> &'static str {
        match self {
            Self::C => "C",
            Self::Go => "Go",
            Self::Rust => "Rust",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Piece {
    Comment,
    /// A string or a character.
    Quoted,
    /// A name, a keyword or a number.
    Word,
    /// Or a label.
    Lifetime,
    /// C's `<%`.
    OpeningDigraph,
    /// C's `%>`.
    ClosingDigraph,
    Other(char),
}

pub struct CodeReader {
    language: Language,
    /// What code in the language would hardly have. The more there are, the less likely it is.
    pub oddities: Vec<Span>,
    /// For `"` and `'`: the end of the last line on which one was not closed.
    lone_until: [usize; 2],
}

fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

impl CodeReader {
    pub fn new(language: Language) -> Self {
        Self { language, oddities: Vec::new(), lone_until: [0; 2] }
    }

    /// Passes over a block after its `{`, and returns its inside.
    pub fn block(&mut self, cursor: &mut Cursor) -> Fallible<Span> {
        let (inside, mut depth): (usize, isize) = (cursor.offset, 1);
        loop {
            let end: usize = cursor.offset;
            match self.piece(cursor)? {
                None => return unclosed("brace", inside - 1),
                Some(Piece::Other('}')) if depth <= 1 => return Ok(Span::new(inside, end)),
                Some(Piece::Other('}') | Piece::ClosingDigraph) => depth -= 1,
                Some(Piece::Other('{') | Piece::OpeningDigraph) => depth += 1,
                Some(_) => {}
            }
        }
    }

    /// Passes over a prologue after its `%{`, and returns its inside.
    pub fn prologue(&mut self, cursor: &mut Cursor) -> Fallible<Span> {
        let inside: usize = cursor.offset;
        while !cursor.eat("%}") {
            if self.piece(cursor)?.is_none() {
                return unclosed("brace", inside - 2);
            }
        }
        Ok(Span::new(inside, cursor.offset - 2))
    }

    pub fn piece(&mut self, cursor: &mut Cursor) -> Fallible<Option<Piece>> {
        let start: usize = cursor.offset;
        let Some(first) = cursor.next() else { return Ok(None) };
        let is_c: bool = self.language == Language::C;
        let piece: Piece = match first {
            '/' if self.eat(cursor, "/") => self.line_comment(cursor),
            '/' if self.eat(cursor, "*") => self.block_comment(cursor, start)?,
            '"' if self.language == Language::Rust => rust_string(cursor, start)?,
            '\'' if self.language == Language::Rust => self.character_or_lifetime(cursor, start),
            '"' | '\'' => self.quoted_on_line(cursor, first, start),
            '`' if self.language == Language::Go => raw_string(cursor, "`", start)?,
            '<' if is_c && self.eat(cursor, "<") => Piece::Other('<'),
            '<' if is_c && self.eat(cursor, "%") => Piece::OpeningDigraph,
            '%' if is_c && self.eat(cursor, ">") => Piece::ClosingDigraph,
            _ if is_in_word(first) => self.word(cursor, start)?,
            _ => {
                if self.is_odd_sign(&cursor.text[start..]) {
                    self.oddities.push(cursor.since(start));
                }
                Piece::Other(first)
            }
        };
        Ok(Some(piece))
    }

    fn is_odd_sign(&self, text: &str) -> bool {
        let starts_with = |signs: &[&str]| signs.iter().any(|sign| text.starts_with(sign));
        text.starts_with('`')
            || text.starts_with("*/") && !starts_with(&["*/*", "*//"])
            || self.language != Language::Go && text.starts_with(":=")
            || self.language != Language::C && starts_with(&["#include", "#define", "<%", "%>"])
    }

    /// In C, a backslash at the end of a line joins it to the next.
    fn skip_splices(&self, cursor: &mut Cursor) {
        let mut ahead: Cursor = *cursor;
        while self.language == Language::C && ahead.eat("\\") {
            ahead.take_while(|character| matches!(character, ' ' | '\t' | '\x0b' | '\x0c'));
            if !ahead.eat("\n") {
                break;
            }
            *cursor = ahead;
        }
    }

    /// Takes the second character of a sign.
    fn eat(&self, cursor: &mut Cursor, second: &str) -> bool {
        let mut ahead: Cursor = *cursor;
        self.skip_splices(&mut ahead);
        let is_there: bool = ahead.eat(second);
        if is_there {
            *cursor = ahead;
        }
        is_there
    }

    fn next_on_line(&self, cursor: &mut Cursor) -> Option<char> {
        self.skip_splices(cursor);
        cursor.peek().filter(|&character| character != '\n').and_then(|_| cursor.next())
    }

    fn line_comment(&self, cursor: &mut Cursor) -> Piece {
        while self.next_on_line(cursor).is_some() {}
        Piece::Comment
    }

    fn block_comment(&self, cursor: &mut Cursor, start: usize) -> Fallible<Piece> {
        let mut depth: usize = 1;
        while depth > 0 {
            match cursor.next() {
                None => return unclosed("comment", start),
                Some('*') if self.eat(cursor, "/") => depth -= 1,
                Some('/') if self.language == Language::Rust && cursor.eat("*") => depth += 1,
                Some(_) => {}
            }
        }
        Ok(Piece::Comment)
    }

    fn word(&mut self, cursor: &mut Cursor, start: usize) -> Fallible<Piece> {
        cursor.take_while(is_in_word);
        let word: &str = &cursor.text[start..cursor.offset];
        // As in `1'000`.
        while self.language == Language::C
            && word.starts_with(|first: char| first.is_ascii_digit())
            && matches!(cursor.rest().as_bytes(), [b'\'', digit, ..] if digit.is_ascii_hexdigit())
        {
            cursor.next();
            cursor.take_while(is_in_word);
        }
        let mut ahead: Cursor = *cursor;
        let hashes: &str = ahead.take_while(|character| character == '#');
        let is_raw: bool = matches!(word, "r" | "br" | "cr") && ahead.eat("\"");
        if is_raw && self.language == Language::Rust {
            *cursor = ahead;
            return raw_string(cursor, &format!("\"{hashes}"), start);
        }
        let declares: bool =
            matches!(cursor.rest().as_bytes(), [b' ', letter, ..] if letter.is_ascii_alphabetic());
        let is_foreign: bool = word == "let" && self.language != Language::Rust
            || word == "package" && self.language == Language::Rust;
        if is_raw || declares && is_foreign {
            self.oddities.push(cursor.since(start));
        }
        Ok(Piece::Word)
    }

    /// A lone quotation mark, as in `#error don't`, is passed over.
    fn quoted_on_line(&mut self, cursor: &mut Cursor, quote: char, start: usize) -> Piece {
        let (mut ahead, sort): (Cursor, usize) = (*cursor, usize::from(quote == '\''));
        while start >= self.lone_until[sort] {
            match self.next_on_line(&mut ahead) {
                None => self.lone_until[sort] = ahead.offset,
                Some('\\') => drop(self.next_on_line(&mut ahead)),
                Some(character) if character == quote => {
                    *cursor = ahead;
                    if quote == '\'' {
                        self.weigh_character(cursor.text, cursor.since(start));
                    }
                    return Piece::Quoted;
                }
                Some(_) => {}
            }
        }
        self.oddities.push(cursor.since(start));
        Piece::Other(quote)
    }

    /// A long character is odd. One that hides a brace is odder than two lone quotation marks.
    fn weigh_character(&mut self, text: &str, span: Span) {
        let inside: &str = &text[span.start + 1..span.end - 1];
        let is_escape: bool = inside.starts_with('\\') && inside.chars().skip(2).all(is_in_word);
        if inside.chars().count() != 1 && !is_escape {
            let weight: usize = if inside.contains('}') { 3 } else { 1 };
            self.oddities.extend(std::iter::repeat_n(span, weight));
        }
    }

    fn character_or_lifetime(&mut self, cursor: &mut Cursor, start: usize) -> Piece {
        let mut ahead: Cursor = *cursor;
        if ahead.next() == Some('\\') {
            ahead.next();
            let is_braced: bool = ahead.eat("{");
            ahead.take_while(is_in_word);
            let _ = is_braced && ahead.eat("}");
        }
        if ahead.eat("'") {
            *cursor = ahead;
            return Piece::Quoted;
        }
        let name: &str = cursor.take_while(is_in_word);
        if !name.starts_with(|first: char| !first.is_numeric()) || cursor.peek() == Some('\'') {
            self.oddities.push(cursor.since(start));
        }
        Piece::Lifetime
    }
}

fn rust_string(cursor: &mut Cursor, start: usize) -> Fallible<Piece> {
    loop {
        match cursor.next() {
            None => return unclosed("string", start),
            Some('"') => return Ok(Piece::Quoted),
            Some('\\') => drop(cursor.next()),
            Some(_) => {}
        }
    }
}

fn raw_string(cursor: &mut Cursor, closer: &str, start: usize) -> Fallible<Piece> {
    if cursor.pass(closer) { Ok(Piece::Quoted) } else { unclosed("string", start) }
}
