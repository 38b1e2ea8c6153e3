//! Writes a rule out once for each setting of the flags that it depends on.
//!
//! Lowering knows no instances. It leaves a [`Formula`] on each production that has a condition, and [`Settings`] on
//! the symbols that have them. So the instances of a rule share its form, and with that its name, its type, its
//! actions and its view.
//!
//! A rule *depends* on the flags in its conditions, and on those that it hands down to a rule which depends on them:
//!
//! ```text
//! rule Sum { Atom, Sum "in" Atom if In }     depends on In
//! rule Atom { Name, "(" Sum[+In] ")" }       does not
//! ```

use super::{Grammar, Nonterminal, NonterminalId, PhraseKind, Production, RuleNameId, Symbol};
use crate::collections::{Digraph, IdVec, Map, digraph};
use crate::diagnostics::{Code, Diagnostic, Fallible};
use crate::limits;
use crate::syntax::Condition;
use crate::syntax::ast::{Name, Setting};

/// A bit for each flag, in the order of their declarations.
pub type Flags = u64;

fn bit(declared: &[Name], flag: &Name) -> Flags {
    let index: Option<usize> =
        declared.iter().take(limits::FLAGS).position(|name| name.text == flag.text);
    index.map_or(0, |index| 1 << index)
}

/// What a use of a symbol does to the flags.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Settings {
    /// The flags that it sets or clears.
    fixed: Flags,
    /// The flags that it sets.
    set: Flags,
}

impl Settings {
    pub fn new(written: &[Setting], declared: &[Name]) -> Self {
        let having = |value: bool| {
            let settings = written.iter().filter(|setting| setting.value == Some(value));
            settings.fold(0, |flags, setting| flags | bit(declared, &setting.flag))
        };
        Self { fixed: having(true) | having(false), set: having(true) }
    }

    fn apply(self, flags: Flags) -> Flags {
        flags & !self.fixed | self.set
    }

    /// The settings of the symbol at `index`. Those further inside win.
    fn at(production: &Production, index: usize) -> Self {
        let around = production.phrases.iter().filter(|phrase| phrase.symbols.contains(&index));
        around.fold(Self::default(), |outer, phrase| match phrase.kind {
            PhraseKind::Set(inner) => {
                Self { fixed: outer.fixed | inner.fixed, set: inner.apply(outer.set) }
            }
            _ => outer,
        })
    }
}

/// A condition, as far as the arguments of its template leave it to the flags.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Formula {
    Constant(bool),
    Flag(Flags),
    Not(Box<Formula>),
    All(Vec<Formula>),
}

impl Formula {
    pub const FALSE: Self = Self::Constant(false);

    /// `is_argument` says whether a parameter stands for a literal.
    pub fn new(
        condition: &Condition,
        declared: &[Name],
        is_argument: &dyn Fn(&str, &str) -> bool,
    ) -> Self {
        let part = |part: &Condition| Self::new(part, declared, is_argument);
        match condition {
            Condition::Flag(flag) => Self::Flag(bit(declared, flag)),
            Condition::Is(parameter, literals) => Self::Constant(
                literals.iter().any(|literal| is_argument(&parameter.text, &literal.text)),
            ),
            Condition::Not(inner) => part(inner).negated(),
            Condition::All(parts) => Self::all(parts.iter().map(part).collect()),
            Condition::Any(parts) => {
                Self::all(parts.iter().map(part).map(Self::negated).collect()).negated()
            }
        }
    }

    fn negated(self) -> Self {
        match self {
            Self::Constant(value) => Self::Constant(!value),
            other => Self::Not(Box::new(other)),
        }
    }

    fn all(mut parts: Vec<Self>) -> Self {
        parts.retain(|part| *part != Self::Constant(true));
        match parts[..] {
            [] => Self::Constant(true),
            _ if parts.contains(&Self::FALSE) => Self::FALSE,
            _ => Self::All(parts),
        }
    }

    /// The formula in terms of the flags around a use that has these `settings`.
    pub fn under(&self, settings: Settings) -> Self {
        match self {
            Self::Flag(flag) if settings.fixed & flag != 0 => {
                Self::Constant(settings.set & flag != 0)
            }
            Self::Constant(_) | Self::Flag(_) => self.clone(),
            Self::Not(inner) => inner.under(settings).negated(),
            Self::All(parts) => Self::all(parts.iter().map(|part| part.under(settings)).collect()),
        }
    }

    fn flags(&self) -> Flags {
        match self {
            Self::Constant(_) => 0,
            Self::Flag(flag) => *flag,
            Self::Not(inner) => inner.flags(),
            Self::All(parts) => parts.iter().fold(0, |flags, part| flags | part.flags()),
        }
    }

    fn holds(&self, flags: Flags) -> bool {
        self.under(Settings { fixed: Flags::MAX, set: flags }) != Self::FALSE
    }
}

/// For each nonterminal, the flags that it depends on.
fn dependencies(grammar: &Grammar) -> IdVec<NonterminalId, Flags> {
    let users: Digraph<NonterminalId> = digraph::reversed(&grammar.graph(|symbols| symbols));
    let mut flags: IdVec<NonterminalId, Flags> = IdVec::filled(0, grammar.nonterminals.len());
    let mut pending: Vec<NonterminalId> = grammar.nonterminals.ids().collect();
    while let Some(id) = pending.pop() {
        let before: Flags = flags[id];
        for production in grammar.productions_of(id) {
            for formula in &production.conditions {
                flags[id] |= formula.flags();
            }
            for (index, symbol) in production.symbols.iter().enumerate() {
                let used: Flags = symbol.nonterminal().map_or(0, |used| flags[used]);
                flags[id] |= used & !Settings::at(production, index).fixed;
            }
        }
        if flags[id] != before {
            pending.extend(&users[id]);
        }
    }
    flags
}

/// Each nonterminal becomes its own instance with all flags off, and gets the others that a start leads to.
pub fn instantiate(grammar: &mut Grammar) -> Fallible<()> {
    if grammar.flags.is_empty() {
        return Ok(());
    }
    let dependencies: IdVec<NonterminalId, Flags> = dependencies(grammar);
    let written: IdVec<NonterminalId, Vec<Production>> = grammar.take_productions();
    let mut pending: Vec<(NonterminalId, Flags)> =
        grammar.starts.iter().map(|start| (start.nonterminal, 0)).collect();
    let mut instances: Map<(NonterminalId, Flags), NonterminalId> =
        pending.iter().map(|&key| (key, key.0)).collect();
    // The names of inline rules, in each instance that they are written out in.
    let mut names: Map<(RuleNameId, NonterminalId), RuleNameId> = Map::default();
    while let Some(key @ (original, flags)) = pending.pop() {
        let holds = |production: &&Production| {
            production.conditions.iter().all(|formula| formula.holds(flags))
        };
        for template in written[original].iter().filter(holds) {
            let mut production = Production {
                nonterminal: instances[&key],
                conditions: Vec::new(),
                ..template.clone()
            };
            production.phrases.retain(|phrase| !matches!(phrase.kind, PhraseKind::Set(_)));
            for phrase in &mut production.phrases {
                if let PhraseKind::Named(name) = &mut phrase.kind {
                    *name = *names
                        .entry((*name, instances[&key]))
                        .or_insert_with(|| grammar.renamed(*name));
                }
            }
            for (index, symbol) in production.symbols.iter_mut().enumerate() {
                let Symbol::Nonterminal(used) = symbol else { continue };
                let flags: Flags = Settings::at(template, index).apply(flags) & dependencies[*used];
                *used = *instances.entry((*used, flags)).or_insert_with(|| {
                    pending.push((*used, flags));
                    instance(grammar, *used, flags)
                });
            }
            if grammar.is_full() {
                let message = format!(
                    "with its flags written out, the grammar has more than {} alternatives",
                    limits::PRODUCTIONS
                );
                let note: &str = "each flag that a rule depends on can double that rule";
                return Diagnostic::error(Code::Limit, message)
                    .at(production.span)
                    .note(note)
                    .into();
            }
            grammar.add_production(production);
        }
    }
    Ok(())
}

fn instance(grammar: &mut Grammar, original: NonterminalId, flags: Flags) -> NonterminalId {
    if flags == 0 {
        return original;
    }
    let rule: Nonterminal = grammar.nonterminals[original].clone();
    let rule_name: Option<RuleNameId> = rule.rule_name.map(|name| grammar.renamed(name));
    grammar.nonterminals.push(Nonterminal { productions: Vec::new(), flags, rule_name, ..rule })
}
