use std::collections::BTreeMap;

use fastrand::Rng;

use super::kernels::*;
use super::*;
use crate::control::Monitor;
use crate::number::linear::Span;
use crate::{Hooks, Options};

const FORMS: [DpForm; 4] = [DpForm::Auto, DpForm::Bitset, DpForm::Dense, DpForm::Sparse];

/// Steps in order of cost, how many of the first are independent, and a budget.
fn random_steps(rng: &mut Rng, rows: usize, count: usize) -> (Vec<Step>, usize, BigInt) {
    let delta = [1, 3, 9, 1 << 45][rng.usize(..4)];
    let (dearest, scale) =
        ([0, 3, 40][rng.usize(..3)], BigInt::from(1) << [0, 0, 70, 140][rng.usize(..4)]);
    let mut steps: Vec<Step> = (0..count)
        .map(|_| Step {
            vector: (0..rows).map(|_| rng.i64(-delta..=delta)).collect(),
            cost: rng.u8(..=dearest) * &scale + u8::from(dearest > 3 && rng.bool()),
            count: [1, 1, 1, 2, 5][rng.usize(..5)],
        })
        .collect();
    steps.sort_by(|a, b| a.cost.cmp(&b.cost));
    let mut span = Span::default();
    let pivots = steps.iter().take_while(|step| span.insert(&step.vector)).count();
    (steps, rng.usize(..=pivots), rng.u8(..=3 * dearest) * scale)
}

fn offset_of(stock: Stock<'_>, counts: &[u64]) -> Vec<BigInt> {
    assert!(stock.steps.iter().zip(counts).all(|(step, &count)| count <= step.count));
    let entry = |row: usize| {
        stock
            .steps
            .iter()
            .zip(counts)
            .map(|(step, &count)| BigInt::from(step.vector[row]) * count)
            .sum()
    };
    (0..stock.rows).map(entry).collect()
}

/// The least cost of each offset, with no budget.
fn brute_force(stock: Stock<'_>) -> BTreeMap<Vec<BigInt>, BigInt> {
    let mut least = BTreeMap::from([(vec![BigInt::ZERO; stock.rows], BigInt::ZERO)]);
    for step in stock.steps.iter().flat_map(|step| std::iter::repeat_n(step, step.count as usize)) {
        for (offset, cost) in least.clone() {
            let offset = offset.iter().zip(&step.vector).map(|(a, b)| a + b).collect();
            let cost = cost + &step.cost;
            least
                .entry(offset)
                .and_modify(|known| *known = cost.clone().min(known.clone()))
                .or_insert(cost);
        }
    }
    least
}

#[test]
fn every_form_agrees_with_brute_force() {
    for seed in 0..300 {
        let mut rng = Rng::with_seed(seed);
        let (rows, count) = (rng.usize(1..=4), rng.usize(..8));
        let (steps, pivots, budget) = random_steps(&mut rng, rows, count);
        let stock = Stock { rows, steps: &steps, budget: &budget };
        let all = brute_force(stock);
        let within: BTreeMap<_, _> =
            all.clone().into_iter().filter(|(_, cost)| *cost <= budget).collect();
        for dp_form in FORMS {
            let threads = 1 + seed as usize % 3;
            let options = Options { dp_form, threads, memory_limit: 1 << 22, ..Options::default() };
            let monitor = Monitor::new(&options, Hooks::default());
            let table = least_costs(stock, monitor.control()).unwrap();
            let listed: BTreeMap<_, _> =
                (0..table.len()).map(|s| (table.offset(s), table.cost(s))).collect();
            assert_eq!((table.len(), &listed), (within.len(), &within), "seed {seed} {dp_form:?}");
            let state = rng.usize(..table.len());
            assert_eq!(offset_of(stock, &table.counts(state)), table.offset(state));
            assert_eq!(stock.cost_of(&table.counts(state)), table.cost(state));
            drop(table);

            let finder = Finder::new(stock, pivots, 1, monitor.control()).unwrap();
            for _ in 0..12 {
                let mut target = all.keys().nth(rng.usize(..all.len())).unwrap().clone();
                target[0] += rng.u8(..5) / 4;
                let mut best = None;
                finder.find(&target, &budget, &1.into(), &mut best).unwrap();
                let found = best.map(|counts| (offset_of(stock, &counts), stock.cost_of(&counts)));
                assert_eq!(
                    found,
                    within.get(&target).map(|cost| (target, cost.clone())),
                    "seed {seed} {dp_form:?}"
                );
            }
        }
    }
}

#[test]
fn threads_find_the_same_cost() {
    let mut rng = Rng::with_seed(1);
    let step = |j| Step {
        vector: (0..3).map(|_| rng.i64(-9999..9999)).collect(),
        cost: BigInt::from(j),
        count: 1,
    };
    let steps: Vec<Step> = (100..124).map(step).collect();
    let stock = Stock { rows: 3, steps: &steps, budget: &3000.into() };
    for threads in [1, 3, 3, 3] {
        // So little memory leaves nearly all steps to the probes.
        let options = Options { threads, memory_limit: 4000, ..Options::default() };
        let monitor = Monitor::new(&options, Hooks::default());
        let planted: Vec<u64> = steps.iter().map(|_| rng.u64(..2)).collect();
        let mut best = None;
        let finder = Finder::new(stock, 0, 1, monitor.control()).unwrap();
        finder.find(&offset_of(stock, &planted), stock.budget, &1.into(), &mut best).unwrap();
        assert_eq!(best, Some(planted));
    }
}

#[test]
fn vector_and_portable_kernels_agree_with_the_definition() {
    let mut rng = Rng::with_seed(2);
    for len in 0..140 {
        let words: Vec<u64> = (0..2 * len + 1).map(|_| rng.u64(..)).collect();
        let (shift, (kept, moved)) = (rng.u32(..64), words.split_at(len));
        let expected: Vec<u64> = (0..len)
            .map(|i| {
                kept[i]
                    | ((u128::from(moved[i + 1]) << 64 | u128::from(moved[i])) << shift >> 64)
                        as u64
            })
            .collect();
        for kernel in [shift_or, shift_or_portable] {
            let mut out = vec![0; len];
            kernel(&mut out, kept, moved, shift);
            assert_eq!(out, expected);
        }
        let costs: Vec<i32> = (0..2 * len).map(|_| rng.i32(0..9)).collect();
        let (kept, moved) = costs.split_at(len);
        for kernel in [min_plus, min_plus_portable] {
            let (mut out, mut taken) = (vec![0; len], vec![0; len.div_ceil(LANES)]);
            kernel(&mut out, kept, moved, 2, &mut taken);
            for i in 0..len {
                assert_eq!(
                    (out[i], taken[i / LANES] >> (i % LANES) & 1 == 1),
                    (kept[i].min(moved[i] + 2), moved[i] + 2 < kept[i])
                );
            }
        }
    }
}

#[test]
fn a_trimmed_table_holds_each_short_sum_at_no_more_than_its_cost() {
    let (options, mut trimmed) = (Options::default(), 0);
    for seed in 0..200 {
        let (mut rng, monitor) = (Rng::with_seed(seed), Monitor::new(&options, Hooks::default()));
        let (rows, count, units) = (rng.usize(1..=3), rng.usize(4..9), rng.u64(1..=2));
        let (steps, _, budget) = random_steps(&mut rng, rows, count);
        let stock = Stock { rows, steps: &steps, budget: &budget };
        let table = least_costs_of_short_sums(stock, units, monitor.control()).unwrap();
        let listed: BTreeMap<_, _> = (0..table.len()).map(|s| (table.offset(s), s)).collect();
        trimmed += usize::from(listed.len() < least_costs(stock, monitor.control()).unwrap().len());
        for picks in (0..=count).flat_map(|first| (0..=count).map(move |second| [first, second])) {
            let taken =
                |j| picks[..units as usize].iter().filter(|&&pick| pick == j).count() as u64;
            let counts: Vec<u64> = (0..count).map(|j| taken(j).min(steps[j].count)).collect();
            if stock.cost_of(&counts) <= budget {
                let state = listed[&offset_of(stock, &counts)];
                assert!(table.cost(state) <= stock.cost_of(&counts), "seed {seed}");
                assert_eq!(offset_of(stock, &table.counts(state)), table.offset(state));
            }
        }
    }
    assert!(trimmed > 10);
}
