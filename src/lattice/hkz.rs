//! Hermite–Korkine–Zolotarev reduction, by Kannan's algorithm.
//!
//! In an HKZ basis each vector is a shortest one of the lattice, once those before it are
//! projected out. Kannan reduces all but the first vector recursively, which leaves the basis so
//! good that enumerating for a shortest vector takes `n^O(n)` steps, and puts that one first.
//!
//! The Gram–Schmidt data are integers, as in de Weger's form of LLL, so every test is exact.

use super::int::{Int, dot};
use super::reduction::Basis;
use super::shortest::shorter_than_first;
use crate::control::{Control, Halt};

/// Lovász's δ, as a fraction.
const SWAP_BELOW: [i64; 2] = [99, 100];
/// Up to this many vectors, enumerating in an LLL basis is faster than making a better one first.
const MOST_AFTER_LLL: usize = if cfg!(test) { 12 } else { 32 };

/// Fraction-free Gram–Schmidt data of a basis `b_0, b_1, …`.
pub(super) struct GramSchmidt {
    /// `volumes[k]` is the squared volume of the first k vectors, so `‖b*_k‖²` is the next over it.
    pub volumes: Vec<Int>,
    /// `along[i][j]` is `μ_ij · volumes[j + 1]`, for j < i.
    pub along: Vec<Vec<Int>>,
}

impl GramSchmidt {
    fn of(vectors: &[Vec<Int>], control: Control<'_>) -> Result<Self, Halt> {
        let (mut volumes, mut along) = (vec![Int::ONE], Vec::<Vec<Int>>::new());
        for (i, vector) in vectors.iter().enumerate() {
            control.spend((i * (i + vector.len()) + 1) as u64 * volumes[i].work())?;
            let mut row: Vec<Int> = Vec::with_capacity(i + 1);
            for (j, other) in vectors[..=i].iter().enumerate() {
                let above = along.get(j).unwrap_or(&row);
                let entry = (0..j).fold(dot(vector, other), |entry, k| {
                    Int::eliminate([&volumes[k + 1], &entry, &row[k], &above[k]], &volumes[k])
                });
                row.push(entry);
            }
            volumes.extend(row.pop());
            along.push(row);
        }
        Ok(Self { volumes, along })
    }

    /// The squared length of `Σ weights[k] · b_(start + k)` with the first `start` vectors
    /// projected out, times `volumes[start]`.
    pub(super) fn projected_norm(&self, start: usize, weights: &[Int]) -> Int {
        (start..start + weights.len()).rev().fold(Int::ZERO, |norm, k| {
            let mut part = &weights[k - start] * &self.volumes[k + 1];
            for (weight, row) in weights[k - start..].iter().zip(&self.along[k..]).skip(1) {
                part.add_product(weight, &row[k]);
            }
            Int::eliminate([&self.volumes[k], &norm, &-&part, &part], &self.volumes[k + 1])
        })
    }
}

/// A basis under exact reduction.
pub(super) struct Hkz<'a> {
    basis: &'a mut Basis,
    data: GramSchmidt,
    control: Control<'a>,
}

impl<'a> Hkz<'a> {
    /// Reduces `basis` in the norm in which its vectors are the linearly independent `images`.
    pub(super) fn reduce(
        basis: &'a mut Basis,
        images: &[Vec<Int>],
        control: Control<'a>,
    ) -> Result<Self, Halt> {
        let mut hkz = Self { basis, data: GramSchmidt::of(images, control)?, control };
        hkz.reduce_from(0)?;
        Ok(hkz)
    }

    /// The squared length of vector `k`.
    pub(super) fn norm(&self, k: usize) -> Int {
        let mut weights = vec![Int::ZERO; k];
        weights.push(Int::ONE);
        self.data.projected_norm(0, &weights)
    }

    fn rank(&self) -> usize {
        self.data.along.len()
    }

    /// Makes the vectors from `start` on an HKZ basis of their projection, and size-reduces them.
    fn reduce_from(&mut self, start: usize) -> Result<(), Halt> {
        if start + 1 < self.rank() {
            self.lll_from(start)?;
            while self.rank() - start > MOST_AFTER_LLL {
                self.reduce_from(start + 1)?;
                if !self.should_swap(start + 1) {
                    break;
                }
                self.lll_from(start)?;
            }
            let shorter = shorter_than_first(&self.data, start, self.control)?;
            shorter.map_or(Ok(()), |weights| self.insert(start, weights))?;
            self.reduce_from(start + 1)?;
        }
        (start..self.rank()).try_for_each(|k| self.size_reduce(k))
    }

    fn lll_from(&mut self, start: usize) -> Result<(), Halt> {
        let mut k = start + 1;
        while k < self.rank() {
            self.size_reduce(k)?;
            if self.should_swap(k) {
                self.swap(k)?;
                k = (k - 1).max(start + 1);
            } else {
                k += 1;
            }
        }
        Ok(())
    }

    /// Whether Lovász's condition fails between vectors `k − 1` and `k`.
    fn should_swap(&self, k: usize) -> bool {
        let (volumes, part) = (&self.data.volumes, &self.data.along[k][k - 1]);
        let mut swapped = &volumes[k - 1] * &volumes[k + 1];
        swapped.add_product(part, part);
        &swapped * &Int::from(&SWAP_BELOW[1])
            < &(&volumes[k] * &volumes[k]) * &Int::from(&SWAP_BELOW[0])
    }

    fn size_reduce(&mut self, k: usize) -> Result<(), Halt> {
        for j in (0..k).rev() {
            let (part, volume) = (&self.data.along[k][j], &self.data.volumes[j + 1]);
            if part.bits() + 1 >= volume.bits() && (part + part).abs() > *volume {
                self.add(k, &-&part.div_round(volume), j)?;
            }
        }
        self.control.spend(k as u64)
    }

    /// Adds `factor` times vector `source` to the later vector `target`.
    fn add(&mut self, target: usize, factor: &Int, source: usize) -> Result<(), Halt> {
        self.basis.add_multiple(target, factor, source);
        let (before, rest) = self.data.along.split_at_mut(target);
        let step = before[source].iter().chain([&self.data.volumes[source + 1]]);
        rest[0].iter_mut().zip(step).for_each(|(entry, step)| entry.add_product(factor, step));
        self.control.spend(16 * target as u64 * factor.work())
    }

    /// Exchanges vectors `k − 1` and `k`.
    fn swap(&mut self, k: usize) -> Result<(), Halt> {
        self.basis.vectors.swap(k - 1, k);
        self.basis.duals.swap(k - 1, k);
        let GramSchmidt { volumes, along } = &mut self.data;
        let part = along[k].remove(k - 1);
        let minus = -&part;
        along.swap(k - 1, k);
        let volume = Int::eliminate([&volumes[k - 1], &volumes[k + 1], &minus, &part], &volumes[k]);
        for row in &mut along[k + 1..] {
            let (first, second) = (&row[k - 1], &row[k]);
            (row[k - 1], row[k]) = (
                Int::eliminate([&volumes[k - 1], second, &minus, first], &volumes[k]),
                Int::eliminate([&volumes[k + 1], first, &part, second], &volumes[k]),
            );
        }
        along[k].push(part);
        volumes[k] = volume;
        self.control.spend(4 * (along.len() - k) as u64 * volumes[k].work())
    }

    /// Moves the combination with these `weights` to `start`, by Euclid's algorithm on neighbours.
    fn insert(&mut self, start: usize, mut weights: Vec<Int>) -> Result<(), Halt> {
        for k in (1..weights.len()).rev() {
            while !weights[k].is_zero() {
                let factor = weights[k - 1].div_round(&weights[k]);
                self.add(start + k, &factor, start + k - 1)?;
                weights[k - 1] = &weights[k - 1] - &(&factor * &weights[k]);
                self.swap(start + k)?;
                weights.swap(k - 1, k);
            }
        }
        Ok(())
    }
}
