//! What must hold for any bytes at all. The fuzz targets check the same.

use std::collections::BTreeMap;

use lowdim::formats::{self, Format, Problem, ReadOptions};
use lowdim::milp::{Indicator, Milp, SosKind};
use lowdim::number::rational;
use lowdim::{Error, ErrorKind, Interval, Model, Rational, Term};

/// Reading gives a plain message, or a problem that can be written and read back the same.
pub fn check_bytes(bytes: &[u8], format: Option<Format>) {
    let is_plain = |text: &str| assert_eq!(formats::plain(text), text);
    let mut options = ReadOptions::default();
    options.format = format;
    options.warn = Some(&is_plain);
    match formats::read_bytes(bytes, &options) {
        Ok(Problem::Model(model)) => check_model(&model),
        Ok(Problem::Milp(milp)) => check_milp(&milp),
        Err(error) => is_plain(error.message()),
    }
}

/// What `write` gives, read again. Exponents can make a number too long to write out.
fn written(write: impl Fn(&mut Vec<u8>) -> Result<(), Error>) -> Option<Problem> {
    let mut text = Vec::new();
    if let Err(error) = write(&mut text) {
        assert_eq!(error.kind(), ErrorKind::TooLarge, "{error}");
        return None;
    }
    let again = formats::read_bytes(&text, &ReadOptions::default());
    Some(again.unwrap_or_else(|error| panic!("{error}\n{}", String::from_utf8_lossy(&text))))
}

pub fn check_model(model: &Model) {
    let Some(again) = written(|text| formats::write_model(model, text)) else { return };
    let Problem::Model(again) = again else { panic!("JSON was read as a program") };
    assert_same_model(model, &again);
}

pub fn assert_same_model(left: &Model, right: &Model) {
    assert_eq!((left.sense(), left.constant()), (right.sense(), right.constant()));
    assert_eq!((left.matrix(), left.costs()), (right.matrix(), right.costs()));
    assert_eq!((left.bounds(), left.names()), (right.bounds(), right.names()));
    assert_eq!((left.start(), left.complex_columns()), (right.start(), right.complex_columns()));
    let describe = |term: &Term| match term {
        Term::Continuous(block) => format!("{:?}", (block.links(), block.rows(), block.columns())),
        other => format!("{other:?}"),
    };
    let terms = |model: &Model| model.terms().iter().map(describe).collect::<Vec<_>>();
    assert_eq!(terms(left), terms(right));
}

pub fn check_milp(milp: &Milp) {
    for format in [Format::Mps, Format::Lp] {
        if format == Format::Mps && milp.constraints.iter().any(|row| row.range.is_empty()) {
            continue;
        }
        let Some(again) = written(|text| formats::write_milp(milp, format, text)) else { continue };
        let Problem::Milp(again) = again else { panic!("{format:?} was read as a model") };
        assert_eq!((milp.sense, &milp.constant), (again.sense, &again.constant));
        assert_eq!(columns(milp), columns(&again), "{format:?}");
        assert_eq!(inequalities(milp), inequalities(&again), "{format:?}");
        assert_eq!(quadratic_terms(milp), quadratic_terms(&again), "{format:?}");
        assert_eq!(sets(milp), sets(&again), "{format:?}");
    }
}

/// The coefficient of each pair of variables that has one.
pub fn quadratic_terms(milp: &Milp) -> BTreeMap<[usize; 2], Rational> {
    let mut sums = BTreeMap::<_, Rational>::new();
    for term in &milp.quadratic {
        let [i, j] = term.columns;
        *sums.entry([i.min(j), i.max(j)]).or_default() += &term.coefficient;
    }
    sums.retain(|_, sum| *sum != rational(0));
    sums
}

fn columns(milp: &Milp) -> Vec<(&Rational, &Interval<Rational>, bool, bool)> {
    milp.variables
        .iter()
        .map(|v| (&v.cost, &v.bounds, v.is_integer, v.is_semi_continuous))
        .collect()
}

fn sets(milp: &Milp) -> Vec<(SosKind, &[usize])> {
    milp.sets.iter().map(|set| (set.kind, &set.columns[..])).collect()
}

type Terms = (Option<Indicator>, BTreeMap<usize, Rational>);

/// Each finite end of each row: whether it is the upper one, its value, and the coefficients.
fn inequalities(milp: &Milp) -> Vec<(bool, &Rational, Terms)> {
    let mut rows = vec![BTreeMap::<usize, Rational>::new(); milp.constraints.len()];
    for (column, variable) in milp.variables.iter().enumerate() {
        for (row, value) in &variable.entries {
            *rows[*row].entry(column).or_default() += value;
        }
    }
    let mut found = Vec::new();
    for (mut row, constraint) in rows.into_iter().zip(&milp.constraints) {
        row.retain(|_, value| *value != rational(0));
        let row = (constraint.indicator, row);
        found.extend(constraint.range.lower.iter().map(|end| (false, end, row.clone())));
        found.extend(constraint.range.upper.iter().map(|end| (true, end, row.clone())));
    }
    found
}
