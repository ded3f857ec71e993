//! The variables of a minimisation, as engines see them.

use super::{Bounds, Costs, Matrix};

/// W, c and the box. The objective is to be minimised.
#[derive(Clone, Copy, Debug)]
pub struct Columns<'a> {
    /// W.
    pub matrix: &'a Matrix,
    /// c.
    pub costs: &'a Costs,
    /// The box.
    pub bounds: &'a Bounds,
}

impl<'a> Columns<'a> {
    /// The 64-bit view, where W and the box allow one. Costs may be of any size.
    pub fn narrow(self) -> Option<Narrow<'a>> {
        let (lower, upper) = self.bounds.narrow()?;
        let entries = self.matrix.entries().narrow()?;
        Some(Narrow {
            rows: self.matrix.rows(),
            entries,
            costs: self.costs,
            lower,
            upper,
            whole: self,
        })
    }

    /// A copy of these rows and columns.
    pub fn select(self, rows: &[usize], columns: &[usize]) -> OwnedColumns {
        OwnedColumns {
            matrix: self.matrix.select(rows, columns),
            costs: self
                .costs
                .with_numerators(self.costs.numerators().select(columns.iter().copied())),
            bounds: self.bounds.select(columns),
        }
    }
}

/// The data behind a [`Columns`], for problems that an engine derives.
#[derive(Clone, Debug)]
pub struct OwnedColumns {
    /// W.
    pub matrix: Matrix,
    /// c.
    pub costs: Costs,
    /// The box.
    pub bounds: Bounds,
}

impl OwnedColumns {
    /// The borrowed form.
    pub fn view(&self) -> Columns<'_> {
        Columns { matrix: &self.matrix, costs: &self.costs, bounds: &self.bounds }
    }
}

/// [`Columns`] whose entries and bounds fit in 64 bits.
#[derive(Clone, Copy, Debug)]
pub struct Narrow<'a> {
    /// m.
    pub rows: usize,
    /// W, one whole column after another.
    pub entries: &'a [i64],
    /// c.
    pub costs: &'a Costs,
    /// Lower bounds, with [`NO_LOWER`](super::NO_LOWER) for none.
    pub lower: &'a [i64],
    /// Upper bounds, with [`NO_UPPER`](super::NO_UPPER) for none.
    pub upper: &'a [i64],
    /// The same data in its general form.
    pub whole: Columns<'a>,
}

impl<'a> Narrow<'a> {
    /// n.
    pub fn count(&self) -> usize {
        self.lower.len()
    }

    /// One column of W.
    #[inline]
    pub fn column(&self, index: usize) -> &'a [i64] {
        &self.entries[index * self.rows..][..self.rows]
    }

    /// One column of `[W −I]`, in which row i's slack is variable `n + i`.
    pub fn extended_column(&self, variable: usize) -> Vec<i64> {
        match variable.checked_sub(self.count()) {
            Some(row) => (0..self.rows).map(|i| -i64::from(i == row)).collect(),
            None => self.column(variable).to_vec(),
        }
    }
}
