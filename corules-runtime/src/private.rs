pub use std::sync::Arc;
pub use std::vec::Vec;

pub use crate::contract::{Flow, KnownOutput, Moved, Operand, Sink, Spare, System, Tasks, Want};
pub use crate::engine::Engine;
pub use crate::info::{GroupInfo, Kind, PredicateInfo, RuleInfo, SiteKind, site};
pub use crate::proof::{AnyProof, Erase, Harvest, Inference, Predicate, Reader, RuleEnum, Shared, Store};
pub use crate::query::query;
pub use crate::render::debug_rule;
pub use crate::text::{Abridged, DebugItem, ItemText, OpaqueItem, cut, write_judgment};
pub use crate::value::{Duplicate, Feed, Same, Show, Value};
pub use crate::verify::{CheckInd, CheckStep, Claim};

/// For a `match` arm that the runtime never takes.
#[cold]
pub fn mismatch() -> ! {
    unreachable!("a value of one predicate was passed for another")
}
