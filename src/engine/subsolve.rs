//! What an engine is handed where it has subproblems of any kind.

use crate::control::{Halt, Search, Verdict};
use crate::model::{Columns, Term};

/// The whole pipeline, from presolve on. Its third argument names the complex columns, or leaves
/// them to the route.
pub(crate) type Subsolve =
    fn(Columns<'_>, &[Term], Option<&[usize]>, &mut Search<'_>) -> Result<Verdict, Halt>;
