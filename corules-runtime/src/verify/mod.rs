//! Checks a proof by replaying each node against its rule. No table is trusted, except for negated premises.

mod claim;
mod cohort;
mod inspector;
mod matcher;

use std::collections::VecDeque;

use foldhash::fast::RandomState;
use hashbrown::HashSet;

pub use claim::{CheckInd, CheckStep, Claim, Proof};

use crate::budget::Meter;
use crate::contract::System;
use crate::proof::Invalid;
use crate::solve::Group;
use claim::Parts;
use inspector::Inspector;

/// Checks every derivation whole, and every witness that is fewer than `depth` unfoldings from the root.
pub(crate) fn verify<S: System>(
    system: &S,
    groups: &mut [Group<S>],
    meter: &Meter<'_>,
    root: Claim<'_, S>,
    depth: usize,
) -> Result<(), Invalid> {
    let mut inspector = Inspector::new(system, groups, meter);
    let walked = walk(&mut inspector, root, depth);
    inspector.finish(walked)
}

fn walk<'c, S: System>(
    inspector: &mut Inspector<'_, '_, 'c, S>,
    root: Claim<'c, S>,
    depth: usize,
) -> Result<(), Invalid> {
    // A derivation is known by its address: by its judgment, a circular forgery would pass. Keeping it alive keeps
    // the address from being used again.
    let (mut derivations, mut alive) = (HashSet::<usize, RandomState>::default(), Vec::new());
    let mut witnesses = HashSet::<Parts<S>, RandomState>::default();
    // Nearest first, so that a witness that is met twice is checked to the greater of its two depths.
    let mut queue = VecDeque::from([(root, 0)]);
    while let Some((claim, distance)) = queue.pop_front() {
        let address = claim.0.address();
        let is_new = match address {
            Some(address) => derivations.insert(address),
            None => distance < depth && witnesses.insert(claim.0.parts()),
        };
        if !is_new {
            continue;
        }
        let premises = inspector.inspect(&claim)?.into_premises();
        if address.is_some() {
            premises.rev().for_each(|premise| queue.push_front((premise, distance)));
            alive.push(claim);
        } else {
            queue.extend(premises.map(|premise| (premise, distance + 1)));
            claim.0.claimed_bound().into_iter().for_each(|bound| queue.push_front((bound, distance)));
        }
    }
    Ok(())
}
