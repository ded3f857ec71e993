//! The continuous relaxation, by a quasi-Newton method in the few dimensions of `b = W′x`.
//!
//! Each step minimises a quadratic model of f over the image of the box, which is a nearest-point
//! problem and needs no call. So the calls do not grow with n, and scaling f changes none of the
//! steps. The result only tells the search where to begin: no proof relies on its accuracy.

use std::rc::Rc;

use fastrand::Rng;

use super::nearest::{difference, nearest};
use super::proxy::Proxy;
use super::source::{Sample, Source, largest};
use crate::control::{Control, Halt, Search};
use crate::linalg::{Cholesky, add_scaled, inner};

/// Probing ends after this many random points in a row that add nothing to the rank.
const IDLE_PROBES: u32 = 2;
/// A line search gives up after this many tries.
const MOST_TRIES: usize = 24;

/// Evaluates random integer points until their gradients stop adding to the rank, and builds W′.
/// Where the function overflows, the points move closer to `centre`.
pub(super) fn probe<'a>(
    source: &mut Source<'_, '_>,
    proxy: &mut Proxy<'a>,
    centre: &[f64],
    search: &mut Search<'a>,
) -> Result<(), Halt> {
    let mut rng = Rng::with_seed(1);
    let (mut idle, mut reach) = (0, 1.0);
    while idle < IDLE_PROBES {
        let x = (0..centre.len()).map(|j| {
            let (lower, upper) = (source.lower[j] as f64, source.upper[j] as f64);
            let anywhere = lower + rng.f64() * (upper - lower);
            (centre[j] + reach * (anywhere - centre[j]) + rng.f64()).floor().clamp(lower, upper)
        });
        match source.try_sample(x.collect(), search)? {
            Some(sample) => {
                idle = if proxy.collect(sample, search.control())? { 0 } else { idle + 1 }
            }
            None => reach /= 4.0,
        }
    }
    proxy.rebuild(search.control())
}

/// A point of the box near the real minimum. It stops once a step in b is below `precision`.
pub(super) fn minimise<'a>(
    source: &mut Source<'_, '_>,
    proxy: &mut Proxy<'a>,
    start: Rc<Sample>,
    precision: f64,
    search: &mut Search<'a>,
) -> Result<Vec<f64>, Halt> {
    let control = search.control();
    let (mut here, mut model, mut steps) = (start, None, 0);
    while steps < 40 + 20 * proxy.rank() {
        steps += 1;
        let (slope, fits) = proxy.fit(&here);
        if !fits && widen(source, proxy, &here, search)? {
            model = None;
            continue;
        }
        let curvature = model.get_or_insert_with(|| Curvature::first(proxy, &here, &slope, source));
        let Some(goal) = curvature.minimiser(proxy, source, &here.x, &slope, control)? else {
            break;
        };
        let way = difference(&goal, &here.x);
        if largest(&proxy.real_image(&way)) < precision {
            return Ok(goal);
        }
        let Some(next) = descend(source, &here, &way, search)? else { break };
        let step = proxy.real_image(&difference(&next.x, &here.x));
        curvature.learn(&step, difference(&proxy.fit(&next).0, &slope));
        here = next;
        if largest(&step) < precision / 16.0 {
            break;
        }
    }
    Ok(here.x.clone())
}

/// Looks for a new row at the integer point next to `outside`, whose gradient left the span.
fn widen<'a>(
    source: &mut Source<'_, '_>,
    proxy: &mut Proxy<'a>,
    outside: &Sample,
    search: &mut Search<'a>,
) -> Result<bool, Halt> {
    let mut x = outside.x.clone();
    super::vertex::purify(&mut x, proxy, search.control())?;
    match source.try_sample(x.iter().map(|entry| entry.round()).collect(), search)? {
        Some(sample) if proxy.slope(&sample).is_none() => {
            proxy.extend(sample, search.control()).map(|()| true)
        }
        _ => Ok(false),
    }
}

/// A lower point along `way`, by backtracking to where the tangents at both ends meet.
fn descend(
    source: &mut Source<'_, '_>,
    from: &Sample,
    way: &[f64],
    search: &mut Search<'_>,
) -> Result<Option<Rc<Sample>>, Halt> {
    let descent = inner(&from.gradient, way);
    let mut share = 1.0;
    for _ in 0..MOST_TRIES {
        if share * descent >= -f64::EPSILON * from.value.abs() {
            break;
        }
        let inside = |j: usize| {
            (from.x[j] + share * way[j]).clamp(source.lower[j] as f64, source.upper[j] as f64)
        };
        let x = (0..way.len()).map(inside).collect();
        share *= match source.try_sample(x, search)? {
            Some(there) if there.value <= from.value + 1e-4 * share * descent => {
                return Ok(Some(there));
            }
            Some(there) => {
                let ascent = inner(&there.gradient, way);
                let meeting = (ascent - (there.value - from.value) / share) / (ascent - descent);
                let parabola = descent / (descent - ascent);
                meeting.min(parabola).clamp(0.01, 0.5)
            }
            None => 0.1,
        };
        if share.is_nan() {
            break;
        }
    }
    Ok(None)
}

/// A positive definite estimate of the Hessian in b.
struct Curvature(Vec<Vec<f64>>);

impl Curvature {
    /// The least curvature seen between `here` and the probes, or one that reaches across the box.
    fn first(proxy: &Proxy<'_>, here: &Sample, slope: &[f64], source: &Source<'_, '_>) -> Self {
        let widths =
            source.upper.iter().zip(source.lower).map(|(upper, lower)| (upper - lower) as f64);
        let flat = largest(slope)
            / (1.0
                + widths.sum::<f64>()
                    * proxy.real_rows.iter().map(|row| largest(row)).fold(0.0, f64::max));
        let secant = |other: &Rc<Sample>| {
            let step = proxy.real_image(&difference(&other.x, &here.x));
            inner(&step, &difference(&proxy.fit(other).0, slope)) / inner(&step, &step)
        };
        let least = proxy.samples.iter().map(secant).filter(|&bend| bend > flat).reduce(f64::min);
        let (scale, rank) = (least.unwrap_or(flat), proxy.rank());
        Self(
            (0..rank)
                .map(|i| (0..rank).map(|k| if i == k { scale } else { 0.0 }).collect())
                .collect(),
        )
    }

    /// A BFGS update for a `step` that changed the slope by `change`, with Powell's damping.
    fn learn(&mut self, step: &[f64], mut change: Vec<f64>) {
        let mut expected: Vec<f64> = self.0.iter().map(|row| inner(row, step)).collect();
        let seen = inner(step, &change);
        // Where f flattens along one direction it likely does along all, and BFGS is slow to see it.
        let flattening = (seen / inner(step, &expected)).clamp(0.25, 1.0);
        self.0.iter_mut().flatten().chain(&mut expected).for_each(|entry| *entry *= flattening);
        let bend = inner(step, &expected);
        if seen < 0.1 * bend {
            let share = 0.9 * bend / (bend - seen);
            change.iter_mut().zip(&expected).for_each(|(y, e)| *y = share * *y + (1.0 - share) * e);
        }
        let seen = inner(step, &change);
        for (i, row) in self.0.iter_mut().enumerate() {
            add_scaled(row, -expected[i] / bend, &expected);
            add_scaled(row, change[i] / seen, &change);
        }
    }

    /// The factor of this matrix, if doubles can find it.
    fn cholesky(&self) -> Option<Cholesky> {
        let mut factor = Cholesky::default();
        self.0.iter().all(|row| factor.push(row, |square| square).is_normal()).then_some(factor)
    }

    /// The point of the box that minimises `slope·s + sᵀHs / 2`, where s is its step in b from `x`.
    /// That is the squared length of `Lᵀs + L⁻¹slope`, up to constants.
    fn minimiser(
        &self,
        proxy: &Proxy<'_>,
        source: &Source<'_, '_>,
        x: &[f64],
        slope: &[f64],
        control: Control<'_>,
    ) -> Result<Option<Vec<f64>>, Halt> {
        let Some(factor) = self.cholesky() else { return Ok(None) };
        let (origin, factor) = (factor.solve(slope.to_vec()), factor.rows);
        let way_to_vertex = |prices: &[f64]| {
            let mut way = vec![0.0; x.len()];
            proxy.add_rows(&mut way, prices.iter().copied());
            for ((entry, x), (&lower, &upper)) in
                way.iter_mut().zip(x).zip(source.lower.iter().zip(source.upper))
            {
                *entry = if *entry > 0.0 { lower } else { upper } as f64 - x;
            }
            way
        };
        let corners = nearest((None, origin.clone()), |point| {
            control.spend((x.len() * slope.len() / 2) as u64)?;
            let prices: Vec<f64> = factor.iter().map(|row| inner(row, point)).collect();
            let mut position = origin.clone();
            for (row, step) in factor.iter().zip(proxy.real_image(&way_to_vertex(&prices))) {
                add_scaled(&mut position, step, row);
            }
            Ok((Some(prices), position))
        })?;
        let mut goal = x.to_vec();
        for corner in corners {
            corner
                .label
                .inspect(|prices| add_scaled(&mut goal, corner.weight, &way_to_vertex(prices)));
        }
        Ok(goal.iter().all(|entry| entry.is_finite()).then_some(goal))
    }
}
