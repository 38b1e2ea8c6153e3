//! Reads `#[allow(..)]`, which names the codes of warnings.

use super::attributes::Attribute;
use super::cursor::Cursor;
use crate::diagnostics::{Code, Diagnostic, Fallible, Span, wording};
use crate::syntax::concrete::{NodeKind, Role};

pub fn codes(attribute: &mut Attribute) -> Fallible<Vec<Code>> {
    attribute.argument(|cursor| {
        let mut codes: Vec<Code> = vec![code(cursor)?];
        while cursor.eat_punct(",") && !cursor.is_empty() {
            codes.push(code(cursor)?);
        }
        Ok(codes)
    })
}

/// Its words are joined by `-`, as messages have them, or by `_`, as the names of Rust's lints are.
fn code(cursor: &mut Cursor) -> Fallible<Code> {
    let (start, mut words): (Span, Vec<&str>) = (cursor.span(), Vec::new());
    while words.is_empty() || cursor.eat_punct("-") {
        let what: &str = "the code of a warning, such as `unused-token`";
        words.push(cursor.word().ok_or_else(|| cursor.expected(what))?);
        cursor.advance();
    }
    cursor.mark_from(NodeKind::Name(Role::Setting), start);
    let name: String = words.join("-").replace('_', "-");
    let advice =
        || "only a warning can be allowed; its code stands in brackets before its text".to_owned();
    Code::OF_WARNINGS.into_iter().find(|code| code.name() == name).ok_or_else(|| {
        Diagnostic::error(Code::BadAttribute, format!("no warning has the code `{name}`"))
            .at(start.to(cursor.previous_span()))
            .suggest_or(wording::closest(&name, Code::OF_WARNINGS.map(Code::name)), advice)
            .into()
    })
}
