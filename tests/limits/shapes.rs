//! Tall, wide and deep models. At scale 10 each has its usual size.

use fastrand::Rng;
use lowdim::formats::Problem;
use lowdim::milp::{Constraint, Milp, QuadraticTerm, Variable};
use lowdim::number::rational;
use lowdim::{Bounds, Costs, Interval, Matrix, Model, Rational, Sense, Term};

pub struct Shape {
    pub name: &'static str,
    pub make: fn(usize) -> Problem,
    /// Whether a point is easy to find.
    pub is_easy: bool,
}

const fn easy(name: &'static str, make: fn(usize) -> Problem) -> Shape {
    Shape { name, make, is_easy: true }
}

const fn hard(name: &'static str, make: fn(usize) -> Problem) -> Shape {
    Shape { name, make, is_easy: false }
}

pub const SHAPES: [Shape; 18] = [
    easy("tall: L1 fit by slacks", |scale| regression(1000 * scale, 0, false)),
    easy("tall: L1 fit by inequalities", |scale| regression(1000 * scale, 0, true)),
    easy("tall: L1 fit, mixed", |scale| regression(1000 * scale, 2, false)),
    easy("tall: least squares", |scale| least_squares(1000 * scale)),
    easy("tall: covering", |scale| sparse(100 * scale, 1000, Sense::Minimise)),
    easy("tall: packing", |scale| sparse(200 * scale, 2000, Sense::Maximise)),
    easy("tall: stated squares", |scale| fit(stated(200 * scale, 30, 100, 5))),
    easy("wide: program", |scale| wide_program(10_000 * scale)),
    easy("wide: least orders", |scale| least_orders(1000 * scale)),
    easy("wide: knapsack", |scale| packing(stated(1, 10_000 * scale, 1 << 30, 1))),
    easy("wide: packing", |scale| packing(stated(5, 10_000 * scale, 1000, 1))),
    easy("wide: squares", |scale| fit(stated(4, 10_000 * scale, 1000, 1))),
    easy("wide: stepped costs", |scale| stepped(stated(3, 10_000 * scale, 1000, 1))),
    easy("deep: chain of stocks", |scale| chain(1000 * scale)),
    easy("deep: packing", |scale| packing(stated(10, 25 * scale, 1000, 1))),
    easy("deep: large ranges", |scale| packing(stated(12, 4 * scale, 1 << 40, 1 << 10))),
    hard("deep: market split", |scale| equations(stated(9, 70 + scale, 100, 1))),
    hard("deep: large equations", |scale| equations(stated(3, 10 * scale, 1 << 50, 1))),
];

fn between(lower: i64, upper: i64) -> Interval<Rational> {
    Interval::between(rational(lower), rational(upper))
}

fn from_zero(cost: i64, entries: &[(usize, i64)]) -> Variable {
    let entries = entries.iter().map(|&(row, entry)| (row, rational(entry))).collect();
    Variable::continuous(rational(cost), Interval::at_least(rational(0)), entries)
}

/// Least absolute deviations with four integer coefficients, and some continuous ones.
fn regression(points: usize, continuous: usize, by_inequalities: bool) -> Problem {
    let (mut rng, mut milp) = (Rng::with_seed(1), Milp::default());
    milp.variables = vec![Variable::integer(rational(0), between(-20, 20), Vec::new()); 4];
    milp.variables
        .resize(4 + continuous, Variable::continuous(rational(0), Interval::FREE, vec![]));
    for _ in 0..points {
        let (row, copies) = (milp.constraints.len(), 1 + usize::from(by_inequalities));
        let mut target = rng.i64(-300..=300);
        for (j, variable) in milp.variables[..4 + continuous].iter_mut().enumerate() {
            let entry = rng.i64(-100..=100);
            target += entry * (j as i64 - 2);
            variable.entries.extend((row..row + copies).map(|row| (row, rational(entry))));
        }
        let target = rational(target);
        if by_inequalities {
            let sides = [Interval::at_most(target.clone()), Interval::at_least(target)];
            milp.constraints.extend(sides.map(Constraint::new));
            milp.variables.push(from_zero(1, &[(row, -1), (row + 1, 1)]));
        } else {
            milp.constraints.push(Constraint::new(Interval::exactly(target)));
            milp.variables.extend([1, -1].map(|sign| from_zero(1, &[(row, sign)])));
        }
    }
    Problem::Milp(milp)
}

/// The same fit, with a square of each residual.
fn least_squares(points: usize) -> Problem {
    let Problem::Milp(mut milp) = regression(points, 0, false) else { unreachable!() };
    milp.variables.truncate(4);
    for row in 0..points {
        milp.variables.push(Variable::continuous(
            rational(0),
            Interval::FREE,
            vec![(row, rational(1))],
        ));
        milp.quadratic.push(QuadraticTerm::new(4 + row, 4 + row, rational(1)));
    }
    Problem::Milp(milp)
}

/// Items that are bought in fives or more, or not at all.
fn least_orders(columns: usize) -> Problem {
    let Problem::Milp(mut milp) = wide_program(columns) else { unreachable!() };
    for variable in &mut milp.variables {
        (variable.bounds, variable.is_semi_continuous) = (between(5, 9), true);
    }
    milp.constraints[2].range = Interval::FREE;
    Problem::Milp(milp)
}

fn binaries(rng: &mut Rng, sense: Sense, count: usize) -> Milp {
    let mut milp = Milp::default();
    let binary = |_| Variable::integer(rational(rng.i64(1..=1000)), between(0, 1), Vec::new());
    (milp.sense, milp.variables) = (sense, (0..count).map(binary).collect());
    milp
}

/// Covering or packing rows of eight entries each.
fn sparse(rows: usize, columns: usize, sense: Sense) -> Problem {
    let mut rng = Rng::with_seed(2);
    let mut milp = binaries(&mut rng, sense, columns);
    let (range, largest) = match sense {
        Sense::Minimise => (Interval::at_least(rational(1)), 1),
        Sense::Maximise => (Interval::at_most(rational(40)), 20),
    };
    milp.constraints = vec![Constraint::new(range); rows];
    for row in (0..rows).flat_map(|row| [row; 8]) {
        milp.variables[rng.usize(..columns)].entries.push((row, rational(rng.i64(1..=largest))));
    }
    Problem::Milp(milp)
}

/// Two capacities and a demand.
fn wide_program(columns: usize) -> Problem {
    let mut rng = Rng::with_seed(3);
    let mut milp = binaries(&mut rng, Sense::Maximise, columns);
    for variable in &mut milp.variables {
        variable.entries = (0..3).map(|row| (row, rational(rng.i64(1..=10_000)))).collect();
    }
    let [most, least] = [2000, 500].map(|share| rational(share * columns));
    let ranges =
        [Interval::at_most(most.clone()), Interval::at_most(most), Interval::at_least(least)];
    milp.constraints = ranges.map(Constraint::new).into();
    Problem::Milp(milp)
}

/// Stocks that carry over from each period to the next, and three integer capacities.
fn chain(periods: usize) -> Problem {
    let (mut rng, mut milp) = (Rng::with_seed(4), Milp::default());
    milp.constraints = vec![Constraint::new(Interval::at_most(rational(0))); 3];
    for period in 3..3 + periods {
        milp.constraints.push(Constraint::new(Interval::exactly(rational(rng.i64(1..=99)))));
        milp.variables
            .push(from_zero(rng.i64(5..=50), &[(period, 1), (period % 3, rng.i64(1..=9))]));
        milp.variables.push(from_zero(90, &[(period, 1)]));
        milp.variables.extend((period > 3).then(|| from_zero(1, &[(period - 1, -1), (period, 1)])));
    }
    milp.variables.extend((0..30).map(|j| {
        let entries = vec![(j % 3, rational(-rng.i64(50..=500)))];
        Variable::integer(rational(rng.i64(100..=900)), between(0, periods as i64), entries)
    }));
    Problem::Milp(milp)
}

/// Entries up to `delta`, with profits that follow them, and a point in the middle of the box.
fn stated(rows: usize, columns: usize, delta: i64, upper: i64) -> (Model, Vec<Rational>) {
    let mut rng = Rng::with_seed(5);
    let entries: Vec<i64> = (0..rows * columns).map(|_| rng.i64(1..=delta)).collect();
    let profit = |column: &[i64]| {
        column.iter().sum::<i64>() / rows as i64 + rng.i64(0..=delta / 1000) + delta / 10
    };
    let costs = Costs::from_integers(entries.chunks(rows).map(profit).collect::<Vec<_>>());
    let matrix = Matrix::from_column_major(rows, columns, entries.into()).unwrap();
    let middle =
        matrix.times(&vec![upper; columns].into()).into_iter().map(|b| rational(b / 2)).collect();
    let mut model = Model::from_parts(matrix, costs, Bounds::uniform(columns, 0, upper)).unwrap();
    model.set_sense(Sense::Maximise);
    (model, middle)
}

fn with_terms(mut model: Model, terms: impl IntoIterator<Item = Term>) -> Problem {
    terms.into_iter().for_each(|term| model.add_term(term).unwrap());
    Problem::Model(model)
}

fn packing((model, middle): (Model, Vec<Rational>)) -> Problem {
    with_terms(
        model,
        [Term::Range(middle.iter().map(|b| Interval::at_most(b.to_integer())).collect())],
    )
}

fn equations((model, middle): (Model, Vec<Rational>)) -> Problem {
    with_terms(
        model,
        [Term::Range(middle.iter().map(|b| Interval::exactly(b.to_integer())).collect())],
    )
}

fn fit((model, target): (Model, Vec<Rational>)) -> Problem {
    let weights = vec![rational(1); target.len()];
    with_terms(model, [Term::Squares { target, weights }])
}

/// A cost for each row that jumps at every quarter of its capacity.
fn stepped((model, middle): (Model, Vec<Rational>)) -> Problem {
    let term = |(row, capacity): (usize, &Rational)| {
        let quarter = capacity.to_integer() / 4_u8;
        let step = |k: u8| {
            [&quarter * k + k.min(1), &quarter * (k + 1)]
                .map(|b| (b, rational(&quarter * k / 4_u8)))
        };
        Term::Piecewise { row, points: (0..4).flat_map(step).collect() }
    };
    with_terms(model, middle.iter().enumerate().map(term))
}
