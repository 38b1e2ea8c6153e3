//! The tokens of a program's own lexer: where the value of each is, and what may be wrong with them.

use std::rc::Rc;

use super::scope::Scope;
use super::{Grammar, Terminal, ValueType};
use crate::diagnostics::{Code, Diagnostic, Diagnostics, Span};
use crate::syntax::ast::{self, Alternative, Lexeme, Pattern, Rule, SymbolKind};
use crate::syntax::{ExternPattern, Shape, Snippet};

#[derive(Clone, Debug)]
pub struct ExternToken {
    pub pattern: Rc<ExternPattern>,
    pub condition: Option<Snippet>,
    pub value: ExternValue,
}

/// Where a token's value is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ExternValue {
    None,
    /// At each `_` of the pattern.
    Holes,
    /// In the variables of the pattern.
    Variables,
    /// The value is the token itself.
    Whole,
}

impl ExternToken {
    /// None unless `lexeme` is a line of the `extern` block.
    pub(super) fn of(lexeme: &Lexeme, token_type: Option<&Snippet>) -> Option<Self> {
        let Some(Pattern::Extern { pattern, value_type }) = &lexeme.pattern else { return None };
        let binds_all: bool =
            pattern.variables.first().is_some_and(|v| v.range.start == 0 && v.has_subpattern);
        let is_token_type = || {
            let (value_type, token_type) = (value_type.as_ref()?, token_type?);
            Some(without_modules(value_type) == without_modules(token_type))
        };
        let value: ExternValue = match ValueType::written(value_type.as_ref(), Vec::new()) {
            ValueType::Unit => ExternValue::None,
            _ if is_token_type() == Some(true) && (binds_all || pattern.holes.is_empty()) => {
                ExternValue::Whole
            }
            _ if !pattern.holes.is_empty() => ExternValue::Holes,
            _ if !pattern.variables.is_empty() => ExternValue::Variables,
            _ => ExternValue::None,
        };
        Some(Self { pattern: pattern.clone(), condition: lexeme.condition.clone(), value })
    }

    /// False of a variant without fields, whose value tells nothing.
    fn varies(&self) -> bool {
        let has_brackets: bool = self.pattern.snippet.text.contains(['(', '{']);
        has_brackets || !matches!(self.pattern.shape, Shape::Constructor { .. })
    }

    /// Whether every token that `other` matches has a value as this one too.
    pub(super) fn can_read(&self, other: &Self) -> bool {
        self.value == ExternValue::Whole || self.pattern.shape.covers(&other.pattern.shape)
    }
}

fn without_modules(written: &Snippet) -> Vec<&str> {
    written.words.iter().filter(|word| !word.starts_path).map(|word| word.text.as_str()).collect()
}

pub fn check(scope: &Scope, grammar: &Grammar, extern_span: Span, diagnostics: &mut Diagnostics) {
    let file = scope.file;
    let is_own = |lexeme: &&Lexeme| {
        !matches!(lexeme.pattern, Some(Pattern::Extern { .. })) && !lexeme.attributes.end_of_input
    };
    let own_lexer = (file.modes.iter().map(|mode| mode.name.span))
        .chain(file.lexemes.iter().filter(is_own).map(|lexeme| lexeme.span))
        .chain(file.layout.iter().map(|layout| layout.span))
        .chain(file.options.bytes);
    diagnostics.extend(own_lexer.map(|span| {
        Diagnostic::error(Code::MixedLexers, "a grammar with `extern` has no lexer of its own")
            .at(span)
            .label(extern_span, "all the tokens come from here")
    }));

    for (terminal, token) in grammar.terminals.iter().filter_map(with_pattern) {
        diagnostics.extend(unclear_value(terminal, token));
        diagnostics.extend(context_in_condition(grammar, token));
    }
    for rule in &file.rules {
        for alternative in &rule.alternatives {
            lost_values(scope, grammar, rule, alternative, diagnostics);
        }
    }
}

fn unclear_value(terminal: &Terminal, token: &ExternToken) -> Option<Diagnostic> {
    (terminal.value_type != ValueType::Unit && token.value == ExternValue::None).then(|| {
        Diagnostic::error(Code::UnclearValue, "this pattern does not say where the value is")
            .at(token.pattern.snippet.span)
            .help("put `_` in its place, as in `Num -> i64 = Tok::Num(_)`")
    })
}

fn context_in_condition(grammar: &Grammar, token: &ExternToken) -> Option<Diagnostic> {
    let condition: &Snippet = token.condition.as_ref()?;
    let is_free = |name: &str| token.pattern.variables.iter().all(|variable| variable.name != name);
    let mut names = grammar.rust.context.parameters.iter().map(|parameter| &parameter.name.text);
    let name: &String = names.find(|name| condition.mentions(name) && is_free(name))?;
    let message = "the `if` of an `extern` token sees only the token";
    Some(
        Diagnostic::error(Code::BadGuard, message)
            .label(condition.span, format!("this uses `{name}` of the context"))
            .help("let the lexer decide, and give it what it needs through a `&RefCell`"),
    )
}

fn with_pattern(terminal: &Terminal) -> Option<(&Terminal, &ExternToken)> {
    Some((terminal, terminal.extern_token.as_ref()?))
}

/// Reports the patterns that never win.
pub(super) fn check_order(grammar: &Grammar, diagnostics: &mut Diagnostics) {
    let mut earlier: Vec<(&Terminal, &ExternToken)> = Vec::new();
    for (id, terminal) in grammar.terminals.enumerate() {
        let Some((terminal, token)) = with_pattern(terminal) else { continue };
        diagnostics.extend(shadowed(token, &earlier, || grammar.needs_match(id)));
        earlier.push((terminal, token));
    }
}

fn shadowed(
    token: &ExternToken,
    earlier: &[(&Terminal, &ExternToken)],
    is_needed: impl Fn() -> bool,
) -> Option<Diagnostic> {
    let taker = |choice: &Shape| {
        let mut unguarded = earlier.iter().filter(|(_, other)| other.condition.is_none());
        unguarded.find(|(_, other)| other.pattern.shape.covers(choice))
    };
    let takers: Vec<_> = token.pattern.shape.choices().iter().map(taker).collect::<Option<_>>()?;
    Some(
        Diagnostic::error_if(is_needed(), Code::ShadowedPattern, "this pattern never wins")
            .label(token.pattern.snippet.span, "others take all that it matches")
            .label(takers[0].1.pattern.snippet.span, "this one comes first")
            .note("as in a `match`, the first pattern that fits wins")
            .help("list the more specific pattern first")
            .maybe_help(takers[0].0.literal.is_none().then(|| {
                let name: &str = &takers[0].0.name;
                format!("with `#[fallback({name})]` it then still reads as `{name}` elsewhere")
            })),
    )
}

/// A group passes over its literals, though that of an `extern` block may have a value.
fn lost_values(
    scope: &Scope,
    grammar: &Grammar,
    rule: &Rule,
    alternative: &Alternative,
    diagnostics: &mut Diagnostics,
) {
    let mut lose = |symbol: &ast::Symbol| {
        let SymbolKind::Literal(text) = &symbol.kind else { return };
        let terminal: Option<&Terminal> = scope.literal(text).map(|id| &grammar.terminals[id]);
        if let Some(terminal) = terminal
            .filter(|declared| declared.extern_token.as_ref().is_some_and(ExternToken::varies))
            && terminal.value_type != ValueType::Unit
        {
            let message = format!("this group drops the value of {}", terminal.name);
            diagnostics.push(
                Diagnostic::warning(Code::LostValue, message)
                    .label(symbol.span, "a group of several symbols yields no literal")
                    .label(terminal.span, "but this one has a value")
                    .help("give the token a name in place of its quotes, or make the group a rule")
                    .help("if this is meant, write `_:` before it"),
            );
        }
    };
    let has_default: bool = alternative.action.is_none() && rule.value_type.is_some();
    let default: Vec<usize> = ast::yielded(alternative.items.iter().map(|item| &item.symbol));
    for (index, item) in alternative.items.iter().enumerate() {
        if item.variables().next().is_none() && !(has_default && default.contains(&index)) {
            continue;
        }
        item.symbol.walk(&mut |symbol| {
            let SymbolKind::Group(choices) = &symbol.kind else { return };
            let symbols = choices.iter().filter(|choice| choice.len() > 1).flatten();
            let fillers = symbols.filter(|symbol| {
                symbol.is_filler() && !matches!(symbol.kind, SymbolKind::Ignored(_))
            });
            fillers.for_each(|filler| filler.walk(&mut lose));
        });
    }
}
