//! The solution file that MIPLIB's checker reads, and that other solvers take as a start.

use std::borrow::Cow;
use std::io::Write;
use std::path::Path;

use num_traits::Zero;
use rustc_hash::FxHashSet;

use super::output::Output;
use super::{Format, Problem, destination, plain, write_result};
use crate::number::text;
use crate::{Error, Solution, Status};

type Written = Result<(), Error>;

/// Checkers compute exactly, so a value is rounded only where it never ends, and then late.
const DIGITS: u32 = 34;

/// Writes `=obj=` with the objective, then the name and value of each variable that is not zero.
/// An infeasible problem gives the one line `=infeas=`.
pub fn write_solution(problem: &Problem, solution: &Solution, to: &mut dyn Write) -> Written {
    write(problem, solution, false, to)
}

/// As [`write_solution`], with the zeros too. Gurobi takes a variable that is left out as unset.
pub fn write_full_solution(problem: &Problem, solution: &Solution, to: &mut dyn Write) -> Written {
    write(problem, solution, true, to)
}

/// Writes the JSON result where `path` ends in `.json`, and otherwise the solution file. Either
/// is gzipped if `.gz` follows. A failure leaves any old file as it was.
pub fn save_solution(problem: &Problem, solution: &Solution, path: &Path) -> Written {
    save(problem, solution, false, path)
}

/// As [`save_solution`], with the zeros too.
pub fn save_full_solution(problem: &Problem, solution: &Solution, path: &Path) -> Written {
    save(problem, solution, true, path)
}

fn save(problem: &Problem, solution: &Solution, with_zeros: bool, path: &Path) -> Written {
    destination::save(path, &|to| match Format::of_path(path) {
        Some(Format::Json) => write_result(problem, solution, to),
        _ => write(problem, solution, with_zeros, to),
    })
}

fn write(problem: &Problem, solution: &Solution, with_zeros: bool, to: &mut dyn Write) -> Written {
    let out = &mut Output::new(to);
    let decimal = |value| text::decimal(value).unwrap_or_else(|| text::rounded(value, DIGITS));
    let values = problem.values(solution);
    match (&values, &solution.objective) {
        (Some(values), Some(objective)) => {
            out.text(&format!("=obj= {}\n", decimal(objective)))?;
            let labels: Vec<_> = (0..values.len()).map(|index| problem.label(index)).collect();
            for (name, value) in distinct_words(&labels).iter().zip(values) {
                if with_zeros || !value.is_zero() {
                    out.text(&format!("{name} {}\n", decimal(value)))?;
                }
            }
        }
        _ if solution.status == Status::Infeasible => out.text("=infeas=\n")?,
        _ => out.text(&format!("# no point: the status is {}\n", solution.status.name()))?,
    }
    out.finish()
}

/// A word for each name. Names that are words already come first, and a word that is taken gets
/// the number of its variable.
fn distinct_words<'a>(names: &'a [Cow<'a, str>]) -> Vec<Cow<'a, str>> {
    let mut words: Vec<_> = names.iter().map(|name| one_word(name)).collect();
    let mut order: Vec<usize> = (0..names.len()).collect();
    order.sort_by_key(|&index| words[index] != names[index]);
    let mut taken = FxHashSet::default();
    order.retain(|&index| !taken.insert(words[index].clone()));
    for index in order {
        while !taken.insert(words[index].clone()) {
            words[index] = format!("{}_{index}", words[index]).into();
        }
    }
    words
}

/// `name` as one word that cannot be taken for a comment or for `=obj=`.
fn one_word(name: &str) -> Cow<'_, str> {
    let mut word = plain(name);
    if word.contains(char::is_whitespace) {
        word = word.replace(char::is_whitespace, "_").into();
    }
    if word.starts_with(['=', '#']) { format!("\\{word}").into() } else { word }
}
