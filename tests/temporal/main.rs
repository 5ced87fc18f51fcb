//! `corules::temporal`, against definitions that do not use it.

mod budget;
mod depth;
mod fairness;
mod formulas;
mod graph;
mod infinite;
mod interface;
mod lists;
mod printing;
mod scale;
mod sharing;
mod systems;
mod tableau;

type Test = Result<(), corules::Undecided>;
