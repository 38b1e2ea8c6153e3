//! The S-expression of a parse. A grammar without `#![tree]` has a node for each rule.

use lrgen_runtime::ParseError;

use super::{Forest, Lent, NodeId, Obstacle, Text, bottom_up};
use crate::grammar::{END, Grammar, NonterminalKind, Symbol, snake_case};

impl Lent<'_> {
    /// The errors of `text`, and its tree. Without `#![tree]`, it has one or the other.
    pub fn sexp(&self, text: Text) -> Result<(Option<String>, Vec<ParseError>), Obstacle> {
        if let Some(tree) = self.tree(text) {
            return tree.map(|tree| (Some(tree.root().to_sexp()), tree.errors().to_vec()));
        }
        let (grammar, parse) = (self.compiled.grammar, self.parse::<true>(text)?);
        Ok(match bottom_up(grammar, self.compiled.table, self.start, &parse, &mut |_| {}) {
            Ok((forest, root)) => (Some(forest.sexp(grammar, root)), Vec::new()),
            Err(error) => (None, vec![error]),
        })
    }
}

/// None for a literal, and for a list or the like, whose children go to the rule around it.
fn label(grammar: &Grammar, symbol: Symbol) -> Option<String> {
    let is_shown: bool = match symbol {
        Symbol::Terminal(id) => id != END && grammar.terminals[id].written_literal().is_none(),
        Symbol::Nonterminal(id) => grammar.nonterminals[id].kind == NonterminalKind::Rule,
    };
    // An instance has its template's name, and a textbook's `<if statement>` is `if_statement`.
    let name: &str =
        grammar.written_name(symbol).trim_start_matches('<').split(['<', '>']).next()?;
    is_shown.then(|| snake_case(&name.replace([' ', '-'], "_")))
}

impl Forest {
    pub fn sexp(&self, grammar: &Grammar, root: NodeId) -> String {
        // The depth of each node that is open.
        let (mut text, mut open): (String, Vec<usize>) = Default::default();
        for (node, depth, _) in self.walk(root) {
            while open.pop_if(|outer| *outer >= depth).is_some() {
                text.push(')');
            }
            if let Some(label) = label(grammar, node.symbol) {
                text.extend([if depth == 0 { "(" } else { " (" }, &label]);
                open.push(depth);
            }
        }
        text + &")".repeat(open.len())
    }
}
