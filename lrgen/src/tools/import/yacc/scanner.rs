//! Splits a yacc file into tokens. Code is passed over, and so is all after the second `%%`.

use super::code::{CodeReader, Language};
use super::cursor::{Cursor, unclosed};
use crate::diagnostics::{Diagnostic, Fallible, Span};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Spelling {
    Name(String),
    Character(String),
    /// To Bison, `"+"` and `"\x2b"` are two tokens.
    String {
        value: String,
        written: String,
    },
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Kind {
    Symbol(Spelling),
    /// Without its `%`, and with `-` for `_`.
    Directive(String),
    Number(usize),
    /// An action or a prologue, with its text.
    Code(String),
    /// The `%?` before a block.
    Predicate,
    /// `<type>`.
    Tag,
    Colon,
    Semicolon,
    Bar,
    /// `%%`.
    Section,
    /// `->`, which only other dialects have.
    Arrow,
    /// Any other character.
    Stray(char),
}

#[derive(Clone, Debug)]
pub struct Token {
    pub kind: Kind,
    pub span: Span,
}

pub struct Scanned {
    pub tokens: Vec<Token>,
    /// What ended the scan early.
    pub fault: Option<Diagnostic>,
    /// What speaks against the language that the code was taken to be in.
    pub oddities: Vec<Span>,
}

pub fn scan(text: &str, language: Language) -> Scanned {
    let (cursor, code) = (Cursor::new(text), CodeReader::new(language));
    let mut scanner = Scanner { cursor, code, tokens: Vec::new() };
    let fault: Option<Diagnostic> = scanner.sections().err().map(|fault| *fault);
    Scanned { tokens: scanner.tokens, fault, oddities: scanner.code.oddities }
}

struct Scanner<'a> {
    cursor: Cursor<'a>,
    code: CodeReader,
    tokens: Vec<Token>,
}

impl Scanner<'_> {
    fn sections(&mut self) -> Fallible<()> {
        let mut in_rules: bool = false;
        while self.skip_blanks()? {
            let start: usize = self.cursor.offset;
            let kind: Kind = self.token()?;
            if kind == Kind::Section && std::mem::replace(&mut in_rules, true) {
                break;
            }
            self.tokens.push(Token { kind, span: self.cursor.since(start) });
        }
        Ok(())
    }

    /// Also passes over each `[name]`. Returns whether any text is left.
    fn skip_blanks(&mut self) -> Fallible<bool> {
        loop {
            self.cursor.take_while(|character| character.is_whitespace() || character == ',');
            if self.cursor.eat("#line") {
                self.cursor.take_while(|character| character != '\n');
            } else if !self.cursor.skip_comment()? && !self.skip_reference()? {
                return Ok(!self.cursor.rest().is_empty());
            }
        }
    }

    fn skip_reference(&mut self) -> Fallible<bool> {
        let start: usize = self.cursor.offset;
        if self.cursor.eat("[") {
            self.bracketed(start, '[', ']')?;
        }
        Ok(self.cursor.offset > start)
    }

    fn token(&mut self) -> Fallible<Kind> {
        let (text, start): (&str, usize) = (self.cursor.text, self.cursor.offset);
        let code = |inside: Span| Kind::Code(text[inside.range()].to_owned());
        Ok(match self.cursor.next().unwrap_or(' ') {
            '"' => self.string()?,
            '_' if self.cursor.eat("(\"") => {
                let string: Kind = self.string()?;
                self.cursor.eat(")");
                string
            }
            '\'' => Kind::Symbol(Spelling::Character(self.quoted('\'')?)),
            '%' if self.cursor.eat("%") => Kind::Section,
            '%' if self.cursor.eat("{") => code(self.code.prologue(&mut self.cursor)?),
            '%' if self.cursor.eat("?") => Kind::Predicate,
            '%' => {
                self.pass_name();
                Kind::Directive(text[start + 1..self.cursor.offset].replace('_', "-"))
            }
            '{' => code(self.code.block(&mut self.cursor)?),
            '<' => self.bracketed(start, '<', '>').map(|()| Kind::Tag)?,
            ':' => Kind::Colon,
            ';' => Kind::Semicolon,
            '|' => Kind::Bar,
            '-' if self.cursor.eat(">") => Kind::Arrow,
            '0'..='9' => {
                self.cursor.take_while(|character| character.is_ascii_alphanumeric());
                let digits: String = text[start..self.cursor.offset].to_lowercase();
                let value = digits
                    .strip_prefix("0x")
                    .map_or_else(|| digits.parse(), |hex| usize::from_str_radix(hex, 16));
                Kind::Number(value.unwrap_or(usize::MAX))
            }
            'a'..='z' | 'A'..='Z' | '_' | '.' => {
                self.pass_name();
                Kind::Symbol(Spelling::Name(text[start..self.cursor.offset].to_owned()))
            }
            other => Kind::Stray(other),
        })
    }

    fn pass_name(&mut self) {
        let name: &str = self.cursor.take_while(|character| {
            character.is_ascii_alphanumeric() || matches!(character, '_' | '.' | '-')
        });
        self.cursor.offset -= usize::from(name.ends_with('-') && self.cursor.peek() == Some('>'));
    }

    fn bracketed(&mut self, start: usize, open: char, close: char) -> Fallible<()> {
        let mut depth: usize = 1;
        while depth > 0 {
            if !self.cursor.eat("->") {
                let Some(character) = self.cursor.next() else {
                    return unclosed(&format!("`{open}`"), start);
                };
                depth = depth + usize::from(character == open) - usize::from(character == close);
            }
        }
        Ok(())
    }

    fn string(&mut self) -> Fallible<Kind> {
        let inside: usize = self.cursor.offset;
        let value: String = self.quoted('"')?;
        let written: String = self.cursor.text[inside..self.cursor.offset - 1].to_owned();
        Ok(Kind::Symbol(Spelling::String { value, written }))
    }

    /// The value of a string or a character, after its opening quote.
    fn quoted(&mut self, quote: char) -> Fallible<String> {
        let (start, mut bytes): (usize, Vec<u8>) = (self.cursor.offset - 1, Vec::new());
        loop {
            match self.cursor.next() {
                None | Some('\n') => return unclosed("quotation mark", start),
                Some('\\') => bytes.extend(self.escape()),
                Some(character) if character == quote => return Ok(characters(&bytes)),
                Some(character) => bytes.extend(character.to_string().bytes()),
            }
        }
    }

    /// The bytes of what follows a backslash.
    fn escape(&mut self) -> Vec<u8> {
        let is_byte: bool = !self.cursor.rest().starts_with(['u', 'U']);
        let (radix, most): (u32, usize) = match self.cursor.peek() {
            Some('x') => (16, usize::MAX),
            Some('u') => (16, 4),
            Some('U') => (16, 8),
            _ => (8, 3),
        };
        let rest: &str = &self.cursor.rest()[usize::from(radix == 16)..];
        let digits: usize = rest.chars().take(most).take_while(|d| d.is_digit(radix)).count();
        let character: Option<char> = if let Ok(code) = u32::from_str_radix(&rest[..digits], radix)
        {
            self.cursor.offset += usize::from(radix == 16) + digits;
            if let (Ok(byte), true) = (u8::try_from(code), is_byte) {
                return vec![byte];
            }
            char::from_u32(code).or(Some(char::REPLACEMENT_CHARACTER))
        } else {
            let control = |index: usize| char::from(b"\x07\x08\x0c\n\r\t\x0b"[index]);
            let letter: Option<char> = self.cursor.next().filter(|&letter| letter != '\n');
            letter.map(|letter| "abfnrtv".find(letter).map_or(letter, control))
        };
        String::from_iter(character).into_bytes()
    }
}

/// Escapes may spell UTF-8. Any other, such as `\xe9`, stands for the character with its number.
fn characters(bytes: &[u8]) -> String {
    let characters = bytes.utf8_chunks().flat_map(|chunk| {
        chunk.valid().chars().chain(chunk.invalid().iter().map(|&byte| char::from(byte)))
    });
    characters.collect()
}
