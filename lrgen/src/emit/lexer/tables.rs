//! The scanner's tables as constants. The runtime's `LexerTables` describes them.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{ToTokens, format_ident, quote};

use super::{delimiter, words};
use crate::collections::Id;
use crate::emit::module::Module;
use crate::emit::rust_text::number;
use crate::grammar::{Condition, Layout, LexRule, Mode, ModeSwitch, Rest};
use crate::lexer::{self, Automaton, AutomatonId, ModePlan, Rival};

pub fn automata(module: &Module) -> TokenStream {
    let automata = module.lexer.automata.enumerate().map(|(id, Automaton { columns, width, cells })| {
        let (name, index, width) = (automaton_name(id), number(id.index()), number(*width));
        let (columns, cells) = (Literal::byte_string(columns), Literal::byte_string(cells));
        quote! {
            const #name: rt::Automaton =
                rt::Automaton { number: #index, columns: #columns, width: #width, cells: #cells };
        }
    });
    quote!(#(#automata)*)
}

pub fn constants(module: &Module) -> TokenStream {
    let (grammar, lexer) = (module.grammar, module.lexer);
    let modes = grammar.modes.iter().zip(&lexer.modes).map(|(own, plan)| mode(module, own, plan));
    let layout: TokenStream = option(grammar.layout.as_ref().map(|own| layout(module, own)));
    let (invalid, is_utf8) = (number(grammar.terminals.len()), !grammar.reads_bytes());
    let has_switches: bool = grammar.lex_rules().any(|rule| rule.switch.is_some());
    let (has_rivals, is_contextual): (bool, bool) = (lexer.has_rivals(), grammar.is_contextual());
    quote! {
        const TABLES: rt::LexerTables = rt::LexerTables {
            modes: &[#(#modes),*],
            layout: #layout,
            invalid: #invalid,
            is_utf8: #is_utf8,
            has_switches: #has_switches,
            has_rivals: #has_rivals,
            is_contextual: #is_contextual,
        };
    }
}

pub fn option(value: Option<impl ToTokens>) -> TokenStream {
    value.map_or(quote!(None), |value| quote!(Some(#value)))
}

pub fn automaton_name(id: AutomatonId) -> Ident {
    format_ident!("AUTOMATON_{}", id.index())
}

fn mode(module: &Module, mode: &Mode, plan: &ModePlan) -> TokenStream {
    let starts = lexer::starts(module.grammar, mode, plan).map(Literal::u32_unsuffixed);
    let words: TokenStream = option(plan.words.as_ref().map(words::table));
    let long: TokenStream = option(plan.long.as_ref().map(|long| automaton_name(long.automaton)));
    let rules = mode.rules.iter().enumerate();
    let rules = rules.map(|(index, own)| rule(module, own, plan.not_before.get(&index).copied()));
    let rivals = plan.rivals.iter().map(|rival| match rival {
        Rival::Pattern(rule, id) => {
            let (rule, automaton) = (number(*rule), automaton_name(*id));
            quote!(rt::Rival::Pattern(#rule, #automaton))
        }
        Rival::Literals(lists, id) => {
            let lists =
                lists.iter().map(|rules| rules.iter().copied().map(number).collect::<Vec<_>>());
            let automaton: Ident = automaton_name(*id);
            quote!(rt::Rival::Literals(&[#(&[#(#lists),*]),*], #automaton))
        }
    });
    let switches = lexer::switches(mode).map(|(terminal, own)| {
        let (terminal, switch) = (number(terminal.index()), switch(Some(own)));
        quote!((#terminal, #switch))
    });
    quote! {
        rt::Mode {
            starts: &[#(#starts),*],
            words: #words,
            long: #long,
            rules: &[#(#rules),*],
            rivals: &[#(#rivals),*],
            switches: &[#(#switches),*],
        }
    }
}

fn rule(module: &Module, rule: &LexRule, not_before: Option<AutomatonId>) -> TokenStream {
    let terminal =
        rule.terminal.map_or(quote!(rt::SKIP), |id| number(id.index()).into_token_stream());
    let ends_lines: bool = lexer::ends_lines(module.grammar, rule);
    if rule.switch.is_none() && rule.rest.is_none() && !ends_lines && !rule.is_guarded() {
        return quote!(rt::LexRule::of(#terminal));
    }
    let guards: TokenStream = option(rule.is_guarded().then(|| {
        let (is_contextual, not_before) = (rule.guards.contextual.is_some(), option(not_before.map(automaton_name)));
        let condition = option(rule.guards.condition.as_ref().map(|own| condition(module, own)));
        quote!(&rt::Guards { is_contextual: #is_contextual, not_before: #not_before, condition: #condition })
    }));
    let (switch, rest) =
        (switch(rule.switch), option(rule.rest.as_ref().map(|own| rest(module, own))));
    quote!(rt::LexRule { terminal: #terminal, switch: #switch, ends_lines: #ends_lines, rest: #rest, guards: #guards })
}

fn condition(module: &Module, condition: &Condition) -> TokenStream {
    let number: Literal = module.conditions.number(&condition.body);
    let (names_context, names_text): (bool, bool) =
        (condition.names_context, condition.names_text());
    quote!(rt::Condition { number: #number, names_context: #names_context, names_text: #names_text })
}

fn switch(switch: Option<ModeSwitch>) -> TokenStream {
    match switch {
        None => quote!(rt::Switch::Stay),
        Some(ModeSwitch::Pop) => quote!(rt::Switch::Pop),
        Some(ModeSwitch::To(mode)) => {
            let mode: Literal = number(mode);
            quote!(rt::Switch::To(#mode))
        }
        Some(ModeSwitch::Push(mode)) => {
            let mode: Literal = number(mode);
            quote!(rt::Switch::Push(#mode))
        }
    }
}

fn rest(module: &Module, rest: &Rest) -> TokenStream {
    let (kind, delimiters) = match rest {
        Rest::Between(delimiters) => (quote!(Between), delimiters),
        Rest::Nested(delimiters) => (quote!(Nested), delimiters),
        Rest::With(path) => {
            let function: Literal = module.scanners.number(path);
            return quote!(&rt::Rest::With(#function));
        }
    };
    let [open, close] = delimiters.each_ref().map(delimiter);
    quote!(&rt::Rest::#kind(#open, #close))
}

fn layout(module: &Module, layout: &Layout) -> TokenStream {
    let Layout { is_contextual, descriptions, .. } = layout;
    let newline: Literal = number(layout.newline.index());
    let indent: TokenStream = option(layout.indent.map(|pair| {
        let [indent, dedent] = pair.map(|id| number(id.index()));
        quote!((#indent, #dedent))
    }));
    let roles = Literal::byte_string(&lexer::roles(module.grammar, layout));
    quote! {
        &rt::Layout {
            newline: #newline,
            is_contextual: #is_contextual,
            indent: #indent,
            roles: #roles,
            descriptions: [#(#descriptions),*],
        }
    }
}
