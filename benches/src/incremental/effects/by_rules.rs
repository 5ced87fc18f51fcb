//! The analysis as rules over facts.

use anyhow::Result;
use corules::prelude::*;

use super::{Body, Database, Program, Signature, Summary, calls, result};

corules! {
    struct Analysis;

    #[name(HasBody)]
    fact body(f: u32) -> Body;
    #[name(HasSignature)]
    fact signature(f: u32) -> Signature;

    #[name(HasSummary)]
    inductive summary(f: u32) -> Summary;
    rule of_body: summary(f) -> Summary::of(&body) where body(f) -> body;

    #[join(|a, b| a | b)]
    inductive effects(f: u32) -> u32;
    rule own: effects(f) -> own.effects where summary(f) -> own;
    rule callee: effects(f) -> set where summary(f) -> own, exists &g in own.callees.iter(), effects(g) -> set;

    inductive valid(f: u32);
    rule checked: valid(f) where
        body(f) -> body,
        forall (g, arguments) in calls(&body) { signature(g) -> callee, if callee.parameters == arguments },
        signature(f) -> own, effects(f) -> set, if set & !own.allowed == 0;
}

pub struct Loaded<'a> {
    program: &'a Program,
    solver: AnalysisSolver,
}

impl<'a> Loaded<'a> {
    pub fn new(program: &'a Program) -> Self {
        let mut solver = Analysis.solver();
        for (f, (body, &signature)) in (0..).zip(program.bodies.iter().zip(&program.signatures)) {
            solver.set(HasBody::new(f, body.clone()));
            solver.set(HasSignature::new(f, signature));
        }
        Loaded { program, solver }
    }
}

impl Database for Loaded<'_> {
    fn edit(&mut self, number: usize) {
        let (f, body) = &self.program.edits[number];
        self.solver.set(HasBody::new(*f, body.clone()));
    }

    fn ask_all(&mut self) -> Result<Vec<u32>> {
        let ask = |f| Ok(result(self.solver.effects(f).answers()?[0], self.solver.valid(f).holds()?));
        (0..self.program.bodies.len() as u32).map(ask).collect()
    }
}
