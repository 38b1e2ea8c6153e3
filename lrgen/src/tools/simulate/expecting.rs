//! What was expected at an error, worded by the runtime as it is for a generated parser.

use std::ops::Range;

use lrgen_runtime::__private as rt;

use super::tables::{all, narrow, one, text, wide};
use crate::automaton::Table;
use crate::collections::Id;
use crate::compile::outline::{Numbers, Outline, Rows};
use crate::grammar::{Grammar, TerminalId};

/// As a list of tokens, given which are accepted as themselves.
pub fn plain(grammar: &Grammar, accepts: impl FnMut(TerminalId) -> bool) -> rt::Expected {
    let (terminals, accepted): (rt::Terminals, Vec<bool>) = terminals(grammar, accepts);
    rt::Expected::plain(terminals, &accepted)
}

/// With the names of rules. `span_above` gives the bytes of the symbol on a node of the `stacks`.
pub fn on_stacks(
    (grammar, table): (&Grammar, &Table),
    stacks: &rt::Stacks,
    span_above: &dyn Fn(usize) -> Option<Range<usize>>,
    accepts: impl FnMut(TerminalId) -> bool,
) -> rt::Expected {
    let Some(outline) = Outline::new(grammar) else { return plain(grammar, accepts) };
    let (terminals, accepted): (rt::Terminals, Vec<bool>) = terminals(grammar, accepts);
    let outline: &rt::Outline = leak(grammar, outline.numbers(grammar, table, table.rows.ids()));
    rt::Expected::surveyed(terminals, &rt::Survey::new(outline, stacks, accepted), span_above)
}

/// A `ParseError` borrows nothing, and a run has at most one, so all this is leaked.
fn terminals(
    grammar: &Grammar,
    mut accepts: impl FnMut(TerminalId) -> bool,
) -> (rt::Terminals<'static>, Vec<bool>) {
    let terminals: rt::Terminals = leak_terminals(grammar);
    (terminals, terminals.accepted(&mut |terminal| accepts(TerminalId(terminal.into()))))
}

pub(super) fn leak_terminals(grammar: &Grammar) -> rt::Terminals<'static> {
    let number = |id: TerminalId| narrow(id.index());
    let fallbacks =
        grammar.terminals.enumerate().map(|(id, own)| number(own.fallback.unwrap_or(id)));
    rt::Terminals {
        names: all(grammar.terminals.iter().map(|terminal| text(&terminal.label))),
        listed: all(grammar.listed_terminals().into_iter().map(number)),
        fallbacks: all(fallbacks),
    }
}

pub(super) fn leak_rows(Rows { starts, cells }: Rows) -> rt::Rows {
    rt::Rows {
        starts: all(starts.into_iter().map(wide)),
        cells: all(cells.into_iter().map(narrow)),
    }
}

pub(super) fn leak(
    grammar: &Grammar,
    Numbers { rows, lists, spellings }: Numbers,
) -> &'static rt::Outline {
    let [kernels, right_sides, alternatives, phrases, first, whole] =
        rows.map(|(_, rows)| leak_rows(rows));
    let [cores, left_sides, emptiness, pairs, layout] =
        lists.map(|(_, list)| all(list.into_iter().map(narrow)));
    one(rt::Outline {
        cores,
        kernels,
        right_sides,
        left_sides,
        alternatives,
        emptiness,
        phrases,
        names: all(grammar.rule_names.iter().map(|name| text(name))),
        first,
        whole,
        pairs,
        spellings: all(spellings.into_iter().map(text)),
        layout,
        has_mistakes: grammar.has_mistakes(),
    })
}
