//! The lexer of a grammar that needs nothing but the longest match: `Token` as a logos enum.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

use super::delimiter;
use super::patterns::{Patterns, patterns};
use crate::collections::{Map, group};
use crate::emit::module::Module;
use crate::grammar::{LexRule, Mode, Rest, TerminalId};
use crate::lexer::{ModePlan, PatternSet, Shortcut, detours};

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
    let all = module.lexer.has_rivals().then(|| PatternSet::new(grammar, mode, &|_| true));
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

/// The tables in front of logos.
pub fn shortcuts(module: &Module) -> TokenStream {
    let (mode, plan): (&Mode, &ModePlan) = (&module.grammar.modes[0], &module.lexer.modes[0]);
    let of_rule = |rule: &LexRule| match rule.terminal {
        _ if rule.rest.is_some() => quote!(rt::Shortcut::None),
        Some(terminal) => {
            let variant: &Ident = &module.variants[terminal];
            quote!(rt::Shortcut::Token(Self::#variant))
        }
        None => quote!(rt::Shortcut::Blank),
    };
    let detours: Vec<u8> = detours(module.grammar, mode, plan);
    let detour: TokenStream =
        if detours.is_empty() { quote!(()) } else { quote!(rt::ScannerDetour<'src, Self>) };

    // Where a byte is in several lists, the last counts.
    let mut by_byte = TokenStream::new();
    let mut list = |bytes: &[u8], shortcut: TokenStream| {
        let literal = Literal::byte_string(bytes);
        by_byte.extend((!bytes.is_empty()).then(|| quote!((#literal, #shortcut),)));
    };
    list(plan.words.as_ref().map_or(&[], |words| &words.starts), quote!(rt::Shortcut::Word));
    list(plan.long.as_ref().map_or(&[], |long| &long.firsts), quote!(rt::Shortcut::Long));
    list(&detours, quote!(rt::Shortcut::Detour));
    let single_bytes = plan
        .shortcuts
        .iter()
        .map(|&(byte, Shortcut::Blank(rule) | Shortcut::Token(rule))| (rule, byte));
    for (rule, bytes) in group(single_bytes) {
        list(&bytes, of_rule(&mode.rules[rule]));
    }

    let finds_rules: bool = plan.words.is_some() || plan.long.is_some();
    let by_rule = mode.rules.iter().filter(|_| finds_rules).map(of_rule);
    quote! {
        impl rt::Shortcuts for Token {
            type Detour<'src> = #detour;
            const BY_BYTE: &[rt::Shortcut<Self>; 256] = &rt::shortcuts(&[#by_byte]);
            const WORDS: Option<rt::Words<'static>> = LEXER.modes[0].words;
            const LONG: Option<rt::Automaton<'static>> = LEXER.modes[0].long;
            const BY_RULE: &[rt::Shortcut<Self>] = &[#(#by_rule),*];
        }
    }
}
