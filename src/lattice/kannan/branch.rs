//! Choosing the direction to branch along.
//!
//! A direction takes whole values on integer points. So for any whole k, each such point has a
//! value below k, at k or above k, and a split into those three parts loses none.

use std::sync::Arc;

use super::frame::{Direction, Frame};
use super::slab::{Form, LOWER, Slab, UPPER};
use super::tableau::Tableau;
use crate::control::{Control, Halt};
use crate::lattice::int::Int;

/// A direction whose `log_width` is at most this takes so few values that no other is sought.
pub(super) const FLAT: f64 = 0.0;
/// Directions whose `log_width` differs by less than this count as equally flat.
const AS_FLAT: f64 = 1.0;

/// A direction, and the whole value nearest to the vertex's.
pub(super) struct Split {
    form: Arc<Form>,
    value: Int,
    /// The side of `value` on which the vertex lies.
    nearer_side: usize,
    pub log_width: f64,
}

impl Split {
    fn along(direction: &Direction, vertex: &[Int], denominator: &Int) -> Self {
        let at_vertex = direction.form.at(vertex);
        let value = at_vertex.div_round(denominator);
        Self {
            form: direction.form.clone(),
            nearer_side: if at_vertex < &value * denominator { LOWER } else { UPPER },
            value,
            log_width: direction.log_width,
        }
    }

    /// The parts that the ends in `tableau` leave open, and with each whether it fixes the
    /// direction. The last is the hyperplane nearest to the vertex, which is always open.
    pub fn parts(&self, tableau: &Tableau) -> Vec<(Slab, bool)> {
        let below = [None, Some(&self.value - &Int::ONE)];
        let above = [Some(&self.value + &Int::ONE), None];
        let at = [Some(self.value.clone()), Some(self.value.clone())];
        let order = if self.nearer_side == LOWER { [above, below, at] } else { [below, above, at] };
        let known = tableau.find(&self.form).map(|(slab, _)| slab);
        let part = |ends| {
            let mut slab = Slab::new(self.form.clone(), ends);
            if let Some(known) = known {
                let is_real = |side: usize| !known.assumed[side];
                slab.tighten(
                    [LOWER, UPPER].map(|side| known.ends[side].clone().filter(|_| is_real(side))),
                );
            }
            let is_fixed = slab.fixed_value().is_some();
            (!slab.is_empty()).then_some((slab, is_fixed))
        };
        order.into_iter().filter_map(part).collect()
    }
}

/// A flat direction of `frame`, by preference one that cuts off the vertex. `None` means that no
/// direction can vary, so that the vertex is the only point.
pub(super) fn choose(
    tableau: &Tableau,
    frame: &Frame,
    vertex: &[Int],
    control: Control<'_>,
) -> Result<Option<Split>, Halt> {
    let (denominator, places) = (&tableau.denominator, tableau.variable_places());
    let row_of = |direction: &Direction| {
        let rows = direction.form.terms.len().min(tableau.rows.len()) as u64;
        control.spend((rows + 4) * tableau.work() / (tableau.rows.len() as u64 + 2))?;
        Ok::<_, Halt>(tableau.express(&direction.form, &places))
    };
    let is_fractional = |d: &&Direction| d.form.at(vertex).div_whole(denominator).is_none();
    let mut fractional = frame.directions.iter().filter(is_fractional).peekable();
    let least = fractional.peek().map_or(f64::INFINITY, |direction| direction.log_width);
    let is_flatter = |d: &&Direction| least == f64::INFINITY || d.log_width < least - AS_FLAT;
    for direction in frame.directions.iter().take_while(|d| least > FLAT && is_flatter(d)) {
        let known = tableau.find(&direction.form);
        if known.is_none_or(|(slab, _)| slab.fixed_value().is_none())
            && !row_of(direction)?.0.iter().all(Int::is_zero)
        {
            return Ok(Some(Split::along(direction, vertex, denominator)));
        }
    }
    let (costs, mut best) = (scaled_costs(tableau), None);
    for direction in fractional.take_while(|d| d.log_width <= least + AS_FLAT) {
        let gain = gain(tableau, row_of(direction)?, &costs);
        if best.is_none_or(|(most, _)| gain > most) {
            best = Some((gain, direction));
        }
    }
    Ok(best.map(|(_, direction)| Split::along(direction, vertex, denominator)))
}

/// The sizes of the reduced costs, relative to the largest.
fn scaled_costs(tableau: &Tableau) -> Vec<f64> {
    let costs = &tableau.objective.entries;
    let bits = costs.iter().map(Int::bits).max().unwrap_or(0);
    costs.iter().map(|cost| cost.to_double(bits).abs()).collect()
}

/// The product of what one pivot adds to the objective on each side of a fractional row.
fn gain(tableau: &Tableau, (entries, value): (Vec<Int>, Int), costs: &[f64]) -> f64 {
    const EXTREME: f64 = 1e6;
    let (denominator, bits) = (&tableau.denominator, tableau.denominator.bits());
    let down = &value - &(&value.div_floor(denominator) * denominator);
    let distances = [down.to_double(bits), (denominator - &down).to_double(bits)];
    let mut rates = [EXTREME; 2];
    for ((entry, column), cost) in entries.iter().zip(&tableau.columns).zip(costs) {
        let entry = entry.to_double(bits);
        for moves_to in [LOWER, UPPER].into_iter().filter(|&side| !column.is_at(side)) {
            let side = usize::from((entry > 0.0) == (moves_to == UPPER));
            rates[side] = rates[side].min(cost / entry.abs());
        }
    }
    (0..2).map(|side| distances[side] * (rates[side] + EXTREME.recip())).product()
}
