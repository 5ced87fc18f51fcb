//! The way from a block to the one that declares a judgment.

use std::marker::PhantomData;

use super::{Import, Module};
use crate::evidence::proof::Predicate;
use crate::evidence::verify::Claim;
use crate::rules::System;

/// The block that declares `J`, which is a predicate of `S`.
pub type Owner<S, J> = <<J as Predicate<S>>::Route as Route<S>>::Owner;

pub trait Route<S: Module> {
    type Owner: Module;

    /// The index of the owner's first predicate, from the start of `S`.
    const FIRST: usize;

    fn values<'a>(all: &'a S::Values) -> &'a <Self::Owner as System>::Values
    where
        S: 'a;
    fn stores<'a>(all: &'a S::Stores) -> &'a <Self::Owner as Module>::Stores
    where
        S: 'a;
    fn wrap(goal: <Self::Owner as System>::Goal) -> S::Goal;

    /// Panics on a goal of another block.
    fn unwrap(goal: S::Goal) -> <Self::Owner as System>::Goal;

    fn claim<'a>(claim: Claim<'a, Self::Owner>) -> Claim<'a, S>
    where
        S: 'a;
}

/// For a block's own judgments.
pub struct Here;

impl<S: Module> Route<S> for Here {
    type Owner = S;

    const FIRST: usize = 0;

    fn values<'a>(all: &'a S::Values) -> &'a S::Values
    where
        S: 'a,
    {
        all
    }

    fn stores<'a>(all: &'a S::Stores) -> &'a S::Stores
    where
        S: 'a,
    {
        all
    }

    fn wrap(goal: S::Goal) -> S::Goal {
        goal
    }

    fn unwrap(goal: S::Goal) -> S::Goal {
        goal
    }

    fn claim<'a>(claim: Claim<'a, S>) -> Claim<'a, S>
    where
        S: 'a,
    {
        claim
    }
}

/// Into the `N`th importing field, and from there along `Rest`.
pub struct Through<const N: usize, Rest>(PhantomData<Rest>);

impl<S: Import<N>, const N: usize, Rest: Route<S::Inner>> Route<S> for Through<N, Rest> {
    type Owner = Rest::Owner;

    const FIRST: usize = S::PLACE.predicate + Rest::FIRST;

    fn values<'a>(all: &'a S::Values) -> &'a <Rest::Owner as System>::Values
    where
        S: 'a,
    {
        Rest::values(S::values(all))
    }

    fn stores<'a>(all: &'a S::Stores) -> &'a <Rest::Owner as Module>::Stores
    where
        S: 'a,
    {
        Rest::stores(S::stores_of(all))
    }

    fn wrap(goal: <Rest::Owner as System>::Goal) -> S::Goal {
        S::wrap(Rest::wrap(goal))
    }

    fn unwrap(goal: S::Goal) -> <Rest::Owner as System>::Goal {
        Rest::unwrap(S::peek(&goal).expect("the goal is of this field").clone())
    }

    fn claim<'a>(claim: Claim<'a, Rest::Owner>) -> Claim<'a, S>
    where
        S: 'a,
    {
        Claim::imported::<N>(Rest::claim(claim))
    }
}
