//! The reader of yacc and Bison files. It keeps the tokens, the precedence and the rules.

mod reader;
mod scanner;
mod translate;

use self::reader::Yacc;
use self::scanner::Spelling;
use super::ast::{File, SymbolKind, TokenName};
use crate::collections::{Set, group};
use crate::diagnostics::{Code, Diagnostic, Diagnostics, Source, Span, wording};

/// The declarations that have no bearing on the language.
const OTHER_DIRECTIVES: &str = "code debug defines destructor error-verbose file-prefix \
    fixed-output-files header ident initial-action language lex-param locations name-prefix \
    no-lines nterm output param parse-param printer pure-parser require skeleton token-table type \
    union verbose yacc";

/// Reads a yacc file that messages call `name`. Beside the file comes a warning that names all
/// that it could not keep.
pub fn read(
    name: &str,
    bytes: &[u8],
    diagnostics: &mut Diagnostics,
) -> (Source, Option<(File, Option<Diagnostic>)>) {
    let (source, fault): (Source, Option<Diagnostic>) = Source::decode(name, bytes);
    // Old files have Latin-1 in their comments, which does no harm.
    let imported = match fault.filter(|_| source.text.is_empty()) {
        Some(fault) => diagnostics.take(fault.into()),
        None => parse(&source, diagnostics),
    };
    (source, imported)
}

fn parse(source: &Source, diagnostics: &mut Diagnostics) -> Option<(File, Option<Diagnostic>)> {
    let tokens = diagnostics.take(scanner::scan(&source.text))?;
    let yacc: Yacc = reader::read(&tokens, diagnostics);
    if yacc.rules.is_empty() && !diagnostics.has_errors() {
        let diagnostic =
            Diagnostic::error(Code::NoStartRule, "the grammar has no rules").at(Span::default());
        diagnostics.push(diagnostic.help("rules come after a line with `%%`"));
    }
    let defined: Set<&Spelling> = yacc.rules.iter().map(|((name, _), _)| name).collect();
    for (_, span) in yacc.starts.iter().filter(|(name, _)| !defined.contains(name)) {
        diagnostics
            .push(Diagnostic::error(Code::UnknownName, "the start symbol has no rule").at(*span));
    }
    (!diagnostics.has_errors()).then(|| (translate::translate(&yacc), left_out(&yacc)))
}

fn left_out(yacc: &Yacc) -> Option<Diagnostic> {
    let sorts: Vec<(&str, Vec<Span>)> = group(yacc.left_out.iter().copied());
    let names: String = wording::list(sorts.iter().map(|(sort, _)| (*sort).to_owned()), "and");
    let warning = Diagnostic::warning(Code::NotCarriedOver, format!("not carried over: {names}"));
    let label = |warning: Diagnostic, (_, spans): &(&str, Vec<Span>)| match spans.len() {
        1 => warning.at(spans[0]),
        count => warning.label(spans[0], format!("the first of {count}")),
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
        let name: String = lexeme.token.iter().map(TokenName::to_string).collect();
        if !is_mentioned(&name) && !lexeme.attributes.end_of_input {
            removed.push(name.clone());
        }
        in_rules.contains(&name) || (in_attributes.contains(&name) && !ranked.contains(&name))
    });
    removed
}
