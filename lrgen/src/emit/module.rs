//! What all the parts of the emitter share.

use std::rc::Rc;

use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;

use super::names::{Names, Namespace, Variables, identifier, lower_case};
use super::rust_text::{Depth, code_span, tokens};
use super::signature::Signature;
use super::types::Types;
use crate::automaton::Table;
use crate::collections::{IdVec, Map};
use crate::compile::machine::{Machine, ReductionId, StackId};
use crate::compile::{Compiled, Numbering};
use crate::grammar::{Action, ActionId, Grammar, Symbol, TerminalId, ValueType, token_names};
use crate::lexer::Lexer;
use crate::schema::Schema;
use crate::syntax::Snippet;

pub struct Module<'a> {
    pub compiled: &'a Compiled<'a>,
    pub grammar: &'a Grammar,
    pub lexer: &'a Lexer,
    pub schema: Option<&'a Schema>,
    pub table: &'a Table,
    pub machine: &'a Machine,
    pub items: Namespace,
    pub variables: Variables,
    pub names: Names,
    pub types: Types<'a>,
    pub signature: Signature,
    pub variants: IdVec<TerminalId, Ident>,
    pub action_names: IdVec<ActionId, Ident>,
    pub stack_names: IdVec<StackId, Ident>,
    pub reduction_names: IdVec<ReductionId, Ident>,
    pub extern_names: Map<TerminalId, ExternNames>,
    /// The functions that call the `with` scanners, and those that have the `if` conditions.
    pub scanners: Callbacks,
    pub conditions: Callbacks,
    pub error_type: Option<ValueType>,
    pub extern_type: Option<ValueType>,
    /// Whether this is the engine of the streams, whose values have spans in place of texts.
    pub is_stream: bool,
}

/// What stands on the line of an `extern` terminal.
pub struct ExternNames {
    /// A macro that is its pattern, or with an `if` a function that tests for it.
    pub pattern: Ident,
    /// A function that takes its value.
    pub take: Ident,
}

/// Pieces of Rust that the lexer calls, each with a function of its own.
pub struct Callbacks {
    numbering: Numbering,
    names: Vec<Ident>,
}

impl Callbacks {
    fn new(numbering: Numbering, stem: &str, items: &Namespace) -> Self {
        Self { names: (0..numbering.len()).map(|_| items.fresh(stem)).collect(), numbering }
    }

    pub fn number(&self, snippet: &Snippet) -> Literal {
        Literal::u16_unsuffixed(self.numbering.of(snippet))
    }

    pub fn name(&self, snippet: &Snippet) -> &Ident {
        &self.names[usize::from(self.numbering.of(snippet))]
    }
}

impl<'a> Module<'a> {
    pub fn new(compiled: &'a Compiled<'a>, is_stream: bool) -> Self {
        let Compiled { grammar, lexer, schema, table, ref machine, .. } = *compiled;
        let items = Namespace::without(grammar.rust.words.iter().map(String::as_str));
        let names = Names::new(&items);
        let variants: IdVec<TerminalId, Ident> =
            token_names(grammar).iter().map(|name| identifier(name)).collect();

        let written =
            |snippet: &Snippet| ValueType::written(Some(&Rc::new(snippet.clone())), Vec::new());
        let error_type: Option<ValueType> = grammar.rust.error_type.as_ref().map(written);
        let extern_type: Option<ValueType> = grammar.rust.extern_type.as_ref().map(written);
        let mut types = Types::new(&grammar.rust.context, names.runtime.clone(), is_stream);
        for value_type in grammar.value_types().into_iter().chain(&error_type).chain(&extern_type) {
            types.declare(value_type, &items);
        }

        let externs = grammar.terminals.enumerate().filter(|(_, t)| t.extern_token.is_some());
        let extern_names = externs.map(|(id, _)| {
            let name: String = lower_case(&variants[id].to_string());
            // The prelude has a macro `pattern_type`, which ours may not hide.
            let [pattern, take] =
                ["token_pattern", "take"].map(|s| items.fresh(&format!("{s}_{name}")));
            (id, ExternNames { pattern, take })
        });
        let (rt, text) = (&names.runtime, text_type(grammar, &names.runtime));
        let window: Option<TokenStream> = is_stream.then(|| quote!(#rt::Window<#text>));
        Self {
            is_stream,
            compiled,
            grammar,
            lexer,
            schema,
            table,
            variables: Variables::default(),
            signature: Signature::new(&grammar.rust.context, rt, window.as_ref()),
            action_names: action_names(grammar, &items),
            stack_names: stack_names(grammar, machine),
            reduction_names: reduction_names(machine, &items),
            extern_names: extern_names.collect(),
            scanners: Callbacks::new(Numbering::of_scanners(grammar), "scanner", &items),
            conditions: Callbacks::new(Numbering::of_conditions(grammar), "holds_of_token", &items),
            machine,
            items,
            names,
            types,
            variants,
            error_type,
            extern_type,
        }
    }

    /// A value's type, as the engine writes it.
    pub fn rust_type(&self, value_type: &ValueType) -> TokenStream {
        tokens(&self.types.text(value_type, Depth::Engine))
    }

    /// The `E` of `ParseError<E>`.
    pub fn error_text(&self, depth: Depth) -> String {
        let infallible = || format!("{}::Infallible", self.names.runtime);
        self.error_type.as_ref().map_or_else(infallible, |error| self.types.text(error, depth))
    }

    /// `Result<T, ParseError<E>>`.
    pub fn result_type(&self, value_type: &TokenStream) -> TokenStream {
        let (rt, error) = (&self.names.runtime, tokens(&self.error_text(Depth::Engine)));
        quote!(#rt::Result<#value_type, #rt::ParseError<#error>>)
    }

    /// The struct of typed stacks.
    pub fn values_type(&self) -> TokenStream {
        let (values, arguments) = (&self.names.values, &self.signature.arguments);
        quote!(#values #arguments)
    }

    /// What a token carries.
    pub fn token_type(&self) -> TokenStream {
        let (rt, own) = (&self.names.runtime, self.extern_type.as_ref().map(|t| self.rust_type(t)));
        own.map_or_else(
            || self.rust_type(&self.grammar.text_type()),
            |token| quote!(#rt::Option<#token>),
        )
    }

    /// The type through which the parser reads from the generated lexer.
    pub fn input_type(&self) -> TokenStream {
        let (rt, lexer) = (&self.names.runtime, &self.names.lexer);
        if self.is_stream {
            let kind: TokenStream = self.stream_lexer();
            quote!(#rt::StreamInput<'_, #kind<#lexer::Token>>)
        } else if self.lexer.is_plain {
            quote!(#rt::PlainInput::<'src, #lexer::Token>)
        } else {
            quote!(#rt::ScannerInput::<'src, #rt::Generated<'src, #lexer::Token>>)
        }
    }

    /// The runtime's name for the lexer of a stream.
    pub fn stream_lexer(&self) -> TokenStream {
        let rt: &Ident = &self.names.runtime;
        if self.lexer.is_plain { quote!(#rt::PlainLexer) } else { quote!(#rt::ScannedLexer) }
    }

    /// A stream must know where its symbols are, to keep their texts and their positions.
    pub fn has_spans(&self) -> bool {
        self.machine.has_spans || self.is_stream
    }

    /// Whether the typed stacks list the errors that a reduction may go past.
    pub fn has_reported(&self) -> bool {
        self.grammar.has_mistakes() || self.grammar.has_reports()
    }

    /// The signature of a function that drives the parser, given its other parameters.
    pub fn driver(&self, name: &Ident, more: &TokenStream, value: &TokenStream) -> TokenStream {
        let Signature { generics, where_clause, private, .. } = &self.signature;
        let (rt, token) = (&self.names.runtime, self.token_type());
        let input: TokenStream = if self.extern_type.is_some() {
            quote!(impl #rt::Input<Value = #token>)
        } else {
            self.input_type()
        };
        let (grammar, values) = (&self.names.grammar, self.values_type());
        let result: TokenStream = self.result_type(value);
        quote! {
            fn #name #generics(parser: &mut #rt::Parser<#grammar, #input, #values>, #more #private) -> #result
            #where_clause
        }
    }

    /// The constant that holds the number of a terminal.
    pub fn terminal(&self, id: TerminalId) -> TokenStream {
        let (constants, variant) = (&self.names.terminal, &self.variants[id]);
        quote!(#constants::#variant)
    }

    pub fn token_docs(&self, id: TerminalId) -> String {
        let terminal = &self.grammar.terminals[id];
        match terminal.docs.as_str() {
            "" => format!("The token {}.", code_span(&terminal.name)),
            docs => docs.to_owned(),
        }
    }

    pub fn recovers(&self) -> bool {
        self.grammar.options.recover || self.grammar.error_terminal.is_some()
    }
}

fn text_type(grammar: &Grammar, rt: &Ident) -> TokenStream {
    if grammar.reads_bytes() { quote!([#rt::u8]) } else { quote!(#rt::str) }
}

/// `expr_1`, `expr_2` and so on, in the order of the grammar.
fn action_names(grammar: &Grammar, items: &Namespace) -> IdVec<ActionId, Ident> {
    let mut counts: Map<&str, usize> = Map::default();
    let mut name = |action: &Action, rule| {
        let count: &mut usize = counts.entry(rule).or_default();
        *count += 1;
        items.fresh(&format!("{}_{count}", lower_case(&action.rule)))
    };
    grammar.actions.iter().map(|action| name(action, &action.rule)).collect()
}

/// A reduction is named after the number of its first production.
fn reduction_names(machine: &Machine, items: &Namespace) -> IdVec<ReductionId, Ident> {
    let mut names: IdVec<ReductionId, Ident> = IdVec::default();
    for (production, &reduction) in machine.reduction_of.enumerate() {
        if reduction == Some(names.next_id()) {
            names.push(items.fresh(&format!("reduce_{}", production.0 + 1)));
        }
    }
    names
}

/// A stack is named after the first symbol that has its value there.
fn stack_names(grammar: &Grammar, machine: &Machine) -> IdVec<StackId, Ident> {
    let fields = Namespace::without(["marker"]);
    let mut owners: IdVec<StackId, &str> = IdVec::filled("", machine.stacks.types.len());
    let nonterminals = grammar.nonterminals.ids().map(Symbol::Nonterminal);
    for symbol in nonterminals.chain(grammar.terminals.ids().map(Symbol::Terminal)) {
        if let Some(stack) = machine.stacks.of(symbol).filter(|&stack| owners[stack].is_empty()) {
            owners[stack] = grammar.name(symbol);
        }
    }
    let name = |(id, value_type): (StackId, &ValueType)| match value_type {
        ValueType::Text | ValueType::Bytes => fields.fresh("texts"),
        ValueType::List(_) => fields.fresh(&format!("{}_lists", lower_case(owners[id]))),
        _ => fields.fresh(&format!("{}_values", lower_case(owners[id]))),
    };
    machine.stacks.types.enumerate().map(name).collect()
}
