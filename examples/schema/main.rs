//! Lists every change that makes a JSON Schema reject what it used to accept. `rules.rs` decides that; the rest reads
//! the files.
//!
//! ```text
//! cargo run --release --example schema -- old.json new.json --html changes.html
//! ```

mod arena;
mod case;
mod cases;
mod command;
mod decode;
mod dialect;
mod file;
mod keywords;
mod pairs;
mod pattern;
mod range;
mod read;
mod reference;
mod rules;
mod schema;
mod unevaluated;
mod wording;

use std::io::{self, Write};
use std::process::ExitCode;

fn main() -> ExitCode {
    match command::run(std::env::args_os().skip(1), &mut io::stdout()) {
        Ok(status) => ExitCode::from(status),
        Err(message) => {
            // Unlike `eprintln!`, this does not panic if standard error is closed too.
            let _ = writeln!(io::stderr(), "error: {message}");
            ExitCode::from(2)
        }
    }
}
