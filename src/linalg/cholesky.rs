//! The Cholesky factor of a symmetric matrix, one row at a time.

use super::inner;

/// The lower triangular L of `LLᵀ`.
#[derive(Default)]
pub(crate) struct Cholesky {
    /// Row i has `i + 1` entries.
    pub rows: Vec<Vec<f64>>,
}

impl Cholesky {
    /// Adds a row of the matrix, given up to its diagonal, and returns its pivot. `guard` gets the
    /// pivot's square, which may not be positive, and returns the square to use.
    pub fn push(&mut self, row: &[f64], guard: impl FnOnce(f64) -> f64) -> f64 {
        let size = self.rows.len();
        let mut entries = self.solve(row[..size].to_vec());
        let pivot = guard(row[size] - inner(&entries, &entries)).sqrt();
        entries.push(pivot);
        self.rows.push(entries);
        pivot
    }

    /// `L⁻¹ · vector`, by forward substitution.
    pub fn solve(&self, mut vector: Vec<f64>) -> Vec<f64> {
        self.solve_in_place(&mut vector);
        vector
    }

    #[inline]
    pub fn solve_in_place(&self, vector: &mut [f64]) {
        for (i, row) in self.rows.iter().enumerate() {
            vector[i] = (vector[i] - inner(&row[..i], &vector[..i])) / row[i];
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_factor_of_a_known_matrix() {
        let mut factor = Cholesky::default();
        for row in [&[4.0][..], &[12.0, 37.0], &[-16.0, -43.0, 98.0]] {
            factor.push(row, |square| square);
        }
        assert_eq!(factor.rows, [vec![2.0], vec![6.0, 1.0], vec![-8.0, 5.0, 3.0]]);
        assert_eq!(factor.solve(vec![2.0, 8.0, 11.0]), [1.0, 2.0, 3.0]);
    }
}
