//! An analysis of a program's functions: which effects each may have, through all that it calls, and whether it is valid.
//!
//! A function is valid if each of its calls has the right number of arguments, and its signature allows its effects.

mod by_rules;
mod by_salsa;

use std::{ops::Range, sync::Arc};

use fastrand::Rng;

use super::{Database, Job, Side};
use crate::graph::breadth_first;

const MODULE: u32 = 100;
const EDITS: usize = 10;

/// Bit 0 of a result is its validity, and the bits above it are the effects.
const EFFECTS: u8 = 31;

/// Effects that no function has at first, one for each edit that must change a result.
const NEW_EFFECTS: Range<u8> = EFFECTS - EDITS as u8..EFFECTS;

type Body = Arc<[Statement]>;

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
enum Statement {
    Call { callee: u32, arguments: u8 },
    Effect(u8),
    Pure(u32),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
struct Signature {
    parameters: u8,
    allowed: u32,
}

/// All that a function's callers depend on in its body.
#[derive(Clone, PartialEq, Eq, Hash, Debug)]
struct Summary {
    effects: u32,
    callees: Arc<[u32]>,
}

pub struct Program {
    signatures: Vec<Signature>,
    bodies: Vec<Body>,
    /// A function, and its new body.
    edits: Vec<(u32, Body)>,
}

impl Summary {
    fn of(body: &[Statement]) -> Self {
        let effect = |statement: &Statement| if let Statement::Effect(bit) = statement { 1 << bit } else { 0 };
        Summary {
            effects: body.iter().map(effect).fold(0, |a, b| a | b),
            callees: calls(body).map(|call| call.0).collect(),
        }
    }
}

/// Each callee, with the number of its arguments.
fn calls(body: &[Statement]) -> impl Iterator<Item = (u32, u8)> {
    body.iter().filter_map(|statement| match *statement {
        Statement::Call { callee, arguments } => Some((callee, arguments)),
        _ => None,
    })
}

fn result(effects: u32, is_valid: bool) -> u32 {
    effects << 1 | u32::from(is_valid)
}

impl Program {
    pub fn random(functions: u32, rng: &mut Rng) -> Self {
        let signature = |_| Signature { parameters: rng.u8(..4), allowed: !(1 << rng.u8(..EFFECTS)) };
        let signatures = Vec::from_iter((0..functions).map(signature));
        let mut bodies = Vec::new();
        while bodies.len() < signatures.len() {
            let (start, is_recursive) = (bodies.len() as u32, rng.u8(..15) == 0);
            let ring = start..functions.min(start + if is_recursive { rng.u32(1..=6) } else { 1 });
            bodies.extend(ring.clone().map(|f| random_body(f, &ring, is_recursive, &signatures, rng)));
        }
        let mut program = Program { signatures, bodies, edits: Vec::new() };
        program.plan_edits(rng);
        program
    }

    fn plan_edits(&mut self, rng: &mut Rng) {
        let functions = self.bodies.len() as u32;
        let mut callers = vec![Vec::new(); self.bodies.len()];
        for (caller, body) in (0..).zip(&self.bodies) {
            calls(body).for_each(|(callee, _)| callers[callee as usize].push(caller));
        }
        let dependents = |f: u32| {
            let mut seen = hashbrown::HashSet::new();
            breadth_first(f, |g| callers[g as usize].iter().copied(), |g| seen.insert(g), |_| false).len()
        };
        let sample = Vec::from_iter((0..100).map(|_| rng.u32(..functions)).map(|f| (f, dependents(f))));
        let with_few = sample.iter().filter(|&&(_, count)| (2..=50).contains(&count)).chain(&sample);
        let popular = (0..functions).max_by_key(|&f| callers[f as usize].len()).unwrap_or(0);

        let anywhere = sample.iter().take(EDITS).map(|&(f, _)| (f, Statement::Pure(0)));
        let new_effects = with_few.zip(NEW_EFFECTS).map(|(&(f, _), bit)| (f, Statement::Effect(bit)));
        let mut bodies = self.bodies.clone();
        for (f, statement) in anywhere.chain(new_effects).chain([(popular, Statement::Pure(0)); EDITS]) {
            let body = &mut bodies[f as usize];
            *body = body.iter().copied().chain([statement]).collect();
            self.edits.push((f, body.clone()));
        }
    }
}

/// The functions of a `ring` call each other in turn, if it `is_recursive`. Most other calls go further down their own
/// module, and some to a library in the last tenth of the program.
///
/// Rings do not overlap, since salsa may keep a stale result where one cycle lies within another.
fn random_body(f: u32, ring: &Range<u32>, is_recursive: bool, signatures: &[Signature], rng: &mut Rng) -> Body {
    let functions = signatures.len() as u32;
    let module_end = functions.min((f / MODULE + 1) * MODULE);
    let library = (functions - functions / 10).max(module_end).max(ring.end)..functions;
    let call = |callee: u32, rng: &mut Rng| {
        let is_wrong = rng.u8(..100) == 0;
        Statement::Call { callee, arguments: signatures[callee as usize].parameters + u8::from(is_wrong) }
    };
    let statement = |rng: &mut Rng| {
        let callees = match rng.u8(..100) {
            0..15 => ring.end..module_end.min(f + 20),
            15..20 => library.clone(),
            20 => return Statement::Effect(rng.u8(..NEW_EFFECTS.start)),
            _ => 0..0,
        };
        match rng.choice(callees) {
            Some(callee) => call(callee, rng),
            None => Statement::Pure(rng.u32(..)),
        }
    };
    let recursion = is_recursive.then(|| call(if f + 1 < ring.end { f + 1 } else { ring.start }, rng));
    (0..rng.u8(4..20)).map(|_| statement(rng)).chain(recursion).collect()
}

impl Job for Program {
    fn load(&self, side: Side) -> Box<dyn Database + '_> {
        match side {
            Side::Corules => Box::new(by_rules::Loaded::new(self)),
            Side::Peer => Box::new(by_salsa::Loaded::new(self)),
        }
    }

    fn edits(&self) -> Vec<(&'static str, Range<usize>)> {
        let labels =
            ["a pure statement in any function", "a new effect", "a pure statement in the most called function"];
        labels.into_iter().zip(0..).map(|(label, kind)| (label, kind * EDITS..(kind + 1) * EDITS)).collect()
    }
}
