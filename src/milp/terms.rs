//! The closed-form part of g, gathered row by row and stated in the terms that engines know best.

use num_traits::{Signed, Zero};

use crate::model::Term;
use crate::number::{BigInt, Interval, Rational, rational};

/// A convex piecewise-linear function of one variable.
pub(super) struct Polyline {
    /// At least one `(b, value)` pair, with b rising.
    pub corners: Vec<(Rational, Rational)>,
    /// The slope below the first corner. With none, the function is ∞ there.
    pub slope_before: Option<Rational>,
    /// The slope above the last corner. With none, the function is ∞ there.
    pub slope_after: Option<Rational>,
}

impl Polyline {
    pub fn domain(&self) -> Interval<Rational> {
        let end = |corner: Option<&(Rational, Rational)>, slope: &Option<Rational>| {
            corner.filter(|_| slope.is_none()).map(|(b, _)| b.clone())
        };
        Interval {
            lower: end(self.corners.first(), &self.slope_before),
            upper: end(self.corners.last(), &self.slope_after),
        }
    }

    /// The slope just below corner `index`, which may be one past the last.
    fn slope_below(&self, index: usize) -> Option<Rational> {
        match (index.checked_sub(1), self.corners.get(index)) {
            (None, _) => self.slope_before.clone(),
            (_, None) => self.slope_after.clone(),
            (Some(previous), Some((b, value))) => {
                let (from, earlier) = &self.corners[previous];
                Some((value - earlier) / (b - from))
            }
        }
    }

    /// The value at a point of the domain.
    pub fn at(&self, b: &Rational) -> Rational {
        let above = self.corners.partition_point(|(corner, _)| corner < b);
        let (corner, value) = &self.corners[above.min(self.corners.len() - 1)];
        value + self.slope_below(above).unwrap_or_default() * (b - corner)
    }

    /// `slope` and kinks such that the function is `slope·b + Σ kinks` plus a constant.
    fn as_kinks(&self) -> (Rational, Vec<Distance>) {
        let slopes: Vec<_> =
            (0..=self.corners.len()).map(|index| self.slope_below(index)).collect();
        let kinks = slopes.windows(2).zip(&self.corners).filter_map(|(pair, (target, _))| {
            let weight = (pair[1].as_ref()? - pair[0].as_ref()?) / BigInt::from(2);
            (!weight.is_zero()).then(|| Distance { target: target.clone(), weight })
        });
        let mut present = slopes.iter().flatten();
        let first = present.next().cloned().unwrap_or_default();
        ((present.next_back().unwrap_or(&first) + &first) / BigInt::from(2), kinks.collect())
    }
}

/// `weight · |b − target|`.
#[derive(Clone, Default)]
pub(super) struct Distance {
    pub target: Rational,
    pub weight: Rational,
}

/// What g does with one row of W.
#[derive(Clone)]
pub(super) struct RowCost {
    pub range: Interval,
    /// A cost for each unit of b, which moves into c.
    pub slope: Rational,
    pub kinks: Vec<Distance>,
    polylines: Vec<Vec<(BigInt, Rational)>>,
    /// Whether a term that reads several rows reads this one.
    pub is_shared: bool,
}

impl RowCost {
    pub fn new() -> Self {
        let (kinks, polylines) = (Vec::new(), Vec::new());
        Self { range: Interval::FREE, slope: Rational::zero(), kinks, polylines, is_shared: false }
    }

    /// Whether g depends on the row at all.
    pub fn matters(&self) -> bool {
        self.range != Interval::FREE || !self.kinks.is_empty() || self.is_shared
    }

    pub fn restrict(&mut self, range: &Interval<Rational>) {
        self.range = self.range.intersection(&range.integers());
    }

    /// Adds distances to the cost. Most rows get one, so no room is left for more.
    pub fn bend(&mut self, kinks: Vec<Distance>) {
        self.kinks.reserve_exact(kinks.len());
        self.kinks.extend(kinks);
    }

    /// Adds `line`, and returns the constant that is left over.
    ///
    /// `keeps_c` asks that no slope move into c where g can hold it, since engines do far better
    /// when c is zero. `reach` gives the values that b can take.
    pub fn add(
        &mut self,
        line: &Polyline,
        keeps_c: bool,
        reach: impl FnOnce() -> Interval,
    ) -> Rational {
        let domain = line.domain();
        self.restrict(&domain);
        let (mut slope, mut kinks) = line.as_kinks();
        let cheap_end = if slope.is_positive() { domain.lower } else { domain.upper };
        if let (true, [], Some(target)) = (keeps_c && !slope.is_zero(), &kinks[..], cheap_end) {
            kinks.push(Distance { target, weight: std::mem::take(&mut slope).abs() });
        }
        if (kinks.len() > 1 || keeps_c && !slope.is_zero() && !kinks.is_empty())
            && let Interval { lower: Some(lower), upper: Some(upper) } =
                self.range.intersection(&reach())
            && lower < upper
        {
            self.add_points(line, &kinks, lower, upper);
            return Rational::zero();
        }
        let (b, value) = &line.corners[0];
        let bends: Rational =
            kinks.iter().map(|kink| (b - &kink.target).abs() * &kink.weight).sum();
        let constant = value - &slope * b - bends;
        self.slope += slope;
        self.bend(kinks);
        constant
    }

    /// Only whole b matter, so a kink between two of them becomes a point at each.
    fn add_points(&mut self, line: &Polyline, kinks: &[Distance], lower: BigInt, upper: BigInt) {
        let beside = kinks.iter().flat_map(|kink| [kink.target.floor(), kink.target.ceil()]);
        let inner = beside.map(|b| b.to_integer()).filter(|b| lower < *b && *b < upper);
        let mut places: Vec<BigInt> = inner.chain([lower.clone(), upper.clone()]).collect();
        places.sort();
        places.dedup();
        self.polylines
            .push(places.into_iter().map(|b| (b.clone(), line.at(&rational(b)))).collect());
        self.range = Interval::between(lower, upper);
    }
}

/// The terms of these rows, and one `linf` for each list in `maxima` of `(row, distance)` pairs.
pub(super) fn terms(
    rows: &[&RowCost],
    maxima: impl Iterator<Item = Vec<(usize, Distance)>>,
) -> Vec<Term> {
    let spread = |distances: Vec<(usize, Distance)>| -> (Vec<Rational>, Vec<Rational>) {
        let mut all = vec![Distance::default(); rows.len()];
        distances.into_iter().for_each(|(row, distance)| all[row] = distance);
        all.into_iter().map(|distance| (distance.target, distance.weight)).unzip()
    };
    let mut terms = Vec::new();
    if rows.iter().any(|row| row.range != Interval::FREE) {
        terms.push(Term::Range(rows.iter().map(|row| row.range.clone()).collect()));
    }
    for layer in 0..rows.iter().map(|row| row.kinks.len()).max().unwrap_or(0) {
        let kinks =
            rows.iter().enumerate().filter_map(|(k, row)| Some((k, row.kinks.get(layer)?.clone())));
        let (target, weights) = spread(kinks.collect());
        terms.push(Term::L1 { target, weights });
    }
    terms.extend(maxima.map(spread).map(|(target, weights)| Term::Linf { target, weights }));
    for (row, cost) in rows.iter().enumerate() {
        terms.extend(
            cost.polylines.iter().map(|points| Term::Piecewise { row, points: points.clone() }),
        );
    }
    terms
}
