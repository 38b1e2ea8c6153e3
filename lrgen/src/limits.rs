//! How large a grammar may be. `docs/limits.md` states the same numbers.

pub use lrgen_tables::limits::{
    ALL_PATTERNS, ALL_PRODUCTIONS, FIELDS, KINDS, PATTERNS, PRODUCTIONS, STATES,
};

/// Bytes in a grammar, with the files that it includes.
pub const FILE_BYTES: usize = 4 << 20;
/// Files in a grammar.
pub const FILES: usize = 256;
/// Brackets inside one another, and operators, groups and templates applied to one another.
pub const NESTING: usize = 128;
/// Tokens in a Rust type or `use`, and in an action outside its brackets.
pub const RUST_TOKENS: usize = 2048;
/// Symbols in one alternative, after inlining.
pub const ALTERNATIVE_SYMBOLS: usize = 1000;
/// Symbols in the arguments of one use of a template.
pub const TEMPLATE_SYMBOLS: usize = 256;
/// Words in a value's type, with the arguments of its templates written out.
pub const TYPE_WORDS: usize = 4096;
/// Tokens in a grammar.
pub const TERMINALS: usize = 5000;
/// States of a parser in one function. Past this, it has tables.
pub const FUSED_STATES: usize = 400;
/// Flags in a grammar.
pub const FLAGS: usize = 64;
/// Tokens that the `#[not]` of a grammar tell apart. Those that stand alone in the same lists count as one.
pub const EXCLUDED_TOKENS: usize = 64;
/// Modes in a lexer.
pub const MODES: usize = 256;
/// Items in all the states of an automaton together.
pub const ITEMS: usize = 20_000_000;
/// Bytes in a pattern.
pub const PATTERN_BYTES: usize = 10_000;
/// Characters and classes in a regex, with its counted repetitions written out.
pub const REGEX_ATOMS: usize = 10_000;
/// States in the lexer of one mode.
pub const LEXER_STATES: usize = 20_000;
/// States in all the automata of a lexer together.
pub const ALL_LEXER_STATES: usize = 200_000;
/// Keywords of all modes together. A list that modes share counts once.
pub const ALL_KEYWORDS: usize = 100_000;
/// Parameters of the context, its generic ones included.
pub const CONTEXT_PARAMETERS: usize = 100;
/// Variants of all the enums of a tree together, and conversions between those.
pub const VARIANTS: usize = 200_000;
/// Bytes of stack for a run of the generator. Recursion is bounded by the limits above.
pub const STACK_BYTES: usize = 256 << 20;
/// Tokens in a sentence of `lrgen sample`.
pub const SAMPLE_TOKENS: usize = 10_000;
/// Steps of `lrgen parse --all`.
pub const ALL_TREES_STEPS: usize = 10_000_000;
