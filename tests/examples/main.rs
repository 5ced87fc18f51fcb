//! The examples give the answers that their definitions call for.

mod dataflow;
mod installable;
mod lambda;
mod permissions;
mod schema;
mod sessions;
mod small;
mod subtyping;
mod thesis;
mod traits;

type Test = Result<(), Box<dyn std::error::Error>>;
