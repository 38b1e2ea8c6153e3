//! The reference interpreter, as lrgen's own tests use it. Any release may change this module.

mod events;

pub use self::events::{Manner, Program, Value};
use crate::automaton::{Action, Interpreter, StateId};
use crate::collections::Id;
use crate::conflicts::{Effort, Subject};
use crate::diagnostics::Colors;
use crate::grammar::{END, Symbol, TerminalId};
use crate::pipeline::Analysis;

/// A grammar with its table, whatever its conflicts. Symbols are named as the grammar writes them.
pub struct Reference(Analysis);

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Run {
    /// The numbers of the rules that were reduced.
    Accepted(Vec<usize>),
    /// The position of the token at fault, and the labels of those that could have come.
    Rejected(usize, Vec<String>),
}

impl Reference {
    /// # Errors
    ///
    /// The messages, if the grammar has no table.
    pub fn new(text: &str) -> Result<Self, String> {
        let mut analysis = Analysis::read("grammar.lr", text.as_bytes());
        analysis.lower();
        analysis.tabulate(Effort::None, &|_| {});
        let reference = Self(analysis);
        if reference.0.table.is_some() { Ok(reference) } else { Err(reference.messages()) }
    }

    fn subject(&self) -> Subject<'_> {
        self.0.subject().expect("there is a table")
    }

    #[must_use]
    pub fn messages(&self) -> String {
        self.0.diagnostics.render(&self.0.source, Colors::Off)
    }

    #[must_use]
    pub fn states(&self) -> usize {
        self.subject().table.rows.len()
    }

    /// Shift/reduce, and reduce/reduce.
    #[must_use]
    pub fn conflicts(&self) -> (usize, usize) {
        let counts = self.subject().table.conflict_counts();
        (counts.shift_reduce, counts.reduce_reduce)
    }

    /// The generated module, unless the grammar has errors.
    #[must_use]
    pub fn module(&self) -> Option<String> {
        self.0.module()
    }

    /// The two sides of each rule, from rule 1 on.
    #[must_use]
    pub fn rules(&self) -> Vec<(&str, Vec<&str>)> {
        let grammar = self.subject().grammar;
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
        let Subject { grammar, table, .. } = self.subject();
        events::run((grammar, table), manner, program)
    }

    /// Parses `tokens` as the first `pub` rule. No rule may derive itself.
    #[must_use]
    pub fn parse(&self, tokens: &[impl AsRef<str>]) -> Run {
        let Subject { grammar, table, .. } = self.subject();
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
                    Action::Shift(_) | Action::Reject => break,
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
        let mut analysis = if is_yacc {
            Analysis::read_yacc("a.y", bytes).0
        } else {
            Analysis::read("a.lr", bytes)
        };
        analysis.lower();
        analysis.tabulate(Effort::Quick, &|_| {});
        analysis.diagnostics.render(&analysis.source, Colors::Off);
        if let (Some(_), Some(file), true) = (analysis.module(), &analysis.file, is_yacc) {
            let imported: String = crate::syntax::print(file);
            let mut again = Analysis::read("a.lr", imported.as_bytes());
            again.lower();
            let is_refused: bool =
                again.grammar.is_none() && !again.diagnostics.has(crate::diagnostics::Code::Limit);
            assert!(!is_refused, "{}", again.diagnostics.render(&again.source, Colors::Off));
        }
    };
    crate::pipeline::on_large_stack(run).expect("a thread can be started");
}
