//! Rounding the body: its analytic centre, and the ellipsoid there.
//!
//! At the point that maximises the product of all slacks, the ellipsoid `Σ (change / slack)² ≤ 1`
//! lies inside the body, and holds it when blown up by the number of slabs. So the slacks alone
//! give the norm in which to reduce the lattice, and each is needed only to a few bits.
//!
//! Newton's method finds them in doubles. It starts from the exact tableau, with every row and
//! column scaled by its own power of two, so bodies may be thinner or farther out than a double
//! can say. Each end is moved out by an eighth, which gives any body an interior.

use super::slab::{Fraction, LOWER, UPPER};
use super::tableau::Tableau;
use crate::control::{Control, Halt};
use crate::lattice::int::Int;
use crate::lattice::reduction::Weight;
use crate::linalg::{add_scaled, inner, normalise, project_out};

const MOST_STEPS: usize = 60;
/// Below this Newton decrement, every slack is within a small factor of the centre's.
const CLOSE_ENOUGH: f64 = 0.4;

/// How one form looks from the centre.
#[derive(Clone, Debug)]
pub(super) struct Gauge {
    /// About one over its slack.
    pub weight: Weight,
    /// Its change from the vertex to the centre, times the tableau's denominator.
    pub shift: Int,
    /// Its share in the shape of the ellipsoid, from 0 to 1.
    pub leverage: f64,
}

/// One form's distances to its ends, in units of `2^exponent`.
struct Slack {
    ends: [f64; 2],
    moved: f64,
    exponent: i64,
    /// The factor by which its row of [`Barrier::axes`] is scaled.
    weight: f64,
}

impl Slack {
    fn advance(&mut self, change: f64) {
        self.ends = [self.ends[LOWER] + change, self.ends[UPPER] - change];
        self.moved += change;
    }

    /// The barrier's slope after `change`.
    fn pull(&self, change: f64) -> f64 {
        (self.ends[LOWER] + change).recip() - (self.ends[UPPER] - change).recip()
    }
}

struct Barrier {
    slacks: Vec<Slack>,
    /// Vectors that span the changes that the forms can make together, one after another.
    axes: Vec<f64>,
}

/// The gauge of each row, then of each column, then of the objective, in the part of the body
/// whose objective is at most `room` above the vertex's.
pub(super) fn gauges(
    tableau: &Tableau,
    room: Option<&Fraction>,
    control: Control<'_>,
) -> Result<Vec<Gauge>, Halt> {
    control.spend(4 * tableau.work())?;
    let mut barrier = Barrier::inside(tableau, room);
    for _ in 0..MOST_STEPS {
        barrier.orthonormalise(control)?;
        if !barrier.step() {
            break;
        }
    }
    Ok(barrier.into_gauges(&tableau.denominator))
}

/// Eight times the distance to each end that is moved out, times the tableau's denominator.
fn exact_slacks(tableau: &Tableau, room: Option<&Fraction>) -> Vec<[Option<Int>; 2]> {
    let (denominator, eight) = (&tableau.denominator, Int::from(&8));
    let relaxed = |distance: Int| &(&distance * &eight) + denominator;
    let around = |[lower, upper]: &[Option<Int>; 2], value: &Int| {
        [
            lower.as_ref().map(|end| relaxed(value - &(end * denominator))),
            upper.as_ref().map(|end| relaxed(&(end * denominator) - value)),
        ]
    };
    let rows = tableau.rows.iter().map(|row| around(&row.slab.ends, &row.value));
    let columns = tableau.columns.iter().map(|c| around(&c.slab.ends, &(&c.value * denominator)));
    let top = room.map(|room| (&(&room.top * &eight) * denominator).div_ceil(&room.bottom));
    rows.chain(columns).chain([[None, top]]).collect()
}

impl Barrier {
    /// Starts in the middle of the simplex that the edges from the vertex span.
    fn inside(tableau: &Tableau, room: Option<&Fraction>) -> Self {
        let exact = exact_slacks(tableau, room);
        let (rows, columns) = (tableau.rows.len(), tableau.columns.len());
        let entry = |i: usize, j: usize| match i.checked_sub(rows) {
            None => &tableau.rows[i].entries[j],
            Some(own) if own == columns => &tableau.objective.entries[j],
            Some(own) if own == j => &tableau.denominator,
            Some(_) => const { &Int::ZERO },
        };
        // For each edge, whether it goes up, and the exponent of a step that stays inside.
        let edges: Vec<(bool, i64)> = (0..columns)
            .map(|j| {
                let goes_up = !tableau.columns[j].is_at(UPPER);
                let limits = exact.iter().enumerate().filter_map(|(i, slack)| {
                    let entry = Some(entry(i, j)).filter(|entry| !entry.is_zero())?;
                    let side = if entry.sign().is_gt() == goes_up { UPPER } else { LOWER };
                    Some(slack[side].as_ref()?.bits() - entry.bits() - 1)
                });
                (goes_up, limits.min().unwrap_or(0))
            })
            .collect();
        let mut barrier = Self { slacks: Vec::new(), axes: vec![0.0; exact.len() * columns] };
        for (i, slack) in exact.iter().enumerate() {
            let moving = (0..columns).filter(|&j| !entry(i, j).is_zero());
            let nearest = slack.iter().flatten().map(Int::bits).min();
            let sizes = moving.clone().map(|j| entry(i, j).bits() + edges[j].1);
            let exponent = sizes.chain(nearest).max().unwrap_or(0);
            let mut change = 0.0;
            for j in moving {
                let (goes_up, step) = edges[j];
                let value = entry(i, j).to_double(exponent - step);
                barrier.axes[j * exact.len() + i] = value;
                change += if goes_up { value } else { -value };
            }
            let end = |end: &Option<Int>| end.as_ref().map_or(f64::MAX, |v| v.to_double(exponent));
            let ends = slack.each_ref().map(end);
            let mut slack = Slack { ends, moved: 0.0, exponent, weight: 1.0 };
            slack.advance(change / (columns + 1) as f64);
            barrier.slacks.push(slack);
        }
        barrier
    }

    /// Takes one Newton step, and tells whether another is worth while.
    fn step(&mut self) -> bool {
        let slope: Vec<f64> = self.slacks.iter().map(|s| s.pull(0.0) / s.weight).collect();
        let (mut step, mut decrement) = (vec![0.0; slope.len()], 0.0);
        for axis in self.axes.chunks_exact(slope.len()) {
            let component = inner(axis, &slope);
            add_scaled(&mut step, component, axis);
            decrement += component * component;
        }
        step.iter_mut().zip(&self.slacks).for_each(|(change, slack)| *change /= slack.weight);
        let decrement = decrement.sqrt();
        if !decrement.is_finite() || decrement < CLOSE_ENOUGH {
            return false;
        }
        let length = self.step_length(&step, (1.0 + decrement).recip());
        self.slacks.iter_mut().zip(step).for_each(|(slack, change)| slack.advance(length * change));
        self.slacks.iter().all(|slack| slack.moved.abs() < 1e200)
    }

    /// Weighs each row by its present slacks, and makes the axes those of the unit ball.
    fn orthonormalise(&mut self, control: Control<'_>) -> Result<(), Halt> {
        let len = self.slacks.len();
        control.spend(25 * len as u64)?;
        for (i, slack) in self.slacks.iter_mut().enumerate() {
            let [lower, upper] = slack.ends;
            let (near, far) = (lower.min(upper), lower.max(upper));
            let weight = ((1.0 + (near / far).powi(2)).sqrt() / near).max(1e-250);
            let factor = weight / std::mem::replace(&mut slack.weight, weight);
            self.axes.iter_mut().skip(i).step_by(len).for_each(|entry| *entry *= factor);
        }
        for start in (0..self.axes.len()).step_by(len) {
            control.spend((start / 3 + 2 * len) as u64)?;
            let (earlier, rest) = self.axes.split_at_mut(start);
            let axis = &mut rest[..len];
            normalise(axis, len);
            // After heavy cancellation, what is left is mostly noise along the earlier axes.
            for _ in 0..8 {
                project_out(axis, len, earlier.chunks_exact(len), drop);
                if normalise(axis, len) > 1e-4 {
                    break;
                }
            }
        }
        Ok(())
    }

    /// Nearly the best multiple of `step`, by bisection on a logarithmic scale.
    fn step_length(&self, step: &[f64], mut short: f64) -> f64 {
        let pairs = || self.slacks.iter().zip(step);
        let reach = pairs().map(|(s, &change)| s.ends[usize::from(change > 0.0)] / change.abs());
        let mut long = reach.fold(1e30, f64::min);
        short = short.min(0.9 * long);
        while long > 1.1 * short && short > 0.0 {
            let middle = (short * long).sqrt();
            let slope: f64 =
                pairs().map(|(slack, change)| change * slack.pull(middle * change)).sum();
            *(if slope > 0.0 { &mut short } else { &mut long }) = middle;
        }
        short
    }

    fn into_gauges(self, denominator: &Int) -> Vec<Gauge> {
        let (len, bits) = (self.slacks.len(), denominator.bits());
        let gauge = |(i, slack): (usize, &Slack)| Gauge {
            weight: Weight::new(
                slack.weight * denominator.to_double(bits),
                bits + 3 - slack.exponent,
            ),
            shift: Int::from_double(slack.moved, slack.exponent - 3),
            leverage: self.axes.iter().skip(i).step_by(len).map(|entry| entry * entry).sum(),
        };
        self.slacks.iter().enumerate().map(gauge).collect()
    }
}
