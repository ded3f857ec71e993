//! Special ordered sets as MPS and LP give them: members with weights, which only order them.

use super::source::malformed;
use crate::Error;
use crate::milp::{Sos, SosKind};
use crate::number::{Rational, rational};

/// The kind that `S1` or `S2` names.
pub(super) fn kind_named(word: &str) -> Option<SosKind> {
    match word {
        "S1" | "s1" => Some(SosKind::One),
        "S2" | "s2" => Some(SosKind::Two),
        _ => None,
    }
}

pub(super) fn kind_name(kind: SosKind) -> &'static str {
    match kind {
        SosKind::One => "S1",
        SosKind::Two => "S2",
    }
}

/// The sets of a file, as they are read.
#[derive(Default)]
pub(super) struct Sets<'a> {
    sets: Vec<WeightedSet<'a>>,
}

struct WeightedSet<'a> {
    name: &'a str,
    kind: SosKind,
    members: Vec<(usize, Rational)>,
}

impl<'a> Sets<'a> {
    pub(super) fn open(&mut self, name: &'a str, kind: SosKind) {
        self.sets.push(WeightedSet { name, kind, members: Vec::new() });
    }

    /// The name of the set that takes the next member.
    pub(super) fn current(&self) -> Option<&'a str> {
        self.sets.last().map(|set| set.name)
    }

    /// A member with no weight is ordered by its place.
    pub(super) fn add(&mut self, column: usize, weight: Option<Rational>) -> Result<(), Error> {
        let set = self.sets.last_mut();
        let set = set.ok_or_else(|| malformed("a set must start with its type, S1 or S2"))?;
        let place = || rational(set.members.len() + 1);
        set.members.push((column, weight.unwrap_or_else(place)));
        Ok(())
    }

    pub(super) fn finish(self) -> Vec<Sos> {
        let named = |set: WeightedSet<'_>| Sos {
            name: set.name.into(),
            ..Sos::weighted(set.kind, set.members)
        };
        self.sets.into_iter().map(named).collect()
    }
}
