//! Gomory's group relaxation (1965), over the lattice of the cheap moves.
//!
//! Modulo that lattice the cheap moves vanish, and what is left is the group problem: reach the
//! goal's class with moves from outside it. Every path to the goal holds a group solution, so the
//! cheapest one is a lower bound, and the moves inside share only what the budget leaves after it.

use num_traits::{ToPrimitive, Zero};
use rustc_hash::FxHashMap;

use super::candidates::{Candidates, width};
use super::core::{Caps, Core};
use super::deviations::{Goal, Move, Path};
use crate::control::{Control, Halt};
use crate::dp::{Combinations, least_costs};
use crate::lattice::Hermite;
use crate::number::BigInt;

/// With fewer combinations of moves inside the lattice, a plain search is cheaper.
const LEAST_COMBINATIONS: f64 = 64.0;
/// With more combinations of moves from outside, a join is faster than a list of group solutions.
const MOST_COMBINATIONS: f64 = 2e4;

pub(super) enum Finding {
    /// No combination of moves has the goal's class.
    Unreachable,
    /// The relaxation would not pay.
    Weak,
    Useful(GroupRelaxation),
}

pub(super) struct GroupRelaxation {
    lattice: Hermite,
    /// The cost of the cheapest move that brings the goal into the lattice.
    pub threshold: BigInt,
}

/// A path to a goal's class, from which only moves inside the lattice are needed.
pub(super) struct GroupSolution {
    pub goal: usize,
    /// What is left of the goal's offset.
    pub offset: Vec<BigInt>,
    pub cost: BigInt,
    pub path: Path,
}

/// Adds moves to a lattice in order of cost until it holds `offset`.
pub(super) fn find_relaxation(
    candidates: &mut Candidates<'_>,
    offset: &[BigInt],
    control: Control<'_>,
) -> Result<Finding, Halt> {
    let mut lattice = Hermite::new(offset.len());
    let mut below = (lattice.clone(), 0);
    let mut index = 0;
    while !lattice.contains(offset) {
        below.0.clone_from(&lattice);
        loop {
            control.spend(20 * (offset.len() * offset.len()) as u64)?;
            candidates.fetch_count(index + 1)?;
            let Some(next) = candidates.moves.get(index) else { return Ok(Finding::Unreachable) };
            (below.1, index) = (index, index + 1);
            if lattice.insert(&next.vector) {
                break;
            }
        }
    }
    let (lattice, index) = below;
    let Some(threshold) =
        candidates.moves.get(index).map(|last| last.cost.clone()).filter(|cost| !cost.is_zero())
    else {
        return Ok(Finding::Weak);
    };
    let choices = |one: &Move| {
        let affordable = if one.cost.is_zero() { None } else { (&threshold / &one.cost).to_u64() };
        affordable.unwrap_or(u64::MAX).min(width(one)) as f64 + 1.0
    };
    let combinations: f64 =
        candidates.moves[candidates.pivots.min(index)..index].iter().map(choices).product();
    Ok(if combinations < LEAST_COMBINATIONS {
        Finding::Weak
    } else {
        Finding::Useful(GroupRelaxation { lattice, threshold })
    })
}

impl GroupRelaxation {
    pub fn is_inside(&self, one: &Move) -> bool {
        self.lattice.contains(&one.vector)
    }

    /// Whether the group solutions within `budget` are too many to list.
    pub fn is_crowded(
        &self,
        candidates: &mut Candidates<'_>,
        caps: Caps<'_>,
        budget: &BigInt,
        control: Control<'_>,
    ) -> Result<bool, Halt> {
        let core = self.outside(candidates, caps, budget, control)?;
        Ok(Combinations::of(core.stock(budget)).total() > MOST_COMBINATIONS)
    }

    fn outside<'c>(
        &self,
        candidates: &mut Candidates<'_>,
        caps: Caps<'_>,
        budget: &BigInt,
        control: Control<'c>,
    ) -> Result<Core<'c>, Halt> {
        let moves = candidates.within(budget)?.iter().filter(|one| !self.is_inside(one));
        Core::new(moves, 0, Caps { budget: Some(budget), ..caps }, control)
    }

    /// Every cheapest group solution within the budget in `caps`, and whether none can have been lost.
    pub fn solutions(
        &self,
        candidates: &mut Candidates<'_>,
        goals: &[Goal],
        caps: Caps<'_>,
        budget: &BigInt,
        control: Control<'_>,
    ) -> Result<(Vec<GroupSolution>, bool), Halt> {
        let core = self.outside(candidates, caps, budget, control)?;
        let table = least_costs(core.stock(budget), control)?;
        let targets: Vec<Vec<BigInt>> =
            goals.iter().map(|goal| core.target(&goal.offset)).collect();
        let mut by_class: FxHashMap<Vec<BigInt>, Vec<usize>> = FxHashMap::default();
        for (goal, target) in targets.iter().enumerate() {
            by_class.entry(self.lattice.residue(target)).or_default().push(goal);
        }
        let (mut solutions, mut room) = (Vec::new(), control.reserve(0)?);
        for state in 0..table.len() {
            control.spend(150 * caps.extents.len() as u64)?;
            let reached = table.offset(state);
            for &goal in by_class.get(&self.lattice.residue(&reached)).into_iter().flatten() {
                room.grow(512 + 64 * reached.len())?;
                let offset = targets[goal]
                    .iter()
                    .zip(&reached)
                    .map(|(target, reached)| target - reached)
                    .collect();
                solutions.push(GroupSolution {
                    goal,
                    offset,
                    cost: table.cost(state),
                    path: core.path(&table.counts(state)),
                });
            }
        }
        solutions.sort_by(|a, b| a.cost.cmp(&b.cost));
        Ok((solutions, core.is_faithful))
    }
}
