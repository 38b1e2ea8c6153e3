//! Times workers in turns, so that a busy moment of the machine falls on all alike.

use anyhow::{Context, Result};

use crate::markdown::heading;
use crate::worker::Worker;

/// The times of one worker.
#[derive(Default)]
pub struct Row {
    pub name: String,
    /// One for each round.
    pub seconds: Vec<f64>,
}

impl Row {
    pub fn median_seconds(&self) -> f64 {
        median(self.seconds.iter().copied())
    }

    /// The median of the ratios within a round.
    pub fn ratio_to(&self, other: &Self) -> f64 {
        median(self.seconds.iter().zip(&other.seconds).map(|(seconds, other)| seconds / other))
    }

    /// Chosen once for the whole run: the lesser time of each round would be that of a lucky one.
    pub fn or_faster<'a>(&'a self, other: &'a Self) -> &'a Self {
        if other.median_seconds() < self.median_seconds() { other } else { self }
    }
}

fn median(figures: impl Iterator<Item = f64>) -> f64 {
    let mut figures: Vec<f64> = figures.collect();
    figures.sort_by(f64::total_cmp);
    figures[figures.len() / 2]
}

pub struct Timings {
    pub rows: Vec<Row>,
}

impl Timings {
    pub fn measure(workers: Vec<(String, Worker)>, rounds: u16) -> Result<Self> {
        let (mut rows, mut workers): (Vec<Row>, Vec<Worker>) = (workers.into_iter())
            .map(|(name, worker)| (Row { name, seconds: Vec::new() }, worker))
            .unzip();
        for _ in 0..rounds {
            for (row, worker) in rows.iter_mut().zip(&mut workers) {
                row.seconds.push(worker.seconds().with_context(|| row.name.clone())?);
            }
        }
        Ok(Self { rows })
    }

    pub fn row(&self, name: &str) -> Result<&Row> {
        self.rows.iter().find(|row| row.name == name).with_context(|| format!("no row {name}"))
    }

    /// Each row's median time, and its ratio to each of the `references`, which have headings.
    pub fn print(&self, title: &str, references: &[(&str, &Row)]) {
        let ratios = references.iter().map(|&(column, _)| column);
        heading(title, &["ms"].into_iter().chain(ratios).collect::<Vec<&str>>());
        for row in &self.rows {
            print!("| {} | {:.1} |", row.name, row.median_seconds() * 1000.0);
            for (_, reference) in references {
                print!(" {:.2} |", row.ratio_to(reference));
            }
            println!();
        }
    }
}
