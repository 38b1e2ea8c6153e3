//! `lrgen parse`.

use std::io::Write;
use std::path::Path;

use anyhow::{Result, ensure};
use lrgen_runtime::ParseError;

use super::arguments::{Parse, TreeFormat};
use super::pipe::forgive;
use super::{Status, check, load, terminal};
use crate::automaton::{StateId, Table};
use crate::collections::Id;
use crate::diagnostics::wording::count;
use crate::diagnostics::{Code, Colors, Diagnostics, Source};
use crate::grammar::{Grammar, Sets};
use crate::limits;
use crate::lowered::Lowered;
use crate::tools::report::run::Trace;
use crate::tools::report::{dot, run};
use crate::tools::simulate::{
    self, AllTrees, Follower, Forest, Input, NodeId, Outcome, Predictor, Step, TreeParser,
};

/// The tree and the derivation of an accepted input can be huge, so a closed pipe ends those at once.
pub fn run(arguments: &Parse, out: &mut impl Write) -> Result<Status> {
    let is_predictive: bool = arguments.grammar.is_predictive();
    ensure!(
        !(is_predictive && arguments.all),
        "`--all` follows the conflicts of an LR table, and does not go with `ll1`"
    );
    let diagnostics = &mut Diagnostics::default();
    let loaded = arguments.grammar.load(diagnostics)?;
    let lowered: Option<Lowered> = loaded.lower(diagnostics);
    let table: Option<Table> = lowered.as_ref().and_then(|lowered| {
        if is_predictive {
            check::predict(lowered, diagnostics);
            return None;
        }
        Some(loaded.tabulate_leniently(lowered, diagnostics)?.table)
    });
    if arguments.all {
        diagnostics.remove(&[Code::DerivesItself, Code::EndlessReduction]);
    }
    terminal::show_diagnostics(&loaded.source, diagnostics);
    let (Some(Lowered { grammar, sets, lexer, schema, .. }), Status::Fine) =
        (&lowered, Status::of(diagnostics))
    else {
        return Ok(Status::AtFault);
    };
    let Some((name, text)) = text(arguments, grammar)? else { return Ok(Status::AtFault) };
    let start: StateId = arguments.reading.start(grammar)?;
    let read = |text| {
        let mut follower: Box<dyn Follower> = match &table {
            Some(table) if arguments.all => Box::new(simulate::follow_all(grammar, table, start)),
            Some(table) => simulate::follower(grammar, table, start),
            None => {
                Box::new(Predictor::new(grammar, sets, grammar.starts[start.index()].nonterminal))
            }
        };
        arguments.reading.input((grammar, lexer), (&name, text), &mut *follower)
    };
    let with_line_feeds: Vec<u8>;
    let mut input: Input = read(&text)?;
    // CRLF is lexed as it is, unless the grammar's lexer stops at it.
    if input.stops_at(b"\r\n") {
        let is_kept = |&index: &usize| !text[index..].starts_with(b"\r\n");
        with_line_feeds = (0..text.len()).filter(is_kept).map(|index| text[index]).collect();
        input = read(&with_line_feeds)?;
    }
    let run = Run { arguments, grammar, name: &name, input: &input, start };
    let shows_tree: bool = arguments.tree || arguments.format == TreeFormat::Dot;
    match (&table, schema) {
        (Some(table), _) if arguments.all => run.all(table, out),
        (Some(table), Some(schema)) if shows_tree && !arguments.trace && !arguments.derivation => {
            run.syntax_tree(&TreeParser::new(grammar, lexer, table, schema), out)
        }
        (table, _) => run.one(sets, table.as_ref(), out),
    }
}

/// The input's name and its text. None, after an error message, if its bytes are not text.
fn text(arguments: &Parse, grammar: &Grammar) -> Result<Option<(String, Vec<u8>)>> {
    let (name, bytes): (String, Vec<u8>) = match (&arguments.input_file, arguments.text.as_deref())
    {
        (None, Some(text)) if text != "-" => ("<input>".to_owned(), text.into()),
        (file, _) => {
            let path: &Path = file.as_deref().unwrap_or(Path::new("-"));
            let is_shared: bool =
                load::is_standard_input(path) && load::is_standard_input(&arguments.grammar.file);
            ensure!(!is_shared, "the grammar and the input cannot both come from standard input");
            load::bytes(path)?
        }
    };
    if grammar.reads_bytes() && !arguments.reading.tokens && bytes.len() <= limits::FILE_BYTES {
        return Ok(Some((name, bytes)));
    }
    let (source, fault) = Source::decode(&name, &bytes);
    if let Some(fault) = fault {
        terminal::tell(fault.render(&source, terminal::colors()) + "\n");
        return Ok(None);
    }
    let text: String = String::from_utf8(bytes).unwrap_or(source.text);
    Ok(Some((name, text.into_bytes())))
}

struct Run<'a> {
    arguments: &'a Parse,
    grammar: &'a Grammar,
    name: &'a str,
    input: &'a Input<'a>,
    start: StateId,
}

impl Run<'_> {
    /// Without a table, the parse is predictive.
    fn one(&self, sets: &Sets, table: Option<&Table>, out: &mut impl Write) -> Result<Status> {
        let Self { arguments, grammar, input, start, .. } = *self;
        let mut trace = Trace::new(grammar, input, table.is_none());
        let observe = &mut |step: Step| _ = arguments.trace.then(|| trace.record(&step));
        let outcome: Outcome = match table {
            Some(table) => simulate::bottom_up(grammar, table, start, input, observe),
            None => simulate::top_down(
                grammar,
                sets,
                grammar.starts[start.index()].nonterminal,
                input,
                observe,
            ),
        };
        let counts = table
            .map(Table::conflict_counts)
            .filter(|_| !grammar.options.glr)
            .filter(|&counts| counts != grammar.options.expect.unwrap_or_default().0);
        if let Some(counts) = counts {
            terminal::tell(format!(
                "note: the grammar has {counts}; this takes the shift or the earliest rule, and `--all` takes every side\n"
            ));
        }
        if arguments.trace {
            forgive(write!(out, "{}", trace.text()))?;
        }
        let (forest, root) = match outcome {
            Ok(tree) => tree,
            Err(error) => return self.reject(&[error], out),
        };
        if arguments.tree || arguments.format == TreeFormat::Dot {
            self.tree(&forest, root, out)?;
        } else if !arguments.trace && !arguments.derivation {
            writeln!(out, "accepted")?;
        }
        if arguments.derivation {
            run::derivation(grammar, forest.derivation(root, table.is_none()), out)?;
        }
        Ok(Status::Fine)
    }

    /// The tree of a grammar with `#![tree]`, and then its errors.
    fn syntax_tree(&self, parser: &TreeParser, out: &mut impl Write) -> Result<Status> {
        let tree = self.arguments.reading.tree(parser, self.start, (self.name, self.input.text))?;
        forgive(match self.arguments.format {
            TreeFormat::Text => writeln!(out, "{tree:#?}"),
            TreeFormat::Dot => out.write_all(dot::syntax_tree(&tree).as_bytes()),
        })?;
        if tree.errors().is_empty() { Ok(Status::Fine) } else { self.reject(tree.errors(), out) }
    }

    fn all(&self, table: &Table, out: &mut impl Write) -> Result<Status> {
        let most = usize::from(self.arguments.max_trees);
        let (forest, roots, is_cut_short) =
            match simulate::all_trees(self.grammar, table, self.start, self.input, most) {
                AllTrees::Found { forest, roots, is_cut_short } => (forest, roots, is_cut_short),
                AllTrees::Rejected(error) => return self.reject(&[error], out),
                AllTrees::OutOfSteps => {
                    terminal::tell(format!(
                        "error: `--all` gave up after {} steps: try a shorter input\n",
                        limits::ALL_TREES_STEPS
                    ));
                    return Ok(Status::AtFault);
                }
            };
        let comment: &str = if self.arguments.format == TreeFormat::Dot { "// " } else { "" };
        for (number, &root) in (1..).zip(&roots) {
            writeln!(out, "{comment}Tree {number}")?;
            self.tree(&forest, root, out)?;
            writeln!(out)?;
        }
        let more: String = match is_cut_short {
            true if roots.len() == most => {
                format!(", and there are more than these {most} (see `--max-trees`)")
            }
            true => ", and there are endlessly more, since a rule derives itself".to_owned(),
            false => String::new(),
        };
        writeln!(out, "{comment}{}{more}", count(roots.len(), "tree"))?;
        Ok(Status::Fine)
    }

    fn tree(&self, forest: &Forest, root: NodeId, out: &mut impl Write) -> std::io::Result<()> {
        match self.arguments.format {
            TreeFormat::Text => run::tree(self.grammar, self.input, forest, root, out),
            TreeFormat::Dot => {
                out.write_all(dot::tree(self.grammar, self.input, forest, root).as_bytes())
            }
        }
    }

    fn reject(&self, errors: &[ParseError], out: &mut impl Write) -> Result<Status> {
        const MOST_SHOWN: usize = 100;
        forgive(out.flush())?;
        for (index, error) in errors.iter().take(MOST_SHOWN).enumerate() {
            let report =
                error.report(self.name, self.input.text).color(terminal::colors() == Colors::On);
            terminal::tell(format_args!("{}{report}\n", if index == 0 { "" } else { "\n" }));
        }
        if errors.len() > MOST_SHOWN {
            terminal::tell(format!(
                "\nnote: and {}\n",
                count(errors.len() - MOST_SHOWN, "more error")
            ));
        }
        let mut tokens = self
            .grammar
            .terminals
            .ids()
            .skip(1)
            .filter(|&id| Some(id) != self.grammar.error_terminal);
        if !self.arguments.reading.tokens && tokens.any(|id| !self.grammar.can_lex(id)) {
            terminal::tell("note: some tokens have no pattern; `--tokens` reads their names\n");
        }
        Ok(Status::AtFault)
    }
}
