//! Every tree of an input: Tomita's generalised LR parser, which follows every side of each conflict.
//!
//! The stacks form one graph, with a vertex for each state and position. An edge is a symbol, and
//! records each way in which it was made. The trees are read off the edges afterwards.

use std::cell::OnceCell;

use lrgen_runtime::ParseError;

use super::input::Keeper;
use super::{Forest, Input, NodeId, Obstacle, Reader, Text, mistakes};
use crate::automaton::{Action, StateId, Table};
use crate::collections::{Id, IdVec, Map, Set, define_id};
use crate::grammar::{END, Grammar, ProductionId, Symbol, TerminalId};
use crate::limits;

define_id!(VertexId);
define_id!(EdgeId);

pub enum AllTrees {
    /// There may be more trees than these roots.
    Found {
        forest: Forest,
        roots: Vec<NodeId>,
        is_cut_short: bool,
    },
    Rejected(ParseError),
    OutOfSteps,
}

struct Vertex {
    state: StateId,
    position: usize,
    edges: Vec<EdgeId>,
}

struct Edge {
    symbol: Symbol,
    below: VertexId,
    /// The edges of the symbols of each alternative that was reduced to it.
    ways: Vec<Vec<EdgeId>>,
}

struct Parser<'a> {
    grammar: &'a Grammar,
    table: &'a Table,
    vertices: IdVec<VertexId, Vertex>,
    edges: IdVec<EdgeId, Edge>,
    vertex_at: Map<(StateId, usize), VertexId>,
    edge_between: Map<(VertexId, VertexId), EdgeId>,
    reduced: Set<(ProductionId, EdgeId, Vec<EdgeId>)>,
    /// The first vertex of the current position.
    first: usize,
    steps_left: usize,
}

/// The first tokens are those of `cut`.
pub fn all_trees<'a: 'src, 'src>(
    reader: &Reader<'a>,
    table: &Table,
    start: StateId,
    text: Text<'src>,
    cut: &[TerminalId],
    most: usize,
) -> Result<(Input<'src>, AllTrees), Obstacle> {
    let (grammar, obstacle) = (reader.grammar, OnceCell::new());
    let mut keeper = Keeper::new(reader, start, text, &obstacle);
    let (mut parser, mut position) = (Parser::new(grammar, table, start), 0);
    while let Some(terminal) = keeper.read(|terminal| {
        cut.get(position).map_or_else(|| parser.accepts(terminal), |&meant| meant == terminal)
    }) {
        // With every side followed, a soft keyword is read in both ways.
        let readings: Vec<TerminalId> =
            [terminal].into_iter().chain(grammar.terminals[terminal].fallback).collect();
        let Some(accepting) = parser.saturate(&readings) else {
            return Ok((keeper.finish()?, AllTrees::OutOfSteps));
        };
        if let Some(vertex) = accepting {
            let (input, root): (Input, EdgeId) =
                (keeper.finish()?, parser.vertices[vertex].edges[0]);
            let trees: AllTrees = Harvest::new(&parser, most + 1).read(root);
            let mistake: Option<ParseError> = only_mistakes(grammar, &input, &trees);
            return Ok((input, mistake.map_or(trees, AllTrees::Rejected)));
        }
        parser.shift_all(&readings, position + 1);
        if parser.first == parser.vertices.len() || terminal == END {
            break;
        }
        position += 1;
    }
    let input: Input = keeper.finish()?;
    let error: ParseError = input.error(position, |_| false);
    Ok((input, AllTrees::Rejected(error)))
}

/// The error of the first tree, if every tree has a `#[mistake]`.
fn only_mistakes(grammar: &Grammar, input: &Input, trees: &AllTrees) -> Option<ParseError> {
    let AllTrees::Found { forest, roots, is_cut_short: false } = trees else { return None };
    let errors = roots.iter().map(|&root| mistakes::of_tree(grammar, input, forest, root));
    errors.collect::<Option<Vec<ParseError>>>()?.into_iter().next()
}

impl<'a> Parser<'a> {
    fn new(grammar: &'a Grammar, table: &'a Table, start: StateId) -> Self {
        let (vertices, edges, vertex_at, edge_between, reduced, first) = Default::default();
        let steps_left: usize = limits::ALL_TREES_STEPS;
        let mut parser = Self {
            grammar,
            table,
            vertices,
            edges,
            vertex_at,
            edge_between,
            reduced,
            first,
            steps_left,
        };
        parser.vertex(start, 0);
        parser
    }

    /// Whether any stack can shift `terminal`. If the steps run out, the parse itself says so.
    fn accepts(&mut self, terminal: TerminalId) -> bool {
        let (vertices, edges): (usize, usize) = (self.vertices.len(), self.edges.len());
        let shifts = |state: StateId| {
            matches!(self.table.rows[state].all_actions(terminal).first(), Some(Action::Shift(_)))
        };
        let is_accepted: bool = self.saturate(&[terminal]).is_none()
            || self.vertices.iter().skip(self.first).any(|vertex| shifts(vertex.state));
        // Reductions only add vertices, and edges from those. The maps matter for no other.
        self.vertices.truncate(vertices);
        self.edges.truncate(edges);
        (self.vertex_at, self.edge_between, self.reduced) = Default::default();
        is_accepted
    }

    /// Moves on to the next `position`.
    fn shift_all(&mut self, readings: &[TerminalId], position: usize) {
        let tops = self.first..self.vertices.len();
        self.first = tops.end;
        for vertex in tops.map(VertexId::new) {
            for &reading in readings {
                self.shift_from(vertex, reading, position);
            }
        }
    }

    fn vertex(&mut self, state: StateId, position: usize) -> VertexId {
        let add = || self.vertices.push(Vertex { state, position, edges: Vec::new() });
        *self.vertex_at.entry((state, position)).or_insert_with(add)
    }

    fn edge(&mut self, below: VertexId, symbol: Symbol, state: StateId, position: usize) -> EdgeId {
        let above: VertexId = self.vertex(state, position);
        *self.edge_between.entry((above, below)).or_insert_with(|| {
            self.vertices[above].edges.push(self.edges.next_id());
            self.edges.push(Edge { symbol, below, ways: Vec::new() })
        })
    }

    fn shift_from(&mut self, vertex: VertexId, terminal: TerminalId, position: usize) {
        if let Some(Action::Shift(target)) =
            self.table.rows[self.vertices[vertex].state].all_actions(terminal).first()
        {
            self.edge(vertex, Symbol::Terminal(self.grammar.token(terminal)), *target, position);
        }
    }

    /// Reduces at the current position until nothing is new, and returns one that accepts.
    /// None if the steps run out.
    #[expect(clippy::option_option)]
    fn saturate(&mut self, readings: &[TerminalId]) -> Option<Option<VertexId>> {
        let mut accepting: Option<VertexId> = None;
        loop {
            let (known, mut next): (usize, usize) =
                (self.edges.len() + self.reduced.len(), self.first);
            while let Some(&Vertex { state, position, .. }) = self.vertices.get(next) {
                let (vertex, row) = (VertexId::new(next), &self.table.rows[state]);
                for action in readings.iter().flat_map(|&reading| row.all_actions(reading)) {
                    match action {
                        Action::Reduce(production) => {
                            self.reduce(production, vertex, position, &mut Vec::new())?;
                        }
                        Action::Shift(_) if readings == [END] => {
                            self.shift_from(vertex, END, position);
                        }
                        Action::Accept => accepting = Some(vertex),
                        Action::Shift(_) | Action::Reject | Action::Fork(_) => {}
                    }
                }
                next += 1;
            }
            if self.edges.len() + self.reduced.len() == known {
                return Some(accepting);
            }
        }
    }

    /// Reduces along every path that goes on from `path`, which has come down to `vertex`.
    fn reduce(
        &mut self,
        id: ProductionId,
        vertex: VertexId,
        position: usize,
        path: &mut Vec<EdgeId>,
    ) -> Option<()> {
        self.steps_left = self.steps_left.checked_sub(1)?;
        let production = &self.grammar.productions[id];
        if path.len() == production.symbols.len() {
            let target: StateId =
                self.table.rows[self.vertices[vertex].state].goto(production.nonterminal);
            let edge: EdgeId =
                self.edge(vertex, Symbol::Nonterminal(production.nonterminal), target, position);
            if self.reduced.insert((id, edge, path.clone())) {
                self.edges[edge].ways.push(path.iter().rev().copied().collect());
            }
            return Some(());
        }
        let mut next: usize = 0;
        while let Some(&edge) = self.vertices[vertex].edges.get(next) {
            path.push(edge);
            self.reduce(id, self.edges[edge].below, position, path)?;
            path.pop();
            next += 1;
        }
        Some(())
    }
}

/// Reads the trees off the edges.
struct Harvest<'a> {
    parser: &'a Parser<'a>,
    /// One more than is wanted, to tell whether there are more.
    most: usize,
    forest: Forest,
    known: Map<EdgeId, Vec<NodeId>>,
    open: Set<EdgeId>,
    has_cycle: bool,
    steps_left: usize,
}

impl<'a> Harvest<'a> {
    /// An edge is read inside another by recursion, so this bounds the stack.
    const DEEPEST: usize = 100_000;

    fn new(parser: &'a Parser<'a>, most: usize) -> Self {
        let (forest, known, open, has_cycle) = Default::default();
        Self { parser, most, forest, known, open, has_cycle, steps_left: limits::ALL_TREES_STEPS }
    }

    fn read(mut self, root: EdgeId) -> AllTrees {
        let Some(mut roots) = self.trees(root) else { return AllTrees::OutOfSteps };
        let is_cut_short: bool = roots.len() == self.most || self.has_cycle;
        roots.truncate(self.most - 1);
        AllTrees::Found { forest: self.forest, roots, is_cut_short }
    }

    /// The trees in which no edge stands inside itself.
    fn trees(&mut self, id: EdgeId) -> Option<Vec<NodeId>> {
        self.steps_left =
            self.steps_left.checked_sub(1).filter(|_| self.open.len() < Self::DEEPEST)?;
        let Edge { symbol, below, ways } = &self.parser.edges[id];
        if let Some(known) = self.known.get(&id) {
            return Some(known.clone());
        }
        let nonterminal = match *symbol {
            Symbol::Terminal(terminal) => {
                return Some(vec![
                    self.forest.leaf(terminal, self.parser.vertices[*below].position),
                ]);
            }
            Symbol::Nonterminal(nonterminal) => nonterminal,
        };
        if !self.open.insert(id) {
            self.has_cycle = true;
            return Some(Vec::new());
        }
        let mut trees: Vec<NodeId> = Vec::new();
        for way in ways {
            let room: usize = self.most - trees.len();
            let mut rows: Vec<Vec<NodeId>> = vec![Vec::new()];
            for &part in way.iter().filter(|_| room > 0) {
                let choices: Vec<NodeId> = self.trees(part)?;
                let longer = rows.iter().flat_map(|row| {
                    choices.iter().map(move |choice| [&row[..], &[*choice]].concat())
                });
                rows = longer.take(room).collect();
            }
            self.steps_left = self.steps_left.checked_sub(rows.len())?;
            trees.extend(
                rows.into_iter()
                    .take(room)
                    .map(|children| self.forest.branch(nonterminal, children)),
            );
        }
        self.open.remove(&id);
        if !trees.is_empty() {
            self.known.insert(id, trees.clone());
        }
        Some(trees)
    }
}
