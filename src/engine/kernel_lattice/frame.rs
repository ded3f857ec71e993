//! Orthonormal coordinates for one search, and a proven bound on their rounding errors.
//!
//! A point of the lattice is `y = e_d + Σ z_j e_j` on the F axes, with integers `z_0 … z_{d−1}`.
//! The directions `q_i` are whatever doubles Gram–Schmidt gives: the bound is measured on them,
//! and assumes nothing about how they were made. The tree works with `t̂_i = Σ_{j ≥ i} z_j R_ij`,
//! where `R_ij` is the computed `q_i·e_j`, in place of the true `t_i = q_i·y`. For y in the cube:
//!
//! 1. `‖t‖ ≤ ρ = √F (1 + 10⁻⁸)`, once `‖QQᵀ − I‖ ≤ 10⁻⁸` is checked.
//! 2. `|t̂_i − t_i| ≤ Σ |z_j| δ_j`. Here `δ_j` is the largest `|R_ij|` below the diagonal, plus
//!    `γ‖e_j‖` with `γ = 4 (F + 4) ε` for the rounding of `e_j`, of `R_ij` and of the sum.
//! 3. `|z_j| ≤ Z = 2κ (ρ + 2‖e_d‖)`, where κ is the ∞-norm of the computed inverse of R, once
//!    `κ Σ δ_j ≤ 1/8` is checked. That check also covers the rounding of the inverse.
//!
//! So `‖t̂ − t‖ ≤ drift = √(d + 1) (Z Σ δ_j + δ_d)`, and either test of the tree errs by less than
//! `3ρ · drift + drift²`. Its sums in single precision add less than `2⁻²² (F + 8)²`.

use super::Stop;
use crate::linalg::{add_scaled, inner, project_out};

const LARGEST_SKEW: f64 = 1e-8;
const LARGEST_DRIFT: f64 = 0.05;

pub(super) struct Frame {
    /// `q_0 … q_d`. The last is zero where the lattice passes through the cube's centre.
    pub directions: Vec<Vec<f64>>,
    /// Column j holds `R_0j … R_jj`.
    pub factor: Vec<Vec<f64>>,
    /// A test that fails by more than this fails in exact arithmetic too.
    pub margin: f64,
}

impl Frame {
    /// `images` are `e_0 … e_d`.
    pub(super) fn new(images: &[Vec<f64>]) -> Result<Self, Stop> {
        let directions = orthonormal(images);
        let (dimension, axes) = (images.len() - 1, images[0].len() as f64);
        let rounding = 4.0 * (axes + 4.0) * f64::EPSILON;
        let (mut factor, mut leaks) = (Vec::new(), Vec::new());
        for (j, image) in images.iter().enumerate() {
            let mut column: Vec<f64> = directions.iter().map(|q| inner(q, image)).collect();
            let below = column.drain(j + 1..).fold(0.0, |most: f64, entry| most.max(entry.abs()));
            leaks.push(below + rounding * inner(image, image).sqrt());
            factor.push(column);
        }
        let radius = axes.sqrt() * (1.0 + LARGEST_SKEW);
        let leak: f64 = leaks[..dimension].iter().sum();
        let inverse = inverse_norm(&factor[..dimension]);
        let origin = inner(&images[dimension], &images[dimension]).sqrt();
        let largest_weight = 2.0 * inverse * (radius + 2.0 * origin);
        let drift = (images.len() as f64).sqrt() * (largest_weight * leak + leaks[dimension]);
        let is_sound = skew(&directions) + rounding * images.len() as f64 <= LARGEST_SKEW
            && factor.iter().enumerate().take(dimension).all(|(j, column)| column[j] > 0.0)
            && inverse * leak <= 0.125
            && drift <= LARGEST_DRIFT;
        let single = 2.0 * f64::from(f32::EPSILON) * (axes + 8.0).powi(2);
        let margin = 3.0 * radius * drift + drift * drift + 3.0 * axes * LARGEST_SKEW + single;
        if is_sound { Ok(Self { directions, factor, margin }) } else { Err(Stop::OutOfRange) }
    }

    /// d.
    pub(super) fn dimension(&self) -> usize {
        self.factor.len() - 1
    }

    /// F, which is also the squared radius of the ball around the cube.
    pub(super) fn axes(&self) -> usize {
        self.directions[0].len()
    }

    /// `R_kk`.
    pub(super) fn height(&self, k: usize) -> f64 {
        self.factor[k][k]
    }
}

/// Gram–Schmidt, twice over, which keeps the directions orthogonal to working precision.
fn orthonormal(images: &[Vec<f64>]) -> Vec<Vec<f64>> {
    let mut directions: Vec<Vec<f64>> = Vec::new();
    for image in images {
        let mut rest = image.clone();
        project_out(&mut rest, image.len(), directions.iter().chain(&directions), drop);
        let length = inner(&rest, &rest).sqrt();
        let scale = if length > 1e-12 * inner(image, image).sqrt() { 1.0 / length } else { 0.0 };
        directions.push(rest.iter().map(|entry| entry * scale).collect());
    }
    directions
}

/// A bound on `‖QQᵀ − I‖` over the directions that are not zero: the sum of its entries' sizes.
fn skew(directions: &[Vec<f64>]) -> f64 {
    let of_row = |(i, q): (usize, &Vec<f64>)| {
        let across: f64 = directions[..i].iter().map(|other| inner(q, other).abs()).sum();
        let length = inner(q, q);
        2.0 * across + if length == 0.0 { 0.0 } else { (length - 1.0).abs() }
    };
    directions.iter().enumerate().map(of_row).sum()
}

/// The greatest row sum of the inverse of an upper triangular matrix, given by its columns.
fn inverse_norm(columns: &[Vec<f64>]) -> f64 {
    let mut sums = vec![0.0; columns.len()];
    for j in 0..columns.len() {
        let mut rest = vec![0.0; j + 1];
        rest[j] = 1.0;
        for i in (0..=j).rev() {
            let entry = rest[i] / columns[i][i];
            add_scaled(&mut rest[..i], -entry, &columns[i][..i]);
            sums[i] += entry.abs();
        }
    }
    sums.into_iter().max_by(f64::total_cmp).unwrap_or(0.0)
}
