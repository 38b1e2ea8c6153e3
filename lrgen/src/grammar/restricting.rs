//! Hands each mark on to the tokens that it is for.
//!
//! A mark on a nonterminal is for its first token. So the nonterminal gets a *copy*, whose productions have the
//! mark on their first symbols, and so on down:
//!
//! ```text
//! Return -> "return" #[same_line] Sum       #[same_line] Sum -> #[same_line] Sum "+" Name
//!                                           #[same_line] Sum -> #[same_line] Name
//! ```
//!
//! Where a first symbol can be empty, the mark may be for the next one. It then gets two copies: one that has a
//! token, and one that has none.
//!
//! A token that has a mark anywhere gets [variants](super::variants), for the automaton to tell apart.

use std::ops::Range;

use super::{
    Grammar, Nonterminal, NonterminalId, PhraseKind, Production, Shortest, Symbol, TerminalId,
    variants,
};
use crate::collections::{BitSet, IdVec, Map, Set, distinct, to_vec};
use crate::diagnostics::{Code, Diagnostic, Diagnostics, Fallible, Span};
use crate::limits;
use crate::syntax::{Marked, Marks};

/// What is asked of the text of a symbol. The default asks nothing.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct Restriction {
    /// What is asked of its first token, if it has one.
    marks: Marks,
    extent: Extent,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
enum Extent {
    #[default]
    Any,
    SomeToken,
    Empty,
}

impl Restriction {
    const EMPTY: Self = Self { marks: Marks::ANY, extent: Extent::Empty };

    /// Whether some text of a symbol that `is_nullable` or not could meet both.
    fn overlaps(self, other: Self, is_nullable: bool) -> bool {
        let neither = |extent: Extent| self.extent != extent && other.extent != extent;
        is_nullable && neither(Extent::SomeToken)
            || neither(Extent::Empty) && self.marks.and(other.marks).is_some()
    }
}

/// One way to restrict the first symbols of a production.
#[derive(Clone)]
struct Way {
    restrictions: Vec<Restriction>,
    /// The marks that wait for a token, each with the end of its symbols.
    waiting: Vec<(Marks, usize)>,
    needs_token: bool,
}

struct Restrictor<'g> {
    grammar: &'g mut Grammar,
    written: IdVec<NonterminalId, Vec<Production>>,
    nullable: BitSet<NonterminalId>,
    /// The nonterminals that can have a token.
    solid: BitSet<NonterminalId>,
    copies: Map<(NonterminalId, Restriction), NonterminalId>,
    /// Each nonterminal that has no productions yet, and what it is a copy of.
    pending: Vec<(NonterminalId, NonterminalId, Restriction)>,
}

/// The marks of `production`, each with the indices of its symbols.
fn marks_of(production: &Production) -> impl Iterator<Item = (Marked, Range<usize>)> {
    production.phrases.iter().filter_map(|phrase| match phrase.kind {
        PhraseKind::Marked(marked) => Some((marked, phrase.symbols.clone())),
        _ => None,
    })
}

/// Turns the marks of the productions into those of their tokens. None after an error.
pub fn restrict(grammar: &mut Grammar, diagnostics: &mut Diagnostics) -> Option<()> {
    if grammar.productions.iter().all(|production| marks_of(production).next().is_none()) {
        return Some(());
    }
    let tokens = grammar.tokens_within(|symbols| symbols);
    let solid = BitSet::of(tokens.len(), tokens.ids().filter(|&id| !tokens[id].is_empty()));
    let (nullable, mut written) =
        (Shortest::new(grammar).nullable(), IdVec::filled(Vec::new(), tokens.len()));
    let all: Vec<Span> =
        to_vec(grammar.productions.iter().flat_map(marks_of).map(|mark| mark.0.span));
    let meant: Set<Span> = marks_in_use(grammar, &solid);
    let with_tokens: Set<Span> = (grammar.productions.iter())
        .flat_map(|production| marks_with_tokens(production, &solid))
        .collect();
    for production in std::mem::take(&mut grammar.productions).into_vec() {
        grammar.nonterminals[production.nonterminal].productions.clear();
        written[production.nonterminal].push(production);
    }
    let pending = to_vec(written.ids().map(|id| (id, id, Restriction::default())));
    let mut restrictor =
        Restrictor { grammar, written, nullable, solid, copies: Map::default(), pending };
    let mut next: usize = 0;
    while let Some(&(copy, original, restriction)) = restrictor.pending.get(next) {
        diagnostics.take(restrictor.define(copy, original, restriction))?;
        next += 1;
    }
    let solid = BitSet::of(grammar.nonterminals.len(), grammar.nonterminals.ids());
    let kept: Set<Span> = marks_in_use(grammar, &solid);
    let errors_before: usize = diagnostics.error_count();
    for span in distinct(all) {
        let (message, label): (&str, &str) = if !with_tokens.contains(&span) {
            ("this mark is on no token", "what it stands before is always empty")
        } else if meant.contains(&span) && !kept.contains(&span) {
            ("this mark can never hold", "each first token has another mark that rules it out")
        } else {
            continue;
        };
        diagnostics.push(Diagnostic::error(Code::BadMark, message).label(span, label));
    }
    for production in grammar.productions.iter_mut() {
        production.phrases.retain(|phrase| !matches!(phrase.kind, PhraseKind::Marked(_)));
    }
    variants::add(grammar);
    (diagnostics.error_count() == errors_before).then_some(())
}

/// The places of the marks of `production` whose symbols can have a token.
fn marks_with_tokens<'p>(
    production: &'p Production,
    solid: &'p BitSet<NonterminalId>,
) -> impl Iterator<Item = Span> + 'p {
    let has_token = |symbol: &Symbol| symbol.nonterminal().is_none_or(|id| solid.contains(id));
    let marks = marks_of(production)
        .filter(move |(_, symbols)| production.symbols[symbols.clone()].iter().any(has_token));
    marks.map(|(marked, _)| marked.span)
}

/// Those of all the productions that derive something.
fn marks_in_use(grammar: &Grammar, solid: &BitSet<NonterminalId>) -> Set<Span> {
    let shortest = Shortest::new(grammar);
    let productive = grammar.productions.enumerate().filter(|&(id, _)| shortest.is_productive(id));
    productive.flat_map(|(_, production)| marks_with_tokens(production, solid)).collect()
}

impl Restrictor<'_> {
    fn define(
        &mut self,
        copy: NonterminalId,
        original: NonterminalId,
        restriction: Restriction,
    ) -> Fallible<()> {
        let mut rows: Vec<(usize, Vec<Restriction>)> = Vec::new();
        for (index, production) in self.written[original].iter().enumerate() {
            rows.extend(self.ways(production, restriction)?.into_iter().map(|way| (index, way)));
        }
        self.part_siblings(original, &mut rows)?;
        for (index, restrictions) in rows {
            let mut production =
                Production { nonterminal: copy, ..self.written[original][index].clone() };
            for (symbol, &restriction) in production.symbols.iter_mut().zip(&restrictions) {
                let mut marks = Marks::ANY;
                match *symbol {
                    Symbol::Terminal(_) => marks = restriction.marks,
                    Symbol::Nonterminal(id) => {
                        *symbol = Symbol::Nonterminal(self.copy(id, restriction));
                    }
                }
                production.marks.push(marks);
            }
            check_count(
                self.grammar.productions.len() + self.grammar.starts.len(),
                production.span,
            )?;
            self.grammar.add_production(production);
        }
        Ok(())
    }

    fn copy(&mut self, original: NonterminalId, restriction: Restriction) -> NonterminalId {
        if restriction == Restriction::default() {
            return original;
        }
        *self.copies.entry((original, restriction)).or_insert_with(|| {
            let rule: &Nonterminal = &self.grammar.nonterminals[original];
            let extent: &str = match restriction.extent {
                Extent::Any => "",
                Extent::SomeToken => " (not empty)",
                Extent::Empty => " (empty)",
            };
            let (name, copy_of) =
                (format!("{}{}{extent}", restriction.marks, rule.name), Some(rule.name.clone()));
            let copy = Nonterminal { name, productions: Vec::new(), copy_of, ..rule.clone() };
            let id: NonterminalId = self.grammar.nonterminals.push(copy);
            self.pending.push((id, original, restriction));
            id
        })
    }

    /// Each way to restrict the symbols of `production` so that it meets its own marks and the `whole` restriction.
    fn ways(&self, production: &Production, whole: Restriction) -> Fallible<Vec<Vec<Restriction>>> {
        let waiting: Vec<(Marks, usize)> = vec![(whole.marks, production.symbols.len())];
        let needs_token: bool = whole.extent == Extent::SomeToken;
        let mut ways: Vec<Way> = vec![Way { restrictions: Vec::new(), waiting, needs_token }];
        for (index, &symbol) in production.symbols.iter().enumerate() {
            for mut way in std::mem::take(&mut ways) {
                let starting = marks_of(production).filter(|(_, symbols)| symbols.start == index);
                way.waiting.extend(starting.map(|(marked, symbols)| (marked.marks, symbols.end)));
                way.waiting.retain(|&(marks, end)| end > index && !marks.is_any());
                self.extend(&way, symbol, whole.extent == Extent::Empty, &mut ways);
            }
            check_count(ways.len(), production.span)?;
        }
        Ok(ways.into_iter().filter(|way| !way.needs_token).map(|way| way.restrictions).collect())
    }

    /// Adds to `ways` those that go on from `way` with `symbol`.
    fn extend(&self, way: &Way, symbol: Symbol, must_be_empty: bool, ways: &mut Vec<Way>) {
        let mut add = |restriction: Restriction, has_token: bool| {
            let mut way: Way = way.clone();
            way.restrictions.push(restriction);
            if has_token {
                (way.waiting, way.needs_token) = (Vec::new(), false);
            }
            ways.push(way);
        };
        let marks: Option<Marks> = match symbol {
            _ if must_be_empty => None,
            Symbol::Terminal(id) if !can_have_marks(self.grammar, id) => Some(Marks::ANY),
            _ => way.waiting.iter().try_fold(Marks::ANY, |all, &(marks, _)| all.and(marks)),
        };
        let waits_longer: bool =
            way.needs_token || way.waiting.iter().any(|&(_, end)| end > way.restrictions.len() + 1);
        match (symbol.nonterminal().filter(|&id| self.nullable.contains(id)), marks) {
            (Some(id), _) if !self.solid.contains(id) => add(Restriction::default(), false),
            (Some(_), Some(marks)) if waits_longer => {
                add(Restriction { marks, extent: Extent::SomeToken }, true);
                add(Restriction::EMPTY, false);
            }
            (_, Some(marks)) => add(Restriction { marks, extent: Extent::Any }, true),
            (Some(_), None) => add(Restriction::EMPTY, false),
            (None, None) => {}
        }
    }

    /// Two alternatives may have one nonterminal after the same symbols, under restrictions that overlap. The parser
    /// could not tell which copy it is in, so both are written out for each part of the overlap.
    fn part_siblings(
        &self,
        owner: NonterminalId,
        rows: &mut Vec<(usize, Vec<Restriction>)>,
    ) -> Fallible<()> {
        let symbols = |row: &(usize, Vec<Restriction>)| &self.written[owner][row.0].symbols;
        for index in 0..rows.iter().map(|row| row.1.len()).max().unwrap_or(0) {
            // By their symbols up to the nonterminal, the restrictions that the rows have on that.
            let mut restrictions: Map<&[Symbol], Vec<Restriction>> = Map::default();
            for row in rows.iter().filter(|row| {
                symbols(row).get(index).is_some_and(|symbol| symbol.nonterminal().is_some())
            }) {
                let known = restrictions.entry(&symbols(row)[..=index]).or_default();
                if !known.contains(&row.1[index]) {
                    known.push(row.1[index]);
                }
            }
            for row in std::mem::take(rows) {
                let prefix: Option<&[Symbol]> = symbols(&row).get(..=index);
                let parts: Vec<Restriction> =
                    match prefix.and_then(|prefix| restrictions.get(prefix)) {
                        Some(all) => self.parts(symbols(&row)[index], all, row.1[index]),
                        None => Vec::new(),
                    };
                if parts.is_empty() {
                    rows.push(row);
                    continue;
                }
                for part in parts {
                    rows.push(row.clone());
                    let last: usize = rows.len() - 1;
                    rows[last].1[index] = part;
                }
                check_count(rows.len(), self.written[owner][row.0].span)?;
            }
        }
        Ok(())
    }

    /// The parts of the restriction `own` on `symbol`, if any two of `all` overlap.
    fn parts(&self, symbol: Symbol, all: &[Restriction], own: Restriction) -> Vec<Restriction> {
        let is_nullable: bool = symbol.nonterminal().is_some_and(|id| self.nullable.contains(id));
        let overlaps = |one: Restriction| {
            all.iter().any(|&other| other != one && one.overlaps(other, is_nullable))
        };
        if !all.iter().copied().any(overlaps) {
            return Vec::new();
        }
        let extent: Extent = if is_nullable { Extent::SomeToken } else { Extent::Any };
        let asks: u8 = all.iter().fold(0, |asks, restriction| asks | restriction.marks.asks);
        let parts = Marks::partition(asks).into_iter().map(|marks| Restriction { marks, extent });
        let parts = parts.chain(is_nullable.then_some(Restriction::EMPTY));
        parts.filter(|&part| part.overlaps(own, is_nullable)).collect()
    }
}

/// Any mark holds of the end of input, of `error`, and of what layout makes.
pub fn can_have_marks(grammar: &Grammar, id: TerminalId) -> bool {
    id != super::END && Some(id) != grammar.error_terminal && !grammar.is_of_layout(id)
}

fn check_count(count: usize, span: Span) -> Fallible<()> {
    if count < limits::PRODUCTIONS {
        return Ok(());
    }
    let message = format!(
        "with its marks written out, the grammar has more than {} alternatives",
        limits::PRODUCTIONS
    );
    Diagnostic::error(Code::Limit, message)
        .at(span)
        .help("mark tokens, and not the rules that start with them")
        .into()
}
