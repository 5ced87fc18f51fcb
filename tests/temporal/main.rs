//! `corules::temporal`, against definitions that do not use it.

mod budget;
mod depth;
mod fairness;
mod formulas;
mod graph;
mod infinite;
mod interface;
mod lists;
#[cfg(feature = "rayon")]
mod parallel;
mod printing;
mod scale;
mod sharing;
mod simulation;
mod symmetry;
mod systems;
mod tableau;

type Test = Result<(), corules::Undecided>;
