//! What may be wrong with a grammar, or with the command line, where an input is refused.

use lrgen_runtime::{ErrorKind, ParseError};

use crate::grammar::Grammar;
use crate::tools::run::Text;

pub fn hints(grammar: &Grammar, text: Text, errors: &[ParseError]) -> Vec<&'static str> {
    let Text::Source(source) = text else { return Vec::new() };
    let invalid = errors.iter().filter(|error| error.kind() == ErrorKind::InvalidToken);
    let rests: Vec<&[u8]> = invalid.map(|error| &source[error.span().start..]).collect();
    let is_skipped = |blank: u8| {
        grammar.lex_rules().any(|rule| rule.terminal.is_none() && rule.may_start_with(blank.into()))
    };
    let mut hints: Vec<&str> = Vec::new();
    if rests.iter().any(|rest| rest.starts_with(b"\r\n")) {
        hints.push(r"the input's lines end in CRLF, and no pattern takes the CR; write `\r?\n` or `\s` for a line end");
    } else if rests
        .iter()
        .filter_map(|rest| rest.first())
        .any(|&byte| byte.is_ascii_whitespace() && !is_skipped(byte))
    {
        hints.push(r#"no `skip` takes this blank; add `skip r"\s+";`, or give the names of tokens, with `--tokens`"#);
    }
    let mut tokens =
        grammar.terminals.ids().skip(1).filter(|&id| Some(id) != grammar.error_terminal);
    if tokens.any(|id| !grammar.can_lex(grammar.token(id))) {
        hints.push("some tokens have no pattern; `--tokens` reads their names");
    }
    hints
}
