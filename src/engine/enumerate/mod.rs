//! Engine `enumerate`: any g, through an oracle that minimises over m variables.
//!
//! Fix the `b = Wx` of an optimum. What is left is a linear integer program, and one of its optima
//! lies near the vertex of its relaxation. We know neither b nor that vertex, but the vertex's
//! basis alone tells on which bound each other variable sits. So for each basis a dynamic program
//! finds the cheapest ways to move those variables a little, and the oracle chooses the basic
//! ones, and with them b.
//!
//! Where no basis is optimal for any b, the box has a ray that leaves `Wx` alone and lowers `c·x`.
//! The problem is then unbounded if it has any point at all.
//!
//! This is Theorem 1 of Dadush, Léonard, Rohwedder and Verschae (2023), on the proximity bound of
//! Eisenbrand and Weismantel (2018).

mod basis;
mod built_in;
mod classes;
mod instance;
mod offsets;
mod parallel;
mod schedule;
mod steps;
mod terms;
mod vertex;
mod visit;

use num_traits::{Signed, Zero};

pub use built_in::BuiltIn;
pub(crate) use terms::{as_engines_see, has_oracle};

use self::basis::{Floor, floor_over_box};
use self::instance::{Instance, image, width};
use self::schedule::{Goal, Schedule};
use crate::control::{Halt, Search, Verdict};
use crate::model::{Columns, Costs, Term};
use crate::number::{BigInt, Integers, Interval};
use crate::oracle::Oracle;

/// An oracle may scan its box. So it is asked about boxes of b only where they have at most this
/// many more bits of points than the box of x.
const SPARE_BITS: u64 = 12;

pub(crate) fn solve(
    columns: Columns<'_>,
    g: &[Term],
    search: &mut Search<'_>,
) -> Result<Verdict, Halt> {
    let control = search.control();
    let oracle = terms::oracle_for(g, columns.matrix.rows(), control.options().method)?;
    solve_through(&*oracle, has_oracle(g), columns, search)
}

/// `may_scan` says that the oracle's work may grow with the number of points in its box.
fn solve_through(
    oracle: &dyn Oracle,
    may_scan: bool,
    columns: Columns<'_>,
    search: &mut Search<'_>,
) -> Result<Verdict, Halt> {
    let control = search.control();
    let run = |columns, goal, search: &mut Search<'_>| {
        search_bases(columns, oracle, may_scan, goal, search)
    };
    if let Some(verdict) = run(columns, Goal::Optimum, search)? {
        return Ok(verdict);
    }
    control.log(|| "enumerate: the relaxation has a ray, so any point proves it unbounded".into());
    let (costs, mut any) = (Costs::zeros(columns.costs.len()), Search::new(control, None));
    let has_point = search.incumbent().is_some()
        || run(Columns { costs: &costs, ..columns }, Goal::AnyPoint, &mut any)?
            == Some(Verdict::Unbounded)
        || any.incumbent().is_some();
    Ok(if has_point { Verdict::Unbounded } else { Verdict::Exhausted })
}

/// `None` where no basis is optimal for any b.
fn search_bases(
    columns: Columns<'_>,
    oracle: &dyn Oracle,
    may_scan: bool,
    goal: Goal,
    search: &mut Search<'_>,
) -> Result<Option<Verdict>, Halt> {
    let (control, Columns { matrix, bounds, .. }) = (search.control(), columns);
    let instance = Instance::new(columns, oracle, control)?;
    control.log(|| {
        let (rank, count) = (instance.rank, instance.candidates.len() + instance.forced.len());
        format!("enumerate: bases of {rank} out of {count} columns")
    });
    let reachable =
        image(matrix.rows(), bounds.iter().enumerate().map(|(j, range)| (matrix.column(j), range)));
    control.check()?;
    let asks_floors = !may_scan
        || bits_of_points(reachable.iter().cloned())
            <= bits_of_points(bounds.iter()).saturating_add(SPARE_BITS);
    match start(&instance, asks_floors.then_some(reachable), search)? {
        Floor::At(bound) => search.raise_bound(bound),
        Floor::Beyond => return Ok(Some(Verdict::Exhausted)),
        Floor::MinusInfinity => {}
    }
    if search.is_closed() {
        return Ok(Some(Verdict::Exhausted));
    }
    Schedule::new(&instance, goal, asks_floors, search).run()
}

/// About the binary logarithm of the number of points in a box.
fn bits_of_points(ranges: impl Iterator<Item = Interval>) -> u64 {
    ranges
        .map(|range| width(&range).map_or(u64::MAX, |width| width.bits()))
        .fold(0, u64::saturating_add)
}

/// Offers the point of least `c·x`, and returns a bound from the least g over `reachable`. An
/// early stop thus has something to report before all bases are known.
fn start(
    instance: &Instance<'_>,
    reachable: Option<Vec<Interval>>,
    search: &mut Search<'_>,
) -> Result<Floor, Halt> {
    let (control, Columns { matrix, costs, bounds }) = (search.control(), instance.columns);
    let cheapest = |(Interval { lower, upper }, cost): (Interval, BigInt)| match cost.is_zero() {
        true => lower.or(upper).or(Some(cost)),
        false if cost.is_positive() => lower,
        false => upper,
    };
    let x: Option<Integers> = bounds.iter().zip(costs.numerators().iter()).map(cheapest).collect();
    let Some(x) = x else { return Ok(Floor::MinusInfinity) };
    let least_cost = costs.at(&x);
    control.check()?;
    if let Some(g) = instance.oracle.value(&matrix.times(&x), control)? {
        search.offer(g + &least_cost, x);
    }
    let Some(reachable) = reachable else { return Ok(Floor::MinusInfinity) };
    let (no_costs, origin) = (Costs::zeros(matrix.rows()), vec![BigInt::zero(); matrix.rows()]);
    floor_over_box(
        instance,
        (&least_cost, &no_costs),
        (&origin, reachable),
        search.cutoff(),
        control,
    )
}
