//! Makes actions, and the steps that call them.

use std::rc::Rc;

use super::Lowerer;
use super::pieces::{Fragment, Piece};
use crate::diagnostics::Span;
use crate::grammar::{Action, ActionId, Operand, Parameter, Passing, Step, ValueType};
use crate::syntax::Snippet;

/// The variable that holds the range of the whole alternative.
const SPAN: &str = "span";

impl Lowerer<'_> {
    /// An action with these `parameters`, and after them `span` if it reads that.
    pub(super) fn action(
        &mut self,
        rule: &str,
        mut parameters: Vec<Parameter>,
        result: &ValueType,
        body: &Rc<Snippet>,
        span: Span,
    ) -> ActionId {
        let rust = &self.scope.file.rust;
        let is_free = |name: &str| {
            body.mentions(name)
                && parameters.iter().flat_map(Parameter::variables).all(|variable| variable != name)
        };
        let names = || rust.context.parameters.iter().map(|parameter| parameter.name.text.as_str());
        let context: Vec<usize> =
            names().enumerate().filter(|(_, name)| is_free(name)).map(|(index, _)| index).collect();
        if is_free(SPAN) && names().all(|name| name != SPAN) {
            parameters.push(implicit(SPAN, ValueType::Span));
        }
        // A macro such as `bail!` may hide a `return`.
        let is_fallible = body.has_early_exit || body.has_macro_call && rust.error_type.is_some();
        let is_imported = |path: &Snippet| {
            path.words.iter().any(|word| word.text == "report" && !word.starts_path)
        };
        let reports: bool =
            body.has_report && rust.error_type.is_some() && !rust.uses.iter().any(is_imported);
        let (rule, result, body) = (rule.to_owned(), result.clone(), Some(body.clone()));
        self.add_action(Action {
            rule,
            parameters,
            context,
            result,
            body,
            is_fallible,
            reports,
            span,
        })
    }

    fn add_action(&mut self, action: Action) -> ActionId {
        let key = (action.span, action.parameters.clone(), action.result.clone());
        *self.actions.entry(key).or_insert_with(|| self.grammar.actions.push(action))
    }

    /// Adds a call to `fragment`, whose span follows `arguments` as often as the action needs it.
    pub(super) fn call(
        &self,
        id: ActionId,
        mut arguments: Vec<Operand>,
        fragment: &mut Fragment,
    ) -> Operand {
        let action: &Action = &self.grammar.actions[id];
        arguments
            .resize(action.parameters.len() + usize::from(action.is_fallible), fragment.span());
        if !action.context.is_empty() {
            fragment.action_ends.push((id, fragment.symbols.len()));
        }
        fragment.add(Step::Call(id, arguments))
    }

    /// The fragments of `piece`, each with its outputs as one value of the type `result`. If that
    /// is spelled differently, rustc gets to compare the two on the line of `span`.
    pub(super) fn converted(
        &mut self,
        piece: Piece,
        result: &ValueType,
        rule: &str,
        span: Span,
    ) -> Vec<Fragment> {
        let found = ValueType::product(&piece.types);
        let fragments = piece.fragments.into_iter().map(Fragment::packed);
        if found == *result {
            return fragments.collect();
        }
        let action: ActionId = self.add_action(Action {
            rule: rule.to_owned(),
            parameters: vec![implicit("default_value", found)],
            context: Vec::new(),
            result: result.clone(),
            body: None,
            is_fallible: false,
            reports: false,
            span,
        });
        fragments
            .map(|fragment| fragment.finish(|value| Step::Call(action, value.to_vec())))
            .collect()
    }
}

fn implicit(name: &str, value_type: ValueType) -> Parameter {
    Parameter {
        name: name.to_owned(),
        pattern: None,
        value_type,
        passing: Passing::Owned,
        is_implicit: true,
    }
}
