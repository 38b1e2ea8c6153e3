//! The reader of `.lr` files. After a mistake it goes on at the next declaration or alternative.

mod attributes;
mod configuration;
mod context;
mod cursor;
mod docs;
mod extensions;
mod externs;
mod foreign;
mod includes;
mod layout;
mod lexemes;
mod lexing;
mod patterns;
mod rules;
mod rust;

use proc_macro2::{Delimiter, TokenTree};

use self::attributes::Attribute;
pub use self::configuration::Configuration;
use self::cursor::Cursor;
pub use self::includes::{Opened, Surroundings, splice};
use super::ast::{Associativity, File, Level, Rule, RustItems, TokenName};
use crate::collections::Map;
use crate::diagnostics::{Code, Diagnostic, Diagnostics, Fallible, Source, Span, wording};

const DECLARATIONS: [&str; 12] = [
    "rule",
    "pub",
    "token",
    "skip",
    "use",
    "precedence",
    "context",
    "type",
    "mode",
    "layout",
    "extern",
    "include",
];

/// Reads as much of `source` as makes sense. What it includes has been spliced in.
pub fn parse(
    source: &Source,
    configuration: &Configuration,
    diagnostics: &mut Diagnostics,
) -> Option<File> {
    let stream = diagnostics.take(lexing::lex(source))?;
    let words = lexing::flatten(stream.clone()).filter_map(|(token, _)| match token {
        TokenTree::Ident(ident) => Some(syn::ext::IdentExt::unraw(&ident).to_string()),
        _ => None,
    });
    let rust = RustItems { words: words.collect(), ..RustItems::default() };
    let parts: Vec<Cursor> = Cursor::of_parts(source, stream);
    if let Some(diagnostic) = parts.iter().find_map(foreign::file) {
        diagnostics.push(diagnostic);
        return None;
    }
    let (file, declared, extensions) =
        (File { rust, ..File::default() }, Map::default(), Vec::new());
    let mut reader = Reader { file, extensions, configuration, declared, diagnostics };
    for mut cursor in parts {
        reader.each(&mut cursor, Reader::declaration, starts_declaration);
    }
    reader.merge_extensions();
    Some(reader.file)
}

struct Reader<'a> {
    file: File,
    /// The rules that have `#[extend]`.
    extensions: Vec<Rule>,
    configuration: &'a Configuration,
    /// Where each thing that a file may have only once was met.
    declared: Map<String, Span>,
    diagnostics: &'a mut Diagnostics,
}

impl Reader<'_> {
    /// Calls `read` until the tokens run out. After a mistake, skips to where `can_resume`.
    fn each(
        &mut self,
        cursor: &mut Cursor,
        mut read: impl FnMut(&mut Self, &mut Cursor) -> Fallible<()>,
        can_resume: fn(&Cursor) -> bool,
    ) {
        while !cursor.is_empty() {
            let start: Span = cursor.span();
            let Err(diagnostic) = read(self, cursor) else { continue };
            self.diagnostics.push(*diagnostic);
            while !cursor.is_empty() && (cursor.span() == start || !can_resume(cursor)) {
                cursor.advance();
            }
            self.file.damage.push(start.to(cursor.previous_span()));
        }
    }

    fn once(&mut self, what: String, span: Span) {
        if let Some(&first) = self.declared.get(&what) {
            let diagnostic = Diagnostic::error(Code::Duplicate, format!("{what} is given twice"));
            self.diagnostics.push(diagnostic.label(span, "again here").label(first, "first here"));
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
        let (keyword, span): (String, Span) = (cursor.word().unwrap_or_default(), cursor.span());
        match keyword.as_str() {
            "rule" | "pub" => return self.rule(cursor, docs, attributes),
            "token" | "skip" => return self.lexeme(cursor, docs, attributes, None),
            "use" => self.file.rust.uses.push(rust::use_item(cursor)?),
            "context" => {
                self.file.rust.context = context::context(cursor)?;
                self.once("`context`".to_owned(), span);
            }
            "include" => drop(includes::line(cursor)?),
            "type" => self.error_type(cursor)?,
            "precedence" => self.precedence(cursor)?,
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
        let span: Span = cursor.advance();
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
        let span: Span = cursor.advance();
        let mut body: Cursor = cursor.expect_group(Delimiter::Brace)?;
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
        cursor.advance();
        let mut members: Vec<TokenName> = vec![lexemes::token_name(cursor)?];
        while !cursor.is_empty() && !cursor.eat_punct(";") {
            if cursor.starts_line() && starts_level(cursor).is_some() {
                self.diagnostics.push(cursor.missing("`;`"));
                break;
            }
            if cursor.is_punct(",") {
                return cursor.error("the members of a level are separated by spaces alone").into();
            }
            members.push(lexemes::token_name(cursor)?);
        }
        self.file.precedence.push(Level { associativity, members });
        Ok(())
    }
}

fn starts_declaration(cursor: &Cursor) -> bool {
    let is_keyword: bool = DECLARATIONS.iter().any(|keyword| cursor.is_word(keyword));
    let follows_end: bool = cursor.follows_punct(';')
        || matches!(cursor.previous(), Some(TokenTree::Group(g)) if g.delimiter() == Delimiter::Brace);
    (is_keyword || cursor.is_punct("#")) && (cursor.starts_line() || follows_end)
}

fn no_declaration(cursor: &Cursor) -> Diagnostic {
    let suggestion = cursor.word().and_then(|word| wording::did_you_mean(&word, DECLARATIONS));
    cursor.expected("a declaration").help(suggestion.unwrap_or_else(|| {
        "a grammar is made of `rule`, `token`, `skip`, `precedence`, `use`, `context`, \
         `type Error`, `mode`, `layout`, `extern` and `include`"
            .to_owned()
    }))
}
