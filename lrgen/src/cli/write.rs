//! The commands that write a module or a grammar: `generate`, `import` and `transform`.

use std::io::Write;

use anyhow::{Result, ensure};

use super::arguments::{Generate, GrammarFile, Transform};
use super::{Status, load, terminal};
use crate::automaton::{self, Table};
use crate::conflicts::Effort;
use crate::diagnostics::wording::list;
use crate::diagnostics::{Code, Diagnostic};
use crate::pipeline::Analysis;
use crate::syntax::ast::File;
use crate::syntax::{self, ConflictCounts, yacc};
use crate::transform::{self, Rewrites};

pub fn generate(generate: &Generate, out: &mut impl Write) -> Result<Status> {
    ensure!(
        !generate.grammar.is_predictive(),
        "lrgen generates LR parsers: `ll1` is for `check`, `report` and `parse`"
    );
    let output = generate.output.as_deref().filter(|path| !load::is_standard_input(path));
    output
        .map(|path| lrgen_build_support::claim_output(path, &generate.grammar.file))
        .transpose()?;
    let (mut analysis, left_out) = generate.grammar.load()?;
    analysis.diagnostics.extend(left_out);
    load::tabulate(&mut analysis, Effort::Thorough);
    terminal::show_diagnostics(&analysis);
    let Some(module) = analysis.module() else { return Ok(Status::AtFault) };
    match output {
        Some(path) if generate.check => {
            // A checkout may have turned the line ends into CRLF.
            let held = std::fs::read_to_string(path).map(|text| text.replace("\r\n", "\n"));
            if !held.as_ref().is_ok_and(|held| *held == module) {
                let state: &str = if path.exists() { "out of date" } else { "missing" };
                terminal::tell(format!(
                    "error: `{}` is {state}: run this without `--check`\n",
                    path.display()
                ));
                return Ok(Status::AtFault);
            }
        }
        Some(path) => lrgen_build_support::write_if_changed(path, &module)?,
        None => out.write_all(module.as_bytes())?,
    }
    Ok(Status::Fine)
}

pub fn import(grammar: &GrammarFile, out: &mut impl Write) -> Result<Status> {
    ensure!(!grammar.is_predictive(), "a `.lr` file cannot ask for `ll1`");
    let (mut analysis, left_out) = grammar.load()?;
    ensure!(
        analysis.file.as_ref().is_none_or(|file| file.is_yacc),
        "`{}` is not a yacc file",
        analysis.source.name
    );
    analysis.diagnostics.extend(left_out);
    analysis.diagnostics.extend(unexpected_conflicts(&analysis));
    let mut file: Option<File> = analysis.file.take().filter(|_| analysis.grammar.is_some());
    let unused: Vec<String> = file.as_mut().map(yacc::remove_unused_tokens).unwrap_or_default();
    if !unused.is_empty() {
        let names: String = list(unused.iter().map(|name| format!("`{name}`")), "and");
        analysis.diagnostics.push(Diagnostic::warning(
            Code::UnusedToken,
            format!("left out, since no rule uses them: {names}"),
        ));
    }
    terminal::show_diagnostics(&analysis);
    file.map(|file| out.write_all(syntax::print(&file).as_bytes())).transpose()?;
    Ok(Status::of(&analysis))
}

/// Yacc only warns of conflicts that no `%expect` counts, while a `.lr` file fails the build.
fn unexpected_conflicts(analysis: &Analysis) -> Option<Diagnostic> {
    let (grammar, sets) = analysis.grammar.as_ref().filter(|(g, _)| g.options.expect.is_none())?;
    let table: Table = automaton::build(grammar, sets, grammar.options.algorithm, &|_| {}).ok()?;
    let counts: ConflictCounts = table.conflict_counts();
    (counts != ConflictCounts::default()).then(|| {
        Diagnostic::warning(Code::ConflictCount, format!("the grammar has {counts}"))
            .help("`lrgen check` explains them")
            .help(format!("to decide them as yacc does, add `{}`", counts.as_option()))
    })
}

pub fn transform(transform: &Transform, out: &mut impl Write) -> Result<Status> {
    let (mut analysis, _) = transform.grammar.load()?;
    let rewrites = Rewrites {
        removes_left_recursion: transform.remove_left_recursion,
        left_factors: transform.left_factor,
    };
    if let (Some(file), Some((grammar, _)), Status::Fine) =
        (&analysis.file, &analysis.grammar, Status::of(&analysis))
    {
        if let Some(first) = grammar.precedences.first() {
            analysis.diagnostics.push(
                Diagnostic::warning(Code::NotCarriedOver, "not carried over: precedence")
                    .at(first.span),
            );
        }
        let rewritten: Option<File> =
            analysis.diagnostics.take(transform::transform(file, grammar, rewrites));
        rewritten.map(|file| out.write_all(syntax::print(&file).as_bytes())).transpose()?;
    }
    terminal::show_diagnostics(&analysis);
    Ok(Status::of(&analysis))
}
