//! The plain grammar that LALRPOP makes of macros, groups and repetitions, and the order in which it
//! then writes out the inline ones. The values of `@L` and `@R` depend on that order.

use super::names::Names;
use super::regexes::Regex;
use super::tree::{
    Alternative, Condition, Grammar, Item, Mark, Rule, Spelling, Symbol, SymbolKind,
};
use super::usage::uses;
use crate::collections::{IdVec, Map, Set, define_id};
use crate::diagnostics::Span;
use crate::diagnostics::wording::quoted;
use crate::limits;
use crate::syntax::ast::{Edge, Repetition};

define_id!(NodeId);

const MOST_MEMBERS: usize = 16 * limits::PRODUCTIONS;
const MOST_NAME_BYTES: usize = 4096;

/// A terminal, or a nonterminal.
pub struct Node {
    /// As LALRPOP calls it, which is as it is written.
    name: String,
    pub kind: Kind,
    pub productions: Vec<Vec<Member>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Terminal,
    Error,
    Rule,
    Inline,
    Location(Edge),
}

#[derive(Clone, Copy)]
pub struct Member {
    pub node: NodeId,
    /// That of the symbol which it comes from.
    pub span: Span,
    /// False if nothing can read its value.
    pub is_used: bool,
}

struct Expander<'a> {
    grammar: &'a Grammar<'a>,
    names: &'a Names<'a>,
    nodes: IdVec<NodeId, Node>,
    ids: Map<String, NodeId>,
    /// The instances that have no productions yet, each with its rule and its arguments.
    pending: Vec<(NodeId, &'a Rule, Vec<NodeId>)>,
    members: usize,
}

/// A rule with the arguments of one of its uses.
type Instance<'a> = (&'a Rule, &'a [NodeId]);

/// None if the macros expand without end.
pub fn expand(grammar: &Grammar, names: &Names) -> Option<IdVec<NodeId, Node>> {
    let (nodes, ids, pending) = Default::default();
    let mut expander = Expander { grammar, names, nodes, ids, pending, members: 0 };
    for rule in grammar.rules.iter().filter(|rule| rule.parameters.is_empty()) {
        expander.instance(rule, Vec::new())?;
    }
    while let Some((id, rule, arguments)) = expander.pending.pop() {
        for alternative in &rule.alternatives {
            if alternative
                .condition
                .as_ref()
                .is_none_or(|own| expander.holds(own, (rule, &arguments)))
            {
                let production: Vec<Member> =
                    expander.alternative(alternative, (rule, &arguments))?;
                expander.nodes[id].productions.push(production);
            }
        }
    }
    Some(expander.nodes)
}

impl<'a> Expander<'a> {
    fn node(&mut self, name: String, kind: Kind, productions: Vec<Vec<Member>>) -> Option<NodeId> {
        self.members += 1;
        if self.members > MOST_MEMBERS || name.len() > MOST_NAME_BYTES && kind != Kind::Terminal {
            return None;
        }
        Some(
            *self
                .ids
                .entry(name.clone())
                .or_insert_with(|| self.nodes.push(Node { name, kind, productions })),
        )
    }

    fn instance(&mut self, rule: &'a Rule, arguments: Vec<NodeId>) -> Option<NodeId> {
        let names: Vec<&str> = arguments.iter().map(|&id| self.nodes[id].name.as_str()).collect();
        let name: String = if names.is_empty() {
            rule.name.text.clone()
        } else {
            format!("{}<{}>", rule.name.text, names.join(", "))
        };
        let new: NodeId = self.nodes.next_id();
        let id: NodeId =
            self.node(name, if rule.is_inline { Kind::Inline } else { Kind::Rule }, Vec::new())?;
        self.pending.extend((id == new).then_some((id, rule, arguments)));
        Some(id)
    }

    fn holds(&self, condition: &Condition, (rule, arguments): Instance) -> bool {
        let index: Option<usize> =
            rule.parameters.iter().position(|own| own.text == condition.parameter.text);
        let argument: &str = index.map_or("", |index| &self.nodes[arguments[index]].name);
        let fits: bool = if condition.is_regex {
            Regex::anywhere(&condition.operand.text)
                .is_some_and(|mut own| own.matches(argument.trim_matches('"')))
        } else {
            argument == quoted(&condition.operand.text)
        };
        fits == condition.is_positive
    }

    fn alternative(&mut self, alternative: &Alternative, within: Instance) -> Option<Vec<Member>> {
        let used: Set<usize> =
            uses(self.grammar, within.0, alternative).iter().map(|own| own.index).collect();
        self.sequence(&alternative.items, within, |index| used.contains(&index))
    }

    fn sequence(
        &mut self,
        items: &[Item],
        within: Instance,
        is_used: impl Fn(usize) -> bool,
    ) -> Option<Vec<Member>> {
        let member = |(index, Item { symbol, .. }): (usize, &Item)| {
            Some(Member {
                node: self.symbol(symbol, within)?,
                span: symbol.span,
                is_used: is_used(index),
            })
        };
        items.iter().enumerate().map(member).collect()
    }

    fn symbol(&mut self, symbol: &Symbol, within: Instance) -> Option<NodeId> {
        if let Some(index) = within.0.parameter(symbol) {
            return Some(within.1[index]);
        }
        let callee: Option<&Rule> =
            self.names.rules(within.0, symbol).first().map(|&index| &self.grammar.rules[index]);
        match &symbol.kind {
            SymbolKind::Plain(Spelling::Name(name)) => match callee {
                Some(rule) if rule.parameters.is_empty() => self.instance(rule, Vec::new()),
                _ => self.node(name.clone(), Kind::Terminal, Vec::new()),
            },
            SymbolKind::Plain(Spelling::Literal(text)) => {
                self.node(quoted(text), Kind::Terminal, Vec::new())
            }
            SymbolKind::Plain(Spelling::Regex(text)) => {
                self.node(format!("r#{text:?}#"), Kind::Terminal, Vec::new())
            }
            SymbolKind::Macro(_, arguments) => {
                let arguments: Option<Vec<NodeId>> =
                    arguments.iter().map(|own| self.symbol(own, within)).collect();
                self.instance(callee?, arguments?)
            }
            SymbolKind::Group(items) => self.group(items, within),
            SymbolKind::Repeated(item, repetition) => {
                let item =
                    Member { node: self.symbol(item, within)?, span: item.span, is_used: true };
                self.repeated(item, *repetition)
            }
            SymbolKind::Location(edge) => {
                let name: &str = if *edge == Edge::Start { "@L" } else { "@R" };
                self.node(name.to_owned(), Kind::Location(*edge), vec![Vec::new()])
            }
            SymbolKind::Error => self.node("error!".to_owned(), Kind::Error, Vec::new()),
        }
    }

    /// Each place where it is written adds a production, so that each is looked at.
    fn group(&mut self, items: &[Item], within: Instance) -> Option<NodeId> {
        let is_chosen = |index: usize| matches!(items[index].mark, Mark::Chosen);
        let has_chosen: bool = (0..items.len()).any(is_chosen);
        let production: Vec<Member> =
            self.sequence(items, within, |index| is_chosen(index) || !has_chosen)?;
        let name = |(index, member): (usize, &Member)| match &self.nodes[member.node].name {
            name if is_chosen(index) => format!("<{name}>"),
            name => name.clone(),
        };
        let names: Vec<String> = production.iter().enumerate().map(name).collect();
        let id: NodeId = self.node(format!("({})", names.join(" ")), Kind::Inline, Vec::new())?;
        self.nodes[id].productions.push(production);
        Some(id)
    }

    fn repeated(&mut self, item: Member, repetition: Repetition) -> Option<NodeId> {
        let name: String = format!("{}{}", self.nodes[item.node].name, repetition.sign());
        match repetition {
            Repetition::Optional => self.node(name, Kind::Inline, vec![vec![item], Vec::new()]),
            // Its other production begins and ends as this one does.
            Repetition::Many => self.node(name, Kind::Rule, vec![vec![item]]),
            Repetition::Any => {
                let list = Member { node: self.repeated(item, Repetition::Many)?, ..item };
                self.node(name, Kind::Inline, vec![Vec::new(), vec![list]])
            }
        }
    }
}

impl Node {
    pub fn is_inline(&self) -> bool {
        matches!(self.kind, Kind::Inline | Kind::Location(_))
    }
}

/// The turn of each inline node. They go by their names, each after those that it has, the last first.
pub fn turns(nodes: &IdVec<NodeId, Node>) -> Map<NodeId, usize> {
    let mut roots: Vec<NodeId> = nodes.ids().collect();
    roots.sort_by_key(|&id| std::cmp::Reverse(&nodes[id].name));
    let mut stack: Vec<(NodeId, bool)> = roots.into_iter().map(|id| (id, false)).collect();
    let (mut turns, mut seen): (Map<NodeId, usize>, Set<NodeId>) = Default::default();
    while let Some((id, is_ready)) = stack.pop() {
        if is_ready {
            turns.insert(id, turns.len());
        } else if nodes[id].is_inline() && seen.insert(id) {
            stack.push((id, true));
            stack.extend(nodes[id].productions.iter().flatten().map(|member| (member.node, false)));
        }
    }
    turns
}
