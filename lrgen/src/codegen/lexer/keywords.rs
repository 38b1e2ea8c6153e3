//! Takes a mode's keywords away from logos, and writes them as a table.
//!
//! logos makes code for each letter of each keyword, and hundreds of keywords take minutes to
//! compile. A table costs nothing. The runtime's `lexing/keywords.rs` reads it, and explains it.
//!
//! The table is only read from callbacks, so one must run wherever a keyword may start:
//!
//! - A *rival* is a pattern that may start as a keyword does, such as that of names. It gets one.
//! - An *uncovered start* is a first character of a keyword at which all rivals may fail: the `@`
//!   of `"@media"`, or any letter if there are no names. These get a pattern of their own.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;
use regex_syntax::hir::{Class, ClassUnicode, Hir};

use super::characters::{class_of, first_characters, lone_characters, overlap};
use super::keyword_table::{cells, continues, filter};
use crate::grammar::{Keywords, LexRule, Mode};

/// A trie of up to this many states stays with logos, if its keywords have no rivals. For JSON's
/// `true`, `false` and `null`, that is faster by a quarter. Beside names, the table is faster.
const MOST_STATES_FOR_LOGOS: usize = 32;

/// How logos comes to look up the keywords of a mode.
pub struct Lookup<'a> {
    mode: &'a Mode,
    starts: ClassUnicode,
    uncovered: ClassUnicode,
}

impl<'a> Lookup<'a> {
    /// None if logos keeps them.
    pub fn of(mode: &'a Mode) -> Option<Self> {
        let starts: ClassUnicode =
            class_of(mode.keywords.spellings.iter().flat_map(|word| word[0].iter().copied()));
        let mut uncovered: ClassUnicode = starts.clone();
        for (_, rule) in other_rules(mode) {
            uncovered.difference(&lone_characters(&rule.hir));
        }
        let lookup = Self { mode, starts, uncovered };
        let has_rivals: bool = other_rules(mode).any(|(_, rule)| lookup.is_rival(rule));
        (has_rivals || mode.keywords.trie.len() > MOST_STATES_FOR_LOGOS).then_some(lookup)
    }

    pub fn is_rival(&self, rule: &LexRule) -> bool {
        overlap(&first_characters(&rule.hir), &self.starts)
    }

    /// As a regex, if there are any.
    pub fn uncovered_starts(&self) -> Option<String> {
        let regex = || Hir::class(Class::Unicode(self.uncovered.clone())).to_string();
        (!self.uncovered.ranges().is_empty()).then(regex)
    }

    /// The indices of the rivals that may begin at an uncovered start.
    pub fn hidden_rules(&self) -> impl Iterator<Item = usize> {
        other_rules(self.mode)
            .filter(|(_, rule)| overlap(&first_characters(&rule.hir), &self.uncovered))
            .map(|(index, _)| index)
    }

    /// The table for the enum `name`, in which each rule has one of the `variants`.
    pub fn table(&self, name: &Ident, variants: &[Option<Ident>]) -> TokenStream {
        let keywords: &Keywords = &self.mode.keywords;
        let variants = keywords.rules.iter().map(|&rule| &variants[rule]);
        // A byte string is one token, which compiles far quicker than an array of numbers.
        let cells = Literal::byte_string(&cells(keywords));
        let filter = Literal::byte_string(&filter(&keywords.spellings));
        let continues = Literal::byte_string(&continues(&keywords.trie));
        quote! {
            impl rt::Keywords for #name {
                const VARIANTS: &[Self] = &[#(Self::#variants),*];
                const TABLE: rt::KeywordTable =
                    rt::KeywordTable { cells: #cells, filter: #filter, continues: #continues };
            }
        }
    }
}

fn other_rules(mode: &Mode) -> impl Iterator<Item = (usize, &LexRule)> {
    mode.rules.iter().enumerate().filter(|&(index, _)| !mode.keywords.contains(index))
}
