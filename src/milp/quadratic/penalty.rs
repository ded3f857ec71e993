//! The low-rank part of a quadratic objective, as rows of W and a term of g.

use num_traits::{One, Zero};

use super::basis::{Basis, invert, singular};
use super::definitions::Affine;
use super::{MOST_RANK, Sparse, rank, refusal};
use crate::continuous::sparse::{Sum, product};
use crate::control::{Control, Halt};
use crate::milp::Milp;
use crate::model::Term;
use crate::model::term::factor::into_squares;
use crate::number::linear::dot;
use crate::number::{BigInt, Rational, cleared, common_denominator, common_divisor};
use crate::number::{over_common_denominator, ratio, rational};

/// A target with a longer denominator than this is rounded. Engines do far better when c is zero,
/// but lose the objective's granularity to the square of that denominator.
const TARGET_BITS: u64 = 20;

/// The cost `(b − target)ᵀ matrix (b − target)`, where b holds the values of `rows`.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Penalty {
    /// Over integer variables, each with coprime entries.
    pub rows: Vec<Sparse>,
    target: Vec<Rational>,
    /// Positive semidefinite.
    matrix: Vec<Vec<Rational>>,
}

impl Milp {
    /// The variable of each entry in the rows of the penalty.
    pub(in crate::milp) fn penalty_columns(&self) -> impl Iterator<Item = usize> {
        self.penalty.iter().flat_map(|penalty| penalty.rows.iter().flatten()).map(|(j, _)| *j)
    }
}

impl Penalty {
    /// Adds the cost `Σ core · forms[k] · forms[l]` to `milp`: its linear part to the costs and the
    /// constant, and the rest as the penalty that is returned.
    pub(super) fn add_to(
        milp: &mut Milp,
        forms: Vec<Affine>,
        core: &[(usize, usize, Rational)],
        control: Control<'_>,
    ) -> Result<Option<Self>, Halt> {
        let (rows, scales): (Vec<Sparse>, Vec<_>) = forms.into_iter().map(primitive).unzip();
        let width = milp.variables.len();
        let Some(basis) = Basis::of(&rows, width, true, MOST_RANK, control)? else {
            return Err(refusal::high_rank(&rank::describe(&rows, width, control)?, None).into());
        };
        let size = basis.rows.len();
        let mut matrix = gram(&basis.coordinates, &scales, core, size, control)?;
        let mut linear = matrix.pop().unwrap_or_default();
        let constant = linear.pop().unwrap_or_default();
        matrix.iter_mut().for_each(|row| row.truncate(size));
        control.spend(64 * size.pow(3) as u64)?;
        if into_squares(&matrix).is_err() {
            let whole = |row: &Vec<Rational>| {
                over_common_denominator(row).0.into_iter().enumerate().collect()
            };
            let rank =
                rank::describe(&matrix.iter().map(whole).collect::<Vec<_>>(), size, control)?;
            return Err(refusal::not_convex(milp.sense, &rank, None).into());
        }
        let mut penalty = Self { rows: basis.rows, target: vec![Rational::zero(); size], matrix };
        penalty.centre(milp, &linear, control)?;
        // bᵀMb + 2h·b is (b − t)ᵀM(b − t) + 2(h + Mt)·b − tᵀMt.
        let pull: Vec<Rational> =
            penalty.matrix.iter().map(|row| inner(row, &penalty.target)).collect();
        milp.constant += milp.sense.orient(constant - inner(&pull, &penalty.target));
        for ((row, pull), half) in penalty.rows.iter().zip(pull).zip(linear) {
            let slope = milp.sense.orient((pull + half) * BigInt::from(2));
            for (j, entry) in row.iter().filter(|_| !slope.is_zero()) {
                control.spend(128)?;
                milp.variables[*j].cost += &slope * entry;
            }
        }
        Ok((size > 0).then_some(penalty))
    }

    /// Chooses the target for the cost `bᵀMb + 2·linear·b`, and the costs in `milp`. Any target is
    /// right. This one takes up all those costs where it can, and otherwise the modeller's own
    /// offsets, or as much of the costs as whole numbers allow.
    fn centre(
        &mut self,
        milp: &Milp,
        linear: &[Rational],
        control: Control<'_>,
    ) -> Result<(), Halt> {
        let Some(own) = solve(&self.matrix, linear, control)? else { return Ok(()) };
        let (slopes, is_exact) = self.slopes_of_costs(milp, control)?;
        let shift = solve(&self.matrix, &slopes, control)?.ok_or_else(singular)?;
        let own: Vec<Rational> = own.into_iter().map(|value| -value).collect();
        let full: Vec<Rational> =
            own.iter().zip(shift).map(|(own, shift)| own - shift / BigInt::from(2)).collect();
        let is_short =
            |target: &[Rational]| common_denominator(target.iter()).bits() <= TARGET_BITS;
        self.target = if is_exact && is_short(&full) {
            full
        } else if is_short(&own) && !own.iter().all(Zero::is_zero) {
            own
        } else {
            full.iter().map(Rational::round).collect()
        };
        Ok(())
    }

    /// The y for which `Bᵀy` is nearest to the costs of the rows' variables, and whether it is them.
    fn slopes_of_costs(
        &self,
        milp: &Milp,
        control: Control<'_>,
    ) -> Result<(Vec<Rational>, bool), Halt> {
        let _room = control.reserve(milp.variables.len() * (size_of::<BigInt>() + 1))?;
        let mut is_read = vec![false; milp.variables.len()];
        self.rows.iter().flatten().for_each(|(j, _)| is_read[*j] = true);
        let costs = || {
            milp.variables
                .iter()
                .zip(&is_read)
                .filter(|(_, is_read)| **is_read)
                .map(|(v, _)| &v.cost)
        };
        let unit = common_denominator(costs());
        let cost = |j: usize| cleared(&milp.variables[j].cost, &unit);
        let (mut gram, mut products) = (Vec::new(), Vec::new());
        for row in &self.rows {
            let mut dense = vec![BigInt::zero(); is_read.len()];
            row.iter().for_each(|(j, entry)| dense[*j].clone_from(entry));
            let times = |other: &Sparse| {
                control.spend(8 * other.len() as u64)?;
                Ok(rational(other.iter().map(|(j, entry)| entry * &dense[*j]).sum::<BigInt>()))
            };
            gram.push(self.rows.iter().map(times).collect::<Result<Vec<_>, Halt>>()?);
            products.push(rational(row.iter().map(|(j, entry)| entry * cost(*j)).sum::<BigInt>()));
        }
        let slopes = solve(&gram, &products, control)?.ok_or_else(singular)?;
        // A projection is as long as its vector only where it is that vector.
        let length: BigInt = costs().map(|cost| cleared(cost, &unit).pow(2)).sum();
        let is_exact = inner(&slopes, &products) == rational(length);
        Ok((slopes.into_iter().map(|slope| milp.sense.orient(slope / &unit)).collect(), is_exact))
    }

    /// The term, in a model of `count` rows that begin with its own.
    pub fn term(&self, count: usize) -> Term {
        let padded = |mut values: Vec<Rational>| {
            values.resize(count, Rational::zero());
            values
        };
        let (target, rows) = (padded(self.target.clone()), self.matrix.iter().enumerate());
        let is_diagonal = |(k, row): (usize, &Vec<Rational>)| row[..k].iter().all(Zero::is_zero);
        if rows.clone().all(is_diagonal) {
            return Term::Squares {
                target,
                weights: padded(rows.map(|(k, row)| row[k].clone()).collect()),
            };
        }
        let row = |k: usize| padded(self.matrix.get(k).cloned().unwrap_or_default());
        Term::Quadratic { target, matrix: (0..count).map(row).collect() }
    }

    /// Makes the first entry of each row positive, as in the other rows of W.
    pub(super) fn normalise(&mut self) {
        for k in 0..self.rows.len() {
            if self.rows[k][0].1 < BigInt::ZERO {
                self.rows[k].iter_mut().for_each(|(_, entry)| *entry = -&*entry);
                self.target[k] = -&self.target[k];
                for l in (0..self.rows.len()).filter(|&l| l != k) {
                    self.matrix[k][l] = -&self.matrix[k][l];
                    self.matrix[l][k] = -&self.matrix[l][k];
                }
            }
        }
    }

    /// The cost at the point whose variables have these values.
    pub fn at(&self, x: &[BigInt]) -> Rational {
        let value =
            |row: &Sparse| rational(row.iter().map(|(j, entry)| entry * &x[*j]).sum::<BigInt>());
        let offset: Vec<Rational> =
            self.rows.iter().zip(&self.target).map(|(row, target)| value(row) - target).collect();
        self.matrix.iter().zip(&offset).map(|(row, own)| inner(row, &offset) * own).sum()
    }
}

/// `(row, [factor, offset])` with coprime entries, such that the form is `factor · row·x + offset`.
fn primitive(Affine { mut entries, offset }: Affine) -> (Sparse, [Rational; 2]) {
    entries.retain(|_, entry| !entry.is_zero());
    let unit = common_denominator(entries.values());
    let mut row: Sparse = entries.iter().map(|(j, entry)| (*j, cleared(entry, &unit))).collect();
    let content = common_divisor(row.iter().map(|(_, entry)| entry.clone()));
    if !content.is_one() {
        row.iter_mut().for_each(|(_, entry)| *entry /= &content);
    }
    (row, [ratio(content, unit), offset])
}

/// The matrix of `Σ core · forms[k] · forms[l]` as a quadratic form in `(b, 1)`.
fn gram(
    coordinates: &[Vec<BigInt>],
    scales: &[[Rational; 2]],
    core: &[(usize, usize, Rational)],
    size: usize,
    control: Control<'_>,
) -> Result<Vec<Vec<Rational>>, Halt> {
    let form = |k: usize| {
        let (ends, unit) = over_common_denominator(&scales[k]);
        let entries =
            coordinates[k].iter().map(|weight| weight * &ends[0]).chain([ends[1].clone()]);
        (entries.enumerate().filter(|(_, entry)| !entry.is_zero()).collect::<Sparse>(), unit)
    };
    let mut sums = vec![vec![Sum::default(); size + 1]; size + 1];
    for (k, l, coefficient) in core {
        let ((left, left_unit), (right, right_unit)) = (form(*k), form(*l));
        control.spend(16 * (8 + 2 * size + left.len() * right.len()) as u64)?;
        let weight =
            ratio(coefficient.numer().clone(), coefficient.denom() * left_unit * right_unit);
        for (i, a) in &left {
            right.iter().for_each(|(j, b)| sums[*i][*j].add(&(a * b), &weight));
        }
    }
    let one = BigInt::one();
    Ok(sums.into_iter().map(|row| row.into_iter().map(|sum| sum.over(&one)).collect()).collect())
}

fn inner(left: &[Rational], right: &[Rational]) -> Rational {
    left.iter().zip(right).map(|(a, b)| product(a, b)).sum()
}

/// The solution of a symmetric system. `None` if it is singular.
fn solve(
    matrix: &[Vec<Rational>],
    side: &[Rational],
    control: Control<'_>,
) -> Result<Option<Vec<Rational>>, Halt> {
    let (unit, (side, side_unit)) =
        (common_denominator(matrix.iter().flatten()), over_common_denominator(side));
    let whole = |row: &Vec<Rational>| row.iter().map(|entry| cleared(entry, &unit)).collect();
    Ok(invert(&matrix.iter().map(whole).collect::<Vec<_>>(), control)?.map(|inverse| {
        let value =
            |row: &Vec<BigInt>| ratio(dot(row, &side) * &unit, &inverse.denominator * &side_unit);
        inverse.rows.iter().map(value).collect()
    }))
}
