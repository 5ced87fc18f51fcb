//! The names and shapes of the generated types.

use corules::prelude::*;

use crate::Test;

corules! {
    struct Shapes;

    inductive fact(n: u8);
    rule axiom: fact(..5);

    coinductive ring(n: u8);
    rule around: ring(n) where fact(n), ring(n);

    flexible best_value(n: u8) -> u8;
    rule leaf: best_value(9) -> 9 where !fact(9), forall k in [9] { if k > 0, !fact(k) };
    rule mixed: best_value(n) -> m where
        ring(n), if n > 0, best_value(n) -> m, exists i in [m], fact(i),
        forall k in [1, 2] { fact(k) },
        forall k in [3] { best_value(n), forall j in 0..k { ring(j) } };
    corule co_start: best_value(n) -> n where fact(n);

    inductive uses(n: u8);
    rule earlier: uses(n) where best_value(n);

    #[name(IsSend)]
    #[derive(Copy, PartialOrd, Ord)]
    coinductive send(from: u8, to: u8);
    rule t_1: send(a, b) where send(b, a);
}

type Rings = Vec<Witness<Ring>>;

/// The fields of `Mixed`, where `Own` is the proof type for the rule's own group.
type Mixed<Own, R> = fn(Witness<Ring>, Own, Derivation<Fact>, Vec<Derivation<Fact>>, Vec<(Own, Rings)>) -> R;

const _: Mixed<Derivation<BestValue>, BestValueInd> = BestValueInd::Mixed;
const _: Mixed<Witness<BestValue>, BestValueStep> = BestValueStep::Mixed;
const _: fn(Derivation<Fact>) -> BestValueInd = BestValueInd::CoStart;
const _: fn(Derivation<Fact>, Witness<Ring>) -> RingStep = RingStep::Around;
const _: fn(Witness<BestValue>) -> UsesInd = UsesInd::Earlier;
const _: (FactInd, BestValueInd, BestValueStep) = (FactInd::Axiom, BestValueInd::Leaf, BestValueStep::Leaf);

#[test]
fn a_variant_has_its_positive_premises_in_written_order() -> Test {
    let witness: Witness<BestValue> = Shapes.solver().best_value(4).prove()?.into_result().unwrap();
    let (ring, own, fact, facts, nested) = match witness.unfold() {
        BestValueStep::Leaf => panic!("that rule is about 9"),
        BestValueStep::Mixed(ring, own, fact, facts, nested) => (ring, own, fact, facts, nested),
    };
    assert_eq!((ring.judgment(), own.judgment(), fact.judgment()), (&Ring { n: 4 }, witness.judgment(), &Fact::new(4)));
    assert_eq!(facts.iter().map(|fact| fact.judgment().n).collect::<Vec<_>>(), [1, 2]);
    let [(_, rings)] = &nested[..] else { panic!("the outer `forall` has one item") };
    assert_eq!(rings.iter().map(|ring| ring.judgment().n).collect::<Vec<_>>(), [0, 1, 2]);
    Ok(())
}

#[test]
fn a_judgment_is_a_plain_struct() {
    let judgment = BestValue::new(1, 2);
    assert_eq!(judgment, BestValue { n: 1, output: 2 });
    assert_eq!(format!("{judgment} {judgment:?}"), "best_value(1) -> 2 BestValue { n: 1, output: 2 }");
}

#[test]
fn a_declarations_attributes_name_and_extend_its_judgment() -> Test {
    let witness: Witness<IsSend> = Shapes.solver().send(1, 2).prove()?.into_result().unwrap();
    let IsSendStep::T1(back) = witness.unfold();
    assert_eq!(*witness.judgment().max(back.judgment()), IsSend { from: 2, to: 1 });
    Ok(())
}

#[test]
fn a_goal_has_a_variant_for_each_predicate() -> Test {
    let mut solver: ShapesSolver = Shapes.solver();
    let refutation = solver.best_value(7).is(7).prove()?.into_result().unwrap_err();
    assert_eq!(*refutation.query().goal(), ShapesGoal::BestValue { n: 7, output: Some(7) });
    let refutation = solver.ring(7).prove()?.into_result().unwrap_err();
    assert_eq!(*refutation.root().goal(), ShapesGoal::Fact { n: 7 });
    Ok(())
}

/// Each predicate rests on the next, and the last is an axiom. Further rules may follow.
macro_rules! chain {
    ($($name:ident -> $next:ident),*; $last:ident; $($rules:tt)*) => {
        corules! {
            struct Chain;

            $(inductive $name(); rule link: $name() where $next();)*
            inductive $last();
            rule end: $last();
            $($rules)*
        }
    };
}

#[test]
fn a_proof_through_many_groups_is_send_within_the_default_recursion_limit() -> Test {
    chain! {
        p0 -> p1, p1 -> p2, p2 -> p3, p3 -> p4, p4 -> p5, p5 -> p6, p6 -> p7, p7 -> p8,
        p8 -> p9, p9 -> p10, p10 -> p11, p11 -> p12, p12 -> p13, p13 -> p14, p14 -> p15, p15 -> p16,
        p16 -> p17, p17 -> p18, p18 -> p19, p19 -> p20;
        p20;
    }

    let proof = Chain.solver().p0().prove()?.into_result().expect("the chain ends");
    assert!(std::thread::spawn(move || Chain.solver().verify(&proof).is_ok()).join().unwrap());
    Ok(())
}

#[test]
fn a_long_cycle_of_predicates_compiles_within_the_default_recursion_limit() -> Test {
    chain! {
        p0 -> p1, p1 -> p2, p2 -> p3, p3 -> p4, p4 -> p5, p5 -> p6, p6 -> p7, p7 -> p8,
        p8 -> p9, p9 -> p10, p10 -> p11, p11 -> p12, p12 -> p13, p13 -> p14, p14 -> p15, p15 -> p16,
        p16 -> p17, p17 -> p18, p18 -> p19, p19 -> p20, p20 -> p21, p21 -> p22, p22 -> p23, p23 -> p24,
        p24 -> p25, p25 -> p26, p26 -> p27, p27 -> p28, p28 -> p29, p29 -> p30, p30 -> p31, p31 -> p32,
        p32 -> p33, p33 -> p34, p34 -> p35, p35 -> p36, p36 -> p37, p37 -> p38, p38 -> p39, p39 -> p40,
        p40 -> p41, p41 -> p42, p42 -> p43, p43 -> p44, p44 -> p45, p45 -> p46, p46 -> p47, p47 -> p48,
        p48 -> p49;
        p49;
        rule back: p49() where p0();
    }

    let proof = Chain.solver().p0().prove()?.into_result().expect("the chain ends");
    assert!(Chain.solver().verify(&proof).is_ok());
    Ok(())
}

#[test]
fn the_function_of_a_rule_is_named_after_its_predicate_and_itself() -> Test {
    corules! {
        struct Frames;

        inductive subtype() -> &'static str;
        rule record_field: subtype() -> std::any::type_name_of_val(&|| ());

        inductive subtype_record();
        rule field: subtype_record();
    }
    let path = Frames.solver().subtype().answers()?[0];
    assert!(path.contains("::__subtype_record_field_"), "{path}");
    Ok(())
}

#[test]
#[deny(warnings, clippy::all)]
fn no_lint_objects_to_the_name_of_a_predicate() -> Test {
    corules! {
        struct Names;

        inductive isOdd(n: u8);
        rule One: isOdd(1) where to__even(0), !len(), !next(), !into_unused(), !from_str("");
        inductive to__even(n: u8);
        rule _zero: to__even(0);
        inductive len();
        inductive next();
        inductive into_unused();
        inductive from_str(text: &'static str);
    }
    assert!(Names.solver().isOdd(1).holds()?);
    Ok(())
}
