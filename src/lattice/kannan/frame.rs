//! The lattice of a node, reduced to fit its body.
//!
//! In a basis that is reduced in the norm of the body's ellipsoid, one of two things holds, and
//! Lenstra's algorithm rests on this. Either rounding the centre gives an integer point inside the
//! body, or some coordinate takes only a few whole values on it.
//!
//! For an LLL basis "a few" is `2^O(n)`. Where it does turn out to be many, the basis is made an
//! HKZ one, as Kannan does. If rounding in that fails too, a shortest vector of the dual lattice
//! has a width of `O(n^1.5)` on the ellipsoid, which bounds the tree by `n^O(n)` hyperplanes.

use std::sync::Arc;

use super::centre::{Gauge, gauges};
use super::slab::{Form, Fraction};
use super::tableau::Tableau;
use crate::control::{Control, Halt};
use crate::lattice::coset::Coset;
use crate::lattice::int::{Int, add_multiple, dot};
use crate::lattice::reduction::{Reduction, Weight};
use crate::options::Switch;

/// Points off the lattice are taken from a grid this much finer, which keeps cuts short.
const FINE_GRID: i64 = 256;

/// An LLL basis is not good enough if no coordinate has a smaller `log_width` than this.
const WIDE: f64 = 2.0;
/// In more dimensions than this, one HKZ basis costs as much as thousands of nodes.
const MOST_EXACT: usize = 32;
/// From this many dimensions on, and down to this depth, the subtree of a node repays exact
/// directions even where LLL's are flat.
const LEAST_REPAID: usize = 20;
const DEEPEST_REPAID: usize = 1;

/// A coordinate of the lattice.
#[derive(Clone, Debug)]
pub(super) struct Direction {
    pub form: Arc<Form>,
    /// The binary logarithm of how far it varies from the centre on the inner ellipsoid.
    pub log_width: f64,
}

#[derive(Clone, Debug)]
pub(super) struct Frame {
    /// Holds every integer point of the node. `None` stands for all integer points.
    pub coset: Option<Coset>,
    /// The coordinates, from the flattest up.
    pub directions: Vec<Direction>,
}

/// Where to look for an integer point inside the body.
pub(super) struct Aim<'a> {
    /// The point's objective must be able to lie below this.
    pub level: Option<&'a Fraction>,
    /// The height of the body above the vertex.
    pub room: Option<&'a Fraction>,
    /// How many times the way from the vertex to the centre may be halved.
    pub boldness: i64,
    /// The dimensions that branching has taken away.
    pub depth: usize,
}

impl Frame {
    /// The variables themselves, taken to be equally wide.
    pub fn of_variables(count: usize, log_width: f64) -> Self {
        let directions = (0..count).map(|j| Direction { form: Form::variable(j), log_width });
        Self { coset: None, directions: directions.collect() }
    }

    /// About how much memory it holds that others do not share.
    pub fn bytes(&self) -> usize {
        let count = self.coset.as_ref().map_or(0, |coset| coset.origin.len());
        4 * (self.directions.len() + 1) * count * size_of::<Int>()
    }

    /// The integer points of this frame that meet every equation of `tableau`, if there are any.
    pub fn coset_for(
        &self,
        tableau: &Tableau,
        control: Control<'_>,
    ) -> Result<Option<Coset>, Halt> {
        let everything = || Coset::everything(self.directions.len());
        let mut coset = self.coset.clone().unwrap_or_else(everything);
        for slab in tableau.slabs() {
            if let Some(value) = slab.fixed_value()
                && !coset.restrict(|x| slab.form.at(x), value, control)?
            {
                return Ok(None);
            }
        }
        Ok(Some(coset))
    }

    /// Reduces `coset` to fit the body of `tableau`, and tries to find an integer point inside.
    pub fn fit(
        mut coset: Coset,
        tableau: &mut Tableau,
        aim: &Aim<'_>,
        control: Control<'_>,
    ) -> Result<(Self, Option<Vec<Int>>), Halt> {
        let gauges = gauges(tableau, aim.room, control)?;
        for (row, gauge) in tableau.rows.iter_mut().zip(&gauges) {
            row.slab.relevance = row.slab.relevance.map(|_| gauge.leverage);
        }
        let count = coset.origin.len();
        let view = View::new(tableau, &gauges, &coset.origin);
        for vector in coset.basis.vectors.iter_mut().chain([&mut coset.origin]) {
            control.spend(view.work)?;
            view.extend(vector);
        }
        let mut reduction = Reduction::of(&mut coset.basis, &view.weights, control)?;
        let rank = reduction.rank();
        let may_be_exact =
            (2..=MOST_EXACT).contains(&rank) && control.options().is_on(Switch::LatticeHkz);
        let round = |reduction: &Reduction<'_>, flattest: f64| {
            // The body shrunk toward the vertex is still inside, and has better objectives.
            let mut halvings = aim.boldness.min((flattest as i64).saturating_add(2)).max(0);
            for retreat in 0.. {
                let point = view.nearest(&coset.origin, halvings, reduction, control)?;
                if tableau.admits(&point[..count], aim.level) {
                    return Ok(Some(point));
                } else if halvings == 0 {
                    break;
                }
                halvings = (halvings - (1 << (retreat / 2))).max(0);
            }
            Ok::<_, Halt>(None)
        };
        let mut log_widths = reduction.log_widths();
        let flattest = log_widths.iter().copied().fold(f64::INFINITY, f64::min);
        let mut inside = round(&reduction, flattest)?;
        let is_wide = may_be_exact && inside.is_none() && flattest > WIDE;
        if is_wide {
            reduction = reduction.strengthen(control)?;
            (log_widths, inside) = (reduction.log_widths(), round(&reduction, flattest)?);
        }
        let is_repaid = may_be_exact && rank >= LEAST_REPAID && aim.depth <= DEEPEST_REPAID;
        let forms = if inside.is_none() && (is_wide || is_repaid) {
            reduction.flattest(control)?
        } else {
            coset.basis.duals.iter().cloned().zip(log_widths).collect()
        };
        coset.origin = inside.clone().unwrap_or(coset.origin);
        let vectors = coset.basis.vectors.iter_mut().chain([&mut coset.origin]);
        vectors.chain(&mut inside).for_each(|vector| vector.truncate(count));
        let direction = |(form, log_width): (Vec<Int>, f64)| Direction {
            form: Form::direction(&form),
            log_width,
        };
        let mut directions: Vec<_> = forms.into_iter().map(direction).collect();
        directions.sort_by(|a, b| a.log_width.total_cmp(&b.log_width));
        Ok((Self { coset: Some(coset), directions }, inside))
    }

    /// A point of a fine grid near `vertex / denominator`, as numerators and their denominator.
    pub fn near(&self, vertex: &[Int], denominator: &Int) -> (Vec<Int>, Int) {
        let grid = Int::from(&FINE_GRID);
        let on_grid = |value: &Int| (value * &grid).div_round(denominator);
        let Some(Coset { origin, basis }) = &self.coset else {
            return (vertex.iter().map(on_grid).collect(), grid);
        };
        let mut offset = vertex.to_vec();
        add_multiple(&mut offset, &-denominator, origin);
        let mut point: Vec<Int> = origin.iter().map(|value| value * &grid).collect();
        for (vector, dual) in basis.vectors.iter().zip(&basis.duals) {
            add_multiple(&mut point, &on_grid(&dot(dual, &offset)), vector);
        }
        (point, grid)
    }
}

/// Points as the values of all forms on them: first the variables, then the others.
struct View<'a> {
    others: Vec<&'a Form>,
    weights: Vec<Weight>,
    /// Each form at the vertex and its change from there to the centre, times the denominator.
    paths: Vec<(Int, Int)>,
    denominator: &'a Int,
    /// The work of evaluating every form.
    work: u64,
}

impl<'a> View<'a> {
    fn new(tableau: &'a Tableau, gauges: &[Gauge], origin: &[Int]) -> Self {
        let (denominator, objective) = (&tableau.denominator, &tableau.objective);
        let mut view = Self {
            others: Vec::new(),
            weights: vec![Weight::ONE; origin.len()],
            paths: origin.iter().map(|value| (value * denominator, Int::ZERO)).collect(),
            denominator,
            work: 0,
        };
        let rows = tableau.rows.iter().map(|row| (&row.slab, row.value.clone()));
        let columns = tableau.columns.iter().map(|c| (&c.slab, &c.value * denominator));
        let slabs = rows.chain(columns).chain([(&objective.slab, objective.value.clone())]);
        let rise = gauges.last().map_or(&Int::ZERO, |gauge| &gauge.shift);
        for (k, ((slab, value), gauge)) in slabs.zip(gauges).enumerate() {
            let form = &*slab.form;
            let path = (
                &value - &(&form.height * &objective.value),
                &gauge.shift - &(&form.height * rise),
            );
            if let Some(j) = form.as_variable().filter(|_| k + 1 < gauges.len()) {
                (view.weights[j], view.paths[j]) = (gauge.weight, path);
            } else if !form.terms.is_empty() {
                view.work += form.terms.len() as u64 * form.terms[0].1.work();
                view.others.push(form);
                view.weights.push(gauge.weight);
                view.paths.push(path);
            }
        }
        view
    }

    fn extend(&self, vector: &mut Vec<Int>) {
        for form in &self.others {
            vector.push(form.at(vector));
        }
    }

    /// The lattice point near the one that lies `2^−halvings` of the way from vertex to centre.
    fn nearest(
        &self,
        origin: &[Int],
        halvings: i64,
        reduction: &Reduction<'_>,
        control: Control<'_>,
    ) -> Result<Vec<Int>, Halt> {
        control.spend(self.work + 8 * self.paths.len() as u64 * self.denominator.work())?;
        let parts = Int::from_double(1.0, halvings);
        let along = |(start, shift): &(Int, Int)| {
            (start + &shift.div_floor(&parts)).div_round(self.denominator)
        };
        let target: Vec<Int> = self.paths.iter().map(along).collect();
        let mut offset: Vec<Int> = origin.iter().zip(&target).map(|(a, b)| a - b).collect();
        reduction.shorten(&mut offset, control)?;
        Ok(offset.iter().zip(&target).map(|(a, b)| a + b).collect())
    }
}
