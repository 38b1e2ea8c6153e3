//! Skips and tokens that work against a layout.

use crate::diagnostics::{Code, Diagnostic, Diagnostics};
use crate::grammar::characters::{class_of, first_characters, last_bytes};
use crate::grammar::{Grammar, LexRule, Rest, is_match};
use crate::lexer::ends_lines;

pub fn layout(grammar: &Grammar, diagnostics: &mut Diagnostics) {
    let Some(layout) = &grammar.layout else { return diagnostics.extend(missing_layout(grammar)) };
    let is_blank =
        |rule: &&LexRule| ends_lines(grammar, rule) && rule.may_contain("\n") && !rule.is_guarded();
    let has_rivals: bool =
        grammar.lex_rules().any(|rule| rule.terminal.is_some() && rule.may_start_with('\n'));
    if !grammar.lex_rules().any(|rule| is_blank(&rule)) && !has_rivals {
        diagnostics.push(
            Diagnostic::error(Code::BadLayout, "no skip takes a line break")
                .label(layout.span, "this counts only the line breaks in skipped text")
                .help(r#"add `skip r"\s+";`"#),
        );
    }
    let is_bare: bool = layout.indent.is_none()
        && layout.after.is_empty()
        && layout.brackets.is_empty()
        && !layout.is_contextual;
    for rule in &grammar.modes[0].rules {
        if rule.terminal.is_some() && rule.may_start_with('\n') && only_starts_breaks(rule) {
            let is_harmful: bool = !is_bare && !rule.is_guarded() && is_match(&rule.hir, "\n");
            let message: &str = "this token takes line breaks away from the layout";
            let help: &str = "layout counts only those that are skipped: remove the pattern";
            let diagnostic: Diagnostic = Diagnostic::error_if(is_harmful, Code::BadLayout, message);
            diagnostics.push(diagnostic.at(rule.opener.span).help(help));
        }
    }
    let skips = grammar.lex_rules().filter(|rule| rule.terminal.is_none());
    diagnostics.extend(skips.filter_map(faulty_skip));
}

/// A skip that seems meant to join lines and does not, or that needs a line break which it need not.
fn faulty_skip(rule: &LexRule) -> Option<Diagnostic> {
    let (is_harmful, message, help): (bool, &str, &str) = if rule.joins_lines {
        if rule.may_break_line() {
            return None;
        }
        (true, "this skip has no line break to join", r#"end it with one, as in `r"\\\n"`"#)
    } else {
        if !needs_line_break(rule) || only_starts_breaks(rule) || rule.may_start_with(' ') {
            return None;
        }
        let is_join: bool =
            rule.rest.is_none() && rule.may_start_with('\\') && !rule.may_contain("a");
        let help: &str = if !is_join && (rule.is_unbounded() || rule.rest.is_some()) {
            r##"a last line may lack it: stop before it, as in `r"#[^\n]*"`"##
        } else {
            "if the line goes on after it, mark it `#[joins_lines]`"
        };
        (is_join, "this skip takes a line break, which still ends the line", help)
    };
    Some(Diagnostic::error_if(is_harmful, Code::BadLayout, message).at(rule.opener.span).help(help))
}

/// In a grammar that lexes for itself, tokens for indentation that nothing makes.
fn missing_layout(grammar: &Grammar) -> Option<Diagnostic> {
    let unmade = |name: &str| {
        let mut named =
            grammar.terminals.enumerate().filter(|(_, t)| t.name.eq_ignore_ascii_case(name));
        named.find(|&(id, _)| !grammar.can_lex(id)).map(|(_, terminal)| terminal)
    };
    let (indent, dedent) = (unmade("indent")?, unmade("dedent")?);
    let has_skips: bool = grammar.lex_rules().any(|rule| rule.terminal.is_none());
    (has_skips && !grammar.options.push).then(|| {
        let (first, second): (&str, &str) = (&indent.name, &dedent.name);
        Diagnostic::warning(
            Code::BadLayout,
            format!("the lexer never makes `{first}` or `{second}`"),
        )
        .label(indent.span, "it has no pattern")
        .help(format!("add `layout {{ newline Newline; indent {first} {second}; }}`"))
    })
}

/// Whether each of its matches ends in a line break.
pub fn needs_line_break(rule: &LexRule) -> bool {
    match &rule.rest {
        Some(Rest::Between([_, closer])) => closer.ends_with('\n'),
        Some(_) => false,
        None => last_bytes(&rule.hir)
            .iter()
            .all(|r| r.start() == r.end() && matches!(r.end(), '\n' | '\r')),
    }
}

fn only_starts_breaks(rule: &LexRule) -> bool {
    let mut others = first_characters(&rule.hir, true);
    others.difference(&class_of(['\n', '\r']));
    others.ranges().is_empty()
}
