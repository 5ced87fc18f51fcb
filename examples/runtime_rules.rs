//! The checker without the macro: rules that are read from text, under each of the three interpretations.

use std::collections::BTreeMap;
use std::error::Error;

use corules::dynamic::{Checker, Instances, Rules};
use corules::prelude::*;

/// The states of a client. Each needs all the states that it can go on to, and the corules ask for just one of them.
pub const SAMPLE: &str = "\
rule done
rule send where done
rule retry where retry send
rule spin where spin
rule connect where retry spin
rule upload where send crashed
corule retry where send
corule connect where retry
corule upload where send
";

/// Rules about names. Every name that the text mentions has an entry.
#[derive(Clone, Debug, Default)]
pub struct Program<'a>(BTreeMap<&'a str, Definition<'a>>);

/// The premises of each rule and corule that concludes one name.
#[derive(Clone, Debug, Default)]
struct Definition<'a> {
    rules: Vec<Vec<&'a str>>,
    corules: Vec<Vec<&'a str>>,
}

impl<'a> Rules for Program<'a> {
    type Judgment = &'a str;

    fn rules(&self, name: &&'a str, instances: &mut Instances<'_, &'a str>) -> Result<(), Undecided> {
        let mut rules = self.0.get(name).into_iter().flat_map(|definition| &definition.rules);
        rules.try_for_each(|premises| instances.add(premises.iter().copied()))
    }

    fn corules(&self, name: &&'a str, instances: &mut Instances<'_, &'a str>) -> Result<(), Undecided> {
        let mut corules = self.0.get(name).into_iter().flat_map(|definition| &definition.corules);
        corules.try_for_each(|premises| instances.add(premises.iter().copied()))
    }
}

impl<'a> Program<'a> {
    /// Reads lines of the form `rule NAME [where NAME…]`, and the same with `corule`.
    pub fn parse(text: &'a str) -> Result<Self, String> {
        let mut program = Program::default();
        for (line, number) in text.lines().zip(1..) {
            let words: Vec<&str> = line.split_whitespace().collect();
            let (keyword, name, premises) = match words[..] {
                [] => continue,
                [keyword @ ("rule" | "corule"), name] => (keyword, name, &[][..]),
                [keyword @ ("rule" | "corule"), name, "where", _, ..] => (keyword, name, &words[3..]),
                _ => return Err(format!("line {number}: expected `rule` or `corule`, then `NAME [where NAME…]`")),
            };
            for premise in premises {
                program.0.entry(premise).or_default();
            }
            let definition = program.0.entry(name).or_default();
            let instances = if keyword == "rule" { &mut definition.rules } else { &mut definition.corules };
            instances.push(premises.to_vec());
        }
        Ok(program)
    }

    /// For each name, whether it holds inductively, coinductively and flexibly.
    pub fn verdicts(&self) -> Result<Vec<(&'a str, [bool; 3])>, Undecided> {
        let mut inductive = Checker::inductive(self.clone());
        let mut coinductive = Checker::coinductive(self.clone());
        let mut flexible = Checker::flexible(self.clone());
        let decide = |&name| {
            Ok((
                name,
                [inductive.query(name).holds()?, coinductive.query(name).holds()?, flexible.query(name).holds()?],
            ))
        };
        self.0.keys().map(decide).collect()
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let program = Program::parse(SAMPLE)?;
    println!("{SAMPLE}");
    println!("{:<10}{:<15}{:<15}flexible", "", "inductive", "coinductive");
    println!("{:<10}{:<15}{:<15}can always finish", "", "must finish", "never crashes");
    for (name, verdicts) in program.verdicts()? {
        let [inductive, coinductive, flexible] = verdicts.map(|holds| if holds { "yes" } else { "no" });
        println!("{name:<10}{inductive:<15}{coinductive:<15}{flexible}");
    }

    if let Verdict::Fails(refutation) = Checker::flexible(program).query("connect").prove()? {
        let path: Vec<&str> = refutation.path().iter().map(|failure| failure.goal().value).collect();
        println!("\nA way to get where there is no finishing: {}", path.join(" → "));
    }
    Ok(())
}
