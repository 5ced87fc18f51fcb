//! Which packages of a Debian control file have their dependencies met, which only through a cycle, and what breaks if
//! one is removed? `rules.rs` decides that; the rest reads the file and words the answers.
//!
//! ```text
//! cargo run --example installable -- /var/lib/dpkg/status --remove zlib1g
//! ```

mod architecture;
mod archive;
mod command;
mod control;
mod decode;
mod explain;
mod package;
mod relation;
mod report;
mod rules;
mod version;

use std::io::{self, Write};
use std::process::ExitCode;

fn main() -> ExitCode {
    let options = command::Options::parse(std::env::args_os().skip(1));
    match options.and_then(|options| command::run(options, &mut io::stdout())) {
        Ok(()) => ExitCode::SUCCESS,
        Err(message) => {
            // Unlike `eprintln!`, this does not panic if standard error is closed too.
            let _ = writeln!(io::stderr(), "error: {message}");
            ExitCode::FAILURE
        }
    }
}
