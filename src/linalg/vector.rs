//! Vector arithmetic in doubles.

/// The inner product over the shorter of two vectors.
#[inline]
pub(crate) fn inner(left: &[f64], right: &[f64]) -> f64 {
    let len = left.len().min(right.len());
    if len < 4 {
        return left.iter().zip(right).map(|(a, b)| a * b).sum();
    }
    let ((left, left_rest), (right, right_rest)) =
        (left[..len].as_chunks::<4>(), right[..len].as_chunks::<4>());
    // Four separate sums, since the compiler may not reorder one.
    let mut sums = [0.0; 4];
    for (a, b) in left.iter().zip(right) {
        sums = std::array::from_fn(|k| sums[k] + a[k] * b[k]);
    }
    let rest: f64 = left_rest.iter().zip(right_rest).map(|(a, b)| a * b).sum();
    (sums[0] + sums[2]) + (sums[1] + sums[3]) + rest
}

/// Adds `factor · step` to `vector`.
#[inline(always)]
pub(crate) fn add_scaled(vector: &mut [f64], factor: f64, step: &[f64]) {
    vector.iter_mut().zip(step).for_each(|(entry, step)| *entry += factor * step);
}
