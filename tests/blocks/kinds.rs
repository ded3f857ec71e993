//! Random blocks of each kind, with all their points listed by brute force.
//!
//! Data are chosen so that some best point has its continuous variables at multiples of ½. So
//! values, costs and images are all counted in halves.

use std::collections::HashMap;

use fastrand::Rng;

pub struct Variable {
    pub cost: i64,
    pub image: Vec<i64>,
    pub is_integer: bool,
    /// Every best point has it from 0 to this. It is a bound only where `is_bounded`.
    pub top: i64,
    pub is_bounded: bool,
}

pub type Row = (Vec<(usize, i64)>, Option<i64>, Option<i64>);

#[derive(Default)]
pub struct Block {
    pub variables: Vec<Variable>,
    pub rows: Vec<Row>,
}

/// The least cost of each image.
pub type Menu = HashMap<Vec<i64>, i64>;

#[derive(Clone, Copy)]
pub struct Style {
    pub rows: usize,
    pub delta: i64,
    /// Costs follow the images, give or take this. With 0 there are ties everywhere.
    pub noise: i64,
    pub slope: i64,
    pub has_continuous: bool,
    /// Continuous variables may stand in the linking row.
    pub has_amounts: bool,
}

impl Block {
    fn item(&mut self, rng: &mut Rng, style: Style, top: i64) -> usize {
        let image: Vec<i64> =
            (0..style.rows).map(|_| rng.i64(-style.delta / 3..=style.delta)).collect();
        let cost = style.slope * image.iter().sum::<i64>() + rng.i64(-style.noise..=style.noise);
        self.variables.push(Variable { cost, image, is_integer: true, top, is_bounded: true });
        self.variables.len() - 1
    }

    fn items(&mut self, rng: &mut Rng, style: Style, count: usize, top: i64) -> Vec<(usize, i64)> {
        (0..count).map(|_| (self.item(rng, style, top), 1)).collect()
    }

    fn private(&mut self, style: Style, cost: i64, top: i64, is_integer: bool) -> usize {
        let image = vec![0; style.rows];
        self.variables.push(Variable { cost, image, is_integer, top, is_bounded: false });
        self.variables.len() - 1
    }

    pub fn random(rng: &mut Rng, style: Style) -> Self {
        let mut block = Self::default();
        let (size, is_integer) = (rng.usize(2..=5), !style.has_continuous || rng.bool());
        match rng.u8(..9) {
            0 | 1 => {
                let members = block.items(rng, style, size, 1);
                block.rows.push((members, rng.bool().then_some(1), Some(1)));
            }
            2 => {
                let (top, least) = (rng.i64(1..=2), rng.i64(0..=size as i64));
                let mut members = block.items(rng, style, size, top);
                members[0].1 = if least < 2 && rng.bool() { -1 } else { 1 };
                let doubled = members.iter().map(|&(j, entry)| (j, -2 * entry)).collect();
                block.rows.push((members, Some(least), None));
                block.rows.push((doubled, Some(-2 * (least + rng.i64(0..3)) - 1), None));
            }
            3 => {
                let (members, setup) =
                    (block.items(rng, style, size, 1), block.item(rng, style, 1));
                if rng.bool() {
                    block.rows.push((
                        [members, vec![(setup, -rng.i64(1..=5))]].concat(),
                        None,
                        Some(0),
                    ));
                } else {
                    block.rows.extend(
                        members.iter().map(|&(j, _)| (vec![(j, 1), (setup, -1)], None, Some(0))),
                    );
                }
            }
            4 => {
                let top = rng.i64(2..=12);
                let (amount, ordered) = (block.item(rng, style, top), block.item(rng, style, 1));
                block.variables[amount].is_bounded = rng.bool();
                if style.has_amounts {
                    let variable = &mut block.variables[amount];
                    (variable.is_integer, variable.image) = (false, vec![rng.i64(1..=2)]);
                }
                block.rows.push((vec![(amount, 1), (ordered, -top)], None, Some(0)));
                block.rows.push((vec![(amount, 1), (ordered, -rng.i64(0..=top))], Some(0), None));
            }
            5 => {
                let members = block.items(rng, style, size, 1);
                // Two sides on one sum, which may cross once the first member is fixed.
                for (lower, upper) in [(Some(0), None), (None, Some(size as i64 - 1))]
                    .into_iter()
                    .filter(|_| size > 3)
                {
                    let first = (0, if lower.is_some() { -2 } else { size as i64 - 2 });
                    block.rows.push(([&[first], &members[1..]].concat(), lower, upper));
                }
                for _ in 0..rng.u8(u8::from(size <= 3)..=3) {
                    let entries = members.iter().map(|&(j, _)| (j, rng.i64(-2..=3)));
                    block.rows.push((
                        entries.filter(|(_, e)| *e != 0).collect(),
                        None,
                        Some(rng.i64(0..=3)),
                    ));
                }
            }
            6 => {
                let (held, price, target) =
                    (block.item(rng, style, 5), rng.i64(1..=3), rng.i64(0..=12));
                let (over, unit) =
                    (block.private(style, rng.i64(0..=4), 15, is_integer), rng.i64(1..=2));
                if rng.bool() {
                    block.rows.push((vec![(held, price), (over, -unit)], None, Some(target)));
                    block.rows.push((vec![(held, price), (over, unit)], Some(target), None));
                } else {
                    let under = block.private(style, rng.i64(0..=4), 15, is_integer);
                    block.rows.push((
                        vec![(held, price), (over, -unit), (under, unit)],
                        Some(target),
                        Some(target),
                    ));
                }
            }
            7 => {
                let (amount, tiers) = (block.item(rng, style, 9), block.items(rng, style, 3, 1));
                let sized = |sizes: [i64; 3]| {
                    tiers
                        .iter()
                        .zip(sizes)
                        .map(|(&(j, _), n)| (j, -n))
                        .chain([(amount, 1)])
                        .collect()
                };
                block.rows.push((sized([2, 5, 9]), None, Some(0)));
                block.rows.push((sized([0, 3, 6]), Some(0), None));
                block.rows.push((tiers, Some(1), Some(1)));
            }
            _ => {
                let (members, sum) = (block.items(rng, style, 3, 1), block.item(rng, style, 9));
                (block.variables[sum].is_integer, block.variables[sum].is_bounded) =
                    (is_integer, false);
                block.variables[sum].image.iter_mut().for_each(|entry| *entry *= 2);
                let divisor = rng.i64(1..=2);
                let named =
                    members.iter().map(|&(j, _)| (j, rng.i64(1..=3))).chain([(sum, -divisor)]);
                block.rows.push((named.collect(), Some(0), Some(0)));
                block.rows.push((members, None, Some(2)));
            }
        }
        block
    }

    pub fn menu(&self, rows: usize) -> Menu {
        let (mut menu, mut x) = (Menu::new(), vec![0; self.variables.len()]);
        loop {
            let holds = |(entries, lower, upper): &Row| {
                let sum: i64 = entries.iter().map(|&(j, entry)| entry * x[j]).sum();
                lower.is_none_or(|side| 2 * side <= sum) && upper.is_none_or(|side| sum <= 2 * side)
            };
            if self.rows.iter().all(holds) {
                let total = |of: &dyn Fn(&Variable) -> i64| {
                    self.variables.iter().zip(&x).map(|(v, x)| of(v) * x).sum()
                };
                let (image, cost) =
                    ((0..rows).map(|row| total(&|v| v.image[row])).collect(), total(&|v| v.cost));
                menu.entry(image).and_modify(|least| *least = cost.min(*least)).or_insert(cost);
            }
            let Some(j) = (0..x.len()).find(|&j| x[j] < 2 * self.variables[j].top) else {
                return menu;
            };
            x[j] += 1 + i64::from(self.variables[j].is_integer);
            x[..j].fill(0);
        }
    }
}

/// The least cost of each sum of one image from each menu.
pub fn combined(menus: &[Menu], rows: usize) -> Menu {
    menus.iter().fold(Menu::from([(vec![0; rows], 0)]), |sums, menu| {
        let (mut next, mut image) = (Menu::new(), vec![0; rows]);
        for ((sum, spent), (own, cost)) in
            sums.iter().flat_map(|sum| menu.iter().map(move |own| (sum, own)))
        {
            (0..rows).for_each(|row| image[row] = sum[row] + own[row]);
            match next.get_mut(&image) {
                Some(least) => *least = (spent + cost).min(*least),
                None => drop(next.insert(image.clone(), spent + cost)),
            }
        }
        next
    })
}

/// The image of a random point, where no menu is empty.
pub fn random_image(rng: &mut Rng, menus: &[Menu], rows: usize) -> Vec<i64> {
    let mut total = vec![0; rows];
    for menu in menus {
        let mut images: Vec<_> = menu.keys().collect();
        images.sort();
        let image = rng.choice(images).into_iter().flatten();
        total.iter_mut().zip(image).for_each(|(sum, entry)| *sum += entry);
    }
    total
}
