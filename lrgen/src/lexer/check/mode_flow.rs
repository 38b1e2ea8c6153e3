//! Follows the lexer's modes through the rules.
//!
//! For a rule and the mode in which it starts, a *summary* has the stacks of modes that it may leave
//! in place of that one. Most rules pop what they push, so the summaries are few and small. Where
//! they are not, the mode is unknown from there on. A path ends at a *gap*: a token that its mode
//! lacks. So some input leads to each gap that is found.

use std::collections::BinaryHeap;

use crate::collections::{Map, Set, distinct};
use crate::diagnostics::Span;
use crate::grammar::{
    Grammar, LexRule, Mode, ModeSwitch, NonterminalId, ProductionId, Symbol, TerminalId,
};

const MOST_DEPTH: usize = 4;
const MOST_STACKS: usize = 24;

/// A mode on the stack.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Level {
    mode: usize,
    /// `#[pop]` does nothing here.
    is_outermost: bool,
}

/// The topmost modes, with the current one last. If it is empty, the mode is unknown.
type Stack = Vec<Level>;
/// In order, and each once. None stands for a stack of which nothing is known, not even below the rule's own part.
type Stacks = Vec<Option<Stack>>;
/// A rule, and the mode in which it starts.
type Entry = (NonterminalId, Option<Level>);

/// A token of a production, and a mode that the lexer may be in there and that lacks it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Gap {
    pub production: ProductionId,
    pub index: usize,
    pub terminal: TerminalId,
    pub mode: usize,
}

#[derive(Default)]
pub struct Flow {
    /// In order, and each once.
    pub gaps: Vec<Gap>,
    /// The tokens of each alternative that are lexed there in some mode.
    pub lexed: Set<(Span, TerminalId)>,
    /// What each token does in each mode that has it.
    switches: Map<(usize, TerminalId), Option<ModeSwitch>>,
    /// The tokens that only a pattern makes.
    written: Set<TerminalId>,
    /// Whether a skip may lead from each mode to another that has tokens.
    drifts: Vec<bool>,
    summaries: Map<Entry, Stacks>,
    callers: Map<Entry, Set<Entry>>,
    /// The summaries that may be out of date. One may be listed several times.
    pending: BinaryHeap<Entry>,
}

impl Flow {
    /// `hidden` has the tokens that a mode inherits and never lexes.
    pub fn of(grammar: &Grammar, hidden: &[(usize, TerminalId)]) -> Self {
        let mut flow = Self::new(grammar);
        for token in hidden {
            flow.switches.remove(token);
        }
        while let Some(entry) = flow.pending.pop() {
            if flow.pending.peek() != Some(&entry) {
                flow.summarise(grammar, entry);
            }
        }
        flow.gaps = distinct(flow.gaps);
        flow
    }

    /// Whether `terminal` can come while the lexer is in `mode`.
    pub fn has(&self, mode: usize, terminal: TerminalId) -> bool {
        self.switches.contains_key(&(mode, terminal)) || !self.written.contains(&terminal)
    }

    /// Whether the rules keep track of the modes. They do not if a rule may leave the mode as it is
    /// and may also change it, as an item does in a flat list of all tokens.
    pub fn is_nested(&self) -> bool {
        self.summaries.iter().all(|((_, level), exits)| {
            exits.len() < 2 || !exits.contains(&level.map(|level| vec![level]))
        })
    }

    fn new(grammar: &Grammar) -> Self {
        let mut flow = Self::default();
        let has_tokens = |mode: &Mode| mode.rules.iter().any(|rule| rule.terminal.is_some());
        let pushes_tokens = |mode: &Mode| {
            let mut skips = mode.rules.iter().filter(|rule| rule.terminal.is_none());
            skips.any(|skip| match skip.switch {
                Some(ModeSwitch::Push(next) | ModeSwitch::To(next)) => {
                    has_tokens(&grammar.modes[next])
                }
                _ => false,
            })
        };
        for (index, mode) in grammar.modes.iter().enumerate() {
            let mut drifts: bool = pushes_tokens(mode);
            for rule in &mode.rules {
                match (rule.terminal, rule.switch) {
                    (Some(terminal), switch) => {
                        flow.switches.insert((index, terminal), switch);
                        if let Some(fallback) = grammar.terminals[terminal].fallback {
                            flow.switches.entry((index, fallback)).or_default();
                        }
                    }
                    (None, Some(ModeSwitch::Push(next))) => {
                        drifts |= pushes_tokens(&grammar.modes[next]);
                    }
                    (None, switch) => drifts |= switch.is_some(),
                }
            }
            flow.drifts.push(drifts);
        }
        let terminals = grammar.lex_rules().filter_map(|rule| rule.terminal);
        flow.written = terminals.filter(|&terminal| !grammar.is_of_layout(terminal)).collect();
        // Telling the outermost mode apart doubles the work, so it is done only where it matters.
        let first = |mode: usize| Level {
            mode,
            is_outermost: grammar.modes[mode].rules.iter().any(|rule| pops(rule)),
        };
        flow.pending.extend(
            grammar.starts.iter().map(|start| (start.nonterminal, Some(first(start.mode)))),
        );
        flow
    }

    fn summarise(&mut self, grammar: &Grammar, entry: Entry) {
        let mut exits: Stacks = self.summaries.entry(entry).or_default().clone();
        let known: usize = exits.len();
        for &production in &grammar.nonterminals[entry.0].productions {
            let mut stacks: Vec<Option<Stack>> = vec![entry.1.map(|level| vec![level])];
            for index in 0..grammar.productions[production].symbols.len() {
                let mut next = Stacks::new();
                for stack in stacks {
                    add(&mut next, self.step(grammar, entry, (production, index), stack));
                }
                stacks = next;
            }
            add(&mut exits, stacks.into_iter().map(|stack| stack.filter(|_| entry.1.is_some())));
        }
        if exits.len() > known {
            self.summaries.insert(entry, exits);
            for &caller in self.callers.get(&entry).into_iter().flatten() {
                self.pending.push(caller);
            }
        }
    }

    /// The stacks after the symbol at `index`.
    fn step(
        &mut self,
        grammar: &Grammar,
        caller: Entry,
        (production, index): (ProductionId, usize),
        stack: Option<Stack>,
    ) -> Vec<Option<Stack>> {
        let mut below: Stack = stack.unwrap_or_default();
        let level: Option<Level> = below.pop().filter(|level| !self.drifts[level.mode]);
        let tops: Vec<Option<Stack>> = match grammar.productions[production].symbols[index] {
            Symbol::Nonterminal(rule) => {
                self.callers.entry((rule, level)).or_default().insert(caller);
                let summary: &Stacks = self.summaries.entry((rule, level)).or_insert_with(|| {
                    self.pending.push((rule, level));
                    Stacks::new()
                });
                summary.clone()
            }
            // Recovery may drop any tokens, those that switch modes too.
            Symbol::Terminal(terminal) if Some(terminal) == grammar.error_terminal => Vec::new(),
            Symbol::Terminal(terminal) => match level {
                Some(Level { mode, .. }) if !self.has(mode, terminal) => {
                    self.gaps.push(Gap { production, index, terminal, mode });
                    Vec::new()
                }
                _ => {
                    self.lexed.insert((grammar.productions[production].span, terminal));
                    vec![level.map(|level| self.after(level, terminal))]
                }
            },
        };
        let whole = |top: Option<Stack>| {
            Some([&below[..], &top?].concat()).filter(|all| all.len() <= MOST_DEPTH)
        };
        tops.into_iter().map(whole).collect()
    }

    /// What `terminal` leaves in place of `level`.
    fn after(&self, level: Level, terminal: TerminalId) -> Stack {
        match self.switches.get(&(level.mode, terminal)).copied().flatten() {
            Some(ModeSwitch::Push(mode)) => vec![level, Level { mode, is_outermost: false }],
            Some(ModeSwitch::To(mode)) => vec![Level { mode, ..level }],
            Some(ModeSwitch::Pop) if !level.is_outermost => Vec::new(),
            Some(ModeSwitch::Pop) | None => vec![level],
        }
    }
}

fn pops(rule: &LexRule) -> bool {
    rule.switch == Some(ModeSwitch::Pop)
}

/// Past the limit, the unknown stack stands for the new ones.
fn add(stacks: &mut Stacks, new: impl IntoIterator<Item = Option<Stack>>) {
    for stack in new {
        let fits: bool = stacks.len() < MOST_STACKS || stacks.contains(&stack);
        let stack: Option<Stack> = stack.filter(|_| fits);
        if let Err(index) = stacks.binary_search(&stack) {
            stacks.insert(index, stack);
        }
    }
}
