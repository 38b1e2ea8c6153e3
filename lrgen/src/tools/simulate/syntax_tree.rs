//! The tree that `tree_*` would return, made by the same parser from the same tables.

use lrgen_runtime::__private as rt;
use lrgen_runtime::tree::{Kind, Tree};

use super::lexing::Obstacle;
use super::tables::{all, narrow, one, text, wide};
use super::{expecting, lexing, names};
use crate::automaton::{StateId, Table};
use crate::collections::Id;
use crate::compile::machine::{Actions, Forks, Machine, PackedGotos, Row, pack_gotos};
use crate::compile::outline::Outline;
use crate::grammar::Grammar;
use crate::lexer::Lexer;
use crate::schema::{Numbers, Schema};

/// In place of a generated `SyntaxKind`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct AnyKind(pub u16);

impl Kind for AnyKind {
    type Text = [u8];

    fn numbered(number: u16) -> Self {
        Self(number)
    }
}

/// The parser of a grammar's trees. The runtime wants its tables for ever, so they are leaked.
pub struct TreeParser<'a> {
    grammar: &'a Grammar,
    lexer: &'a Lexer,
    tables: &'static rt::TreeTables,
}

impl<'a> TreeParser<'a> {
    pub fn new(grammar: &'a Grammar, lexer: &'a Lexer, table: &Table, schema: &Schema) -> Self {
        let machine = Machine::new(grammar, table, Some(schema));
        let states = machine.states.iter().map(|state| state.original);
        let Numbers { shapes, steps, rows: lists, items, texts } =
            schema.numbers(grammar, table, states);
        let shapes = all(shapes.iter().map(|&(first, kind)| (wide(first), narrow(kind))));
        let steps = all(steps.iter().map(|step| step.map(narrow)));
        let [stand_ins, shortest, skips] = lists.map(|(_, rows)| expecting::leak_rows(rows));
        let [kinds, fields, mistakes] = texts.map(|(_, texts)| all(texts.into_iter().map(text)));
        let (parser, items) =
            (parse_tables(grammar, table, &machine), all(items.into_iter().map(narrow)));
        let tables = one(rt::TreeTables {
            parser,
            shapes,
            steps,
            stand_ins,
            shortest,
            items,
            skips,
            kinds,
            fields,
            mistakes,
        });
        Self { grammar, lexer, tables }
    }

    pub fn of_text<'t>(
        &self,
        text: &'t [u8],
        start: StateId,
    ) -> Result<Tree<'t, AnyKind>, Obstacle> {
        let obstacle = std::cell::OnceCell::new();
        let matcher = lexing::Interpreted::new(self.grammar, self.lexer, text, &obstacle);
        let tree: Tree<AnyKind> = rt::tree_with(
            text,
            matcher,
            || self.tables,
            narrow(start.index()),
            &mut rt::no_conditions,
        );
        obstacle.into_inner().map_or(Ok(tree), Err)
    }

    /// `text` has the names of tokens.
    pub fn of_names<'t>(&self, text: &'t str, start: StateId) -> Tree<'t, AnyKind> {
        let matcher = names::Names::new(self.grammar, text);
        rt::tree_with(
            text.as_bytes(),
            matcher,
            || self.tables,
            narrow(start.index()),
            &mut rt::no_conditions,
        )
    }
}

fn rows(rows: Vec<Row>) -> &'static [(u32, u16, u16)] {
    all(rows
        .into_iter()
        .map(|(offset, default, more)| (wide(offset), narrow(default), narrow(more))))
}

/// With only what a tree needs.
fn parse_tables(grammar: &Grammar, table: &Table, machine: &Machine) -> &'static rt::Tables {
    let Actions { states, cells, viable, .. } = machine.actions(grammar, table);
    let gotos: PackedGotos = pack_gotos(grammar, table, &machine.gotos);
    let rt::Terminals { names, listed, fallbacks } = expecting::leak_terminals(grammar);
    let originals = machine.states.iter().map(|state| state.original);
    one(rt::Tables {
        states: rows(states),
        actions: cells.leak(),
        productions: rows(gotos.productions),
        gotos: gotos.cells.leak(),
        viable: viable.leak(),
        viable_after: &[],
        value_stacks: &[],
        names,
        listed,
        fallbacks,
        max_depth: usize::MAX,
        nestings: &[],
        error: grammar.error_terminal.map(|id| narrow(id.index())),
        quiet_tokens: 0,
        stops_at_invalid_tokens: false,
        has_error_details: false,
        outline: Outline::new(grammar)
            .map(|own| expecting::leak(grammar, own.numbers(grammar, table, originals))),
        insertable: None,
        forks: (!table.forks.is_empty()).then(|| fork_tables(grammar, table, machine)),
    })
}

fn fork_tables(grammar: &Grammar, table: &Table, machine: &Machine) -> &'static rt::ForkTables {
    let Forks { starts, sides, rankings } = machine.forks(grammar, table);
    let gotos: PackedGotos = pack_gotos(grammar, table, &table.gotos_by_nonterminal(grammar));
    let ranking = |own: Vec<(usize, Option<usize>)>| {
        all(own.into_iter().map(|(at, rank)| (wide(at), rank.map(wide))))
    };
    one(rt::ForkTables {
        starts: all(starts.into_iter().map(wide)),
        sides: all(sides
            .into_iter()
            .map(|(terminal, code)| (narrow(terminal as usize), narrow(code as usize)))),
        productions: rows(gotos.productions),
        gotos: gotos.cells.leak(),
        rankings: all(rankings.into_iter().map(ranking)),
        texts: all(grammar.productions.ids().map(|id| text(&grammar.describe(id, None)))),
        lexer_needs_actions: false,
    })
}
