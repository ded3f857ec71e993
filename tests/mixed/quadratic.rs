//! Quadratic objectives against brute force, and the structure that is found in them.

use fastrand::Rng;
use lowdim::milp::{self, Constraint, Milp, QuadraticTerm, Sos, SosKind, Variable};
use lowdim::number::rational;
use lowdim::{BigInt, Error, ErrorKind, Interval, Options, Rational, Sense, Status};

fn integers(count: usize, lower: i64, upper: i64) -> Milp {
    let (mut milp, bounds) = (Milp::default(), Interval::between(rational(lower), rational(upper)));
    milp.variables = vec![Variable::integer(rational(0), bounds, Vec::new()); count];
    milp
}

fn random_row(rng: &mut Rng, count: usize, delta: i64) -> Vec<Rational> {
    (0..count).map(|_| rational(rng.i64(-delta..=delta))).collect()
}

fn add_row(milp: &mut Milp, row: &[Rational], range: Interval<Rational>) -> usize {
    let index = milp.constraints.len();
    milp.constraints.push(Constraint::new(range));
    milp.variables
        .iter_mut()
        .zip(row)
        .for_each(|(v, entry)| v.entries.push((index, entry.clone())));
    index
}

/// Adds `weight · (row·x − target)²`, term by term.
fn add_expanded(milp: &mut Milp, row: &[Rational], target: &Rational, weight: &Rational) {
    milp.constant += weight * target * target;
    for (i, left) in row.iter().enumerate() {
        milp.variables[i].cost -= weight * left * target * rational(2);
        for (j, right) in row.iter().enumerate().skip(i) {
            let times = rational(if i == j { 1 } else { 2 });
            milp.quadratic.push(QuadraticTerm::new(i, j, weight * left * right * times));
        }
    }
}

/// Appends a free variable that equals `(row·x − target) / scale`.
fn define(milp: &mut Milp, row: &[Rational], target: &Rational, scale: i64) -> usize {
    let index = add_row(milp, row, Interval::exactly(target.clone()));
    let entries = vec![(index, rational(-scale))];
    milp.variables.push(Variable::continuous(rational(0), Interval::FREE, entries));
    milp.variables.len() - 1
}

/// The objective at `x`, or `None` where it is infeasible. Each variable past `x` is defined by
/// its first row.
fn value_at(milp: &Milp, x: &[i64]) -> Option<Rational> {
    let mut values: Vec<Rational> = x.iter().map(|&value| rational(value)).collect();
    let mut activities = vec![rational(0); milp.constraints.len()];
    let mut total = milp.constant.clone();
    for (j, variable) in milp.variables.iter().enumerate() {
        if j >= x.len() {
            let (row, entry) = &variable.entries[0];
            values.push((milp.constraints[*row].range.point()? - &activities[*row]) / entry);
        }
        let value = &values[j];
        let is_off = variable.is_semi_continuous && *value == rational(0);
        ((is_off || variable.bounds.contains(value))
            && (value.is_integer() || !variable.is_integer))
            .then_some(())?;
        variable.entries.iter().for_each(|(row, entry)| activities[*row] += entry * value);
        total += &variable.cost * value;
    }
    milp.constraints
        .iter()
        .zip(&activities)
        .all(|(row, sum)| row.range.contains(sum))
        .then_some(())?;
    let product = |term: &QuadraticTerm| {
        &term.coefficient * &values[term.columns[0]] * &values[term.columns[1]]
    };
    Some(total + milp.quadratic.iter().map(product).sum::<Rational>())
}

/// The best value while the first `count` variables run from `lower` to `upper`.
fn brute_force(milp: &Milp, count: usize, lower: i64, upper: i64) -> Option<Rational> {
    let base = upper - lower + 1;
    let point = |code: i64| {
        (0..count as u32).map(|j| lower + code / base.pow(j) % base).collect::<Vec<_>>()
    };
    let values = (0..base.pow(count as u32)).filter_map(|code| value_at(milp, &point(code)));
    values.map(|value| milp.sense.orient(value)).min().map(|value| milp.sense.orient(value))
}

#[track_caller]
fn assert_optimum(milp: &Milp, expected: Option<Rational>, seed: u64) {
    let solution = milp::solve(milp, &Options::default())
        .unwrap_or_else(|error| panic!("seed {seed}: {error}"));
    let status = if expected.is_some() { Status::Optimal } else { Status::Infeasible };
    assert_eq!(
        (solution.status, solution.objective, solution.exact),
        (status, expected, true),
        "seed {seed}"
    );
}

fn negate(milp: &mut Milp) {
    (milp.sense, milp.constant) = (Sense::Maximise, -&milp.constant);
    milp.variables.iter_mut().for_each(|variable| variable.cost = -&variable.cost);
    milp.quadratic.iter_mut().for_each(|term| term.coefficient = -&term.coefficient);
}

/// Compares small programs, to which `objective` has added its terms, with brute force.
fn compare(seeds: u64, objective: impl Fn(&mut Rng, &mut Milp, usize)) {
    for seed in 0..seeds {
        let rng = &mut Rng::with_seed(seed);
        let (count, width) = [(1, 6), (2, 5), (3, 3), (4, 2), (6, 1), (7, 1)][rng.usize(..6)];
        let lower = rng.i64(-2..=1);
        let mut milp = integers(count, lower, lower + width);
        if rng.u8(..4) == 0 {
            milp.variables[0].bounds = Interval::exactly(rational(lower + 1));
        }
        if rng.bool() {
            milp.variables
                .iter_mut()
                .for_each(|v| v.cost = rational(rng.i64(-30..=30)) / rational(2));
        }
        for _ in 0..rng.usize(..2) {
            add_row(
                &mut milp,
                &random_row(rng, count, 4),
                Interval::at_most(rational(rng.i64(-3..=6))),
            );
        }
        objective(rng, &mut milp, count);
        if rng.bool() {
            negate(&mut milp);
        }
        assert_optimum(&milp, brute_force(&milp, count, lower, lower + width), seed);
    }
}

fn add_squares(rng: &mut Rng, milp: &mut Milp, count: usize) {
    for _ in 0..rng.usize(1..=3) {
        let (target, weight) =
            (rational(rng.i64(-20..=20)) / rational(3), rational(rng.i64(1..=5)) / rational(2));
        add_expanded(milp, &random_row(rng, count, 5), &target, &weight);
    }
}

#[test]
fn expanded_squares_agree_with_brute_force() {
    compare(150, add_squares);
}

#[test]
fn squares_and_a_diagonal_of_either_sign_agree_with_brute_force() {
    compare(150, |rng, milp, count| {
        if rng.u8(..4) > 0 {
            add_squares(rng, milp, count);
        }
        let least = if rng.bool() { 0 } else { -9 };
        milp.quadratic
            .extend((0..count).map(|j| QuadraticTerm::new(j, j, rational(rng.i64(least..=9)))));
    });
}

#[test]
fn squares_over_blocks_agree_with_brute_force() {
    let mut with_blocks = 0;
    for seed in 0..30 {
        let (rng, mut milp) = (&mut Rng::with_seed(seed), integers(10, 0, 1));
        for pair in 0..5 {
            let mut row = vec![rational(0); 10];
            row[2 * pair..][..2]
                .clone_from_slice(&[rational(1), rational([1, -1][rng.usize(..2)])]);
            add_row(&mut milp, &row, Interval::at_most(row[2 * pair + 1].clone().max(rational(0))));
        }
        add_squares(rng, &mut milp, 10);
        with_blocks += usize::from(milp::analyze(&milp, &Options::default()).unwrap().blocks > 0);
        assert_optimum(&milp, brute_force(&milp, 10, 0, 1), seed);
    }
    assert!(with_blocks > 20, "{with_blocks}");
}

#[test]
fn lists_of_a_quadratic_objective_agree_with_brute_force() {
    let mut options = Options::default();
    options.solutions = std::num::NonZeroUsize::new(6);
    for seed in 0..12 {
        let (rng, mut milp) = (&mut Rng::with_seed(seed), integers(3, 0, 2));
        add_squares(rng, &mut milp, 3);
        if seed % 2 == 0 {
            milp.quadratic.retain(|term| term.columns[0] == term.columns[1]);
        }
        let point = |code: i64| [code % 3, code / 3 % 3, code / 9];
        let mut values: Vec<_> = (0..27).filter_map(|code| value_at(&milp, &point(code))).collect();
        values.sort();
        let list = milp::solve(&milp, &options).unwrap().list.unwrap();
        let listed: Vec<_> = list.points.into_iter().map(|point| point.objective).collect();
        assert_eq!(listed, values[..6], "seed {seed}");
    }
}

/// With r in 1..=2 it would pass for a binary, and lose the definition that makes the form convex.
#[test]
fn a_list_keeps_the_structure_of_the_whole_objective() {
    let text = "Minimize\n obj: [ 2 r * s + 2 w ^ 2 ] / 2\nSubject To\n r - x - y = 0\n s - x - y = 1\n\
                Bounds\n r <= 2\n s <= 9\n x <= 3\n y <= 3\n w <= 3\nGeneral\n r s x y w\nEnd\n";
    let problem = lowdim::formats::read_bytes(text.as_bytes(), &Default::default()).unwrap();
    let lowdim::formats::Problem::Milp(milp) = problem else { panic!("not a program") };
    let mut options = Options::default();
    options.solutions = std::num::NonZeroUsize::new(12);
    let list = milp::solve(&milp, &options).unwrap().list.unwrap();
    let listed: Vec<_> = list.points.into_iter().map(|point| point.objective).collect();
    assert_eq!(listed, [0, 1, 2, 2, 3, 3, 4, 6, 6, 6, 6, 6].map(rational));
}

#[test]
fn any_small_matrix_agrees_with_brute_force() {
    compare(100, |rng, milp, count| {
        for _ in 0..rng.usize(1..=2 * count) {
            milp.quadratic.push(QuadraticTerm::new(
                rng.usize(..count),
                rng.usize(..count),
                rational(rng.i64(-9..=9)),
            ));
        }
    });
}

#[test]
fn squares_of_defined_variables_agree_with_brute_force() {
    compare(200, |rng, milp, count| {
        for _ in 0..rng.usize(1..=5) {
            // A row may read earlier definitions too.
            let len = if rng.u8(..4) == 0 { milp.variables.len() } else { count };
            let j = define(
                milp,
                &random_row(rng, len, 5),
                &rational(rng.i64(-9..=9)),
                [1, 1, -3][rng.usize(..3)],
            );
            milp.variables[j].is_integer = rng.u8(..5) == 0;
            milp.variables[j].cost = rational(rng.i64(-3..=3) * rng.i64(0..=1));
            milp.variables[j].bounds.upper = (rng.u8(..5) == 0).then(|| rational(rng.i64(0..9)));
            milp.quadratic.push(QuadraticTerm::new(j, j, rational(rng.i64(1..=4))));
        }
        if rng.bool() {
            let row = random_row(rng, milp.variables.len(), 2);
            add_expanded(milp, &row, &rational(1), &rational(1));
        }
    });
}

#[test]
fn a_square_keeps_a_semi_integer_variable_from_a_bound_that_its_cost_would_give() {
    let mut milp = integers(2, 0, 9);
    (milp.variables[0].is_semi_continuous, milp.variables[0].bounds) =
        (true, Interval::at_least(rational(2)));
    add_expanded(&mut milp, &[rational(1), rational(-1)], &rational(0), &rational(1));
    milp.variables[1].cost = rational(-3);
    let error = milp::solve(&milp, &Options::default()).unwrap_err();
    assert!(error.message().contains("needs an upper bound"), "{error}");
    milp.variables[0].bounds.upper = Some(rational(7));
    assert_optimum(&milp, brute_force(&milp, 2, 0, 9), 0);
    milp.sets.push(Sos::new(SosKind::One, vec![0, 1]));
    assert_optimum(&milp, Some(rational(-2)), 0);
}

#[test]
fn unbounded_variables_have_an_optimum_or_a_ray() {
    let mut milp = integers(2, 0, 0);
    milp.variables.iter_mut().for_each(|variable| variable.bounds = Interval::FREE);
    add_expanded(&mut milp, &[rational(6), rational(10)], &rational(1001), &rational(1));
    assert_optimum(&milp, Some(rational(1)), 0);
    milp.variables[0].cost += rational(1);
    assert_eq!(milp::solve(&milp, &Options::default()).unwrap().status, Status::Unbounded);
}

/// A least-squares model of rank 3 with a planted point, and entries from 0 to 20.
fn planted(count: usize, upper: i64, add: impl Fn(&mut Milp, &[Rational], &Rational)) -> Milp {
    let (mut rng, mut milp) = (Rng::with_seed(1), integers(count, 0, upper));
    let x: Vec<i64> = (0..count).map(|_| rng.i64(0..=1)).collect();
    for _ in 0..3 {
        let row: Vec<Rational> = (0..count).map(|_| rational(rng.i64(0..=20))).collect();
        add(&mut milp, &row, &row.iter().zip(&x).map(|(entry, &x)| entry * rational(x)).sum());
    }
    milp
}

fn expanded(milp: &mut Milp, row: &[Rational], target: &Rational) {
    add_expanded(milp, row, target, &rational(1));
}

#[track_caller]
fn assert_found(milp: &Milp, rows: usize, columns: usize) {
    let analysis = milp::analyze(milp, &Options::default()).unwrap();
    assert_eq!(
        (analysis.rows, analysis.columns, analysis.delta),
        (rows, columns, BigInt::from(20))
    );
}

#[test]
fn the_modellers_rows_are_found_again() {
    let defined = |milp: &mut Milp, row: &[Rational], target: &Rational| {
        let j = define(milp, row, target, 1);
        milp.quadratic.push(QuadraticTerm::new(j, j, rational(1)));
    };
    let mut folded = planted(80, 1, expanded);
    for square in folded.quadratic.extract_if(.., |term| term.columns[0] == term.columns[1]) {
        folded.variables[square.columns[0]].cost += square.coefficient;
    }
    for milp in [planted(80, 1, expanded), planted(80, 1, defined), folded] {
        assert_found(&milp, 3, 80);
        let model = milp::to_model(&milp, &Options::default()).unwrap();
        assert!(model.costs().numerators().all_zero() && model.terms()[0].name() == "squares");
        assert_optimum(&milp, Some(rational(0)), 0);
    }
}

#[test]
fn a_ridge_term_adds_columns_and_no_row() {
    let mut milp = planted(80, 3, expanded);
    milp.quadratic.extend((0..80).map(|j| QuadraticTerm::new(j, j, rational(1 + j % 7))));
    assert_found(&milp, 3, 240);
}

#[test]
fn many_residuals_of_few_variables_make_few_rows() {
    let (mut rng, mut milp) = (Rng::with_seed(1), integers(3, -3, 3));
    for _ in 0..100 {
        let j = define(&mut milp, &random_row(&mut rng, 3, 9), &rational(rng.i64(-30..=30)), 1);
        milp.quadratic.push(QuadraticTerm::new(j, j, rational(1)));
    }
    assert_eq!(milp::analyze(&milp, &Options::default()).unwrap().rows, 3);
    assert_optimum(&milp, brute_force(&milp, 3, -3, 3), 0);
}

#[test]
fn a_rank_that_the_first_prime_hides_is_found() {
    let mut milp = integers(2, 0, 0);
    milp.variables.iter_mut().for_each(|variable| variable.bounds = Interval::FREE);
    add_expanded(&mut milp, &[rational(1), rational(1)], &rational(5), &rational(1));
    add_expanded(
        &mut milp,
        &[rational(0), rational(1)],
        &rational(2),
        &rational((1_i64 << 62) - 57),
    );
    let solution = milp::solve(&milp, &Options::default()).unwrap();
    assert_eq!(milp.values(&solution), Some(vec![rational(3), rational(2)]));
}

fn refusal(milp: &Milp) -> Error {
    milp::solve(milp, &Options::default()).unwrap_err()
}

#[test]
fn a_refusal_gives_the_cause_and_the_rank() {
    let mut concave = planted(80, 1, expanded);
    concave.sense = Sense::Maximise;
    let error = refusal(&concave);
    assert!(error.message().contains("not concave: its matrix has rank 3,"), "{error}");
    assert_eq!(error.kind(), ErrorKind::NotConvex);

    let mut chain = integers(100, 0, 1);
    chain.quadratic = (1..100).map(|j| QuadraticTerm::new(j - 1, j, rational(1))).collect();
    assert!(refusal(&chain).message().contains("has rank 100, and lowdim takes at most rank 64"));

    let mut open = integers(70, 0, 1);
    open.variables.iter_mut().for_each(|variable| variable.bounds = Interval::FREE);
    open.quadratic = (0..70).map(|j| QuadraticTerm::new(j, j, rational(1))).collect();
    assert!(refusal(&open).message().contains("has rank 70,"));

    let (mut noisy, mut rng) = (planted(80, 1, expanded), Rng::with_seed(2));
    noisy
        .quadratic
        .iter_mut()
        .for_each(|t| t.coefficient += rational(rng.i64(..) >> 40) / rational(1_i128 << 70));
    assert!(refusal(&noisy).message().contains("but for rounding errors it has rank 3,"));

    (open.variables[5].is_integer, open.variables[5].name) = (false, "y".into());
    assert!(refusal(&open).message().contains("column 5 (\"y\") is continuous"));
    open.quadratic[2].columns[1] = 70;
    assert!(refusal(&open).message().contains("quadratic term 2: there is no column 70"));
}
