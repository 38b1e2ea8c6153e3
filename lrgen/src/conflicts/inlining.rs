//! Tells whether `#[inline]` on some rules leaves what the grammar's actions see as it is.
//!
//! The actions of an inline rule run only when the alternative that uses it ends. So they change
//! places with all that runs in between, which shows if both sides have an effect.

use crate::collections::{BitSet, Digraph, Set, digraph};
use crate::diagnostics::Span;
use crate::grammar::{
    Action, Grammar, NonterminalId, Operand, Production, Step, Symbol, ValueType,
};
use crate::syntax::{Snippet, Word};

/// Functions, methods and macros of the standard library that only make or change a value.
const PURE_CALLS: [&str; 28] = [
    "clone",
    "collect",
    "concat",
    "default",
    "expect",
    "extend",
    "format",
    "from",
    "insert",
    "into",
    "into_iter",
    "is_none",
    "is_some",
    "iter",
    "join",
    "len",
    "map",
    "matches",
    "new",
    "parse",
    "push",
    "to_owned",
    "to_string",
    "trim",
    "unwrap",
    "unwrap_or",
    "unwrap_or_default",
    "vec",
];
/// The types of that library whose `new`, `from` and `default` actions mostly call.
const PURE_TYPES: [&str; 7] = ["Arc", "Box", "Default", "Option", "Rc", "String", "Vec"];

pub fn keeps_the_order(grammar: &Grammar, inlined: &[NonterminalId]) -> bool {
    let has_effect = BitSet::of(
        grammar.actions.len(),
        grammar.actions.ids().filter(|&id| may_have_effect(&grammar.actions[id])),
    );
    let effects = |production: &Production| -> Vec<&Action> {
        let calls = production.recipe.steps.iter().filter_map(|step| match step {
            Step::Call(id, _) if has_effect.contains(*id) => Some(&grammar.actions[*id]),
            _ => None,
        });
        calls.collect()
    };
    let users: Digraph<NonterminalId> = digraph::reversed(&grammar.graph(|symbols| symbols));
    let owners = |wanted: &dyn Fn(&Production) -> bool| {
        grammar.productions.iter().filter(|p| wanted(p)).map(|p| p.nonterminal).collect::<Vec<_>>()
    };
    let acting: BitSet<NonterminalId> =
        digraph::reachable(users.len(), owners(&|p| !effects(p).is_empty()), |id| {
            users[id].iter().copied()
        });

    // A value that no action takes is dropped with its alternative, and may be a guard.
    let drops_value = |Production { symbols, recipe, .. }: &Production| {
        symbols.iter().enumerate().any(|(index, &symbol)| {
            symbol.nonterminal().is_some_and(|id| acting.contains(id))
                && *grammar.value_type(symbol) != ValueType::Unit
                && !recipe.operands().any(|operand| *operand == Operand::Symbol(index))
        })
    };
    let mut roots: Vec<NonterminalId> = owners(&|p| !effects(p).is_empty() || drops_value(p));
    roots.retain(|id| inlined.contains(id));
    let moved: BitSet<NonterminalId> = digraph::reachable(users.len(), roots, |id| {
        users[id].iter().copied().filter(|user| inlined.contains(user))
    });

    let lexer_sees_actions: bool = grammar.rust.extern_type.is_some()
        || grammar.conditions().any(|condition| condition.names_context);
    let acts = |symbol: &Symbol| {
        lexer_sees_actions || symbol.nonterminal().is_some_and(|id| acting.contains(id))
    };
    // These alternatives have an inline rule already, whose effect would change places too.
    let is_of_inline_rule = |action: &&Action, whole: Span| {
        action.span.start < whole.start || whole.end < action.span.end
    };
    let delaying = grammar.productions.iter();
    let delaying = delaying.filter(|p| effects(p).iter().any(|a| is_of_inline_rule(a, p.span)));
    let delaying: Set<Span> = delaying.map(|production| production.span).collect();
    grammar.productions.iter().all(|production| {
        let is_moved = |symbol: &Symbol| symbol.nonterminal().is_some_and(|id| moved.contains(id));
        let reorders: bool = production.symbols.iter().position(is_moved).is_some_and(|index| {
            production.symbols[index + 1..].iter().any(acts) || delaying.contains(&production.span)
        });
        !(reorders || inlined.contains(&production.nonterminal) && has_edge(production))
    })
}

/// A `^` or a `$` goes by the tokens of its alternative, which has more of them once it is inlined.
fn has_edge(production: &Production) -> bool {
    let mut operands = production.recipe.operands();
    operands.any(|operand| matches!(operand, Operand::Start(_) | Operand::End { .. }))
}

/// Whether an action names the context or a static, or calls what lrgen does not know.
fn may_have_effect(action: &Action) -> bool {
    let Some(body) = action.body.as_deref() else { return false };
    !action.context.is_empty() || body.words.iter().any(|word| is_unknown(body, word))
}

fn is_unknown(body: &Snippet, word: &Word) -> bool {
    let before: &str = body.text[..word.range.start].trim_end();
    let after: &str = body.text[word.range.end..].trim_start();
    if word.text.starts_with(char::is_uppercase) {
        return after.starts_with('.') && !after.starts_with("..");
    }
    let is_macro: bool = after.starts_with('!') && !after.starts_with("!=");
    if !(is_macro || after.starts_with('(') || after.starts_with("::<")) {
        return word.text == "unsafe";
    }
    let is_keyword: bool = ["if", "in", "let", "match", "return"].contains(&word.text.as_str());
    let is_of_std: bool = match before.strip_suffix("::") {
        Some(path) => PURE_TYPES
            .iter()
            .any(|name| path.rsplit(|c: char| !c.is_alphanumeric()).next() == Some(name)),
        None => is_macro || !word.is_free,
    };
    !(is_keyword || is_of_std && PURE_CALLS.contains(&word.text.as_str()))
}
