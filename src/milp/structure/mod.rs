//! Finds W, c and g in a program, and carries a point of that model back.

mod model;

use num_traits::Zero;

use super::Milp;
use super::block::{Block, components};
use super::blocks::Taken;
use super::check::Point;
use super::deviation::{self, Deviation, Maximum};
use super::footprint;
use super::integer_rows::{self, IntegerRow, SplitRow};
use super::reduce::{Reduced, cheapest};
use super::slack::Slacks;
use super::terms::{Distance, RowCost};
use crate::continuous::sparse::{activity, scaled};
use crate::control::{Control, Halt};
use crate::number::{BigInt, Integers, Interval, Rational, rational};
use crate::presolve::blocks::Blocks;

/// With more slacks in one row, the block's simplex is quicker than listing their kinks. Its
/// vertices keep integer slacks whole too, since at most one of them is off its bounds.
const MOST_SLACKS: usize = 2000;

/// A program as `c·x + g(Wx)`, with W still sparse.
pub(super) struct Structure<'a> {
    reduced: Reduced<'a>,
    /// The user's number of each column of W.
    pub columns: Vec<usize>,
    /// Every integer row found, in the user's column numbers.
    rows: Vec<IntegerRow>,
    row_costs: Vec<RowCost>,
    /// The rows that g depends on, which make up W.
    kept: Vec<usize>,
    maxima: Vec<Vec<(usize, Distance)>>,
    /// The cost, in a minimisation, that no choice changes.
    constant: Rational,
    /// The variables that stand in no row, at their best values.
    settled: Vec<(usize, Rational)>,
    slacks: Vec<Slacks>,
    /// The variables behind `maxima`, and behind the kinks that a maximum of one row makes.
    deviations: Vec<Maximum>,
    pub block: Option<Block>,
    /// The blocks, over the columns of W. Their rows are in nothing else.
    pub blocks: Option<Blocks>,
    /// Whether the program's start meets the rows of the blocks.
    admits_start: bool,
}

impl<'a> Structure<'a> {
    /// `None` where the program is infeasible at a glance.
    pub fn find(milp: &'a Milp, control: Control<'_>) -> Result<Option<Self>, Halt> {
        milp.validate()?;
        let Some(reduced) = Reduced::new(milp, control)? else { return Ok(None) };
        Self::of(reduced, None, control)
    }

    /// The structure of what is left beside the blocks that were `taken`.
    pub fn of(
        mut reduced: Reduced<'a>,
        taken: Option<Taken>,
        control: Control<'_>,
    ) -> Result<Option<Self>, Halt> {
        let _rows = std::mem::take(&mut reduced.passing);
        let (rows, split_rows) = integer_rows::split(&mut reduced, control)?;
        if split_rows.iter().any(|row| row.range.is_empty()) {
            return Ok(None);
        }
        control.extend(&mut reduced.kept, footprint::INTEGER_ROW * rows.len())?;
        let mut structure = Self {
            reduced,
            columns: Vec::new(),
            row_costs: vec![RowCost::new(); rows.len()],
            rows,
            kept: Vec::new(),
            maxima: Vec::new(),
            constant: Rational::zero(),
            settled: Vec::new(),
            slacks: Vec::new(),
            deviations: Vec::new(),
            block: None,
            admits_start: taken.as_ref().is_none_or(|taken| taken.admits_start),
            blocks: taken.map(|taken| taken.blocks),
        };
        structure.choose_columns(control)?;
        let Some(coupled) = structure.absorb_slacks(&split_rows, control)? else { return Ok(None) };
        structure.separate_blocks(&coupled, control)?;
        Ok(Some(structure))
    }

    /// A variable that can lower the cost for ever stays, so that the engine proves the rest feasible.
    fn choose_columns(&mut self, control: Control<'_>) -> Result<(), Halt> {
        let reduced = &self.reduced;
        let mut is_column = vec![false; reduced.counts.len()];
        self.rows.iter().flatten().for_each(|(j, _)| is_column[*j] = true);
        self.blocks.iter().flat_map(|blocks| &blocks.columns).for_each(|&j| is_column[j] = true);
        let mut is_loose: Vec<bool> = reduced.counts.iter().map(|&count| count == 0).collect();
        for &j in reduced.milp.complex_columns.iter().flatten() {
            (is_column[j], is_loose[j]) = (true, false);
        }
        for j in (0..is_column.len()).filter(|&j| is_loose[j]) {
            control.spend(64)?;
            let cost = reduced.cost(j);
            match cheapest(&reduced.bounds[j], cost.numer().cmp(&BigInt::ZERO)) {
                None => is_column[j] = true,
                Some(value) => {
                    if !value.is_zero() {
                        self.constant += &*cost * &value;
                    }
                    self.settled.push((j, value));
                }
            }
        }
        self.columns = (0..is_column.len()).filter(|&j| is_column[j]).collect();
        if let Some(blocks) = self.blocks.as_mut().filter(|_| self.columns.len() < is_column.len())
        {
            let mut slots = vec![0; is_column.len()];
            self.columns.iter().enumerate().for_each(|(slot, &j)| slots[j] = slot);
            blocks.renumber(|j| slots[j]);
        }
        Ok(())
    }

    /// Turns rows with only slacks into terms. Returns the other rows, or `None` on a contradiction.
    fn absorb_slacks<'r>(
        &mut self,
        rows: &'r [SplitRow<'a>],
        control: Control<'_>,
    ) -> Result<Option<Vec<&'r SplitRow<'a>>>, Halt> {
        // With one row, a cost in c makes a knapsack, which is better still.
        let variables = &self.reduced.milp.variables;
        let keeps_c =
            self.rows.len() > 1 && self.columns.iter().all(|&j| variables[j].cost.is_zero());
        let mut coupled = Vec::new();
        for row in rows {
            if let (Some(link), []) = (&row.link, &row.rest[..]) {
                self.row_costs[link.row].restrict(&scaled(&row.range, &link.factor.recip()));
                control.spend(256)?;
                continue;
            }
            let is_own = row.rest.len() <= MOST_SLACKS
                && row.rest.iter().all(|(j, _)| self.reduced.counts[*j] == 1);
            let slacks = if is_own { Slacks::new(row, &self.reduced, control)? } else { None };
            let Some(slacks) = slacks else {
                coupled.push(row);
                continue;
            };
            control.extend(&mut self.reduced.kept, footprint::SUPPLY * (1 + row.rest.len()))?;
            let line = slacks.cost();
            self.constant += match slacks.row {
                Some(k) => {
                    self.row_costs[k].add(&line, keeps_c, || reach(&self.rows[k], &self.reduced))
                }
                None if line.domain().contains(&Rational::zero()) => line.at(&Rational::zero()),
                None => return Ok(None),
            };
            self.slacks.push(slacks);
        }
        Ok(Some(coupled))
    }

    fn separate_blocks(
        &mut self,
        coupled: &[&SplitRow<'a>],
        control: Control<'_>,
    ) -> Result<(), Halt> {
        let mut general = Vec::new();
        for component in components(coupled, self.reduced.counts.len()) {
            control.spend(1024 * component.len() as u64)?;
            for link in component.iter().filter_map(|row| row.link.as_ref()) {
                self.row_costs[link.row].is_shared = true;
            }
            match deviation::recognise(&component, &self.reduced) {
                Some((deviations, maximum)) => {
                    let entries: usize = component.iter().map(|row| row.rest.len()).sum();
                    control.extend(&mut self.reduced.kept, footprint::DEVIATION * entries)?;
                    self.add_maximum(deviations);
                    self.deviations.push(maximum);
                }
                None => general.extend(component),
            }
        }
        let squared = self.reduced.milp.penalty.as_ref().map_or(0, |penalty| penalty.rows.len());
        self.row_costs[..squared].iter_mut().for_each(|cost| cost.is_shared = true);
        self.kept = (0..self.rows.len()).filter(|&k| self.row_costs[k].matters()).collect();
        let reach = |k: usize| reach(&self.rows[k], &self.reduced);
        self.block = Block::new(&general, &self.kept, &self.reduced, reach, control)?;
        let domain = self.block.iter().flat_map(|block| block.function.integer_domain());
        for (&k, domain) in self.kept.iter().zip(domain) {
            self.row_costs[k].range = self.row_costs[k].range.intersection(domain);
        }
        control.check()
    }

    fn add_maximum(&mut self, deviations: Vec<Deviation>) {
        let mut distances = Vec::new();
        for Deviation { row, distance, range } in deviations {
            self.row_costs[row].restrict(&range);
            distances.push((row, distance));
        }
        match &distances[..] {
            [(row, distance)] => self.row_costs[*row].bend(vec![distance.clone()]),
            _ => self.maxima.push(distances),
        }
    }

    /// The rows of W.
    pub fn matrix_rows(&self) -> impl ExactSizeIterator<Item = &IntegerRow> + Clone {
        self.kept.iter().map(|&k| &self.rows[k])
    }

    /// The variables that became closed-form terms.
    pub fn slack_count(&self) -> usize {
        let deviations = self.deviations.iter().map(|maximum| maximum.variable_count);
        self.slacks.iter().map(Slacks::count).sum::<usize>() + deviations.sum::<usize>()
    }

    /// Where the ranges leave the block only one b, that b. The block is then a constant.
    pub fn pinned_point(&self) -> Option<Vec<BigInt>> {
        let links = self.kept.iter().zip(self.block.as_ref()?.function.rows());
        let value = |(&k, own): (&usize, &Interval<Rational>)| match own {
            Interval { lower: None, upper: None } => Some(BigInt::zero()),
            _ => self.row_costs[k].range.point().cloned(),
        };
        links.map(value).collect()
    }

    /// The value of each of the user's variables, given the model's `x`.
    pub fn lift(&self, x: &Integers, control: Control<'_>) -> Result<Point, Halt> {
        let mut point = Point::zeros(self.reduced.counts.len());
        self.columns.iter().zip(x.iter()).for_each(|(&j, value)| point.wholes[j] = value);
        point.set(self.settled.iter().cloned());
        let b = |k: usize| -> BigInt {
            self.rows[k].iter().map(|(j, entry)| entry * &point.wholes[*j]).sum()
        };
        let mut others = Vec::new();
        for slacks in &self.slacks {
            others.extend(slacks.fill(&rational(slacks.row.map(b).unwrap_or_default())));
        }
        others.extend(self.deviations.iter().flat_map(|maximum| maximum.fill(b)));
        if let Some(Block { function, variables, .. }) = &self.block {
            let image = || self.kept.iter().map(|&k| b(k)).collect();
            let y = function.recover(&self.pinned_point().unwrap_or_else(image), control)?;
            others.extend(variables.iter().copied().zip(y));
        }
        point.set(others.into_iter());
        Ok(point)
    }
}

/// The values that a row of W can take within the bounds.
fn reach(row: &IntegerRow, reduced: &Reduced<'_>) -> Interval {
    let entries: Vec<Rational> = row.iter().map(|(_, entry)| rational(entry.clone())).collect();
    activity(entries.iter().zip(row.iter().map(|(j, _)| &*reduced.bounds[*j]))).integers()
}
