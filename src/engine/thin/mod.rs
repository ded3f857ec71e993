//! Branching on the count of items, and on other integer directions d along which the relaxation
//! is thin.
//!
//! Where the costs mostly count items, the relaxation takes part of one, and falls short by far more
//! than any reduced cost. Branching on variables hardly closes that gap, since another item takes
//! over the fraction. But `d·x` is whole, so the hyperplanes `d·x = k` hold every point, and the
//! relaxation on each has no such gap (Vasquez and Hao, 2001, for the count). d becomes one more row,
//! and a best-first tree visits its values from the relaxation's outwards.
//!
//! Any integer d is sound. Strong branching tells whether one is worth its row. Where the costs do
//! nothing but count, a hyperplane has no reduced costs to guide its search, so the caller lets its
//! own searches take turns with this one.

mod directions;
#[cfg(test)]
mod tests;

pub(super) use directions::Source;
use num_traits::{FromPrimitive, Zero};

use super::row_tree::{Node, RowTree};
use super::subsolve::Subsolve;
use crate::control::{Halt, Reservation, Search, Verdict};
use crate::model::{Columns, Matrix, Narrow, Term};
use crate::number::{BigInt, Interval, Rational, to_double};
use crate::options::Switch;

/// A rise of the bound is worth a row if it passes the reduced cost of this many columns, or this
/// share of the gap. Chu and Beasley's knapsacks, where a count gains nothing, stay below both.
pub(super) const COLUMNS_PASSED: usize = 12;
const SHARE_OF_GAP: f64 = 0.25;
/// A second hyperplane is far if it rises this many times as much.
const FAR: f64 = 4.0;
/// From so many rows on, each hyperplane is as hard as the whole: set covering with 150 rows took
/// over four times as long for being split by its count.
const MANY_ROWS: usize = 24;
/// Each direction that is tried costs a relaxation or two.
const MOST_TRIALS: usize = 4;
/// After so many hyperplanes on one side the rest is solved as a whole, so the tree is finite.
const MOST_HYPERPLANES: u32 = 8;
/// The work of a first attempt at one of several nodes: some tens of milliseconds.
const FIRST_EFFORT: u64 = 1 << 23;

/// What a relaxation proves.
pub(super) enum Bound {
    /// No point beats the cutoff.
    Exhausted,
    /// It `is_flat` if more than [`COLUMNS_PASSED`] columns outside the basis cost nothing.
    At {
        bound: Rational,
        is_flat: bool,
    },
    Unknown,
}

pub(super) type Relax = fn(Narrow<'_>, &[Term], &Search<'_>) -> Result<Bound, Halt>;

/// A problem whose relaxation has an optimum, and the engine for it with one more row.
pub(super) struct Root<'a, 'r> {
    pub columns: Narrow<'a>,
    pub g: &'r [Term],
    /// About the relaxation's optimum.
    pub point: &'r [f64],
    /// About the reduced cost that [`COLUMNS_PASSED`] columns outside the basis lie below.
    pub small_rise: f64,
    pub relax: Relax,
    pub subsolve: Subsolve,
}

/// A problem with a thin direction as its last row.
pub(super) struct Thin<'a> {
    given: Columns<'a>,
    matrix: Matrix,
    g: Vec<Term>,
    relax: Relax,
    subsolve: Subsolve,
    /// The two sides of the relaxation's optimum, as far as they may hold a better point.
    sides: Vec<Node<State>>,
    /// Whether the relaxation of the better side is flat.
    pub is_flat: bool,
    _room: Reservation<'a>,
}

#[derive(Clone, Copy)]
enum State {
    /// The values of d on one side, of which so many more may be taken one at a time.
    Side { hyperplanes: u32 },
    /// To be solved in integers, with this much work if other nodes are waiting.
    Leaf { effort: u64 },
}

impl<'a> Thin<'a> {
    /// The first of the `sources` that gives a thin direction.
    pub fn find<'s: 'a>(
        root: &Root<'a, '_>,
        sources: impl Iterator<Item = Source>,
        search: &Search<'s>,
    ) -> Result<Option<Self>, Halt> {
        let (&Root { columns, relax, subsolve, .. }, control) = (root, search.control());
        if columns.rows >= MANY_ROWS {
            return Ok(None);
        }
        let padded: Option<Vec<Term>> = root.g.iter().map(Term::with_a_free_row).collect();
        let Some(g) = padded.filter(|_| control.options().is_on(Switch::Thin)) else {
            return Ok(None);
        };
        let mut tried: Vec<Vec<i64>> = Vec::new();
        for source in sources {
            control.spend(2000 + 4 * columns.count() as u64)?;
            let Some(direction) = source.direction(columns) else { continue };
            let activity: f64 = direction.iter().zip(root.point).map(|(&d, x)| d as f64 * x).sum();
            let is_whole = (activity - activity.round()).abs() < 1e-6;
            if is_whole || tried.len() == MOST_TRIALS || tried.contains(&direction) {
                continue;
            }
            let bytes = 8 * (columns.entries.len() + direction.len());
            let Ok(_room) = control.reserve(bytes) else { break };
            let (matrix, g, sides) = (with_row(columns, &direction)?, g.clone(), Vec::new());
            let mut thin = Self {
                given: columns.whole,
                matrix,
                g,
                relax,
                subsolve,
                sides,
                is_flat: false,
                _room,
            };
            if thin.strong_branch(source, activity, root.small_rise, search)? {
                control.log(|| format!("a thin direction, with {activity:.3} in the relaxation"));
                return Ok(Some(thin));
            }
            tried.push(direction);
        }
        Ok(None)
    }

    /// Bounds both sides of `activity`, and tells whether the bound rises enough on each.
    ///
    /// A hyperplane that the relaxation only just misses rises little, but may well hold no point.
    /// So for a direction from the costs it is enough that the next one lies far higher.
    fn strong_branch(
        &mut self,
        source: Source,
        activity: f64,
        small_rise: f64,
        search: &Search<'_>,
    ) -> Result<bool, Halt> {
        let (Some(root), Some(floor)) = (search.bound(), BigInt::from_f64(activity.floor())) else {
            return Ok(false);
        };
        let gap = search.cutoff().map_or(f64::INFINITY, |cutoff| to_double(&(cutoff - root)));
        let enough = small_rise.min(SHARE_OF_GAP * gap);
        let rises = |bound: &Rational, by: f64| bound > root && to_double(&(bound - root)) >= by;
        let rows = self.given.matrix.rows();
        let with_last = |last| [vec![Interval::FREE; rows], vec![last]].concat();
        let above = [1, 2].map(|steps| with_last(Interval::at_least(&floor + steps)));
        let below = [0, 1].map(|steps| with_last(Interval::at_most(&floor - steps)));
        // The nearer side rises less as a rule, and so fails sooner.
        let sides = if activity - activity.floor() < 0.5 { [below, above] } else { [above, below] };
        for [rows, beyond] in sides {
            let (bound, is_flat) = match self.bound(&rows, search)? {
                Bound::Exhausted => continue,
                Bound::At { bound, is_flat } => (bound, is_flat),
                Bound::Unknown => return Ok(false),
            };
            let is_enough = rises(&bound, enough)
                || matches!(source, Source::Costs)
                    && !is_flat
                    && match self.bound(&beyond, search)? {
                        Bound::Exhausted => true,
                        Bound::At { bound, .. } => rises(&bound, FAR * small_rise),
                        Bound::Unknown => false,
                    };
            if !is_enough {
                return Ok(false);
            }
            let (bound, state) = (Some(bound), State::Side { hyperplanes: MOST_HYPERPLANES });
            if self.sides.iter().all(|other| bound < other.bound) {
                self.is_flat = is_flat;
            }
            self.sides.push(Node { rows, bound, state });
        }
        Ok(true)
    }

    /// Solves the problem. After a halt it can start afresh.
    pub fn solve(&self, search: &mut Search<'_>) -> Result<Verdict, Halt> {
        let mut tree = RowTree::new(search.control())?;
        self.sides.iter().try_for_each(|side| tree.push(side.clone()))?;
        while let Some(mut node) = tree.pop(search) {
            match node.state {
                State::Side { hyperplanes } => {
                    if let Some(hyperplanes) = hyperplanes.checked_sub(1)
                        && let Some(rest) = self.split_off(&mut node, hyperplanes, search)?
                    {
                        tree.push(rest)?;
                    }
                    tree.push(Node { state: State::Leaf { effort: FIRST_EFFORT }, ..node })?;
                }
                State::Leaf { effort } => {
                    // Once each node has had a try and a point is known, a restart gains nothing.
                    let is_settled = effort > FIRST_EFFORT && search.cutoff().is_some();
                    let limit = if is_settled || !tree.is_live(search) { u64::MAX } else { effort };
                    match self.solve_leaf(&mut node, limit, search) {
                        Ok(Some(Verdict::Exhausted)) => {}
                        Ok(Some(Verdict::Unbounded)) => return Ok(Verdict::Unbounded),
                        Ok(None) => {
                            let state = State::Leaf { effort: effort.saturating_mul(4) };
                            tree.defer(Node { state, ..node })?;
                        }
                        Err(halt) => {
                            tree.raise_bound(&node.bound, search);
                            return Err(halt);
                        }
                    }
                }
            }
        }
        Ok(Verdict::Exhausted)
    }

    /// Narrows a side to its first hyperplane, and returns the rest if that may matter.
    fn split_off(
        &self,
        side: &mut Node<State>,
        hyperplanes: u32,
        search: &Search<'_>,
    ) -> Result<Option<Node<State>>, Halt> {
        let (mut rows, last) = (side.rows.clone(), side.rows.len() - 1);
        (side.rows[last], rows[last]) = match (&rows[last].lower, &rows[last].upper) {
            (Some(end), _) => (Interval::exactly(end.clone()), Interval::at_least(end + 1)),
            (_, Some(end)) => (Interval::exactly(end.clone()), Interval::at_most(end - 1)),
            (None, None) => return Ok(None),
        };
        let bound = match self.bound(&rows, search)? {
            Bound::Exhausted => return Ok(None),
            Bound::At { bound, .. } => side.bound.clone().max(Some(bound)),
            Bound::Unknown => side.bound.clone(),
        };
        Ok(Some(Node { rows, bound, state: State::Side { hyperplanes } }))
    }

    /// `None` if `effort` is too little. The leaf keeps the bound that was proved, even on a halt.
    fn solve_leaf(
        &self,
        leaf: &mut Node<State>,
        effort: u64,
        search: &mut Search<'_>,
    ) -> Result<Option<Verdict>, Halt> {
        let g = self.within(&leaf.rows);
        let solve = |part: &mut Search<'_>| {
            leaf.bound.iter().for_each(|bound| part.raise_bound(bound.clone()));
            let outcome = (self.subsolve)(self.columns(), &g, None, part);
            leaf.bound = part.bound().cloned();
            outcome
        };
        search.with_effort(effort, |search| search.branch(&Rational::zero(), solve, |x| x))
    }

    fn bound(&self, rows: &[Interval], search: &Search<'_>) -> Result<Bound, Halt> {
        let relax = |columns| (self.relax)(columns, &self.within(rows), search);
        self.columns().narrow().map_or(Ok(Bound::Unknown), relax)
    }

    fn columns(&self) -> Columns<'_> {
        Columns { matrix: &self.matrix, ..self.given }
    }

    fn within(&self, rows: &[Interval]) -> Vec<Term> {
        self.g.iter().cloned().chain([Term::Range(rows.to_vec())]).collect()
    }
}

/// W with `row` below it.
fn with_row(columns: Narrow<'_>, row: &[i64]) -> Result<Matrix, Halt> {
    let mut entries = Vec::with_capacity(columns.entries.len() + row.len());
    for (j, &entry) in row.iter().enumerate() {
        entries.extend_from_slice(columns.column(j));
        entries.push(entry);
    }
    Ok(Matrix::from_column_major(columns.rows + 1, row.len(), entries.into())?)
}
