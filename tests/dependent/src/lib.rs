//! lowdim as a crate that depends on it builds it: with no overflow checks.
#![cfg(test)]

#[path = "../../common/mod.rs"]
mod common;
#[path = "../../pipeline/extremes.rs"]
mod extremes;
#[allow(dead_code, reason = "the convex tests use the rest")]
#[path = "../../convex/random.rs"]
mod random;

use std::hint::black_box;
use std::panic::catch_unwind;

use lowdim::number::Word;
use lowdim::{BigInt, Interval, Rational, Term, with_word};

#[test]
fn plain_integers_wrap_in_this_build() {
    assert_eq!(black_box(i64::MAX) + 1, i64::MIN);
}

#[test]
fn a_word_that_is_too_narrow_panics_all_the_same() {
    fn cube<W: Word>(value: i64) -> BigInt {
        (W::from(value) * W::from(value) * W::from(value)).into()
    }
    let cube = |bits: u64| catch_unwind(|| with_word!(bits, W => cube::<W>(1 << 50))).ok();
    assert_eq!([cube(62), cube(126), cube(151)], [None, None, Some(BigInt::from(1) << 150)]);
}
