//! Adds to a random grammar what lets the parser steer: marks, `before`, `blocks`, a mode that remembers, and a
//! mode to start in.

use fastrand::Rng;

use super::marks::Mark;
use super::patterns::Pattern;
use super::{CLOSE_TAG, Case, DEDENT, OPEN_TAG, Rule, Switch, chance};

impl Case {
    /// To be called before there are states.
    pub(super) fn steer_lexer(&mut self, random: &mut Rng) {
        const NEXT: [&str; 3] = ["[ab1 \n]", "[ ]*[(a.>]", "[a1]*[ )]"];
        self.is_all_contextual = chance(random, 3);
        for rule in self.modes.iter_mut().flatten() {
            rule.is_contextual |= self.is_all_contextual && rule.token.is_some();
            if rule.token.is_some() || rule.pattern.written().starts_with("r\"[\\x23]") {
                rule.mark = Mark::maybe(random, 10);
                rule.before =
                    chance(random, 14).then(|| Pattern::new(NEXT[random.usize(..NEXT.len())]));
            }
        }
        if let Some(layout) = &mut self.layout {
            layout.has_blocks = layout.has_brackets && random.bool();
        }
        if self.modes.len() > 1
            && self.modes[1].iter().any(|rule| rule.token.is_some())
            && chance(random, 3)
        {
            self.first_mode = 1;
        }
        if !chance(random, 3) {
            let (mode, is_contextual): (usize, bool) = (self.modes.len(), self.is_all_contextual);
            let is_pushed: bool = !chance(random, 3);
            let rule = |token: usize, pattern: Pattern, switch: Switch| Rule {
                pattern,
                switch,
                is_contextual,
                ..Rule::new(Some(token), "")
            };
            let opener = rule(
                OPEN_TAG,
                Pattern::Tagged,
                if is_pushed { Switch::Push(mode) } else { Switch::To(mode) },
            );
            self.modes[0].push(opener);
            let mut rules: Vec<Rule> = self.modes[0].clone();
            rules.push(rule(
                CLOSE_TAG,
                Pattern::Recalling,
                if is_pushed { Switch::Pop } else { Switch::To(0) },
            ));
            self.modes.push(rules);
        }
    }

    /// Puts marks on the symbols of the rules.
    pub(super) fn steer_rules(&mut self, random: &mut Rng) {
        let has_edges: Vec<bool> =
            self.states.iter().map(|edges| edges.iter().any(Option::is_some)).collect();
        for edges in &mut self.states {
            for edge in edges.iter_mut().skip(DEDENT + 1).flatten() {
                edge.mark = Mark::maybe(random, 7);
                edge.next_mark = Mark::maybe(random, 9).filter(|_| has_edges[edge.next]);
            }
        }
    }
}
