//! The lexer of a grammar that needs nothing but the longest match: `Token` as a logos enum.
//!
//! Programs may call `Token::lexer`, so its callbacks must find what is [withheld](super::patterns) from logos:
//!
//! - A *neighbour* is a pattern that may start as a withheld one does, as that of names beside keywords. It
//!   gets a callback.
//! - An *uncovered start* is a first character of a withheld pattern at which all neighbours may fail: the
//!   `@` of `"@media"`, or any letter if there are no names. These get a pattern of their own.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir};

use super::{delimiter, has_variant, patterns};
use crate::collections::{Map, group};
use crate::emit::module::Module;
use crate::emit::rust_text::number;
use crate::grammar::{Grammar, LexRule, Mode, Rest, TerminalId};
use crate::lexer::{
    ModePlan, Shortcut, class_of, detours, first_characters, lone_characters, overlap,
};

/// The attributes of the enum, and those of each variant.
#[derive(Default)]
pub struct Derive {
    pub on_enum: TokenStream,
    pub on_variants: Map<TerminalId, TokenStream>,
}

pub fn derive(module: &Module) -> Derive {
    let (grammar, plan): (&Grammar, &ModePlan) = (module.grammar, &module.lexer.modes[0]);
    // Even the patterns that the scanner keeps apart.
    let rules = patterns::given(plan);
    let (keyword_starts, wide_starts) = (&plan.all.keywords.starts, wide_starts(grammar, plan));
    // The callback of a logos `skip` cannot yield a token. The callback of any variant can.
    let any_variant = grammar.terminals.ids().find(|&id| has_variant(grammar, id));
    let mut derive = Derive::default();
    let mut uncovered: ClassUnicode = keyword_starts.clone();
    uncovered.union(&wide_starts);
    for (index, rule) in rules.iter().enumerate() {
        let firsts: ClassUnicode = first_characters(&rule.hir, grammar.reads_bytes());
        let mut covered: ClassUnicode = class_of('\0'..='\x7F');
        covered.intersect(&lone_characters(&rule.hir));
        uncovered.difference(&covered);

        let (callback, owner) = if overlap(&firsts, &wide_starts) {
            (Some(by_tables(any_variant)), rule.terminal.or(any_variant))
        } else if overlap(&firsts, keyword_starts) {
            let (own, rest) =
                (number(rule.number), scan_rest(module, rule).unwrap_or(quote!(|_| Ok(()))));
            (
                Some(quote!(|lexer| rt::keyword_or(lexer, #own, #rest))),
                rule.terminal.or(any_variant),
            )
        } else {
            (scan_rest(module, rule), rule.terminal)
        };
        let options: TokenStream = patterns::options(index, rules.len(), callback);
        match owner {
            Some(id) => derive
                .on_variants
                .entry(id)
                .or_default()
                .extend(patterns::attribute(rule, &options)),
            None => derive.on_enum.extend(patterns::skip(rule, &options)),
        }
    }
    let has_uncovered: bool = !uncovered.ranges().is_empty();
    if has_uncovered {
        let (regex, callback) = (class_regex(grammar, uncovered), by_tables(any_variant));
        let pattern = quote!(#regex, priority = 0, callback = #callback);
        match any_variant {
            Some(id) => {
                derive.on_variants.entry(id).or_default().extend(quote!(#[regex(#pattern)]));
            }
            None => derive.on_enum.extend(quote!(#[logos(skip(#pattern))])),
        }
    }
    derive.on_enum.extend(patterns::settings(grammar, !rules.is_empty() || has_uncovered));
    derive
}

/// The callback that lexes the token again, by the tables. Without any variant, all patterns are skips.
fn by_tables(any_variant: Option<TerminalId>) -> TokenStream {
    any_variant.map_or(quote!(rt::skip_by_tables), |_| quote!(rt::token_by_tables))
}

/// The characters that the wide patterns start with. Those beyond ASCII come all together, so that
/// the class is not wide itself.
fn wide_starts(grammar: &Grammar, plan: &ModePlan) -> ClassUnicode {
    let mut starts: ClassUnicode = class_of([]);
    for &rule in &plan.wide {
        starts.union(&first_characters(&plan.all.rules[rule].hir, true));
    }
    if !grammar.reads_bytes() && !starts.is_ascii() {
        starts.push(ClassUnicodeRange::new('\u{80}', char::MAX));
    }
    starts
}

/// Under `#![bytes]`, each character of `class` stands for the byte of its number.
fn class_regex(grammar: &Grammar, class: ClassUnicode) -> String {
    if !grammar.reads_bytes() {
        return Hir::class(Class::Unicode(class)).to_string();
    }
    let range = |range: &ClassUnicodeRange| {
        format!(r"\x{:02X}-\x{:02X}", u32::from(range.start()), u32::from(range.end()))
    };
    format!("(?-u)[{}]", class.iter().map(range).collect::<String>())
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
    let detours: Vec<u8> = detours(module.grammar, plan);
    let detour: TokenStream =
        if detours.is_empty() { quote!(()) } else { quote!(rt::ScannerDetour<'src, Self>) };

    // Where a byte is in several lists, the last counts.
    let mut by_byte = TokenStream::new();
    let mut list = |bytes: &[u8], shortcut: TokenStream| {
        let literal = Literal::byte_string(bytes);
        by_byte.extend((!bytes.is_empty()).then(|| quote!((#literal, #shortcut),)));
    };
    list(plan.words.as_ref().map_or(&[], |words| &words.starts), quote!(rt::Shortcut::Word));
    list(&plan.long_starts, quote!(rt::Shortcut::Long));
    list(&detours, quote!(rt::Shortcut::Detour));
    let single_bytes = plan
        .shortcuts
        .iter()
        .map(|&(byte, Shortcut::Blank(rule) | Shortcut::Token(rule))| (rule, byte));
    for (rule, bytes) in group(single_bytes) {
        list(&bytes, of_rule(&mode.rules[rule]));
    }

    let has_long: bool = !plan.long_starts.is_empty();
    let finds_rules: bool = plan.words.is_some() || has_long;
    let by_rule = mode.rules.iter().filter(|_| finds_rules).map(|rule| of_rule(rule));
    quote! {
        impl rt::Shortcuts for Token {
            type Detour<'src> = #detour;
            const BY_BYTE: &[rt::Shortcut<Self>; 256] = &rt::shortcuts(&[#by_byte]);
            const HAS_LONG: bool = #has_long;
            const BY_RULE: &[rt::Shortcut<Self>] = &[#(#by_rule),*];
        }
    }
}
