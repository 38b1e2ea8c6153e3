//! The phases in their order, from a file's bytes to its module. Nothing here touches a file.
//!
//! Each phase takes the product of the one before, returns its own, and adds its messages to
//! `diagnostics`. It returns None only after an error. It may also return a product in spite of
//! errors, so that later phases can report theirs in the same run.

use crate::automaton::{self, Table, Tabulated, TooLarge, warnings};
use crate::compile::{Arena, Compiled};
use crate::conflicts::{self, Explaining, Explanation};
use crate::diagnostics::{Code, Diagnostic, Diagnostics, Source};
use crate::emit::{self, Generated};
use crate::grammar::{self, Grammar, Sets};
use crate::lexer::{self, Lexer};
use crate::lowered::Lowered;
use crate::schema::{self, Schema};
use crate::syntax::ast::File;
use crate::syntax::{self, Algorithm, Surroundings};
use crate::{feedback, limits};

/// Reads the `.lr` file `name`, and those that it includes. There is always a source to show
/// messages in.
pub fn read(
    name: &str,
    bytes: &[u8],
    surroundings: &Surroundings,
    diagnostics: &mut Diagnostics,
) -> (Source, Option<File>) {
    let (mut source, fault): (Source, Option<Diagnostic>) = Source::decode(name, bytes);
    let errors_before: usize = diagnostics.error_count();
    diagnostics.extend(fault);
    let is_whole = |diagnostics: &Diagnostics| diagnostics.error_count() == errors_before;
    if is_whole(diagnostics) {
        source = syntax::splice(source, surroundings, diagnostics);
    }
    let file = is_whole(diagnostics)
        .then(|| syntax::parse(&source, surroundings.configuration, diagnostics));
    (source, file.flatten())
}

/// Checks the rules, makes plain productions of them, and plans the lexer and the trees.
pub fn lower<'a>(
    source: &'a Source,
    file: &'a File,
    diagnostics: &mut Diagnostics,
) -> Option<Lowered<'a>> {
    let grammar: Grammar = grammar::build(source, file, diagnostics)?;
    let sets = Sets::new(&grammar);
    grammar::report_cycles(&grammar, &sets, diagnostics);
    let lexer: Lexer = lexer::analyse(source, &grammar, &sets, diagnostics);
    diagnostics.extend(emit::missing_feature(&grammar));
    let schema: Option<Schema> = schema::analyse(source, file, &grammar, diagnostics);
    Some(Lowered { source, file, grammar, sets, lexer, schema })
}

/// Builds the table, and reports its conflicts and what it shows to be of no use. There are no
/// explanations unless the grammar has more conflicts than it expects.
pub fn tabulate<'a>(
    lowered: &'a Lowered,
    explaining: Explaining,
    diagnostics: &mut Diagnostics,
) -> Option<(Tabulated<'a>, Vec<Explanation>)> {
    let Lowered { grammar, sets, .. } = lowered;
    let table: Table =
        automaton::build(grammar, sets, grammar.options.algorithm, explaining.progress)
            .map_err(|limit| diagnostics.push(too_large(grammar, limit)))
            .ok()?;
    let mut tabulated = Tabulated::new(lowered, table);
    // A rule that derives itself causes conflicts and loops, and has been reported already.
    let is_cyclic: bool = diagnostics.has(Code::DerivesItself);
    let (found, expected) =
        (tabulated.table.conflict_counts(), grammar.options.expect.unwrap_or_default().0);
    let has_unexpected: bool =
        found.shift_reduce > expected.shift_reduce || found.reduce_reduce > expected.reduce_reduce;
    let mut explanations: Vec<Explanation> = Vec::new();
    if !has_unexpected {
        if !is_cyclic {
            warnings::never_reduced(grammar, &tabulated.table, diagnostics);
        }
        // These may settle the conflicts of another configuration.
        if lowered.file.disabled.words.is_empty() {
            warnings::unused_levels(grammar, &tabulated.table, diagnostics);
            warnings::unused_preferences(lowered.file, grammar, &tabulated.table, diagnostics);
            warnings::unused_markings(grammar, &tabulated.table, diagnostics);
        }
    } else if !is_cyclic {
        explanations = conflicts::explain(&tabulated, explaining);
        diagnostics.extend(explanations.iter().map(|explanation| explanation.diagnostic.clone()));
    }
    // Under `#![glr]` every conflict is allowed, so a count can only be meant for the forks.
    let found = if grammar.options.glr { tabulated.table.unsettled_counts() } else { found };
    if let Some((_, span)) = grammar.options.expect.filter(|_| found != expected) {
        let message = format!("the grammar has {found}");
        diagnostics.push(
            Diagnostic::error(Code::ConflictCount, message)
                .label(span, format!("this expects {expected}")),
        );
    }
    let cuts = automaton::cut_loops(grammar, sets, &mut tabulated.table);
    if !diagnostics.has_errors() {
        warnings::endless(grammar, &tabulated.table, &cuts, diagnostics);
        diagnostics.extend(feedback::check(grammar, &tabulated.table));
        diagnostics.extend(conflicts::lost_readings(&tabulated));
    }
    Some((tabulated, explanations))
}

/// Makes the tables that the runtime reads. A conflict is decided as yacc would.
pub fn compile<'a>(tabulated: &'a Tabulated, arena: &'a Arena) -> Compiled<'a> {
    let Tabulated { grammar, lexer, schema, table, .. } = tabulated;
    Compiled::new(grammar, lexer, *schema, table, arena)
}

/// The generated files, unless there are errors. See [`emit::generate`] for `folder`.
pub fn generate(
    tabulated: &Tabulated,
    folder: Option<&str>,
    diagnostics: &Diagnostics,
) -> Option<Generated> {
    let arena = Arena::default();
    (!diagnostics.has_errors())
        .then(|| emit::generate(&compile(tabulated, &arena), tabulated.source, folder))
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
