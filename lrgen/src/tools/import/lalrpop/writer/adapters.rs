//! Inline rules that the import adds, so that the actions get the values which they expect.

use crate::tools::import::lalrpop::Analysis;
use crate::tools::import::lalrpop::names::Added;
use crate::tools::import::scanner::{Token, code_tokens};

/// The rules that the `written` grammar calls for. Nothing else in it has one of their names.
pub fn rules(analysis: &Analysis, written: &str) -> String {
    let tokens: Vec<Token> = code_tokens(written);
    let is_used = |name: &str| tokens.iter().any(|token| token.text == name);
    let Added { keep, start, end, locations, .. } = &analysis.names.added;
    let mut text = String::new();
    if is_used(keep) {
        text += "\n// A group yields no literal, unless it stands in this.\n";
        text.extend(["#[inline] rule ", keep, "<X> -> X { X }\n"]);
    }
    let edges = [(start, "^"), (end, "$")].into_iter().filter(|(name, _)| is_used(name));
    for (index, (name, sign)) in edges.enumerate() {
        if index == 0 {
            text += "\n// The parser counts in `usize`. These give the lexer's own locations.\n";
        }
        let location: &str = &analysis.types.location;
        let value: String = if location == "()" {
            "()".to_owned()
        } else {
            format!("at:{sign} => {locations}.get(at)")
        };
        text.extend(["#[inline] rule ", name, " -> ", location, " { ", &value, " }\n"]);
    }
    if analysis.usage.reads_recovery {
        text.push_str(&recovery(analysis));
    }
    text
}

fn recovery(analysis: &Analysis) -> String {
    let Added { recovery, locations, .. } = &analysis.names.added;
    let [start, end]: [String; 2] =
        ["at.start", "at.end"].map(|offset| match &*analysis.types.location {
            "usize" => offset.to_owned(),
            "()" => "()".to_owned(),
            _ => format!("{locations}.get({offset})"),
        });
    // LALRPOP's own tokens have a number, which only its tables know.
    let token: &str = if analysis.grammar.token_type().is_some() {
        "token"
    } else {
        "lalrpop_util::lexer::Token(0, token)"
    };
    let at_end: &str = analysis.package.end_variant();
    let value_type: String = analysis.types.of_lalrpop("ErrorRecovery");
    format!(
        r#"
// The token `error`, with the value that `!` has in LALRPOP.
#[inline]
rule {recovery} -> {value_type} {{
    lost:error => {{
        let spanned = |(token, at): (_, core::ops::Range<usize>)| ({start}, {token}, {end});
        let expected = lost.error.expected().iter().map(|name| name.replace('`', "\"")).collect();
        let at = lost.error.span();
        let error = match lost.found {{
            Some(token) => lalrpop_util::ParseError::UnrecognizedToken {{ token: spanned((token, at)), expected }},
            None => lalrpop_util::ParseError::{at_end} {{ location: {start}, expected }},
        }};
        lalrpop_util::ErrorRecovery {{ error, dropped_tokens: lost.dropped.into_iter().map(spanned).collect() }}
    }}
}}
"#
    )
}
