//! The integer points that meet a region's equations, as one point plus a reduced lattice.
//!
//! Equations are taken one at a time. Unimodular steps leave all basis vectors but one, the pivot,
//! with the value 0 in that row. So the others are a basis of its kernel, and the pivot alone can
//! move a point onto any right-hand side that has an integer solution.
//!
//! Lengths are measured on axes that map each range to [−1, 1], so that a region is a cube.

use super::Stop;
use super::basis::{Basis, add_exactly};
use super::problem::{Problem, Region};
use crate::control::Control;
use crate::linalg::{add_scaled, project_out};

/// One round of reduction in doubles copes with coordinates up to this size.
const LONGEST_IMAGE: f64 = (1 << 24) as f64;
const MOST_ROUNDS: usize = 24;
const BLOCK_SIZES: std::ops::RangeInclusive<usize> = 8..=48;

/// What a region does with each form. Regions of one shape share a lattice.
#[derive(Clone, PartialEq, Eq)]
pub(super) struct Shape {
    /// Each form that is an axis, with the width of its range.
    axes: Vec<(usize, i128)>,
    /// The rows that have one value.
    equations: Vec<usize>,
}

impl Shape {
    /// A row whose range holds most points anyway is no axis: it would only enlarge the ball.
    pub(super) fn of(problem: &Problem<'_>, region: &Region) -> Self {
        let n = problem.columns.count();
        let widths = region.iter().map(|range| range.width()).enumerate();
        Self {
            axes: widths
                .filter(|&(form, width)| {
                    width > 0 && (form < n || problem.is_narrow(form - n, region))
                })
                .collect(),
            equations: (n..region.len()).filter(|&form| region[form].width() == 0).collect(),
        }
    }

    /// The number of axes, and so the squared radius of the ball around the cube.
    pub(super) fn len(&self) -> usize {
        self.axes.len()
    }

    /// The mean squared length of the cube's integer points.
    pub(super) fn typical_norm(&self) -> f64 {
        self.axes.iter().map(|&(_, width)| (width as f64 + 2.0) / (3.0 * width as f64)).sum()
    }
}

/// The elimination of one equation.
struct Stage {
    form: usize,
    /// A vector whose value generates all that the row can take, and that value.
    pivot: Option<(Vec<f64>, i128)>,
    /// The kernel of this equation and those before it.
    kernel: Basis,
}

pub(super) struct Kernel<'a> {
    problem: &'a Problem<'a>,
    pub shape: Shape,
    pub basis: Basis,
    stages: Vec<Stage>,
    block_size: usize,
}

impl<'a> Kernel<'a> {
    pub(super) fn new(
        problem: &'a Problem<'a>,
        shape: Shape,
        control: Control<'_>,
    ) -> Result<Self, Stop> {
        let n = problem.columns.count();
        let free = shape.axes.iter().filter(|&&(form, _)| form < n);
        let vectors = free.map(|&(j, _)| (0..n).map(|k| f64::from(k == j)).collect()).collect();
        let basis = Basis { vectors, ..Basis::default() };
        let mut kernel =
            Self { problem, shape, basis, stages: Vec::new(), block_size: *BLOCK_SIZES.start() };
        if kernel.shape.equations.is_empty() || kernel.shape.len() > kernel.basis.len() {
            kernel.reduce(control)?;
        }
        for form in kernel.shape.equations.clone() {
            let pivot = kernel.eliminate(form, control)?;
            kernel.reduce(control)?;
            kernel.stages.push(Stage { form, pivot, kernel: kernel.basis.clone() });
        }
        Ok(kernel)
    }

    /// Brun's algorithm: the greatest value is reduced by the second greatest until one is left.
    fn eliminate(
        &mut self,
        form: usize,
        control: Control<'_>,
    ) -> Result<Option<(Vec<f64>, i128)>, Stop> {
        let mut live = Vec::new();
        for vector in std::mem::take(&mut self.basis.vectors) {
            match self.value(form, &integers(&vector))? {
                0 => self.basis.vectors.push(vector),
                value => live.push((vector, value)),
            }
        }
        live.sort_by_key(|(_, value)| value.unsigned_abs());
        while let Some((mut vector, value)) = live.pop() {
            let Some((step, divisor)) = live.last() else { return Ok(Some((vector, value))) };
            control.spend(vector.len() as u64)?;
            add_exactly(&mut vector, -(value / divisor) as f64, step)?;
            match value % divisor {
                0 => self.basis.vectors.push(vector),
                rest => {
                    let place = live.partition_point(|(_, other)| other.abs() < rest.abs());
                    live.insert(place, (vector, rest));
                }
            }
        }
        Ok(None)
    }

    fn value(&self, form: usize, x: &[i128]) -> Result<i128, Stop> {
        self.problem
            .form_at(form, x)
            .filter(|value| value.unsigned_abs() < 1 << 124)
            .ok_or(Stop::OutOfRange)
    }

    /// The basis vectors on the axes. Each coordinate is rounded at most three times.
    pub(super) fn images(&self) -> Result<Vec<Vec<f64>>, Stop> {
        let image = |vector: &Vec<f64>| {
            let exact = integers(vector);
            let coordinate = |&(form, width): &(usize, i128)| match vector.get(form) {
                Some(entry) => Ok(2.0 * entry / width as i64 as f64),
                None => Ok(2.0 * self.value(form, &exact)? as f64 / width as f64),
            };
            self.shape.axes.iter().map(coordinate).collect()
        };
        self.basis.vectors.iter().map(image).collect()
    }

    /// The point `x` on the axes, seen from the centre of `region`.
    pub(super) fn position(&self, x: &[i128], region: &Region) -> Result<Vec<f64>, Stop> {
        let coordinate = |&(form, width): &(usize, i128)| {
            Ok((2 * (self.value(form, x)? - region[form].lower) - width) as f64 / width as f64)
        };
        self.shape.axes.iter().map(coordinate).collect()
    }

    /// LLL reduction. An axis with long coordinates is shrunk at first, and grows round by round.
    fn reduce(&mut self, control: Control<'_>) -> Result<(), Stop> {
        let size = self.basis.len();
        for _ in 0..MOST_ROUNDS {
            let mut images = self.images()?;
            let mut is_shrunk = false;
            for axis in 0..self.shape.len() {
                let longest = images.iter().map(|image| image[axis].abs()).fold(0.0, f64::max);
                if longest > LONGEST_IMAGE
                    && self.shape.axes[axis].0 >= self.problem.columns.count()
                {
                    images.iter_mut().for_each(|image| image[axis] *= LONGEST_IMAGE / longest);
                    is_shrunk = true;
                }
            }
            control.spend((size * size * self.shape.len() / 16) as u64)?;
            self.basis.measure(images);
            if !self.basis.reduce(0, size, control)? {
                if is_shrunk {
                    break;
                }
                return Ok(());
            }
        }
        let images = self.images()?;
        self.basis.measure(images);
        Ok(())
    }

    /// Runs BKZ tours with growing blocks until about `effort` is spent.
    pub(super) fn improve(&mut self, effort: u64, control: Control<'_>) -> Result<(), Stop> {
        let end = control.work().saturating_add(effort);
        let largest = self.basis.len().min(*BLOCK_SIZES.end());
        while control.work() < end && self.block_size <= largest {
            self.basis.tour(self.block_size, control)?;
            self.reduce(control)?;
            self.block_size += if self.block_size < 20 { 4 } else { 1 };
        }
        Ok(())
    }

    /// A point near the centre of `region` that meets its equations. `None` if there is none.
    pub(super) fn point(&self, region: &Region) -> Result<Option<Vec<i128>>, Stop> {
        let variables = &region[..self.problem.columns.count()];
        let mut x: Vec<i128> = variables.iter().map(|range| range.lower).collect();
        for stage in &self.stages {
            let missing = region[stage.form].lower - self.value(stage.form, &x)?;
            match &stage.pivot {
                Some((pivot, value)) if missing % value == 0 => {
                    move_by(&mut x, missing / value, pivot)?
                }
                None if missing == 0 => {}
                _ => return Ok(None),
            }
            self.centre(&mut x, &stage.kernel, region)?;
        }
        self.centre(&mut x, &self.basis, region)?;
        Ok(Some(x))
    }

    /// Babai's rounding, repeated while the point is so far away that doubles blur it.
    fn centre(&self, x: &mut [i128], basis: &Basis, region: &Region) -> Result<(), Stop> {
        for _ in 0..MOST_ROUNDS {
            let (mut position, mut parts) = (self.position(x, region)?, Vec::new());
            let len = position.len();
            project_out(&mut position, len, &basis.directions, |part| parts.push(part));
            let mut farthest: f64 = 0.0;
            for k in (0..basis.len()).rev() {
                let multiple = -(parts[k] / basis.factor[k][k]).round();
                if multiple != 0.0 {
                    add_scaled(&mut parts[..=k], multiple, &basis.factor[k]);
                    move_by(x, multiple as i128, &basis.vectors[k])?;
                    farthest = farthest.max(multiple.abs());
                }
            }
            if farthest < LONGEST_IMAGE {
                break;
            }
        }
        Ok(())
    }
}

fn integers(vector: &[f64]) -> Vec<i128> {
    vector.iter().map(|&entry| (entry as i64).into()).collect()
}

/// Adds `multiple` times the basis vector `step` to `x`.
pub(super) fn move_by(x: &mut [i128], multiple: i128, step: &[f64]) -> Result<(), Stop> {
    for (entry, &step) in x.iter_mut().zip(step) {
        let moved = multiple.checked_mul((step as i64).into()).and_then(|by| entry.checked_add(by));
        *entry = moved.ok_or(Stop::OutOfRange)?;
    }
    Ok(())
}
