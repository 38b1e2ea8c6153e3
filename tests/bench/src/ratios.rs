//! The ratios between lrgen's own rows of a race.
//!
//! Rows are paired by their names. These end in the back end, such as ``, `auto` ``, and for a call
//! of `recover_*`, [`RECOVERING`] follows that.

use crate::markdown::heading;
use crate::timings::{Row, Timings};

const BACK_ENDS: [&str; 3] = ["auto", "direct", "table"];
pub const RECOVERING: &str = ", `recover_*`";

/// What the ratio shows, its numerator and its denominator.
pub type Ratio<'a> = (&'static str, &'a Row, &'a Row);

pub fn row_name(grammar: &str, back_end: &str) -> String {
    format!("{grammar}, `{back_end}`")
}

pub fn between_back_ends(timings: &Timings) -> Vec<Ratio<'_>> {
    let of_grammar = |grammar: &str| -> Option<[Ratio; 2]> {
        let [auto, direct, table] =
            BACK_ENDS.map(|back_end| timings.row(&row_name(grammar, back_end)).ok());
        Some([
            ("`auto` ÷ the faster back end", auto?, direct?.or_faster(table?)),
            ("tables ÷ direct code", table?, direct?),
        ])
    };
    let grammars = timings.rows.iter().filter_map(|row| row.name.strip_suffix(", `auto`"));
    grammars.filter_map(of_grammar).flatten().collect()
}

pub fn of_recovery(timings: &Timings) -> Vec<Ratio<'_>> {
    let pairs = timings.rows.iter().filter_map(|row| {
        let parsing: &Row = timings.row(row.name.strip_suffix(RECOVERING)?).ok()?;
        Some(("`recover_*` ÷ `parse_*`", row, parsing))
    });
    pairs.collect()
}

pub fn of_names(timings: &Timings) -> Vec<Ratio<'_>> {
    let pairs = timings.rows.iter().filter_map(|row| {
        let plain = |words: &str| {
            row.name.contains(words).then(|| timings.row(&row.name.replace(words, "")).ok())?
        };
        let named = plain(", with names").map(|plain| (row, plain));
        named.or_else(|| Some((plain(", without names")?, row)))
    });
    pairs.map(|(named, unnamed)| ("with names ÷ without", named, unnamed)).collect()
}

pub fn print(title: &str, ratios: &[Ratio]) {
    heading(title, &["of", "to", "ratio"]);
    for (what, row, other) in ratios {
        println!("| {what} | {} | {} | {:.2} |", row.name, other.name, row.ratio_to(other));
    }
}
