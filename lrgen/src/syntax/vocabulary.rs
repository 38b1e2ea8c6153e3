//! The words that the reader knows, by where they may stand.

pub const DECLARATIONS: [&str; 14] = [
    "rule",
    "pub",
    "token",
    "skip",
    "pattern",
    "use",
    "precedence",
    "flags",
    "context",
    "type",
    "mode",
    "layout",
    "extern",
    "include",
];

/// `#![..]`.
pub const OPTIONS: [&str; 18] = [
    "algorithm",
    "allow",
    "expect",
    "glr",
    "backend",
    "ignore_case",
    "contextual",
    "bytes",
    "max_depth",
    "recover",
    "error_details",
    "report_all_errors",
    "stop_at_invalid_tokens",
    "prefix",
    "push",
    "stream",
    "trace",
    "tree",
];
/// The clauses of `layout`.
pub const CLAUSES: [&str; 6] = ["newline", "indent", "brackets", "blocks", "insert", "breaks"];

// Attributes.
pub const ON_ANY: &[&str] = &["cfg", "allow"];
pub const ON_RULE: &[&str] = &["inline", "name", "node", "flatten", "extend", "mode"];
pub const ON_ALTERNATIVE: &[&str] =
    &["prec", "prefer_shift", "glr", "prefer", "weight", "mistake", "node"];
/// On a token, a skip or a symbol.
pub const MARKS: &[&str] = &["same_line", "new_line", "adjacent", "spaced", "line_start"];
/// On a symbol, besides the marks.
pub const ON_SYMBOL: &[&str] = &["not"];
pub const ON_TOKEN: &[&str] = &[
    "name",
    "ignore_case",
    "fallback",
    "placeholder",
    "push",
    "pop",
    "switch",
    "contextual",
    "end_of_input",
];
pub const ON_SKIP: &[&str] = &["ignore_case", "push", "pop", "switch", "joins_lines"];
pub const ON_EXTERN: &[&str] = &["display", "keep_found"];
pub const ON_EXTERN_TOKEN: &[&str] = &["name", "fallback", "placeholder"];
