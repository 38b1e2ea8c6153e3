//! The terminals of a grammar: their names, and what a soft keyword reads as.

/// The terminal for the end of input.
pub const END: u16 = 0;

/// What is known of each terminal. The number after the last stands for invalid text.
#[derive(Clone, Copy, Debug)]
pub struct Terminals<'a> {
    /// Each terminal's name in messages.
    pub names: &'a [&'static str],
    /// The terminals that messages may list, in the order in which they do.
    pub listed: &'a [u16],
    /// What each terminal reads as where it is not acceptable. Empty without soft keywords.
    pub fallbacks: &'a [u16],
    /// The new line, the indent and the dedent, as far as layout makes such tokens.
    pub layout: &'a [LayoutToken],
    /// The token of `insert`.
    pub inserted: Option<u16>,
    /// The token of each terminal. Where marks tell the gaps before a token apart, it has a further
    /// terminal for each sort of gap, a *variant*. Empty if there is none.
    pub tokens: &'a [u16],
    /// For each of those, where it stands, as in "after a space".
    pub placements: &'a [&'static str],
}

/// A token that layout makes.
#[derive(Clone, Copy, Debug)]
pub struct LayoutToken {
    /// The token's number.
    pub terminal: u16,
    /// What an error calls it when it is found.
    pub description: &'static str,
}

impl Terminals<'_> {
    /// The terminal that stands for invalid text.
    #[inline]
    #[must_use]
    #[expect(clippy::cast_possible_truncation, reason = "terminals have 16 bits")]
    pub fn invalid(&self) -> u16 {
        self.names.len() as u16
    }

    /// The token that `terminal` is, or is a variant of.
    #[inline(always)]
    #[must_use]
    pub fn token(&self, terminal: u16) -> u16 {
        self.tokens.get(terminal as usize).copied().unwrap_or(terminal)
    }

    /// `token`, and then its variants.
    pub fn with_variants(&self, token: u16) -> impl Iterator<Item = u16> {
        let terminals = (0..).zip(self.tokens).skip(usize::from(token) + 1);
        let variants = terminals.filter_map(move |(id, &of)| (of == token).then_some(id));
        core::iter::once(token).chain(variants)
    }

    /// The terminal that `terminal` falls back to, if it is a soft keyword.
    #[inline(always)]
    #[must_use]
    pub fn fallback(&self, terminal: u16) -> Option<u16> {
        match self.fallbacks.get(terminal as usize) {
            Some(&other) if other != terminal => Some(other),
            _ => None,
        }
    }

    /// The terminal that `scanned` reads as. Only a soft keyword asks whether the parser `accepts` it.
    #[inline(always)]
    pub fn reading(&self, scanned: u16, accepts: impl FnOnce(u16) -> bool) -> u16 {
        match self.fallback(scanned) {
            Some(fallback) if !accepts(scanned) => fallback,
            _ => scanned,
        }
    }

    /// Whether a parser that `accepts` some terminals takes `scanned`, in either reading.
    #[inline(always)]
    pub fn fits(&self, scanned: u16, mut accepts: impl FnMut(u16) -> bool) -> bool {
        accepts(scanned) || self.fallback(scanned).is_some_and(accepts)
    }

    /// Whether layout makes `terminal`.
    #[must_use]
    pub fn is_of_layout(&self, terminal: u16) -> bool {
        self.inserted == Some(terminal)
            || self.layout.iter().any(|token| token.terminal == terminal)
    }

    /// The terminal for the end of a line.
    #[inline]
    #[must_use]
    pub fn newline(&self) -> Option<u16> {
        Some(self.layout.first()?.terminal)
    }

    /// The terminal that closes a level of indentation.
    #[inline]
    #[must_use]
    pub fn dedent(&self) -> Option<u16> {
        Some(self.layout.get(2)?.terminal)
    }
}
