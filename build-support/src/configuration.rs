//! The features and the target that Cargo builds for.

use std::env;

/// What `#[cfg]` finds set in the package: names alone, as `unix`, and names with a value.
#[must_use]
pub fn configuration() -> Vec<(String, Option<String>)> {
    let variables = env::vars_os().filter_map(|(key, value)| {
        Some((key.to_str()?.strip_prefix("CARGO_CFG_")?.to_lowercase(), value.into_string().ok()?))
    });
    variables.flat_map(|(name, values)| settings(&name, &values)).collect()
}

/// Cargo writes a name alone and a name with an empty value alike.
fn settings(name: &str, values: &str) -> Vec<(String, Option<String>)> {
    let alone: Option<Option<String>> = values.is_empty().then_some(None);
    let values = values.split(',').map(|value| Some(value.to_owned()));
    values.chain(alone).map(|value| (name.to_owned(), value)).collect()
}
