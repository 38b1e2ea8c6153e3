//! The `Token` enum, as a logos derive. With modes, each mode is a logos enum of its own.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

use super::module::Module;
use super::names::camel_case;
use super::rust_text::{code_span, documentation, number, tokens};
use super::shortcuts::{Shortcuts, shortcuts};
use crate::collections::{Id, Map};
use crate::grammar::{END, LexRule, Mode, ModeSwitch, TerminalId};
use crate::syntax::ast::{Matcher, Rest};

pub fn items(module: &Module) -> TokenStream {
    let grammar = module.grammar;
    let has_modes: bool =
        grammar.modes.len() > 1 || grammar.modes[0].rules.iter().any(|rule| rule.switch.is_some());
    let (derive, mut patterns) = if has_modes { Default::default() } else { plain(module) };
    let ids = grammar.terminals.ids().filter(|&id| id != END && Some(id) != grammar.error_terminal);
    let variants: Vec<TokenStream> = ids
        .map(|id| {
            let doc: TokenStream =
                documentation(&format!("The token {}.", code_span(&grammar.terminals[id].name)));
            let (name, terminal) = (&module.variants[id], number(id.index()));
            let patterns: Option<TokenStream> = patterns.remove(&id);
            quote!(#doc #patterns #name = #terminal)
        })
        .collect();
    let (representation, terminal) = if variants.is_empty() {
        (quote!(), quote!(match self {}))
    } else {
        (quote!(#[repr(u16)]), quote!(self as u16))
    };
    let invalid: Literal = number(grammar.terminals.len());
    let (scanner, modes) = if has_modes {
        (quote!(ModalScanner), modal(module))
    } else {
        (quote!(PlainScanner), shortcut_table(module))
    };
    quote! {
        use ::lrgen_runtime::{__private as rt, LexError, logos};

        /// The tokens of the grammar.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #derive
        #representation
        pub enum Token { #(#variants),* }

        impl rt::Vocabulary for Token {
            const INVALID: u16 = #invalid;
            #[inline]
            fn terminal(self) -> u16 { #terminal }
        }

        #modes

        pub type Scanner<'src> = rt::#scanner<'src, Token>;

        /// Every token of `source`, with its bytes.
        pub fn tokens(source: &str) -> impl Iterator<Item = (Result<Token, LexError>, rt::Range<usize>)> + '_ {
            rt::tokens::<Scanner<'_>>(source)
        }
    }
}

fn derive_logos() -> TokenStream {
    quote! {
        #[derive(logos::Logos)]
        #[logos(crate = ::lrgen_runtime::logos, error = LexError)]
    }
}

/// Each rule with its priority. To logos, order means nothing.
fn ranked(mode: &Mode) -> impl Iterator<Item = (&LexRule, usize)> {
    mode.rules.iter().zip((1..=mode.rules.len()).rev())
}

/// The attributes of the enum, and those of each variant.
fn plain(module: &Module) -> (TokenStream, Map<TerminalId, TokenStream>) {
    let (mut derive, mut patterns): (TokenStream, Map<TerminalId, TokenStream>) =
        (derive_logos(), Map::default());
    for (rule, priority) in ranked(&module.grammar.modes[0]) {
        match rule.terminal {
            Some(id) => patterns.entry(id).or_default().extend(attribute(module, rule, priority)),
            None => derive.extend(skip(module, rule, priority)),
        }
    }
    (derive, patterns)
}

fn shortcut_table(module: &Module) -> TokenStream {
    let Shortcuts { blanks, tokens } = shortcuts(&module.grammar.modes[0]);
    let blanks = Literal::byte_string(&blanks);
    let bytes = tokens.iter().map(|&(byte, _)| Literal::byte_character(byte));
    let variants = tokens.iter().map(|&(_, terminal)| &module.variants[terminal]);
    quote! {
        impl rt::Shortcuts for Token {
            const BY_BYTE: &[rt::Shortcut<Self>; 256] = &rt::shortcuts(#blanks, &[#((#bytes, Self::#variants)),*]);
        }
    }
}

fn modal(module: &Module) -> TokenStream {
    let (mut enums, mut arms): (TokenStream, TokenStream) = Default::default();
    for (place, mode) in module.grammar.modes.iter().enumerate() {
        let name: Ident = format_ident!("Mode{place}{}", camel_case(&mode.name));
        let (mut derive, mut variants, mut meanings) = (derive_logos(), quote!(), quote!());
        for (rule, priority) in ranked(mode) {
            let (variant, token): (Ident, TokenStream) =
                match rule.terminal.map(|id| &module.variants[id]) {
                    Some(variant) => (variant.clone(), quote!(Some(Token::#variant))),
                    None if rule.switch.is_some() => (format_ident!("Skip"), quote!(None)),
                    None => {
                        derive.extend(skip(module, rule, priority));
                        continue;
                    }
                };
            let switch: TokenStream = match rule.switch {
                None => quote!(Stay),
                Some(ModeSwitch::Pop) => quote!(Pop),
                Some(ModeSwitch::Push(mode)) => tokens(&format!("Push({mode})")),
            };
            let variant: Ident = format_ident!("{variant}_{priority}");
            let attribute: TokenStream = attribute(module, rule, priority);
            variants.extend(quote!(#attribute #variant,));
            meanings.extend(quote!(#name::#variant => (#token, rt::Switch::#switch),));
        }
        enums.extend(quote!(#derive enum #name { #variants }));
        let place: Literal = number(place);
        arms.extend(quote!(#place => rt::lex_at(source, offset, |lexeme: #name| match lexeme { #meanings }),));
    }
    quote! {
        #enums
        impl rt::Modes for Token {
            fn lex_in(mode: u16, source: &str, offset: usize) -> rt::Scanned<Self> {
                match mode { #arms _ => None }
            }
        }
    }
}

fn attribute(module: &Module, rule: &LexRule, priority: usize) -> TokenStream {
    let (options, text) = (options(module, rule, priority), &rule.opener.text);
    if rule.opener.is_regex {
        let regex: TokenStream = regex(&rule.opener);
        quote!(#[regex(#regex, #options, allow_greedy = true)])
    } else {
        quote!(#[token(#text, #options)])
    }
}

fn skip(module: &Module, rule: &LexRule, priority: usize) -> TokenStream {
    let (regex, options) = (regex(&rule.opener), options(module, rule, priority));
    quote!(#[logos(skip(#regex, #options, allow_greedy = true))])
}

fn regex(matcher: &Matcher) -> TokenStream {
    let text: String =
        if matcher.is_regex { matcher.text.clone() } else { regex_syntax::escape(&matcher.text) };
    // To logos, `(?&` starts a reference to a subpattern, even in a class.
    let text: String = text.replace("(?&", r"(?\x26");
    let is_plain: bool = text.chars().all(|letter| matches!(letter, ' ' | '!' | '#'..='~'));
    if is_plain { tokens(&format!("r\"{text}\"")) } else { quote!(#text) }
}

fn options(module: &Module, rule: &LexRule, priority: usize) -> TokenStream {
    let priority: Literal = number(priority);
    let (open, is_token) = (&rule.opener.text, rule.terminal.is_some());
    let scan: TokenStream = match &rule.rest {
        None => return quote!(priority = #priority),
        Some(Rest::Between(close)) => {
            let close: &str = &close.text;
            quote!(|_, rest| rt::between(rest, #close))
        }
        Some(Rest::Nested(close)) => {
            let close: &str = &close.text;
            quote!(|_, rest| rt::nested(rest, #open, #close))
        }
        Some(Rest::With(path)) => {
            let scanner: &Ident = &module.scanner_names[&path.span.start];
            quote!(super::#scanner)
        }
    };
    let unclosed = if is_token { quote!(UnclosedToken) } else { quote!(UnclosedComment) };
    quote!(priority = #priority, callback = |lexer| rt::extend(lexer, LexError::#unclosed, #scan))
}
