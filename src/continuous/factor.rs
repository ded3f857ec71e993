//! Sparse LU factors of a square matrix, over doubles or over the residues modulo a prime.
//!
//! Each pivot comes from a row with one entry, or else from the column with the fewest entries
//! and its shortest row that is numerically safe. That keeps the fill low at little cost.

use crate::control::{Control, Halt, Lease};

/// A pivot is at least this share of the largest entry in its column.
const PIVOT_THRESHOLD: f64 = 0.1;
/// A column with no entry above this size counts as zero.
const SINGULAR_BELOW: f64 = 1e-11;

/// The arithmetic of the entries. The default element is zero.
pub(crate) trait Field {
    type Element: Copy + Default + PartialEq;

    fn product(&self, a: Self::Element, b: Self::Element) -> Self::Element;
    /// `a − b·c`.
    fn minus_product(&self, a: Self::Element, b: Self::Element, c: Self::Element) -> Self::Element;
    fn inverse(&self, a: Self::Element) -> Self::Element;
    /// How good a pivot `a` makes.
    fn size(a: Self::Element) -> f64;
}

#[derive(Debug)]
pub(super) struct Doubles;

impl Field for Doubles {
    type Element = f64;

    fn product(&self, a: f64, b: f64) -> f64 {
        a * b
    }

    fn minus_product(&self, a: f64, b: f64, c: f64) -> f64 {
        a - b * c
    }

    fn inverse(&self, a: f64) -> f64 {
        a.recip()
    }

    fn size(a: f64) -> f64 {
        a.abs()
    }
}

#[derive(Clone, Debug)]
struct Pivot<E> {
    row: usize,
    column: usize,
    inverse: E,
    /// In `entries`, the multipliers for other rows lie from here to `upper`.
    lower: usize,
    /// In `entries`, the rest of the pivot's row lies from here to `end`.
    upper: usize,
    end: usize,
}

/// The factors of a matrix M.
#[derive(Debug, Default)]
pub(super) struct Factors<E> {
    pivots: Vec<Pivot<E>>,
    entries: Vec<(usize, E)>,
    /// For the entries that were filled in. The matrix has booked room for its own.
    lease: Lease,
}

/// `(column, row)` pairs: a unit vector of the row in place of each column makes M regular.
pub(super) struct Singular(pub Vec<(usize, usize)>);

impl<E: Copy + Default + PartialEq> Factors<E> {
    /// Factors the matrix with these columns of `(row, entry)` pairs.
    pub fn new<F: Field<Element = E>>(
        field: &F,
        columns: impl ExactSizeIterator<Item = impl Iterator<Item = (usize, E)>>,
        control: Control<'_>,
    ) -> Result<Result<Self, Singular>, Halt> {
        let size = columns.len();
        let mut active = Active::new(columns);
        let mut factors = Self { pivots: Vec::with_capacity(size), ..Self::default() };
        let mut fill_bytes = 0;
        while let Some((row, column)) = active.choose::<F>() {
            let work = active.rows[row].len() * active.counts[column];
            let fill = active.eliminate(field, row, column, &mut factors);
            if fill > 0 {
                fill_bytes += fill * size_of::<(usize, E)>();
                control.renew(&mut factors.lease, 4 * fill_bytes)?;
            }
            control.spend(work as u64 + 8)?;
        }
        control.renew(&mut factors.lease, 2 * fill_bytes)?;
        Ok(if factors.pivots.len() == size { Ok(factors) } else { Err(factors.unmatched(size)) })
    }

    fn unmatched(&self, size: usize) -> Singular {
        let (mut rows, mut columns) = (vec![true; size], vec![true; size]);
        for pivot in &self.pivots {
            (rows[pivot.row], columns[pivot.column]) = (false, false);
        }
        let left = |open: Vec<bool>| (0..size).filter(move |&index| open[index]);
        Singular(left(columns).zip(left(rows)).collect())
    }

    /// About the multiplications in one solve.
    pub fn work(&self) -> usize {
        self.entries.len() + self.pivots.len()
    }

    /// Solves `M·solution = rhs` for several right-hand sides in one pass, and spoils `rhs`.
    pub fn solve<F: Field<Element = E>, const LANES: usize>(
        &self,
        field: &F,
        rhs: &mut [[E; LANES]],
        solution: &mut [[E; LANES]],
    ) {
        let subtract = |from: &mut [E; LANES], factor: E, other: [E; LANES]| {
            *from =
                std::array::from_fn(|lane| field.minus_product(from[lane], factor, other[lane]));
        };
        for pivot in self.pivots.iter().filter(|pivot| pivot.lower < pivot.upper) {
            let value = rhs[pivot.row];
            for &(row, multiplier) in &self.entries[pivot.lower..pivot.upper] {
                subtract(&mut rhs[row], multiplier, value);
            }
        }
        for pivot in self.pivots.iter().rev() {
            let mut value = rhs[pivot.row];
            for &(column, entry) in &self.entries[pivot.upper..pivot.end] {
                subtract(&mut value, entry, solution[column]);
            }
            solution[pivot.column] = value.map(|value| field.product(pivot.inverse, value));
        }
    }

    /// Solves `Mᵀ·solution = rhs`, and spoils `rhs`.
    pub fn solve_transposed<F: Field<Element = E>>(
        &self,
        field: &F,
        rhs: &mut [E],
        solution: &mut [E],
    ) {
        for pivot in &self.pivots {
            let value = field.product(pivot.inverse, rhs[pivot.column]);
            solution[pivot.row] = value;
            if value != E::default() {
                for &(column, entry) in &self.entries[pivot.upper..pivot.end] {
                    rhs[column] = field.minus_product(rhs[column], entry, value);
                }
            }
        }
        for pivot in self.pivots.iter().rev().filter(|pivot| pivot.lower < pivot.upper) {
            solution[pivot.row] = (self.entries[pivot.lower..pivot.upper].iter())
                .fold(solution[pivot.row], |value, &(row, multiplier)| {
                    field.minus_product(value, multiplier, solution[row])
                });
        }
    }
}

/// The part of the matrix that has no pivot yet. A finished row is empty.
struct Active<E> {
    rows: Vec<Vec<(usize, E)>>,
    /// The rows that hold each column, and some that are finished.
    patterns: Vec<Vec<usize>>,
    /// The entries left in each column.
    counts: Vec<usize>,
    /// Columns by the count that they had when filed. Stale ones are skipped.
    by_count: Vec<Vec<usize>>,
    lowest_count: usize,
    short_rows: Vec<usize>,
    /// Where each column stands in the row being changed.
    slots: Vec<usize>,
}

impl<E: Copy + Default + PartialEq> Active<E> {
    fn new(columns: impl ExactSizeIterator<Item = impl Iterator<Item = (usize, E)>>) -> Self {
        let size = columns.len();
        let mut active = Self {
            rows: vec![Vec::new(); size],
            patterns: Vec::with_capacity(size),
            counts: Vec::with_capacity(size),
            by_count: vec![Vec::new(); size + 1],
            lowest_count: 1,
            short_rows: Vec::new(),
            slots: vec![0; size],
        };
        for (column, entries) in columns.enumerate() {
            let pattern: Vec<usize> = entries
                .map(|(row, entry)| {
                    active.rows[row].push((column, entry));
                    row
                })
                .collect();
            active.counts.push(pattern.len());
            active.by_count[pattern.len()].push(column);
            active.patterns.push(pattern);
        }
        active.short_rows.extend((0..size).filter(|&row| active.rows[row].len() == 1));
        active
    }

    fn choose<F: Field<Element = E>>(&mut self) -> Option<(usize, usize)> {
        loop {
            let column = self.next_column()?;
            if let Some(row) = self.best_row::<F>(column) {
                return Some((row, column));
            }
            for &row in &self.patterns[column] {
                self.rows[row].retain(|&(other, _)| other != column);
            }
            self.counts[column] = 0;
        }
    }

    fn next_column(&mut self) -> Option<usize> {
        loop {
            if self.lowest_count > 1
                && let Some(row) = self.short_rows.pop()
            {
                if let [(column, _)] = self.rows[row][..] {
                    return Some(column);
                }
                continue;
            }
            match self.by_count.get_mut(self.lowest_count)?.pop() {
                Some(column) if self.counts[column] == self.lowest_count => return Some(column),
                Some(_) => {}
                None => self.lowest_count += 1,
            }
        }
    }

    fn best_row<F: Field<Element = E>>(&self, column: usize) -> Option<usize> {
        let sizes = self.patterns[column].iter().filter_map(|&row| {
            let (_, entry) = self.rows[row].iter().find(|(other, _)| *other == column)?;
            Some((row, F::size(*entry)))
        });
        let largest = sizes.clone().fold(0.0, |largest, (_, size)| size.max(largest));
        let least = (PIVOT_THRESHOLD * largest).max(SINGULAR_BELOW);
        let safe = sizes.filter(|&(_, size)| size >= least).map(|(row, _)| row);
        safe.min_by_key(|&row| self.rows[row].len())
    }

    /// Takes the pivot, and returns the number of entries that this fills in.
    fn eliminate<F: Field<Element = E>>(
        &mut self,
        field: &F,
        row: usize,
        column: usize,
        factors: &mut Factors<E>,
    ) -> usize {
        let mut rest = std::mem::take(&mut self.rows[row]);
        let inverse = field.inverse(take_entry(&mut rest, column).unwrap_or_default());
        let (lower, mut fill) = (factors.entries.len(), 0);
        for other in std::mem::take(&mut self.patterns[column]) {
            let Some(entry) = take_entry(&mut self.rows[other], column) else { continue };
            if entry != E::default() {
                let multiplier = field.product(entry, inverse);
                factors.entries.push((other, multiplier));
                fill += self.subtract(field, other, multiplier, &rest);
            }
            if self.rows[other].len() == 1 {
                self.short_rows.push(other);
            }
        }
        self.counts[column] = 0;
        for &(other, _) in &rest {
            self.counts[other] -= 1;
            if self.counts[other] > 0 {
                self.by_count[self.counts[other]].push(other);
                self.lowest_count = self.lowest_count.min(self.counts[other]);
            }
        }
        let upper = factors.entries.len();
        factors.entries.extend(rest.iter().filter(|(_, entry)| *entry != E::default()));
        factors.pivots.push(Pivot {
            row,
            column,
            inverse,
            lower,
            upper,
            end: factors.entries.len(),
        });
        fill
    }

    /// Subtracts a multiple of the pivot's row from `row`, and returns the number of new entries.
    fn subtract<F: Field<Element = E>>(
        &mut self,
        field: &F,
        row: usize,
        multiplier: E,
        pivot_row: &[(usize, E)],
    ) -> usize {
        let target = &mut self.rows[row];
        let before = target.len();
        target.iter().enumerate().for_each(|(slot, &(column, _))| self.slots[column] = slot);
        for &(column, entry) in pivot_row {
            // A slot left by an earlier row is told apart by the column that stands in it.
            match target.get_mut(self.slots[column]).filter(|(held, _)| *held == column) {
                Some((_, value)) => *value = field.minus_product(*value, multiplier, entry),
                None => {
                    target.push((column, field.minus_product(E::default(), multiplier, entry)));
                    self.patterns[column].push(row);
                    self.counts[column] += 1;
                }
            }
        }
        target.len() - before
    }
}

fn take_entry<E>(row: &mut Vec<(usize, E)>, column: usize) -> Option<E> {
    let slot = row.iter().position(|(other, _)| *other == column)?;
    Some(row.swap_remove(slot).1)
}
