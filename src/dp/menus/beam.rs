//! A beam search in place of the walk, for where combinations are too many and many of them fit.
//!
//! It only finds ways, and proves nothing. Weigh each deviation by `exp(−β·cost)`, with β such that
//! a random way spends about the budget. The stages still to come then add a nearly normal vector,
//! and the beam keeps the states from which that vector most likely ends in the window.

use rustc_hash::FxHashSet;

use super::index::{Index, Query};
use super::plan::PER_STATE;
use super::walk::Matcher;
use super::{Sink, Task, sparse};
use crate::control::{Buffer, Control, Halt};
use crate::linalg::Cholesky;

/// The beam narrows by this power of the combinations that lie between a stage and the table. Early
/// choices can be made up for, and only the last stages need the whole width.
const TAPER: f64 = 0.35;

/// So many stages are put in order, chosen among four times as many. No table takes more.
const ORDERED: usize = 48;

/// The mean and covariance of a sum of random deviations.
#[derive(Clone)]
struct Moments {
    mean: Vec<f64>,
    covariance: Vec<f64>,
    entropy: f64,
}

impl Moments {
    fn zero(rows: usize) -> Self {
        Self { mean: vec![0.0; rows], covariance: vec![0.0; rows * rows], entropy: 0.0 }
    }

    /// The covariance's factor, with each variance kept above zero.
    fn factor(&self) -> Cholesky {
        let mut factor = Cholesky::default();
        for row in self.covariance.chunks_exact(self.mean.len().max(1)) {
            factor.push(row, |square| square.max(0.05));
        }
        factor
    }

    /// Adds a stage's share, or with a `sign` of −1 takes it away.
    fn add(&mut self, task: Task<'_>, stage: usize, beta: f64, sign: f64) {
        let (rows, range) = (task.stages.rows, task.stages.ranges[stage].clone());
        let weight = |k: usize| (-beta * task.level(task.stages.costs[k]) as f64).exp();
        let total = 1.0 + range.clone().map(weight).sum::<f64>();
        let mut mean = vec![0.0; rows];
        self.entropy += sign * total.ln() / total;
        for k in range {
            let (share, offset) = (weight(k) / total, task.stages.offset(k));
            self.entropy -= sign * share * share.max(f64::MIN_POSITIVE).ln();
            for (i, &a) in offset.iter().enumerate() {
                mean[i] += share * a as f64;
                for (sum, &b) in self.covariance[i * rows..].iter_mut().zip(&offset[..=i]) {
                    *sum += sign * share * a as f64 * b as f64;
                }
            }
        }
        for (i, a) in mean.iter().enumerate() {
            self.mean[i] += sign * a;
            let row = self.covariance[i * rows..].iter_mut().zip(&mean[..=i]);
            row.for_each(|(sum, b)| *sum -= sign * a * b);
        }
    }
}

/// The β at which a random way spends about `level`.
fn inverse_temperature(task: Task<'_>, level: f64) -> f64 {
    let spent = |beta: f64| -> f64 {
        let of_stage = |range: &std::ops::Range<usize>| {
            let levels = task.stages.costs[range.clone()].iter().map(|&c| task.level(c) as f64);
            let weighed = levels.map(|level| (level, (-beta * level).exp()));
            let (sum, total) = weighed.fold((0.0, 1.0), |(s, t), (l, w)| (s + l * w, t + w));
            sum / total
        };
        task.stages.ranges.iter().map(of_stage).sum()
    };
    let mut beta = 1.0 / level;
    while spent(beta) > level {
        beta *= 1.5;
    }
    beta
}

/// The stages, led by those whose sums lie densest: each next one adds the most combinations for
/// the least volume. A table of those is hit far more often than one of the cheapest.
fn finest_first(
    task: Task<'_>,
    mut sum: Moments,
    beta: f64,
    control: Control<'_>,
) -> Result<Vec<usize>, Halt> {
    let (stages, rows) = (task.stages, task.stages.rows);
    let mut order: Vec<usize> = (0..stages.ranges.len()).collect();
    let alone = |stage: usize| {
        let mut own = Moments::zero(rows);
        own.add(task, stage, beta, 1.0);
        // A few deviations stand for all, each scaled by the root of its weight.
        let scaled = stages.ranges[stage].clone().take(4).flat_map(|k| {
            let root = (-beta * task.level(stages.costs[k]) as f64 / 2.0).exp() / 2.0;
            stages.offset(k).iter().map(move |&entry| root * entry as f64)
        });
        (own.entropy, scaled.collect::<Vec<f64>>())
    };
    let candidates: Vec<_> = (0..order.len().min(4 * ORDERED)).map(alone).collect();
    let mut vector = vec![0.0; rows];
    for place in 0..candidates.len().min(ORDERED) {
        control.spend((candidates.len() * (10 + rows * rows)) as u64)?;
        let factor = sum.factor();
        let gains = (place..candidates.len()).map(|other| {
            let (entropy, offsets) = &candidates[order[other]];
            let growth = offsets.chunks_exact(rows.max(1)).map(|offset| {
                vector.copy_from_slice(offset);
                factor.solve_in_place(&mut vector);
                1.0 + vector.iter().map(|entry| entry * entry).sum::<f64>()
            });
            (entropy - growth.product::<f64>().ln() / 2.0, other)
        });
        let best = gains.max_by(|a, b| a.0.total_cmp(&b.0)).map_or(place, |(_, other)| other);
        order[place..=best].rotate_right(1);
        sum.add(task, order[place], beta, 1.0);
    }
    Ok(order)
}

/// Gives `sink` the ways that a search of about `effort` units of work finds.
pub(crate) fn sample(
    task: Task<'_>,
    effort: f64,
    sink: &Sink<'_>,
    control: Control<'_>,
) -> Result<(), Halt> {
    let (stages, rows, window) = (task.stages, task.stages.rows, task.window);
    control.spend(((60 + rows * rows) * stages.costs.len()) as u64)?;
    let most =
        (effort / PER_STATE / 3.0).min(control.memory_left() as f64 / (600 + 90 * rows) as f64);
    let top = task.level(task.budget);
    let beta = inverse_temperature(task, 0.7 * top as f64 + 1.0);
    let mut rest = Moments::zero(rows);
    for row in 0..rows {
        let price = beta * task.level(window.prices[row]) as f64;
        let depth = (1.0 / price.exp_m1()).min(window.spans[row] as f64 / 2.0);
        (rest.mean[row], rest.covariance[row * rows + row]) = (-depth, depth * depth / 3.0 + 0.1);
    }
    let order = finest_first(task, rest.clone(), beta, control)?;
    let next = |done: usize, len: usize| {
        let fits = |stage: &usize| (len * (1 + stages.ranges[*stage].len().min(3))) as f64 <= most;
        order.get(done).copied().filter(|stage| done < ORDERED && fits(stage))
    };
    let (table, tabled) = sparse::table(task, next, control)?;
    let index = Index::new(task, table, (1.0 / beta / (top + 1) as f64).min(1.0), control)?;

    order[..tabled].iter().for_each(|&stage| rest.add(task, stage, beta, 1.0));
    let in_table = rest.entropy;
    order[tabled..].iter().for_each(|&stage| rest.add(task, stage, beta, 1.0));
    let mut beam = Beam::new(task, control)?;
    let least_width = (effort / (80 * stages.costs.len() + 1) as f64).max(2.0);
    for &stage in order[tabled..].iter().rev() {
        rest.add(task, stage, beta, -1.0);
        let width = (most / 3.0 * (TAPER * (in_table - rest.entropy)).exp()).max(least_width);
        beam.advance(stage, &rest, beta, width.min(most).max(1.0) as usize, control)?;
    }
    let (matcher, mut query) = (Matcher::new(task, &index, sink), Query::default());
    for (state, rest) in beam.states.iter().zip(beam.rests.chunks_exact(rows.max(1))) {
        query.rest.clear();
        query.rest.extend_from_slice(rest);
        matcher.complete(&mut query, state.level, || beam.way(state.link))?;
        control.spend(std::mem::take(&mut query.work))?;
    }
    Ok(())
}

#[derive(Clone, Copy)]
struct State {
    level: i64,
    link: u32,
}

struct Beam<'a> {
    task: Task<'a>,
    states: Buffer<'a, State>,
    /// For each state, the window's start less its offset.
    rests: Buffer<'a, i64>,
    /// The link before each, and its deviation. Link 0 is the empty way.
    links: Buffer<'a, (u32, u32)>,
}

impl<'a> Beam<'a> {
    fn new(task: Task<'a>, control: Control<'a>) -> Result<Self, Halt> {
        let mut rests = control.buffer();
        rests.room_for(task.stages.rows)?.extend_from_slice(&task.window.start);
        let states = control.filled(1, State { level: 0, link: 0 })?;
        Ok(Self { task, states, rests, links: control.filled(1, (0, 0))? })
    }

    /// Keeps the `width` likeliest of the states that one more stage leads to.
    fn advance(
        &mut self,
        stage: usize,
        rest: &Moments,
        beta: f64,
        width: usize,
        control: Control<'a>,
    ) -> Result<(), Halt> {
        let (task, stages, rows) = (self.task, self.task.stages, self.task.stages.rows);
        let (range, top) = (stages.ranges[stage].clone(), task.level(task.budget));
        let factor = rest.factor();
        let whiten = |vector: &mut [f64]| factor.solve_in_place(vector);
        let mut steps = vec![0.0; rows];
        steps.extend(range.clone().flat_map(|k| stages.offset(k)).map(|&entry| entry as f64));
        steps.chunks_exact_mut(rows.max(1)).for_each(whiten);
        let levels = range.clone().map(|k| task.level(stages.costs[k]));
        let levels: Vec<i64> = std::iter::once(0).chain(levels).collect();

        let mut scored: Buffer<'_, (f32, u32, u32)> = control.buffer();
        let (mut miss, mut worst) = (vec![0.0; rows], f32::INFINITY);
        for (parent, state) in self.states.iter().enumerate() {
            control.pace(parent, 6 + 4 * levels.len() + rows * rows / 4)?;
            let own = self.rests[parent * rows..].iter().zip(&rest.mean);
            miss.iter_mut().zip(own).for_each(|(miss, (&rest, mean))| *miss = rest as f64 - mean);
            whiten(&mut miss);
            for (k, level) in levels.iter().take_while(|&l| state.level + l <= top).enumerate() {
                let apart = miss.iter().zip(&steps[k * rows..]).map(|(a, b)| (a - b) * (a - b));
                let score = (beta * (state.level + level) as f64 + apart.sum::<f64>() / 2.0) as f32;
                if score <= worst {
                    scored.push((score, parent as u32, k as u32))?;
                }
            }
            if scored.len() > 4 * width || parent + 1 == self.states.len() && scored.len() > width {
                worst = scored.select_nth_unstable_by(width, |a, b| a.0.total_cmp(&b.0)).1.0;
                scored.truncate(width);
            }
        }

        let (mut states, mut rests) = (control.buffer(), control.buffer());
        let mut seen = FxHashSet::with_capacity_and_hasher(scored.len(), Default::default());
        for &(_, parent, k) in scored.iter() {
            let (mut state, start) = (self.states[parent as usize], rests.len());
            rests.room_for(rows)?.extend_from_slice(&self.rests[parent as usize * rows..][..rows]);
            if let Some(deviation) = (k as usize).checked_sub(1).map(|k| range.start + k) {
                rests[start..].iter_mut().zip(stages.offset(deviation)).for_each(|(r, e)| *r -= e);
                self.links.push((state.link, deviation as u32))?;
                let link = u32::try_from(self.links.len() - 1).map_err(|_| Halt::MemoryLimit)?;
                state = State { level: state.level + levels[k as usize], link };
            }
            if seen.insert((sparse::hash(&rests[start..]), state.level)) {
                states.push(state)?;
            } else {
                rests.truncate(start);
            }
        }
        (self.states, self.rests) = (states, rests);
        control.spend(8 * scored.len() as u64 + 100)
    }

    fn way(&self, last: u32) -> Vec<usize> {
        let links = std::iter::successors(Some(last), |&link| Some(self.links[link as usize].0));
        links
            .take_while(|&link| link != 0)
            .map(|link| self.links[link as usize].1 as usize)
            .collect()
    }
}
