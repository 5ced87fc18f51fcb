//! Finite evidence is found beside infinite branches.

use corules::prelude::*;

use crate::Test;

corules! {
    struct Endless;

    inductive even() -> u64;
    rule next: even() -> n + 2 where even() -> n;
    rule zero: even() -> 0;

    inductive upwards(n: u64) -> u64;
    rule later: upwards(n) -> m where upwards(n + 1) -> m;
    rule here: upwards(n) -> n;

    /// Every pair, although the first premise never runs out of answers.
    inductive pair() -> (u64, u64);
    rule zero: pair() -> (0, 0);
    rule left: pair() -> (a + 1, b) where pair() -> (a, b);
    rule right: pair() -> (a, b + 1) where pair() -> (a, b);

    /// `stream(0)` has endless answers, and `stream(1)` just the answer 1.
    inductive stream(id: u8) -> u64;
    rule start: stream(0 | 1) -> 1;
    rule next: stream(0) -> n + 1 where stream(0) -> n;
    rule tie: stream(9) -> 0 where exists id in 0..4, uses(id);

    inductive uses(id: u8);
    rule square: uses(0) where stream(0) -> n, if n * n == 10_000;
    rule beside: uses(1) where stream(0) -> 0, stream(1) -> 2;
    rule each: uses(2) where forall id in [0, 1] { stream(id) -> n, if n == 0 };
    rule all: uses(3) where forall k in 1..20 { stream(0) -> n, if n == 7 * k };

    coinductive wanders(n: u64);
    rule away: wanders(n) where wanders(2 * n + 100), wanders(n + 1000);
    rule round: wanders(n @ 0..10) where wanders((n + 1) % 10);

    coinductive forks(depth: u32, path: u64);
    rule both: forks(d, p) where if (d, p) != (8, 255), forks(d + 1, p.wrapping_mul(2)), forks(d + 1, p.wrapping_mul(2) | 1);

    /// 0 to 9 are a cycle. The corule applies only far along the infinite branch.
    flexible promising(n: u64);
    rule round: promising(n @ 0..10) where promising((n + 1) % 10);
    rule away: promising(n) where promising(n + 10);
    corule far: promising(3005);

    /// The greatest item, beside an endless supply of candidates.
    flexible greatest(xs: Colist<u64>) -> u64;
    rule cons: greatest(~Cons(x, xs)) -> x.max(y) where greatest(xs) -> y;
    corule head: greatest(~Cons(x, _)) -> x;
    corule less: greatest(xs) -> y + 1 where greatest(xs) -> y;

    /// Each call is made only once the one before it has answered, beside an endless chain of calls.
    inductive relay(n: u64) -> u64;
    rule start: relay(0) -> 1;
    rule pass: relay(0) -> k + 1 where relay(0) -> k, relay(k) -> echo, if echo == 0;
    rule echo: relay(1..1_000_000) -> 0;
    rule open: relay(0) -> m where relay(1_000_000) -> m;
    rule away: relay(n @ 1_000_000..) -> m where relay(n + 1) -> m;

    inductive descendant(n: u128) -> u128;
    rule child: descendant(n) -> m where exists bit in 0..2, descendant(n.wrapping_mul(2) | bit) -> m;
    rule itself: descendant(n) -> n;

    inductive sum() -> u64;
    rule add: sum() -> a + b where sum() -> a, sum() -> b;
    rule one: sum() -> 1;

    /// The multiples of 1000 from `n` on.
    inductive round(n: u64) -> u64;
    rule here: round(n) -> n where if n % 1000 == 0;
    rule later: round(n) -> m where round(n + 1) -> m;

    inductive all_have_one();
    rule each: all_have_one() where forall n in (1..=1000).rev() { round(n) };

    inductive has_root(square: u64);
    rule search: has_root(square) where exists n in 0u64.., if n * n == square;

    coinductive all_below(limit: u64);
    rule search: all_below(limit) where forall n in 0u64.. { if n < limit };
}

fn solver() -> EndlessSolver {
    Endless.solver().with_limits(Limits::default().judgments(20_000).steps(1_000_000))
}

#[test]
fn one_output_of_an_endless_stream() -> Test {
    let mut solver = solver();
    assert!(solver.even().holds()?);
    assert!(solver.even().is(2000).holds()?);
    assert_eq!(solver.even().is(3000).answers()?, [3000]);
    assert!(solver.upwards(0).is(40).holds()?);
    assert!(solver.pair().is((20, 30)).holds()?);
    assert!(solver.even().is(7).holds().is_err() && solver.even().answers().is_err());
    let proof = solver.even().is(4000).prove()?.into_result()?;
    Ok(Endless.solver().verify(&proof)?)
}

#[test]
fn premises_that_read_an_endless_stream() -> Test {
    for id in [0, 3] {
        let proof = solver().uses(id).prove()?.into_result()?;
        solver().verify(&proof)?;
    }
    Ok(())
}

#[test]
fn a_finite_refutation_beside_an_endless_stream() -> Test {
    assert!(!solver().uses(1).holds()?);
    assert!(!solver().uses(2).holds()?);
    assert!(!solver().uses(1).prove()?.holds());
    Ok(())
}

#[test]
fn a_closed_cycle_beside_an_infinite_branch() -> Test {
    let witness = solver().wanders(0).prove()?.into_result()?;
    solver().verify(&witness)?;
    let witness = solver().promising(0).prove()?.into_result()?;
    solver().verify(&witness)?;
    let witness = solver().greatest(Colist::cycle([1, 2])).is(30).prove()?.into_result()?;
    Ok(solver().verify(&witness)?)
}

#[test]
fn a_refutation_on_the_last_branch_of_an_infinite_tree() -> Test {
    let refutation = solver().forks(0, 0).prove()?.into_result().unwrap_err();
    assert_eq!(refutation.root().goal(), &EndlessGoal::Forks { depth: 8, path: 255 });
    assert_eq!(refutation.path().len(), 9);
    Ok(())
}

#[test]
fn an_endless_iterator_ends_at_its_first_decisive_item() -> Test {
    let proof = solver().has_root(144).prove()?.into_result()?;
    solver().verify(&proof)?;
    let refutation = solver().all_below(500).prove()?.into_result().unwrap_err();
    assert_eq!(refutation.root().attempts()[0].items()[0].index(), 500);
    Ok(())
}

#[test]
fn calls_and_answers_that_alternate_beside_an_endless_branch() -> Test {
    assert!(solver().relay(0).is(200).holds()?);
    Ok(())
}

#[test]
fn calls_do_not_outrun_their_answers() -> Test {
    // Level by level, there are about 150 · 150 judgments above this one.
    assert!(solver().with_limits(Limits::default().judgments(50_000)).upwards(0).is(150).holds()?);
    Ok(())
}

#[test]
fn a_proof_among_endless_pairs_of_answers() -> Test {
    let proof = solver().sum().is(200).prove()?.into_result()?;
    Ok(solver().verify(&proof)?)
}

#[test]
fn an_answer_that_is_known_is_not_searched_for_again() -> Test {
    assert!(solver().all_have_one().holds()?);
    Ok(())
}

#[test]
fn an_answer_climbs_faster_than_a_tree_of_calls_grows() -> Test {
    // There are 1023 calls down to its depth, each with an answer for each of its 10 ancestors at most.
    assert!(solver().with_limits(Limits::default().judgments(100_000)).descendant(1).is(1000).holds()?);
    Ok(())
}
