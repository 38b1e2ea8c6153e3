//! A lexer's plan as the tables that the scanner runs.

use lrgen_tables::lexer::{self as format, Automaton, KeywordTable, LexerTables, Switch, gap};

use super::{Arena, intern, keywords, narrow};
use crate::collections::{Id, IdVec, Map, Set};
use crate::grammar::{
    Delimiter, Grammar, Insertion, Layout, LexRule, Mode, ModeSwitch, Part, PartKind, Rest,
    TerminalId, TerminalSet,
};
use crate::lexer::{
    self, AutomatonId, Keywords, Lexer, Lineup, Lineups, ModeLineups, ModePlan, Rival, Words,
};
use crate::syntax::{Marks, Snippet};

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

/// None if the tokens come from an `extern` lexer. `possible` has the tokens that each state of the parser may accept,
/// or nothing.
pub fn lexer_tables<'a>(
    grammar: &Grammar,
    lexer: &Lexer,
    possible: &[TerminalSet],
    arena: &'a Arena,
) -> Option<&'a LexerTables<'a>> {
    if grammar.rust.extern_type.is_some() {
        return None;
    }
    let lineups = Lineups::new(grammar, &lexer.modes, possible);
    let automata =
        (0..).zip(lexer.automata.iter().chain(&lineups.automata)).map(|(number, automaton)| {
            Automaton {
                number,
                columns: arena.one(automaton.columns),
                width: automaton.width,
                cells: arena.copy(&automaton.cells),
                characters: arena.copy(&automaton.characters),
            }
        });
    let switching = grammar.lex_rules().filter_map(|rule| rule.switch.and(rule.terminal));
    let skips =
        grammar.modes.iter().flat_map(|mode| &mode.rules).filter(|rule| rule.terminal.is_none());
    let breaking = skips.filter(|rule| {
        rule.may_break_line()
            || grammar.breaks.iter().any(|text| rule.rest.is_some() || rule.may_contain(text))
    });
    let mut writer = Writer {
        grammar,
        lexer,
        arena,
        automata: automata.collect(),
        keywords: Vec::new(),
        switching: TerminalSet::of(grammar.terminals.len(), switching),
        tagged: grammar.lex_rules().filter(|rule| rule.has_tags()).collect(),
        breaking: breaking.map(|rule| rule.number).collect(),
        asks_parser: lexer.asks_parser(grammar),
        scanners: Numbering::of_scanners(grammar),
        conditions: Numbering::of_conditions(grammar),
    };
    let modes = grammar.modes.iter().zip(&lexer.modes).zip(&lineups.modes);
    let has_first_modes: bool = grammar.starts.iter().any(|start| start.mode != 0);
    Some(
        arena.one(LexerTables {
            modes: arena.all(modes.map(|((mode, plan), lineups)| writer.mode(mode, plan, lineups))),
            first_modes: arena.all(
                grammar.starts.iter().filter(|_| has_first_modes).map(|start| start.mode.short()),
            ),
            taggings: arena.all(writer.tagged.iter().map(|rule| writer.tagging(rule))),
            marks: grammar.gap_bits,
            variants: arena.all(
                grammar
                    .terminals
                    .ids()
                    .filter(|_| grammar.has_variants())
                    .map(|id| by_gap(grammar, id)),
            ),
            rules: arena.all(rules_by_number(grammar).into_iter().map(|rule| writer.rule(rule))),
            automata: arena.copy(&writer.automata),
            reach: writer.reach(),
            layout: grammar.layout.as_ref().map(|layout| arena.one(writer.layout(layout))),
            breaks: arena.names(&grammar.breaks),
            insertion: grammar.insertion.as_ref().map(|insertion| writer.insertion(insertion)),
            invalid: narrow(grammar.terminals.len()),
            is_utf8: !grammar.reads_bytes(),
            has_switches: grammar.lex_rules().any(|rule| rule.switch.is_some()),
            has_rivals: lexer.has_rivals(),
            is_contextual: writer.asks_parser,
            rereads: lexer.forks_on_readings(grammar),
        }),
    )
}

/// The terminal of `token` after each gap.
fn by_gap(grammar: &Grammar, token: TerminalId) -> [u16; gap::COUNT] {
    std::array::from_fn(|gap| {
        let mut variants = grammar.variants(token, Marks::ANY);
        variants.find(|&id| grammar.terminals[id].gaps.holds(narrow(gap))).unwrap_or(token).short()
    })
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
    /// The rules that have tags.
    tagged: Vec<&'g LexRule>,
    /// The numbers of the skips that may have a line break in some mode.
    breaking: Set<usize>,
    asks_parser: bool,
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

    fn lineup(&mut self, plan: &'g ModePlan, lineup: &Lineup) -> format::Lineup<'a> {
        let number = |id: AutomatonId| AutomatonId::new(self.lexer.automata.len() + id.index());
        format::Lineup {
            firsts: self.arena.one(lineup.firsts),
            words: lineup.words.as_ref().map(|words| self.words(words)),
            patterns: self.automata[lineup.automaton.map_or(plan.automaton, number)],
            keywords: lineup.has_keywords.then(|| self.keywords(&plan.all.keywords)),
        }
    }

    fn mode(&mut self, mode: &Mode, plan: &'g ModePlan, lineups: &ModeLineups) -> format::Mode<'a> {
        let own: Vec<format::Lineup> =
            lineups.lineups.iter().map(|lineup| self.lineup(plan, lineup)).collect();
        let trie: &Keywords = &plan.matcher.keywords;
        let keywords: Option<KeywordTable> = (!trie.rules.is_empty()).then(|| self.keywords(trie));
        let Self { grammar, arena, automata, switching, .. } = &*self;
        let rival = |rival: &Rival| match rival {
            Rival::Pattern(rule, id) => format::Rival::Pattern(rule.short(), automata[*id]),
            Rival::Recalling(number) => {
                let rule: &LexRule = &mode.rules[plan.all.index_of(*number).unwrap_or_default()];
                format::Rival::Recalling(number.short(), self.parted(rule))
            }
            Rival::Literals(lists, id) => {
                let lists = lists.iter().map(|rules| arena.all(rules.iter().copied().map(narrow)));
                format::Rival::Literals(arena.all(lists), automata[*id])
            }
        };
        let switches = mode.rules[..mode.declared].iter().flat_map(|rule| {
            let token = rule.terminal.filter(|&id| switching.contains(id)).into_iter();
            token
                .flat_map(|id| grammar.variants(id, Marks::ANY))
                .map(|id| (id.short(), self.switch(rule)))
        });
        let starts: &[u32; 256] = arena.one(lexer::starts(grammar, plan));
        format::Mode {
            starts,
            words: plan.words.as_ref().map(|words| self.words(words)),
            has_long: starts.iter().any(|entry| entry & format::start::LONG != 0),
            patterns: automata[plan.automaton],
            keywords,
            rivals: arena.all(plan.rivals.iter().map(rival)),
            lineups: arena.copy(&own),
            lineup_by_state: arena.all(lineups.by_state.iter().copied().map(narrow)),
            switches: arena.all(switches),
            base: mode.base.map(Id::short),
        }
    }

    fn switch(&self, rule: &LexRule) -> Switch {
        match self.tagged.iter().position(|tagged| tagged.number == rule.number) {
            Some(index) => Switch::Tagged(index.short()),
            None => plain_switch(rule),
        }
    }

    fn tagging(&self, rule: &LexRule) -> format::Tagging<'a> {
        format::Tagging { switch: plain_switch(rule), pattern: self.parted(rule) }
    }

    fn parted(&self, rule: &LexRule) -> format::Parted<'a> {
        let part = |(part, automaton): (&Part, &Option<AutomatonId>)| {
            let automaton = || self.automata[automaton.expect("only a recall has no automaton")];
            match part.kind {
                PartKind::Text => format::Part::Text(automaton()),
                PartKind::Tag(tag) => format::Part::Tag(tag.short(), automaton()),
                PartKind::Recall(tag) => format::Part::Recall(tag.short()),
            }
        };
        let parts = rule.parts.iter().zip(&self.lexer.of_rules[&rule.number].parts).map(part);
        format::Parted { parts: self.arena.all(parts), ignores_case: rule.ignores_case }
    }

    fn rule(&self, rule: &LexRule) -> format::LexRule<'a> {
        let (is_contextual, own) = (
            self.asks_parser && rule.guards.contextual.is_some(),
            self.lexer.of_rules.get(&rule.number),
        );
        let gaps = (0..narrow(gap::COUNT)).filter(|&gap| rule.guards.marks.holds(gap));
        let guards = || format::Guards {
            is_contextual,
            gaps: gaps.fold(0, |set, gap| set | 1 << gap),
            before: own.and_then(|own| own.before).map(|id| self.automata[id]),
            not_before: own.and_then(|own| own.not_before).map(|id| self.automata[id]),
            condition: rule.guards.condition.as_ref().map(|condition| format::Condition {
                number: self.conditions.of(&condition.body),
                names_context: condition.names_context,
                names_text: condition.names_text(),
            }),
        };
        format::LexRule {
            terminal: rule.terminal.map_or(format::SKIP, Id::short),
            switch: self.switch(rule),
            ends_lines: lexer::ends_lines(self.grammar, rule),
            may_break: self.grammar.gap_bits & gap::NEW_LINE != 0
                && self.breaking.contains(&rule.number),
            rest: rule.rest.as_ref().map(|rest| self.arena.one(self.rest(rest))),
            guards: (is_contextual || rule.is_guarded_by_text()).then(|| self.arena.one(guards())),
        }
    }

    fn words(&self, words: &Words) -> format::Words<'a> {
        format::Words {
            continues: self.arena.one(words.continues),
            has_long_keywords: words.has_long_keywords,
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

    fn insertion(&self, Insertion { token, before, .. }: &Insertion) -> format::Insertion<'a> {
        let is_listed = |id: TerminalId| {
            let fallback: Option<TerminalId> = self.grammar.terminals[id].fallback;
            [id].into_iter()
                .chain(fallback)
                .any(|reading| before.contains(&self.grammar.token(reading)))
        };
        format::Insertion {
            terminal: token.short(),
            before: self.arena.all(self.grammar.terminals.ids().map(is_listed)),
        }
    }

    fn layout(&self, layout: &Layout) -> format::Layout<'a> {
        format::Layout {
            newline: layout.newline.short(),
            is_contextual: layout.is_contextual,
            indent: layout.indent.map(|pair| pair.map(Id::short).into()),
            roles: self.arena.copy(&lexer::roles(self.grammar, layout)),
            has_blocks: !layout.blocks.is_empty(),
            descriptions: layout.descriptions.each_ref().map(|text| intern(text)),
        }
    }
}

/// What `rule` does to the modes, its tags aside.
fn plain_switch(rule: &LexRule) -> Switch {
    match rule.switch {
        Some(ModeSwitch::Push(mode)) => Switch::Push(mode.short()),
        Some(ModeSwitch::To(mode)) => Switch::To(mode.short()),
        Some(ModeSwitch::Pop) => Switch::Pop,
        None => Switch::Stay,
    }
}
