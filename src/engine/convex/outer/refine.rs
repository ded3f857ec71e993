//! The loop that finds what the simplex point violates, and pivots on it.
//!
//! It may stop at any pivot, since every basis gives a valid bound. So it stops as soon as the bound
//! prunes, or more cuts would gain little, or rounding errors keep it from gaining at all.

use super::Outer;
use super::cut::{Cut, Owner};
use super::parts::{Part, Query};
use super::simplex::Violation;
use crate::control::{Control, Halt};
use crate::linalg::inner;

/// Violations below this share of the distance from bound to threshold are left alone.
const PRECISION: f64 = 0.02;

impl Outer<'_> {
    /// Solves from the last basis, as far as is worth it at a node of a search.
    pub fn solve(&mut self, control: Control<'_>) -> Result<(), Halt> {
        self.solve_within(4, control)
    }

    /// `evaluations` is how often, for each row, an opaque part may be evaluated.
    pub(super) fn solve_within(
        &mut self,
        evaluations: usize,
        control: Control<'_>,
    ) -> Result<(), Halt> {
        let rows = self.frame.image.len() + 1;
        control.spend((self.table().len() * rows) as u64)?;
        for part in &mut self.parts {
            part.refocus(&self.simplex.point);
            if let Part::Opaque(opaque) = part {
                opaque.allowance = evaluations * rows;
            }
        }
        let patience = 15 * (rows + self.parts.len());
        for _ in 0..3 {
            if self.iterate(2 * evaluations * patience, patience, control)? {
                return Ok(());
            }
            self.simplex.shake();
        }
        self.certify();
        Ok(())
    }

    /// Pivots up to `most` times, and leaves a certificate. False, with none, if the basis becomes
    /// singular or `patience` pivots in a row gain nothing.
    fn iterate(
        &mut self,
        most: usize,
        patience: usize,
        control: Control<'_>,
    ) -> Result<bool, Halt> {
        let rows = self.frame.image.len() + 1;
        let (mut highest, mut last_gain) = (f64::NEG_INFINITY, 0);
        for count in 0.. {
            let columns = self.simplex.take_work();
            control.spend((columns * (rows + 2) / 2 + rows * rows * (rows + 8) / 2 + 50) as u64)?;
            if !self.simplex.refresh() || count > last_gain + patience {
                return Ok(false);
            }
            let objective = self.simplex.objective();
            if objective > self.threshold && self.certify() > self.threshold {
                return Ok(true);
            }
            if objective > highest {
                (highest, last_gain) = (objective, count);
            }
            if count == most {
                break;
            }
            let Some(violation) = self.find_violation(control)? else {
                self.parts.iter_mut().for_each(|part| part.settle(&self.simplex.point));
                break;
            };
            if let Violation::Cut(cut @ Cut { owner: Owner::Part(part), .. }, _) = &violation
                && self.ungrounded.contains(part)
            {
                self.ungrounded.retain(|other| other != part);
                self.simplex.leaders[*part] = cut.clone();
                self.simplex.restart();
                highest = f64::NEG_INFINITY;
            } else if let Err(violation) = self.simplex.pivot(violation) {
                if self.certificate.refutes(&self.simplex, &violation) {
                    self.certificate.bound = f64::INFINITY;
                    return Ok(true);
                }
                break;
            }
        }
        self.certify();
        Ok(true)
    }

    fn certify(&mut self) -> f64 {
        self.certificate.of_optimality(&self.simplex);
        if !self.ungrounded.is_empty() {
            self.certificate.bound = f64::NEG_INFINITY;
        }
        self.certificate.bound
    }

    /// A part whose cuts have let the point run off comes first. Then come bounds and slabs, so
    /// that parts are refined only at points that may matter.
    fn find_violation(&mut self, control: Control<'_>) -> Result<Option<Violation>, Halt> {
        if let Some(violation) = self.violated_part(true, control)? {
            return Ok(Some(violation));
        }
        match self.simplex.violated_end().or_else(|| self.violated_slab()) {
            None => self.violated_part(false, control),
            violation => Ok(violation),
        }
    }

    /// The parts take turns.
    fn violated_part(
        &mut self,
        only_astray: bool,
        control: Control<'_>,
    ) -> Result<Option<Violation>, Halt> {
        let (point, blur) = (&self.simplex.point, self.simplex.point_blur());
        let room =
            if self.cutoff.is_some() { self.threshold - self.simplex.objective() } else { 0.0 };
        let tolerance = PRECISION * room.max(0.0) / self.parts.len() as f64;
        for index in (self.next_part..self.parts.len()).chain(0..self.next_part) {
            if only_astray && !self.parts[index].is_astray(point) {
                continue;
            }
            let (level, tolerance) = match self.ungrounded.contains(&index) {
                true => (-f64::MAX / 4.0, 0.0),
                false => (self.simplex.leaders[index].at(point), tolerance),
            };
            let query = Query { point, blur, level, tolerance, owner: Owner::Part(index), control };
            if let Some((cut, excess)) = self.parts[index].separate(query)? {
                self.next_part = index + 1;
                return Ok(Some(Violation::Cut(cut, excess)));
            }
        }
        Ok(None)
    }

    fn violated_slab(&self) -> Option<Violation> {
        let (point, blur) = (&self.simplex.point, self.simplex.point_blur());
        let mut worst = (1e-8, None);
        for (index, slab) in self.slabs.iter().enumerate() {
            let (value, [low, high]) = (inner(&slab.form, point), slab.limits);
            let (side, excess) = if value > high { (1, value - high) } else { (0, low - value) };
            if excess > worst.0 {
                let cut = slab.side(index, side);
                let is_active = self.simplex.others.iter().any(|other| other.owner == cut.owner);
                if !is_active && cut.excess(point, blur, 0.0).is_some() {
                    worst = (excess, Some(Violation::Cut(cut, excess)));
                }
            }
        }
        worst.1
    }
}
