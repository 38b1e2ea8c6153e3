//! The reader of yacc, Bison and grmtools files. It keeps the tokens, the precedence and the rules,
//! and those of grmtools with their types and actions.

mod code;
mod cursor;
mod dialects;
mod grmtools;
mod model;
mod names;
mod reader;
mod readings;
mod scanner;
mod translate;

use self::dialects::Dialect;
use self::model::{Loss, Yacc};
use self::readings::Reading;
use self::scanner::{Kind, Spelling};
use crate::collections::{Set, group};
use crate::diagnostics::{Code, Diagnostic, Diagnostics, Source, Span, wording};
use crate::syntax::ast::{File, Pattern, SymbolKind, TokenName};

/// Reads a yacc file that messages call `name`. Beside the file comes a warning that names all
/// that it could not keep.
pub fn read(
    name: &str,
    bytes: &[u8],
    diagnostics: &mut Diagnostics,
) -> (Source, Option<(File, Option<Diagnostic>)>) {
    let (source, fault): (Source, Option<Diagnostic>) = Source::decode(name, bytes);
    let imported = parse(&source, fault, diagnostics);
    (source, imported)
}

/// `fault` is the error that decoding the source gave.
fn parse(
    source: &Source,
    mut fault: Option<Diagnostic>,
    diagnostics: &mut Diagnostics,
) -> Option<(File, Option<Diagnostic>)> {
    let mut reading: Reading = readings::likeliest(&source.text);
    let dialect: Dialect = dialects::tell(source, &reading);
    // Bison takes any bytes in comments and in code, and an import keeps neither.
    if matches!(dialect, Dialect::Bison)
        && fault.take_if(|fault| fault.code == Code::Encoding).is_some()
    {
        let kept = reading.tokens.iter().filter(|token| !matches!(token.kind, Kind::Code(_)));
        fault = kept.map(|token| token.span).find_map(|span| source.encoding_error(span));
    }
    if let Some(fault) = fault {
        return diagnostics.take(fault.into());
    }
    let (file, yacc): (File, Yacc) = match dialect {
        Dialect::Bison => {
            diagnostics.extend(reading.errors);
            reading.yacc.ignore_idle_expect_rr();
            (translate::translate(&reading.yacc), reading.yacc)
        }
        Dialect::Grmtools => grmtools::read(&source.text, diagnostics)?,
        Dialect::Foreign(refusal) => return diagnostics.take(refusal.into()),
    };
    if !diagnostics.has_errors() {
        check_starts(&yacc, diagnostics);
    }
    let left_out: Option<Diagnostic> = left_out(&yacc);
    (!diagnostics.has_errors()).then(|| {
        diagnostics.extend(yacc.warnings);
        (file, left_out)
    })
}

fn check_starts(yacc: &Yacc, diagnostics: &mut Diagnostics) {
    if yacc.rules.is_empty() {
        let diagnostic =
            Diagnostic::error(Code::NoStartRule, "the grammar has no rules").at(Span::default());
        diagnostics.push(diagnostic.help("rules come after a line with `%%`"));
    }
    let defined: Set<&Spelling> = yacc.rules.iter().map(|((name, _), _)| name).collect();
    for (_, span) in yacc.starts.iter().filter(|(name, _)| !defined.contains(name)) {
        diagnostics
            .push(Diagnostic::error(Code::UnknownName, "the start symbol has no rule").at(*span));
    }
}

fn left_out(yacc: &Yacc) -> Option<Diagnostic> {
    let mut sorts: Vec<(Loss, Vec<Span>)> = group(yacc.left_out.iter().copied());
    sorts.sort_by_key(|(_, spans)| spans[0]);
    let names: String = wording::list(sorts.iter().map(|(loss, _)| loss.name.to_owned()), "and");
    let warning = Diagnostic::warning(Code::NotCarriedOver, format!("not carried over: {names}"));
    let label = |warning: Diagnostic, (loss, spans): &(Loss, Vec<Span>)| {
        let count: Option<String> =
            (spans.len() > 1).then(|| format!("the first of {}", spans.len()));
        let parts: Vec<&str> = count.as_deref().into_iter().chain(loss.help).collect();
        warning.label(spans[0], parts.join(": "))
    };
    (!sorts.is_empty()).then(|| sorts.iter().fold(warning, label))
}

/// Removes the tokens that no rule mentions, and returns their names.
pub fn remove_unused_tokens(file: &mut File) -> Vec<String> {
    let (mut in_rules, mut in_attributes): (Set<String>, Set<String>) = Default::default();
    for rule in &file.rules {
        rule.walk(|symbol| match &symbol.kind {
            SymbolKind::Named(name, _) => drop(in_rules.insert(name.text.clone())),
            SymbolKind::Literal(text) => drop(in_rules.insert(wording::quoted(text))),
            _ => {}
        });
        in_attributes
            .extend(rule.alternatives.iter().flat_map(|a| &a.precedence).map(TokenName::to_string));
    }
    let is_mentioned = |name: &String| in_rules.contains(name) || in_attributes.contains(name);
    for level in &mut file.precedence {
        level.members.retain(|member| is_mentioned(&member.to_string()));
    }
    file.precedence.retain(|level| !level.members.is_empty());

    // A name that only ranks alternatives needs no declaration.
    let ranked: Set<String> =
        file.precedence.iter().flat_map(|level| &level.members).map(TokenName::to_string).collect();
    let mut removed: Vec<String> = Vec::new();
    file.lexemes.retain(|lexeme| {
        let name: String = match &lexeme.pattern {
            // The rules have the literal of a token that is declared only for its `#[name]`.
            Some(Pattern::Text { opener, .. }) => opener.to_string(),
            _ => lexeme.token.iter().map(TokenName::to_string).collect(),
        };
        if !is_mentioned(&name) && !lexeme.attributes.end_of_input {
            removed.push(name.clone());
        }
        in_rules.contains(&name) || (in_attributes.contains(&name) && !ranked.contains(&name))
    });
    removed
}
