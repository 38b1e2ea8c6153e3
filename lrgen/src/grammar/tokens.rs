//! Makes the terminals: the declared tokens, the literals that rules use, and `error`.

use std::rc::Rc;

use super::scope::{Meaning, Scope, duplicate};
use super::selectors::selectors;
use super::{END, ExternToken, Grammar, Terminal, TerminalId, ValueType};
use crate::collections::{Map, Set};
use crate::diagnostics::wording::{printable, quoted};
use crate::diagnostics::{Code, Diagnostic, Diagnostics, Span};
use crate::limits;
use crate::syntax::Snippet;
use crate::syntax::ast::{
    ERROR_TOKEN, Layout, Lexeme, MAIN_MODE, Name, Pattern, SymbolKind, TokenName,
};

pub fn reserved(span: Span) -> Diagnostic {
    Diagnostic::error(Code::Duplicate, "`error` is the recovery token, and cannot be defined")
        .at(span)
        .help("choose another name")
}

pub fn declare(scope: &mut Scope, grammar: &mut Grammar, diagnostics: &mut Diagnostics) {
    let (name, label) = ("$".to_owned(), "end of input".to_owned());
    grammar.terminals.push(Terminal { name, label, ..Terminal::default() });
    declare_tokens(scope, grammar, diagnostics);
    declare_literals(scope, grammar, diagnostics);
    for lexeme in &scope.file.lexemes {
        if let Some(terminal) = lexeme.token.as_ref().and_then(|token| scope.terminal(token)) {
            apply_attributes(scope, lexeme, terminal, grammar, diagnostics);
        }
    }
    check_fallbacks(grammar, diagnostics);
    if let Some(excess) = grammar.terminals.get(limits::TERMINALS + 1) {
        let message = format!("the grammar has more than {} tokens", limits::TERMINALS);
        diagnostics.push(Diagnostic::error(Code::Limit, message).at(excess.span));
    }
}

pub fn mode_of(lexeme: &Lexeme) -> &str {
    lexeme.mode.as_ref().map_or(MAIN_MODE, |mode| &mode.text)
}

fn fixed_text(lexeme: &Lexeme) -> Option<&str> {
    match (&lexeme.token, &lexeme.pattern) {
        (Some(TokenName::Literal(literal)), _) => Some(&literal.text),
        (_, Some(Pattern::Text { opener, rest: None })) if !opener.is_regex => Some(&opener.text),
        _ => None,
    }
}

fn label_of(literal: &str) -> String {
    format!("`{}`", printable(literal))
}

/// One name may be declared in several modes, and is one terminal in all of them.
fn declare_tokens(scope: &mut Scope, grammar: &mut Grammar, diagnostics: &mut Diagnostics) {
    let mut declared: Map<(String, &str), Span> = Map::default();
    for lexeme in &scope.file.lexemes {
        let Some(token) = &lexeme.token else { continue };
        let Name { text, span } = token.name();
        if let Some(first) = declared.insert((token.to_string(), mode_of(lexeme)), *span) {
            diagnostics.push(duplicate(&format!("`{token}` is defined twice"), *span, first));
        } else if matches!(token, TokenName::Named(_)) && text == ERROR_TOKEN {
            diagnostics.push(reserved(*span));
            continue;
        }
        let id: TerminalId = match scope.terminal(token) {
            Some(id) => id,
            None if lexeme.attributes.end_of_input => END,
            None => grammar.terminals.push(terminal(token, lexeme, grammar)),
        };
        if let TokenName::Named(_) = token {
            scope.names.insert(text, Meaning::Terminal(id));
        }
        if let Some(literal) = fixed_text(lexeme) {
            // In a rule, a literal means the token of `Main`, or else the first that has its text.
            let owner: &mut TerminalId = scope.literals.entry(literal).or_insert(id);
            if mode_of(lexeme) == MAIN_MODE && !is_in_main(&declared, &grammar.terminals[*owner]) {
                *owner = id;
            }
        }
    }
}

fn is_in_main(declared: &Map<(String, &str), Span>, terminal: &Terminal) -> bool {
    declared.contains_key(&(terminal.name.clone(), MAIN_MODE))
}

fn terminal(token: &TokenName, lexeme: &Lexeme, grammar: &Grammar) -> Terminal {
    let value_type: ValueType = match &lexeme.pattern {
        Some(Pattern::Extern { value_type, .. }) => {
            ValueType::written(value_type.as_ref(), Vec::new())
        }
        _ => grammar.text_type(),
    };
    Terminal {
        name: token.to_string(),
        label: fixed_text(lexeme).map_or_else(|| token.to_string(), label_of),
        literal: fixed_text(lexeme).map(str::to_owned),
        value_type,
        extern_token: ExternToken::of(lexeme, grammar.rust.extern_type.as_ref()),
        docs: lexeme.docs.clone(),
        span: token.name().span,
        ..Terminal::default()
    }
}

fn declare_literals(scope: &mut Scope, grammar: &mut Grammar, diagnostics: &mut Diagnostics) {
    let file = scope.file;
    let selectors: Set<Span> = selectors(file);
    for rule in &file.rules {
        rule.walk(|symbol| match &symbol.kind {
            SymbolKind::Literal(text)
                if scope.literal(text).is_none() && !selectors.contains(&symbol.span) =>
            {
                if file.rust.extern_type.is_some() && file.damage.is_empty() {
                    let message = format!("the `extern` block does not list {}", quoted(text));
                    let help = format!("add a line like `{} = Tok::Variant,`", quoted(text));
                    diagnostics.push(
                        Diagnostic::error(Code::UnknownName, message).at(symbol.span).help(help),
                    );
                }
                declare_literal(scope, grammar, text, symbol.span);
            }
            SymbolKind::Named(name, _)
                if name.text == ERROR_TOKEN && grammar.error_terminal.is_none() =>
            {
                let value_type: ValueType = error_type(grammar);
                let id: TerminalId = grammar.terminals.push(Terminal {
                    name: ERROR_TOKEN.to_owned(),
                    label: ERROR_TOKEN.to_owned(),
                    value_type,
                    span: symbol.span,
                    ..Terminal::default()
                });
                grammar.error_terminal = Some(id);
                scope.names.insert(ERROR_TOKEN, Meaning::Terminal(id));
            }
            _ => {}
        });
        rule.walk(|symbol| {
            if let SymbolKind::Literal(text) = &symbol.kind
                && let Some(id) = scope.literal(text)
            {
                grammar.terminals[id].literal_uses.push(symbol.span);
            }
        });
    }
    for token in file.layout.iter().flat_map(Layout::tokens) {
        if let (TokenName::Literal(literal), None) = (token, scope.terminal(token)) {
            declare_literal(scope, grammar, &literal.text, literal.span);
        }
    }
}

/// The type of the value of `error`.
fn error_type(grammar: &Grammar) -> ValueType {
    if grammar.options.error_details.is_none() {
        return ValueType::Span;
    }
    let extern_type: Option<Rc<Snippet>> = grammar.rust.extern_type.clone().map(Rc::new);
    let token = extern_type.map_or(grammar.text_type(), |extern_type| {
        ValueType::written(Some(&extern_type), Vec::new())
    });
    ValueType::Recovery(Rc::new(token))
}

fn declare_literal<'a>(scope: &mut Scope<'a>, grammar: &mut Grammar, text: &'a str, span: Span) {
    let terminal = Terminal {
        name: quoted(text),
        label: label_of(text),
        literal: Some(text.to_owned()),
        value_type: grammar.text_type(),
        span,
        ..Terminal::default()
    };
    scope.literals.insert(text, grammar.terminals.push(terminal));
}

fn apply_attributes(
    scope: &Scope,
    lexeme: &Lexeme,
    id: TerminalId,
    grammar: &mut Grammar,
    diagnostics: &mut Diagnostics,
) {
    let attributes = &lexeme.attributes;
    let mut refuse = |message: &str, span: Span| {
        diagnostics.push(Diagnostic::error(Code::BadAttribute, message).at(span));
    };
    let terminal: &mut Terminal = &mut grammar.terminals[id];
    if id == END && (lexeme.pattern.is_some() || attributes.fallback.is_some()) {
        return refuse("the end of input has no pattern and no fallback", lexeme.span);
    }
    if let Some(name) = &attributes.display_name {
        terminal.label = printable(&name.text);
    }
    if let Some(placeholder) = &attributes.placeholder {
        if terminal.extern_token.is_some() && terminal.value_type != ValueType::Text {
            refuse(
                "only an `extern` token of type `&'src str` can have a placeholder",
                placeholder.span,
            );
        }
        terminal.placeholder = Some(placeholder.text.clone());
    }
    if let Some(name) = &attributes.fallback {
        terminal.fallback = scope
            .named_terminal(&name.text)
            .filter(|&target| target != END && Some(target) != grammar.error_terminal);
        if terminal.fallback.is_none() {
            let tokens = grammar.terminals.iter().map(|terminal| terminal.name.as_str());
            let advice = || "a soft keyword falls back to a declared token".to_owned();
            scope.report_unknown("token", name, tokens, advice, diagnostics);
        }
    }
}

fn check_fallbacks(grammar: &Grammar, diagnostics: &mut Diagnostics) {
    for keyword in &grammar.terminals {
        let Some(target) = keyword.fallback.map(|id| &grammar.terminals[id]) else { continue };
        let problem: &str = if target.fallback.is_some() {
            "that is a soft keyword itself"
        } else if ![&ValueType::Unit, &keyword.value_type].contains(&&target.value_type)
            && !(target.extern_token.as_ref().zip(keyword.extern_token.as_ref()))
                .is_some_and(|(target, keyword)| target.can_read(keyword))
        {
            "it does not carry a value of the same type"
        } else {
            continue;
        };
        let message =
            format!("`{}` cannot fall back to `{}`: {problem}", keyword.name, target.name);
        diagnostics.push(Diagnostic::error(Code::BadAttribute, message).at(keyword.span));
    }
}
