//! Turns what a yacc file says into the tree of a `.lr` file.

use std::rc::Rc;

use super::model::{Mention, Sequence, Yacc};
use super::names::Names;
use super::scanner::Spelling;
use crate::collections::{Set, group};
use crate::diagnostics::Span;
use crate::syntax::Snippet;
use crate::syntax::ast::{
    Alternative, ERROR_TOKEN, File, Level, Name, Rule, Symbol, SymbolKind, TokenName,
};

/// A token for `#[prec]` that gives an alternative no precedence.
const NO_PRECEDENCE: &str = "_NO_PRECEDENCE";

pub fn translate(yacc: &Yacc) -> File {
    let mut names = Names::new(yacc);
    let mut file = File::default();
    file.options.algorithm = yacc.algorithm;
    file.options.expect = yacc.expect;
    file.options.glr = yacc.is_glr;

    let precedences: Vec<Option<Mention>> = precedences(yacc);
    let is_implicit = |(spelling, _): &Mention| match spelling {
        Spelling::Name(name) => name == "YYEOF" || name == "YYUNDEF",
        _ => true,
    };
    let tokens = (yacc.tokens.iter().cloned())
        .chain(yacc.used().filter(is_implicit))
        .chain(precedences.iter().flatten().cloned());
    let mut declared: Set<String> = Set::from_iter([ERROR_TOKEN.to_owned()]);
    for mention in tokens {
        if let TokenName::Named(name) = names.of(&mention)
            && declared.insert(name.text.clone())
        {
            file.lexemes.push(names.lexeme(&mention, name));
        }
    }
    for (associativity, members) in yacc.levels.iter().filter(|(_, members)| !members.is_empty()) {
        let members: Vec<TokenName> = members.iter().map(|member| names.of(member)).collect();
        file.precedence.push(Level { associativity: *associativity, members });
    }
    file.rules = rules(yacc, &precedences, &mut names);
    file
}

/// For each alternative, the token of its `#[prec]`.
fn precedences(yacc: &Yacc) -> Vec<Option<Mention>> {
    let members = yacc.levels.iter().flat_map(|(_, members)| members);
    let ranked: Set<&Spelling> = members.map(|(member, _)| yacc.meaning(member)).collect();
    let is_ranked = |spelling: &Spelling| ranked.contains(yacc.meaning(spelling));
    let precedence = |sequence: &Sequence| match &sequence.precedence {
        Some(mention) if is_ranked(&mention.0) => Some(mention.clone()),
        None if !yacc.has_no_default_precedence => None,
        _ => (sequence.symbols.iter().flat_map(|(symbol, _)| symbol).any(is_ranked))
            .then(|| (Spelling::Name(NO_PRECEDENCE.to_owned()), Span::default())),
    };
    yacc.rules.iter().map(|(_, sequence)| precedence(sequence)).collect()
}

fn rules(yacc: &Yacc, precedences: &[Option<Mention>], names: &mut Names) -> Vec<Rule> {
    let first: Option<&Mention> =
        yacc.rules.first().map(|(name, _)| name).filter(|_| yacc.starts.is_empty());
    let starts: Set<&Spelling> = yacc.starts.iter().chain(first).map(|(name, _)| name).collect();
    let (mut rules, mut defined): (Vec<Rule>, Set<&Spelling>) = Default::default();
    for (spelling, definitions) in
        group(yacc.rules.iter().zip(precedences).map(|rule| (&rule.0.0.0, rule)))
    {
        let name: Name = names.of(&definitions[0].0.0).name().clone();
        defined.insert(spelling);
        rules.push(Rule {
            is_public: starts.contains(spelling),
            alternatives: definitions
                .iter()
                .map(|((_, sequence), precedence)| {
                    alternative(sequence, precedence.as_ref(), names)
                })
                .collect(),
            ..Rule::named(name)
        });
    }
    // `%nterm` may declare a rule that has no alternatives.
    let used: Set<Spelling> = yacc.used().map(|(spelling, _)| spelling).collect();
    for mention @ (spelling, _) in &yacc.nonterminals {
        if matches!(spelling, Spelling::Name(_))
            && used.contains(spelling)
            && defined.insert(spelling)
        {
            rules.push(Rule::named(names.of(mention).name().clone()));
        }
    }
    rules
}

fn alternative(
    sequence: &Sequence,
    precedence: Option<&Mention>,
    names: &mut Names,
) -> Alternative {
    let precedence: Option<TokenName> = precedence.map(|name| names.of(name));
    let items = sequence.symbols.iter().map(|&(ref spelling, span)| {
        let kind: SymbolKind = match spelling.clone().map(|spelling| names.of(&(spelling, span))) {
            Some(TokenName::Named(name)) => SymbolKind::Named(name, Vec::new()),
            Some(TokenName::Literal(literal)) => SymbolKind::Literal(literal.text),
            None => {
                let block =
                    Snippet { text: "{}".to_owned(), span, is_block: true, ..Snippet::default() };
                SymbolKind::Do { value_type: None, block: Rc::new(block) }
            }
        };
        Symbol::new(kind, span).into()
    });
    Alternative {
        items: items.collect(),
        precedence,
        rank: sequence.rank,
        span: sequence.span,
        ..Alternative::default()
    }
}
