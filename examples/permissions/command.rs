//! The command line: from arguments to the answers, or to the message that says why there are none.

use std::ffi::OsString;
use std::io::{self, Write};

use super::explain;
use super::rules::Access;
use super::script::{Action, Script};
use super::source::Source;

const SAMPLE: &str = include_str!("sample.txt");

const USAGE: &str = "\
usage: permissions [FILE]...

Reads the files in order, with - for standard input, or else a sample. First comes the model, and then the script:

  type team
    define member: [user, team#member]
  type user

  grant team:core member user:anne
  check team:core member user:anne
  revoke team:core member user:anne";

pub fn run(arguments: impl IntoIterator<Item = OsString>, out: &mut impl Write) -> Result<(), String> {
    let mut sources = Vec::new();
    for argument in arguments {
        match &*argument.to_string_lossy() {
            "--help" | "-h" => return finish(writeln!(out, "{USAGE}"), out),
            flag if flag.starts_with('-') && flag != "-" => return Err(format!("unknown option {flag:?}\n\n{USAGE}")),
            _ => sources.push(Source::read(argument.as_ref())?),
        }
    }
    if sources.is_empty() {
        sources.push(Source::new("sample.txt", SAMPLE.as_bytes())?);
    }
    answer(&sources, out)
}

/// Writes nothing unless all of the input is well formed.
pub fn answer(sources: &[Source], out: &mut impl Write) -> Result<(), String> {
    let Script { model, steps } = Script::parse(sources)?;
    let mut access = Access { model }.solver();
    let written = steps.iter().try_for_each(|(action, tuple)| match action {
        Action::Grant => {
            access.grant(tuple);
            Ok(())
        }
        Action::Revoke if access.revoke(tuple) => Ok(()),
        // A mistyped revocation leaves access open, so it must not pass in silence.
        Action::Revoke => writeln!(out, "nothing to revoke: {tuple}"),
        Action::Check => writeln!(out, "{}", explain::check(&mut access, tuple)),
    });
    finish(written, out)
}

fn finish(written: io::Result<()>, out: &mut impl Write) -> Result<(), String> {
    match written.and_then(|()| out.flush()) {
        // A reader such as `head` closes the pipe once it has seen enough.
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(format!("cannot write the answers: {error}")),
        _ => Ok(()),
    }
}
