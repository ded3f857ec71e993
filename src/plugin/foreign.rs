//! An [`Oracle`] whose work is done by the callbacks of a C table.

use std::ffi::{CString, c_void};
use std::sync::{Arc, Mutex, PoisonError};
use std::{fmt, ptr};

use num_traits::{Signed, Zero};

use super::Plugin;
use super::abi::*;
use super::call::{Call, Question};
use super::wire::{NarrowQuery, lend_point, lend_query, narrowed};
use crate::control::{Control, Halt, Hooks, Monitor};
use crate::model::{Columns, Costs};
use crate::number::{BigInt, Interval, Rational};
use crate::oracle::query::{cannot_minimise, identity, value_by_query};
use crate::oracle::{
    Answer, ConvexFunction, Evaluation, Halfspace, LowerBound, Oracle, Query, Source,
};
use crate::{Error, ErrorKind, Options};

const NO_POINT: [lowdim_outcome; 2] = [LOWDIM_ORACLE_INFEASIBLE, LOWDIM_ORACLE_UNBOUNDED];

pub(super) struct Foreign {
    /// Keeps the code loaded until `destroy` has run.
    plugin: Plugin,
    state: *mut c_void,
    flags: u32,
    rows: usize,
    source: Option<Source>,
    /// Held around each callback unless the oracle is thread safe. Copies of a model share it.
    turn: Mutex<()>,
}

// SAFETY: the ABI lets callbacks run on any thread, and `turn` keeps them apart where they must be.
unsafe impl Send for Foreign {}
// SAFETY: as above.
unsafe impl Sync for Foreign {}

impl Foreign {
    /// # Safety
    /// `data` is what the plugin's `create`, or without one its other callbacks, expect.
    pub(super) unsafe fn create(
        plugin: &Plugin,
        config: &str,
        rows: usize,
        data: *mut c_void,
    ) -> Result<Self, Error> {
        let text = CString::new(config)
            .map_err(|_| Error::invalid("an oracle's configuration holds a zero byte"))?;
        let options = Options::default();
        let monitor = Monitor::new(&options, Hooks::default());
        let mut call = Call::new(plugin.name(), rows, Question::Create, monitor.control());
        let (mut state, mut outcome) = (data, LOWDIM_ORACLE_OK);
        let started = call.run(&[], |call| {
            if let Some(create) = plugin.table().create {
                // SAFETY: the arguments are as the ABI describes them.
                outcome = unsafe { create(&raw mut state, text.as_ptr(), rows, call) };
            }
            outcome
        });
        let source = || Source { plugin: plugin.name().into(), config: config.into() };
        // Made before the check below, so that a state is destroyed even after a misuse.
        let oracle = (outcome == LOWDIM_ORACLE_OK).then(|| Self {
            plugin: plugin.clone(),
            state,
            flags: call.reply.flags.unwrap_or(plugin.table().flags),
            rows,
            source: (plugin.path().is_some() && data.is_null()).then(source),
            turn: Mutex::new(()),
        });
        match (started, oracle) {
            (Ok(_), Some(oracle)) => Ok(oracle),
            (Err(Halt::Failed(error)), _) => Err(error),
            _ => Err(call.fault("ran out of memory")),
        }
    }

    fn has(&self, flag: u32) -> bool {
        self.flags & flag != 0
    }

    fn call<'a>(&'a self, question: Question<'a>, control: Control<'a>) -> Call<'a> {
        Call::new(self.plugin.name(), self.rows, question, control)
    }

    fn in_turn(&self, callback: impl FnOnce() -> lowdim_outcome) -> lowdim_outcome {
        let _turn = (!self.has(LOWDIM_ORACLE_THREAD_SAFE))
            .then(|| self.turn.lock().unwrap_or_else(PoisonError::into_inner));
        callback()
    }

    /// Runs a callback that takes the integers `b`, if there is one.
    fn run_at(
        &self,
        b: &[BigInt],
        callback: lowdim_value_fn,
        also_legal: &[lowdim_outcome],
        call: &mut Call<'_>,
    ) -> Result<lowdim_outcome, Halt> {
        let Some(callback) = callback else { return Ok(LOWDIM_ORACLE_OK) };
        self.expect_rows(b.len())?;
        let narrow = narrowed(b);
        if narrow.is_none() && !self.has(LOWDIM_ORACLE_BIG_NUMBERS) {
            return Err(self.too_large().into());
        }
        let list = narrow.as_ref().map_or(ptr::null(), Vec::as_ptr);
        call.run(also_legal, |call| {
            // SAFETY: the state is the oracle's own, and the rest outlives the callback.
            self.in_turn(|| unsafe { callback(self.state, self.rows, list, call) })
        })
    }

    /// Callbacks read one number for each row, so no other length may reach them.
    fn expect_rows(&self, len: usize) -> Result<(), Error> {
        if len == self.rows {
            return Ok(());
        }
        let (name, rows) = (self.plugin.name(), self.rows);
        Err(Error::invalid(format!("oracle `{name}` was made for {rows} rows, not {len}")))
    }

    fn too_large(&self) -> Error {
        let name = self.plugin.name();
        let message = format!("oracle `{name}` reads 64-bit numbers, and this model needs more");
        Error::new(ErrorKind::TooLarge, message)
    }
}

fn take_value(call: &mut Call<'_>) -> Result<Rational, Error> {
    call.reply.value.take().ok_or_else(|| call.fault("returned OK without setting the value"))
}

impl Foreign {
    /// Runs the `minimise` callback.
    fn ask<'a>(
        &'a self,
        query: &'a Query<'a>,
        control: Control<'a>,
    ) -> Result<(lowdim_outcome, Call<'a>), Halt> {
        let Query { columns, shift, .. } = query;
        let (rows, variables) = (columns.matrix.rows(), columns.matrix.columns());
        [rows, variables, columns.costs.len(), columns.bounds.len(), shift.len()]
            .into_iter()
            .try_for_each(|len| self.expect_rows(len))?;
        let mut narrow = NarrowQuery::exactly(query);
        if narrow.is_none() && !self.has(LOWDIM_ORACLE_BIG_NUMBERS) {
            narrow = Some(NarrowQuery::with_rounded_costs(query).ok_or_else(|| self.too_large())?);
            control.mark_inexact();
        }
        let minimise = self.plugin.table().minimise.ok_or_else(cannot_minimise)?;
        let mut call = self.call(Question::Minimise(query), control);
        let outcome = call.run(&NO_POINT, |call| {
            // SAFETY: the state is the oracle's own, and the rest outlives the callback.
            let ask = |query: &_| self.in_turn(|| unsafe { minimise(self.state, query, call) });
            lend_query(query, narrow.as_ref(), ask)
        })?;
        Ok((outcome, call))
    }
}

impl Oracle for Foreign {
    fn is_by_values(&self) -> bool {
        let table = self.plugin.table();
        table.value.is_some() && (table.minimise.is_none() || self.has(LOWDIM_ORACLE_BOUNDS_ONLY))
    }

    fn lower_bound(
        &self,
        lower: &[BigInt],
        upper: &[BigInt],
        control: Control<'_>,
    ) -> Result<LowerBound, Halt> {
        if self.plugin.table().minimise.is_none() || !self.is_by_values() {
            return Ok(LowerBound::Unknown);
        }
        let ends = lower.iter().zip(upper);
        let bounds = &ends.map(|(l, u)| Interval::between(l.clone(), u.clone())).collect();
        let (matrix, costs) = (&identity(self.rows), &Costs::zeros(self.rows));
        let shift = vec![BigInt::zero(); self.rows];
        let query = Query::new(Columns { matrix, costs, bounds }, &shift);
        Ok(match self.ask(&query, control)? {
            (LOWDIM_ORACLE_INFEASIBLE, _) => LowerBound::Infinite,
            (LOWDIM_ORACLE_UNBOUNDED, _) => LowerBound::Unknown,
            (_, mut call) => LowerBound::AtLeast(take_value(&mut call)?),
        })
    }

    fn minimise(&self, query: &Query<'_>, control: Control<'_>) -> Result<Answer, Halt> {
        if self.is_by_values() {
            return Err(cannot_minimise().into());
        }
        let (outcome, mut call) = self.ask(query, control)?;
        Ok(match (outcome, call.reply.x.take()) {
            (LOWDIM_ORACLE_INFEASIBLE, _) => Answer::Infeasible,
            (LOWDIM_ORACLE_UNBOUNDED, _) => Answer::Unbounded,
            (_, Some(x)) => Answer::Optimal { x, g: take_value(&mut call)? },
            (_, None) => return Err(call.fault("returned OK without setting x").into()),
        })
    }

    fn value(&self, b: &[BigInt], control: Control<'_>) -> Result<Option<Rational>, Halt> {
        if self.plugin.table().value.is_none() {
            return value_by_query(self, b, control);
        }
        let mut call = self.call(Question::Value(b), control);
        let outcome =
            self.run_at(b, self.plugin.table().value, &[LOWDIM_ORACLE_INFEASIBLE], &mut call)?;
        Ok((outcome == LOWDIM_ORACLE_OK).then(|| take_value(&mut call)).transpose()?)
    }

    fn recover(&self, b: &[BigInt], control: Control<'_>) -> Result<Vec<Rational>, Halt> {
        let mut call = self.call(Question::Recover(b), control);
        self.run_at(b, self.plugin.table().recover, &[], &mut call)?;
        Ok(call.reply.y)
    }

    fn convex_function(self: Arc<Self>) -> Option<Arc<dyn ConvexFunction>> {
        let is_known = self.has(LOWDIM_ORACLE_CONVEX) && self.plugin.table().subgradient.is_some();
        is_known.then_some(self)
    }

    fn is_parallel(&self) -> bool {
        self.has(LOWDIM_ORACLE_THREAD_SAFE)
    }

    fn rows(&self) -> Option<usize> {
        Some(self.rows)
    }

    fn can_read(&self, query: &Query<'_>) -> bool {
        self.has(LOWDIM_ORACLE_BIG_NUMBERS) || NarrowQuery::exactly(query).is_some()
    }

    fn source(&self) -> Option<&Source> {
        self.source.as_ref()
    }
}

impl ConvexFunction for Foreign {
    fn evaluate(&self, point: &[Rational], control: Control<'_>) -> Result<Evaluation, Halt> {
        self.expect_rows(point.len())?;
        control.check()?;
        let evaluate = self.plugin.table().subgradient.expect("only then is it a convex function");
        let mut call = self.call(Question::Subgradient(point), control);
        let outcome = call.run(&NO_POINT, |call| {
            // SAFETY: the state is the oracle's own, and the rest outlives the callback.
            lend_point(point, |point| self.in_turn(|| unsafe { evaluate(self.state, point, call) }))
        })?;
        Ok(match (outcome, call.reply.subgradient.take()) {
            (LOWDIM_ORACLE_UNBOUNDED, _) => Evaluation::MinusInfinity,
            (LOWDIM_ORACLE_INFEASIBLE, normal) => {
                let excess = call.reply.value.take().unwrap_or_default();
                if excess.is_negative() {
                    return Err(call.fault("gave a negative excess outside the domain").into());
                }
                let tells = |normal: &Vec<Rational>| {
                    excess.is_positive() || !normal.iter().all(Rational::is_zero)
                };
                Evaluation::Outside(normal.filter(tells).map(|normal| {
                    let height: Rational = normal.iter().zip(point).map(|(a, b)| a * b).sum();
                    Halfspace { normal, limit: height - &excess }
                }))
            }
            (_, Some(subgradient)) => {
                Evaluation::Inside { value: take_value(&mut call)?, subgradient }
            }
            (_, None) => return Err(call.fault("returned OK without a subgradient").into()),
        })
    }
}

impl Drop for Foreign {
    fn drop(&mut self) {
        if let Some(destroy) = self.plugin.table().destroy {
            // SAFETY: this is the state's last use, and the code is still loaded.
            unsafe { destroy(self.state) };
        }
    }
}

impl fmt::Debug for Foreign {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Foreign")
            .field("name", &self.plugin.name())
            .field("source", &self.source)
            .finish_non_exhaustive()
    }
}
