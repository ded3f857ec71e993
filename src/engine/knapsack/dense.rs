//! The states of an expanding core as an array, with a cell for each weight in a window.
//!
//! Once a list holds a fair share of the weights that it spans, Bellman's recursion over all of
//! them is faster than a merge, because it is vector code. The window follows the states that
//! the bound leaves alive, and one bit for each cell and move records the decisions.

use std::ops::Range;

use multiversion::multiversion;

use super::greedy::{Move, Step};
use super::merge::{Line, State};
use super::problem::Item;
use super::profit::Profit;
use crate::control::{Buffer, Control, Halt};
use crate::dp::kernels::{LANES, min_plus};

/// The sizes of all profits must add up to less than this, so every true cost is smaller in size.
const COST_LIMIT: i32 = 1 << 29;
/// The cost of a weight that nothing reaches. All moves together leave it above `COST_LIMIT`.
const UNREACHED: i32 = 2 * COST_LIMIT;
/// The widest window to start from, and the heaviest move. Wider ones leave the cache.
pub(super) const MOST_CELLS: i64 = 1 << 18;
/// The cells that are tested against the bound together.
const CHUNK: usize = if cfg!(test) { 3 } else { 64 };

/// One move, and which cells made it.
struct Decisions {
    step: Step,
    weight: i64,
    /// The weights that could be reached both with the move and without. Each has a bit.
    contested: Range<i64>,
    first_word: usize,
}

pub(super) struct Dense<'a, P> {
    /// A cell's cost is this less its profit.
    base: P,
    cells: Buffer<'a, i32>,
    spare: Buffer<'a, i32>,
    /// The weight of the first cell.
    origin: i64,
    /// The cells that may still lead to an improvement.
    window: Range<usize>,
    stages: Vec<Decisions>,
    bits: Buffer<'a, u32>,
}

impl<'a, P: Profit> Dense<'a, P> {
    /// Whether cells can hold the states of these items.
    pub fn suits(items: &[Item<P>]) -> bool {
        let profits = items.iter().fold(P::zero(), |sum, item| sum + item.total_profit().abs());
        profits < P::from(COST_LIMIT.into())
            && items.iter().all(|item| item.total_weight() <= MOST_CELLS)
    }

    /// Cells for `states`, which run from `lightest` to the weight `heaviest`.
    pub fn new<'s>(
        states: impl Iterator<Item = &'s State<P>>,
        lightest: State<P>,
        heaviest: i64,
        control: Control<'a>,
    ) -> Result<Self, Halt> {
        let (origin, base) = (lightest.weight, lightest.profit);
        let mut cells = control.filled((heaviest - origin) as usize + 1, UNREACHED)?;
        for state in states {
            cells[(state.weight - origin) as usize] = narrow(base - state.profit);
        }
        let (window, spare, bits) = (0..cells.len(), control.buffer(), control.buffer());
        Ok(Self { base, cells, spare, origin, window, stages: Vec::new(), bits })
    }

    pub fn len(&self) -> usize {
        self.window.len()
    }

    /// Lets each cell make the move or not, and narrows the window to those that reach `target`
    /// under `bound`.
    pub fn extend(&mut self, piece: Move<P>, bound: &[Line<P>], target: P) -> Result<(), Halt> {
        let (old, cost) = (&self.cells[self.window.clone()], narrow(-piece.profit));
        let shift = piece.weight.unsigned_abs() as usize;
        let (len, shared) = (old.len() + shift, old.len().saturating_sub(shift));
        if self.spare.len() < len {
            self.spare.resize(len, UNREACHED)?;
        }
        let first_word = self.bits.len();
        self.bits.resize(first_word + shared.div_ceil(LANES), 0)?;

        let (light, heavy) = (&old[..old.len() - shared], &old[shared..]);
        let (below, rest) = self.spare[..len].split_at_mut(light.len());
        let (between, above) = rest.split_at_mut(rest.len() - heavy.len());
        let (mut kept, mut moved, mut costs) = (&old[light.len()..], &old[..shared], [0, cost]);
        if piece.weight < 0 {
            (kept, moved, costs) = (moved, kept, [cost, 0]);
        }
        add(below, light, costs[0]);
        add(above, heavy, costs[1]);
        if shared == 0 {
            between.fill(UNREACHED);
        } else {
            min_plus(between, kept, moved, cost, &mut self.bits[first_word..]);
        }

        self.origin += self.window.start as i64 + piece.weight.min(0);
        let start = self.origin + shift as i64;
        let (step, weight, contested) = (piece.step, piece.weight, start..start + shared as i64);
        self.stages.push(Decisions { step, weight, contested, first_word });
        std::mem::swap(&mut self.cells, &mut self.spare);
        self.window = 0..len;
        self.trim(bound, target);
        Ok(())
    }

    fn trim(&mut self, bound: &[Line<P>], target: P) {
        // No point costs `COST_LIMIT`, so a lower target admits nothing more.
        let most_cost = narrow(self.base - target).min(COST_LIMIT);
        let is_alive = |cells: Range<usize>| {
            let (first, costs) = (self.origin + cells.start as i64, &self.cells[cells]);
            for line in bound.iter().filter(|line| line.up_to >= first) {
                let (profit, weight) = (narrow(line.rate.profit), line.rate.weight as i32);
                let spare = i128::from(most_cost) + Into::<i128>::into(line.profit);
                let room =
                    i64::from(profit).times(line.anchor - first) + spare * i128::from(weight);
                let room = room.clamp(-(1 << 62), 1 << 62) as i64;
                if any_within(costs, weight, profit, room) {
                    return true;
                } else if line.up_to >= first + costs.len() as i64 - 1 {
                    return false;
                }
            }
            true
        };
        let Range { mut start, mut end } = self.window;
        while start < end && !is_alive(start..end.min(start + CHUNK)) {
            start = end.min(start + CHUNK);
        }
        while end - start > CHUNK && !is_alive(end - CHUNK..end) {
            end -= CHUNK;
        }
        self.window = start..end;
    }

    /// The weight and profit of the best cell from `floor` to `capacity`, if it reaches `target`.
    pub fn best_between(&self, floor: i64, capacity: i64, target: P) -> Option<(i64, P)> {
        let (start, end) = (self.window.start as i64, self.window.end as i64);
        let [from, to] = [floor, capacity + 1].map(|w| (w - self.origin).clamp(start, end));
        let cells = &self.cells[from as usize..to as usize];
        let cost = least(cells);
        let profit = self.base - P::from(cost.into());
        (cost < COST_LIMIT && profit >= target).then_some(())?;
        Some((self.origin + from + cells.iter().position(|&cell| cell == cost)? as i64, profit))
    }

    /// The profit of the cell of this weight.
    #[inline]
    pub fn profit_at(&self, weight: i64) -> Option<P> {
        let index = usize::try_from(weight - self.origin).ok();
        let cost = self.cells[index.filter(|index| self.window.contains(index))?];
        (cost < COST_LIMIT).then(|| self.base - P::from(cost.into()))
    }

    /// The steps that lead to the cell of `weight`, and the weight of the state that they start at.
    pub fn trace(&self, mut weight: i64) -> (Vec<Step>, i64) {
        let mut steps = Vec::new();
        for stage in self.stages.iter().rev() {
            let is_taken = if stage.contested.contains(&weight) {
                let bit = (weight - stage.contested.start) as usize;
                self.bits[stage.first_word + bit / LANES] >> (bit % LANES) & 1 == 1
            } else {
                (weight >= stage.contested.start) == (stage.weight > 0)
            };
            if is_taken {
                steps.push(stage.step);
                weight -= stage.weight;
            }
        }
        (steps, weight)
    }
}

/// Exact for any difference of two profits, and beyond them all otherwise.
fn narrow<P: Profit>(profit: P) -> i32 {
    Into::<i128>::into(profit).clamp((-UNREACHED).into(), UNREACHED.into()) as i32
}

// The limits above rule out overflow in these loops, and a check would forbid vector code.

#[multiversion(targets("x86_64+avx512f+avx512bw+avx512dq+avx512vl", "x86_64+avx2"))]
fn add(out: &mut [i32], costs: &[i32], cost: i32) {
    out.iter_mut().zip(costs).for_each(|(out, old)| *out = old.wrapping_add(cost));
}

#[multiversion(targets("x86_64+avx512f+avx512bw+avx512dq+avx512vl", "x86_64+avx2"))]
fn least(costs: &[i32]) -> i32 {
    costs.iter().fold(UNREACHED, |least, &cost| least.min(cost))
}

/// Whether `costs[i] · weight + i · profit ≤ room` for some i.
#[multiversion(targets("x86_64+avx512f+avx512bw+avx512dq+avx512vl", "x86_64+avx2"))]
fn any_within(costs: &[i32], weight: i32, profit: i32, room: i64) -> bool {
    let (mut is_met, mut room) = (false, room);
    for &cost in costs {
        is_met |= i64::from(cost).wrapping_mul(weight.into()) <= room;
        room = room.wrapping_sub(profit.into());
    }
    is_met
}
