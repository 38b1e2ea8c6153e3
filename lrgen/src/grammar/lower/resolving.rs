//! Makes forms of symbols: resolves their names, and replaces their template parameters.

use std::rc::Rc;

use super::Lowerer;
use crate::diagnostics::wording::quoted;
use crate::diagnostics::{Code, Diagnostic, Fallible, Span};
use crate::grammar::scope::{LISTS, ListKind, Meaning};
use crate::grammar::{Form, FormId, FormKind, Member, ValueType};
use crate::limits;
use crate::syntax::Snippet;
use crate::syntax::ast::{self, Condition, Repetition, Rule, SymbolKind};

/// A rule with the arguments of one of its uses.
#[derive(Clone, Copy)]
pub struct Instance<'a> {
    pub rule: &'a Rule,
    pub arguments: &'a [FormId],
}

impl Lowerer<'_> {
    /// A symbol with marks becomes a group of one.
    pub(super) fn resolve(&mut self, symbol: &ast::Symbol, within: Instance) -> Fallible<FormId> {
        let (form, marked) = (self.resolve_unmarked(symbol, within)?, symbol.marked);
        if marked.is_none() {
            return Ok(form);
        }
        let member = Member { form, item: 0, is_yielded: true, is_ignored: false, marked };
        self.intern(FormKind::Group(vec![vec![member]]), symbol.span)
    }

    /// The form of `symbol` without its marks.
    pub(super) fn resolve_unmarked(
        &mut self,
        symbol: &ast::Symbol,
        within: Instance,
    ) -> Fallible<FormId> {
        const CHECKED: &str = "the rules were checked";
        let kind: FormKind = match &symbol.kind {
            SymbolKind::Named(name, arguments) => {
                if let Some(index) = within.rule.parameter(&name.text) {
                    return Ok(within.arguments[index]);
                }
                let arguments = arguments.iter().map(|symbol| self.resolve(symbol, within));
                let arguments: Vec<FormId> = arguments.collect::<Fallible<_>>()?;
                match self.scope.meaning(&name.text).expect(CHECKED) {
                    Meaning::Terminal(id) => FormKind::Terminal(id),
                    Meaning::Rule(index) => FormKind::Rule(index, arguments),
                    Meaning::List(list) => {
                        let sign =
                            if list == ListKind::Sep1 { Repetition::Many } else { Repetition::Any };
                        FormKind::Repeated(arguments[0], sign, Some((list, arguments[1])))
                    }
                }
            }
            SymbolKind::Literal(text) => self.literal(text),
            SymbolKind::Ignored(inner) => return self.resolve(inner, within),
            SymbolKind::Edge(edge) => FormKind::Edge(*edge),
            SymbolKind::Repeated(item, repetition) => {
                FormKind::Repeated(self.resolve(item, within)?, *repetition, None)
            }
            SymbolKind::Group(choices) => {
                let choice = |symbols: &Vec<ast::Symbol>| {
                    let yielded: Vec<usize> = ast::yielded(symbols.iter());
                    let member = |(item, symbol): (usize, &ast::Symbol)| {
                        Ok(Member {
                            form: self.resolve_unmarked(symbol, within)?,
                            item,
                            is_yielded: yielded.contains(&item),
                            is_ignored: symbol.is_ignored(),
                            marked: symbol.marked,
                        })
                    };
                    symbols.iter().enumerate().map(member).collect()
                };
                let choices: Vec<Vec<Member>> =
                    choices.iter().map(choice).collect::<Fallible<_>>()?;
                match &choices[..] {
                    [only] if only.len() == 1 && only[0].is_yielded && only[0].marked.is_none() => {
                        return Ok(only[0].form);
                    }
                    _ => FormKind::Group(choices),
                }
            }
            SymbolKind::Do { .. } => unreachable!("an alternative lowers its own mid-rule actions"),
        };
        self.intern(kind, symbol.span)
    }

    fn literal(&self, text: &str) -> FormKind {
        self.scope.literal(text).map_or_else(|| FormKind::Flag(text.to_owned()), FormKind::Terminal)
    }

    pub(super) fn holds(&self, condition: &Condition, within: Instance) -> bool {
        let index: Option<usize> = within.rule.parameter(&condition.parameter.text);
        let argument: Option<&FormKind> =
            index.map(|index| &self.grammar.forms[within.arguments[index]].kind);
        condition.holds(|text| argument == Some(&self.literal(text)))
    }

    pub(super) fn intern(&mut self, kind: FormKind, span: Span) -> Fallible<FormId> {
        if let Some(&id) = self.form_ids.get(&kind) {
            return Ok(id);
        }
        let size: usize =
            1 + kind.arguments().iter().map(|&part| self.grammar.forms[part].size).sum::<usize>();
        if let FormKind::Rule(index, _) = kind
            && (size > limits::TEMPLATE_SYMBOLS
                || self.grammar.forms.len() > 4 * limits::PRODUCTIONS)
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
        let (name, value_type) = (self.name_of(&kind), self.type_of(&kind));
        if value_type.size() > limits::TYPE_WORDS {
            let message =
                format!("written out, this type has more than {} words", limits::TYPE_WORDS);
            return Diagnostic::error(Code::Limit, message).at(span).into();
        }
        let id = self.grammar.forms.push(Form {
            kind: kind.clone(),
            name,
            value_type,
            span,
            size,
            members: None,
        });
        self.form_ids.insert(kind, id);
        Ok(id)
    }

    fn name_of(&self, kind: &FormKind) -> String {
        let join = |ids: &[FormId], separator: &str| {
            ids.iter()
                .map(|&id| self.grammar.forms[id].name.as_str())
                .collect::<Vec<_>>()
                .join(separator)
        };
        let applied = |name: &str| match &kind.arguments()[..] {
            [] => name.to_owned(),
            arguments => format!("{name}<{}>", join(arguments, ", ")),
        };
        match kind {
            FormKind::Terminal(id) => self.grammar.terminals[*id].name.clone(),
            FormKind::Edge(edge) => edge.sign().to_owned(),
            FormKind::Flag(text) => quoted(text),
            FormKind::Rule(index, _) => applied(&self.scope.file.rules[*index].name.text),
            FormKind::Repeated(.., Some((list, _))) => applied(LISTS[*list as usize].0),
            FormKind::Repeated(item, sign, None) => {
                format!("{}{}", self.grammar.forms[*item].name, sign.sign())
            }
            FormKind::Group(choices) => {
                let member = |member: &Member| {
                    let marks = member.marked.map(|marked| marked.marks).unwrap_or_default();
                    format!("{marks}{}", self.grammar.forms[member.form].name)
                };
                let text =
                    |choice: &Vec<Member>| choice.iter().map(member).collect::<Vec<_>>().join(" ");
                let texts: Vec<String> = choices.iter().map(text).collect();
                format!("({})", texts.join(" | "))
            }
        }
    }

    fn type_of(&self, kind: &FormKind) -> ValueType {
        let of = |id: FormId| Rc::new(self.grammar.forms[id].value_type.clone());
        match kind {
            FormKind::Terminal(id) => self.grammar.terminals[*id].value_type.clone(),
            FormKind::Edge(_) => ValueType::Offset,
            FormKind::Flag(_) if self.grammar.rust.extern_type.is_some() => ValueType::Unit,
            FormKind::Flag(_) => self.grammar.text_type(),
            FormKind::Rule(index, arguments) => {
                let rule: &Rule = &self.scope.file.rules[*index];
                self.written_type(rule.value_type.as_ref(), Instance { rule, arguments })
            }
            FormKind::Repeated(item, Repetition::Optional, _) => ValueType::Option(of(*item)),
            FormKind::Repeated(item, ..) => ValueType::List(of(*item)),
            FormKind::Group(choices) => {
                let yielded = choices[0].iter().filter(|member| member.is_yielded);
                let types =
                    yielded.map(|member| self.grammar.forms[member.form].value_type.clone());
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
        let types = within
            .arguments
            .iter()
            .map(|&argument| self.grammar.forms[argument].value_type.clone());
        ValueType::written(snippet, names.zip(types).collect())
    }
}
