//! Finds the tokens that open and close a construct, which no grammar declares.
//!
//! Brackets are known by their looks. A word such as `end` is known by its place: it ends an
//! alternative, nothing else could stand there, and what comes before it is a list or nests.

use crate::collections::{BitSet, IdVec, digraph, distinct};
use crate::grammar::{
    Grammar, NonterminalId, NonterminalKind, Production, Sets, Symbol, TerminalId,
};

const BRACKETS: [(char, char); 3] = [('(', ')'), ('[', ']'), ('{', '}')];
/// Signs that may be at both ends of an alternative, as in the slice `:a:`, but enclose nothing.
const PUNCTUATION: [&str; 4] = [",", ";", ":", "."];
/// The one common closer that does not end its alternative.
const UNTIL: &str = "until";

/// Each opener with a token that closes it. An opener is a token, or a mid-rule action that has
/// taken one in.
pub fn find(grammar: &Grammar, sets: &Sets) -> Vec<(Symbol, TerminalId)> {
    let mut pairs: Vec<(TerminalId, TerminalId)> = brackets(grammar);
    let nests = digraph::component_numbers(&grammar.graph(|symbols| symbols));
    let finder = Finder { grammar, sets, nests };
    for production in grammar.productions.iter().filter(|production| !production.has_mistake()) {
        pairs.extend(finder.signs(production));
        if let Some(closer) = finder.closing_word(production) {
            pairs.extend(finder.opening_words(production).into_iter().map(|word| (word, closer)));
        }
    }

    let mut pairs: Vec<(Symbol, TerminalId)> =
        distinct(pairs.into_iter().map(|(opener, closer)| (Symbol::Terminal(opener), closer)));
    for (id, rule) in grammar.nonterminals.enumerate() {
        if rule.kind == NonterminalKind::MidRule {
            let symbols: Vec<Symbol> = finder.written(&grammar.productions[rule.productions[0]]);
            let left_open = pairs.iter().filter(|&&(opener, closer)| {
                symbols.first() == Some(&opener)
                    && !symbols[1..].contains(&Symbol::Terminal(closer))
            });
            let own: Vec<_> =
                left_open.map(|&(_, closer)| (Symbol::Nonterminal(id), closer)).collect();
            pairs.extend(own);
        }
    }
    pairs
}

/// Literals such as `${` and `}`, which have as many brackets of a sort, facing each other.
fn brackets(grammar: &Grammar) -> Vec<(TerminalId, TerminalId)> {
    let mut pairs: Vec<(TerminalId, TerminalId)> = Vec::new();
    for (left, right) in BRACKETS {
        let having = |own: char, other: char| -> Vec<(TerminalId, usize)> {
            let literals = grammar.terminals.enumerate().filter(|(_, t)| t.variant_of.is_none());
            let literals = literals.filter_map(|(id, t)| Some((id, t.literal.as_ref()?)));
            let one_sided =
                literals.filter(|(_, text)| text.contains(own) && !text.contains(other));
            one_sided.map(|(id, text)| (id, text.matches(own).count())).collect::<Vec<_>>()
        };
        let closers: Vec<(TerminalId, usize)> = having(right, left);
        for (opener, count) in having(left, right) {
            pairs.extend(
                closers.iter().filter(|closer| closer.1 == count).map(|closer| (opener, closer.0)),
            );
        }
    }
    pairs
}

struct Finder<'a> {
    grammar: &'a Grammar,
    sets: &'a Sets,
    /// Two nonterminals have the same number if each can contain the other.
    nests: IdVec<NonterminalId, usize>,
}

impl Finder<'_> {
    fn literal(&self, symbol: Symbol) -> Option<(TerminalId, &str)> {
        let id: TerminalId = symbol.terminal()?;
        Some((id, self.grammar.terminals[id].literal.as_deref()?))
    }

    fn word(&self, symbol: Symbol) -> Option<(TerminalId, &str)> {
        self.literal(symbol).filter(|(_, text)| text.contains(char::is_alphabetic))
    }

    /// The symbols of `production`, with those that its mid-rule actions have taken in.
    fn written(&self, production: &Production) -> Vec<Symbol> {
        let written = |&symbol: &Symbol| match symbol
            .nonterminal()
            .map(|id| &self.grammar.nonterminals[id])
        {
            Some(rule) if rule.kind == NonterminalKind::MidRule => {
                self.written(&self.grammar.productions[rule.productions[0]])
            }
            _ => vec![symbol],
        };
        production.symbols.iter().flat_map(written).collect()
    }

    /// `<` and `>`, or a sign like `|` at both ends. Elsewhere they are operators.
    fn signs(&self, production: &Production) -> Option<(TerminalId, TerminalId)> {
        let symbols: Vec<Symbol> = self.written(production);
        let mut literals = symbols.iter().filter_map(|&symbol| self.literal(symbol));
        if let Some((opener, _)) = literals.find(|literal| literal.1 == "<") {
            return Some((opener, literals.find(|literal| literal.1 == ">")?.0));
        }
        let &[first, _, .., last] = &symbols[..] else { return None };
        let (sign, text) = self.literal(first).filter(|_| first == last)?;
        (!PUNCTUATION.contains(&text)).then_some((sign, sign))
    }

    fn closing_word(&self, production: &Production) -> Option<TerminalId> {
        let is_until =
            |&s: &Symbol| self.word(s).is_some_and(|word| word.1.eq_ignore_ascii_case(UNTIL));
        if let Some(until) = production.symbols.iter().copied().skip(1).find(is_until) {
            return until.terminal();
        }
        let (&last, before) = production.symbols.split_last()?;
        let ((closer, _), inside) = (self.word(last)?, before.last()?.nonterminal()?);
        let is_body: bool = self.grammar.nonterminals[inside].kind == NonterminalKind::List
            || self.sets.nullable.contains(inside)
            || self.nests[inside] == self.nests[production.nonterminal];
        let mut others =
            self.grammar.productions_of(production.nonterminal).filter(|p| !p.has_mistake());
        let ends_otherwise = |other: &Production| match other.symbols.strip_prefix(before) {
            Some(&[end @ Symbol::Terminal(_)]) => end != last,
            rest => rest.is_some_and(<[Symbol]>::is_empty),
        };
        (is_body && !others.any(ends_otherwise)).then_some(closer)
    }

    /// The last of the words that `production` starts with. If it has none, as the body of a
    /// function may not, it is those of the productions that end in it.
    fn opening_words(&self, production: &Production) -> Vec<TerminalId> {
        let (mut pending, mut words): (Vec<&Production>, Vec<TerminalId>) =
            (vec![production], Vec::new());
        let mut seen: BitSet<NonterminalId> = BitSet::new(self.grammar.nonterminals.len());
        while let Some(production) = pending.pop() {
            let symbols: Vec<Symbol> = self.written(production);
            let head: &[Symbol] = symbols.split_last().map_or(&[], |(_, head)| head);
            let opener = head.iter().map_while(|&symbol| self.word(symbol)).last();
            let own = Symbol::Nonterminal(production.nonterminal);
            if opener.is_none() && seen.insert(production.nonterminal) {
                let parents = self.grammar.productions.iter();
                pending.extend(
                    parents.filter(|p| p.symbols.len() > 1 && p.symbols.last() == Some(&own)),
                );
            }
            words.extend(opener.map(|(id, _)| id));
        }
        words
    }
}
