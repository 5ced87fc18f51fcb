//! Blocks that use the predicates of other blocks.
//!
//! A solver's blocks form a tree, by the fields that hold them. They share one table, in which each has a stretch of the
//! predicates and of the groups. So the engine and the evidence know no blocks: an imported predicate is one of an earlier
//! group. Only two things depend on the tree, and [`Imports`] does both.
//!
//! - Rules are reached through the trait objects of their own block. [`Module`] hands those out from functions that are
//!   not generic, so that they are compiled in the crate of that block.
//! - Goals, faults and proofs change their type on the way up, field by field. A [`Route`] does that for one judgment.

mod checked;
mod holder;
mod layout;
mod list;
mod route;
mod signature;

pub use checked::{Checked, has_block, is_judgment, is_judgment_in};
pub use holder::Holder;
pub use layout::Layout;
pub use list::{Field, Imports};
pub use route::{Here, Owner, Route, Through};
pub use signature::Signature;

use super::proof::Harvest;
use super::replay::Replayable;
use super::verify::Verifiable;
use crate::engine::{Block, Predicates};
use crate::rules::{GroupInfo, Place, PredicateInfo, System, Uses};

/// A block, together with those that it imports.
pub trait Module: System {
    type Imports: Imports<Self>;
    /// The parts of a proof: one for each of its groups, and those of each block that it imports.
    type Stores;

    const SIZE: Place =
        Place { predicate: Self::PREDICATES.len(), group: Self::GROUPS.len() }.plus(Self::Imports::SIZE);
    /// What any of its groups has. Behind a test of this, code is not even compiled for a block that has no use for it.
    const USES: Uses = Uses::of(Self::GROUPS).with(Self::Imports::USES);

    /// The predicates and the groups of its solver. A block with imports overrides this, with a [`Layout`].
    #[inline(always)]
    fn layout() -> (&'static [PredicateInfo], &'static [GroupInfo]) {
        (Self::PREDICATES, Self::GROUPS)
    }

    fn stores(harvest: &Harvest<'_, Self>) -> Self::Stores;

    /// A block that other crates can import overrides these three with the same bodies, so that it has the code.
    fn searchable(block: &Block<'_, Self>, visit: SearchVisit<'_>) {
        Self::Imports::searchable(block, visit);
    }

    fn replayable(block: &Block<'_, Self>, visit: ReplayVisit<'_>) {
        Self::Imports::replayable(block, visit);
    }

    fn verifiable(block: &Block<'_, Self>, visit: VerifyVisit<'_>) {
        Self::Imports::verifiable(block, visit);
    }
}

/// Each asks to be shown the block of a predicate. They are apart, so that a program links only what it asks for.
pub struct SearchVisit<'a>(pub(super) usize, pub(super) &'a mut dyn FnMut(&dyn Predicates));
pub struct ReplayVisit<'a>(pub(super) usize, pub(super) &'a mut dyn FnMut(&dyn Replayable));
pub struct VerifyVisit<'a>(pub(super) usize, pub(super) &'a mut dyn FnMut(&dyn Verifiable));

/// The block that the `N`th of the importing fields holds.
pub trait Import<const N: usize>: Module {
    type Inner: Module;

    /// Where that starts, from the start of this block.
    const PLACE: Place;

    fn system(&self) -> &Self::Inner;
    fn values(all: &Self::Values) -> &<Self::Inner as System>::Values;
    fn stores_of(all: &Self::Stores) -> &<Self::Inner as Module>::Stores;

    fn wrap(goal: <Self::Inner as System>::Goal) -> Self::Goal;
    fn peek(goal: &Self::Goal) -> Option<&<Self::Inner as System>::Goal>;

    fn fault(fault: <Self::Inner as System>::Fault) -> Self::Fault;
    fn segment(segment: <Self::Inner as System>::Segment) -> Self::Segment;
}

pub(super) fn inner<'a, S: Import<N>, const N: usize>(block: &Block<'a, S>) -> Block<'a, S::Inner> {
    Block { system: block.system.system(), values: S::values(block.values), first: block.first + S::PLACE.predicate }
}
