//! Linear temporal logic with fairness.
//!
//! A [`formula`] is negated and turned into an [`automaton`], which runs beside the system in their [`product`]. The
//! [`rules`] say that no fair run of that product is accepted. If one is, [`trace`] puts it together.

mod automaton;
mod debt;
mod fairness;
mod formula;
mod interner;
mod product;
mod property;
pub(super) mod rules;
mod trace;
mod view;

pub use self::debt::Debt;
pub use self::formula::Formula;
pub use self::product::Point;
pub use self::property::FormulaProperty;
