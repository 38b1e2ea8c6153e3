//! The reference interpreter, as lrgen's own tests use it. Any release may change this module.

#[cfg(feature = "cli")]
mod editing;
mod events;
mod interpreter;
#[cfg(feature = "cli")]
mod lent;

#[cfg(feature = "cli")]
pub use self::editing::exercise_editing;
pub use self::events::{Manner, Program, Value};
use self::interpreter::Interpreter;
#[cfg(feature = "cli")]
pub use self::lent::{Lent, Reductions};
use crate::automaton::{Action, StateId, Table};
use crate::collections::Id;
use crate::compile::{Arena, Compiled};
use crate::conflicts::{Effort, Explaining};
use crate::diagnostics::{Colors, Diagnostics, Source};
use crate::grammar::{END, Grammar, Symbol, TerminalId};
use crate::lexer::Lexer;
use crate::schema::Schema;
use crate::syntax::ast::File;
use crate::syntax::{Configuration, Surroundings};
use crate::{emit, pipeline};

/// A grammar with its table, whatever its conflicts. Symbols are named as the grammar writes them.
pub struct Reference {
    source: Source,
    diagnostics: Diagnostics,
    grammar: Grammar,
    lexer: Lexer,
    schema: Option<Schema>,
    table: Table,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Run {
    /// The numbers of the rules that were reduced.
    Accepted(Vec<usize>),
    /// The position of the token at fault, and the labels of those that could have come.
    Rejected(usize, Vec<String>),
}

fn read(
    bytes: &[u8],
    files: &[(&str, &str)],
    diagnostics: &mut Diagnostics,
) -> (Source, Option<File>) {
    let open = &|path: &std::path::Path| {
        let found = files.iter().find(|(name, _)| path.as_os_str() == *name);
        Ok((path.to_owned(), found.ok_or("there is no such file")?.1.into()))
    };
    let surroundings = Surroundings { configuration: &Configuration::default(), open };
    pipeline::read("grammar.lr", bytes, &surroundings, diagnostics)
}

impl Reference {
    /// # Errors
    ///
    /// The messages, if the grammar has no table.
    pub fn new(text: &str) -> Result<Self, String> {
        Self::including(text, &[])
    }

    /// [`Self::new`], with the names and the texts of the files that it may include.
    ///
    /// # Errors
    ///
    /// The messages, if the grammar has no table.
    pub fn including(text: &str, files: &[(&str, &str)]) -> Result<Self, String> {
        let mut diagnostics = Diagnostics::default();
        let (source, file) = read(text.as_bytes(), files, &mut diagnostics);
        let built: Option<(Grammar, Lexer, Option<Schema>, Table)> = file.and_then(|file| {
            let lowered = pipeline::lower(&source, &file, &mut diagnostics)?;
            let explaining = Explaining::quietly(Effort::None);
            let table: Table = pipeline::tabulate(&lowered, explaining, &mut diagnostics)?.0.table;
            Some((lowered.grammar, lowered.lexer, lowered.schema, table))
        });
        let (grammar, lexer, schema, table) =
            built.ok_or_else(|| diagnostics.render(&source, Colors::Off))?;
        Ok(Self { source, diagnostics, grammar, lexer, schema, table })
    }

    #[must_use]
    pub fn messages(&self) -> String {
        self.diagnostics.render(&self.source, Colors::Off)
    }

    #[must_use]
    pub fn states(&self) -> usize {
        self.table.rows.len()
    }

    /// Shift/reduce, and reduce/reduce.
    #[must_use]
    pub fn conflicts(&self) -> (usize, usize) {
        let counts = self.table.conflict_counts();
        (counts.shift_reduce, counts.reduce_reduce)
    }

    /// The generated module, unless the grammar has errors.
    #[must_use]
    pub fn module(&self) -> Option<String> {
        let arena = Arena::default();
        (!self.diagnostics.has_errors())
            .then(|| emit::generate(&self.compiled(&arena), &self.source, None).module)
    }

    fn compiled<'a>(&'a self, arena: &'a Arena) -> Compiled<'a> {
        Compiled::new(&self.grammar, &self.lexer, self.schema.as_ref(), &self.table, arena)
    }

    /// The number of conflicts that are left to run time.
    #[must_use]
    pub fn forks(&self) -> usize {
        self.table.forking().count()
    }

    /// The two sides of each rule, from rule 1 on.
    #[must_use]
    pub fn rules(&self) -> Vec<(&str, Vec<&str>)> {
        let grammar: &Grammar = &self.grammar;
        let rules = grammar.productions.iter().take(grammar.rule_count());
        let names =
            |symbols: &[Symbol]| symbols.iter().map(|&symbol| grammar.name(symbol)).collect();
        rules
            .map(|rule| (grammar.name(Symbol::Nonterminal(rule.nonterminal)), names(&rule.symbols)))
            .collect()
    }

    /// Does with `program` what a generated parser of the first `pub` rule must.
    ///
    /// # Errors
    ///
    /// The span of the first error.
    pub fn run<T: Clone>(
        &self,
        manner: Manner,
        program: &mut impl Program<T>,
    ) -> Result<Value<T>, std::ops::Range<usize>> {
        events::run((&self.grammar, &self.table), manner, program)
    }

    /// Parses `tokens` as the first `pub` rule, with forks decided as yacc would. No rule may
    /// derive itself.
    #[must_use]
    pub fn parse(&self, tokens: &[impl AsRef<str>]) -> Run {
        let Self { grammar, table, .. } = self;
        let named =
            |name: &str| grammar.terminals.iter().position(|t| t.name == name).map(TerminalId::new);
        let mut parser = Interpreter::new(grammar, table, StateId(0));
        let (mut reductions, mut position): (Vec<usize>, usize) = Default::default();
        loop {
            let terminal: Option<TerminalId> =
                tokens.get(position).map_or(Some(END), |name| named(name.as_ref()));
            let Some(terminal) = terminal.and_then(|terminal| parser.reading(terminal)) else {
                return Run::Rejected(
                    position,
                    parser.expected().into_iter().map(str::to_owned).collect(),
                );
            };
            loop {
                match parser.step(terminal) {
                    Action::Reduce(production) => reductions.push(grammar.rule_number(production)),
                    Action::Accept => return Run::Accepted(reductions),
                    _ => break,
                }
            }
            position += usize::from(terminal != END);
        }
    }
}

/// Takes any bytes through every phase that a build or an import does, for fuzzing.
///
/// # Panics
///
/// If lrgen has a fault.
#[cfg(feature = "cli")]
pub fn exercise(bytes: &[u8], is_yacc: bool) {
    let run = || {
        let diagnostics = &mut Diagnostics::default();
        let (source, file) = if is_yacc {
            let (source, imported) = crate::tools::import::yacc::read("a.y", bytes, diagnostics);
            (source, imported.map(|(file, _)| file))
        } else {
            read(
                bytes,
                &[
                    ("a.lr", "token A = \"a\"; include \"a.lr\";"),
                    ("b.lr", "rule B { \"b\" => 1 }"),
                ],
                diagnostics,
            )
        };
        let module: Option<String> = file.as_ref().and_then(|file| {
            let lowered = pipeline::lower(&source, file, diagnostics)?;
            let explaining = Explaining::quietly(Effort::Quick);
            let (tabulated, _) = pipeline::tabulate(&lowered, explaining, diagnostics)?;
            Some(pipeline::generate(&tabulated, Some("parts"), diagnostics)?.module)
        });
        diagnostics.render(&source, Colors::Off);
        if let Some(file) = file.filter(|_| is_yacc && module.is_some()) {
            assert_is_accepted(&crate::tools::import::print(&file));
        }
    };
    pipeline::on_large_stack(run).expect("a thread can be started");
}

/// Imports `bytes` as a LALRPOP file, and takes the result through every phase.
///
/// # Panics
///
/// If lrgen has a bug.
#[cfg(feature = "cli")]
pub fn exercise_lalrpop(bytes: &[u8]) {
    use crate::tools::import::lalrpop::{self, Package};
    let run = || {
        let (source, diagnostics) =
            (Source::decode("a.lalrpop", bytes).0, &mut Diagnostics::default());
        let imported = lalrpop::import(&source, &Package::default(), diagnostics);
        assert!(imported.is_some() || !diagnostics.render(&source, Colors::Off).is_empty());
        if let Some(imported) = imported {
            for comment in lalrpop::comments(&source.text) {
                assert!(imported.text.contains(comment.trim_end()), "{comment} is lost");
            }
            exercise(imported.text.as_bytes(), false);
        }
    };
    pipeline::on_large_stack(run).expect("a thread can be started");
}

/// What an import prints must be a grammar, though its longer text may be past a limit.
#[cfg(feature = "cli")]
fn assert_is_accepted(imported: &str) {
    let diagnostics = &mut Diagnostics::default();
    let (source, file) = read(imported.as_bytes(), &[], diagnostics);
    let is_accepted: bool =
        file.is_some_and(|file| pipeline::lower(&source, &file, diagnostics).is_some());
    let is_too_large: bool = diagnostics.has(crate::diagnostics::Code::Limit);
    assert!(is_accepted || is_too_large, "{}", diagnostics.render(&source, Colors::Off));
}
