//! A g that is known by its values alone.
//!
//! Nothing can be said of g between two points, so a dynamic program finds the least `c·x` for every
//! `b = Wx` that the ranges allow, and g is asked once about each. Where the caller can bound g over
//! a box of b, boxes are opened best first, and those that cannot win are never asked about.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use num_traits::{ToPrimitive, Zero};

use super::Minimisation;
use super::boxes::Boxes;
use super::corner::{Corner, Dual, MOST_COST, Obstacle, span};
use super::pool::{Entry, Pool};
use super::stages::Stages;
use super::table::{Table, is_inside};
use crate::control::{Control, Halt};
use crate::model::{Bounds, Columns, Term};
use crate::number::{BigInt, Integers, Interval, Rational, ratio};
use crate::oracle::LowerBound;
use crate::{Error, ErrorKind};

/// With no bound to order them, this many b are valued before the best of them is traced back to
/// its x. Tracing costs a look-up for each column, and in a smooth g many b in turn are the best.
const BATCH: usize = 1024;

/// Whether `g` has a term that is known by its values alone.
pub(crate) fn has_values(g: &[Term]) -> bool {
    g.iter().any(|term| matches!(term, Term::Oracle(oracle) if oracle.is_by_values()))
}

/// Fills `pool`.
pub(super) fn search(problem: &Minimisation<'_>, pool: &mut Pool<'_>) -> Result<(), Halt> {
    let refusal = |kind, cause: &str| {
        Err(Error::new(kind, format!("g is known by its values alone, so {cause}")).into())
    };
    match try_search(problem, pool) {
        Ok(()) | Err(Obstacle::Infeasible) => pool.exhaust(),
        Err(Obstacle::Halt(halt)) => return Err(halt),
        Err(Obstacle::Unbounded(j)) => {
            let cause = format!(
                "every value of Wx must be tried, but column {j} has no bounds or over 2^24 values"
            );
            return refusal(ErrorKind::Unsupported, &cause);
        }
        Err(Obstacle::TooLarge) => {
            let cause = "x and the span of Wx must fit in 61 bits, and the costs in 120";
            return refusal(ErrorKind::TooLarge, cause);
        }
    }
    Ok(())
}

fn try_search(problem: &Minimisation<'_>, pool: &mut Pool<'_>) -> Result<(), Obstacle> {
    let (control, rows) = (pool.control(), problem.columns.matrix.rows());
    let ranges = Term::common_range(problem.g, rows);
    let bounds = implied_bounds(problem, &ranges, control)?;
    if bounds.cross() || ranges.iter().any(Interval::is_empty) {
        return Err(Obstacle::Infeasible);
    }
    let columns = Columns { bounds: &bounds, ..problem.columns };
    let columns = columns.narrow().ok_or(Obstacle::TooLarge)?;
    let dual = Dual { weights: vec![0; rows], scale: 1 };
    let corner = Corner::new(problem, columns, dual, &vec![0; columns.count()], control)?;
    let window = ranges.iter().zip(&corner.image).map(|(range, b)| span(range, b)).collect();
    let stages = Stages::new(&corner, MOST_COST, window, control)?;
    if corner.dearest() > MOST_COST {
        return Err(Obstacle::TooLarge);
    }
    let (windows, mut table) = (stages.windows(control)?, Table::new(&stages, control)?);
    while table.depth() < stages.list.len() {
        table.advance(MOST_COST, &windows).inspect_err(|_| {
            let (count, done, all) = (table.len(), table.depth(), stages.list.len());
            control.log(|| {
                format!(
                    "warning: g is known by its values alone, and Wx takes too many to try them \
                     all: {count} after {done} of {all} columns and groups"
                )
            });
        })?;
    }
    let mut states = control.buffer();
    for state in (0..table.len()).filter(|&state| is_inside(table.offset(state), &stages.window)) {
        control.pace(state, 2)?;
        states.push(state as u32)?;
    }
    control.log(|| format!("values: Wx takes {} values", states.len()));
    if !states.is_empty() {
        let boxes = Boxes::new(&table, states, rows, control)?;
        Valuation { corner: &corner, stages: &stages, table: &table, boxes }.run(pool)?;
    }
    Ok(())
}

/// The bounds, with those that are missing taken from the ranges and the groups where they can be.
fn implied_bounds(
    problem: &Minimisation<'_>,
    ranges: &[Interval],
    control: Control<'_>,
) -> Result<Bounds, Obstacle> {
    let Columns { matrix, bounds, .. } = problem.columns;
    let mut bounds: Vec<Interval> = bounds.iter().collect();
    let open = |bounds: &[Interval]| {
        bounds.iter().map(|b| usize::from(b.lower.is_none()) + usize::from(b.upper.is_none())).sum()
    };
    let mut before: usize = usize::MAX;
    while (1..std::mem::replace(&mut before, open(&bounds))).contains(&before) {
        for (i, range) in ranges.iter().enumerate() {
            control.spend(64 * bounds.len() as u64)?;
            let row: Vec<_> = (0..bounds.len()).map(|j| (j, matrix.get(i, j))).collect();
            imply(&row, range, &mut bounds);
        }
        for group in problem.groups {
            let row: Vec<_> = group.columns.iter().map(|&j| (j, 1.into())).collect();
            imply(&row, &group.range, &mut bounds);
        }
    }
    Ok(bounds.into_iter().collect())
}

/// Fills in the missing bounds that follow from one row.
fn imply(row: &[(usize, BigInt)], range: &Interval, bounds: &mut [Interval]) {
    for (sign, side) in [(1, &range.upper), (-1, &range.lower)] {
        let Some(side) = side else { continue };
        let row = row.iter().filter(|(_, w)| !w.is_zero()).map(|(j, w)| (*j, w * sign));
        let least = |bounds: &Interval, w: &BigInt| {
            if *w > BigInt::ZERO { &bounds.lower } else { &bounds.upper }
                .as_ref()
                .map(|end| end * w)
        };
        let parts: Vec<Option<BigInt>> = row.clone().map(|(j, w)| least(&bounds[j], &w)).collect();
        let endless = parts.iter().filter(|part| part.is_none()).count();
        let room: BigInt = side * sign - parts.iter().flatten().sum::<BigInt>();
        for ((j, w), own) in row.zip(parts).filter(|(_, own)| endless == usize::from(own.is_none()))
        {
            let end = ratio(&room + own.unwrap_or_default(), w.clone());
            match w > BigInt::ZERO {
                true => bounds[j].upper.get_or_insert_with(|| end.floor().to_integer()),
                false => bounds[j].lower.get_or_insert_with(|| end.ceil().to_integer()),
            };
        }
    }
}

/// The search over the values of b.
struct Valuation<'a> {
    corner: &'a Corner<'a>,
    stages: &'a Stages<'a>,
    table: &'a Table<'a>,
    boxes: Boxes<'a>,
}

impl Valuation<'_> {
    fn run(&self, pool: &mut Pool<'_>) -> Result<(), Halt> {
        let (control, g) = (pool.control(), self.corner.problem.g);
        // A node's bound on the objective, the node, and its bound on g. `None` is −∞.
        let mut queue = BinaryHeap::<(Reverse<Option<Rational>>, usize, Option<Rational>)>::new();
        // Groups that are rows can put one b in several states, so then its value is kept.
        let mut known = (!self.stages.group_rows.is_empty()).then(rustc_hash::FxHashMap::default);
        let (mut batch, mut memory) = (Vec::new(), control.reserve(0)?);
        let mut opened = vec![(1, None)];
        loop {
            for (node, inherited) in opened.drain(..) {
                let floor = match self.floor(node, control)? {
                    LowerBound::Infinite => continue,
                    LowerBound::AtLeast(floor) => Some(floor).max(inherited),
                    LowerBound::Unknown => inherited,
                };
                let least = floor.as_ref().map(|floor| self.value(self.boxes.cost(node), floor));
                memory.grow(if least.is_some() { 256 } else { 0 })?;
                queue.push((Reverse(least), node, floor));
            }
            let least = queue.peek().map(|(Reverse(least), ..)| least.clone());
            if least != Some(None) || batch.len() >= BATCH {
                batch.sort_unstable();
                batch.drain(..).try_for_each(|(_, state, at)| self.trace(state, &at, pool))?;
            }
            least.flatten().into_iter().for_each(|least| pool.raise_bound(least));
            let Some((_, node, floor)) = queue.pop().filter(|_| !pool.is_closed()) else {
                return Ok(());
            };
            let Some(states) = self.boxes.leaf(node) else {
                opened.extend([(2 * node, floor.clone()), (2 * node + 1, floor)]);
                continue;
            };
            for state in states.iter().map(|&state| state as usize) {
                let cost = self.table.cost(state) - self.group_share(state);
                if floor.as_ref().is_some_and(|floor| !pool.wants(&self.value(cost, floor))) {
                    continue;
                }
                control.spend(256)?;
                control.check()?;
                let b = self.image(self.table.offset(state).iter().copied());
                let at = match known.as_ref().and_then(|known| known.get(&b)) {
                    Some(at) => Option::clone(at),
                    None => Term::sum_at(g, &b, control)?,
                };
                if let Some((at, floor)) = at.as_ref().zip(floor.as_ref()).filter(|(a, f)| a < f) {
                    let message = format!("g is {at} at b = {b:?}, below its lower bound {floor}");
                    return Err(Error::new(ErrorKind::Callback, message).into());
                }
                if let Some(known) = &mut known {
                    memory.grow(256 + 2 * size_of_val(&b[..]))?;
                    known.insert(b, at.clone());
                }
                let valued = at.map(|at| (self.value(cost, &at), state, at));
                batch.extend(valued.filter(|(value, ..)| pool.wants(value)));
            }
        }
    }

    /// What the multipliers of the groups that are rows have added to a state's cost. It is never
    /// positive, so a state's cost is a lower bound.
    fn group_share(&self, state: usize) -> i128 {
        let sums = &self.table.offset(state)[self.corner.image.len()..];
        let multipliers = self.stages.group_rows.iter().map(|&k| self.corner.quotas[k].multiplier);
        multipliers.zip(sums).map(|(multiplier, &sum)| multiplier * i128::from(sum)).sum()
    }

    fn image(&self, offset: impl Iterator<Item = i64>) -> Vec<BigInt> {
        self.corner.image.iter().zip(offset).map(|(b, step)| b + step).collect()
    }

    /// The objective where moves cost `cost` and g is `at`.
    fn value(&self, cost: i128, at: &Rational) -> Rational {
        let (base, unit) = (&self.corner.cost, &self.corner.unit);
        let (top, bottom) = (base.numer() * unit + base.denom() * cost, base.denom() * unit);
        ratio(top * at.denom() + at.numer() * &bottom, bottom * at.denom())
    }

    /// A bound on g over the box of `node`.
    fn floor(&self, node: usize, control: Control<'_>) -> Result<LowerBound, Halt> {
        control.spend(128)?;
        let ends = [0, 1].map(|side| self.image(self.boxes.box_of(node).iter().map(|b| b[side])));
        let mut sum = Some(Rational::zero());
        for term in self.corner.problem.g {
            let own = match term {
                Term::Oracle(oracle) => match oracle.lower_bound(&ends[0], &ends[1], control)? {
                    LowerBound::Infinite => return Ok(LowerBound::Infinite),
                    LowerBound::AtLeast(own) => Some(own),
                    LowerBound::Unknown => None,
                },
                Term::Piecewise { points, .. } => points.iter().map(|point| point.1.clone()).min(),
                Term::Convex(_) | Term::Continuous(_) => None,
                // The other terms are never negative.
                _ => continue,
            };
            sum = sum.zip(own).map(|(sum, own)| sum + own);
        }
        Ok(sum.map_or(LowerBound::Unknown, LowerBound::AtLeast))
    }

    /// Offers the points of `state`, where g is `at`.
    fn trace(&self, state: usize, at: &Rational, pool: &mut Pool<'_>) -> Result<(), Halt> {
        let (corner, share) = (self.corner, self.group_share(state));
        let (base, b) = (&corner.cost + at, self.image(self.table.offset(state).iter().copied()));
        let limit = |pool: &Pool<'_>| {
            let room = pool.room(&base, &corner.unit).map(|room| room + share);
            let room = room.map(|room| room.clamp((-1).into(), MOST_COST.into()));
            room.and_then(|room| room.to_i128()).unwrap_or(MOST_COST)
        };
        let least = self.table.cost(state);
        let first = if pool.capacity() == 1 { limit(pool).min(least) } else { limit(pool) };
        self.table.for_each_path(state, first, |path, cost| {
            let x = Integers::from(self.stages.point(corner, path.iter().map(|step| step.1)));
            let value = self.value(cost - share, at);
            // The final check may not ask g again, so the point is tied to its b here.
            let (image, cost) = corner.problem.linear_part(&x);
            if image != b || cost + at != value {
                let message = format!("the point found for b = {b:?} has another image or cost");
                return Err(Error::new(ErrorKind::Internal, message).into());
            }
            pool.offer(value, Entry::unchecked(x))?;
            Ok(limit(pool))
        })
    }
}
