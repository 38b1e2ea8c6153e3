//! Rewrites symbols.
//!
//! A group yields its chosen symbols in LALRPOP, or else all. In lrgen it yields those that are no
//! literals, so the others are marked: with `_:` to be passed over, and with `Keep<..>` to count.

use crate::collections::Map;
use crate::diagnostics::Span;
use crate::diagnostics::wording::quoted;
use crate::grammar::snake_case;
use crate::syntax::ast::{ERROR_TOKEN, Edge, Repetition};
use crate::tools::import::lalrpop::Analysis;
use crate::tools::import::lalrpop::tree::{
    Item, Mark, Rule, Spelling, Symbol, SymbolKind, selected,
};

pub struct SymbolWriter<'a> {
    pub analysis: &'a Analysis<'a>,
    pub rule: &'a Rule,
    /// The precedence level that each mention of the rule stands for.
    pub levels: Map<Span, String>,
}

pub struct Written {
    pub text: String,
    /// lrgen passes over it in the search for a value.
    pub is_filler: bool,
    /// The symbol has a literal of `extern` whose value varies. lrgen warns if that is passed over unmarked.
    hides_value: bool,
}

impl From<String> for Written {
    fn from(text: String) -> Self {
        Self { text, is_filler: false, hides_value: false }
    }
}

impl SymbolWriter<'_> {
    /// At either end of a sequence, LALRPOP's `@L` and `@R` both look inward.
    pub fn item(&self, items: &[Item], index: usize) -> Written {
        let has_symbol = |items: &[Item]| items.iter().any(|item| !item.symbol.is_location());
        let SymbolKind::Location(edge) = items[index].symbol.kind else {
            return self.symbol(&items[index].symbol);
        };
        let edge: Edge = match (has_symbol(&items[..index]), has_symbol(&items[index..])) {
            (false, true) => Edge::Start,
            (true, false) => Edge::End,
            _ => edge,
        };
        self.location(edge).into()
    }

    /// Whether the item at `index` needs a `^` before it, given whether the one before is written.
    pub fn needs_floor(
        &self,
        items: &[Item],
        index: usize,
        is_kept: impl Fn(usize) -> bool,
    ) -> bool {
        let is_start = |index: usize| {
            is_kept(index) && matches!(items[index].symbol.kind, SymbolKind::Location(Edge::Start))
        };
        self.analysis.locations.floors.contains(&items[index].symbol.span)
            && !is_start(index)
            && !index.checked_sub(1).is_some_and(is_start)
    }

    pub fn location(&self, edge: Edge) -> String {
        let Analysis { names, types, usage, .. } = self.analysis;
        if types.has_offsets() || !usage.reads_locations {
            return edge.sign().to_owned();
        }
        match edge {
            Edge::Start => names.added.start.clone(),
            Edge::End => names.added.end.clone(),
        }
    }

    fn symbol(&self, symbol: &Symbol) -> Written {
        let Analysis { names, usage, .. } = self.analysis;
        match &symbol.kind {
            SymbolKind::Plain(_) if usage.idle.contains(&symbol.span) => "()".to_owned().into(),
            SymbolKind::Plain(spelling) => self.plain(symbol, spelling),
            SymbolKind::Macro(name, arguments) => {
                let arguments: Vec<String> =
                    arguments.iter().map(|argument| self.symbol(argument).text).collect();
                let name: &str = names.spell(&name.text);
                if arguments.is_empty() {
                    name.to_owned()
                } else {
                    format!("{name}<{}>", arguments.join(", "))
                }
                .into()
            }
            SymbolKind::Group(items) => self.group(symbol.span, items),
            SymbolKind::Repeated(item, repetition) => {
                let mut written: Written = self.symbol(item);
                written.text.push(repetition.sign());
                written
            }
            SymbolKind::Location(edge) => self.location(*edge).into(),
            SymbolKind::Error if usage.reads_recovery => names.added.recovery.clone().into(),
            SymbolKind::Error => ERROR_TOKEN.to_owned().into(),
        }
    }

    fn plain(&self, symbol: &Symbol, spelling: &Spelling) -> Written {
        let Analysis { grammar, names, lexicon, usage, .. } = self.analysis;
        let is_compared =
            || usage.compared.binary_search_by_key(&symbol.span, |literal| literal.1).is_ok();
        let token: Option<String> = lexicon
            .token(spelling)
            .filter(|_| self.rule.parameter(symbol).is_none() && !is_compared());
        match (self.levels.get(&symbol.span).cloned().or(token), spelling) {
            (Some(text), _) => text.into(),
            (None, Spelling::Name(name)) => names.spell(name).to_owned().into(),
            (None, Spelling::Regex(_)) => grammar.slice(symbol.span).to_owned().into(),
            (None, Spelling::Literal(text)) => {
                let hides_value: bool =
                    names.conversions(spelling).iter().any(|(_, conversion)| {
                        let is_constant: bool =
                            !grammar.slice(conversion.pattern).contains(['(', '{', '\'', '"']);
                        !conversion.values.is_empty()
                            || usage.valued.contains(spelling) && !is_constant
                    });
                Written { text: quoted(text), is_filler: true, hides_value }
            }
        }
    }

    fn group(&self, span: Span, items: &[Item]) -> Written {
        let Analysis { grammar, names, usage, .. } = self.analysis;
        let yielded: Vec<usize> = selected(items);
        let is_yielded = |index: usize| yielded.binary_search(&index).is_ok();
        let floors: Vec<bool> =
            (0..items.len()).map(|index| self.needs_floor(items, index, is_yielded)).collect();
        let kept = (0..items.len()).filter(|&index| {
            is_yielded(index) || !items[index].symbol.is_location() || floors[index]
        });
        let mut parts: Vec<(usize, Written)> =
            kept.map(|index| (index, self.item(items, index))).collect();
        if parts.len() == 1 {
            return parts.remove(0).1;
        }
        let is_read: bool = items.iter().any(|item| matches!(item.mark, Mark::Chosen))
            || usage.is_valued_group(grammar, span);
        let mut is_filler: bool = true;
        let text = |(index, written): (usize, Written)| {
            let counts: bool = is_yielded(index) && (is_read || !written.is_filler);
            is_filler &= !counts;
            let text: String = match (counts, written.is_filler) {
                (true, true) => {
                    format!("{}<{}>", names.added.keep, written.text)
                }
                (false, _) if !written.is_filler || written.hides_value => {
                    format!("_:{}", written.text)
                }
                _ => written.text,
            };
            if floors[index] { format!("_:^ {text}") } else { text }
        };
        let texts: Vec<String> = parts.into_iter().map(text).collect();
        Written { text: format!("({})", texts.join(" ")), is_filler, hides_value: false }
    }

    /// What to call a variable for the value of `symbol`.
    pub fn noun(&self, symbol: &Symbol) -> String {
        let of_name = |name: &str| {
            snake_case(self.analysis.names.spell(name))
                .trim_start_matches("r#")
                .trim_matches('_')
                .to_owned()
        };
        let noun: String = match &symbol.kind {
            SymbolKind::Plain(Spelling::Name(name)) => of_name(name),
            SymbolKind::Macro(name, _) => of_name(&name.text),
            SymbolKind::Plain(Spelling::Literal(text))
                if text.chars().all(|letter| letter.is_ascii_uppercase()) =>
            {
                text.to_lowercase()
            }
            SymbolKind::Plain(_) if self.analysis.grammar.token_type().is_some() => {
                "token".to_owned()
            }
            SymbolKind::Plain(_) => "text".to_owned(),
            SymbolKind::Group(items) => match selected(items)[..] {
                [only] => self.noun(&items[only].symbol),
                _ => "group".to_owned(),
            },
            SymbolKind::Repeated(item, Repetition::Optional) => self.noun(item),
            SymbolKind::Repeated(item, _) => {
                let noun: String = self.noun(item);
                format!(
                    "{noun}{}",
                    if noun.ends_with(['s', 'x', 'y', 'h']) { "_list" } else { "s" }
                )
            }
            SymbolKind::Location(Edge::Start) => "start".to_owned(),
            SymbolKind::Location(Edge::End) => "end".to_owned(),
            SymbolKind::Error => "recovery".to_owned(),
        };
        if noun.starts_with(|first: char| first.is_ascii_lowercase()) && noun.is_ascii() {
            noun
        } else {
            "value".to_owned()
        }
    }
}
