//! What lowdim sees in a model, found in about one pass over its matrix.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::fmt;

use num_traits::{Signed, Zero};

use super::attempt::{Outcome, attempt};
use super::forecast::{Fit, Shape};
use super::parts::Decomposition;
use super::rescale::Rescaled;
use super::solve::{as_error, without_deadline};
use super::structure::Structure;
use super::{Milp, disjunctions, quadratic};
use crate::control::{Control, Halt, Hooks, Monitor};
use crate::engine::{self, Plan, Route};
use crate::model::{Bounds, Columns, Costs, Matrix, NO_LOWER, NO_UPPER, Sense};
use crate::number::{BigInt, to_double};
use crate::presolve::blocks::Blocks;
use crate::{Error, Model, Options, Term};

/// A dense W is built for analysis while it takes at most this many bytes for each entry found.
const DENSE_BYTES_PER_ENTRY: usize = 256;
/// The complex columns that a report lists.
const LISTED_COLUMNS: usize = 20;

/// The structure of a model. Its `Display` is a report for a person.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Analysis {
    /// m: the rows of W, which link the blocks where there are any.
    pub rows: usize,
    /// n: the columns of W.
    pub columns: usize,
    /// The blocks or groups, whose own rows do not count toward m.
    pub blocks: usize,
    /// The independent parts, which are solved apart. 1 for a model in one piece.
    pub parts: usize,
    /// Δ: the largest size of an entry of W outside the complex columns.
    pub delta: BigInt,
    /// The columns that lattice branching would handle, in the user's numbering.
    pub complex_columns: Vec<usize>,
    /// The variables that became closed-form terms of g.
    pub slack_columns: usize,
    /// The variables of the continuous block.
    pub continuous_columns: usize,
    /// The rows that hold only variables of the continuous block.
    pub continuous_rows: usize,
    /// The type of each term of g.
    pub terms: Vec<&'static str>,
    /// The engine that would run first.
    pub engine: &'static str,
    /// Why that one, in one clause.
    pub engine_reason: &'static str,
    /// The verdict.
    pub fit: Fit,
    /// Why, in one clause.
    pub reason: String,
}

/// The structure of `model`, found in about one pass over W.
pub fn analyze_model(model: &Model, options: &Options) -> Analysis {
    let costs = minimised_costs(model);
    let columns = Columns { matrix: model.matrix(), costs: &costs, bounds: model.bounds() };
    let groups = without_deadline(options, |control| {
        let blocks = Blocks::of_groups(columns, model.groups(), control)?;
        Ok(blocks.map(|blocks| takes_blocks(model, &blocks, control)).transpose()? == Some(true))
    });
    Analysis::of_model(model, options, 0, Some(model.groups().len()).filter(|_| groups == Ok(true)))
}

fn minimised_costs(model: &Model) -> Cow<'_, Costs> {
    match model.sense() {
        Sense::Minimise => Cow::Borrowed(model.costs()),
        Sense::Maximise => Cow::Owned(model.costs().negated()),
    }
}

fn takes_blocks(model: &Model, blocks: &Blocks, control: Control<'_>) -> Result<bool, Halt> {
    let columns =
        Columns { matrix: model.matrix(), costs: &minimised_costs(model), bounds: model.bounds() };
    engine::takes_blocks(columns, model.terms(), blocks, control)
}

/// The structure of `milp`, found in about one pass over its matrix.
pub fn analyze(milp: &Milp, options: &Options) -> Result<Analysis, Error> {
    analyze_with(milp, options, Hooks::default())
}

/// As [`analyze`], under the caller's `hooks`. An analysis that the time limit or a cancellation
/// stops has the engine `undecided` and the fit [`Fit::Fair`], and its reason says so.
pub fn analyze_with(milp: &Milp, options: &Options, hooks: Hooks<'_>) -> Result<Analysis, Error> {
    let outcome = Monitor::new(options, hooks).control().in_overtime(|control| {
        let milp = &*disjunctions::restate(milp, control)?;
        let restated = quadratic::restate(milp, control)?;
        let milp = restated.as_ref().map_or(milp, |restated| &restated.milp);
        match Decomposition::find(milp, control)? {
            Some(parts) => Analysis::of_parts(&parts, control),
            None => attempt(milp, control),
        }
    });
    match outcome {
        Err(Halt::TimeLimit | Halt::Interrupted) => Ok(Analysis {
            engine_reason: "the structure is not known",
            fit: Fit::Fair,
            reason: "the analysis was stopped before it found the structure".into(),
            ..Analysis::of_shape(&Shape::default())
        }),
        outcome => outcome.map_err(as_error),
    }
}

impl Outcome for Analysis {
    fn infeasible(_: Control<'_>) -> Self {
        Self {
            engine: "presolve",
            engine_reason: "presolve proves it infeasible",
            reason: "the bounds and single rows already prove it infeasible".into(),
            ..Self::of_shape(&Shape::default())
        }
    }

    fn of(structure: &Structure<'_>, _: &Milp, control: Control<'_>) -> Result<Option<Self>, Halt> {
        let entries: usize = structure.matrix_rows().map(Vec::len).sum();
        let is_affordable = structure.blocks.is_some()
            || structure.matrix_bytes() <= (1 << 20) + DENSE_BYTES_PER_ENTRY * entries;
        let model =
            is_affordable.then(|| structure.model(structure.pinned_point().is_none(), control));
        let model = model.and_then(Result::ok);
        if let Some((model, blocks)) = model.as_ref().zip(structure.blocks.as_ref())
            && !takes_blocks(model, blocks, control)?
        {
            return Ok(None);
        }
        Ok(Some(Self::of_structure(structure, model.as_ref(), control.options())))
    }

    fn restore(self, _: &Rescaled<'_>) -> Result<Self, Halt> {
        Ok(self)
    }
}

impl Analysis {
    /// The sizes of all parts together, with the engine and the verdict of the hardest.
    pub(super) fn of_parts(whole: &Decomposition<'_>, control: Control<'_>) -> Result<Self, Halt> {
        let mut all = Vec::new();
        for part in &whole.parts {
            let mut one: Self = attempt(&part.program, control)?;
            one.complex_columns.iter_mut().for_each(|j| *j = part.members[*j]);
            all.push(one);
        }
        let sum = |size: fn(&Self) -> usize| all.iter().map(size).sum();
        let hardest = all.iter().max_by_key(|one| (one.fit, one.rows, one.columns));
        let complex_columns = BTreeSet::from_iter(all.iter().flat_map(|one| &one.complex_columns));
        let terms = BTreeSet::from_iter(all.iter().flat_map(|one| &one.terms));
        Ok(Self {
            rows: sum(|one| one.rows),
            columns: sum(|one| one.columns),
            blocks: sum(|one| one.blocks),
            parts: sum(|one| one.parts),
            delta: all.iter().map(|one| &one.delta).max().cloned().unwrap_or_default(),
            complex_columns: complex_columns.into_iter().copied().collect(),
            slack_columns: sum(|one| one.slack_columns),
            continuous_columns: sum(|one| one.continuous_columns),
            continuous_rows: sum(|one| one.continuous_rows),
            terms: terms.into_iter().copied().collect(),
            ..hardest.expect("a decomposition has parts").clone()
        })
    }

    fn of_shape(shape: &Shape) -> Self {
        let (fit, reason) = shape.forecast();
        Self {
            rows: shape.row_deltas.len(),
            columns: shape.columns,
            blocks: 0,
            parts: 1,
            delta: BigInt::zero(),
            complex_columns: Vec::new(),
            slack_columns: 0,
            continuous_columns: 0,
            continuous_rows: 0,
            terms: Vec::new(),
            engine: "undecided",
            engine_reason: "W is too large to be made dense",
            fit,
            reason,
        }
    }

    /// `other_block_rows` are those of a block that is solved apart from `model`. `menus` counts
    /// the blocks, where their engine takes the model.
    fn of_model(
        model: &Model,
        options: &Options,
        other_block_rows: usize,
        menus: Option<usize>,
    ) -> Self {
        let (matrix, bounds) = (model.matrix(), model.bounds());
        let columns = Columns { matrix, costs: &minimised_costs(model), bounds };
        let Plan { route: Route { engine, reason, complex_columns }, parts, largest } = match menus
        {
            Some(_) => Plan { route: Route::BLOCKS, parts: 1, largest: None },
            None => engine::plan(columns, model.terms(), model.complex_columns(), options),
        };
        let (engine, reason) = match crate::lists::has_values(model.terms()) {
            true => ("values", "a term that is known by its values alone"),
            false => (engine, reason),
        };
        // Groups that are no blocks are solved as rows of ones.
        let group_rows =
            std::iter::repeat_n(1.0, if menus.is_some() { 0 } else { model.groups().len() });
        let deltas = row_deltas(matrix, &complex_columns);
        // The forecast is that of the largest part.
        let (part, part_complex, part_deltas) = match &largest {
            Some((part, complex)) => (part.view(), complex, &row_deltas(&part.matrix, complex)),
            None => (columns, &complex_columns, &deltas),
        };
        let blocks = model.terms().iter().filter_map(|term| match term {
            Term::Continuous(block) => Some(block),
            _ => None,
        });
        let continuous_rows = blocks.clone().map(|block| block.rows().len() - block.links()).sum();
        let shape = Shape {
            columns: part.matrix.columns(),
            complex_columns: part_complex.len(),
            row_deltas: part_deltas
                .iter()
                .filter(|delta| !delta.is_zero())
                .map(to_double)
                .chain(group_rows)
                .collect(),
            box_bits: box_bits(part.bounds),
            block_rows: other_block_rows.max(continuous_rows),
            enumerates: engine == "enumerate",
            is_loose: is_loose(model),
        };
        Self {
            rows: matrix.rows(),
            columns: matrix.columns(),
            blocks: menus.unwrap_or(0),
            parts,
            delta: deltas.into_iter().max().unwrap_or_default(),
            complex_columns,
            continuous_columns: blocks.map(|block| block.columns().len()).sum(),
            continuous_rows,
            terms: model.terms().iter().map(Term::name).collect(),
            engine,
            engine_reason: reason,
            ..Self::of_shape(&shape)
        }
    }

    /// `model` is missing where W is too large to be made dense. No engine is chosen then.
    pub(super) fn of_structure(
        structure: &Structure<'_>,
        model: Option<&Model>,
        options: &Options,
    ) -> Self {
        let block = structure.block.as_ref();
        let continuous_rows = block.map_or(0, |block| block.side_rows);
        let found = model.map_or_else(
            || Self::of_sparse(structure, continuous_rows),
            |model| {
                Self::of_model(
                    model,
                    options,
                    continuous_rows,
                    structure.blocks.as_ref().map(|own| own.menus.blocks.len()),
                )
            },
        );
        let mut terms = found.terms;
        if block.is_some() && !terms.contains(&"continuous") {
            terms.push("continuous");
        }
        Self {
            complex_columns: found.complex_columns.iter().map(|&j| structure.columns[j]).collect(),
            slack_columns: structure.slack_count(),
            continuous_columns: block.map_or(0, |block| block.variables.len()),
            continuous_rows,
            terms,
            ..found
        }
    }

    fn of_sparse(structure: &Structure<'_>, block_rows: usize) -> Self {
        let deltas: Vec<BigInt> = (structure.matrix_rows())
            .filter_map(|row| row.iter().map(|(_, entry)| entry.abs()).max())
            .collect();
        let shape = Shape {
            columns: structure.columns.len(),
            row_deltas: deltas.iter().map(to_double).collect(),
            box_bits: f64::INFINITY,
            block_rows,
            ..Shape::default()
        };
        Self {
            delta: deltas.into_iter().max().unwrap_or_default(),
            terms: structure.closed_terms().iter().map(Term::name).collect(),
            ..Self::of_shape(&shape)
        }
    }
}

/// Whether g only bounds each row from one side, and costs tell the columns apart.
fn is_loose(model: &Model) -> bool {
    let ranges = Term::common_range(model.terms(), model.matrix().rows());
    Term::are_ranges(model.terms())
        && ranges.iter().all(|range| range.lower.is_none() || range.upper.is_none())
        && !model.costs().numerators().all_zero()
}

/// The largest size of an entry in each row, outside the sorted `complex` columns.
fn row_deltas(matrix: &Matrix, complex: &[usize]) -> Vec<BigInt> {
    let rows = matrix.rows();
    let simple = (0..matrix.columns()).filter(|j| complex.binary_search(j).is_err());
    let Some(entries) = matrix.entries().narrow() else {
        let delta =
            |row| simple.clone().map(|j| matrix.get(row, j).abs()).max().unwrap_or_default();
        return (0..rows).map(delta).collect();
    };
    let mut deltas = vec![0; rows];
    for j in simple {
        let column = &entries[j * rows..][..rows];
        deltas.iter_mut().zip(column).for_each(|(delta, entry)| *delta = entry.abs().max(*delta));
    }
    deltas.into_iter().map(BigInt::from).collect()
}

/// The logarithm of the number of points in the box, or ∞ where it is too large to matter.
fn box_bits(bounds: &Bounds) -> f64 {
    let Some((lower, upper)) = bounds.narrow() else { return f64::INFINITY };
    let mut points = 1.0;
    for (&lower, &upper) in lower.iter().zip(upper) {
        if lower == NO_LOWER || upper == NO_UPPER || points == f64::INFINITY {
            return f64::INFINITY;
        }
        points *= lower.abs_diff(upper) as f64 + 1.0;
    }
    points.log2()
}

impl fmt::Display for Analysis {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let or_none = |text: String| if text.is_empty() { "none".into() } else { text };
        let mut complex: Vec<_> =
            self.complex_columns.iter().take(LISTED_COLUMNS).map(usize::to_string).collect();
        if let Some(more @ 1..) = self.complex_columns.len().checked_sub(LISTED_COLUMNS) {
            complex.push(format!("and {more} more"));
        }
        let block = match (self.continuous_columns, self.continuous_rows) {
            (0, _) => String::new(),
            (columns, rows) => format!("{columns} columns, {rows} rows of its own"),
        };
        writeln!(f, "rows (m)          {}", self.rows)?;
        writeln!(f, "columns (n)       {}", self.columns)?;
        writeln!(f, "blocks            {}", self.blocks)?;
        writeln!(f, "independent parts {}", self.parts)?;
        writeln!(f, "largest entry (Δ) {}", self.delta)?;
        writeln!(f, "complex columns   {}", or_none(complex.join(", ")))?;
        writeln!(f, "slack columns     {}", self.slack_columns)?;
        writeln!(f, "continuous block  {}", or_none(block))?;
        writeln!(f, "terms of g        {}", or_none(self.terms.join(", ")))?;
        writeln!(f, "engine            {}: {}", self.engine, self.engine_reason)?;
        writeln!(f, "fit               {}: {}", self.fit.name(), self.reason)
    }
}
