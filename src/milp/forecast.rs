//! Whether a model suits lowdim, judged from a few sizes.
//!
//! Two sizes rule the work. A table over the rows has about `Π (2Δₖ + 1)` states, however many
//! columns there are. A search over the columns has at most as many points as the box, however
//! many rows there are. A model is easy when either is small. And where a few rows are
//! inequalities, reduced costs prune so much that the size of the entries hardly counts.

/// Whether lowdim suits a model. It is a forecast from the model's shape, not a promise.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Fit {
    /// The kind of model that lowdim is made for.
    Good,
    /// It may be quick or slow. Set a time limit.
    Fair,
    /// A general solver is likely to do better.
    Poor,
}

impl Fit {
    /// The name in reports.
    pub fn name(self) -> &'static str {
        match self {
            Self::Good => "good",
            Self::Fair => "fair",
            Self::Poor => "poor",
        }
    }

    /// Good up to the first limit, and fair up to the second.
    fn of(size: f64, [good, fair]: [f64; 2]) -> Self {
        match size {
            _ if size <= good => Self::Good,
            _ if size <= fair => Self::Fair,
            _ => Self::Poor,
        }
    }
}

/// The most that is good, and fair. `make cliffs` counts the proofs under each verdict.
const TABLE_BITS: [f64; 2] = [28.0, 58.0];
const TABLE_ROWS: [f64; 2] = [6.0, 10.0];
const LOOSE_ROWS: [f64; 2] = [3.0, 10.0];
const BOX_BITS: [f64; 2] = [42.0, 64.0];
const LATTICE_COLUMNS: [f64; 2] = [12.0, 30.0];
const BASIS_BITS: [f64; 2] = [14.0, 24.0];
const BLOCK_ROWS: [f64; 2] = [1000.0, 10_000.0];

/// The sizes that the forecast rests on. Bits are logarithms to base 2.
#[derive(Default)]
pub(super) struct Shape {
    pub columns: usize,
    pub complex_columns: usize,
    /// For each row that holds a simple column, its largest such entry.
    pub row_deltas: Vec<f64>,
    /// Of the number of points in the box.
    pub box_bits: f64,
    pub block_rows: usize,
    /// Whether the engine tries every basis.
    pub enumerates: bool,
    /// Whether each row has one side, and there are costs.
    pub is_loose: bool,
}

impl Shape {
    /// The verdict and its reason: the easiest route, unless some burden is worse.
    pub fn forecast(&self) -> (Fit, String) {
        let columns = self.columns;
        let mut verdict = self.by_table();
        // Each point costs a linear program where the continuous block has rows of its own.
        let per_point = (1.0 + (self.block_rows as f64).powi(3)).log2();
        let by_box = (
            Fit::of(self.box_bits + per_point, BOX_BITS),
            format!("the box holds only about 2^{:.0} points", self.box_bits),
        );
        let by_lattice = (
            Fit::of(columns as f64, LATTICE_COLUMNS),
            format!("there are only {}", counted(columns, "integer column")),
        );
        let rows = self.row_deltas.len();
        let by_bounds = (
            if self.is_loose { Fit::of(rows as f64, LOOSE_ROWS) } else { Fit::Poor },
            format!("the integer variables meet in {} with room to spare", counted(rows, "row")),
        );
        let routes = if self.enumerates { vec![] } else { vec![by_lattice, by_box, by_bounds] };
        for route in routes {
            if route.0 < verdict.0 {
                verdict = route;
            }
        }
        for burden in [self.by_bases(), self.by_block()] {
            if burden.0 > verdict.0 {
                verdict = burden;
            }
        }
        verdict
    }

    fn by_table(&self) -> (Fit, String) {
        let rows = self.row_deltas.len();
        let bits: f64 = self.row_deltas.iter().map(|delta| (2.0 * delta + 1.0).log2()).sum();
        let fit = Fit::of(rows as f64, TABLE_ROWS).max(Fit::of(bits, TABLE_BITS));
        let (complex, rows_text) =
            (Fit::of(self.complex_columns as f64, LATTICE_COLUMNS), counted(rows, "row"));
        match fit {
            _ if complex > fit || rows == 0 && self.complex_columns > 0 => (
                complex,
                format!(
                    "lattice branching runs on {}",
                    counted(self.complex_columns, "complex column")
                ),
            ),
            _ if rows == 0 => (fit, "no row couples the integer variables".into()),
            _ if rows == 1 && !self.enumerates => {
                (complex, "the integer variables meet in one row".into())
            }
            Fit::Good => {
                (fit, format!("the integer variables meet in {rows_text} with small entries"))
            }
            _ => (
                fit,
                format!(
                    "the integer variables meet in {rows_text}, which span about 2^{bits:.0} states"
                ),
            ),
        }
    }

    fn by_bases(&self) -> (Fit, String) {
        let (n, m) = (self.columns, self.row_deltas.len().min(self.columns));
        let bits: f64 = (0..m).map(|k| ((n - k) as f64 / (k + 1) as f64).log2()).sum();
        let fit = if self.enumerates { Fit::of(bits, BASIS_BITS) } else { Fit::Good };
        (fit, format!("an oracle must be asked about each of up to 2^{bits:.0} bases"))
    }

    fn by_block(&self) -> (Fit, String) {
        let rows = self.block_rows;
        (
            Fit::of(rows as f64, BLOCK_ROWS),
            format!("a linear program of {rows} rows must be solved exactly"),
        )
    }
}

fn counted(count: usize, thing: &str) -> String {
    format!("{count} {thing}{}", if count == 1 { "" } else { "s" })
}
