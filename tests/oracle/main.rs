//! Random systems, against the definitions of the interpretations.
//!
//! For a longer run: `CORULES_CASES=100 cargo test --release --test oracle`.

mod audit;
mod brief;
mod diagnosis;
mod evidence;
mod facts;
mod generate;
mod imports;
mod joins;
mod keys;
mod limits;
mod negation;
mod oracle;
mod places;
mod principles;
mod program;
mod session;
mod short_circuit;
mod subjects;
mod texts;
mod tuning;

use corules::__private::Activity::{Batch, Probe, Retry, Small, Widening};
use corules::Limits;

use generate::{Language, Scale};
use oracle::{Beyond, Oracle};
use program::{Kind, Pred, Program};
use session::{Question, Session, for_each_case};
use tuning::Coverage;

#[test]
fn the_three_interpretations_often_differ() {
    let (mut differing, mut all) = (0, 0);
    for_each_case(40, &Scale::single(2..=20), |_, program, _| {
        let [a, b, c] = [Kind::Inductive, Kind::Coinductive, Kind::Flexible].map(|kind| Oracle::new(program, kind));
        differing += u32::from(!a.agrees_with(&b) && !b.agrees_with(&c) && !a.agrees_with(&c));
        all += 1;
    });
    println!("the interpretations all differ on {differing} of {all} systems");
    assert!(differing * 6 >= all, "only {differing} of {all}");
}

#[test]
fn small_systems() {
    let mut coverage = Coverage::of(&[Small, Batch, Widening, Probe]);
    for_each_case(100, &Scale::single(2..=20), |setup, program, rng| {
        let mut session = Session::new(setup, program, rng);
        session.decide(rng, 12);
        coverage.add(|path| session.subject.count(path));
    });
    coverage.assert_each_in(30);
}

/// Large enough for a search to stop early, and for later ones to overlap it.
#[test]
fn systems_that_are_settled_piecemeal() {
    let mut coverage = Coverage::of(&[Small, Batch, Widening, Probe]);
    for_each_case(4, &Scale::single(100..=500), |setup, program, rng| {
        let mut session = Session::new(setup, program, rng);
        session.decide(rng, 40);
        coverage.add(|path| session.subject.count(path));
    });
    coverage.assert_each_in(3);
}

/// Large enough for look-ups to be batched under the default tuning.
#[test]
fn systems_of_many_thousand_judgments() {
    let scale = Scale { size: 10..=20, copies: 601, values: 2..=2, hops: 3 };
    let mut coverage = Coverage::of(&[Batch, Probe]);
    for_each_case(1, &scale, |setup, program, rng| {
        let mut session = Session::with_limits(setup, program, Limits::default());
        for _ in 0..3 {
            session.disturb(rng, 17);
            session.decide(rng, 2);
        }
        coverage.add(|path| session.subject.count(path));
    });
    coverage.assert_each_in(1);
}

#[test]
fn calls_with_dozens_of_answers() {
    let scale = Scale { values: 40..=64, ..Scale::single(2..=6) };
    for_each_case(30, &scale, |setup, program, rng| {
        if setup.language == Language::Valued {
            Session::new(setup, program, rng).decide(rng, 10);
        }
    });
}

#[test]
fn after_limits_errors_and_panics() {
    for (count, size, scale) in [(40, 2..=12, 9), (4, 50..=250, 13)] {
        let (mut stopped, mut all) = (0, 0);
        let mut coverage = Coverage::of(&[Small, Batch, Widening, Probe, Retry]);
        for_each_case(count, &Scale::single(size), |setup, program, rng| {
            let mut session = Session::new(setup, program, rng);
            for _ in 0..3 {
                stopped += (0..6).filter(|_| session.disturb(rng, scale)).count();
                all += 6;
                session.decide(rng, 1);
            }
            session.decide(rng, 8);
            coverage.add(|path| session.subject.count(path));
        });
        coverage.assert_each_in(3);
        assert!(stopped * 10 >= all, "only {stopped} of {all} queries were stopped");
    }
}

/// No answer is wrong, and a query is decided if the first copy has the evidence, whatever holds beyond it.
#[test]
fn endless_systems() {
    let scale = Scale { size: 2..=10, copies: Program::ENDLESS, values: 2..=3, hops: 1 };
    let mut undecided = 0;
    for_each_case(10, &scale, |setup, program, rng| {
        let mut session = Session::new(setup, program, rng);
        let [least, most] = [Beyond::False, Beyond::True].map(|beyond| Oracle::assuming(program, setup.kind, beyond));
        for _ in 0..8 {
            let (question, mut goal) = session.random_query(rng);
            goal.node %= 3 * program.size;
            let is_derivable = setup.kind == Kind::Inductive && session.oracle.holds(goal);
            let is_refutable = setup.language != Language::Valued && !most.holds(goal);
            let is_one_judgment = !matches!(question, Question::Answers) || goal.output.is_some();
            let is_promised = is_one_judgment && (least.holds(goal) || is_derivable || is_refutable);
            let is_promised = is_promised || goal.pred == Pred::Low || goal.pred == Pred::LowValued;
            session.limit(|limits| limits.judgments(if is_promised { 50_000 } else { rng.u64(..400) }));
            if let Err(error) = session.ask((question, goal)) {
                assert!(!is_promised && error.limit().is_some(), "{question:?} of {goal:?}: {error}");
                undecided += 1;
            }
        }
    });
    assert!(undecided > 0, "no query met an endless branch");
}
