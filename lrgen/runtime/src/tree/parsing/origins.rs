//! The points from which a [`search`](super::search) tries to go on.

use alloc::vec::Vec;

use lrgen_tables::END;
use lrgen_tables::tree::{NONE, event};

use super::closing::states_along;
use super::search::{Configuration, Plan, Search, cost};
use crate::lexing::{Lexed, Matcher, Place};
use crate::recovery::{BYTES_PER_STEP, Effect, TrialStack};
use crate::tree::derivation::Derivation;

/// The most strays of a plan. Where it takes more, one is passed, and the search starts again.
const MOST_STRAYS: usize = 3;

/// The most symbols that a plan makes an error node of.
const MOST_DISOWNED: usize = 8;

/// The start of a [`Plan`], what that leads to, and its cost.
#[derive(Clone, Copy)]
pub(super) struct Origin {
    pub(super) configuration: Configuration,
    pub(super) undone: usize,
    pub(super) disowned: usize,
    pub(super) strays: usize,
    pub(super) cost: usize,
    /// A line ends here, or the input.
    pub(super) ends_line: bool,
}

impl Origin {
    pub(super) fn plan(&self) -> Plan {
        let Self { undone, disowned, strays, .. } = *self;
        Plan { undone, disowned, strays, ..Plan::default() }
    }
}

impl<'src, M: Matcher<'src>> Search<'_, 'src, M> {
    /// Whether a line starts between a token that ends at `end`, and the next at `start`.
    fn breaks_line(&mut self, end: usize, start: usize) -> bool {
        let text: &[u8] =
            self.scanner.source().get(end.saturating_sub(1)..start).unwrap_or_default();
        self.stacks.steps += text.len() / BYTES_PER_STEP;
        end == 0 || text.iter().any(|byte| matches!(byte, b'\n' | b'\r'))
    }

    /// The error itself, and what follows each of the next tokens. The last token ends at `end`.
    pub(super) fn origins_ahead(
        &mut self,
        mut configuration: Configuration,
        mut end: usize,
    ) -> Vec<Origin> {
        let indent = self.scanner.matcher.tables().layout.and_then(|layout| Some(layout.indent?.0));
        let (mut origins, mut cost): (Vec<Origin>, usize) = (Vec::new(), 0);
        for strays in 0..=MOST_STRAYS {
            let before: Configuration = configuration;
            let token: Lexed = self.look(&mut configuration);
            let starts_line: bool = self.breaks_line(end, token.span().start);
            let ends_line: bool = starts_line || token.is_of_layout() || token.terminal == END;
            origins.push(Origin {
                configuration: before,
                undone: 0,
                disowned: 0,
                strays,
                cost,
                ends_line,
            });
            cost += strays * cost::FURTHER_STRAY;
            cost += match token.terminal {
                END => break,
                _ if token.failure().is_some() => cost::INVALID_TEXT,
                terminal if Some(terminal) == indent => cost::INDENT,
                _ if token.is_of_layout() => cost::OTHER_LAYOUT,
                _ if starts_line && strays > 0 => cost::STRAY_THAT_STARTS_A_LINE,
                _ => cost::STRAY,
            };
            self.scanner.delete(&mut configuration.1, &token);
            end = end.max(token.span().end);
        }
        origins
    }

    /// Where the input could end, there is nothing to close, and maybe nothing can follow: so it is
    /// after a `return` at the top of a Lua file. Adds each of the `origins` again, with the symbols
    /// above the innermost list made one item of it.
    pub(super) fn add_origins_without_last_item(
        &mut self,
        mut stack: TrialStack,
        events: &[u16],
        origins: &mut Vec<Origin>,
    ) {
        if self.stacks.try_token(stack, END).0 != Effect::Accepted {
            return;
        }
        for (undone, &event) in (0..MOST_DISOWNED).zip(events.iter().rev()) {
            if let Some((stack, disowned)) = self.with_item_instead(stack) {
                for index in 0..origins.len() {
                    let Origin { configuration: (_, place), cost, .. } = origins[index];
                    let (configuration, cost) = ((stack, place), cost + cost::DISOWNING);
                    origins.push(Origin {
                        configuration,
                        undone,
                        disowned,
                        cost,
                        ..origins[index]
                    });
                }
                return;
            }
            let Some(before) = self.unreduced(stack, event) else { return };
            stack = before;
        }
    }

    /// `stack` with an item of a list in place of some symbols, and their number.
    fn with_item_instead(&mut self, mut stack: TrialStack) -> Option<(TrialStack, usize)> {
        for count in 1..=MOST_DISOWNED {
            // Nothing lies below the state that a parse starts in.
            self.tables.outline().symbol_before(stack.state)?;
            stack = self.stacks.popped(stack);
            let production: u16 = self.tables.items[usize::from(stack.state)];
            if production != NONE {
                let state: u16 = self.tables.parser.goto(stack.state, production);
                return Some((self.stacks.pushed(stack, state), count));
            }
        }
        None
    }

    /// `stack` before `event`, if that is a reduction.
    fn unreduced(&mut self, stack: TrialStack, event: u16) -> Option<TrialStack> {
        (event < event::SHIFT).then_some(())?;
        let below: TrialStack = self.stacks.popped(stack);
        let states: Vec<u16> = states_along(self.tables.parser, below.state, event)?;
        Some(states.into_iter().fold(below, |stack, state| self.stacks.pushed(stack, state)))
    }

    /// Adds the starts of the last lines, and the last token as a stray. `places` has those before
    /// the tokens that may be taken back, the last first.
    pub(super) fn add_origins_behind(
        &mut self,
        mut stack: TrialStack,
        Derivation { events, tokens, .. }: &Derivation,
        places: Vec<Place>,
        origins: &mut Vec<Origin>,
    ) {
        let (mut events, mut lines) = ((1..).zip(events.iter().rev()), 0);
        for ((index, place), pair) in places.into_iter().enumerate().zip(tokens.windows(2).rev()) {
            let Some(undone) = self.undo_to_shift(&mut stack, &mut events) else { return };
            let ends_line: bool = self.breaks_line(pair[0].end as usize, pair[1].start as usize);
            let mut configuration: Configuration = (stack, place);
            if ends_line {
                lines += 1;
                let cost: usize = lines * cost::EARLIER_LINE;
                origins.push(Origin {
                    configuration,
                    undone,
                    disowned: 0,
                    strays: 0,
                    cost,
                    ends_line,
                });
            }
            if index == 0 {
                let token: Lexed = self.look(&mut configuration);
                self.scanner.delete(&mut configuration.1, &token);
                let stray = if ends_line { cost::STRAY_THAT_STARTS_A_LINE } else { cost::STRAY };
                let (cost, ends_line) = (stray + cost::EARLIER_TOKEN, origins[0].ends_line);
                let origin =
                    Origin { configuration, undone, disowned: 0, strays: 1, cost, ends_line };
                if !token.is_of_layout() {
                    origins.push(origin);
                }
            }
        }
    }

    /// Takes back the `events` up to the next shift and that too, and returns its number.
    fn undo_to_shift<'e>(
        &mut self,
        stack: &mut TrialStack,
        events: &mut impl Iterator<Item = (usize, &'e u16)>,
    ) -> Option<usize> {
        loop {
            let (number, &event) = events.next().filter(|_| !self.is_spent())?;
            if event == event::SHIFT {
                *stack = self.stacks.popped(*stack);
                return Some(number);
            }
            *stack = self.unreduced(*stack, event)?;
        }
    }
}
