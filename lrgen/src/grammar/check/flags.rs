//! Mistakes in the names of flags and in conditions, and flags that change nothing.

use super::rules::distinct;
use crate::collections::Set;
use crate::diagnostics::{Code, Diagnostic, Diagnostics, wording};
use crate::grammar::scope::Scope;
use crate::limits;
use crate::syntax::Condition;
use crate::syntax::ast::{Name, Rule};

pub fn flags(scope: &Scope, diagnostics: &mut Diagnostics) {
    let (file, errors_before) = (scope.file, diagnostics.error_count());
    distinct(&file.flags, "declared", diagnostics);
    if let Some(excess) = file.flags.get(limits::FLAGS) {
        let message = format!("the grammar has more than {} flags", limits::FLAGS);
        return diagnostics.push(Diagnostic::error(Code::Limit, message).at(excess.span));
    }
    let (mut asked, mut set): (Set<&str>, Set<&str>) = Default::default();
    for rule in &file.rules {
        let conditions =
            rule.alternatives.iter().filter_map(|alternative| alternative.condition.as_ref());
        for atom in conditions.flat_map(Condition::atoms) {
            match atom {
                Condition::Is(parameter, _) => {
                    diagnostics.extend(unknown_parameter(scope, rule, parameter));
                }
                Condition::Flag(flag) => {
                    asked.insert(&flag.text);
                    look_up(scope, rule, flag, diagnostics);
                }
                _ => {}
            }
        }
        rule.walk(|symbol| {
            for setting in &symbol.settings {
                set.extend((setting.value == Some(true)).then_some(setting.flag.text.as_str()));
                look_up(scope, rule, &setting.flag, diagnostics);
            }
        });
    }
    let is_sound: bool = file.damage.is_empty() && diagnostics.error_count() == errors_before;
    let is_judged = |flag: &&Name| is_sound && !super::usage::may_be_unused(scope, &flag.text);
    for Name { text, span } in file.flags.iter().filter(is_judged) {
        let (message, help): (String, String) = if !asked.contains(text.as_str()) {
            (
                format!("no condition names the flag `{text}`"),
                format!("put `if {text}` after an alternative, or remove the flag"),
            )
        } else if !set.contains(text.as_str()) {
            (
                format!("nothing sets the flag `{text}`"),
                format!("it is off at each `pub` rule: put `[+{text}]` after a symbol"),
            )
        } else {
            continue;
        };
        diagnostics.push(Diagnostic::warning(Code::UnusedFlag, message).at(*span).help(help));
    }
}

fn look_up(scope: &Scope, rule: &Rule, flag: &Name, diagnostics: &mut Diagnostics) {
    let (declared, text) = (scope.file.flags.iter().map(|name| name.text.as_str()), &flag.text);
    if declared.clone().all(|name| name != text) {
        let advice = || match rule.parameter(text) {
            Some(_) => {
                format!("that is a parameter: compare it with a literal, as in `{text} == \"a\"`")
            }
            None => format!("declare it with `flags {text};`"),
        };
        scope.report_unknown("flag", flag, declared, advice, diagnostics);
    }
}

fn unknown_parameter(scope: &Scope, rule: &Rule, Name { text, span }: &Name) -> Option<Diagnostic> {
    rule.parameter(text).is_none().then(|| {
        let parameters = rule.parameters.iter().map(|parameter| parameter.text.as_str());
        let advice = || {
            if scope.file.flags.iter().any(|flag| flag.text == *text) {
                format!("a flag is a condition by itself: write `{text}` or `!{text}`")
            } else {
                "a condition chooses among the alternatives of a template, by an argument"
                    .to_owned()
            }
        };
        Diagnostic::error(
            Code::UnknownName,
            format!("`{}` has no parameter `{text}`", rule.name.text),
        )
        .at(*span)
        .suggest_or(wording::closest(text, parameters), advice)
    })
}
