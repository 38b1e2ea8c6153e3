//! What all the parts of the emitter share.

use std::rc::Rc;

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::generics::Signature;
use super::names::{self, Names, Namespace, lower_case};
use super::rust_text::{Depth, tokens};
use super::slots::{Part, Slots, StackId};
use super::types::Types;
use crate::automaton::Table;
use crate::collections::{IdVec, Map};
use crate::grammar::{Action, ActionId, Grammar, ProductionId, Symbol, TerminalId, ValueType};
use crate::syntax::Snippet;
use crate::syntax::ast::Rest;

pub struct Module<'a> {
    pub grammar: &'a Grammar,
    pub table: &'a Table,
    pub slots: Slots<'a>,
    /// Whether reducing by each production leaves the values alone.
    pub is_idle: IdVec<ProductionId, bool>,
    pub items: Namespace,
    pub names: Names,
    pub types: Types<'a>,
    pub signature: Signature,
    pub variants: IdVec<TerminalId, Ident>,
    pub action_names: IdVec<ActionId, Ident>,
    pub stack_names: IdVec<StackId, Ident>,
    /// For an `extern` terminal: the functions that recognise it, and that take its value.
    pub extern_names: Map<TerminalId, [Ident; 2]>,
    /// By the place of its path in the grammar: the function that calls a `with` scanner.
    pub scanner_names: Map<usize, Ident>,
    pub error_type: Option<ValueType>,
    pub extern_type: Option<ValueType>,
}

impl<'a> Module<'a> {
    pub fn new(grammar: &'a Grammar, table: &'a Table) -> Self {
        let items = Namespace::without(grammar.rust.words.iter().map(String::as_str));
        let names = Names::new(&items);
        let slots = Slots::new(grammar);
        let variants: IdVec<TerminalId, Ident> = names::variants(grammar);

        let written =
            |snippet: &Snippet| ValueType::written(Some(&Rc::new(snippet.clone())), Vec::new());
        let error_type: Option<ValueType> = grammar.rust.error_type.as_ref().map(written);
        let extern_type: Option<ValueType> = grammar.rust.extern_type.as_ref().map(written);
        let mut types = Types::new(&grammar.rust.context, names.runtime.clone());
        for value_type in grammar.value_types().chain(&error_type).chain(&extern_type) {
            types.declare(value_type, &items);
        }

        let externs = grammar.terminals.enumerate().filter(|(_, t)| t.extern_pattern.is_some());
        let extern_names = externs.map(|(id, _)| {
            let name: String = lower_case(&variants[id].to_string());
            (id, ["is", "take"].map(|verb| items.fresh(&format!("{verb}_{name}"))))
        });
        let scanner_names = scanners(grammar).map(|path| (path.span.start, items.fresh("scanner")));
        Self {
            grammar,
            table,
            is_idle: slots.idle_productions(),
            signature: Signature::new(&grammar.rust.context, &names.runtime),
            action_names: action_names(grammar, &items),
            stack_names: stack_names(grammar, &slots),
            extern_names: extern_names.collect(),
            scanner_names: scanner_names.collect(),
            slots,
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

    pub fn stacks_type(&self) -> TokenStream {
        let (stacks, arguments) = (&self.names.stacks, &self.signature.arguments);
        quote!(#stacks #arguments)
    }

    /// The constant that holds the number of a terminal.
    pub fn terminal(&self, id: TerminalId) -> TokenStream {
        let (constants, variant) = (&self.names.terminal, &self.variants[id]);
        quote!(#constants::#variant)
    }

    pub fn recovers(&self) -> bool {
        self.grammar.options.recover || self.grammar.error_terminal.is_some()
    }
}

/// The paths after `with`.
pub fn scanners(grammar: &Grammar) -> impl Iterator<Item = &Snippet> {
    grammar.modes.iter().flat_map(|mode| &mode.rules).filter_map(|rule| match &rule.rest {
        Some(Rest::With(path)) => Some(path),
        _ => None,
    })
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

/// A stack is named after the first symbol that has its value there.
fn stack_names(grammar: &Grammar, slots: &Slots) -> IdVec<StackId, Ident> {
    let fields = Namespace::without(["marker"]);
    let mut owners: Map<StackId, &str> = Map::default();
    let nonterminals = grammar.nonterminals.ids().map(Symbol::Nonterminal);
    for symbol in nonterminals.chain(grammar.terminals.ids().map(Symbol::Terminal)) {
        if let Some(&(Part::Value, stack)) = slots.of(symbol).first() {
            owners.entry(stack).or_insert(grammar.name(symbol));
        }
    }
    let name = |(id, value_type): (StackId, &Option<ValueType>)| match value_type {
        None => fields.fresh("positions"),
        Some(ValueType::Text) => fields.fresh("texts"),
        Some(ValueType::List(_)) => fields.fresh(&format!("{}_lists", lower_case(owners[&id]))),
        Some(_) => fields.fresh(&format!("{}_values", lower_case(owners[&id]))),
    };
    slots.stacks.values.enumerate().map(name).collect()
}
