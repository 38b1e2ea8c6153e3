//! A lexer's plan as the tables that the scanner runs.

use lrgen_tables::lexer::{self as format, Automaton, LexerTables, Switch};

use super::{Arena, intern, narrow};
use crate::collections::{Id, IdVec, Map};
use crate::grammar::{Delimiter, Grammar, Layout, LexRule, Mode, ModeSwitch, Rest};
use crate::lexer::{self, AutomatonId, Lexer, ModePlan, Rival, Words};
use crate::syntax::Snippet;

#[derive(Clone, Copy)]
pub struct CompiledLexer<'a> {
    pub tables: &'a LexerTables<'a>,
    /// All that the tables have, by their numbers.
    pub automata: &'a [Automaton<'a>],
}

/// The numbers by which the scanner knows some pieces of Rust.
pub struct Numbering(Map<usize, u16>);

impl Numbering {
    /// The functions after a `with`.
    pub fn of_scanners(grammar: &Grammar) -> Self {
        Self::new(grammar.lex_rules().filter_map(LexRule::scanner))
    }

    pub fn of_conditions(grammar: &Grammar) -> Self {
        Self::new(grammar.conditions().map(|condition| &condition.body))
    }

    fn new<'a>(snippets: impl Iterator<Item = &'a Snippet>) -> Self {
        let mut numbers: Map<usize, u16> = Map::default();
        for snippet in snippets {
            let next: u16 = narrow(numbers.len());
            numbers.entry(snippet.span.start).or_insert(next);
        }
        Self(numbers)
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn of(&self, snippet: &Snippet) -> u16 {
        self.0[&snippet.span.start]
    }
}

/// Whether the lexer runs none of the user's code, so that nothing can tell when it reads a token.
pub fn can_read_early(grammar: &Grammar) -> bool {
    grammar.rust.extern_type.is_none()
        && grammar.lex_rules().all(|rule| rule.scanner().is_none())
        && grammar.conditions().next().is_none()
}

impl<'a> CompiledLexer<'a> {
    /// None if the tokens come from an `extern` lexer.
    pub fn new(grammar: &Grammar, lexer: &Lexer, arena: &'a Arena) -> Option<Self> {
        if grammar.rust.extern_type.is_some() {
            return None;
        }
        let automata = lexer.automata.enumerate().map(|(id, automaton)| Automaton {
            number: id.0,
            columns: arena.one(automaton.columns),
            width: automaton.width,
            cells: arena.copy(&automaton.cells),
        });
        let writer = Writer {
            grammar,
            arena,
            automata: automata.collect(),
            scanners: Numbering::of_scanners(grammar),
            conditions: Numbering::of_conditions(grammar),
        };
        let modes = grammar.modes.iter().zip(&lexer.modes);
        let tables: &LexerTables = arena.one(LexerTables {
            modes: arena.all(modes.map(|(mode, plan)| writer.mode(mode, plan))),
            layout: grammar.layout.as_ref().map(|layout| arena.one(writer.layout(layout))),
            invalid: narrow(grammar.terminals.len()),
            is_utf8: !grammar.reads_bytes(),
            has_switches: grammar.lex_rules().any(|rule| rule.switch.is_some()),
            has_rivals: lexer.has_rivals(),
            is_contextual: grammar.is_contextual(),
        });
        Some(Self { tables, automata: arena.copy(&writer.automata) })
    }
}

struct Writer<'g, 'a> {
    grammar: &'g Grammar,
    arena: &'a Arena,
    automata: IdVec<AutomatonId, Automaton<'a>>,
    scanners: Numbering,
    conditions: Numbering,
}

impl<'a> Writer<'_, 'a> {
    fn mode(&self, mode: &Mode, plan: &ModePlan) -> format::Mode<'a> {
        let Self { grammar, arena, automata, .. } = self;
        let rule = |(rule, &not_before)| self.rule(rule, not_before);
        let rival = |rival: &Rival| match rival {
            Rival::Pattern(rule, id) => format::Rival::Pattern(rule.short(), automata[*id]),
            Rival::Literals(lists, id) => {
                let lists = lists.iter().map(|rules| arena.all(rules.iter().copied().map(narrow)));
                format::Rival::Literals(arena.all(lists), automata[*id])
            }
        };
        let switches = mode.rules.iter().filter_map(|rule| rule.terminal.zip(rule.switch));
        format::Mode {
            starts: arena.one(lexer::starts(grammar, mode, plan)),
            words: plan.words.as_ref().map(|words| self.words(words)),
            long: plan.long.as_ref().map(|long| automata[long.automaton]),
            rules: arena.all(mode.rules.iter().zip(&plan.not_before).map(rule)),
            rivals: arena.all(plan.rivals.iter().map(rival)),
            switches: arena.all(switches.map(|(id, change)| (id.short(), switch(change)))),
        }
    }

    fn rule(&self, rule: &LexRule, not_before: Option<AutomatonId>) -> format::LexRule<'a> {
        let guards = || format::Guards {
            is_contextual: rule.guards.contextual.is_some(),
            not_before: not_before.map(|id| self.automata[id]),
            condition: rule.guards.condition.as_ref().map(|condition| format::Condition {
                number: self.conditions.of(&condition.body),
                names_context: condition.names_context,
                names_text: condition.names_text(),
            }),
        };
        format::LexRule {
            terminal: rule.terminal.map_or(format::SKIP, Id::short),
            switch: rule.switch.map_or(Switch::Stay, switch),
            ends_lines: lexer::ends_lines(self.grammar, rule),
            rest: rule.rest.as_ref().map(|rest| self.arena.one(self.rest(rest))),
            guards: rule.is_guarded().then(|| self.arena.one(guards())),
        }
    }

    fn words(&self, words: &Words) -> format::Words<'a> {
        format::Words {
            continues: self.arena.one(words.continues),
            factor: words.factor,
            slots: self.arena.copy(&words.slots),
            keywords: self
                .arena
                .all(words.keywords.iter().map(|&(word, rule)| (word, rule.short()))),
        }
    }

    fn rest(&self, rest: &Rest) -> format::Rest<'a> {
        let delimiter = |delimiter: &Delimiter| match delimiter {
            Delimiter::Exact(text) => format::Delimiter::Exact(intern(text)),
            Delimiter::LineBreak => format::Delimiter::LineBreak,
            Delimiter::AnyCase(letters) => format::Delimiter::AnyCase(self.arena.names(letters)),
        };
        match rest {
            Rest::Between([open, close]) => {
                format::Rest::Between(delimiter(open), delimiter(close))
            }
            Rest::Nested([open, close]) => format::Rest::Nested(delimiter(open), delimiter(close)),
            Rest::With(path) => format::Rest::With(self.scanners.of(path)),
        }
    }

    fn layout(&self, layout: &Layout) -> format::Layout<'a> {
        format::Layout {
            newline: layout.newline.short(),
            is_contextual: layout.is_contextual,
            indent: layout.indent.map(|pair| pair.map(Id::short).into()),
            roles: self.arena.copy(&lexer::roles(self.grammar, layout)),
            descriptions: layout.descriptions.each_ref().map(|text| intern(text)),
        }
    }
}

fn switch(switch: ModeSwitch) -> Switch {
    match switch {
        ModeSwitch::Push(mode) => Switch::Push(mode.short()),
        ModeSwitch::To(mode) => Switch::To(mode.short()),
        ModeSwitch::Pop => Switch::Pop,
    }
}
