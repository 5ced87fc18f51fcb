//! Evidence about a joined value costs no more than linear work, however often that value grew, and can be stopped.

use corules::__private::{Activity, count};
use corules::prelude::*;
use corules::{CancelToken, Limit};

use crate::Test;
use crate::counter::Counter;

corules! {
    #[derive(Default)]
    struct Auction { size: u32, counter: Counter, cancel: CancelToken, cancel_at: Option<u64> }

    /// Falls from `size` to zero, one step at a time.
    #[join(u32::min)]
    inductive price() -> u32;
    rule opening: price() -> self.size;
    rule lower: price() -> p.saturating_sub(1) where price() -> p, if self.tick();
    /// No auction is empty, so this only makes one group of the three predicates.
    rule empty: price() -> p where if self.size == 0, dearest() -> p;

    #[join(u32::min)]
    inductive offer(seller: u32) -> u32;
    rule margin: offer(seller) -> p + seller where price() -> p, if self.tick();

    /// Ends at `size`.
    #[join(u32::min)]
    inductive dearest() -> u32;
    rule all: dearest() -> offers.into_iter().fold(0, u32::max) where
        let offers = forall seller in 0..=self.size { offer(seller) -> p } yield p;

    /// Two values that undercut each other down to zero, each with many instances that read nothing.
    #[join(u32::min)]
    inductive bid(side: bool) -> u32;
    rule listed: bid(_) -> self.size + extra where exists extra in 0..self.size, if self.tick();
    rule undercut: bid(side) -> own.min(other).saturating_sub(1) where bid(side) -> own, bid(!side) -> other, if self.tick();

    inductive all_fair();
    rule each: all_fair() where dearest(), forall seller in 0..self.size { offer(seller) -> p, if p == seller };

    coinductive stays_free(day: u32);
    rule next: stays_free(day) where bid(true) -> 0, stays_free((day + 1) % self.size);

    inductive none_fair();
    rule each: none_fair() where forall seller in 0..self.size { !offer(seller) -> seller else "is fair" };
}

impl Auction {
    fn tick(&self) -> bool {
        if self.cancel_at == Some(self.counter.count()) {
            self.cancel.cancel();
        }
        self.counter.tick(true)
    }
}

/// Runs `work` at one size and at eight times that. Quadratic work would grow 64-fold.
#[track_caller]
fn assert_linear(work: impl Fn(&mut AuctionSolver, u32) -> Test) -> Test {
    let cost = |size| {
        let mut solver = Auction { size, ..Auction::default() }.solver();
        work(&mut solver, size).map(|()| [solver.as_system().counter.count(), count(&mut solver, Activity::Work)])
    };
    let (small, large) = (cost(200)?, cost(1600)?);
    assert!((0..2).all(|i| large[i] <= 16 * small[i]), "evaluations and work, from {small:?} to {large:?}");
    Ok(())
}

#[test]
fn the_values_alone() -> Test {
    assert_linear(|solver, size| {
        assert_eq!(solver.dearest().answers()?, [size]);
        assert_eq!(solver.bid(true).answers()?, [0]);
        Ok(())
    })
}

#[test]
fn a_proof_with_many_readers_of_a_value_that_fell() -> Test {
    assert_linear(|solver, size| {
        let proof = solver.dearest().prove()?.into_result()?;
        assert_eq!(proof.judgment().output, size);
        Ok(solver.verify(&proof)?)
    })
}

#[test]
fn a_proof_of_long_calls_that_read_each_other() -> Test {
    assert_linear(|solver, _| {
        assert_eq!(solver.bid(false).prove()?.into_result()?.judgment().output, 0);
        Ok(())
    })
}

#[test]
fn a_derivation_in_a_later_group() -> Test {
    assert_linear(|solver, _| {
        assert!(solver.all_fair().holds()? && solver.all_fair().prove()?.holds());
        Ok(())
    })
}

#[test]
fn a_witness_in_a_later_group() -> Test {
    assert_linear(|solver, _| {
        assert!(solver.stays_free(0).prove()?.holds());
        Ok(())
    })
}

#[test]
fn a_refutation_of_a_value_that_was_passed_on_the_way() -> Test {
    assert_linear(|solver, size| {
        assert!(!solver.dearest().is(size + 1).prove()?.holds());
        assert!(!solver.bid(true).is(1).prove()?.holds());
        Ok(())
    })
}

#[test]
fn a_diagnosis_of_many_negations() -> Test {
    assert_linear(|solver, size| {
        assert!(!solver.none_fair().prove()?.holds());
        assert_eq!(solver.none_fair().diagnose()?.len(), size as usize);
        Ok(())
    })
}

#[test]
fn a_proof_can_be_cancelled_at_any_stage() -> Test {
    type Ask = fn(&mut AuctionSolver) -> Result<bool, Undecided>;
    let asks: [Ask; 2] =
        [|solver| Ok(solver.dearest().prove()?.holds()), |solver| Ok(solver.bid(true).prove()?.holds())];
    for ask in asks {
        let start = |cancel_at| {
            let auction = Auction { size: 1000, cancel_at, ..Auction::default() };
            let limits = Limits::default().cancel_on(&auction.cancel);
            auction.solver().with_limits(limits)
        };
        let mut whole = start(None);
        assert!(ask(&mut whole)?);
        for at in (0..10).map(|tenths| whole.as_system().counter.count() * tenths / 10) {
            let mut solver = start(Some(at));
            assert_eq!(ask(&mut solver).map_err(|undecided| undecided.limit()), Err(Some(Limit::Cancelled)), "at {at}");
            let late = solver.as_system().counter.count() - at;
            assert!(late < 100, "{late} evaluations after a cancellation at {at}");
            solver.as_system().cancel.reset();
            assert!(ask(&mut solver)?);
        }
    }
    Ok(())
}
