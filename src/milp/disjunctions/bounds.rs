//! The finite bounds that a big-M form needs, for variables that state none.
//!
//! A bound is either implied by a plain row, as in any presolve, or is a dual bound (Achterberg,
//! Bixby, Gu, Rothberg and Weninger, 2020): where lowering x costs nothing, and every row that
//! asks for a large x is met from x = t on whatever the other variables are, some optimum has
//! x ≤ t. With t ≥ 0 that step makes no zero into a nonzero, so it keeps every set too.

use num_traits::{Signed, Zero};

use crate::Error;
use crate::continuous::sparse::{Row, scaled};
use crate::control::{Control, Halt};
use crate::milp::{Milp, Variable};
use crate::number::{Interval, Rational, rational, to_double};

/// A bound travels through one row in each pass. This ends a long chain of rows, which would take
/// quadratic time, with the error that asks for the bound.
const PASSES: usize = 32;

/// A larger bound is likely a stand-in for none, and is worth a pass over the rows, since a
/// large M makes Δ large. Any value is correct.
const WIDE: f64 = 1000.0;

const LOWER: usize = 0;
const UPPER: usize = 1;

type Bounds = Interval<Rational>;

/// Why an end of a variable must be finite.
#[derive(Clone, Copy)]
enum Need {
    SemiContinuous,
    Set(usize),
    Indicator(usize),
}

/// The bounds as stated, and whole for an integer variable.
pub(super) fn stated(variable: &Variable) -> Bounds {
    inward(variable.bounds.clone(), variable)
}

/// Whether a semi-continuous variable must skip values between 0 and its bounds.
pub(super) fn has_gap(variable: &Variable) -> bool {
    let (bounds, step) = (stated(variable), rational(u8::from(variable.is_integer)));
    !bounds.is_empty() && bounds.intersection(&Interval::between(-&step, step)).is_empty()
}

/// New bounds for the variables of each disjunction. They are finite wherever that is needed,
/// cover 0 for a semi-continuous variable unless the rows forbid it, and keep an optimum.
pub(super) fn derive(
    milp: &Milp,
    rows: &[Row<'_>],
    control: Control<'_>,
) -> Result<Vec<(usize, Bounds)>, Halt> {
    let needs = needs(milp, rows);
    let first_missing = |bounds: &[Bounds]| {
        let mut places = (0..needs.len()).flat_map(|j| [(j, LOWER), (j, UPPER)]);
        places.find_map(|(j, at)| {
            Some((j, at, needs[j][at].filter(|_| end(&bounds[j], at).is_none())?))
        })
    };
    let mut bounds: Vec<Bounds> = milp.variables.iter().map(hull).collect();
    let is_loose = |(bounds, needs): (&Bounds, &[Option<Need>; 2])| {
        let is_wide = |at| end(bounds, at).is_none_or(|end| to_double(end).abs() > WIDE);
        [LOWER, UPPER].into_iter().any(|at| needs[at].is_some() && is_wide(at))
    };
    let passes = if bounds.iter().zip(&needs).any(is_loose) { PASSES } else { 0 };
    for _ in 0..passes {
        let has_grown = add_implied(milp, rows, &mut bounds, control)?;
        if first_missing(&bounds).is_none()
            || !has_grown && !add_dual(milp, rows, &mut bounds, control)?
        {
            break;
        }
    }
    if let Some((j, at, need)) = first_missing(&bounds) {
        return Err(no_bound(milp, j, at, need).into());
    }
    let is_used =
        |j: usize| milp.variables[j].is_semi_continuous || needs[j].iter().any(Option::is_some);
    Ok(bounds.into_iter().enumerate().filter(|(j, _)| is_used(*j)).collect())
}

fn no_bound(milp: &Milp, j: usize, at: usize, need: Need) -> Error {
    let role = match need {
        Need::SemiContinuous if milp.variables[j].is_integer => "semi-integer".into(),
        Need::SemiContinuous => "semi-continuous".into(),
        Need::Set(k) => format!("in {}", milp.describe_set(k)),
        Need::Indicator(i) => format!("in the indicator {}", milp.describe_constraint(i)),
    };
    let (variable, bound) = (milp.describe_variable(j), ["a lower", "an upper"][at]);
    Error::invalid(format!(
        "{variable} is {role}, and so needs {bound} bound, but it has none and the rows give none"
    ))
}

fn needs(milp: &Milp, rows: &[Row<'_>]) -> Vec<[Option<Need>; 2]> {
    let own = |variable: &Variable| {
        [(variable.is_semi_continuous && has_gap(variable)).then_some(Need::SemiContinuous); 2]
    };
    let mut needs: Vec<_> = milp.variables.iter().map(own).collect();
    for (k, set) in milp.sets.iter().enumerate().filter(|(_, set)| set.restricts()) {
        set.columns.iter().for_each(|&j| needs[j] = [Some(Need::Set(k)); 2]);
    }
    for (i, constraint) in milp.constraints.iter().enumerate().filter(|c| c.1.indicator.is_some()) {
        for side in [LOWER, UPPER].into_iter().filter(|&at| end(&constraint.range, at).is_some()) {
            for (j, value) in &rows[i] {
                needs[*j][facing(side, value)].get_or_insert(Need::Indicator(i));
            }
        }
    }
    needs
}

/// Adds the bounds that the plain rows imply, and tells whether an end became finite. An end of a
/// continuous variable stays once it is finite, which keeps the fractions short.
fn add_implied(
    milp: &Milp,
    rows: &[Row<'_>],
    bounds: &mut [Bounds],
    control: Control<'_>,
) -> Result<bool, Halt> {
    let mut implied = vec![Interval::FREE; bounds.len()];
    for (row, constraint) in rows.iter().zip(&milp.constraints).filter(|c| c.1.indicator.is_none())
    {
        control.spend(256 * row.len() as u64)?;
        for ((j, value), others) in row.iter().zip(activities_of_others(row, bounds)) {
            let room = |at: usize| Some(end(&constraint.range, at)? - end(&others, 1 - at)?);
            let own = scaled(&Interval { lower: room(LOWER), upper: room(UPPER) }, &value.recip());
            implied[*j] = implied[*j].intersection(&own);
        }
    }
    let mut has_grown = false;
    for ((variable, known), implied) in milp.variables.iter().zip(bounds).zip(implied) {
        let finite = |bounds: &Bounds| (bounds.lower.is_some(), bounds.upper.is_some());
        let before = finite(known);
        if variable.is_integer {
            *known = known.intersection(&inward(implied, variable));
        } else {
            known.lower = known.lower.take().or(implied.lower);
            known.upper = known.upper.take().or(implied.upper);
        }
        has_grown |= finite(known) != before;
    }
    Ok(has_grown)
}

/// Gives missing ends their dual bounds, and tells whether there was one. An indicator row counts
/// as if it always held.
fn add_dual(
    milp: &Milp,
    rows: &[Row<'_>],
    bounds: &mut [Bounds],
    control: Control<'_>,
) -> Result<bool, Halt> {
    let candidates = |variable: &Variable| {
        let (cost, stated) = (milp.sense.orient(variable.cost.clone()), stated(variable));
        let lower = stated.upper.unwrap_or_default().min(rational(0));
        let upper = stated.lower.unwrap_or_default().max(rational(0));
        [(!cost.is_positive()).then_some(lower), (!cost.is_negative()).then_some(upper)]
    };
    let mut dual: Vec<[Option<Rational>; 2]> = milp.variables.iter().map(candidates).collect();
    // A quadratic term may make either way dear.
    milp.quadratic.iter().flat_map(|term| term.columns).for_each(|j| dual[j] = [None, None]);
    for (row, constraint) in rows.iter().zip(&milp.constraints) {
        control.spend(256 * row.len() as u64)?;
        for ((j, value), others) in row.iter().zip(activities_of_others(row, bounds)) {
            for side in [LOWER, UPPER] {
                let Some(limit) = end(&constraint.range, side) else { continue };
                let at = 1 - facing(side, value);
                let enough = end(&others, side).map(|worst| (limit - worst) / &**value);
                let outer = if at == UPPER { Rational::max } else { Rational::min };
                dual[*j][at] = dual[*j][at].take().zip(enough).map(|(a, b)| outer(a, b));
            }
        }
    }
    let mut has_grown = false;
    for ((variable, known), [lower, upper]) in milp.variables.iter().zip(bounds).zip(dual) {
        // A dual bound keeps an optimum, but not the other points that a list must hold.
        if variable.is_integer && control.options().asks_for_list() {
            continue;
        }
        let lower = lower.map(|end| if variable.is_integer { end.floor() } else { end });
        let upper = upper.map(|end| if variable.is_integer { end.ceil() } else { end });
        for (end, dual) in [(&mut known.lower, lower), (&mut known.upper, upper)] {
            if end.is_none() && dual.is_some() {
                (*end, has_grown) = (dual, true);
            }
        }
    }
    Ok(has_grown)
}

/// For each entry of `row`, the least and greatest sum of the others.
fn activities_of_others(row: &Row<'_>, bounds: &[Bounds]) -> impl Iterator<Item = Bounds> + use<> {
    let terms: Vec<Bounds> = row.iter().map(|(j, value)| scaled(&bounds[*j], value)).collect();
    let totals = [LOWER, UPPER].map(|at| {
        let finite = terms.iter().filter_map(|term| end(term, at));
        (finite.clone().sum::<Rational>(), terms.len() - finite.count())
    });
    terms.into_iter().map(move |term| {
        let [lower, upper] = [LOWER, UPPER].map(|at| match (&totals[at], end(&term, at)) {
            ((sum, 0), Some(own)) => Some(sum - own),
            ((sum, 1), None) => Some(sum.clone()),
            _ => None,
        });
        Interval { lower, upper }
    })
}

/// The least interval that holds every value of `variable`.
fn hull(variable: &Variable) -> Bounds {
    match stated(variable) {
        bounds if !variable.is_semi_continuous => bounds,
        bounds if bounds.is_empty() => Interval::exactly(Rational::zero()),
        Interval { lower, upper } => Interval {
            lower: lower.map(|end| end.min(Rational::zero())),
            upper: upper.map(|end| end.max(Rational::zero())),
        },
    }
}

fn inward(bounds: Bounds, variable: &Variable) -> Bounds {
    let is_whole = bounds.lower.iter().chain(&bounds.upper).all(Rational::is_integer);
    if variable.is_integer && !is_whole { bounds.integers().to_rational() } else { bounds }
}

fn end(bounds: &Bounds, at: usize) -> Option<&Rational> {
    if at == LOWER { bounds.lower.as_ref() } else { bounds.upper.as_ref() }
}

/// The end of a variable at which its term, with this `coefficient`, is nearest to breaking `side`.
fn facing(side: usize, coefficient: &Rational) -> usize {
    side ^ usize::from(coefficient.is_negative())
}
