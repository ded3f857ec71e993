//! A switch for each search and special case, so that its worth can be measured.
//!
//! Turning any one off may cost time, and never changes an answer. `bench/ablation.py` turns each
//! off in turn, with `--option off=NAME`. The switches are no part of the stable interface.

use crate::Error;

macro_rules! switches {
    ($($variant:ident $name:literal,)*) => {
        /// A search or special case that can be turned off.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Switch {
            $($variant,)*
        }

        /// The name of each switch.
        pub const SWITCHES: &[&str] = &[$($name,)*];
    };
}

switches! {
    Sample "presolve.sample",
    Rows "presolve.rows",
    Merge "presolve.merge",
    Parts "parts",

    Blocks "blocks",
    BlocksBeam "blocks.beam",
    BlocksJoin "blocks.join",
    BlocksPlain "blocks.plain",
    BlocksSurrogate "blocks.surrogate",

    Knapsack "knapsack",
    KnapsackCount "knapsack.count",
    KnapsackDense "knapsack.dense",
    KnapsackHalves "knapsack.halves",
    KnapsackLookup "knapsack.lookup",
    KnapsackResidues "knapsack.residues",
    KnapsackRounded "knapsack.rounded",

    KernelLattice "kernel_lattice",
    KernelLatticeSubsetSum "kernel_lattice.subset_sum",

    LatticeHkz "lattice.hkz",

    Complex "complex",
    ComplexFarBounds "complex.far_bounds",
    ComplexPlain "complex.plain",
    ComplexRival "complex.rival",

    Thin "thin",

    LinearRounds "linear.rounds",
    LinearBranching "linear.branching",
    LinearTable "linear.table",
    LinearLenstra "linear.lenstra",
    LinearGomory "linear.gomory",
    LinearReach "linear.reach",
    LinearRestart "linear.restart",
    LinearSample "linear.sample",

    ConvexIdeal "convex.ideal",
    ConvexOptimistic "convex.optimistic",
    ConvexOverImages "convex.over_images",
    ConvexOverColumns "convex.over_columns",
    ConvexMenus "convex.menus",
    ConvexLenstra "convex.lenstra",
}

const _: () = assert!(SWITCHES.len() <= u64::BITS as usize);

/// The switches that are off.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Switches(u64);

impl Switches {
    /// From names with commas between them.
    pub fn parse(names: &str) -> Result<Self, Error> {
        let bit = |name: &str| match SWITCHES.iter().position(|known| *known == name) {
            Some(index) => Ok(1 << index),
            None => Err(Error::invalid(format!("off takes these: {}", SWITCHES.join(", ")))),
        };
        names.split(',').try_fold(Self(0), |off, name| Ok(Self(off.0 | bit(name)?)))
    }

    pub fn contains(self, switch: Switch) -> bool {
        self.0 >> switch as u32 & 1 == 1
    }
}
