//! The objective as a constant plus penalties, each on one form: a variable, or a row of `Wx`.
//!
//! No penalty is negative, so a point within a budget of the least conceivable value keeps every
//! form in an interval around its target. That turns optimisation into a search of boxes.
//! All values are scaled to integers, so the next value after v is at least v + 1.

use num_integer::Integer;
use num_traits::{One, Pow, Signed, Zero};

use crate::model::{Costs, Term};
use crate::number::{BigInt, Interval, Rational, over_common_denominator, ratio, rational};

/// `weight · |stretch · v − target|^exponent` at the value v of one form.
struct Penalty {
    form: usize,
    weight: BigInt,
    stretch: BigInt,
    target: BigInt,
    exponent: u32,
}

impl Penalty {
    fn at(&self, value: &BigInt) -> BigInt {
        &self.weight * Pow::pow((&self.stretch * value - &self.target).abs(), self.exponent)
    }

    fn least(&self, range: &Interval) -> BigInt {
        let below = self.target.div_floor(&self.stretch);
        let cost = |mut value: BigInt| {
            value = range.lower.iter().cloned().fold(value, BigInt::max);
            self.at(&range.upper.iter().cloned().fold(value, BigInt::min))
        };
        cost(&below + 1).min(cost(below))
    }

    /// The values that cost at most `allowance`.
    fn within(&self, allowance: &BigInt) -> Interval {
        let reach = (allowance / &self.weight).nth_root(self.exponent);
        Interval::between(
            Integer::div_ceil(&(&self.target - &reach), &self.stretch),
            (&self.target + reach).div_floor(&self.stretch),
        )
    }
}

/// Penalties of which the greatest counts: those of an `linf` term, or a single one.
struct Group {
    penalties: Vec<Penalty>,
    least: BigInt,
}

/// `(constant + Σ groups) / denominator`.
pub(super) struct Objective {
    groups: Vec<Group>,
    constant: BigInt,
    denominator: BigInt,
}

/// A penalty before its weight is scaled: the form, weight, target and exponent.
type Draft = (usize, Rational, Rational, u32);

impl Objective {
    /// `None` if a cost falls without end over its variable's range.
    pub(super) fn new(costs: &Costs, g: &[Term], ranges: &[Interval]) -> Option<Self> {
        let mut drafts: Vec<Vec<Draft>> = Vec::new();
        let mut constant = Rational::zero();
        for j in (0..costs.len()).filter(|&j| !costs.numerators().get(j).is_zero()) {
            let cost = costs.get(j);
            let end = if cost.is_positive() { &ranges[j].lower } else { &ranges[j].upper };
            let cheapest = rational(end.clone()?);
            constant += &cost * &cheapest;
            drafts.push(vec![(j, cost.abs(), cheapest, 1)]);
        }
        for term in g {
            let (target, weights, exponent) = match term {
                Term::L1 { target, weights } | Term::Linf { target, weights } => {
                    (target, weights, 1)
                }
                Term::Squares { target, weights } => (target, weights, 2),
                _ => continue,
            };
            let rows = (0..target.len()).filter(|&row| !weights[row].is_zero()).map(|row| {
                let weight = &weights[row] / Pow::pow(target[row].denom(), exponent);
                (costs.len() + row, weight, target[row].clone(), exponent)
            });
            match term {
                Term::Linf { .. } => drafts.push(rows.collect()),
                _ => drafts.extend(rows.map(|draft| vec![draft])),
            }
        }
        Some(Self::scaled(drafts, constant, ranges))
    }

    fn scaled(drafts: Vec<Vec<Draft>>, constant: Rational, ranges: &[Interval]) -> Self {
        let mut values = vec![constant];
        values.extend(drafts.iter().flatten().map(|draft| draft.1.clone()));
        let (mut numerators, denominator) = over_common_denominator(&values);
        let constant = numerators.remove(0);
        let mut weights = numerators.into_iter();
        let mut group = |drafts: Vec<Draft>| {
            let penalty = |((form, _, target, exponent), weight): (Draft, BigInt)| {
                let (target, stretch) = target.into();
                Penalty { form, weight, stretch, target, exponent }
            };
            let penalties: Vec<Penalty> =
                drafts.into_iter().zip(&mut weights).map(penalty).collect();
            let least = penalties.iter().map(|penalty| penalty.least(&ranges[penalty.form])).max();
            Group { penalties, least: least.unwrap_or_default() }
        };
        Self { groups: drafts.into_iter().map(&mut group).collect(), constant, denominator }
    }

    /// The forms that carry a penalty, in order.
    pub(super) fn forms(&self) -> Vec<usize> {
        let penalties = self.groups.iter().flat_map(|group| &group.penalties);
        let mut forms: Vec<usize> = penalties.map(|penalty| penalty.form).collect();
        forms.sort_unstable();
        forms.dedup();
        forms
    }

    /// How far the objective lies above its least conceivable value. A form for which `value`
    /// gives nothing is taken at its best.
    pub(super) fn excess(&self, value: impl Fn(usize) -> Option<BigInt>) -> BigInt {
        let excess = |group: &Group| {
            let costs = group.penalties.iter().filter_map(|p| Some(p.at(&value(p.form)?)));
            costs.fold(group.least.clone(), BigInt::max) - &group.least
        };
        self.groups.iter().map(excess).sum()
    }

    /// Narrows `ranges` to the points whose excess can be at most `budget`.
    pub(super) fn confine(&self, ranges: &mut [Interval], budget: &BigInt) {
        for group in &self.groups {
            let allowance = budget + &group.least;
            for penalty in &group.penalties {
                ranges[penalty.form] =
                    ranges[penalty.form].intersection(&penalty.within(&allowance));
            }
        }
    }

    fn least(&self) -> BigInt {
        self.groups.iter().map(|group| &group.least).sum::<BigInt>() + &self.constant
    }

    /// The value of a point with this excess.
    pub(super) fn value(&self, excess: &BigInt) -> Rational {
        ratio(self.least() + excess, self.denominator.clone())
    }

    /// The greatest excess of a point whose value is below `cutoff`.
    pub(super) fn budget_below(&self, cutoff: &Rational) -> BigInt {
        (cutoff * &self.denominator).ceil().to_integer() - BigInt::one() - self.least()
    }
}
