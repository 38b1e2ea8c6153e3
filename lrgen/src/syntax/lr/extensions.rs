//! `#[extend] rule`, which adds alternatives to a rule that is declared elsewhere.

use super::Reader;
use crate::collections::Map;
use crate::diagnostics::{Code, Diagnostic, Fallible, wording};
use crate::syntax::ast::{Name, Rule};

impl Reader<'_> {
    /// Moves the alternatives of each extension to its rule. They keep their order in the text.
    pub(super) fn merge_extensions(&mut self) {
        let names = self.file.rules.iter().map(|rule| rule.name.text.clone());
        let indices: Map<String, usize> = names.zip(0..).collect();
        for extension in std::mem::take(&mut self.extensions) {
            let Name { text, span } = &extension.name;
            if let Some(&index) = indices.get(text) {
                self.diagnostics.take(merge(extension, &mut self.file.rules[index]));
            } else if self.file.damage.is_empty() {
                let closest = wording::closest(text, indices.keys().map(String::as_str));
                let advice = || "remove `#[extend]` to declare it here".to_owned();
                let message = format!("there is no rule `{text}` to extend");
                let unknown = Diagnostic::error(Code::UnknownName, message).at(*span);
                self.diagnostics.push(unknown.suggest_or(closest, advice));
            }
        }
        for rule in &mut self.file.rules {
            rule.alternatives.sort_by_key(|alternative| alternative.span);
        }
    }
}

fn merge(extension: Rule, rule: &mut Rule) -> Fallible<()> {
    let refusal = |code: Code, message: &str| {
        let diagnostic = Diagnostic::error(code, message).at(extension.name.span);
        diagnostic.label(rule.name.span, "the rule is declared here").into()
    };
    let has_more: bool = extension.is_public
        || extension.is_inline
        || extension.value_type.is_some()
        || extension.display_name.is_some()
        || extension.node.is_some()
        || extension.flatten.is_some();
    if has_more {
        let message = "an extension has the type, the visibility and the attributes of its rule";
        return refusal(Code::BadAttribute, message);
    }
    let parameters = extension.parameters.iter().map(|parameter| &parameter.text);
    if !parameters.eq(rule.parameters.iter().map(|parameter| &parameter.text)) {
        return refusal(Code::TemplateArity, "an extension repeats the parameters of its rule");
    }
    rule.alternatives.extend(extension.alternatives);
    Ok(())
}
