//! Finds a fix for a cause by making it: the changed grammar goes through the same phases, and
//! must come out without the cause's conflicts and without new trouble. No fix may change what an
//! action sees.

use std::cell::OnceCell;

use super::causes::{self, Cause, Conflict};
use super::graph::Graph;
use super::starts::{self, NotFix};
use super::{Notation, gaps, inlining, markers};
use crate::automaton::{self, ItemId, Progress, Reason, Table, Tabulated};
use crate::collections::{Set, distinct};
use crate::diagnostics::{Diagnostics, Span};
use crate::grammar::{
    self, END, Grammar, NonterminalId, NonterminalKind, Production, ProductionId, Sets, TerminalId,
};
use crate::syntax::Algorithm;
use crate::syntax::ast::{Associativity, File, Level};

/// The most states that all the trials may build together.
const MOST_STATES: usize = 20_000;
/// The algorithms that are worth advising, the weakest first.
const LADDER: [Algorithm; 4] = [Algorithm::Lr0, Algorithm::Slr, Algorithm::Lalr, Algorithm::Ielr];

/// Changes to the grammar's text.
#[derive(Clone, Default, PartialEq)]
pub struct Fix {
    /// The rules to mark `#[inline]`.
    pub inline: Vec<NonterminalId>,
    /// The tokens to give a precedence.
    pub left: Vec<TerminalId>,
    /// The alternatives to mark `#[prefer_shift]`.
    pub prefer_shift: Vec<Span>,
    /// Markers with one action, which are to be one empty rule.
    pub shared: Vec<Span>,
    /// Each marker that is to change places with the token after it, and that token.
    pub moved: Vec<(Span, Span)>,
    pub not: Option<NotFix>,
}

/// Identifies a conflict even after a fix has renumbered the states and the symbols: the span of
/// the alternative to reduce, the token's name, and whether the rival is a shift.
type Mark = (Span, String, bool);

fn mark(grammar: &Grammar, conflict: &Conflict) -> Mark {
    let span: Span = grammar.productions[conflict.reductions[0]].span;
    (span, grammar.terminals[conflict.terminal].name.clone(), conflict.is_shift)
}

fn marks(grammar: &Grammar, table: &Table) -> Set<Mark> {
    let mut marks: Set<Mark> = Set::default();
    for (_, inadequacy) in table.conflicts() {
        let (token, counts) =
            (&grammar.terminals[inadequacy.terminal].name, inadequacy.resolution.conflicts());
        for span in inadequacy.resolution.reductions.iter().map(|&id| grammar.productions[id].span)
        {
            if counts.shift_reduce > 0 {
                marks.insert((span, token.clone(), true));
            }
            if counts.reduce_reduce > 0 {
                marks.insert((span, token.clone(), false));
            }
        }
    }
    marks
}

/// What precedence and `#[prefer_shift]` have decided: an alternative, a token's name, and why.
fn decisions(grammar: &Grammar, table: &Table) -> Set<(Span, String, Reason)> {
    let mut decisions: Set<(Span, String, Reason)> = Set::default();
    for inadequacy in table.rows.iter().flat_map(|row| &row.inadequacies) {
        let token: &String = &grammar.terminals[inadequacy.terminal].name;
        for &(production, reason) in &inadequacy.resolution.reasons {
            decisions.insert((grammar.productions[production].span, token.clone(), reason));
        }
    }
    decisions
}

/// A grammar with a fix made.
struct Trial {
    file: File,
    grammar: Grammar,
    table: Table,
}

pub struct Trials<'a> {
    tabulated: &'a Tabulated<'a>,
    notation: &'a dyn Notation,
    progress: Progress<'a>,
    marks: Set<Mark>,
    /// The conflicts under each algorithm of the [`LADDER`]. None if its table is too large.
    by_algorithm: [OnceCell<Option<Set<Mark>>>; LADDER.len()],
    states_left: usize,
}

impl<'a> Trials<'a> {
    pub fn new(
        tabulated: &'a Tabulated<'a>,
        notation: &'a dyn Notation,
        progress: Progress<'a>,
    ) -> Self {
        let marks: Set<Mark> = marks(tabulated.grammar, &tabulated.table);
        Self {
            tabulated,
            notation,
            progress,
            marks,
            by_algorithm: Default::default(),
            states_left: MOST_STATES,
        }
    }

    fn is_free_of(&self, cause: &Cause, marks: &Set<Mark>) -> bool {
        let grammar: &Grammar = self.tabulated.grammar;
        cause.conflicts.iter().all(|conflict| !marks.contains(&mark(grammar, conflict)))
    }

    pub fn stronger_algorithm(&self, cause: &Cause) -> Option<Algorithm> {
        let Tabulated { grammar, sets, table, .. } = self.tabulated;
        let current: usize = LADDER.iter().position(|&algorithm| algorithm == table.algorithm)?;
        let cures = |&rung: &usize| {
            let build = || automaton::build(grammar, sets, LADDER[rung], self.progress).ok();
            let left = self.by_algorithm[rung].get_or_init(|| Some(marks(grammar, &build()?)));
            left.as_ref().is_some_and(|marks| self.is_free_of(cause, marks))
        };
        (current + 1..LADDER.len()).find(cures).map(|rung| LADDER[rung])
    }

    pub fn fix(&mut self, cause: &Cause, is_ambiguous: bool) -> Option<Fix> {
        let mut candidates: Vec<Fix> = candidates(self.tabulated, cause, is_ambiguous);
        if self.notation.has_marks() && (is_ambiguous || !cause.conflicts[0].is_shift) {
            // A `#[not]` takes sentences away, so it is the last resort.
            let nots = starts::candidates(self.tabulated, cause).into_iter();
            candidates.extend(nots.map(|not| Fix { not: Some(not), ..Fix::default() }));
        }
        candidates.retain(|fix| *fix != Fix::default() && self.notation.can_express(fix));
        candidates.dedup();
        let grammar: &Grammar = self.tabulated.grammar;
        candidates
            .retain(|fix| fix.inline.is_empty() || inlining::keeps_the_order(grammar, &fix.inline));
        let works = |fix: &Fix| {
            let trial: Option<Trial> = self.make(fix);
            trial.is_some_and(|trial| self.works(fix, &trial, cause))
        };
        candidates.into_iter().find(works).or_else(|| self.fix_markers(cause))
    }

    /// The symbols on which a mark makes `#[prefer_shift]` hold only within a line. That is all of the `fix`, or
    /// without one it is on the items of a list.
    pub fn same_line(
        &mut self,
        graph: &Graph,
        cause: &Cause,
        fix: Option<&Fix>,
    ) -> Option<Vec<Span>> {
        let prefer_shift: Vec<Span> = fix.map_or(Vec::new(), |fix| fix.prefer_shift.clone());
        let only_prefers = &Fix { prefer_shift, ..Fix::default() };
        let is_such: bool =
            cause.conflicts[0].is_shift && fix.is_none_or(|fix| fix == only_prefers);
        let spans: Vec<Span> =
            (is_such && self.notation.has_marks()).then(|| gaps::places(graph, cause))??;
        let mut file: File = self.changed(only_prefers);
        if fix.is_none() {
            gaps::wrap_items(self.tabulated.grammar, cause, &mut file);
        }
        gaps::apply(&spans, &mut file);
        let (original, trial): (&Grammar, Trial) = (self.tabulated.grammar, self.build(file)?);
        let is_parted =
            |conflict: &Conflict| gaps::parts(original, conflict, &trial.grammar, &trial.table);
        (self.works(only_prefers, &trial, cause) && cause.conflicts.iter().all(is_parted))
            .then_some(spans)
    }

    /// Each step may uncover a conflict that takes another.
    fn fix_markers(&mut self, cause: &Cause) -> Option<Fix> {
        const MOST_STEPS: usize = 4;
        let (Tabulated { file, grammar, table, .. }, mut fix) = (self.tabulated, Fix::default());
        markers::extend(&mut fix, file, grammar, table, &cause.conflicts[0]).then_some(())?;
        for _ in 0..MOST_STEPS {
            let trial: Trial = self.notation.can_express(&fix).then(|| self.make(&fix))??;
            if self.works(&fix, &trial, cause) {
                return Some(fix);
            }
            let Trial { file, grammar: changed, table } = &trial;
            let is_open = |conflict: &&Conflict| {
                let left: Mark = mark(changed, conflict);
                !self.marks.contains(&left)
                    || cause.conflicts.iter().any(|old| mark(grammar, old) == left)
            };
            let causes: Vec<Cause> = causes::group(changed, table);
            let open: &Conflict = causes.iter().flat_map(|cause| &cause.conflicts).find(is_open)?;
            markers::extend(&mut fix, file, changed, table, open).then_some(())?;
        }
        None
    }

    fn make(&mut self, fix: &Fix) -> Option<Trial> {
        self.build(self.changed(fix))
    }

    /// None if the changed grammar has errors, or the trials have had their share of time.
    fn build(&mut self, file: File) -> Option<Trial> {
        let Tabulated { source, grammar: original, table: original_table, .. } = self.tabulated;
        self.states_left = self.states_left.checked_sub(original_table.rows.len() + 100)?;
        let grammar: Grammar = grammar::build(source, &file, &mut Diagnostics::default())?;
        let (sets, algorithm) = (Sets::new(&grammar), original.options.algorithm);
        let table: Table = automaton::build(&grammar, &sets, algorithm, self.progress).ok()?;
        Some(Trial { file, grammar, table })
    }

    fn works(&self, fix: &Fix, Trial { grammar, table, .. }: &Trial, cause: &Cause) -> bool {
        let Tabulated { grammar: original, table: original_table, .. } = self.tabulated;
        let left: Set<Mark> = marks(grammar, table);
        let reduces_as_much: bool =
            table.never_reduced(grammar).len() <= original_table.never_reduced(original).len();
        // An alternative takes the precedence of an inline rule's token, and may then group otherwise.
        let (before, after) = (decisions(original, original_table), decisions(grammar, table));
        let only_inlines: bool = !fix.inline.is_empty() && fix.left.is_empty();
        let decides_alike: bool =
            if only_inlines { before == after } else { before.is_subset(&after) };
        self.is_free_of(cause, &left)
            && left.is_subset(&self.marks)
            && reduces_as_much
            && decides_alike
    }

    fn changed(&self, fix: &Fix) -> File {
        let (grammar, mut file): (&Grammar, File) =
            (self.tabulated.grammar, self.tabulated.file.clone());
        for rule in &mut file.rules {
            rule.is_inline |=
                fix.inline.iter().any(|&id| grammar.nonterminals[id].span == rule.name.span);
            for alternative in &mut rule.alternatives {
                alternative.prefer_shift |= fix.prefer_shift.contains(&alternative.span);
            }
        }
        let members = fix.left.iter().map(|&id| grammar.terminals[id].token_name());
        file.precedence
            .push(Level { associativity: Associativity::Left, members: members.collect() });
        markers::apply(fix, &mut file);
        fix.not.iter().for_each(|not| not.apply(grammar, &mut file));
        file
    }
}

/// The alternatives to mark `#[glr]`: one that each conflict would reduce, or reduce a part of. A
/// mark changes no state, so this needs no trial.
pub fn glr_marks(Tabulated { file, grammar, .. }: &Tabulated, cause: &Cause) -> Vec<Span> {
    let reductions = distinct(cause.conflicts.iter().map(|conflict| conflict.reductions[0]));
    let around = |part: Span| {
        let mut wholes = file.alternatives().map(|alternative| alternative.span);
        wholes.find(|whole| whole.start <= part.start && part.end <= whole.end)
    };
    distinct(reductions.iter().filter_map(|&id| around(grammar.productions[id].span)))
}

/// In the order in which they are worth trying.
fn candidates(tabulated: &Tabulated, cause: &Cause, is_ambiguous: bool) -> Vec<Fix> {
    let (grammar, items) = (tabulated.grammar, &tabulated.table.dfa.items);
    let (mut reductions, mut rivals): (Vec<ProductionId>, Vec<ItemId>) = Default::default();
    for conflict in &cause.conflicts {
        reductions.extend(&conflict.reductions);
        rivals.extend(&conflict.rivals);
    }
    let reduced: Vec<&Production> =
        distinct(reductions).iter().map(|&id| &grammar.productions[id]).collect();
    let is_rule = |id: &NonterminalId| grammar.nonterminals[*id].kind == NonterminalKind::Rule;
    let mut candidates: Vec<Fix> = Vec::new();

    // An operator stands after a nonterminal, or is a rule of single tokens that does.
    let tokens_of = |id: NonterminalId| -> Option<Vec<TerminalId>> {
        let token = |p: &Production| p.symbols.first()?.terminal().filter(|_| p.symbols.len() == 1);
        grammar.productions_of(id).map(token).collect()
    };
    let is_operator = |&item: &ItemId| {
        let production: &Production = &grammar.productions[items.production[item]];
        match items.dot(item) {
            0 => tokens_of(production.nonterminal).is_some(),
            dot => dot == 1 && production.symbols[0].nonterminal().is_some(),
        }
    };
    let is_shift: bool = cause.conflicts[0].is_shift;
    if is_shift && is_ambiguous && rivals.iter().all(is_operator) {
        let inner = reduced.iter().flat_map(|production| production.symbols.iter().rev().skip(1));
        let operators = inner.filter_map(|symbol| symbol.nonterminal()).filter(is_rule);
        let inline: Vec<NonterminalId> = distinct(operators.filter(|&id| tokens_of(id).is_some()));
        let mut tokens: Vec<TerminalId> =
            cause.conflicts.iter().map(|conflict| conflict.terminal).collect();
        for production in reduced.iter().filter(|production| production.precedence.is_none()) {
            tokens.extend(production.symbols.iter().rev().find_map(|symbol| symbol.terminal()));
        }
        for inline in [Vec::new(), inline] {
            for &id in &inline {
                tokens.append(&mut tokens_of(id).unwrap_or_default());
            }
            tokens.retain(|&id| id != END && grammar.terminals[id].precedence.is_none());
            candidates.push(Fix { left: distinct(tokens.clone()), inline, ..Fix::default() });
        }
    }
    if is_shift && is_ambiguous {
        let prefer_shift: Vec<Span> = distinct(reduced.iter().map(|production| production.span));
        candidates.push(Fix { prefer_shift, ..Fix::default() });
    }
    if !is_ambiguous {
        let others =
            rivals.iter().filter(|_| !is_shift).map(|&item| items.nonterminal(item, grammar));
        let owners = reduced.iter().map(|production| production.nonterminal).chain(others);
        let owners: Vec<NonterminalId> = distinct(owners.filter(is_rule));
        candidates
            .extend(owners.iter().take(3).map(|&id| Fix { inline: vec![id], ..Fix::default() }));
        candidates.push(Fix { inline: owners, ..Fix::default() });
    }
    candidates
}
