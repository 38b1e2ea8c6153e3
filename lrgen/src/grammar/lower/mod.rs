//! Turns rules into productions, starting from the `pub` ones.
//!
//! Each symbol becomes a [`Term`], in which template parameters are gone. Each term becomes a
//! [`Piece`]: the ways to write it out in plain symbols. A rule's piece is just its nonterminal,
//! while `X?`, groups and inline rules have several ways, which multiply along an alternative.
//! Writing them out, and not reducing them, is what keeps them from causing conflicts.

mod actions;
mod alternatives;
mod pieces;
mod sequences;
mod terms;

use std::collections::VecDeque;
use std::rc::Rc;

use self::pieces::{Fragment, Piece};
use self::terms::{Term, TermId, Terms};
use super::scope::{ListKind, Scope};
use super::{
    ActionId, Grammar, NonterminalId, NonterminalKind, Operand, Parameter, PhraseKind, Production,
    ProductionId, Recipe, Role, RuleNameId, Start, Step, ValueType,
};
use crate::collections::Map;
use crate::diagnostics::wording::printable;
use crate::diagnostics::{Code, Diagnostic, Fallible, Span};
use crate::limits;
use crate::syntax::ast::{Repetition, Rule};

pub fn lower(scope: &Scope, grammar: &mut Grammar) -> Fallible<()> {
    let (terms, pieces, pending, expanding, actions, mid_rules) = Default::default();
    let mut alternatives = scope.file.rules.iter().flat_map(|rule| &rule.alternatives);
    let has_markings: bool =
        alternatives.any(|alternative| alternative.glr || alternative.rank.is_some());
    let mut lowerer = Lowerer {
        scope,
        grammar,
        has_markings,
        terms,
        pieces,
        pending,
        expanding,
        actions,
        mid_rules,
    };
    for (index, rule) in scope.file.rules.iter().enumerate().filter(|(_, rule)| rule.is_public) {
        let term: TermId = lowerer.intern(Term::Rule(index, Vec::new()), rule.name.span)?;
        let piece: Rc<Piece> = lowerer.piece(term)?;
        lowerer.grammar.starts.extend(piece.fragments[0].symbols[0].nonterminal().map(
            |nonterminal| Start {
                name: rule.name.text.clone(),
                visibility: format!("pub{}", rule.restriction.as_deref().unwrap_or_default()),
                docs: rule.docs.clone(),
                nonterminal,
                production: ProductionId(0),
            },
        ));
    }
    while let Some((term, nonterminal)) = lowerer.pending.pop_front() {
        lowerer.define(term, nonterminal)?;
    }
    if lowerer.has_tree() {
        grammar.forms = lowerer.terms.into_forms();
    }
    Ok(())
}

struct Lowerer<'a> {
    scope: &'a Scope<'a>,
    grammar: &'a mut Grammar,
    has_markings: bool,
    terms: Terms,
    pieces: Map<TermId, Rc<Piece>>,
    /// The nonterminals that have no productions yet.
    pending: VecDeque<(TermId, NonterminalId)>,
    /// The inline rules that are being written out, outermost first.
    expanding: Vec<TermId>,
    /// The instances of a template share an action where their types agree.
    actions: Map<(Span, Vec<Parameter>, ValueType), ActionId>,
    /// How many mid-rule actions have been made from lines of each number.
    mid_rules: Map<usize, usize>,
}

impl Lowerer<'_> {
    fn has_tree(&self) -> bool {
        self.scope.file.options.tree.is_some()
    }

    /// `role`, if the grammar keeps roles.
    fn role(&self, role: Role) -> Option<Role> {
        self.has_tree().then_some(role)
    }

    fn separator(&mut self, term: TermId) -> Fallible<Piece> {
        Ok(self.piece(term)?.bound(false, false).bracketed(self.role(Role::Separator)))
    }

    /// The ways to write out `term`, each with its value as its one output.
    fn piece(&mut self, term: TermId) -> Fallible<Rc<Piece>> {
        if let Some(piece) = self.pieces.get(&term) {
            return Ok(piece.clone());
        }
        let span: Span = self.terms[term].span;
        let fragments: Vec<Fragment> = match self.terms[term].term.clone() {
            Term::Terminal(id) => {
                vec![Fragment::terminal(id, self.grammar.terminals[id].precedence)]
            }
            Term::Edge(edge) => vec![Fragment::edge(edge)],
            Term::Flag(_) => unreachable!("a literal that is used as a symbol is a token"),
            Term::Rule(index, _) => self.rule(term, &self.scope.file.rules[index])?,
            Term::Repeated(_, Repetition::Many) | Term::List(ListKind::Sep1, ..) => {
                self.postpone(term, NonterminalKind::List, span)
            }
            Term::Repeated(item, Repetition::Optional) => {
                let wrap =
                    |fragment: &Fragment| fragment.clone().finish(|o| Step::Some(o[0].clone()));
                let present: Vec<Fragment> = self.piece(item)?.fragments.iter().map(wrap).collect();
                [vec![Fragment::default().finish(|_| Step::None)], present].concat()
            }
            Term::Repeated(item, Repetition::Any) => {
                self.or_empty(Term::Repeated(item, Repetition::Many), None, span)?
            }
            Term::List(kind, item, separator) => {
                let last: Option<TermId> = (kind == ListKind::SepEnd).then_some(separator);
                self.or_empty(Term::List(ListKind::Sep1, item, separator), last, span)?
            }
            Term::Group(choices) => self.group(term, &choices)?,
        };
        let piece = Rc::new(Piece { fragments, types: vec![self.terms[term].value_type.clone()] });
        self.pieces.insert(term, piece.clone());
        Ok(piece)
    }

    /// An inline rule has no symbol to bear its name, so that goes on the symbols that it becomes.
    fn rule(&mut self, term: TermId, rule: &Rule) -> Fallible<Vec<Fragment>> {
        let text: Option<String> = rule.display_name.as_ref().map(|name| printable(&name.text));
        let name: Option<RuleNameId> = text.map(|text| self.grammar.rule_names.push(text));
        if !rule.is_inline {
            let id: NonterminalId = self.grammar.nonterminals.next_id();
            let fragments: Vec<Fragment> =
                self.postpone(term, NonterminalKind::Rule, rule.name.span);
            self.grammar.nonterminals[id].rule_name = name;
            return Ok(fragments);
        }
        let mut fragments: Vec<Fragment> = self.inline(term)?;
        if let Some(name) = name {
            for fragment in &mut fragments {
                fragment.enclose(PhraseKind::Named(name));
            }
        }
        Ok(fragments)
    }

    /// Gives `term` a nonterminal, which gets its productions later.
    fn postpone(&mut self, term: TermId, kind: NonterminalKind, span: Span) -> Vec<Fragment> {
        let (name, value_type) =
            (self.terms[term].name.clone(), self.terms[term].value_type.clone());
        let nonterminal: NonterminalId = self.grammar.add_nonterminal(name, kind, value_type, span);
        self.grammar.nonterminals[nonterminal].form = self.has_tree().then_some(term);
        self.pending.push_back((term, nonterminal));
        vec![Fragment::nonterminal(nonterminal)]
    }

    fn inline(&mut self, term: TermId) -> Fallible<Vec<Fragment>> {
        let info = &self.terms[term];
        if self.expanding.contains(&term) {
            let message = format!("the inline rule `{}` contains itself", info.name);
            return Diagnostic::error(Code::EndlessExpansion, message)
                .label(info.span, "writing this out would never end")
                .help("remove `#[inline]` from it, or from another rule on the way back to it")
                .into();
        }
        if self.expanding.len() == limits::NESTING {
            let message = format!("inline rules are nested more than {} deep", limits::NESTING);
            return Diagnostic::error(Code::EndlessExpansion, message).at(info.span).into();
        }
        self.expanding.push(term);
        let alternatives: Vec<(Fragment, Span)> = self.alternatives(term)?;
        self.expanding.pop();
        Ok(alternatives.into_iter().map(|(fragment, _)| fragment).collect())
    }

    /// Nothing, or `list`, or that and a `trailing` separator.
    fn or_empty(
        &mut self,
        list: Term,
        trailing: Option<TermId>,
        span: Span,
    ) -> Fallible<Vec<Fragment>> {
        let list: TermId = self.intern(list, span)?;
        let list: Rc<Piece> = self.piece(list)?;
        let mut fragments: Vec<Fragment> = vec![Fragment::default().finish(|_| Step::EmptyList)];
        fragments.extend(list.fragments.iter().cloned());
        if let Some(separator) = trailing {
            fragments.extend(list.then(&self.separator(separator)?, span)?.fragments);
        }
        Ok(fragments)
    }

    fn define(&mut self, term: TermId, nonterminal: NonterminalId) -> Fallible<()> {
        let productions: Vec<(Fragment, Span)> = match self.terms[term].term {
            Term::Repeated(item, _) => self.list(term, item, None)?,
            Term::List(_, item, separator) => self.list(term, item, Some(separator))?,
            _ => self.alternatives(term)?,
        };
        productions
            .into_iter()
            .try_for_each(|(fragment, span)| self.produce(nonterminal, fragment, span))
    }

    /// Left recursion builds the list in linear time, on a stack that does not grow.
    fn list(
        &mut self,
        list: TermId,
        item: TermId,
        separator: Option<TermId>,
    ) -> Fallible<Vec<(Fragment, Span)>> {
        let span: Span = self.terms[list].span;
        let mut so_far: Piece = (*self.piece(list)?).clone();
        if let Some(separator) = separator {
            so_far = so_far.then(&self.separator(separator)?, span)?;
        }
        so_far.fragments.insert(0, Fragment::default().finish(|_| Step::EmptyList));
        let fragments = so_far.then(&*self.piece(item)?, span)?.fragments.into_iter();
        let append = |outputs: &[Operand]| Step::Append([outputs[0].clone(), outputs[1].clone()]);
        Ok(fragments.map(|fragment| (fragment.finish(append), span)).collect())
    }

    fn produce(
        &mut self,
        nonterminal: NonterminalId,
        fragment: Fragment,
        span: Span,
    ) -> Fallible<()> {
        if self.grammar.productions.len() + self.grammar.starts.len() >= limits::PRODUCTIONS {
            return pieces::too_many(span).into();
        }
        let Fragment {
            symbols,
            steps,
            outputs,
            precedence,
            prefer_shift,
            markings,
            phrases,
            brackets,
            action_ends,
            ..
        } = fragment;
        let recipe = Recipe { steps, result: outputs.into_iter().next().unwrap_or_default() };
        let precedence = precedence.id();
        self.grammar.add_production(Production {
            nonterminal,
            symbols,
            precedence,
            prefer_shift,
            markings,
            phrases,
            brackets,
            action_ends,
            recipe,
            span,
        });
        Ok(())
    }
}
