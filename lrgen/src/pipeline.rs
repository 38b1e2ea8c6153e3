//! The phases in their order, from a file's bytes to its table. Nothing here touches a file.

use crate::automaton::{self, Progress, Table, TooLarge, warnings};
use crate::conflicts::{self, Effort, Explanation, Subject};
use crate::diagnostics::{Code, Diagnostic, Diagnostics, Source};
use crate::grammar::{self, Grammar, Sets};
use crate::syntax::ast::File;
use crate::syntax::{self, Algorithm};
use crate::{codegen, limits};

/// A grammar, taken as far through the phases as it would go.
pub struct Analysis {
    pub source: Source,
    pub diagnostics: Diagnostics,
    pub file: Option<File>,
    pub grammar: Option<(Grammar, Sets)>,
    pub table: Option<Table>,
    /// Of the conflicts, unless they are just those that the grammar expects.
    pub explanations: Vec<Explanation>,
}

impl Analysis {
    pub fn new(source: Source, file: Option<File>, diagnostics: Diagnostics) -> Self {
        Self { source, diagnostics, file, grammar: None, table: None, explanations: Vec::new() }
    }

    /// Reads a `.lr` file that messages call `name`.
    pub fn read(name: &str, bytes: &[u8]) -> Self {
        let (source, fault): (Source, Option<Diagnostic>) = Source::decode(name, bytes);
        let mut diagnostics = Diagnostics::default();
        let file: Option<File> = match fault {
            Some(fault) => diagnostics.take(fault.into()),
            None => syntax::parse(&source, &mut diagnostics),
        };
        Self::new(source, file, diagnostics)
    }

    /// The same for a yacc file, with the warning about what does not carry over.
    #[cfg(feature = "cli")]
    pub fn read_yacc(name: &str, bytes: &[u8]) -> (Self, Option<Diagnostic>) {
        let (source, fault) = Source::decode(name, bytes);
        let mut diagnostics = Diagnostics::default();
        // Old files have Latin-1 in their comments, which does no harm.
        let parsed = match fault.filter(|_| source.text.is_empty()) {
            Some(fault) => diagnostics.take(fault.into()),
            None => syntax::yacc::parse(&source, &mut diagnostics),
        };
        let (file, left_out) = parsed.unzip();
        (Self::new(source, file, diagnostics), left_out.flatten())
    }

    /// Checks the rules, and makes plain productions of them.
    pub fn lower(&mut self) {
        let grammar = self
            .file
            .as_ref()
            .and_then(|file| grammar::build(&self.source, file, &mut self.diagnostics));
        self.grammar = grammar.map(|grammar| {
            let sets = Sets::new(&grammar);
            (grammar, sets)
        });
    }

    /// Builds the table, and reports its conflicts and what it shows to be of no use.
    pub fn tabulate(&mut self, effort: Effort, progress: Progress) {
        let (Some(file), Some((grammar, sets))) = (&self.file, &self.grammar) else { return };
        let diagnostics: &mut Diagnostics = &mut self.diagnostics;
        let mut table: Table =
            match automaton::build(grammar, sets, grammar.options.algorithm, progress) {
                Ok(table) => table,
                Err(limit) => return diagnostics.push(too_large(grammar, limit)),
            };
        // A rule that derives itself causes conflicts and loops, and has been reported already.
        let is_cyclic: bool = diagnostics.has(Code::DerivesItself);
        let (found, expected) =
            (table.conflict_counts(), grammar.options.expect.unwrap_or_default().0);
        let is_surprise: bool = found.shift_reduce > expected.shift_reduce
            || found.reduce_reduce > expected.reduce_reduce;
        if !is_cyclic && !is_surprise {
            warnings::never_reduced(grammar, &table, diagnostics);
        }
        if !file.is_yacc && !is_surprise {
            warnings::unused_levels(grammar, &table, diagnostics);
        }
        if is_surprise && !is_cyclic {
            let subject = Subject { source: &self.source, file, grammar, sets, table: &table };
            self.explanations = conflicts::explain(subject, effort, progress);
            diagnostics
                .extend(self.explanations.iter().map(|explanation| explanation.diagnostic.clone()));
        }
        if let Some((_, span)) = grammar.options.expect.filter(|_| found != expected) {
            let message = format!("the grammar has {found}");
            diagnostics.push(
                Diagnostic::error(Code::ConflictCount, message)
                    .label(span, format!("this expects {expected}")),
            );
        }
        let cuts = automaton::cut_loops(grammar, sets, &mut table);
        if !diagnostics.has_errors() {
            warnings::endless(grammar, &table, &cuts, diagnostics);
        }
        self.table = Some(table);
    }

    /// Everything, if there is a table.
    pub fn subject(&self) -> Option<Subject<'_>> {
        let (grammar, sets) = self.grammar.as_ref()?;
        Some(Subject {
            source: &self.source,
            file: self.file.as_ref()?,
            grammar,
            sets,
            table: self.table.as_ref()?,
        })
    }

    /// The generated module, unless there are errors.
    pub fn module(&self) -> Option<String> {
        let Subject { source, grammar, table, .. } = self.subject()?;
        (!self.diagnostics.has_errors()).then(|| codegen::generate(source, grammar, table))
    }
}

fn too_large(grammar: &Grammar, limit: TooLarge) -> Diagnostic {
    let excess: String = match limit {
        TooLarge::States => format!("{} states", limits::STATES),
        TooLarge::Items => format!("{} items in its states", limits::ITEMS),
    };
    let (name, help): (&str, &str) = match grammar.options.algorithm {
        Algorithm::Lr1 => (
            "canonical LR(1) ",
            "use IELR (`ielr`), which parses just the same with far fewer states",
        ),
        _ => ("", "split the grammar, or remove `#[inline]` from some rules"),
    };
    let start = grammar.nonterminals[grammar.starts[0].nonterminal].span;
    Diagnostic::error(Code::Limit, format!("the {name}automaton has more than {excess}"))
        .at(start)
        .help(help)
}

/// Runs `work` on a stack that is large enough for the deepest grammar within the limits.
pub fn on_large_stack<T: Send>(work: impl FnOnce() -> T + Send) -> std::io::Result<T> {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new()
            .stack_size(limits::STACK_BYTES)
            .spawn_scoped(scope, work)?;
        Ok(thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    })
}
