//! Whole lists of general programs.

use lowdim::milp::{self, Constraint, Milp, Variable};

use super::*;

/// Integer variables with slacks and loose ones among them, under rows that link and rows that
/// count. Continuous variables come last.
fn random_program(rng: &mut Rng, integers: usize, continuous: usize) -> Milp {
    let mut milp = Milp::default();
    milp.sense = if rng.bool() { Sense::Minimise } else { Sense::Maximise };
    milp.constant = rational(rng.i64(-3..3));
    let mut point = Vec::new();
    for j in 0..integers + continuous {
        let lower = rng.i64(-1..=0);
        let upper = lower + [0, 1, 1, 2, 2][rng.usize(..5)];
        point.push(rng.i64(lower..=upper));
        let cost = ratio((rng.i64(-4..=4) * rng.i64(0..2)).into(), rng.i64(1..=2).into());
        let new = if j < integers { Variable::integer } else { Variable::continuous };
        milp.variables.push(new(cost, Interval::between(rational(lower), rational(upper)), vec![]));
    }
    for i in 0..rng.usize(1..=4) {
        let (counts, share, mut sum) = (rng.bool(), rng.u8(2..=4), 0);
        for (variable, at) in milp.variables.iter_mut().zip(&point) {
            if rng.u8(..5) < share - u8::from(counts) {
                let entry = if counts { -2 } else { [-3, -1, 1, 1, 2, 5][rng.usize(..6)] };
                variable.entries.push((i, rational(entry)));
                sum += entry * at;
            }
        }
        milp.constraints.push(Constraint::new(match rng.u8(..3) {
            0 => Interval::exactly(rational(sum)),
            1 => Interval::at_most(rational(sum + 1)),
            _ => Interval::between(rational(sum - 2), rational(sum + 1)),
        }));
    }
    milp
}

/// Solves for each value of the integer variables, or checks the rows where there are no others.
fn all_points_of(milp: &Milp, integers: usize) -> Points {
    let is_plain = integers == milp.variables.len() && milp.sets.is_empty();
    let valued = |x: Vec<i64>| {
        let mut fixed = milp.clone();
        let (mut sums, mut cost) =
            (vec![rational(0); milp.constraints.len()], milp.constant.clone());
        for (variable, at) in fixed.variables.iter_mut().zip(x.iter().map(|&at| rational(at))) {
            let is_off = variable.is_semi_continuous && at == rational(0);
            (is_off || variable.bounds.contains(&at)).then_some(())?;
            variable.entries.iter().for_each(|(i, entry)| sums[*i] += entry * &at);
            cost += &variable.cost * &at;
            (variable.bounds, variable.is_semi_continuous) = (Interval::exactly(at), false);
        }
        let holds = milp.constraints.iter().zip(&sums).all(|(row, sum)| row.range.contains(sum));
        let solved = || milp::solve(&fixed, &Options::default()).unwrap().objective;
        Some((x, if is_plain { holds.then_some(cost) } else { solved() }?))
    };
    box_points(&vec![-1; integers], &vec![2; integers]).filter_map(valued).collect()
}

fn compare(milp: &Milp, integers: usize, rng: &mut Rng, seed: u64) {
    let options = random_request(rng);
    let solution =
        milp::solve(milp, &options).unwrap_or_else(|error| panic!("seed {seed}: {error}"));
    assert_lists(&solution, &all_points_of(milp, integers), milp.sense, &options, seed);
    for point in &solution.list.unwrap().points {
        let values = milp.values_at(point);
        let cost: Rational = values.iter().zip(&milp.variables).map(|(x, v)| x * &v.cost).sum();
        assert_eq!(
            (values.len(), cost + &milp.constant),
            (milp.variables.len(), point.objective.clone())
        );
    }
}

#[test]
fn integer_programs() {
    for seed in 0..400 {
        let rng = &mut Rng::with_seed(seed);
        let integers = rng.usize(1..=5);
        compare(&random_program(rng, integers, 0), integers, rng, seed);
    }
}

#[test]
fn continuous_variables_make_no_new_point() {
    for seed in 0..250 {
        let rng = &mut Rng::with_seed(seed);
        let (integers, continuous) = (rng.usize(..=4), rng.usize(1..=3));
        compare(&random_program(rng, integers, continuous), integers, rng, seed);
    }
}

/// Some optimum has such a variable at 0, but the second best point does not.
#[test]
fn a_bound_that_only_keeps_an_optimum_is_not_used() {
    let mut milp = Milp::default();
    let variable = Variable::integer(rational(1), Interval::at_least(rational(0)), vec![]);
    milp.variables = vec![variable; 2];
    milp.sets.push(milp::Sos::new(milp::SosKind::One, vec![0, 1]));
    let error = milp::solve(&milp, &options(&[("solutions", "3")])).unwrap_err();
    assert!(error.message().contains("needs an upper bound"), "{error}");
}

#[test]
fn hidden_binaries_make_no_new_point() {
    for seed in 0..250 {
        let rng = &mut Rng::with_seed(seed);
        let (integers, continuous) = (rng.usize(2..=4), rng.usize(..=2));
        let mut milp = random_program(rng, integers, continuous);
        for variable in milp.variables.iter_mut().filter(|_| rng.u8(..3) == 0) {
            variable.bounds =
                Interval::between(rational(1 + u8::from(variable.is_integer)), rational(2));
            variable.is_semi_continuous = true;
        }
        let mut columns: Vec<usize> = (0..integers + continuous).collect();
        rng.shuffle(&mut columns);
        columns.truncate(3);
        let kind = if rng.bool() { milp::SosKind::One } else { milp::SosKind::Two };
        milp.sets.push(milp::Sos::new(kind, columns));
        compare(&milp, integers, rng, seed);
    }
}
