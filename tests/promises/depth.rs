//! Nothing recurses on data: a million levels fit on a 2 MiB stack.
//!
//! To stay quick in a debug build, some tests take a tenth of the depth on a tenth of the stack.

use corules::Cause;
use corules::prelude::*;

use crate::Test;

const DEPTH: u32 = 1_000_000;
const TENTH: u32 = DEPTH / 10;

corules! {
    struct Chains;

    inductive down(n: u32);
    rule zero: down(0);
    rule pred: down(n @ 1..) where down(n - 1);

    inductive circular(n: u32);
    rule next: circular(n) where circular((n + 1) % TENTH);

    coinductive descends(n: u32);
    rule zero: descends(0);
    rule pred: descends(n @ 1..) where descends(n - 1);

    flexible ring(n: u32);
    rule next: ring(n) where ring((n + 1) % TENTH);
    corule zero: ring(0);

    inductive length(n: u32) -> u32;
    rule zero: length(0) -> 0;
    rule pred: length(n @ 1..) -> k + 1 where length(n - 1) -> k;

    /// Alternates with `odd`, through a `Vec`.
    inductive even(n: u32);
    rule zero: even(0);
    rule pred: even(n @ 1..) where forall m in [n - 1] { odd(m) };
    inductive odd(n: u32);
    rule pred: odd(n @ 1..) where even(n - 1);
}

fn on_a_stack_for(depth: u32, work: fn() -> Test) {
    let bytes = (2 << 20) / (DEPTH / depth) as usize;
    let thread = std::thread::Builder::new().stack_size(bytes).spawn(move || work().unwrap());
    thread.unwrap().join().unwrap();
}

#[test]
fn a_derivation_is_found_verified_and_dropped() {
    on_a_stack_for(DEPTH, || {
        let proof = Chains.solver().down(DEPTH).prove()?.into_result()?;
        Chains.solver().verify(&proof)?;
        let premise = |proof: &Derivation<Down>| match proof.rule() {
            DownInd::Zero => None,
            DownInd::Pred(premise) => Some(premise.clone()),
        };
        assert_eq!(std::iter::successors(premise(&proof), premise).count(), DEPTH as usize);
        Ok(())
    });
}

#[test]
fn a_cyclic_witness_with_its_bounds() {
    on_a_stack_for(TENTH, || {
        let witness = Chains.solver().ring(1).prove()?.into_result()?;
        Ok(Chains.solver().verify(&witness)?)
    });
}

#[test]
fn an_output_passes_through_every_level() {
    on_a_stack_for(TENTH, || {
        assert_eq!(Chains.solver().length(TENTH).answers()?, [TENTH]);
        Ok(())
    });
}

#[test]
fn a_refutation_goes_round_the_whole_cycle() {
    on_a_stack_for(TENTH, || {
        let refutation = Chains.solver().circular(0).prove()?.into_result().unwrap_err();
        assert_eq!(
            (refutation.cause(), refutation.cycle().len()),
            (Cause::CircularSupport { start: 0 }, TENTH as usize)
        );
        assert!(format!("{refutation:?}").len() < 50_000);
        Ok(())
    });
}

#[test]
fn a_hand_built_derivation_is_dropped() {
    on_a_stack_for(DEPTH, || {
        let proof = (1..=DEPTH / 2).fold(Derivation::new(Even::new(0), EvenInd::Zero), |even, half| {
            let odd = Derivation::new(Odd::new(2 * half - 1), OddInd::Pred(even));
            Derivation::new(Even::new(2 * half), EvenInd::Pred(vec![odd]))
        });
        assert_eq!(proof.judgment().n, DEPTH);
        Ok(())
    });
}

#[test]
fn a_chain_of_closures_is_verified_and_dropped() {
    on_a_stack_for(TENTH, || {
        let witness = (1..=TENTH).fold(Witness::lazy(Descends::new(0), || DescendsStep::Zero), |premise, n| {
            Witness::lazy(Descends::new(n), move || DescendsStep::Pred(premise.clone()))
        });
        Ok(Chains.solver().verify(&witness)?)
    });
}
