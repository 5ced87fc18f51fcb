//! The command line: from arguments to a list of changes, or to the message that says why there is none.

use std::collections::BTreeSet;
use std::error::Error;
use std::ffi::OsString;
use std::io::{self, Write};
use std::path::PathBuf;
use std::time::Duration;

use corules::Diagnosis;
use corules::prelude::*;

use super::arena::Arena;
use super::cases::Cases;
use super::dialect::Draft;
use super::file::{self, File};
use super::rules::{Comparison, ComparisonGoal};

const SAMPLE: [(&str, &[u8]); 2] = [("old.json", include_bytes!("old.json")), ("new.json", include_bytes!("new.json"))];

const USAGE: &str = "\
usage: schema [OLD.json NEW.json] [--draft DRAFT] [--html FILE]

Lists every change that makes NEW reject what OLD accepts. With no files it compares a sample.
The exit status is 0 if there is no such change, 1 if there is one, and 2 for an error.

  --draft DRAFT  the draft of a file whose `$schema` is missing or unknown: 4, 6, 7, 2019-09 or 2020-12
  --html FILE    also write the changes as a web page";

/// Whether one schema is within another is as hard as satisfiability, so some inputs would take for ever.
const TIMEOUT: Duration = Duration::from_secs(60);

/// Gives the exit status.
pub fn run(arguments: impl IntoIterator<Item = OsString>, out: &mut impl Write) -> Result<u8, String> {
    let (mut files, mut draft, mut html, mut arguments) = (Vec::new(), None, None, arguments.into_iter());
    while let Some(argument) = arguments.next() {
        match argument.to_str() {
            Some("--help" | "-h") => return print(out, [USAGE.to_owned()]).map(|()| 0),
            Some("--draft") => {
                let named = arguments.next().and_then(|name| Draft::named(name.to_str()?));
                draft = Some(named.ok_or("--draft needs one of 4, 6, 7, 2019-09 and 2020-12")?);
            }
            Some("--html") => html = Some(PathBuf::from(arguments.next().ok_or("--html needs a file")?)),
            Some(flag) if flag.starts_with('-') => return Err(format!("unexpected argument {flag:?}\n\n{USAGE}")),
            _ => files.push(PathBuf::from(argument)),
        }
    }
    let load = |path: &PathBuf| std::fs::read(path).map_err(|error| format!("{}: {error}", path.display()));
    let diagnosis = match &files[..] {
        [] => compare(SAMPLE)?,
        [old, new] => {
            compare_as(draft, [(&old.to_string_lossy(), &load(old)?), (&new.to_string_lossy(), &load(new)?)])?
        }
        _ => return Err(format!("expected two files, found {}\n\n{USAGE}", files.len())),
    };
    if let Some(path) = html {
        std::fs::write(&path, diagnosis.to_html()).map_err(|error| format!("{}: {error}", path.display()))?;
    }
    let heading = files.is_empty().then(|| "This is a sample. Try two files of your own, or --help.\n".to_owned());
    print(out, heading.into_iter().chain(changes(&diagnosis)))?;
    Ok(u8::from(!files.is_empty() && !diagnosis.is_empty()))
}

/// Takes the name and the contents of the old file and of the new one.
pub fn compare(files: [(&str, &[u8]); 2]) -> Result<Diagnosis<ComparisonGoal>, String> {
    compare_as(None, files)
}

/// The same, with the draft of a file that declares none.
pub fn compare_as(draft: Option<Draft>, files: [(&str, &[u8]); 2]) -> Result<Diagnosis<ComparisonGoal>, String> {
    let mut schemas = Vec::new();
    let [old, new] = files.map(|(name, bytes)| {
        File::read(name, bytes, draft, &mut schemas).map_err(|message| format!("{name}: {message}"))
    });
    let roots = file::roots(old?, new?, &mut schemas);
    let [old_name, new_name] = files.map(|(name, _)| name.to_owned());
    let diagnosis = Arena::new(schemas).and_then(|arena| {
        let comparison = Comparison { cases: Cases::new(&arena) };
        comparison
            .solver()
            .with_limits(Limits::default().timeout(TIMEOUT))
            .compatible(old_name, new_name, roots)
            .diagnose()
    });
    diagnosis.map_err(|it| format!("the schemas are too large to compare: {}", it.source().unwrap_or(&it)))
}

/// One line for each, in the order of their paths. Several cases of an `anyOf` may give the same line.
pub fn changes(diagnosis: &Diagnosis<ComparisonGoal>) -> Vec<String> {
    let lines: BTreeSet<_> = diagnosis.iter().map(|fault| (fault.trail(), fault.to_string())).collect();
    lines.into_iter().map(|(_, line)| line).collect()
}

fn print(out: &mut impl Write, lines: impl IntoIterator<Item = String>) -> Result<(), String> {
    match lines.into_iter().try_for_each(|line| writeln!(out, "{line}")).and_then(|()| out.flush()) {
        // A reader such as `head` closes the pipe once it has seen enough.
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(format!("cannot write the changes: {error}")),
        _ => Ok(()),
    }
}
