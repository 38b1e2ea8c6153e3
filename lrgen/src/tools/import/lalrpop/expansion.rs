//! The plain grammar that LALRPOP makes of macros, groups and repetitions, and the order in which it
//! then writes out the inline ones. The values of `@L` and `@R` depend on that order.
//!
//! Tokens and types come from this grammar alone. So an alternative of a macro that no use selects adds
//! nothing, and neither does an argument that no instance has as a symbol.

use std::mem::take;

use super::names::Names;
use super::presence::{ALWAYS, Features, NEVER, Presence};
use super::regexes;
use super::tree::{
    Alternative, Condition, Grammar, Item, Mark, Rule, Spelling, Symbol, SymbolKind,
};
use super::usage::uses;
use crate::collections::{IdVec, Map, Set, define_id};
use crate::diagnostics::wording::quoted;
use crate::diagnostics::{Code, Diagnostic, Fallible, Span};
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
    /// The span of the symbol that the member comes from.
    pub span: Span,
    /// False if nothing can read its value.
    pub is_used: bool,
}

pub struct Expansion<'a> {
    pub nodes: IdVec<NodeId, Node>,
    /// Where each alternative is part of some instance, by its span.
    alternatives: Map<Span, Presence>,
    /// Where each terminal is a symbol of some production.
    terminals: Map<&'a Spelling, Presence>,
}

/// An alternative in one instance of its rule.
struct Expanded<'a> {
    span: Span,
    /// Where it is there, if its instance is.
    presence: Presence,
    instances: Vec<NodeId>,
    terminals: Vec<&'a Spelling>,
}

struct Expander<'a, 'n> {
    grammar: &'a Grammar<'a>,
    names: &'n Names<'a>,
    nodes: IdVec<NodeId, Node>,
    ids: Map<String, NodeId>,
    spellings: Map<NodeId, &'a Spelling>,
    /// The instances that have no productions yet, each with its rule and its arguments. Under
    /// different `#[cfg]`, an instance may have several rules.
    pending: Vec<(NodeId, &'a Rule, Vec<NodeId>)>,
    /// The instances and the terminals that the current alternative has named so far.
    instances: Vec<NodeId>,
    terminals: Vec<&'a Spelling>,
    members: usize,
}

/// A rule with the arguments of one of its uses.
#[derive(Clone, Copy)]
struct Instance<'a, 'i> {
    rule: &'a Rule,
    arguments: &'i [NodeId],
}

impl<'a> Expansion<'a> {
    pub fn new(grammar: &'a Grammar, names: &Names<'a>) -> Fallible<Self> {
        let (nodes, ids, spellings, pending, instances, terminals) = Default::default();
        let mut expander = Expander {
            grammar,
            names,
            nodes,
            ids,
            spellings,
            pending,
            instances,
            terminals,
            members: 0,
        };
        let mut roots: Vec<NodeId> = Vec::new();
        for rule in grammar.rules.iter().filter(|rule| rule.parameters.is_empty()) {
            let rules: Vec<usize> = names.with_arity(&rule.name.text, 0);
            roots.push(expander.instance(&rules, &[]).ok_or_else(|| too_large(rule))?);
        }
        let mut by_instance: Map<NodeId, Vec<Expanded>> = Map::default();
        while let Some((id, rule, arguments)) = expander.pending.pop() {
            let alternatives: Option<Vec<Expanded>> =
                expander.rule(id, Instance { rule, arguments: &arguments });
            by_instance.entry(id).or_default().extend(alternatives.ok_or_else(|| too_large(rule))?);
        }
        let (alternatives, terminals) = Default::default();
        let mut expansion = Self { nodes: expander.nodes, alternatives, terminals };
        expansion.spread_presence(&grammar.features, roots, &by_instance);
        Ok(expansion)
    }

    /// A plain rule is there whether it is used or not, and an instance of a macro where a use of it is.
    fn spread_presence(
        &mut self,
        features: &Features,
        mut changed: Vec<NodeId>,
        expanded: &Map<NodeId, Vec<Expanded<'a>>>,
    ) {
        let mut instances: Map<NodeId, Presence> = changed.iter().map(|&id| (id, ALWAYS)).collect();
        while let Some(id) = changed.pop() {
            for alternative in expanded.get(&id).into_iter().flatten() {
                let presence: Presence = features.and(instances[&id], alternative.presence);
                let widen = |known: &mut Presence| {
                    let old: Presence = std::mem::replace(known, features.or(*known, presence));
                    old != *known
                };
                widen(self.alternatives.entry(alternative.span).or_insert(NEVER));
                for &terminal in &alternative.terminals {
                    widen(self.terminals.entry(terminal).or_insert(NEVER));
                }
                for &used in &alternative.instances {
                    if widen(instances.entry(used).or_insert(NEVER)) {
                        changed.push(used);
                    }
                }
            }
        }
    }

    pub fn of_alternative(&self, alternative: &Alternative) -> Presence {
        self.alternatives.get(&alternative.span).copied().unwrap_or(NEVER)
    }

    pub fn of_terminal(&self, terminal: &Spelling) -> Presence {
        self.terminals.get(terminal).copied().unwrap_or(NEVER)
    }
}

fn too_large(rule: &Rule) -> Diagnostic {
    let message = format!("`{}` expands without end, or into too much", rule.name.text);
    Diagnostic::error(Code::EndlessExpansion, message).at(rule.name.span)
}

/// Each method gives None if the grammar has grown too large.
impl<'a> Expander<'a, '_> {
    /// Adds the productions that `within` gives the node `id`.
    fn rule(&mut self, id: NodeId, within: Instance<'a, '_>) -> Option<Vec<Expanded<'a>>> {
        let mut expanded: Vec<Expanded> = Vec::new();
        for alternative in &within.rule.alternatives {
            let presence: Presence = self.grammar.presence(within.rule, alternative);
            let is_left_out = |condition: &Condition| !self.holds(condition, within);
            if presence == NEVER || alternative.condition.as_ref().is_some_and(is_left_out) {
                continue;
            }
            let production: Vec<Member> = self.alternative(alternative, within)?;
            self.nodes[id].productions.push(production);
            let (instances, terminals) = (take(&mut self.instances), take(&mut self.terminals));
            expanded.push(Expanded { span: alternative.span, presence, instances, terminals });
        }
        Some(expanded)
    }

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

    /// `rules` are the indices of those that have one name, and take as many `arguments`.
    fn instance(&mut self, rules: &[usize], arguments: &[NodeId]) -> Option<NodeId> {
        let first: &Rule = &self.grammar.rules[rules[0]];
        let names: Vec<&str> = arguments.iter().map(|&id| self.nodes[id].name.as_str()).collect();
        let name: String = if names.is_empty() {
            first.name.text.clone()
        } else {
            format!("{}<{}>", first.name.text, names.join(", "))
        };
        let new: NodeId = self.nodes.next_id();
        let id: NodeId =
            self.node(name, if first.is_inline { Kind::Inline } else { Kind::Rule }, Vec::new())?;
        if id == new {
            let rules = rules.iter().map(|&index| &self.grammar.rules[index]);
            self.pending.extend(rules.map(|rule| (id, rule, arguments.to_vec())));
        }
        Some(id)
    }

    fn holds(&self, condition: &Condition, Instance { rule, arguments }: Instance) -> bool {
        let index = rule.parameters.iter().position(|name| name.text == condition.parameter.text);
        let argument: &str = match index.and_then(|index| self.spellings.get(&arguments[index])) {
            Some(Spelling::Literal(text)) => text,
            _ => return !condition.is_positive,
        };
        let fits: bool = if condition.is_regex {
            regexes::anywhere(&condition.operand.text).is_some_and(|regex| regex.is_match(argument))
        } else {
            argument == condition.operand.text
        };
        fits == condition.is_positive
    }

    fn alternative(
        &mut self,
        alternative: &'a Alternative,
        within: Instance,
    ) -> Option<Vec<Member>> {
        let used: Set<usize> =
            uses(self.grammar, within.rule, alternative).iter().map(|used| used.index).collect();
        self.sequence(&alternative.items, within, |index| used.contains(&index))
    }

    /// `symbol` as a part of a production, and not just an argument.
    fn member(&mut self, symbol: &'a Symbol, within: Instance, is_used: bool) -> Option<Member> {
        let node: NodeId = self.symbol(symbol, within)?;
        self.terminals.extend(self.spellings.get(&node));
        Some(Member { node, span: symbol.span, is_used })
    }

    fn sequence(
        &mut self,
        items: &'a [Item],
        within: Instance,
        is_used: impl Fn(usize) -> bool,
    ) -> Option<Vec<Member>> {
        let member =
            |(index, item): (usize, &'a Item)| self.member(&item.symbol, within, is_used(index));
        items.iter().enumerate().map(member).collect()
    }

    fn symbol(&mut self, symbol: &'a Symbol, within: Instance) -> Option<NodeId> {
        if let Some(index) = within.rule.parameter(symbol) {
            return Some(within.arguments[index]);
        }
        let rules: Vec<usize> = self.names.rules(within.rule, symbol);
        match &symbol.kind {
            SymbolKind::Plain(_) if !rules.is_empty() => self.instance(&rules, &[]),
            SymbolKind::Plain(spelling) => {
                let name: String = match spelling {
                    Spelling::Name(name) => name.clone(),
                    Spelling::Literal(text) => quoted(text),
                    Spelling::Regex(text) => format!("r#{text:?}#"),
                };
                let id: NodeId = self.node(name, Kind::Terminal, Vec::new())?;
                self.spellings.insert(id, spelling);
                Some(id)
            }
            SymbolKind::Macro(name, _) if rules.is_empty() => {
                self.node(format!("{}<>", name.text), Kind::Terminal, Vec::new())
            }
            SymbolKind::Macro(_, arguments) => {
                let arguments: Option<Vec<NodeId>> =
                    arguments.iter().map(|argument| self.symbol(argument, within)).collect();
                let id: NodeId = self.instance(&rules, &arguments?)?;
                self.instances.push(id);
                Some(id)
            }
            SymbolKind::Group(items) => self.group(items, within),
            SymbolKind::Repeated(item, repetition) => {
                let item: Member = self.member(item, within, true)?;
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
    fn group(&mut self, items: &'a [Item], within: Instance) -> Option<NodeId> {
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
            // The list's other production begins and ends as this one does.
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
