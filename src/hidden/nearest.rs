//! Wolfe's algorithm for the point of a polytope that is nearest to the origin.
//!
//! It keeps a few vertices with positive weights, asks for the vertex that is lowest along the
//! current point, and moves to the nearest point of their hull. It works in doubles, as a guide.

use crate::control::Halt;
use crate::linalg::{add_scaled, inner, normalise, project_out};

/// A point of the polytope, with its weight and the caller's name for it.
pub(super) struct Corner<T> {
    pub label: T,
    pub weight: f64,
    position: Vec<f64>,
}

/// Corners whose weighted sum is the nearest point. `start` is any point of the polytope, and
/// `lowest(p)` gives a vertex v with the least `p·v`.
pub(super) fn nearest<T>(
    start: (T, Vec<f64>),
    mut lowest: impl FnMut(&[f64]) -> Result<(T, Vec<f64>), Halt>,
) -> Result<Vec<Corner<T>>, Halt> {
    let (label, mut point) = start;
    let dimension = point.len();
    let mut corners = vec![Corner { label, weight: 1.0, position: point.clone() }];
    for _ in 0..40 * dimension {
        let (label, position) = lowest(&point)?;
        let step = difference(&position, &point);
        let descends =
            -inner(&point, &step) > 1e-11 * (inner(&point, &point) * inner(&step, &step)).sqrt();
        if !descends {
            break;
        }
        corners.push(Corner { label, weight: 0.0, position });
        if !settle(&mut corners) || corners.len() > dimension {
            break;
        }
        point.fill(0.0);
        corners.iter().for_each(|corner| add_scaled(&mut point, corner.weight, &corner.position));
    }
    Ok(corners)
}

pub(super) fn difference(left: &[f64], right: &[f64]) -> Vec<f64> {
    left.iter().zip(right).map(|(left, right)| left - right).collect()
}

/// Moves the weights to the nearest point of the corners' hull, and drops those that fall to zero.
/// `false` if the corners are too near to dependent.
fn settle<T>(corners: &mut Vec<Corner<T>>) -> bool {
    loop {
        let Some(goal) = affine_weights(corners) else { return false };
        let shares = corners.iter().zip(&goal).enumerate().filter(|(_, (_, goal))| **goal < 0.0);
        let blocking = shares
            .map(|(index, (corner, goal))| (index, corner.weight / (corner.weight - goal)))
            .min_by(|left, right| left.1.total_cmp(&right.1));
        let share = blocking.map_or(1.0, |(_, share)| share);
        for (corner, goal) in corners.iter_mut().zip(goal) {
            corner.weight += share * (goal - corner.weight);
        }
        match blocking {
            Some((index, _)) => drop(corners.remove(index)),
            None => return true,
        }
    }
}

/// The weights of the nearest point in the corners' affine hull, by least squares.
fn affine_weights<T>(corners: &[Corner<T>]) -> Option<Vec<f64>> {
    let base = &corners[0].position;
    // Each orthonormal direction, followed by the weights of the corners that make it.
    let (mut directions, len) = (Vec::<Vec<f64>>::new(), base.len());
    let mut weights = vec![0.0; corners.len()];
    weights[0] = 1.0;
    for (index, corner) in corners.iter().enumerate().skip(1) {
        let mut edge = difference(&corner.position, base);
        let length = inner(&edge, &edge).sqrt();
        edge.resize(len + corners.len(), 0.0);
        (edge[len], edge[len + index]) = (-1.0, 1.0);
        project_out(&mut edge, len, directions.iter().chain(&directions), drop);
        (length > 0.0 && normalise(&mut edge, len) > 1e-12 * length).then_some(())?;
        add_scaled(&mut weights, -inner(base, &edge), &edge[len..]);
        directions.push(edge);
    }
    weights.iter().all(|weight| weight.is_finite()).then_some(weights)
}
