//! What cannot go with `#![stream]`: a stream drops its text as it goes, and never has all of it.

use crate::collections::{Set, distinct};
use crate::diagnostics::{Code, Diagnostic, Diagnostics, Span};
use crate::grammar::{Grammar, LexRule, NonterminalKind, Parameter, Passing, Step, ValueType};
use crate::syntax::Snippet;

const OWN_IT: &str = "let the action copy the text, as with `to_owned()`, or remove `#![stream]`";

pub fn stream(grammar: &Grammar, diagnostics: &mut Diagnostics) {
    let Some(option) = grammar.options.stream else { return };
    // The instances of a template share their spans.
    let mut seen: Set<Span> = Set::default();
    let mut refuse = |span: Span, message: &str, label: &str, help: &str| {
        let diagnostic = Diagnostic::error(Code::BadStream, message).label(span, label);
        diagnostics.extend(
            seen.insert(span)
                .then(|| diagnostic.label(option, "a stream is asked for here").help(help)),
        );
    };
    let rust = &grammar.rust;
    if let Some(token) = &rust.extern_type {
        let help: &str = "with `#![push]`, a program feeds a parser its own tokens";
        let label: &str = "the tokens come from the program";
        return refuse(token.span, "a stream needs the built-in lexer", label, help);
    }
    for path in grammar.lex_rules().filter_map(LexRule::scanner) {
        let label: &str = "this cannot say that it needs more text";
        let help: &str = "write the token as a pattern, a `between`, a `nested` or a mode";
        refuse(path.span, "a stream cannot scan a token `with` a function", label, help);
    }

    let mut borrows = |span: Span, what: &str, help: &str| {
        let message: String = format!("a stream drops its text, so {what} cannot borrow from that");
        refuse(span, &message, "this borrows `'src`", help);
    };
    let context = &rust.context;
    let of_context = (context.generics.iter().map(|generic| &generic.declaration))
        .chain(context.parameters.iter().map(|parameter| &parameter.value_type))
        .chain(&context.where_clause);
    let has_source = |snippet: &&Snippet| snippet.mentions_lifetime("src");
    for snippet in of_context.filter(has_source).take(1) {
        borrows(snippet.span, "the context", OWN_IT);
    }
    for snippet in rust.error_type.iter().filter(has_source) {
        borrows(snippet.span, "an error", OWN_IT);
    }
    let is_borrowing = |kind, value_type: &ValueType| {
        kind == NonterminalKind::Rule && value_type.has_lifetime("src")
    };
    let rules =
        grammar.nonterminals.iter().filter(|rule| is_borrowing(rule.kind, &rule.value_type));
    let mut has_rule: bool = false;
    for rule in rules {
        borrows(rule.span, &format!("the value of `{}`", rule.name), OWN_IT);
        has_rule = true;
    }
    // The value of a group that nothing reads is never made.
    let steps = grammar.productions.iter().flat_map(|production| &production.recipe.steps);
    let called =
        steps.filter_map(|step| if let Step::Call(id, _) = step { Some(*id) } else { None });
    for action in distinct(called).into_iter().map(|id| &grammar.actions[id]).filter(|_| !has_rule)
    {
        if action.result.has_lifetime("src") {
            borrows(action.span, "the value of an action", OWN_IT);
        } else if action.parameters.iter().any(cannot_be_lent) {
            let help: &str = "give the token a rule of its own, whose action copies the text";
            borrows(action.span, "what this `do` reads", help);
        }
    }
}

/// A `do` leaves its values on the stack, where they have spans for texts. So it gets a copy with the texts.
fn cannot_be_lent(Parameter { value_type, passing, .. }: &Parameter) -> bool {
    value_type.has_lifetime("src")
        && match passing {
            Passing::Owned | Passing::OwnedMutable => false,
            Passing::Borrowed => !can_be_cloned(value_type),
            Passing::BorrowedMutably => true,
        }
}

fn can_be_cloned(value_type: &ValueType) -> bool {
    !matches!(value_type, ValueType::Written(_))
        && value_type.parts().into_iter().all(can_be_cloned)
}
