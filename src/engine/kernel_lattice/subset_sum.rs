//! One row whose costs are nearly a multiple of its entries: subset sum, as Lagarias and Odlyzko
//! solve it.
//!
//! With `c = λw + r`, the objective is `r·x`, plus `|λ|` times the distance from `w·x` to one end of
//! the row, plus a constant. That is the same model, but where r is small its budgets are thin
//! slabs, which hold few lattice points.
//!
//! With more columns than a basis should have and r = 0, the heaviest are fixed. That is only a
//! part of the model, so it proves nothing unless its point meets the row's end.

use num_integer::Integer;
use num_traits::{Signed, Zero};

use super::estimate::{LARGEST_BOUND, WIDEST_COLUMN};
use crate::control::{Halt, Search, Verdict};
use crate::model::{Bounds, Costs, Matrix, Narrow, OwnedColumns, Term};
use crate::number::{BigInt, Integers, Interval, common_divisor, ratio, rational};
use crate::options::Switch;

/// The columns left free. With weights of at most 63 bits, so many meet the end in many ways.
const MOST_FREE: usize = 128;

/// `None` leaves the problem to another search, with whatever `search` has learnt.
pub(crate) fn try_subset_sum(
    columns: Narrow<'_>,
    row: &Interval,
    search: &mut Search<'_>,
) -> Result<Option<Verdict>, Halt> {
    if !search.control().options().is_on(Switch::KernelLatticeSubsetSum) {
        return Ok(None);
    }
    let Narrow { entries, costs, lower, upper, .. } = columns;
    let is_short = |j: usize| {
        -LARGEST_BOUND < lower[j]
            && upper[j] < LARGEST_BOUND
            && upper[j] - lower[j] <= WIDEST_COLUMN
    };
    let heaviest = (0..entries.len()).max_by_key(|&j| entries[j].abs());
    let Some(pivot) = heaviest.filter(|&j| entries[j] != 0 && (0..entries.len()).all(is_short))
    else {
        return Ok(None);
    };
    let divisor = common_divisor(entries.iter().copied());
    let weights: Vec<i64> = entries.iter().map(|entry| entry / divisor).collect();
    let row = Interval {
        lower: row.lower.as_ref().map(|end| Integer::div_ceil(end, &divisor.into())),
        upper: row.upper.as_ref().map(|end| end.div_floor(&divisor.into())),
    };
    // λ is `top / bottom` in the units of the costs' numerators.
    let (top, bottom) =
        (costs.numerators().get(pivot) * weights[pivot].signum(), weights[pivot].abs());
    let residual = |j: usize| costs.numerators().get(j) * bottom - &top * weights[j];
    let is_part = weights.len() > MOST_FREE;
    search.control().spend(32 * weights.len() as u64)?;
    let Some(end) = (if top.is_negative() { &row.upper } else { &row.lower }).clone() else {
        return Ok(None);
    };
    if row.is_empty() || is_part && !(0..weights.len()).all(|j| residual(j).is_zero()) {
        return Ok(None);
    }
    let denominator = costs.denominator() * bottom;
    let constant = ratio(&top * &end, denominator.clone());
    let (free, point) = fix_heaviest(&weights, lower, upper, &end);
    let fixed: BigInt = point.iter().zip(&weights).map(|(&x, &w)| BigInt::from(x) * w).sum();
    let pick = |values: &[i64]| free.iter().map(|&j| values[j]).collect::<Vec<_>>();
    let part = OwnedColumns {
        matrix: Matrix::from_rows(&[pick(&weights)])?,
        costs: Costs::new(free.iter().map(|&j| residual(j)).collect(), denominator.clone())?,
        bounds: Bounds::new(pick(lower), pick(upper))?,
    };
    let mut g = vec![Term::Range(vec![row.map(|end| end - &fixed)])];
    if !top.is_zero() && row.point().is_none() {
        let (target, weight) = (rational(&end - &fixed), ratio(top.abs(), denominator));
        g.push(Term::L1 { target: vec![target], weights: vec![weight] });
    }
    let solve = |search: &mut Search<'_>| match part.view().narrow() {
        Some(part) => super::try_solve(part, &g, search),
        None => Ok(None),
    };
    let lift = |x: Integers| {
        let mut whole = Integers::from(point);
        free.iter().zip(x.iter()).for_each(|(&j, value)| whole.set(j, value));
        whole
    };
    if !is_part {
        return search.restate(&constant, solve, lift);
    }
    search.raise_bound(constant.clone());
    search.branch(&constant, solve, lift)?;
    Ok(search.is_closed().then_some(Verdict::Exhausted))
}

/// The lightest columns, and a point that is 0 on those and leaves them to make up about the
/// middle of their range on the way to `end`.
fn fix_heaviest(
    weights: &[i64],
    lower: &[i64],
    upper: &[i64],
    end: &BigInt,
) -> (Vec<usize>, Vec<i64>) {
    let mut free: Vec<usize> = (0..weights.len()).collect();
    free.sort_by_key(|&j| (weights[j] == 0, weights[j].abs()));
    let fixed = free.split_off(MOST_FREE.min(weights.len()));
    let lightest = |j: usize| if weights[j] < 0 { upper[j] } else { lower[j] };
    let weight = |j: usize, x: i64| weights[j] as f64 * x as f64;
    let mut room = crate::number::to_double(end)
        - free.iter().map(|&j| weight(j, lower[j] + upper[j]) / 2.0).sum::<f64>()
        - fixed.iter().map(|&j| weight(j, lightest(j))).sum::<f64>();
    let mut point = vec![0; weights.len()];
    for &j in fixed.iter().rev() {
        let steps = ((room / weight(j, 1).abs()) as i64).clamp(0, upper[j] - lower[j]);
        point[j] = lightest(j) + steps * weights[j].signum();
        room -= weight(j, steps).abs();
    }
    (free, point)
}
