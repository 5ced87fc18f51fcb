//! The examples give the answers that their definitions call for.

mod installable;
mod lambda;
mod sessions;
mod small;
mod subtyping;

type Test = Result<(), Box<dyn std::error::Error>>;
