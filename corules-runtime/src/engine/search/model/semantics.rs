//! What a model has to do for its sort of group. That is chosen at compile time, so a block links only what its groups need.

use super::Model;
use super::doubts::Undefinable;
use super::producers::WithOutputs;
use super::weights::Weighted;
use crate::engine::{Meaning, Meter, meaning};
use crate::rules::{GroupInfo, Kind, Uses};

pub(crate) struct Semantics {
    pub(super) meaning: Meaning,
    pub(super) bounded: Option<Bounded>,
    pub(super) outputs: Option<WithOutputs>,
    pub(super) weighted: Option<Weighted>,
    pub(super) undefinable: Option<Undefinable>,
}

/// For a group that [has a bound](GroupInfo::has_bound).
pub(super) struct Bounded {
    /// That of the bound alone.
    pub(super) meaning: Meaning,
    pub(super) advance: fn(&mut Model, &Meter<'_>),
}

impl Semantics {
    pub(crate) const fn of(group: &GroupInfo) -> Self {
        let bounded = Bounded { meaning: meaning(Kind::Inductive, false), advance: Model::advance_bound };
        Semantics {
            meaning: meaning(group.kind, group.has_negation),
            bounded: if group.has_bound() { Some(bounded) } else { None },
            outputs: if group.has_outputs { Some(WithOutputs::CODE) } else { None },
            weighted: if matches!(group.kind, Kind::Mixed) { Some(Weighted::CODE) } else { None },
            undefinable: if group.rests_on.has(Uses::NEGATION) { Some(Undefinable::CODE) } else { None },
        }
    }
}
