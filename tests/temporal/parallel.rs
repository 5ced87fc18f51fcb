//! `TransitionSystem::parallel`, against the same system on one thread.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::mpsc;
use std::thread;

use corules::temporal::{Explored, Formula, Trace, TransitionSystem};
use corules::{CancelToken, Limit, Limits};
use fastrand::Rng;

use crate::Test;
use crate::graph::Graph;

type System<'a> = TransitionSystem<'a, usize, usize>;

fn on_threads<T: Send>(threads: usize, work: impl FnOnce() -> T + Send) -> T {
    rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(work)
}

/// The children of a node of an endless binary tree, which is numbered breadth first from 1.
fn children(node: usize) -> [(usize, usize); 2] {
    [0, 1].map(|bit| (bit, node.wrapping_mul(2) | bit))
}

/// All that a caller sees of one question.
type Seen = (Result<Option<Trace<usize, usize>>, Option<Limit>>, Explored);

fn ask(system: &System<'_>, graph: &Graph, question: usize, limits: Limits) -> Seen {
    let (trigger, wanted) = (|&s: &usize| graph.trigger[s], |&s: &usize| graph.wanted[s]);
    let formula = || Formula::state("trigger", trigger).leads_to(Formula::state("wanted", wanted));
    let trace = match question {
        0 => system.invariant(wanted).with_limits(limits).trace(),
        1 => system.invariant(|s| !system.is_deadlocked(s)).with_limits(limits).trace(),
        2 => system.reachable(wanted).with_limits(limits).trace_from(0),
        3 => system.inevitable(wanted).with_limits(limits).trace(),
        4 => system.infinitely_often(wanted).with_limits(limits).trace(),
        5 => system.leads_to(trigger, wanted).with_limits(limits).trace(),
        6 => system.stays_reachable(wanted).with_limits(limits).trace(),
        7 => system.satisfies(formula()).with_limits(limits).trace(),
        _ => system.satisfies(formula()).weakly_fair(|label| Some(label % 2)).with_limits(limits).trace(),
    };
    (trace.map_err(|undecided| undecided.limit()), system.explored())
}

#[test]
fn threads_change_nothing_on_random_graphs() {
    let (mut rng, mut ran_ahead) = (Rng::with_seed(21), 0);
    for _ in 0..60 {
        let graph = &Graph::random(&mut rng, 1500);
        let (threads, calls) = (rng.usize(1..=5), [const { AtomicUsize::new(0) }; 2]);
        let successors = |system: usize, &s: &usize| {
            calls[system].fetch_add(1, Relaxed);
            graph.transitions[s].clone()
        };
        let mut limits = || match rng.usize(..6) {
            0 => Limits::default().judgments(rng.u64(..1500)),
            1 => Limits::default().steps(rng.u64(..10_000)),
            2 => Limits::default().memory(rng.u64(..300_000)),
            3 => Limits::default().depth(rng.u64(..20)),
            _ => Limits::default(),
        };
        let limits = [(); 4].map(|()| limits());
        let questions = limits.map(|limits| (rng.usize(..9), limits));
        ran_ahead += on_threads(threads, || {
            let plain = TransitionSystem::new(graph.initial.clone(), |s| successors(0, s));
            let parallel = TransitionSystem::parallel(graph.initial.clone(), |s| successors(1, s));
            let mut ran_ahead = 0;
            for (question, limits) in questions {
                let expected = ask(&plain, graph, question, limits.clone());
                assert_eq!(ask(&parallel, graph, question, limits.clone()), expected, "{question} with {limits:?}");
                ran_ahead += usize::from(calls[1].load(Relaxed) > calls[0].load(Relaxed));
            }
            ran_ahead
        });
    }
    assert!(ran_ahead >= 10, "only {ran_ahead} questions left part of a batch unused");
}

#[test]
fn a_whole_search_expands_each_state_about_once() -> Test {
    const SIZE: usize = 20_000;
    on_threads(3, || {
        let calls = AtomicUsize::new(0);
        let system = TransitionSystem::parallel([0], |&n| {
            calls.fetch_add(1, Relaxed);
            [1, 2, 3].map(|by| (by, (3 * n + by) % SIZE))
        });
        assert!(system.invariant(|n| !system.is_deadlocked(n)).holds()?);
        assert_eq!((system.explored().states, system.explored().transitions), (SIZE, 3 * SIZE));
        assert!(calls.load(Relaxed) < SIZE + SIZE / 20, "{calls:?}");
        Ok(())
    })
}

#[test]
fn a_panic_is_raised_just_if_one_thread_meets_it() {
    let (mut raised, mut held) = (0, 0);
    for broken in (500..3000).step_by(40) {
        let panics = AtomicUsize::new(0);
        let successors = |&node: &usize| {
            if node == broken {
                panics.fetch_add(1, Relaxed);
                resume_unwind(Box::new(node));
            }
            children(node)
        };
        let outcome = |system: System<'_>| {
            let ask = || system.inevitable(|&node| node >= 2048 || node % 3 == 0 && node > 500).holds();
            catch_unwind(AssertUnwindSafe(ask)).map_err(|payload| payload.downcast::<usize>().unwrap())
        };
        let expected = outcome(TransitionSystem::new([1], successors));
        let alone = panics.swap(0, Relaxed);
        assert_eq!(on_threads(2, || outcome(TransitionSystem::parallel([1], successors))), expected);
        raised += usize::from(expected.is_err());
        held += usize::from(alone == 0 && panics.load(Relaxed) > 0);
    }
    assert!(raised > 0 && held > 0, "{raised} raised and {held} held");
}

#[test]
fn endless_successors_that_the_query_does_not_need_are_harmless() -> Test {
    on_threads(2, || {
        let drawn = &AtomicUsize::new(0);
        let is_goal = |&node: &usize| node >= 1024 || node == 700;
        let system = TransitionSystem::parallel([1], |&node| {
            let endless = std::iter::from_fn(move || (node == 700).then(|| (drawn.fetch_add(1, Relaxed), node)));
            children(node).into_iter().chain(endless)
        });
        assert!(system.inevitable(is_goal).with_limits(Limits::default().memory(1 << 20)).holds()?);
        assert!((1..1 << 14).contains(&drawn.load(Relaxed)), "{drawn:?}");
        Ok(())
    })
}

#[test]
fn a_cancellation_stops_a_batch() {
    const CALLS: usize = 20_000;
    let (cancel, calls) = (CancelToken::new(), AtomicUsize::new(0));
    let limit = on_threads(2, || {
        // So wide that nearly every call is part of a batch.
        let system = TransitionSystem::parallel(0..10 * CALLS, |&node| {
            if calls.fetch_add(1, Relaxed) >= CALLS {
                cancel.cancel();
            }
            [(0, node)]
        });
        system.invariant(|_| true).with_limits(Limits::default().cancel_on(&cancel)).holds().unwrap_err().limit()
    });
    assert_eq!(limit, Some(Limit::Cancelled));
    assert!(calls.load(Relaxed) < CALLS + 200, "{calls:?}");
}

#[test]
fn progress_is_reported_on_the_thread_that_asks() -> Test {
    on_threads(2, || {
        let (sender, reports) = mpsc::channel();
        let limits = Limits::default().on_progress(move |_| sender.send(thread::current().id()).unwrap());
        // Some parts of a batch take more steps than lie between two reports.
        let system =
            TransitionSystem::parallel(0..300, |&n| std::iter::repeat_n((0, n), if n % 40 == 39 { 70_000 } else { 1 }));
        assert!(system.invariant(|_| true).with_limits(limits).holds()?);
        let reports = Vec::from_iter(reports.try_iter());
        assert!(!reports.is_empty() && reports.iter().all(|&id| id == thread::current().id()));
        Ok(())
    })
}
