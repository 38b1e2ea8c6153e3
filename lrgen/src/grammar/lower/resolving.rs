//! Makes forms of symbols: resolves their names, and replaces their template parameters.

use std::rc::Rc;

use super::Lowerer;
use crate::collections::distinct;
use crate::diagnostics::wording::quoted;
use crate::diagnostics::{Code, Diagnostic, Fallible, Span};
use crate::grammar::flags::{Formula, Settings};
use crate::grammar::scope::{LISTS, ListKind, Meaning, OR_KEYWORD};
use crate::grammar::{
    Form, FormId, FormKind, Member, Not, Qualifiers, TerminalId, ValueType, or_keyword,
};
use crate::limits;
use crate::syntax::ast::{self, Repetition, Rule, SymbolKind, TokenName};
use crate::syntax::{Condition, Exclusion, Snippet};

const CHECKED: &str = "the rules were checked";

/// A rule with the arguments of one of its uses.
#[derive(Clone, Copy)]
pub struct Instance<'a> {
    pub rule: &'a Rule,
    pub arguments: &'a [FormId],
}

impl Lowerer<'_> {
    /// A symbol with qualifiers becomes a group of one.
    pub(super) fn resolve(&mut self, symbol: &ast::Symbol, within: Instance) -> Fallible<FormId> {
        let (form, qualifiers) = (self.resolve_bare(symbol, within)?, self.qualifiers(symbol));
        if qualifiers == Qualifiers::default() {
            return Ok(form);
        }
        self.intern(FormKind::Group(vec![vec![Member::lone(form, qualifiers)]]), symbol.span)
    }

    pub(super) fn qualifiers(&mut self, symbol: &ast::Symbol) -> Qualifiers {
        let terminal = |name: &TokenName| self.scope.terminal(name).expect(CHECKED);
        let starts = symbol
            .exclusions
            .iter()
            .map(|start| (terminal(&start.first), start.second.as_ref().map(terminal)));
        let (starts, mut tokens) =
            (distinct(starts), symbol.exclusions.iter().flat_map(Exclusion::tokens));
        let span: Option<Span> = tokens
            .next()
            .map(|first| first.name().span.to(tokens.last().unwrap_or(first).name().span));
        Qualifiers {
            marked: symbol.marked,
            not: span.map(|span| Not { list: self.grammar.exclusions.intern(&starts), span }),
            settings: Settings::new(&symbol.settings, &self.scope.file.flags),
        }
    }

    /// The form of `symbol` without its qualifiers.
    pub(super) fn resolve_bare(
        &mut self,
        symbol: &ast::Symbol,
        within: Instance,
    ) -> Fallible<FormId> {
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
                    Meaning::OrKeyword => self.or_keyword(arguments[0], symbol.span)?,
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
                            form: self.resolve_bare(symbol, within)?,
                            item,
                            is_yielded: yielded.contains(&item),
                            is_ignored: symbol.is_ignored(),
                            qualifiers: self.qualifiers(symbol),
                        })
                    };
                    symbols.iter().enumerate().map(member).collect()
                };
                let choices: Vec<Vec<Member>> =
                    choices.iter().map(choice).collect::<Fallible<_>>()?;
                match &choices[..] {
                    [only]
                        if only.len() == 1
                            && only[0].is_yielded
                            && only[0].qualifiers == Qualifiers::default() =>
                    {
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
        self.scope
            .literal(text)
            .map_or_else(|| FormKind::Selector(text.to_owned()), FormKind::Terminal)
    }

    fn or_keyword(&mut self, argument: FormId, span: Span) -> Fallible<FormKind> {
        let has_pattern =
            |token: TerminalId| self.grammar.lex_rules().any(|rule| rule.terminal == Some(token));
        let token: TerminalId = match self.grammar.forms[argument].kind {
            FormKind::Terminal(token) if has_pattern(token) => token,
            _ => {
                return Diagnostic::error(
                    Code::TemplateArity,
                    format!("`{OR_KEYWORD}` takes a token that has a pattern"),
                )
                .label(span, format!("`{}` is none", self.grammar.forms[argument].name))
                .note("it stands for that token, and for each keyword that the pattern matches")
                .into();
            }
        };
        let mut choices: Vec<Vec<Member>> = Vec::new();
        for id in [token].into_iter().chain(or_keyword::keywords(self.grammar, token)) {
            choices.push(vec![Member::lone(
                self.intern(FormKind::Terminal(id), span)?,
                Qualifiers::default(),
            )]);
        }
        Ok(FormKind::OrKeyword(argument, choices))
    }

    pub(super) fn formula(&self, condition: &Condition, within: Instance) -> Formula {
        let is_argument = |parameter: &str, text: &str| {
            let index: Option<usize> = within.rule.parameter(parameter);
            index.is_some_and(|index| {
                self.grammar.forms[within.arguments[index]].kind == self.literal(text)
            })
        };
        Formula::new(condition, &self.scope.file.flags, &is_argument)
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
            FormKind::Selector(text) => quoted(text),
            FormKind::Rule(index, _) => applied(&self.scope.file.rules[*index].name.text),
            FormKind::OrKeyword(..) => applied(OR_KEYWORD),
            FormKind::Repeated(.., Some((list, _))) => applied(LISTS[*list as usize].0),
            FormKind::Repeated(item, sign, None) => {
                format!("{}{}", self.grammar.forms[*item].name, sign.sign())
            }
            FormKind::Group(choices) => {
                let member = |member: &Member| {
                    let marks =
                        member.qualifiers.marked.map(|marked| marked.marks).unwrap_or_default();
                    format!("{marks}{}", self.grammar.forms[member.form].name)
                };
                let text =
                    |choice: &Vec<Member>| choice.iter().map(member).collect::<Vec<_>>().join(" ");
                let texts: Vec<String> = choices.iter().map(text).collect();
                match &choices[..] {
                    // The group may be only the bearer of a setting or a `#[not]`.
                    [only] if only.len() == 1 && only[0].qualifiers.marked.is_none() => {
                        texts.concat()
                    }
                    _ => format!("({})", texts.join(" | ")),
                }
            }
        }
    }

    fn type_of(&self, kind: &FormKind) -> ValueType {
        let of = |id: FormId| Rc::new(self.grammar.forms[id].value_type.clone());
        match kind {
            FormKind::Terminal(id) => self.grammar.terminals[*id].value_type.clone(),
            FormKind::Edge(_) => ValueType::Offset,
            FormKind::OrKeyword(token, _) => self.grammar.forms[*token].value_type.clone(),
            FormKind::Selector(_) if self.grammar.rust.extern_type.is_some() => ValueType::Unit,
            FormKind::Selector(_) => self.grammar.text_type(),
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
