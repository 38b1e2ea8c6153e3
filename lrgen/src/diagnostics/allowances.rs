//! The warnings that `#[allow]` silences, and where.

use super::{Code, Diagnostic, Span};
use crate::collections::distinct;

#[derive(Debug, Default)]
pub struct Allowances {
    /// In order. The spans of one code are apart.
    regions: Vec<(Code, Span)>,
}

impl Allowances {
    pub fn new(written: &[(Code, Span)]) -> Self {
        let mut regions: Vec<(Code, Span)> = Vec::new();
        for &(code, span) in distinct(written) {
            match regions.last_mut() {
                Some((last, region)) if *last == code && span.start < region.end => {
                    region.end = region.end.max(span.end);
                }
                _ => regions.push((code, span)),
            }
        }
        Self { regions }
    }

    /// Whether `diagnostic` is a warning that points into a region for its code.
    pub fn silence(&self, diagnostic: &Diagnostic) -> bool {
        let is_inside = |offset: usize| {
            let key: (Code, usize) = (diagnostic.code, offset);
            let count: usize =
                self.regions.partition_point(|&(code, span)| (code, span.start) <= key);
            self.regions[..count]
                .last()
                .is_some_and(|&(code, span)| code == key.0 && offset < span.end)
        };
        !diagnostic.is_error() && diagnostic.labels.iter().any(|label| is_inside(label.span.start))
    }
}
