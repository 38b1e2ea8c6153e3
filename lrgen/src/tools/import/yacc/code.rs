//! Passes over the code in a yacc file, by the rules of the language that it may be in.

use super::cursor::{Cursor, unclosed};
use crate::diagnostics::{Fallible, Span};
use crate::tools::import::scanner::{Kind, first_token, is_in_word};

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

pub struct CodeReader {
    language: Language,
    /// What code in the language would hardly have. The more there are, the less likely it is.
    pub oddities: Vec<Span>,
    /// For `"` and `'`: the end of the last line on which one was not closed.
    lone_until: [usize; 2],
}

impl CodeReader {
    pub fn new(language: Language) -> Self {
        Self { language, oddities: Vec::new(), lone_until: [0; 2] }
    }

    /// Passes over a block after its `{`, and returns its inside.
    pub fn block(&mut self, cursor: &mut Cursor) -> Fallible<Span> {
        let (inside, mut depth): (usize, isize) = (cursor.offset, 1);
        while depth > 1 || !cursor.eat("}") {
            if cursor.rest().is_empty() {
                return unclosed("brace", inside - 1);
            }
            depth += self.pass(cursor)?;
        }
        Ok(Span::new(inside, cursor.offset - 1))
    }

    /// Passes over a prologue after its `%{`, and returns its inside.
    pub fn prologue(&mut self, cursor: &mut Cursor) -> Fallible<Span> {
        let inside: usize = cursor.offset;
        while !cursor.eat("%}") {
            if cursor.rest().is_empty() {
                return unclosed("brace", inside - 2);
            }
            self.pass(cursor)?;
        }
        Ok(Span::new(inside, cursor.offset - 2))
    }

    /// Passes over a token. Returns 1 for an opening brace, and -1 for a closing one.
    fn pass(&mut self, cursor: &mut Cursor) -> Fallible<isize> {
        let (start, rest): (usize, &str) = (cursor.offset, cursor.rest());
        let braces: isize = if self.language == Language::Rust {
            self.pass_rust(cursor)?;
            isize::from(rest.starts_with('{')) - isize::from(rest.starts_with('}'))
        } else {
            self.pass_c_or_go(cursor)?
        };
        if self.is_odd_sign(rest) {
            self.oddities.push(cursor.since(start));
        }
        Ok(braces)
    }

    fn pass_rust(&mut self, cursor: &mut Cursor) -> Fallible<()> {
        let (start, rest): (usize, &str) = (cursor.offset, cursor.rest());
        let (kind, length) = first_token(rest).or_else(|what| unclosed(what, start))?;
        cursor.offset += length;
        let is_odd: bool = match kind {
            Kind::Lifetime => {
                length == 1
                    || rest[1..].starts_with(char::is_numeric)
                    || cursor.peek() == Some('\'')
            }
            _ => &rest[..length] == "package" && is_before_name(cursor),
        };
        if is_odd {
            self.oddities.push(cursor.since(start));
        }
        Ok(())
    }

    fn pass_c_or_go(&mut self, cursor: &mut Cursor) -> Fallible<isize> {
        let (start, is_c): (usize, bool) = (cursor.offset, self.language == Language::C);
        match cursor.next().unwrap_or(' ') {
            '{' => return Ok(1),
            '}' => return Ok(-1),
            '<' if is_c && self.eat(cursor, "<") => {}
            '<' if is_c && self.eat(cursor, "%") => return Ok(1),
            '%' if is_c && self.eat(cursor, ">") => return Ok(-1),
            '/' if self.eat(cursor, "/") => while self.next_on_line(cursor).is_some() {},
            '/' if self.eat(cursor, "*") => self.block_comment(cursor, start)?,
            '`' if !is_c && !cursor.pass("`") => return unclosed("string", start),
            quote @ ('"' | '\'') => self.quoted_on_line(cursor, quote, start),
            first if is_in_word(first) => self.word(cursor, start),
            _ => {}
        }
        Ok(0)
    }

    fn is_odd_sign(&self, text: &str) -> bool {
        let starts_with = |signs: &[&str]| signs.iter().any(|sign| text.starts_with(sign));
        text.starts_with("*/") && !starts_with(&["*/*", "*//"])
            || self.language != Language::Go && starts_with(&["`", ":="])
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

    fn block_comment(&self, cursor: &mut Cursor, start: usize) -> Fallible<()> {
        while let Some(character) = cursor.next() {
            if character == '*' && self.eat(cursor, "/") {
                return Ok(());
            }
        }
        unclosed("comment", start)
    }

    fn word(&mut self, cursor: &mut Cursor, start: usize) {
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
        let is_raw_string: bool = matches!(word, "r" | "br" | "cr")
            && cursor.rest().trim_start_matches('#').starts_with('"');
        if is_raw_string || word == "let" && is_before_name(cursor) {
            self.oddities.push(cursor.since(start));
        }
    }

    /// A lone quotation mark, as in `#error don't`, is passed over.
    fn quoted_on_line(&mut self, cursor: &mut Cursor, quote: char, start: usize) {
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
                    return;
                }
                Some(_) => {}
            }
        }
        self.oddities.push(cursor.since(start));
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
}

fn is_before_name(cursor: &Cursor) -> bool {
    matches!(cursor.rest().as_bytes(), [b' ', letter, ..] if letter.is_ascii_alphabetic())
}
