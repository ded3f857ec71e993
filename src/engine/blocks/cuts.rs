//! g as the search sees it: exact values at offsets, and planes below it (Kelley, 1960).
//!
//! A term that is not convex is cut along its convex envelope over a node's ranges, and such a cut
//! holds only there.

use std::sync::Arc;

use num_traits::{Signed, Zero};
use rustc_hash::FxHashMap;

use super::dual::Plane;
use super::node::Ranges;
use super::problem::Problem;
use crate::control::{Control, Halt, Reservation};
use crate::model::term::Envelope;
use crate::model::{ConvexSum, Term};
use crate::number::{BigInt, Rational, from_double, rational, to_double};
use crate::oracle::{ConvexFunction, Evaluation};

/// A sum of up to a hundred products of rounded doubles is off by less than this share of the sum
/// of their sizes: each of its roundings adds at most 2⁻⁵³ ≈ 1.1·10⁻¹⁶.
const ROUNDING: f64 = 1e-13;
/// The cuts that are kept. Every candidate point is tested against all of them.
const MOST_CUTS: usize = 128;
/// The work of one evaluation in fractions, for each row.
const WORK_PER_ROW: u64 = 1500;

/// `value + slope·(offset − at)` is at most g in units, or at most 0 on g's domain.
pub(super) struct Cut {
    pub at: Vec<f64>,
    pub value: f64,
    pub slope: Vec<f64>,
    pub bounds_domain: bool,
    /// Where it holds, if not everywhere.
    ranges: Option<Ranges>,
}

impl Cut {
    /// Its value at an offset, and the sum of the sizes of the terms.
    fn terms(&self, offset: impl Iterator<Item = f64>) -> (f64, f64) {
        let terms = self.slope.iter().zip(&self.at).zip(offset);
        terms.fold((self.value, self.value.abs()), |(sum, size), ((slope, at), v)| {
            (sum + slope * (v - at), size + slope.abs() * (v.abs() + at.abs()))
        })
    }

    pub fn at(&self, offset: &[f64]) -> f64 {
        self.terms(offset.iter().copied()).0
    }
}

pub(super) struct Penalty<'a> {
    problem: &'a Problem<'a>,
    pub is_range: bool,
    is_convex: bool,
    /// Those that hold on the ranges in focus, the newest last.
    pub cuts: Vec<Arc<Cut>>,
    envelope: Option<(Envelope, Ranges)>,
    /// g in units.
    values: FxHashMap<Vec<i64>, Option<Rational>>,
    room: Reservation<'a>,
}

impl<'a> Penalty<'a> {
    pub fn new(problem: &'a Problem<'a>, control: Control<'a>) -> Result<Self, Halt> {
        Ok(Self {
            problem,
            is_range: Term::are_ranges(&problem.g),
            is_convex: problem.g.iter().all(Term::is_convex),
            cuts: Vec::new(),
            envelope: None,
            values: FxHashMap::default(),
            room: control.reserve(0)?,
        })
    }

    /// From now on, all offsets lie within `ranges`. False where g is infinite on all of those.
    pub fn focus(&mut self, ranges: &Ranges, control: Control<'_>) -> Result<bool, Halt> {
        if self.is_convex || self.envelope.as_ref().is_some_and(|(_, own)| own == ranges) {
            return Ok(true);
        }
        let holds = |own: &Ranges| own.iter().zip(ranges).all(|(a, b)| a.0 <= b.0 && b.1 <= a.1);
        self.cuts.retain(|cut| cut.ranges.as_ref().is_none_or(holds));
        let envelope = Envelope::over(&self.problem.g, self.problem.intervals(ranges), control)?;
        self.envelope = envelope.map(|envelope| (envelope, ranges.clone()));
        Ok(self.envelope.is_some())
    }

    /// Adds the cut at `offset`, where g gives one.
    pub fn cut_at(
        &mut self,
        offset: &[f64],
        control: Control<'_>,
    ) -> Result<Option<Arc<Cut>>, Halt> {
        let problem = self.problem;
        control.spend(WORK_PER_ROW * (1 + problem.rows as u64))?;
        // Short fractions keep the evaluation quick.
        let at: Vec<f64> = offset.iter().map(|entry| (entry * 65536.0).round() / 65536.0).collect();
        let activity = |(row, &entry)| Ok(problem.real_activity(row, from_double(entry)?));
        let b = at.iter().enumerate().map(activity).collect::<Result<Vec<Rational>, Halt>>()?;
        let (terms, constant) = match &self.envelope {
            Some((envelope, _)) => (envelope.terms(), envelope.constant()),
            None => (&*problem.g, Rational::zero()),
        };
        let (value, slope, bounds_domain) = match ConvexSum(terms).underestimate(&b, control)? {
            Evaluation::Inside { value, subgradient } => (value + constant, subgradient, false),
            Evaluation::Outside(Some(side)) => {
                let excess: Rational = side.normal.iter().zip(&b).map(|(a, b)| a * b).sum();
                (excess - side.limit, side.normal, true)
            }
            Evaluation::Outside(None) | Evaluation::MinusInfinity => return Ok(None),
        };
        let per_unit = 1.0 / to_double(&problem.unit);
        let slopes = slope.iter().zip(&problem.steps);
        let slope: Vec<f64> =
            slopes.map(|(s, &step)| to_double(s) * step as f64 * per_unit).collect();
        let value = to_double(&value) * per_unit;
        // A number that has underflowed is no longer within a share of its true value.
        let is_sound = |(rounded, exact): (&f64, bool)| rounded.is_normal() || exact;
        let zeros = slope.iter().map(|&entry| entry == 0.0).chain([value == 0.0]);
        if !per_unit.is_normal() || !slope.iter().chain([&value]).zip(zeros).all(is_sound) {
            return Ok(None);
        }
        let ranges = self.envelope.as_ref().map(|(_, ranges)| ranges.clone());
        let cut = Arc::new(Cut { at, value, slope, bounds_domain, ranges });
        if self.cuts.len() >= MOST_CUTS {
            self.cuts.remove(0);
        }
        self.cuts.push(cut.clone());
        Ok(Some(cut))
    }

    /// A number at or below g in units, which may be infinite.
    pub fn floor(&self, offset: &[i64]) -> f64 {
        let below = |cut: &Arc<Cut>| {
            let (value, size) = cut.terms(offset.iter().map(|&entry| entry as f64));
            match value - ROUNDING * size {
                excess if cut.bounds_domain => {
                    if excess > 0.0 {
                        f64::INFINITY
                    } else {
                        f64::NEG_INFINITY
                    }
                }
                value => value,
            }
        };
        self.cuts.iter().map(below).fold(f64::NEG_INFINITY, f64::max)
    }

    pub fn knows(&self, offset: &[i64]) -> bool {
        self.values.contains_key(offset)
    }

    /// g in units, or `None` where it is infinite.
    pub fn value(
        &mut self,
        offset: &[i64],
        control: Control<'_>,
    ) -> Result<Option<Rational>, Halt> {
        if let Some(known) = self.values.get(offset) {
            return Ok(known.clone());
        }
        control.spend(WORK_PER_ROW * (1 + offset.len() as u64))?;
        self.room.grow(256 + 8 * offset.len())?;
        let value = Term::sum_at(&self.problem.g, &self.activities(offset), control)?;
        let value = value.map(|value| value / &self.problem.unit);
        self.values.insert(offset.to_vec(), value.clone());
        Ok(value)
    }

    fn activities(&self, offset: &[i64]) -> Vec<BigInt> {
        offset.iter().enumerate().map(|(row, &entry)| self.problem.activity(row, entry)).collect()
    }

    /// A row and the last offset of its lower part, that tighten the envelope at `offset`. `None`
    /// where it is within so many `units` of g there.
    pub fn split(
        &self,
        offset: &[i64],
        units: f64,
        control: Control<'_>,
    ) -> Result<Option<(usize, i64)>, Halt> {
        let Some((envelope, ranges)) = &self.envelope else { return Ok(None) };
        let (g, b) = (&*self.problem.g, self.activities(offset));
        control.spend(2 * WORK_PER_ROW * b.len() as u64)?;
        let is_short =
            to_double(&(envelope.shortfall(g, &b, control)? / &self.problem.unit)) > units;
        let Some([left, right]) = envelope.split(g, &b, control)?.filter(|_| is_short) else {
            return Ok(None);
        };
        let row = (0..left.len()).find(|&row| left[row] != right[row]);
        let split = row.and_then(|row| {
            Some((row, self.problem.offset_below(row, left[row].upper.as_ref()?)?))
        });
        Ok(split.filter(|&(row, last)| (ranges[row].0..ranges[row].1).contains(&last)))
    }
}

/// The plane that cuts with these weights add up to, lowered by its rounding error on `ranges`.
///
/// Where `has_g`, it lies below g. Otherwise only the cuts of the domain count, and it lies below 0.
pub(super) fn combine(weighed: &[(f64, Arc<Cut>)], ranges: &Ranges, has_g: bool) -> Plane {
    let counts = |(weight, cut): &&(f64, Arc<Cut>)| *weight > 0.0 && (has_g || cut.bounds_domain);
    let of_g = weighed.iter().filter(counts).filter(|(_, cut)| !cut.bounds_domain);
    let total: f64 = if has_g { of_g.map(|(weight, _)| weight).sum() } else { 1.0 };
    let mut plane = Plane { height: 0.0, slope: vec![0.0; ranges.len()] };
    if total <= 0.0 {
        return Plane { height: f64::NEG_INFINITY, ..plane };
    }
    for (weight, cut) in weighed.iter().filter(counts) {
        let weight = weight / total;
        let far = ranges.iter().map(|(lower, upper)| lower.abs().max(upper.abs()) as f64);
        plane.height +=
            weight * (cut.terms(ranges.iter().map(|_| 0.0)).0 - ROUNDING * cut.terms(far).1);
        plane.slope.iter_mut().zip(&cut.slope).for_each(|(sum, entry)| *sum += weight * entry);
    }
    plane
}

/// The greatest whole number of units at or below `value`, where the search can hold it.
pub(super) fn whole_part(value: &Rational) -> Option<i128> {
    let whole = value.floor();
    (whole.abs() < rational(1_i128 << 110)).then(|| i128::try_from(whole.numer()).ok())?
}
