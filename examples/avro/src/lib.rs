//! Says whether all, some or none of the data of one Avro schema can be read with another, by the schema resolution of
//! the Avro specification. `rules.rs` decides that, on `apache_avro::Schema` itself.

pub mod command;
#[path = "../../schema/decode.rs"]
mod decode;
mod file;
mod matching;
mod names;
mod problem;
mod rules;
mod types;

pub use names::{BadName, Names};
pub use problem::{Problem, Step};
pub use rules::{Readable, Resolution, ResolutionGoal, ResolutionSolver};
