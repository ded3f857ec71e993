//! A primal heuristic for dual degeneracy: reaching a goal with free moves alone, where they are too
//! many to search them all. Pairs are differenced as by Karmarkar and Karp (1982).
//!
//! A few dozen short vectors cover the lattice points around half their sum. So greedy moves bring
//! the goal near, the shortest moves and pairs of moves are picked so that half their sum is the
//! goal, and the DP searches their subsets. Doubles only pick: a path that is found is exact, and a
//! failure proves nothing.

use num_traits::{ToPrimitive, Zero};
use rustc_hash::FxHashSet;

use super::candidates::{Candidates, width};
use super::deviations::{Move, Path};
use crate::control::{Control, Halt};
use crate::dp::{Finder, Step, Stock};
use crate::linalg::{Cholesky, inner};
use crate::number::{BigInt, to_double};

/// The most that any move is taken in either direction.
const MOST_COUNT: i64 = 1 << 40;
/// From this many vectors on, the search costs more than finding short pairs does.
const PAIRS_FROM: usize = 20;

/// A series of attempts, each with more vectors.
pub(super) struct Reach {
    vectors: usize,
    is_over: bool,
    last_work: u64,
}

/// A free move, how often it has been taken so far, and its image in the round metric.
struct Freedom<'a> {
    one: &'a Move,
    taken: i64,
    lowest: i64,
    highest: i64,
    image: Vec<f64>,
}

/// One unit of a move, or of two together.
#[derive(Clone)]
struct Candidate {
    /// Places in the list of freedoms, with directions.
    parts: Vec<(usize, i64)>,
    image: Vec<f64>,
    length: f64,
}

impl Reach {
    pub fn new(rows: usize) -> Self {
        Self { vectors: 10 + rows.min(8), is_over: false, last_work: 0 }
    }

    /// Whether the next attempt would be much smaller than a search of all free moves.
    pub fn is_worthwhile(&self, candidates: &Candidates<'_>) -> bool {
        !self.is_over && candidates.free_count() > self.vectors + 4
    }

    pub fn attempt(
        &mut self,
        candidates: &mut Candidates<'_>,
        offset: &[BigInt],
        control: Control<'_>,
    ) -> Result<Option<Path>, Halt> {
        let started = control.work();
        // Finding pairs is quadratic in this, and should cost less than the search.
        let pool = (8 * self.vectors)
            .max(8 << (self.vectors / 4).min(9))
            .min(candidates.pivots + candidates.free_count());
        candidates.fetch_count(pool)?;
        let pivots =
            candidates.moves[..candidates.pivots].iter().filter(|one| one.cost.is_zero()).count();
        let free: Vec<&Move> =
            candidates.moves.iter().filter(|one| one.cost.is_zero()).take(pool).collect();
        let metric = Metric::new(offset.len(), &free, pivots);
        let mut freedoms: Vec<Freedom<'_>> =
            free.iter().map(|one| Freedom::new(one, &metric)).collect();
        let mut rest = metric.image(offset.iter().map(to_double).collect());
        descend(&mut freedoms[pivots..], &mut rest, control)?;
        let mut candidates = singles(&freedoms, pivots);
        if self.vectors >= PAIRS_FROM && candidates.len() > 2 * self.vectors {
            add_pairs(&mut candidates, control)?;
        }
        let chosen = choose(candidates, &freedoms, rest, self.vectors);
        let path = search(&mut freedoms, pivots, &chosen, offset, control)?;
        let work = control.work() - started;
        self.vectors += if 2 * work < 3 * self.last_work { self.vectors / 4 } else { 3 };
        (self.is_over, self.last_work) = (path.is_some(), work);
        Ok(path)
    }
}

impl<'a> Freedom<'a> {
    fn new(one: &'a Move, metric: &Metric) -> Self {
        let size = |end: &Option<BigInt>| {
            end.as_ref()
                .and_then(|end| end.magnitude().to_i64())
                .map_or(MOST_COUNT, |size| size.min(MOST_COUNT))
        };
        let image = metric.image(one.vector.iter().map(|&entry| entry as f64).collect());
        Self {
            one,
            taken: 0,
            lowest: -size(&one.range.lower),
            highest: size(&one.range.upper),
            image,
        }
    }
}

/// Coordinates in which the moves point in all directions alike, and wide pivots are very short.
struct Metric {
    /// Of the moves' second moments.
    factor: Cholesky,
}

impl Metric {
    fn new(rows: usize, moves: &[&Move], pivots: usize) -> Self {
        let mut moments: Vec<Vec<f64>> = (1..=rows).map(|len| vec![0.0; len]).collect();
        for (index, one) in moves.iter().enumerate() {
            let span = if index < pivots { width(one).min(10_000) as f64 } else { 0.0 };
            let weight = 1.0 / moves.len() as f64 + span * span / 64.0;
            for (row, &left) in moments.iter_mut().zip(&one.vector) {
                row.iter_mut()
                    .zip(&one.vector)
                    .for_each(|(sum, &right)| *sum += weight * left as f64 * right as f64);
            }
        }
        let mut factor = Cholesky::default();
        for (i, row) in moments.iter().enumerate() {
            // Lattice points are a unit apart, however flat the moves lie.
            factor.push(row, |square| square.max(0.0) + 0.1 + 1e-12 * row[i]);
        }
        Self { factor }
    }

    fn image(&self, vector: Vec<f64>) -> Vec<f64> {
        self.factor.solve(vector)
    }
}

/// Takes the move that shortens `rest` most, for as long as one does.
fn descend(
    freedoms: &mut [Freedom<'_>],
    rest: &mut [f64],
    control: Control<'_>,
) -> Result<(), Halt> {
    for _ in 0..freedoms.len() {
        control.spend((freedoms.len() * (rest.len() + 2) / 2) as u64)?;
        let best_use = |(index, free): (usize, &Freedom<'_>)| {
            let (along, length) = (inner(&free.image, rest), inner(&free.image, &free.image));
            let count = ((along / length).round() as i64)
                .clamp(free.lowest - free.taken, free.highest - free.taken);
            (count as f64 * (2.0 * along - count as f64 * length), index, count)
        };
        let best = freedoms.iter().enumerate().map(best_use).max_by(|a, b| a.0.total_cmp(&b.0));
        let Some((_, index, count)) = best.filter(|&(gain, ..)| gain > 1e-9) else { break };
        freedoms[index].taken += count;
        rest.iter_mut()
            .zip(&freedoms[index].image)
            .for_each(|(rest, entry)| *rest -= count as f64 * entry);
    }
    Ok(())
}

fn singles(freedoms: &[Freedom<'_>], pivots: usize) -> Vec<Candidate> {
    let mut candidates = Vec::new();
    for (index, free) in freedoms.iter().enumerate().skip(pivots) {
        for sign in [1, -1]
            .into_iter()
            .filter(|sign| (free.lowest..=free.highest).contains(&(free.taken + sign)))
        {
            let image: Vec<f64> = free.image.iter().map(|entry| entry * sign as f64).collect();
            candidates.push(Candidate {
                parts: vec![(index, sign)],
                length: inner(&image, &image),
                image,
            });
        }
    }
    candidates
}

/// Adds each single together with the later one that cancels it best, short of wholly.
fn add_pairs(candidates: &mut Vec<Candidate>, control: Control<'_>) -> Result<(), Halt> {
    let (count, rows) = (candidates.len(), candidates[0].image.len());
    let by_row: Vec<Vec<f32>> =
        (0..rows).map(|row| candidates.iter().map(|one| one.image[row] as f32).collect()).collect();
    let mut lengths = Vec::new();
    for first in 0..count {
        control.spend(((count - first) * (rows + 4) / 16) as u64)?;
        lengths.clear();
        lengths.resize(count - first - 1, 0.0_f32);
        for row in &by_row {
            lengths
                .iter_mut()
                .zip(&row[first + 1..])
                .for_each(|(sum, other)| *sum += (row[first] + other).powi(2));
        }
        let (mut second, mut least) = (first, candidates[first].length as f32);
        for (other, &length) in (first + 1..).zip(&lengths) {
            if length < least && length > 0.0 {
                (second, least) = (other, length);
            }
        }
        if candidates[second].parts[0].0 != candidates[first].parts[0].0 {
            let (a, b) = (&candidates[first], &candidates[second]);
            let image = a.image.iter().zip(&b.image).map(|(a, b)| a + b).collect();
            candidates.push(Candidate {
                parts: vec![a.parts[0], b.parts[0]],
                image,
                length: least.into(),
            });
        }
    }
    Ok(())
}

/// Picks short candidates that share no move, with half their sum near `rest`, and their vectors.
fn choose(
    mut candidates: Vec<Candidate>,
    freedoms: &[Freedom<'_>],
    mut rest: Vec<f64>,
    count: usize,
) -> Vec<(Candidate, Vec<i64>)> {
    candidates.sort_by(|a, b| a.length.total_cmp(&b.length));
    candidates.truncate(8 * count);
    let (mut chosen, mut seen, mut used) = (Vec::new(), FxHashSet::default(), FxHashSet::default());
    while chosen.len() < count {
        // The fewer picks are left, the less they can mend a drift.
        let urgency = 8.0 / (count - chosen.len() + 1) as f64;
        let score =
            |one: &Candidate| one.length + urgency * (one.length / 4.0 - inner(&one.image, &rest));
        let scores = candidates.iter().map(score).enumerate();
        let Some((best, _)) = scores.min_by(|a, b| a.1.total_cmp(&b.1)) else { break };
        let best = candidates.swap_remove(best);
        let entry = |row: usize| {
            best.parts.iter().try_fold(0_i64, |sum, &(index, sign)| {
                sum.checked_add(sign * freedoms[index].one.vector[row])
            })
        };
        let Some(vector) = (0..rest.len()).map(entry).collect::<Option<Vec<i64>>>() else {
            continue;
        };
        // A repeated vector adds less than a new one, while there are enough of those.
        if seen.insert(vector.clone()) || candidates.len() < 2 * count {
            used.extend(best.parts.iter().map(|&(index, _)| index));
            candidates.retain(|other| other.parts.iter().all(|(index, _)| !used.contains(index)));
            rest.iter_mut().zip(&best.image).for_each(|(rest, entry)| *rest -= entry / 2.0);
            chosen.push((best, vector));
        }
    }
    chosen
}

/// Searches the subsets of `chosen`, with the pivots to complete them.
fn search(
    freedoms: &mut [Freedom<'_>],
    pivots: usize,
    chosen: &[(Candidate, Vec<i64>)],
    offset: &[BigInt],
    control: Control<'_>,
) -> Result<Option<Path>, Halt> {
    let free_step = |vector: &[i64], count: i64| Step {
        vector: vector.to_vec(),
        cost: BigInt::zero(),
        count: count.cast_unsigned(),
    };
    let mut steps = Vec::new();
    for pivot in &mut freedoms[..pivots] {
        pivot.taken = pivot.lowest;
        steps.push(free_step(&pivot.one.vector, pivot.highest - pivot.lowest));
    }
    steps.extend(chosen.iter().map(|(_, vector)| free_step(vector, 1)));
    let mut target = offset.to_vec();
    for free in freedoms.iter().filter(|free| free.taken != 0) {
        target
            .iter_mut()
            .zip(&free.one.vector)
            .for_each(|(rest, &entry)| *rest -= i128::from(entry) * i128::from(free.taken));
    }
    let (stock, mut best) =
        (Stock { rows: offset.len(), steps: &steps, budget: &BigInt::ZERO }, None);
    let outcome =
        Finder::new(stock, pivots, 1, control)?.find(&target, stock.budget, &1.into(), &mut best);
    let Some(counts) = best else { return outcome.map(|()| None) };
    freedoms
        .iter_mut()
        .zip(&counts[..pivots])
        .for_each(|(pivot, count)| pivot.taken += count.cast_signed());
    for ((candidate, _), _) in chosen.iter().zip(&counts[pivots..]).filter(|(_, count)| **count > 0)
    {
        candidate.parts.iter().for_each(|&(index, sign)| freedoms[index].taken += sign);
    }
    let change = |free: &Freedom<'_>| {
        (free.one.variable, i128::from(if free.one.is_down { -free.taken } else { free.taken }))
    };
    Ok(Some(freedoms.iter().filter(|free| free.taken != 0).map(change).collect()))
}
