//! ```text
//! cargo run --manifest-path examples/avro/Cargo.toml -- writer.avsc reader.avsc
//! ```

use std::io::{self, Write};
use std::panic;
use std::process::ExitCode;

fn main() -> ExitCode {
    // A panic in the parser is caught, and becomes an error that names the file.
    let report = panic::take_hook();
    panic::set_hook(Box::new(move |info| {
        if !info.location().is_some_and(|at| at.file().contains("apache-avro")) {
            report(info);
        }
    }));
    match avro::command::run(std::env::args_os().skip(1), &mut io::stdout()) {
        Ok(status) => ExitCode::from(status),
        Err(message) => {
            // Unlike `eprintln!`, this does not panic if standard error is closed too.
            let _ = writeln!(io::stderr(), "error: {message}");
            ExitCode::from(2)
        }
    }
}
