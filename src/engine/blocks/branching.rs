//! Where to split a node, read from the points that its relaxed optimum mixes.

use super::node::Node;
use super::pricing::Pricer;
use super::problem::{Point, Problem};
use super::relaxation::{Relaxation, reduced_cost};
use crate::linalg::inner;
use crate::presolve::blocks::{Menus, indices};

/// Two parts of a node, which share out its points.
pub(super) enum Split {
    /// A row's offset up to this one, and above it.
    Row(usize, i64),
    /// The alternatives of a block that are marked, and the others.
    Block(usize, Vec<bool>),
    /// A move's count up to this one, and above it.
    Move(usize, i64),
}

impl Split {
    pub fn part(&self, problem: &Problem<'_>, node: &Node, is_first: bool) -> Node {
        let menus = &*node.menus;
        let cut = |(lower, upper): (i64, i64), last: i64| {
            if is_first { (lower, last) } else { (last + 1, upper) }
        };
        if let Self::Row(row, last) = *self {
            let mut part = node.clone();
            part.ranges[row] = cut(part.ranges[row], last);
            return part;
        }
        node.edited(problem, |block, builder| {
            for (place, alternative) in menus.alternatives_of(block).iter().enumerate() {
                match self {
                    Self::Block(own, marks) if *own == block && marks[place] != is_first => {}
                    Self::Move(index, last) if indices(&alternative.moves).contains(index) => {
                        builder.push(alternative, menus, |place, one| {
                            let is_own = alternative.moves.start as usize + place == *index;
                            if is_own {
                                cut((one.lower, one.upper), *last)
                            } else {
                                (one.lower, one.upper)
                            }
                        });
                    }
                    _ => builder.keep(alternative, menus),
                }
            }
        })
    }
}

/// The relaxed optimum, block by block.
pub(super) struct Fractions<'a> {
    problem: &'a Problem<'a>,
    menus: &'a Menus,
    y: &'a [f64],
    scales: &'a [f64],
    /// The weight of each alternative, and each move's count times the weight of its alternative.
    weights: Vec<f64>,
    counts: Vec<f64>,
}

impl<'a> Fractions<'a> {
    pub fn new(
        problem: &'a Problem<'a>,
        node: &'a Node,
        relaxation: &'a Relaxation,
        scales: &'a [f64],
    ) -> Self {
        let menus = &*node.menus;
        let (mut weights, mut counts) =
            (vec![0.0; menus.alternatives.len()], vec![0.0; menus.moves.len()]);
        let whole = [(1.0, &relaxation.y)].into_iter().filter(|_| relaxation.mixture.is_empty());
        for (weight, y) in
            relaxation.mixture.iter().map(|(weight, column)| (*weight, &column.y)).chain(whole)
        {
            let mut pricer = Pricer::new(menus, |direction| reduced_cost(problem, y, direction));
            for (block, range) in menus.blocks.iter().enumerate() {
                let best = range.start as usize + pricer.best(block).0;
                weights[best] += weight;
                let own = counts[indices(&menus.alternatives[best].moves)].iter_mut();
                own.zip(&pricer.counts)
                    .for_each(|(sum, (_, count))| *sum += weight * *count as f64);
            }
        }
        Self { problem, menus, y: &relaxation.y, scales, weights, counts }
    }

    /// The heaviest alternative of a block, other than `except`.
    fn heaviest(&self, block: usize, except: Option<usize>) -> Option<usize> {
        let others = indices(&self.menus.blocks[block]).filter(|&own| Some(own) != except);
        others.max_by(|&a, &b| self.weights[a].total_cmp(&self.weights[b]))
    }

    /// The mean count of a move, where its alternative is taken.
    fn mean(&self, alternative: usize, index: usize) -> f64 {
        let one = self.menus.moves[index];
        (self.counts[index] / self.weights[alternative]).max(one.lower as f64).min(one.upper as f64)
    }

    /// The heaviest alternatives with their counts rounded, where that meets the quotas.
    pub fn rounded(&self) -> Option<Point> {
        let mut point = Point::new();
        for block in 0..self.menus.blocks.len() {
            let best = self.heaviest(block, None)?;
            let (alternative, start) = (&self.menus.alternatives[best], point.len());
            point.extend(indices(&alternative.moves).map(|index| {
                let one = self.menus.moves[index];
                (one.direction, (self.mean(best, index).round() as i64).clamp(one.lower, one.upper))
            }));
            let total: i64 =
                point[start..][..alternative.counted as usize].iter().map(|(_, n)| n).sum();
            (alternative.quota.0..=alternative.quota.1).contains(&total).then_some(())?;
            point.push((alternative.direction, 1));
        }
        Some(point)
    }

    /// The offset of an alternative at its best counts, in each row's own scale.
    fn position(&self, alternative: usize) -> Vec<f64> {
        let alternative = &self.menus.alternatives[alternative];
        let mut pricer =
            Pricer::new(self.menus, |direction| reduced_cost(self.problem, self.y, direction));
        pricer.value(alternative);
        let mut position = self.problem.doubles(alternative.direction)[1..].to_vec();
        for (one, (_, count)) in self.menus.moves_of(alternative).iter().zip(&pricer.counts) {
            let entries = position.iter_mut().zip(&self.problem.doubles(one.direction)[1..]);
            entries.for_each(|(sum, entry)| *sum += entry * *count as f64);
        }
        position.iter_mut().zip(self.scales).for_each(|(entry, scale)| *entry /= scale);
        position
    }

    /// From the heaviest alternative of a block to another.
    fn apart(&self, heaviest: usize, other: usize) -> Vec<f64> {
        self.position(other).iter().zip(self.position(heaviest)).map(|(a, b)| a - b).collect()
    }

    /// Parts a block's alternatives by which of two they lie nearer to. `heaviest` is in the first.
    fn between(&self, block: usize, heaviest: usize, other: usize) -> Split {
        let (axis, origin) = (self.apart(heaviest, other), self.position(heaviest));
        let middle = inner(&axis, &origin) + inner(&axis, &axis) / 2.0;
        let is_near = |own: usize| {
            own == heaviest || own != other && inner(&axis, &self.position(own)) < middle
        };
        Split::Block(block, indices(&self.menus.blocks[block]).map(is_near).collect())
    }

    /// The split of a block that moves the relaxed optimum furthest, and how far.
    pub fn of_block(&self) -> Option<(f64, Split)> {
        let mixed = (0..self.menus.blocks.len()).filter_map(|block| {
            let heaviest = self.heaviest(block, None)?;
            let other =
                self.heaviest(block, Some(heaviest)).filter(|&own| self.weights[own] > 1e-7)?;
            let axis = self.apart(heaviest, other);
            Some((self.weights[other] * inner(&axis, &axis).sqrt(), block, heaviest, other))
        });
        let (distance, block, heaviest, other) = mixed.max_by(|a, b| a.0.total_cmp(&b.0))?;
        Some((distance, self.between(block, heaviest, other)))
    }

    /// The same for a move's count, and whether the first part is the nearer.
    pub fn of_move(&self) -> Option<(f64, Split, bool)> {
        let only = self
            .menus
            .blocks
            .iter()
            .filter(|block| block.len() == 1)
            .map(|block| block.start as usize);
        let moves = only.flat_map(|own| {
            indices(&self.menus.alternatives[own].moves).map(move |index| (own, index))
        });
        let fractional = moves.filter_map(|(own, index)| {
            let (mean, one) = (self.mean(own, index), self.menus.moves[index]);
            let off = Some((mean - mean.round()).abs()).filter(|&off| off > 1e-7)?;
            let entries = self.problem.doubles(one.direction)[1..].iter().zip(self.scales);
            Some((
                off * entries.map(|(e, scale)| (e / scale).powi(2)).sum::<f64>().sqrt(),
                index,
                mean,
            ))
        });
        let (distance, index, mean) = fractional.max_by(|a, b| a.0.total_cmp(&b.0))?;
        let one = self.menus.moves[index];
        Some((
            distance,
            Split::Move(index, (mean as i64).clamp(one.lower, one.upper - 1)),
            mean.fract() < 0.5,
        ))
    }

    /// Among `blocks`, sets apart the heaviest alternative of the one whose moves are the widest.
    pub fn of_widest(&self, blocks: impl Iterator<Item = usize>) -> Option<Split> {
        let width = |block: &usize| -> i64 {
            let moves =
                self.menus.alternatives_of(*block).iter().flat_map(|one| self.menus.moves_of(one));
            moves.map(|one| one.upper - one.lower).sum()
        };
        let block = blocks.filter(|&block| self.menus.blocks[block].len() > 1).max_by_key(width)?;
        let heaviest = self.heaviest(block, None)?;
        Some(Split::Block(
            block,
            indices(&self.menus.blocks[block]).map(|own| own == heaviest).collect(),
        ))
    }

    /// Some split of a node that has a block left.
    pub fn any(&self) -> Split {
        self.of_widest(0..self.menus.blocks.len()).unwrap_or_else(|| {
            let one = self.menus.moves[0];
            Split::Move(0, one.lower + (one.upper - one.lower - 1) / 2)
        })
    }
}
