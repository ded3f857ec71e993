//! Reductions that keep at least one optimum, wherever one reaches the target.

use num_integer::Integer;

use super::bundle;
use super::greedy::{Greedy, by_rate, sort};
use super::problem::{Item, Knapsack};
use super::profit::Profit;
use super::record::Record;
use crate::control::{Control, Halt};
use crate::number::common_divisor;

/// Applies the reductions that need a sort. Returns `false` if that has solved the problem.
pub(super) fn reduce<P: Profit>(
    problem: &mut Knapsack<P>,
    record: &mut Record<P>,
    control: Control<'_>,
) -> Result<bool, Halt> {
    sort(&mut problem.items, |a, b| by_rate(a, b).then(a.weight.cmp(&b.weight)), control)?;
    bundle::merge_multiples(problem, &mut record.members);
    if problem.is_one_sided {
        limit_dominated(problem, control)?;
    }
    problem.items.retain(|item| item.count > 0);
    divide_weights(problem);
    shuffle_ties(&mut problem.items);
    let granularity = common_divisor(problem.items.iter().map(|item| item.profit));
    record.coarsen(problem.offset, granularity);
    Ok(!record.is_closed() && problem.settle(record))
}

/// Keeps of each item only the copies whose loss might fit in the gap. Returns how many of
/// them the greedy solution takes.
pub(super) fn fix_by_loss<P: Profit>(
    problem: &mut Knapsack<P>,
    greedy: &Greedy<P>,
    target: P,
) -> i64 {
    let mut taken = 0;
    for index in 0..problem.items.len() {
        let Item { weight, profit, count, .. } = problem.items[index];
        let sign = if index < greedy.at { -1 } else { 1 };
        if count == 1 && greedy.allows(weight * sign, profit * P::from(sign), target) {
            taken += i64::from(index < greedy.at);
            continue;
        }
        // A bound on the copies, within a factor of two, that needs no division.
        let open = |most: i64, sign: i64| {
            let mut copies = 1;
            while copies <= most
                && greedy.allows(weight * sign * copies, profit * P::from(sign * copies), target)
            {
                copies *= 2;
            }
            most.min(copies - 1)
        };
        let [fewest, most] = greedy.freedom(&problem.items, index);
        let (removable, addable) = (open(-fewest, -1), open(most, 1));
        problem.take(index, -fewest - removable);
        problem.items[index].count = addable + removable;
        taken += removable;
    }
    taken
}

/// An item is needed only once every lighter item of no less profit is used up, since a swap
/// would do no harm. So it keeps only the copies that fit beside all of those.
fn limit_dominated<P: Profit>(problem: &mut Knapsack<P>, control: Control<'_>) -> Result<(), Halt> {
    let items = &mut problem.items;
    let mut weights: Vec<i64> = items.iter().map(|item| item.weight).collect();
    sort(&mut weights, Ord::cmp, control)?;
    let mut order: Vec<_> =
        items.iter().zip(0..).map(|(item, j)| (-item.profit, item.weight, j)).collect();
    sort(&mut order, Ord::cmp, control)?;
    // A Fenwick tree, by rank of weight, of the total weight of the items seen.
    let mut tree = vec![0; items.len() + 1];
    for (_, weight, index) in order {
        control.spend(32)?;
        let item: &mut Item<P> = &mut items[index];
        let rank = weights.partition_point(|&other| other <= weight);
        let (mut node, mut better) = (rank, 0);
        while node > 0 {
            better += tree[node];
            node &= node - 1;
        }
        node = rank;
        while node < tree.len() {
            tree[node] += item.total_weight();
            node += 1 << node.trailing_zeros();
        }
        if better + item.total_weight() > problem.capacity {
            item.count = (problem.capacity - better).max(0) / weight;
        }
    }
    Ok(())
}

/// A core of equal rates reaches many more sums if its weights are not all alike.
fn shuffle_ties<P: Profit>(items: &mut [Item<P>]) {
    let mut rng = fastrand::Rng::with_seed(0);
    items.chunk_by_mut(|a, b| by_rate(a, b).is_eq()).for_each(|ties| rng.shuffle(ties));
}

/// Divides the row by the weights' common divisor, and rounds its ends inward.
fn divide_weights<P: Profit>(problem: &mut Knapsack<P>) {
    let divisor = common_divisor(problem.items.iter().map(|item| item.weight));
    if divisor > 1 {
        problem.items.iter_mut().for_each(|item| item.weight /= divisor);
        problem.floor = Integer::div_ceil(&problem.floor, &divisor);
        problem.capacity /= divisor;
    }
}
