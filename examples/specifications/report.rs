//! Prints each result, and counts those that are not as the thesis says.

use std::fmt::Display;

use corules::Verdict;

#[derive(Default)]
pub struct Report {
    pub statements: usize,
    pub surprises: usize,
}

impl Report {
    /// Notes a statement that the thesis proves.
    pub fn holds(&mut self, statement: &str, verdict: Verdict<impl Display, impl Display>) {
        self.note(statement, true, verdict);
    }

    /// Notes a statement that the thesis refutes.
    pub fn fails(&mut self, statement: &str, verdict: Verdict<impl Display, impl Display>) {
        self.note(statement, false, verdict);
    }

    fn note(&mut self, statement: &str, expected: bool, verdict: Verdict<impl Display, impl Display>) {
        match &verdict {
            Verdict::Holds(evidence) => println!("  {statement}: {evidence}"),
            Verdict::Fails(counterexample) => {
                println!("  {statement}: no");
                counterexample.to_string().lines().for_each(|line| println!("      {line}"));
            }
        }
        self.statements += 1;
        if verdict.holds() != expected {
            println!("  ^ NOT as the thesis says");
            self.surprises += 1;
        }
    }
}
