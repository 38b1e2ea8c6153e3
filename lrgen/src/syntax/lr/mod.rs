//! The reader of `.lr` files, for builds, the formatter and the language server alike.
//!
//! [`scanner`] makes tokens of every byte, [`brackets`] groups them, and a [`Reader`] descends through
//! the groups. In that one pass it builds the [`File`], and marks the nodes of the [`SyntaxTree`].
//! No step gives up: after a mistake, the reader goes on at the next declaration or alternative.

mod allow;
mod attributes;
mod brackets;
mod configuration;
mod context;
mod cursor;
mod docs;
mod extensions;
mod externs;
mod flags;
mod flaws;
mod foreign;
mod includes;
mod layout;
mod lexemes;
mod marks;
mod patterns;
mod rules;
mod rust;
mod salvage;
mod scanner;
mod snippets;
mod spellings;
mod token_tree;

use std::cell::RefCell;

use self::attributes::Attribute;
use self::cursor::Cursor;
pub use self::docs::text as docs;
pub use self::includes::{Opened, Surroundings, included, splice};
use self::scanner::Strings;
pub use self::scanner::first_token;
pub use self::token_tree::unraw;
use self::token_tree::{TokenTree, flatten, is_group};
use super::Configuration;
use super::ast::{Associativity, File, Level, Rule, TokenName};
use super::concrete::{Delimiter, Flaw, Node, NodeKind, Role, SyntaxTree, Token, TokenKind};
use super::vocabulary::DECLARATIONS;
use crate::collections::Map;
use crate::diagnostics::{Diagnostic, Diagnostics, Fallible, Source, Span, wording};

/// Reads as much of `source` as makes sense. What it includes has been spliced in.
pub fn parse(
    source: &Source,
    configuration: &Configuration,
    diagnostics: &mut Diagnostics,
) -> Option<File> {
    let mut reader = Reader::new(configuration, diagnostics);
    let (tree, is_lr): (SyntaxTree, bool) = reader.read(source);
    reader.merge_extensions();
    reader.diagnostics.extend(spellings::rivals(source, &tree));
    reader.diagnostics.allow(&reader.file.allowed);
    is_lr.then_some(reader.file)
}

/// The concrete syntax of `source`, and its syntax errors. They do not depend on any other file.
pub fn tree(source: &Source, diagnostics: &mut Diagnostics) -> SyntaxTree {
    Reader::new(&Configuration::default(), diagnostics).read(source).0
}

/// The tokens of `part` of the text.
pub fn tokens(text: &str, part: Span) -> Vec<Token> {
    let tokens: Vec<Token> = scanner::scan(text, part, Strings::Trusted);
    if brackets::is_flawless(&tokens) {
        tokens
    } else {
        scanner::scan(text, part, Strings::Doubted)
    }
}

struct Reader<'a> {
    file: File,
    /// The rules that have `#[extend]`.
    extensions: Vec<Rule>,
    includes: Vec<includes::Line>,
    configuration: &'a Configuration,
    /// Where each thing that a file may have only once was met.
    declared: Map<String, Span>,
    /// Whether some symbol is called `if`.
    has_symbol_if: bool,
    diagnostics: &'a mut Diagnostics,
}

impl<'a> Reader<'a> {
    fn new(configuration: &'a Configuration, diagnostics: &'a mut Diagnostics) -> Self {
        let (file, extensions, includes, declared) = Default::default();
        Self {
            file,
            extensions,
            includes,
            configuration,
            declared,
            has_symbol_if: false,
            diagnostics,
        }
    }

    /// Also says whether the text is in our notation at all.
    fn read(&mut self, source: &Source) -> (SyntaxTree, bool) {
        let (mut all_tokens, nodes): (Vec<Token>, RefCell<Vec<Node>>) = Default::default();
        let mut is_lr: bool = true;
        // Each part is from one file, and nothing in it may run on into the next.
        for part in source.parts() {
            let tokens: Vec<Token> = tokens(&source.text, part);
            let mut faults: Vec<Diagnostic> = Vec::new();
            let trees: Vec<TokenTree> = brackets::group(source, &tokens, &mut faults);
            let mut cursor = Cursor::new(source, part, &trees, &nodes);
            if let Some(diagnostic) = foreign::file(&cursor, part, !faults.is_empty()) {
                self.diagnostics.push(diagnostic);
                is_lr = false;
            } else {
                self.diagnostics.extend(faults);
                self.note_words_and_damage(&trees);
                self.has_symbol_if |= flags::declares_if(&trees);
                self.each(&mut cursor, Self::declaration, starts_declaration);
            }
            all_tokens.extend(&tokens);
        }
        (SyntaxTree { tokens: all_tokens, nodes: nodes.into_inner() }, is_lr)
    }

    /// Notes every identifier, and all that is broken.
    fn note_words_and_damage(&mut self, trees: &[TokenTree]) {
        for tree in flatten(trees) {
            if tree.is_broken {
                self.file.damage.push(tree.opening());
            } else if tree.kind == TokenKind::Word {
                self.file.rust.words.insert(token_tree::unraw(tree.text).to_owned());
            }
        }
    }

    /// Calls `read` until the tokens run out. After a mistake, skips to where `can_resume`.
    fn each(
        &mut self,
        cursor: &mut Cursor,
        mut read: impl FnMut(&mut Self, &mut Cursor) -> Fallible<()>,
        can_resume: fn(&Cursor) -> bool,
    ) {
        while !cursor.is_empty() {
            let start: Cursor = cursor.clone();
            if let Err(diagnostic) = read(self, cursor) {
                self.recover(cursor, &start, *diagnostic, can_resume);
            }
            cursor.mark_from(NodeKind::Entry, start.span());
        }
    }

    fn recover<'c>(
        &mut self,
        cursor: &mut Cursor<'c>,
        start: &Cursor<'c>,
        diagnostic: Diagnostic,
        can_resume: fn(&Cursor) -> bool,
    ) {
        let (unread, is_cut_short): (usize, bool) = (cursor.span().start, cursor.is_cut_short());
        // An unclosed string may hide the opener of the lines that are indented below it.
        let is_below = |cursor: &Cursor| {
            let indentation = |cursor: &Cursor| cursor.source.indentation(cursor.span().start);
            indentation(cursor) > indentation(start)
                || cursor.peek().is_some_and(|t| t.is_broken && !t.is_any_group())
        };
        let mut has_runaway: bool = false;
        while let Some(next) = cursor.peek() {
            if next.span != start.span() && can_resume(cursor) && !(has_runaway && is_below(cursor))
            {
                break;
            }
            has_runaway |= next.kind == TokenKind::Invalid(Flaw::UnclosedString);
            cursor.advance();
        }
        let entry: &[TokenTree] = cursor.since(start);
        // What is broken has a message already, and is most likely the cause.
        if !is_cut_short && !flatten(entry).iter().any(|tree| tree.is_broken) {
            self.diagnostics.push(diagnostic);
        }
        salvage::symbols(cursor, entry, unread);
        self.file.damage.push(start.span().to(cursor.previous_span()));
    }

    fn once(&mut self, what: String, span: Span) {
        if let Some(&first) = self.declared.get(&what) {
            self.diagnostics.push(Diagnostic::given_twice(&what, first, span));
        }
        self.declared.entry(what).or_insert(span);
    }

    fn declaration(&mut self, cursor: &mut Cursor) -> Fallible<()> {
        if cursor.is_punct("#!") {
            return self.option(cursor);
        }
        let docs: String = cursor.docs();
        self.configured(cursor, |reader, cursor, attributes| {
            reader.after_attributes(cursor, docs, attributes)
        })
        .map(drop)
    }

    fn after_attributes(
        &mut self,
        cursor: &mut Cursor,
        docs: String,
        attributes: Vec<Attribute>,
    ) -> Fallible<()> {
        let (keyword, span): (&str, Span) = (cursor.word().unwrap_or_default(), cursor.span());
        match keyword {
            "rule" | "pub" => return self.rule(cursor, docs, attributes),
            "token" | "skip" => return self.lexeme(cursor, docs, attributes, None),
            "pattern" => self.named_pattern(cursor)?,
            "use" => self.file.rust.uses.push(rust::use_item(cursor)?),
            "context" => {
                self.file.rust.context = context::context(cursor)?;
                self.once("`context`".to_owned(), span);
            }
            "include" => self.includes.push(includes::line(cursor)?),
            "type" => self.error_type(cursor)?,
            "precedence" => self.precedence(cursor)?,
            "flags" => self.flags(cursor)?,
            "mode" => self.mode(cursor)?,
            "layout" => self.layout(cursor)?,
            "extern" => return self.extern_block(cursor, &attributes),
            _ if attributes.is_empty() && (cursor.is_empty() || cursor.eat_punct(";")) => {}
            _ => {
                return foreign::declaration(cursor)
                    .unwrap_or_else(|| no_declaration(cursor))
                    .into();
            }
        }
        for attribute in attributes {
            self.diagnostics.push(attribute.misplaced(&format!("`{keyword}`"), &[]));
        }
        Ok(())
    }

    fn error_type(&mut self, cursor: &mut Cursor) -> Fallible<()> {
        let span: Span = cursor.keyword();
        if !cursor.eat_word("Error") {
            let help = "declare other types in Rust, and bring them in with `use`";
            return cursor.expected("`Error`").help(help).into();
        }
        cursor.expect_punct("=")?;
        self.file.rust.error_type = Some(rust::value_type(cursor)?);
        self.once("`type Error`".to_owned(), span);
        cursor.expect_punct(";")
    }

    fn precedence(&mut self, cursor: &mut Cursor) -> Fallible<()> {
        let span: Span = cursor.keyword();
        let mut body: Cursor = cursor.body()?;
        self.once("`precedence`".to_owned(), span);
        self.each(&mut body, Self::level, |cursor| cursor.follows_punct(';'));
        Ok(())
    }

    fn level(&mut self, cursor: &mut Cursor) -> Fallible<()> {
        if !attributes::outer(cursor)?.is_empty() {
            return cursor.error("a precedence level takes no attributes").into();
        }
        let starts_level = |cursor: &Cursor| {
            Associativity::ALL.into_iter().find(|kind| cursor.is_word(kind.keyword()))
        };
        let associativity: Associativity = starts_level(cursor)
            .ok_or_else(|| cursor.expected("`left`, `right`, `nonassoc` or `level`"))?;
        cursor.keyword();
        let mut members: Vec<TokenName> = vec![lexemes::token_name(cursor, Role::Ranked)?];
        while !cursor.is_empty() && !cursor.eat_punct(";") {
            if cursor.starts_line() && starts_level(cursor).is_some() {
                self.diagnostics.push(cursor.missing("`;`"));
                break;
            }
            if cursor.is_punct(",") {
                return cursor.error("the members of a level are separated by spaces alone").into();
            }
            members.push(lexemes::token_name(cursor, Role::Ranked)?);
        }
        self.file.precedence.push(Level { associativity, members });
        Ok(())
    }
}

fn starts_declaration(cursor: &Cursor) -> bool {
    let is_keyword: bool = DECLARATIONS.iter().any(|keyword| cursor.is_word(keyword));
    let follows_end: bool =
        cursor.follows_punct(';') || is_group(cursor.previous(), Delimiter::Brace);
    (is_keyword || cursor.is_punct("#")) && (cursor.starts_line() || follows_end)
}

fn no_declaration(cursor: &Cursor) -> Diagnostic {
    let closest = cursor.word().and_then(|word| wording::closest(word, DECLARATIONS));
    cursor.expected("a declaration").suggest_or(closest, || {
        "a grammar is made of `rule`, `token`, `skip`, `pattern`, `precedence`, `flags`, `use`, `context`, \
         `type Error`, `mode`, `layout`, `extern` and `include`"
            .to_owned()
    })
}
