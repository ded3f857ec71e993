//! Each search and each bound alone, against a plain table. A full solve would let one search
//! cover for another's fault.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::cardinality::CountBranching;
use super::cyclic::Cycle;
use super::expanding::Core;
use super::gaps::Gaps;
use super::greedy::{Greedy, Move, Step};
use super::halves::Halves;
use super::lookup::Plan;
use super::problem::{Item, Knapsack};
use super::profit::Profit;
use super::record::{Record, Runner};
use super::{reduce, table};
use crate::control::{Control, Hooks, Monitor, Search};
use crate::number::rational;
use crate::{Costs, Options};

const FAR: i64 = 1 << 40;

fn random_knapsack(rng: &mut Rng) -> Knapsack<i64> {
    let (delta, kind) = ([4, 12, 60][rng.usize(..3)], rng.u8(..9));
    let most = [1, 1, 3, 20, 400][rng.usize(..5)];
    let count = if most == 1 { rng.u32(1..50) } else { rng.u32(1..9) };
    let (least, scale) = (rng.i64(1..=delta), [1, 1, 1, 3][rng.usize(..4)]);
    let is_clustered = rng.u8(..4) == 0;
    let item = |variable| {
        let weight = if is_clustered {
            [0, 30, 60, 120][rng.usize(..4)] + rng.i64(1..=3)
        } else {
            rng.i64(least..=delta)
        };
        let profit = match kind {
            0 => rng.i64(-20..=40),
            1 => rng.i64(1..=40),
            2 => weight + 5,
            3 => 2 * weight - 6,
            4 => 20 * weight + 30 + rng.i64(-2..=2),
            5 => weight * rng.i64(2..=3),
            6 => 3 * weight,
            7 => 0,
            _ => -weight - rng.i64(0..3),
        };
        let count = if rng.bool() { most } else { rng.i64(1..=most) };
        Item { weight: weight * scale, profit, count, variable, sign: 1, is_ample: false }
    };
    let items: Vec<_> = (0..count).map(item).collect();
    let capacity = rng.i64(0..=items.iter().map(Item::total_weight).sum::<i64>().min(500));
    let floor = [0, capacity, capacity - rng.i64(0..2 * delta)][rng.usize(..3)];
    let origin = vec![0; items.len()];
    Knapsack { items, floor, capacity, origin, offset: 0, heaviest: 0, is_one_sided: false }
}

fn optimum(problem: &Knapsack<i64>) -> Option<i64> {
    let mut best = vec![None; problem.capacity as usize + 1];
    best[0] = Some(0);
    for item in &problem.items {
        for _ in 0..item.count.min(problem.capacity / item.weight) {
            for at in (item.weight as usize..best.len()).rev() {
                best[at] = best[at].max(best[at - item.weight as usize].map(|p| p + item.profit));
            }
        }
    }
    best[problem.floor.max(0) as usize..].iter().copied().max().flatten()
}

/// Runs `method` on many settled knapsacks, some with a target at or next to the optimum. Its
/// ceiling must hold and its point be feasible, and optimal wherever it closes the record.
/// Returns how many it closed and how many it was given.
fn check(method: impl Fn(Knapsack<i64>, &mut Record<i64>, Control<'_>)) -> (u32, u32) {
    check_on(1, 6000, method)
}

fn check_on(
    threads: usize,
    seeds: u64,
    method: impl Fn(Knapsack<i64>, &mut Record<i64>, Control<'_>),
) -> (u32, u32) {
    let options = Options { threads, ..Options::default() };
    let monitor = Monitor::new(&options, Hooks::default());
    let (mut closed, mut given) = (0, 0);
    for seed in 0..seeds {
        let mut rng = Rng::with_seed(seed);
        let original = random_knapsack(&mut rng);
        let optimum = optimum(&original);
        let target = optimum.filter(|_| rng.bool()).map_or(-FAR, |best| best + rng.i64(-3..=1));
        let expected = optimum.filter(|&best| best >= target);
        let (mut problem, mut record) = (original.clone(), Record::new(target, FAR));
        if problem.settle(&mut record) {
            method(problem, &mut record, monitor.control());
            closed += u32::from(record.is_closed());
            given += 1;
        } else {
            record.close();
        }
        let missing = expected.filter(|&best| best >= record.target);
        assert!(missing.is_none_or(|best| record.ceiling >= best), "seed {seed}");

        let costs =
            Costs::from_integers(original.items.iter().map(|i| -i.profit).collect::<Vec<_>>());
        let mut search = Search::new(monitor.control(), None);
        record.publish_point(&costs, &mut search);
        if let Some((value, x)) = search.incumbent() {
            let copies = || original.items.iter().zip(x.narrow().unwrap());
            let weight: i64 = copies().map(|(item, x)| item.weight * x).sum();
            assert!(copies().all(|(item, x)| (0..=item.count).contains(x)), "seed {seed}");
            assert!((original.floor..=original.capacity).contains(&weight), "seed {seed}");
            assert_eq!(costs.at(x), *value, "seed {seed}");
        }
        if record.is_closed() {
            let found = search.incumbent().map(|(value, _)| -value);
            assert_eq!(found, expected.map(rational), "seed {seed}");
        }
    }
    (closed, given)
}

fn run(mut runner: impl Runner<i64>, record: &mut Record<i64>) {
    while !record.is_closed() && runner.step(record).unwrap() {}
}

fn by_table(problem: Knapsack<i64>, record: &mut Record<i64>, control: Control<'_>) {
    table::solve(&problem, record, control).unwrap();
    record.close();
}

#[test]
fn the_table_is_exact() {
    assert!(check(by_table).0 > 3000);
}

#[test]
fn the_expanding_core_is_exact() {
    let (closed, given) =
        check(|problem, record, control| run(Core::new(problem, record, control).unwrap(), record));
    assert_eq!(closed, given);
}

#[test]
fn the_halves_are_exact() {
    let (closed, given) = check(|mut problem, record, control| {
        let greedy = Greedy::new(&mut problem, record);
        run(Halves::new(&problem, &greedy, record.target, control).unwrap(), record);
    });
    assert_eq!(closed, given);
}

#[test]
fn rooms_in_one_gap_admit_the_same_sums() {
    let options = Options::default();
    let monitor = Monitor::new(&options, Hooks::default());
    let mut gaps_met = 0;
    for seed in 0..300 {
        let mut rng = Rng::with_seed(seed);
        let mut weight = || (40 * rng.i64(0..=4) + rng.i64(0..2)) * [1, -1][rng.usize(..2)];
        let weights: Vec<i64> = (0..1 + seed % 70).map(|_| weight()).collect();
        let step = Step { item: 0, copies: 1 };
        let moves: Vec<_> =
            weights.iter().map(|&weight| Move { step, weight, profit: 0 }).collect();
        let (most, count) = (rng.i64(0..400), rng.usize(1..=moves.len()));
        let gaps = Gaps::find(&moves, most, rng.i64(0..20), monitor.control()).unwrap();
        let mut sums = BTreeSet::from([0]);
        for weight in &weights[..count] {
            sums.extend(sums.clone().iter().map(|sum| sum + weight));
        }
        let (mut same_fit, mut larger) = (gaps.same_fit(count), most);
        while larger > -400 {
            let smaller = larger - rng.i64(1..30);
            if same_fit(larger, smaller) {
                assert_eq!(sums.range(smaller + 1..=larger).next(), None, "seed {seed}");
                gaps_met += u32::from(sums.first() < Some(&smaller) && sums.last() > Some(&larger));
            }
            larger = smaller;
        }
    }
    assert!(gaps_met > 1000);
}

#[test]
fn threads_share_a_merge_and_lose_no_state() {
    for threads in [2, 3] {
        check_on(threads, 600, |mut problem, record, control| {
            let greedy = Greedy::new(&mut problem, record);
            run(Halves::new(&problem, &greedy, record.target, control).unwrap(), record);
        });
        check_on(threads, 600, |problem, record, control| {
            run(Core::new(problem, record, control).unwrap(), record)
        });
    }
}

#[test]
fn residues_bound_every_knapsack_and_solve_most() {
    let (closed, given) = check(|mut problem, record, control| {
        let greedy = Greedy::new(&mut problem, record);
        run(Cycle::new(&problem, &greedy, record.target, control).unwrap(), record);
    });
    assert!(2 * closed > given);
}

#[test]
fn pairing_finds_feasible_points_that_the_core_lacks() {
    let start = |pairs| {
        check(|problem, record, control| {
            let mut core = Core::new(problem, record, control).unwrap();
            (0..2).for_each(|_| core.expand(record).unwrap());
            if pairs {
                core.pair(usize::MAX, record).unwrap();
            }
        })
    };
    assert!(start(true).0 > start(false).0);
}

#[test]
fn branching_on_the_count_tightens_the_bound_and_its_search_does_more() {
    let closed = |stage: u8| {
        let (closed, _) = check(|mut problem, record, control| {
            let greedy = Greedy::new(&mut problem, record);
            let taken = greedy.copies(&problem.items);
            if stage > 0 {
                let sides = CountBranching::new(&problem, taken, greedy.rate, record, control);
                sides.unwrap().into_iter().filter(|_| stage > 1).for_each(|s| run(s, record));
            }
        });
        closed
    };
    let closed = [0, 1, 2].map(closed);
    assert!(closed[0] + 100 < closed[1] && closed[1] + 100 < closed[2], "{closed:?}");
}

#[test]
fn tables_of_light_items_complete_the_heavy_ones() {
    for threads in [1, 2] {
        let (closed, _) = check_on(threads, 1500, |problem, record, control| {
            if let Some(plan) = Plan::new(&problem, control) {
                plan.solve(&problem, record, control).unwrap();
                record.close();
            }
        });
        assert!(closed > 200);
    }
}

#[test]
fn reductions_keep_an_optimum() {
    check(|mut problem, record, control| {
        let greedy = Greedy::new(&mut problem, record);
        reduce::fix_by_loss(&mut problem, &greedy, record.target);
        if problem.settle(record) && reduce::reduce(&mut problem, record, control).unwrap() {
            run(Core::new(problem, record, control).unwrap(), record);
        }
        record.close();
    });
}

#[test]
fn wide_products_compare_as_big_integers_do() {
    let mut rng = Rng::with_seed(1);
    let mut draw = || (rng.i128(..) >> rng.u32(1..127), rng.i64(..) >> rng.u32(1..63));
    for _ in 0..20_000 {
        let ((a, b), (c, d)) = (draw(), draw());
        let exact = |profit: i128, factor: i64| crate::BigInt::from(profit) * factor;
        assert_eq!(a.times(b).cmp(&c.times(d)), exact(a, b).cmp(&exact(c, d)));
        assert_eq!(a.times(b).cmp(&(a + 1).times(b)), 0.cmp(&b));
    }
}
