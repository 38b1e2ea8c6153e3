//! What keywords cost to compile, in the SQL grammar of Postgres, and how fast that parses.

use anyhow::Result;

use crate::command;
use crate::lineup::Lineup;
use crate::markdown::heading;
use crate::process::Profile;
use crate::program::{Grammar, Program};
use crate::race::INPUT_BYTES;
use crate::settings::Settings;

#[path = "../../src/postgres.rs"]
mod postgres;

/// A statement that needs only the first keyword.
const SMALL_SQL: &str = "Abort;\n";

pub fn run(settings: &Settings) -> Result<()> {
    let imported: String = command::import(&settings.grammar("postgres.y")?)?;
    let [two, all] = [2, settings.full_or_small(usize::MAX, 4)].map(|keywords| Grammar {
        text: postgres::with_lexer(&imported, keywords),
        start: "parse_toplevel".to_owned(),
    });
    let count: usize = all.text.matches("#[ignore_case]").count();
    heading("PostgreSQL, CPU s of a build", &[&format!("{count} keywords"), "2 keywords", "ratio"]);
    let compare = |profile: Profile| -> Result<Program> {
        let few: f64 = Program::with_grammar("recognizer.rs", &two, profile)?.cpu_seconds;
        let program = Program::with_grammar("recognizer.rs", &all, profile)?;
        let many: f64 = program.cpu_seconds;
        println!("| {} | {many:.1} | {few:.1} | {:.2} |", profile.folder(), many / few);
        Ok(program)
    };
    compare(Profile::Debug)?;
    print_speed(&compare(Profile::Release)?, settings)
}

#[expect(clippy::cast_precision_loss, reason = "the input is small")]
fn print_speed(program: &Program, settings: &Settings) -> Result<()> {
    let statements: &str = settings.full_or_small(postgres::SQL, SMALL_SQL);
    let source: String = statements.repeat(INPUT_BYTES.div_ceil(statements.len()));
    let mut lineup = Lineup::new(&source);
    lineup.add("SQL".to_owned(), program, "parse")?;
    let seconds: f64 = lineup.race(settings.rounds)?.rows[0].median_seconds();
    heading(&format!("SQL, {} kB", source.len() / 1000), &["ms", "MB/s"]);
    let speed: f64 = source.len() as f64 / 1e6 / seconds;
    println!("| PostgreSQL, release, without actions | {:.1} | {speed:.0} |", seconds * 1000.0);
    Ok(())
}
