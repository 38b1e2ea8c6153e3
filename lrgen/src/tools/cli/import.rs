//! `lrgen import`, which writes another generator's grammar as `.lr`.

use std::io::Write;

use anyhow::{Result, ensure};

use super::arguments::GrammarFile;
use super::dialect::Dialect;
use super::{Status, lalrpop, load, terminal};
use crate::automaton::{self, Table};
use crate::diagnostics::wording::list;
use crate::diagnostics::{Code, Diagnostic, Diagnostics, Span};
use crate::lowered::Lowered;
use crate::syntax::ConflictCounts;
use crate::syntax::ast::File;
use crate::tools::import::bnf::Spelling;
use crate::tools::import::{self, yacc};

pub fn run(grammar: &GrammarFile, out: &mut impl Write) -> Result<Status> {
    ensure!(!grammar.is_predictive(), "a `.lr` file cannot ask for `ll1`");
    let (name, bytes): (String, Vec<u8>) = load::bytes(&grammar.file)?;
    if lalrpop::is_lalrpop(&grammar.file, &bytes) {
        return lalrpop::import(grammar, &name, &bytes, out);
    }
    let diagnostics = &mut Diagnostics::default();
    let loaded = grammar.read(&name, &bytes, Spelling::Rust, diagnostics);
    ensure!(
        loaded.file.is_none() || loaded.dialect != Dialect::Lr,
        "`{}` is not a yacc file, a `.bnf` file or one of LALRPOP",
        loaded.source.name
    );
    let is_yacc: bool = loaded.dialect == Dialect::Yacc;
    let lowered: Option<Lowered> = loaded.lower(diagnostics);
    diagnostics.extend(loaded.left_out.clone());
    let conflicts: Option<ConflictCounts> =
        lowered.as_ref().filter(|_| is_yacc).and_then(unexpected_conflicts);
    let mut file: Option<File> = lowered.map(|lowered| lowered.file.clone());
    if let (Some(file), Some(counts)) = (&mut file, conflicts) {
        file.options.expect = Some((counts, Span::default()));
        let warning = Diagnostic::warning(Code::ConflictCount, format!("the grammar has {counts}"))
            .note(format!("`{}` decides them as yacc does", counts.as_option()))
            .help("without that line, `lrgen check` explains them");
        diagnostics.push(warning);
    }
    let unused: Vec<String> =
        file.as_mut().filter(|_| is_yacc).map(yacc::remove_unused_tokens).unwrap_or_default();
    if !unused.is_empty() {
        let names: String = list(unused.iter().map(|name| format!("`{name}`")), "and");
        diagnostics.push(Diagnostic::warning(
            Code::UnusedToken,
            format!("left out, since no rule uses them: {names}"),
        ));
    }
    terminal::show_diagnostics(&loaded.source, diagnostics);
    if let Some(file) = file {
        out.write_all(import::print(&file).as_bytes())?;
    }
    Ok(Status::of(diagnostics))
}

/// Yacc only warns of conflicts that no `%expect` counts, while a `.lr` file fails the build.
fn unexpected_conflicts(Lowered { grammar, sets, .. }: &Lowered) -> Option<ConflictCounts> {
    if grammar.options.expect.is_some() {
        return None;
    }
    let table: Table = automaton::build(grammar, sets, grammar.options.algorithm, &|_| {}).ok()?;
    Some(table.conflict_counts()).filter(|&counts| counts != ConflictCounts::default())
}
