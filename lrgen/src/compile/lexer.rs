//! A lexer's plan as the tables that the scanner runs.

use lrgen_tables::lexer::{self as format, Automaton, KeywordTable, LexerTables, Switch};

use super::{Arena, intern, keywords, narrow};
use crate::collections::{Id, IdVec, Map};
use crate::grammar::{
    Delimiter, Grammar, Layout, LexRule, Mode, ModeSwitch, Rest, TerminalId, TerminalSet,
};
use crate::lexer::{self, AutomatonId, Keywords, Lexer, ModePlan, Rival, Words};
use crate::syntax::Snippet;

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

/// None if the tokens come from an `extern` lexer.
pub fn lexer_tables<'a>(
    grammar: &Grammar,
    lexer: &Lexer,
    arena: &'a Arena,
) -> Option<&'a LexerTables<'a>> {
    if grammar.rust.extern_type.is_some() {
        return None;
    }
    let automata = lexer.automata.enumerate().map(|(id, automaton)| Automaton {
        number: id.0,
        columns: arena.one(automaton.columns),
        width: automaton.width,
        cells: arena.copy(&automaton.cells),
        characters: arena.copy(&automaton.characters),
    });
    let switching = grammar.lex_rules().filter_map(|rule| rule.switch.and(rule.terminal));
    let mut writer = Writer {
        grammar,
        lexer,
        arena,
        automata: automata.collect(),
        keywords: Vec::new(),
        switching: TerminalSet::of(grammar.terminals.len(), switching),
        scanners: Numbering::of_scanners(grammar),
        conditions: Numbering::of_conditions(grammar),
    };
    let modes = grammar.modes.iter().zip(&lexer.modes);
    Some(arena.one(LexerTables {
        modes: arena.all(modes.map(|(mode, plan)| writer.mode(mode, plan))),
        rules: arena.all(rules_by_number(grammar).into_iter().map(|rule| writer.rule(rule))),
        automata: arena.copy(&writer.automata),
        reach: writer.reach(),
        layout: grammar.layout.as_ref().map(|layout| arena.one(writer.layout(layout))),
        invalid: narrow(grammar.terminals.len()),
        is_utf8: !grammar.reads_bytes(),
        has_switches: grammar.lex_rules().any(|rule| rule.switch.is_some()),
        has_rivals: lexer.has_rivals(),
        is_contextual: grammar.is_contextual(),
    }))
}

/// A mode may have narrowed a skip that it inherits. The form that can still end a line serves for all.
pub fn rules_by_number(grammar: &Grammar) -> Vec<&LexRule> {
    let mut rules: Vec<&LexRule> = Vec::new();
    for mode in &grammar.modes {
        for rule in &mode.rules {
            if rules.len() <= rule.number {
                rules.resize(rule.number + 1, rule);
            }
            if rules[rule.number].number != rule.number || lexer::ends_lines(grammar, rule) {
                rules[rule.number] = rule;
            }
        }
    }
    rules
}

struct Writer<'g, 'a> {
    grammar: &'g Grammar,
    lexer: &'g Lexer,
    arena: &'a Arena,
    automata: IdVec<AutomatonId, Automaton<'a>>,
    /// The tries that have been written.
    keywords: Vec<(&'g Keywords, KeywordTable<'a>)>,
    /// The tokens that switch modes anywhere.
    switching: TerminalSet,
    scanners: Numbering,
    conditions: Numbering,
}

impl<'g, 'a> Writer<'g, 'a> {
    fn keywords(&mut self, trie: &'g Keywords) -> KeywordTable<'a> {
        if let Some(&(_, table)) = self.keywords.iter().find(|known| std::ptr::eq(known.0, trie)) {
            return table;
        }
        let table: KeywordTable = keywords::table(trie, self.arena);
        self.keywords.push((trie, table));
        table
    }

    /// More bytes than any keyword or delimiter has.
    fn reach(&self) -> usize {
        let mut letters: usize = 1;
        for word in self.keywords.iter().flat_map(|(trie, _)| &trie.spellings) {
            letters = letters.max(word.len());
        }
        for rule in self.grammar.lex_rules() {
            if let Some(Rest::Between([open, close]) | Rest::Nested([open, close])) = &rule.rest {
                letters = letters.max(open.letters()).max(close.letters());
            }
        }
        letters * char::MAX.len_utf8() + 1
    }

    fn mode(&mut self, mode: &Mode, plan: &'g ModePlan) -> format::Mode<'a> {
        let trie: &Keywords = &plan.matcher.keywords;
        let keywords: Option<KeywordTable> = (!trie.rules.is_empty()).then(|| self.keywords(trie));
        let Self { grammar, arena, automata, switching, .. } = &*self;
        let rival = |rival: &Rival| match rival {
            Rival::Pattern(rule, id) => format::Rival::Pattern(rule.short(), automata[*id]),
            Rival::Literals(lists, id) => {
                let lists = lists.iter().map(|rules| arena.all(rules.iter().copied().map(narrow)));
                format::Rival::Literals(arena.all(lists), automata[*id])
            }
        };
        let switches = mode.rules[..mode.declared].iter().filter_map(|rule| {
            let terminal: TerminalId = rule.terminal.filter(|&id| switching.contains(id))?;
            Some((terminal.short(), rule.switch.map_or(Switch::Stay, switch)))
        });
        let starts: &[u32; 256] = arena.one(lexer::starts(grammar, plan));
        format::Mode {
            starts,
            words: plan.words.as_ref().map(|words| self.words(words)),
            has_long: starts.iter().any(|entry| entry & format::start::LONG != 0),
            patterns: automata[plan.automaton],
            keywords,
            rivals: arena.all(plan.rivals.iter().map(rival)),
            switches: arena.all(switches),
            base: mode.base.map(Id::short),
        }
    }

    fn rule(&self, rule: &LexRule) -> format::LexRule<'a> {
        let guards = || format::Guards {
            is_contextual: rule.guards.contextual.is_some(),
            not_before: self.lexer.not_before.get(&rule.number).map(|&id| self.automata[id]),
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
