//! Items that stop the build of a module that would be wrong.

#[cfg(feature = "cli")]
use crate::collections::distinct;
use crate::diagnostics::wording::quoted;

/// Items that stop the build of a committed module unless each condition is as it was.
#[cfg(feature = "cli")]
pub fn require_configuration(predicates: &[(String, bool)]) -> String {
    let item = |(predicate, held): &(String, bool)| {
        let changed: String = if *held { format!("not({predicate})") } else { predicate.clone() };
        let reason: String = format!(
            "this parser was generated where `{predicate}` is {held}: \
             generate it again, with `--features` and `--cfg` as in this build"
        );
        format!("\n#[cfg({changed})]\n#[rustfmt::skip]\n{}", failure(&reason))
    };
    distinct(predicates).into_iter().map(item).collect()
}

/// A module that fails to compile, to stand in for one that could not be made.
pub fn failure(reason: &str) -> String {
    format!("::core::compile_error!({});\n", quoted(reason))
}
