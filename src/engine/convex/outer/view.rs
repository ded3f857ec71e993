//! What a search reads from a solved relaxation.

use std::rc::Rc;

use super::Outer;
use super::parts::Part;
use super::table::Table;
use crate::control::{Halt, Search};
use crate::number::BigInt;

impl Outer<'_> {
    pub fn table(&self) -> &Table {
        &self.simplex.table
    }

    pub fn set_ends(&mut self, column: usize, ends: [f64; 2]) {
        self.simplex.set_ends(column, ends);
    }

    pub fn value(&self, column: usize) -> f64 {
        let [lower, upper] = self.table().ends[column];
        self.simplex.values[column].max(lower).min(upper)
    }

    /// The basic column whose rounding moves b the most.
    pub fn most_fractional(&self) -> Option<usize> {
        let harm = |&j: &usize| {
            let (value, length) =
                (self.value(j), self.table().rows.iter().map(|row| row[j].abs()).sum::<f64>());
            let distance = (value - value.round()).abs();
            (distance > 1e-6).then_some((j, distance * length))
        };
        let harms = self.simplex.basic.iter().filter_map(harm);
        harms.max_by(|one, other| one.1.total_cmp(&other.1)).map(|(j, _)| j)
    }

    /// How many steps a column can take from its cheaper end within `room`, as a range.
    pub fn affordable(&self, column: usize, room: f64) -> [f64; 2] {
        let (price, [lower, upper]) = (self.certificate.prices[column], self.table().ends[column]);
        if price.abs() * (upper - lower) <= room {
            return [lower, upper];
        }
        let steps = (room / price.abs() * (1.0 + 1e-12)).floor();
        if price > 0.0 {
            [lower, upper.min(lower + steps)]
        } else {
            [lower.max(upper - steps), upper]
        }
    }

    /// The reduced cost that `rank` columns lie below, or else the greatest.
    pub fn reduced_cost_of_rank(&self, rank: usize) -> f64 {
        let mut sizes: Vec<f64> = self.certificate.prices.iter().map(|price| price.abs()).collect();
        let Some(last) = sizes.len().checked_sub(1) else { return 0.0 };
        *sizes.select_nth_unstable_by(rank.min(last), f64::total_cmp).1
    }

    /// The current point.
    pub fn point(&self) -> Vec<f64> {
        let mut x: Vec<f64> = self.frame.fixed.iter().map(|&origin| origin as f64).collect();
        self.table().ids.iter().enumerate().for_each(|(column, &id)| x[id] += self.value(column));
        x
    }

    /// The binary logarithm of the number of ways in which cheap columns can move. An incumbent
    /// tells which are cheap, and keeps even those to a few steps.
    pub fn movable_bits(&self) -> f64 {
        let most_steps = if self.cutoff.is_some() { 4.0 } else { f64::INFINITY };
        let room = self.room_above(self.bound()).max(0.0) / 4.0;
        let choices = (0..self.table().len()).map(|column| self.affordable(column, room));
        let choices = choices.filter(|[lower, upper]| lower < upper).take(256);
        choices.map(|[lower, upper]| (upper - lower + 1.0).min(most_steps).log2()).sum()
    }

    /// A copy without the columns that the last bound fixes, solved again.
    pub fn core(&self, search: &Search<'_>) -> Result<Self, Halt> {
        let mut core = self.clone();
        search.control().spend((4 * core.table().len()) as u64)?;
        core.aim(search);
        if core.cutoff.is_some() && !core.is_pruned() {
            let room = core.room_above(core.bound());
            for column in 0..core.table().len() {
                core.simplex.table.ends[column] = core.affordable(column, room);
            }
            let fixed = Rc::make_mut(&mut core.frame.fixed);
            core.simplex.drop_fixed(|id, value| fixed[id] += value as i64);
            core.solve(search.control())?;
        }
        Ok(core)
    }

    /// The box of x in which the columns of the table have these ends.
    pub fn box_of(&self, ends: &[[f64; 2]]) -> [Vec<i64>; 2] {
        [0, 1].map(|side| {
            let mut x = self.frame.fixed.to_vec();
            self.table().ids.iter().zip(ends).for_each(|(&id, ends)| x[id] += ends[side] as i64);
            x
        })
    }

    /// The integer x nearest to the current point.
    pub fn rounded(&self) -> Vec<i64> {
        let mut x = self.frame.fixed.to_vec();
        for (column, &id) in self.table().ids.iter().enumerate() {
            x[id] += self.value(column).round() as i64;
        }
        x
    }

    /// The integer b nearest to the current point.
    pub fn nearest_image(&self) -> Vec<BigInt> {
        self.frame
            .image
            .iter()
            .zip(&self.simplex.point)
            .map(|(b, v)| b + v.round() as i64)
            .collect()
    }

    /// b at the origin.
    pub fn origin(&self) -> &[BigInt] {
        &self.frame.image
    }

    /// Forms F such that `‖Fδ‖` is about 1 where g has risen by `gap` over its tangent plane at the
    /// current point. Curves are left out: they are parallel to the axes.
    pub fn curvature(&self, gap: f64) -> Vec<Vec<f64>> {
        let mut forms = Vec::new();
        for (part, leader) in self.parts.iter().zip(&self.simplex.leaders) {
            match part {
                Part::Curves(_) => {}
                Part::Parabola(parabola) => {
                    forms.push(
                        parabola.form.iter().map(|a| a * (parabola.weight / gap).sqrt()).collect(),
                    );
                }
                Part::Opaque(opaque) => {
                    let point = &self.simplex.point;
                    for cut in opaque.pool.iter().filter(|cut| cut.owner == leader.owner) {
                        let depth = (leader.at(point) - cut.at(point)).max(0.0) + gap;
                        let mut form = vec![0.0; point.len()];
                        cut.add_slope(&mut form, depth.recip());
                        leader.add_slope(&mut form, -depth.recip());
                        forms.push(form);
                    }
                }
            }
        }
        if !forms.is_empty() {
            // However flat g is, no step is of use that is longer than the rows reach.
            for slab in &self.slabs {
                let width = slab.limits[1] - slab.limits[0] + 1.0;
                forms.push(slab.form.iter().map(|a| a / width).collect());
            }
        }
        forms
    }
}
