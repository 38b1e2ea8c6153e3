//! Symbols with their names resolved and their template parameters replaced.

use std::ops::Index;
use std::rc::Rc;

use super::Lowerer;
use crate::collections::{IdVec, Map};
use crate::diagnostics::wording::quoted;
use crate::diagnostics::{Code, Diagnostic, Fallible, Span};
use crate::grammar::scope::{LISTS, ListKind, Meaning};
use crate::grammar::{Form, FormId, Member, TerminalId, ValueType};
use crate::limits;
use crate::syntax::Snippet;
use crate::syntax::ast::{self, Condition, Edge, Repetition, Rule, SymbolKind};

/// A term and its form have one number.
pub type TermId = FormId;

/// Equal terms share one nonterminal, wherever they are written.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Term {
    Terminal(TerminalId),
    /// The index of a rule in the file, and its arguments.
    Rule(usize, Vec<TermId>),
    Repeated(TermId, Repetition),
    /// An item and a separator.
    List(ListKind, TermId, TermId),
    Group(Vec<Choice>),
    Edge(Edge),
    /// A literal that is no token, and only steers conditions.
    Flag(String),
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Choice {
    pub terms: Vec<TermId>,
    /// The indices of the terms that make its value.
    pub yielded: Vec<usize>,
    /// For each term, whether it has `_:`.
    pub is_ignored: Vec<bool>,
}

pub struct TermInfo {
    pub term: Term,
    pub name: String,
    pub value_type: ValueType,
    /// Where it was first met.
    pub span: Span,
    size: usize,
}

#[derive(Default)]
pub struct Terms {
    infos: IdVec<TermId, TermInfo>,
    ids: Map<Term, TermId>,
    /// Under `#![tree]`, the members of each alternative of the rules that have been lowered.
    pub members: Map<TermId, Vec<Vec<Member>>>,
}

impl Terms {
    pub fn into_forms(mut self) -> IdVec<FormId, Form> {
        let repeated =
            |item, may_be_empty, may_repeat| Form::Repeated { item, may_be_empty, may_repeat };
        let members = |choice: &Choice| {
            let terms = (0..).zip(&choice.terms);
            terms
                .map(|(item, &form)| Member { form, item, is_ignored: choice.is_ignored[item] })
                .collect()
        };
        let form = |(id, info): (TermId, &TermInfo)| match info.term {
            Term::Terminal(terminal) => Form::Terminal(terminal),
            Term::Rule(index, _) => {
                self.members.remove(&id).map_or(Form::Unused, |members| Form::Rule(index, members))
            }
            Term::Repeated(item, sign) => {
                repeated(item, sign != Repetition::Many, sign != Repetition::Optional)
            }
            Term::List(kind, item, _) => repeated(item, kind != ListKind::Sep1, true),
            Term::Group(ref choices) => Form::Group(choices.iter().map(members).collect()),
            Term::Edge(_) => Form::Group(vec![Vec::new()]),
            Term::Flag(_) => Form::Unused,
        };
        self.infos.enumerate().map(form).collect()
    }
}

impl Index<TermId> for Terms {
    type Output = TermInfo;

    fn index(&self, id: TermId) -> &TermInfo {
        &self.infos[id]
    }
}

/// A rule with the arguments of one of its uses.
#[derive(Clone, Copy)]
pub struct Instance<'a> {
    pub rule: &'a Rule,
    pub arguments: &'a [TermId],
}

impl Term {
    fn parts(&self) -> Vec<TermId> {
        match self {
            Self::Terminal(_) | Self::Edge(_) | Self::Flag(_) => Vec::new(),
            Self::Rule(_, arguments) => arguments.clone(),
            Self::Repeated(item, _) => vec![*item],
            Self::List(_, item, separator) => vec![*item, *separator],
            Self::Group(choices) => {
                choices.iter().flat_map(|choice| choice.terms.clone()).collect()
            }
        }
    }
}

impl Lowerer<'_> {
    pub(super) fn resolve(&mut self, symbol: &ast::Symbol, within: Instance) -> Fallible<TermId> {
        const CHECKED: &str = "the rules were checked";
        let mut resolve_all = |symbols: &[ast::Symbol]| -> Fallible<Vec<TermId>> {
            symbols.iter().map(|symbol| self.resolve(symbol, within)).collect()
        };
        let term: Term = match &symbol.kind {
            SymbolKind::Named(name, arguments) => {
                if let Some(index) = within.rule.parameter(&name.text) {
                    return Ok(within.arguments[index]);
                }
                let arguments: Vec<TermId> = resolve_all(arguments)?;
                match self.scope.meaning(&name.text).expect(CHECKED) {
                    Meaning::Terminal(id) => Term::Terminal(id),
                    Meaning::Rule(index) => Term::Rule(index, arguments),
                    Meaning::List(kind) => Term::List(kind, arguments[0], arguments[1]),
                }
            }
            SymbolKind::Literal(text) => self.literal(text),
            SymbolKind::Ignored(inner) => return self.resolve(inner, within),
            SymbolKind::Edge(edge) => Term::Edge(*edge),
            SymbolKind::Repeated(item, repetition) => {
                Term::Repeated(self.resolve(item, within)?, *repetition)
            }
            SymbolKind::Group(choices) => {
                let choice = |symbols: &Vec<ast::Symbol>| {
                    Ok(Choice {
                        terms: resolve_all(symbols)?,
                        yielded: ast::yielded(symbols.iter()),
                        is_ignored: symbols.iter().map(ast::Symbol::is_ignored).collect(),
                    })
                };
                let choices: Vec<Choice> = choices.iter().map(choice).collect::<Fallible<_>>()?;
                match &choices[..] {
                    [only] if only.terms.len() == 1 && only.yielded == [0] => {
                        return Ok(only.terms[0]);
                    }
                    _ => Term::Group(choices),
                }
            }
            SymbolKind::Do { .. } => unreachable!("an alternative lowers its own mid-rule actions"),
        };
        self.intern(term, symbol.span)
    }

    fn literal(&self, text: &str) -> Term {
        self.scope.literal(text).map_or_else(|| Term::Flag(text.to_owned()), Term::Terminal)
    }

    pub(super) fn holds(&self, condition: &Condition, within: Instance) -> bool {
        let index: Option<usize> = within.rule.parameter(&condition.parameter.text);
        let argument: Option<&Term> = index.map(|index| &self.terms[within.arguments[index]].term);
        condition.holds(|text| argument == Some(&self.literal(text)))
    }

    pub(super) fn intern(&mut self, term: Term, span: Span) -> Fallible<TermId> {
        if let Some(&id) = self.terms.ids.get(&term) {
            return Ok(id);
        }
        let size: usize = 1 + term.parts().iter().map(|&part| self.terms[part].size).sum::<usize>();
        if let Term::Rule(index, _) = term
            && (size > limits::TEMPLATE_SYMBOLS || self.terms.infos.len() > 4 * limits::PRODUCTIONS)
        {
            let name: &str = &self.scope.file.rules[index].name.text;
            return Diagnostic::error(
                Code::EndlessExpansion,
                format!("`{name}` expands without end"),
            )
            .label(span, "each use makes another, with larger arguments")
            .note(format!("arguments may have at most {} symbols", limits::TEMPLATE_SYMBOLS))
            .into();
        }
        let (name, value_type) = (self.name_of(&term), self.type_of(&term));
        if value_type.size() > limits::TYPE_WORDS {
            let message =
                format!("written out, this type has more than {} words", limits::TYPE_WORDS);
            return Diagnostic::error(Code::Limit, message).at(span).into();
        }
        let id =
            self.terms.infos.push(TermInfo { term: term.clone(), name, value_type, span, size });
        self.terms.ids.insert(term, id);
        Ok(id)
    }

    fn name_of(&self, term: &Term) -> String {
        let join = |ids: &[TermId], separator: &str| {
            ids.iter().map(|&id| self.terms[id].name.as_str()).collect::<Vec<_>>().join(separator)
        };
        let applied = |name: &str| match &term.parts()[..] {
            [] => name.to_owned(),
            arguments => format!("{name}<{}>", join(arguments, ", ")),
        };
        match term {
            Term::Terminal(id) => self.grammar.terminals[*id].name.clone(),
            Term::Edge(edge) => edge.sign().to_owned(),
            Term::Flag(text) => quoted(text),
            Term::Rule(index, _) => applied(&self.scope.file.rules[*index].name.text),
            Term::List(kind, ..) => applied(LISTS[*kind as usize].0),
            Term::Repeated(item, sign) => format!("{}{}", self.terms[*item].name, sign.sign()),
            Term::Group(choices) => {
                let texts: Vec<String> =
                    choices.iter().map(|choice| join(&choice.terms, " ")).collect();
                format!("({})", texts.join(" | "))
            }
        }
    }

    fn type_of(&self, term: &Term) -> ValueType {
        let of = |id: TermId| Rc::new(self.terms[id].value_type.clone());
        match term {
            Term::Terminal(id) => self.grammar.terminals[*id].value_type.clone(),
            Term::Edge(_) => ValueType::Offset,
            Term::Flag(_) if self.grammar.rust.extern_type.is_some() => ValueType::Unit,
            Term::Flag(_) => self.grammar.text_type(),
            Term::Rule(index, arguments) => {
                let rule: &Rule = &self.scope.file.rules[*index];
                self.written_type(rule.value_type.as_ref(), Instance { rule, arguments })
            }
            Term::Repeated(item, Repetition::Optional) => ValueType::Option(of(*item)),
            Term::Repeated(item, _) | Term::List(_, item, _) => ValueType::List(of(*item)),
            Term::Group(choices) => {
                let indices = choices[0].yielded.iter();
                let types =
                    indices.map(|&index| self.terms[choices[0].terms[index]].value_type.clone());
                ValueType::product(&types.collect::<Vec<_>>())
            }
        }
    }

    pub(super) fn written_type(
        &self,
        snippet: Option<&Rc<Snippet>>,
        within: Instance,
    ) -> ValueType {
        let names = within.rule.parameters.iter().map(|parameter| parameter.text.clone());
        let types =
            within.arguments.iter().map(|&argument| self.terms[argument].value_type.clone());
        ValueType::written(snippet, names.zip(types).collect())
    }
}
