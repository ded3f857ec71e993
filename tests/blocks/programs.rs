//! General programs, in which the blocks must first be found.

use fastrand::Rng;
use lowdim::milp::{self, Constraint, Milp, Variable};
use lowdim::number::rational;
use lowdim::{Fit, Hooks, Interval, Options, Rational, Sense, Status};

use crate::kinds::{Block, Menu, Style, combined, random_image};
use crate::{random_style, seeds, settings};

fn between(lower: Option<i64>, upper: Option<i64>) -> Interval<Rational> {
    Interval { lower: lower.map(rational), upper: upper.map(rational) }
}

/// The blocks under linking rows, which come first and have no sides yet.
fn program(blocks: &[Block], rows: usize) -> Milp {
    let mut milp = Milp::default();
    milp.constraints = vec![Constraint::new(Interval::FREE); rows];
    for block in blocks {
        let first = milp.variables.len();
        for own in &block.variables {
            let entries = own.image.iter().map(|&entry| rational(entry)).enumerate().collect();
            let bounds = between(Some(0), own.is_bounded.then_some(own.top));
            milp.variables.push(Variable::integer(rational(own.cost), bounds, entries));
            milp.variables.last_mut().unwrap().is_integer = own.is_integer;
        }
        for (entries, lower, upper) in &block.rows {
            let row = milp.constraints.len();
            entries
                .iter()
                .for_each(|&(j, e)| milp.variables[first + j].entries.push((row, rational(e))));
            milp.constraints.push(Constraint::new(between(*lower, *upper)));
        }
    }
    milp
}

/// Gives the linking rows sides, slacks or a common maximum. Returns g, in halves.
fn close(
    rng: &mut Rng,
    milp: &mut Milp,
    style: Style,
    near: Vec<i64>,
) -> impl Fn(&[i64]) -> Option<i64> + use<> {
    let (near, price): (Vec<i64>, _) =
        (near.iter().map(|half| half / 2).collect(), rng.i64(1..=12));
    let mut add = |entries: Vec<(usize, i64)>, lower| {
        let entries = entries.into_iter().map(|(row, entry)| (row, rational(entry))).collect();
        milp.variables.push(Variable::continuous(rational(price), between(lower, None), entries));
    };
    let (mut sides, kind) = (Vec::new(), if style.has_amounts { 0 } else { rng.u8(..4) });
    for (row, &at) in near.iter().enumerate() {
        sides.push(match (kind, rng.u8(..6)) {
            (2, _) => {
                [1, -1].into_iter().for_each(|sign| add(vec![(row, sign)], Some(0)));
                (Some(at), Some(at))
            }
            (3, _) | (_, 0 | 1) => (None, Some(at)),
            (_, 2) => (Some(at), None),
            (_, 3) => (Some(at - 2), Some(at + 1)),
            (_, miss) => (Some(at + i64::from(miss % 2)), Some(at + i64::from(miss % 2))),
        });
    }
    if kind == 3 {
        add((0..near.len()).map(|row| (row, -1)).collect(), None);
        milp.variables.last_mut().unwrap().is_integer = rng.bool();
    }
    milp.constraints
        .iter_mut()
        .zip(&sides)
        .for_each(|(row, side)| row.range = between(side.0, side.1));
    move |b: &[i64]| {
        let misses = b.iter().zip(&near).map(|(b, at)| b - 2 * at);
        let holds = |(b, side): (&i64, &(Option<i64>, Option<i64>))| {
            side.0.is_none_or(|end| 2 * end <= *b) && side.1.is_none_or(|end| *b <= 2 * end)
        };
        match kind {
            2 => Some(price * misses.map(i64::abs).sum::<i64>()),
            3 => misses.max().map(|worst| price * worst),
            _ => b.iter().zip(&sides).all(holds).then_some(0),
        }
    }
}

/// The same program in another order, with each row and the objective scaled.
fn disguise(rng: &mut Rng, milp: &mut Milp) {
    let mut order: Vec<usize> = (0..milp.constraints.len()).collect();
    rng.shuffle(&mut order);
    rng.shuffle(&mut milp.variables);
    let scales: Vec<Rational> =
        order.iter().map(|_| rational(rng.i64(1..=3)) / rational(rng.i64(1..=4))).collect();
    for (row, entry) in milp.variables.iter_mut().flat_map(|variable| &mut variable.entries) {
        (*entry, *row) = (&*entry * &scales[*row], order[*row]);
    }
    for (row, old) in milp.constraints.clone().into_iter().enumerate() {
        milp.constraints[order[row]].range = old.range.map(|side| side * &scales[row]);
    }
    if rng.bool() {
        milp.sense = Sense::Maximise;
        milp.variables.iter_mut().for_each(|variable| variable.cost = -&variable.cost);
    }
}

/// A program, and its least cost as a minimisation.
fn random_program(rng: &mut Rng, style: Style, count: usize) -> (Milp, Option<Rational>) {
    let blocks: Vec<Block> = (0..count).map(|_| Block::random(rng, style)).collect();
    let menus: Vec<Menu> = blocks.iter().map(|block| block.menu(style.rows)).collect();
    let (mut milp, near) = (program(&blocks, style.rows), random_image(rng, &menus, style.rows));
    let g = close(rng, &mut milp, style, near);
    disguise(rng, &mut milp);
    let least =
        combined(&menus, style.rows).iter().filter_map(|(b, cost)| Some(cost + g(b)?)).min();
    (milp, least.map(|halves| rational(halves) / rational(2)))
}

#[test]
fn mixed_blocks_match_the_reference() {
    let (mut missed, mut infeasible) = (Vec::new(), 0);
    for seed in seeds(150) {
        let rng = &mut Rng::with_seed(seed);
        let (style, count) = random_style(rng);
        let (milp, least) = random_program(rng, style, count);
        let expected = least.map(|least| milp.sense.orient(least));
        let status = if expected.is_some() { Status::Optimal } else { Status::Infeasible };
        // The other engines are slow on so many rows.
        let engine = milp::analyze(&milp, &Options::default()).unwrap().engine;
        if !["blocks", "presolve"].contains(&engine) && count > 4 {
            missed.push(seed);
            continue;
        }
        infeasible += u64::from(expected.is_none());
        let mut known = None;
        for options in settings() {
            let hooks =
                known.as_ref().map_or(Hooks::default(), |x| Hooks::default().with_known_optimum(x));
            let solution = milp::solve_with(&milp, &options, hooks);
            assert_eq!(
                (solution.status, &solution.objective),
                (status, &expected),
                "seed {seed}: {solution:?}"
            );
            known = solution.x.filter(|_| solution.y.is_empty());
        }
    }
    let count = seeds(150).end;
    assert!(
        25 * missed.len() as u64 <= count && (1..count / 3).contains(&infeasible),
        "{missed:?} {infeasible}"
    );
}

#[test]
fn cutoffs_and_starts_are_obeyed() {
    for seed in seeds(40) {
        let rng = &mut Rng::with_seed(seed);
        let (style, count) = random_style(rng);
        let (mut milp, Some(least)) = random_program(rng, style, count.min(8)) else { continue };
        let mut options = Options::default();
        // Most such starts break a row of some block, and many are better than the optimum.
        milp.start = Some(milp.variables.iter().map(|_| rational(rng.i64(0..=1))).collect());
        options.cutoff = Some(milp.sense.orient(least.clone()));
        assert_eq!(milp::solve(&milp, &options).unwrap().status, Status::Cutoff, "seed {seed}");
        options.cutoff = Some(milp.sense.orient(&least + rational(1) / rational(1000)));
        let objective = milp::solve(&milp, &options).unwrap().objective;
        assert_eq!(objective, Some(milp.sense.orient(least)), "seed {seed}");
    }
}

#[test]
fn an_empty_menu_is_infeasible_and_a_ray_is_unbounded() {
    for seed in seeds(40) {
        let rng = &mut Rng::with_seed(seed);
        let style = Style {
            rows: 1,
            delta: 4,
            noise: 5,
            slope: 0,
            has_continuous: false,
            has_amounts: false,
        };
        let (mut milp, least) = random_program(rng, style, 4);
        let (row, is_ray) = (milp.constraints.len(), seed % 2 == 0);
        // 3a − 3b + 2c is 1 nowhere on binaries, and is 0 all along a ray.
        let (side, upper) = if is_ray { (0, None) } else { (1, Some(1)) };
        milp.constraints.push(Constraint::new(between(Some(side), Some(side))));
        milp.constraints.push(Constraint::new(between(Some(-1000), None)));
        for entry in [3, -3, 2] {
            let entries = vec![(row, rational(entry)), (row + 1, rational(1))];
            milp.variables.push(Variable::integer(
                milp.sense.orient(rational(-1)),
                between(Some(0), upper),
                entries,
            ));
        }
        milp.variables[0].entries.push((row + 1, rational(1)));
        let expected =
            if is_ray && least.is_some() { Status::Unbounded } else { Status::Infeasible };
        assert_eq!(
            milp::solve(&milp, &Options::default()).unwrap().status,
            expected,
            "seed {seed}"
        );
    }
}

/// Every way to share the items out ties in the relaxation, and only the sum of the rows bounds them.
#[test]
fn equal_knapsacks_are_bounded_by_their_sum() {
    for seed in seeds(6) {
        let rng = &mut Rng::with_seed(seed);
        let items: Vec<(i64, i64)> = (0..60).map(|_| (rng.i64(5..40), rng.i64(5..40))).collect();
        let room: Vec<i64> = (0..3).map(|_| rng.i64(150..250)).collect();
        let mut milp = Milp::default();
        milp.constraints =
            room.iter().map(|&own| Constraint::new(between(None, Some(own)))).collect();
        let mut best = vec![0; room.iter().sum::<i64>() as usize + 1];
        for &(weight, profit) in &items {
            for knapsack in 0..3 {
                let entries =
                    vec![(knapsack, rational(weight)), (milp.constraints.len(), rational(1))];
                milp.variables.push(Variable::integer(
                    rational(-profit),
                    between(Some(0), Some(1)),
                    entries,
                ));
            }
            milp.constraints.push(Constraint::new(between(None, Some(1))));
            (weight as usize..best.len())
                .rev()
                .for_each(|k| best[k] = best[k].max(best[k - weight as usize] + profit));
        }
        let solution = milp::solve(&milp, &Options::default()).unwrap();
        assert_eq!(solution.objective, best.last().map(|profit| rational(-profit)), "seed {seed}");
        assert!(solution.states < 20_000_000, "seed {seed}: {}", solution.states);
    }
}

#[test]
fn the_analysis_counts_linking_rows_and_blocks() {
    let rng = &mut Rng::with_seed(1);
    let style = Style {
        rows: 2,
        delta: 30,
        noise: 50,
        slope: -10,
        has_continuous: true,
        has_amounts: false,
    };
    let blocks: Vec<Block> = std::iter::repeat_with(|| Block::random(rng, style))
        .filter(|block| block.rows.len() == 2 && block.variables.len() == 2)
        .take(300)
        .collect();
    let mut milp = program(&blocks, 2);
    milp.constraints[..2].fill(Constraint::new(between(None, Some(3000))));
    disguise(rng, &mut milp);
    let analysis = milp::analyze(&milp, &Options::default()).unwrap();
    assert_eq!(
        (analysis.rows, analysis.parts, analysis.engine, analysis.fit),
        (2, 1, "blocks", Fit::Good)
    );
    assert!((250..=300).contains(&analysis.blocks), "{analysis}");
}
