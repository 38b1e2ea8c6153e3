//! `lrgen parse`.

use std::io::Write;
use std::path::Path;

use anyhow::{Result, ensure};
use lrgen_runtime::tree::Tree;
use lrgen_runtime::{ErrorKind, ParseError};

use super::arguments::{Parse, TreeFormat};
use super::hints::hints;
use super::pipe::forgive;
use super::{Status, check, load, terminal};
use crate::automaton::{StateId, Table, Tabulated};
use crate::compile::{Arena, lexer_tables};
use crate::diagnostics::wording::count;
use crate::diagnostics::{Code, Colors, Diagnostics};
use crate::grammar::{Grammar, Sets, TerminalId};
use crate::lowered::Lowered;
use crate::tools::report::run::Trace;
use crate::tools::report::{dot, run};
use crate::tools::run::{
    self as running, AllTrees, AnyKind, Forest, Input, Lent, NodeId, Obstacle, Outcome, Reader,
    Step, Text,
};
use crate::{limits, pipeline};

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
    let tabulated: Option<Tabulated> = lowered.as_ref().and_then(|lowered| {
        if is_predictive {
            check::predict(lowered, diagnostics);
            return None;
        }
        loaded.tabulate_leniently(lowered, diagnostics)
    });
    if arguments.all {
        diagnostics.remove(&[Code::DerivesItself, Code::EndlessReduction]);
    }
    terminal::show_diagnostics(&loaded.source, diagnostics);
    let (Some(lowered @ Lowered { grammar, lexer, .. }), Status::Fine) =
        (&lowered, Status::of(diagnostics))
    else {
        return Ok(Status::AtFault);
    };
    let Some((name, bytes)) = text(arguments, grammar)? else { return Ok(Status::AtFault) };
    let start: StateId = arguments.reading.start(grammar)?;
    let text: Text = arguments.reading.text(grammar, &bytes)?;
    let (run, arena) = (Run { arguments, grammar, name: &name, text, start }, Arena::default());
    let reader = || Reader::new(grammar, lexer_tables(grammar, lexer, &[], &arena), &arena);
    match &tabulated {
        None => run.top_down(&lowered.sets, &reader(), out),
        Some(tabulated) if arguments.all => run.all(tabulated, &reader(), out),
        Some(tabulated) => {
            run.bottom_up(&Lent::new(&pipeline::compile(tabulated, &arena), start, &arena), out)
        }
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
    let decoded = arguments.reading.decode(grammar, &name, bytes, terminal::colors());
    Ok(decoded.map_err(|message| terminal::tell(message + "\n")).ok().map(|bytes| (name, bytes)))
}

struct Run<'a> {
    arguments: &'a Parse,
    grammar: &'a Grammar,
    name: &'a str,
    text: Text<'a>,
    start: StateId,
}

impl Run<'_> {
    fn shows_tree(&self) -> bool {
        self.arguments.tree || self.arguments.format != TreeFormat::Text
    }

    fn shows_steps(&self) -> bool {
        self.arguments.trace || self.arguments.derivation
    }

    fn unless_refused<T>(&self, result: Result<T, Obstacle>) -> Result<T> {
        result.map_err(|obstacle| load::refusal(obstacle, self.name, self.text))
    }

    fn bottom_up(&self, lent: &Lent, out: &mut impl Write) -> Result<Status> {
        let (grammar, table): (&Grammar, &Table) = (self.grammar, lent.compiled.table);
        terminal::note_conflicts(grammar, table);
        if !self.shows_tree() && !self.shows_steps() {
            if let Some(error) = self.unless_refused(lent.parse::<false>(self.text))?.error {
                return self.reject(&[error], out);
            }
            writeln!(out, "accepted")?;
            return Ok(Status::Fine);
        }
        if !self.shows_steps()
            && let Some(tree) = lent.tree(self.text)
        {
            return self.syntax_tree(&self.unless_refused(tree)?, out);
        }
        self.show(out, |observe| {
            let parse = lent.parse::<true>(self.text)?;
            let outcome: Outcome = running::bottom_up(grammar, table, self.start, &parse, observe);
            Ok((parse.input, outcome))
        })
    }

    fn top_down(&self, sets: &Sets, reader: &Reader, out: &mut impl Write) -> Result<Status> {
        ensure!(
            !self.grammar.has_variants(),
            "`ll1` cannot parse with marks on symbols: choose an LR algorithm"
        );
        self.show(out, |observe| running::top_down(reader, sets, self.start, self.text, observe))
    }

    /// Shows as much as was asked for of a `parse`.
    fn show<'src>(
        &self,
        out: &mut impl Write,
        parse: impl FnOnce(&mut dyn FnMut(Step)) -> Result<(Input<'src>, Outcome), Obstacle>,
    ) -> Result<Status> {
        let Self { arguments, grammar, .. } = *self;
        let is_top_down: bool = arguments.grammar.is_predictive();
        let mut trace = Trace::new(grammar, is_top_down);
        let (input, outcome) = self.unless_refused(parse(&mut |step: Step| {
            if arguments.trace {
                trace.record(&step);
            }
        }))?;
        if arguments.trace {
            forgive(write!(out, "{}", trace.text(&input)))?;
        }
        let (forest, root) = match outcome {
            Ok(tree) => tree,
            Err(error) => return self.reject(&[error], out),
        };
        if self.shows_tree() {
            self.tree(&input, &forest, root, out)?;
        } else if !self.shows_steps() {
            writeln!(out, "accepted")?;
        }
        if arguments.derivation {
            run::derivation(grammar, forest.derivation(root, is_top_down), out)?;
        }
        Ok(Status::Fine)
    }

    /// The tree of a grammar with `#![tree]`, and then its errors.
    fn syntax_tree(&self, tree: &Tree<AnyKind>, out: &mut impl Write) -> Result<Status> {
        forgive(match self.arguments.format {
            TreeFormat::Text => writeln!(out, "{tree:#?}"),
            TreeFormat::Sexp => writeln!(out, "{}", tree.root().to_sexp()),
            TreeFormat::Dot => out.write_all(dot::syntax_tree(tree).as_bytes()),
        })?;
        if tree.errors().is_empty() { Ok(Status::Fine) } else { self.reject(tree.errors(), out) }
    }

    /// If the paths choose among the readings of a text, the tokens that they choose.
    fn cut(&self, tabulated: &Tabulated) -> Result<Vec<TerminalId>> {
        if !tabulated.lexer.forks_on_readings(self.grammar) {
            return Ok(Vec::new());
        }
        let arena = Arena::default();
        let compiled = pipeline::compile(tabulated, &arena);
        let parse = self
            .unless_refused(Lent::new(&compiled, self.start, &arena).parse::<false>(self.text))?;
        let end: usize = parse.error.map_or(usize::MAX, |error| match error.kind() {
            ErrorKind::Ambiguous | ErrorKind::Mistake => usize::MAX,
            _ => error.span().start,
        });
        Ok(parse
            .input
            .tokens
            .iter()
            .take_while(|token| token.span.start < end)
            .map(|token| token.terminal)
            .collect())
    }

    fn all(&self, tabulated: &Tabulated, reader: &Reader, out: &mut impl Write) -> Result<Status> {
        let (most, cut) = (usize::from(self.arguments.max_trees), self.cut(tabulated)?);
        let (input, trees) = self.unless_refused(running::all_trees(
            reader,
            &tabulated.table,
            self.start,
            self.text,
            &cut,
            most,
        ))?;
        let (forest, roots, is_cut_short) = match trees {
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
            self.tree(&input, &forest, root, out)?;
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

    fn tree(
        &self,
        input: &Input,
        forest: &Forest,
        root: NodeId,
        out: &mut impl Write,
    ) -> std::io::Result<()> {
        match self.arguments.format {
            TreeFormat::Text => run::tree(self.grammar, input, forest, root, out),
            TreeFormat::Sexp => writeln!(out, "{}", forest.sexp(self.grammar, root)),
            TreeFormat::Dot => {
                out.write_all(dot::tree(self.grammar, input, forest, root).as_bytes())
            }
        }
    }

    fn reject(&self, errors: &[ParseError], out: &mut impl Write) -> Result<Status> {
        const MOST_SHOWN: usize = 100;
        forgive(out.flush())?;
        for (index, error) in errors.iter().take(MOST_SHOWN).enumerate() {
            let report =
                error.report(self.name, self.text.bytes()).color(terminal::colors() == Colors::On);
            terminal::tell(format_args!("{}{report}\n", if index == 0 { "" } else { "\n" }));
        }
        if errors.len() > MOST_SHOWN {
            terminal::tell(format!(
                "\nnote: and {}\n",
                count(errors.len() - MOST_SHOWN, "more error")
            ));
        }
        for hint in hints(self.grammar, self.text, errors) {
            terminal::tell(format!("note: {hint}\n"));
        }
        Ok(Status::AtFault)
    }
}
