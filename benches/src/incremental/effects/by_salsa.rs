//! The same queries on salsa, with its fixed-point iteration for the recursion.

use anyhow::Result;
use salsa::{Database as Db, DatabaseImpl, Durability, Setter};

use super::{Body, Database, Program, Signature, Summary, calls, result};

#[salsa::input]
struct Function {
    #[returns(ref)]
    body: Body,
    #[returns(copy)]
    signature: Signature,
}

/// What the numbers in calls stand for.
#[salsa::input(singleton)]
struct Functions {
    #[returns(ref)]
    all: Vec<Function>,
}

#[salsa::tracked(returns(ref))]
fn summary(db: &dyn Db, f: Function) -> Summary {
    Summary::of(f.body(db))
}

#[salsa::tracked(returns(copy), cycle_initial = no_effects)]
fn effects(db: &dyn Db, f: Function) -> u32 {
    let (own, all) = (summary(db, f), Functions::get(db).all(db));
    own.callees.iter().fold(own.effects, |set, &g| set | effects(db, all[g as usize]))
}

fn no_effects(_: &dyn Db, _: salsa::Id, _: Function) -> u32 {
    0
}

#[salsa::tracked(returns(copy))]
fn valid(db: &dyn Db, f: Function) -> bool {
    let all = Functions::get(db).all(db);
    calls(f.body(db)).all(|(g, arguments)| all[g as usize].signature(db).parameters == arguments)
        && effects(db, f) & !f.signature(db).allowed == 0
}

pub struct Loaded<'a> {
    program: &'a Program,
    db: DatabaseImpl,
}

impl<'a> Loaded<'a> {
    pub fn new(program: &'a Program) -> Self {
        let db = DatabaseImpl::new();
        let inputs = program.bodies.iter().zip(&program.signatures);
        let all = inputs.map(|(body, &signature)| Function::new(&db, body.clone(), signature)).collect();
        // The list never changes, so salsa need not check its readers against it.
        let _ = Functions::builder(all).durability(Durability::NEVER_CHANGE).new(&db);
        Loaded { program, db }
    }
}

impl Database for Loaded<'_> {
    fn edit(&mut self, number: usize) {
        let (f, body) = &self.program.edits[number];
        let function = Functions::get(&self.db).all(&self.db)[*f as usize];
        function.set_body(&mut self.db).to(body.clone());
    }

    fn ask_all(&mut self) -> Result<Vec<u32>> {
        let db = &self.db;
        Ok(Functions::get(db).all(db).iter().map(|&f| result(effects(db, f), valid(db, f))).collect())
    }
}
