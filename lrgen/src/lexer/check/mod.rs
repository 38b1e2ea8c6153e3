//! Messages about a lexer that would not do what its grammar seems to mean.

mod lines;
mod merging;
mod mode_flow;
mod modes;
mod shadowing;
mod start_modes;
mod swallowing;

use super::Analysis;

use crate::diagnostics::wording::quoted;
use crate::diagnostics::{Code, Diagnostic, Diagnostics, Source, Span};
use crate::grammar::{Grammar, LexRule, Sets, TerminalId};

/// Those about the lexer as a whole. `hidden` has what [`mode`] has returned, each with its mode.
pub fn lexer(
    source: &Source,
    grammar: &Grammar,
    sets: &Sets,
    hidden: &[(usize, TerminalId)],
    diagnostics: &mut Diagnostics,
) {
    lines::layout(grammar, diagnostics);
    modes::tokens_outside(source, grammar, sets, hidden, diagnostics);
    diagnostics.extend(
        grammar.starts.iter().filter_map(|start| start_modes::stranded(grammar, sets, start)),
    );
    if grammar.options.push {
        push_parser(grammar, diagnostics);
    }
}

/// Those about the patterns of one mode. Returns the literals of its base that it hides.
pub fn mode(
    source: &Source,
    analysis: &Analysis,
    sets: &Sets,
    diagnostics: &mut Diagnostics,
) -> Vec<TerminalId> {
    let found = &mut Diagnostics::default();
    let winning: Vec<Option<&[u8]>> = shadowing::check(analysis, found);
    swallowing::check(analysis, &winning, found);
    merging::check(source, analysis, &winning, sets, found);
    // What concerns only the patterns of its base is said there.
    let is_inherited = |span: Span| {
        let mut rules = analysis.patterns.rules.iter();
        rules.any(|rule| rule.opener.span == span && rule.home != analysis.patterns.mode)
    };
    let is_new =
        |diagnostic: &&Diagnostic| diagnostic.labels.iter().any(|label| !is_inherited(label.span));
    diagnostics.extend(found.sorted().into_iter().filter(is_new).cloned());
    shadowing::hidden_literals(analysis, &winning)
}

/// `tokens()` has all but the context.
fn push_parser(grammar: &Grammar, diagnostics: &mut Diagnostics) {
    for condition in grammar.conditions().filter(|condition| condition.names_context) {
        let help: &str = "choose the token before it is fed; or remove `#![push]`";
        let message: &str = "a push parser has no lexer, so this guard does not work for it";
        let warning = Diagnostic::warning(Code::NeedsLexer, message)
            .label(condition.body.span, "`tokens()` has no context, so there this never holds");
        diagnostics.push(warning.note("it works for the other parse functions").help(help));
    }
}

fn name<'a>(grammar: &'a Grammar, rule: &LexRule) -> &'a str {
    rule.terminal.map_or("the skip", |terminal| &grammar.terminals[terminal].name)
}

/// Some input, as a string in Rust.
fn shown(text: &[u8]) -> String {
    str::from_utf8(text).map_or_else(|_| format!("b\"{}\"", text.escape_ascii()), quoted)
}
