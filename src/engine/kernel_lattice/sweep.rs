//! The search of regions that share a lattice: reduce a little, try the likely nodes, and repeat
//! with more effort until the complete enumeration is cheap next to what has been spent.

use super::Stop;
use super::kernel::{Kernel, Shape};
use super::pass::{Coset, Coverage};
use super::problem::{Problem, Region};
use crate::control::Search;

/// The effort of a round over that of the one before.
const GROWTH: f64 = 3.0;
/// The complete pass runs once it costs no more than this many times a round's effort.
const PATIENCE: f64 = 10.0;
/// The share of a round's effort that goes into the basis.
const REDUCTION_SHARE: f64 = 0.3;

/// Sweeps regions, and keeps the last lattice for the next regions of its shape.
pub(super) struct Sweeper<'a> {
    problem: &'a Problem<'a>,
    kernel: Option<Kernel<'a>>,
}

impl<'a> Sweeper<'a> {
    pub(super) fn new(problem: &'a Problem<'a>) -> Self {
        Self { problem, kernel: None }
    }

    /// Offers the points of `regions`, which have one shape, until the search is closed.
    pub(super) fn sweep(
        &mut self,
        regions: &[&Region],
        search: &mut Search<'_>,
    ) -> Result<(), Stop> {
        let (problem, control) = (self.problem, search.control());
        let shape = Shape::of(problem, regions[0]);
        let _memory = control
            .reserve((problem.columns.rows + 2 * regions.len()) * 24 * shape.len().pow(2))?;
        let kernel = match self.kernel.take().filter(|kernel| kernel.shape == shape) {
            Some(kernel) => self.kernel.insert(kernel),
            None => self.kernel.insert(Kernel::new(problem, shape, control)?),
        };
        let mut effort = ((kernel.basis.len() + 1).pow(3) * regions.len()) as f64;
        // How far the last partial pass fell short of the work expected of it.
        let mut bias = 1.0;
        loop {
            let cosets = regions
                .iter()
                .filter_map(|region| Coset::new(problem, kernel, region, control).transpose());
            let cosets: Vec<Coset<'_>> = cosets.collect::<Result<_, _>>()?;
            let work = |coverage| cosets.iter().map(|coset| coset.work(coverage)).sum::<f64>();
            let is_last = work(Coverage::Complete) <= PATIENCE * effort;
            let coverage = if is_last {
                Coverage::Complete
            } else {
                widest(effort / cosets.len() as f64, |likely| work(likely) <= bias * effort)
            };
            let before = control.work();
            for coset in &cosets {
                let allowance =
                    if is_last { u64::MAX } else { (2.0 * effort) as u64 / cosets.len() as u64 };
                search.with_effort(allowance, |search| coset.search(coverage, search))?;
                if search.is_closed() {
                    return Ok(());
                }
            }
            let (spent, expected) = (control.work() - before, work(coverage));
            let kind = if is_last { "complete" } else { "partial" };
            control
                .log(|| format!("lattice: {kind} pass, work {spent} for {expected:.0} expected"));
            bias = (expected / spent.max(1) as f64).sqrt().clamp(1.0, 4.0);
            if is_last {
                return Ok(());
            }
            effort *= GROWTH;
            kernel.improve((REDUCTION_SHARE * effort) as u64, control)?;
        }
    }
}

/// The widest partial coverage that `fits`, or else the narrowest.
fn widest(effort: f64, fits: impl Fn(Coverage) -> bool) -> Coverage {
    let likely = |quarters: i32| Coverage::Likely { deviations: f64::from(quarters) / 4.0, effort };
    (-8..=12).map(likely).take_while(|&coverage| fits(coverage)).last().unwrap_or(likely(-8))
}
