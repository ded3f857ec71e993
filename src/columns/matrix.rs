//! The dense integer matrix W.

use num_traits::Zero;

use crate::Error;
use crate::number::{BigInt, Integers};

/// An integer matrix, stored column by column.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Matrix {
    rows: usize,
    columns: usize,
    entries: Integers,
}

impl Matrix {
    /// A matrix from its entries, one whole column after another.
    pub fn from_column_major(
        rows: usize,
        columns: usize,
        entries: Integers,
    ) -> Result<Self, Error> {
        if rows.checked_mul(columns) != Some(entries.len()) {
            let len = entries.len();
            return Err(Error::invalid(format!(
                "W has {len} entries, which is not {rows} rows of {columns}"
            )));
        }
        Ok(Self { rows, columns, entries })
    }

    /// A matrix from its entries, one whole row after another.
    pub fn from_row_major(rows: usize, columns: usize, entries: Integers) -> Result<Self, Error> {
        let mut matrix = Self::from_column_major(rows, columns, entries)?;
        if let (Some(by_row), true) = (matrix.entries.narrow(), rows > 1) {
            let mut by_column = Vec::with_capacity(by_row.len());
            (0..columns).for_each(|j| by_column.extend((0..rows).map(|i| by_row[i * columns + j])));
            matrix.entries = by_column.into();
        } else if rows > 1 {
            matrix.entries =
                matrix.entries.select((0..rows * columns).map(|k| k % rows * columns + k / rows));
        }
        Ok(matrix)
    }

    /// A matrix from rows of equal length.
    pub fn from_rows(rows: &[impl AsRef<[i64]>]) -> Result<Self, Error> {
        let columns = rows.first().map_or(0, |row| row.as_ref().len());
        if let Some(i) = rows.iter().position(|row| row.as_ref().len() != columns) {
            let len = rows[i].as_ref().len();
            return Err(Error::invalid(format!(
                "row {i} of W has {len} entries, but row 0 has {columns}"
            )));
        }
        let entries: Vec<i64> = rows.iter().flat_map(|row| row.as_ref()).copied().collect();
        Self::from_row_major(rows.len(), columns, entries.into())
    }

    /// m.
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// n.
    pub fn columns(&self) -> usize {
        self.columns
    }

    /// All entries, one whole column after another.
    pub fn entries(&self) -> &Integers {
        &self.entries
    }

    /// One entry.
    pub fn get(&self, row: usize, column: usize) -> BigInt {
        self.entries.get(column * self.rows + row)
    }

    /// One column.
    pub fn column(&self, column: usize) -> Vec<BigInt> {
        (0..self.rows).map(|row| self.get(row, column)).collect()
    }

    /// The matrix of these rows and columns.
    #[must_use]
    pub fn select(&self, rows: &[usize], columns: &[usize]) -> Self {
        let positions = columns.iter().flat_map(|j| rows.iter().map(move |i| j * self.rows + i));
        Self { rows: rows.len(), columns: columns.len(), entries: self.entries.select(positions) }
    }

    /// `Wx`, exactly.
    pub fn times(&self, x: &Integers) -> Vec<BigInt> {
        if self.rows == 1 {
            return vec![self.entries.dot(x)];
        }
        self.narrow_times(x).unwrap_or_else(|| {
            let mut sums = vec![BigInt::zero(); self.rows];
            for (j, value) in x.iter().enumerate().filter(|(_, value)| !value.is_zero()) {
                sums.iter_mut().enumerate().for_each(|(i, sum)| *sum += self.get(i, j) * &value);
            }
            sums
        })
    }

    fn narrow_times(&self, x: &Integers) -> Option<Vec<BigInt>> {
        let mut sums = vec![0_i128; self.rows];
        for (column, &value) in
            self.entries.narrow()?.chunks_exact(self.rows.max(1)).zip(x.narrow()?)
        {
            for (sum, &entry) in sums.iter_mut().zip(column) {
                *sum = sum.checked_add(i128::from(entry) * i128::from(value))?;
            }
        }
        Some(sums.into_iter().map(BigInt::from).collect())
    }
}
