//! A part of the search: the menus that are left, what is settled, and ranges for the offsets.

use std::sync::Arc;

use super::dual::Dual;
use super::pricing::Pricer;
use super::problem::{Point, Problem};
use crate::presolve::blocks::{Alternative, Menus, Move};

/// The least and the greatest offset in each row.
pub(super) type Ranges = Vec<(i64, i64)>;

/// The directions that a node and its ancestors have settled.
#[derive(Default)]
pub(super) struct Settled {
    pub cost: i128,
    pub offset: Vec<i64>,
    own: Point,
    parent: Option<Arc<Settled>>,
}

impl Settled {
    pub fn point(&self) -> impl Iterator<Item = (u32, i64)> {
        let chain = std::iter::successors(Some(self), |settled| settled.parent.as_deref());
        chain.flat_map(|settled| settled.own.iter().copied())
    }
}

impl Drop for Settled {
    /// A deep tree would overflow the stack if each link dropped the next.
    fn drop(&mut self) {
        while let Some(mut parent) = self.parent.take().and_then(Arc::into_inner) {
            self.parent = parent.parent.take();
        }
    }
}

#[derive(Clone)]
pub(super) struct Node {
    pub menus: Arc<Menus>,
    pub settled: Arc<Settled>,
    pub ranges: Ranges,
}

impl Node {
    pub fn root(menus: Menus, ranges: Ranges) -> Self {
        let mut settled = Settled::default();
        settled.offset = vec![0; ranges.len()];
        Self { menus: Arc::new(menus), settled: Arc::new(settled), ranges }
    }

    /// Whether some menu, quota or range plainly has no point.
    pub fn is_empty(&self) -> bool {
        let menus = &*self.menus;
        self.ranges.iter().any(|(lower, upper)| lower > upper)
            || menus.blocks.iter().any(|block| block.is_empty())
    }

    /// The node that `edit` makes of this one. It is given each block and the builder.
    pub fn edited(&self, problem: &Problem<'_>, mut edit: impl FnMut(usize, &mut Builder)) -> Self {
        let mut builder = Builder::default();
        for block in 0..self.menus.blocks.len() {
            edit(block, &mut builder);
            builder.close_block();
        }
        let Builder { menus, own } = builder;
        let (mut cost, mut offset) = (self.settled.cost, self.settled.offset.clone());
        own.iter().for_each(|&taken| problem.accumulate(taken, &mut cost, &mut offset));
        let settled = match own.is_empty() {
            true => self.settled.clone(),
            false => Arc::new(Settled { cost, offset, own, parent: Some(self.settled.clone()) }),
        };
        Self { menus: Arc::new(menus), settled, ranges: self.ranges.clone() }
    }

    /// Reduced-cost fixing: drops what cannot be part of a point within `budget` of the dual's bound.
    pub fn within(&self, problem: &Problem<'_>, dual: &Dual, budget: i128) -> Self {
        let menus = &*self.menus;
        let mut pricer = Pricer::new(menus, |direction| dual.reduced_cost(problem, direction));
        let mut values = Vec::new();
        let mut node = self.edited(problem, |block, builder| {
            let alternatives = menus.alternatives_of(block);
            values.clear();
            values.extend(alternatives.iter().map(|alternative| pricer.value(alternative)));
            let least = values.iter().copied().min().unwrap_or(0);
            for (alternative, value) in alternatives.iter().zip(&values) {
                let left = budget - (value - least);
                if left < 0 {
                    continue;
                }
                if alternatives.len() > 1 && !alternative.moves.is_empty() {
                    pricer.value(alternative);
                }
                let in_quota = pricer.multipliers_if_counted(alternative);
                builder.push(alternative, menus, |place, one| {
                    let is_counted = place < alternative.counted as usize;
                    let (saved, paid) = if is_counted { in_quota } else { (Some(0), Some(0)) };
                    let (price, count) = pricer.counts[place];
                    let down = affordable(count - one.lower, paid.map(|paid| paid - price), left);
                    let up = affordable(one.upper - count, saved.map(|saved| price - saved), left);
                    (count - down, count + up)
                });
            }
        });
        dual.narrow(&mut node.ranges, budget);
        node
    }
}

impl<F: Fn(u32) -> i128> Pricer<'_, i128, F> {
    fn multipliers_if_counted(&self, alternative: &Alternative) -> (Option<i128>, Option<i128>) {
        if alternative.counted == 0 { (None, None) } else { self.multipliers(alternative) }
    }
}

/// How many of `room` units fit in `budget`, each at `price`. With no price, none.
pub(super) fn affordable(room: i64, price: Option<i128>, budget: i128) -> i64 {
    match price {
        Some(price) if room > 0 && price <= budget => {
            if price <= 0 || room == 1 {
                room
            } else {
                (budget / price).min(room.into()) as i64
            }
        }
        _ => 0,
    }
}

/// Menus in the making, and what they have settled.
#[derive(Default)]
pub(super) struct Builder {
    menus: Menus,
    own: Point,
}

impl Builder {
    /// Adds an alternative of `from`, with the range `range(place, move)` for each of its moves.
    /// One whose quota is then out of reach is left out, and one that is always met is dropped.
    pub fn push(
        &mut self,
        alternative: &Alternative,
        from: &Menus,
        mut range: impl FnMut(usize, &Move) -> (i64, i64),
    ) {
        let (start, mut counted) = (self.menus.moves.len(), 0);
        let (mut least, mut most) = (0, 0);
        for (place, one) in from.moves_of(alternative).iter().enumerate() {
            let (lower, upper) = range(place, one);
            if upper != 0 {
                self.menus.moves.push(Move { lower, upper, ..*one });
                if place < alternative.counted as usize {
                    (counted, least, most) = (counted + 1, least + lower, most + upper);
                }
            }
        }
        let quota = (alternative.quota.0.max(least), alternative.quota.1.min(most));
        if quota.0 > quota.1 {
            self.menus.moves.truncate(start);
        } else if quota == (least, most) {
            self.menus.close_alternative(alternative.direction, 0, (0, 0));
        } else {
            self.menus.close_alternative(alternative.direction, counted, quota);
        }
    }

    /// Adds an alternative of `from` as it is.
    pub fn keep(&mut self, alternative: &Alternative, from: &Menus) {
        self.push(alternative, from, |_, one| (one.lower, one.upper));
    }

    /// Where one alternative is left, settles its fixed moves, and then itself if it has no others.
    fn close_block(&mut self) {
        let menus = &mut self.menus;
        if menus.open_block().len() == 1
            && let Some(mut only) = menus.alternatives.pop()
        {
            let (start, counted) = (only.moves.start as usize, only.counted as usize);
            let mut kept = start;
            for index in start..menus.moves.len() {
                let one = menus.moves[index];
                if one.lower < one.upper {
                    menus.moves[kept] = one;
                    kept += 1;
                    continue;
                }
                self.own.push((one.direction, one.lower));
                if index - start < counted {
                    only.counted -= 1;
                    only.quota = (only.quota.0 - one.lower, only.quota.1 - one.lower);
                }
            }
            menus.moves.truncate(kept);
            if kept == start {
                self.own.push((only.direction, 1));
                return;
            }
            menus.close_alternative(only.direction, only.counted, only.quota);
        }
        menus.close_block();
    }
}
