//! Splits a yacc file into tokens. C code is passed over, and so is all after the second `%%`.

use crate::diagnostics::{Code, Diagnostic, Fallible, Span};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Spelling {
    Name(String),
    Character(String),
    String(String),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Kind {
    Symbol(Spelling),
    /// Without its `%`, and with `-` for `_`.
    Directive(String),
    Number(usize),
    /// An action, a predicate or a prologue.
    Code {
        is_empty: bool,
    },
    /// `<type>`, `[name]` or `=`, which never matter.
    Ornament,
    Colon,
    Semicolon,
    Bar,
    /// `%%`.
    Section,
}

#[derive(Clone, Debug)]
pub struct Token {
    pub kind: Kind,
    pub span: Span,
}

pub fn scan(text: &str) -> Fallible<Vec<Token>> {
    let mut scanner = Scanner { text, offset: 0 };
    let (mut tokens, mut sections): (Vec<Token>, usize) = (Vec::new(), 0);
    while sections < 2 && scanner.skip_blanks()? {
        let start: usize = scanner.offset;
        let kind: Kind = scanner.token()?;
        sections += usize::from(kind == Kind::Section);
        if kind != Kind::Ornament && sections < 2 {
            tokens.push(Token { kind, span: Span::new(start, scanner.offset) });
        }
    }
    Ok(tokens)
}

struct Scanner<'a> {
    text: &'a str,
    offset: usize,
}

fn unclosed<T>(what: &str, start: usize) -> Fallible<T> {
    Diagnostic::error(Code::Unclosed, format!("this {what} is never closed"))
        .at(Span::new(start, start + 1))
        .into()
}

fn is_in_name(character: char) -> bool {
    character.is_ascii_alphanumeric() || matches!(character, '_' | '.' | '-')
}

impl<'a> Scanner<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.offset..]
    }

    fn eat(&mut self, text: &str) -> bool {
        let is_there: bool = self.rest().starts_with(text);
        self.offset += if is_there { text.len() } else { 0 };
        is_there
    }

    fn next(&mut self) -> Option<char> {
        self.rest().chars().next().inspect(|character| self.offset += character.len_utf8())
    }

    fn take_while(&mut self, is_wanted: impl Fn(char) -> bool) -> &'a str {
        let rest: &str = self.rest();
        let length: usize = rest.find(|character| !is_wanted(character)).unwrap_or(rest.len());
        self.offset += length;
        &rest[..length]
    }

    fn skip_comment(&mut self) -> Fallible<bool> {
        let start: usize = self.offset;
        if self.eat("//") {
            self.take_while(|character| character != '\n');
        } else if self.eat("/*") {
            let Some(length) = self.rest().find("*/") else { return unclosed("comment", start) };
            self.offset += length + 2;
        }
        Ok(self.offset > start)
    }

    /// Returns whether any text is left.
    fn skip_blanks(&mut self) -> Fallible<bool> {
        loop {
            self.take_while(|character| character.is_whitespace() || character == ',');
            if self.rest().starts_with("#line") {
                self.take_while(|character| character != '\n');
            } else if !self.skip_comment()? {
                return Ok(!self.rest().is_empty());
            }
        }
    }

    fn token(&mut self) -> Fallible<Kind> {
        let start: usize = self.offset;
        let is_translated: bool = self.eat("_(");
        let first: char = self.next().unwrap_or(' ');
        Ok(match first {
            '"' => {
                let text: String = self.quoted('"', start)?;
                let _ = is_translated && self.eat(")");
                Kind::Symbol(Spelling::String(text))
            }
            '\'' => Kind::Symbol(Spelling::Character(self.quoted('\'', start)?)),
            '%' if self.eat("%") => Kind::Section,
            '%' if self.eat("{") => self.code(start, true)?,
            '%' if self.eat("?") => Kind::Ornament,
            '%' => Kind::Directive(self.take_while(is_in_name).replace('_', "-")),
            '{' => self.code(start, false)?,
            '<' => self.bracketed(start, '<', '>')?,
            '[' => self.bracketed(start, '[', ']')?,
            '=' => Kind::Ornament,
            ':' => Kind::Colon,
            ';' => Kind::Semicolon,
            '|' => Kind::Bar,
            '0'..='9' => {
                self.take_while(|character| character.is_ascii_alphanumeric());
                let digits: String = self.text[start..self.offset].to_lowercase();
                let value = digits
                    .strip_prefix("0x")
                    .map_or_else(|| digits.parse(), |hex| usize::from_str_radix(hex, 16));
                Kind::Number(value.unwrap_or(usize::MAX))
            }
            _ if is_in_name(first) && !is_translated => {
                self.take_while(is_in_name);
                Kind::Symbol(Spelling::Name(self.text[start..self.offset].to_owned()))
            }
            _ => {
                let message = format!("`{first}` has no meaning in a yacc grammar");
                return Diagnostic::error(Code::Syntax, message)
                    .at(Span::new(start, self.offset))
                    .into();
            }
        })
    }

    fn bracketed(&mut self, start: usize, open: char, close: char) -> Fallible<Kind> {
        let mut depth: usize = 1;
        while depth > 0 {
            if !self.eat("->") {
                let Some(character) = self.next() else {
                    return unclosed(&format!("`{open}`"), start);
                };
                depth = depth + usize::from(character == open) - usize::from(character == close);
            }
        }
        Ok(Kind::Ornament)
    }

    /// The value of a string or a character, after its opening quote.
    fn quoted(&mut self, quote: char, start: usize) -> Fallible<String> {
        let mut value = String::new();
        loop {
            match self.next() {
                None | Some('\n') => return unclosed("quotation mark", start),
                Some('\\') => value.extend(self.escape()),
                Some(character) if character == quote => return Ok(value),
                Some(character) => value.push(character),
            }
        }
    }

    fn escape(&mut self) -> Option<char> {
        let is_hex: bool = self.eat("x") || self.eat("u") || self.eat("U");
        let (radix, most): (u32, usize) = if is_hex { (16, 8) } else { (8, 3) };
        let digits: usize =
            self.rest().chars().take(most).take_while(|digit| digit.is_digit(radix)).count();
        if let Ok(code) = u32::from_str_radix(&self.rest()[..digits], radix) {
            self.offset += digits;
            return char::from_u32(code).or(Some(char::REPLACEMENT_CHARACTER));
        }
        let letter: char = self.next().filter(|&letter| letter != '\n')?;
        Some(
            "abfnrtv"
                .find(letter)
                .map_or(letter, |index| char::from(b"\x07\x08\x0c\n\r\t\x0b"[index])),
        )
    }

    /// Passes over code, after its opening brace.
    fn code(&mut self, start: usize, is_prologue: bool) -> Fallible<Kind> {
        let (inside, mut depth): (usize, usize) = (self.offset, 1);
        let mut end: usize = inside;
        // A lone quotation mark, as in `#error don't`, is passed over. After one, the line has no more.
        let mut lone_until: usize = 0;
        while depth > 0 {
            end = self.offset;
            if is_prologue && self.eat("%}") {
                break;
            }
            if self.skip_comment()? {
                continue;
            }
            match self.next() {
                None => return unclosed("brace", start),
                Some('{') if !is_prologue => depth += 1,
                Some('}') if !is_prologue => depth -= 1,
                Some(quote @ ('"' | '\''))
                    if end >= lone_until && self.quoted(quote, end).is_err() =>
                {
                    (lone_until, self.offset) = (self.offset, end + 1);
                }
                Some(_) => {}
            }
        }
        Ok(Kind::Code { is_empty: self.text[inside..end].trim().is_empty() })
    }
}
