use std::sync::{mpsc, Arc, Barrier, Mutex};
use std::thread;

use library::corules::{CancelToken, Limit, Limits, Solver, Undecided};
use library::{EndlessStep, Graph};

#[test]
fn a_solver_moves_to_another_thread() -> Result<(), Undecided> {
    let edges = [vec![1], vec![1]];
    let mut solver = Graph { edges: &edges }.solver();
    assert!(solver.endless(1).holds()?);
    assert!(thread::scope(|scope| scope.spawn(move || solver.endless(0).holds()).join().unwrap())?);
    Ok(())
}

#[test]
fn threads_share_a_proof() -> Result<(), Undecided> {
    let edges = [vec![1], vec![0]];
    let witness = Graph { edges: &edges }.solver().endless(0).prove()?.into_result().unwrap();
    thread::scope(|scope| {
        for _ in 0..4 {
            scope.spawn(|| {
                let EndlessStep::Onward(next) = witness.unfold();
                assert_eq!(next[0].judgment().node, 1);
                Graph { edges: &edges }.solver().verify(&witness).unwrap();
            });
        }
    });
    Ok(())
}

#[test]
fn another_thread_cancels_a_running_query() -> Result<(), Undecided> {
    let (token, cancelled, (running, is_running)) = (CancelToken::new(), Arc::new(Barrier::new(2)), mpsc::channel());
    let watchdog = thread::spawn({
        let (token, cancelled) = (token.clone(), Arc::clone(&cancelled));
        move || {
            is_running.recv().unwrap();
            token.cancel();
            drop(is_running);
            cancelled.wait();
        }
    });
    // The first report holds the query until the other thread has cancelled it.
    let limits = Limits::default().judgments(1_000_000).cancel_on(&token).on_progress(move |_| {
        if running.send(()).is_ok() {
            cancelled.wait();
        }
    });
    let edges = [vec![0]];
    let mut solver = Graph { edges: &edges }.solver().with_limits(limits);
    assert_eq!(solver.counts_down(0).holds().unwrap_err().limit(), Some(Limit::Cancelled));
    watchdog.join().unwrap();
    token.reset();
    assert!(solver.endless(0).holds()?);
    Ok(())
}

#[test]
fn a_long_query_reports_its_progress() {
    let steps = Arc::new(Mutex::new(Vec::new()));
    let limits = Limits::default().steps(300_000).on_progress({
        let steps = Arc::clone(&steps);
        move |progress| steps.lock().unwrap().push(progress.steps)
    });
    let undecided = Graph { edges: &[] }.solver().with_limits(limits).counts_down(0).holds().unwrap_err();
    assert_eq!(undecided.limit(), Some(Limit::Steps(300_000)));
    let steps = steps.lock().unwrap();
    assert!(steps.len() >= 3 && steps.is_sorted_by(|a, b| a < b), "{steps:?}");
}
