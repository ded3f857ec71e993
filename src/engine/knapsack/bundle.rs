//! Items merged into one, whose copies a new variable counts.

use rustc_hash::{FxHashMap, FxHashSet};

use super::greedy::by_rate;
use super::problem::{Item, Knapsack};
use super::profit::Profit;

/// The items that are looked at to judge whether many are equal.
const SAMPLE: usize = 256;
/// The most kinds of item in the sample for merging to pay before the first short search, and after
/// it. Pisinger's spanners have 20, and his strongly correlated classes end sooner than a merge.
pub(super) const FEW_KINDS: usize = 24;
pub(super) const SOME_REPEATS: usize = SAMPLE - SAMPLE / 16;

/// An item that is now part of a bundle.
pub(super) struct Member {
    /// The bundle's variable.
    bundle: u32,
    variable: u32,
    sign: i8,
    /// The copies of the bundle that one copy of this item makes.
    multiple: i64,
    count: i64,
}

impl Member {
    fn new<P>(item: &Item<P>, bundle: &Item<P>, multiple: i64) -> Self {
        let Item { variable, sign, count, .. } = *item;
        Self { bundle: bundle.variable, variable, sign, multiple, count }
    }
}

/// Shares each bundle's copies among its members. The latest members are the heaviest, and
/// serving those first always comes out even. A point found before a bundle was made lacks it.
pub(super) fn unpack(members: &[Member], point: &mut [i64]) {
    for member in members.iter().rev() {
        if let Some(left) = point.get_mut(member.bundle as usize).filter(|left| **left > 0) {
            let fits_whole = *left >= member.multiple * member.count;
            let copies = if fits_whole { member.count } else { *left / member.multiple };
            *left -= copies * member.multiple;
            point[member.variable as usize] += i64::from(member.sign) * copies;
        }
    }
}

/// A bundle of items like `unit`, with no copies yet.
fn open<P: Profit>(unit: &Item<P>, origin: &mut Vec<i64>) -> Item<P> {
    origin.push(0);
    Item { count: 0, variable: origin.len() as u32 - 1, sign: 1, is_ample: false, ..*unit }
}

/// Merges equal items without sorting, where a sample has at most so many `kinds`.
pub(super) fn merge_equal<P: Profit>(problem: &mut Knapsack<P>, kinds: usize) -> Vec<Member> {
    let key = |item: &Item<P>| (item.weight, item.profit);
    let Some(sample) = problem.items.get(..SAMPLE) else { return Vec::new() };
    let mut seen = FxHashSet::with_capacity_and_hasher(kinds + 1, Default::default());
    if sample.iter().any(|item| seen.insert(key(item)) && seen.len() > kinds) {
        return Vec::new();
    }
    let mut places = FxHashMap::default();
    let Knapsack { items: bundles, origin, .. } = problem;
    let items = std::mem::take(bundles);
    let join = |item: Item<P>| {
        let place = *places.entry(key(&item)).or_insert_with(|| {
            bundles.push(open(&item, origin));
            bundles.len() - 1
        });
        bundles[place].count += item.count;
        Member::new(&item, &bundles[place], 1)
    };
    items.into_iter().map(join).collect()
}

/// Merges items of one rate whose sums are all the multiples of the lightest, up to their total.
/// The items must come by rate, and then by weight.
pub(super) fn merge_multiples<P: Profit>(problem: &mut Knapsack<P>, members: &mut Vec<Member>) {
    let Knapsack { items, origin, .. } = problem;
    let mut is_bundle = false;
    items.dedup_by(|item, last| {
        let joins = by_rate(item, last).is_eq()
            && item.weight <= last.total_weight() + last.weight
            && item.weight % last.weight == 0;
        if joins && !is_bundle {
            let bundle = Item { count: last.count, ..open(last, origin) };
            members.push(Member::new(last, &bundle, 1));
            *last = bundle;
        }
        if joins {
            let multiple = item.weight / last.weight;
            members.push(Member::new(item, last, multiple));
            last.count += multiple * item.count;
        }
        is_bundle = joins;
        joins
    });
}
