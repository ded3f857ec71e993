//! The best points found so far, and the bound below which none is missing.
//!
//! A pool is to a list what a `Search` is to one optimum. Any number of searches may feed it, in
//! any order and with repeats. Its values are those of a minimisation, with the constant.

use std::collections::BTreeMap;
use std::hash::{Hash, Hasher};
use std::ops::Bound::{Excluded, Unbounded};
use std::sync::Arc;

use num_integer::Integer;
use num_traits::One;
use rustc_hash::FxHashMap;

use crate::control::{Control, Halt, Reservation, Search};
use crate::number::{BigInt, Integers, Rational, ratio};

/// A point's value, and then the order in which it came.
pub(super) type Rank = (Rational, u64);

pub(super) struct Entry {
    pub x: Arc<Integers>,
    /// The continuous variables, once the point has been checked against the model.
    pub y: Option<Vec<Rational>>,
}

pub(super) struct Pool<'a> {
    entries: BTreeMap<Rank, Entry>,
    ranks: FxHashMap<Key, Rank>,
    offers: u64,
    capacity: usize,
    /// Points differ only where their first `visible` variables do.
    visible: usize,
    within: Option<Rational>,
    /// Only values strictly below this matter: the caller's cutoff, or the last of a full pool.
    cutoff: Option<Rational>,
    /// Only values up to this matter: the best one, plus `within`.
    limit: Option<Rational>,
    /// Every point below this that belongs in the list is in the pool.
    bound: Option<Rational>,
    is_exhausted: bool,
    /// Shows the best value and its bound to the progress callback.
    display: Search<'a>,
    memory: Reservation<'a>,
    booked: usize,
}

impl<'a> Pool<'a> {
    /// A pool of at most `capacity` points, under the cutoff of `display`.
    pub fn new(
        capacity: usize,
        within: Option<Rational>,
        visible: usize,
        display: Search<'a>,
    ) -> Result<Self, Halt> {
        Ok(Self {
            entries: BTreeMap::new(),
            ranks: FxHashMap::default(),
            offers: 0,
            capacity,
            visible,
            within,
            cutoff: display.cutoff().cloned(),
            limit: None,
            bound: None,
            is_exhausted: false,
            memory: display.control().reserve(0)?,
            display,
            booked: 0,
        })
    }

    pub fn control(&self) -> Control<'a> {
        self.display.control()
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn capacity(&self) -> usize {
        self.capacity
    }

    pub fn bound(&self) -> Option<&Rational> {
        self.bound.as_ref()
    }

    /// Whether a new point of this value would enter.
    pub fn wants(&self, value: &Rational) -> bool {
        self.cutoff.as_ref().is_none_or(|cutoff| value < cutoff)
            && self.limit.as_ref().is_none_or(|limit| value <= limit)
    }

    /// A value that all wanted ones lie strictly below, for an engine.
    pub fn cutoff(&self) -> Option<Rational> {
        let above = |limit: &Rational| limit + ratio(BigInt::one(), limit.denom() << 20);
        self.limit.iter().map(above).chain(self.cutoff.clone()).min()
    }

    /// The greatest integer t for which the value `base + t / unit` is wanted.
    pub fn room(&self, base: &Rational, unit: &BigInt) -> Option<BigInt> {
        let steps = |end: &Rational, is_strict: bool| {
            let top = (end.numer() * base.denom() - base.numer() * end.denom()) * unit;
            (top - u8::from(is_strict)).div_floor(&(end.denom() * base.denom()))
        };
        let ends = [(&self.cutoff, true), (&self.limit, false)];
        ends.into_iter().filter_map(|(end, is_strict)| Some(steps(end.as_ref()?, is_strict))).min()
    }

    /// Whether the list is proved.
    pub fn is_closed(&self) -> bool {
        self.is_exhausted || self.bound.as_ref().is_some_and(|bound| !self.wants(bound))
    }

    /// Records that every point below `bound` has been offered, unless it was not wanted.
    pub fn raise_bound(&mut self, bound: Rational) {
        if self.bound.as_ref().is_none_or(|known| *known < bound) {
            self.display.raise_bound(bound.clone());
            self.bound = Some(bound);
        }
    }

    /// Records that every point has been offered, unless it was not wanted.
    pub fn exhaust(&mut self) {
        self.is_exhausted = true;
    }

    /// Takes the feasible point `x`, if it is new and among the best.
    pub fn offer(&mut self, value: Rational, entry: Entry) -> Result<(), Halt> {
        if !self.wants(&value) {
            return Ok(());
        }
        let key = Key { x: Arc::clone(&entry.x), visible: self.visible };
        match self.ranks.get(&key) {
            Some(rank) if rank.0 <= value => return Ok(()),
            Some(rank) => drop(self.entries.remove(rank)),
            None if self.booked == self.len() => {
                self.memory.grow(bytes_of(&entry))?;
                self.booked += 1;
            }
            None => {}
        }
        if self.display.wants(&value) {
            self.limit = self.within.as_ref().map(|within| &value + within);
            self.display.offer(value.clone(), Integers::default());
        }
        self.offers += 1;
        self.ranks.insert(key, (value.clone(), self.offers));
        self.entries.insert((value, self.offers), entry);
        while self.len() > self.capacity
            || self.limit.is_some() && self.last() > self.limit.as_ref()
        {
            if let Some((_, Entry { x, .. })) = self.entries.pop_last() {
                self.ranks.remove(&Key { x, visible: self.visible });
            }
        }
        if self.len() == self.capacity {
            self.cutoff = self.last().cloned();
        }
        Ok(())
    }

    fn last(&self) -> Option<&Rational> {
        self.entries.last_key_value().map(|((value, _), _)| value)
    }

    /// The point that follows `previous` in the list, and whether its place is proved.
    pub fn after(&mut self, previous: Option<&Rank>) -> Option<(&Rank, &mut Entry, bool)> {
        let from = previous.map_or(Unbounded, Excluded);
        let (rank, entry) = self.entries.range_mut((from, Unbounded)).next()?;
        Some((rank, entry, self.is_exhausted || Some(&rank.0) <= self.bound.as_ref()))
    }

    /// The points, best first.
    pub fn into_points(self) -> impl Iterator<Item = (Rational, Entry)> + use<> {
        self.entries.into_iter().map(|((value, _), entry)| (value, entry))
    }
}

impl Entry {
    /// A point that is still to be checked.
    pub fn unchecked(x: impl Into<Integers>) -> Self {
        Self { x: Arc::new(x.into()), y: None }
    }
}

/// About what a point takes, with its places in the pool's two maps.
pub(super) fn bytes_of(entry: &Entry) -> usize {
    let word = if entry.x.narrow().is_some() { size_of::<i64>() } else { 2 * size_of::<BigInt>() };
    512 + word * entry.x.len() + 2 * size_of::<Rational>() * entry.y.as_ref().map_or(0, Vec::len)
}

/// A point, as far as it can differ from another.
struct Key {
    x: Arc<Integers>,
    visible: usize,
}

impl Key {
    fn narrow(&self) -> Option<&[i64]> {
        Some(&self.x.narrow()?[..self.visible])
    }

    fn own(&self) -> Integers {
        self.x.select(0..self.visible)
    }
}

impl PartialEq for Key {
    fn eq(&self, other: &Self) -> bool {
        self.narrow().zip(other.narrow()).map_or_else(|| self.own() == other.own(), |(a, b)| a == b)
    }
}

impl Eq for Key {}

impl Hash for Key {
    /// The hidden variables are binaries, so equal keys are both narrow or both wide.
    fn hash<H: Hasher>(&self, state: &mut H) {
        match self.narrow() {
            Some(x) => x.hash(state),
            None => self.x.iter().take(self.visible).for_each(|value| value.hash(state)),
        }
    }
}
