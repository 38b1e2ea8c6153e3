//! Lists what the open items want next.

use alloc::vec;
use alloc::vec::Vec;
use core::mem;

use lrgen_tables::{Outline, Phrase};

use super::chart::{Chart, Detail, Open};
use super::{Stacks, opener};

/// What can come next on some stacks. A set of terminals has an entry for each.
pub(crate) struct Survey {
    /// The terminals that can come without making a mistake.
    pub(crate) correct: Vec<bool>,
    /// The terminals that a message lists.
    pub(crate) tokens: Vec<bool>,
    /// The names that it lists, in order.
    pub(crate) rules: Vec<u16>,
    /// The node on which the opener lies whose closer is listed.
    pub(super) opener: Option<usize>,
    /// The input so far can only be the beginning of a mistake.
    pub(crate) is_in_mistake: bool,
}

impl Survey {
    /// `accepted` has the terminals that the tables take.
    pub(crate) fn new(outline: &Outline, stacks: &Stacks, accepted: Vec<bool>) -> Self {
        let (correct, tokens, rules) = (accepted.clone(), accepted, Vec::new());
        let mut survey = Self { correct, tokens, rules, opener: None, is_in_mistake: false };
        let mut chart: Option<Chart> = Chart::new(outline, stacks, false);
        if chart.as_ref().is_some_and(|chart| !chart.open.iter().any(|open| open.detail.is_some()))
        {
            (survey.is_in_mistake, chart) = (true, Chart::new(outline, stacks, true));
        }
        let Some(chart) = &mut chart else { return survey };
        if outline.has_mistakes {
            survey.correct = List::new(chart, &survey.correct, Detail::AllTokens).tokens();
            survey.tokens.clone_from(&survey.correct);
        }
        // Nothing may be left: a rule may be the only one that can hold its namesake, and conflicts
        // may have taken away all that could follow one which seems able to end.
        let details: [Detail; 3] = [Detail::Briefest, Detail::Brief, Detail::Names];
        for detail in details.into_iter().filter(|_| !outline.names.is_empty()) {
            let list = List::new(chart, &survey.correct, detail);
            let (tokens, rules): (Vec<bool>, Vec<u16>) = (list.tokens(), list.rules);
            if !rules.is_empty() || tokens.contains(&true) {
                survey.opener = opener::find(chart, &list.wanted_by);
                (survey.tokens, survey.rules) = (tokens, rules);
                break;
            }
        }
        survey
    }

    /// The rules that are listed, and of which `terminal` is the whole.
    pub(crate) fn rules_made_by(
        &self,
        outline: &Outline,
        terminal: u16,
    ) -> impl Iterator<Item = u16> {
        let rules = self.rules.iter().copied();
        rules.filter(move |&rule| outline.whole.row(rule).contains(&terminal))
    }
}

/// An open item, and the index of its symbol that can start with some terminal.
pub(super) type Want = (Open, usize);

struct List<'a, 't> {
    outline: &'t Outline<'t>,
    accepted: &'a [bool],
    detail: Detail,
    /// For each terminal in the list, the innermost item that wants it.
    wanted_by: Vec<Option<Want>>,
    rules: Vec<u16>,
    is_predicted: Vec<bool>,
    /// The productions that have been predicted, and not yet looked at.
    pending: Vec<(u16, Want)>,
}

impl<'a, 't> List<'a, 't> {
    fn new(chart: &mut Chart<'t>, accepted: &'a [bool], detail: Detail) -> Self {
        let outline: &Outline = chart.outline;
        let (wanted_by, is_predicted) =
            (vec![None; accepted.len()], vec![false; outline.emptiness.len()]);
        let (rules, pending) = Default::default();
        let mut list = Self { outline, accepted, detail, wanted_by, rules, is_predicted, pending };
        for index in 0..chart.open.len() {
            let open @ Open { item, dot, detail: least } = chart.open[index];
            if least.is_some_and(|least| least <= detail) {
                list.add(item.production, dot, &mut |index| {
                    let is_in_mistake =
                        |mistake: Phrase| index < mistake.end.max(mistake.start + 1);
                    let is_hidden: bool = outline.mistakes(item.production).any(is_in_mistake)
                        || chart.detail(item, index) > detail;
                    (!is_hidden).then_some((open, index))
                });
            }
            while let Some((production, want)) = list.pending.pop() {
                list.add(production, 0, &mut |_| Some(want));
            }
        }
        for &terminal in list.rules.iter().flat_map(|&rule| outline.first.row(rule)) {
            list.wanted_by[usize::from(terminal)] = None;
        }
        list
    }

    fn tokens(&self) -> Vec<bool> {
        self.wanted_by.iter().map(Option::is_some).collect()
    }

    /// Adds what `production` can go on with from `index`. A symbol that has no `want` is left out.
    fn add(
        &mut self,
        production: u16,
        mut index: usize,
        want: &mut dyn FnMut(usize) -> Option<Want>,
    ) {
        let (outline, symbols) = (self.outline, self.outline.right_sides.row(production));
        while index < symbols.len() {
            let mut end: usize = index + 1;
            if let Some(want) = want(index) {
                let mut starting = outline.named_phrases(production).filter(|p| p.start == index);
                match starting.find(|phrase| self.can_say(phrase.name)) {
                    Some(phrase) => end = self.add_rule(phrase),
                    None => self.add_symbol(symbols[index], want),
                }
            }
            if !symbols[index..end].iter().all(|&symbol| outline.can_be_empty(symbol)) {
                return;
            }
            index = end;
        }
    }

    /// A name would be false where precedence has ruled out some way to start it.
    fn can_say(&self, name: u16) -> bool {
        let first: &[u16] = self.outline.first.row(name);
        self.detail != Detail::AllTokens
            && !first.is_empty()
            && first.iter().all(|&terminal| self.accepted[usize::from(terminal)])
    }

    /// Returns its end.
    fn add_rule(&mut self, Phrase { name, end, .. }: Phrase) -> usize {
        if let Err(index) = self.rules.binary_search(&name) {
            self.rules.insert(index, name);
        }
        end
    }

    fn add_symbol(&mut self, symbol: u16, want: Want) {
        let outline: &Outline = self.outline;
        if let Some(nonterminal) = outline.nonterminal(symbol) {
            if !mem::replace(&mut self.is_predicted[usize::from(nonterminal)], true) {
                let productions = outline.alternatives.row(nonterminal).iter();
                self.pending
                    .extend(productions.filter(|&&p| outline.is_correct(p)).map(|&p| (p, want)));
            }
        } else if self.accepted[usize::from(symbol)] {
            self.wanted_by[usize::from(symbol)].get_or_insert(want);
        }
    }
}
