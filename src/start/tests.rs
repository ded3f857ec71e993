//! The search against planted points.

use fastrand::Rng;

use super::{Column, System};
use crate::Options;
use crate::control::{Hooks, Monitor};

#[test]
fn every_point_is_feasible_and_most_planted_ones_are_found() {
    let options = Options::default();
    let mut found = 0;
    for seed in 0..200 {
        let mut rng = Rng::with_seed(seed);
        let monitor = Monitor::new(&options, Hooks::default());
        let (m, n, size) = (rng.usize(1..12), rng.usize(5..30), [1, 1, 9, 1 << 70][rng.usize(..4)]);
        let entry = |rng: &mut Rng| (rng.usize(..m), rng.i128(-size..=size));
        let columns: Vec<Vec<_>> =
            (0..n).map(|_| (0..3).map(|_| entry(&mut rng)).collect()).collect();
        let activities = |x: &[i128]| {
            let mut sums = vec![0; m];
            for (column, value) in columns.iter().zip(x) {
                column.iter().for_each(|&(i, entry)| sums[i] += entry * value);
            }
            sums
        };
        let planted: Vec<i128> = (0..n).map(|_| rng.i128(-2..=3)).collect();
        let range = |b: i128| match rng.u8(..3) {
            0 => [Some(b), None],
            1 => [None, Some(b)],
            _ => [Some(b - size / 2), Some(b + size / 2)],
        };
        let ranges: Vec<_> = activities(&planted).into_iter().map(range).collect();
        let mut system = System::new(ranges.iter().copied(), n, 3 * n, monitor.control()).unwrap();
        for entries in &columns {
            let column = Column { bounds: [Some(-2), Some(3)], cost: rng.f64() - 0.5, start: 0 };
            assert!(system.push(column, entries).unwrap());
        }
        let Some(x) = system.search(monitor.control()).unwrap() else { continue };
        found += 1;
        assert!(x.iter().all(|value| (-2..=3).contains(value)), "seed {seed}");
        for (b, [lower, upper]) in activities(&x).into_iter().zip(ranges) {
            assert!(
                lower.is_none_or(|end| end <= b) && upper.is_none_or(|end| b <= end),
                "seed {seed}"
            );
        }
    }
    assert!(found >= 190, "{found}");
}
