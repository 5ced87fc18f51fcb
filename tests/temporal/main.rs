//! `corules::temporal`, against definitions that do not use it.

mod graph;
mod infinite;
mod interface;
mod lists;
mod scale;
mod systems;

type Test = Result<(), corules::Undecided>;
