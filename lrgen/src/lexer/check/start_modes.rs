//! A `pub` rule that can start only with the tokens of another mode than the one that it starts in.

use crate::diagnostics::{Code, Diagnostic};
use crate::grammar::{Grammar, Mode, Sets, Start};

pub fn stranded(grammar: &Grammar, sets: &Sets, start: &Start) -> Option<Diagnostic> {
    let firsts = || sets.first[start.nonterminal].iter().map(|id| grammar.token(id));
    let lexes_one =
        |mode: &&Mode| mode.rules.iter().any(|rule| firsts().any(|id| rule.terminal == Some(id)));
    let own: &Mode = grammar.modes.get(start.mode)?;
    let may_start: bool = lexes_one(&own)
        || firsts().any(|id| grammar.is_of_layout(id))
        || own.rules.iter().any(|rule| rule.terminal.is_none() && rule.switch.is_some());
    let other: &Mode = grammar.modes.iter().filter(|_| !may_start).find(lexes_one)?;
    let message = format!(
        "`{}` starts in the mode `{}`, which has none of its first tokens",
        start.name, own.name
    );
    let warning = Diagnostic::warning(Code::WrongMode, message)
        .at(grammar.nonterminals[start.nonterminal].span);
    Some(warning.help(format!("put `#[mode({})]` before the rule", other.name)))
}
