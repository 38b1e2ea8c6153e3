//! Errors: unknown names, wrong arity, bad bindings and unclear values.

use crate::collections::Map;
use crate::diagnostics::{Code, Diagnostic, Diagnostics, Span, wording};
use crate::grammar::scope::{Meaning, Scope, duplicate};
use crate::grammar::{ValueType, snake_case};
use crate::syntax::Exclusion;
use crate::syntax::ast::{self, Alternative, Name, Rule, Symbol, SymbolKind, TokenName};

pub fn rules(scope: &Scope, diagnostics: &mut Diagnostics) {
    starts(scope, diagnostics);
    super::flags::flags(scope, diagnostics);
    let context = &scope.file.rust.context.parameters;
    bindings(context.iter().map(|parameter| &parameter.name), diagnostics);
    for rule in &scope.file.rules {
        distinct(&rule.parameters, "bound", diagnostics);
        rule.walk(|symbol| {
            names(scope, rule, symbol, diagnostics);
            exclusions(scope, rule, symbol, diagnostics);
        });
        let has_value = ValueType::written(rule.value_type.as_ref(), Vec::new()) != ValueType::Unit;
        for alternative in &rule.alternatives {
            let bound = alternative
                .items
                .iter()
                .flat_map(|item| item.span_binding.iter().chain(item.variables()));
            bindings(bound, diagnostics);

            precedence(scope, alternative, diagnostics);
            if has_value && alternative.action.is_none() {
                default_value(rule, alternative, diagnostics);
            }
        }
    }
}

fn starts(scope: &Scope, diagnostics: &mut Diagnostics) {
    let mut functions: Map<String, &Name> = Map::default();
    for rule in scope.file.rules.iter().filter(|rule| rule.is_public) {
        let name: &Name = &rule.name;
        if rule.is_inline || !rule.parameters.is_empty() {
            let what: &str = if rule.is_inline { "an inline rule" } else { "a template" };
            let diagnostic =
                Diagnostic::error(Code::BadStartRule, format!("{what} cannot be `pub`"));
            diagnostics.push(diagnostic.at(name.span).help("add a `pub` rule that uses this one"));
        }
        let function: String = snake_case(&name.text);
        if let Some(first) =
            functions.insert(function.clone(), name).filter(|f| f.text != name.text)
        {
            let message = format!("two rules would both have the function `parse_{function}`");
            diagnostics.push(duplicate(&message, name.span, first.span));
        }
    }
    if functions.is_empty() && scope.file.damage.is_empty() {
        let diagnostic = Diagnostic::error(Code::NoStartRule, "the grammar has no `pub` rule");
        diagnostics.push(match scope.file.rules.first() {
            Some(Rule { name, .. }) => diagnostic
                .at(name.span)
                .help(format!("to start parsing here, write `pub rule {}`", name.text)),
            None => diagnostic.at(Span::default()).help("add one, like `pub rule Hi { \"hi\" }`"),
        });
    }
}

/// Reports each name that comes again. `verb` says what was done to it.
pub(super) fn distinct<'a>(
    names: impl IntoIterator<Item = &'a Name>,
    verb: &str,
    diagnostics: &mut Diagnostics,
) {
    let mut seen: Map<&str, Span> = Map::default();
    for Name { text, span } in names {
        if let Some(first) = seen.insert(text, *span) {
            diagnostics.push(duplicate(&format!("`{text}` is {verb} twice"), *span, first));
        }
    }
}

fn bindings<'a>(names: impl Iterator<Item = &'a Name> + Clone, diagnostics: &mut Diagnostics) {
    distinct(names.clone(), "bound", diagnostics);
    for Name { text, span } in names {
        if matches!(text.as_str(), "self" | "Self" | "super" | "crate" | "_") {
            let message = format!("`{text}` cannot be the name of a variable");
            diagnostics.push(Diagnostic::error(Code::BadBinding, message).at(*span));
        }
    }
}

/// A `#[not]` names only tokens.
fn exclusions(scope: &Scope, rule: &Rule, symbol: &Symbol, diagnostics: &mut Diagnostics) {
    for token in symbol.exclusions.iter().flat_map(Exclusion::tokens) {
        let name: &Name = token.name();
        let is_other_symbol: bool = matches!(token, TokenName::Named(_))
            && (rule.parameter(&name.text).is_some() || scope.meaning(&name.text).is_some());
        if scope.terminal(token).is_none() {
            let advice = || {
                if is_other_symbol {
                    "`#[not]` takes tokens: list those that this starts with"
                } else {
                    "no rule has it, so nothing starts with it"
                }
                .to_owned()
            };
            let tokens =
                scope.names.keys().copied().filter(|name| scope.named_terminal(name).is_some());
            let written = Name { text: token.to_string(), span: name.span };
            scope.report_unknown("token", &written, tokens, advice, diagnostics);
        }
    }
}

fn names(scope: &Scope, rule: &Rule, symbol: &Symbol, diagnostics: &mut Diagnostics) {
    let SymbolKind::Named(name, arguments) = &symbol.kind else { return };
    let text: &str = &name.text;
    let (arity, definition): (usize, Option<Span>) = match scope.meaning(text) {
        _ if rule.parameter(text).is_some() => (0, None),
        Some(Meaning::Terminal(_)) => (0, None),
        Some(Meaning::List(_)) => (2, None),
        Some(Meaning::OrKeyword) => (1, None),
        Some(Meaning::Rule(index)) => {
            let template: &Rule = &scope.file.rules[index];
            (template.parameters.len(), Some(template.name.span))
        }
        None => {
            let parameters = rule.parameters.iter().map(|parameter| parameter.text.as_str());
            // `Dedent` is no slip for `Indent`.
            let is_of_layout: bool =
                ["newline", "indent", "dedent"].iter().any(|name| text.eq_ignore_ascii_case(name));
            let candidates = (scope.names.keys().copied().chain(parameters))
                .filter(|name| !is_of_layout || name.eq_ignore_ascii_case(text));
            let advice = || match text {
                "ε" | "empty" | "epsilon" => "the empty alternative is `()`".to_owned(),
                _ if is_of_layout => format!(
                    "declare `token {text};`, and name it in \
                     `layout {{ newline ..; indent .. ..; }}`, which makes such tokens"
                ),
                _ => format!(
                    "define `rule {text} {{ .. }}` or `token {text} = r\"..\";`, \
                     or write `\"{text}\"` for that very text"
                ),
            };
            return scope.report_unknown("rule or token", name, candidates, advice, diagnostics);
        }
    };
    if arguments.len() != arity {
        let takes: String =
            if arity == 0 { "no arguments".to_owned() } else { wording::count(arity, "argument") };
        let mut diagnostic =
            Diagnostic::error(Code::TemplateArity, format!("`{text}` takes {takes}"))
                .label(symbol.span, format!("this has {}", arguments.len()));
        if let Some(span) = definition {
            diagnostic = diagnostic.label(span, "defined here");
        } else if arity == 1 {
            diagnostic = diagnostic.help(format!("write `{text}<Name>`"));
        } else if arity > 0 {
            diagnostic = diagnostic.help(format!("write `{text}<Item, \",\">`"));
        }
        diagnostics.push(diagnostic);
    }
}

fn precedence<'a>(scope: &Scope<'a>, alternative: &'a Alternative, diagnostics: &mut Diagnostics) {
    let Some(name) = &alternative.precedence else { return };
    if scope.precedence(name).is_some() {
        return;
    }
    let advice = || format!("list `{name}` in `precedence {{ .. }}`");
    if scope.terminal(name).is_none() {
        let members = scope.file.precedence.iter().flat_map(|level| &level.members);
        let members: Vec<String> = members.map(ToString::to_string).collect();
        let written = Name { text: name.to_string(), span: name.name().span };
        let candidates = members.iter().map(String::as_str);
        scope.report_unknown("precedence", &written, candidates, advice, diagnostics);
    } else if scope.file.damage.is_empty() {
        let message = format!("`{name}` has no precedence, so this alternative has none");
        let diagnostic = Diagnostic::warning(Code::UnusedPrecedence, message);
        diagnostics.push(diagnostic.at(name.name().span).help(advice()));
    }
}

fn default_value(rule: &Rule, alternative: &Alternative, diagnostics: &mut Diagnostics) {
    let yielded: Vec<usize> = ast::yielded(alternative.items.iter().map(|item| &item.symbol));
    if yielded.len() == 1 {
        return;
    }
    let label: String = match yielded.len() {
        0 => "no symbol here gives a value".to_owned(),
        count => format!("{count} symbols here give a value"),
    };
    let wanted: &str = rule.value_type.as_ref().map_or("", |snippet| &snippet.text);
    diagnostics.push(
        Diagnostic::error(Code::UnclearValue, "this alternative needs an action")
            .label(alternative.span, label)
            .note("without one, it yields its only symbol, or its only one that is not a literal")
            .help(format!("add `=>` and an expression of type `{wanted}`")),
    );
}
