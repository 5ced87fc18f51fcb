//! The check that most calls are: a new solver, and one query on a few types.

mod rules;
pub mod types;

use std::hint::black_box;

use anyhow::{Result, ensure};
use fastrand::Rng;

use self::{rules::Types, types::Question};

#[derive(Clone, Copy)]
pub enum Way {
    Hand,
    Holds,
    Diagnose,
}

impl Way {
    pub const ALL: [Self; 3] = [Self::Hand, Self::Holds, Self::Diagnose];

    pub fn label(self) -> &'static str {
        match self {
            Self::Hand => "by hand",
            Self::Holds => "`holds()`",
            Self::Diagnose => "`diagnose()`, printed",
        }
    }

    pub fn decide(self, question: &Question) -> Result<bool> {
        let Question { ref types, sub, sup } = *question;
        Ok(match self {
            Self::Hand => question.by_hand(),
            Self::Holds => Types(types).solver().subtype(sub, sup).holds()?,
            Self::Diagnose => black_box(Types(types).solver().subtype(sub, sup).diagnose()?.to_string()).is_empty(),
        })
    }
}

/// The questions to time, each with its name and its verdict.
pub fn cases() -> [(&'static str, Question, bool); 3] {
    [
        ("two leaves", Question::leaves(), true),
        ("a record of 7 fields that passes", Question::records(true), true),
        ("the same, failing", Question::records(false), false),
    ]
}

/// The `main` of a program whose size is measured. It prints the verdict on each case.
pub fn print_verdicts(decide: impl Fn(&Question) -> bool) {
    for (_, question, _) in black_box(cases()) {
        println!("{}", decide(&question));
    }
}

/// Checks the verdicts on the cases, and agreement on many tiny instances. Gives the number of those.
pub fn cross_check() -> Result<u64> {
    const INSTANCES: u64 = 2000;
    let check = |name: &str, question: &Question, verdict: bool| {
        Way::ALL.into_iter().try_for_each(|way| {
            ensure!(way.decide(question)? == verdict, "the check {} does not give {verdict} on {name}", way.label());
            Ok(())
        })
    };
    for (name, question, verdict) in cases() {
        check(name, &question, verdict)?;
    }
    let mut holding = 0;
    for seed in 0..INSTANCES {
        let question = Question::tiny(&mut Rng::with_seed(seed));
        let verdict = question.by_hand();
        check(&format!("tiny instance {seed}"), &question, verdict)?;
        holding += u64::from(verdict);
    }
    ensure!(0 < holding && holding < INSTANCES, "all tiny instances of the small check are alike");
    Ok(INSTANCES)
}
