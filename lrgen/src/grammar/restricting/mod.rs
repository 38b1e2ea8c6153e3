//! Hands each mark and each `#[not]` on to the tokens that it is for.
//!
//! A mark on a nonterminal is for its first token. So the nonterminal gets a *copy*, whose productions have the
//! mark on their first symbols, and so on down:
//!
//! ```text
//! Return -> "return" #[same_line] Sum       #[same_line] Sum -> #[same_line] Sum "+" Name
//!                                           #[same_line] Sum -> #[same_line] Name
//! ```
//!
//! A `#[not]` goes down in the same way, and the copies lack the productions that start as it forbids.
//!
//! What is left to ask of the later symbols may depend on the [opening](openings) of the first: it can be
//! empty, or just the first token of a forbidden pair. That symbol then gets a copy for each case.
//!
//! Where two copies of a rule could both start, [`parting`] sees to it that no text is in both.
//!
//! A token that has a mark anywhere gets [variants](super::variants), for the automaton to tell apart.

mod claims;
mod openings;
mod parting;

use std::ops::Range;

use self::claims::Claims;
use self::openings::{EMPTY, OpeningSet, Openings};
use super::{
    Grammar, Nonterminal, NonterminalId, Phrase, PhraseKind, Production, RuleNameId, Symbol,
    TerminalId, variants,
};
use crate::collections::{Id, IdVec, Map, to_vec};
use crate::diagnostics::{Code, Diagnostic, Diagnostics, Fallible, Span};
use crate::limits;
use crate::syntax::Marks;

/// What is asked of the text of some symbols.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Restriction {
    /// What is asked of its first token, if it has one.
    marks: Marks,
    /// The openings that it may have, of those that it can have.
    openings: OpeningSet,
}

impl Restriction {
    fn new(marks: Marks, openings: OpeningSet) -> Self {
        let has_token: bool = openings.iter().any(|opening| opening != EMPTY);
        Self { marks: if has_token { marks } else { Marks::ANY }, openings }
    }

    /// Whether some text could meet both.
    fn overlaps(&self, other: &Self) -> bool {
        let shared: OpeningSet = self.openings.intersection(&other.openings);
        shared.contains(EMPTY) || !shared.is_empty() && self.marks.and(other.marks).is_some()
    }
}

/// A restriction on the symbols of a production from some index on, and the index at which they end.
type Demand = (Restriction, usize);

/// For each symbol of a production, its restriction if it has one.
type Row = Vec<Option<Restriction>>;

/// One way to restrict the first symbols of a production.
struct Way {
    row: Row,
    /// What is still asked of the next symbols.
    demands: Vec<Demand>,
}

struct Restrictor<'g> {
    grammar: &'g mut Grammar,
    openings: &'g Openings,
    written: IdVec<NonterminalId, Vec<Production>>,
    copies: Map<(NonterminalId, Restriction), NonterminalId>,
    /// What each nonterminal is a copy of. An original is one of itself, with no restriction.
    sources: IdVec<NonterminalId, (NonterminalId, Option<Restriction>)>,
    /// How many of the nonterminals have their productions.
    defined: usize,
}

/// Turns the marks of the productions into those of their tokens, and applies each `#[not]`. None after an error.
pub fn restrict(grammar: &mut Grammar, diagnostics: &mut Diagnostics) -> Option<()> {
    let is_restriction =
        |phrase: &Phrase| matches!(phrase.kind, PhraseKind::Marked(_) | PhraseKind::Not(..));
    let Some(first) =
        grammar.productions.iter().find(|production| production.phrases.iter().any(is_restriction))
    else {
        return Some(());
    };
    let openings: Openings = diagnostics.take(Openings::new(grammar, first.span))?;
    let errors_before: usize = diagnostics.error_count();
    let claims = Claims::new(grammar, &openings, diagnostics);
    let written: IdVec<NonterminalId, Vec<Production>> = grammar.take_productions();
    let sources = written.ids().map(|id| (id, None)).collect();
    let mut restrictor = Restrictor {
        grammar,
        openings: &openings,
        written,
        copies: Map::default(),
        sources,
        defined: 0,
    };
    diagnostics.take(restrictor.run())?;
    claims.check(grammar, diagnostics);
    for production in grammar.productions.iter_mut() {
        production.phrases.retain(|phrase| !is_restriction(phrase));
    }
    variants::add(grammar);
    (diagnostics.error_count() == errors_before).then_some(())
}

impl Restrictor<'_> {
    fn run(&mut self) -> Fallible<()> {
        while self.defined < self.sources.len() || self.part_overlaps()? {
            for index in self.defined..self.sources.len() {
                self.define(NonterminalId::new(index))?;
                self.defined += 1;
            }
        }
        Ok(())
    }

    fn define(&mut self, copy: NonterminalId) -> Fallible<()> {
        let (original, restriction) = self.sources[copy].clone();
        let mut rows: Vec<(usize, Row)> = Vec::new();
        for (index, production) in self.written[original].iter().enumerate() {
            rows.extend(
                self.ways(production, restriction.as_ref())?
                    .into_iter()
                    .map(|way| (index, way.row)),
            );
        }
        for (index, row) in rows {
            let mut production =
                Production { nonterminal: copy, ..self.written[original][index].clone() };
            for (symbol, restriction) in production.symbols.iter_mut().zip(row) {
                let mut marks = Marks::ANY;
                match (*symbol, restriction) {
                    (_, None) => {}
                    (Symbol::Terminal(_), Some(restriction)) => marks = restriction.marks,
                    (Symbol::Nonterminal(id), Some(restriction)) => {
                        *symbol = Symbol::Nonterminal(self.copy(id, restriction));
                    }
                }
                production.marks.push(marks);
            }
            self.add(production)?;
        }
        Ok(())
    }

    fn add(&mut self, production: Production) -> Fallible<()> {
        if self.grammar.is_full() {
            return too_many(production.span).into();
        }
        self.grammar.add_production(production);
        Ok(())
    }

    fn copy(&mut self, original: NonterminalId, restriction: Restriction) -> NonterminalId {
        let key: (NonterminalId, Restriction) = (original, restriction);
        if let Some(&copy) = self.copies.get(&key) {
            return copy;
        }
        let rule: Nonterminal = self.grammar.nonterminals[original].clone();
        let rule_name: Option<RuleNameId> = rule.rule_name.map(|name| self.grammar.renamed(name));
        let (name, copy_of) = (self.name_of_copy(original, &key.1), Some(rule.name.clone()));
        let copy: NonterminalId = self.grammar.nonterminals.push(Nonterminal {
            name,
            productions: Vec::new(),
            copy_of,
            rule_name,
            ..rule
        });
        self.sources.push((original, Some(key.1.clone())));
        self.copies.insert(key, copy);
        copy
    }

    fn name_of_copy(
        &self,
        original: NonterminalId,
        Restriction { marks, openings }: &Restriction,
    ) -> String {
        let name: &str = &self.grammar.nonterminals[original].name;
        if *openings == self.openings.set([EMPTY]) {
            return format!("{name} (empty)");
        }
        let possible: OpeningSet = self.openings.of(Symbol::Nonterminal(original));
        let excluded: String =
            self.openings.describe(self.grammar, &possible, |opening| !openings.contains(opening));
        let not: String =
            if excluded.is_empty() { excluded } else { format!("#[not({excluded})] ") };
        let extent: &str =
            if possible.contains(EMPTY) && !openings.contains(EMPTY) { " (not empty)" } else { "" };
        format!("{marks}{not}{name}{extent}")
    }

    /// None if `restriction` asks nothing of `symbols`.
    fn unless_idle(&self, symbols: &[Symbol], restriction: Restriction) -> Option<Restriction> {
        (!restriction.marks.is_any() || restriction.openings != self.openings.of_row(symbols))
            .then_some(restriction)
    }

    /// Each way to restrict the symbols of `production` so that it meets its own attributes and the `whole` restriction.
    fn ways(&self, production: &Production, whole: Option<&Restriction>) -> Fallible<Vec<Way>> {
        let symbols: &[Symbol] = &production.symbols;
        if symbols.is_empty() && whole.is_some_and(|whole| !whole.openings.contains(EMPTY)) {
            return Ok(Vec::new());
        }
        let demands: Vec<Demand> = to_vec(whole.map(|whole| (whole.clone(), symbols.len())));
        let mut ways: Vec<Way> = vec![Way { row: Vec::new(), demands }];
        for index in 0..symbols.len() {
            let starting = production.phrases.iter().filter(|phrase| phrase.symbols.start == index);
            let starting: Vec<Demand> = starting.filter_map(|phrase| self.demand(phrase)).collect();
            for mut way in std::mem::take(&mut ways) {
                way.demands.extend(starting.iter().cloned());
                self.extend(way, symbols, &mut ways);
            }
            if ways.len() >= limits::PRODUCTIONS {
                return too_many(production.span).into();
            }
        }
        Ok(ways)
    }

    fn demand(&self, Phrase { kind, symbols: Range { start, end } }: &Phrase) -> Option<Demand> {
        let (marks, excluded) = match *kind {
            PhraseKind::Marked(marked) => (marked.marks, &[][..]),
            PhraseKind::Not(not) => (Marks::ANY, &self.grammar.exclusions.values[not.list][..]),
            _ => return None,
        };
        let is_allowed = |opening: usize| {
            !excluded.iter().any(|&start| self.openings.starts_with(opening, start))
        };
        (start < end)
            .then(|| (Restriction { marks, openings: self.openings.all(is_allowed) }, *end))
    }

    /// Adds to `ways` those that go on from `way` with the next of the `symbols`.
    fn extend(&self, mut way: Way, symbols: &[Symbol], ways: &mut Vec<Way>) {
        let index: usize = way.row.len();
        let possible: OpeningSet = self.openings.of(symbols[index]);
        // A symbol that derives nothing is reported later.
        if way.demands.is_empty() || possible.is_empty() {
            way.row.push(None);
            return ways.push(Way { demands: Vec::new(), ..way });
        }
        let marks: Option<Marks> = match symbols[index] {
            Symbol::Terminal(id) if !can_have_marks(self.grammar, id) => Some(Marks::ANY),
            _ => way.demands.iter().try_fold(Marks::ANY, |all, (demand, _)| all.and(demand.marks)),
        };
        let tails: Vec<OpeningSet> = to_vec(
            way.demands.iter().map(|&(_, end)| self.openings.of_row(&symbols[index + 1..end])),
        );
        // The openings of the symbol, by what they leave to ask of the later ones.
        let mut cases: Vec<(Vec<Demand>, OpeningSet)> = Vec::new();
        for head in possible.iter().filter(|&head| head == EMPTY || marks.is_some()) {
            let Some(left) = self.left_after(head, &way.demands, &tails) else { continue };
            match cases.iter_mut().find(|case| case.0 == left) {
                Some(case) => _ = case.1.insert(head),
                None => cases.push((left, self.openings.set([head]))),
            }
        }
        for (demands, openings) in cases.into_iter().rev() {
            let mut row: Row = way.row.clone();
            row.push(self.unless_idle(
                &symbols[index..=index],
                Restriction::new(marks.unwrap_or_default(), openings),
            ));
            ways.push(Way { row, demands });
        }
    }

    /// What the `demands` still ask after a symbol with the opening `head`, given the openings that the rest of each can
    /// have. None if they cannot be met.
    fn left_after(
        &self,
        head: usize,
        demands: &[Demand],
        tails: &[OpeningSet],
    ) -> Option<Vec<Demand>> {
        let mut left: Vec<Demand> = Vec::new();
        for ((demand, end), tails) in
            demands.iter().zip(tails).filter(|(_, tails)| !tails.is_empty())
        {
            let allowed = tails
                .iter()
                .filter(|&tail| demand.openings.contains(self.openings.joined(head, tail)));
            let rest = Restriction::new(
                if head == EMPTY { demand.marks } else { Marks::ANY },
                self.openings.set(allowed),
            );
            if rest.openings.is_empty() {
                return None;
            } else if !rest.marks.is_any() || rest.openings != *tails {
                left.push((rest, *end));
            }
        }
        Some(left)
    }
}

/// Any mark holds of the end of input, of `error`, and of what layout makes.
pub fn can_have_marks(grammar: &Grammar, id: TerminalId) -> bool {
    id != super::END && Some(id) != grammar.error_terminal && !grammar.is_of_layout(id)
}

fn too_many(span: Span) -> Diagnostic {
    let message = format!(
        "with its marks written out, the grammar has more than {} alternatives",
        limits::PRODUCTIONS
    );
    Diagnostic::error(Code::Limit, message)
        .at(span)
        .help("mark tokens, and not the rules that start with them")
}
