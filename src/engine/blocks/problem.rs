//! A model with blocks, in the small integers that the search works on.
//!
//! Each direction of a menu gets its cost and its image under W. These are measured from each
//! block's first alternative, and divided by their common divisors. So b is `origin + steps·offset`,
//! and the objective is `constant + unit·cost + g(b)`.

use std::borrow::Cow;

use num_integer::Integer;
use num_traits::{One, ToPrimitive, Zero};

use super::node::{Node, Ranges};
use super::rank::independent_rows;
use crate::control::{Control, Halt, Reservation};
use crate::model::{Costs, NO_LOWER, NO_UPPER, Narrow, Term};
use crate::number::euclid::gcd;
use crate::number::{BigInt, Integers, Interval, Rational, common_divisor, ratio, rational};
use crate::presolve::blocks::{Blocks, Directions, Menus, Move, indices};

/// No offset reaches 2 to the first power, and no cost 2 to the second. That leaves room to scale
/// both by a dual vector within 128 bits.
const OFFSET_BITS: i32 = 58;
pub(super) const COST_BITS: i32 = 100;
/// Where g has no known granularity, the search still counts in units: this many to one of c.
const FINE_UNITS: i128 = 1 << 40;

/// Directions, each with how often it is taken.
pub(super) type Point = Vec<(u32, i64)>;

pub(super) struct Problem<'a> {
    pub rows: usize,
    pub g: Cow<'a, [Term]>,
    columns: usize,
    directions: Directions,
    pub costs: Vec<i128>,
    images: Vec<i64>,
    /// Each direction's cost and then its image, rounded.
    doubles: Vec<f64>,
    origin: Vec<BigInt>,
    pub steps: Vec<i64>,
    pub constant: Rational,
    pub unit: Rational,
    /// Costs are multiples of this.
    pub granularity: i128,
    /// Whether each value of g is a whole number of units.
    pub is_whole: bool,
    /// No cost, and in each row no offset, is larger.
    pub largest_cost: f64,
    pub largest_offsets: Vec<f64>,
    _room: Reservation<'a>,
}

impl<'a> Problem<'a> {
    /// The problem and its root. `None` where its numbers are too large, or a move has no limit.
    pub fn new(
        columns: Narrow<'_>,
        g: &'a [Term],
        blocks: &Blocks,
        control: Control<'a>,
    ) -> Result<Option<(Self, Node)>, Halt> {
        let (rows, plain) = (columns.rows, columns.count() - blocks.columns.len());
        let directions = blocks.directions.len() + plain + 1;
        let _room = control.reserve(blocks.bytes() + 64 * plain + (24 + 16 * rows) * directions)?;
        control.spend((directions * (8 + 2 * rows)) as u64)?;
        let Some((menus, directions)) = with_plain_columns(columns, blocks) else {
            return Ok(None);
        };
        let mut problem = Self {
            rows,
            g: Cow::Borrowed(g),
            columns: columns.count(),
            costs: Vec::with_capacity(directions.len()),
            images: Vec::with_capacity(rows * directions.len()),
            directions,
            doubles: Vec::new(),
            origin: Vec::new(),
            steps: Vec::new(),
            constant: Rational::zero(),
            unit: Rational::zero(),
            granularity: 1,
            is_whole: true,
            largest_cost: 0.0,
            largest_offsets: Vec::new(),
            _room,
        };
        let Some(unit) = problem.price(columns.costs, control)? else { return Ok(None) };
        if problem.measure(columns, &menus, &unit).is_none() {
            return Ok(None);
        }
        problem.choose_unit(&unit, denominator(g, control)?);
        if !Term::are_ranges(g) && g.iter().all(Term::is_convex) {
            control.spend((problem.images.len() * rows + 100 * rows * rows * rows) as u64)?;
            problem.drop_dependent_rows();
        }
        Ok(problem.root(menus).map(|root| (problem, root)))
    }

    /// Finds each direction's cost, and returns their unit. `None` where one is too large.
    fn price(&mut self, costs: &Costs, control: Control<'_>) -> Result<Option<Rational>, Halt> {
        let directions = (0..self.directions.len() as u32).map(|own| self.directions.get(own));
        let fitted = |cost: Option<i128>| cost.filter(|cost| cost.unsigned_abs() < 1 << COST_BITS);
        let in_words = |direction: &[(usize, i64)]| {
            fitted(direction.iter().try_fold(0_i128, |sum, &(column, times)| {
                sum.checked_add(costs.numerators().get_i128(column)?.checked_mul(times.into())?)
            }))
        };
        self.costs.extend(directions.clone().map_while(in_words));
        let mut divisor = BigInt::one();
        if self.costs.len() < self.directions.len() {
            // Variables in fine steps have a long common denominator, which whole moves may lose.
            let exact = |direction: &[(usize, i64)]| -> BigInt {
                direction
                    .iter()
                    .map(|&(column, times)| costs.numerators().get(column) * times)
                    .sum()
            };
            divisor.set_zero();
            for direction in directions.clone() {
                control.spend(200 + costs.denominator().bits() * direction.len() as u64)?;
                divisor = gcd(&divisor, &exact(direction));
            }
            divisor = divisor.max(BigInt::one());
            self.costs =
                directions.map_while(|own| fitted((exact(own) / &divisor).to_i128())).collect();
        }
        let is_priced = self.costs.len() == self.directions.len();
        Ok(is_priced.then(|| ratio(divisor, costs.denominator().clone())))
    }

    fn measure(&mut self, columns: Narrow<'_>, menus: &Menus, unit: &Rational) -> Option<()> {
        let rows = self.rows;
        let mut image = vec![0_i64; rows];
        for direction in 0..self.directions.len() {
            image.fill(0);
            for &(column, times) in self.directions.get(direction as u32) {
                for (sum, entry) in image.iter_mut().zip(columns.column(column)) {
                    *sum = sum.checked_add(entry.checked_mul(times)?)?;
                }
            }
            image.iter().all(|entry| entry.unsigned_abs() < 1 << 62).then_some(())?;
            self.images.extend(&image);
        }
        let (mut constant, mut origin) = (0_i128, vec![0_i128; rows]);
        for block in menus.blocks.iter().filter(|block| !block.is_empty()) {
            let first = menus.alternatives[block.start as usize].direction as usize;
            constant = constant.checked_add(self.costs[first])?;
            origin
                .iter_mut()
                .zip(self.image(first as u32))
                .for_each(|(sum, &e)| *sum += i128::from(e));
            for alternative in menus.alternatives[indices(block)].iter().rev() {
                let own = alternative.direction as usize;
                self.costs[own] -= self.costs[first];
                (0..rows)
                    .for_each(|i| self.images[own * rows + i] -= self.images[first * rows + i]);
            }
        }
        self.origin = origin.into_iter().map(BigInt::from).collect();
        for row in 0..rows {
            let step = common_divisor(self.images.iter().skip(row).step_by(rows).copied());
            if step > 1 {
                self.images.iter_mut().skip(row).step_by(rows).for_each(|entry| *entry /= step);
            }
            self.steps.push(step);
        }
        self.constant = unit * BigInt::from(constant);
        // A side past all reach is brought nearer, which is sound only while no one entry reaches it.
        self.images.iter().all(|entry| entry.unsigned_abs() < 1 << OFFSET_BITS).then_some(())
    }

    /// The unit divides every cost, and every value of g if that leaves the costs small enough.
    fn choose_unit(&mut self, unit: &Rational, of_g: Option<BigInt>) {
        let divisor = common_divisor(self.costs.iter().copied());
        let of_costs = unit * BigInt::from(divisor);
        let largest = self.costs.iter().map(|cost| cost.abs() / divisor).max().unwrap_or(0);
        let of_g = match Term::are_ranges(&self.g) {
            true => Some(1),
            false => of_g.and_then(|own| (&of_costs * own).numer().to_i128()),
        };
        let fits = |parts: &i128| *parts < 1 << 60 && largest.saturating_mul(*parts) < 1 << 80;
        let of_g = of_g.filter(|parts| *parts == 1 || fits(parts));
        self.is_whole = of_g.is_some();
        self.granularity = of_g.or(Some(FINE_UNITS).filter(fits)).unwrap_or(1);
        self.unit = of_costs / BigInt::from(self.granularity);
        if divisor != self.granularity {
            self.costs.iter_mut().for_each(|cost| *cost = *cost / divisor * self.granularity);
        }
    }

    fn drop_dependent_rows(&mut self) {
        if let Some((kept, g)) =
            independent_rows(&self.g, (&self.origin, &self.steps), &self.images)
        {
            let images = self.images.chunks_exact(self.rows);
            self.images = images.flat_map(|image| kept.iter().map(|&row| image[row])).collect();
            (self.origin, self.steps) =
                kept.iter().map(|&row| (self.origin[row].clone(), self.steps[row])).unzip();
            (self.rows, self.g) = (kept.len(), Cow::Owned(g));
        }
    }

    fn root(&mut self, mut menus: Menus) -> Option<Node> {
        let sides = Term::common_range(&self.g, self.rows);
        let side = |row: usize| {
            let (origin, step) = (&self.origin[row], BigInt::from(self.steps[row]));
            let clamp =
                |end: BigInt| end.clamp((-1_i64 << 60).into(), (1_i64 << 60).into()).to_i64();
            let lower =
                sides[row].lower.as_ref().and_then(|end| clamp((end - origin).div_ceil(&step)));
            let upper =
                sides[row].upper.as_ref().and_then(|end| clamp((end - origin).div_floor(&step)));
            (lower.unwrap_or(NO_LOWER), upper.unwrap_or(NO_UPPER))
        };
        let sides: Ranges = (0..self.rows).map(side).collect();
        if menus.moves.iter().any(|one| one.upper > 1 << 16) {
            super::reach::limit_moves(self, &mut menus, &sides);
        }
        self.doubles.reserve_exact(self.costs.len() + self.images.len());
        for (direction, &cost) in self.costs.iter().enumerate() {
            self.doubles.push(i64::try_from(cost).map_or_else(|_| cost as f64, |cost| cost as f64));
            self.doubles.extend(
                self.images[direction * self.rows..][..self.rows].iter().map(|&e| e as f64),
            );
        }
        let mut largest = vec![0.0_f64; self.rows + 1];
        for block in 0..menus.blocks.len() {
            for (k, total) in largest.iter_mut().enumerate() {
                let size = |direction: u32| self.doubles(direction)[k].abs();
                let of_moves = |moves: &[Move]| {
                    moves.iter().map(|one| size(one.direction) * one.upper as f64).sum::<f64>()
                };
                let sizes = menus
                    .alternatives_of(block)
                    .iter()
                    .map(|one| size(one.direction) + of_moves(menus.moves_of(one)));
                *total += sizes.fold(0.0, f64::max);
            }
        }
        self.largest_offsets = largest.split_off(1);
        self.largest_cost = largest[0];
        let counts: f64 = menus.moves.iter().map(|one| one.upper as f64).sum();
        let fits = self.largest_cost < 2_f64.powi(COST_BITS)
            && self
                .largest_offsets
                .iter()
                .chain([&counts])
                .all(|&size| size < 2_f64.powi(OFFSET_BITS));
        let reach = self.largest_offsets.iter().map(|size| (size * 1.001) as i64 + 1);
        let ranges = sides.iter().zip(reach).map(|(side, far)| (side.0.max(-far), side.1.min(far)));
        fits.then(|| Node::root(menus, ranges.collect()))
    }

    #[inline]
    pub fn image(&self, direction: u32) -> &[i64] {
        &self.images[direction as usize * self.rows..][..self.rows]
    }

    /// A direction's cost, and then its image.
    #[inline]
    pub fn doubles(&self, direction: u32) -> &[f64] {
        &self.doubles[direction as usize * (self.rows + 1)..][..=self.rows]
    }

    /// Adds the cost and the image of `times` a direction.
    #[inline]
    pub fn accumulate(&self, (direction, times): (u32, i64), cost: &mut i128, offset: &mut [i64]) {
        *cost += self.costs[direction as usize] * i128::from(times);
        offset.iter_mut().zip(self.image(direction)).for_each(|(sum, entry)| *sum += entry * times);
    }

    /// The entry of b at an offset.
    pub fn activity(&self, row: usize, offset: i64) -> BigInt {
        &self.origin[row] + i128::from(offset) * i128::from(self.steps[row])
    }

    /// The entry of b at an offset that need not be whole.
    pub fn real_activity(&self, row: usize, offset: Rational) -> Rational {
        offset * BigInt::from(self.steps[row]) + &self.origin[row]
    }

    /// The greatest offset whose entry of b is at most `activity`.
    pub fn offset_below(&self, row: usize, activity: &BigInt) -> Option<i64> {
        (activity - &self.origin[row]).div_floor(&self.steps[row].into()).to_i64()
    }

    pub fn intervals(&self, ranges: &[(i64, i64)]) -> Vec<Interval> {
        let interval = |(row, &(lower, upper)): (usize, &(i64, i64))| {
            Interval::between(self.activity(row, lower), self.activity(row, upper))
        };
        ranges.iter().enumerate().map(interval).collect()
    }

    /// The objective that so many units stand for.
    pub fn value(&self, units: i128) -> Rational {
        &self.constant + &self.unit * rational(units)
    }

    pub fn lift(&self, point: impl Iterator<Item = (u32, i64)>) -> Integers {
        let mut sums = vec![0_i128; self.columns];
        for (direction, times) in point {
            for &(column, entry) in self.directions.get(direction) {
                sums[column] += i128::from(entry) * i128::from(times);
            }
        }
        let narrow: Option<Vec<i64>> = sums.iter().map(|&sum| i64::try_from(sum).ok()).collect();
        narrow.map_or_else(|| sums.into_iter().map(BigInt::from).collect(), Integers::from)
    }
}

/// A common denominator of g's values, where one is known.
fn denominator(g: &[Term], control: Control<'_>) -> Result<Option<BigInt>, Halt> {
    let own = g.iter().map(|term| match term {
        Term::Continuous(block) => block.denominator(control),
        _ => Ok(term.denominator()),
    });
    let all: Option<Vec<BigInt>> = own.collect::<Result<_, _>>()?;
    Ok(all.map(|all| all.iter().fold(1.into(), |common, own| own.lcm(&common))))
}

/// The menus with one more block, whose moves are the plain columns. `None` where one is free.
fn with_plain_columns(columns: Narrow<'_>, blocks: &Blocks) -> Option<(Menus, Directions)> {
    let (mut menus, mut directions) = (blocks.menus.clone(), blocks.directions.clone());
    let (mut is_plain, mut corner) = (vec![true; columns.count()], Vec::new());
    blocks.columns.iter().for_each(|&column| is_plain[column] = false);
    for column in (0..columns.count()).filter(|&column| is_plain[column]) {
        let (start, sign, upper) = match (columns.lower[column], columns.upper[column]) {
            (NO_LOWER, NO_UPPER) => return None,
            (NO_LOWER, upper) => (upper, -1, NO_UPPER),
            (lower, NO_UPPER) => (lower, 1, NO_UPPER),
            (lower, upper) => (lower, 1, upper.checked_sub(lower).filter(|&n| n != NO_UPPER)?),
        };
        corner.extend((start != 0).then_some((column, start)));
        if upper != 0 {
            menus.moves.push(Move {
                direction: directions.push([(column, sign)]),
                lower: 0,
                upper,
            });
        }
    }
    (directions.len() < u32::MAX as usize).then_some(())?;
    menus.close_alternative(directions.push(corner), 0, (0, 0));
    menus.close_block();
    Some((menus, directions))
}
