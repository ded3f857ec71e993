//! Which engine takes a presolved part, and why.
//!
//! [`RULES`] is the one order of the engines: `solve`, `analyze` and the table in
//! `docs/algorithm.md` all come from it. The first rule that fits applies. An engine that gives
//! way, or wants a rival, is followed by the next rule that fits.

use std::cell::OnceCell;

use super::subsolve::Subsolve;
use super::{complex, convex, enumerate, kernel_lattice, knapsack, linear, spatial};
use crate::control::{Halt, Search, Verdict};
use crate::model::{Columns, Narrow, Term};
use crate::options::{DpForm, Method, Options, Switch};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Engine {
    Enumerate,
    Spatial,
    Complex,
    Knapsack,
    KernelLattice,
    Linear,
    Convex,
}

impl Engine {
    /// The name in reports. Programs read it, so it never changes.
    fn name(self) -> &'static str {
        match self {
            Self::Enumerate => "enumerate",
            Self::Spatial => "pieces",
            Self::Complex => "complex",
            Self::Knapsack => "knapsack",
            Self::KernelLattice => "split",
            Self::Linear => "linear",
            Self::Convex => "convex",
        }
    }
}

struct Rule {
    engine: Engine,
    reason: &'static str,
    fits: fn(&Router<'_>) -> bool,
}

const RULES: &[Rule] = &[
    Rule {
        engine: Engine::Enumerate,
        reason: "an oracle with no subgradients, or method `enumerate`",
        fits: |part| part.options.method == Method::Enumerate || enumerate::has_oracle(part.g),
    },
    Rule {
        engine: Engine::Spatial,
        reason: "a built-in term that is not convex",
        fits: |part| spatial::applies(part.g),
    },
    // The next two engines know nothing of a few columns that dwarf the rest, so then they wait.
    Rule {
        engine: Engine::Complex,
        reason: "some complex columns, or numbers past 64 bits",
        fits: |part| match part.narrow {
            Some(all) => (1..all.count()).contains(&part.complex().len()),
            // The knapsack engine rounds a row in which many entries are that large.
            None => !part.is_knapsack() || part.complex().len() <= complex::MOST_COMPLEX,
        },
    },
    Rule {
        engine: Engine::Knapsack,
        reason: "one row in a range",
        fits: |part| part.is_knapsack(),
    },
    Rule {
        engine: Engine::KernelLattice,
        reason: "few columns with large entries",
        fits: |part| {
            part.may_choose(Switch::KernelLattice)
                && part.narrow.is_some_and(|narrow| kernel_lattice::applies(narrow, part.g))
        },
    },
    Rule {
        engine: Engine::Complex,
        reason: "few columns, all of them complex",
        fits: |part| part.complex().len() >= part.columns.matrix.columns().max(1),
    },
    Rule { engine: Engine::Linear, reason: "g is a range", fits: |part| Term::are_ranges(part.g) },
    Rule { engine: Engine::Convex, reason: "any other convex g", fits: |_| true },
];

/// The engine that a part goes to first.
pub(crate) struct Route {
    pub engine: &'static str,
    pub reason: &'static str,
    pub complex_columns: Vec<usize>,
}

impl Route {
    /// It comes before [`RULES`], whose engines know nothing of blocks.
    pub const BLOCKS: Self = Self {
        engine: "blocks",
        reason: "groups, or rows that fall into small blocks",
        complex_columns: Vec::new(),
    };
}

/// A part, with what the rules ask about it.
pub(super) struct Router<'a> {
    columns: Columns<'a>,
    narrow: Option<Narrow<'a>>,
    g: &'a [Term],
    options: &'a Options,
    /// The caller's choice of complex columns.
    named: Option<&'a [usize]>,
    chosen: OnceCell<Vec<usize>>,
}

impl<'a> Router<'a> {
    pub fn new(
        columns: Columns<'a>,
        g: &'a [Term],
        named: Option<&'a [usize]>,
        options: &'a Options,
    ) -> Self {
        Self { columns, narrow: columns.narrow(), g, options, named, chosen: OnceCell::new() }
    }

    /// Whether the caller has left it to lowdim to choose a special search.
    fn may_choose(&self, switch: Switch) -> bool {
        self.named.is_none() && self.options.dp_form == DpForm::Auto && self.options.is_on(switch)
    }

    fn is_knapsack(&self) -> bool {
        self.may_choose(Switch::Knapsack)
            && self.columns.matrix.rows() == 1
            && Term::are_ranges(self.g)
    }

    fn complex(&self) -> &[usize] {
        match self.named {
            None if self.may_choose(Switch::Complex) || self.narrow.is_none() => {
                self.chosen.get_or_init(|| complex::choose(self.columns, self.g))
            }
            named => named.unwrap_or_default(),
        }
    }

    /// The first of `rules` that fits, and those after it.
    fn first_fit(&self, rules: &'static [Rule]) -> (&'static Rule, &'static [Rule]) {
        let index =
            rules.iter().position(|rule| (rule.fits)(self)).expect("the last rule fits all");
        (&rules[index], &rules[index + 1..])
    }

    pub fn route(&self) -> Route {
        let (&Rule { engine, reason, .. }, _) = self.first_fit(RULES);
        let has_complex = matches!(engine, Engine::Complex | Engine::Spatial);
        let complex_columns = if has_complex { self.complex().to_vec() } else { Vec::new() };
        Route { engine: engine.name(), reason, complex_columns }
    }

    pub fn solve(&self, subsolve: Subsolve, search: &mut Search<'_>) -> Result<Verdict, Halt> {
        self.follow(RULES, subsolve, search)
    }

    fn follow(
        &self,
        rules: &'static [Rule],
        subsolve: Subsolve,
        search: &mut Search<'_>,
    ) -> Result<Verdict, Halt> {
        let (rule, later) = self.first_fit(rules);
        let (columns, g) = (self.columns, self.g);
        let next = |search: &mut Search<'_>| self.follow(later, subsolve, search);
        let ranges = || Term::common_range(g, columns.matrix.rows());
        let verdict = match (rule.engine, self.narrow) {
            (Engine::Enumerate, _) => Some(enumerate::solve(columns, g, search)?),
            (Engine::Spatial, _) => {
                let piece =
                    |g: &[Term], search: &mut Search<'_>| subsolve(columns, g, self.named, search);
                Some(spatial::solve(columns, g, &piece, search)?)
            }
            (Engine::Knapsack, None) => {
                knapsack::rounded::try_solve(columns, &ranges()[0], search)?
            }
            (_, None) => Some(complex::solve(columns, g, self.complex(), None, subsolve, search)?),
            (Engine::Complex, Some(_)) => {
                Some(complex::solve(columns, g, self.complex(), Some(&next), subsolve, search)?)
            }
            (Engine::Knapsack, Some(narrow)) => knapsack::try_solve(narrow, &ranges()[0], search)?,
            (Engine::KernelLattice, Some(narrow)) => kernel_lattice::try_solve(narrow, g, search)?,
            (Engine::Linear, Some(narrow)) => {
                Some(linear::solve_presolved(narrow, &ranges(), search)?)
            }
            (Engine::Convex, Some(narrow)) => Some(convex::solve(narrow, g, subsolve, search)?),
        };
        verdict.map_or_else(|| next(search), Ok)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_docs_list_the_rules_in_order() {
        let docs = include_str!("../../docs/algorithm.md");
        let table = docs.lines().skip_while(|line| *line != "| Model | Engine |").skip(2);
        let listed: Vec<&str> = (table.take_while(|line| line.starts_with('|')))
            .filter_map(|line| line.split("](").next())
            .collect();
        let rules = RULES.iter().map(|rule| (rule.reason, rule.engine.name()));
        let rows = [(Route::BLOCKS.reason, Route::BLOCKS.engine)].into_iter().chain(rules);
        let rows = rows.map(|(reason, engine)| format!("| {reason} | [`{engine}`"));
        assert_eq!(listed, rows.collect::<Vec<_>>());
    }
}
