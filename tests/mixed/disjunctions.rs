//! Semi-continuous variables, sets and indicators against a search of every case.

use fastrand::Rng;
use lowdim::formats::{Problem, ReadOptions, read_bytes};
use lowdim::milp::{self, Indicator, Milp, Sos, SosKind, Variable};
use lowdim::number::rational;
use lowdim::{Error, ErrorKind, Interval, Options, Sense};

use crate::reference::*;

fn fix(milp: &mut Milp, j: usize, value: i64) {
    let bounds = &mut milp.variables[j].bounds;
    *bounds = bounds.intersection(&Interval::exactly(rational(value)));
}

/// The programs with one disjunction less that together hold the points of `milp`.
fn cases(milp: &Milp) -> Vec<Milp> {
    let mut rest = milp.clone();
    if let Some(j) = milp.variables.iter().position(|variable| variable.is_semi_continuous) {
        rest.variables[j].is_semi_continuous = false;
        let mut off = rest.clone();
        off.variables[j].bounds = Interval::exactly(rational(0));
        return vec![rest, off];
    }
    if let Some(set) = rest.sets.pop() {
        let only = |first: usize| {
            let (mut case, free) = (rest.clone(), first..first + set.kind as usize);
            let others = set.columns.iter().enumerate().filter(|(at, _)| !free.contains(at));
            others.for_each(|(_, &j)| fix(&mut case, j, 0));
            case
        };
        return (0..set.columns.len()).map(only).collect();
    }
    let Some(i) = milp.constraints.iter().position(|row| row.indicator.is_some()) else {
        return Vec::new();
    };
    let on = rest.constraints[i].indicator.take().unwrap();
    let mut off = rest.clone();
    off.constraints[i].range = Interval::FREE;
    fix(&mut off, on.column, i64::from(!on.value));
    vec![rest, off]
}

/// The optimum of a minimisation.
fn least(milp: &Milp) -> Least {
    cases(milp).iter().map(least).min().unwrap_or_else(|| mixed_optimum(milp))
}

fn random_program(rng: &mut Rng) -> Milp {
    let (rows, columns) = (rng.usize(1..=3), rng.usize(3..=4));
    let mut variable = |j: usize| {
        let mut entries: Vec<_> = (0..rows).map(|i| (i, random_number(rng, 3))).collect();
        entries.retain(|_| rng.u8(..4) > 0);
        let (cost, lower) = (random_number(rng, 4), rng.i64(-3..=3));
        let mut bounds = Interval::between(rational(lower), rational(lower + rng.i64(0..=3)));
        if j == 0 {
            return Variable::integer(cost, Interval::between(rational(0), rational(1)), entries);
        }
        let is_semi_continuous = rng.u8(..3) == 0;
        if !is_semi_continuous && rng.bool() {
            bounds = Interval::between(rational(lower.min(0)), rational(rng.i64(1..=3)));
        }
        let is_integer = rng.bool();
        match rng.u8(..4) {
            0 if !is_integer => bounds.lower = None,
            1 if !is_integer => bounds.upper = None,
            _ => {}
        }
        let mut variable = Variable::continuous(cost, bounds, entries);
        (variable.is_integer, variable.is_semi_continuous) = (is_integer, is_semi_continuous);
        variable
    };
    let variables = (0..columns).map(&mut variable).collect();
    let range = |_| {
        let centre = random_number(rng, 3);
        random_interval(rng, &centre)
    };
    let mut milp = program((0..rows).map(range).collect(), variables);
    for row in &mut milp.constraints {
        row.indicator = (rng.u8(..3) == 0).then(|| Indicator::new(0, rng.bool()));
    }
    for _ in 0..rng.usize(..=2) {
        let mut members: Vec<_> = (0..columns).collect();
        rng.shuffle(&mut members);
        members.truncate(rng.usize(2..=columns));
        milp.sets.push(Sos::new(if rng.bool() { SosKind::One } else { SosKind::Two }, members));
    }
    milp.start = rng.bool().then(|| (0..columns).map(|_| rational(rng.u8(..2))).collect());
    milp
}

#[test]
fn random_programs_agree_with_every_case() {
    let (mut outcomes, mut refused) = (Vec::new(), 0);
    for seed in 0..1000 {
        let mut milp = random_program(&mut Rng::with_seed(seed));
        let mut expected = least(&milp);
        if seed % 2 == 0 {
            milp.sense = Sense::Maximise;
            milp.variables.iter_mut().for_each(|variable| variable.cost = -&variable.cost);
            expected = expected.map(|value| -value);
        }
        match milp::solve(&milp, &Options::default()) {
            Ok(solution) => {
                assert_eq!(Least::of(&solution), expected, "seed {seed}\n{milp:?}");
                let count = solution.x.as_ref().map(|x| x.len() + solution.y.len());
                assert!(count.is_none_or(|count| count == milp.variables.len()), "seed {seed}");
                outcomes.push(expected);
            }
            Err(error) => {
                assert!(error.message().contains("the rows give none"), "seed {seed}: {error}");
                refused += 1;
            }
        }
    }
    let optimal = outcomes.iter().filter(|outcome| matches!(outcome, Least::Value(_))).count();
    assert!(refused < 350 && optimal > 250 && outcomes.contains(&Least::Infeasible));
}

fn optimum(lp: &str) -> Result<String, Error> {
    let Problem::Milp(milp) = read_bytes(lp.as_bytes(), &ReadOptions::default())? else {
        unreachable!()
    };
    Ok(milp::solve(&milp, &Options::default())?.objective.unwrap().to_string())
}

#[test]
fn a_missing_bound_comes_from_the_rows_or_the_costs() {
    let lots = "bounds\n x >= 5\n y >= 4\ngen\n x y\nsemi\n x y\nend";
    assert_eq!(
        optimum(&format!("max 3 x + 2 y\nst\n x + y - z <= 0\n z <= 4.5\n{lots}")).unwrap(),
        "8"
    );
    assert_eq!(optimum(&format!("min 2 x + 3 y\nst\n 3 x + 4 y >= 19\n{lots}")).unwrap(), "14");
}

#[test]
fn a_bound_that_cannot_be_found_is_asked_for_by_name() {
    for (rest, role) in [
        ("bounds\n x >= 2\nsemi\n x", "semi-continuous"),
        ("sos\n pick: S1:: x:1 y:2", "in set 0 (\"pick\")"),
        (" cap: z = 1 -> x <= 3\nbin\n z", "in the indicator row 1 (\"cap\")"),
    ] {
        let error = optimum(&format!("max x - 2 y\nst\n x - y <= 3\n{rest}\nend")).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Invalid);
        let start = format!("column 0 (\"x\") is {role}, and so needs an upper bound");
        assert!(error.message().starts_with(&start), "{error}");
    }
}
