//! Counting instructions.

use std::{env, fs, process::Command};

use anyhow::{Context, Result, ensure};

use crate::process::stdout;

/// Runs this program again with `arguments`, and counts what it executes inside the function `symbol`.
pub fn instructions(symbol: &str, arguments: &[&str]) -> Result<usize> {
    let directory = tempfile::tempdir()?;
    stdout(
        Command::new("valgrind")
            .current_dir(&directory)
            .args(["--quiet", "--tool=callgrind", "--callgrind-out-file=profile"])
            .arg(format!("--toggle-collect={symbol}"))
            .arg(env::current_exe()?)
            .args(arguments),
    )?;
    let profile = fs::read_to_string(directory.path().join("profile"))?;
    let total = profile.lines().find_map(|line| line.strip_prefix("totals: ")).context("callgrind wrote no total")?;
    let total = total.trim().parse()?;
    ensure!(total > 0, "callgrind never entered {symbol}; were the symbols stripped?");
    Ok(total)
}
