//! Work is proportional to the rule instances reached.

use corules::prelude::*;

use crate::Test;
use crate::counted::{CountedSolver, assert_linear, solver};

#[test]
fn answers_that_arrive_one_at_a_time() -> Test {
    assert_linear(|solver, size| {
        assert_eq!(solver.count().answers()?.len(), size as usize);
        assert_eq!(solver.relay(None).answers()?.len(), size as usize);
        assert_eq!(solver.sieve().answers()?.len(), size as usize);
        Ok(())
    })
}

#[test]
fn choices_inside_forall_cost_their_sum() -> Test {
    assert_linear(|solver, _| {
        let witness = solver.table(None).prove()?.into_result()?;
        solver.verify(&witness)?;
        let derivation = solver.choice(None).prove()?.into_result()?;
        Ok(solver.verify(&derivation)?)
    })
}

#[test]
fn many_queries_along_one_chain() -> Test {
    for is_backwards in [false, true] {
        assert_linear(|solver, size| {
            for n in (0..size).map(|n| if is_backwards { size - 1 - n } else { n }) {
                assert!(solver.chain_to_end(n).holds()? && solver.ring(n).holds()?);
            }
            Ok(())
        })?;
    }
    Ok(())
}

#[test]
fn many_overlapping_queries_that_each_stop_early() -> Test {
    let mut solver = solver(500);
    for query in 1..=5000 {
        assert!(solver.detour(query, 0).holds()? && !solver.doomed(query, 0).holds()?);
    }
    // The two chains have 10,000 links each.
    let evaluations = solver.evaluations();
    assert!(evaluations < 10 * 20_000, "{evaluations} evaluations");
    Ok(())
}

#[test]
fn more_such_queries_along_longer_chains() -> Test {
    assert_linear(|solver, size| {
        for query in 1..=size {
            assert!(solver.detour(query, 0).holds()? && !solver.doomed(query, 0).holds()?);
        }
        Ok(())
    })
}

#[test]
fn many_outputs_asked_one_by_one() -> Test {
    assert_linear(|solver, size| {
        for n in 0..size + 10 {
            assert_eq!(solver.count().is(n).holds()?, n < size);
            assert_eq!(solver.digit().is(n).holds()?, n < size);
            assert_eq!(solver.relay(None).is(n).holds()?, n < size);
        }
        Ok(())
    })
}

#[test]
fn many_calls_to_earlier_groups() -> Test {
    assert_linear(|solver, _| {
        let witness = solver.rests_on_ring(0).prove()?.into_result()?;
        Ok(solver.verify(&witness)?)
    })
}

#[test]
fn a_settled_judgment_is_not_revisited() -> Test {
    let mut solver = solver(100);
    let ask = |solver: &mut CountedSolver| -> Result<_, Undecided> {
        Ok((solver.ring(5).holds()?, solver.count().answers()?.len(), solver.evaluations()))
    };
    assert_eq!(ask(&mut solver)?, ask(&mut solver)?);
    Ok(())
}

#[test]
fn a_settled_judgment_costs_the_engine_as_little_in_a_large_table() -> Test {
    let work_of_asking_again = |size| -> Result<u64, Undecided> {
        let mut solver = solver(size);
        assert!(solver.ring(5).holds()? && solver.count().answers()?.len() == size as usize);
        let before = solver.work();
        assert!(solver.ring(5).holds()? && solver.ring(6).holds()? && solver.count().is(7).holds()?);
        Ok(solver.work() - before)
    };
    assert_eq!(work_of_asking_again(400)?, work_of_asking_again(3200)?);
    Ok(())
}

#[test]
fn proving_a_left_recursive_chain() -> Test {
    assert_linear(|solver, size| {
        let proof = solver.count().is(size - 1).prove()?.into_result()?;
        Ok(solver.verify(&proof)?)
    })
}

#[test]
fn a_proof_with_many_answers_of_one_call() -> Test {
    assert_linear(|solver, size| {
        let proof = solver.all_digits().prove()?.into_result()?;
        solver.verify(&proof)?;
        let proof = solver.all_relayed().prove()?.into_result()?;
        solver.verify(&proof)?;
        let proof = solver.sieve().is(size - 1).prove()?.into_result()?;
        Ok(solver.verify(&proof)?)
    })
}

#[test]
fn a_shared_premise_is_proved_and_verified_once() -> Test {
    assert_linear(|solver, size| {
        let proof = solver.doubling(size).prove()?.into_result()?;
        Ok(solver.verify(&proof)?)
    })
}

#[test]
fn a_small_query_after_a_huge_undecided_one() -> Test {
    let cost = |solver: &mut CountedSolver| -> Result<(u64, u64), Undecided> {
        let before = (solver.evaluations(), solver.work());
        assert!(solver.wild(0b1_0000_0000_0000_0000).holds()?);
        Ok((solver.evaluations() - before.0, solver.work() - before.1))
    };
    let mut tired = solver(0).with_limits(Limits::default().judgments(200_000));
    assert!(tired.wild(1).holds().is_err());
    let ((after, work_after), (alone, work_alone)) = (cost(&mut tired)?, cost(&mut solver(0))?);
    assert!(after <= 2 * alone, "{after} evaluations, against {alone} in a fresh solver");
    assert!(work_after <= 2 * work_alone, "{work_after} units of work, against {work_alone} in a fresh solver");
    Ok(())
}
