//! The master program of the [relaxation](super::relaxation), in doubles.

use std::sync::Arc;

use super::cuts::{Cut, Penalty, combine};
use super::dual::Plane;
use super::node::Node;
use super::problem::Problem;
use super::simplex::Simplex;
use crate::linalg::inner;

/// The relaxation counts as solved within so many units of its optimum.
pub(super) const UNITS_OFF: f64 = 0.01;
/// Each cut of g is dear, and a smooth g never runs out of them.
const SHARE_OFF_IN_G: f64 = 1e-7;
/// A miss below this, in a row's own scale, is rounding error.
const MISS: f64 = 1e-8;

/// A point of all menus.
#[derive(Clone)]
pub(super) struct Column {
    /// The dual vector at which it is the cheapest.
    pub y: Vec<f64>,
    /// Its cost, and then its offset.
    pub totals: Vec<f64>,
}

/// Where a solve starts.
#[derive(Clone)]
pub(super) struct Start {
    pub y: Vec<f64>,
    /// The half-widths of the first box.
    pub widths: Vec<f64>,
    /// The usual size of an entry in each row.
    pub scales: Vec<f64>,
    /// Cuts that hold on the node's ranges.
    pub cuts: Vec<Arc<Cut>>,
}

impl Start {
    /// Zero, in a box as wide as costs are to entries.
    pub fn cold(problem: &Problem<'_>, node: &Node) -> Self {
        let menus = &node.menus;
        let all = menus
            .alternatives
            .iter()
            .map(|one| one.direction)
            .chain(menus.moves.iter().map(|one| one.direction));
        let mut sizes = vec![0.0; problem.rows + 1];
        for direction in all {
            sizes.iter_mut().zip(problem.doubles(direction)).for_each(|(sum, e)| *sum += e.abs());
        }
        let mean = |sum: &f64| (sum / menus.size().max(1) as f64).max(1.0);
        let scales: Vec<f64> = sizes[1..].iter().map(mean).collect();
        let widths = scales.iter().map(|scale| mean(&sizes[0]) / scale).collect();
        Self { y: vec![0.0; problem.rows], widths, scales, cuts: Vec::new() }
    }
}

/// The master program. Its rows are the linking rows, the cuts in use, and the weights' sum.
///
/// Its variables come in opposite pairs: one pair for each row but the last, then the offsets up and
/// down from `centre`, and g up and down. Then come the columns.
pub(super) struct Master<'a> {
    pub simplex: Simplex,
    node: &'a Node,
    scales: &'a [f64],
    widths: Vec<f64>,
    pub centre: Vec<f64>,
    /// Costs are measured from the first column's, and g in this many units.
    pub base: f64,
    g_scale: f64,
    fixed: Option<f64>,
    /// The cut in each row for cuts, with the factor that scales it.
    cuts: Vec<Option<(f64, Arc<Cut>)>>,
    next_cut: usize,
    columns: Vec<Column>,
    is_inverted: bool,
}

impl<'a> Master<'a> {
    pub fn new(node: &'a Node, start: &'a Start, first: Column, fixed: Option<f64>) -> Self {
        let links = node.ranges.len();
        // At most m + 1 cuts are tight at a vertex. A few more keep the method from going in circles.
        let slots = if fixed.is_some() { 0 } else { links + 4 };
        let mut master = Self {
            simplex: Simplex::new(links + slots + 1),
            node,
            scales: &start.scales,
            widths: start.widths.clone(),
            centre: Vec::new(),
            base: first.totals[0],
            g_scale: 0.0,
            fixed,
            cuts: vec![None; slots],
            next_cut: 0,
            columns: Vec::new(),
            is_inverted: false,
        };
        master.centre = master.inside(&first.totals[1..]);
        let simplex = &mut master.simplex;
        for row in 0..links + slots {
            simplex.push(1.0, f64::INFINITY)[row] = 1.0;
            simplex.push(0.0, f64::INFINITY)[row] = -1.0;
        }
        for (row, &(lower, upper)) in node.ranges.iter().enumerate() {
            simplex.push(0.0, (upper as f64 - master.centre[row]) / start.scales[row])[row] = -1.0;
            simplex.push(0.0, (master.centre[row] - lower as f64) / start.scales[row])[row] = 1.0;
        }
        simplex.push(0.0, f64::INFINITY);
        simplex.push(0.0, f64::INFINITY);
        simplex.sides[links + slots] = 1.0;
        master.add_column(first);
        master.recentre(&start.y, 1.0);
        master.restart();
        master
    }

    fn links(&self) -> usize {
        self.scales.len()
    }

    fn first_offset(&self) -> usize {
        2 * (self.links() + self.cuts.len())
    }

    fn first_column(&self) -> usize {
        self.first_offset() + 2 * self.links() + 2
    }

    fn restart(&mut self) {
        let logicals = (0..self.first_offset()).skip(1).step_by(2);
        self.simplex.start_from(logicals.chain([self.first_column()]).collect());
        self.is_inverted = false;
    }

    pub fn solve(&mut self) -> bool {
        if self.attempt() {
            return true;
        }
        self.restart();
        self.attempt()
    }

    fn attempt(&mut self) -> bool {
        if !std::mem::replace(&mut self.is_inverted, true) {
            if !self.simplex.invert() {
                return false;
            }
            for row in 0..self.simplex.basis.len() {
                let variable = self.simplex.basis[row];
                if variable < self.first_offset() && self.simplex.values[row] < 0.0 {
                    self.simplex.negate(row, variable ^ 1);
                }
            }
        }
        self.simplex.solve()
    }

    fn inside(&self, offset: &[f64]) -> Vec<f64> {
        let entries = offset.iter().zip(&self.node.ranges);
        entries.map(|(entry, &(lower, upper))| entry.max(lower as f64).min(upper as f64)).collect()
    }

    pub fn add_column(&mut self, column: Column) {
        let entries = self.simplex.push(column.totals[0] - self.base, f64::INFINITY);
        for (row, (centre, scale)) in self.centre.iter().zip(self.scales).enumerate() {
            entries[row] = (column.totals[row + 1] - centre) / scale;
        }
        entries[entries.len() - 1] = 1.0;
        self.columns.push(column);
    }

    pub fn has_column(&self, column: &Column) -> bool {
        self.columns.iter().any(|known| known.totals == column.totals)
    }

    /// How far a column would lower the master's value at most, and the size of the terms.
    pub fn gain(&self, column: &Column) -> (f64, f64) {
        let (y, totals) = (&column.y, &column.totals);
        let terms = || y.iter().zip(&totals[1..]).zip(&self.centre);
        let own: f64 = terms().map(|((y, offset), centre)| y * (offset - centre)).sum();
        let size: f64 = terms().map(|((y, offset), _)| (y * offset).abs()).sum();
        let weights = self.simplex.duals[self.simplex.duals.len() - 1];
        (weights - (totals[0] - self.base + own), size + totals[0].abs())
    }

    /// Centres the box on `y`, and widens it by `factor` along the rows that are missed.
    pub fn recentre(&mut self, y: &[f64], factor: f64) {
        for (row, y) in y.iter().enumerate() {
            if self.is_inverted && self.miss(2 * row).max(self.miss(2 * row + 1)) > MISS {
                self.widths[row] *= factor;
            }
            self.simplex.costs[2 * row] = (self.widths[row] - y) * self.scales[row];
            self.simplex.costs[2 * row + 1] = (self.widths[row] + y) * self.scales[row];
        }
        for variable in (2 * self.links()..self.first_offset()).step_by(2) {
            if self.is_inverted && self.miss(variable) > MISS {
                self.simplex.costs[variable] *= factor;
            }
        }
    }

    fn miss(&self, variable: usize) -> f64 {
        self.simplex.value(variable)
    }

    /// Whether the solution misses a row or a cut, so that the box holds the dual vector back.
    pub fn is_missed(&self) -> bool {
        let mut basic = self.simplex.basis.iter().zip(&self.simplex.values);
        let is_miss =
            |v: usize| v < 2 * self.links() || v < self.first_offset() && v.is_multiple_of(2);
        basic.any(|(&variable, &value)| is_miss(variable) && value > MISS)
    }

    pub fn y(&self) -> Vec<f64> {
        self.simplex.duals.iter().zip(self.scales).map(|(dual, scale)| -dual / scale).collect()
    }

    fn pair(&self, first: usize) -> f64 {
        self.simplex.value(first) - self.simplex.value(first + 1)
    }

    pub fn offset(&self) -> Vec<f64> {
        let entry = |row: usize| {
            self.centre[row] + self.scales[row] * self.pair(self.first_offset() + 2 * row)
        };
        self.inside(&(0..self.links()).map(entry).collect::<Vec<_>>())
    }

    pub fn g(&self) -> f64 {
        if self.g_scale > 0.0 {
            self.g_scale * self.pair(self.first_column() - 2)
        } else {
            f64::NEG_INFINITY
        }
    }

    /// With `has_g`, the plane below g that the cuts' duals give. Otherwise, that of its domain.
    pub fn plane(&self, has_g: bool) -> Plane {
        if let Some(value) = self.fixed {
            return Plane {
                height: if has_g { value } else { 0.0 },
                slope: vec![0.0; self.links()],
            };
        }
        combine(&self.weighed_cuts().collect::<Vec<_>>(), &self.node.ranges, has_g)
    }

    pub fn weighed_cuts(&self) -> impl Iterator<Item = (f64, Arc<Cut>)> {
        let duals = self.cuts.iter().zip(&self.simplex.duals[self.links()..]);
        duals.filter_map(|(cut, dual)| {
            cut.as_ref().map(|(factor, cut)| (dual * factor, cut.clone()))
        })
    }

    /// Brings in the known cut that the solution breaks most, if there is one.
    pub fn add_known_cut(&mut self, penalty: &Penalty<'_>) -> bool {
        let (offset, g) = (self.offset(), self.g());
        // A side of g's domain that the master cannot meet comes back at each new point.
        let is_same = |own: &Arc<Cut>, cut: &Arc<Cut>| {
            Arc::ptr_eq(own, cut)
                || own.bounds_domain
                    && cut.bounds_domain
                    && own.slope == cut.slope
                    && cut.at(&offset) - own.at(&offset) <= 1e-7 * self.size(cut)
        };
        let is_used = |cut: &Arc<Cut>| self.cuts.iter().flatten().any(|(_, own)| is_same(own, cut));
        let excess = |cut: &Arc<Cut>| match cut.at(&offset) {
            value if cut.bounds_domain => {
                if value > 1e-7 * self.size(cut) {
                    f64::INFINITY
                } else {
                    0.0
                }
            }
            value => value - g - UNITS_OFF - SHARE_OFF_IN_G * value.abs(),
        };
        let broken = penalty
            .cuts
            .iter()
            .map(|cut| (excess(cut), cut))
            .filter(|(e, cut)| *e > 0.0 && !is_used(cut));
        let worst = broken.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, cut)| cut.clone());
        self.simplex.work += (penalty.cuts.len() * (2 + self.links())) as u64;
        worst.map(|cut| self.add_cut(cut)).is_some()
    }

    /// How far a cut changes over one usual entry of each row.
    fn size(&self, cut: &Cut) -> f64 {
        cut.slope.iter().zip(self.scales).map(|(slope, scale)| (slope * scale).abs()).sum()
    }

    /// Puts a cut in place of the oldest one that is not tight.
    pub fn add_cut(&mut self, cut: Arc<Cut>) {
        let (links, slots) = (self.links(), self.cuts.len());
        let is_loose =
            |slot: &usize| [0, 1].iter().any(|k| self.simplex.is_basic(2 * (links + slot) + k));
        let Some(slot) = (0..slots).map(|k| (self.next_cut + k) % slots).find(is_loose) else {
            return;
        };
        let (row, size, g) = (links + slot, self.size(&cut), self.first_column() - 2);
        let usual = inner(&self.widths, self.scales).max(1.0);
        if !cut.bounds_domain && self.g_scale == 0.0 {
            self.g_scale = size.max(usual);
            // The dual vector is a slope of g, and may have to swing as far.
            self.widths
                .iter_mut()
                .zip(self.scales)
                .for_each(|(width, scale)| *width = width.max(size / scale / 8.0));
            (self.simplex.costs[g], self.simplex.costs[g + 1]) = (self.g_scale, -self.g_scale);
        }
        let (factor, of_g, miss) = match cut.bounds_domain {
            true => (
                1.0 / size.max(cut.value.abs() * 1e-9).max(f64::MIN_POSITIVE),
                0.0,
                16.0 * usual.max(self.g_scale),
            ),
            false => (1.0 / self.g_scale, 1.0, 2.0 * self.g_scale),
        };
        for (k, (slope, scale)) in cut.slope.iter().zip(self.scales).enumerate() {
            let up = self.first_offset() + 2 * k;
            self.simplex.column_mut(up)[row] = -slope * scale * factor;
            self.simplex.column_mut(up + 1)[row] = slope * scale * factor;
        }
        self.simplex.column_mut(g)[row] = of_g;
        self.simplex.column_mut(g + 1)[row] = -of_g;
        (self.simplex.sides[row], self.simplex.costs[2 * row]) =
            (cut.at(&self.centre) * factor, miss);
        (self.cuts[slot], self.next_cut, self.is_inverted) = (Some((factor, cut)), slot + 1, false);
    }

    pub fn into_mixture(self) -> Vec<(f64, Column)> {
        let basic = self.simplex.basis.iter().zip(&self.simplex.values);
        let used = basic
            .filter(|(variable, weight)| **variable >= self.first_column() && **weight > 1e-10);
        used.map(|(variable, &weight)| {
            (weight, self.columns[variable - self.first_column()].clone())
        })
        .collect()
    }
}
