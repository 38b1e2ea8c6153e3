//! Reads a grmtools file. Its declarations end with their lines, and its strings have no escapes.

use crate::collections::group;
use crate::diagnostics::{Code, Diagnostic, Fallible, Span};
use crate::syntax::ast::{Associativity, Name};
use crate::tools::import::yacc::code::{CodeReader, Language};
use crate::tools::import::yacc::cursor::{Cursor, unclosed};
use crate::tools::import::yacc::model::{Loss, Yacc};

const AVOID_INSERT: Loss = Loss::with_help(
    "`%avoid_insert`",
    "with `#![recover]`, a token whose text varies is inserted only if it has a `#[placeholder]`",
);
const IMPLICIT_TOKENS: Loss = Loss::with_help("`%implicit_tokens`", "declare a `skip` for each");
const GENERIC_TREE: Loss = Loss::with_help("the generic parse tree", "`#![tree]` makes a tree");
const RECOVERER: Loss = Loss::with_help("`recoverer`", "`#![recover]` repairs errors");

#[derive(Default)]
pub struct Grmtools {
    /// With the expected conflicts and what is left out, but no symbols yet.
    pub yacc: Yacc,
    /// What `%token` names.
    pub tokens: Vec<Name>,
    pub levels: Vec<(Associativity, Vec<Name>)>,
    pub start: Option<Name>,
    /// Each token of `%epp`, and what messages call it.
    pub display_names: Vec<(Name, String)>,
    pub never_inserted: Vec<Name>,
    pub expected_unused: Vec<Name>,
    pub action_type: Option<Span>,
    /// The name and the type of `%parse-param`.
    pub parameter: Option<Span>,
    pub generics: Option<Span>,
    /// The header names a kind of parser that runs no actions.
    pub ignores_actions: bool,
    pub productions: Vec<Production>,
    pub comments: Vec<Span>,
    /// All between the two `%%`.
    pub rules: Span,
    /// All after the second `%%`.
    pub program: Span,
}

impl Grmtools {
    /// Given one item for each production, those of each rule.
    pub fn by_rule<T>(&self, items: impl IntoIterator<Item = T>) -> Vec<Vec<T>> {
        let names = self.productions.iter().map(|production| &production.rule.text);
        group(names.zip(items)).into_iter().map(|(_, items)| items).collect()
    }
}

pub struct Production {
    pub rule: Name,
    pub value_type: Option<Span>,
    /// The rule's name, the `|` or the `%empty` that it starts with.
    pub opener: Span,
    pub symbols: Vec<Written>,
    pub precedence: Option<Name>,
    /// Without its braces.
    pub action: Option<Span>,
}

pub struct Written {
    pub name: Name,
    pub is_quoted: bool,
}

pub fn read(text: &str) -> Fallible<Grmtools> {
    let mut reader = Reader { cursor: Cursor::new(text), file: Grmtools::default() };
    while reader.skip_blanks()? && !reader.cursor.eat("%%") {
        reader.declaration()?;
    }
    let start: usize = reader.cursor.offset;
    while reader.skip_blanks()? && !reader.cursor.rest().starts_with("%%") {
        reader.rule()?;
    }
    reader.file.rules = reader.cursor.since(start);
    reader.cursor.eat("%%");
    reader.file.program = Span::new(reader.cursor.offset, text.len());
    Ok(reader.file)
}

struct Reader<'a> {
    cursor: Cursor<'a>,
    file: Grmtools,
}

fn is_in_name(character: char) -> bool {
    character.is_ascii_alphanumeric() || matches!(character, '_' | '.')
}

impl Reader<'_> {
    fn expected<T>(&self, what: &str) -> Fallible<T> {
        let start: usize = self.cursor.offset;
        let span = Span::new(start, start + self.cursor.peek().map_or(0, char::len_utf8));
        let error = Diagnostic::error(Code::Syntax, format!("expected {what}"));
        error.at(span).note("this is read as a grmtools file").into()
    }

    /// Returns whether any text is left.
    fn skip_blanks(&mut self) -> Fallible<bool> {
        loop {
            self.cursor.take_while(char::is_whitespace);
            let start: usize = self.cursor.offset;
            if !self.cursor.skip_comment()? {
                return Ok(!self.cursor.rest().is_empty());
            }
            self.file.comments.push(self.cursor.since(start));
        }
    }

    fn declaration(&mut self) -> Fallible<()> {
        let start: usize = self.cursor.offset;
        if !self.cursor.eat("%") {
            return self.expected("a declaration or `%%`");
        }
        let name: &str = self.cursor.take_while(|c| c.is_ascii_alphabetic() || "_-".contains(c));
        let span: Span = self.cursor.since(start);
        self.skip_blanks()?;
        match name {
            "grmtools" => self.header()?,
            "token" => self.names().map(|names| self.file.tokens.extend(names))?,
            "left" => self.level(Associativity::Left)?,
            "right" => self.level(Associativity::Right)?,
            "nonassoc" => self.level(Associativity::Nonassoc)?,
            "start" => self.file.start = Some(self.name("the name of a rule")?),
            "actiontype" => self.file.action_type = Some(self.rust_on_line()?),
            "parse-param" => self.file.parameter = Some(self.rust_on_line()?),
            "parse-generics" => self.file.generics = Some(self.rust_on_line()?),
            "expect-unused" => self.names().map(|names| self.file.expected_unused.extend(names))?,
            "epp" => self.display_name()?,
            "expect" | "expect-rr" => {
                let Ok(number) = self.cursor.take_while(|c| c.is_ascii_digit()).parse() else {
                    return self.expected("a number");
                };
                self.file.yacc.expect(name, number, span);
            }
            "avoid_insert" => {
                self.names().map(|names| self.file.never_inserted.extend(names))?;
                self.file.yacc.left_out.push((AVOID_INSERT, span));
            }
            "implicit_tokens" => {
                self.names()?;
                self.file.yacc.left_out.push((IMPLICIT_TOKENS, span));
            }
            _ => {
                let message = format!("`%{name}` is no declaration of grmtools");
                return Diagnostic::error(Code::Syntax, message).at(span).into();
            }
        }
        Ok(())
    }

    /// Reads the braces after `%grmtools`.
    fn header(&mut self) -> Fallible<()> {
        if !self.cursor.eat("{") {
            return self.expected("`{`");
        }
        let inside: Span = CodeReader::new(Language::Rust).block(&mut self.cursor)?;
        let settings: String = self.cursor.text[inside.range()].to_ascii_lowercase();
        let find = |word: &str| {
            let start: usize = inside.start + settings.find(word)?;
            Some(Span::new(start, start + word.len()))
        };
        let losses: [(Loss, &str); 3] = [
            (GENERIC_TREE, "genericparsetree"),
            (RECOVERER, "cpctplus"),
            (Loss::named("`test_files`"), "test_files"),
        ];
        let found = losses.into_iter().filter_map(|(loss, word)| Some((loss, find(word)?)));
        self.file.yacc.left_out.extend(found);
        self.file.ignores_actions = find("genericparsetree").or(find("noaction")).is_some();
        Ok(())
    }

    fn level(&mut self, associativity: Associativity) -> Fallible<()> {
        self.names().map(|members| self.file.levels.push((associativity, members)))
    }

    fn display_name(&mut self) -> Fallible<()> {
        let token: Name = self.symbol("a token")?.name;
        self.skip_blanks()?;
        let start: usize = self.cursor.offset;
        let Some(quote @ ('"' | '\'')) = self.cursor.peek() else {
            return self.expected("a string");
        };
        self.cursor.next();
        let mut text = String::new();
        loop {
            match self.cursor.next() {
                None | Some('\n') => return unclosed("quotation mark", start),
                Some('\\') => text.extend(self.cursor.next()),
                Some(character) if character == quote => break,
                Some(character) => text.push(character),
            }
        }
        self.file.display_names.push((token, text));
        Ok(())
    }

    /// The symbols up to the next `%`.
    fn names(&mut self) -> Fallible<Vec<Name>> {
        let mut names: Vec<Name> = Vec::new();
        while self.skip_blanks()? && self.cursor.peek() != Some('%') {
            names.push(self.symbol("a token or a declaration")?.name);
        }
        Ok(names)
    }

    fn name(&mut self, what: &str) -> Fallible<Name> {
        if !self.cursor.peek().is_some_and(|first| is_in_name(first) && !first.is_ascii_digit()) {
            return self.expected(what);
        }
        let start: usize = self.cursor.offset;
        let text: String = self.cursor.take_while(is_in_name).to_owned();
        Ok(Name { text, span: self.cursor.since(start) })
    }

    fn symbol(&mut self, what: &str) -> Fallible<Written> {
        let start: usize = self.cursor.offset;
        let Some(quote @ ('"' | '\'')) = self.cursor.peek() else {
            return Ok(Written { name: self.name(what)?, is_quoted: false });
        };
        self.cursor.next();
        // The first character may be the quotation mark itself.
        let first: Option<char> = self.cursor.next();
        self.cursor.take_while(|character| character != quote && character != '\n');
        if first == Some('\n') || self.cursor.next() != Some(quote) {
            return unclosed("quotation mark", start);
        }
        let text: String = self.cursor.text[start + 1..self.cursor.offset - 1].to_owned();
        Ok(Written { name: Name { text, span: self.cursor.since(start) }, is_quoted: true })
    }

    fn rust_on_line(&mut self) -> Fallible<Span> {
        self.rust(|rest| rest.starts_with('\n'))
    }

    /// The Rust before the text that `is_end` accepts, without blanks and comments at its end.
    fn rust(&mut self, is_end: fn(&str) -> bool) -> Fallible<Span> {
        let start: usize = self.cursor.offset;
        let mut end: usize = start;
        while !self.cursor.rest().is_empty() && !is_end(self.cursor.rest()) {
            let here: usize = self.cursor.offset;
            if self.cursor.skip_comment()? {
                self.file.comments.push(self.cursor.since(here));
            } else if self.cursor.eat("::") || !self.cursor.next().is_some_and(char::is_whitespace)
            {
                end = self.cursor.offset;
            }
        }
        if end == start { self.expected("a Rust type") } else { Ok(Span::new(start, end)) }
    }

    fn rule(&mut self) -> Fallible<()> {
        let rule: Name = self.name("the name of a rule")?;
        self.skip_blanks()?;
        let mut value_type: Option<Span> = self.file.action_type;
        if self.cursor.eat("->") {
            self.skip_blanks()?;
            let is_end = |rest: &str| rest.starts_with([':', '{']) && !rest.starts_with("::");
            value_type = Some(self.rust(is_end)?);
        }
        if !self.cursor.eat(":") {
            return self.expected("`:`");
        }
        let mut opener: Span = rule.span;
        loop {
            let (symbols, precedence, action) = Default::default();
            let rule: Name = rule.clone();
            let mut production =
                Production { rule, value_type, opener, symbols, precedence, action };
            self.sequence(&mut production)?;
            self.file.productions.push(production);
            let start: usize = self.cursor.offset;
            if self.cursor.eat(";") {
                return Ok(());
            } else if !self.cursor.eat("|") {
                return self.expected("`|` or `;`");
            }
            opener = self.cursor.since(start);
        }
    }

    fn sequence(&mut self, production: &mut Production) -> Fallible<()> {
        while self.skip_blanks()?
            && production.action.is_none()
            && !self.cursor.rest().starts_with(['|', ';'])
        {
            let start: usize = self.cursor.offset;
            if self.cursor.eat("{") {
                production.action = Some(CodeReader::new(Language::Rust).block(&mut self.cursor)?);
            } else if self.cursor.eat("%prec") {
                self.skip_blanks()?;
                production.precedence = Some(self.symbol("a token")?.name);
            } else if self.cursor.eat("%empty") {
                production.opener = self.cursor.since(start);
            } else {
                production.symbols.push(self.symbol("a symbol, an action, `|` or `;`")?);
            }
        }
        Ok(())
    }
}
