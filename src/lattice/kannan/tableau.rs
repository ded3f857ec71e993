//! The linear program of one node, as a simplex tableau in whole numbers.
//!
//! Each slab is a column, held at some value, or a row, which the columns determine. All rows
//! share one denominator, the determinant of the basis. The tableau is always dual feasible: a
//! column with a positive reduced cost is at its lower end, and with a negative one at its upper.
//! That can be had from the start because every variable is boxed, by assumed ends if need be.

use std::cmp::Ordering;
use std::sync::Arc;

use super::slab::{Form, Fraction, LOWER, Slab, UPPER};
use crate::lattice::int::{Int, add_multiple};

/// `denominator · form = value + Σ entries[j] · (how far column j moves)`.
#[derive(Clone, Debug)]
pub(super) struct Row {
    pub slab: Slab,
    pub entries: Vec<Int>,
    pub value: Int,
}

#[derive(Clone, Debug)]
pub(super) struct Column {
    pub slab: Slab,
    pub value: Int,
}

impl Column {
    pub fn is_at(&self, side: usize) -> bool {
        self.slab.ends[side].as_ref() == Some(&self.value)
    }
}

/// Where a slab is in the tableau.
#[derive(Clone, Copy, Debug)]
pub(super) enum Place {
    Row(usize),
    Column(usize),
    Fixed(usize),
}

#[derive(Clone, Debug)]
pub(super) struct Tableau {
    pub rows: Vec<Row>,
    pub columns: Vec<Column>,
    /// Columns that can no longer move, in the order in which they were taken out.
    pub fixed: Vec<Column>,
    /// The row of t.
    pub objective: Row,
    pub denominator: Int,
    /// Whether some slab's ends cross.
    pub is_empty: bool,
    /// Assumed ends lie `2^radius_bits` out.
    pub radius_bits: i64,
    variables: usize,
}

impl Tableau {
    /// Minimises a form of x alone, or else t over the cut `objective`. `variables` holds the slab
    /// of each variable in turn.
    pub fn new(variables: Vec<Slab>, objective: Slab, radius_bits: i64) -> Self {
        let count = variables.len();
        let mut columns: Vec<_> =
            variables.into_iter().map(|slab| Column { slab, value: Int::ZERO }).collect();
        let mut entries = vec![Int::ZERO; count];
        objective.form.terms.iter().for_each(|(j, value)| entries[*j] = value.clone());
        let (mut denominator, mut value, mut slab) = (Int::ONE, Int::ZERO, objective);
        if let Some(floor) = slab.ends[LOWER].clone() {
            entries.iter_mut().for_each(|entry| *entry = -&*entry);
            entries.push(Int::ONE);
            (denominator, value) = (slab.form.height.clone(), floor.clone());
            columns.push(Column { slab, value: floor });
            slab = Slab::new(Form::new([], Int::ONE), [None, None]);
        }
        let mut tableau = Self {
            rows: Vec::new(),
            is_empty: false,
            columns,
            fixed: Vec::new(),
            objective: Row { slab, entries, value },
            denominator,
            radius_bits,
            variables: count,
        };
        tableau.widen(0);
        tableau
    }

    /// The same slabs, with t minimised over the cut `objective`.
    pub fn with_objective(&self, objective: Slab) -> Self {
        let (mut variables, others): (Vec<_>, Vec<_>) =
            self.slabs().cloned().partition(|slab| slab.form.as_variable().is_some());
        variables.sort_by_key(|slab| slab.form.as_variable());
        let mut tableau = Self::new(variables, objective, self.radius_bits);
        others.into_iter().for_each(|slab| tableau.add(slab));
        tableau
    }

    /// Whether the objective row is t, held up by cuts.
    pub fn has_floor(&self) -> bool {
        !self.objective.slab.form.is_whole()
    }

    pub fn slabs(&self) -> impl Iterator<Item = &Slab> {
        let held = self.columns.iter().chain(&self.fixed).map(|column| &column.slab);
        self.rows.iter().map(|row| &row.slab).chain(held)
    }

    /// The places of the slabs, in the order of [`Tableau::slabs`].
    fn places(&self) -> impl Iterator<Item = Place> {
        let rows = (0..self.rows.len()).map(Place::Row);
        rows.chain((0..self.columns.len()).map(Place::Column))
            .chain((0..self.fixed.len()).map(Place::Fixed))
    }

    /// The place of each variable.
    pub fn variable_places(&self) -> Vec<Place> {
        let mut places = vec![Place::Fixed(0); self.variables];
        for (slab, place) in self.slabs().zip(self.places()) {
            if let Some(j) = slab.form.as_variable() {
                places[j] = place;
            }
        }
        places
    }

    pub fn find(&self, form: &Arc<Form>) -> Option<(&Slab, Place)> {
        self.slabs().zip(self.places()).find(|(slab, _)| slab.form == *form)
    }

    /// The vertex, times the denominator.
    pub fn vertex(&self) -> Vec<Int> {
        let value = |place| match place {
            Place::Row(i) => self.rows[i].value.clone(),
            Place::Column(j) => &self.columns[j].value * &self.denominator,
            Place::Fixed(k) => &self.fixed[k].value * &self.denominator,
        };
        self.variable_places().into_iter().map(value).collect()
    }

    /// The objective at the vertex.
    pub fn value(&self) -> Fraction {
        Fraction { top: self.objective.value.clone(), bottom: self.denominator.clone() }
    }

    /// Whether [`Tableau::value`] is a bound only within the assumed ends.
    pub fn leans(&self) -> bool {
        self.rests_on_assumption(&self.objective.entries)
    }

    pub fn rests_on_assumption(&self, entries: &[Int]) -> bool {
        self.columns.iter().zip(entries).any(|(column, entry)| {
            let is_held = |side: usize| column.slab.assumed[side] && column.is_at(side);
            !entry.is_zero() && (is_held(LOWER) || is_held(UPPER))
        })
    }

    /// Whether the integer point x meets every slab with an objective below `level`.
    pub fn admits(&self, x: &[Int], level: Option<&Fraction>) -> bool {
        let is_low = |level: &Fraction| Fraction::whole(self.objective.slab.form.at(x)) < *level;
        self.slabs().all(|slab| slab.admits(x, level))
            && (self.has_floor() || level.is_none_or(is_low))
    }

    /// The entries and value that `form` would have as a row.
    pub fn express(&self, form: &Form, variables: &[Place]) -> (Vec<Int>, Int) {
        let (mut entries, mut value) = (vec![Int::ZERO; self.columns.len()], Int::ZERO);
        add_multiple(&mut entries, &form.height, &self.objective.entries);
        value.add_product(&form.height, &self.objective.value);
        for (variable, coefficient) in &form.terms {
            let held = match variables[*variable] {
                Place::Row(i) => {
                    add_multiple(&mut entries, coefficient, &self.rows[i].entries);
                    value.add_product(coefficient, &self.rows[i].value);
                    continue;
                }
                Place::Column(j) => {
                    entries[j].add_product(coefficient, &self.denominator);
                    &self.columns[j]
                }
                Place::Fixed(k) => &self.fixed[k],
            };
            value.add_product(&(coefficient * &held.value), &self.denominator);
        }
        (entries, value)
    }

    /// Adds a slab, or tightens the one that has the same form.
    pub fn add(&mut self, slab: Slab) {
        if !slab.form.is_whole() && !self.has_floor() {
            *self = self.with_objective(slab);
        } else if let Some((_, place)) = self.find(&slab.form) {
            self.tighten(place, slab.ends, slab.relevance.is_some());
        } else {
            let (entries, value) = self.express(&slab.form, &self.variable_places());
            self.is_empty |= slab.is_empty();
            self.rows.push(Row { slab, entries, value });
        }
    }

    fn tighten(&mut self, place: Place, ends: [Option<Int>; 2], is_cut: bool) {
        let radius = self.radius();
        let slab = match place {
            Place::Row(i) => &mut self.rows[i].slab,
            Place::Column(j) => &mut self.columns[j].slab,
            Place::Fixed(k) => &mut self.fixed[k].slab,
        };
        slab.tighten(ends);
        slab.assume(&radius);
        slab.relevance = slab.relevance.filter(|_| is_cut);
        self.is_empty |= slab.is_empty();
        if let Place::Column(j) = place {
            self.settle(j);
        }
    }

    /// Moves the assumed ends out by a factor of `2^bits`.
    pub fn widen(&mut self, bits: i64) {
        self.radius_bits += bits;
        let radius = self.radius();
        self.rows.iter_mut().for_each(|row| row.slab.assume(&radius));
        for j in (0..self.columns.len()).rev() {
            self.columns[j].slab.assume(&radius);
            self.is_empty |= self.columns[j].slab.is_empty();
            self.settle(j);
        }
    }

    fn radius(&self) -> Int {
        Int::from_double(1.0, self.radius_bits)
    }

    /// Puts a column where its ends and its reduced cost want it, and retires it if it is fixed.
    /// That moves the last column into its place.
    pub fn settle(&mut self, j: usize) {
        let Column { slab, value } = &self.columns[j];
        let [lower, upper] = slab.ends.each_ref().map(|end| end.as_ref().unwrap_or(value));
        let wanted = match self.objective.entries[j].sign() {
            Ordering::Greater => lower,
            Ordering::Less => upper,
            Ordering::Equal if value < lower => lower,
            Ordering::Equal => value.min(upper),
        };
        self.shift(j, wanted.clone());
        if self.columns[j].slab.fixed_value().is_some() {
            for row in self.rows.iter_mut().chain([&mut self.objective]) {
                row.entries.swap_remove(j);
            }
            self.fixed.push(self.columns.swap_remove(j));
        }
    }

    /// Holds a column at another value.
    pub fn shift(&mut self, j: usize, value: Int) {
        let step = &value - &self.columns[j].value;
        self.columns[j].value = value;
        for row in self.rows.iter_mut().chain([&mut self.objective]) {
            row.value.add_product(&row.entries[j], &step);
        }
    }

    /// Limits each column to the steps that raise the objective by no more than `room`. The
    /// objective is its value plus the cost of all steps, and none of those is negative.
    pub fn limit_steps(&mut self, room: &Fraction) {
        let budget = (&room.top * &self.denominator).div_floor(&room.bottom);
        for j in (0..self.columns.len()).rev() {
            let (Column { slab, value }, cost) = (&self.columns[j], &self.objective.entries[j]);
            if cost.is_zero() || !slab.form.is_whole() {
                continue;
            }
            let steps = budget.div_floor(&cost.abs());
            let far_side = if cost.sign().is_gt() { UPPER } else { LOWER };
            let end = if far_side == UPPER { value + &steps } else { value - &steps };
            let is_tighter = |old: &Int| (old - value).abs() > steps;
            if steps.is_zero() || slab.ends[far_side].as_ref().is_some_and(is_tighter) {
                let mut ends = [None, None];
                ends[far_side] = Some(end);
                self.tighten(Place::Column(j), ends, true);
            }
        }
    }

    /// Forgets the least relevant of the cuts that are rows, until only `most` are left.
    pub fn forget_cuts(&mut self, most: usize) {
        let is_spare = |slab: &Slab| slab.relevance.filter(|_| slab.fixed_value().is_none());
        loop {
            let cuts = self.rows.iter().enumerate();
            let cuts = cuts.filter_map(|(i, row)| Some((is_spare(&row.slab)?, i)));
            match cuts.clone().min_by(|a, b| a.0.total_cmp(&b.0)) {
                Some((_, i)) if cuts.count() > most => self.rows.remove(i),
                _ => return,
            };
        }
    }

    /// The work of touching every entry once.
    pub fn work(&self) -> u64 {
        let size = self.denominator.work().max(self.objective.value.work());
        (self.rows.len() as u64 + 2) * (self.columns.len() as u64 + 2) * (size + 1)
    }

    /// About how much memory it holds.
    pub fn bytes(&self) -> usize {
        let bits = self.denominator.bits().max(self.objective.value.bits()).unsigned_abs();
        let entry = size_of::<Int>() + if bits < 48 { 0 } else { 64 + bits as usize / 8 };
        let slabs = self.rows.len() + self.columns.len() + self.fixed.len() + 4;
        (self.rows.len() + 1) * self.columns.len() * entry + slabs * size_of::<Row>()
    }
}
