//! Facts beside the other forms of the language.

use std::hash::Hash;
use std::rc::Rc;

use corules::prelude::*;

type Test = Result<(), Box<dyn std::error::Error>>;

#[test]
fn facts_take_the_generics_and_lifetimes_of_the_struct() -> Test {
    corules! {
        struct Named<'a, K: Clone + Eq + Hash + std::fmt::Debug> { wanted: &'a str, root: K }

        fact name(key: K) -> &'a str;
        fact child(key: K) -> K;
        fact enabled();

        inductive has(key: K);
        rule here: has(key) where name(key) -> name, if name == self.wanted;
        rule below: has(key) where child(key) -> child, has(child);

        inductive found();
        rule from_root: found() where enabled(), has(self.root.clone());
    }
    let wanted = String::from("b");
    let mut solver = Named { wanted: &wanted, root: vec![0] }.solver();
    assert!(solver.insert(Child::new(vec![0], vec![1])) && solver.insert(Name::new(vec![1], &wanted)));
    assert!(!solver.found().holds()?);
    assert!(solver.insert(Enabled::new()) && !solver.set(Enabled::new()) && solver.found().holds()?);
    assert!(solver.set(Name::new(vec![1], "c")) && !solver.found().holds()?);
    Ok(())
}

#[test]
fn a_fact_may_have_a_key_a_notation_and_a_message() -> Test {
    corules! {
        struct Marks;

        #[notation("{node} is marked")]
        fact marked(#[by_address] node: Rc<str>) else "{node} has no mark";

        inductive seen(#[by_address] node: Rc<str>);
        rule by_mark: seen(node) where marked(node) at "mark";
    }
    let (mut solver, [first, second]) = (Marks.solver(), ["a", "a"].map(Rc::<str>::from));
    solver.insert(Marked::new(first.clone()));
    let proof = solver.seen(first).prove()?.into_result()?;
    assert!(solver.show(&proof).to_string().contains("a is marked"));
    assert_eq!(solver.seen(second).diagnose()?.to_string(), "mark: a has no mark");
    Ok(())
}

#[test]
fn warnings_follow_the_facts() -> Test {
    corules! {
        struct Links;

        fact link(from: u8) -> u8;
        fact deprecated(node: u8);

        coinductive usable(node: u8);
        rule current: usable(n) where !deprecated(n), let all = answers link(n), forall m in all { usable(m) at ".{m}" };
        rule old: usable(n) where deprecated(n), warn!("{n} is deprecated");
    }
    let mut solver = Links.solver();
    [(0, 1), (1, 2), (2, 0)].into_iter().for_each(|(from, to)| assert!(solver.insert(Link::new(from, to))));
    let warnings = |solver: &mut LinksSolver| {
        solver.usable(0).diagnose().map(|diagnosis| Vec::from_iter(diagnosis.warnings().map(ToString::to_string)))
    };
    assert!(warnings(&mut solver)?.is_empty());
    solver.insert(Deprecated::new(2));
    assert_eq!(warnings(&mut solver)?, [".1.2: 2 is deprecated"]);
    solver.set(Link::new(1, 0));
    assert!(warnings(&mut solver)?.is_empty());
    Ok(())
}

#[test]
fn finite_evidence_decides_beside_an_endless_branch_after_each_change() -> Test {
    corules! {
        struct Line;

        fact goal(at: u64);

        inductive reaches(at: u64);
        rule on: reaches(n) where reaches(n + 1);
        rule here: reaches(n) where goal(n);
    }
    let mut solver = Line.solver().with_limits(Limits::default().judgments(5000));
    for goal in [700, 30, 1500, 0] {
        assert!(solver.reaches(0).holds().is_err_and(|undecided| undecided.limit().is_some()));
        solver.insert(Goal::new(goal));
        let proof = solver.reaches(0).prove()?.into_result()?;
        assert_eq!(proof.subproofs().count() as u64, goal + 2);
        solver.verify(&proof)?;
        solver.remove(&Goal::new(goal));
    }
    Ok(())
}

#[test]
fn the_new_words_are_not_reserved() -> Test {
    corules! {
        struct Words;

        fact set(insert: u8);
        inductive fact(remove: u8);
        rule fact: fact(fact) where set(fact);
    }
    let mut solver = Words.solver();
    assert!(corules::Solver::set(&mut solver, Set::new(1)));
    assert!(solver.set(1).holds()? && solver.fact(1).holds()? && !solver.fact(2).holds()?);
    Ok(())
}

#[test]
fn a_solver_with_facts_is_send_and_sync() {
    corules! {
        struct Shared;

        fact open(door: u8);
    }
    let mut solver = Shared.solver();
    solver.insert(Open::new(1));
    let lock = std::sync::RwLock::new(solver);
    std::thread::scope(|scope| _ = scope.spawn(|| assert_eq!(lock.write().unwrap().open(1).holds(), Ok(true))));
}
