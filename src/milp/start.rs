//! A point for a stopped solve, sought in the program's own rows, so that it needs no structure.
//!
//! The search takes integers. Each row is scaled to them, and each continuous variable moves on
//! the finest grid that keeps its entries whole. Its points are then exactly feasible.

use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive};

use super::check::Point;
use super::{Milp, Variable};
use crate::control::{Control, Halt};
use crate::number::{BigInt, Interval, Rational, common_denominator, ratio, to_double};
use crate::start::model::ends;
use crate::start::{Column, System, is_better, is_wanted};
use crate::{Sense, Solution};

/// A row with a continuous variable is scaled by this much more. It has every small divisor, so
/// that the grid holds the common fractions.
const REFINEMENT: i128 = 5040;

/// Gives a stopped `solution` a point, if it has none and one is easy to find.
pub(super) fn supply(milp: &Milp, solution: &mut Solution, control: Control<'_>) {
    if is_wanted(solution) {
        // Whatever stops this search, the solve keeps the status that it has.
        _ = control.in_overtime(|control| {
            // This point needs no copy of the program, for which there may be no room.
            offer(milp, nearest_to_zero(milp, control)?, solution, control)?;
            search(milp, control)?.map_or(Ok(()), |point| offer(milp, point, solution, control))
        });
    }
}

/// Puts `point` in `solution` if it is feasible, and better than what is there.
fn offer(
    milp: &Milp,
    point: Point,
    solution: &mut Solution,
    control: Control<'_>,
) -> Result<(), Halt> {
    let _room = control.reserve(Point::bytes(milp))?;
    if let Ok(value) = point.value(milp)
        && is_better(&value, solution, milp.sense, control)
    {
        let (x, y) = point.into_parts(milp);
        (solution.x, solution.y, solution.objective) = (Some(x), y, Some(value));
    }
    Ok(())
}

fn nearest_to_zero(milp: &Milp, control: Control<'_>) -> Result<Point, Halt> {
    let _room = control.reserve(Point::bytes(milp))?;
    let mut point = Point::zeros(milp.variables.len());
    for (j, variable) in milp.variables.iter().enumerate() {
        control.pace(j, 8)?;
        let lower = variable.bounds.lower.iter().filter(|end| end.is_positive());
        let upper = variable.bounds.upper.iter().filter(|end| end.is_negative());
        point.set(lower.chain(upper).take(1).map(|end| (j, end.clone())));
    }
    Ok(point)
}

fn search(milp: &Milp, control: Control<'_>) -> Result<Option<Point>, Halt> {
    let (rows, columns) = (milp.constraints.len(), milp.variables.len());
    let _scales = control.reserve((rows + columns) * (size_of::<i128>() + 1))?;
    let Some(scales) = row_scales(milp, control)? else { return Ok(None) };
    let ranges = milp.constraints.iter().zip(&scales).map(|(row, &scale)| grid(&row.range, scale));
    let count = milp.variables.iter().map(|variable| variable.entries.len()).sum();
    let mut system = System::new(ranges, columns, count, control)?;
    let (mut units, mut entries) = (Vec::with_capacity(columns), Vec::new());
    for (j, variable) in milp.variables.iter().enumerate() {
        control.spend(64 + 16 * variable.entries.len() as u64)?;
        let Some(unit) = scale_column(variable, &scales, &mut entries) else { return Ok(None) };
        let cost = to_double(variable.cost.numer()) / to_double(variable.cost.denom());
        let start = milp.start.as_ref().map(|start| (&start[j] * BigInt::from(unit)).round());
        let column = Column {
            bounds: grid(&variable.bounds, unit),
            cost: if milp.sense == Sense::Minimise { cost } else { -cost } / unit as f64,
            start: start.and_then(|start| start.numer().to_i128()).unwrap_or(0),
        };
        if !system.push(column, &entries)? {
            return Ok(None);
        }
        units.push(unit);
    }
    let Some(x) = system.search(control)? else { return Ok(None) };
    drop(system);
    let mut point = Point::zeros(columns);
    let steps = x.into_iter().zip(units).enumerate().filter(|(_, (steps, _))| *steps != 0);
    point.set(steps.map(|(j, (steps, unit))| (j, ratio(steps.into(), unit.into()))));
    Ok(Some(point))
}

/// The integers in `scale · interval`.
fn grid(interval: &Interval<Rational>, scale: i128) -> [Option<i128>; 2] {
    let round = |end: &Option<Rational>, divide: fn(&BigInt, &BigInt) -> BigInt| {
        let end = end.as_ref()?;
        let top = if scale == 1 { end.numer().clone() } else { end.numer() * scale };
        Some(if end.denom().is_one() { top } else { divide(&top, end.denom()) })
    };
    ends(&Interval {
        lower: round(&interval.lower, BigInt::div_ceil),
        upper: round(&interval.upper, BigInt::div_floor),
    })
}

/// The steps in one unit of a variable that put its bounds on the grid.
fn coarse_unit(variable: &Variable) -> Option<i128> {
    let Interval { lower, upper } = &variable.bounds;
    if variable.is_integer {
        Some(1)
    } else {
        common_denominator(lower.iter().chain(upper)).to_i128()
    }
}

/// For each row, a factor that makes its entries whole. `None` where one passes 128 bits.
fn row_scales(milp: &Milp, control: Control<'_>) -> Result<Option<Vec<i128>>, Halt> {
    let mut scales = vec![1; milp.constraints.len()];
    let mut is_continuous = vec![false; scales.len()];
    for variable in &milp.variables {
        control.spend(8 + 8 * variable.entries.len() as u64)?;
        let unit = coarse_unit(variable);
        for (i, entry) in &variable.entries {
            is_continuous[*i] |= !variable.is_integer;
            if unit.and_then(|unit| include(&mut scales[*i], entry.denom(), unit)).is_none() {
                return Ok(None);
            }
        }
    }
    for (i, scale) in scales.iter_mut().enumerate().filter(|(i, _)| is_continuous[*i]) {
        control.spend(16)?;
        let Interval { lower, upper } = &milp.constraints[i].range;
        let sides = include(scale, &common_denominator(lower.iter().chain(upper)), 1);
        let Some(finer) = sides.and_then(|()| scale.checked_mul(REFINEMENT)) else {
            return Ok(None);
        };
        *scale = finer;
    }
    Ok(Some(scales))
}

/// Makes `scale` a multiple of `denominator · unit`.
fn include(scale: &mut i128, denominator: &BigInt, unit: i128) -> Option<()> {
    let divisor = denominator.to_i128()?.checked_mul(unit)?;
    if divisor > 1 && *scale % divisor != 0 {
        *scale = (*scale / scale.gcd(&divisor)).checked_mul(divisor)?;
    }
    Some(())
}

/// Writes what one step of `variable` adds to each scaled row, and returns the steps in one unit.
fn scale_column(
    variable: &Variable,
    scales: &[i128],
    entries: &mut Vec<(usize, i128)>,
) -> Option<i128> {
    let unit = coarse_unit(variable)?;
    entries.clear();
    for (i, entry) in &variable.entries {
        let divisor = entry.denom().to_i128()? * unit;
        let factor = if divisor == 1 { scales[*i] } else { scales[*i] / divisor };
        entries
            .push((*i, entry.numer().to_i128()?.checked_mul(factor).filter(|&a| a > i128::MIN)?));
    }
    if variable.is_integer {
        return Some(unit);
    }
    let common = entries.iter().fold(0, |common: i128, (_, entry)| common.gcd(entry)).max(1);
    entries.iter_mut().for_each(|(_, entry)| *entry /= common);
    unit.checked_mul(common)
}
