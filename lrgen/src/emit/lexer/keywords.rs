//! Takes a mode's keywords away from logos, and writes them as a table.
//!
//! logos makes code for each letter of each keyword, and hundreds of keywords take minutes to
//! compile. A table costs nothing. `lrgen_tables::lexer::keywords` explains it.
//!
//! The table is only read from callbacks, so one must run wherever a keyword may start:
//!
//! - A *neighbour* is a pattern that may start as a keyword does, such as that of names. It gets one.
//! - An *uncovered start* is a first character of a keyword at which all neighbours may fail: the `@`
//!   of `"@media"`, or any letter if there are no names. These get a pattern of their own.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;
use regex_syntax::hir::{Class, ClassUnicode, Hir};

use super::keyword_table::{cells, continues, filter};
use crate::lexer::{Keywords, PatternSet, class_of, lone_characters, overlap};

/// A trie of up to this many states stays with logos, if its keywords have no neighbours. For JSON's
/// `true`, `false` and `null`, that is faster by a quarter. Beside names, the table is faster.
const MOST_STATES_FOR_LOGOS: usize = 32;

/// How logos comes to look up the keywords of a mode.
pub struct Lookup<'a> {
    patterns: &'a PatternSet,
    starts: ClassUnicode,
    uncovered: ClassUnicode,
}

impl<'a> Lookup<'a> {
    /// None if logos keeps them.
    pub fn of(patterns: &'a PatternSet) -> Option<Self> {
        let starts: ClassUnicode =
            class_of(patterns.keywords.spellings.iter().flat_map(|word| word[0].iter().copied()));
        let mut uncovered: ClassUnicode = starts.clone();
        for rule in patterns.others() {
            uncovered.difference(&lone_characters(&patterns.rules[rule].hir));
        }
        let lookup = Self { patterns, starts, uncovered };
        let has_neighbours: bool = patterns.others().any(|rule| lookup.is_neighbour(rule));
        (has_neighbours || patterns.keywords.trie.len() > MOST_STATES_FOR_LOGOS).then_some(lookup)
    }

    pub fn is_neighbour(&self, rule: usize) -> bool {
        overlap(&self.patterns.firsts[rule], &self.starts)
    }

    /// As a regex, if there are any.
    pub fn uncovered_starts(&self) -> Option<String> {
        let regex = || Hir::class(Class::Unicode(self.uncovered.clone())).to_string();
        (!self.uncovered.ranges().is_empty()).then(regex)
    }

    /// The indices of the neighbours that may begin at an uncovered start.
    pub fn hidden_rules(&self) -> impl Iterator<Item = usize> {
        self.patterns.others().filter(|&rule| overlap(&self.patterns.firsts[rule], &self.uncovered))
    }

    /// The table for the enum `name`, in which each rule has one of the `variants`.
    pub fn table(&self, name: &Ident, variants: &[Option<Ident>]) -> TokenStream {
        let keywords: &Keywords = &self.patterns.keywords;
        let variants = keywords.rules.iter().map(|&rule| &variants[rule]);
        // A byte string is one token, which compiles far quicker than an array of numbers.
        let cells = Literal::byte_string(&cells(keywords));
        let filter = Literal::byte_string(&filter(&keywords.spellings));
        let continues = Literal::byte_string(&continues(&keywords.trie));
        quote! {
            impl rt::Keywords for #name {
                const VARIANTS: &[Self] = &[#(Self::#variants),*];
                const TABLE: rt::KeywordTable<'static> =
                    rt::KeywordTable { cells: #cells, filter: #filter, continues: #continues };
            }
        }
    }
}
