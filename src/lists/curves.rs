//! A convex function of each row, whose sum is at most g, and what is left of it under a dual.

use num_traits::{Signed, ToPrimitive, Zero};

use super::corner::{FAR, MOST_COST, Span, span};
use super::stages::MOST_OFFSET;
use crate::control::{Control, Halt};
use crate::model::Term;
use crate::model::term::Envelope;
use crate::number::{BigInt, Interval, Rational, rational};

/// Where a curve is sampled: 0, 1, 2, 3, 4, 6, 8, 12 and so on, to about 2^40.
pub(super) fn distances() -> impl Iterator<Item = i64> {
    [0, 1].into_iter().chain((0..40).flat_map(|power| [2 << power, 3 << power]))
}

/// A convex function of one row.
pub(super) struct Curve {
    /// Where it is finite.
    pub domain: Interval,
    /// Terms of a model of one row.
    terms: Vec<Term>,
}

/// One curve for each row, and a constant, which add up to at most `g`. `None` where a term has no
/// formula.
pub(super) fn below(
    g: &[Term],
    rows: usize,
    control: Control<'_>,
) -> Result<Option<(Vec<Curve>, Rational)>, Halt> {
    if g.iter().any(|term| term.as_function().is_some() || matches!(term, Term::Oracle(_))) {
        return Ok(None);
    }
    let Some(envelope) = Envelope::over(g, Term::common_range(g, rows), control)? else {
        return Ok(None);
    };
    let domains = Term::common_range(envelope.terms(), rows).into_iter();
    let mut curves: Vec<Curve> =
        domains.map(|domain| Curve { domain, terms: Vec::new() }).collect();
    for term in envelope.terms() {
        for (i, curve) in curves.iter_mut().enumerate() {
            curve.terms.extend(share(term, i));
        }
    }
    Ok(Some((curves, envelope.constant())))
}

/// A function of row `i` alone, such that those of all rows add up to at most the convex `term`.
fn share(term: &Term, i: usize) -> Option<Term> {
    let own = |target: &[Rational], weight: Rational| {
        weight.is_positive().then(|| (vec![target[i].clone()], vec![weight]))
    };
    let squares = |(target, weights)| Term::Squares { target, weights };
    let distance = |(target, weights)| Term::L1 { target, weights };
    match term {
        Term::Squares { target, weights } => own(target, weights[i].clone()).map(squares),
        Term::L1 { target, weights } => own(target, weights[i].clone()).map(distance),
        // The greatest of several numbers is at least their mean.
        Term::Linf { target, weights } => {
            let count = weights.iter().filter(|weight| !weight.is_zero()).count().max(1);
            own(target, &weights[i] / rational(count)).map(distance)
        }
        // Gershgorin's bound. The form is never negative, so it may be left out instead.
        Term::Quadratic { target, matrix } => {
            let margin = |i: usize| {
                let sizes = (0..matrix.len()).map(|j| (&matrix[i][j] + &matrix[j][i]).abs());
                &matrix[i][i] * rational(2) - sizes.sum::<Rational>() / rational(2)
            };
            let is_dominant = (0..matrix.len()).all(|k| !margin(k).is_negative());
            own(target, margin(i)).filter(|_| is_dominant).map(squares)
        }
        Term::Power { row, exponent, origin, weight } if *row == i && exponent.is_integer() => {
            let (exponent, origin, weight) = (exponent.clone(), origin.clone(), weight.clone());
            Some(Term::Power { row: 0, exponent, origin, weight })
        }
        Term::Piecewise { row, points } if *row == i => {
            Some(Term::Piecewise { row: 0, points: points.clone() })
        }
        _ => None,
    }
}

impl Curve {
    /// Whether it is zero all over its domain.
    pub fn is_flat(&self) -> bool {
        self.terms.is_empty()
    }

    /// Its value at a point of its domain.
    pub fn at(&self, b: BigInt, control: Control<'_>) -> Result<Rational, Halt> {
        control.spend(512)?;
        Ok(Term::sum_at(&self.terms, &[b], control)?.expect("the domain holds that of each term"))
    }

    /// `h(t) = unit · curve(origin + t) − weight · t` as its least value, rounded down, and a
    /// penalty on top of that. `None` where the least value is far away, or there is none.
    pub fn priced(
        &self,
        (origin, unit, weight): (&BigInt, &BigInt, i128),
        control: Control<'_>,
    ) -> Result<Option<(BigInt, Penalty)>, Halt> {
        let room = span(&self.domain, origin);
        if self.is_flat() {
            let penalty = Penalty::linear(weight, room);
            return Ok(penalty.map(|penalty| (BigInt::from(-weight) * penalty.centre, penalty)));
        }
        let h = |t: i128| -> Result<Rational, Halt> {
            Ok(self.at(origin + t, control)? * unit - BigInt::from(weight) * t)
        };
        // Bisection for a least value, as near to 0 as there is one.
        let start = 0.clamp(room[0], room[1]);
        let falls = |t: i128, sign: i128| -> Result<bool, Halt> {
            Ok((room[0]..=room[1]).contains(&(t + sign)) && h(t + sign)? < h(t)?)
        };
        let sign = if falls(start, 1)? { 1 } else { -1 };
        let (mut near, mut far) = (-1, 0);
        while falls(start + sign * far, sign)? {
            (near, far) = (far, 2 * far + 1);
            far = far.min((room[usize::from(sign > 0)] - start).abs());
            if far > MOST_OFFSET {
                return Ok(None);
            }
        }
        while far - near > 1 {
            let middle = near.midpoint(far);
            *(if falls(start + sign * middle, sign)? { &mut near } else { &mut far }) = middle;
        }
        let centre = start + sign * far;
        if centre.abs() >= MOST_OFFSET {
            return Ok(None);
        }
        let least = h(centre)?.floor();
        let capped = |value: Rational| {
            value.floor().to_integer().to_i128().unwrap_or(MOST_COST).min(MOST_COST)
        };
        let mut sides = [Vec::new(), Vec::new()];
        for (side, sign) in sides.iter_mut().zip([-1, 1]) {
            let width = (room[usize::from(sign > 0)] - centre).abs();
            for from in distances().take_while(|&from| i128::from(from) < width) {
                let here = h(centre + sign * i128::from(from))?;
                let slope = capped(h(centre + sign * i128::from(from + 1))? - &here);
                // A tangent with the slope of the last one adds nothing to it.
                if side.last().is_none_or(|last: &Tangent| last.slope < slope) {
                    side.push(Tangent { from, value: capped(here - &least), slope });
                }
            }
        }
        Ok(Some((least.to_integer(), Penalty { centre: centre as i64, room, sides })))
    }
}

/// A line below a penalty, for distances from `from` on.
#[derive(Clone)]
struct Tangent {
    from: i64,
    value: i128,
    slope: i128,
}

/// A lower bound, never negative, on what one row's offset costs. It rises away from its centre.
#[derive(Clone)]
pub(super) struct Penalty {
    centre: i64,
    room: Span,
    /// Below the centre and above it, by rising distance.
    sides: [Vec<Tangent>; 2],
}

impl Penalty {
    /// `−weight · t` over `room`, less its least value. `None` where that is far away.
    pub fn linear(weight: i128, room: Span) -> Option<Self> {
        let centre =
            if weight == 0 { 0.clamp(room[0], room[1]) } else { room[usize::from(weight > 0)] };
        let side = (weight != 0).then_some(Tangent { from: 0, value: 0, slope: weight.abs() });
        let sides = [(); 2].map(|()| side.iter().cloned().collect());
        (centre.abs() < MOST_OFFSET).then_some(Self { centre: centre as i64, room, sides })
    }

    /// The offsets that cost at most `budget`, and perhaps a few more.
    pub fn window(&self, budget: i128) -> Span {
        let reach = |side: &Vec<Tangent>| {
            let end = |line: &Tangent| match line.value > budget {
                true => Some(i128::from(line.from) - 1),
                false => {
                    Some(i128::from(line.from) + (budget - line.value).checked_div(line.slope)?)
                }
            };
            side.iter().filter_map(end).min().unwrap_or(2 * FAR)
        };
        let centre = i128::from(self.centre);
        [
            self.room[0].max(centre - reach(&self.sides[0])),
            self.room[1].min(centre + reach(&self.sides[1])),
        ]
    }

    /// No less than the penalty of any offset up to `reach` in size that the row allows.
    pub fn greatest(&self, reach: i128) -> i128 {
        let centre = i128::from(self.centre);
        let below = centre - self.room[0].max(-reach);
        let above = self.room[1].min(reach) - centre;
        let at = |(side, distance): (&Vec<Tangent>, i128)| {
            let lines = side.iter().filter(|line| i128::from(line.from) <= distance);
            let rise = |line: &Tangent| line.slope.saturating_mul(distance - i128::from(line.from));
            lines.map(|line| line.value.saturating_add(rise(line))).max()
        };
        self.sides.iter().zip([below, above]).filter_map(at).max().unwrap_or(0)
    }

    /// The penalty of an offset that lies in the window of some budget.
    #[inline]
    pub fn at(&self, offset: i64) -> i128 {
        let side = &self.sides[usize::from(offset > self.centre)];
        let distance = (offset - self.centre).abs();
        let line = side.iter().take_while(|line| line.from <= distance).last();
        // Within a window the result is at most its budget, so this cannot wrap.
        line.map_or(0, |line| line.value + line.slope.wrapping_mul((distance - line.from).into()))
    }
}
