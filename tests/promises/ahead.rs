//! An error or a panic ends a query if a breadth-first search meets it before the verdict, and not if it lies far beyond.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use corules::prelude::*;

use crate::counter::Counter;

#[derive(Clone, Copy, Debug)]
enum Mishap {
    Error,
    Panic,
}

const MISHAPS: [Mishap; 2] = [Mishap::Error, Mishap::Panic];
/// Every room at this depth is a trap.
const BOTTOM: u32 = 30;

/// The rooms are a ternary tree, numbered level by level from zero.
const fn first_room_at(depth: u32) -> u64 {
    (3u64.pow(depth) - 1) / 2
}

const fn middle_room_at(depth: u32) -> u64 {
    first_room_at(depth) + 3u64.pow(depth) / 2
}

corules! {
    struct Maze { exit_depth: u32, trap: Option<u64>, mishap: Mishap, mishaps: Counter }

    inductive escapes(room: u64);
    rule out: escapes(room) where if room == self.exit();
    rule on: escapes(room) where exists next in self.doors(room)?, escapes(next);

    coinductive sealed(room: u64);
    rule all: sealed(room) where if room != self.exit(), forall next in self.doors(room)? { sealed(next) };

    flexible bounded(room: u64);
    rule all: bounded(room) where if room != self.exit(), forall next in self.doors(room)? { bounded(next) };
    corule any: bounded(_);

    #[priority(1)]
    coinductive watched(room: u64);
    rule inside: watched(room) where if room != self.exit(), patrolled(room);
    inductive patrolled(room: u64);
    rule all: patrolled(room) where forall next in self.doors(room)? { watched(next) };

    inductive distance(room: u64) -> u32;
    rule out: distance(room) -> 0 where if room == self.exit();
    rule on: distance(room) -> d + 1 where exists next in self.doors(room)?, distance(next) -> d;

    /// The mishap is in an earlier group than the search that goes too far.
    inductive door(room: u64) -> u64;
    rule any: door(room) -> next where exists next in self.doors(room)?;
    inductive walks_out(room: u64);
    rule out: walks_out(room) where if room == self.exit();
    rule on: walks_out(room) where door(room) -> next, walks_out(next);

    /// The search that goes too far is in an earlier group.
    coinductive drill(turn: u8);
    rule again: drill(turn) where escapes(0), drill((turn + 1) % 3);

    inductive trapped();
    rule no_way: trapped() where !escapes(0);
    inductive leaks();
    rule some_way: leaks() where !sealed(0);

    /// A long corridor leads to the first room.
    inductive approaches(left: u32, room: u64);
    rule corridor: approaches(left @ 1.., room) where approaches(left - 1, room);
    rule out: approaches(0, room) where if room == self.exit();
    rule on: approaches(0, room) where exists next in self.doors(room)?, approaches(0, next);
}

impl Maze {
    fn exit(&self) -> u64 {
        middle_room_at(self.exit_depth)
    }

    fn doors(&self, room: u64) -> Result<[u64; 3], Undecided> {
        if !(self.trap == Some(room) || room >= first_room_at(BOTTOM)) {
            return Ok([1, 2, 3].map(|door| 3 * room + door));
        }
        self.mishaps.tick(true);
        let text = format!("a trap in room {room}.");
        match self.mishap {
            Mishap::Error => Err(Undecided::other(text)),
            // Unlike `panic!`, this prints nothing.
            Mishap::Panic => resume_unwind(Box::new(text)),
        }
    }
}

fn maze(exit_depth: u32, trap: Option<u64>, mishap: Mishap) -> MazeSolver {
    Maze { exit_depth, trap, mishap, mishaps: Counter::default() }.solver()
}

macro_rules! proved {
    ($solver:ident . $($query:tt)+) => {{
        let proof = $solver.$($query)+.prove()?.into_result();
        Ok(proof.inspect(|proof| $solver.verify(proof).unwrap()).is_ok())
    }};
}

type Ask = fn(&mut MazeSolver) -> Result<bool, Undecided>;

/// Each with its verdict, given that the exit can be reached.
const QUERIES: [(&str, bool, Ask); 19] = [
    ("inductive", true, |solver| solver.escapes(0).holds()),
    ("coinductive", false, |solver| solver.sealed(0).holds()),
    ("flexible", false, |solver| solver.bounded(0).holds()),
    ("mixed", false, |solver| solver.watched(0).holds()),
    ("any output", true, |solver| solver.distance(0).holds()),
    ("one output", true, |solver| {
        let depth = solver.as_system().exit_depth;
        solver.distance(0).is(depth).holds()
    }),
    ("a mishap in an earlier group", true, |solver| solver.walks_out(0).holds()),
    ("a search in an earlier group", true, |solver| solver.drill(0).holds()),
    ("a negated proof", false, |solver| solver.trapped().holds()),
    ("a negated refutation", true, |solver| solver.leaks().holds()),
    ("late in a search", true, |solver| solver.approaches(5000, 0).holds()),
    ("a derivation", true, |solver| proved!(solver.escapes(0))),
    ("a derivation with outputs", true, |solver| proved!(solver.distance(0))),
    ("a derivation with lemmas", true, |solver| proved!(solver.walks_out(0))),
    ("a witness", true, |solver| proved!(solver.drill(0))),
    ("a refutation", false, |solver| proved!(solver.sealed(0))),
    ("a mixed refutation", false, |solver| proved!(solver.watched(0))),
    ("an empty diagnosis", true, |solver| Ok(solver.escapes(0).diagnose()?.is_empty())),
    ("a diagnosis of a negation", false, |solver| Ok(solver.trapped().diagnose()?.is_empty())),
];

/// The verdict, or how the query ended and what that said.
fn outcome(solver: &mut MazeSolver, ask: Ask) -> Result<bool, String> {
    match catch_unwind(AssertUnwindSafe(|| ask(solver))) {
        Ok(verdict) => verdict.map_err(|undecided| format!("Error: {undecided}")),
        Err(panic) => {
            Err(format!("Panic: {}", panic.downcast::<String>().unwrap_or_else(|other| resume_unwind(other))))
        }
    }
}

#[test]
fn a_mishap_far_beyond_the_evidence_changes_no_outcome() {
    for mishap in MISHAPS {
        let mut mishaps = 0;
        for (what, expected, ask) in QUERIES {
            for exit_depth in [1, 4, 7] {
                let mut solver = maze(exit_depth, None, mishap);
                assert_eq!(outcome(&mut solver, ask), Ok(expected), "{what}, with the exit at depth {exit_depth}");
                mishaps += solver.as_system().mishaps.count();
            }
        }
        assert!(mishaps > 0, "no search ran ahead as far as a trap, so this tests nothing");
    }
}

#[test]
fn nor_does_it_haunt_later_queries() {
    for mishap in MISHAPS {
        let mut solver = maze(7, None, mishap);
        for (what, expected, ask) in QUERIES.into_iter().chain(QUERIES.into_iter().rev()) {
            assert_eq!(outcome(&mut solver, ask), Ok(expected), "{what}");
        }
    }
}

/// The trap is off the way to the exit, and at least two levels nearer. A probe may meet one at the bottom first.
#[test]
fn the_mishap_that_is_reported_is_the_first_in_breadth() {
    for mishap in MISHAPS {
        for trap in [1, first_room_at(3) - 1, first_room_at(7) - 1] {
            for (what, _, ask) in QUERIES {
                let mut solver = maze(8, Some(trap), mishap);
                // Twice, since nothing that was held back may stay settled.
                for _ in 0..2 {
                    let text = outcome(&mut solver, ask).expect_err(what);
                    let is_that_trap = text.contains(&format!("a trap in room {trap}."));
                    assert!(is_that_trap && text.starts_with(&format!("{mishap:?}")), "{what}, room {trap}: {text}");
                }
                assert_eq!(solver.escapes(middle_room_at(7)).holds(), Ok(true), "{what}");
            }
        }
    }
}

#[test]
fn a_mishap_that_was_passed_over_is_reported_to_a_query_that_needs_it() {
    for mishap in MISHAPS {
        let mut solver = maze(7, None, mishap);
        assert_eq!(solver.escapes(0).holds(), Ok(true));
        let text = outcome(&mut solver, |solver| solver.escapes(first_room_at(BOTTOM - 2)).holds()).unwrap_err();
        assert!(text.starts_with(&format!("{mishap:?}")) && text.contains("a trap in room"), "{text}");
    }
}
