//! What all bases of one problem share: which columns may be basic, and how far an optimum can
//! lie from a vertex.
//!
//! A free variable has no bound to sit on. So a largest independent set of free columns is in
//! every basis. Each other free column is a combination of those, and a multiple of it can be
//! traded for them without changing `Wx`. That trade either costs nothing, and the variable may
//! be taken as not negative, or it is a ray along which the objective falls.

use num_traits::{One, Pow, Signed, ToPrimitive, Zero};

use super::vertex::{Placer, placer};
use crate::columns::add_activity;
use crate::control::{Control, Halt};
use crate::model::{Columns, Matrix};
use crate::number::linear::{Span, dot};
use crate::number::{BigInt, Interval};
use crate::oracle::Oracle;
use crate::oracle::query::identity;

pub(super) struct Instance<'a> {
    pub(super) columns: Columns<'a>,
    pub(super) oracle: &'a dyn Oracle,
    /// The free columns that are in every basis.
    pub(super) forced: Vec<usize>,
    /// The columns that the rest of a basis is chosen from, in rising order.
    pub(super) candidates: Vec<usize>,
    /// The rank of the columns that are not fixed.
    pub(super) rank: usize,
    /// Unit columns that make each basis square.
    pub(super) padding: Vec<Vec<BigInt>>,
    pub(super) identity: Matrix,
    pub(super) proximity: Proximity,
    pub(super) placer: Box<dyn Placer>,
}

/// How far some optimum lies from the vertex of `min c·x, Wx = b` for its own b.
pub(super) struct Proximity {
    /// In all variables together.
    pub(super) total: u64,
    /// In any one variable.
    pub(super) each: u64,
}

impl<'a> Instance<'a> {
    pub(super) fn new(
        columns: Columns<'a>,
        oracle: &'a dyn Oracle,
        control: Control<'_>,
    ) -> Result<Self, Halt> {
        let rows = columns.matrix.rows();
        let (mut span, mut forced, mut candidates) = (Span::default(), Vec::new(), Vec::new());
        let (mut row_sizes, mut longest) = (vec![BigInt::zero(); rows], BigInt::zero());
        let mut moving = 0_usize;
        for (j, range) in columns.bounds.iter().enumerate() {
            control.spend(16 * (rows * rows + 1) as u64)?;
            let column = columns.matrix.column(j);
            if range.point().is_some() || column.iter().all(BigInt::is_zero) {
                continue;
            }
            moving += 1;
            longest = longest.max(dot(&column, &column));
            for (size, entry) in row_sizes.iter_mut().zip(&column) {
                *size = entry.abs().max(std::mem::take(size));
            }
            if range != Interval::FREE {
                candidates.push(j);
            } else if span.insert(&column) {
                forced.push(j);
            }
        }
        for &j in &candidates {
            if span.rank() < rows {
                control.spend(16 * (rows * rows) as u64)?;
                span.insert(&columns.matrix.column(j));
            }
        }
        let (rank, identity) = (span.rank(), identity(rows));
        let padding = (0..rows).map(|i| identity.column(i)).filter(|unit| span.insert(unit));
        // By Hadamard's inequality no minor of the moving columns is larger.
        let largest_minor = Pow::pow(longest.sqrt() + 1_u8, rank);
        Ok(Self {
            columns,
            oracle,
            forced,
            candidates,
            rank,
            padding: padding.collect(),
            proximity: Proximity::new(&row_sizes, rank, moving, &largest_minor),
            placer: placer(columns, &largest_minor),
            identity,
        })
    }

    pub(super) fn rows(&self) -> usize {
        self.identity.rows()
    }

    /// Every set of candidates that has the size to complete a basis, in lexicographic order.
    pub(super) fn choices(&self) -> impl Iterator<Item = Vec<usize>> {
        let (count, size) = (self.candidates.len(), self.rank - self.forced.len());
        let advance = move |positions: &Vec<usize>| {
            let last = (0..size).rfind(|&i| positions[i] + size - i < count)?;
            let rest = (positions[last] + 1..).take(size - last);
            Some(positions[..last].iter().copied().chain(rest).collect())
        };
        std::iter::successors(Some((0..size).collect()), advance)
            .map(|positions| positions.into_iter().map(|at| self.candidates[at]).collect())
    }
}

impl Proximity {
    /// `row_sizes` holds each Δᵢ, the largest size of an entry in row i.
    ///
    /// This is the better of two theorems, which both hold for the optimum nearest to the vertex.
    ///
    /// Eisenbrand and Weismantel bound the total by `r·Π(2rΔᵢ + 1)` over r independent rows.
    /// Cook, Gerards, Schrijver and Tardos write the difference as `n − r` circuits, each with a
    /// weight below 1, and a circuit has at most `r + 1` entries, which are minors of W.
    fn new(row_sizes: &[BigInt], rank: usize, columns: usize, largest_minor: &BigInt) -> Self {
        let mut sizes = row_sizes.to_vec();
        sizes.sort_unstable();
        let widths = sizes.iter().rev().take(rank).map(|size| size * 2_u8 * rank + BigInt::one());
        let steinitz = widths.product::<BigInt>() * rank;
        let each = largest_minor * (columns - rank);
        // No search gets through 2⁶⁴ steps, so a bound that saturates never ends one.
        let total = steinitz.min(&each * (rank + 1)).to_u64().unwrap_or(u64::MAX);
        Self { total, each: each.to_u64().map_or(total, |each| each.min(total)) }
    }
}

/// The smallest box that holds `Wx` for every real x in `ranges`.
pub(super) fn image(
    rows: usize,
    columns: impl Iterator<Item = (Vec<BigInt>, Interval)>,
) -> Vec<Interval> {
    let mut sums = vec![Interval::exactly(0); rows];
    for (column, range) in columns {
        sums.iter_mut().zip(&column).for_each(|(sum, entry)| add_activity(sum, entry, &range));
    }
    sums
}

/// The distance between the ends, where both exist.
pub(super) fn width(range: &Interval) -> Option<BigInt> {
    Some(range.upper.as_ref()? - range.lower.as_ref()?)
}
