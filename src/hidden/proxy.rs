//! The proxy matrix W′: a reduced basis of all integer vectors in the span of the gradients.
//!
//! If H is a basis of the lattice that the columns of the gradients G generate, `H⁻¹G` is such a
//! basis. At full rank it generates the rows of W, so LLL leaves entries about as small as W's,
//! however large the gradients are. And a whole gradient has whole coordinates in it.

use std::rc::Rc;

use num_traits::{ToPrimitive, Zero};

use super::source::{Sample, largest};
use super::span::Echelon;
use crate::control::{Control, Halt, Reservation};
use crate::lattice::{Hermite, reduce};
use crate::linalg::{add_scaled, inner};
use crate::number::linear::{Inverse, dot};
use crate::number::{BigInt, Integers, Rational, ratio, to_double};
use crate::{Error, ErrorKind};

/// A rounded gradient may miss the span by this many times its noise, since W′ is rounded too.
const LENIENCE: f64 = 16.0;
/// How many gradients may refine the span without adding to its rank.
const MOST_REFINEMENTS: usize = 16;
/// The bytes held for each entry of W′, its gradients and the copies made while it is reduced.
const BYTES_PER_ENTRY: usize = 160;

/// The coordinates of a gradient in the rows of W′.
pub(super) enum Slope {
    Exact(Vec<BigInt>),
    Rounded(Vec<f64>),
}

#[derive(Default)]
pub(super) struct Proxy<'a> {
    /// The samples whose gradients span W′.
    pub samples: Vec<Rc<Sample>>,
    pub rows: Vec<Integers>,
    pub real_rows: Vec<Vec<f64>>,
    /// `(W′W′ᵀ)⁻¹`, exactly and in doubles.
    gram_inverse: Option<Inverse>,
    real_gram_inverse: Vec<Vec<f64>>,
    stated_rows: Option<usize>,
    memory: Vec<Reservation<'a>>,
}

impl<'a> Proxy<'a> {
    pub(super) fn new(stated_rows: Option<usize>) -> Self {
        Self { stated_rows, ..Self::default() }
    }

    pub(super) fn rank(&self) -> usize {
        self.rows.len()
    }

    /// Keeps `sample` for the next [`Proxy::rebuild`] if, in doubles, it adds to the rank.
    pub(super) fn collect(
        &mut self,
        sample: Rc<Sample>,
        control: Control<'a>,
    ) -> Result<bool, Halt> {
        self.keep(sample, control)?;
        let is_new = Echelon::of(&self.samples, control)?.rank() == self.samples.len();
        if !is_new {
            self.samples.pop();
            self.memory.pop();
        }
        self.expect_rank(self.samples.len())?;
        Ok(is_new)
    }

    /// Makes the span hold the gradient of `sample`, for which [`Proxy::slope`] found no place.
    pub(super) fn extend(&mut self, sample: Rc<Sample>, control: Control<'a>) -> Result<(), Halt> {
        if self.samples.len() >= self.rank() + MOST_REFINEMENTS {
            let message =
                "the gradients lie in no space of few dimensions to within the option `tolerance`";
            return Err(Error::new(ErrorKind::Callback, message).into());
        }
        self.keep(sample, control)?;
        self.rebuild(control)
    }

    fn keep(&mut self, sample: Rc<Sample>, control: Control<'a>) -> Result<(), Halt> {
        self.memory.push(control.reserve(BYTES_PER_ENTRY * sample.x.len())?);
        self.samples.push(sample);
        Ok(())
    }

    fn expect_rank(&self, rank: usize) -> Result<(), Error> {
        match self.stated_rows {
            Some(m) if rank > m => Err(Error::new(
                ErrorKind::Callback,
                format!(
                    "the gradients span {rank} dimensions, but W was said to have at most {m} rows"
                ),
            )),
            _ if rank > super::MAX_RANK => Err(Error::new(
                ErrorKind::TooLarge,
                format!(
                    "the gradients span more than {} dimensions: W has too many rows, \
                     or their errors pass the option `tolerance`",
                    super::MAX_RANK
                ),
            )),
            _ => Ok(()),
        }
    }

    /// Computes W′ from the samples kept.
    pub(super) fn rebuild(&mut self, control: Control<'_>) -> Result<(), Halt> {
        let whole = self.samples.iter().map(|sample| sample.whole_gradient.clone()).collect();
        let (rank, spanning): (usize, Vec<Integers>) = match whole {
            Some(gradients) => (self.samples.len(), gradients),
            None => {
                let echelon = Echelon::of(&self.samples, control)?;
                (echelon.rank(), echelon.integer_rows(control)?)
            }
        };
        self.expect_rank(rank)?;
        let reduced = reduce(&saturated(&spanning, control)?, control)?.vectors;
        self.rows = reduced.into_iter().map(Integers::from).collect();
        let real = |row: &Integers| Some(row.narrow()?.iter().map(|&entry| entry as f64).collect());
        self.real_rows = self.rows.iter().map(real).collect::<Option<_>>().ok_or_else(|| {
            Error::new(ErrorKind::TooLarge, "the gradients show that W has entries past 64 bits")
        })?;
        let gram: Vec<Vec<BigInt>> = self.rows.iter().map(|row| self.image(row)).collect();
        let inverse = Inverse::of(&gram).ok_or_else(dependent)?;
        let real = |entry: &BigInt| {
            to_double(&Rational::new_raw(entry.clone(), inverse.denominator.clone()))
        };
        self.real_gram_inverse =
            inverse.rows.iter().map(|row| row.iter().map(real).collect()).collect();
        self.gram_inverse = Some(inverse);
        control.log(|| format!("hidden: the gradients span {} dimensions", self.rank()));
        Ok(())
    }

    /// `W′x`, exactly.
    pub(super) fn image(&self, x: &Integers) -> Vec<BigInt> {
        self.rows.iter().map(|row| row.dot(x)).collect()
    }

    /// `W′x` in doubles.
    pub(super) fn real_image(&self, x: &[f64]) -> Vec<f64> {
        self.real_rows.iter().map(|row| inner(row, x)).collect()
    }

    /// Adds `W′ᵀ weights` to `vector`.
    pub(super) fn add_rows(&self, vector: &mut [f64], weights: impl IntoIterator<Item = f64>) {
        self.real_rows
            .iter()
            .zip(weights)
            .for_each(|(row, weight)| add_scaled(vector, weight, row));
    }

    /// The coordinates of the gradient's projection on the span, and whether it is that near.
    pub(super) fn fit(&self, sample: &Sample) -> (Vec<f64>, bool) {
        let image = self.real_image(&sample.gradient);
        let slope: Vec<f64> = self.real_gram_inverse.iter().map(|row| inner(row, &image)).collect();
        let mut rest = sample.gradient.clone();
        self.add_rows(&mut rest, slope.iter().map(|weight| -weight));
        (slope, largest(&rest) <= LENIENCE * sample.gradient_noise)
    }

    /// The coordinates of the gradient. `None` if it leaves the span.
    pub(super) fn slope(&self, sample: &Sample) -> Option<Slope> {
        if let (Some(gradient), Some(inverse)) = (&sample.whole_gradient, &self.gram_inverse) {
            // A vector lies in the span if and only if its projection is as long as itself.
            let image = self.image(gradient);
            let scaled = inverse.times(&image);
            if dot(&scaled, &image) == gradient.dot(gradient) * &inverse.denominator {
                let whole = |entry: BigInt| ratio(entry, inverse.denominator.clone()).to_integer();
                return Some(Slope::Exact(scaled.into_iter().map(whole).collect()));
            } else if self.samples.iter().all(|kept| kept.whole_gradient.is_some()) {
                return None;
            }
        }
        let (slope, fits) = self.fit(sample);
        fits.then_some(Slope::Rounded(slope))
    }
}

fn dependent() -> Error {
    Error::new(ErrorKind::Internal, "the rows of the proxy matrix are dependent")
}

/// A basis of the integer vectors in the span of the independent `rows`.
fn saturated(rows: &[Integers], control: Control<'_>) -> Result<Vec<Vec<BigInt>>, Halt> {
    let (rank, n) = (rows.len(), rows.first().map_or(0, Integers::len));
    let column =
        |j: usize| rows.iter().map(|row| row.get(j).to_i64().unwrap_or(0)).collect::<Vec<i64>>();
    let mut lattice = Hermite::new(rank);
    for j in 0..n {
        control.pace(j, 16 * rank * rank)?;
        lattice.insert(&column(j));
    }
    if lattice.rank() < rank {
        return Err(dependent().into());
    }
    // The basis is lower triangular, so each new row follows from those before it.
    let basis = lattice.basis();
    let mut result: Vec<Vec<BigInt>> = Vec::new();
    for (i, row) in rows.iter().enumerate() {
        let mut entries: Vec<BigInt> = row.iter().collect();
        for (known, vector) in result.iter().zip(&basis).filter(|(_, vector)| !vector[i].is_zero())
        {
            control.spend(16 * n as u64)?;
            entries.iter_mut().zip(known).for_each(|(entry, known)| *entry -= known * &vector[i]);
        }
        entries.iter_mut().for_each(|entry| *entry /= &basis[i][i]);
        result.push(entries);
    }
    Ok(result)
}
