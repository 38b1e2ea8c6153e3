//! Finds the likeliest way to go on after an error, for a tree that an editor will use.
//!
//! The fewest edits, which `recover_*` looks for, are not what an editor wants. Take this, with
//! the first function unfinished:
//!
//! ```text
//! pub rule File { Function* }
//! rule Function { "fn" Name "(" ")" "{" "}" }
//!
//! fn first(
//! fn second() {}
//! ```
//!
//! Leaving out `fn second(` takes three edits, as does putting in `) {}`, but makes one function
//! of two. A person types a line at a time. So here it is cheap to [close](super::closing) rules at
//! the end of a line, however many they are, and dear to leave out a token that starts one. By the
//! prices in [`cost`], closing the first function comes to 3, and leaving out the tokens to 70.
//!
//! A [`Plan`] starts from an [*origin*](super::origins). That is the error itself, or the point
//! after a few *strays*, tokens that the parser passes over and the tree keeps. Or it is the start
//! of an earlier line, since the parser may have taken some of the next line as part of the
//! unfinished one. At its origin, a plan makes up the symbols that close some rules, or one token.
//!
//! So there are few plans, and no search through sequences of edits. Each is tried on the states
//! alone, for some tokens, and pays a penalty if it runs into another error. The one that costs
//! least in all wins, and [`recovery`](super::recovery) carries it out.
//!
//! A tree has no cap on its errors. So searches earn their steps by the bytes that have been
//! passed, and all of them together take linear time. The design follows no paper.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use lrgen_tables::tree::TreeTables;
use lrgen_tables::{END, Tables};

use super::Builder;
use super::closing::{Closings, Move};
use super::input::HISTORY;
use super::origins::Origin;
use crate::engine::Parser;
use crate::grammar::Grammar;
use crate::lexing::{Answers, Lexed, Matcher, Place, Scanner, Usage};
use crate::recovery::{BYTES_PER_STEP, Effect, TrialStack, TrialStacks};

/// The steps that the searches of a parse start with. Each byte that is passed earns them more.
const FIRST_STEPS: usize = 200_000;
const STEPS_PER_BYTE: usize = 100;
/// Trying each of hundreds of keywords takes many steps. It stops when only these are left, so
/// that later errors can still be mended by closing.
const STEPS_FOR_CLOSING: usize = FIRST_STEPS / 4;
/// A plan that gets this many tokens past the error has no penalty.
const HORIZON: usize = 30;
/// A look that takes more steps than this is remembered.
const LONG_LOOK: usize = 16;
/// What each part of a plan costs. The numbers are rules of thumb, which no theory fixes.
pub(super) mod cost {
    pub const STRAY: usize = 8;
    pub const STRAY_THAT_STARTS_A_LINE: usize = 36;
    /// For each stray before it in the same plan.
    pub const FURTHER_STRAY: usize = 6;
    /// A stray that is no token at all.
    pub const INVALID_TEXT: usize = 2;
    /// A stray indent.
    pub const INDENT: usize = 8;
    /// Any other token of layout as a stray, or any that is inserted.
    pub const OTHER_LAYOUT: usize = 24;
    /// Making an error node of the symbols above the innermost list.
    pub const DISOWNING: usize = 14;
    /// For each line that a plan goes back.
    pub const EARLIER_LINE: usize = 2;
    /// Added if the stray is the token before the error, which had been shifted.
    pub const EARLIER_TOKEN: usize = 3;
    /// For each symbol that closing makes up in the middle of a line.
    pub const MISSING: usize = 5;
    pub const MISSING_AT_END_OF_LINE: usize = 1;
    /// However many symbols are missing, they cost no more than this many.
    pub const MOST_MISSING: usize = 12;
    /// Added if closing makes up a dedent, or the very token that the plan has made a stray.
    pub const UNLIKELY_MISSING: usize = 24;
    /// Inserting a `,` or a `;`.
    pub const SEPARATOR: usize = 6;
    /// Inserting any other token.
    pub const OTHER_TOKEN: usize = 13;
    /// The least penalty for an error within the horizon. It grows as the error comes nearer.
    pub const ANOTHER_ERROR: usize = 16;
    /// For each of the first three tokens that a plan does not get past.
    pub const EARLY_ERROR: usize = 4;
}

/// What to do, in this order.
#[derive(Clone, Default)]
pub(super) struct Plan {
    /// How many of the last shifts and reductions to take back.
    pub(super) undone: usize,
    /// How many of the topmost symbols become an error node.
    pub(super) disowned: usize,
    /// How many tokens to pass over.
    pub(super) strays: usize,
    /// The moves that close rules.
    pub(super) moves: Vec<Move>,
    /// A single token to make up.
    pub(super) inserted: Option<u16>,
}

/// The parser's stack and the lexer's place, which decide all that follows.
pub(super) type Configuration = (TrialStack, Place);

pub(super) struct Search<'a, 'src, M> {
    pub(super) scanner: &'a mut Scanner<'src, M>,
    pub(super) stacks: TrialStacks<'a>,
    pub(super) tables: &'a TreeTables<'a>,
    budget: usize,
    /// The token at fault, and the offset at which it was found.
    culprit: (Lexed, usize),
    best: Option<Plan>,
    /// What the best plan costs, with its penalty. A plan that costs as much is not tried.
    bound: usize,
    /// What comes after a place, where that takes long to find and the parser has no say in it.
    long_looks: BTreeMap<Place, (Lexed, Place)>,
    /// The scanner's modes and levels up to these are not freed before the search ends.
    lasting: Usage,
}

/// Tells the scanner that `symbol` stood at `place`, since it may close a bracket or a mode.
pub(super) fn pretend<'src>(
    tables: &TreeTables,
    scanner: &mut Scanner<'src, impl Matcher<'src>>,
    place: &mut Place,
    symbol: u16,
) {
    let token: [u16; 1] = [symbol];
    let terminals =
        tables.outline().nonterminal(symbol).map_or(&token[..], |rule| tables.shortest.row(rule));
    for &terminal in terminals {
        scanner.insert(place, terminal);
    }
}

impl<'src, G: Grammar, M: Matcher<'src>> Builder<'_, 'src, G, M> {
    /// None if no plan gets past `token`, which was found at `place`, or if the steps run out.
    pub(super) fn search(&mut self, token: &Lexed, place: &Place) -> Option<Plan> {
        let earned: usize =
            STEPS_PER_BYTE.saturating_mul(place.offset()).saturating_add(FIRST_STEPS);
        let budget: usize =
            earned.checked_sub(self.steps).filter(|&left| left > FIRST_STEPS / 10)?;
        let Parser { input, stack: states, values: derivation, .. } = &mut self.parser;
        let memory: Usage = input.scanner.memory_in_use();
        input.scanner.matcher.is_searching = true;
        let positions = (self.settled + 1..self.position).rev().take(HISTORY - 1);
        let places: Vec<Place> = positions.map(|position| input.place_before(position)).collect();
        let (tables, culprit) = (self.tables, (*token, place.offset()));
        let (stacks, stack) = TrialStacks::over::<G>(tables.parser, states.as_slice(), self.state);
        let scanner = &mut input.scanner;
        let mut search = Search {
            scanner,
            stacks,
            tables,
            budget,
            culprit,
            best: None,
            bound: usize::MAX,
            long_looks: BTreeMap::new(),
            lasting: memory,
        };
        let mut origins: Vec<Origin> = search.origins_ahead((stack, self.place), derivation.end);
        if derivation.strays == 0 {
            search.add_origins_without_last_item(stack, &derivation.events, &mut origins);
        }
        search.add_origins_behind(stack, derivation, places, &mut origins);
        let starts_line: bool = origins[0].ends_line && !token.is_of_layout();
        origins.sort_by_key(|origin| origin.cost);
        for origin in origins.iter().filter(|origin| origin.strays == 0) {
            search.try_closing(origin, &mut self.closings);
        }
        // If nothing can start with the token, it may as well be a stray here as in mid-line.
        let is_dear: bool = starts_line && search.best.is_some();
        for origin in origins.iter_mut().filter(|origin| origin.strays > 0) {
            if is_dear && (origin.undone == 0 || origin.disowned > 0) {
                origin.cost += cost::STRAY_THAT_STARTS_A_LINE - cost::STRAY;
            }
            search.try_closing(origin, &mut self.closings);
        }
        search.budget = budget.saturating_sub(STEPS_FOR_CLOSING);
        for origin in origins
            .iter()
            .filter(|origin| origin.undone + origin.disowned == 0 && origin.strays <= 1)
        {
            search.try_inserting(origin);
        }
        let (plan, steps): (Option<Plan>, usize) = (search.best, search.stacks.steps);
        self.steps += steps + 1;
        input.scanner.free_all_but(memory);
        input.scanner.matcher.is_searching = false;
        plan
    }
}

impl<'src, M: Matcher<'src>> Search<'_, 'src, M> {
    pub(super) fn is_spent(&self) -> bool {
        self.stacks.steps > self.budget
    }

    /// Reads the next token, and moves up to it.
    pub(super) fn look(&mut self, (stack, place): &mut Configuration) -> Lexed {
        self.stacks.steps += 1;
        if let Some(&(token, after)) = self.long_looks.get(place) {
            *place = after;
            return token;
        }
        let (before, modes, mut was_asked) = (*place, self.scanner.memory_in_use()[0], false);
        let accepts = |terminal: u16| {
            was_asked = true;
            self.stacks.try_token(*stack, terminal).0 != Effect::Rejected
        };
        let token: Lexed = self.scanner.next(place, &mut Answers(accepts, |_, _| false));
        let memory: Usage = self.scanner.memory_in_use();
        let steps: usize =
            self.scanner.bytes_read(&before, &token, place) / BYTES_PER_STEP + memory[0] - modes;
        self.stacks.steps += steps;
        if steps > LONG_LOOK && !was_asked && memory == self.lasting {
            self.long_looks.insert(before, (token, *place));
        }
        token
    }

    /// Tries to go on from `origin` as it is, and after each symbol that closing makes up.
    fn try_closing(&mut self, origin: &Origin, closings: &mut Closings) {
        let (tables, outline) = (self.tables.parser, self.tables.outline());
        let dedent = tables.terminals.dedent();
        let each: usize = match (origin.ends_line, origin.strays) {
            (true, 0) => cost::MISSING_AT_END_OF_LINE,
            (true, _) => 2 * cost::MISSING_AT_END_OF_LINE,
            (false, _) => cost::MISSING,
        };
        let mut plan = origin.plan();
        let Origin { configuration: (mut stack, mut place), mut cost, .. } = *origin;
        if origin.strays + origin.disowned > 0 {
            self.consider((stack, place), cost, &plan);
        }
        let (mut missing, mut surcharge): (usize, usize) = (0, 0);
        while cost < self.bound && !self.is_spent() {
            for &next in closings.of(tables, self.stacks.origin(stack), stack.state) {
                plan.moves.push(next);
                let (symbol, state): (u16, Option<u16>) = match next {
                    Move::Missing { symbol, state } => (symbol, state),
                    Move::Reduce(production) => {
                        stack = self.reduced(stack, production);
                        continue;
                    }
                    Move::Accept => return,
                };
                stack = self.stacks.pushed(stack, state.unwrap_or(stack.state));
                pretend(self.tables, self.scanner, &mut place, symbol);
                missing += usize::from(!outline.can_be_empty(symbol));
                let is_culprit: bool = symbol == tables.terminals.token(self.culprit.0.terminal);
                if Some(symbol) == dedent || is_culprit && origin.strays > 0 {
                    surcharge = cost::UNLIKELY_MISSING;
                }
                cost = origin.cost + each * missing.min(cost::MOST_MISSING) + surcharge;
                if state.is_some() && missing > 0 {
                    self.consider((stack, place), cost, &plan);
                }
            }
        }
    }

    fn reduced(&mut self, stack: TrialStack, production: u16) -> TrialStack {
        let tables: &Tables = self.tables.parser;
        let below =
            (0..tables.length(production)).fold(stack, |stack, _| self.stacks.popped(stack));
        self.stacks.pushed(below, tables.goto(below.state, production))
    }

    /// Tries each single token at `origin`.
    fn try_inserting(&mut self, origin: &Origin) {
        let ((stack, place), outline) = (origin.configuration, self.tables.outline());
        let terminals = &self.tables.parser.terminals;
        let tokens = terminals.listed.iter().filter(|&&token| token != END);
        for terminal in tokens.flat_map(|&token| terminals.with_variants(token)) {
            let cost: usize = origin.cost
                + match outline.spellings[usize::from(terminal)] {
                    _ if terminals.is_of_layout(terminal) => cost::OTHER_LAYOUT,
                    "," | ";" => cost::SEPARATOR,
                    _ => cost::OTHER_TOKEN,
                };
            if cost < self.bound
                && !self.is_spent()
                // Anything at all fits after a made-up opening quote.
                && !self.scanner.opens_mode(&place, terminal)
                && let Some(stack) = self.stacks.try_inserting(stack, terminal)
            {
                let mut place: Place = place;
                self.scanner.insert(&mut place, terminal);
                let plan = Plan { inserted: Some(terminal), ..origin.plan() };
                self.consider((stack, place), cost, &plan);
            }
        }
    }

    /// Keeps `plan`, which leads to `configuration`, if it is the best so far.
    fn consider(&mut self, configuration: Configuration, cost: usize, plan: &Plan) {
        self.lasting = self.scanner.memory_in_use();
        let reach: Option<usize> = (cost < self.bound).then(|| self.reach(configuration));
        self.scanner.free_all_but(self.lasting);
        let penalty: usize = match reach {
            None | Some(0) => return,
            Some(HORIZON) => 0,
            Some(reach) => {
                cost::ANOTHER_ERROR
                    + (HORIZON - reach) / 3
                    + cost::EARLY_ERROR * 3_usize.saturating_sub(reach)
            }
        };
        if cost + penalty < self.bound {
            self.stacks.steps += plan.moves.len();
            (self.best, self.bound) = (Some(plan.clone()), cost + penalty);
        }
    }

    /// How many tokens from the one at fault on are taken, up to the horizon.
    fn reach(&mut self, mut configuration: Configuration) -> usize {
        let (culprit, offset): (Lexed, usize) = self.culprit;
        let mut reach: usize = 0;
        while reach < HORIZON && !self.is_spent() {
            let mut token: Lexed = self.look(&mut configuration);
            let (stack, place): &mut Configuration = &mut configuration;
            let (effect, reading): (Effect, u16) = self.stacks.try_token(*stack, token.terminal);
            *stack = match effect {
                Effect::Shifted(next) => next,
                Effect::Accepted => return HORIZON,
                Effect::Rejected => break,
            };
            // A bracket that is closed may let a line end before the token at fault.
            let is_past =
                place.offset() >= offset && (culprit.is_of_layout() || !token.is_of_layout());
            reach += usize::from(is_past || reach > 0);
            if reading != token.terminal {
                self.scanner.fall_back(place, &mut token, reading);
            }
            self.scanner.pass(place, &token);
        }
        reach
    }
}
