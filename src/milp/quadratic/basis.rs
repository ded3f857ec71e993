//! A short basis of the integer vectors in the span of some rows.
//!
//! Elimination would give a basis whose entries are minors, and the engines' time grows with the
//! entries of W. The integer vectors of the span form a lattice that holds the modeller's own rows,
//! so its reduced basis is about as short as they are.

use num_traits::{One, Zero};

use super::{Sparse, entry, rank};
use crate::continuous::Residues;
use crate::control::{Control, Halt};
use crate::lattice::{self, Hermite};
use crate::number::BigInt;
use crate::number::linear::Inverse;
use crate::{Error, ErrorKind};

/// Bytes for each entry of the dense rows, in all the forms that reduction keeps of them.
const DENSE_BYTES: usize = 200;

pub(super) struct Basis {
    pub rows: Vec<Sparse>,
    /// Columns in which the basis is regular, and its inverse there.
    pub pivots: Vec<usize>,
    pub inverse: Inverse,
    /// The whole weights that combine the basis into each of the given rows.
    pub coordinates: Vec<Vec<BigInt>>,
}

impl Basis {
    /// `None` where the rank passes `most`. Rows that are independent stay as they are if `keeps`.
    pub fn of(
        rows: &[Sparse],
        width: usize,
        keeps: bool,
        most: usize,
        control: Control<'_>,
    ) -> Result<Option<Self>, Halt> {
        let mut field = Residues::first();
        // A prime fails only if it divides a minor, which finitely many do.
        loop {
            let pivots = rank::pivots(rows, width, most, field, control)?;
            if pivots.len() > most {
                return Ok(None);
            }
            let chosen: Vec<&Sparse> = pivots.iter().map(|&(i, _)| &rows[i]).collect();
            let pivots: Vec<usize> = pivots.into_iter().map(|(_, j)| j).collect();
            let basis = if keeps && chosen.len() == rows.len() {
                rows.to_vec()
            } else if chosen.iter().copied().flatten().all(|(j, _)| pivots.contains(j)) {
                pivots.iter().map(|&j| vec![(j, BigInt::one())]).collect()
            } else {
                reduced(&chosen, control)?
            };
            let at_pivots = |row: &Sparse| pivots.iter().map(|&j| entry(row, j)).collect();
            let inverse = invert(&basis.iter().map(at_pivots).collect::<Vec<_>>(), control)?
                .ok_or_else(singular)?;
            let mut basis = Self { rows: basis, pivots, inverse, coordinates: Vec::new() };
            if basis.locate(rows, width, control)? {
                return Ok(Some(basis));
            }
            field = field.next();
        }
    }

    /// Finds the coordinates of each row. False if one lies outside the span.
    fn locate(
        &mut self,
        rows: &[Sparse],
        width: usize,
        control: Control<'_>,
    ) -> Result<bool, Halt> {
        let rank = self.rows.len();
        let _room = control.reserve((rows.len() * (rank + 1) + width) * size_of::<BigInt>())?;
        let mut rest = vec![BigInt::zero(); width];
        for row in rows {
            control.spend(16 * (1 + rank * rank) as u64)?;
            let at_pivots: Vec<BigInt> = self.pivots.iter().map(|&j| entry(row, j)).collect();
            let mut weights = self.inverse.times(&at_pivots);
            weights.iter_mut().for_each(|weight| *weight /= &self.inverse.denominator);
            row.iter().for_each(|(j, entry)| rest[*j].clone_from(entry));
            let used = || self.rows.iter().zip(&weights).filter(|(_, weight)| !weight.is_zero());
            for (known, weight) in used() {
                control.spend(8 * known.len() as u64)?;
                known.iter().for_each(|(j, entry)| rest[*j] -= weight * entry);
            }
            if !used().flat_map(|(known, _)| known).chain(row).all(|(j, _)| rest[*j].is_zero()) {
                return Ok(false);
            }
            self.coordinates.push(weights);
        }
        Ok(true)
    }
}

/// The inverse of the matrix with these columns. `None` if it is singular.
pub(super) fn invert(
    columns: &[Vec<BigInt>],
    control: Control<'_>,
) -> Result<Option<Inverse>, Halt> {
    Inverse::paced(columns, |work| control.spend(work))
}

pub(super) fn singular() -> Error {
    Error::new(ErrorKind::Internal, "independent rows of the quadratic objective are singular")
}

/// The columns of the independent `rows` generate a lattice. In a basis of that lattice they
/// generate every integer vector, and so the rows then generate every one in their span.
fn reduced(rows: &[&Sparse], control: Control<'_>) -> Result<Vec<Sparse>, Halt> {
    let mut support: Vec<usize> = rows.iter().flat_map(|row| row.iter().map(|(j, _)| *j)).collect();
    support.sort_unstable();
    support.dedup();
    let _room = control.reserve(rows.len() * support.len() * DENSE_BYTES)?;
    let column = |j: usize| rows.iter().map(|row| entry(row, j)).collect::<Vec<_>>();
    let work = 32 * (rows.len() * rows.len()) as u64;
    let mut lattice = Hermite::new(rows.len());
    for &j in &support {
        control.spend(work * rows.len() as u64)?;
        if lattice.insert(&column(j)) && lattice.is_everything() {
            break;
        }
    }
    let inverse = invert(&lattice.basis(), control)?.ok_or_else(singular)?;
    let mut dense = vec![Vec::with_capacity(support.len()); rows.len()];
    for &j in &support {
        control.spend(work)?;
        let entries = dense.iter_mut().zip(inverse.times(&column(j)));
        entries.for_each(|(row, entry)| row.push(entry / &inverse.denominator));
    }
    let sparse = |row: Vec<BigInt>| {
        support.iter().copied().zip(row).filter(|(_, entry)| !entry.is_zero()).collect()
    };
    Ok(lattice::reduce(&dense, control)?.vectors.into_iter().map(sparse).collect())
}
