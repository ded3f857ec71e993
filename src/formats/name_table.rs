//! Numbers for names, in the order in which a file brings them up.
//!
//! With a million names, a look-up costs what its cache misses do. So a slot holds only a 32-bit
//! key and a number, growth never reads a name, and names that differ only in their last character,
//! as `x120` to `x129` do, get neighbouring slots.

use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::hash::{BuildHasher, BuildHasherDefault, Hasher};

use rustc_hash::{FxBuildHasher, FxHashMap};

#[derive(Default)]
pub(super) struct NameTable<'a> {
    names: Vec<&'a str>,
    /// The first name with each key. The limit on a file's size keeps its number within 32 bits.
    by_key: HashMap<u32, u32, BuildHasherDefault<KeyHasher>>,
    /// The few names whose key was taken.
    others: FxHashMap<&'a str, usize>,
}

impl<'a> NameTable<'a> {
    /// Whether `name` has this number. That needs no look-up.
    #[inline]
    pub(super) fn is_at(&self, name: &str, number: usize) -> bool {
        self.names.get(number).is_some_and(|known| is_same(known, name))
    }

    #[inline]
    pub(super) fn find(&self, name: &str) -> Option<usize> {
        let first = *self.by_key.get(&key(name))? as usize;
        if self.is_at(name, first) { Some(first) } else { self.others.get(name).copied() }
    }

    /// The number of `name`, and whether it is new.
    #[inline]
    pub(super) fn add(&mut self, name: &'a str) -> (usize, bool) {
        let next = self.names.len();
        let number = match self.by_key.entry(key(name)) {
            Entry::Vacant(slot) => *slot.insert(next as u32) as usize,
            Entry::Occupied(first) if is_same(self.names[*first.get() as usize], name) => {
                *first.get() as usize
            }
            Entry::Occupied(_) => *self.others.entry(name).or_insert(next),
        };
        if number == next {
            self.names.push(name);
        }
        (number, number == next)
    }
}

/// Names are short and differ near their ends, so this is quicker than a call of `memcmp`.
#[inline]
fn is_same(left: &str, right: &str) -> bool {
    left.len() == right.len() && left.bytes().rev().zip(right.bytes().rev()).all(|(a, b)| a == b)
}

#[inline]
fn key(name: &str) -> u32 {
    let (last, stem) = name.as_bytes().split_last().unwrap_or((&0, &[]));
    (FxBuildHasher.hash_one(stem) as u32).wrapping_add(u32::from(*last))
}

/// Keeps a key in the low bits, which choose its slot, and mixes it into the high ones, which the
/// table compares first.
#[derive(Default)]
struct KeyHasher(u32);

impl Hasher for KeyHasher {
    fn write(&mut self, bytes: &[u8]) {
        self.0 = bytes.iter().fold(self.0, |key, &byte| key.rotate_left(8) ^ u32::from(byte));
    }

    #[inline]
    fn write_u32(&mut self, key: u32) {
        self.0 = key;
    }

    #[inline]
    fn finish(&self) -> u64 {
        const GOLDEN_RATIO: u32 = 0x9e37_79b9;
        u64::from(self.0.wrapping_mul(GOLDEN_RATIO)) << 32 | u64::from(self.0)
    }
}

#[cfg(test)]
mod tests {
    use super::NameTable;

    #[test]
    fn names_that_share_a_key_keep_their_own_numbers() {
        let names: Vec<String> = (0..400_000).map(|number| format!("x{number}")).collect();
        let mut table = NameTable::default();
        for is_new in [true, false] {
            for (number, name) in names.iter().enumerate() {
                assert_eq!((table.add(name), table.find(name)), ((number, is_new), Some(number)));
            }
        }
        assert!((1..1000).contains(&table.others.len()));
        assert_eq!((table.find("y1"), table.find("")), (None, None));
    }
}
