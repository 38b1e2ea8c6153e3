//! Reads the conditions of `#[cfg]` as LALRPOP does. It knows only `feature`, `all`, `any` and `not`.

use super::cursor::Cursor;
use crate::diagnostics::{Code, Diagnostic, Fallible, Span};
use crate::tools::import::lalrpop::Package;
use crate::tools::import::lalrpop::presence::{ALWAYS, Features, NEVER, Presence};
use crate::tools::import::lalrpop::tree::{Cfg, Grammar, within};
use crate::tools::import::scanner::Token;

struct Evaluator<'a> {
    tokens: &'a [Token<'a>],
    features: &'a Features,
    package: &'a Package,
    warnings: Vec<Diagnostic>,
    /// Whether Rust would read the attributes of the current part in the same way.
    is_verbatim: bool,
}

/// Finds the presence of each part. Returns a warning for each test that LALRPOP never finds true.
pub fn evaluate(grammar: &mut Grammar, package: &Package) -> Fallible<Vec<Diagnostic>> {
    let Grammar { tokens, features, rules, external, .. } = grammar;
    let mut evaluator =
        Evaluator { tokens, features, package, warnings: Vec::new(), is_verbatim: true };
    for rule in rules {
        evaluator.part(&mut rule.cfg)?;
        for alternative in &mut rule.alternatives {
            evaluator.part(&mut alternative.cfg)?;
        }
    }
    for conversion in external.iter_mut().flat_map(|block| &mut block.conversions) {
        evaluator.part(&mut conversion.cfg)?;
    }
    Ok(evaluator.warnings)
}

impl Evaluator<'_> {
    fn part(&mut self, cfg: &mut Cfg) -> Fallible<()> {
        self.is_verbatim = true;
        for &span in &cfg.spans {
            let cursor = &mut Cursor::new(within(self.tokens, span));
            ["#", "[", "cfg", "("].into_iter().try_for_each(|text| cursor.expect(text))?;
            let operands: Vec<Presence> = cursor.list(")", |cursor| self.predicate(cursor))?;
            let presence: Presence = self.first(&operands).unwrap_or(NEVER);
            cfg.presence = self.features.and(cfg.presence, presence);
        }
        cfg.is_verbatim = self.is_verbatim;
        Ok(())
    }

    /// Where Rust takes exactly one operand, LALRPOP passes over any others.
    fn first(&mut self, operands: &[Presence]) -> Option<Presence> {
        self.is_verbatim &= operands.len() == 1;
        operands.first().copied()
    }

    fn predicate(&mut self, cursor: &mut Cursor) -> Fallible<Presence> {
        let (features, start): (&Features, Span) = (self.features, cursor.span());
        let name: String = cursor.name("a condition, such as `feature = \"x\"`")?.text;
        if cursor.eat("=") {
            let value: String = cursor.string()?.text;
            if name == "feature" {
                return Ok(self.feature(&value, cursor.since(start)));
            }
        } else if cursor.eat("(") {
            let operands: Vec<Presence> = cursor.list(")", |cursor| self.predicate(cursor))?;
            match name.as_str() {
                "not" => {
                    return Ok(self.first(&operands).map_or(NEVER, |first| features.not(first)));
                }
                "any" => return Ok(features.any(operands)),
                "all" => {
                    return Ok(operands.iter().fold(ALWAYS, |all, &next| features.and(all, next)));
                }
                _ => {}
            }
        }
        Ok(self.never(cursor.since(start), "LALRPOP knows only features in a `#[cfg]`"))
    }

    fn feature(&mut self, name: &str, span: Span) -> Presence {
        if name.contains(|letter: char| letter == '_' || letter.is_uppercase()) {
            let reason: &str =
                "LALRPOP knows Cargo's features in small letters, with `-` for each `_`";
            return self.never(span, reason);
        }
        let names: Vec<String> = self.package.cargo_names(name);
        self.is_verbatim &= names == [name];
        self.features.feature(names)
    }

    fn never(&mut self, span: Span, reason: &str) -> Presence {
        self.is_verbatim = false;
        let message: &str = "this is never true for LALRPOP, so the import takes it for false";
        let warning = Diagnostic::warning(Code::NotCarriedOver, message).at(span).note(reason);
        self.warnings.push(warning.help("in the new grammar, `#[cfg]` works as it does in Rust"));
        NEVER
    }
}
