//! The inequalities that describe g to the simplex method.

use std::rc::Rc;

use crate::linalg::{add_scaled, inner};

/// Covers the rounding of a few operations, with room to spare.
pub(super) const FEW_ROUNDINGS: f64 = 16.0 * f64::EPSILON;

/// What a cut bounds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Owner {
    /// The cut's value is at most this part of g.
    Part(usize),
    /// The cut's value is at most zero, by the lower (0) or upper (1) side of this slab.
    Slab(usize, usize),
    /// The cut's value is at most zero wherever g is finite.
    Domain,
}

/// The function `δ ↦ scale · form·δ + constant`, where δ is b less the frame's origin.
///
/// It is a rounding of a valid inequality. That one's slope in row k differs by at most
/// `FEW_ROUNDINGS · size · |form[k]|`, and its constant is no less than this one's, up to
/// `FEW_ROUNDINGS` in relative terms.
#[derive(Clone, Debug)]
pub(super) struct Cut {
    pub form: Rc<[f64]>,
    pub scale: f64,
    pub size: f64,
    pub constant: f64,
    pub owner: Owner,
}

impl Cut {
    /// A cut whose numbers were each rounded once or twice.
    pub fn new(form: Rc<[f64]>, scale: f64, constant: f64, owner: Owner) -> Self {
        Self { form, scale, size: scale.abs(), constant, owner }
    }

    pub fn at(&self, point: &[f64]) -> f64 {
        self.scale * inner(&self.form, point) + self.constant
    }

    /// How far the cut passes `level` at a `point` known to within `blur`, unless that is noise.
    pub fn excess(&self, point: &[f64], blur: f64, level: f64) -> Option<f64> {
        const NOISE: f64 = 1e-12;
        let terms = self.form.iter().zip(point).map(|(a, v)| a.abs() * (NOISE * v.abs() + blur));
        let noise =
            self.scale.abs() * terms.sum::<f64>() + NOISE * (self.constant.abs() + level.abs());
        let excess = self.at(point) - level;
        (excess > noise).then_some(excess)
    }

    /// Adds `weight` times the slope to `sum`.
    pub fn add_slope(&self, sum: &mut [f64], weight: f64) {
        add_scaled(sum, weight * self.scale, &self.form);
    }
}

/// The points with `form·δ` between two limits.
#[derive(Clone, Debug)]
pub(super) struct Slab {
    pub form: Rc<[f64]>,
    pub limits: [f64; 2],
}

impl Slab {
    /// One side, as the cut of slab number `index`.
    pub fn side(&self, index: usize, side: usize) -> Cut {
        let sign = [-1.0, 1.0][side];
        Cut::new(self.form.clone(), sign, -sign * self.limits[side], Owner::Slab(index, side))
    }
}

/// The form that reads one row.
pub(super) fn axis(rows: usize, row: usize) -> Rc<[f64]> {
    (0..rows).map(|k| f64::from(k == row)).collect()
}
