//! Prints tables.

pub fn heading(title: &str, columns: &[&str]) {
    println!("\n| {title} | {} |\n|---|{}", columns.join(" | "), "--:|".repeat(columns.len()));
}

/// A row that compares two figures.
pub fn print_pair(what: &str, unit: &str, ours: f64, peer: &str, theirs: f64) {
    let digits = |figure: f64| if figure < 10.0 { 2 } else { 0 };
    println!(
        "| {what} | {ours:.0$} {unit} | {peer}: {theirs:.1$} {unit} | {2:.3} |",
        digits(ours),
        digits(theirs),
        ours / theirs
    );
}
