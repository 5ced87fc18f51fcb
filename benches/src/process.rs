//! Running other programs.

use std::{
    env,
    path::PathBuf,
    process::{Command, Stdio},
};

use anyhow::{Context, Result, ensure};
use clap::ValueEnum;

/// The cargo that started this program, so that builds use the same toolchain.
pub fn cargo() -> Command {
    Command::new(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()))
}

/// Builds another executable of this package, since `cargo run` builds only the one that it runs.
pub fn build(name: &str, rustc_flags: &[&str]) -> Result<PathBuf> {
    let this = env::current_exe()?;
    let target = this.ancestors().nth(2).context("the benchmark must run from cargo's target directory")?;
    stdout(
        cargo()
            .args(["rustc", "--quiet", "--release", "--bin", name, "--manifest-path"])
            .arg(env!("CARGO_MANIFEST_PATH"))
            .arg("--target-dir")
            .arg(target)
            .arg("--")
            .args(rustc_flags),
    )?;
    Ok(target.join("release").join(name))
}

/// Runs a command that must succeed, and gives what it printed.
pub fn stdout(command: &mut Command) -> Result<String> {
    let output = command.stderr(Stdio::inherit()).output().with_context(|| format!("cannot start {command:?}"))?;
    ensure!(output.status.success(), "{command:?} ended with {}", output.status);
    Ok(String::from_utf8(output.stdout)?)
}

/// How a value is spelt on the command line.
pub fn name(value: impl ValueEnum) -> String {
    value.to_possible_value().expect("no variant is skipped").get_name().to_owned()
}
