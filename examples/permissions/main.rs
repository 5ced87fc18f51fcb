//! Relationship-based access control: who may do what, and why. `rules.rs` decides that; the rest reads a model and a
//! script of grants, revocations and checks, and words the answers.
//!
//! ```text
//! cargo run --example permissions -- examples/permissions/sample.txt
//! ```

mod command;
mod definition;
mod explain;
mod model;
mod rules;
mod script;
mod source;
mod tuple;

use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

fn main() -> ExitCode {
    match command::run(std::env::args_os().skip(1), &mut BufWriter::new(io::stdout())) {
        Ok(()) => ExitCode::SUCCESS,
        Err(message) => {
            // Unlike `eprintln!`, this does not panic if standard error is closed too.
            let _ = writeln!(io::stderr(), "error: {message}");
            ExitCode::FAILURE
        }
    }
}
