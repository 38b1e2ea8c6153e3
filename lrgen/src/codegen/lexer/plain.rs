//! The lexer of a grammar that needs nothing but the longest match: `Token` as a logos enum.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

use super::delimiter;
use super::patterns::{Patterns, patterns};
use crate::codegen::module::Module;
use crate::collections::Map;
use crate::grammar::{LexRule, Mode, Rest, TerminalId};
use crate::lexer::{PatternSet, Shortcut, detours};

/// The attributes of the enum, those of each variant, and the items that they name.
#[derive(Default)]
pub struct Derive {
    pub on_enum: TokenStream,
    pub on_variants: Map<TerminalId, TokenStream>,
    pub items: TokenStream,
}

pub fn derive(module: &Module) -> Derive {
    let (grammar, mode): (_, &Mode) = (module.grammar, &module.grammar.modes[0]);
    // Programs may call `Token::lexer`, so it has even the patterns that the scanner keeps apart.
    let all = module.lexer.has_rivals().then(|| PatternSet::new(grammar, mode, |_| true));
    let set: &PatternSet = all.as_ref().unwrap_or(&module.lexer.modes[0].matcher);
    let variants: Vec<Option<Ident>> =
        mode.rules.iter().map(|rule| rule.terminal.map(|id| module.variants[id].clone())).collect();
    let Patterns { on_enum, on_variants, items } =
        patterns(grammar, set, &format_ident!("Token"), &variants, |rule| scan_rest(module, rule));
    let mut by_terminal: Map<TerminalId, TokenStream> = Map::default();
    for (rule, attributes) in mode.rules.iter().zip(on_variants) {
        if let Some(id) = rule.terminal {
            by_terminal.entry(id).or_default().extend(attributes);
        }
    }
    Derive { on_enum, on_variants: by_terminal, items }
}

/// The callback that takes the rest of a token which its pattern only opens.
fn scan_rest(module: &Module, rule: &LexRule) -> Option<TokenStream> {
    let scan: TokenStream = match rule.rest.as_ref()? {
        Rest::Between([_, close]) => {
            let close: TokenStream = delimiter(close);
            quote!(|_, rest| rt::between(rest, #close))
        }
        Rest::Nested(delimiters) => {
            let [open, close] = delimiters.each_ref().map(delimiter);
            quote!(|_, rest| rt::nested(rest, #open, #close))
        }
        Rest::With(path) => {
            let scanner: &Ident = module.scanners.name(path);
            quote!(super::#scanner)
        }
    };
    let unclosed = rule.terminal.map_or(quote!(UnclosedComment), |_| quote!(UnclosedToken));
    Some(quote!(|lexer| rt::extend(lexer, LexError::#unclosed, #scan)))
}

/// The table in front of logos.
pub fn shortcuts(module: &Module) -> TokenStream {
    let (mut blanks, mut tokens): (Vec<u8>, Vec<TokenStream>) = Default::default();
    for &(byte, Shortcut::Blank(rule) | Shortcut::Token(rule)) in &module.lexer.modes[0].shortcuts {
        if let Some(terminal) = module.grammar.modes[0].rules[rule].terminal {
            let (byte, variant) = (Literal::byte_character(byte), &module.variants[terminal]);
            tokens.push(quote!((#byte, Self::#variant)));
        } else {
            blanks.push(byte);
        }
    }
    let detours: Vec<u8> =
        detours(module.grammar, &module.grammar.modes[0], &module.lexer.modes[0]);
    let detour: TokenStream =
        if detours.is_empty() { quote!(()) } else { quote!(rt::ScannerDetour<'src, Self>) };
    let [blanks, detours] = [blanks, detours].map(|bytes| Literal::byte_string(&bytes));
    quote! {
        impl rt::Shortcuts for Token {
            type Detour<'src> = #detour;
            const BY_BYTE: &[rt::Shortcut<Self>; 256] = &rt::shortcuts(#blanks, &[#(#tokens),*], #detours);
        }
    }
}
