//! Presolve: smaller problems that stand in for a given one, and the way back.
//!
//! Each reduction keeps the optimal value, and pushes on a stack what postsolve needs to undo it
//! (Andersen and Andersen, 1995). A new one is a call in [`Presolved::of`] and a kind of [`Step`].

pub(crate) mod blocks;
mod merge;
mod parts;
mod rows;
mod sample;

use std::borrow::Cow;

use num_traits::Zero;

pub(crate) use parts::{Components, Decomposition};

use self::merge::{Merged, merge_equal_columns};
use self::rows::{Tightened, tighten_rows};
use crate::control::{Control, Halt, Search, Verdict};
use crate::model::{Columns, OwnedColumns, Term};
use crate::number::{Integers, Interval, Rational};
use crate::options::{Method, Switch};

/// The work allowed for a sample, beside that for each entry: a few passes over W.
const SAMPLE_EFFORT: u64 = 1_000_000;
const SAMPLE_EFFORT_PER_ENTRY: u64 = 16;

/// Solves what presolve has left.
type Solve<'a> = dyn Fn(Columns<'_>, &[Term], &mut Search<'_>) -> Result<Verdict, Halt> + 'a;

/// Presolves, hands what is left to `solve`, and postsolves its best point even on a halt.
pub(crate) fn around(
    columns: Columns<'_>,
    g: &[Term],
    search: &mut Search<'_>,
    solve: &Solve<'_>,
) -> Result<Verdict, Halt> {
    if is_settled_by_a_sample(columns, g, search, solve)? {
        return Ok(Verdict::Exhausted);
    }
    let Some(presolved) = Presolved::of(columns, g, search.control())? else {
        return Ok(Verdict::Exhausted);
    };
    if presolved.stack.is_empty() {
        return solve(columns, g, search);
    }
    let known = search.known_point().filter(|x| x.len() == columns.bounds.len());
    let known = known.map(|x| presolved.project(x.clone()));
    let (columns, g) = (presolved.columns(), presolved.g());
    let known = columns.valued(g, known, search.control())?;
    search.assert_keeps("presolve", |_| known.is_some());
    let solve = |search: &mut Search<'_>| search.knowing(known, |search| solve(columns, g, search));
    search.restate(&presolved.shift, solve, |x| presolved.postsolve(x))
}

/// With no costs the first point ends the search, and a sample of the columns usually holds one.
/// That takes less time than the reductions.
fn is_settled_by_a_sample(
    columns: Columns<'_>,
    g: &[Term],
    search: &mut Search<'_>,
    solve: &Solve<'_>,
) -> Result<bool, Halt> {
    if !Term::are_ranges(g) || !columns.costs.numerators().all_zero() {
        return Ok(false);
    }
    let (control, rows) = (search.control(), columns.matrix.rows());
    search.raise_bound(Rational::zero());
    if !search.is_closed()
        && sample::applies(columns, control)
        && let Some(narrow) = columns.narrow().filter(|_| rows > 1)
    {
        let sample = sample::fix_the_rest(narrow, &Term::common_range(g, rows), control)?;
        let g = [Term::Range(sample.rows)];
        let solve = |search: &mut Search<'_>| around(sample.columns.view(), &g, search, solve);
        let effort = SAMPLE_EFFORT + SAMPLE_EFFORT_PER_ENTRY * narrow.entries.len() as u64;
        search.with_effort(effort, |search| {
            search.branch(&Rational::zero(), solve, |x| sample.fixing.lift(&x))
        })?;
    }
    Ok(search.is_closed())
}

/// A problem after presolve.
pub(crate) struct Presolved<'a> {
    given: Columns<'a>,
    reduced: Option<OwnedColumns>,
    g: Cow<'a, [Term]>,
    /// The cost of the columns that left.
    shift: Rational,
    stack: Vec<Step<'a>>,
}

/// What postsolve must undo.
enum Step<'a> {
    Fix(Fixing),
    Merge(Merged<'a>),
}

impl<'a> Presolved<'a> {
    /// `None` where the problem is infeasible. Its bounds must not cross.
    pub fn of(
        given: Columns<'a>,
        g: &'a [Term],
        control: Control<'_>,
    ) -> Result<Option<Self>, Halt> {
        let (options, is_range) = (control.options(), Term::are_ranges(g));
        let (shift, stack) = (Rational::zero(), Vec::new());
        let mut this = Self { given, reduced: None, g: Cow::Borrowed(g), shift, stack };
        if let Some(narrow) = given.narrow().filter(|_| is_range && options.is_on(Switch::Rows)) {
            match tighten_rows(narrow, &Term::common_range(g, narrow.rows), control)? {
                Tightened::Infeasible => return Ok(None),
                Tightened::Unchanged => {}
                Tightened::Reduced(reduced) => {
                    this.shift = given.costs.at(&reduced.fixing.values);
                    this.g = Cow::Owned(vec![Term::Range(reduced.rows)]);
                    this.reduced = Some(reduced.columns);
                    this.stack.push(Step::Fix(reduced.fixing));
                }
            }
        }
        // The knapsack engine merges its own items faster, and with no costs the subproblems of a
        // convex g are settled by samples.
        let merges_later = options.method != Method::Enumerate
            && match is_range {
                true => this.columns().matrix.rows() == 1,
                false => sample::applies(given, control) && g.iter().all(Term::is_convex),
            };
        if let Some(narrow) = this.columns().narrow()
            && !merges_later
            && options.is_on(Switch::Merge)
            && let Some((columns, group_of)) = merge_equal_columns(narrow, control)?
        {
            let before = this.reduced.replace(columns);
            let bounds = before.map_or(Cow::Borrowed(given.bounds), |old| Cow::Owned(old.bounds));
            this.stack.push(Step::Merge(Merged { bounds, group_of }));
        }
        Ok(Some(this))
    }

    pub fn columns(&self) -> Columns<'_> {
        self.reduced.as_ref().map_or(self.given, OwnedColumns::view)
    }

    pub fn g(&self) -> &[Term] {
        &self.g
    }

    /// The point of the given problem that `x` stands for.
    fn postsolve(&self, x: Integers) -> Integers {
        self.stack.iter().rev().fold(x, |x, step| match step {
            Step::Fix(fixing) => fixing.lift(&x),
            Step::Merge(merged) => merged.lift(&x),
        })
    }

    /// The point that stands for `x`, which is no worse.
    fn project(&self, x: Integers) -> Integers {
        self.stack.iter().fold(x, |x, step| match step {
            Step::Fix(fixing) => x.select(fixing.kept.iter().copied()),
            Step::Merge(merged) => merged.totals(&x),
        })
    }

    /// The given columns that these sorted ones stand for.
    pub fn origins(&self, columns: Vec<usize>) -> Vec<usize> {
        self.stack.iter().rev().fold(columns, |columns, step| match step {
            Step::Fix(fixing) => columns.iter().map(|&j| fixing.kept[j]).collect(),
            Step::Merge(Merged { group_of, .. }) => (0..group_of.len())
                .filter(|&j| columns.binary_search(&(group_of[j] as usize)).is_ok())
                .collect(),
        })
    }
}

/// A problem in which some columns have been fixed, and whose g is a range.
struct Reduced {
    columns: OwnedColumns,
    rows: Vec<Interval>,
    fixing: Fixing,
}

struct Fixing {
    kept: Vec<usize>,
    /// The values of the columns that left, and zeros.
    values: Integers,
}

impl Fixing {
    fn lift(&self, x: &Integers) -> Integers {
        let mut whole = self.values.clone();
        whole.scatter(&self.kept, x);
        whole
    }
}
