//! The features and the target that Cargo builds for.

use std::collections::BTreeMap;
use std::env;
use std::ffi::OsString;
use std::process::Command;

/// Something that `#[cfg]` can find set: a name alone, as `unix`, or a name with a value.
pub type Setting = (String, Option<String>);

/// Reads `name`, `name=value` or `name = "value"`.
#[must_use]
pub fn setting(text: &str) -> Setting {
    let plain = |text: &str| text.trim().trim_matches('"').to_owned();
    match text.split_once('=') {
        Some((name, value)) => (plain(name), Some(plain(value))),
        None => (plain(text), None),
    }
}

/// The values that rustc's `flags` give the option with one of these `spellings`, such as `-C`.
#[must_use]
pub fn option_values<'a>(flags: &[&'a str], spellings: &[&str]) -> Vec<&'a str> {
    let value = |(index, flag): (usize, &&'a str)| match spellings
        .iter()
        .find_map(|spelling| flag.strip_prefix(spelling))?
    {
        "" => flags.get(index + 1).copied(),
        attached => Some(attached.trim_start_matches('=')),
    };
    flags.iter().enumerate().filter_map(value).collect()
}

/// What `#[cfg]` finds set in the package, as far as Cargo tells a build script.
#[must_use]
pub fn configuration() -> Vec<Setting> {
    let text = |text: OsString| text.into_string().ok();
    let mut variables: BTreeMap<String, String> = BTreeMap::new();
    variables.extend(env::vars_os().filter_map(|(key, value)| text(key).zip(text(value))));
    from_variables(&variables, &cargo_minor_version)
}

fn from_variables(
    variables: &BTreeMap<String, String>,
    cargo_minor_version: &dyn Fn() -> Option<u32>,
) -> Vec<Setting> {
    let encoded: &str = variables.get("CARGO_ENCODED_RUSTFLAGS").map_or("", String::as_str);
    let flags: Vec<&str> = encoded.split('\x1f').collect();
    let mut found: Vec<Setting> =
        option_values(&flags, &["--cfg"]).into_iter().map(setting).collect();
    // Cargo's variables repeat the flags, but lose the case of a name and the commas of a value.
    let repeated: Vec<String> = found.iter().map(|(name, _)| name.to_lowercase()).collect();
    for (key, values) in variables {
        if let Some(name) = key.strip_prefix("CARGO_CFG_").map(str::to_lowercase)
            && (name == "feature" || !repeated.contains(&name))
            && name != "debug_assertions"
        {
            found.extend(settings(&name, values));
        }
    }
    let is_in_profile = || {
        variables.contains_key("CARGO_CFG_DEBUG_ASSERTIONS")
            // Before 1.93, Cargo tells only whether the profile is one for debugging.
            || variables.get("PROFILE").is_some_and(|profile| profile == "debug")
                && cargo_minor_version().is_some_and(|minor| minor < 93)
    };
    if debug_assertions(&flags).unwrap_or_else(is_in_profile) {
        found.push(setting("debug_assertions"));
    }
    found
}

/// Cargo writes a name alone and a name with an empty value alike.
fn settings(name: &str, values: &str) -> Vec<Setting> {
    let alone: Option<Option<String>> = values.is_empty().then_some(None);
    let values = values.split(',').map(|value| Some(value.to_owned()));
    values.chain(alone).map(|value| (name.to_owned(), value)).collect()
}

/// What the last of rustc's `flags` about debug assertions says.
fn debug_assertions(flags: &[&str]) -> Option<bool> {
    let mut options = option_values(flags, &["-C", "--codegen"]).into_iter().map(setting);
    let (_, value) = options.rfind(|(name, _)| name.replace('_', "-") == "debug-assertions")?;
    Some(!matches!(value.as_deref(), Some("n" | "no" | "off" | "false")))
}

fn cargo_minor_version() -> Option<u32> {
    let output = Command::new(env::var_os("CARGO")?).arg("--version").output().ok()?;
    str::from_utf8(&output.stdout).ok()?.split('.').nth(1)?.parse().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn found(variables: &[(&str, &str)], minor: u32) -> Vec<Setting> {
        let variables = variables.iter().map(|&(key, value)| (key.to_owned(), value.to_owned()));
        from_variables(&variables.collect(), &|| Some(minor))
    }

    #[test]
    fn the_flags_have_the_case_and_the_commas() {
        let variables = [
            ("CARGO_ENCODED_RUSTFLAGS", "--cfg\x1fPy_3_8\x1f--cfg=list=\"a,b\""),
            ("CARGO_CFG_PY_3_8", ""),
            ("CARGO_CFG_LIST", "a,b"),
            ("CARGO_CFG_FEATURE", "A,b"),
        ];
        assert_eq!(
            found(&variables, 95),
            ["Py_3_8", "list=a,b", "feature=A", "feature=b"].map(setting)
        );
    }

    #[test]
    fn debug_assertions_follow_the_flags_and_then_the_profile() {
        let (told, flags) = (("CARGO_CFG_DEBUG_ASSERTIONS", ""), "CARGO_ENCODED_RUSTFLAGS");
        for (variables, minor, holds) in [
            (&[("PROFILE", "debug")][..], 88, true),
            (&[("PROFILE", "release")], 88, false),
            (&[("PROFILE", "debug")], 93, false),
            (&[("PROFILE", "release"), told], 93, true),
            (&[told, (flags, "-C\x1fdebug-assertions=off")], 93, false),
            (&[(flags, "-Cdebug-assertions")], 93, true),
        ] {
            assert_eq!(
                found(variables, minor) == [setting("debug_assertions")],
                holds,
                "{variables:?}"
            );
        }
    }
}
