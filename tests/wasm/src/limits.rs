//! Limits are `u64`s, which a `usize` does not hold here.

use std::time::Duration;

use corules::{CancelToken, Limit, prelude::*};

use crate::rules::{Endless, SIZES, ring, unmarked};

const DEFAULT_MEMORY: Limit = Limit::Memory(1 << 30);

fn stops(limits: Limits) -> Option<Limit> {
    Endless.solver().with_limits(limits).counts(0).holds().unwrap_err().limit()
}

fn assert_no_hindrance(limits: Limits) {
    for size in SIZES.into_iter().chain([5000]) {
        let solver = || ring(size).with_limits(limits.clone());
        assert_eq!(unmarked(size).with_limits(limits.clone()).avoids(0).holds(), Ok(true));
        assert_eq!(solver().often(0).holds(), Ok(true));
        assert_eq!(solver().avoids(0).diagnose().unwrap().len(), 1);
        let proof = solver().cost(0).prove().unwrap().into_result().unwrap();
        solver().verify(&proof).unwrap();
    }
}

pub fn small_limits() {
    assert_eq!(stops(Limits::default().judgments(1000)), Some(Limit::Judgments(1000)));
    assert_eq!(stops(Limits::default().steps(1000)), Some(Limit::Steps(1000)));
    assert_eq!(stops(Limits::default().depth(1000)), Some(Limit::Depth(1000)));
    assert_eq!(stops(Limits::default().memory(1 << 20)), Some(Limit::Memory(1 << 20)));
}

fn all_at(limit: u64) -> Limits {
    Limits::default().judgments(limit).steps(limit).depth(limit).memory(limit)
}

pub fn huge_limits() {
    assert_no_hindrance(Limits::default().steps(u64::MAX).memory(usize::MAX as u64));
    assert_no_hindrance(Limits::default().judgments(u64::MAX));
    assert_no_hindrance(all_at(u64::MAX));
}

/// Cut to 32 bits, these would be 0 and 1.
pub fn limits_past_32_bits() {
    assert_no_hindrance(all_at(1 << 32));
    assert_no_hindrance(all_at((1 << 32) + 1));
}

pub fn timeout() {
    let hour = Limits::default().timeout(Duration::from_secs(3600));
    for size in SIZES {
        let mut graph = ring(size).with_limits(hour.clone());
        let undecided = graph.reaches(0).holds().unwrap_err();
        assert!(undecided.to_string().contains("clock"), "{undecided}");
        assert!(graph.reaches(0).prove().is_err() && graph.avoids(0).diagnose().is_err());

        graph.set_limits(Limits::default());
        assert_eq!(graph.reaches(0).holds(), Ok(true));
        // What is settled needs no search, and so no clock.
        graph.set_limits(hour.clone());
        assert_eq!(graph.reaches(0).holds(), Ok(true));
    }
}

pub fn cancellation() {
    let token = CancelToken::new();
    let limits = Limits::default().cancel_on(&token).on_progress(move |_| token.cancel());
    assert_eq!(stops(limits), Some(Limit::Cancelled));
}

pub fn large_keys() {
    assert_eq!(Endless.solver().inline([0; 256]).holds().unwrap_err().limit(), Some(DEFAULT_MEMORY));
}

pub fn large_keys_on_the_heap() {
    assert_eq!(Endless.solver().boxed(vec![0]).holds().unwrap_err().limit(), Some(DEFAULT_MEMORY));
}
