//! The parts of g that each get a variable of their own, and the cuts that they yield.
//!
//! Most parts are functions of one form, so a few cuts describe each of them well. A part does not
//! cut where the simplex point lies if a cut nearer to its own minimum is violated too: the first
//! points are far-off corners, and bisecting back from them would take many pivots.

use std::rc::Rc;

use num_traits::Signed;
use rustc_hash::FxHashMap;

use super::cut::{Cut, FEW_ROUNDINGS, Owner, axis};
use super::opaque::Opaque;
use crate::control::{Control, Halt};
use crate::engine::convex::curve::Curve;
use crate::linalg::inner;
use crate::model::term::factor::Square;
use crate::number::{BigInt, Rational, linear::dot, over_common_denominator, to_double};

/// A curve's remembered values are forgotten when they grow this many.
const MOST_VALUES: usize = 1 << 12;

/// The simplex point, a part's variable there, and the violation that is too small to matter.
#[derive(Clone, Copy)]
pub(super) struct Query<'a> {
    pub point: &'a [f64],
    /// How far rounding may have moved the point.
    pub blur: f64,
    pub level: f64,
    pub tolerance: f64,
    pub owner: Owner,
    pub control: Control<'a>,
}

impl Query<'_> {
    pub fn violated(&self, cut: Cut) -> Option<(Cut, f64)> {
        let excess = match cut.owner {
            Owner::Part(_) => cut
                .excess(self.point, self.blur, self.level)
                .filter(|excess| *excess > self.tolerance),
            _ => cut.excess(self.point, self.blur, 0.0),
        };
        Some((cut, excess?))
    }
}

#[derive(Clone)]
pub(super) enum Part<'a> {
    /// The largest of some curves.
    Curves(Vec<Secants<'a>>),
    Parabola(Parabola),
    Opaque(Opaque<'a>),
}

impl Part<'_> {
    /// A cut that the query violates, and by how much.
    pub fn separate(&mut self, query: Query<'_>) -> Result<Option<(Cut, f64)>, Halt> {
        match self {
            Self::Curves(curves) => {
                let mut deepest: Option<(Cut, f64)> = None;
                for secants in curves {
                    let mut focus = secants.focus;
                    let at = query.point[secants.row];
                    let found = focus
                        .cut_towards(at, query, |at| secants.cut(at, query.owner, query.control))?;
                    secants.focus = focus;
                    deepest = deepest.into_iter().chain(found).max_by(|a, b| a.1.total_cmp(&b.1));
                }
                Ok(deepest)
            }
            Self::Parabola(parabola) => {
                let mut focus = parabola.focus;
                let at = inner(&parabola.form, query.point);
                let tolerance = query.tolerance.max(1e-7 * parabola.weight);
                let found = focus.cut_towards(at, Query { tolerance, ..query }, |at| {
                    Ok(parabola.cut(at, query.owner))
                });
                parabola.focus = focus;
                found
            }
            Self::Opaque(opaque) => opaque.separate(query),
        }
    }

    /// The focus of each of the part's forms, and that form's value at `point`.
    fn for_each_focus(&mut self, point: &[f64], mut visit: impl FnMut(&mut Focus, f64)) {
        match self {
            Self::Curves(curves) => {
                curves.iter_mut().for_each(|curve| visit(&mut curve.focus, point[curve.row]))
            }
            Self::Parabola(parabola) => visit(&mut parabola.focus, inner(&parabola.form, point)),
            Self::Opaque(_) => {}
        }
    }

    /// Whether `point` lies far outside the focus, as it does when the cuts leave a direction open.
    pub fn is_astray(&mut self, point: &[f64]) -> bool {
        let mut is_astray = false;
        self.for_each_focus(point, |focus, at| {
            is_astray |= (at - focus.centre).abs() > 4.0 * focus.radius
        });
        is_astray
    }

    /// Focuses on an optimum, and expects the next one about as far away as the last one was.
    pub fn settle(&mut self, point: &[f64]) {
        self.for_each_focus(point, |focus, at| {
            let radius = if focus.is_settled {
                focus.usual.midpoint((at - focus.centre).abs()).max(1.0)
            } else {
                1.0
            };
            *focus = Focus { centre: at, radius, usual: radius, is_settled: true };
        });
    }

    /// Takes back what the focus has grown since it settled.
    pub fn refocus(&mut self, point: &[f64]) {
        self.for_each_focus(point, |focus, _| focus.radius = focus.usual);
    }

    /// A first cut. An opaque part may have none yet.
    pub fn first_cut(&mut self, owner: Owner, control: Control<'_>) -> Result<Option<Cut>, Halt> {
        match self {
            Self::Curves(curves) => {
                let centre = curves[0].focus.centre;
                curves[0].cut(centre, owner, control).map(Some)
            }
            Self::Parabola(parabola) => Ok(Some(parabola.cut(parabola.focus.centre, owner))),
            Self::Opaque(opaque) => opaque.first_cut(owner, control),
        }
    }
}

/// The stretch of one form in which cuts are tried first.
#[derive(Clone, Copy)]
struct Focus {
    centre: f64,
    radius: f64,
    /// The radius at the start of a solve.
    usual: f64,
    is_settled: bool,
}

impl Focus {
    fn around(centre: f64) -> Self {
        Self { centre, radius: 1.0, usual: 1.0, is_settled: false }
    }

    fn cut_towards(
        &mut self,
        at: f64,
        query: Query<'_>,
        mut cut_at: impl FnMut(f64) -> Result<Cut, Halt>,
    ) -> Result<Option<(Cut, f64)>, Halt> {
        loop {
            let nearer = at.max(self.centre - self.radius).min(self.centre + self.radius);
            let found = query.violated(cut_at(nearer)?);
            if found.is_some() || nearer == at || !self.radius.is_finite() {
                return Ok(found);
            }
            self.radius *= 4.0;
        }
    }
}

/// The secants of one row's curve, less a base value.
#[derive(Clone)]
pub(super) struct Secants<'a> {
    curve: &'a Curve,
    row: usize,
    form: Rc<[f64]>,
    origin: BigInt,
    pub base: Rational,
    /// The least and greatest δ of the row.
    limits: [f64; 2],
    values: FxHashMap<i64, f64>,
    focus: Focus,
}

impl<'a> Secants<'a> {
    /// With the curve's value nearest to the origin as the base. A new frame focuses on its
    /// origin, and a first one on a kink.
    pub fn new(
        curve: &'a Curve,
        row: usize,
        frame: &super::Frame,
        control: Control<'_>,
    ) -> Result<Self, Halt> {
        let (origin, limits) = (frame.image[row].clone(), frame.limits[row]);
        let base = curve.at(&(&origin + 0_f64.clamp(limits[0], limits[1]) as i64), control)?;
        let kink = curve.kinks().get(curve.kinks().len() / 2).filter(|_| !frame.is_central);
        let centre = kink.map_or(0.0, |kink| to_double(&(kink - &origin)));
        let focus = Focus::around(centre.clamp(limits[0], limits[1]));
        control.spend(frame.image.len() as u64)?;
        let form = axis(frame.image.len(), row);
        Ok(Self { curve, row, form, origin, base, limits, values: FxHashMap::default(), focus })
    }

    fn value(&mut self, at: f64, control: Control<'_>) -> Result<f64, Halt> {
        if let Some(&known) = self.values.get(&(at as i64)) {
            return Ok(known);
        }
        if self.values.len() >= MOST_VALUES {
            self.values.clear();
        }
        control.spend(500)?;
        let value = to_double(&(self.curve.at(&(&self.origin + at as i64), control)? - &self.base));
        self.values.insert(at as i64, value);
        Ok(value)
    }

    fn cut(&mut self, at: f64, owner: Owner, control: Control<'_>) -> Result<Cut, Halt> {
        let [lowest, highest] = self.limits;
        let knot = at.floor().min(highest - 1.0).max(lowest);
        let (value, next) =
            (self.value(knot, control)?, self.value(highest.min(knot + 1.0), control)?);
        let (scale, size) = (next - value, next.abs() + value.abs());
        let constant = value - scale * knot - FEW_ROUNDINGS * size * (1.0 + knot.abs());
        Ok(Cut { form: self.form.clone(), scale, size, constant, owner })
    }
}

/// One square of a quadratic, less its value at the origin: `v ↦ (weight · v + tilt) · v`, where
/// `v = form·δ`.
#[derive(Clone)]
pub(super) struct Parabola {
    pub form: Rc<[f64]>,
    pub weight: f64,
    tilt: f64,
    focus: Focus,
}

impl Parabola {
    /// The parabolas of a quadratic.
    pub fn of_squares(squares: &[Square], target: &[Rational], frame: &super::Frame) -> Vec<Self> {
        let (target, unit) = over_common_denominator(target);
        let offset: Vec<BigInt> =
            frame.image.iter().zip(&target).map(|(b, t)| b * &unit - t).collect();
        let quotient = |top, bottom| to_double(&Rational::new_raw(top, bottom));
        let parabola = |Square { form, divisor }: &Square| {
            let largest = form.iter().map(Signed::abs).max().unwrap_or_default();
            let weight = quotient(&largest * &largest, divisor.clone());
            let from_minimum = quotient(dot(form, &offset), &largest * &unit);
            Self {
                form: form.iter().map(|entry| quotient(entry.clone(), largest.clone())).collect(),
                weight,
                tilt: 2.0 * weight * from_minimum,
                focus: Focus::around(if frame.is_central { 0.0 } else { -from_minimum }),
            }
        };
        squares.iter().map(parabola).collect()
    }

    fn cut(&self, at: f64, owner: Owner) -> Cut {
        let rise = 2.0 * self.weight * at;
        let (scale, size) = (self.tilt + rise, self.tilt.abs() + rise.abs());
        Cut { form: self.form.clone(), scale, size, constant: -0.5 * rise * at, owner }
    }
}
