//! One-row models through the whole solver, against brute force and a plain table.

mod common;

use std::time::Duration;

use common::{assert_solves_to, brute_force, random_model, random_range, ranges_of};
use fastrand::Rng;
use lowdim::model::{NO_LOWER, NO_UPPER};
use lowdim::number::rational;
use lowdim::{BigInt, Bounds, Costs, Interval, Matrix, Model, Options, Sense, Status, Term};

/// Maximises profit with the weight in `row` and 0 to `upper` copies of each item.
fn knapsack(weights: &[i64], profits: &[i64], upper: i64, row: Interval) -> Model {
    let mut model = Model::new(Matrix::from_rows(&[weights]).unwrap());
    model.set_sense(Sense::Maximise);
    model.set_costs(Costs::from_integers(profits.to_vec())).unwrap();
    model.set_bounds(Bounds::uniform(weights.len(), 0, upper)).unwrap();
    model.add_term(Term::Range(vec![row])).unwrap();
    model
}

/// The best profit at each weight up to `capacity`, one copy at a time.
fn plain_table(weights: &[i64], profits: &[i64], upper: i64, capacity: i64) -> Vec<Option<i64>> {
    let mut best = vec![None; capacity as usize + 1];
    best[0] = Some(0);
    for (&weight, profit) in weights.iter().zip(profits) {
        let (weight, len) = (weight as usize, best.len());
        let mut add = |at: usize| best[at] = best[at].max(best[at - weight].map(|p| p + profit));
        match upper {
            NO_UPPER => (weight..len).for_each(add),
            _ => (0..upper).for_each(|_| (weight..len).rev().for_each(&mut add)),
        }
    }
    best
}

/// Weights and profits of the classes that are usual in the literature, by number.
fn items(rng: &mut Rng, class: u64, count: usize, delta: i64) -> (Vec<i64>, Vec<i64>) {
    let item = |_| {
        let weight = rng.i64(1..=delta);
        match class {
            0 => (weight, rng.i64(1..=delta)),
            1 => (weight, weight + delta / 10),
            2 => (weight + delta / 10, weight),
            3 => (weight, weight + delta / 10 + rng.i64(-3..=3)),
            4 => (2 * weight, 2 * weight),
            5 => (weight, (weight + 2) / 3 * 3),
            6 => (weight, (weight * (4 * delta - weight)).isqrt()),
            7 => [(84, 86), (145, 132)].map(|(w, p)| (w * (weight % 9 + 1), p * (weight % 9 + 1)))
                [rng.usize(..2)],
            _ => {
                let group = (8 * delta) >> rng.u32(..4);
                let base = if rng.u8(..5) == 0 { 0 } else { group };
                (base + rng.i64(1..=12), base + rng.i64(1..=12))
            }
        }
    };
    (0..count).map(item).unzip()
}

fn small_model(rng: &mut Rng) -> Model {
    let (columns, delta) = (rng.usize(1..8), [3, 30, 100_000, 1 << 50][rng.usize(..4)]);
    let mut model = random_model(rng, 1, columns, delta, 3);
    let row = random_range(rng, &model);
    model.add_term(Term::Range(row)).unwrap();
    model
}

#[test]
fn any_signs_and_ranges_agree_with_brute_force() {
    for seed in 0..3000 {
        let model = small_model(&mut Rng::with_seed(seed));
        assert_solves_to(&model, &Options::default(), brute_force(&model, ranges_of(&model)), seed);
    }
}

#[test]
fn doubles_count_at_their_exact_value() {
    for seed in 0..600 {
        let mut rng = Rng::with_seed(seed);
        let mut model = small_model(&mut rng);
        let cost = |weight: BigInt| match rng.u8(..4) {
            0 => (rng.f64() - 0.5) * 1e-16,
            _ => i64::try_from(weight).unwrap() as f64 / 7.0,
        };
        let costs: Vec<f64> = model.matrix().entries().iter().map(cost).collect();
        model.set_costs(Costs::from_doubles(&costs).unwrap()).unwrap();
        assert_solves_to(&model, &Options::default(), brute_force(&model, ranges_of(&model)), seed);
    }
}

#[test]
fn the_usual_classes_agree_with_a_plain_table() {
    for seed in 0..540 {
        let mut rng = Rng::with_seed(seed);
        let upper = [1, 1, 3, NO_UPPER][rng.usize(..4)];
        let count = rng.usize(20..90);
        let (weights, profits) = items(&mut rng, seed % 9, count, 1000);
        let capacity = rng.i64(1..=weights.iter().sum::<i64>().min(30_000));
        let floor = [0, capacity, (capacity - 7).max(0)][rng.usize(..3)];
        let table = plain_table(&weights, &profits, upper, capacity);
        let expected = table[floor as usize..].iter().copied().max().flatten();
        // The same knapsack with profits past 64 bits, and with every sign turned.
        let scale = BigInt::from([1, (1_i128 << 70) + 1][rng.usize(..2)]);
        let mut model = knapsack(&weights, &profits, upper, Interval::between(floor, capacity));
        let mut sign = 1;
        if rng.bool() {
            sign = -1;
            model.clear_terms();
            model.add_term(Term::Range(vec![Interval::between(-capacity, -floor)])).unwrap();
            let lower = if upper == NO_UPPER { NO_LOWER } else { -upper };
            model.set_bounds(Bounds::uniform(count, lower, 0)).unwrap();
        }
        let costs: Vec<BigInt> = profits.iter().map(|profit| sign * profit * &scale).collect();
        model.set_costs(Costs::from_integers(costs)).unwrap();
        assert_solves_to(&model, &Options::default(), expected.map(|p| rational(p * scale)), seed);
    }
}

#[test]
fn many_equal_items_agree_with_a_plain_table() {
    for seed in 0..45 {
        let mut rng = Rng::with_seed(seed);
        let (weights, profits) = items(&mut rng, seed % 9, 300, 100);
        let capacity = rng.i64(1..30_000);
        let floor = if rng.bool() { 0 } else { capacity };
        let table = plain_table(&weights, &profits, 2, capacity);
        let expected = table[floor as usize..].iter().copied().max().flatten();
        let model = knapsack(&weights, &profits, 2, Interval::between(floor, capacity));
        assert_solves_to(&model, &Options::default(), expected.map(rational), seed);
    }
}

#[test]
fn covering_with_unbounded_items_agrees_with_a_plain_table() {
    for seed in 0..180 {
        let mut rng = Rng::with_seed(seed);
        let (weights, prices) = items(&mut rng, seed % 9, 15, 300);
        let profits: Vec<i64> = prices.iter().map(|price| -price).collect();
        let demand = rng.i64(1..5000);
        let table = plain_table(&weights, &profits, NO_UPPER, demand + 3000);
        let expected = table[demand as usize..].iter().copied().max().flatten();
        let model = knapsack(&weights, &profits, NO_UPPER, Interval::at_least(demand));
        assert_solves_to(&model, &Options::default(), expected.map(rational), seed);
    }
}

#[test]
fn a_huge_capacity_only_adds_copies_of_the_best_item() {
    for seed in 0..40 {
        let (mut weights, mut profits) = items(&mut Rng::with_seed(seed), seed % 4, 30, 100);
        weights.push(97);
        profits.push(97 * 101);
        profits[..30].iter_mut().zip(&weights).for_each(|(p, w)| *p = 100 * w + *p % w);
        let (small, copies) = (20_000 + seed as i64, 1_000_000_000_000);
        let best = plain_table(&weights, &profits, NO_UPPER, small).into_iter().max().flatten();
        let model = knapsack(&weights, &profits, NO_UPPER, Interval::at_most(small + 97 * copies));
        let expected = best.map(|best| rational(best + 97 * 101 * copies));
        assert_solves_to(&model, &Options::default(), expected, seed);
    }
}

#[test]
fn a_cutoff_admits_only_better_points_and_a_start_does_no_harm() {
    for seed in 0..90 {
        let (weights, profits) = items(&mut Rng::with_seed(seed), seed % 9, 60, 5000);
        let capacity = weights.iter().sum::<i64>() / 3;
        let mut model = knapsack(&weights, &profits, 1, Interval::at_most(capacity));
        let first = lowdim::solve(&model, &Options::default()).unwrap();
        let best = first.objective.unwrap();

        let mut options = Options::default();
        options.cutoff = Some(best.clone());
        assert_eq!(lowdim::solve(&model, &options).unwrap().status, Status::Cutoff, "seed {seed}");
        options.cutoff = Some(&best - rational(1) / rational(3));
        assert_solves_to(&model, &options, Some(best.clone()), seed);
        for start in [first.x, Some(vec![0; 60].into())] {
            model.set_start(start).unwrap();
            assert_solves_to(&model, &Options::default(), Some(best.clone()), seed);
        }
    }
}

#[test]
fn correlated_items_are_proved_in_little_work() {
    for (class, seed) in [1, 2, 4, 5, 7].into_iter().zip(0..) {
        let (weights, profits) = items(&mut Rng::with_seed(seed), class, 5000, 10_000);
        let capacity = (weights.iter().sum::<i64>() / 3) | 1;
        let model = knapsack(&weights, &profits, 1, Interval::at_most(capacity));
        let solution = lowdim::solve(&model, &Options::default()).unwrap();
        assert_eq!(solution.status, Status::Optimal);
        assert!(solution.states < 2_000_000, "class {class} took {}", solution.states);
    }
}

#[test]
fn a_limit_leaves_a_point_and_a_bound_around_a_planted_optimum() {
    let mut rng = Rng::with_seed(1);
    let weights: Vec<i64> = (0..120).map(|_| rng.i64(1 << 51..1 << 52)).collect();
    let planted: i64 = weights.iter().filter(|_| rng.bool()).sum();
    let model = knapsack(&weights, &weights, 1, Interval::at_most(planted));
    let mut options = Options::default();
    options.time_limit = Some(Duration::from_millis(300));
    for memory_limit in [1 << 20, 1 << 30] {
        options.memory_limit = memory_limit;
        let solution = lowdim::solve(&model, &options).unwrap();
        // A fast machine may find the planted sum in time.
        let is_stopped = matches!(solution.status, Status::TimeLimit | Status::MemoryLimit);
        assert!(is_stopped || solution.status == Status::Optimal);
        assert_eq!(solution.objective.unwrap() < rational(planted), is_stopped);
        assert_eq!(solution.bound, Some(rational(planted)));
    }
}

/// The best profit of binaries under `capacity`, from all sums of each half.
fn best_by_halves(weights: &[i128], profits: &[i128], capacity: i128) -> i128 {
    let sums = |half: std::ops::Range<usize>| {
        half.fold(vec![(0, 0)], |sums, j| {
            let with = sums.iter().map(|(w, p)| (w + weights[j], p + profits[j]));
            with.chain(sums.iter().copied()).collect::<Vec<_>>()
        })
    };
    let (mut first, second) = (sums(0..weights.len() / 2), sums(weights.len() / 2..weights.len()));
    first.sort_unstable();
    (1..first.len()).for_each(|k| first[k].1 = first[k].1.max(first[k - 1].1));
    let best = |(weight, profit): (i128, i128)| {
        Some(profit + first[..first.partition_point(|sum| sum.0 + weight <= capacity)].last()?.1)
    };
    second.into_iter().filter_map(best).max().unwrap()
}

#[test]
fn huge_weights_agree_with_meeting_in_the_middle() {
    for seed in 0..36 {
        let mut rng = Rng::with_seed(seed);
        // Just under a sum, a rounded row admits a point that the true one does not.
        let is_just_under = seed / 9 % 2 == 0;
        let (bits, n) = [(34, 32), (59, 24), (90, 24)][seed as usize % 3];
        let n = if is_just_under && bits > 34 { 17 } else { n };
        let noise = [0, 3, 1 << (bits - 4)][seed as usize / 3 % 3];
        let weights: Vec<i128> = (0..n).map(|_| rng.i128(1 << (bits - 3)..1 << bits)).collect();
        let profits: Vec<i128> = weights.iter().map(|w| w + rng.i128(-noise..=noise)).collect();
        let sum = weights[..n / 2].iter().sum::<i128>();
        let capacity = sum - if is_just_under { 1 } else { sum / 7 };
        let best = best_by_halves(&weights, &profits, capacity);
        // Half of the models count the items left out, under a floor.
        let (sign, total) = (if seed < 18 { 1 } else { -1 }, weights.iter().sum::<i128>());
        let list = |values: &[i128], sign| values.iter().map(|v| BigInt::from(v * sign)).collect();
        let matrix = Matrix::from_column_major(1, n, list(&weights, 1)).unwrap();
        let costs = Costs::new(list(&profits, -sign), 1.into()).unwrap();
        let mut model = Model::from_parts(matrix, costs, Bounds::uniform(n, 0, 1)).unwrap();
        let (row, least) = match sign {
            1 => (Interval::at_most(capacity), -best),
            _ => (Interval::at_least(total - capacity), profits.iter().sum::<i128>() - best),
        };
        model.add_term(Term::Range(vec![row])).unwrap();
        assert_solves_to(&model, &Options::default(), Some(rational(least)), seed);
    }
}

/// The dual of the count is then a sliver, too thin for doubles.
#[test]
fn huge_and_nearly_equal_items_agree_with_meeting_in_the_middle() {
    for seed in 0..40 {
        let (mut rng, base) = (Rng::with_seed(seed), 10_i64.pow(15));
        let weights: Vec<i64> = (0..22).map(|_| base + rng.i64(1..10)).collect();
        let profits: Vec<i64> = weights.iter().map(|w| w + rng.i64(0..=1)).collect();
        let capacity = rng.i64(5..15) * (base + rng.i64(2..6));
        let wide = |values: &[i64]| values.iter().map(|&v| v.into()).collect::<Vec<i128>>();
        let best = best_by_halves(&wide(&weights), &wide(&profits), capacity.into());
        let model = knapsack(&weights, &profits, 1, Interval::at_most(capacity));
        assert_solves_to(&model, &Options::default(), Some(rational(best)), seed);
    }
}

#[test]
fn many_huge_weights_fill_the_capacity() {
    for (seed, n, bits) in [(0, 100, 44), (1, 500, 44), (2, 300, 52)] {
        let mut rng = Rng::with_seed(seed);
        let weights: Vec<i64> = (0..n).map(|_| 3 * rng.i64(1..1 << bits)).collect();
        let sum: i64 = weights[..n / 3].iter().sum();
        let model = knapsack(&weights, &weights, 1, Interval::at_most(sum + 2));
        assert_solves_to(&model, &Options::default(), Some(rational(sum)), seed);
    }
}

#[test]
fn logarithms_find_the_largest_smooth_number() {
    let primes = (2..80_i64).filter(|&p| (2..p).all(|q| p % q != 0));
    let logarithm = |value: i64| ((value as f64).ln() * 1e14).round() as i64;
    let weights: Vec<i64> = primes.clone().map(logarithm).collect();
    for (threads, most) in [(1, 100_000_000_003), (2, 77_777_777_777)] {
        let is_smooth = |&number: &i64| {
            let rest = |rest: i64, p| (0..).map(|k| rest / i64::pow(p, k)).find(|r| r % p != 0);
            primes.clone().try_fold(number, rest) == Some(1)
        };
        let model = knapsack(&weights, &weights, NO_UPPER, Interval::at_most(logarithm(most)));
        let mut options = Options::default();
        options.threads = threads;
        let solution = lowdim::solve(&model, &options).unwrap();
        let powers = primes.clone().zip(solution.x.as_ref().unwrap().narrow().unwrap());
        let product = powers.map(|(p, &k)| p.pow(k as u32)).product();
        assert_eq!((solution.status, Some(product)), (Status::Optimal, (1..most).rfind(is_smooth)));
    }
}
