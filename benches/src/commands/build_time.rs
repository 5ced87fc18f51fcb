//! What a large block of rules adds to a debug build.

use std::{
    fs,
    num::NonZeroUsize,
    path::Path,
    process::Command,
    time::{Duration, Instant},
};

use anyhow::{Result, ensure};
use clap::Args;

use crate::{
    measure::median,
    process::{cargo, stdout},
    table::{Table, millis},
};

const PREDICATES: usize = 50;
/// How many predicates are mutually recursive.
const GROUP: usize = 5;

#[derive(Args)]
pub struct BuildTime {
    /// How many times each crate is built
    #[arg(long, default_value = "5")]
    runs: NonZeroUsize,
}

impl BuildTime {
    pub fn run(&self) -> Result<()> {
        let directory = tempfile::tempdir()?;
        let root = directory.path();
        let library = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
        let crates = [
            Crate::create(root, "empty", "", "fn main() {}\n".to_owned())?,
            Crate::create(root, "with-corules", &format!("corules.path = {library:?}"), corules_source())?,
            Crate::create(root, "with-ascent", ASCENT, ascent_source())?,
        ];

        // Running each crate once also builds its dependencies.
        let [_, corules, ascent] = crates.each_ref().map(|each| stdout(&mut each.cargo("run")));
        let (corules, ascent) = (corules?, ascent?);
        ensure!(corules == ascent, "the programs disagree: corules printed {corules:?} and Ascent {ascent:?}");

        let mut times = crates.each_ref().map(|_| Vec::new());
        for _ in 0..self.runs.get() {
            for (each, times) in crates.iter().zip(&mut times) {
                times.push(each.rebuild()?);
            }
        }
        let times = times.map(median);
        let table = Table::start(["crate", "median debug build", "above the empty crate"]);
        for (each, time) in crates.iter().zip(times) {
            table.row([each.name.to_owned(), millis(time), millis(time.saturating_sub(times[0]))]);
        }
        Ok(())
    }
}

struct Crate<'a> {
    root: &'a Path,
    name: &'static str,
    source: String,
}

impl<'a> Crate<'a> {
    fn create(root: &'a Path, name: &'static str, dependency: &str, source: String) -> Result<Self> {
        let directory = root.join(name);
        let manifest = format!("[package]\nname = {name:?}\nedition = \"2024\"\n[workspace]\n[dependencies]\n");
        fs::create_dir_all(directory.join("src"))?;
        fs::write(directory.join("Cargo.toml"), manifest + dependency)?;
        // The benchmark's own lock file pins the versions, which are therefore already downloaded.
        fs::write(directory.join("Cargo.lock"), include_str!("../../Cargo.lock"))?;
        fs::write(directory.join("src/main.rs"), &source)?;
        Ok(Self { root, name, source })
    }

    fn cargo(&self, subcommand: &str) -> Command {
        let mut command = cargo();
        command.args([subcommand, "--quiet", "--offline"]).current_dir(self.root.join(self.name));
        // A compiler cache would hide the very work that is timed.
        command
            .env("CARGO_TARGET_DIR", self.root.join("target"))
            .env("CARGO_INCREMENTAL", "0")
            .env("RUSTC_WRAPPER", "");
        command
    }

    fn rebuild(&self) -> Result<Duration> {
        fs::write(self.root.join(self.name).join("src/main.rs"), &self.source)?;
        let start = Instant::now();
        stdout(&mut self.cargo("build"))?;
        Ok(start.elapsed())
    }
}

const ASCENT: &str = r#"ascent = { version = "0.8", default-features = false }"#;

/// The graph that both programs read. Its size is opaque, so that no rule can be compiled away.
const GRAPH: &str = "
fn states() -> u32 { std::hint::black_box(997) }
fn successors(n: u32) -> [u32; 2] { [n / 2, n / 3] }
";

/// Each predicate, with the next of its own group and one of the group before. The last depends on them all.
fn predicates() -> impl Iterator<Item = (usize, usize, usize)> {
    (0..PREDICATES).map(|i| (i, i / GROUP * GROUP + (i + 1) % GROUP, i.saturating_sub(GROUP)))
}

fn corules_source() -> String {
    let rules = predicates().map(|(i, peer, earlier)| {
        format!(
            "inductive p{i}(n: u32);
             rule base: p{i}(n) where if n == 100 + {i};
             rule step: p{i}(n) where exists m in successors(n), p{peer}(m);
             rule lift: p{i}(n) where if n.is_multiple_of(7), p{earlier}(n);
             rule join: p{i}(n) where p{peer}(n), p{earlier}(n);\n"
        )
    });
    let (rules, last) = (String::from_iter(rules), PREDICATES - 1);
    format!(
        r#"use corules::prelude::*;
        {GRAPH}
        corules! {{ struct Rules; {rules} }}
        fn main() {{
            let mut solver = Rules.solver();
            let holding: Vec<u32> = (0..states()).filter(|&n| solver.p{last}(n).holds().unwrap()).collect();
            println!("{{holding:?}}");
        }}"#
    )
}

fn ascent_source() -> String {
    let rules = predicates().map(|(i, peer, earlier)| {
        format!(
            "relation p{i}(u32);
             p{i}(n) <-- for n in 0..states(), if n == 100 + {i};
             p{i}(n) <-- for n in 0..states(), for m in successors(n), p{peer}(m);
             p{i}(n) <-- p{earlier}(n), if n.is_multiple_of(7);
             p{i}(n) <-- p{peer}(n), p{earlier}(n);\n"
        )
    });
    let (rules, last) = (String::from_iter(rules), PREDICATES - 1);
    format!(
        r#"{GRAPH}
        ascent::ascent! {{ struct Rules; {rules} }}
        fn main() {{
            let mut program = Rules::default();
            program.run();
            let holding: Vec<u32> = (0..states()).filter(|&n| program.p{last}.contains(&(n,))).collect();
            println!("{{holding:?}}");
        }}"#
    )
}
