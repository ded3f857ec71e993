//! The normal form: maximise profit with `floor ≤ weight ≤ capacity`, all weights positive.

use super::profit::{Profit, Rate};
use super::record::Record;

/// The most that all weights may add up to, so that sums of a few totals fit in 64 bits.
pub(super) const WEIGHT_LIMIT: i64 = 1 << 60;

/// Something of which 0 to `count` copies are taken.
#[derive(Clone, Copy)]
pub(super) struct Item<P> {
    pub weight: i64,
    pub profit: P,
    pub count: i64,
    /// Each copy adds `sign` to this variable.
    pub variable: u32,
    pub sign: i8,
    /// Whether the variable's bounds allow as many copies as fit, even beyond `count`.
    pub is_ample: bool,
}

impl<P: Profit> Item<P> {
    #[inline]
    pub fn rate(&self) -> Rate<P> {
        Rate { profit: self.profit, weight: self.weight }
    }

    #[inline]
    pub fn total_weight(&self) -> i64 {
        self.weight * self.count
    }

    #[inline]
    pub fn total_profit(&self) -> P {
        self.profit * P::from(self.count)
    }

    /// Changes `point` by this many copies.
    #[inline]
    pub fn apply(&self, copies: i64, point: &mut [i64]) {
        point[self.variable as usize] += i64::from(self.sign) * copies;
    }
}

/// A knapsack, and the way back from its items to the model's variables.
#[derive(Clone)]
pub(super) struct Knapsack<P> {
    pub items: Vec<Item<P>>,
    pub floor: i64,
    pub capacity: i64,
    /// The point at which no item is taken.
    pub origin: Vec<i64>,
    /// The profit at the origin.
    pub offset: P,
    /// The greatest weight of an item.
    pub heaviest: i64,
    /// Whether every optimum under the capacity alone also reaches the floor. Then a lighter
    /// choice with no less profit may stand in for a heavier one.
    pub is_one_sided: bool,
}

impl<P: Profit> Knapsack<P> {
    /// Takes `copies` of an item for good.
    #[inline]
    pub fn take(&mut self, index: usize, copies: i64) {
        let item = &mut self.items[index];
        item.count -= copies;
        item.apply(copies, &mut self.origin);
        self.offset += item.profit * P::from(copies);
        self.floor -= item.weight * copies;
        self.capacity -= item.weight * copies;
    }

    /// Counts the copies left out in place of those taken.
    pub fn mirror(&mut self) {
        let mut total = 0;
        for item in &mut self.items {
            total += item.total_weight();
            self.offset += item.total_profit();
            item.apply(item.count, &mut self.origin);
            *item = Item { profit: -item.profit, sign: -item.sign, is_ample: false, ..*item };
        }
        (self.floor, self.capacity) = (total - self.capacity, total - self.floor);
        self.is_one_sided = false;
    }

    /// The binary digits of all counts together, which is the number of their pieces.
    pub fn digits(&self) -> u64 {
        self.items.iter().map(|item| u64::from(item.count.ilog2()) + 1).sum()
    }

    /// Whether `point` is feasible, and differs from the origin only by items.
    pub fn holds(&self, point: &[i64]) -> bool {
        let (mut reached, mut weight) = (self.origin.clone(), 0);
        for item in self.items.iter().filter(|_| point.len() == self.origin.len()) {
            let at = item.variable as usize;
            let copies = point[at].saturating_sub(self.origin[at]).saturating_mul(item.sign.into());
            item.apply(copies.clamp(0, item.count), &mut reached);
            weight += item.weight * copies.clamp(0, item.count);
        }
        reached == point && (self.floor..=self.capacity).contains(&weight)
    }

    /// The profit of a point that differs from the origin only by items.
    pub fn profit_at(&self, point: &[i64]) -> P {
        self.items.iter().fold(self.offset, |sum, item| {
            let at = item.variable as usize;
            sum + item.profit * P::from((point[at] - self.origin[at]) * i64::from(item.sign))
        })
    }

    /// Brings the problem to where the items of no negative profit overflow the capacity.
    /// Returns `false` where that cannot be, having solved it on the way.
    #[must_use]
    pub fn settle(&mut self, record: &mut Record<P>) -> bool {
        self.floor = self.floor.max(0);
        if self.floor > self.capacity {
            return false;
        }
        let [mut gainful, mut harmless, total] = self.drop_what_cannot_fit();
        if total < self.floor {
            return false;
        }
        if harmless < self.floor {
            self.capacity = self.capacity.min(total);
            self.mirror();
            (gainful, harmless) = (total - harmless, total - gainful);
        }
        if (self.floor..=self.capacity).contains(&gainful) {
            self.finish_with(|profit| profit.is_positive(), record);
            return false;
        }
        if harmless <= self.capacity {
            self.finish_with(|profit| !profit.is_negative(), record);
            return false;
        }
        // An optimum leaves out some gainful item, so it has less room than that item needs.
        let least_optimal = self.capacity - self.heaviest + 1;
        self.is_one_sided = gainful > self.capacity && self.floor <= least_optimal.max(0);
        if self.is_one_sided {
            self.floor = self.floor.max(least_optimal);
            if gainful < total {
                self.items.retain(|item| item.profit.is_positive());
            }
        }
        true
    }

    /// Returns the weight of the items of positive profit, of no negative profit, and of all.
    fn drop_what_cannot_fit(&mut self) -> [i64; 3] {
        let capacity = self.capacity;
        let (mut heaviest, mut has_empty) = (0, false);
        let (mut total, mut idle, mut harmful) = (0, 0, 0);
        for item in &mut self.items {
            let mut weight = item.total_weight();
            if weight > capacity.wrapping_sub(item.weight) {
                item.count = item.count.min(capacity / item.weight);
                item.is_ample = true;
                weight = item.total_weight();
            }
            if weight == 0 {
                has_empty = true;
                continue;
            }
            heaviest = heaviest.max(item.weight);
            total += weight;
            if !item.profit.is_positive() {
                idle += weight;
                harmful += if item.profit.is_negative() { weight } else { 0 };
            }
        }
        if has_empty {
            self.items.retain(|item| item.count > 0);
        }
        self.heaviest = heaviest;
        [total - idle, total - harmful, total]
    }

    fn finish_with(&mut self, is_taken: impl Fn(P) -> bool, record: &mut Record<P>) {
        for index in 0..self.items.len() {
            let Item { profit, count, .. } = self.items[index];
            self.take(index, if is_taken(profit) { count } else { 0 });
        }
        record.offer(self.offset, &self.origin, |_| ());
    }
}
