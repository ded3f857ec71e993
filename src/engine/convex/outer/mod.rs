//! The continuous relaxation, by outer approximation in doubles, with bounds that are proofs.
//!
//! g is split into `parts`, each of which yields cuts on demand. `simplex` minimises over the cuts
//! in the m-dimensional dual, and `certificate` turns its multipliers into a rigorous bound. All
//! numbers are measured from an integer point, the frame's origin. Where rounding errors would
//! matter, the origin moves to the relaxation's optimum, and they become small.

mod boundary;
mod certificate;
mod cut;
mod frame;

mod opaque;
mod parts;
mod ratio;
mod refine;
mod simplex;
mod table;
mod view;

use std::rc::Rc;

use certificate::Certificate;
use cut::{Cut, Owner, Slab, axis};
use frame::Frame;
use parts::Part;
use simplex::Simplex;
use table::Table;

use super::problem::Problem;
use crate::control::{Control, Halt, Reservation, Search};
use crate::linalg::inner;
use crate::model::Narrow;
use crate::number::{BigInt, Rational, from_double, to_double};

/// A relaxation of a problem, over a box of x and some slabs of b that may both be changed.
#[derive(Clone)]
pub(super) struct Outer<'a> {
    frame: Frame,
    simplex: Simplex,
    slabs: Vec<Slab>,
    parts: Vec<Part<'a>>,
    /// The parts that have no cut yet, so that no bound holds.
    ungrounded: Vec<usize>,
    next_part: usize,
    certificate: Certificate,
    /// The cutoff last seen, and the value, measured from the origin, above which nothing beats it.
    cutoff: Option<Rational>,
    threshold: f64,
    denominator: Option<BigInt>,
}

/// The outcome of setting up a relaxation.
pub(super) enum Root<'a> {
    /// Solved, with its memory booked.
    Solved(Box<Outer<'a>>, Reservation<'a>),
    /// No point beats the cutoff.
    Exhausted,
    /// Doubles cannot describe the problem.
    OutOfRange,
}

impl<'a> Outer<'a> {
    /// Relaxes `problem`, and moves the origin to the optimum while rounding errors could matter.
    pub fn root<'s: 'a>(problem: &'a Problem<'a>, search: &Search<'s>) -> Result<Root<'a>, Halt> {
        let columns = problem.columns;
        let mut root = Self::at(problem, columns, super::nearest_to_zero(columns), false, search)?;
        for _ in 0..2 {
            let Root::Solved(outer, _) = &root else { break };
            if outer.certificate.error <= 0.1 * granule(outer.denominator.as_ref()).max(1e-4) {
                break;
            }
            let origin = outer.rounded();
            drop(root);
            root = Self::at(problem, columns, origin, true, search)?;
        }
        Ok(root)
    }

    /// Relaxes `problem` with these `columns` in place of its own, from an `origin` in their box.
    pub fn at<'s: 'a>(
        problem: &'a Problem<'a>,
        columns: Narrow<'_>,
        origin: Vec<i64>,
        is_central: bool,
        search: &Search<'s>,
    ) -> Result<Root<'a>, Halt> {
        let control = search.control();
        let (m, n) = (columns.rows, columns.count());
        // Each row has a dense form as a slab and one as a curve, and the basis has three tables.
        let forms = size_of::<f64>() * m * (2 * m + 3 * m.min(n));
        let memory = control.reserve(2 * n * Table::bytes_per_column(m) + forms)?;
        let Some(table) = Table::new(columns, &origin, control)? else {
            return Ok(Root::OutOfRange);
        };
        let is_clipped = table.is_clipped;
        let nothing = if is_clipped { Root::OutOfRange } else { Root::Exhausted };
        let Some(mut frame) = Frame::new(problem, columns, &table, origin, is_central) else {
            return Ok(nothing);
        };
        let parts = frame.parts(problem, control)?;
        let mut outer = Self::new(frame, table, parts, problem.denominator(), control)?;
        if !is_clipped {
            outer.aim(search);
        }
        outer.solve_within(20, control)?;
        Ok(if outer.is_pruned() {
            nothing
        } else if outer.is_unbounded() {
            Root::OutOfRange
        } else {
            Root::Solved(Box::new(outer), memory)
        })
    }

    fn new(
        frame: Frame,
        table: Table,
        mut parts: Vec<Part<'a>>,
        denominator: Option<BigInt>,
        control: Control<'_>,
    ) -> Result<Self, Halt> {
        let rows = frame.image.len();
        let (mut leaders, mut ungrounded) = (Vec::new(), Vec::new());
        for (index, part) in parts.iter_mut().enumerate() {
            let owner = Owner::Part(index);
            leaders.push(part.first_cut(owner, control)?.unwrap_or_else(|| {
                ungrounded.push(index);
                Cut::new(axis(rows, 0), 0.0, 0.0, owner)
            }));
        }
        let slab = |k: usize| {
            control.spend(rows as u64)?;
            Ok(Slab { form: axis(rows, k), limits: frame.limits[k] })
        };
        Ok(Self {
            slabs: (0..rows).map(slab).collect::<Result<_, Halt>>()?,
            frame,
            simplex: Simplex::new(
                table,
                leaders,
                (1e-5 * granule(denominator.as_ref())).max(1e-11),
            ),
            parts,
            ungrounded,
            next_part: 0,
            certificate: Certificate::default(),
            cutoff: None,
            threshold: f64::MAX,
            denominator,
        })
    }

    /// Takes note of the search's cutoff.
    pub fn aim(&mut self, search: &Search<'_>) {
        let Some(cutoff) = search.cutoff().filter(|&new| self.cutoff.as_ref() != Some(new)) else {
            return;
        };
        let control = search.control();
        let best_wanted = match &self.denominator {
            Some(unit) => Rational::new((cutoff * unit).ceil().to_integer() - 1, unit.clone()),
            None => cutoff.clone(),
        };
        let mut threshold = to_double(&(best_wanted - &self.frame.base)).next_up();
        if self.denominator.is_none() && !control.is_exact() {
            let slack = control.options().tolerance * to_double(cutoff).abs().max(1.0);
            // A threshold of −∞ would prune every node.
            if slack.is_finite() {
                threshold = (threshold - slack).max(f64::MIN);
            }
        }
        self.threshold = threshold.min(f64::MAX);
        self.cutoff = Some(cutoff.clone());
    }

    /// Adds a slab on `form·δ` that holds every reachable point. Returns its number and its limits.
    pub fn add_slab(&mut self, form: Rc<[f64]>) -> (usize, [f64; 2]) {
        let terms = form
            .iter()
            .zip(&self.frame.limits)
            .map(|(a, [low, high])| a.abs() * low.abs().max(high.abs()));
        let radius = (terms.sum::<f64>() * (1.0 + 1e-9)).ceil();
        self.slabs.push(Slab { form, limits: [-radius, radius] });
        (self.slabs.len() - 1, [-radius, radius])
    }

    pub fn set_slab(&mut self, index: usize, limits: [f64; 2]) {
        self.slabs[index].limits = limits;
        for cut in &mut self.simplex.others {
            if let Owner::Slab(owner, side) = cut.owner
                && owner == index
            {
                *cut = self.slabs[index].side(index, side);
            }
        }
    }

    /// `form·δ` at the current point.
    pub fn slab_value(&self, index: usize) -> f64 {
        inner(&self.slabs[index].form, &self.simplex.point)
    }

    /// No point of the current region is lower, measured from the origin.
    pub fn bound(&self) -> f64 {
        self.certificate.bound
    }

    /// How far `bound` may rise before it rules out every wanted point. Negative once it does.
    pub fn room_above(&self, bound: f64) -> f64 {
        self.threshold - bound
    }

    pub fn is_pruned(&self) -> bool {
        self.bound() > self.threshold
    }

    /// Whether the rounding error may keep the bound a whole granule below a value that it equals.
    pub fn may_miss_a_tie(&self) -> bool {
        self.certificate.error >= 0.1 * granule(self.denominator.as_ref())
    }

    /// Whether an opaque part turned out to be −∞, which cuts cannot express.
    pub fn is_unbounded(&self) -> bool {
        self.parts.iter().any(|part| matches!(part, Part::Opaque(opaque) if opaque.is_unbounded))
    }

    /// A finite `bound` in the model's terms, raised to the next value that the objective can take.
    pub fn exact_bound(&self, bound: f64) -> Option<Rational> {
        let bound =
            from_double(bound).ok().filter(|_| !self.table().is_clipped)? + &self.frame.base;
        Some(match &self.denominator {
            Some(unit) => (bound * unit).ceil() / unit,
            None => bound,
        })
    }
}

/// The least difference between two objective values, or zero if none is known.
fn granule(denominator: Option<&BigInt>) -> f64 {
    denominator.map_or(0.0, |unit| to_double(unit).recip())
}
