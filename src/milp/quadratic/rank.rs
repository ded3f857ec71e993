//! Ranks of sparse integer matrices, by elimination modulo a prime.
//!
//! A minor that is not zero modulo the prime is not zero at all, so the rows found are independent.
//! That they span the others is only very likely, and is checked in integers by those who need it.

use super::Sparse;
use crate::continuous::{Field, Residues};
use crate::control::{Control, Halt};
use crate::number::to_double;

/// `(row, column)` pivots of a regular submatrix that no pivot can be added to, or the first
/// `most + 1` of them.
pub(super) fn pivots(
    rows: &[Sparse],
    width: usize,
    most: usize,
    field: Residues,
    control: Control<'_>,
) -> Result<Vec<(usize, usize)>, Halt> {
    eliminate(rows, vec![false; width], false, most, field, control)
}

/// As [`pivots`] in a square matrix, but each index serves once, as a row or as a column, and
/// `avoided` never. So no entry of the diagonal is read.
pub(super) fn pivots_off_diagonal(
    rows: &[Sparse],
    avoided: Option<usize>,
    most: usize,
    control: Control<'_>,
) -> Result<Vec<(usize, usize)>, Halt> {
    let is_used = (0..rows.len()).map(|index| Some(index) == avoided).collect();
    eliminate(rows, is_used, true, most, Residues::first(), control)
}

fn eliminate(
    rows: &[Sparse],
    mut is_used: Vec<bool>,
    avoids_diagonal: bool,
    most: usize,
    field: Residues,
    control: Control<'_>,
) -> Result<Vec<(usize, usize)>, Halt> {
    let width = is_used.len();
    let mut memory = control.reserve(width * size_of::<u64>())?;
    // Each pivot's row, scaled so that the pivot is 1.
    let (mut pivots, mut echelon) = (Vec::new(), Vec::<Vec<u64>>::new());
    let mut rest = vec![0; width];
    for (i, row) in rows.iter().enumerate() {
        if row.is_empty() || avoids_diagonal && is_used[i] {
            continue;
        }
        control.spend((8 * row.len() + width * (1 + pivots.len())) as u64)?;
        rest.fill(0);
        row.iter().for_each(|(j, entry)| rest[*j] = field.entry(entry));
        for (&(_, column), known) in pivots.iter().zip(&echelon) {
            if let factor @ 1.. = rest[column] {
                let entries = rest.iter_mut().zip(known);
                entries.for_each(|(own, &other)| *own = field.minus_product(*own, factor, other));
            }
        }
        let is_pivot = |&j: &usize| rest[j] != 0 && !is_used[j] && !(avoids_diagonal && j == i);
        let Some(column) = (0..width).find(is_pivot) else { continue };
        pivots.push((i, column));
        if pivots.len() > most {
            break;
        }
        is_used[column] = true;
        if avoids_diagonal {
            is_used[i] = true;
        }
        memory.grow(width * size_of::<u64>())?;
        let inverse = field.inverse(rest[column]);
        echelon.push(rest.iter().map(|&entry| field.product(entry, inverse)).collect());
    }
    Ok(pivots)
}

/// The rank in words. One that would take over a second to find is given by a lower bound.
pub(super) fn describe(
    rows: &[Sparse],
    width: usize,
    control: Control<'_>,
) -> Result<String, Halt> {
    let most = ((1 << 29) / width.max(1)).isqrt().max(super::MOST_RANK);
    Ok(match pivots(rows, width, most, Residues::first(), control)?.len() {
        rank if rank > most => format!("rank above {most}"),
        rank => format!("rank {rank}"),
    })
}

/// The rank of a square matrix once entries under 10⁻⁹ of the largest count as zero, if that is at
/// most `most`. It only explains an error.
pub(super) fn numerical(
    rows: &[Sparse],
    most: usize,
    control: Control<'_>,
) -> Result<Option<usize>, Halt> {
    let diagonal = |(i, row): (usize, &Sparse)| to_double(&super::entry(row, i));
    let mut rest: Vec<f64> = rows.iter().enumerate().map(diagonal).collect();
    let noise = 1e-9 * rest.iter().fold(0.0, |largest, entry| entry.abs().max(largest));
    let _room = control.reserve(most * size_of_val(&rest[..]))?;
    // Cholesky's method, with the largest pivot first.
    let mut factors: Vec<Vec<f64>> = Vec::new();
    while factors.len() <= most {
        control.spend((rest.len() * (8 + factors.len())) as u64)?;
        let k = (0..rest.len()).max_by(|&a, &b| rest[a].total_cmp(&rest[b])).unwrap_or(0);
        if rest[k] <= noise {
            let is_spent = noise > 0.0 && rest.iter().all(|entry| entry.abs() <= noise);
            return Ok(is_spent.then_some(factors.len()));
        }
        let mut factor = vec![0.0; rest.len()];
        rows[k].iter().for_each(|(j, entry)| factor[*j] = to_double(entry));
        for known in &factors {
            factor.iter_mut().zip(known).for_each(|(own, other)| *own -= known[k] * other);
        }
        let root = rest[k].sqrt();
        for (own, rest) in factor.iter_mut().zip(&mut rest) {
            *own /= root;
            *rest -= *own * *own;
        }
        factors.push(factor);
    }
    Ok(None)
}
