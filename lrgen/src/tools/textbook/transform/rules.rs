//! Rules that are easy to rewrite, and their way from a grammar and back to a file.

use crate::collections::{BitSet, IdVec, Set, digraph};
use crate::compile::outline::Outline;
use crate::diagnostics::Span;
use crate::grammar::{END, Grammar, NonterminalId, NonterminalKind, PhraseKind, Symbol, fresh};
use crate::syntax::Options;
use crate::syntax::ast::{self, Alternative, File, Name, Pattern, Rest, SymbolKind, TokenName};

pub type Sequence = Vec<Symbol>;

#[derive(Clone)]
pub struct Rule {
    pub name: String,
    pub alternatives: Vec<Sequence>,
    /// The rule of the grammar that it is printed after.
    family: NonterminalId,
}

#[derive(Clone)]
pub struct Rules {
    pub rules: IdVec<NonterminalId, Rule>,
    names: Set<String>,
}

impl Rules {
    /// Mistakes are left out. Once rewritten, they could not be told from the language.
    pub fn new(grammar: &Grammar) -> Self {
        let outline: Option<Outline> = Outline::new(grammar);
        let is_mistake = |id| {
            outline.as_ref().is_some_and(|outline| {
                outline.phrases[id].iter().any(|phrase| phrase.kind == PhraseKind::Mistake)
            })
        };
        let symbols = grammar.terminals.iter().map(|terminal| &terminal.name);
        let names: Set<String> =
            symbols.chain(grammar.nonterminals.iter().map(|rule| &rule.name)).cloned().collect();
        let mut rules = Self { rules: IdVec::default(), names };
        for id in grammar.rules() {
            let nonterminal = &grammar.nonterminals[id];
            let words = nonterminal.name.split(|letter: char| {
                letter.is_ascii_punctuation() && letter != '_' || letter == ' '
            });
            let stem: String = words
                .filter(|word| word.chars().all(|l| l.is_ascii_alphanumeric() || l == '_'))
                .collect();
            let name: String = match nonterminal.kind {
                NonterminalKind::Rule
                    if nonterminal.copy_of.is_some() || grammar.written_rule(id) != id =>
                {
                    fresh(&stem, &mut rules.names)
                }
                NonterminalKind::Rule if !nonterminal.name.contains('<') => {
                    nonterminal.name.clone()
                }
                NonterminalKind::List => fresh(&format!("ListOf{stem}"), &mut rules.names),
                _ => fresh(&format!("Part{stem}"), &mut rules.names),
            };
            let correct = nonterminal.productions.iter().filter(|&&p| !is_mistake(p));
            let alternatives =
                correct.map(|&p| without_actions(grammar, &grammar.productions[p].symbols));
            rules.rules.push(Rule { name, alternatives: alternatives.collect(), family: id });
        }
        rules
    }

    /// A rule without alternatives, named after the one that `origin` comes from.
    pub fn add(&mut self, origin: NonterminalId, suffix: &str) -> NonterminalId {
        let family: NonterminalId = self.rules[origin].family;
        let name: String = fresh(&format!("{}{suffix}", self.rules[family].name), &mut self.names);
        self.rules.push(Rule { name, alternatives: Vec::new(), family })
    }

    /// The tokens of `file`, and the rules that its starts still lead to.
    pub fn into_file(self, file: &File, grammar: &Grammar) -> File {
        let starts: Vec<NonterminalId> =
            grammar.starts.iter().map(|start| start.nonterminal).collect();
        let used: BitSet<NonterminalId> =
            digraph::reachable(self.rules.len(), starts.iter().copied(), |id| {
                self.rules[id]
                    .alternatives
                    .iter()
                    .flatten()
                    .filter_map(|symbol| symbol.nonterminal())
            });
        let mut order: Vec<NonterminalId> = used.iter().collect();
        order.sort_by_key(|&id| self.rules[id].family);

        let name = |text: &str| Name { text: text.to_owned(), span: Span::default() };
        let end = file
            .lexemes
            .iter()
            .filter(|lexeme| lexeme.attributes.end_of_input)
            .find_map(|l| l.token.as_ref());
        let end: Name = end.map_or_else(|| name(""), |token| token.name().clone());
        let item = |symbol: &Symbol| {
            let kind: SymbolKind = match *symbol {
                Symbol::Nonterminal(id) => {
                    SymbolKind::Named(name(&self.rules[id].name), Vec::new())
                }
                Symbol::Terminal(END) => SymbolKind::Named(end.clone(), Vec::new()),
                Symbol::Terminal(id) => match grammar.terminals[id].token_name() {
                    TokenName::Literal(literal) => SymbolKind::Literal(literal.text),
                    TokenName::Named(name) => SymbolKind::Named(name, Vec::new()),
                },
            };
            ast::Symbol::new(kind, Span::default()).into()
        };
        let rule = |id: NonterminalId| ast::Rule {
            is_public: starts.contains(&id),
            mode: file
                .rules
                .iter()
                .find(|rule| starts.contains(&id) && rule.name.text == self.rules[id].name)
                .and_then(|rule| rule.mode.clone()),
            alternatives: (self.rules[id].alternatives.iter())
                .map(|symbols| Alternative {
                    items: symbols.iter().map(item).collect(),
                    ..Alternative::default()
                })
                .collect(),
            ..ast::Rule::named(name(&self.rules[id].name))
        };
        File { rules: order.into_iter().map(rule).collect(), ..lexicon_of(file) }
    }
}

/// A mid-rule action stands for the symbols that it has taken in.
fn without_actions(grammar: &Grammar, symbols: &[Symbol]) -> Sequence {
    let spliced = |&symbol: &Symbol| match symbol.nonterminal().map(|id| &grammar.nonterminals[id])
    {
        Some(action)
            if action.kind == NonterminalKind::MidRule && action.productions.len() == 1 =>
        {
            without_actions(grammar, &grammar.productions[action.productions[0]].symbols)
        }
        _ => vec![symbol],
    };
    symbols.iter().flat_map(spliced).collect()
}

fn lexicon_of(file: &File) -> File {
    let (lexemes, modes, layout) = (file.lexemes.clone(), file.modes.clone(), file.layout.clone());
    let Options { ignore_case, bytes, glr, contextual, .. } = file.options;
    let options = Options { glr, ignore_case, contextual, bytes, ..Options::default() };
    let patterns = file.patterns.clone();
    let mut lexicon = File { options, lexemes, patterns, modes, layout, ..File::default() };
    lexicon.lexemes.retain(|lexeme| !matches!(lexeme.token, Some(TokenName::Literal(_))));
    let has_scanner = |lexeme: &ast::Lexeme| {
        matches!(lexeme.pattern, Some(Pattern::Text { rest: Some(Rest::With(_)), .. }))
    };
    let has_conditions: bool = file.rust.extern_type.is_none()
        && lexicon.lexemes.iter().any(|lexeme| lexeme.condition.is_some());
    if has_conditions || lexicon.lexemes.iter().any(has_scanner) {
        lexicon.rust.uses.clone_from(&file.rust.uses);
    }
    if has_conditions {
        lexicon.rust.context = file.rust.context.clone();
    }
    lexicon
}
