//! A guess at the values of all but a sample of the columns, for problems with no costs.
//!
//! One pass gives each column the value that keeps the running `Wx` nearest to its share of the
//! target. The sample is left about its own share, which it can nearly always make up exactly.
//! With no costs any point is optimal, but a sample that fails proves nothing.

use super::{Fixing, Reduced};
use crate::control::{Control, Halt};
use crate::model::{Columns, Narrow};
use crate::number::{Integers, Interval, to_double};
use crate::options::Switch;

/// A larger sample fails less often, and takes longer. The switch `presolve.sample` measures it.
const SAMPLE: usize = 1024;
/// No guessed value is larger than this, unless its bounds ask for it.
const MOST_VALUE: f64 = 1e15;

/// Whether there are no costs, and enough columns to gain by a sample.
pub(super) fn applies(columns: Columns<'_>, control: Control<'_>) -> bool {
    columns.matrix.columns() >= 4 * SAMPLE
        && columns.costs.numerators().all_zero()
        && control.options().is_on(Switch::Sample)
}

pub(super) fn fix_the_rest(
    columns: Narrow<'_>,
    rows: &[Interval],
    control: Control<'_>,
) -> Result<Reduced, Halt> {
    let n = columns.count();
    let (stride, mut random) = (n / SAMPLE, fastrand::Rng::with_seed(n as u64));
    let kept: Vec<usize> = (0..SAMPLE).map(|k| k * stride + random.usize(..stride)).collect();
    let share = |row: &Interval| {
        let ends: Vec<f64> = row.lower.iter().chain(&row.upper).map(to_double).collect();
        ends.iter().sum::<f64>() / (ends.len().max(1) * n) as f64
    };
    let shares: Vec<f64> = rows.iter().map(share).collect();
    let (mut settled, mut behind, mut sample) =
        (vec![0; n], vec![0.0; rows.len()], kept.iter().peekable());
    for (j, value) in settled.iter_mut().enumerate() {
        control.pace(j, rows.len())?;
        if sample.next_if_eq(&&j).is_some() {
            continue;
        }
        let (mut along, mut length) = (0.0, 0.0);
        for ((behind, share), &entry) in behind.iter_mut().zip(&shares).zip(columns.column(j)) {
            *behind += share;
            along += *behind * entry as f64;
            length += entry as f64 * entry as f64;
        }
        let best = (along / length).clamp(-MOST_VALUE, MOST_VALUE);
        *value = ((best + 0.5_f64.copysign(best)) as i64).clamp(columns.lower[j], columns.upper[j]);
        behind
            .iter_mut()
            .zip(columns.column(j))
            .for_each(|(behind, &entry)| *behind -= entry as f64 * *value as f64);
    }
    let settled = Integers::from(settled);
    let used = columns.whole.matrix.times(&settled);
    Ok(Reduced {
        columns: columns.whole.select(&Vec::from_iter(0..rows.len()), &kept),
        rows: rows.iter().zip(&used).map(|(row, used)| row.map(|end| end - used)).collect(),
        fixing: Fixing { kept, values: settled },
    })
}
