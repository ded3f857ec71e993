//! The two steps of modified Gram–Schmidt.
//!
//! Only the first `measured` entries of a vector count in its length. Any others are carried
//! along, as a right-hand side is in elimination.

use super::{add_scaled, inner};

/// Removes from `vector` its parts along the orthonormal `directions`, and tells `note` each size.
#[inline]
pub(crate) fn project_out(
    vector: &mut [f64],
    measured: usize,
    directions: impl IntoIterator<Item = impl AsRef<[f64]>>,
    mut note: impl FnMut(f64),
) {
    for direction in directions {
        let part = inner(&vector[..measured], direction.as_ref());
        add_scaled(vector, -part, direction.as_ref());
        note(part);
    }
}

/// Scales `vector` to length 1, and returns the length that it had. A zero stays finite.
#[inline]
pub(crate) fn normalise(vector: &mut [f64], measured: usize) -> f64 {
    let length = inner(&vector[..measured], vector).sqrt().max(1e-150);
    let scale = length.recip();
    vector.iter_mut().for_each(|entry| *entry *= scale);
    length
}
