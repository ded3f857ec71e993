//! The span of rounded gradients, and integer rows for it.
//!
//! The span of the rows of W has a reduced echelon form whose entries are ratios of minors of W.
//! Those are small, so they can be recognised in the echelon form of rounded gradients.

use std::collections::hash_map::Entry;
use std::rc::Rc;

use num_traits::Zero;
use rustc_hash::FxHashMap;

use super::source::{Sample, largest, to_integers};
use crate::control::{Control, Halt};
use crate::lattice::reduce;
use crate::linalg::add_scaled;
use crate::number::linear::dot;
use crate::number::{BigInt, Integers, Rational, over_common_denominator, rational};

/// Doubles hold too few digits to tell more rows apart.
const MOST_MIXED_ROWS: usize = 3;
/// Denominators up to this are tried one by one.
const LARGEST_DENOMINATOR: f64 = (1 << 22) as f64;
/// A row without a small denominator is rounded to multiples of one over this.
const FINEST: f64 = (1_u64 << 36) as f64;

/// A reduced echelon form, by complete pivoting.
pub(super) struct Echelon {
    rows: Vec<Vec<f64>>,
    pivots: Vec<usize>,
    /// How far the gradients' noise may have moved an entry.
    error: f64,
}

impl Echelon {
    /// Each gradient is measured in units of its own noise, so what is left below 1 is no pivot.
    pub(super) fn of(samples: &[Rc<Sample>], control: Control<'_>) -> Result<Self, Halt> {
        let in_noise = |sample: &Rc<Sample>| {
            let noise = sample.gradient_noise.max(f64::MIN_POSITIVE);
            sample.gradient.iter().map(|entry| entry / noise).collect()
        };
        let mut rest: Vec<Vec<f64>> = samples.iter().map(in_noise).collect();
        let mut echelon = Self { rows: Vec::new(), pivots: Vec::new(), error: 0.0 };
        loop {
            let sizes = rest.iter().map(|row| largest(row)).enumerate();
            let greatest = sizes.max_by(|left, right| left.1.total_cmp(&right.1));
            let Some((index, size)) = greatest.filter(|&(_, size)| size > 1.0) else {
                return Ok(echelon);
            };
            let mut row = rest.swap_remove(index);
            control.spend((row.len() * samples.len()) as u64)?;
            let pivot = row.iter().position(|entry| entry.abs() == size).unwrap_or(0);
            let divisor = row[pivot];
            row.iter_mut().for_each(|entry| *entry /= divisor);
            for other in rest.iter_mut().chain(&mut echelon.rows) {
                let factor = -other[pivot];
                add_scaled(other, factor, &row);
            }
            echelon.rows.push(row);
            echelon.pivots.push(pivot);
            echelon.error = echelon.error.max(1.0 / size);
        }
    }

    pub(super) fn rank(&self) -> usize {
        self.rows.len()
    }

    /// Independent integer rows whose span holds this one, to within the noise.
    pub(super) fn integer_rows(&self, control: Control<'_>) -> Result<Vec<Integers>, Halt> {
        // Most gradients are far more accurate than the tolerance allows for.
        let tight = self.error * 1e-4;
        // Any number is near some fraction, but only a true one is near so small a denominator.
        if let Some(rows) = self.fractions(tight, (1e-3 / tight).sqrt(), control)? {
            return Ok(rows);
        }
        if let Some(rows) = self.relations(tight, control)? {
            return Ok(rows);
        }
        let rounded = || self.rows.iter().map(|row| scaled(row, FINEST)).collect();
        Ok(self.fractions(self.error, 0.05 / self.error, control)?.unwrap_or_else(rounded))
    }

    /// The numerators of each row, if its entries are within `error` of fractions with a
    /// common denominator up to `most`.
    fn fractions(
        &self,
        error: f64,
        most: f64,
        control: Control<'_>,
    ) -> Result<Option<Vec<Integers>>, Halt> {
        let numerators = |row: &Vec<f64>| {
            Ok(denominator(row, error, most, control)?.map(|scale| scaled(row, scale)))
        };
        self.rows
            .iter()
            .map(|row| numerators(row).transpose())
            .collect::<Option<Result<_, _>>>()
            .transpose()
    }

    /// Where the gradients mix rows of W in a fixed, irrational ratio, the span has no integer
    /// rows. But its columns keep the integer relations of those of W. This finds columns of which
    /// all others are rational combinations, and returns the weights of each as a row.
    fn relations(&self, error: f64, control: Control<'_>) -> Result<Option<Vec<Integers>>, Halt> {
        let (rank, n) = (self.rank(), self.rows.first().map_or(0, Vec::len));
        let column = |j: usize| {
            self.rows.iter().map(|row| (row[j] / error).round() as i128).collect::<Vec<_>>()
        };
        let mut generators: Vec<Vec<i128>> = self.pivots.iter().map(|&j| column(j)).collect();
        let mut weights: FxHashMap<Vec<i128>, Vec<Rational>> = FxHashMap::default();
        let mut memory = control.reserve(0)?;
        for j in 0..n {
            let Entry::Vacant(slot) = weights.entry(column(j)) else { continue };
            memory.grow(160 * (rank + MOST_MIXED_ROWS))?;
            generators.push(slot.key().clone());
            let count = generators.len();
            if let Some(relation) = relation(&generators, control)? {
                generators.pop();
                slot.insert(relation);
            } else if count <= rank + MOST_MIXED_ROWS {
                slot.insert((1..=count).map(|k| rational(u8::from(k == count))).collect());
            } else {
                return Ok(None);
            }
        }
        let row = |k: usize| {
            let entries: Vec<Rational> =
                (0..n).map(|j| weights[&column(j)].get(k).cloned().unwrap_or_default()).collect();
            Some(Integers::from(over_common_denominator(&entries).0))
                .filter(|row| row.magnitude().bits() < 32)
        };
        Ok((0..generators.len()).map(row).collect())
    }
}

fn scaled(row: &[f64], scale: f64) -> Integers {
    to_integers(row.iter().map(|entry| (entry * scale).round()))
}

/// The last of `columns` as a combination of the others, if LLL finds one far shorter than chance.
fn relation(columns: &[Vec<i128>], control: Control<'_>) -> Result<Option<Vec<Rational>>, Halt> {
    let count = columns.len();
    let with_unit = |(k, column): (usize, &Vec<i128>)| {
        let unit = (0..count).map(|i| i128::from(i == k));
        unit.chain(column.iter().copied()).map(BigInt::from).collect()
    };
    let reduced =
        reduce(&columns.iter().enumerate().map(with_unit).collect::<Vec<_>>(), control)?.vectors;
    let (shortest, own) = (&reduced[0], &reduced[0][count - 1]);
    let stands_out = dot(shortest, shortest) * 64 < dot(&reduced[1], &reduced[1]);
    let weights =
        || shortest[..count - 1].iter().map(|weight| Rational::new(-weight, own.clone())).collect();
    Ok((stands_out && !own.is_zero()).then(weights))
}

/// The least denominator up to `most` that brings each entry of `row` within `error` of a fraction.
fn denominator(
    row: &[f64],
    error: f64,
    most: f64,
    control: Control<'_>,
) -> Result<Option<f64>, Halt> {
    let misses = |entry: f64, scale: f64| {
        let scaled = (entry * scale).abs();
        (scaled - (scaled + 0.5) as i64 as f64).abs() > error * scale
    };
    // The entry that refuted one denominator is likely to refute the next.
    let mut witness = 0.0;
    for tried in 1..=most.min(LARGEST_DENOMINATOR) as usize {
        control.pace(tried, 1)?;
        let scale = tried as f64;
        if !misses(witness, scale) {
            let Some(place) = row.iter().position(|&entry| misses(entry, scale)) else {
                return Ok(Some(scale));
            };
            control.spend(place as u64)?;
            witness = row[place];
        }
    }
    Ok(None)
}
