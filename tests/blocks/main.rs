//! Models with blocks, against a dynamic program over every point of every block.

mod extremes;
mod kinds;
mod native;
mod piecewise;
mod programs;
mod search;

use fastrand::Rng;
use kinds::Style;
use lowdim::Options;

/// More seeds for a long run: `LOWDIM_TEST_ROUNDS=20 cargo test --test blocks`.
fn seeds(count: u64) -> std::ops::Range<u64> {
    0..count * std::env::var("LOWDIM_TEST_ROUNDS").map_or(1, |rounds| rounds.parse().unwrap())
}

/// A style, and a number of blocks that the reference can handle in it.
fn random_style(rng: &mut Rng) -> (Style, usize) {
    let (rows, delta, blocks) =
        [(1, 40, 24), (1, 4, 40), (2, 4, 9), (2, 9, 6), (3, 2, 6), (3, 9, 4)][rng.usize(..6)];
    let (noise, slope) = ([0, 1, 5, 100][rng.usize(..4)], [0, -1, -10, 3][rng.usize(..4)]);
    let has_continuous = rng.bool();
    let has_amounts = has_continuous && rows == 1 && rng.bool();
    (Style { rows, delta, noise, slope, has_continuous, has_amounts }, rng.usize(4..=blocks))
}

/// Each form of the DP, and each search by itself.
fn settings() -> Vec<Options> {
    let settings = [
        ("dp_form", "auto"),
        ("dp_form", "bitset"),
        ("dp_form", "dense"),
        ("dp_form", "sparse"),
        ("off", "blocks.join"),
        ("off", "blocks.plain,blocks.beam"),
    ];
    let with = |(name, value)| {
        let mut options = Options::default();
        options.set(name, value).unwrap();
        options
    };
    settings.map(with).into()
}
