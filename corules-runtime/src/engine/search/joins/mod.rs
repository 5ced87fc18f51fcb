//! The part of a search that is particular to joined groups.
//!
//! A rule's conclusion is an *offer*, which counts once its premises hold. A call takes its offers in during its turn,
//! and then *commits* the new value, which wakes the rules that read it.

mod cells;
mod chronicle;
mod holding;
mod offers;
mod warming;

pub(super) use cells::Joins;
pub(super) use warming::WARMED;
