//! Items that stop the build of a module that would be wrong.

use super::GENERATED;
use crate::collections::distinct;
use crate::diagnostics::wording::{printable, quoted};
use crate::syntax::{Atom, Predicate};

/// Items that fail to compile where one of the `predicates` comes out otherwise than it did for lrgen.
/// `complaint` has the message for each atom that is to blame.
///
/// The items also show the predicates to rustc, which warns of a name or a feature that nothing declares.
pub fn require_configuration(
    predicates: &[Predicate],
    complaint: &dyn Fn(&Atom) -> String,
) -> String {
    let blame = |atom: &Atom| {
        let changed: String = claim(&atom.text, !atom.holds);
        format!("    #[cfg({changed})]\n    {}", compile_error(&complaint(atom)))
    };
    let item = |predicate: &Predicate| {
        let unchanged: String = claim(&predicate.text, predicate.holds);
        let errors: String = distinct(&predicate.atoms).into_iter().map(blame).collect();
        // rustdoc gets neither the profile nor `RUSTFLAGS`, and runs no parser.
        let mut item: String =
            format!("#[cfg(not(any(doc, doctest, {unchanged})))]\nconst _: () = {{\n{errors}}};\n");
        // A name that is set is no slip of the pen, even if nothing declares it.
        if predicate.atoms.iter().any(|atom| atom.holds && atom.is_custom) {
            let inner: String =
                item.lines().fold(String::new(), |text, line| text + "    " + line + "\n");
            item = format!("#[allow(unexpected_cfgs)]\nconst _: () = {{\n{inner}}};\n");
        }
        format!("\n#[rustfmt::skip]\n{item}")
    };
    distinct(predicates).into_iter().map(item).collect()
}

/// The condition that `condition` has this `value`.
fn claim(condition: &str, value: bool) -> String {
    if value { condition.to_owned() } else { format!("not({condition})") }
}

/// A module that fails to compile, to stand in for one that could not be made.
pub fn failure(reason: &str) -> String {
    format!("{GENERATED}\n{}", compile_error(reason))
}

fn compile_error(reason: &str) -> String {
    format!("::core::compile_error!({});\n", quoted(&printable(reason)))
}
