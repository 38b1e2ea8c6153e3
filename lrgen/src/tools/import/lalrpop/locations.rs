//! Keeps the values of `@L` and `@R` beside empty symbols, or finds that they may change.
//!
//! LALRPOP writes out its inline symbols one after another, `@L`, `@R`, `X?` and `X*` among them. One
//! that is absent but has not had its turn reaches from the end of the symbol before it to the start
//! of the one after. So in `A B? @R C` without a `B`, the location is the end of `A` if `B?` went
//! first, and else the start of `C`. The first is `A B? $ C`, and the second `A ^ B? $ C`, since a
//! `$` is never less than a `^` before it.
//!
//! An empty rule that is not inline lies at the start of the next token, and so does the end of every
//! rule that ends in it. That has no counterpart, and the user is told.

use super::expansion::{self, Expansion, Kind, Member, Node, NodeId};
use super::presence::ALWAYS;
use super::tree::{ActionKind, Grammar};
use crate::collections::{IdVec, Map, Set};
use crate::diagnostics::Span;
use crate::syntax::ast::Edge;

#[derive(Default)]
pub struct Locations {
    /// The symbols that get a `^` before them.
    pub floors: Set<Span>,
    pub doubtful: Vec<Span>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Facts {
    is_nullable: bool,
    /// The node may be written out as no symbols at all.
    vanishes: bool,
    /// For LALRPOP it may end at the start of the next token, or in lrgen have a `^` there.
    ends_late: bool,
}

/// Where LALRPOP puts each node that can be empty.
struct EmptySymbols<'a> {
    nodes: &'a IdVec<NodeId, Node>,
    /// The nodes are those of all sets of features together, each of which has turns of its own.
    has_features: bool,
    turns: Map<NodeId, usize>,
    facts: IdVec<NodeId, Facts>,
}

/// What a location needs in one instance of its rule.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Finding {
    floor: Option<Span>,
    is_doubtful: bool,
}

impl Locations {
    pub fn new(grammar: &Grammar, expansion: &Expansion) -> Self {
        let actions =
            grammar.alternatives().filter_map(|(_, alternative)| alternative.action.as_ref());
        let doubtful =
            actions.filter(|action| action.kind == ActionKind::Location).map(|action| action.span);
        let mut locations = Self { floors: Set::default(), doubtful: doubtful.collect() };
        let mut alternatives = grammar.alternatives();
        let has_features: bool =
            alternatives.any(|(rule, alternative)| grammar.presence(rule, alternative) != ALWAYS);
        let empties = EmptySymbols::new(&expansion.nodes, has_features);
        let mut known: Map<Span, Finding> = Map::default();
        for production in empties.nodes.iter().flat_map(|node| &node.productions) {
            for (index, member) in
                production.iter().enumerate().filter(|(_, member)| member.is_used)
            {
                let Some(finding) = empties.finding(production, index) else { continue };
                let first: Finding = *known.entry(member.span).or_insert(finding);
                locations.floors.extend(first.floor);
                if finding.is_doubtful || finding != first {
                    locations.doubtful.push(member.span);
                }
            }
        }
        locations
    }
}

impl<'a> EmptySymbols<'a> {
    fn new(nodes: &'a IdVec<NodeId, Node>, has_features: bool) -> Self {
        let (turns, facts) =
            (expansion::turns(nodes), IdVec::filled(Facts::default(), nodes.len()));
        let mut empties = Self { nodes, has_features, turns, facts };
        // A rule mostly uses later ones, or mostly earlier ones.
        let ids: Vec<NodeId> = empties.nodes.ids().collect();
        while ids.iter().chain(ids.iter().rev()).filter(|&&id| empties.update(id)).count() > 0 {}
        empties
    }

    /// Whether that has changed anything.
    fn update(&mut self, id: NodeId) -> bool {
        let node: &Node = &self.nodes[id];
        let mut productions = node.productions.iter();
        let is_nullable: bool = node.kind == Kind::Error
            || productions.clone().any(|production| self.are_nullable(production));
        let is_empty: bool = productions
            .clone()
            .any(|production| production.iter().all(|member| self.facts[member.node].vanishes));
        let ends_late: bool = node.kind == Kind::Error
            || is_empty && !node.is_inline()
            || productions.any(|production| {
                self.ends_late(production) || node.is_inline() && self.has_open_start(production)
            });
        let facts = Facts { is_nullable, vanishes: is_empty && node.is_inline(), ends_late };
        std::mem::replace(&mut self.facts[id], facts) != facts
    }

    fn are_nullable(&self, members: &[Member]) -> bool {
        members.iter().all(|member| self.facts[member.node].is_nullable)
    }

    fn edge(&self, member: &Member) -> Option<Edge> {
        if let Kind::Location(edge) = self.nodes[member.node].kind { Some(edge) } else { None }
    }

    fn has_symbol(&self, members: &[Member]) -> bool {
        members.iter().any(|member| self.edge(member).is_none())
    }

    fn ends_late(&self, members: &[Member]) -> bool {
        let mut facts = members.iter().rev().map(|member| self.facts[member.node]);
        facts.find(|facts| facts.ends_late || !facts.vanishes).is_some_and(|facts| facts.ends_late)
    }

    /// Whether a location has only symbols after it that may be empty.
    fn has_open_start(&self, members: &[Member]) -> bool {
        let count: usize =
            members.iter().rev().take_while(|member| self.facts[member.node].is_nullable).count();
        let tail: &[Member] = &members[members.len() - count..];
        let first: Option<usize> = tail.iter().position(|member| self.edge(member).is_some());
        first.is_some_and(|first| self.has_symbol(&tail[first..]) || !self.has_symbol(members))
    }

    /// None unless the member at `index` is a location.
    fn finding(&self, production: &[Member], index: usize) -> Option<Finding> {
        let (before, [location, after @ ..]) = production.split_at(index) else { return None };
        let edge: Edge = self.edge(location)?;
        let is_later =
            |member: &Member| self.turns.get(&member.node) > self.turns.get(&location.node);
        let doubt = |is_doubtful: bool| Some(Finding { floor: None, is_doubtful });
        if self.are_nullable(production) {
            return doubt(true);
        }
        if !self.has_symbol(after) {
            return doubt(self.ends_late(before));
        }
        let is_symbol = |member: &&Member| self.edge(member).is_none();
        let mut neighbours =
            before.iter().rfind(is_symbol).into_iter().chain(after.iter().find(is_symbol));
        let varies: bool = self.has_features
            && self.has_symbol(before)
            && neighbours.any(|member| self.facts[member.node].vanishes);
        if edge == Edge::Start || !self.has_symbol(before) {
            let mut absent = after.iter().take_while(|member| self.facts[member.node].vanishes);
            return doubt(
                varies
                    || self.has_symbol(before)
                        && (self.are_nullable(after) || absent.any(is_later)),
            );
        }

        // The last symbol before it that LALRPOP still has at its turn.
        let stays = |member: &Member| !self.facts[member.node].vanishes || is_later(member);
        let last: Option<usize> = before.iter().rposition(stays);
        let passed: &[Member] = &before[last.map_or(0, |last| last + 1)..];
        let floor: Option<&Member> =
            before.get(last.unwrap_or(0)).filter(|member| self.facts[member.node].is_nullable);
        let has_start: bool = passed.iter().any(|member| self.edge(member) == Some(Edge::Start));
        let next_is_nullable: bool = after
            .iter()
            .find(|other| other.node != location.node)
            .is_none_or(|next| self.facts[next.node].is_nullable);
        Some(Finding {
            floor: floor.map(|member| member.span),
            is_doubtful: varies
                || self.ends_late(before)
                || floor.is_some() && next_is_nullable
                || has_start && last.is_some(),
        })
    }
}
