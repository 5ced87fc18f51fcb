//! Derivations and witnesses as text.

use corules::Specification;
use corules::prelude::*;

use crate::systems::*;

#[test]
fn a_derivation_is_an_indented_tree() {
    let expected = "\
bushy(1, 2)  by fork
├─ bushy(2, 1)  by fork
│  ├─ bushy(4, 0)  by tip
│  └─ bushy(5, 0)  by tip
└─ bushy(3, 1)  by fork
   ├─ bushy(6, 0)  by tip
   └─ bushy(7, 0)  by tip";
    assert_eq!(proof(Rules.solver().bushy(1, 2).prove()).to_string(), expected);
}

#[test]
fn a_shared_proof_appears_once() {
    let expected = "\
twice(2)  by both
├─ [1] twice(1)  by both
│  ├─ [2] twice(0)  by zero
│  └─ twice(0)  see [2]
└─ twice(1)  see [1]";
    assert_eq!(proof(Rules.solver().twice(2).prove()).to_string(), expected);
}

#[test]
fn two_derivations_of_one_judgment_are_both_shown() {
    let zero = || Derivation::new(Twice::new(0), TwiceInd::Zero);
    let text = Derivation::new(Twice::new(1), TwiceInd::Both(zero(), zero())).to_string();
    assert_eq!(text, "twice(1)  by both\n├─ twice(0)  by zero\n└─ twice(0)  by zero");
}

#[test]
fn a_flexible_witness_shows_its_cycle_and_its_bound() {
    let expected = "\
[1] max_elem([(1, 2)…]) -> 2  by max_t
└─ max_elem([(2, 1)…]) -> 2  by max_t
   └─ max_elem([(1, 2)…]) -> 2  cycle back to [1]
bounded by:
max_elem([(1, 2)…]) -> 2  by max_t
└─ max_elem([(2, 1)…]) -> 2  by corule co_max_h";
    assert_eq!(proof(maximum(2)).to_string(), expected);
}

#[test]
fn every_node_of_a_flexible_witness_has_its_bound_shown_once() {
    let text = format!("{:#}", proof(Rules.solver().max_elem(Colist::cycle((1..=50).rev())).prove()));
    let (steps, bounds) = text.split_once("bounded by:").unwrap();
    assert_eq!((steps.matches("  by ").count(), bounds.matches("  by ").count()), (50, 50));
    assert_eq!((steps.matches("corule").count(), bounds.matches("corule").count()), (0, 1));
}

#[test]
fn a_lazy_witness_that_repeats_closes() {
    assert_eq!(lazy_ring(0, 500).to_string(), proof(Rules.solver().ring(0, 500).prove()).to_string());
    assert!(lazy_ring(0, 500).to_string().ends_with("ring(0, 500)  cycle back to [1]"));
}

#[test]
fn equal_hashes_are_no_cycle() {
    fn spin(at: Colliding) -> Witness<Spin> {
        Witness::lazy(Spin::new(at), move || SpinStep::On(spin(Colliding { number: (at.number + 1) % 3, ..at })))
    }
    // With the long padding, the judgments differ only in the part that is cut.
    for padding in [0, 500] {
        let text = spin(Colliding { padding, number: 0 }).to_string();
        assert_eq!((text.matches("by on").count(), text.matches("cycle back").count()), (3, 1), "{text}");
    }
}

#[test]
fn an_endless_witness_is_cut_and_says_so() {
    let expected = "\
fork(0)  by on
├─ fork(1)  by on
│  ├─ fork(2)  not unfolded
│  └─ [1] ring(0, 1)  by on
│     └─ ring(0, 1)  cycle back to [1]
└─ ring(0, 1)  see [1]
cut after 3 lazy steps: the witness may go on for ever";
    assert_eq!(format!("{:.3}", endless(0)), expected);
    assert!(format!("{:?}", endless(0)).contains("cut after 1000 lazy steps"));
    assert_eq!(format!("{:#}", endless(0)).matches("by on").count(), 10_000);
}

#[test]
fn a_step_that_fails_its_check_is_printed_and_does_not_panic() {
    let specification = Specification::new().holds_when::<Ring>([], |(n, _)| n < 2);
    let witness = Rules.solver().lazy_witness(specification, &Ring::new(0, 5)).unwrap();
    let text = witness.to_string();
    assert!(text.starts_with("ring(0, 5)  by on\n└─ ring(1, 5)  cannot be unfolded: "), "{text}");
    assert_eq!(text.lines().count(), 2);
    assert!(witness.to_dot().contains("cannot be unfolded") && witness.to_latex().contains("cannot be unfolded"));
}

#[test]
fn control_characters_do_not_break_the_layout() {
    let derivation = proof(Rules.solver().all_said(hostile()).prove());
    for text in [format!("{derivation}"), format!("{derivation:#}")] {
        assert_eq!(text.lines().count(), 1 + HOSTILE.len());
        assert!(text.contains(r"said(one\ntwo\r\n\tthree\u{0}\u{1b}[31m\u{7f}\u{85}\u{2028}\u{202e}\u{ffff})"));
        assert!(text.contains("said(漢字 🦀 e\u{301})  by as_is"));
    }
}

#[test]
fn only_the_alternate_display_gives_long_values_whole() {
    let long = "x".repeat(5000);
    let derivation = proof(Rules.solver().said(Raw(long.clone())).prove());
    assert_eq!(format!("{derivation:#}"), format!("said({long})  by as_is"));
    assert!(format!("{derivation}{derivation:?}{derivation:#?}").len() < 500);
}
