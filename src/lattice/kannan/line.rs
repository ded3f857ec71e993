//! The last dimension: a search along one line, with no linear program.
//!
//! The cut at a point excludes that point and everything on its uphill side. Steps alternate
//! between the middle of what is left, which bounds their number by the logarithm of the length,
//! and the zero of the interpolated slope, which ends the search at once on a parabola.

use super::evaluator::{Evaluator, Stop};
use super::slab::{Form, Fraction, LOWER, Slab, UPPER};
use super::tableau::Tableau;
use crate::lattice::coset::Coset;
use crate::lattice::int::{Int, add_multiple, dot};

/// How a line search ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum LineEnd {
    /// No point of the line beats the incumbent.
    Done,
    /// None within the assumed ends does.
    DoneWithin,
    /// An evaluation did not tell on which side to go on.
    Lost,
}

/// The points `origin + z · step` that may still beat the incumbent.
struct Segment<'a> {
    origin: &'a [Int],
    step: &'a [Int],
    ends: [Option<Int>; 2],
    assumed: [bool; 2],
}

/// The latest cut on one side of the minimum, and where it was made.
type Flank = Option<(Int, Slab)>;

impl Segment<'_> {
    fn point(&self, z: &Int) -> Vec<Int> {
        let mut point = self.origin.to_vec();
        add_multiple(&mut point, z, self.step);
        point
    }

    fn limit(&mut self, side: usize, end: Int, is_assumed: bool) {
        let is_known = |old: &Int| if side == LOWER { *old > end } else { *old < end };
        if !self.ends[side].as_ref().is_some_and(is_known) {
            self.assumed[side] = is_assumed;
            self.ends[side] = Some(end);
        }
    }

    fn clip(&mut self, slab: &Slab, level: Option<&Fraction>) {
        let (start, slope) = (slab.form.at(self.origin), slab.form.at(self.step));
        for (side, end) in slab.ends_below(level).into_iter().enumerate() {
            let Some(end) = end else { continue };
            let (way, is_assumed) = (&end - &start, slab.assumed[side]);
            if slope.is_zero() {
                if if side == LOWER { start < end } else { start > end } {
                    (self.ends, self.assumed) =
                        ([Some(Int::ONE), Some(Int::ZERO)], [is_assumed; 2]);
                }
            } else if (side == LOWER) == slope.sign().is_gt() {
                self.limit(LOWER, way.div_ceil(&slope), is_assumed);
            } else {
                self.limit(UPPER, way.div_floor(&slope), is_assumed);
            }
        }
    }

    /// Its ends, unless it is empty.
    fn range(&self) -> Option<(Int, Int)> {
        self.ends[LOWER].clone().zip(self.ends[UPPER].clone()).filter(|(low, high)| low <= high)
    }

    /// Where the slope, interpolated between the flanks, is zero.
    fn level_point(&self, flanks: &[Flank; 2]) -> Option<Int> {
        let [Some((low, left)), Some((high, right))] = flanks else { return None };
        let steepness = |form: &Form| form.at(self.step).log2() - form.height.log2();
        let share = (1.0 + (steepness(&right.form) - steepness(&left.form)).exp2()).recip();
        let length = high - low;
        Some(low + &Int::from_double(share * length.to_double(length.bits()), length.bits()))
    }
}

/// Searches the part of the line `coset` that `tableau` allows.
pub(super) fn search(
    coset: &Coset,
    tableau: &Tableau,
    evaluator: &mut Evaluator<'_, '_, '_>,
) -> Result<LineEnd, Stop> {
    let (origin, step) = (&coset.origin[..], &coset.basis.vectors[0][..]);
    let mut segment = Segment { origin, step, ends: [None, None], assumed: [false; 2] };
    tableau.slabs().for_each(|slab| segment.clip(slab, evaluator.ceiling()));
    let mut flanks: [Flank; 2] = [None, None];
    let mut is_lost = false;
    let mut interpolates = false;
    while let Some((low, high)) = segment.range().filter(|_| !is_lost) {
        let guess = segment.level_point(&flanks).filter(|_| interpolates);
        interpolates = guess.is_none();
        let middle = || (&low + &high).div_floor(&Int::from(&2));
        let z = guess.map_or_else(middle, |z| z.clamp(low.clone(), high.clone()));
        let reading = evaluator.read(&segment.point(&z), &Int::ONE, true)?;
        if let Some(cut) = reading.cut {
            segment.clip(&cut, evaluator.ceiling());
            let is_right = cut.form.at(step).sign().is_lt() == cut.ends[LOWER].is_some();
            flanks[usize::from(is_right)] = Some((z.clone(), cut));
        }
        flanks.iter().flatten().for_each(|(_, cut)| segment.clip(cut, evaluator.ceiling()));
        is_lost = !exclude(&mut segment, &z, coset, evaluator.best.as_deref());
    }
    flanks.into_iter().flatten().for_each(|(_, cut)| evaluator.share(cut, origin.len()));
    Ok(match (is_lost, segment.assumed) {
        (true, _) => LineEnd::Lost,
        (false, [false, false]) => LineEnd::Done,
        _ => LineEnd::DoneWithin,
    })
}

/// Takes z out of the segment where no cut has, which means that it lies outside the domain.
/// Tells whether what is left is still one segment.
fn exclude(segment: &mut Segment<'_>, z: &Int, coset: &Coset, inside: Option<&[Int]>) -> bool {
    let Some((low, high)) = segment.range().filter(|(low, high)| low <= z && z <= high) else {
        return true;
    };
    let place = |point: &[Int]| {
        let dual = &coset.basis.duals[0];
        Some(&dot(dual, point) - &dot(dual, segment.origin)).filter(|z| segment.point(z) == point)
    };
    // The domain is convex, so none of it lies beyond z as seen from a point inside.
    let (side, is_assumed) = match inside.and_then(place) {
        Some(known) => (if known < *z { UPPER } else { LOWER }, false),
        None if *z == low => (LOWER, segment.assumed[LOWER]),
        None if *z == high => (UPPER, segment.assumed[UPPER]),
        None => return false,
    };
    segment.limit(side, if side == LOWER { z + &Int::ONE } else { z - &Int::ONE }, is_assumed);
    true
}
