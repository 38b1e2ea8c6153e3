//! The attributes that tell logos the patterns of one mode.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

use super::keywords::Lookup;
use crate::codegen::module::Module;
use crate::codegen::rust_text::{number, tokens};
use crate::grammar::{LexRule, Mode};
use crate::syntax::ast::{Matcher, Rest};

/// What makes an enum the lexer of a mode.
pub struct Patterns {
    pub on_enum: TokenStream,
    /// For each rule, the attributes of its variant.
    pub on_variants: Vec<TokenStream>,
    /// The items that the attributes name.
    pub items: TokenStream,
}

/// `variants` has, for each rule, its variant of the enum `name`, or None if logos is to skip it.
pub fn patterns(
    module: &Module,
    mode: &Mode,
    name: &Ident,
    variants: &[Option<Ident>],
) -> Patterns {
    let lookup: Option<Lookup> = Lookup::of(mode);
    let mut patterns = Patterns {
        on_enum: derive_logos(),
        on_variants: vec![quote!(); variants.len()],
        items: quote!(),
    };
    for (index, (rule, variant)) in mode.rules.iter().zip(variants).enumerate() {
        let (mut callback, mut owner): (Option<TokenStream>, Option<usize>) =
            (scan_rest(module, rule), variant.as_ref().map(|_| index));
        match &lookup {
            Some(_) if mode.keywords.contains(index) => continue,
            Some(lookup) if lookup.is_rival(rule) => {
                let earlier: Literal = number(mode.keywords.rules.partition_point(|&k| k < index));
                let own = variant.as_ref().map_or(quote!(None), |own| quote!(Some(#name::#own)));
                let rest: TokenStream = callback.unwrap_or_else(|| quote!(|_| Ok(())));
                callback = Some(quote!(|lexer| rt::keyword_or(lexer, #earlier, #own, #rest)));
                // The callback of a logos `skip` cannot yield a token. That of any variant can.
                owner = owner.or(Some(mode.keywords.rules[0]));
            }
            _ => {}
        }
        let options: TokenStream = options(mode, index, callback);
        match owner {
            Some(owner) => patterns.on_variants[owner].extend(attribute(&rule.opener, &options)),
            None => patterns.on_enum.extend(skip(&rule.opener, &options)),
        }
    }
    if let Some(lookup) = lookup {
        patterns.items = lookup.table(name, variants);
        patterns.add_lone_starts(mode, name, &lookup);
    }
    patterns
}

impl Patterns {
    /// Adds a pattern, the weakest of all, for the starts of keywords where no other is sure to
    /// match. It hides logos's own errors, so an enum of the rules that it hides finds those again.
    fn add_lone_starts(&mut self, mode: &Mode, name: &Ident, lookup: &Lookup) {
        let Some(starts) = lookup.uncovered_starts() else { return };
        let hidden: Ident = format_ident!("Unfinished{name}");
        let skips = lookup
            .hidden_rules()
            .map(|index| skip(&mode.rules[index].opener, &options(mode, index, None)));
        let derive: TokenStream = derive_logos();
        self.items.extend(quote!(#derive #(#skips)* enum #hidden {}));
        self.on_variants[mode.keywords.rules[0]].extend(quote! {
            #[regex(#starts, priority = 0, callback = |lexer| rt::keyword_or_error(lexer, #hidden::lexer))]
        });
    }
}

fn derive_logos() -> TokenStream {
    quote! {
        #[derive(logos::Logos)]
        #[logos(crate = ::lrgen_runtime::logos, error = LexError)]
    }
}

fn attribute(matcher: &Matcher, options: &TokenStream) -> TokenStream {
    let text: &str = &matcher.text;
    if matcher.is_regex {
        let regex: TokenStream = regex(matcher);
        quote!(#[regex(#regex, #options, allow_greedy = true)])
    } else {
        quote!(#[token(#text, #options)])
    }
}

fn skip(matcher: &Matcher, options: &TokenStream) -> TokenStream {
    let regex: TokenStream = regex(matcher);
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

/// To logos, order means nothing, so an earlier rule gets a higher priority.
fn options(mode: &Mode, index: usize, callback: Option<TokenStream>) -> TokenStream {
    let (priority, callback) = (number(mode.rules.len() - index), callback.into_iter());
    quote!(priority = #priority #(, callback = #callback)*)
}

/// The callback that takes the rest of a token which its pattern only opens.
fn scan_rest(module: &Module, rule: &LexRule) -> Option<TokenStream> {
    let (open, is_token) = (&rule.opener.text, rule.terminal.is_some());
    let scan: TokenStream = match rule.rest.as_ref()? {
        Rest::Between(close) => {
            let close: &str = &close.text;
            quote!(|_, rest| rt::between(rest, #close))
        }
        Rest::Nested(close) => {
            let close: &str = &close.text;
            quote!(|_, rest| rt::nested(rest, #open, #close))
        }
        Rest::With(path) => {
            let scanner: &Ident = &module.scanner_names[&path.span.start];
            quote!(super::#scanner)
        }
    };
    let unclosed = if is_token { quote!(UnclosedToken) } else { quote!(UnclosedComment) };
    Some(quote!(|lexer| rt::extend(lexer, LexError::#unclosed, #scan)))
}
