//! Items: productions with a dot, numbered so that moving the dot adds one.

use crate::collections::{BitSet, Id, IdVec, Map, define_id};
use crate::grammar::{Grammar, NonterminalId, ProductionId, Symbol, TerminalId};

define_id!(ItemId);

impl ItemId {
    pub fn advanced(self) -> Self {
        Self(self.0 + 1)
    }

    pub fn retreated(self) -> Self {
        Self(self.0 - 1)
    }
}

#[derive(Clone, Debug, Default)]
pub struct Items {
    /// The symbol after the dot.
    pub next: IdVec<ItemId, Option<Symbol>>,
    /// If that is a token with variants, those that its marks allow.
    variants: Map<ItemId, Vec<TerminalId>>,
    pub production: IdVec<ItemId, ProductionId>,
    /// The item that has its dot at the beginning.
    pub initial: IdVec<ProductionId, ItemId>,
    /// The item that has its dot at the end.
    pub complete: IdVec<ProductionId, ItemId>,
    /// The initial items of each nonterminal's productions.
    pub predicted: IdVec<NonterminalId, Vec<ItemId>>,
}

impl Items {
    pub fn new(grammar: &Grammar) -> Self {
        let predicted = IdVec::filled(Vec::new(), grammar.nonterminals.len());
        let mut items = Self { predicted, ..Self::default() };
        for (id, production) in grammar.productions.enumerate() {
            let initial: ItemId = items.next.next_id();
            items.initial.push(initial);
            items.predicted[production.nonterminal].push(initial);
            for next in production.symbols.iter().copied().map(Some).chain([None]) {
                items.next.push(next);
                items.production.push(id);
            }
            for index in (0..production.symbols.len()).filter(|_| grammar.has_variants()) {
                if production.symbols[index]
                    .terminal()
                    .is_some_and(|id| !grammar.terminals[id].variants.is_empty())
                {
                    let item = ItemId::new(initial.index() + index);
                    items.variants.insert(item, grammar.terminals_at(production, index).collect());
                }
            }
            items.complete.push(items.next.next_id().retreated());
        }
        items
    }

    /// The terminals that move the dot of `item`, if that is before a token with variants.
    pub fn variants(&self, item: ItemId) -> Option<&[TerminalId]> {
        if self.variants.is_empty() { None } else { self.variants.get(&item).map(Vec::as_slice) }
    }

    /// The symbols that move the dot of `item`.
    pub fn symbols_after(&self, item: ItemId) -> Vec<Symbol> {
        match self.variants(item) {
            Some(variants) => variants.iter().copied().map(Symbol::Terminal).collect(),
            None => self.next[item].into_iter().collect(),
        }
    }

    /// The number of symbols before the dot.
    pub fn dot(&self, item: ItemId) -> usize {
        (item.0 - self.initial[self.production[item]].0) as usize
    }

    /// The symbols after the dot.
    pub fn rest<'g>(&self, item: ItemId, grammar: &'g Grammar) -> &'g [Symbol] {
        &grammar.productions[self.production[item]].symbols[self.dot(item)..]
    }

    pub fn nonterminal(&self, item: ItemId, grammar: &Grammar) -> NonterminalId {
        grammar.productions[self.production[item]].nonterminal
    }

    pub fn describe(&self, item: ItemId, grammar: &Grammar) -> String {
        grammar.describe(self.production[item], Some(self.dot(item)))
    }

    /// The kernel, and then the items that it predicts, in the order in which they are added.
    pub fn closure(&self, kernel: &[ItemId]) -> Vec<ItemId> {
        let mut closure: Vec<ItemId> = kernel.to_vec();
        let mut seen: BitSet<NonterminalId> = BitSet::new(self.predicted.len());
        let mut index: usize = 0;
        while index < closure.len() {
            if let Some(Symbol::Nonterminal(id)) = self.next[closure.as_slice()[index]]
                && seen.insert(id)
            {
                closure.extend_from_slice(&self.predicted[id]);
            }
            index += 1;
        }
        closure
    }
}
