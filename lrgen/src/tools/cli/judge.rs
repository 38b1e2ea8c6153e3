//! Runs one case of `lrgen test`, and words its failure.

use std::ops::Range;

use anyhow::Result;
use lrgen_runtime::{Lines, ParseError};

use super::arguments::Reading;
use super::hints::hints;
use super::load;
use crate::diagnostics::Colors;
use crate::diagnostics::wording::printable;
use crate::grammar::Grammar;
use crate::tools::run::{Lent, Text};
use crate::tools::testing::corpus::{Case, Flaw};
use crate::tools::testing::sexp::Sexp;
use crate::tools::testing::{Coverage, difference};

pub struct Judge<'a> {
    pub lent: &'a Lent<'a>,
    pub reading: &'a Reading,
    pub coverage: Option<Coverage<'a>>,
}

pub struct Corpus<'a> {
    pub name: &'a str,
    pub text: &'a str,
    pub lines: Lines<'a>,
}

pub enum Verdict {
    Passed,
    Failed(String),
    /// The input has another tree, which the `edit` of the corpus would write.
    Differs {
        report: String,
        edit: (Range<usize>, String),
    },
}

impl Corpus<'_> {
    fn line(&self, offset: usize) -> usize {
        self.lines.position(offset).line
    }

    pub fn draw(&self, Flaw { message, span }: &Flaw) -> String {
        self.lines.report(message, self.name, span.clone()).to_string()
    }

    fn title(&self, case: &Case, what: &str) -> String {
        printable(&format!(
            "{}:{}: {}: {what}",
            self.name,
            self.line(case.name.span().start),
            case.name.text.trim()
        ))
    }
}

impl Judge<'_> {
    fn cover(&mut self, text: Text) {
        if let Some(coverage) = &mut self.coverage {
            coverage.add(self.lent.reductions(text).unwrap_or_default());
        }
    }

    pub fn case(&mut self, corpus: &Corpus, case: &Case) -> Result<Verdict> {
        let grammar = self.lent.compiled.grammar;
        let text: Text = self.reading.text(grammar, corpus.text[case.input.clone()].as_bytes())?;
        let in_input = |message: String, span: Range<usize>| {
            corpus.draw(&Flaw::new(
                message,
                case.input.start + span.start..case.input.start + span.end,
            ))
        };
        let failed = |what: &str, details: String| {
            Verdict::Failed(format!("{}\n{details}", corpus.title(case, what)))
        };
        let (sexp, errors): (Option<String>, Vec<ParseError>) = match self.lent.sexp(text) {
            Ok(outcome) => outcome,
            Err(obstacle) => {
                return Ok(failed(
                    "cannot be run",
                    in_input(load::excuse(&obstacle), obstacle.span),
                ));
            }
        };
        self.cover(text);
        if case.attributes.expects_error {
            let title = || corpus.title(case, "has `:error`, but its input parses");
            return Ok(if errors.is_empty() { Verdict::Failed(title()) } else { Verdict::Passed });
        }
        let expected: Sexp = match Sexp::read(corpus.text, case.tree.clone()) {
            Ok(tree) => tree,
            Err(flaw) => return Ok(failed("its tree cannot be read", corpus.draw(&flaw))),
        };
        let sexp: &str = sexp.as_deref().unwrap_or_default();
        let mut found: Sexp =
            Sexp::read(sexp, 0..sexp.len()).map_err(|flaw| anyhow::Error::msg(flaw.message))?;
        if let Some(error) =
            errors.first().filter(|_| !expected.has_errors() || !found.has_errors())
        {
            return Ok(failed(
                "its input does not parse",
                in_input(error.to_string(), error.span()) + &notes(grammar, text, &errors),
            ));
        }
        if !expected.nodes.is_empty() && !expected.has_fields() {
            found.remove_fields();
        }
        if found.nodes == expected.nodes {
            return Ok(Verdict::Passed);
        }
        let report: String = if expected.nodes.is_empty() {
            corpus.title(case, "has no tree; `--update` writes it")
        } else {
            let lines: Vec<String> = difference(&expected, &found, |offset| corpus.line(offset));
            let title: String = corpus.title(case, "the tree differs (- expected, + found)");
            lines.iter().fold(title, |report, line| report + "\n" + &printable(line))
        };
        Ok(Verdict::Differs { report, edit: edit(corpus.text, case, &expected, &found) })
    }

    /// The report, if the file does not do as it must.
    pub fn plain_file(
        &mut self,
        name: &str,
        bytes: Vec<u8>,
        must_parse: bool,
    ) -> Result<Option<String>> {
        let grammar = self.lent.compiled.grammar;
        let bytes: Vec<u8> = match self.reading.decode(grammar, name, bytes, Colors::Off) {
            Ok(bytes) => bytes,
            Err(report) => return Ok(Some(report)),
        };
        let text: Text = self.reading.text(grammar, &bytes)?;
        self.cover(text);
        Ok(match self.lent.parse::<false>(text).map(|parse| parse.error) {
            Err(obstacle) => Some(load::refusal(obstacle, name, text).to_string()),
            Ok(None) => {
                (!must_parse).then(|| printable(&format!("{name}:1: parses, but must not")))
            }
            Ok(Some(error)) => must_parse.then(|| {
                error.report(name, text.bytes()).to_string() + &notes(grammar, text, &[error])
            }),
        })
    }
}

/// The hints for `errors`, as further lines of a report.
fn notes(grammar: &Grammar, text: Text, errors: &[ParseError]) -> String {
    hints(grammar, text, errors).into_iter().flat_map(|hint| ["\nnote: ", hint]).collect()
}

/// Puts the tree that was `found` in place of the `expected` one, whose comments go above it.
fn edit(corpus: &str, case: &Case, expected: &Sexp, found: &Sexp) -> (Range<usize>, String) {
    let comments = expected.comments.iter().map(|&comment| comment.to_owned());
    let (tree, end) =
        (comments.chain(found.lines()).collect::<Vec<String>>().join(case.line_end), case.line_end);
    if !expected.nodes.is_empty() {
        return (expected.span.clone(), tree);
    }
    let offset: usize = case.tree.start + corpus[case.tree.clone()].trim_end().len();
    (offset..offset, format!("{end}{end}{tree}{}", if offset == case.tree.end { end } else { "" }))
}
