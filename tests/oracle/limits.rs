//! The limits on depth and memory give the verdict or name themselves, on finite and on endless systems.

use corules::Limit;

use crate::generate::{Language, Scale};
use crate::oracle::{Beyond, Oracle};
use crate::program::{Clause, Goal, Kind, Node, Pred, Program};
use crate::session::{Question, Session, for_each_case};

const ENDLESS: Scale = Scale { size: 2..=10, copies: Program::ENDLESS, values: 2..=3, hops: 2 };

/// A ground program in which the calls more than `depth` premises from `root` lead only to another copy.
fn cut_off(program: &Program, root: Node, depth: u64) -> Program {
    let (mut near, mut level) = (vec![false; program.size as usize], vec![root]);
    for _ in 0..=depth {
        level.retain(|&node| !std::mem::replace(&mut near[node as usize], true));
        let counts = |clause: &&Clause| !clause.is_corule;
        // No rule runs after one without premises, so none gives a shorter way.
        let rules = |&node| {
            program.base_clauses(Pred::Plain, node).iter().filter(counts).take_while(|rule| !rule.list.is_empty())
        };
        level = level.iter().flat_map(rules).flat_map(|rule| rule.list.clone()).collect();
    }
    let mut program = program.clone();
    for clause in program.clauses[Pred::Plain as usize].iter_mut().flatten() {
        clause.list.iter_mut().filter(|node| !near[**node as usize]).for_each(|node| *node += program.size);
    }
    program
}

#[test]
fn a_query_is_decided_just_when_its_evidence_is_within_the_depth() {
    let (mut decided, mut stopped) = (0, 0);
    for_each_case(25, &Scale::single(5..=120), |setup, program, rng| {
        if setup.language != Language::Ground || setup.kind == Kind::Flexible {
            return;
        }
        let (goal, depth) = (Goal::new(Pred::Plain, rng.u64(..program.size), None), rng.u64(..8));
        let near = cut_off(program, goal.node, depth);
        let [least, most] = [Beyond::False, Beyond::True].map(|beyond| Oracle::assuming(&near, setup.kind, beyond));
        let mut session = Session::new(setup, program, rng);
        session.limit(|limits| limits.depth(depth));
        let outcome = session.ask((Question::Prove, goal)).map_err(|undecided| undecided.limit());
        let has_evidence = least.holds(goal) || !most.holds(goal);
        assert_eq!(outcome, if has_evidence { Ok(()) } else { Err(Some(Limit::Depth(depth))) }, "{goal:?} at {depth}");
        *if has_evidence { &mut decided } else { &mut stopped } += 1;
    });
    assert!(decided >= 10 && stopped >= 10, "{decided} decided, {stopped} stopped");
}

#[test]
fn either_limit_ends_a_query_on_an_endless_system() {
    let mut stopped = [0, 0];
    for_each_case(6, &ENDLESS, |setup, program, rng| {
        let mut session = Session::new(setup, program, rng);
        for _ in 0..8 {
            let (depth, bytes) = (rng.u64(..4), rng.u64(..100_000));
            let (which, query) = (rng.usize(..2), session.random_query(rng));
            session.limit(|limits| if which == 0 { limits.depth(depth) } else { limits.memory(bytes) });
            if let Err(undecided) = session.ask(query) {
                assert_eq!(undecided.limit(), Some([Limit::Depth(depth), Limit::Memory(bytes)][which]), "{query:?}");
                stopped[which] += 1;
            }
        }
    });
    assert!(stopped.iter().all(|&count| count > 10), "{stopped:?}");
}
