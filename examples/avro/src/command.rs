//! The command line: from arguments to a verdict with its places, or to the message that says why there is none.

use std::ffi::OsString;
use std::io::{self, Write};
use std::path::PathBuf;

use crate::{Names, Readable, Resolution, file};

const SAMPLE: [(&str, &[u8]); 2] =
    [("writer.avsc", include_bytes!("../writer.avsc")), ("reader.avsc", include_bytes!("../reader.avsc"))];

const USAGE: &str = "\
usage: avro [WRITER.avsc READER.avsc]

Says whether all, some or none of the data that is written with WRITER can be read with READER, and lists each place
with a fault or a warning. With no files it compares a sample.
The exit status is 0 if all of it can be read, 1 if only some or none can, and 2 for an error.";

/// Gives the exit status.
pub fn run(arguments: impl IntoIterator<Item = OsString>, out: &mut impl Write) -> Result<u8, String> {
    let mut files = Vec::new();
    for argument in arguments {
        match argument.to_str() {
            Some("--help" | "-h") => return print(out, [USAGE.to_owned()]).map(|()| 0),
            Some(flag) if flag.starts_with('-') => return Err(format!("unexpected argument {flag:?}\n\n{USAGE}")),
            _ => files.push(PathBuf::from(argument)),
        }
    }
    let load = |path: &PathBuf| std::fs::read(path).map_err(|error| format!("{}: {error}", path.display()));
    let (readable, places) = match &files[..] {
        [] => compare(SAMPLE)?,
        [writer, reader] => {
            compare([(&writer.to_string_lossy(), &load(writer)?), (&reader.to_string_lossy(), &load(reader)?)])?
        }
        _ => return Err(format!("expected two files, found {}\n\n{USAGE}", files.len())),
    };
    let heading = files.is_empty().then(|| "This is a sample. Try two files of your own, or --help.\n".to_owned());
    let verdict = match readable {
        Readable::All => "All of the data can be read.",
        Readable::Some => "Only some of the data can be read.",
        Readable::None => "None of the data can be read.",
    };
    print(out, heading.into_iter().chain([verdict.to_owned()]).chain(places))?;
    Ok(u8::from(!files.is_empty() && readable != Readable::All))
}

/// Takes the name and the contents of the writer's file and of the reader's. Gives a line for each fault and warning.
pub fn compare(files: [(&str, &[u8]); 2]) -> Result<(Readable, Vec<String>), String> {
    let [writer, reader] = files.map(|(name, bytes)| file::parse(bytes).map_err(|error| format!("{name}: {error}")));
    let (writer, reader) = (writer?, reader?);
    let names = |schema, name| Names::new(schema).map_err(|error| format!("{name}: {error}"));
    let resolution = Resolution { writer: &names(&writer, files[0].0)?, reader: &names(&reader, files[1].0)? };
    let too_large = |undecided| format!("the schemas are too large to compare: {undecided}");

    let mut solver = resolution.solver();
    let readable = solver.readable().map_err(too_large)?;
    let diagnosis = solver.reads_all(&writer, &reader).diagnose().map_err(too_large)?;
    let faults = diagnosis.in_order().map(|fault| format!("fault: {fault}"));
    let warnings = diagnosis.warnings().map(|warning| format!("warning: {warning}"));
    Ok((readable, faults.chain(warnings).collect()))
}

fn print(out: &mut impl Write, lines: impl IntoIterator<Item = String>) -> Result<(), String> {
    match lines.into_iter().try_for_each(|line| writeln!(out, "{line}")).and_then(|()| out.flush()) {
        // A reader such as `head` closes the pipe once it has seen enough.
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(format!("cannot write the verdict: {error}")),
        _ => Ok(()),
    }
}
