//! The steps that the searches for repairs may take.
//!
//! A search for an error that is listed has steps of its own, and half of those that all searches share.
//! The other errors may be countless. Their searches have only shared steps, which each token earns, so
//! together they take time linear in the input. Without any steps, a search still tries each single edit.

/// The steps that a search for a listed error has to itself.
pub(super) const OWN_STEPS: usize = 20_000;
const MOST_SHARED_STEPS: usize = 400_000;
const STEPS_PER_TOKEN: usize = 256;

pub(super) struct Budget {
    shared: usize,
}

impl Budget {
    pub(super) const FULL: Self = Self { shared: MOST_SHARED_STEPS };

    /// The steps for a search that has `own_steps` to itself.
    pub(super) fn allowance(&self, own_steps: usize) -> usize {
        own_steps + self.shared / 2
    }

    pub(super) fn spend(&mut self, shared_steps: usize) {
        self.shared = self.shared.saturating_sub(shared_steps);
    }

    pub(super) fn earn_token(&mut self) {
        self.shared = (self.shared + STEPS_PER_TOKEN).min(MOST_SHARED_STEPS);
    }
}
