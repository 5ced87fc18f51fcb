pub use std::fmt::format;
pub use std::string::String;
pub use std::sync::Arc;
pub use std::vec::Vec;

pub use crate::engine::outside::{Allowance, Charges, amending, ample, paying, tuned};
pub use crate::engine::{Activity, Block, Tuning, owned_bytes};
pub use crate::evidence::SolverState;
pub use crate::evidence::imports::{
    Checked, Field, Here, Holder, Import, Imports, Layout, Module, Owner, ReplayVisit, SearchVisit, Signature, Through,
    VerifyVisit, has_block, is_judgment, is_judgment_in,
};
pub use crate::evidence::proof::{
    AnyProof, Declared, Erase, Harvest, Inference, Predicate, Reader, RuleEnum, Shared, Store,
};
pub use crate::evidence::verify::{CheckInd, CheckStep, Claim};
pub use crate::query::{query, settled};
pub use crate::render::debug_rule;
pub use crate::rules::{
    Abridged, Call, Conclusion, DebugItem, Duplicate, Facts, Feed, Flow, GroupInfo, IntoOwn, IntoText, ItemText, Key,
    Kind, KnownOutput, Moved, Observed, OpaqueItem, Operand, Place, PredicateInfo, Premise, Priority, RuleInfo, Same,
    Shape, Show, Sink, SiteKind, Solutions, Sorted, Spare, Strict, System, Tasks, Text, Texts, Uses, Value, Values,
    Visitor, cut, into_string, join, site, source, write_judgment,
};
pub use crate::rules::{Comparable, Expected, Keyed, RustFunction, SharedPointer, key};

/// `undecided`, with another text for its latest judgment, given the name of the predicate.
pub fn reworded(undecided: crate::Undecided, latest: impl FnOnce(&str) -> String) -> crate::Undecided {
    let Some(predicate) = undecided.predicate() else { return undecided };
    undecided.within(predicate, latest(predicate))
}

/// `undecided`, with another limit as its reason.
pub fn restated(undecided: crate::Undecided, limit: crate::Limit) -> crate::Undecided {
    let restated = crate::Undecided::at(limit);
    undecided.predicate().into_iter().fold(restated, |restated, predicate| restated.within(predicate, String::new()))
}

/// What [`Limits::depth`](crate::Limits::depth) has set.
pub fn max_depth(limits: &crate::Limits) -> Option<u64> {
    crate::engine::Meter::new(limits).max_depth()
}

/// The nodes below `count`, by strongly connected component.
pub fn components<I: Iterator<Item = u32>>(count: usize, successors: impl Fn(u32) -> I) -> Vec<Vec<u32>> {
    let mut nodes = Vec::from_iter(0..count as u32);
    let ends = crate::engine::Components::new(count).sort(&mut nodes, successors);
    let starts = std::iter::once(&0).chain(&ends);
    starts.zip(&ends).map(|(&start, &end)| nodes[start as usize..end as usize].to_vec()).collect()
}

/// How much of an activity a solver has done.
pub fn count(solver: &mut impl crate::Solver, activity: Activity) -> u64 {
    solver.__state_mut().count(activity)
}

/// For a `match` arm that the runtime never takes.
#[cold]
pub fn mismatch() -> ! {
    unreachable!("a value of one predicate was passed for another")
}
