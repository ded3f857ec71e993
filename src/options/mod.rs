//! The options of a solve, as fields and by name.

mod switches;
mod table;

use std::num::NonZeroUsize;
use std::time::Duration;

use num_traits::Signed;
#[doc(hidden)]
pub use switches::SWITCHES;
pub(crate) use switches::Switch;
pub use table::{OPTIONS, OptionInfo, OptionKind};

use crate::number::Rational;

/// The longest list that [`Options::within`] gives without [`Options::solutions`].
pub const MOST_WITHIN: usize = 10_000;

/// Which engine runs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// `Core` where g allows it, and otherwise `Enumerate`.
    #[default]
    Auto,
    /// One relaxation and a search around it. g must be convex, or made of convex pieces.
    Core,
    /// One search for each basis, touching g only through an oracle.
    Enumerate,
}

/// How the dynamic program stores its states.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum DpForm {
    /// By estimated cost.
    #[default]
    Auto,
    /// One bit for each offset, wherever steps are free and the table fits.
    Bitset,
    /// One cost for each offset, wherever the table fits.
    Dense,
    /// Sorted lists of the offsets reached.
    Sparse,
}

/// The options of a solve. Start from [`Options::default`] and set fields.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Options {
    /// Which engine runs.
    pub method: Method,
    /// Stop after this long.
    pub time_limit: Option<Duration>,
    /// The bytes that the search may hold, beyond the model itself.
    pub memory_limit: usize,
    /// The threads that may work, at least 1.
    pub threads: usize,
    /// Seek only points strictly better than this, in the model's own sense.
    pub cutoff: Option<Rational>,
    /// The relative error allowed in values that are doubles: callbacks and fractional powers.
    pub tolerance: f64,
    /// Anything but `Auto` also keeps models away from the one-row and lattice searches.
    pub dp_form: DpForm,
    /// Stop once `|objective − bound| ≤ gap · |objective|`. A list is proved whatever this is.
    pub gap: Rational,
    /// List this many of the best points that differ in an integer variable.
    pub solutions: Option<NonZeroUsize>,
    /// List only points whose objective is within this of the optimum. It is not negative.
    pub within: Option<Rational>,
    pub(crate) off: switches::Switches,
}

impl Options {
    pub(crate) fn is_on(&self, switch: Switch) -> bool {
        !self.off.contains(switch)
    }

    pub(crate) fn has_gap(&self) -> bool {
        self.gap.is_positive() && !self.asks_for_list()
    }

    pub(crate) fn asks_for_list(&self) -> bool {
        self.solutions.is_some() || self.within.is_some()
    }
}

impl Default for Options {
    fn default() -> Self {
        Self {
            method: Method::Auto,
            time_limit: None,
            memory_limit: 1536 << 20,
            threads: 1,
            cutoff: None,
            tolerance: 1e-9,
            dp_form: DpForm::Auto,
            gap: Rational::default(),
            solutions: None,
            within: None,
            off: switches::Switches::default(),
        }
    }
}
