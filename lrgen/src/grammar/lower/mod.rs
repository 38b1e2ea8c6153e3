//! Turns rules into productions, starting from the `pub` ones.
//!
//! Each symbol becomes a `Form`, in which template parameters are gone. Each form becomes a
//! [`Piece`]: the ways to write it out in plain symbols. A rule's piece is just its nonterminal,
//! while `X?`, groups and inline rules have several ways, which multiply along an alternative.
//! Writing them out, and not reducing them, is what keeps them from causing conflicts.

mod actions;
mod alternatives;
mod pieces;
mod resolving;
mod sequences;

use std::collections::VecDeque;
use std::rc::Rc;

use self::pieces::{Fragment, Piece};
use super::scope::{ListKind, Scope};
use super::{
    ActionId, FormId, FormKind, Grammar, NonterminalId, NonterminalKind, Operand, Parameter,
    PhraseKind, Production, ProductionId, Recipe, Role, RuleNameId, Start, Step, ValueType,
};
use crate::collections::Map;
use crate::diagnostics::wording::printable;
use crate::diagnostics::{Code, Diagnostic, Fallible, Span};
use crate::limits;
use crate::syntax::ast::{Repetition, Rule};

pub fn lower(scope: &Scope, grammar: &mut Grammar) -> Fallible<()> {
    let (form_ids, pieces, pending, expanding, actions, mid_rules) = Default::default();
    let mut alternatives = scope.file.alternatives();
    let has_markings: bool = scope.file.options.measures_coverage
        || alternatives.any(|alternative| {
            alternative.glr || alternative.rank.is_some() || alternative.weight.is_some()
        });
    let mut lowerer = Lowerer {
        scope,
        grammar,
        has_markings,
        form_ids,
        pieces,
        pending,
        expanding,
        actions,
        mid_rules,
    };
    for (index, rule) in scope.file.rules.iter().enumerate().filter(|(_, rule)| rule.is_public) {
        let form: FormId = lowerer.intern(FormKind::Rule(index, Vec::new()), rule.name.span)?;
        let piece: Rc<Piece> = lowerer.piece(form)?;
        let name = rule.mode.as_ref().map(|name| &name.text);
        let mode = lowerer.grammar.modes.iter().position(|mode| Some(&mode.name) == name);
        lowerer.grammar.starts.extend(piece.fragments[0].symbols[0].nonterminal().map(
            |nonterminal| Start {
                name: rule.name.text.clone(),
                visibility: format!("pub{}", rule.restriction.as_deref().unwrap_or_default()),
                docs: rule.docs.clone(),
                mode: mode.unwrap_or(0),
                nonterminal,
                production: ProductionId(0),
            },
        ));
    }
    while let Some((form, nonterminal)) = lowerer.pending.pop_front() {
        lowerer.define(form, nonterminal)?;
    }

    Ok(())
}

struct Lowerer<'a> {
    scope: &'a Scope<'a>,
    grammar: &'a mut Grammar,
    has_markings: bool,
    /// Equal forms share one nonterminal, wherever they are written.
    form_ids: Map<FormKind, FormId>,
    pieces: Map<FormId, Rc<Piece>>,
    /// The nonterminals that have no productions yet.
    pending: VecDeque<(FormId, NonterminalId)>,
    /// The inline rules that are being written out, outermost first.
    expanding: Vec<FormId>,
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

    fn separator(&mut self, form: FormId) -> Fallible<Piece> {
        Ok(self.piece(form)?.bound(false, false).bracketed(self.role(Role::Separator)))
    }

    /// The ways to write out `form`, each with its value as its one output.
    fn piece(&mut self, form: FormId) -> Fallible<Rc<Piece>> {
        if let Some(piece) = self.pieces.get(&form) {
            return Ok(piece.clone());
        }
        let span: Span = self.grammar.forms[form].span;
        let fragments: Vec<Fragment> = match self.grammar.forms[form].kind.clone() {
            FormKind::Terminal(id) => {
                vec![Fragment::terminal(id, self.grammar.terminals[id].precedence)]
            }
            FormKind::Edge(edge) => vec![Fragment::edge(edge)],
            FormKind::Selector(_) => unreachable!("a literal that is used as a symbol is a token"),
            FormKind::Rule(index, _) => self.rule(form, &self.scope.file.rules[index])?,
            FormKind::Repeated(_, Repetition::Many, _) => {
                self.postpone(form, NonterminalKind::List, span)
            }
            FormKind::Repeated(item, Repetition::Optional, _) => {
                let wrap =
                    |fragment: &Fragment| fragment.clone().finish(|o| Step::Some(o[0].clone()));
                let present: Vec<Fragment> = self.piece(item)?.fragments.iter().map(wrap).collect();
                [vec![Fragment::default().finish(|_| Step::None)], present].concat()
            }
            FormKind::Repeated(item, Repetition::Any, separator) => {
                self.or_empty(item, separator, span)?
            }
            FormKind::Group(choices) => self.group(form, &choices)?,
            FormKind::OrKeyword(token, choices) => {
                let mut fragments: Vec<Fragment> = self.group(form, &choices)?;
                self.name_as_token(token, &mut fragments);
                fragments
            }
        };
        let piece =
            Rc::new(Piece { fragments, types: vec![self.grammar.forms[form].value_type.clone()] });
        self.pieces.insert(form, piece.clone());
        Ok(piece)
    }

    /// Lets messages call the `fragments` what they call `token`, and not list each keyword.
    fn name_as_token(&mut self, token: FormId, fragments: &mut [Fragment]) {
        let FormKind::Terminal(id) = self.grammar.forms[token].kind else { return };
        let name: RuleNameId =
            self.grammar.rule_names.push(self.grammar.terminals[id].label.clone());
        for fragment in fragments {
            fragment.enclose(PhraseKind::Named(name));
        }
    }

    /// An inline rule has no symbol to bear its name, so that goes on the symbols that it becomes.
    fn rule(&mut self, form: FormId, rule: &Rule) -> Fallible<Vec<Fragment>> {
        let text: Option<String> = rule.display_name.as_ref().map(|name| printable(&name.text));
        let name: Option<RuleNameId> = text.map(|text| self.grammar.rule_names.push(text));
        if !rule.is_inline {
            let id: NonterminalId = self.grammar.nonterminals.next_id();
            let fragments: Vec<Fragment> =
                self.postpone(form, NonterminalKind::Rule, rule.name.span);
            self.grammar.nonterminals[id].rule_name = name;
            return Ok(fragments);
        }
        let mut fragments: Vec<Fragment> = self.inline(form)?;
        if let Some(name) = name {
            for fragment in &mut fragments {
                fragment.enclose(PhraseKind::Named(name));
            }
        }
        Ok(fragments)
    }

    /// Gives `form` a nonterminal, which gets its productions later.
    fn postpone(&mut self, form: FormId, kind: NonterminalKind, span: Span) -> Vec<Fragment> {
        let (name, value_type) =
            (self.grammar.forms[form].name.clone(), self.grammar.forms[form].value_type.clone());
        let nonterminal: NonterminalId = self.grammar.add_nonterminal(name, kind, value_type, span);
        self.grammar.nonterminals[nonterminal].form = Some(form);
        self.pending.push_back((form, nonterminal));
        vec![Fragment::nonterminal(nonterminal)]
    }

    fn inline(&mut self, form: FormId) -> Fallible<Vec<Fragment>> {
        let info = &self.grammar.forms[form];
        if self.expanding.contains(&form) {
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
        self.expanding.push(form);
        let alternatives: Vec<(Fragment, Span)> = self.alternatives(form)?;
        self.expanding.pop();
        Ok(alternatives.into_iter().map(|(fragment, _)| fragment).collect())
    }

    /// Nothing, or a list of `item`, or for `SepEnd` that and one more separator.
    fn or_empty(
        &mut self,
        item: FormId,
        separator: Option<(ListKind, FormId)>,
        span: Span,
    ) -> Fallible<Vec<Fragment>> {
        let between: Option<(ListKind, FormId)> =
            separator.map(|(_, separator)| (ListKind::Sep1, separator));
        let list: FormId =
            self.intern(FormKind::Repeated(item, Repetition::Many, between), span)?;
        let list: Rc<Piece> = self.piece(list)?;
        let mut fragments: Vec<Fragment> = vec![Fragment::default().finish(|_| Step::EmptyList)];
        fragments.extend(list.fragments.iter().cloned());
        if let Some((ListKind::SepEnd, separator)) = separator {
            fragments.extend(list.then(&self.separator(separator)?, span)?.fragments);
        }
        Ok(fragments)
    }

    fn define(&mut self, form: FormId, nonterminal: NonterminalId) -> Fallible<()> {
        let productions: Vec<(Fragment, Span)> = match self.grammar.forms[form].kind {
            FormKind::Repeated(item, _, separator) => {
                self.list(form, item, separator.map(|pair| pair.1))?
            }
            _ => self.alternatives(form)?,
        };
        productions
            .into_iter()
            .try_for_each(|(fragment, span)| self.produce(nonterminal, fragment, span))
    }

    /// Left recursion builds the list in linear time, on a stack that does not grow.
    fn list(
        &mut self,
        list: FormId,
        item: FormId,
        separator: Option<FormId>,
    ) -> Fallible<Vec<(Fragment, Span)>> {
        let span: Span = self.grammar.forms[list].span;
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
        let count: usize = self.grammar.productions.len();
        if count == limits::PRODUCTIONS {
            return pieces::too_many(span).into();
        }
        if count + self.grammar.starts.len() >= limits::ALL_PRODUCTIONS {
            let most: usize = limits::ALL_PRODUCTIONS;
            let message = format!("the grammar has more than {most} alternatives and `pub` rules");
            return Diagnostic::error(Code::Limit, message).at(span).into();
        }
        let result: Operand = fragment.outputs.into_iter().next().unwrap_or_default();
        self.grammar.add_production(Production {
            nonterminal,
            symbols: fragment.symbols,
            marks: Vec::new(),
            conditions: fragment.conditions,
            origin: count,
            precedence: fragment.precedence.id(),
            prefer_shift: fragment.prefer_shift,
            markings: fragment.markings,
            phrases: fragment.phrases,
            brackets: fragment.brackets,
            action_ends: fragment.action_ends,
            recipe: Recipe { steps: fragment.steps, result },
            span,
        });
        Ok(())
    }
}
