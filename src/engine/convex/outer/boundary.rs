//! Cuts at the edge of a callback's domain, found by bisection from a point inside.
//!
//! Just outside the edge, a callback's own separating direction cuts as deep as any can. Where it
//! gives none, the domain's gauge stands in: `γ(v)` is the factor by which the domain must be
//! stretched around the inner point to reach v. It is convex, and at most 1 on the domain. Each
//! entry of any subgradient lies between a backward and a forward difference, so the cut is
//! weakened by the width of those brackets. At a corner they are wide, and the cut is of no use.

use super::cut::{Cut, Owner};
use super::opaque::Opaque;
use super::parts::Query;
use crate::control::{Control, Halt};
use crate::linalg::inner;
use crate::oracle::Evaluation;

/// Binary places of the points that are tested, and halvings of a bracket.
const PRECISION: u8 = 44;
/// The step of a difference, relative to the distance from the inner point to the edge.
const STEP: f64 = 1e-5;

/// Adds the cuts where the way from `inside` to the query's point leaves the domain.
pub(super) fn explore(
    opaque: &mut Opaque<'_>,
    inside: &[f64],
    query: Query<'_>,
) -> Result<(), Halt> {
    let Query { point, owner, control, .. } = query;
    let exit = exit_share(opaque, inside, point, [0.0, 1.0], control)?;
    opaque.learn(&between(inside, point, 0.999 * exit), owner, control)?;
    let past = opaque.learn(&between(inside, point, exit + 1e-3 * (1.0 - exit)), owner, control)?;
    // Less than a lattice step of overshoot is cheaper to branch away.
    let is_far = inside.iter().zip(point).any(|(from, to)| (1.0 - exit) * (to - from).abs() > 1.0);
    if past.is_none() && is_far && exit > 0.0 && !opaque.is_unbounded {
        let edge = between(inside, point, exit);
        gauge_cut(opaque, inside, &edge, control)?.into_iter().for_each(|cut| opaque.remember(cut));
    }
    Ok(())
}

fn between(from: &[f64], to: &[f64], share: f64) -> Vec<f64> {
    from.iter().zip(to).map(|(from, to)| from + share * (to - from)).collect()
}

/// The share of the way from `inside` to `towards` at which the domain ends, within `bracket`.
fn exit_share(
    opaque: &Opaque<'_>,
    inside: &[f64],
    towards: &[f64],
    [mut low, mut high]: [f64; 2],
    control: Control<'_>,
) -> Result<f64, Halt> {
    while high - low > (-f64::from(PRECISION)).exp2() {
        let middle = low.midpoint(high);
        let point = between(inside, towards, middle);
        let mut limits = point.iter().zip(&opaque.limits);
        let is_inside = limits.all(|(v, [least, most])| least == most || (least <= v && v <= most))
            && !matches!(opaque.look(&point, PRECISION, control)?.1, Evaluation::Outside(_));
        if is_inside { low = middle } else { high = middle }
    }
    Ok(low)
}

/// `γ(edge) + slope·(v − edge) ≤ 1`, where `γ(edge)` is 1.
fn gauge_cut(
    opaque: &Opaque<'_>,
    inside: &[f64],
    edge: &[f64],
    control: Control<'_>,
) -> Result<Option<Cut>, Halt> {
    const BRACKET: [f64; 2] = [0.9, 1.1];
    let distance = edge.iter().zip(inside).fold(0.0, |most: f64, (a, b)| most.max((a - b).abs()));
    let step = STEP * distance;
    // The callback sees doubles, so it places the edge only as well as it can tell points apart.
    let noise = 8.0 * ((-f64::from(PRECISION)).exp2() * (1.0 + distance) + opaque.resolution(edge))
        / distance;
    let (mut slope, mut slack) = (vec![0.0; edge.len()], noise);
    for (k, [least, most]) in
        opaque.limits.iter().enumerate().filter(|(_, [least, most])| least < most)
    {
        let mut differences = [-step, step];
        for difference in &mut differences {
            let mut moved = edge.to_vec();
            moved[k] += *difference;
            let share = exit_share(opaque, inside, &moved, BRACKET, control)?;
            if (share - 1.0).abs() > 0.09 {
                return Ok(None);
            }
            *difference = (share.recip() - 1.0) / *difference;
        }
        slope[k] = differences[0].midpoint(differences[1]);
        slack += ((differences[1] - slope[k]).abs() + noise / step) * (most - least);
    }
    let constant = -(inner(&slope, edge) + slack) * distance;
    let form = slope.iter().map(|entry| entry * distance).collect();
    Ok(constant.is_finite().then(|| Cut::new(form, 1.0, constant, Owner::Domain)))
}
