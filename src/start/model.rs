//! The search on a stated model. Its rows are the groups, and the domain of g as far as the terms
//! tell it.

use num_traits::{Signed, ToPrimitive};

use super::{Column, System, is_better, is_wanted};
use crate::Solution;
use crate::control::{Control, Halt};
use crate::model::term::polyline;
use crate::model::{Model, Sense, Term};
use crate::number::{BigInt, Integers, Interval, to_double};

/// Gives a stopped `solution` a point, if it has none and one is easy to find.
pub(crate) fn supply(model: &Model, solution: &mut Solution, control: Control<'_>) {
    if is_wanted(solution) {
        // Whatever stops this search, the solve keeps the status that it has.
        _ = control.in_overtime(|control| search(model, solution, control));
        solution.exact &= control.is_exact();
        solution.seconds = control.seconds();
    }
}

fn search(model: &Model, solution: &mut Solution, control: Control<'_>) -> Result<(), Halt> {
    let _kept_point = control.reserve(model.bounds().len() * size_of::<i64>())?;
    // This point needs no copy of the model, for which there may be no room.
    if let Some((lower, upper)) = model.bounds().narrow() {
        let nearest = lower.iter().zip(upper).map(|(&lower, &upper)| lower.max(0).min(upper));
        offer(model, nearest.collect::<Vec<_>>().into(), solution, control)?;
    }
    let Some(system) = state(model, control)? else { return Ok(()) };
    let Some(x) = system.search(control)? else { return Ok(()) };
    drop(system);
    offer(model, x.into_iter().map(BigInt::from).collect(), solution, control)
}

/// Puts `x` in `solution` if it is feasible, and better than what is there.
fn offer(
    model: &Model,
    x: Integers,
    solution: &mut Solution,
    control: Control<'_>,
) -> Result<(), Halt> {
    if !model.bounds().contain(&x) || !model.groups().iter().all(|group| group.holds_at(&x)) {
        return Ok(());
    }
    let (sense, g, b) = (model.sense(), model.terms(), model.matrix().times(&x));
    let Some(cost) = Term::sum_at(g, &b, control)? else { return Ok(()) };
    let value = model.costs().at(&x) + sense.orient(cost) + model.constant();
    if is_better(&value, solution, sense, control) {
        solution.y = Term::recover_at(g, &b, control)?;
        (solution.x, solution.objective) = (Some(x), Some(value));
    }
    Ok(())
}

/// `None` where a number is too large.
fn state<'a>(model: &Model, control: Control<'a>) -> Result<Option<System<'a>>, Halt> {
    let (m, n, w) = (model.matrix().rows(), model.matrix().columns(), model.matrix().entries());
    let mut ranges = Term::common_range(model.terms(), m);
    for term in model.terms() {
        if let Term::Piecewise { row, points } = term {
            ranges[*row] = ranges[*row].intersection(&polyline::domain(points));
        }
    }
    let is_bound: Vec<bool> = ranges.iter().map(|range| *range != Interval::FREE).collect();
    let _room = control.reserve(n * size_of::<Option<usize>>())?;
    let mut group_rows = vec![None; n];
    for group in model.groups() {
        group.columns.iter().for_each(|&j| group_rows[j] = Some(ranges.len()));
        ranges.push(group.range.clone());
    }
    let column = |j: usize| {
        let entries = (0..m).filter(|&i| is_bound[i]).map(move |i| (i, w.get_i128(j * m + i)));
        entries.filter(|(_, entry)| *entry != Some(0)).chain(group_rows[j].map(|i| (i, Some(1))))
    };
    let mut count = 0;
    for j in 0..n {
        control.spend(1 + m as u64)?;
        count += column(j).count();
    }
    let mut system = System::new(ranges.iter().map(ends), n, count, control)?;
    let (sign, mut entries) =
        (if model.sense() == Sense::Minimise { 1.0 } else { -1.0 }, Vec::new());
    for j in 0..n {
        control.spend(16 + m as u64)?;
        entries.clear();
        entries.extend(column(j).map(|(i, entry)| (i, entry.unwrap_or(i128::MAX))));
        let variable = Column {
            bounds: ends(&model.bounds().get(j)),
            cost: sign * to_double(&model.costs().numerators().get(j)),
            start: model.start().and_then(|start| start.get_i128(j)).unwrap_or(0),
        };
        if !system.push(variable, &entries)? {
            return Ok(None);
        }
    }
    Ok(Some(system))
}

/// The ends in 128 bits. One that is larger is as far out of reach at the edge of that range.
pub(crate) fn ends(interval: &Interval) -> [Option<i128>; 2] {
    let saturated = |end: &BigInt| {
        end.to_i128().unwrap_or(if end.is_negative() { i128::MIN } else { i128::MAX })
    };
    [&interval.lower, &interval.upper].map(|end| end.as_ref().map(saturated))
}
