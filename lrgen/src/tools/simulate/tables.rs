//! The scanner's tables as values. `codegen` writes the same as constants, so the runtime wants
//! them for ever: they are leaked, once in a run of the command.

use lrgen_runtime::__private as rt;

use crate::collections::Id;
use crate::grammar::{Delimiter, Grammar, Layout, LexRule, Mode, ModeSwitch, Rest, TerminalId};
use crate::lexer::{self, AutomatonId, Lexer, ModePlan, Rival, Words};

pub fn narrow(number: usize) -> u16 {
    u16::try_from(number).expect("tokens, patterns and modes have limits")
}

pub fn wide(number: usize) -> u32 {
    u32::try_from(number).expect("a grammar has limits")
}

fn terminal(id: TerminalId) -> u16 {
    narrow(id.index())
}

pub fn one<T>(value: T) -> &'static T {
    Box::leak(Box::new(value))
}

pub fn all<T>(values: impl IntoIterator<Item = T>) -> &'static [T] {
    Vec::from_iter(values).leak()
}

pub fn text(text: &str) -> &'static str {
    text.to_owned().leak()
}

pub fn leak(grammar: &Grammar, lexer: &Lexer) -> &'static rt::LexerTables {
    let automata = lexer.automata.enumerate().map(|(id, automaton)| rt::Automaton {
        number: id.0,
        columns: one(automaton.columns),
        width: automaton.width,
        cells: automaton.cells.clone().leak(),
    });
    let automata: Vec<rt::Automaton> = automata.collect();
    let modes = grammar.modes.iter().zip(&lexer.modes);
    one(rt::LexerTables {
        modes: all(modes.map(|(own, plan)| mode(grammar, own, plan, |id| automata[id.index()]))),
        layout: grammar.layout.as_ref().map(|own| one(layout(grammar, own))),
        invalid: narrow(grammar.terminals.len()),
        is_utf8: !grammar.reads_bytes(),
        has_switches: true,
        has_rivals: true,
        is_contextual: true,
    })
}

fn mode(
    grammar: &Grammar,
    mode: &Mode,
    plan: &ModePlan,
    automaton: impl Fn(AutomatonId) -> rt::Automaton,
) -> rt::Mode {
    let rule = |(index, rule): (usize, &LexRule)| rt::LexRule {
        terminal: rule.terminal.map_or(rt::SKIP, terminal),
        switch: rule.switch.map_or(rt::Switch::Stay, switch),
        ends_lines: lexer::ends_lines(grammar, rule),
        rest: rule.rest.as_ref().map(|own| one(rest(own))),
        guards: rule.is_guarded().then(|| {
            one(rt::Guards {
                is_contextual: rule.guards.contextual.is_some(),
                not_before: plan.not_before.get(&index).copied().map(&automaton),
                condition: rule.guards.condition.as_ref().map(|condition| rt::Condition {
                    number: 0,
                    names_context: false,
                    names_text: condition.names_text(),
                }),
            })
        }),
    };
    let rival = |rival: &Rival| match rival {
        Rival::Pattern(rule, id) => rt::Rival::Pattern(narrow(*rule), automaton(*id)),
        Rival::Literals(lists, id) => {
            let lists = lists.iter().map(|rules| all(rules.iter().copied().map(narrow)));
            rt::Rival::Literals(all(lists), automaton(*id))
        }
    };
    rt::Mode {
        starts: one(lexer::starts(grammar, mode, plan)),
        words: plan.words.as_ref().map(words),
        long: plan.long.as_ref().map(|long| automaton(long.automaton)),
        rules: all(mode.rules.iter().enumerate().map(rule)),
        rivals: all(plan.rivals.iter().map(rival)),
        switches: all(lexer::switches(mode).map(|(id, own)| (terminal(id), switch(own)))),
    }
}

fn words(words: &Words) -> rt::Words {
    rt::Words {
        continues: one(words.continues),
        factor: words.factor,
        slots: words.slots.clone().leak(),
        keywords: all(words.keywords.iter().map(|&(word, rule)| (word, narrow(rule)))),
    }
}

fn switch(switch: ModeSwitch) -> rt::Switch {
    match switch {
        ModeSwitch::Push(mode) => rt::Switch::Push(narrow(mode)),
        ModeSwitch::To(mode) => rt::Switch::To(narrow(mode)),
        ModeSwitch::Pop => rt::Switch::Pop,
    }
}

fn rest(rest: &Rest) -> rt::Rest {
    let delimiter = |delimiter: &Delimiter| match delimiter {
        Delimiter::Exact(exact) => rt::Delimiter::Exact(text(exact)),
        Delimiter::LineBreak => rt::Delimiter::LineBreak,
        Delimiter::AnyCase(letters) => rt::Delimiter::AnyCase(all(letters.iter().map(|l| text(l)))),
    };
    match rest {
        Rest::Between([open, close]) => rt::Rest::Between(delimiter(open), delimiter(close)),
        Rest::Nested([open, close]) => rt::Rest::Nested(delimiter(open), delimiter(close)),
        Rest::With(_) => rt::Rest::With(0),
    }
}

fn layout(grammar: &Grammar, layout: &Layout) -> rt::Layout {
    rt::Layout {
        newline: terminal(layout.newline),
        is_contextual: layout.is_contextual,
        indent: layout.indent.map(|pair| pair.map(terminal).into()),
        roles: lexer::roles(grammar, layout).leak(),
        descriptions: layout.descriptions.each_ref().map(|own| text(own)),
    }
}
