//! What a printed trace shows of each step.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::{self, Debug};

use corules::temporal::{Formula, TransitionSystem};

use crate::Test;

/// A state that prints as this text.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Raw(String);

impl Debug for Raw {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

/// How the step from `old` to `new` is printed.
fn change(old: Raw, new: Raw) -> String {
    let system = TransitionSystem::new([old], |_| [((), new.clone())]);
    let text = system.reachable(|state| *state == new).trace().unwrap().unwrap().to_string();
    text.lines().nth(1).unwrap().strip_prefix("1. () → ").unwrap().to_owned()
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
struct Cluster {
    name: String,
    terms: Vec<u32>,
    leader: Option<u8>,
    pair: (char, bool),
    votes: BTreeSet<u8>,
    logs: BTreeMap<&'static str, Vec<u8>>,
}

#[test]
fn a_step_shows_the_parts_that_changed() {
    let (name, logs) = (r#"a, "b": [c"#.to_owned(), BTreeMap::from([("x", vec![1, 2]), ("y", vec![])]));
    let old = Cluster { name, terms: vec![0; 300], pair: (',', false), votes: [1, 2].into(), logs, leader: Some(1) };
    let after = |edit: fn(&mut Cluster)| {
        let mut new = old.clone();
        edit(&mut new);
        change(Raw(format!("{old:?}")), Raw(format!("{new:?}")))
    };
    assert_eq!(after(|new| (new.terms[250], new.leader) = (7, Some(2))), "terms[250]: 7, leader: Some(2)");
    assert_eq!(after(|new| new.pair = ('(', true)), "pair.0: '(', pair.1: true");
    assert_eq!(after(|new| new.votes = [2, 3].into()), "votes: +3, votes: -1");
    assert_eq!(after(|new| _ = new.logs.insert("x", vec![1, 5])), r#"logs["x"][1]: 5"#);
    assert_eq!(after(|new| new.name = "'".into()), r#"name: "'""#);
    assert_eq!(after(|new| new.terms.push(9)), "terms: … 0, 0, 0, 0, 0, 0, 0, 9]");
}

#[test]
fn any_debug_text_shows_its_change() {
    let rng = &mut fastrand::Rng::with_seed(7);
    let mut noise = || {
        String::from_iter((0..rng.usize(..6)).map(|_| rng.choice(Vec::from_iter("(){}[]\"'\\,: é".chars())).unwrap()))
    };
    for _ in 0..2000 {
        let (before, after) = (noise(), noise());
        let shown = change(Raw(format!("{before}old{after}")), Raw(format!("{before}new{after}")));
        assert!(shown.contains("new"), "{before}new{after} shows as {shown}");
    }
}

#[test]
fn atoms_and_the_cycle_are_marked() -> Test {
    let system = TransitionSystem::new([(0, 0)], |&(_, n)| [if n == 0 { ("start", (0, 1)) } else { ("spin", (0, 1)) }]);
    let (idle, spins) =
        (Formula::state("idle", |&(_, n)| n == 0), Formula::action("spins", |&action| action == "spin"));
    let trace = system.satisfies(spins.leads_to(idle)).trace()?.unwrap();
    let lines = [
        "0. (0, 0)  [idle]",
        r#"1. "start" → .1: 1"#,
        "   the cycle starts here",
        r#"2. "spin" → (no change)  [spins]"#,
        "back at state 1, and so on for ever",
    ];
    assert_eq!(trace.to_string(), lines.join("\n"));
    Ok(())
}
