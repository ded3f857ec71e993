//! The Dantzig–Wolfe relaxation (1960), by column generation.
//!
//! A column is a whole point: each menu's cheapest at some dual vector. So the master program has
//! one row for each linking row, one for the weights' sum and a few for cuts of g, however many
//! blocks there are. Each row may be missed at a price, which holds the dual vector in a box around
//! the best one so far (Marsten, Hogan and Blankenship's boxstep, 1975).

use std::sync::Arc;

use super::cuts::{Cut, Penalty};
use super::dual::{Dual, Plane};
use super::master::{Column, Master, Start, UNITS_OFF};
use super::node::Node;
use super::pricing::Pricer;
use super::problem::Problem;
use crate::control::{Control, Halt};
use crate::linalg::inner;

/// The relaxation also counts as solved within this share of its terms, which is rounding error.
const SHARE_OFF: f64 = 2e-14;
/// The box grows by this factor when the optimum lies outside it.
const WIDENING: f64 = 8.0;

/// A solved relaxation.
pub(super) struct Relaxation {
    pub dual: Dual,
    pub y: Vec<f64>,
    /// The relaxed optimum: points with their weights, and its offset.
    pub mixture: Vec<(f64, Column)>,
    pub offset: Vec<f64>,
    /// g there in units, as far as the cuts tell.
    pub g: f64,
    /// The cuts that hold it there.
    pub cuts: Vec<Arc<Cut>>,
    /// The size of the value's terms, which sets its rounding error.
    pub size: f64,
}

/// Solves a node's relaxation, or stops once its bound passes `limit`. `None` where it is proved to
/// have no point. `known` are points of the same menus. With a `fixed` value g is that constant.
pub(super) fn relax(
    (problem, node): (&Problem<'_>, &Node),
    (start, known): (&Start, &[(f64, Column)]),
    (penalty, fixed): (&mut Penalty<'_>, Option<i128>),
    limit: f64,
    control: Control<'_>,
) -> Result<Option<Relaxation>, Halt> {
    let fixed = fixed.map(|g| if g.abs() < 1 << 53 { g as f64 } else { (g as f64).next_down() });
    let first = price(problem, node, &start.y);
    let mut master = Master::new(node, start, first, fixed);
    known.iter().for_each(|(_, column)| master.add_column(column.clone()));
    if fixed.is_none() {
        let mut cuts = start.cuts.clone();
        if cuts.iter().all(|cut| cut.bounds_domain) {
            cuts.extend(penalty.cut_at(&master.centre, control)?);
        }
        cuts.into_iter().for_each(|cut| master.add_cut(cut));
        master.recentre(&start.y, 1.0);
    }
    let pass = (node.menus.size() * (3 + problem.rows) / 3 + 60) as u64;
    let (mut best, mut bound) = ((start.y.clone(), master.plane(true)), f64::NEG_INFINITY);
    let (mut widenings, mut cuts_left) = (0, 20 + 20 * problem.rows);
    for _ in 0..200 + 100 * problem.rows {
        control.spend(pass + std::mem::take(&mut master.simplex.work))?;
        if !master.solve() {
            break;
        }
        let (y, plane, is_missed) = (master.y(), master.plane(true), master.is_missed());
        let column = price(problem, node, &y);
        let (gain, size) = master.gain(&column);
        let own = lagrangian(node, &column, &plane);
        if own > bound || bound == f64::NEG_INFINITY {
            (best, bound) = ((y.clone(), plane), own);
            master.recentre(&y, if is_missed { 1.5 } else { 1.0 });
        }
        if bound > limit + UNITS_OFF + SHARE_OFF * size {
            break;
        }
        if fixed.is_none() && master.add_known_cut(penalty) {
            master.add_column(column);
            continue;
        }
        if gain > UNITS_OFF + SHARE_OFF * size && !master.has_column(&column) {
            master.add_column(column);
            continue;
        }
        if fixed.is_none() && cuts_left > 0 {
            cuts_left -= 1;
            if penalty.cut_at(&master.offset(), control)?.is_some() && master.add_known_cut(penalty)
            {
                continue;
            }
        }
        if !is_missed || widenings > 30 {
            break;
        }
        widenings += 1;
        if widenings > 1 || limit == f64::INFINITY {
            let ray = Dual::new(problem, node, &y, &master.plane(false), false);
            control.spend(3 * pass)?;
            if ray.bound(&node.ranges) > Some(0) {
                return Ok(None);
            }
        }
        master.recentre(&y, WIDENING);
    }
    control.spend(3 * pass)?;
    let (y, plane) = best;
    let dual = Dual::new(problem, node, &y, &plane, true);
    let (offset, g) = (master.offset(), fixed.unwrap_or_else(|| master.g()));
    let size = master.base.abs() + if g.is_finite() { g.abs() } else { 0.0 };
    let cuts =
        master.weighed_cuts().filter(|(weight, _)| *weight > 0.0).map(|(_, cut)| cut).collect();
    Ok(Some(Relaxation { dual, y, offset, g, cuts, size, mixture: master.into_mixture() }))
}

/// The reduced cost of a direction, in doubles.
#[inline]
pub(super) fn reduced_cost(problem: &Problem<'_>, y: &[f64], direction: u32) -> f64 {
    let doubles = problem.doubles(direction);
    doubles[0] + inner(&doubles[1..], y)
}

fn price(problem: &Problem<'_>, node: &Node, y: &[f64]) -> Column {
    let mut totals = vec![0.0; y.len() + 1];
    let mut pricer = Pricer::new(&node.menus, |direction| reduced_cost(problem, y, direction));
    pricer.cheapest_point(|direction, count| {
        let terms = totals.iter_mut().zip(problem.doubles(direction));
        terms.for_each(|(sum, entry)| *sum += entry * count as f64);
    });
    totals[0] += node.settled.cost as f64;
    totals[1..].iter_mut().zip(&node.settled.offset).for_each(|(sum, &e)| *sum += e as f64);
    Column { y: y.to_vec(), totals }
}

/// The bound that a column's dual vector gives, in doubles.
fn lagrangian(node: &Node, column: &Column, plane: &Plane) -> f64 {
    let rows = column.y.iter().zip(&column.totals[1..]).zip(plane.slope.iter().zip(&node.ranges));
    let terms = rows.map(|((y, offset), (slope, &(lower, upper)))| {
        let end = if slope < y { upper } else { lower } as f64;
        y * (offset - end) + slope * end
    });
    column.totals[0] + plane.height + terms.sum::<f64>()
}
