//! The variants of `SyntaxKind`, numbered as the runtime's `TreeTables` describes.

use super::{Choice, ChoiceId, Node, NodeId, Variant, View, Written};
use crate::collections::{Id, IdVec, Map, Set, sorted_by_key};
use crate::diagnostics::wording::quoted;
use crate::diagnostics::{Code, Diagnostic, Diagnostics, Span};
use crate::grammar::{END, Grammar, Symbol, Terminal, TerminalId, snake_case, token_names};
use crate::syntax::ast::Name;

/// The kinds that every tree has, with what they are.
const OWN: [(&str, &str); 3] = [
    ("Invalid", "Text that is no token."),
    ("Skipped", "Text that skips without a name have matched."),
    ("Error", "A node of tokens that fit nowhere, or one that stands for a missing choice."),
];

pub struct Kinds {
    /// The name and the docs of each. A terminal that is in no tree has none.
    pub all: Vec<Option<(String, String)>>,
    terminals: usize,
    skips: Map<String, usize>,
}

impl Kinds {
    pub(super) fn new(
        Written { file, grammar, .. }: Written,
        nodes: &IdVec<NodeId, Node>,
        choices: &IdVec<ChoiceId, Choice>,
        diagnostics: &mut Diagnostics,
    ) -> Self {
        let mut kinds = Self {
            all: vec![None; grammar.terminals.len()],
            terminals: grammar.terminals.len(),
            skips: Map::default(),
        };
        kinds.all.extend(OWN.map(|(name, docs)| Some((name.to_owned(), docs.to_owned()))));
        let mut named: Map<&str, Span> = Map::default();
        for (name, docs) in file
            .lexemes
            .iter()
            .filter_map(|lexeme| Some((lexeme.skip_name.as_ref()?, &lexeme.docs)))
        {
            if !kinds.skips.contains_key(&name.text) {
                kinds.skips.insert(name.text.clone(), kinds.all.len());
                let docs: &str = if docs.is_empty() { "Skipped text." } else { docs };
                kinds.all.push(Some((name.text.clone(), docs.to_owned())));
                diagnostics.extend(claim(&mut named, name));
            }
        }
        for Node { name, docs, .. } in nodes {
            kinds.all.push(Some((name.text.clone(), docs.clone())));
            diagnostics.extend(claim(&mut named, name));
        }
        let node_spans: Map<&str, Span> =
            nodes.iter().map(|node| (node.name.text.as_str(), node.name.span)).collect();
        diagnostics.extend(choices.iter().filter_map(|choice| {
            Some(struct_and_enum(&choice.name, *node_spans.get(choice.name.text.as_str())?))
        }));
        kinds.name_tokens(
            grammar,
            named.into_keys().chain(OWN.map(|kind| kind.0)).map(str::to_owned).collect(),
        );
        kinds
    }

    /// A token has the name of its variant of `Token`. If that is `taken`, as `If` is by a node
    /// for the statement, it is `IfToken`.
    fn name_tokens(&mut self, grammar: &Grammar, mut taken: Set<String>) {
        let names: IdVec<TerminalId, String> = token_names(grammar);
        let is_end_shifted = grammar
            .productions
            .iter()
            .any(|production| production.symbols.contains(&Symbol::Terminal(END)));
        let mut terminals: Vec<TerminalId> = grammar.terminals.ids().collect();
        terminals.retain(|&id| grammar.token(id) == id);
        terminals.retain(|&id| Some(id) != grammar.error_terminal && (id != END || is_end_shifted));
        for id in sorted_by_key(terminals, |id| taken.contains(&names[id])) {
            let mut name: String = names[id].clone();
            while !taken.insert(name.clone()) {
                name += "Token";
            }
            self.all[id.index()] = Some((name, String::new()));
        }
    }

    pub fn invalid(&self) -> usize {
        self.terminals
    }

    pub fn error(&self) -> usize {
        self.terminals + OWN.len() - 1
    }

    pub fn of_skip(&self, name: &str) -> usize {
        self.skips[name]
    }

    pub fn of(&self, variant: Variant) -> usize {
        match variant {
            Variant::Node(id) => self.terminals + OWN.len() + self.skips.len() + id.index(),
            Variant::Token(id) => id.index(),
        }
    }

    /// The kind of what stands in for a `view` that is absent.
    pub fn of_missing(&self, view: View) -> usize {
        match view {
            View::Node(id) => self.of(Variant::Node(id)),
            View::Token(id) => id.index(),
            View::Choice(_) => self.error(),
        }
    }

    /// What an S-expression calls `kind`.
    pub fn sexp_name(&self, grammar: &Grammar, kind: usize) -> String {
        match grammar.terminals.get(kind).and_then(Terminal::written_literal) {
            Some(literal) => quoted(literal),
            None if kind == self.invalid() => "UNEXPECTED".to_owned(),
            None if kind == self.error() => "ERROR".to_owned(),
            None => snake_case(self.name(kind)),
        }
    }

    pub fn name(&self, kind: usize) -> &str {
        self.all[kind].as_ref().map_or(OWN[0].0, |kind| &kind.0)
    }
}

/// Takes the name of a node or a skip. The error is that it is taken already.
fn claim<'a>(named: &mut Map<&'a str, Span>, Name { text, span }: &'a Name) -> Option<Diagnostic> {
    if let Some((_, meaning)) = OWN.iter().find(|kind| kind.0 == text) {
        return Some(
            Diagnostic::error(Code::Duplicate, format!("every tree has a kind `{text}` already"))
                .at(*span)
                .note(meaning.trim_end_matches('.').to_lowercase())
                .help("choose another name; a rule can keep its own, with `#[node(OtherName)]`"),
        );
    }
    let skip: Span = named.insert(text, *span)?;
    let diagnostic =
        Diagnostic::error(Code::Duplicate, format!("`{text}` is both a node and a skip"));
    Some(diagnostic.label(*span, "the node").label(skip, "the skip"))
}

fn struct_and_enum(Name { text, span }: &Name, node: Span) -> Diagnostic {
    Diagnostic::error(Code::Duplicate, format!("`{text}` is the name of both a node and a choice"))
        .label(node, "this would be a struct")
        .label(*span, "this rule is an enum")
        .help("give the node a name that says what it is, such as `Addition` in a rule `Sum`")
}
