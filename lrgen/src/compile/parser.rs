//! A machine as the tables that the driver runs.

use lrgen_tables::{self as format, ForkTables, Glossary, ProductionRow, Ranking, Side};
use lrgen_tables::{StateRow, Tables, cell, readings};

use super::machine::{Gotos, Machine, ReductionId, State};
use super::outline::Outline;
use super::packing::{Packed, pack};
use super::viable::always_viable;
use super::{Arena, narrow, terminals};
use crate::automaton::{Action, StateId, Table};
use crate::collections::{Id, IdVec, Interner, group};
use crate::grammar::{END, Grammar, Marking, Production, Terminal, TerminalId};
use crate::lexer::{Contest, Lexer};

pub fn tables<'a>(
    grammar: &Grammar,
    lexer: &Lexer,
    table: &Table,
    machine: &Machine,
    outline: Option<&Outline>,
    arena: &'a Arena,
) -> Tables<'a> {
    let (options, has_forks) =
        (&grammar.options, !table.forks.is_empty() || lexer.forks_on_readings(grammar));
    let (actions, viability) = (actions(grammar, machine), Viability::new(grammar, table, machine));
    let row = |(id, state): (StateId, &State)| StateRow {
        offset: narrow(actions.offsets[id.index()]),
        default: code(grammar, state.default),
        viable: viability.of_states[id.index()],
    };
    let stacks: usize = machine.stacks.types.len();
    let value_stack = |state: &State| -> u16 {
        let stack = table.symbol(state.original).and_then(|symbol| machine.stacks.of(symbol));
        stack.map_or(narrow(stacks), Id::short)
    };
    let counted = grammar.productions.ids().filter(|_| !machine.deepening.is_empty());
    let can_fail: bool = grammar.actions.iter().any(|action| action.is_fallible);
    let reduction = |id: &Option<ReductionId>| id.map_or(u16::MAX, Id::short);
    let insertable = || arena.all(terminals::insertable(grammar).into_iter().map(Id::short));
    Tables {
        terminals: terminals::table(grammar, arena),
        states: arena.all(machine.states.enumerate().map(row)),
        actions: arena.copy(&actions.cells),
        gotos: gotos(grammar, machine, &machine.gotos, arena),
        viable: arena.copy(&viability.rows),
        viable_after: arena.copy(&viability.of_productions),
        value_stacks: arena.all(machine.states.iter().filter(|_| stacks > 0).map(value_stack)),
        max_depth: options.max_depth,
        nestings: arena.all(counted.map(|id| machine.nesting(grammar, id))),
        reductions: arena.all(machine.reduction_of.iter().filter(|_| can_fail).map(reduction)),
        error: grammar.error_terminal.map(Id::short),
        quiet_tokens: if options.report_all_errors.is_some() { 1 } else { 3 },
        stops_at_invalid_tokens: options.stop_at_invalid_tokens.is_some(),
        has_error_details: options.error_details.is_some(),
        insertable: options.recover.then(insertable),
        outline: outline.map(|outline| arena.one(outline.tables(grammar, table, machine, arena))),
        forks: has_forks.then(|| arena.one(forks(grammar, lexer, table, machine, arena))),
        glossary: (has_forks || options.trace).then(|| glossary(grammar, table, machine, arena)),
    }
}

pub fn glossary<'a>(
    grammar: &Grammar,
    table: &Table,
    machine: &Machine,
    arena: &'a Arena,
) -> &'a Glossary<'a> {
    let traced = table.rows.ids().filter(|_| grammar.options.trace);
    let symbol = |state: StateId| table.symbol(state).map_or("", |symbol| grammar.name(symbol));
    arena.one(Glossary {
        gotos: gotos(
            grammar,
            machine,
            &machine.with_added_origins(table, table.gotos_by_nonterminal(grammar)),
            arena,
        ),
        productions: arena.names(grammar.productions.ids().map(|id| grammar.describe(id, None))),
        symbols: arena.names(traced.map(symbol)),
        can_read_early: super::lexer::can_read_early(grammar),
    })
}

fn code(grammar: &Grammar, action: Action) -> u16 {
    let action: format::Action = match action {
        Action::Reduce(production) => format::Action::Reduce(production.short()),
        Action::Reject => format::Action::Reject,
        Action::Accept => format::Action::Accept,
        Action::Fork(_) => format::Action::Fork,
        Action::Shift(state) => format::Action::Shift(state.short()),
    };
    action.code(grammar.productions.next_id().short())
}

fn actions(grammar: &Grammar, machine: &Machine) -> Packed {
    let cell = |&(terminal, action): &(TerminalId, Action)| {
        cell::new(terminal.short(), code(grammar, action))
    };
    let cells = |state: &State| -> Vec<u32> {
        // A row without cells is one that needs no lookahead.
        if state.exceptions.is_empty() && state.needs_lookahead() {
            return vec![cell(&(END, state.default))];
        }
        state.exceptions.iter().map(cell).collect()
    };
    let rows: Vec<Vec<u32>> = machine.states.iter().map(cells).collect();
    pack(&rows, grammar.terminals.len() + 1)
}

/// A nonterminal's default is its commonest target.
fn gotos<'a>(
    grammar: &Grammar,
    machine: &Machine,
    gotos: &Gotos,
    arena: &'a Arena,
) -> format::Gotos<'a> {
    let row = |gotos: &Vec<(StateId, StateId)>| {
        let by_target = group(gotos.iter().map(|&(origin, target)| (target, origin)));
        let commonest = by_target.iter().max_by_key(|(target, origins)| (origins.len(), *target));
        let default: StateId = commonest.map_or(StateId(0), |&(target, _)| target);
        let others = gotos.iter().filter(|&&(_, target)| target != default);
        (
            others.map(|&(origin, target)| cell::new(origin.short(), target.short())).collect(),
            default,
        )
    };
    let (rows, defaults): (Vec<Vec<u32>>, Vec<StateId>) = gotos.iter().map(row).unzip();
    let Packed { offsets, cells } = pack(&rows, machine.states.len());
    let productions = grammar.productions.iter().map(|production| ProductionRow {
        offset: narrow(offsets[production.nonterminal.index()]),
        default: defaults[production.nonterminal.index()].short(),
        length: narrow(production.symbols.len()),
    });
    format::Gotos { productions: arena.all(productions), cells: arena.copy(&cells) }
}

/// The sets of tokens that are always viable, and which of them each state and production has.
struct Viability {
    rows: Vec<u64>,
    of_states: Vec<u16>,
    of_productions: Vec<u16>,
}

impl Viability {
    fn new(grammar: &Grammar, table: &Table, machine: &Machine) -> Self {
        let options = &grammar.options;
        let has_trials: bool = grammar.has_fallbacks()
            || grammar.is_contextual()
            || options.recover
            || options.prefix
            || options.tree.is_some();
        // Unless tokens are tried often, the sets are not worth their size.
        if !has_trials {
            let rows: Vec<u64> = vec![0; grammar.terminals.len() / 64 + 1];
            return Self { rows, of_states: vec![0; machine.states.len()], of_productions: vec![] };
        }
        let (viable, after) = always_viable(grammar, table, machine);
        let mut sets: Interner<usize, Vec<u64>> = Interner::default();
        let mut row = |set: &Vec<u64>| sets.intern(set).short();
        let after = grammar.productions.iter().map(|production| &after[production.nonterminal]);
        let of_productions: Vec<u16> = after.map(&mut row).collect();
        let of_states: Vec<u16> = viable.iter().map(row).collect();
        Self { rows: sets.values.concat(), of_states, of_productions }
    }
}

/// For each terminal, why its text may have other readings.
fn readings(grammar: &Grammar, lexer: &Lexer) -> Vec<u8> {
    let soft = |terminal: &Terminal| terminal.fallback.map_or(0, |_| readings::SOFT);
    let mut bits: IdVec<TerminalId, u8> = grammar.terminals.iter().map(soft).collect();
    for (rule, contest) in
        lexer.modes.iter().flat_map(|plan| plan.all.rules.iter().zip(&plan.contests))
    {
        let Some(token) = rule.terminal else { continue };
        bits[token] |= match contest {
            Contest::None => 0,
            Contest::Keywords => readings::IF_REFUSED,
            Contest::Any => readings::IF_REFUSED | readings::EVEN_IF_ACCEPTED,
        };
    }
    if let Some(layout) = grammar.layout.as_ref().filter(|layout| layout.is_contextual) {
        bits[layout.newline] |= readings::IF_REFUSED;
    }
    grammar.terminals.ids().map(|id| bits[grammar.token(id)]).collect()
}

fn forks<'a>(
    grammar: &Grammar,
    lexer: &Lexer,
    table: &Table,
    machine: &Machine,
    arena: &'a Arena,
) -> ForkTables<'a> {
    let (mut starts, mut sides): (Vec<u32>, Vec<Side>) = (vec![0], Vec::new());
    for state in &machine.states {
        for &(terminal, action) in &state.exceptions {
            if let Action::Fork(fork) = action {
                let side = |&side| Side { terminal: terminal.short(), code: code(grammar, side) };
                sides.extend(table.forks[fork].iter().map(side));
            }
        }
        starts.push(narrow(sides.len()));
    }
    // An alternative is known by its offset in the grammar.
    let ranking = |Marking { alternative, rank, .. }: &Marking| Ranking {
        alternative: narrow(alternative.start),
        rank: rank.map(narrow),
    };
    let rankings = |Production { markings, .. }: &Production| {
        let last: Option<usize> = markings.iter().rposition(|marking| marking.rank.is_some());
        arena.all(markings[..last.map_or(0, |last| last + 1)].iter().map(ranking))
    };
    let weight = |production: &Production| -> i64 {
        production.markings.iter().filter_map(|marking| marking.weight).map(i64::from).sum()
    };
    let weights: Vec<i64> = grammar.productions.iter().map(weight).collect();
    ForkTables {
        weights: arena.copy(if weights.iter().any(|&weight| weight != 0) { &weights } else { &[] }),
        readings: if lexer.forks_on_readings(grammar) {
            arena.copy(&readings(grammar, lexer))
        } else {
            &[]
        },
        starts: arena.copy(&starts),
        sides: arena.copy(&sides),
        rankings: arena.all(grammar.productions.iter().map(rankings)),
        lexer_needs_actions: grammar.conditions().any(|condition| condition.names_context),
    }
}
