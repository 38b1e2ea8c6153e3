//! Gives the rules their types and actions, and the file the context and the imports that they need.

use std::rc::Rc;

use super::actions::Action;
use super::program::{self, Program};
use super::reader::{Grmtools, Production};
use super::rewriting::{INPUT, LEXEMES, LEXER};
use super::snippets;
use super::symbols::Symbols;
use crate::collections::Set;
use crate::diagnostics::{Code, Diagnostic, Diagnostics, Fallible, Span};
use crate::syntax::Snippet;
use crate::syntax::ast::{Alternative, File};
use crate::tools::import::rust::Tokens;
use crate::tools::import::yacc::model::Loss;
use crate::tools::import::yacc::names::fresh;

const ITEMS: Loss = Loss::with_help(
    "the items after `%%`",
    "put them beside the `include!`, where actions see them, with the `use` lines that they need",
);

pub struct Values<'a> {
    text: &'a str,
    grmtools: &'a Grmtools,
    symbols: &'a Symbols<'a>,
    /// The names of the parameters that an action may need in place of `$lexer`.
    input: String,
    lexer: String,
    uses: Vec<Snippet>,
    span_type: &'a str,
    pub left_out: Vec<(Loss, Span)>,
}

impl<'a> Values<'a> {
    pub fn new(text: &'a str, grmtools: &'a Grmtools, symbols: &'a Symbols) -> Fallible<Self> {
        let pieces = grmtools.productions.iter().filter_map(|p| p.action).chain(grmtools.parameter);
        let mut taken: Set<String> = Set::default();
        for piece in pieces {
            taken.extend(Tokens::new(&text[piece.range()]).all().map(str::to_owned));
        }
        let (input, lexer) = (fresh("input", &mut taken), fresh("lexer", &mut taken));
        let Program { uses, other_items } = program::read(text, grmtools.program)?;
        let left_out = other_items.into_iter().map(|span| (ITEMS, span)).collect();
        let span_type: &str = if imports(&uses, "Span") { "Span" } else { "cfgrammar::Span" };
        Ok(Self { text, grmtools, symbols, input, lexer, uses, span_type, left_out })
    }

    fn slice(&self, span: Option<Span>) -> &'a str {
        span.map_or("", |span| &self.text[span.range()])
    }

    fn needs(&self, wanted: Loss) -> bool {
        self.left_out.iter().any(|&(loss, _)| loss == wanted)
    }

    pub fn add_actions(&mut self, file: &mut File, diagnostics: &mut Diagnostics) {
        let grmtools: &Grmtools = self.grmtools;
        for (rule, productions) in
            file.rules.iter_mut().zip(grmtools.by_rule(&grmtools.productions))
        {
            let written: Option<Span> =
                productions[0].value_type.filter(|_| !grmtools.ignores_actions);
            let value_type: Option<Rc<Snippet>> = written
                .and_then(|span| diagnostics.take(snippets::value_type(self.slice(written), span)));
            for (production, alternative) in productions.iter().zip(&mut rule.alternatives) {
                diagnostics.take(self.add_action(production, value_type.as_deref(), alternative));
            }
            rule.value_type = value_type.filter(|snippet| snippet.text != "()");
        }
    }

    fn add_action(
        &mut self,
        production: &Production,
        value_type: Option<&Snippet>,
        alternative: &mut Alternative,
    ) -> Fallible<()> {
        let (span, value_type): (Span, &str) = match (production.action, value_type) {
            (Some(span), Some(value_type)) => (span, &value_type.text),
            (None, Some(value_type)) if value_type.text != "()" => {
                return Diagnostic::error(Code::UnclearValue, "this alternative needs an action")
                    .at(alternative.span)
                    .note(format!("its rule has the type `{}`", value_type.text))
                    .into();
            }
            (action, _) => {
                let code = action.filter(|_| !self.slice(action).trim().is_empty());
                let brace = |code: Span| Span::new(code.start - 1, code.start);
                self.left_out.extend(code.map(|code| (Loss::ACTION_CODE, brace(code))));
                return Ok(());
            }
        };
        let is_token: Vec<bool> =
            production.symbols.iter().map(|symbol| self.symbols.is_token(symbol)).collect();
        let action = Action {
            file: self.text,
            span,
            is_token: &is_token,
            value_type,
            parameter: self.slice(self.grmtools.parameter).split(':').next().unwrap_or("").trim(),
            input: &self.input,
            lexer: &self.lexer,
            span_type: self.span_type,
        };
        self.left_out.extend(action.attach(alternative)?);
        Ok(())
    }

    pub fn add_items(&self, file: &mut File) -> Fallible<()> {
        let Grmtools { parameter, generics, program, .. } = *self.grmtools;
        let parameters: [Option<String>; 3] = [
            self.needs(INPUT).then(|| format!("{}: &'src str", self.input)),
            self.needs(LEXER).then(|| {
                let lexer_type: &str = "lrpar::NonStreamingLexer<'src, lrlex::DefaultLexerTypes>";
                format!("{}: &dyn {lexer_type}", self.lexer)
            }),
            parameter.map(|_| self.slice(parameter).to_owned()),
        ];
        let parameters: Vec<String> = parameters.into_iter().flatten().collect();
        let angled: String =
            generics.map_or(String::new(), |_| format!("<{}>", self.slice(generics)));
        let span: Span = generics.into_iter().chain(parameter).min().unwrap_or_default();
        file.rust.context =
            snippets::context(&format!("{angled}({})", parameters.join(", ")), span)?;

        let (mut uses, words): (Vec<Snippet>, Set<String>) = (self.uses.clone(), words(file));
        // What only the old parser needed would keep its crates as dependencies.
        uses.retain(|path| {
            let mut names = path.words.iter().filter(|word| !word.starts_path);
            !is_of_grmtools(path)
                || path.text.contains('*')
                || names.any(|word| words.contains(&word.text))
        });
        // grmtools has this trait in scope for every action.
        if self.needs(LEXEMES) && !imports(&uses, "Lexeme") {
            uses.push(snippets::import(
                "lrpar::Lexeme as _",
                Span::new(program.start, program.start),
            )?);
        }
        file.rust.words = words;
        file.rust.words.extend(uses.iter().flat_map(|path| &path.words).map(|w| w.text.clone()));
        file.rust.uses = uses;
        Ok(())
    }
}

fn is_of_grmtools(path: &Snippet) -> bool {
    path.words.first().is_some_and(|root| matches!(&*root.text, "cfgrammar" | "lrlex" | "lrpar"))
}

/// Whether one of the `uses` takes `name` from grmtools, and does not rename it.
fn imports(uses: &[Snippet], name: &str) -> bool {
    uses.iter().filter(|path| is_of_grmtools(path)).any(|Snippet { words, .. }| {
        let index: Option<usize> = words.iter().position(|word| word.text == name);
        index.is_some_and(|index| words.get(index + 1).is_none_or(|next| next.text != "as"))
    })
}

/// The identifiers in the types, the actions and the context.
fn words(file: &File) -> Set<String> {
    let context = &file.rust.context;
    let snippets = (file.rules.iter())
        .flat_map(|rule| rule.alternatives.iter().map(|a| &a.action).chain([&rule.value_type]))
        .filter_map(Option::as_deref)
        .chain(context.parameters.iter().map(|parameter| &parameter.value_type))
        .chain(context.generics.iter().map(|generic| &generic.declaration));
    snippets.flat_map(|snippet| &snippet.words).map(|word| word.text.clone()).collect()
}
