//! LLL reduction, after Schnorr and Euchner: exact vectors, steered by a QR form in doubles.
//!
//! Every change is a swap or adds a whole multiple of one vector to another, so rounding errors
//! can make the basis less short, but it always generates the same lattice. Each vector has a
//! binary exponent of its own, so entries may lie far outside the range of a double.

use super::hkz::Hkz;
use super::int::{Int, add_multiple, power_of_two, to_bigs, to_ints, unit};
use crate::control::{Control, Halt};
use crate::linalg::{add_scaled, inner, normalise, project_out};
use crate::number::BigInt;

/// Lovász's δ.
const SWAP_BELOW: f64 = 0.99;
/// A component this small beside its vector's length is taken for rounding noise.
const NOISE: f64 = 1e-11;
/// A multiplier of more bits than this cancels so much that the doubles must be made afresh.
const TRUSTED_BITS: i64 = 8;

/// The bits kept of the least height when a triangular form is rounded to integers.
const ROUNDED_BITS: i64 = 12;

/// A lattice basis, with the forms that read off each coordinate.
#[derive(Clone, Debug)]
pub(super) struct Basis {
    pub vectors: Vec<Vec<Int>>,
    /// `duals[i]·vectors[j]` is 1 where i = j, and otherwise 0. They may be left empty.
    pub duals: Vec<Vec<Int>>,
}

impl Basis {
    /// Adds `factor` times vector `source` to vector `target`.
    pub(super) fn add_multiple(&mut self, target: usize, factor: &Int, source: usize) {
        if let Ok([to, from]) = self.vectors.get_disjoint_mut([target, source]) {
            add_multiple(to, factor, from);
        }
        if let Ok([to, from]) = self.duals.get_disjoint_mut([source, target]) {
            add_multiple(to, &-factor, from);
        }
    }

    pub(super) fn remove(&mut self, index: usize) -> Vec<Int> {
        self.duals.remove(index);
        self.vectors.remove(index)
    }
}

/// The factor `mantissa · 2^exponent` by which one entry counts in a vector's length.
#[derive(Clone, Copy, Debug)]
pub(super) struct Weight {
    mantissa: f64,
    exponent: i64,
}

impl Weight {
    pub(super) const ONE: Self = Self { mantissa: 1.0, exponent: 0 };

    /// `value · 2^exponent`, or 1 where rounding errors have left `value` meaningless.
    pub(super) fn new(value: f64, exponent: i64) -> Self {
        if !value.is_normal() {
            return Self::ONE;
        }
        let own = value.abs().log2() as i64;
        Self { mantissa: value.abs() * power_of_two(-own), exponent: exponent + own }
    }
}

/// A vector in doubles, in units of `2^exponent`, split along the vectors before it.
#[derive(Clone, Debug, Default)]
struct Split {
    exponent: i64,
    length: f64,
    /// The component along each earlier direction.
    along: Vec<f64>,
    /// The length of what is left.
    height: f64,
    /// The unit vector along what is left.
    direction: Vec<f64>,
}

impl Split {
    fn measure(&mut self, vector: &[Int], weights: &[Weight], earlier: &[Self]) {
        let entries = || vector.iter().zip(weights);
        let sizes = entries().filter(|(entry, _)| !entry.is_zero());
        let exponent = sizes.map(|(entry, weight)| entry.bits() + weight.exponent).max();
        self.exponent = exponent.unwrap_or(0);
        self.direction.clear();
        self.direction
            .extend(entries().map(|(v, w)| v.to_double(self.exponent - w.exponent) * w.mantissa));
        self.length = inner(&self.direction, &self.direction).sqrt();
        self.along.clear();
        let (len, directions) =
            (self.direction.len(), earlier.iter().map(|other| &other.direction));
        project_out(&mut self.direction, len, directions, |part| self.along.push(part));
        self.height = normalise(&mut self.direction, len);
    }

    /// Babai's nearest plane: passes each multiple of an earlier vector that shortens this one to
    /// `add`. Returns the most bits in a multiplier.
    fn shorten(&mut self, earlier: &[Self], mut add: impl FnMut(&Int, usize)) -> i64 {
        let mut most_bits = 0;
        for (j, other) in earlier.iter().enumerate().rev() {
            let shift = self.exponent - other.exponent;
            let excess = self.along[j].abs() - NOISE * self.length;
            if excess <= 0.501 * other.height * power_of_two(-shift) {
                continue;
            }
            let factor = Int::from_double(-self.along[j] / other.height, shift);
            let scaled = factor.to_double(shift);
            add_scaled(&mut self.along[..j], scaled, &other.along);
            self.along[j] += scaled * other.height;
            add(&factor, j);
            most_bits = most_bits.max(factor.bits());
        }
        most_bits
    }

    /// About the binary logarithm of the height.
    fn height_bits(&self) -> i64 {
        self.height.log2().clamp(-500.0, 500.0) as i64 + self.exponent
    }

    /// The binary logarithm of the length.
    fn size(&self) -> f64 {
        self.length.log2() + self.exponent as f64
    }
}

/// A reduced basis with its QR form. Only the first `weights.len()` entries of a vector count.
pub(super) struct Reduction<'a> {
    basis: &'a mut Basis,
    weights: &'a [Weight],
    splits: Vec<Split>,
}

impl<'a> Reduction<'a> {
    /// Reduces `basis` in place.
    pub(super) fn of(
        basis: &'a mut Basis,
        weights: &'a [Weight],
        control: Control<'_>,
    ) -> Result<Self, Halt> {
        let rank = basis.vectors.len();
        let mut reduction = Self { basis, weights, splits: vec![Split::default(); rank] };
        let mut swaps_left = reduction.swap_allowance();
        let mut k = 0;
        while k < rank {
            reduction.size_reduce(k, control)?;
            let place = reduction.place_for(k);
            if place < k && swaps_left > 0 {
                swaps_left -= 1;
                reduction.basis.vectors[place..=k].rotate_right(1);
                reduction.basis.duals[place..=k].rotate_right(1);
                k = place;
            } else {
                k += 1;
            }
        }
        Ok(reduction)
    }

    pub(super) fn rank(&self) -> usize {
        self.splits.len()
    }

    /// More swaps than exact LLL could make. It ends the loop should rounding errors cycle.
    fn swap_allowance(&self) -> i64 {
        let entries = self.basis.vectors.iter().flatten().map(Int::bits).max().unwrap_or(0);
        let exponents = || self.weights.iter().map(|weight| weight.exponent);
        let spread = exponents().max().unwrap_or(0) - exponents().min().unwrap_or(0);
        70 * (self.splits.len() as i64).pow(2) * (entries + spread + 8)
    }

    fn size_reduce(&mut self, k: usize, control: Control<'_>) -> Result<(), Halt> {
        let (earlier, rest) = self.splits.split_at_mut(k);
        let (split, basis) = (&mut rest[0], &mut *self.basis);
        let mut previous_size = f64::INFINITY;
        loop {
            split.measure(&basis.vectors[k], self.weights, earlier);
            let mut work = (k / 3 + 4) * self.weights.len();
            let bits = split.shorten(earlier, |factor, j| {
                basis.add_multiple(k, factor, j);
                work += (basis.vectors[k].len() + basis.duals[k].len()) * factor.work() as usize;
            });
            control.spend(work as u64)?;
            let is_accurate = bits <= TRUSTED_BITS && split.height > 1e-4 * split.length;
            if bits == 0 || is_accurate || split.size() >= previous_size {
                return Ok(());
            }
            previous_size = split.size();
        }
    }

    /// How far forward vector k moves by swaps that Lovász's condition asks for.
    fn place_for(&self, k: usize) -> usize {
        let split = &self.splits[k];
        let mut square = split.height.powi(2);
        for (j, other) in self.splits[..k].iter().enumerate().rev() {
            square += split.along[j].powi(2);
            let height = other.height * power_of_two(other.exponent - split.exponent);
            if square >= SWAP_BELOW * height.powi(2) {
                return j + 1;
            }
        }
        0
    }

    /// Adds lattice vectors to `vector` until it is about as short as its class allows.
    pub(super) fn shorten(&self, vector: &mut [Int], control: Control<'_>) -> Result<(), Halt> {
        let mut split = Split::default();
        let mut previous_size = f64::INFINITY;
        loop {
            control.spend((2 * self.splits.len() * vector.len()) as u64)?;
            split.measure(vector, self.weights, &self.splits);
            let bits = split.shorten(&self.splits, |factor, j| {
                add_multiple(vector, factor, &self.basis.vectors[j]);
            });
            if bits <= TRUSTED_BITS || split.size() >= previous_size {
                return Ok(());
            }
            previous_size = split.size();
        }
    }

    /// The dual vectors, which are the rows of R⁻¹, found by substitution. Row k begins at its
    /// diagonal, and is in units of `2^−exponent`.
    fn inverse_rows(&self) -> impl Iterator<Item = (Vec<f64>, &Split)> {
        self.splits.iter().enumerate().map(|(k, first)| {
            let mut row = Vec::with_capacity(self.splits.len() - k);
            row.push(first.height.recip());
            for later in &self.splits[k + 1..] {
                row.push(-inner(&row, &later.along[k..]) / later.height);
            }
            (row, first)
        })
    }

    /// For each coordinate, the binary logarithm of its largest value on the unit ball.
    pub(super) fn log_widths(&self) -> Vec<f64> {
        // An overflow can leave a NaN, which `min` makes infinite so that widths still compare.
        let width = |(row, first): (Vec<f64>, &Split)| {
            (0.5 * inner(&row, &row).log2() - first.exponent as f64).min(f64::INFINITY)
        };
        self.inverse_rows().map(width).collect()
    }

    /// Goes on to an HKZ basis, in the norm that R gives once it is rounded.
    pub(super) fn strengthen(self, control: Control<'_>) -> Result<Self, Halt> {
        let least = self.splits.iter().map(Split::height_bits).min().unwrap_or(0);
        let image = |split: &Split| {
            rounded(&split.along, split.height, split.exponent + ROUNDED_BITS - least)
        };
        let images: Vec<_> = self.splits.iter().map(image).collect();
        Hkz::reduce(self.basis, &images, control)?;
        Self::of(self.basis, self.weights, control)
    }

    /// An HKZ basis of the dual lattice, each form with its log width as in [`Self::log_widths`].
    /// No direction is flatter on the unit ball than the first.
    pub(super) fn flattest(&self, control: Control<'_>) -> Result<Vec<(Vec<Int>, f64)>, Halt> {
        let scale = ROUNDED_BITS + self.splits.iter().map(Split::height_bits).max().unwrap_or(0);
        // Taken from the last, with their entries reversed, the rows are triangular as R is.
        let image = |(mut row, first): (Vec<f64>, &Split)| {
            row.reverse();
            rounded(&row[..row.len() - 1], row[row.len() - 1], scale - first.exponent)
        };
        let mut images: Vec<_> = self.inverse_rows().map(image).collect();
        images.reverse();
        let vectors: Vec<_> = self.basis.duals.iter().rev().cloned().collect();
        let mut dual = Basis { duals: vec![Vec::new(); vectors.len()], vectors };
        let hkz = Hkz::reduce(&mut dual, &images, control)?;
        let width = |k: usize| 0.5 * hkz.norm(k).log2() - scale as f64;
        let widths: Vec<f64> = (0..images.len()).map(width).collect();
        Ok(dual.vectors.into_iter().zip(widths).collect())
    }
}

/// A column of a triangular matrix times `2^shift`, in integers. Its diagonal stays positive.
fn rounded(above: &[f64], diagonal: f64, shift: i64) -> Vec<Int> {
    let above = above.iter().map(|&entry| Int::from_double(entry, shift));
    above.chain([Int::from_double(diagonal, shift).max(Int::ONE)]).collect()
}

/// A reduced basis, and how it was made.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Reduced {
    /// The new vectors, roughly from the shortest up.
    pub vectors: Vec<Vec<BigInt>>,
    /// Unimodular: `vectors[k] = Σ transform[k][j] · (old vector j)`.
    pub transform: Vec<Vec<BigInt>>,
}

/// LLL-reduces linearly independent `vectors` in the Euclidean norm, with δ = 0.99.
pub fn reduce(vectors: &[Vec<BigInt>], control: Control<'_>) -> Result<Reduced, Halt> {
    reduce_then(vectors, |_, _| Ok(()), control)
}

/// Finds a Hermite–Korkine–Zolotarev basis of linearly independent `vectors`, exactly. Its first
/// vector is a shortest one of the lattice. The time is exponential in their number.
pub fn reduce_hkz(vectors: &[Vec<BigInt>], control: Control<'_>) -> Result<Reduced, Halt> {
    let finish = |basis: &mut Basis, len: usize| {
        let images: Vec<_> = basis.vectors.iter().map(|vector| vector[..len].to_vec()).collect();
        Hkz::reduce(basis, &images, control).map(drop)
    };
    reduce_then(vectors, finish, control)
}

/// `finish` gets the LLL basis, and the number of entries that count in each vector.
fn reduce_then(
    vectors: &[Vec<BigInt>],
    finish: impl FnOnce(&mut Basis, usize) -> Result<(), Halt>,
    control: Control<'_>,
) -> Result<Reduced, Halt> {
    let (rank, len) = (vectors.len(), vectors.first().map_or(0, Vec::len));
    let with_unit = |(k, vector): (usize, &Vec<BigInt>)| [to_ints(vector), unit(rank, k)].concat();
    let mut basis = Basis {
        vectors: vectors.iter().enumerate().map(with_unit).collect(),
        duals: vec![Vec::new(); rank],
    };
    Reduction::of(&mut basis, &vec![Weight::ONE; len], control)?;
    finish(&mut basis, len)?;
    let halves = basis.vectors.iter().map(|v| (to_bigs(&v[..len]), to_bigs(&v[len..])));
    let (vectors, transform) = halves.unzip();
    Ok(Reduced { vectors, transform })
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::super::int::dot;
    use super::*;
    use crate::Options;
    use crate::control::{Hooks, Monitor};

    /// For a basis of all integer points under weights, the width of a form is known outright.
    #[test]
    fn exact_steps_keep_the_lattice_and_find_the_flattest_form() {
        let options = Options::default();
        let monitor = Monitor::new(&options, Hooks::default());
        let (control, mut improved) = (monitor.control(), 0);
        for seed in 0..24 {
            let (mut rng, rank) = (Rng::with_seed(seed), 2 + seed as usize % 4 * 6);
            let row: Vec<Int> = (0..rank).map(|_| Int::from(&rng.i64(..1 << 40))).collect();
            let duals: Vec<_> = (0..rank).map(|k| unit(rank, k)).collect();
            let vectors = (0..rank).map(|k| [&duals[k][..], &row[k..=k]].concat()).collect();
            let (mut basis, weights) = (Basis { vectors, duals }, vec![Weight::ONE; rank + 1]);
            let reduction = Reduction::of(&mut basis, &weights, control).unwrap();
            let by_lll = reduction.log_widths().into_iter().fold(f64::INFINITY, f64::min);
            let forms = reduction.strengthen(control).unwrap().flattest(control).unwrap();
            // On the ball ‖x‖² + (row·x)² ≤ 1, a form f reaches ‖f‖² − (f·row)² / (1 + ‖row‖²).
            let scale = &dot(&row, &row) + &Int::ONE;
            for (form, log_width) in &forms {
                let along = dot(form, &row);
                let square = &(&dot(form, form) * &scale) - &(&along * &along);
                let exact = 0.5 * (square.log2() - scale.log2());
                assert!((exact - log_width).abs() < 0.01, "seed {seed}");
                assert!(forms[0].1 <= *log_width, "seed {seed}");
            }
            assert!(forms[0].1 < by_lll + 0.01, "seed {seed}");
            improved += u32::from(forms[0].1 < by_lll - 0.01);
            for (k, dual) in basis.duals.iter().enumerate() {
                let products: Vec<Int> = basis.vectors.iter().map(|v| dot(dual, v)).collect();
                assert!(products == unit(rank, k), "seed {seed}");
            }
        }
        assert!(improved > 0);
    }
}
