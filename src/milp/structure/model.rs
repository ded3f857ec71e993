//! The dense model that a structure stands for.

use num_traits::{ToPrimitive, Zero};

use super::Structure;
use crate::Error;
use crate::control::{Control, Halt};
use crate::milp::terms::{self, Distance, RowCost};
use crate::model::{Costs, Matrix, Model, Term};
use crate::number::{BigInt, Integers, Interval, Rational, cleared, common_denominator};

impl Structure<'_> {
    /// The terms of g, but for the block.
    pub fn closed_terms(&self) -> Vec<Term> {
        let rows: Vec<&RowCost> = self.kept.iter().map(|&k| &self.row_costs[k]).collect();
        let renumbered = |(row, distance): &(usize, Distance)| {
            (self.kept.partition_point(|other| other < row), distance.clone())
        };
        let mut terms = terms::terms(
            &rows,
            self.maxima.iter().map(|maximum| maximum.iter().map(renumbered).collect()),
        );
        terms.extend(self.reduced.milp.penalty.iter().map(|penalty| penalty.term(rows.len())));
        terms
    }

    /// The memory that the dense W takes.
    pub fn matrix_bytes(&self) -> usize {
        let is_wide = self.matrix_rows().flatten().any(|(_, entry)| entry.bits() > 63);
        let entry_bytes = size_of::<i64>() + if is_wide { size_of::<BigInt>() } else { 0 };
        self.kept.len().saturating_mul(self.columns.len()).saturating_mul(entry_bytes)
    }

    /// The model, with the block as a term if `with_block`.
    pub fn model(&self, with_block: bool, control: Control<'_>) -> Result<Model, Halt> {
        let milp = self.reduced.milp;
        let mut slots = vec![None; milp.variables.len()];
        self.columns.iter().enumerate().for_each(|(slot, &j)| slots[j] = Some(slot));
        let mut model = Model::new(self.matrix(&slots, control)?);
        model.set_sense(milp.sense);
        model.set_costs(self.costs(&slots)?)?;
        control.spend(32 * self.columns.len() as u64)?;
        model.set_constant(&milp.constant + milp.sense.orient(self.constant.clone()));
        model.set_bounds(
            self.columns.iter().map(|&j| whole_bounds(&self.reduced.bounds[j])).collect(),
        )?;
        control.spend(16 * self.columns.len() as u64)?;
        let block = self.block.as_ref().filter(|_| with_block);
        for term in self
            .closed_terms()
            .into_iter()
            .chain(block.map(|block| Term::Continuous(block.function.clone())))
        {
            model.add_term(term)?;
        }
        let complex = milp.complex_columns.as_ref();
        model.set_complex_columns(
            complex.map(|chosen| chosen.iter().filter_map(|&j| slots[j]).collect()),
        )?;
        let rounded = |start: &Vec<Rational>| {
            self.columns.iter().map(|&j| start[j].round().to_integer()).collect()
        };
        model.set_start(milp.start.as_ref().filter(|_| self.admits_start).map(rounded))?;
        Ok(model)
    }

    fn matrix(&self, slots: &[Option<usize>], control: Control<'_>) -> Result<Matrix, Halt> {
        let (m, n) = (self.kept.len(), self.columns.len());
        let _booked = control.reserve(self.matrix_bytes())?;
        let (mut narrow, mut wide) = (Vec::new(), Vec::new());
        narrow.try_reserve_exact(m * n).map_err(|_| Halt::MemoryLimit)?;
        for column in 1..=n {
            narrow.resize(column * m, 0_i64);
            control.spend(1 + m as u64 / 2)?;
        }
        for (k, row) in self.matrix_rows().enumerate() {
            control.spend(4 * row.len() as u64)?;
            for (index, entry) in
                row.iter().filter_map(|(j, entry)| Some((slots[*j]? * m + k, entry)))
            {
                match entry.to_i64() {
                    Some(entry) => narrow[index] = entry,
                    None => wide.push((index, entry)),
                }
            }
        }
        let mut entries = Integers::from(narrow);
        wide.into_iter().for_each(|(index, entry)| entries.set(index, entry.clone()));
        Ok(Matrix::from_column_major(m, n, entries)?)
    }

    /// The user's costs, plus the slopes that slacks put on their rows.
    fn costs(&self, slots: &[Option<usize>]) -> Result<Costs, Error> {
        let milp = self.reduced.milp;
        let own = self.columns.iter().map(|&j| &milp.variables[j].cost);
        let denominator =
            common_denominator(own.clone().chain(self.row_costs.iter().map(|cost| &cost.slope)));
        let mut numerators: Vec<BigInt> = own.map(|cost| cleared(cost, &denominator)).collect();
        for (row, cost) in
            self.rows.iter().zip(&self.row_costs).filter(|(_, cost)| !cost.slope.is_zero())
        {
            let slope = cleared(&milp.sense.orient(cost.slope.clone()), &denominator);
            for (slot, entry) in row.iter().filter_map(|(j, entry)| Some((slots[*j]?, entry))) {
                numerators[slot] += &slope * entry;
            }
        }
        Costs::new(numerators.into(), denominator)
    }
}

fn whole_bounds(bounds: &Interval<Rational>) -> Interval {
    if bounds.lower.iter().chain(&bounds.upper).all(Rational::is_integer) {
        bounds.map(|end| end.numer().clone())
    } else {
        bounds.integers()
    }
}
