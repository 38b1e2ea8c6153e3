//! The command line.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};

use crate::syntax::Algorithm;
use crate::tools::selection::Selection;

/// An LR parser generator for Rust
#[derive(Parser)]
#[command(
    name = "lrgen",
    version,
    after_help = "\
Examples:
  lrgen check calc.lr
  lrgen parse calc.lr \"(a + b) * c\" --trace
  lrgen report calc.lr --format html --input \"a + b\" > calc.html
  lrgen import calc.y > calc.lr

Exit status: 0 fine, 1 the grammar or the input is at fault, 2 wrong use."
)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Show a grammar's mistakes and conflicts, and a summary
    #[command(
        after_help = "Examples:\n  lrgen check calc.lr\n  lrgen check sql.y --algorithm ielr --format json"
    )]
    Check(Check),
    /// Format .lr and .bnf files in place
    #[command(after_help = "Examples:\n  lrgen fmt calc.lr tokens.lr\n  lrgen fmt --check *.lr")]
    Fmt(Format),
    /// Write the Rust module, for those who commit it
    #[command(
        after_help = "Examples:\n  lrgen generate calc.lr -o src/calc.rs\n  lrgen generate calc.lr -o src/calc.rs --check"
    )]
    Generate(Generate),
    /// Write a LALRPOP, yacc or .bnf grammar as a .lr grammar
    #[command(
        after_help = "Examples:\n  lrgen import calc.lalrpop > calc.lr\n  lrgen import calc.y > calc.lr"
    )]
    Import(GrammarFile),
    /// Show a grammar's sets, states, tables and conflicts, or its railroad diagrams
    #[command(after_help = "Examples:\n  lrgen report calc.lr --algorithm lr0\n  \
        lrgen report calc.lr --format dot | dot -Tsvg > calc.svg\n  \
        lrgen report calc.lr --format html --input \"a + b\" > calc.html\n  \
        lrgen report calc.lr --format railroad > syntax.html")]
    Report(Report),
    /// Run a grammar on an input, without compiling it or its actions
    #[command(after_help = "Examples:\n  lrgen parse calc.lr \"a + b\" --trace\n  \
        lrgen parse calc.lr --file input.txt --tree\n  lrgen parse calc.y --tokens \"NUM + NUM + NUM\" --all")]
    Parse(Parse),
    /// Run a grammar on corpora of inputs and their trees, or on plain files
    #[command(
        after_help = "Examples:\n  lrgen test calc.lr corpus\n  lrgen test calc.lr corpus --update\n  \
        lrgen test calc.lr --accept valid --reject invalid --coverage"
    )]
    Test(Test),
    /// Write random sentences of a grammar, or ambiguous ones
    #[command(
        after_help = "Examples:\n  lrgen sample calc.lr -n 100 --seed 7\n  lrgen sample casts.lr --ambiguous"
    )]
    Sample(Sample),
    /// Rewrite a grammar's rules for top-down parsing, without their actions
    #[command(
        after_help = "Example:\n  lrgen transform calc.lr --remove-left-recursion --left-factor"
    )]
    Transform(Transform),
    /// Run a language server on standard input and output
    #[command(after_help = "Example, as an editor starts it:\n  lrgen lsp")]
    Lsp {
        /// Some editors pass this to every server
        #[arg(long, hide = true)]
        stdio: bool,
    },
    /// Write the completions for a shell
    #[command(after_help = "Example:\n  source <(lrgen completions bash)")]
    Completions { shell: clap_complete::Shell },
}

#[derive(Args)]
pub struct GrammarFile {
    /// A .lr or .bnf file, a yacc file (.y, .yy, .ypp), for import a .lalrpop file, or - for standard input
    pub file: PathBuf,
    /// Use this algorithm, whatever the file says
    #[arg(long)]
    pub algorithm: Option<Method>,
    #[command(flatten)]
    pub selection: Selection,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Method {
    Auto,
    Lr0,
    Slr,
    Lalr,
    Ielr,
    Lr1,
    Ll1,
}

impl Method {
    /// None for LL(1).
    pub fn algorithm(self) -> Option<Algorithm> {
        Algorithm::ALL.get(self as usize).copied()
    }
}

#[derive(Args)]
pub struct Check {
    #[command(flatten)]
    pub grammar: GrammarFile,
    /// How to write the result
    #[arg(long, default_value = "text")]
    pub format: PlainFormat,
    /// Do not search for examples and fixes of conflicts
    #[arg(long)]
    pub no_examples: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum PlainFormat {
    Text,
    Json,
}

#[derive(Args)]
pub struct Format {
    /// With -, standard input is written to standard output
    #[arg(required = true, value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// Write nothing, and fail if a file is not formatted
    #[arg(long)]
    pub check: bool,
}

#[derive(Args)]
pub struct Generate {
    #[command(flatten)]
    pub grammar: GrammarFile,
    /// Write to this file, and not to standard output. Only a file that lrgen generated is replaced
    #[arg(short, long, value_name = "OUT")]
    pub output: Option<PathBuf>,
    /// Write nothing, and fail if OUT is not up to date
    #[arg(long, requires = "output")]
    pub check: bool,
}

#[derive(Args)]
pub struct Report {
    #[command(flatten)]
    pub grammar: GrammarFile,
    /// How to write the report
    #[arg(long, default_value = "text")]
    pub format: ReportFormat,
    /// With dot: draw the NFA of items, and not the DFA
    #[arg(long)]
    pub nfa: bool,
    /// With html: a text to step through
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    pub input: Option<String>,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum ReportFormat {
    Text,
    Dot,
    Html,
    Json,
    Railroad,
}

#[derive(Args)]
pub struct Reading {
    /// Read the input as the names of tokens, with spaces between them
    #[arg(long)]
    pub tokens: bool,
    /// Start at this `pub` rule, and not at the first
    #[arg(long, value_name = "RULE")]
    pub start: Option<String>,
}

#[derive(Args)]
#[expect(clippy::struct_excessive_bools, reason = "each is a flag")]
pub struct Parse {
    #[command(flatten)]
    pub grammar: GrammarFile,
    /// The input. Without it, or as -, standard input is read
    #[arg(allow_negative_numbers = true)]
    pub text: Option<String>,
    /// Read the input from this file
    #[arg(long = "file", value_name = "F", conflicts_with = "text")]
    pub input_file: Option<PathBuf>,
    #[command(flatten)]
    pub reading: Reading,
    /// Show the stack, the remaining input and the action of each step
    #[arg(long)]
    pub trace: bool,
    /// Show the parse tree; with #![tree], the syntax tree, also of a broken input
    #[arg(long)]
    pub tree: bool,
    /// Show the rightmost derivation, or with ll1 the leftmost
    #[arg(long)]
    pub derivation: bool,
    /// Follow every side of each conflict, and show each tree
    #[arg(long, conflicts_with_all = ["trace", "derivation"])]
    pub all: bool,
    /// The most trees that --all shows
    #[arg(long, value_name = "N", default_value_t = 20, value_parser = clap::value_parser!(u16).range(1..))]
    pub max_trees: u16,
    /// How to write trees
    #[arg(long, default_value = "text")]
    pub format: TreeFormat,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum TreeFormat {
    Text,
    Dot,
    Sexp,
}

#[derive(Args)]
#[command(group = clap::ArgGroup::new("inputs").required(true).multiple(true))]
#[command(override_usage = "lrgen test [OPTIONS] <FILE> [PATH]...")]
pub struct Test {
    #[command(flatten)]
    pub grammar: GrammarFile,
    /// Files of cases in tree-sitter's format, or folders of them
    #[arg(value_name = "PATH", group = "inputs")]
    pub corpora: Vec<PathBuf>,
    /// Plain files that must parse, or folders of them
    #[arg(long, value_name = "PATH", num_args = 1.., group = "inputs")]
    pub accept: Vec<PathBuf>,
    /// Plain files that must not parse, or folders of them
    #[arg(long, value_name = "PATH", num_args = 1.., group = "inputs")]
    pub reject: Vec<PathBuf>,
    /// Rewrite the trees that differ
    #[arg(long)]
    pub update: bool,
    /// Show the alternatives that no input has used
    #[arg(long)]
    pub coverage: bool,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args)]
#[command(mut_arg("tokens", |tokens| tokens.help("Write the names of tokens, with spaces between them")))]
pub struct Sample {
    #[command(flatten)]
    pub grammar: GrammarFile,
    /// How many sentences to write
    #[arg(short = 'n', long, value_name = "N", default_value_t = 10)]
    pub count: usize,
    /// The same seed gives the same sentences
    #[arg(long, value_name = "S", default_value_t = 0)]
    pub seed: u64,
    /// Search for short sentences with two trees that nothing ranks
    #[arg(long)]
    pub ambiguous: bool,
    /// How to write the sentences
    #[arg(long, default_value = "text")]
    pub format: PlainFormat,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args)]
#[command(group = clap::ArgGroup::new("rewrite").required(true).multiple(true))]
pub struct Transform {
    #[command(flatten)]
    pub grammar: GrammarFile,
    /// Give alternatives that start alike one prefix
    #[arg(long, group = "rewrite")]
    pub left_factor: bool,
    /// Remove direct and indirect left recursion
    #[arg(long, group = "rewrite")]
    pub remove_left_recursion: bool,
}
