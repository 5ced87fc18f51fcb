//! What the macro and `dynamic` implement: predicates, groups and rule bodies. Nothing here knows an algorithm.
//!
//! Each rule is compiled once, to code that walks its instances from left to right and tells a [`Sink`] what it meets.

mod coercion;
mod facts;
mod function;
mod gather;
mod info;
mod keyed;
mod observe;
mod operands;
mod sink;
mod system;
mod tasks;
mod text;
mod tilde;
mod undecided;
mod value;
mod values;

pub use coercion::Expected;
pub(crate) use facts::Change;
pub use facts::Facts;
pub use function::RustFunction;
pub use gather::Solutions;
pub use info::{
    GroupInfo, Kind, Place, PredicateInfo, Priority, RuleInfo, Site, SiteInfo, SiteKind, Source, Uses, site, source,
};
pub use keyed::{Comparable, Keyed, SharedPointer, key};
pub use observe::Observe;
pub use operands::{KnownOutput, Operand, Spare};
pub use sink::{Conclusion, Fallible, Flow, Foralls, Halt, Lemmas, Premise, Premises, Shape, Sink};
pub(crate) use sink::{Filter, Outcome, next_fitting};
pub use system::{Call, Key, System, Visitor};
pub(crate) use tasks::Frame;
pub use tasks::{Moved, Router, Tasks};
pub use text::{
    Abridged, DebugItem, IntoOwn, IntoText, ItemText, OpaqueItem, Text, Texts, cut, into_string, write_judgment,
};
pub(crate) use text::{abridged, value_of};
pub use tilde::Observed;
pub use undecided::{Limit, Undecided};
pub use value::{Duplicate, Feed, Same, Show, Sorted, Strict, Value, join};
pub use values::Values;
pub(crate) use values::ValuesOf;

/// Its seed is random, so no result may depend on its order.
pub(crate) type HashMap<K, V> = hashbrown::HashMap<K, V, foldhash::fast::RandomState>;
pub(crate) type HashSet<T> = hashbrown::HashSet<T, foldhash::fast::RandomState>;
