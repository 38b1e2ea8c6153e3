//! The attributes that tell logos the patterns of one mode.
//!
//! logos makes code for each state of its DFA, so hundreds of keywords, or a `\w{1,32}`, take minutes to
//! compile. Keywords and wide patterns are therefore *withheld* from it, and matched by the tables.

use std::rc::Rc;

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use crate::emit::rust_text::{number, tokens};
use crate::grammar::{Grammar, LexRule};
use crate::lexer::ModePlan;

/// The rules that logos can take: all but the keywords and the wide ones.
pub fn given(plan: &ModePlan) -> Vec<&Rc<LexRule>> {
    let others = plan.all.others.iter().map(|&(rule, _)| &plan.all.rules[rule]);
    others.filter(|rule| plan.wide.binary_search(&rule.number).is_err()).collect()
}

/// The attribute that [`logos::expand`](super::logos::expand) looks for.
pub fn settings(grammar: &Grammar, has_patterns: bool) -> TokenStream {
    let bytes: Option<TokenStream> = grammar.reads_bytes().then(|| quote!(, utf8 = false));
    // For an enum without patterns, logos writes an `unreachable!`, which a crate may forbid.
    let no_match = (!has_patterns).then(|| quote!(#[logos(skip(r"[^\s\S]", priority = 0))]));
    quote!(#[logos(crate = logos, error = LexError #bytes)] #no_match)
}

/// The attribute of the variant that yields `rule`.
pub fn attribute(rule: &LexRule, options: &TokenStream) -> TokenStream {
    let text: &str = &rule.opener.text;
    if rule.opener.is_regex {
        let regex: TokenStream = regex(rule);
        quote!(#[regex(#regex, #options, allow_greedy = true)])
    } else {
        quote!(#[token(#text, #options)])
    }
}

/// The attribute of an enum that skips `rule`.
pub fn skip(rule: &LexRule, options: &TokenStream) -> TokenStream {
    let regex: TokenStream = regex(rule);
    quote!(#[logos(skip(#regex, #options, allow_greedy = true))])
}

fn regex(rule: &LexRule) -> TokenStream {
    let text: String = rule.regex();
    let is_plain: bool = text.chars().all(|letter| matches!(letter, ' ' | '!' | '#'..='~'));
    if is_plain { tokens(&format!("r\"{text}\"")) } else { quote!(#text) }
}

/// The options of the pattern at `index` among so many. To logos, order means nothing, so an earlier
/// rule gets a higher priority.
pub fn options(index: usize, count: usize, callback: Option<TokenStream>) -> TokenStream {
    let (priority, callback): (Literal, _) = (number(count - index), callback.into_iter());
    quote!(priority = #priority #(, callback = #callback)*)
}
