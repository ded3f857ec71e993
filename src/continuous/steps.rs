//! Implied integrality: continuous variables that some best point has at multiples of a step.
//!
//! An equation with one continuous variable puts it on a grid. After those, call a row *joint* if it
//! has several. Where the joint rows and their variables form a tree, scaling makes each entry ±1,
//! and such a matrix is totally unimodular. A vertex is then a sum of whole multiples of the sides,
//! and of the values at which a bound or a row of its own can hold a variable.
//!
//! Weights on the corners of a piecewise cost are in two joint rows: one fixes their sum, and the
//! other reads an amount from them. Their cost is a convex function of that amount, with kinks
//! where all weights but one are held. So in the tree they count as one variable, and given its
//! value, two weights that are not held follow by Cramer's rule.

use num_traits::{One, Signed, Zero};

use super::ContinuousBlock;
use super::sparse::{Row, by_rows, product};
use crate::control::{Control, Halt};
use crate::number::euclid::{gcd, lcm};
use crate::number::{BigInt, Interval, Rational};

/// Each pass can put more variables on a grid, one link of a chain of definitions at least.
const PASSES: usize = 8;
/// Each pair of corners can make the weights' step finer. With more it is too fine for any menu.
const MOST_CORNERS: usize = 64;
/// A finer step than 2 to this power fits in no menu either, and long fractions are slow.
const MOST_BITS: u64 = 256;

/// The greatest fraction of which all `values` are whole multiples, or 0.
fn common_step(values: impl Iterator<Item = Rational>) -> Rational {
    let (top, bottom) = values.fold((BigInt::zero(), BigInt::one()), |(top, bottom), value| {
        let top = if top.is_one() { top } else { gcd(&top, value.numer()) };
        (top, if value.is_integer() { bottom } else { lcm(&bottom, value.denom()) })
    });
    Rational::new_raw(top.abs(), bottom)
}

fn ends(interval: &Interval<Rational>) -> impl Iterator<Item = Rational> {
    interval.lower.iter().chain(&interval.upper).cloned()
}

/// Fills in the `steps` that follow from those given, which are 1 for the integer variables.
pub(crate) fn imply_steps<'a>(
    rows: &[(&Row<'_>, &Interval<Rational>)],
    bounds: impl Fn(usize) -> &'a Interval<Rational>,
    steps: &mut [Option<Rational>],
    control: Control<'_>,
) -> Result<(), Halt> {
    let unknown = |row: &Row<'_>, steps: &[Option<Rational>]| -> Vec<(usize, Rational)> {
        row.iter().filter(|(j, _)| steps[*j].is_none()).map(|(j, a)| (*j, (**a).clone())).collect()
    };
    // The step of a row's sides and of its part that is on a grid.
    let known = |(row, range): (&Row<'_>, &Interval<Rational>), steps: &[Option<Rational>]| {
        let terms = row.iter().filter_map(|(j, entry)| Some(product(entry, steps[*j].as_ref()?)));
        control.spend(60 * row.len() as u64).map(|()| common_step(terms.chain(ends(range))))
    };
    for _ in 0..PASSES {
        let mut has_changed = false;
        for &row in rows.iter().filter(|(_, range)| range.point().is_some()) {
            control.spend(row.0.len() as u64)?;
            if let [(j, entry)] = &unknown(row.0, steps)[..] {
                (steps[*j], has_changed) = (Some(or_one(known(row, steps)? / entry)), true);
            }
        }
        if !has_changed {
            break;
        }
    }

    let own_step = |j: usize| steps[j].is_none().then(|| common_step(ends(bounds(j))));
    let mut own: Vec<Option<Rational>> = (0..steps.len()).map(own_step).collect();
    let mut joint = Vec::new();
    for &row in rows {
        match &unknown(row.0, steps)[..] {
            [] => {}
            [(j, entry)] => {
                let held = known(row, steps)? / entry;
                own[*j] = Some(common_step(own[*j].take().into_iter().chain([held])));
            }
            several => joint.push(Joint {
                step: known(row, steps)?,
                members: several.to_vec(),
                is_equation: row.1.point().is_some(),
            }),
        }
    }
    let mut system = System { rows_of: vec![Vec::new(); own.len()], own, joint };
    for (i, row) in system.joint.iter().enumerate() {
        row.members.iter().for_each(|(j, _)| system.rows_of[*j].push(i));
    }
    for j in (0..steps.len()).filter(|&j| system.rows_of[j].is_empty()) {
        steps[j] = steps[j].take().or(system.own[j].clone().map(or_one));
    }
    let mut amounts = Vec::new();
    for row in 0..system.joint.len() {
        control.spend(60 * system.joint[row].members.len() as u64)?;
        amounts.extend(system.take_weights(row));
    }
    let mut is_reached = vec![false; system.joint.len()];
    for root in 0..system.joint.len() {
        if !is_reached[root] {
            let found = system.steps_of_tree(root, &mut is_reached, control)?;
            found.into_iter().flatten().for_each(|(j, step)| steps[j] = Some(step));
        }
    }
    for weights in amounts {
        control.spend(200 * weights.corners.len().pow(2) as u64)?;
        let step = steps[weights.amount].take().and_then(|amount| weights.step(&amount));
        for (j, share) in &weights.members {
            steps[*j] = step.as_ref().map(|step| (step / share).abs());
        }
    }
    Ok(())
}

fn or_one(step: Rational) -> Rational {
    if step.is_zero() { Rational::one() } else { step.abs() }
}

fn is_short(step: &Rational) -> bool {
    step.numer().bits().max(step.denom().bits()) <= MOST_BITS
}

/// A row with several variables that are on no grid yet.
struct Joint {
    /// That of its sides and of its other terms.
    step: Rational,
    members: Vec<(usize, Rational)>,
    is_equation: bool,
}

struct System {
    joint: Vec<Joint>,
    rows_of: Vec<Vec<usize>>,
    /// For each variable, the step of the values at which a bound or a row of its own can hold it.
    own: Vec<Option<Rational>>,
}

/// Variables whose shares of one equation are weights on corners.
struct Weights {
    /// The member that stands for the amount meanwhile.
    amount: usize,
    /// Each variable, with its entry in the equation.
    members: Vec<(usize, Rational)>,
    corners: Vec<Rational>,
    /// The step of the weights' sum, and of each weight that is held.
    held: Rational,
}

impl Weights {
    fn step(&self, of_amount: &Rational) -> Option<Rational> {
        let corners = &self.corners;
        let pairs = (0..corners.len()).flat_map(|j| (0..j).map(move |i| &corners[j] - &corners[i]));
        pairs.filter(|distance| !distance.is_zero()).try_fold(
            self.held.clone(),
            |step, distance| {
                Some(common_step([step, of_amount / distance].into_iter())).filter(is_short)
            },
        )
    }
}

impl System {
    /// Where the members of an equation are in one other joint row alone, replaces them by the
    /// amount that they give there. Of two such rows, the one of equal entries is the sum.
    fn take_weights(&mut self, row: usize) -> Option<Weights> {
        let Joint { step, members, is_equation } = &self.joint[row];
        let is_sum = *is_equation && members.iter().all(|(_, entry)| *entry == members[0].1);
        let is_other = |other: &&usize| **other != row;
        let mut others = members.iter().flat_map(|(j, _)| self.rows_of[*j].iter().filter(is_other));
        let (&reader, &second) = others.next().zip(others.next())?;
        if !is_sum
            || members.len() > MOST_CORNERS
            || second != reader
            || others.any(|&i| i != reader)
        {
            return None;
        }
        let held =
            members.iter().filter_map(|(j, entry)| Some(product(self.own[*j].as_ref()?, entry)));
        let held = or_one(common_step(held.chain([step.clone()])));
        let members = std::mem::take(&mut self.joint[row].members);
        let read = &mut self.joint[reader].members;
        let corner = |(j, share): &(usize, Rational)| {
            let place = read.binary_search_by_key(j, |(own, _)| *own).ok();
            place.map_or(Rational::zero(), |place| std::mem::take(&mut read[place].1) / share)
        };
        let corners: Vec<Rational> = members.iter().map(corner).collect();
        let amount = members.iter().map(|(j, _)| *j).find(|&j| self.rows_of[j].len() > 1)?;
        let place = read.binary_search_by_key(&amount, |(own, _)| *own).ok()?;
        (read[place].1, self.rows_of[amount]) = (Rational::one(), vec![reader]);
        // No later sum may take the amount for a weight.
        self.joint[reader].is_equation = false;
        self.own[amount] = Some(common_step(corners.iter().map(|corner| product(corner, &held))));
        Some(Weights { amount, members, corners, held })
    }

    /// The steps of the variables that are connected to the row `root`. `None` unless they form a
    /// tree. Entries of zero have left their rows.
    fn steps_of_tree(
        &self,
        root: usize,
        is_reached: &mut [bool],
        control: Control<'_>,
    ) -> Result<Option<Vec<(usize, Rational)>>, Halt> {
        // Each row with the variable that led to it, and its size in the root's terms.
        let mut open = vec![(root, None, Rational::one())];
        let (mut sizes, mut step, mut is_tree) = (Vec::new(), Rational::zero(), true);
        is_reached[root] = true;
        while let Some((row, parent, mut size)) = open.pop() {
            let members = || self.joint[row].members.iter().filter(|(_, entry)| !entry.is_zero());
            control.spend(200 * self.joint[row].members.len() as u64)?;
            if let Some((_, entry)) = members().find(|(j, _)| Some(*j) == parent) {
                size /= entry;
            }
            let mut multiples = vec![step, product(&self.joint[row].step, &size)];
            for (j, entry) in members().filter(|(j, _)| Some(*j) != parent) {
                let own_size = if is_tree { product(entry, &size) } else { Rational::one() };
                for &next in self.rows_of[*j].iter().filter(|&&next| next != row) {
                    match std::mem::replace(&mut is_reached[next], true) {
                        true => is_tree = false,
                        false => open.push((next, Some(*j), own_size.clone())),
                    }
                }
                multiples.extend(self.own[*j].iter().map(|own| product(own, &own_size)));
                is_tree &= is_short(&own_size);
                sizes.push((*j, own_size));
            }
            step = if is_tree { common_step(multiples.into_iter()) } else { Rational::zero() };
        }
        let step = or_one(step);
        Ok(is_tree.then(|| sizes.into_iter().map(|(j, size)| (j, (&step / size).abs())).collect()))
    }
}

impl ContinuousBlock {
    /// A common denominator of the block's values at integer points, where one follows.
    pub(crate) fn denominator(&self, control: Control<'_>) -> Result<Option<BigInt>, Halt> {
        if self.has_separator() {
            return Ok(None);
        }
        let (columns, links) = (self.columns(), self.links());
        let of_b: Vec<_> = (0..links).map(|row| [(row, Rational::one())]).collect();
        let entries =
            columns.iter().map(|column| &column.entries[..]).chain(of_b.iter().map(|b| &b[..]));
        let _room = control.reserve(2 * self.bytes())?;
        let rows = by_rows(self.rows().len(), entries, control)?;
        let mut steps = vec![None; columns.len()];
        steps.resize(columns.len() + links, Some(Rational::one()));
        let rows: Vec<_> =
            rows.iter().zip(self.rows()).filter(|(_, range)| **range != Interval::FREE).collect();
        imply_steps(&rows, |j| &columns[j].bounds, &mut steps, control)?;
        let costs = columns.iter().zip(steps).map(|(column, step)| Some(step? * &column.cost));
        Ok(costs
            .collect::<Option<Vec<_>>>()
            .map(|costs| common_step(costs.into_iter()).denom().clone()))
    }
}
