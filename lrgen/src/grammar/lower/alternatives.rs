//! Lowers the alternatives of one rule, with their bindings and actions.

use std::rc::Rc;

use super::Lowerer;
use super::pieces::{Fragment, Piece, RulePrecedence, too_many};
use super::resolving::Instance;
use super::sequences::Attributes;
use crate::diagnostics::{Fallible, Span};
use crate::grammar::flags::Formula;
use crate::grammar::{
    FormId, FormKind, Marking, Member, NonterminalKind, Operand, Parameter, Passing, Qualifiers,
    Role, ValueType,
};
use crate::limits;
use crate::syntax::Snippet;
use crate::syntax::ast::{self, Alternative, Item, SymbolKind};

/// The pieces of an alternative so far, and a parameter for each of their outputs. A default value
/// that has no binding has a parameter without a name.
#[derive(Default)]
struct Row {
    pieces: Vec<Piece>,
    parameters: Vec<Parameter>,
    /// In a grammar with `#![tree]`, a binding may be meant only as a field.
    may_be_unused: bool,
}

impl Row {
    fn bind(&mut self, item: &Item, wants_value: bool, value_type: &ValueType) {
        let parameter = |name: &str, value_type: &ValueType, passing: Passing| Parameter {
            name: name.to_owned(),
            pattern: None,
            value_type: value_type.clone(),
            passing,
            is_implicit: false,
        };
        if let Some(name) = &item.span_binding {
            self.parameters.push(parameter(&name.text, &ValueType::Span, Passing::Owned));
        }
        if wants_value {
            let name: &str = item.binding.as_ref().map_or("", |name| &name.text);
            let has_mutable_part: bool =
                item.pattern.as_ref().is_some_and(|pattern| pattern.snippet.mentions("mut"));
            let passing = if item.is_mutable || has_mutable_part {
                Passing::OwnedMutable
            } else {
                Passing::Owned
            };
            self.parameters.push(Parameter {
                is_implicit: self.may_be_unused,
                pattern: item.pattern.clone(),
                ..parameter(name, value_type, passing)
            });
        }
    }

    /// The index of the piece that has the output at `index`.
    fn piece_of(&self, index: usize) -> usize {
        let mut outputs: usize = 0;
        let holds = |piece: &Piece| {
            outputs += piece.types.len();
            outputs > index
        };
        self.pieces.iter().position(holds).unwrap_or(self.pieces.len())
    }
}

/// False only if no Rust of `alternative` can use the variable `name`.
fn may_read(alternative: &Alternative, name: &str) -> bool {
    let blocks = alternative.items.iter().filter_map(|item| match &item.symbol.kind {
        SymbolKind::Do { block, .. } => Some(block),
        _ => None,
    });
    let has_name = |body: &Rc<Snippet>| {
        body.text.split(|c: char| !c.is_alphanumeric() && c != '_').any(|word| word == name)
    };
    blocks.chain(&alternative.action).any(|body| body.mentions(name) || has_name(body))
}

impl Lowerer<'_> {
    /// The productions of the rule `form`, each with the span of its alternative.
    pub(super) fn alternatives(&mut self, form: FormId) -> Fallible<Vec<(Fragment, Span)>> {
        let FormKind::Rule(index, arguments) = self.grammar.forms[form].kind.clone() else {
            return Ok(Vec::new());
        };
        let within = Instance { rule: &self.scope.file.rules[index], arguments: &arguments };
        let result: ValueType = self.grammar.forms[form].value_type.clone();
        let mut productions: Vec<(Fragment, Span)> = Vec::new();
        let mut members: Vec<Vec<Member>> = Vec::new();
        for (number, alternative) in self.scope.file.rules[index].alternatives.iter().enumerate() {
            let formula: Option<Formula> =
                alternative.condition.as_ref().map(|condition| self.formula(condition, within));
            if formula == Some(Formula::FALSE) {
                // A tree has no place for an alternative with a member that matches nothing.
                let form: FormId =
                    self.intern(FormKind::Selector(String::new()), alternative.span)?;
                members.push(vec![Member::lone(form, Qualifiers::default())]);
                continue;
            }
            let precedence =
                alternative.precedence.as_ref().map(|name| self.scope.precedence(name));
            let attributes = Attributes {
                precedence: precedence.map_or(RulePrecedence::Undecided, RulePrecedence::Decided),
                prefer_shift: alternative.prefer_shift,
                span: alternative.span,
            };
            let (mut fragments, its_members): (Vec<Fragment>, Vec<Member>) =
                self.alternative(form, number, within, attributes, &result)?;
            members.push(its_members);
            for fragment in &mut fragments {
                fragment.bracket(self.role(Role::Alternative(form, number)));
                fragment
                    .conditions
                    .extend(formula.clone().filter(|formula| *formula != Formula::Constant(true)));
            }
            let &Alternative { glr, rank, weight, span, .. } = alternative;
            for fragment in fragments.iter_mut().filter(|_| self.has_markings) {
                fragment.markings.insert(0, Marking { alternative: span, glr, rank, weight });
            }
            if let Some(text) = &alternative.mistake {
                let text: Rc<str> = text.text.as_str().into();
                for fragment in &mut fragments {
                    fragment.mark_as_mistake(&text);
                }
            }
            productions.extend(fragments.into_iter().map(|fragment| (fragment, attributes.span)));
            if productions.len() > limits::PRODUCTIONS {
                return too_many(attributes.span).into();
            }
        }
        self.grammar.forms[form].members = Some(members);
        Ok(productions)
    }

    /// The alternative of the rule `owner` that has this number, and its members.
    fn alternative(
        &mut self,
        owner: FormId,
        number: usize,
        within: Instance,
        attributes: Attributes,
        result: &ValueType,
    ) -> Fallible<(Vec<Fragment>, Vec<Member>)> {
        let alternative: &Alternative = &within.rule.alternatives[number];
        let has_default: bool = alternative.action.is_none() && *result != ValueType::Unit;
        let symbols = alternative.items.iter().map(|item| &item.symbol);
        let default: Option<usize> = has_default.then(|| ast::yielded(symbols)[0]);

        let mut row = Row { may_be_unused: self.has_tree(), ..Row::default() };
        let mut members: Vec<Member> = Vec::new();
        let mut default_output: Option<usize> = None;
        for (index, item) in alternative.items.iter().enumerate() {
            let is_read = |name: &ast::Name| !self.has_tree() || may_read(alternative, &name.text);
            let wants_value: bool = item.variables().any(is_read) || default == Some(index);
            if let SymbolKind::Do { value_type, block } = &item.symbol.kind {
                let value_type: ValueType = self.written_type(value_type.as_ref(), within);
                self.mid_rule(&mut row, item, wants_value, block, &value_type, within)?;
                row.bind(item, wants_value, &value_type);
            } else {
                let form: FormId = self.resolve_bare(&item.symbol, within)?;
                let qualifiers: Qualifiers = self.qualifiers(&item.symbol);
                let piece: Piece = self
                    .piece(form)?
                    .bound(item.span_binding.is_some(), wants_value)
                    .qualified(qualifiers);
                if let SymbolKind::Edge(_) = item.symbol.kind {
                    row.pieces.push(piece);
                } else {
                    let role: Option<Role> = self.role(Role::Member(owner, number, members.len()));
                    row.pieces.push(piece.bracketed(role));
                    let is_ignored: bool = item.is_ignored || item.symbol.is_ignored();
                    members.push(Member {
                        form,
                        item: index,
                        is_yielded: default == Some(index),
                        is_ignored,
                        qualifiers,
                    });
                }
                row.bind(item, wants_value, &self.grammar.forms[form].value_type);
            }
            if default == Some(index) {
                default_output = Some(row.parameters.len() - 1);
            }
        }

        let mut whole: Piece = self.sequence(&row.pieces, attributes)?;
        let rule: &str = &within.rule.name.text;
        let Some(body) = &alternative.action else {
            whole.types = default_output.iter().map(|&index| whole.types[index].clone()).collect();
            for fragment in &mut whole.fragments {
                fragment.outputs =
                    default_output.iter().map(|&p| fragment.outputs[p].clone()).collect();
            }
            return Ok((self.converted(whole, result, rule, attributes.span), members));
        };
        let action = self.action(rule, row.parameters, result, body, attributes.span);
        for fragment in &mut whole.fragments {
            let arguments: Vec<Operand> = std::mem::take(&mut fragment.outputs);
            fragment.outputs = vec![self.call(action, arguments, fragment)];
        }
        Ok((whole.fragments, members))
    }

    /// A mid-rule action is a nonterminal. It takes in the symbols to its left as far as it reads
    /// them, and hands their values on. It is reduced just where an empty rule would be, and no
    /// parser has to reach below the top of its stacks.
    fn mid_rule(
        &mut self,
        row: &mut Row,
        item: &Item,
        wants_value: bool,
        block: &Rc<Snippet>,
        value_type: &ValueType,
        within: Instance,
    ) -> Fallible<()> {
        let span: Span = item.symbol.span;
        let read: Vec<usize> = (0..row.parameters.len())
            .filter(|&p| row.parameters[p].variables().any(|name| block.mentions(name)))
            .collect();
        let borrow = |parameter: &mut Parameter| {
            parameter.is_implicit = true;
            let is_mutable: bool = parameter.passing == Passing::OwnedMutable;
            let passing = if is_mutable { Passing::BorrowedMutably } else { Passing::Borrowed };
            Parameter { passing, ..parameter.clone() }
        };
        let parameters: Vec<Parameter> =
            read.iter().map(|&p| borrow(&mut row.parameters[p])).collect();
        let action = self.action(&within.rule.name.text, parameters, value_type, block, span);

        let reads_span: bool = self.grammar.actions[action].parameters.len() > read.len();
        let first_read: usize = read.first().map_or(row.pieces.len(), |&index| row.piece_of(index));
        let taken: Vec<Piece> = row.pieces.split_off(if reads_span { 0 } else { first_read });
        let mut piece: Piece = self.sequence(&taken, Attributes::plain(span))?;
        let first_output: usize = row.parameters.len() - piece.types.len();
        let precedence: RulePrecedence =
            piece.fragments.first().map_or(RulePrecedence::Undecided, |first| first.precedence);
        for fragment in &mut piece.fragments {
            let arguments = read.iter().map(|index| fragment.outputs[index - first_output].clone());
            let value: Operand = self.call(action, arguments.collect(), fragment);
            let end: usize = fragment.symbols.len();
            fragment.outputs.extend(item.span_binding.as_ref().map(|_| Operand::Span(end..end)));
            if wants_value {
                fragment.outputs.push(value);
            }
            fragment.precedence = RulePrecedence::Undecided;
        }
        piece.types.extend(item.span_binding.as_ref().map(|_| ValueType::Span));
        if wants_value {
            piece.types.push(value_type.clone());
        }

        let types: Vec<ValueType> = piece.types.clone();
        let (file, local) = self.scope.source.locate(span);
        let line: usize = file.line(local.start);
        let name: String =
            match *self.mid_rules.entry(line).and_modify(|count| *count += 1).or_insert(1) {
                1 => format!("do@{line}"),
                count => format!("do@{line}.{count}"),
            };
        let fragment: Fragment = self.bundle(piece, NonterminalKind::MidRule, &name, span)?;
        row.pieces.push(Piece { fragments: vec![Fragment { precedence, ..fragment }], types });
        Ok(())
    }
}
