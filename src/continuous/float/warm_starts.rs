//! Bases that were dear to reach, kept with their b.
//!
//! A search jumps about among its branches, and the pivots between two b grow with their
//! distance. Each of these bases is dual feasible at every b, so any of them is a valid start.

use std::collections::VecDeque;

use crate::continuous::program::Basis;

/// More bases start a solve nearer its end, and take longer to choose among.
const KEPT: usize = 48;
/// Fewer pivots than this cost less than the fresh factors that a jump needs.
const DEAR_PIVOTS: usize = 16;

#[derive(Debug)]
struct WarmStart {
    point: Vec<f64>,
    basis: Basis,
    weights: Vec<f64>,
}

#[derive(Debug, Default)]
pub(super) struct WarmStarts {
    kept: VecDeque<WarmStart>,
    here: Vec<f64>,
    /// Since the last warm start.
    pivots: usize,
}

impl WarmStarts {
    pub fn count_pivot(&mut self) {
        self.pivots += 1;
    }

    /// Drops the bases, which no longer fit once there are more rows.
    pub fn forget(&mut self) {
        self.kept.clear();
    }

    /// Leaves for `point`. Returns true if it put a warm start that is much nearer in place of the
    /// basis and its weights.
    pub fn travel(&mut self, point: Vec<f64>, basis: &mut Basis, weights: &mut Vec<f64>) -> bool {
        let left = std::mem::replace(&mut self.here, point);
        let distance =
            |from: &[f64]| from.iter().zip(&self.here).map(|(a, b)| (a - b).abs()).sum::<f64>();
        let direct = distance(&left);
        if self.pivots >= DEAR_PIVOTS {
            self.pivots = 0;
            self.kept.truncate(KEPT - 1);
            self.kept.push_front(WarmStart {
                point: left,
                basis: basis.clone(),
                weights: weights.clone(),
            });
        }
        let nearest =
            self.kept.iter().min_by(|a, b| distance(&a.point).total_cmp(&distance(&b.point)));
        let Some(warm_start) =
            nearest.filter(|warm_start| 2.0 * distance(&warm_start.point) < direct)
        else {
            return false;
        };
        basis.clone_from(&warm_start.basis);
        weights.clone_from(&warm_start.weights);
        self.pivots = 0;
        true
    }
}
