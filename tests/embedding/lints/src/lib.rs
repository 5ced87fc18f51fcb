//! Builds on the rules of both `types` and `typing`.

#![cfg(test)]

use corules::prelude::*;
use types::{Bits, Clash, Subtype, SubtypeStep, Subtyping, SubtypingGoal, Type};
use typing::{Call, Problem, Typing, TypingGoal, WellTyped, WellTypedInd};

type Test = Result<(), Box<dyn std::error::Error>>;

corules! {
    struct Lints<'a> { typing: Typing<'a> }

    type Fault = Problem;

    extern well_typed(call: Call<'a>) in self.typing;
    extern subtype(sub: usize, sup: usize) in self.typing;
    extern bits(ty: usize) -> u8 in self.typing;

    inductive program(calls: &'a [Call<'a>]);
    rule calls: program(calls) where forall (line, &call) in calls.iter().enumerate() { well_typed(call) at "line {line}" };

    /// A call widens an argument to so many bits.
    inductive widens(call: Call<'a>) -> u8;
    rule argument: widens(call) -> n where
        well_typed(call), exists (&a, &b) in call.0.iter().zip(call.1), !subtype(b, a), bits(b) -> n, if !is_known(n);
}

/// It is not the one that the rules of `types` call.
fn is_known(_: u8) -> bool {
    false
}

const TABLE: &[Type] = &[Type::Int(8), Type::Int(16), Type::List(0), Type::List(1), Type::Float(32), Type::List(5)];

#[test]
fn each_crate_keeps_its_helpers_and_all_share_one_table() -> Test {
    let types = Subtyping::new(TABLE);
    let mut lints = Lints { typing: Typing::new(&types) }.solver();
    assert_eq!(lints.widens((&[2, 5], &[3, 5])).answers()?, [16]);

    let comparisons = types.comparisons();
    assert!(lints.subtype(0, 1).holds()? && !lints.subtype(3, 2).holds()?);
    assert_eq!(types.comparisons(), comparisons);
    Ok(())
}

#[test]
fn a_proof_has_the_types_of_each_crate() -> Test {
    let types = Subtyping::new(TABLE);
    let mut lints = Lints { typing: Typing::new(&types) }.solver();
    let proof = lints.program(&[(&[2], &[3])]).prove()?.into_result().expect("it holds");
    lints.verify(&proof)?;

    let ProgramInd::Calls(calls) = proof.rule();
    let WellTypedInd::Arguments(arguments) = calls[0].rule();
    assert!(matches!(arguments[0].unfold(), SubtypeStep::List(items) if *items.judgment() == Subtype::new(0, 1)));
    assert!(lints.show(&proof).to_string().contains("t0 <: t1"));
    Ok(())
}

#[test]
fn faults_and_warnings_keep_their_values_and_trails() -> Test {
    let types = Subtyping::new(TABLE);
    let mut lints = Lints { typing: Typing::new(&types) }.solver();
    let diagnosis = lints.program(&[(&[0], &[4]), (&[0, 3], &[0, 2, 2])]).diagnose()?;
    assert_eq!(format!("{diagnosis:#}"), "line 1: it takes 3 arguments\nline 1(1)[]: 16 bits do not fit in 8");
    assert_eq!(diagnosis.warnings().map(ToString::to_string).collect::<Vec<_>>(), ["line 0(0): it may be rounded"]);

    let lowest = diagnosis.in_order().last().expect("there are two");
    assert_eq!(lowest.value(), Some(&Problem::Argument(Clash::Bits(16, 8))));
    assert_eq!(*lowest.goal(), LintsGoal::Typing(TypingGoal::Types(SubtypingGoal::Subtype { sub: 1, sup: 0 })));
    Ok(())
}
