//! The attributes that tell logos the patterns of one mode.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

use super::keywords::Lookup;
use crate::emit::rust_text::{number, tokens};
use crate::grammar::{Grammar, LexRule, print_regex};
use crate::lexer::PatternSet;

/// What makes an enum the lexer of a mode.
pub struct Patterns {
    pub on_enum: TokenStream,
    /// For each rule, the attributes of its variant.
    pub on_variants: Vec<TokenStream>,
    /// The items that the attributes name.
    pub items: TokenStream,
}

/// `variants` has, for each rule, its variant of the enum `name`, or None if logos is to skip it.
/// `scan_rest` gives the callback of a rule whose pattern only opens it.
pub fn patterns(
    grammar: &Grammar,
    set: &PatternSet,
    name: &Ident,
    variants: &[Option<Ident>],
    scan_rest: impl Fn(&LexRule) -> Option<TokenStream>,
) -> Patterns {
    let lookup: Option<Lookup> = Lookup::of(set);
    let mut patterns = Patterns {
        on_enum: settings(grammar, !set.rules.is_empty()),
        on_variants: vec![quote!(); variants.len()],
        items: quote!(),
    };
    for (index, (rule, variant)) in set.rules.iter().zip(variants).enumerate() {
        let (mut callback, mut owner): (Option<TokenStream>, Option<usize>) =
            (scan_rest(rule), variant.as_ref().map(|_| index));
        match &lookup {
            Some(_) if set.keywords.contains(index) => continue,
            Some(lookup) if lookup.is_neighbour(index) => {
                let earlier: Literal = number(set.keywords.rules.partition_point(|&k| k < index));
                let token =
                    variant.as_ref().map_or(quote!(None), |variant| quote!(Some(#name::#variant)));
                let rest: TokenStream = callback.unwrap_or_else(|| quote!(|_| Ok(())));
                callback = Some(quote!(|lexer| rt::keyword_or(lexer, #earlier, #token, #rest)));
                // The callback of a logos `skip` cannot yield a token. The callback of any variant can.
                owner = owner.or(Some(set.keywords.rules[0]));
            }
            _ => {}
        }
        let options: TokenStream = options(set, index, callback);
        match owner {
            Some(owner) => patterns.on_variants[owner].extend(attribute(rule, &options)),
            None => patterns.on_enum.extend(skip(rule, &options)),
        }
    }
    if let Some(lookup) = lookup {
        patterns.items = lookup.table(name, variants);
        patterns.add_lone_starts(grammar, set, name, &lookup);
    }
    patterns
}

impl Patterns {
    /// Adds a pattern, the weakest of all, for the starts of keywords where no other is sure to
    /// match. That pattern hides logos's errors, so an enum of the rules that it hides finds them again.
    fn add_lone_starts(
        &mut self,
        grammar: &Grammar,
        set: &PatternSet,
        name: &Ident,
        lookup: &Lookup,
    ) {
        let Some(starts) = lookup.uncovered_starts() else { return };
        let hidden: Ident = format_ident!("Unfinished{name}");
        let skips =
            lookup.hidden_rules().map(|index| skip(&set.rules[index], &options(set, index, None)));
        let settings: TokenStream = settings(grammar, lookup.hidden_rules().next().is_some());
        self.items.extend(quote!(#settings #(#skips)* enum #hidden {}));
        self.on_variants[set.keywords.rules[0]].extend(quote! {
            #[regex(#starts, priority = 0, callback = |lexer| rt::keyword_or_error(lexer, #hidden::lexer))]
        });
    }
}

/// The attribute that [`logos::expand`](super::logos::expand) looks for.
fn settings(grammar: &Grammar, has_patterns: bool) -> TokenStream {
    let bytes: Option<TokenStream> = grammar.reads_bytes().then(|| quote!(, utf8 = false));
    // For an enum without patterns, logos writes an `unreachable!`, which a crate may forbid.
    let no_match = (!has_patterns).then(|| quote!(#[logos(skip(r"[^\s\S]", priority = 0))]));
    quote!(#[logos(crate = logos, error = LexError #bytes)] #no_match)
}

fn attribute(rule: &LexRule, options: &TokenStream) -> TokenStream {
    let text: &str = &rule.opener.text;
    if rule.opener.is_regex {
        let regex: TokenStream = regex(rule);
        quote!(#[regex(#regex, #options, allow_greedy = true)])
    } else {
        quote!(#[token(#text, #options)])
    }
}

fn skip(rule: &LexRule, options: &TokenStream) -> TokenStream {
    let regex: TokenStream = regex(rule);
    quote!(#[logos(skip(#regex, #options, allow_greedy = true))])
}

fn regex(LexRule { opener, hir, .. }: &LexRule) -> TokenStream {
    // To logos, `(?&` starts a reference to a subpattern, even in a class. A print escapes it.
    let text: String = match &opener.text {
        text if !opener.is_regex => regex_syntax::escape(text),
        text if text.contains("(?&") => print_regex(hir),
        text => text.clone(),
    };
    let is_plain: bool = text.chars().all(|letter| matches!(letter, ' ' | '!' | '#'..='~'));
    if is_plain { tokens(&format!("r\"{text}\"")) } else { quote!(#text) }
}

/// The options of the pattern at `index`. To logos, order means nothing, so an earlier rule gets a higher priority.
fn options(set: &PatternSet, index: usize, callback: Option<TokenStream>) -> TokenStream {
    let (priority, callback) = (number(set.rules.len() - index), callback.into_iter());
    quote!(priority = #priority #(, callback = #callback)*)
}
