//! A list of integers of any size.

use multiversion::multiversion;
use num_bigint::BigInt;
use num_traits::ToPrimitive;

/// Integers kept as `i64` until one does not fit.
///
/// The narrow form never holds `i64::MIN`, so each of its values can be negated.
#[derive(Clone, Debug)]
pub struct Integers(Storage);

#[derive(Clone, Debug)]
enum Storage {
    Narrow(Vec<i64>),
    Wide(Vec<BigInt>),
}

fn narrowed(value: &BigInt) -> Option<i64> {
    value.to_i64().filter(|&v| v != i64::MIN)
}

// These loops run several times in each call from C, so they have no branch to keep them scalar.

#[multiversion(targets("x86_64+avx512f+avx512bw+avx512dq+avx512vl", "x86_64+avx2"))]
fn has_least(values: &[i64]) -> bool {
    values.iter().fold(false, |has, &value| has | (value == i64::MIN))
}

/// The inner product, if the sizes of the factors show that it fits in 64 bits.
#[multiversion(targets("x86_64+avx512f+avx512bw+avx512dq+avx512vl", "x86_64+avx2"))]
fn short_dot(left: &[i64], right: &[i64]) -> Option<i64> {
    let (mut sum, mut left_bits, mut right_bits) = (0_i64, 0, 0);
    for (&a, &b) in left.iter().zip(right) {
        sum = sum.wrapping_add(a.wrapping_mul(b));
        left_bits |= a.wrapping_abs();
        right_bits |= b.wrapping_abs();
    }
    left_bits.checked_mul(right_bits)?.checked_mul(left.len() as i64).map(|_| sum)
}

impl Integers {
    /// `len` zeros.
    pub fn zeros(len: usize) -> Self {
        Self(Storage::Narrow(vec![0; len]))
    }

    /// How many there are.
    pub fn len(&self) -> usize {
        match &self.0 {
            Storage::Narrow(values) => values.len(),
            Storage::Wide(values) => values.len(),
        }
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// All values, where all fit in 64 bits.
    #[inline]
    pub fn narrow(&self) -> Option<&[i64]> {
        match &self.0 {
            Storage::Narrow(values) => Some(values),
            Storage::Wide(_) => None,
        }
    }

    /// The value at `index`.
    #[inline]
    pub fn get(&self, index: usize) -> BigInt {
        match &self.0 {
            Storage::Narrow(values) => values[index].into(),
            Storage::Wide(values) => values[index].clone(),
        }
    }

    /// The value at `index`, if it fits in 128 bits. It never allocates.
    #[inline(always)]
    pub(crate) fn get_i128(&self, index: usize) -> Option<i128> {
        match &self.0 {
            Storage::Narrow(values) => Some(values[index].into()),
            Storage::Wide(values) => values[index].to_i128(),
        }
    }

    /// The values in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = BigInt> + '_ {
        (0..self.len()).map(|index| self.get(index))
    }

    /// Replaces the value at `index`.
    pub fn set(&mut self, index: usize, value: BigInt) {
        match (&mut self.0, narrowed(&value)) {
            (Storage::Narrow(values), Some(small)) => values[index] = small,
            (Storage::Wide(values), Some(_)) if narrowed(&values[index]).is_none() => {
                values[index] = value;
                *self = std::mem::take(values).into();
            }
            _ => self.widen()[index] = value,
        }
    }

    /// Appends a value.
    pub fn push(&mut self, value: BigInt) {
        match (&mut self.0, narrowed(&value)) {
            (Storage::Narrow(values), Some(small)) => values.push(small),
            _ => self.widen().push(value),
        }
    }

    /// Appends a 64-bit value.
    #[inline]
    pub fn push_narrow(&mut self, value: i64) {
        match &mut self.0 {
            Storage::Narrow(values) if value != i64::MIN => values.push(value),
            _ => self.widen().push(value.into()),
        }
    }

    /// The values at `indices`, in that order.
    #[must_use]
    pub fn select(&self, indices: impl IntoIterator<Item = usize>) -> Self {
        let indices = indices.into_iter();
        match &self.0 {
            Storage::Narrow(values) => Self(Storage::Narrow(indices.map(|i| values[i]).collect())),
            Storage::Wide(values) => indices.map(|i| values[i].clone()).collect(),
        }
    }

    /// Each value with its sign changed.
    #[must_use]
    pub fn negated(&self) -> Self {
        Self(match &self.0 {
            Storage::Narrow(values) => {
                Storage::Narrow(values.iter().map(|v| v.wrapping_neg()).collect())
            }
            Storage::Wide(values) => Storage::Wide(values.iter().map(|v| -v).collect()),
        })
    }

    /// Whether every value is zero.
    pub fn all_zero(&self) -> bool {
        self.narrow().is_some_and(|values| values.iter().all(|&v| v == 0))
    }

    /// The largest absolute value, or zero where there is none.
    pub fn magnitude(&self) -> BigInt {
        match &self.0 {
            Storage::Narrow(values) => {
                values.iter().map(|v| v.unsigned_abs()).max().unwrap_or(0).into()
            }
            Storage::Wide(values) => {
                values.iter().map(BigInt::magnitude).max().cloned().unwrap_or_default().into()
            }
        }
    }

    /// The exact inner product.
    pub fn dot(&self, other: &Self) -> BigInt {
        if let (Some(left), Some(right)) = (self.narrow(), other.narrow()) {
            let sum = short_dot(left, right).map(i128::from).or_else(|| {
                let mut products =
                    left.iter().zip(right).map(|(&a, &b)| i128::from(a) * i128::from(b));
                products.try_fold(0, i128::checked_add)
            });
            if let Some(sum) = sum {
                return sum.into();
            }
        }
        let nonzero = (0..self.len().min(other.len())).filter(|&k| other.get_i128(k) != Some(0));
        nonzero.map(|k| self.get(k) * other.get(k)).sum()
    }

    /// Sets the entries at `indices` to `values`.
    pub(crate) fn scatter(&mut self, indices: &[usize], values: &Self) {
        indices.iter().zip(values.iter()).for_each(|(&index, value)| self.set(index, value));
    }

    fn widen(&mut self) -> &mut Vec<BigInt> {
        if let Storage::Narrow(values) = &self.0 {
            self.0 = Storage::Wide(values.iter().map(|&v| v.into()).collect());
        }
        let Storage::Wide(values) = &mut self.0 else { unreachable!("widened above") };
        values
    }
}

impl Default for Integers {
    fn default() -> Self {
        Self::zeros(0)
    }
}

impl PartialEq for Integers {
    fn eq(&self, other: &Self) -> bool {
        match (self.narrow(), other.narrow()) {
            (Some(left), Some(right)) => left == right,
            _ => self.iter().eq(other.iter()),
        }
    }
}

impl Eq for Integers {}

impl From<Vec<i64>> for Integers {
    fn from(values: Vec<i64>) -> Self {
        let must_widen = has_least(&values);
        let mut integers = Self(Storage::Narrow(values));
        if must_widen {
            integers.widen();
        }
        integers
    }
}

impl From<Vec<BigInt>> for Integers {
    fn from(values: Vec<BigInt>) -> Self {
        let narrow: Option<Vec<i64>> = values.iter().map(narrowed).collect();
        Self(narrow.map_or(Storage::Wide(values), Storage::Narrow))
    }
}

impl FromIterator<BigInt> for Integers {
    fn from_iter<I: IntoIterator<Item = BigInt>>(values: I) -> Self {
        let mut integers = Self::default();
        values.into_iter().for_each(|value| integers.push(value));
        integers
    }
}
