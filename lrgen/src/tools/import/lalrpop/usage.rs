//! Which symbols and values the rules use.
//!
//! In LALRPOP every terminal has a value, if only the token itself. lrgen keeps a value only for a
//! token that is given a type, so the import gives one just to those that need it.

use super::code;
use super::names::Names;
use super::tree::{
    ActionKind, Alternative, Grammar, Item, Mark, Rule, Spelling, Symbol, SymbolKind, selected,
};
use crate::collections::{Map, Set};
use crate::diagnostics::Span;
use crate::tools::import::scanner::Kind;

/// The index of a macro, and that of one of its parameters.
type Slot = (usize, usize);

#[derive(Default)]
#[expect(clippy::struct_excessive_bools, reason = "each is a fact of its own")]
pub struct Usage<'a> {
    /// The literals and regexes that may be matched against input, in order.
    pub patterns: Vec<Mention<'a>>,
    /// The literals that reach a condition.
    pub compared: Vec<(&'a str, Span)>,
    /// The arguments that are neither matched nor compared.
    pub idle: Set<Span>,
    pub valued: Set<&'a Spelling>,
    /// By their tokens, since LALRPOP makes one nonterminal of those that are written alike.
    valued_groups: Set<Vec<&'a str>>,
    pub has_recovery: bool,
    pub reads_recovery: bool,
    pub reads_locations: bool,
    /// An action uses the `input` that LALRPOP's own lexer gives it.
    pub reads_input: bool,
    /// What each macro asks of each of its arguments.
    slots: Map<Slot, Demand>,
}

/// A place where a terminal is written.
pub struct Mention<'a> {
    pub spelling: &'a Spelling,
    pub rule: &'a Rule,
    pub alternative: &'a Alternative,
    pub span: Span,
}

/// An item whose value an alternative uses.
pub struct Use {
    pub index: usize,
    /// The action asks only whether, or how often, the item is there.
    is_only_counted: bool,
}

/// The variables of `<mut x:X>` or `<(x, y):X>`.
pub fn variables<'a>(grammar: &Grammar<'a>, item: &Item) -> Vec<&'a str> {
    let Mark::Named(span) = item.mark else { return Vec::new() };
    let words = grammar
        .tokens_in(span)
        .iter()
        .filter(|token| token.kind == Kind::Word && token.text != "mut");
    words.map(|token| token.text).collect()
}

pub fn uses(grammar: &Grammar, rule: &Rule, alternative: &Alternative) -> Vec<Use> {
    let all =
        selected(&alternative.items).into_iter().map(|index| Use { index, is_only_counted: false });
    let Some(action) = &alternative.action else {
        return all.filter(|_| !rule.is_unit(grammar)).collect();
    };
    let text: &str = grammar.slice(action.code);
    if !code::placeholders(text).is_empty() {
        return all.collect();
    }
    let of_item = |Use { index, .. }: Use| {
        let item: &Item = &alternative.items[index];
        let names: Vec<&str> = variables(grammar, item);
        let is_repeated: bool = matches!(&item.symbol.kind, SymbolKind::Repeated(inner, _) if matches!(inner.kind, SymbolKind::Plain(_)));
        let is_only_counted: bool =
            is_repeated && names.iter().all(|name| code::only_counts(text, name));
        names
            .iter()
            .any(|name| code::mentions(text, name))
            .then_some(Use { index, is_only_counted })
    };
    all.filter_map(of_item).collect()
}

/// Where a symbol stands.
#[derive(Clone, Copy)]
struct Site<'a, 'n> {
    grammar: &'a Grammar<'a>,
    names: &'n Names<'a>,
    rule: usize,
    alternative: usize,
}

/// What is asked of a symbol there.
#[derive(Clone, Copy, Default, PartialEq)]
struct Demand {
    is_matched: bool,
    is_compared: bool,
    is_valued: bool,
}

impl Demand {
    fn matched(is_valued: bool) -> Self {
        Self { is_matched: true, is_compared: false, is_valued }
    }

    fn or(self, other: Self) -> Self {
        Self {
            is_matched: self.is_matched || other.is_matched,
            is_compared: self.is_compared || other.is_compared,
            is_valued: self.is_valued || other.is_valued,
        }
    }
}

impl<'a> Usage<'a> {
    /// What a macro does with a parameter is known only after its own alternatives are seen, so this
    /// goes over the rules until nothing more is learnt of those.
    pub fn new(grammar: &'a Grammar, names: &Names<'a>) -> Self {
        let mut usage = Self::default();
        let used: Vec<Vec<Vec<Use>>> = (grammar.rules.iter())
            .map(|rule| {
                rule.alternatives
                    .iter()
                    .map(|alternative| uses(grammar, rule, alternative))
                    .collect()
            })
            .collect();
        let mut known: Option<Map<Slot, Demand>> = None;
        while known.replace(usage.slots.clone()).as_ref() != Some(&usage.slots) {
            (usage.patterns, usage.compared, usage.idle) = Default::default();
            for (rule, used) in used.iter().enumerate() {
                usage.rule(Site { grammar, names, rule, alternative: 0 }, used);
            }
        }
        for (_, alternative) in grammar.alternatives() {
            let Some(action) = &alternative.action else { continue };
            let is_bound: bool =
                alternative.items.iter().any(|item| variables(grammar, item).contains(&"input"));
            usage.reads_locations |= action.kind == ActionKind::Location;
            usage.reads_input |= grammar.token_type().is_none()
                && !is_bound
                && code::reads(grammar.slice(action.code), "input");
        }
        usage
    }

    pub fn is_valued_group(&self, grammar: &Grammar<'a>, span: Span) -> bool {
        self.valued_groups.contains(&spelled(grammar, span))
    }

    fn rule(&mut self, site: Site<'a, '_>, used: &[Vec<Use>]) {
        let rule: &Rule = &site.grammar.rules[site.rule];
        let slot = |name: &str| {
            Some((site.rule, rule.parameters.iter().position(|parameter| parameter.text == name)?))
        };
        let in_type = rule.value_type.iter().flat_map(|&span| site.grammar.tokens_in(span));
        for slot in in_type.filter_map(|token| slot(token.text)) {
            self.slots.entry(slot).or_default().is_valued = true;
        }
        for (number, (alternative, used)) in rule.alternatives.iter().zip(used).enumerate() {
            let site = Site { alternative: number, ..site };
            if let Some(slot) =
                alternative.condition.as_ref().and_then(|test| slot(&test.parameter.text))
            {
                self.slots.entry(slot).or_default().is_compared = true;
            }
            for (index, item) in alternative.items.iter().enumerate() {
                let found = used.binary_search_by_key(&index, |used| used.index);
                let is_valued: bool = found.is_ok_and(|found| !used[found].is_only_counted);
                self.symbol(site, &item.symbol, Demand::matched(is_valued));
            }
        }
    }

    fn symbol(&mut self, site: Site<'a, '_>, symbol: &'a Symbol, demand: Demand) {
        let rule: &Rule = &site.grammar.rules[site.rule];
        match &symbol.kind {
            SymbolKind::Plain(spelling) => self.plain(site, symbol, spelling, demand),
            SymbolKind::Macro(_, arguments) => {
                let macros: Vec<usize> = site.names.rules(rule, symbol);
                for (index, argument) in arguments.iter().enumerate() {
                    let asked =
                        macros.iter().filter_map(|&callee| self.slots.get(&(callee, index)));
                    let demand: Demand = asked.copied().fold(Demand::default(), Demand::or);
                    self.symbol(site, argument, demand);
                }
            }
            SymbolKind::Group(items) => {
                if demand.is_valued {
                    self.valued_groups.insert(spelled(site.grammar, symbol.span));
                }
                let yielded: Vec<usize> = selected(items);
                for (index, item) in items.iter().enumerate() {
                    let is_valued: bool = demand.is_valued && yielded.binary_search(&index).is_ok();
                    self.symbol(site, &item.symbol, Demand::matched(is_valued));
                }
            }
            SymbolKind::Repeated(item, _) => {
                self.symbol(site, item, Demand::matched(demand.is_valued));
            }
            SymbolKind::Location(_) => self.reads_locations |= demand.is_valued,
            SymbolKind::Error => {
                self.has_recovery = true;
                self.reads_recovery |= demand.is_valued;
            }
        }
    }

    fn plain(
        &mut self,
        site: Site<'a, '_>,
        symbol: &Symbol,
        spelling: &'a Spelling,
        demand: Demand,
    ) {
        let rule: &'a Rule = &site.grammar.rules[site.rule];
        if let Some(slot) = rule.parameter(symbol).map(|index| (site.rule, index)) {
            let asked: &mut Demand = self.slots.entry(slot).or_default();
            *asked = asked.or(demand);
            return;
        }
        if demand.is_valued {
            self.valued.insert(spelling);
        }
        match spelling {
            Spelling::Name(_) => return,
            Spelling::Literal(text) if demand.is_compared => {
                self.compared.push((text, symbol.span));
            }
            _ if !demand.is_matched && !demand.is_valued => {
                self.idle.insert(symbol.span);
                return;
            }
            _ => {}
        }
        if demand.is_matched || !demand.is_compared {
            let alternative: &Alternative = &rule.alternatives[site.alternative];
            self.patterns.push(Mention { spelling, rule, alternative, span: symbol.span });
        }
    }
}

fn spelled<'a>(grammar: &Grammar<'a>, span: Span) -> Vec<&'a str> {
    grammar.tokens_in(span).iter().map(|token| token.text).collect()
}
