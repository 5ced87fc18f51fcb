//! Peak heap, as counted by the `heap-probe` executable.

use std::{
    path::{Path, PathBuf},
    process::Command,
};

use anyhow::{Context, Result};

use crate::{
    endless::Shape,
    incremental,
    jobs::{Contender, Kind},
    models::Check,
    process::{build, name, stdout},
};

pub struct HeapProbe {
    executable: PathBuf,
}

impl HeapProbe {
    pub fn build() -> Result<Self> {
        Ok(Self { executable: build("heap-probe", &[])? })
    }

    pub fn job(&self, kind: Kind, contender: Contender, scale: f64, depends: Option<&Path>) -> Result<usize> {
        let arguments = [name(kind), name(contender), scale.to_string()];
        bytes(Command::new(&self.executable).args(["job", "--"]).args(arguments).args(depends))
    }

    pub fn check(&self, check: Check, processes: u8) -> Result<usize> {
        bytes(Command::new(&self.executable).arg("check").args([name(check), processes.to_string()]))
    }

    pub fn incremental(&self, kind: incremental::Kind, side: incremental::Side, scale: f64) -> Result<usize> {
        bytes(Command::new(&self.executable).arg("incremental").args([name(kind), name(side), scale.to_string()]))
    }

    pub fn endless(&self, shape: Shape) -> Result<usize> {
        bytes(Command::new(&self.executable).arg("endless").arg(name(shape)))
    }
}

fn bytes(probe: &mut Command) -> Result<usize> {
    stdout(probe)?.trim().parse().context("the heap probe did not print a number")
}
