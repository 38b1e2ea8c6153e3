//! The precedence level and the side of each alternative.
//!
//! An alternative without attributes goes on with those of the one before it, and a rule has levels only
//! if its first alternative has. Which alternatives those are may depend on the features.

use std::collections::BTreeMap;

use super::presence::{Cases, Features, NEVER, Presence};
use super::tree::{Alternative, Rule, Side};

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Rank {
    pub level: u32,
    pub side: Side,
}

/// What the alternatives so far hand on to the next.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Inherited {
    Nothing,
    NoLevels,
    Rank(Rank),
}

impl Inherited {
    fn through(self, alternative: &Alternative) -> Self {
        let before: Rank = match self {
            Self::Nothing if !alternative.ranking.is_empty() => Rank { level: 0, side: Side::All },
            Self::Nothing | Self::NoLevels => return Self::NoLevels,
            Self::Rank(rank) => rank,
        };
        let Rank { level, side } =
            alternative.level.map_or(before, |level| Rank { level, side: Side::All });
        Self::Rank(Rank { level, side: alternative.side.unwrap_or(side) })
    }

    fn level(self) -> Option<u32> {
        if let Self::Rank(rank) = self { Some(rank.level) } else { None }
    }
}

/// The ranks of each alternative of `rule` under `given`. None if it never has levels. An alternative
/// that has no level is put on the loosest, whose name is the rule's own.
pub fn ranks(features: &Features, rule: &Rule, given: Presence) -> Option<Vec<Cases<Rank>>> {
    rule.alternatives.iter().find(|alternative| !alternative.ranking.is_empty())?;
    let mut latest: Cases<Inherited> = vec![(given, Inherited::Nothing)];
    let mut found: Vec<Cases<Inherited>> = Vec::new();
    for alternative in &rule.alternatives {
        let mut cases: Cases<Inherited> = Vec::new();
        for (presence, inherited) in std::mem::take(&mut latest) {
            let on: Presence = features.and(presence, alternative.cfg.presence);
            features.add_case(&mut cases, on, inherited.through(alternative));
            features.add_case(&mut latest, on, inherited.through(alternative));
            features.add_case(&mut latest, features.without(presence, on), inherited);
        }
        found.push(cases);
    }
    let level: u32 = found.iter().flatten().filter_map(|case| case.1.level()).max()?;
    let loosest = Rank { level, side: Side::All };
    let ranked = |cases: Cases<Inherited>| {
        let mut ranks: Cases<Rank> = Vec::new();
        for (presence, inherited) in cases {
            let rank: Rank = if let Inherited::Rank(rank) = inherited { rank } else { loosest };
            features.add_case(&mut ranks, presence, rank);
        }
        ranks
    };
    Some(found.into_iter().map(ranked).collect())
}

/// The rule for a level, as it is under some features.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Level {
    pub number: u32,
    /// The loosest level has the name of the whole rule.
    pub is_loosest: bool,
    pub tighter: Option<u32>,
}

/// The rules for the levels of these `ranks`, the tightest first, each with where it is there. A level
/// without alternatives has none. If no level has any, the loosest is there all the same.
pub fn levels(
    features: &Features,
    ranks: &[Cases<Rank>],
    given: Presence,
) -> Vec<(Presence, Level)> {
    let mut presences: BTreeMap<u32, Presence> = BTreeMap::new();
    for (presence, rank) in ranks.iter().flatten() {
        let of_level: &mut Presence = presences.entry(rank.level).or_insert(NEVER);
        *of_level = features.or(*of_level, *presence);
    }
    let all_off: Presence = features.without(given, features.any(presences.values().copied()));
    if let Some(loosest) = presences.values_mut().last() {
        *loosest = features.or(*loosest, all_off);
    }
    let mut rules: Vec<(Presence, Level)> = Vec::new();
    let mut tighter_levels: Cases<Option<u32>> = vec![(given, None)];
    for (&number, &presence) in &presences {
        let looser: Presence =
            features.any(presences.range(number..).skip(1).map(|level| *level.1));
        let mut cases: Cases<Level> = Vec::new();
        for (of_tighter, tighter) in std::mem::take(&mut tighter_levels) {
            let both: Presence = features.and(presence, of_tighter);
            let level = |is_loosest: bool| Level { number, is_loosest, tighter };
            features.add_case(&mut cases, features.and(both, looser), level(false));
            features.add_case(&mut cases, features.without(both, looser), level(true));
            features.add_case(&mut tighter_levels, features.without(of_tighter, presence), tighter);
        }
        features.add_case(&mut tighter_levels, presence, Some(number));
        rules.extend(cases);
    }
    // Once the features are exhausted, the conditions need not add up.
    if rules.is_empty() {
        vec![(given, Level { number: 0, is_loosest: true, tighter: None })]
    } else {
        rules
    }
}

/// Where an alternative with these `ranks` is written: the index of each of the `levels` that has it, its
/// presence there, and its side. One that is always off stays in the last.
pub fn places(
    features: &Features,
    ranks: &[(Presence, Rank)],
    levels: &[(Presence, Level)],
) -> Vec<(usize, Presence, Side)> {
    let mut places: Vec<(usize, Presence, Side)> = Vec::new();
    for &(presence, Rank { level, side }) in ranks {
        let first: usize = levels.partition_point(|rule| rule.1.number < level);
        let rules = (first..).zip(&levels[first..]).take_while(|(_, rule)| rule.1.number == level);
        let shares = rules.map(|(index, rule)| (index, features.and(presence, rule.0), side));
        places.extend(shares.filter(|place| place.1 != NEVER));
    }
    if places.is_empty() { vec![(levels.len() - 1, NEVER, Side::All)] } else { places }
}
