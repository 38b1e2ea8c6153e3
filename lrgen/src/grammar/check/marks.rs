//! Marks and options that the grammar's lexer cannot serve.

use crate::diagnostics::{Code, Diagnostic, Diagnostics, Span};
use crate::grammar::Grammar;
use crate::grammar::restricting::can_have_marks;
use crate::grammar::scope::Scope;
use crate::syntax::ast::{Rule, Symbol, SymbolKind};

/// Returns the bits of a gap that some mark asks about.
pub fn marks(scope: &Scope, grammar: &Grammar, diagnostics: &mut Diagnostics) -> u8 {
    let (file, mut asks) = (scope.file, 0);
    for lexeme in &file.lexemes {
        let Some(marked) = lexeme.attributes.marked else { continue };
        asks |= marked.marks.asks;
        if lexeme.pattern.is_none() {
            let message: &str = "a mark on a token guards its pattern, and this token has none";
            diagnostics.push(Diagnostic::error(Code::BadMark, message).at(marked.span));
        }
    }
    for rule in &file.rules {
        rule.walk(|symbol| {
            let Some(marked) = symbol.marked else { return };
            asks |= marked.marks.asks;
            diagnostics.extend(misuse(scope, grammar, rule, symbol, marked.span));
        });
    }
    if let Some(lexer) = &file.rust.extern_type {
        let modes = file.rules.iter().filter_map(|rule| Some(rule.mode.as_ref()?.span));
        let patterns = file.patterns.iter().map(|pattern| pattern.name.span);
        for span in modes.chain(patterns).chain(file.options.contextual) {
            diagnostics.push(needs_own_lexer(Code::MixedLexers, "this", span, lexer.span));
        }
    }
    asks
}

fn needs_own_lexer(code: Code, what: &str, span: Span, lexer: Span) -> Diagnostic {
    Diagnostic::error(code, format!("{what} needs the built-in lexer"))
        .at(span)
        .label(lexer, "the tokens come from your own")
}

/// The error for the mark at `span`, which is on `symbol`.
fn misuse(
    scope: &Scope,
    grammar: &Grammar,
    rule: &Rule,
    symbol: &Symbol,
    span: Span,
) -> Option<Diagnostic> {
    if let Some(lexer) = &scope.file.rust.extern_type {
        let help: &str = "let your lexer make another token where the gap matters";
        return Some(needs_own_lexer(Code::BadMark, "a mark", span, lexer.span).help(help));
    }
    if grammar.options.push {
        let error =
            Diagnostic::error(Code::BadMark, "a push parser cannot have a mark on a symbol")
                .label(span, "it is fed tokens, and never sees what lies between them");
        return Some(
            error.help("declare a token that has the mark as its guard, or use `#![stream]`"),
        );
    }
    let token = match &symbol.kind {
        SymbolKind::Named(name, _) if rule.parameter(&name.text).is_none() => {
            scope.named_terminal(&name.text)
        }
        SymbolKind::Literal(text) => scope.literal(text),
        _ => None,
    };
    let name: &str = &grammar.terminals[token.filter(|&id| !can_have_marks(grammar, id))?].name;
    let error = Diagnostic::error(Code::BadMark, format!("`{name}` cannot have a mark")).at(span);
    Some(error.note(
        "the end of input, `error` and the tokens that a layout makes have no gap of their own",
    ))
}
