//! Runs the `schema` example on random pairs of schemas, and checks its exit status against the `jsonschema` crate.
//!
//! ```text
//! schema-oracle PROGRAM [PAIRS [SEED]]
//! ```

mod random;

use std::error::Error;
use std::path::Path;
use std::process::Command;
use std::{env, fs, process};

use fastrand::Rng;
use serde_json::Value;

#[derive(Debug, Default)]
struct Tally {
    /// The validator refuses one of the two, as when a new `$schema` forbids the form of a keyword.
    invalid: usize,
    /// No change is reported, and the old schema accepts some of the values.
    compatible: usize,
    /// No change is reported, and it accepts none of them.
    vacuous: usize,
    /// A change is reported, and a value is lost.
    confirmed: usize,
    /// A change is reported, and none of the values shows it.
    unconfirmed: usize,
}

fn main() -> Result<(), Box<dyn Error>> {
    let mut arguments = env::args().skip(1);
    let program = arguments.next().ok_or("usage: schema-oracle PROGRAM [PAIRS [SEED]]")?;
    let pairs: usize = arguments.next().map_or(Ok(4000), |text| text.parse())?;
    let rng = &mut Rng::with_seed(arguments.next().map_or(Ok(0), |text| text.parse())?);
    let folder = env::temp_dir().join(format!("schema-oracle-{}", process::id()));
    fs::create_dir(&folder)?;
    let tally = check(&program, &folder, pairs, rng);
    fs::remove_dir_all(&folder)?;
    let tally = tally?;
    println!("{tally:?}");
    // A program that always reported a change would lose no value either.
    assert!(tally.compatible > pairs / 4 && tally.confirmed > pairs / 10, "too few pairs test anything");
    assert!(tally.unconfirmed < pairs / 16, "too many alarms seem false");
    Ok(())
}

fn check(program: &str, folder: &Path, pairs: usize, rng: &mut Rng) -> Result<Tally, Box<dyn Error>> {
    let values: Vec<Value> = (0..1500).map(|_| random::value(rng, 2)).collect();
    let files = ["old.json", "new.json"].map(|name| folder.join(name));
    let mut tally = Tally::default();
    for _ in 0..pairs {
        let (old, new) = random::pair(rng);
        let (Ok(before), Ok(after)) = (jsonschema::validator_for(&old), jsonschema::validator_for(&new)) else {
            tally.invalid += 1;
            continue;
        };
        fs::write(&files[0], old.to_string())?;
        fs::write(&files[1], new.to_string())?;
        let output = Command::new(program).args(&files).output()?;
        let accepted = Vec::from_iter(values.iter().filter(|value| before.is_valid(value)));
        match (output.status.code(), accepted.iter().find(|value| !after.is_valid(value))) {
            (Some(0), Some(value)) => panic!("no change is reported, but {value} is lost from\n{old}\nto\n{new}"),
            (Some(0), None) if accepted.is_empty() => tally.vacuous += 1,
            (Some(0), None) => tally.compatible += 1,
            (Some(1), Some(_)) => tally.confirmed += 1,
            (Some(1), None) if old != new => tally.unconfirmed += 1,
            _ => panic!("{output:?} from\n{old}\nto\n{new}"),
        }
    }
    Ok(tally)
}
