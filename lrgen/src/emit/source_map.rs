//! Says which part of a grammar each item of a generated file comes from. A build writes one beside
//! each such file, and the language server reads it to show rustc's messages in the grammar.
//!
//! ```text
//! lrgen source map 1
//! src/calc.lr          the grammar's file, from the package root
//! 812 903 140          the bytes of an item, and the offset of its Rust in the grammar
//! ```

use std::fmt::{self, Display, Formatter};
use std::path::{Path, PathBuf};

use crate::diagnostics::Span;

const HEADER: &str = "lrgen source map 1";

pub struct SourceMap {
    pub grammar: String,
    /// The offsets in the grammar count each line end as one byte.
    pub items: Vec<(Span, usize)>,
}

impl SourceMap {
    pub fn path(generated: &Path) -> PathBuf {
        let mut path = generated.as_os_str().to_owned();
        path.push(".map");
        path.into()
    }

    pub fn parse(text: &str) -> Option<Self> {
        let mut lines = text.lines();
        lines.next().filter(|&line| line == HEADER)?;
        let item = |line: &str| {
            let mut numbers = line.split(' ').map(|number| number.parse().ok());
            Some((Span::new(numbers.next()??, numbers.next()??), numbers.next()??))
        };
        Some(Self {
            grammar: lines.next()?.to_owned(),
            items: lines.map(item).collect::<Option<_>>()?,
        })
    }
}

impl Display for SourceMap {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(f, "{HEADER}\n{}", self.grammar)?;
        for (Span { start, end }, origin) in &self.items {
            writeln!(f, "{start} {end} {origin}")?;
        }
        Ok(())
    }
}
