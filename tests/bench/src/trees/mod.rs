//! Lossless trees of real Lua and Python files, beside tree-sitter and `full_moon`.

mod edits;
mod languages;

use std::io::stdin;
use std::time::Duration;

use anyhow::{Result, ensure};
use fastrand::Rng;
use tree_sitter::{Parser, Tree};

use self::edits::{Edit, Editor};
use self::languages::{Function, LANGUAGES, Language};
use crate::markdown::heading;
use crate::race::worker;
use crate::serving::timed;
use crate::settings::Settings;
use crate::timings::{Row, Timings};

const EDITS_PER_FILE: usize = 8;
const EDITED_BYTES: usize = 100_000;
/// Each language has at most this many rows in its race.
const ROWS: usize = 4;
const OURS: &str = "lrgen, `tree_*`";

pub fn run(settings: &Settings) -> Result<()> {
    if let Some(row) = settings.row {
        return serve(&LANGUAGES[row / ROWS], row % ROWS);
    }
    for (index, language) in LANGUAGES.iter().enumerate() {
        race(language, index, settings.rounds)?;
    }
    Ok(())
}

fn serve(language: &Language, row: usize) -> Result<()> {
    let (sources, mut parser): (Vec<String>, Parser) = ((language.sources)(), language.peer()?);
    let mut time = |source: &String| match row.checked_sub(1) {
        None => timed(|| parser.parse(source, None)).0,
        Some(row) => language.runners[row].1(source),
    };
    for _ in stdin().lines() {
        println!("{}", sources.iter().map(&mut time).sum::<Duration>().as_secs_f64());
    }
    Ok(())
}

#[expect(clippy::cast_precision_loss, reason = "the counts are small")]
fn race(language: &Language, index: usize, rounds: u16) -> Result<()> {
    let (sources, mut size): (Vec<String>, usize) = ((language.sources)(), 0);
    for source in &sources {
        let (bytes, errors): (usize, usize) = (language.size_and_errors)(source);
        ensure!(errors == 0, "a file is refused");
        size += bytes;
    }
    let names = ["tree-sitter"].into_iter().chain(language.runners.iter().map(|runner| runner.0));
    let workers =
        (index * ROWS..).zip(names).map(|(row, name)| Ok((name.to_owned(), worker("trees", row)?)));
    let timings = Timings::measure(workers.collect::<Result<_>>()?, rounds)?;
    let bytes: usize = sources.iter().map(String::len).sum();
    let references: [(&str, &Row); 2] =
        [("÷ tree-sitter", &timings.rows[0]), ("÷ `parse_*`", timings.row("lrgen, `parse_*`")?)];
    timings.print(
        &format!("{}, {} files, {} kB", language.name, sources.len(), bytes / 1000),
        &references,
    );
    println!("\n{:.2} bytes of tree for each byte of source", size as f64 / bytes as f64);
    Ok(())
}

/// Counts the functions away from an edit that keep their name and extent.
pub fn damage(settings: &Settings) -> Result<()> {
    let columns = [
        "broken files",
        "functions away",
        "lrgen loses",
        "tree-sitter loses",
        "lrgen, errors per file",
    ];
    heading("after an edit", &columns);
    for language in &LANGUAGES {
        let (sources, mut parser): (Vec<String>, Parser) = ((language.sources)(), language.peer()?);
        for (what, editor) in edits::EDITORS {
            let (mut random, mut tally) = (Rng::with_seed(settings.seed), Tally::default());
            for source in &sources {
                tally.add(language, &mut parser, source, editor, &mut random)?;
            }
            tally.print(&format!("{}, {what}", language.name));
        }
    }
    Ok(())
}

#[derive(Default)]
struct Tally {
    files: usize,
    away: usize,
    /// Ours, and the peer's.
    lost: [usize; 2],
    errors: usize,
}

impl Tally {
    /// Each parser is compared with itself, on the functions that lie outside the edited line for both.
    fn add(
        &mut self,
        language: &Language,
        parser: &mut Parser,
        source: &str,
        editor: Editor,
        random: &mut Rng,
    ) -> Result<()> {
        let mut functions = |text: &str| -> [Vec<Function>; 2] {
            [(language.functions)(text), language.peer_functions(parser.parse(text, None).as_ref())]
        };
        let (before, tokens) = (functions(source), (language.tokens)(source));
        let names = before
            .each_ref()
            .map(|side| side.iter().map(|function| &function.name).collect::<Vec<_>>());
        ensure!(names[0] == names[1], "the parsers find other functions in a valid file");
        for edit in (0..EDITS_PER_FILE).filter_map(|_| editor(source, &tokens, random)) {
            let text: String = edit.applied(source);
            let errors: usize = (language.size_and_errors)(&text).1;
            if errors == 0 {
                continue;
            }
            (self.files, self.errors) = (self.files + 1, self.errors + errors);
            let (after, line) = (functions(&text), edit.line(source));
            let is_away = |function: &Function| {
                function.extent.end <= line.start || line.end <= function.extent.start
            };
            for index in
                (0..names[0].len()).filter(|&index| before.iter().all(|side| is_away(&side[index])))
            {
                self.away += 1;
                for side in 0..2 {
                    self.lost[side] +=
                        usize::from(!after[side].contains(&edit.moved(&before[side][index])));
                }
            }
        }
        Ok(())
    }

    #[expect(clippy::cast_precision_loss, reason = "the counts are small")]
    fn print(&self, title: &str) {
        let Self { files, away, lost: [ours, theirs], errors } = self;
        println!(
            "| {title} | {files} | {away} | {ours} | {theirs} | {:.2} |",
            *errors as f64 / *files as f64
        );
    }
}

/// A whole parse of an edited file, beside tree-sitter's parse of only what has changed.
pub fn reparsing(settings: &Settings) -> Result<()> {
    heading(
        "a file of 100 kB, after an edit",
        &["lrgen, whole, ms", "tree-sitter, incremental, ms", "ratio", "tree-sitter, whole, ms"],
    );
    for language in &LANGUAGES {
        let (source, mut parser): (String, Parser) =
            ((language.of_size)(EDITED_BYTES), language.peer()?);
        let (old, tokens) = (parser.parse(&source, None), (language.tokens)(&source));
        let editors: [(&str, Editor); 2] = [("a letter typed", edits::letter), edits::EDITORS[1]];
        for (what, editor) in editors {
            let mut random = Rng::with_seed(settings.seed);
            let edits = std::iter::repeat_with(|| editor(&source, &tokens, &mut random)).flatten();
            let mut rows: [Row; 3] = Default::default();
            for edit in edits.take(4 * usize::from(settings.rounds)) {
                for (row, time) in
                    rows.iter_mut().zip(times(language, &mut parser, &source, old.as_ref(), &edit))
                {
                    row.seconds.push(time.as_secs_f64());
                }
            }
            let [ours, incremental, whole] =
                rows.each_ref().map(|row| 1000.0 * row.median_seconds());
            let (title, ratio) = (
                format!("{}, {} kB, {what}", language.name, source.len() / 1000),
                rows[0].ratio_to(&rows[1]),
            );
            println!("| {title} | {ours:.2} | {incremental:.2} | {ratio:.2} | {whole:.1} |");
        }
    }
    Ok(())
}

/// Each time is the better of two, so that none finds the caches as another has left them.
fn times(
    language: &Language,
    parser: &mut Parser,
    source: &str,
    old: Option<&Tree>,
    edit: &Edit,
) -> [Duration; 3] {
    let (text, change) = (edit.applied(source), edit.for_peer(source));
    let best = |time: &mut dyn FnMut() -> Duration| time().min(time());
    let incremental = best(&mut || {
        let mut old: Option<Tree> = old.cloned();
        timed(|| {
            if let Some(tree) = &mut old {
                tree.edit(&change);
            }
            parser.parse(&text, old.as_ref())
        })
        .0
    });
    [
        best(&mut || language.runners[0].1(&text)),
        incremental,
        best(&mut || timed(|| parser.parse(&text, None)).0),
    ]
}
