//! The inverse of a small dense matrix of doubles.

/// A pivot this small, in a row scaled to size 1, counts as zero.
const SINGULAR: f64 = 1e-14;

/// Gauss–Jordan elimination with row scaling and partial pivoting, which uses `matrix` up. Both
/// matrices are stored row by row. False if `matrix` is singular.
pub(crate) fn invert(matrix: &mut [f64], size: usize, inverse: &mut Vec<f64>) -> bool {
    inverse.clear();
    inverse.resize(size * size, 0.0);
    for (i, row) in matrix.chunks_exact_mut(size.max(1)).enumerate() {
        let scale = row.iter().fold(0.0, |most: f64, entry| most.max(entry.abs())).recip();
        row.iter_mut().for_each(|entry| *entry *= scale);
        inverse[i * size + i] = scale;
    }
    for k in 0..size {
        let height = |i: &usize| matrix[i * size + k].abs().to_bits();
        let best = (k..size).max_by_key(height).unwrap_or(k);
        let pivot = matrix[best * size + k];
        if !pivot.is_finite() || pivot.abs() < SINGULAR {
            return false;
        }
        for j in 0..size {
            matrix.swap(k * size + j, best * size + j);
            inverse.swap(k * size + j, best * size + j);
            matrix[k * size + j] /= pivot;
            inverse[k * size + j] /= pivot;
        }
        for i in (0..size).filter(|&i| i != k) {
            let factor = matrix[i * size + k];
            for j in 0..if factor == 0.0 { 0 } else { size } {
                matrix[i * size + j] -= factor * matrix[k * size + j];
                inverse[i * size + j] -= factor * inverse[k * size + j];
            }
        }
    }
    true
}
