//! Integer variables that only bound some rows, as a makespan does.
//!
//! Such a variable has a cost, and in each of its rows an entry that divides all the other numbers.
//! So its best value is whole of its own accord, and it can be taken for continuous. It is then part
//! of g, where as a column it would be a wide one in every row.

use super::reduce::{Reduced, SparseRow};
use crate::control::{Control, Halt};
use crate::number::{Interval, Rational, rational};

/// A variable with no more values than this is better left a column.
const FEW_VALUES: i64 = 8;

/// Those that stand in at least two rows, all of them among `linking`, which are fewer than 256.
pub(super) fn find(
    reduced: &Reduced<'_>,
    linking: &[usize],
    control: Control<'_>,
) -> Result<Vec<usize>, Halt> {
    let variables = &reduced.milp.variables;
    let is_wide = |j: usize| match &*reduced.bounds[j] {
        Interval { lower: Some(lower), upper: Some(upper) } => {
            upper.numer().bits().max(lower.numer().bits()) > 2
                && upper - lower >= rational(FEW_VALUES)
        }
        _ => true,
    };
    let mut counts = vec![0_u8; variables.len()];
    linking.iter().flat_map(|&row| &reduced.rows[row].entries).for_each(|(j, _)| counts[*j] += 1);
    let is_candidate =
        |j: usize| counts[j] >= 2 && reduced.counts[j] == counts[j].into() && is_wide(j);
    let mut alone_in = Vec::new();
    for SparseRow { entries, range } in linking.iter().map(|&row| &reduced.rows[row]) {
        let mut candidates =
            entries.iter().filter(|(j, _)| !variables[*j].is_integer || is_candidate(*j));
        control.spend(4 * entries.len() as u64)?;
        if let (Some((j, own)), None) = (candidates.next(), candidates.next()) {
            let is_multiple = |other: &Rational| (other / &**own).is_integer();
            control.spend(60 * entries.len() as u64)?;
            let others = entries.iter().map(|(_, entry)| &**entry);
            alone_in.extend(
                others.chain(&range.lower).chain(&range.upper).all(is_multiple).then_some(*j),
            );
        }
    }
    alone_in.sort_unstable();
    let found = alone_in.chunk_by(usize::eq).filter(|rows| rows.len() == reduced.counts[rows[0]]);
    let is_driven =
        |&j: &usize| variables[j].is_integer && variables[j].cost != Rational::default();
    Ok(found.map(|rows| rows[0]).filter(is_driven).collect())
}
