//! Parts of productions, and how they join.

use std::rc::Rc;

use crate::diagnostics::{Code, Diagnostic, Fallible, Span};
use crate::grammar::flags::{Formula, Settings};
use crate::grammar::{
    ActionId, Bracket, Marking, NonterminalId, Operand, Phrase, PhraseKind, PrecedenceId,
    Qualifiers, Role, Step, Symbol, TerminalId, ValueType,
};
use crate::limits;
use crate::syntax::ast::Edge;

/// The precedence that a fragment gives its production. As in yacc, the last terminal decides, so
/// where fragments are joined, the rightmost one that is decided wins.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum RulePrecedence {
    #[default]
    /// The fragment has no terminal and no `#[prec]`.
    Undecided,
    /// By a terminal or a `#[prec]`. None if that token has no precedence: nor has the production.
    Decided(Option<PrecedenceId>),
}

impl RulePrecedence {
    pub fn then(self, next: Self) -> Self {
        if next == Self::Undecided { self } else { next }
    }

    pub fn id(self) -> Option<PrecedenceId> {
        match self {
            Self::Undecided => None,
            Self::Decided(id) => id,
        }
    }
}

/// Some symbols in a row, with the steps that compute some values from them.
#[derive(Clone, Debug, Default)]
pub struct Fragment {
    pub symbols: Vec<Symbol>,
    pub steps: Vec<Step>,
    pub outputs: Vec<Operand>,
    pub precedence: RulePrecedence,
    pub prefer_shift: bool,
    pub conditions: Vec<Formula>,
    pub markings: Vec<Marking>,
    pub phrases: Vec<Phrase>,
    pub brackets: Vec<Bracket>,
    pub action_ends: Vec<(ActionId, usize)>,
    /// The index of the symbol after its last `^`.
    pub last_start: Option<usize>,
}

impl Fragment {
    pub fn terminal(id: TerminalId, precedence: Option<PrecedenceId>) -> Self {
        Self {
            precedence: RulePrecedence::Decided(precedence),
            ..Self::symbol(Symbol::Terminal(id))
        }
    }

    pub fn nonterminal(id: NonterminalId) -> Self {
        Self::symbol(Symbol::Nonterminal(id))
    }

    pub fn edge(edge: Edge) -> Self {
        let (output, last_start): (Operand, Option<usize>) = match edge {
            Edge::Start => (Operand::Start(0), Some(0)),
            Edge::End => (Operand::End { index: 0, floor: None }, None),
        };
        Self { outputs: vec![output], last_start, ..Self::default() }
    }

    fn symbol(symbol: Symbol) -> Self {
        Self { symbols: vec![symbol], outputs: vec![Operand::Symbol(0)], ..Self::default() }
    }

    pub fn span(&self) -> Operand {
        Operand::Span(0..self.symbols.len())
    }

    /// Makes all its symbols one phrase.
    pub fn enclose(&mut self, kind: PhraseKind) {
        self.phrases.insert(0, Phrase { kind, symbols: 0..self.symbols.len() });
    }

    /// Makes it an error with this `text`, which is raised before any of its steps.
    pub fn mark_as_mistake(&mut self, text: &Rc<str>) {
        let mut marked = Self::default();
        marked.add(Step::Mistake(text.clone(), self.span()));
        marked.append(self);
        marked.enclose(PhraseKind::Mistake);
        *self = marked;
    }

    pub fn add(&mut self, step: Step) -> Operand {
        self.steps.push(step);
        Operand::Step(self.steps.len() - 1)
    }

    /// Replaces the outputs by the result of one step on them.
    pub fn finish(mut self, step: impl FnOnce(&[Operand]) -> Step) -> Self {
        self.outputs = vec![self.add(step(&self.outputs))];
        self
    }

    /// Replaces the outputs by one value, of the type that [`ValueType::product`] gives.
    pub fn packed(self) -> Self {
        match self.outputs.len() {
            0 => Self { outputs: vec![Operand::Unit], ..self },
            1 => self,
            _ => self.finish(|outputs| Step::Tuple(outputs.to_vec())),
        }
    }

    /// The reverse of [`Self::packed`], for `count` values.
    pub fn unpacked(mut self, count: usize) -> Self {
        if count != 1 {
            let tuple: Operand = self.outputs[0].clone();
            self.outputs =
                (0..count).map(|index| self.add(Step::Field(tuple.clone(), index))).collect();
        }
        self
    }

    pub fn append(&mut self, next: &Self) {
        let (symbols, steps) = (self.symbols.len(), self.steps.len());
        let start: Option<usize> = self.last_start;
        let shift = |operand: &Operand| operand.shifted(symbols, steps).after_start(start);
        self.last_start = next.last_start.map(|index| index + symbols).or(start);
        self.symbols.extend(&next.symbols);
        self.steps.extend(next.steps.iter().map(|step| step.map(shift)));
        self.outputs.extend(next.outputs.iter().map(shift));
        self.precedence = self.precedence.then(next.precedence);
        self.prefer_shift |= next.prefer_shift;
        self.markings.extend(&next.markings);
        self.conditions.extend(next.conditions.iter().cloned());
        self.action_ends.extend(next.action_ends.iter().map(|&(id, end)| (id, end + symbols)));
        self.phrases.extend(next.phrases.iter().map(|Phrase { kind, symbols: range }| Phrase {
            kind: *kind,
            symbols: range.start + symbols..range.end + symbols,
        }));
        self.brackets.extend(
            next.brackets
                .iter()
                .map(|&bracket| Bracket { index: bracket.index + symbols, ..bracket }),
        );
    }

    /// Notes what all its symbols are, in a grammar that keeps that.
    pub fn bracket(&mut self, role: Option<Role>) {
        if role.is_some() {
            self.brackets.insert(0, Bracket { index: 0, role });
            self.brackets.push(Bracket { index: self.symbols.len(), role: None });
        }
    }

    fn size(&self) -> usize {
        self.symbols
            .len()
            .max(
                self.steps
                    .len()
                    .max(self.markings.len())
                    .max(self.phrases.len())
                    .max(self.conditions.len())
                    / 4,
            )
            .max(self.brackets.len() / 32)
    }
}

/// The ways to write out part of an alternative. All have outputs of the same types.
#[derive(Clone, Debug)]
pub struct Piece {
    pub fragments: Vec<Fragment>,
    pub types: Vec<ValueType>,
}

impl Piece {
    pub fn empty() -> Self {
        Self { fragments: vec![Fragment::default()], types: Vec::new() }
    }

    /// A form's piece with the outputs that an item asks for: its span, and then its value.
    pub fn bound(&self, wants_span: bool, wants_value: bool) -> Self {
        let mut piece: Self = self.clone();
        piece.types.truncate(wants_value.into());
        for fragment in &mut piece.fragments {
            fragment.outputs.truncate(wants_value.into());
            if wants_span {
                fragment.outputs.insert(0, fragment.span());
            }
        }
        if wants_span {
            piece.types.insert(0, ValueType::Span);
        }
        piece
    }

    pub fn qualified(mut self, Qualifiers { marked, not, settings }: Qualifiers) -> Self {
        let set: Option<Settings> =
            Some(settings).filter(|&settings| settings != Settings::default());
        let kinds =
            [marked.map(PhraseKind::Marked), not.map(PhraseKind::Not), set.map(PhraseKind::Set)];
        for fragment in &mut self.fragments {
            kinds.iter().flatten().for_each(|&kind| fragment.enclose(kind));
            fragment.conditions.iter_mut().for_each(|formula| *formula = formula.under(settings));
        }
        self
    }

    pub fn bracketed(mut self, role: Option<Role>) -> Self {
        self.fragments.iter_mut().for_each(|fragment| fragment.bracket(role));
        self
    }

    /// Each way of this piece, followed by each way of `next`.
    pub fn then(&self, next: &Self, span: Span) -> Fallible<Self> {
        self.clone().into_then(next, span)
    }

    pub fn into_then(mut self, next: &Self, span: Span) -> Fallible<Self> {
        let largest = |piece: &Self| piece.fragments.iter().map(Fragment::size).max().unwrap_or(0);
        let (count, size) =
            (self.fragments.len() * next.fragments.len(), largest(&self) + largest(next));
        if size > limits::ALTERNATIVE_SYMBOLS {
            let limit: usize = limits::ALTERNATIVE_SYMBOLS;
            let message = format!("written out, this has more than {limit} symbols in a row");
            return Diagnostic::error(Code::Limit, message).at(span).into();
        }
        if count > limits::PRODUCTIONS {
            return too_many(span).into();
        }
        let mut fragments: Vec<Fragment> = Vec::with_capacity(count);
        for first in self.fragments {
            let copies = std::iter::repeat_n(first, next.fragments.len());
            fragments.extend(copies.zip(&next.fragments).map(|(mut first, second)| {
                first.append(second);
                first
            }));
        }
        self.types.extend_from_slice(&next.types);
        Ok(Self { fragments, types: self.types })
    }
}

pub fn too_many(span: Span) -> Diagnostic {
    let message =
        format!("written out, the grammar has more than {} alternatives", limits::PRODUCTIONS);
    Diagnostic::error(Code::Limit, message)
        .at(span)
        .help("remove `#[inline]` from rules that stand next to one another")
}
