//! Explains the conflicts of a table: one explanation for each cause, with an example and a fix.

mod causes;
mod derivation;
mod drawing;
mod fixes;
mod gaps;
mod graph;
mod inlining;
mod markers;
mod message;
mod notation;
mod prefix;
mod soft_keywords;
mod starts;
mod unifying;

use self::causes::{Cause, Conflict};
use self::derivation::{Derivation, Example};
pub use self::fixes::Fix;
use self::fixes::Trials;
use self::graph::Graph;
pub use self::notation::{LrNotation, Notation};
pub use self::soft_keywords::lost_readings;
use crate::automaton::{Progress, StateId, Tabulated};
use crate::collections::distinct;
use crate::diagnostics::{Diagnostic, Span};
use crate::grammar::{NonterminalId, Symbol, TerminalId};
use crate::syntax::Algorithm;

/// The steps that one conflict's search gets in each round. Those left open go on to the next.
const ROUNDS: [usize; 4] = [1500, 15_000, 150_000, 1_000_000];
/// Nobody reads more messages than this.
const MOST_EXPLAINED: usize = 50;

/// How hard to search for examples. It is counted in steps, so the result never varies.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effort {
    /// No examples and no fixes.
    None,
    /// What suits an unoptimised build script.
    Quick,
    /// Until each cause has an example.
    Thorough,
    /// Until each conflict has one.
    Exhaustive,
}

impl Effort {
    fn steps(self) -> usize {
        match self {
            Self::None => 0,
            Self::Quick => 150_000,
            Self::Thorough | Self::Exhaustive => 12_000_000,
        }
    }
}

/// How conflicts are to be explained.
#[derive(Clone, Copy)]
pub struct Explaining<'a> {
    pub effort: Effort,
    pub notation: &'a dyn Notation,
    pub progress: Progress<'a>,
}

impl Explaining<'_> {
    /// For a `.lr` file, with nobody watching the progress.
    pub fn quietly(effort: Effort) -> Self {
        Self { effort, notation: &LrNotation, progress: &|_| {} }
    }
}

pub struct Explanation {
    pub diagnostic: Diagnostic,
    /// The cell of each of its conflicts, which are counted as `#![expect]` counts them.
    pub cells: Vec<(StateId, TerminalId)>,
    /// For each of those that was shown to be an ambiguity, a whole input that has two trees.
    pub ambiguous_inputs: Vec<Vec<String>>,
    pub example: Option<Example>,
    pub cures: Cures,
}

/// The changes that are known to remove the conflicts of a cause.
#[derive(Default)]
pub struct Cures {
    /// The weakest algorithm that does not have the conflicts.
    pub algorithm: Option<Algorithm>,
    pub fix: Option<Fix>,
    /// The alternatives on which `#[glr]` leaves it to run time, if that is worth advising.
    pub glr: Vec<Span>,
    /// The symbols on which `#[same_line]` limits `#[prefer_shift]` to one line.
    pub same_line: Vec<Span>,
}

/// All that was found out about a cause.
struct Findings<'a> {
    cause: &'a Cause,
    /// The conflict that the message is about.
    shown: &'a Conflict,
    example: Option<Example>,
    cures: Cures,
}

pub fn explain(tabulated: &Tabulated, explaining: Explaining) -> Vec<Explanation> {
    let Explaining { effort, notation, progress } = explaining;
    let causes: Vec<Cause> = causes::group(tabulated.grammar, &tabulated.table);
    let graph = Graph::new(tabulated);
    let mut trials = Trials::new(tabulated, notation, progress);
    let explained: usize =
        if effort == Effort::None { 0 } else { causes.len().min(MOST_EXPLAINED) };
    let algorithms: Vec<Option<Algorithm>> =
        causes[..explained].iter().map(|cause| trials.stronger_algorithm(cause)).collect();
    let to_search = |index: usize| -> &[Conflict] {
        if algorithms[index].is_none() { &causes[index].conflicts } else { &[] }
    };
    let searched: Vec<&[Conflict]> = (0..explained).map(to_search).collect();
    let mut ambiguities = search(&graph, &searched, effort, progress, &mut |_| true).into_iter();

    let mut explanation = |(index, cause): (usize, &Cause)| {
        let found: Vec<(usize, Example)> = ambiguities.next().unwrap_or_default();
        let algorithm: Option<Algorithm> = algorithms.get(index).copied().flatten();
        let shown: &Conflict = &cause.conflicts[found.first().map_or(0, |&(conflict, _)| conflict)];
        let cures = Cures { algorithm, ..Cures::default() };
        let mut findings = Findings { cause, shown, example: None, cures };
        if index < explained {
            let ambiguity: Option<Example> = found.first().map(|(_, example)| example.clone());
            findings.example = ambiguity.or_else(|| prefix::example(&graph, shown));
            findings.cures.fix =
                algorithm.is_none().then(|| trials.fix(cause, !found.is_empty())).flatten();
            if !found.is_empty() {
                let places = trials.same_line(&graph, cause, findings.cures.fix.as_ref());
                findings.cures.same_line = places.unwrap_or_default();
            }
            if algorithm.is_none() && found.is_empty() {
                findings.cures.glr = fixes::glr_marks(tabulated, cause);
            }
        }
        Explanation {
            diagnostic: message::diagnostic(tabulated, &findings, explaining),
            cells: cause
                .conflicts
                .iter()
                .map(|conflict| (conflict.state, conflict.terminal))
                .collect(),
            ambiguous_inputs: found.iter().map(|(_, example)| example.ways[0].input()).collect(),
            example: findings.example,
            cures: findings.cures,
        }
    };
    causes.iter().enumerate().map(&mut explanation).collect()
}

/// Offers `is_wanted` symbols that a nonterminal derives in two ways, which part at a fork. The search at a fork
/// ends when it says yes.
pub fn search_forks(
    tabulated: &Tabulated,
    progress: Progress,
    is_wanted: &mut dyn FnMut(NonterminalId, &[Symbol]) -> bool,
) {
    let Tabulated { grammar, table, .. } = tabulated;
    let forks: Vec<Conflict> = table
        .forking()
        .flat_map(|(state, fork)| causes::split(grammar, table, state, fork))
        .collect();
    search(&Graph::new(tabulated), &[&forks], Effort::Exhaustive, progress, &mut |[tree, _]| {
        let symbols: Vec<Symbol> = tree.frontier(tree.root).into_iter().flatten().collect();
        tree.nonterminal().is_some_and(|root| is_wanted(root, &symbols))
    });
}

/// For each cause: the indices of the conflicts that are shown to be ambiguities, with examples.
fn search(
    graph: &Graph,
    causes: &[&[Conflict]],
    effort: Effort,
    progress: Progress,
    is_wanted: &mut dyn FnMut(&[Derivation; 2]) -> bool,
) -> Vec<Vec<(usize, Example)>> {
    let mut found: Vec<Vec<(usize, Example)>> = vec![Vec::new(); causes.len()];
    // The index of each conflict in its cause comes first, so every cause has a turn before any has two.
    let mut open: Vec<(usize, usize)> = Vec::new();
    for (cause, &members) in causes.iter().enumerate() {
        open.extend((0..members.len()).map(|index| (index, cause)));
    }
    open = distinct(open);
    let mut steps_left: usize = effort.steps();
    for round in ROUNDS {
        open.retain(|&(index, cause)| {
            if steps_left < round || (effort != Effort::Exhaustive && !found[cause].is_empty()) {
                return false;
            }
            let percent: usize = 100 - steps_left * 100 / effort.steps();
            let on_step = || progress(&format_args!("searching for ambiguities, {percent}%"));
            let is_wanted = &mut |trees: &[Derivation; 2]| {
                trees[0].fits_marks_of(&trees[1]) && is_wanted(trees)
            };
            let (ambiguity, steps) =
                unifying::search(graph, &causes[cause][index], round, &on_step, is_wanted);
            steps_left = steps_left.saturating_sub(steps);
            let may_go_further: bool = ambiguity.is_none() && steps >= round;
            found[cause].extend(ambiguity.map(|trees| (index, Example::new(graph, trees, true))));
            may_go_further
        });
    }
    found
}
