//! Each form of the join, and the beam, against every combination.

use std::collections::BTreeMap;
use std::sync::Mutex;

use fastrand::Rng;

use super::*;
use crate::control::{Hooks, Monitor};
use crate::options::{DpForm, Options};

type Least = BTreeMap<Vec<i64>, i128>;

/// Costs are multiples of `unit`.
fn random_stages<'a>(rng: &mut Rng, count: usize, unit: i128, control: Control<'a>) -> Stages<'a> {
    let (rows, delta, dearest) =
        (rng.usize(1..=3), [1, 4, 70][rng.usize(..3)], [0, 3, 40][rng.usize(..3)]);
    let delta = if rows == 3 { delta.min(4) } else { delta };
    let (mut ranges, mut costs, mut offsets) = (Vec::new(), control.buffer(), control.buffer());
    for _ in 0..count {
        let start = costs.len();
        for _ in 0..rng.usize(1..=3) {
            costs.push(unit * rng.i128(0..=dearest)).unwrap();
            (0..rows).for_each(|_| offsets.push(rng.i64(-delta..=delta)).unwrap());
        }
        costs[start..].sort_unstable();
        ranges.push(start..costs.len());
    }
    Stages::new(rows, ranges, costs, offsets)
}

fn random_window(rng: &mut Rng, rows: usize, unit: i128) -> Window {
    Window {
        start: (0..rows).map(|_| rng.i64(-9..=3)).collect(),
        spans: (0..rows).map(|_| [0, 1, 6, 500][rng.usize(..4)]).collect(),
        prices: (0..rows).map(|_| [0, unit / 3, unit, 9 * unit][rng.usize(..4)]).collect(),
    }
}

/// The whole cost of ending at `offset`, where that is in the window and within the budget.
fn settled(task: Task<'_>, offset: &[i64], cost: i128) -> Option<i128> {
    let Window { start, spans, prices } = task.window;
    let paid = |row: usize| {
        let depth = offset[row] - start[row];
        (0..=spans[row]).contains(&depth).then(|| prices[row] * i128::from(depth))
    };
    Some(cost + (0..offset.len()).map(paid).sum::<Option<i128>>()?)
        .filter(|&sum| sum <= task.budget)
}

fn record(least: &mut Least, offset: Vec<i64>, cost: i128) {
    least.entry(offset).and_modify(|known| *known = cost.min(*known)).or_insert(cost);
}

fn expected(task: Task<'_>) -> Least {
    let mut least = Least::from([(vec![0; task.stages.rows], 0)]);
    for range in &task.stages.ranges {
        for ((offset, cost), k) in
            least.clone().iter().flat_map(|one| range.clone().map(move |k| (one, k)))
        {
            let sum = offset.iter().zip(task.stages.offset(k)).map(|(a, b)| a + b).collect();
            record(&mut least, sum, cost + task.stages.costs[k]);
        }
    }
    least
        .into_iter()
        .filter_map(|(offset, cost)| Some((offset.clone(), settled(task, &offset, cost)?)))
        .collect()
}

/// What `search` reports, each way checked to take at most one deviation from a stage.
fn found(task: Task<'_>, search: impl FnOnce(&Sink<'_>) -> Result<(), Halt>) -> Least {
    let least = Mutex::new(Least::new());
    let outcome = search(&|way| {
        let stages = task.stages;
        assert!(
            stages.ranges.iter().all(|range| way.iter().filter(|k| range.contains(k)).count() <= 1)
        );
        let offset: Vec<i64> =
            (0..stages.rows).map(|row| way.iter().map(|&k| stages.offset(k)[row]).sum()).collect();
        if let Some(cost) = settled(task, &offset, way.iter().map(|&k| stages.costs[k]).sum()) {
            record(&mut least.lock().unwrap(), offset, cost);
        }
        Ok(task.budget)
    });
    outcome.unwrap();
    least.into_inner().unwrap()
}

#[test]
fn each_form_finds_the_least_cost_of_every_offset() {
    let (mut forms, mut refuted) = (Vec::new(), 0);
    for seed in 0..400 {
        let rng = &mut Rng::with_seed(seed);
        let dp_form =
            [DpForm::Auto, DpForm::Bitset, DpForm::Dense, DpForm::Sparse][seed as usize % 4];
        let options = Options { dp_form, ..Options::default() };
        let monitor = Monitor::new(&options, Hooks::default());
        let (control, unit, count) =
            (monitor.control(), [1, 3 << 70][rng.usize(..2)], rng.usize(..=7));
        let stages = random_stages(rng, count, unit, control);
        let window = random_window(rng, stages.rows, unit);
        let budget = stages.costs.iter().max().unwrap_or(&0) + unit * rng.i128(0..30);
        let task = Task { stages: &stages, window: &window, budget, granularity: unit };
        let (mut plan, expected) = (Plan::new(task, control).unwrap(), expected(task));
        plan.tabled = rng.usize(..=plan.tabled);
        forms.push(plan.form);
        assert_eq!(
            found(task, |sink| join(task, &plan, 1, sink, control)),
            expected,
            "seed {seed}"
        );

        assert!(!refutes(task, 1e9, control).unwrap() || expected.is_empty(), "seed {seed}");
        refuted += usize::from(refutes(task, 1e9, control).unwrap());

        let shared = found(task, |sink| {
            let (table, tabled) =
                sparse::table(task, |next, _| (next < count.min(1)).then_some(next), control)?;
            walk::run(task, &Index::new(task, table, 0.1, control)?, tabled, 3, sink, control)
        });
        assert_eq!(shared, expected, "seed {seed}");
    }
    assert!(refuted > 0);
    for form in [plan::Form::Bitset, plan::Form::Dense, plan::Form::Sparse] {
        assert!(forms.iter().filter(|&&own| own == form).count() > 20, "{form:?}");
    }
}

#[test]
fn the_beam_hits_a_target_among_more_combinations_than_it_tries() {
    let options = Options::default();
    for seed in 0..10 {
        let (rng, monitor) = (&mut Rng::with_seed(seed), Monitor::new(&options, Hooks::default()));
        let control = monitor.control();
        let mut offsets = control.buffer();
        (0..3 * 400).for_each(|_| offsets.push(rng.i64(-30..=50)).unwrap());
        let ranges = (0..200).map(|stage| 2 * stage..2 * stage + 2).collect();
        let stages = Stages::new(3, ranges, control.filled(400, 0).unwrap(), offsets);
        let window = Window { start: vec![900, 1500, 1234], spans: vec![0; 3], prices: vec![0; 3] };
        let task = Task { stages: &stages, window: &window, budget: 0, granularity: 1 };
        assert_eq!(found(task, |sink| sample(task, 1e6, sink, control)).len(), 1, "seed {seed}");
    }
}

#[test]
fn the_surrogate_row_never_refutes_a_budget_that_just_pays_for_the_best_way() {
    let mut refuted = 0;
    for seed in 0..600 {
        let dp_form = [DpForm::Dense, DpForm::Sparse][seed as usize % 2];
        let options = Options { dp_form, ..Options::default() };
        let (rng, monitor) = (&mut Rng::with_seed(seed), Monitor::new(&options, Hooks::default()));
        let (control, unit) = (monitor.control(), 1_i128 << 70);
        // Two ways to one offset differ by whole units, and two ways to one sum by less.
        let (mut costs, mut offsets) = (control.buffer(), control.buffer());
        for _ in 0..8 {
            let offset = [rng.i64(-1..=3), rng.i64(-1..=3)];
            costs.push(unit * rng.i128(1..=2) + i128::from(offset[0])).unwrap();
            offset.into_iter().for_each(|entry| offsets.push(entry).unwrap());
        }
        let stages = Stages::new(2, (0..8).map(|k| k..k + 1).collect(), costs, offsets);
        let window = Window {
            start: vec![rng.i64(1..=5), rng.i64(1..=5)],
            spans: vec![rng.i64(0..=2), rng.i64(0..=2)],
            prices: [[1, 1], [2, 3]][rng.usize(..2)].map(|weight| weight * unit).into(),
        };
        let task = Task { stages: &stages, window: &window, budget: 99 * unit, granularity: unit };
        let Some(&budget) = expected(task).values().min() else { continue };
        assert!(!refutes(Task { budget, ..task }, 1e9, control).unwrap(), "seed {seed}");
        let short = Task { budget: budget - unit / 2, ..task };
        refuted += usize::from(refutes(short, 1e9, control).unwrap());
    }
    assert!(refuted > 50);
}
