//! Every combination of some steps within a budget, as in Horowitz and Sahni's lists.
//!
//! Each entry is an earlier entry and one more copy of a step, so any quantity that adds up over
//! the steps takes one addition for each entry.

/// Costs add up in doubles, in chains of at most 2²³ terms. This much more budget loses no entry.
const ROUNDING: f64 = 1.0 + 1e-8;

/// How an entry was made.
#[derive(Clone, Copy, Default)]
pub(super) struct Link {
    pub parent: u32,
    pub step: u32,
}

/// The first entry is the empty combination.
#[derive(Default)]
pub(super) struct Sums {
    pub costs: Vec<f64>,
    pub links: Vec<Link>,
    budget: f64,
    capacity: usize,
}

impl Sums {
    /// Starts afresh, for at most `capacity` entries. Twice as many may be held for a moment.
    pub fn restart(&mut self, budget: f64, capacity: usize) {
        (self.budget, self.capacity) = (budget * ROUNDING, capacity);
        self.resize(0);
        self.resize(1);
    }

    pub fn len(&self) -> usize {
        self.costs.len()
    }

    /// Adds up to `count` copies of a step to each entry. False, with no change, if they are too
    /// many.
    pub fn add(&mut self, step: usize, cost: f64, count: u64) -> bool {
        let before = self.len();
        let mut layer = 0..before;
        for _ in 0..count {
            let (start, mut end) = (layer.end, layer.end);
            self.resize(start + layer.len());
            // The budget admits entries at random, so each is written and kept without a branch.
            for parent in layer {
                let total = self.costs[parent] + cost;
                self.costs[end] = total;
                self.links[end] = Link { parent: parent as u32, step: step as u32 };
                end += usize::from(total <= self.budget);
            }
            if end > self.capacity {
                self.resize(before);
                return false;
            }
            self.resize(end);
            layer = start..end;
            if layer.is_empty() {
                break;
            }
        }
        true
    }

    fn resize(&mut self, len: usize) {
        self.costs.resize(len, 0.0);
        self.links.resize(len, Link::default());
    }

    /// The steps of an entry, once for each copy.
    pub fn steps_of(&self, entry: usize) -> impl Iterator<Item = usize> {
        let parent = |&entry: &usize| (entry > 0).then(|| self.links[entry].parent as usize);
        let chain = std::iter::successors(Some(entry), parent).take_while(|&entry| entry > 0);
        chain.map(|entry| self.links[entry].step as usize)
    }
}
