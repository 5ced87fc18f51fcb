//! Which proof the warnings are those of.

use corules::Diagnosis;
use corules::prelude::*;

corules! {
    struct Proofs;

    inductive choice(is_exact: bool);
    rule first: choice(_) where warn!("first");
    rule second: choice(_) where warn!("second");
    rule exact: choice(true);

    inductive reads(n: u8);
    rule negated: reads(0) where !refused(), let all = answers value(), if all == [1, 2];
    rule joined: reads(1) where most() -> 2 at "most";
    rule output: reads(n @ 2..) where value() -> x at "value", if x < n;
    inductive refused();
    rule never: refused() where !choice(false);
    inductive value() -> u8;
    rule one: value() -> 1 where warn!("one");
    rule two: value() -> 2;
    #[join(u8::max)]
    inductive most() -> u8;
    rule any: most() -> x where choice(false), value() -> x;

    inductive leaves(n: u8);
    rule stay: leaves(n) where warn!("stays"), leaves(n);
    rule detour: leaves(1) where choice(false) at "detour", leaves(1);
    rule go: leaves(0) where warn!("goes");
    rule bounded: leaves(1) where spins(false) at "spins";

    flexible spins(is_loud: bool);
    rule again: spins(is_loud) where spins(is_loud), match is_loud { true => warn!("spins"), false => {} };
    corule start: spins(_) where choice(false) at "/bound";
}

fn warnings(diagnosis: Result<Diagnosis<ProofsGoal>, Undecided>) -> Vec<String> {
    let diagnosis = diagnosis.unwrap();
    assert!(diagnosis.is_empty() && diagnosis.to_string().is_empty());
    diagnosis.warnings().map(ToString::to_string).collect()
}

#[test]
fn a_proof_without_warnings_wins_and_else_the_earliest_rule() {
    assert!(warnings(Proofs.solver().choice(true).diagnose()).is_empty());
    assert_eq!(warnings(Proofs.solver().choice(false).diagnose()), ["first"]);
    assert_eq!(warnings(Proofs.solver().reads(2).diagnose()), ["value: one"]);
    assert!(warnings(Proofs.solver().reads(3).diagnose()).is_empty());
}

#[test]
fn negations_answers_and_joins_have_none() {
    assert!(warnings(Proofs.solver().reads(0).diagnose()).is_empty());
    assert!(warnings(Proofs.solver().reads(1).diagnose()).is_empty());
}

#[test]
fn a_rule_that_would_close_an_inductive_cycle_does_not_serve() {
    assert_eq!(warnings(Proofs.solver().leaves(0).diagnose()), ["goes"]);
}

#[test]
fn a_bound_is_looked_at_only_if_the_steps_have_no_warning() {
    assert_eq!(warnings(Proofs.solver().spins(true).diagnose()), ["spins"]);
    assert_eq!(warnings(Proofs.solver().spins(false).diagnose()), ["/bound: first"]);
    // Those of a rule that does not serve do not count.
    assert_eq!(warnings(Proofs.solver().leaves(1).diagnose()), ["spins/bound: first"]);
}
