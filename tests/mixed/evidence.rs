//! Proofs and refutations whose cycles pass through derivations.

use corules::Cause;
use corules::prelude::*;

use crate::Test;
use crate::paths::*;

/// State 0 may stay where it is, which proves nothing, or go to the good state 1 and come back.
fn detour() -> PathsSolver {
    paths(|s| if s == 0 { vec![0, 1] } else { vec![0] }, |s| s == 1)
}

fn lines_with<'a>(text: &'a str, part: &str) -> Vec<&'a str> {
    text.lines().filter(|line| line.contains(part)).map(str::trim).collect()
}

#[test]
fn a_proof_takes_the_way_that_wins() -> Test {
    let proof = detour().often(0).prove()?.into_result()?;
    let steps: Vec<String> = proof.subproofs().map(|node| node.to_string()).collect();
    assert_eq!(steps, ["often(0)", "soon(0)", "soon(1)"]);
    Ok(detour().verify(&proof)?)
}

#[test]
fn a_cycle_is_printed_once_from_either_kind() -> Test {
    let witness = detour().often(0).prove()?.into_result()?;
    let derivation = detour().soon(0).prove()?.into_result()?;
    let formats = [
        (witness.to_string(), witness.to_dot(), witness.to_latex(), witness.to_html()),
        (derivation.to_string(), derivation.to_dot(), derivation.to_latex(), derivation.to_html()),
    ];
    for (text, dot, latex, html) in formats {
        assert_eq!((lines_with(&text, " by ").len(), lines_with(&text, "cycle").len()), (3, 1), "{text}");
        assert_eq!(lines_with(&dot, "cycle"), [r#"n2 -> n0 [label=" cycle", style=dashed];"#], "{dot}");
        assert_eq!(latex.matches(r"\infer{").count(), 3, "{latex}");
        assert_eq!(lines_with(&latex, "cycle"), [r"\hypo{\mathcal{D}_{1}\mbox{ (cycle)}}"], "{latex}");
        let steps = ["again", "later", "now"].map(|rule| html.matches(&format!(r#""reason":"by {rule}""#)).count());
        assert_eq!((steps, html.matches(r#""link":"cycle","target":0"#).count()), ([1; 3], 1));
    }
    Ok(())
}

#[test]
fn a_refutation_ends_in_the_cycle_that_is_never_good() -> Test {
    let refutation = paths(|s| vec![1 + s % 2], |s| s == 0).often(0).prove()?.into_result().unwrap_err();
    let cycle: Vec<String> = refutation.cycle().iter().map(|failure| failure.goal().to_string()).collect();
    assert_eq!(cycle, ["soon(1)", "soon(2)"], "{refutation}");
    Ok(())
}

#[test]
fn a_refutation_blames_the_inductive_judgment_wherever_the_cycle_is_entered() -> Test {
    let refutation = Ring { len: 1 }.solver().lax(0).prove()?.into_result().unwrap_err();
    assert_eq!((refutation.cause(), refutation.cycle().len()), (Cause::CircularSupport { start: 0 }, 2));
    for text in [refutation.to_string(), refutation.to_dot(), refutation.to_html()] {
        assert!(text.contains("strict(0) is inductive") && !text.contains("lax(0) is inductive"), "{text}");
    }
    assert_eq!(lines_with(&refutation.to_dot(), "dashed"), [r#"a1_0 -> f0 [label=" cycle", style=dashed];"#]);
    Ok(())
}

#[test]
fn verify_rejects_a_cycle_on_which_induction_wins() {
    let invalid = Ring { len: 3 }.solver().verify(&forgery(0, 3)).unwrap_err();
    let text = invalid.to_string();
    assert!(invalid.undecided().is_none(), "{text}");
    assert!(text.contains("strict(") && text.contains("inductive") && text.contains("cycle of length 6"), "{text}");
}

#[test]
fn verify_to_depth_rejects_it_once_the_cycle_is_within_the_depth() {
    let accepts = |depth| Ring { len: 3 }.solver().verify_to_depth(&forgery(0, 3), depth).is_ok();
    assert_eq!([1, 2, 3, 4, 100].map(accepts), [true, true, false, false, false]);
}

#[test]
fn an_item_that_fails_only_with_the_goal_hides_no_later_one() {
    corules! {
        struct Hiding;

        #[priority(2)]
        coinductive fine(n: u64);
        rule all: fine(0) where forall n in [1, 2] { value(n) -> x, if x == 0 };

        /// Nothing concludes 2, and no search can list the outputs from 3 on.
        #[priority(1)]
        inductive value(n: u64) -> u64;
        rule back: value(1) -> x where fine(0), value(3) -> x;
        rule far: value(n @ 3..) -> x where value(n + 1) -> x;
    }
    let mut solver = Hiding.solver();
    let refutation = solver.fine(0).prove().unwrap().into_result().unwrap_err();
    assert_eq!(refutation.root().goal(), &HidingGoal::Value { n: 2, output: None });

    // A call that fails does so with each output.
    solver.set_limits(Limits::default().steps(0));
    assert_eq!((solver.value(1).holds(), solver.value(1).is(7).holds()), (Ok(false), Ok(false)));
}
