//! Limits for the moves that have none, or only a distant one.
//!
//! A row bounds a move by the room that everything else leaves. And where g is a range, a move that
//! costs no less than nothing is of no use once it meets, by itself, every side that it helps.

use super::node::Ranges;
use super::problem::Problem;
use crate::model::{NO_LOWER, NO_UPPER, Term};
use crate::presolve::blocks::Menus;

/// A limit can open the way to another, as a slack's does. Few models gain after this many.
const PASSES: usize = 4;

pub(super) fn limit_moves(problem: &Problem<'_>, menus: &mut Menus, sides: &Ranges) {
    for _ in 0..PASSES {
        // For each row and sign, the least signed offset, and the signed sides.
        let ends: Vec<[_; 2]> = (0..problem.rows)
            .map(|row| {
                [1, -1].map(|sign| (least(problem, menus, row, sign), signed(sides[row], sign)))
            })
            .collect();
        for alternative in &mut menus.alternatives {
            for (place, index) in (0..).zip(alternative.moves.clone()) {
                let one = &mut menus.moves[index as usize];
                let is_unseen = problem.image(one.direction).iter().all(|&entry| entry == 0);
                let is_idle = (is_unseen || Term::are_ranges(&problem.g))
                    && problem.costs[one.direction as usize] >= 0;
                let quota = if place < alternative.counted { alternative.quota.0 } else { 0 };
                let (mut most, mut enough) =
                    (i128::from(one.upper), is_idle.then_some(quota.into()));
                for (&entry, ends) in
                    problem.image(one.direction).iter().zip(&ends).filter(|(e, _)| **e != 0)
                {
                    let ((least, (lower, upper)), size) =
                        (ends[usize::from(entry < 0)], i128::from(entry.abs()));
                    if let Some((least, upper)) = least.zip(upper) {
                        most = most.min(((upper - least) / size).max(0));
                    }
                    if let Some(lower) = lower {
                        enough = enough
                            .zip(least)
                            .map(|(n, least): (i128, _)| n.max((lower - least + size - 1) / size));
                    }
                }
                one.upper = most.min(enough.unwrap_or(most)) as i64;
            }
        }
        if menus.moves.iter().all(|one| one.upper != NO_UPPER) {
            break;
        }
    }
}

fn signed((lower, upper): (i64, i64), sign: i64) -> (Option<i128>, Option<i128>) {
    let end = |end: i64, none: i64| (end != none).then(|| i128::from(end * sign));
    let (lower, upper) = (end(lower, NO_LOWER), end(upper, NO_UPPER));
    if sign > 0 { (lower, upper) } else { (upper, lower) }
}

/// A number at or below `sign` times a row's offset, for every point.
fn least(problem: &Problem<'_>, menus: &Menus, row: usize, sign: i64) -> Option<i128> {
    let entry = |direction: u32| i128::from(problem.image(direction)[row] * sign);
    let mut total = 0_i128;
    for block in 0..menus.blocks.len() {
        let mut lowest = 0;
        for alternative in menus.alternatives_of(block) {
            let mut own = entry(alternative.direction);
            for one in menus.moves_of(alternative).iter().filter(|one| entry(one.direction) < 0) {
                let upper = Some(one.upper).filter(|&upper| upper != NO_UPPER)?;
                own = own.checked_add(entry(one.direction) * i128::from(upper))?;
            }
            lowest = own.min(lowest);
        }
        total = total.checked_add(lowest).filter(|total| *total > -1 << 120)?;
    }
    Some(total)
}
