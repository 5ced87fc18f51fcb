//! What the small check adds to a stripped release binary.

use std::{fs, process::Command};

use anyhow::{Result, ensure};

use crate::{
    process::{build, stdout},
    small_check::{Way, cases},
    table::{Table, bytes},
};

pub fn check() -> Result<()> {
    sizes()?;
    eprintln!("binary-size: all programs agree");
    Ok(())
}

pub fn run() -> Result<()> {
    let sizes = sizes()?;
    let table = Table::start(["check", "stripped binary", "above the one by hand"]);
    for (way, size) in Way::ALL.into_iter().zip(&sizes) {
        table.row([way.label().to_owned(), bytes(*size), bytes(size.saturating_sub(sizes[Way::Hand as usize]))]);
    }
    Ok(())
}

fn sizes() -> Result<Vec<usize>> {
    Way::ALL.into_iter().map(size).collect()
}

/// Builds the program that checks in this way, which must give the right verdicts.
fn size(way: Way) -> Result<usize> {
    let name = match way {
        Way::Hand => "size-hand",
        Way::Holds => "size-holds",
        Way::Diagnose => "size-diagnose",
    };
    let executable = build(name, &["-Cstrip=symbols"])?;
    let printed = stdout(&mut Command::new(&executable))?;
    ensure!(printed.lines().eq(cases().map(|(_, _, verdict)| verdict.to_string())), "{name} printed {printed:?}");
    Ok(fs::metadata(executable)?.len().try_into()?)
}
