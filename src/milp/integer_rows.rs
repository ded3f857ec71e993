//! The rows of W: the integer part of each row, scaled to coprime integers.
//!
//! Rows whose integer parts are parallel share one row of W, so a range or an absolute value that
//! was written as two inequalities counts once toward m.

use num_traits::{One, Signed, Zero};
use rustc_hash::FxHashMap;

use super::reduce::{Reduced, SparseRow};
use crate::continuous::sparse::{Row, scaled};
use crate::control::{Control, Halt};
use crate::number::euclid::gcd;
use crate::number::{BigInt, Interval, Rational, cleared, common_denominator, ratio};

/// `(column, entry)` pairs with coprime entries, the first of them positive.
pub(super) type IntegerRow = Vec<(usize, BigInt)>;

/// A row's integer part is `factor · b[row]`.
pub(super) struct Link {
    pub row: usize,
    pub factor: Rational,
}

/// A row, with its integer part taken out.
pub(super) struct SplitRow<'a> {
    pub link: Option<Link>,
    /// The continuous variables, and integer slacks that can be treated as such.
    pub rest: Row<'a>,
    pub range: Interval<Rational>,
}

/// Takes the rows out of `reduced`, and returns the rows of W and what is left of each. The rows
/// of the program's penalty come first in W.
pub(super) fn split<'a>(
    reduced: &mut Reduced<'a>,
    control: Control<'_>,
) -> Result<(Vec<IntegerRow>, Vec<SplitRow<'a>>), Halt> {
    let milp = reduced.milp;
    let mut may_be_slack: Vec<bool> = reduced.counts.iter().map(|&count| count == 1).collect();
    milp.complex_columns.iter().flatten().for_each(|&j| may_be_slack[j] = false);
    let mut numbers: FxHashMap<IntegerRow, usize> = FxHashMap::default();
    for row in milp.penalty.iter().flat_map(|penalty| &penalty.rows) {
        numbers.insert(row.clone(), numbers.len());
    }
    let mut split_rows = Vec::with_capacity(reduced.rows.len());
    for mut row in std::mem::take(&mut reduced.rows) {
        control.spend(64 + 16 * row.entries.len() as u64)?;
        let mut rest: Row<'a> =
            row.entries.extract_if(.., |(j, _)| !milp.variables[*j].is_integer).collect();
        if rest.is_empty() && row.entries.iter().any(|(j, _)| may_be_slack[*j]) {
            rest = take_integer_slacks(&mut row, &may_be_slack, reduced);
        }
        rest.shrink_to_fit();
        let link = (!row.entries.is_empty()).then(|| {
            let (entries, factor) = primitive(&row.entries);
            let next = numbers.len();
            Link { row: *numbers.entry(entries).or_insert(next), factor }
        });
        split_rows.push(SplitRow { link, rest, range: row.range });
    }
    let mut rows = vec![IntegerRow::new(); numbers.len()];
    numbers.into_iter().for_each(|(entries, number)| rows[number] = entries);
    Ok((rows, split_rows))
}

/// The coprime integers, and the factor that turns them back into `entries`.
fn primitive(entries: &Row<'_>) -> (IntegerRow, Rational) {
    let denominator = common_denominator(entries.iter().map(|(_, value)| &**value));
    let mut whole: IntegerRow =
        entries.iter().map(|(j, value)| (*j, cleared(value, &denominator))).collect();
    let mut content = BigInt::zero();
    for (_, entry) in &whole {
        content = gcd(&content, entry);
        if content.is_one() {
            break;
        }
    }
    if whole[0].1.is_negative() {
        content = -content;
    }
    if !content.is_one() {
        whole.iter_mut().for_each(|(_, entry)| *entry /= &content);
    }
    (whole, ratio(content, denominator))
}

/// Removes the slacks from a row of integer variables.
///
/// A variable that stands only here, with a coefficient that divides all the others, can take up
/// any step that they make. Once the range is rounded to such steps it is whole of its own accord.
fn take_integer_slacks<'a>(
    row: &mut SparseRow<'a>,
    may_be_slack: &[bool],
    reduced: &Reduced<'_>,
) -> Row<'a> {
    let step = primitive(&row.entries).1.abs();
    row.range = scaled(&scaled(&row.range, &step.recip()).integers().to_rational(), &step);
    if row.range.is_empty() {
        return Row::new();
    }
    let is_unit = |j: usize, value: &Rational| {
        may_be_slack[j]
            && value.numer().magnitude() == step.numer().magnitude()
            && value.denom() == step.denom()
    };
    let is_free = |j: usize| reduced.milp.variables[j].cost.is_zero();
    let others_are_free = row.entries.iter().all(|(j, value)| is_unit(*j, value) || is_free(*j));
    // An item of weight 1 in a knapsack is better left a column than made a kink of g.
    let is_deviation = |j: usize| match &*reduced.bounds[j] {
        Interval { lower: Some(lower), upper: Some(upper) } => {
            others_are_free && upper.numer() - lower.numer() > BigInt::one()
        }
        _ => true,
    };
    let is_equation = row.range.point().is_some();
    (row.entries)
        .extract_if(.., |(j, value)| {
            is_unit(*j, value) && (is_free(*j) || is_equation && is_deviation(*j))
        })
        .collect()
}
