//! Warns of a rule that needs a token of layout inside `brackets`, where line breaks make none.

use std::collections::VecDeque;
use std::ops::Range;

use crate::collections::IdVec;
use crate::diagnostics::{Code, Diagnostic, Span};
use crate::grammar::{Grammar, Layout, NonterminalId, Production, Symbol, TerminalId};

/// A token of layout that some symbols can have outside all `blocks`.
#[derive(Clone, Copy)]
struct Need {
    token: TerminalId,
    /// The alternative that has the token.
    span: Span,
    /// The innermost tokens around its rule that could be a block.
    pair: Option<[TerminalId; 2]>,
}

/// The indices of the symbols of `production` that stand between the tokens of one of the `pairs`.
fn insides(production: &Production, pairs: &[[TerminalId; 2]]) -> Vec<Range<usize>> {
    let (mut open, mut ranges): (Vec<usize>, Vec<Range<usize>>) = Default::default();
    for (index, symbol) in production.symbols.iter().enumerate() {
        let is = |side: usize| pairs.iter().any(|pair| symbol.terminal() == Some(pair[side]));
        if is(0) {
            open.push(index + 1);
        } else if is(1) {
            ranges.extend(open.pop().map(|start| start..index));
        }
    }
    ranges
}

/// The literals that stand right around the symbol at `index`, if they end `production`.
fn pair_around(
    grammar: &Grammar,
    production: &Production,
    index: usize,
) -> Option<[TerminalId; 2]> {
    let literal = |symbol: &Symbol| {
        symbol
            .terminal()
            .filter(|&id| grammar.terminals[id].literal.is_some() && !grammar.is_of_layout(id))
    };
    let opener: TerminalId = production.symbols[..index].iter().rev().find_map(literal)?;
    let closer: TerminalId = production.symbols[index + 1..].last().and_then(literal)?;
    (opener != closer).then_some([opener, closer])
}

struct Needs<'a> {
    grammar: &'a Grammar,
    layout: &'a Layout,
    token: TerminalId,
    by_nonterminal: IdVec<NonterminalId, Option<Need>>,
}

impl<'a> Needs<'a> {
    fn new(grammar: &'a Grammar, layout: &'a Layout, token: TerminalId) -> Self {
        let by_nonterminal = IdVec::filled(None, grammar.nonterminals.len());
        let mut needs = Self { grammar, layout, token, by_nonterminal };
        let mut users: IdVec<NonterminalId, Vec<&Production>> =
            IdVec::filled(Vec::new(), grammar.nonterminals.len());
        for production in &grammar.productions {
            production.nonterminals().for_each(|id| users[id].push(production));
        }
        let mut pending: VecDeque<&Production> = grammar.productions.iter().collect();
        let has_pair = |need: &Need| need.pair.is_some();
        while let Some(production) = pending.pop_front() {
            let (id, brackets) = (production.nonterminal, insides(production, &layout.brackets));
            let outside = (0..production.symbols.len())
                .filter(|index| !brackets.iter().any(|range| range.contains(index)));
            let found: Option<Need> =
                outside.filter_map(|index| needs.at(production, index)).max_by_key(has_pair);
            if found.as_ref().map(has_pair) > needs.by_nonterminal[id].as_ref().map(has_pair) {
                needs.by_nonterminal[id] = found;
                pending.extend(&users[id]);
            }
        }
        needs
    }

    /// The need of the symbol at `index` of `production`.
    fn at(&self, production: &Production, index: usize) -> Option<Need> {
        let need: Need = match production.symbols[index] {
            Symbol::Terminal(token) if token == self.token => {
                Need { token, span: production.span, pair: None }
            }
            Symbol::Terminal(_) => return None,
            Symbol::Nonterminal(id) => {
                let need: Need = self.by_nonterminal[id]?;
                let pair = pair_around(self.grammar, production, index)
                    .filter(|pair| !self.layout.brackets.contains(pair));
                Need { pair: need.pair.or(pair), ..need }
            }
        };
        let is_in_block: bool =
            insides(production, &self.layout.blocks).iter().any(|range| range.contains(&index));
        (!is_in_block).then_some(need)
    }

    /// The first need that stands inside brackets, with the alternative that has those.
    fn in_brackets(&self) -> Option<(Need, Span)> {
        // A `;` that is written is at home in `for (a; b; c)`.
        let is_written: bool =
            self.grammar.lex_rules().any(|rule| rule.terminal == Some(self.token));
        self.grammar.productions.iter().find_map(|production| {
            let indices = insides(production, &self.layout.brackets).into_iter().flatten();
            let mut needs = indices.filter_map(|index| self.at(production, index));
            Some((needs.find(|need| !is_written || need.pair.is_some())?, production.span))
        })
    }
}

pub fn line_breaks_in_brackets(grammar: &Grammar) -> Option<Diagnostic> {
    let layout: &Layout = grammar.layout.as_ref().filter(|layout| !layout.brackets.is_empty())?;
    let (need, brackets): (Need, Span) =
        layout.made().find_map(|token| Needs::new(grammar, layout, token).in_brackets())?;
    let name = |id: TerminalId| &grammar.terminals[id].name;
    let help: String = match need.pair {
        Some([opener, closer]) => format!(
            "add `blocks {} {};` to the layout, and line breaks count again inside those",
            name(opener),
            name(closer)
        ),
        None => "put such lines between two tokens, and name that pair in the layout's `blocks`"
            .to_owned(),
    };
    let message = format!("inside brackets, no line break makes a `{}`", name(need.token));
    let warning = Diagnostic::warning(Code::BadLayout, message).label(need.span, "this needs one");
    let warning = if brackets == need.span {
        warning
    } else {
        warning.label(brackets, "it can stand inside these brackets")
    };
    Some(warning.help(help))
}
