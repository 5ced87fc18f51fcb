//! Refutations as text.

use std::fmt::Display;

use corules::dynamic::{self, Checker, Instances};
use corules::prelude::*;
use corules::{Cause, Specification};

use crate::systems::*;

/// The text without the places in the source, which one test checks.
fn placeless(value: impl Display) -> String {
    let text = value.to_string().replace('\\', "/");
    let lines: Vec<_> = text.lines().map(|line| line.split(" (tests/pictures/").next().unwrap()).collect();
    lines.join("\n")
}

#[test]
fn three_is_outside_the_bound() {
    let expected = "\
max_elem([(1, 2)…]) -> 3 fails, and is outside the bound
├─ rule max_h: `max_elem(~Cons(x, ~Nil)) -> x` does not match
├─ rule max_t: `max_elem(~Cons(x, xs)) -> u32::max(x, y)` gives another output, max_elem([(1, 2)…]) -> 2
├─ corule co_max_h: `max_elem(~Cons(x, _)) -> x` gives another output, max_elem([(1, 2)…]) -> 1
└─ holds instead: max_elem([(1, 2)…]) -> 2
cause: max_elem([(1, 2)…]) -> 3 has no finite derivation, even with the corules";
    assert_eq!(placeless(refutation(maximum(3))), expected);
}

#[test]
fn one_is_bounded_but_not_concluded() {
    let expected = "\
max_elem([(1, 2)…]) -> 1 fails, though it is in the bound
├─ rule max_h: `max_elem(~Cons(x, ~Nil)) -> x` does not match
├─ rule max_t: `max_elem(~Cons(x, xs)) -> u32::max(x, y)` gives another output, max_elem([(1, 2)…]) -> 2
└─ holds instead: max_elem([(1, 2)…]) -> 2
cause: max_elem([(1, 2)…]) -> 1 is in the bound, but no rule concludes it: those that apply give other outputs";
    assert_eq!(placeless(refutation(maximum(1))), expected);
}

#[test]
fn the_path_leads_to_a_judgment_that_no_rule_matches() {
    let expected = "\
doomed(1) fails
└─ rule next: `doomed(n - 1)` needs doomed(0), which fails
   doomed(0) fails
   └─ rule next: `doomed(n @ 1..)` does not match
cause: no rule concludes doomed(0): none matches its inputs";
    assert_eq!(placeless(refutation(Rules.solver().doomed(1).prove())), expected);
}

#[test]
fn a_condition_comes_with_its_item_file_and_line() {
    let line = 1 + include_str!("systems.rs").lines().position(|line| line.contains("if x < 10")).unwrap();
    let why = refutation(Rules.solver().small(vec![1, 2, 30]).prove());
    let attempt = format!(
        "rule each: for item 2 = 30 of `forall x in xs`, `if x < 10` is not met (tests/pictures/systems.rs:{line})"
    );
    let cause = "cause: no rule concludes small([1, 2, 30]): `if x < 10` is not met";
    assert_eq!(why.to_string().replace('\\', "/"), format!("small([1, 2, 30]) fails\n└─ {attempt}\n{cause}"));
    assert_eq!(why.root().attempts()[0].to_string().replace('\\', "/"), attempt);
}

#[test]
fn a_negated_premise_names_what_holds() {
    let expected = "\
unchained(3) fails
└─ rule not: `!chain(n)` is not met, since chain(3) holds
cause: no rule concludes unchained(3): chain(3) holds, against `!chain(n)`";
    assert_eq!(placeless(refutation(Rules.solver().unchained(3).prove())), expected);
    assert_eq!(Cause::NegatedPremiseHolds.to_string(), "a negated premise holds");
}

#[test]
fn an_empty_exists_says_so() {
    assert!(placeless(refutation(Rules.solver().hopeless(0).prove())).contains("`exists i in 0..n` has no item"));
}

#[test]
fn the_start_of_a_cycle_is_never_left_out() {
    let text = placeless(refutation(Rules.solver().round(0, 50, 99).prove()));
    assert!(text.contains("[1] round(50, 50, 99) fails"), "{text}");
    assert!(text.contains("needs round(50, 50, 99), a cycle back to [1]"), "{text}");
    assert!(text.contains("… 47 failed judgments left out") && text.contains("… 46 failed judgments left out"));
    assert!(text.ends_with("round(50, 50, 99) is inductive, and has only circular support (a cycle of 50 steps)"));
}

#[test]
fn a_premise_outside_a_specification_is_not_said_to_fail() {
    let specification = Specification::new().holds_when::<Ring>([(0, 2)], |(n, _)| n == 0);
    let text = placeless(refutation(Rules.solver().check_consistent(&specification)));
    assert!(text.contains("needs ring(1, 2), which is missing") && !text.contains("fails"), "{text}");
}

#[test]
fn control_characters_do_not_break_the_layout() {
    for text in hostile() {
        let why = refutation(Rules.solver().unsaid(text).prove());
        assert_eq!([format!("{why}"), format!("{why:#}")].map(|text| text.split(char::is_control).count()), [3, 3]);
    }
}

#[test]
fn among_many_rules_the_one_that_matches_is_shown() {
    corules! {
        struct Many;

        inductive pick(n: u32);
        rule r0: pick(0); rule r1: pick(1); rule r2: pick(2); rule r3: pick(3); rule r4: pick(4); rule r5: pick(5);
        rule big: pick(n) where if n > 100;
        rule r6: pick(6); rule r7: pick(7); rule r8: pick(8); rule r9: pick(9);
    }
    let why = refutation(Many.solver().pick(50).prove());
    let expected = "\
no rule concludes pick(50)
├─ rule big: `if n > 100` is not met
└─ … 10 attempts left out, whose conclusion does not match";
    assert_eq!(placeless(why.root()), expected);
    assert_eq!(format!("{:#}", why.root()).lines().count(), 12);
}

/// `a` needs `b`, which needs `a` and has a corule. `c` needs `d`, which has no rule.
struct Letters;

impl dynamic::Rules for Letters {
    type Judgment = char;

    fn rules(&self, letter: &char, instances: &mut Instances<'_, char>) -> Result<(), Undecided> {
        let mut rules = [('a', 'b'), ('b', 'a'), ('c', 'd')].into_iter().filter(|(head, _)| head == letter);
        rules.try_for_each(|(_, premise)| instances.add([premise]))
    }

    fn corules(&self, letter: &char, instances: &mut Instances<'_, char>) -> Result<(), Undecided> {
        if *letter == 'b' { instances.add([]) } else { Ok(()) }
    }
}

#[test]
fn run_time_rules_quote_no_source() {
    let circular = "\
[1] 'a' fails
└─ a rule needs 'b', which fails
   'b' fails
   └─ a rule needs 'a', a cycle back to [1]
cause: 'a' is inductive, and has only circular support (a cycle of 2 steps)";
    assert_eq!(refutation(Checker::inductive(Letters).query('a').prove()).to_string(), circular);
    assert!(refutation(Checker::inductive(Letters).query('c').prove()).to_string().contains("└─ no rule applies\n"));
    let witness = proof(Checker::flexible(Letters).query('a').prove()).to_string();
    assert!(witness.ends_with("bounded by:\n'a'  by a rule\n└─ 'b'  by a corule"), "{witness}");
}
