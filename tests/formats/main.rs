//! Model files and the command.

#[cfg(feature = "command")]
mod command;
mod damage;
mod disjunctions;
mod doubles;
mod encodings;
mod json;
mod lp;
mod mps;
mod names;
mod numbers;
mod quadratic;
mod round_trip;
mod writing;

use std::cell::RefCell;

use lowdim::formats::{Problem, ReadOptions, read_bytes};
use lowdim::milp::{Milp, Variable};
use lowdim::number::text::{exact, parse_rational};
use lowdim::{Error, Interval, Model, Rational};

const BAKERY: [&str; 3] = [
    include_str!("files/bakery.json"),
    include_str!("files/bakery.mps"),
    include_str!("files/bakery.lp"),
];
const VERSION_1: &str = include_str!("files/version1.json");
const SPACES: &str = include_str!("files/spaces.mps");

fn read(bytes: impl AsRef<[u8]>) -> Result<Problem, Error> {
    read_bytes(bytes.as_ref(), &ReadOptions::default())
}

#[track_caller]
fn model(text: &str) -> Model {
    let Problem::Model(model) = read(text).unwrap() else { panic!("not a model") };
    model
}

#[track_caller]
fn milp(text: &str) -> Milp {
    let Problem::Milp(milp) = read(text).unwrap() else { panic!("not a program") };
    round_trip::check_milp(&milp);
    milp
}

#[track_caller]
fn warnings(bytes: impl AsRef<[u8]>) -> String {
    let found = RefCell::new(Vec::new());
    let warn = |note: &str| found.borrow_mut().push(note.to_owned());
    let mut options = ReadOptions::default();
    options.warn = Some(&warn);
    read_bytes(bytes.as_ref(), &options).unwrap();
    found.take().join("\n")
}

#[track_caller]
fn assert_mentions(text: &str, words: &[&str]) {
    assert!(words.iter().all(|word| text.contains(word)), "{words:?} are not all in: {text}");
}

#[track_caller]
fn assert_refused(bytes: impl AsRef<[u8]>, words: &[&str]) {
    assert_mentions(read(bytes).unwrap_err().message(), words);
}

fn number(text: &str) -> Rational {
    parse_rational(text).unwrap()
}

/// An interval as `1..2.5`, with a missing end left blank.
fn span(interval: &Interval<Rational>) -> String {
    let end = |end: &Option<Rational>| end.as_ref().map(exact).unwrap_or_default();
    format!("{}..{}", end(&interval.lower), end(&interval.upper))
}

/// Each row as `name: 2 x 1 y in 1..`.
fn rows(milp: &Milp) -> Vec<String> {
    let mut rows: Vec<_> = milp.constraints.iter().map(|row| format!("{}:", row.name)).collect();
    for variable in &milp.variables {
        for (row, value) in &variable.entries {
            rows[*row] += &format!(" {} {}", exact(value), variable.name);
        }
    }
    let ranges = milp.constraints.iter().map(|row| span(&row.range));
    rows.iter().zip(ranges).map(|(row, range)| format!("{row} in {range}")).collect()
}

/// Each variable as `name int 0..1`, or without the `int`.
fn domains(milp: &Milp) -> Vec<String> {
    let kind = |v: &Variable| {
        [" ", " int ", " semi ", " semi int "]
            [usize::from(v.is_integer) + 2 * usize::from(v.is_semi_continuous)]
    };
    milp.variables.iter().map(|v| format!("{}{}{}", v.name, kind(v), span(&v.bounds))).collect()
}
