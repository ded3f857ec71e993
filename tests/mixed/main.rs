//! Continuous blocks and general mixed-integer programs.

mod block;
mod disjunctions;
mod programs;
mod quadratic;
mod reference;
mod separation;
mod structure;
