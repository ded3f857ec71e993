//! Cuts of a convex function that is known by evaluation alone.
//!
//! Evaluations may be dear, so their cuts are kept in a pool and tried first. A callback that only
//! says "outside" yields no cut at the simplex point itself; `boundary` then finds one.

use std::collections::VecDeque;
use std::rc::Rc;

use super::cut::{Cut, FEW_ROUNDINGS, Owner};
use super::parts::Query;
use super::{Frame, boundary};
use crate::control::{Control, Halt};
use crate::linalg::{add_scaled, inner};
use crate::number::{BigInt, Rational, ratio, to_double};
use crate::oracle::{ConvexFunction, Evaluation, Halfspace};

/// The oldest cut leaves a pool of this size.
const POOL_SIZE: usize = 256;
/// Points are rounded to this many binary places, which keeps their fractions short.
const GRID_BITS: u8 = 20;

#[derive(Clone)]
pub(super) struct Opaque<'a> {
    function: &'a dyn ConvexFunction,
    origin: Vec<BigInt>,
    pub limits: Vec<[f64; 2]>,
    pub pool: VecDeque<Cut>,
    /// The mean of the points that were found inside the domain, and their number.
    inside: Option<(Vec<f64>, f64)>,
    /// How many more evaluations the current solve may make.
    pub allowance: usize,
    /// Whether the function turned out to be −∞.
    pub is_unbounded: bool,
}

impl<'a> Opaque<'a> {
    pub fn new(function: &'a dyn ConvexFunction, frame: &Frame) -> Self {
        Self {
            function,
            origin: frame.image.clone(),
            limits: frame.limits.clone(),
            pool: VecDeque::new(),
            inside: None,
            allowance: 0,
            is_unbounded: false,
        }
    }

    /// Looks for the domain between the middle of the rows' reach and the origin.
    pub fn first_cut(&mut self, owner: Owner, control: Control<'_>) -> Result<Option<Cut>, Halt> {
        for share in [0.5, 0.0, 0.25, 0.75, 1.0 / 16.0, 1.0 / 256.0] {
            let point: Vec<f64> =
                self.limits.iter().map(|[low, high]| (share * (low + high)).round()).collect();
            if self.pool.iter().all(|cut| cut.excess(&point, 0.0, 0.0).is_none())
                && let Some(cut) =
                    self.learn(&point, owner, control)?.filter(|cut| cut.owner == owner)
            {
                return Ok(Some(cut));
            }
        }
        Ok(None)
    }

    pub fn separate(&mut self, query: Query<'_>) -> Result<Option<(Cut, f64)>, Halt> {
        let known = self.deepest(query)?;
        if known.is_some() || self.allowance == 0 {
            return Ok(known);
        }
        self.allowance -= 1;
        let cut = self.learn(query.point, query.owner, query.control)?;
        let is_outside = cut.as_ref().is_none_or(|cut| cut.owner == Owner::Domain);
        let found = cut.and_then(|cut| query.violated(cut));
        match self.inside.clone() {
            Some((inside, _)) if is_outside && found.is_none() && !self.is_unbounded => {
                boundary::explore(self, &inside, query)?;
                self.allowance = self.allowance.saturating_sub(4);
                self.deepest(query)
            }
            _ => Ok(found),
        }
    }

    /// The pool's most violated cut. Those of the domain come first.
    fn deepest(&self, query: Query<'_>) -> Result<Option<(Cut, f64)>, Halt> {
        query.control.spend((self.pool.len() * query.point.len()) as u64)?;
        let most = |owner| {
            let values = self
                .pool
                .iter()
                .filter(|cut| cut.owner == owner)
                .map(|cut| (cut, cut.at(query.point)));
            query.violated(values.max_by(|one, other| one.1.total_cmp(&other.1))?.0.clone())
        };
        Ok(most(Owner::Domain).or_else(|| most(query.owner)))
    }

    /// Evaluates near `point`, and pools the cut that this gives.
    pub fn learn(
        &mut self,
        point: &[f64],
        owner: Owner,
        control: Control<'_>,
    ) -> Result<Option<Cut>, Halt> {
        let (point, evaluation) = self.look(point, GRID_BITS, control)?;
        let cut = match evaluation {
            Evaluation::Inside { value, subgradient } => {
                self.note_inside(&point);
                let (value, form): (f64, Rc<[f64]>) =
                    (to_double(&value), subgradient.iter().map(to_double).collect());
                let size =
                    value.abs() + form.iter().zip(&point).map(|(a, v)| (a * v).abs()).sum::<f64>();
                let error = (FEW_ROUNDINGS + point.len() as f64 * f64::EPSILON) * size;
                let constant = value - inner(&form, &point) - error;
                Some(Cut::new(form, 1.0, constant, owner))
            }
            Evaluation::Outside(halfspace) => halfspace.map(|halfspace| self.cut_of(&halfspace)),
            Evaluation::MinusInfinity => {
                (self.is_unbounded, self.allowance) = (true, 0);
                None
            }
        };
        let cut =
            cut.filter(|cut| cut.constant.is_finite() && cut.form.iter().all(|a| a.is_finite()));
        cut.iter().for_each(|cut| self.remember(cut.clone()));
        Ok(cut)
    }

    /// The nearest point with `bits` binary places inside the rows' limits, and what holds there.
    pub fn look(
        &self,
        point: &[f64],
        bits: u8,
        control: Control<'_>,
    ) -> Result<(Vec<f64>, Evaluation), Halt> {
        control.spend(300 * point.len() as u64)?;
        let scale = f64::from(bits).exp2();
        let snapped = point
            .iter()
            .zip(&self.limits)
            .map(|(v, [low, high])| (v.max(*low).min(*high) * scale).round() / scale);
        let snapped: Vec<f64> = snapped.collect();
        let exact = snapped.iter().zip(&self.origin).map(|(v, origin)| {
            ratio((origin << bits) + (v * scale) as i128, BigInt::from(1) << bits)
        });
        let evaluation = self.function.underestimate(&exact.collect::<Vec<Rational>>(), control)?;
        Ok((snapped, evaluation))
    }

    /// The spacing of doubles around the b of `point`.
    pub fn resolution(&self, point: &[f64]) -> f64 {
        let sizes =
            point.iter().zip(&self.origin).map(|(v, origin)| v.abs() + to_double(origin).abs());
        f64::EPSILON * sizes.fold(0.0, f64::max)
    }

    /// Scaled so that its largest slope is 1.
    fn cut_of(&self, Halfspace { normal, limit }: &Halfspace) -> Cut {
        let at_origin: Rational = normal.iter().zip(&self.origin).map(|(a, b)| a * b).sum();
        let normal: Vec<f64> = normal.iter().map(to_double).collect();
        let largest = normal.iter().fold(0.0, |most: f64, a| most.max(a.abs()));
        let unit = if largest > 0.0 { largest } else { 1.0 };
        Cut::new(
            normal.iter().map(|a| a / unit).collect(),
            1.0,
            to_double(&(at_origin - limit)) / unit,
            Owner::Domain,
        )
    }

    pub fn remember(&mut self, cut: Cut) {
        if self.pool.len() == POOL_SIZE {
            self.pool.pop_front();
        }
        self.pool.push_back(cut);
    }

    fn note_inside(&mut self, point: &[f64]) {
        let (mean, count) = self.inside.get_or_insert_with(|| (point.to_vec(), 0.0));
        *count += 1.0;
        mean.iter_mut().for_each(|entry| *entry *= 1.0 - count.recip());
        add_scaled(mean, count.recip(), point);
    }
}
