//! The search: balls of growing radius around the relaxed optimum, and after each a try at a proof.
//!
//! In a ball, only elements that no cut excludes are evaluated, lowest first. The proof minimises
//! the cuts over the whole box, which is a model with few rows whose matrix W′ is known. If no
//! point lies below the incumbent there, none does under f. Otherwise that point is evaluated, and
//! its own cut excludes it from then on, so the search ends.

use std::rc::Rc;

use num_traits::Signed;

use super::ball::Ball;
use super::classes::Classes;
use super::cuts::{Cut, Cuts};
use super::master::Master;
use super::proxy::Proxy;
use super::source::{Sample, Source, tolerance};
use super::{Problem, relax, vertex};
use crate::control::{Halt, Search};
use crate::number::{BigInt, Integers, Rational, from_double, rational, to_double};

/// A ball is built unasked while it costs no more than this, plus the work done so far.
const CHEAP_BALL: f64 = (1 << 19) as f64;
/// The bytes that the points and gradients in use take for each variable.
const BYTES_PER_VARIABLE: usize = 160;

pub(super) enum Ending {
    Proved,
    RadiusSearched,
}

/// Why a search under one proxy matrix ended early.
enum Break {
    Halt(Halt),
    /// A gradient left the span, and W′ has changed.
    NewRow,
}

impl<T: Into<Halt>> From<T> for Break {
    fn from(halt: T) -> Self {
        Self::Halt(halt.into())
    }
}

pub(super) struct Solver<'a, 'b, 'c> {
    problem: &'a Problem,
    pub source: Source<'a, 'b>,
    pub proxy: Proxy<'c>,
    pub relaxed: Option<Vec<f64>>,
    /// The radius of the last ball that was searched to its end.
    pub radius: u64,
    anchor: Vec<i64>,
    cuts: Cuts,
    /// Near the incumbent means within 2 to this power times the largest entry of W′.
    trust: u32,
}

impl<'a, 'b, 'c> Solver<'a, 'b, 'c> {
    pub(super) fn new(problem: &'a Problem, source: Source<'a, 'b>) -> Self {
        let proxy = Proxy::new(problem.max_rows);
        Self {
            problem,
            source,
            proxy,
            relaxed: None,
            radius: 0,
            anchor: Vec::new(),
            cuts: Cuts::default(),
            trust: 1,
        }
    }

    pub(super) fn solve(&mut self, search: &mut Search<'c>) -> Result<Ending, Halt> {
        let _memory = search.control().reserve(BYTES_PER_VARIABLE * self.source.lower.len())?;
        let relaxed = self.relax(search)?;
        self.anchor = relaxed.iter().map(|entry| entry.round() as i64).collect();
        self.relaxed = Some(relaxed);
        let centre =
            self.source.sample(self.anchor.iter().map(|&entry| entry as f64).collect(), search)?;
        loop {
            match self.search_span(&centre, search) {
                Ok(ending) => return Ok(ending),
                Err(Break::Halt(halt)) => return Err(halt),
                Err(Break::NewRow) => self.cuts = Cuts::default(),
            }
        }
    }

    /// Builds a first W′, and returns a relaxed optimum with at most its rank of fractional entries.
    fn relax(&mut self, search: &mut Search<'c>) -> Result<Vec<f64>, Halt> {
        let Self { problem, source, proxy, .. } = self;
        let ends = source
            .lower
            .iter()
            .zip(source.upper)
            .map(|(&lower, &upper)| (lower as f64, upper as f64));
        let into_box = |x: &[f64]| {
            x.iter().zip(ends.clone()).map(|(x, (lower, upper))| x.clamp(lower, upper)).collect()
        };
        let mut relaxed: Vec<f64> = match &problem.relaxed {
            Some(given) => into_box(given),
            None => ends.clone().map(|(lower, upper)| (lower + upper) / 2.0).collect(),
        };
        relax::probe(source, proxy, &relaxed, search)?;
        if let (None, Some(start)) = (&problem.relaxed, source.best.clone()) {
            // Only the separable bound needs more than the nearest lattice point.
            let precision =
                if problem.separable_radius().is_some_and(is_small) { 1e-7 } else { 0.05 };
            relaxed = into_box(&relax::minimise(source, proxy, start, precision, search)?);
        }
        vertex::purify(&mut relaxed, proxy, search.control())?;
        Ok(relaxed)
    }

    /// Searches for as long as every gradient stays in the span of W′.
    fn search_span(
        &mut self,
        centre: &Rc<Sample>,
        search: &mut Search<'c>,
    ) -> Result<Ending, Break> {
        let control = search.control();
        let exact = self.proxy.samples.iter().filter(|sample| sample.is_exact());
        let known: Vec<Rc<Sample>> =
            exact.chain([centre]).chain(&self.source.best).cloned().collect();
        known.into_iter().try_for_each(|sample| self.add_cut(sample, search))?;
        let classes = Classes::new(&self.proxy, &self.source, &self.anchor, control)?;
        self.problem.expect_classes(classes.len())?;
        let limit = self.problem.radius.unwrap_or(u64::MAX);
        // The separable bound leans on a tolerance, so an exact solve has it as a last resort only.
        let shortcut =
            self.problem.separable_radius().filter(|&far| is_small(far) && !control.is_exact());
        let (mut radius, mut elements) = (shortcut.unwrap_or(1).min(limit), 1);
        while !search.is_closed() && classes.len() > 0 {
            if radius > self.radius {
                elements = self.search_ball(&classes, radius, search)?;
                self.radius = radius;
                control.log(|| {
                    format!(
                        "hidden: radius {radius} holds {elements} values of W'x; {} calls",
                        self.source.calls
                    )
                });
                if search.is_closed()
                    || !control.is_exact() && self.meets_separable_bound(search)?
                {
                    break;
                }
            }
            let Some(moves) = self.challenger(&classes, search)? else { break };
            if moves.iter().map(|step| step.abs()).sum::<BigInt>() <= limit.into()
                || self.problem.radius.is_none()
            {
                self.evaluate(&classes, &moves, search)?;
                let is_cheap = Ball::work(&classes, radius + 1, elements as f64)
                    <= CHEAP_BALL + control.work() as f64 / 8.0;
                radius += u64::from(is_cheap && radius < limit);
            } else if radius < limit {
                radius = radius.saturating_mul(2).min(limit);
            } else if self.meets_separable_bound(search)? {
                break;
            } else {
                return Ok(Ending::RadiusSearched);
            }
        }
        Ok(Ending::Proved)
    }

    fn add_cut(&mut self, sample: Rc<Sample>, search: &mut Search<'c>) -> Result<(), Break> {
        let control = search.control();
        let Some(slope) = self.proxy.slope(&sample) else {
            self.proxy.extend(sample, control)?;
            return Err(Break::NewRow);
        };
        let cut = Cut::new(&sample, slope, &self.offset(&sample), tolerance(search))?;
        if !cut.is_exact() {
            control.mark_inexact();
        }
        control.spend((self.cuts.all().len() + sample.x.len() * self.proxy.rank()) as u64)?;
        self.cuts.add(cut)?;
        if self.source.best.as_ref().is_some_and(|best| Rc::ptr_eq(best, &sample)) {
            self.source.settle(search);
        }
        Ok(())
    }

    fn evaluate(
        &mut self,
        classes: &Classes<'_>,
        moves: &Integers,
        search: &mut Search<'c>,
    ) -> Result<(), Break> {
        let mut x = classes.point(moves, &self.source, &self.anchor);
        // Where the value overflows, a point on the way there gives a cut that is steep enough.
        let sample = loop {
            if let Some(sample) = self.source.try_sample(x.clone(), search)? {
                break sample;
            }
            let halfway = |(x, &from): (&mut f64, &i64)| {
                *x = from as f64 + ((*x - from as f64) / 2.0).trunc()
            };
            x.iter_mut().zip(&self.anchor).for_each(halfway);
        };
        self.add_cut(sample, search)
    }

    /// Evaluates elements of the ball until the cuts exclude them all. Returns their number.
    fn search_ball(
        &mut self,
        classes: &Classes<'_>,
        radius: u64,
        search: &mut Search<'c>,
    ) -> Result<usize, Break> {
        let control = search.control();
        let ball = Ball::new(classes, radius, control)?;
        // Each element that is still open, with a lower bound on its value.
        let mut open = control.buffer();
        open.room_for(ball.len())?
            .extend((0..ball.len()).map(|element| (element, f64::NEG_INFINITY)));
        let mut applied = 0;
        while let Some(goal) = goal(search).filter(|_| !search.is_closed()) {
            let (cuts, ceiling) = (&self.cuts.all()[applied..], to_double(&goal).next_up());
            applied += cuts.len();
            let mut kept = 0;
            for index in 0..open.len() {
                control.pace(index, cuts.len())?;
                let (element, known) = open[index];
                let floor = cuts
                    .iter()
                    .map(|cut| cut.enclose(ball.offset(element)).0)
                    .fold(known, f64::max);
                open[kept] = (element, floor);
                kept += usize::from(floor < ceiling);
            }
            open.truncate(kept);
            let Some(moves) = self.next_open(&ball, classes, &mut open, &goal, search)? else {
                break;
            };
            self.evaluate(classes, &moves, search)?;
        }
        Ok(ball.len())
    }

    /// Takes the lowest element that exact arithmetic leaves open too, and returns its witness.
    fn next_open(
        &self,
        ball: &Ball<'_>,
        classes: &Classes<'_>,
        open: &mut [(usize, f64)],
        goal: &Rational,
        search: &Search<'_>,
    ) -> Result<Option<Integers>, Halt> {
        let lowest = (0..open.len()).min_by(|&left, &right| open[left].1.total_cmp(&open[right].1));
        // If the lowest is excluded, the others are within rounding of it, and any order will do.
        for index in lowest.into_iter().chain(0..open.len()) {
            search.control().spend((classes.len() + 200) as u64)?;
            let moves = ball.witness(open[index].0, classes.len());
            let offset: Vec<Rational> =
                classes.columns.matrix.times(&moves).into_iter().map(rational).collect();
            open[index].1 = f64::INFINITY;
            if self.cuts.highest(&offset).is_none_or(|(height, _)| height < *goal) {
                return Ok(Some(moves));
            }
        }
        Ok(None)
    }

    /// The moves to a point that the cuts leave open. `None` proves that there is none.
    ///
    /// Far from the points seen the cuts are weak, so it looks near the incumbent first.
    fn challenger(
        &mut self,
        classes: &Classes<'_>,
        search: &mut Search<'c>,
    ) -> Result<Option<Integers>, Halt> {
        let Some(goal) = goal(search) else { return Ok(None) };
        let master = Master::new(classes, &self.cuts, &goal, search.control().is_exact());
        if let (Some(best), None) = (&self.source.best, self.problem.radius) {
            let reach = classes.columns.matrix.entries().magnitude() << self.trust;
            if let Some(moves) = master.near(&self.offset(best), &reach, search.control())? {
                return Ok(Some(moves));
            }
            self.trust += 1;
        }
        master.anywhere(search)
    }

    /// `W′(x − anchor)` at a sample.
    fn offset(&self, sample: &Sample) -> Vec<BigInt> {
        let moves = sample.x.iter().zip(&self.anchor).map(|(&x, from)| x as i64 - from);
        self.proxy.image(&moves.collect::<Vec<i64>>().into())
    }

    /// Whether the ball searched must hold an optimum, because g is separable and the relaxed
    /// point is optimal to within the tolerance.
    fn meets_separable_bound(&mut self, search: &mut Search<'c>) -> Result<bool, Halt> {
        let is_wide = self.problem.separable_radius().is_some_and(|needed| self.radius >= needed);
        let Some(relaxed) = self.relaxed.clone().filter(|_| is_wide) else { return Ok(false) };
        let sample = self.source.sample(relaxed, search)?;
        let is_optimal =
            self.source.fall(&sample).is_some_and(|fall| to_double(&fall) <= sample.value_noise);
        if is_optimal {
            search.control().mark_inexact();
            search.control().log(|| "hidden: the separable bound holds".into());
        }
        Ok(is_optimal)
    }
}

/// The value that a point must beat. With rounded values, ties to within rounding do not count.
fn goal(search: &Search<'_>) -> Option<Rational> {
    let cutoff = search.cutoff()?;
    let margin = if search.control().is_exact() { 0.0 } else { tolerance(search) / 16.0 };
    Some(cutoff - from_double(margin * to_double(cutoff).abs()).unwrap_or_default())
}

/// Whether a ball of the separable radius is cheap. Only one row allows that.
fn is_small(radius: u64) -> bool {
    radius <= 48
}
