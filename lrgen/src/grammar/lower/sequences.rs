//! Joins the pieces of a sequence without letting their ways multiply out of hand.
//!
//! Twenty optional symbols have a million ways. So only the head of such a sequence is written
//! out, and the rest becomes a nonterminal at its end, the tail, which is split in the same way.
//! Every tail is reduced where the whole alternative would have been, so no conflict is added.

use super::Lowerer;
use super::pieces::{Fragment, Piece, RulePrecedence};
use crate::collections::Map;
use crate::diagnostics::{Fallible, Span};
use crate::grammar::{FormId, Member, NonterminalKind, Operand, Role, Step, ValueType};

/// The most ways of a sequence that is written out whole, and of each head of a larger one.
const WHOLE: usize = 64;
const HEAD: usize = 8;

/// The attributes and the span of an alternative, which every production made from it gets.
#[derive(Clone, Copy)]
pub struct Attributes {
    pub precedence: RulePrecedence,
    pub prefer_shift: bool,
    pub span: Span,
}

impl Attributes {
    pub fn plain(span: Span) -> Self {
        Self { precedence: RulePrecedence::Undecided, prefer_shift: false, span }
    }
}

/// The tails made so far, by their number of pieces and the precedence of what is before them.
type Tails = Map<(usize, RulePrecedence), Fragment>;

/// The index of the last `$` that a `^` may move. A tail could not see that `^`.
fn last_floored_end(pieces: &[Piece]) -> Option<usize> {
    let has = |piece: &Piece, wanted: fn(&Fragment) -> bool| piece.fragments.iter().any(wanted);
    let first: usize =
        pieces.iter().position(|piece| has(piece, |fragment| fragment.last_start.is_some()))?;
    let last: usize =
        pieces.iter().rposition(|piece| has(piece, |fragment| !fragment.symbols.is_empty()))?;
    let has_end = |fragment: &Fragment| {
        let operands = fragment.steps.iter().flat_map(Step::operands);
        operands.chain(&fragment.outputs).any(|operand| matches!(operand, Operand::End { .. }))
    };
    (first..=last).rev().find(|&index| has(&pieces[index], has_end))
}

impl Lowerer<'_> {
    pub(super) fn sequence(&mut self, pieces: &[Piece], attributes: Attributes) -> Fallible<Piece> {
        let ways: usize = pieces.iter().map(|p| p.fragments.len()).fold(1, usize::saturating_mul);
        let most: usize = if ways <= WHOLE { WHOLE } else { HEAD };
        self.split(pieces, most, RulePrecedence::Undecided, attributes, &mut Tails::default())
    }

    fn split(
        &mut self,
        pieces: &[Piece],
        most: usize,
        before: RulePrecedence,
        attributes: Attributes,
        tails: &mut Tails,
    ) -> Fallible<Piece> {
        // A tail is reduced before its head, so an inlined action there would run out of order.
        let has_effect = |piece: &Piece| {
            piece.fragments.iter().flat_map(|f| &f.steps).any(|step| step.has_effect(self.grammar))
        };
        let forced: usize =
            pieces.iter().rposition(has_effect).max(last_floored_end(pieces)).unwrap_or(0) + 1;

        let mut head = Piece::empty();
        head.fragments[0].precedence = before;
        let mut rest: &[Piece] = pieces;
        while let [next, others @ ..] = rest {
            let is_forced: bool = pieces.len() - rest.len() < forced || next.fragments.len() == 1;
            if !is_forced
                && head.fragments.len() > 1
                && head.fragments.len() * next.fragments.len() > most
            {
                break;
            }
            head = head.into_then(next, attributes.span)?;
            rest = others;
        }

        for fragment in &mut head.fragments {
            if !rest.is_empty() {
                let key = (
                    rest.len(),
                    RulePrecedence::Decided(fragment.precedence.then(attributes.precedence).id()),
                );
                if !tails.contains_key(&key) {
                    let tail: Piece = self.split(rest, most, key.1, attributes, tails)?;
                    tails.insert(
                        key,
                        self.bundle(tail, NonterminalKind::Tail, "…", attributes.span)?,
                    );
                }
                fragment.append(&tails[&key]);
            }
            fragment.precedence = fragment.precedence.then(attributes.precedence);
            fragment.prefer_shift |= attributes.prefer_shift;
        }
        for piece in rest {
            head.types.extend_from_slice(&piece.types);
        }
        Ok(head)
    }

    /// Makes `piece` a nonterminal, and returns a fragment that has it and the same outputs.
    pub(super) fn bundle(
        &mut self,
        piece: Piece,
        kind: NonterminalKind,
        name: &str,
        span: Span,
    ) -> Fallible<Fragment> {
        let value_type = ValueType::product(&piece.types);
        let nonterminal = self.grammar.add_nonterminal(name.to_owned(), kind, value_type, span);
        for fragment in piece.fragments {
            self.produce(nonterminal, fragment.packed(), span)?;
        }
        Ok(Fragment::nonterminal(nonterminal).unpacked(piece.types.len()))
    }

    pub(super) fn group(
        &mut self,
        group: FormId,
        choices: &[Vec<Member>],
    ) -> Fallible<Vec<Fragment>> {
        let (value_type, span) =
            (self.grammar.forms[group].value_type.clone(), self.grammar.forms[group].span);
        let mut fragments: Vec<Fragment> = Vec::new();
        for (number, choice) in choices.iter().enumerate() {
            let mut pieces: Vec<Piece> = Vec::new();
            for (index, member) in choice.iter().enumerate() {
                let piece: Piece = self
                    .piece(member.form)?
                    .bound(false, member.is_yielded)
                    .qualified(member.qualifiers);
                pieces.push(piece.bracketed(self.role(Role::Member(group, number, index))));
            }
            let choice: Piece = self.sequence(&pieces, Attributes::plain(span))?;
            fragments.extend(self.converted(choice, &value_type, "choice", span));
            if fragments.len() > crate::limits::PRODUCTIONS {
                return super::pieces::too_many(span).into();
            }
        }
        Ok(fragments)
    }
}
