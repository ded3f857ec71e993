//! The box `l ≤ x ≤ u`.

use multiversion::multiversion;
use num_traits::ToPrimitive;

use crate::Error;
use crate::number::{BigInt, Integers, Interval};

/// In a list of 64-bit lower bounds, no bound.
pub const NO_LOWER: i64 = i64::MIN;
/// In a list of 64-bit upper bounds, no bound.
pub const NO_UPPER: i64 = i64::MAX;

/// One interval for each variable, kept in 64 bits until one does not fit.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Bounds(Storage);

#[derive(Clone, Debug, PartialEq, Eq)]
enum Storage {
    /// Each finite end is less than `i64::MAX` in size.
    Narrow {
        lower: Vec<i64>,
        upper: Vec<i64>,
    },
    Wide(Vec<Interval>),
}

fn narrowed(interval: &Interval) -> Option<(i64, i64)> {
    let end = |end: &Option<BigInt>, missing| match end {
        None => Some(missing),
        Some(value) => value.to_i64().filter(|&value| is_inner(value)),
    };
    Some((end(&interval.lower, NO_LOWER)?, end(&interval.upper, NO_UPPER)?))
}

fn is_inner(value: i64) -> bool {
    -NO_UPPER < value && value < NO_UPPER
}

#[multiversion(targets("x86_64+avx512f+avx512bw+avx512dq+avx512vl", "x86_64+avx2"))]
fn all_fit(lower: &[i64], upper: &[i64]) -> bool {
    let fit = |ends: &[i64], missing| {
        ends.iter().fold(true, |all, &end| all & ((end == missing) | is_inner(end)))
    };
    fit(lower, NO_LOWER) && fit(upper, NO_UPPER)
}

/// Whether each of `low` is at most its partner in `high`. With no early exit, it is vector code.
#[multiversion(targets("x86_64+avx512f+avx512bw+avx512dq+avx512vl", "x86_64+avx2"))]
fn all_at_most(low: &[i64], high: &[i64]) -> bool {
    low.iter().zip(high).fold(true, |all, (low, high)| all & (low <= high))
}

fn widened(lower: i64, upper: i64) -> Interval {
    Interval {
        lower: (lower != NO_LOWER).then(|| lower.into()),
        upper: (upper != NO_UPPER).then(|| upper.into()),
    }
}

impl Bounds {
    /// Bounds from two lists, in which [`NO_LOWER`] and [`NO_UPPER`] stand for no bound.
    pub fn new(lower: Vec<i64>, upper: Vec<i64>) -> Result<Self, Error> {
        if lower.len() != upper.len() {
            return Err(Error::invalid(format!(
                "there are {} lower bounds and {} upper",
                lower.len(),
                upper.len()
            )));
        }
        if all_fit(&lower, &upper) {
            return Ok(Self(Storage::Narrow { lower, upper }));
        }
        Ok(lower.into_iter().zip(upper).map(|(lower, upper)| widened(lower, upper)).collect())
    }

    /// The same bounds for `len` variables.
    pub fn uniform(len: usize, lower: i64, upper: i64) -> Self {
        if len == 0 || all_fit(&[lower], &[upper]) {
            Self(Storage::Narrow { lower: vec![lower; len], upper: vec![upper; len] })
        } else {
            Self(Storage::Wide(vec![widened(lower, upper); len]))
        }
    }

    /// n.
    pub fn len(&self) -> usize {
        match &self.0 {
            Storage::Narrow { lower, .. } => lower.len(),
            Storage::Wide(intervals) => intervals.len(),
        }
    }

    /// Whether there are no variables.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The lower and the upper bounds, where all fit in 64 bits.
    pub fn narrow(&self) -> Option<(&[i64], &[i64])> {
        match &self.0 {
            Storage::Narrow { lower, upper } => Some((lower, upper)),
            Storage::Wide(_) => None,
        }
    }

    /// The bounds of one variable.
    pub fn get(&self, column: usize) -> Interval {
        match &self.0 {
            Storage::Narrow { lower, upper } => widened(lower[column], upper[column]),
            Storage::Wide(intervals) => intervals[column].clone(),
        }
    }

    /// The bounds of each variable in turn.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Interval> + '_ {
        (0..self.len()).map(|column| self.get(column))
    }

    /// Replaces the bounds of one variable.
    pub fn set(&mut self, column: usize, interval: Interval) {
        if let (Storage::Narrow { lower, upper }, Some(ends)) = (&mut self.0, narrowed(&interval)) {
            (lower[column], upper[column]) = ends;
        } else {
            *self = (0..self.len())
                .map(|j| if j == column { interval.clone() } else { self.get(j) })
                .collect();
        }
    }

    /// Appends the bounds of one more variable.
    pub fn push(&mut self, interval: Interval) {
        match (&mut self.0, narrowed(&interval)) {
            (Storage::Narrow { lower, upper }, Some(ends)) => {
                lower.push(ends.0);
                upper.push(ends.1);
            }
            (Storage::Wide(intervals), _) => intervals.push(interval),
            _ => self.0 = Storage::Wide(self.iter().chain([interval]).collect()),
        }
    }

    /// The bounds of these variables.
    #[must_use]
    pub fn select(&self, columns: &[usize]) -> Self {
        let Some((lower, upper)) = self.narrow() else {
            return columns.iter().map(|&j| self.get(j)).collect();
        };
        let pick = |ends: &[i64]| columns.iter().map(|&j| ends[j]).collect();
        Self(Storage::Narrow { lower: pick(lower), upper: pick(upper) })
    }

    /// Whether some variable has no value at all.
    pub fn cross(&self) -> bool {
        match &self.0 {
            Storage::Narrow { lower, upper } => !all_at_most(lower, upper),
            Storage::Wide(intervals) => intervals.iter().any(Interval::is_empty),
        }
    }

    /// Whether `x` is a point of the box.
    pub fn contain(&self, x: &Integers) -> bool {
        x.len() == self.len()
            && match (self.narrow(), x.narrow()) {
                (Some((lower, upper)), Some(x)) => all_at_most(lower, x) && all_at_most(x, upper),
                _ => self.iter().zip(x.iter()).all(|(interval, x)| interval.contains(&x)),
            }
    }
}

impl FromIterator<Interval> for Bounds {
    fn from_iter<I: IntoIterator<Item = Interval>>(intervals: I) -> Self {
        let mut bounds = Self::uniform(0, 0, 0);
        intervals.into_iter().for_each(|interval| bounds.push(interval));
        bounds
    }
}
