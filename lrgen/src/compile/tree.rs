//! A schema as the tables that the parser of trees reads.

use lrgen_tables::Tables;
use lrgen_tables::tree::event::{MISSING, NOTHING};
use lrgen_tables::tree::{NONE, TreeTables};

use super::Arena;
use super::lexer::rules_by_number;
use super::machine::Machine;
use crate::automaton::{StateId, Table};
use crate::collections::{Id, IdVec};
use crate::grammar::{Grammar, NonterminalId, NonterminalKind, ProductionId, Shortest, Symbol};
use crate::schema::{Schema, View};

/// What is absent is written out in no more events or tokens than this.
const LONGEST: usize = 64;

impl Schema {
    pub(super) fn tables<'a>(
        &self,
        grammar: &Grammar,
        table: &Table,
        machine: &Machine,
        parser: &'a Tables<'a>,
        arena: &'a Arena,
    ) -> TreeTables<'a> {
        let (shortest, nonterminals) = (Shortest::new(grammar), grammar.nonterminals.ids());
        let has_effects =
            grammar.layout.is_some() || grammar.lex_rules().any(|rule| rule.switch.is_some());
        let input = |id: NonterminalId| -> Vec<u16> {
            let symbols: [Symbol; 1] = [Symbol::Nonterminal(id)];
            let is_wanted: bool = has_effects && shortest.length(&symbols) <= LONGEST;
            let input: Vec<Symbol> = if is_wanted { shortest.input(&symbols) } else { Vec::new() };
            input.into_iter().filter_map(Symbol::terminal).map(Id::short).collect()
        };
        let skips = rules_by_number(grammar).into_iter().map(|rule| {
            rule.skip_name.as_ref().map_or(NONE, |name| self.kinds.of_skip(name).short())
        });
        let stand_ins = nonterminals.clone().map(|id| self.stand_in(grammar, &shortest, id));
        let states = machine.states.iter().map(|state| state.original);
        TreeTables {
            parser,
            shapes: arena.copy(&self.shapes.of),
            steps: arena.copy(&self.shapes.steps),
            stand_ins: arena.rows(stand_ins),
            shortest: arena.rows(nonterminals.map(input)),
            items: arena.copy(&self.items(grammar, table, states)),
            skips: arena.all(skips),
            kinds: arena.names((0..self.kinds.all.len()).map(|kind| self.kinds.name(kind))),
            sexp_names: arena
                .names((0..self.kinds.all.len()).map(|kind| self.kinds.sexp_name(grammar, kind))),
            fields: arena.names(&self.field_names),
            mistakes: arena.names(&self.shapes.mistakes),
        }
    }

    fn view(&self, grammar: &Grammar, id: NonterminalId) -> Option<View> {
        self.views.get(&grammar.nonterminals[id].form?).copied()
    }

    /// A plain rule is missing as a whole, unless it can be empty. Any other is its shortest
    /// production, with the same for each of its symbols.
    fn stand_in(&self, grammar: &Grammar, shortest: &Shortest, id: NonterminalId) -> Vec<u16> {
        let missing = |id: NonterminalId| {
            self.view(grammar, id).map(|view| MISSING + self.kinds.of_missing(view).short())
        };
        let (mut events, mut pending): (Vec<u16>, Vec<Symbol>) =
            (Vec::new(), vec![Symbol::Nonterminal(id)]);
        while let Some(symbol) = pending.pop() {
            events.push(match symbol {
                _ if events.len() == LONGEST => return vec![missing(id).unwrap_or(NOTHING)],
                Symbol::Terminal(terminal) => MISSING + terminal.short(),
                Symbol::Nonterminal(id) => {
                    let production: ProductionId = shortest.production(id);
                    let is_empty = shortest.length(&[symbol]) == 0
                        && !grammar.productions[production].has_mistake();
                    missing(id).filter(|_| !is_empty).unwrap_or_else(|| {
                        pending.extend(&grammar.productions[production].symbols);
                        production.short()
                    })
                }
            });
        }
        events.reverse();
        events
    }

    /// Only a list without separators can take one more item, and go on as it would have.
    fn items(
        &self,
        grammar: &Grammar,
        table: &Table,
        states: impl Iterator<Item = StateId>,
    ) -> Vec<u16> {
        let mut choice_of_list: IdVec<NonterminalId, Option<NonterminalId>> =
            IdVec::filled(None, grammar.nonterminals.len());
        for production in &grammar.productions {
            if let [Symbol::Nonterminal(list), Symbol::Nonterminal(item)] = production.symbols[..]
                && list == production.nonterminal
                && grammar.nonterminals[list].kind == NonterminalKind::List
                && grammar.nonterminals[item].form.is_some_and(|form| self.fallible.contains(form))
            {
                choice_of_list[list] = Some(item);
            }
        }
        let item = |state: StateId| {
            let row = &table.rows[state];
            let goes_on = table.symbol(state).and_then(Symbol::nonterminal);
            let lists = goes_on.into_iter().chain(row.gotos.iter().map(|goto| goto.0));
            let mut items = lists.filter_map(|list| choice_of_list[list]);
            let item = items.find(|&item| row.gotos.iter().any(|goto| goto.0 == item));
            item.map_or(NONE, |item| grammar.nonterminals[item].productions[0].short())
        };
        states.map(item).collect()
    }
}
