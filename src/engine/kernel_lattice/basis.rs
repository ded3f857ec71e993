//! A lattice basis with its triangular factor, under LLL and block (BKZ) reduction.
//!
//! The vectors are integers held in doubles, and every step on them is unimodular and checked to
//! be exact. The factor only chooses the steps, so its rounding errors can make a basis worse but
//! never make it span another lattice. Swaps update the factor by one Givens rotation.

use multiversion::multiversion;

use super::Stop;
use crate::control::Control;
use crate::linalg::{add_scaled, normalise, project_out};

/// A sum below this size, of an entry below it and an integer product, was not rounded.
const LARGEST_ENTRY: f64 = (1_u64 << 51) as f64;
/// A swap or an insertion must shorten a squared length by this factor.
const PROGRESS: f64 = 0.99;

/// The Gram–Schmidt coefficients of a reduced basis are at most this in size.
const REDUCED: f64 = 0.51;
/// While vectors still move, a coefficient that decides no swap may grow to this. Most would
/// otherwise be reduced many times over. It costs the factor about three bits of accuracy.
const TOLERATED: f64 = 4.51;

/// The nearest integer to a value below 2⁵¹ in size, without a library call.
#[inline]
pub(super) fn nearest(value: f64) -> f64 {
    const SHIFT: f64 = (3_u64 << 51) as f64;
    (value + SHIFT) - SHIFT
}

/// Adds `factor` times `step` to `vector`, exactly.
#[inline(always)]
pub(super) fn add_exactly(vector: &mut [f64], factor: f64, step: &[f64]) -> Result<(), Stop> {
    let mut is_exact = true;
    for (entry, step) in vector.iter_mut().zip(step) {
        *entry += factor * step;
        is_exact &= entry.abs() < LARGEST_ENTRY;
    }
    if is_exact { Ok(()) } else { Err(Stop::OutOfRange) }
}

#[derive(Clone, Default)]
pub(super) struct Basis {
    pub vectors: Vec<Vec<f64>>,
    /// Each vector's coordinates along the Gram–Schmidt directions. The last is its height.
    pub factor: Vec<Vec<f64>>,
    /// Those directions, as of the last call of [`Basis::measure`].
    pub directions: Vec<Vec<f64>>,
}

impl Basis {
    pub(super) fn len(&self) -> usize {
        self.vectors.len()
    }

    /// The distance from vector `k` to the span of those before it.
    pub(super) fn height(&self, k: usize) -> f64 {
        self.factor[k][k].abs()
    }

    /// Computes the factor afresh from `images`, the vectors in the metric of the search.
    pub(super) fn measure(&mut self, images: Vec<Vec<f64>>) {
        self.factor.clear();
        self.directions.clear();
        for mut image in images {
            let (mut coordinates, len) = (Vec::with_capacity(self.factor.len() + 1), image.len());
            project_out(&mut image, len, &self.directions, |part| coordinates.push(part));
            coordinates.push(normalise(&mut image, len));
            self.factor.push(coordinates);
            self.directions.push(image);
        }
    }

    /// Adds `multiple` times vector `source` to the later vector `target`.
    #[inline(always)]
    fn add(&mut self, target: usize, multiple: f64, source: usize) -> Result<(), Stop> {
        let (before, rest) = self.factor.split_at_mut(target);
        add_scaled(&mut rest[0][..=source], multiple, &before[source]);
        let (before, rest) = self.vectors.split_at_mut(target);
        add_exactly(&mut rest[0], multiple, &before[source])
    }

    /// Exchanges vectors `k − 1` and `k`.
    #[inline(always)]
    fn swap(&mut self, k: usize) {
        self.vectors.swap(k - 1, k);
        self.factor.swap(k - 1, k);
        self.factor[k].push(0.0);
        let (along, across) = (self.factor[k - 1][k - 1], self.factor[k - 1][k]);
        let length = (along * along + across * across).sqrt();
        let (cosine, sine) = (along / length, across / length);
        for column in &mut self.factor[k - 1..] {
            let (a, b) = (column[k - 1], column[k]);
            (column[k - 1], column[k]) = (cosine * a + sine * b, cosine * b - sine * a);
        }
        self.factor[k - 1].pop();
    }

    /// Shortens vector `k` by multiples of vector `j` if it has more than `most` of that one, and
    /// tells whether it changed.
    #[inline(always)]
    fn shorten(&mut self, k: usize, j: usize, most: f64) -> Result<bool, Stop> {
        let (part, height) = (self.factor[k][j], self.factor[j][j]);
        if part.abs() <= most * height.abs() {
            return Ok(false);
        }
        self.add(k, -nearest(part / height), j).map(|()| true)
    }

    /// LLL-reduces the vectors before `end`, of which those before `start` are reduced already.
    /// Tells whether any changed.
    pub(super) fn reduce(
        &mut self,
        start: usize,
        end: usize,
        control: Control<'_>,
    ) -> Result<bool, Stop> {
        lll(self, start, end, control)
    }

    /// One BKZ tour: puts a short vector at the head of each block of `size` in turn.
    pub(super) fn tour(&mut self, size: usize, control: Control<'_>) -> Result<(), Stop> {
        for start in 0..self.len().saturating_sub(1) {
            let end = (start + size).min(self.len());
            self.reduce(end - 1, end, control)?;
            if let Some(weights) = self.shortest(start, end, control)? {
                self.insert(start, weights)?;
                self.reduce(start, end, control)?;
            }
        }
        Ok(())
    }

    /// Moves the combination with these `weights` to `start`, by Euclid's algorithm on neighbours.
    fn insert(&mut self, start: usize, mut weights: Vec<f64>) -> Result<(), Stop> {
        for k in (1..weights.len()).rev() {
            while weights[k] != 0.0 {
                let multiple = nearest(weights[k - 1] / weights[k]);
                self.add(start + k, multiple, start + k - 1)?;
                weights[k - 1] -= multiple * weights[k];
                self.swap(start + k);
                weights.swap(k - 1, k);
            }
        }
        Ok(())
    }

    /// The weights of a combination of the block that is shorter than its head, by Schnorr–Euchner
    /// enumeration. The radius grows linearly with the depth, which may miss the shortest.
    fn shortest(
        &self,
        start: usize,
        end: usize,
        control: Control<'_>,
    ) -> Result<Option<Vec<f64>>, Stop> {
        const BATCH: u64 = 1024;
        let size = end - start;
        let block: Vec<&[f64]> =
            self.factor[start..end].iter().map(|column| &column[start..]).collect();
        let share: Vec<f64> = (0..size).map(|k| (1.15 - k as f64 / size as f64).min(1.0)).collect();
        // Row k holds the coordinates of the part chosen from vector k on.
        let mut sums = vec![0.0; (size + 1) * size];
        let (mut weights, mut strides) = (vec![0.0; size], vec![0.0; size]);
        let mut norms = vec![0.0; size + 1];
        let (mut best, mut radius) = (None, PROGRESS * block[0][0].powi(2));
        let (mut k, mut nodes) = (size - 1, 0);
        loop {
            nodes += 1;
            if nodes % BATCH == 0 {
                control.spend(4 * BATCH)?;
            }
            let (below, above) = sums.split_at_mut((k + 1) * size);
            let norm = norms[k + 1] + (above[k] + weights[k] * block[k][k]).powi(2);
            if norm < radius * share[k] && k > 0 {
                let row = &mut below[k * size..][..k];
                for ((sum, above), entry) in row.iter_mut().zip(&*above).zip(block[k]) {
                    *sum = above + weights[k] * entry;
                }
                norms[k] = norm;
                k -= 1;
                let centre = -row[k] / block[k][k];
                weights[k] = nearest(centre);
                strides[k] = 1.0_f64.copysign(centre - weights[k]);
                continue;
            }
            if k > 0 || norm >= radius || norm.is_nan() {
                k += 1;
            } else if norm > 0.0 {
                (best, radius) = (Some(weights.clone()), norm);
            }
            if k == size {
                control.spend(4 * (nodes % BATCH))?;
                return Ok(best);
            }
            // A vector and its negative are as short, so the last weight that is not 0 is positive.
            weights[k] += if norms[k + 1] == 0.0 { 1.0 } else { strides[k] };
            strides[k] = -strides[k] - 1.0_f64.copysign(strides[k]);
        }
    }
}

#[multiversion(targets("x86_64+avx512f+avx512vl+avx512dq", "x86_64+avx2+fma"))]
fn lll(basis: &mut Basis, start: usize, end: usize, control: Control<'_>) -> Result<bool, Stop> {
    let (mut k, mut has_changed) = (start.max(1), false);
    let (mut lowest, mut steps) = (k, 0);
    while k < end {
        control.pace(steps, basis.len() / 2)?;
        steps += 1;
        has_changed |= basis.shorten(k, k - 1, REDUCED)?;
        let projected = basis.factor[k][k - 1].powi(2) + basis.factor[k][k].powi(2);
        if projected < PROGRESS * basis.height(k - 1).powi(2) {
            basis.swap(k);
            (k, has_changed) = ((k - 1).max(1), true);
            lowest = lowest.min(k);
        } else {
            for j in (0..k - 1).rev() {
                has_changed |= basis.shorten(k, j, TOLERATED)?;
            }
            k += 1;
        }
    }
    for k in lowest..end {
        for j in (0..k).rev() {
            has_changed |= basis.shorten(k, j, REDUCED)?;
        }
    }
    control.spend((steps % 1024 * basis.len() / 2) as u64)?;
    Ok(has_changed)
}
