//! Piecewise costs of continuous amounts, in the four forms that modelling tools write.

use fastrand::Rng;
use lowdim::formats::{Problem, ReadOptions, read_bytes};
use lowdim::number::rational;
use lowdim::{Options, Rational, Status};

use crate::seeds;

/// The amounts and costs at the corners of a polyline.
type Corners = Vec<(i64, i64)>;

#[derive(Default)]
struct Text {
    objective: String,
    rows: String,
    bounds: String,
    binaries: String,
    sets: String,
}

fn sum(name: &str, entries: impl Iterator<Item = i64>) -> String {
    entries.enumerate().map(|(i, entry)| format!(" {entry:+} {name}{i}")).collect()
}

impl Text {
    /// Adds the cost of the amount `x`, in one of four forms.
    fn add(&mut self, x: &str, corners: &Corners, form: u8) {
        let (w, z, pieces) = (format!("{x}w"), format!("{x}z"), corners.len() - 1);
        let (amounts, costs) = (corners.iter().map(|c| c.0), corners.iter().map(|c| c.1));
        let widths = || corners.windows(2).map(|pair| pair[1].0 - pair[0].0);
        let rises = || corners.windows(2).map(|pair| pair[1].1 - pair[0].1);
        let ones = |name: &str, count| sum(name, std::iter::repeat_n(1, count));
        let (mut rows, mut binaries) = (Vec::new(), 0..pieces);
        match form {
            0 | 1 => {
                self.objective += &sum(&w, costs);
                rows.push(format!("{} = 1", ones(&w, pieces + 1)));
                rows.push(format!("{} - {x} = 0", sum(&w, amounts)));
                if form == 0 {
                    let members: String = (0..=pieces).map(|i| format!(" {w}{i}:{i}")).collect();
                    (self.sets, binaries) = (format!("{}{x}s: S2::{members}\n", self.sets), 0..0);
                } else {
                    rows.push(format!("{} = 1", ones(&z, pieces)));
                    for i in 0..=pieces {
                        let near = (i.max(1) - 1..pieces.min(i + 1)).map(|k| format!(" - {z}{k}"));
                        rows.push(format!("{w}{i}{} <= 0", near.collect::<String>()));
                    }
                }
            }
            2 => {
                self.objective += &sum(&w, rises());
                rows.push(format!("{} - {x} = 0", sum(&w, widths())));
                rows.extend((0..pieces).map(|i| format!("{w}{i} - {z}{i} <= 0")));
                rows.extend((1..pieces).map(|i| format!("{z}{i} - {w}{} <= 0", i - 1)));
            }
            _ => {
                self.objective += &(sum(&w, rises()) + &sum(&z, costs.take(pieces)));
                let starts = sum(&z, amounts.take(pieces));
                rows.push(format!("{}{starts} - {x} = 0", sum(&w, widths())));
                rows.push(format!("{} = 1", ones(&z, pieces)));
                rows.extend((0..pieces).map(|i| format!("{w}{i} - {z}{i} <= 0")));
            }
        }
        self.rows.extend(rows.iter().map(|row| format!(" {row}\n")));
        self.binaries.extend(binaries.map(|i| format!(" {z}{i}")));
        self.bounds += &format!(" {x} <= {}\n", corners[pieces].0);
    }
}

/// The least cost of each total, in halves, where amount j counts `uses[j]` times.
fn least_costs(all: &[Corners], uses: &[i64], are_whole: bool) -> Vec<Option<Rational>> {
    let mut least = vec![Some(rational(0))];
    for (corners, &used) in all.iter().zip(uses) {
        let mut next = vec![None; least.len() + (2 * used * corners[corners.len() - 1].0) as usize];
        for pair in corners.windows(2) {
            let [(from, start), (to, end)] = [pair[0], pair[1]];
            for halves in (2 * from..=2 * to).filter(|halves| !are_whole || halves % 2 == 0) {
                let rise =
                    rational((end - start) * (halves - 2 * from)) / rational(2 * (to - from));
                for (total, cost) in least.iter().enumerate() {
                    let Some(cost) = cost.as_ref().map(|cost| cost + &rise + rational(start))
                    else {
                        continue;
                    };
                    let slot: &mut Option<Rational> = &mut next[total + (used * halves) as usize];
                    *slot = slot.take().into_iter().chain([cost]).min();
                }
            }
        }
        least = next;
    }
    least
}

#[test]
fn each_form_is_a_block_and_matches_the_reference() {
    for seed in seeds(25) {
        let rng = &mut Rng::with_seed(seed);
        let (mut text, mut all, are_whole) = (Text::default(), Vec::new(), rng.bool());
        let uses: Vec<i64> = (0..rng.usize(8..=10)).map(|_| rng.i64(1..=2)).collect();
        for j in 0..uses.len() {
            let mut corners = vec![(0, 0)];
            for k in 0..rng.usize(2..=4) {
                corners.push((corners[k].0 + rng.i64(1..=4), corners[k].1 + rng.i64(-2..=20)));
            }
            text.add(&format!("x{j}"), &corners, rng.u8(..4));
            all.push(corners);
        }
        let least = least_costs(&all, &uses, are_whole);
        let demand = rng.usize(..least.len() / 2);
        let Text { objective, rows, bounds, binaries, sets } = text;
        let whole: String =
            (0..uses.len()).filter(|_| are_whole).map(|j| format!(" x{j}")).collect();
        let text = format!(
            "min\n{objective}\nst\n{rows}{} = {demand}\nbounds\n{bounds}gen\n{whole}\nbin\n{binaries}\nsos\n{sets}end",
            sum("x", uses.into_iter()),
        );
        let problem: Problem = read_bytes(text.as_bytes(), &ReadOptions::default()).unwrap();
        let options = Options::default();
        let analysis = problem.analyze(&options).unwrap();
        assert!(analysis.rows <= 1, "seed {seed}: {analysis}\n{text}");
        let solution = problem.solve_with(&options, Default::default());
        let status = if least[2 * demand].is_some() { Status::Optimal } else { Status::Infeasible };
        assert_eq!((solution.status, &solution.objective), (status, &least[2 * demand]), "{text}");
    }
}
