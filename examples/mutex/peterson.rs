//! Peterson's algorithm for two processes, with one atomic step for each write and one for the test.

use std::fmt;

use corules::temporal::TransitionSystem;

use crate::protocol::{Action, Protocol};

#[derive(Clone, Copy, Debug)]
pub enum Peterson {
    /// `flag[me] = true; turn = other; await !flag[other] || turn == me; …; flag[me] = false`
    Correct,
    /// The same with the first two writes swapped.
    Swapped,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
enum Place {
    Idle,
    /// Between the two writes.
    Asking,
    Waiting,
    Inside,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Memory {
    places: [Place; 2],
    flags: [bool; 2],
    turn: usize,
}

impl Peterson {
    /// The next step of process `me`, unless it is blocked.
    fn step(self, mut memory: Memory, me: usize) -> Option<(Action, Memory)> {
        let (other, place) = (1 - me, memory.places[me]);
        let does = match (place, self) {
            (Place::Idle, Peterson::Correct) | (Place::Asking, Peterson::Swapped) => {
                memory.flags[me] = true;
                "raises its flag"
            }
            (Place::Asking, Peterson::Correct) | (Place::Idle, Peterson::Swapped) => {
                memory.turn = other;
                "gives up the turn"
            }
            (Place::Waiting, _) if memory.flags[other] && memory.turn == other => return None,
            (Place::Waiting, _) => "enters",
            (Place::Inside, _) => {
                memory.flags[me] = false;
                "leaves"
            }
        };
        memory.places[me] = match place {
            Place::Idle => Place::Asking,
            Place::Asking => Place::Waiting,
            Place::Waiting => Place::Inside,
            Place::Inside => Place::Idle,
        };
        Some((Action { process: me, does }, memory))
    }
}

impl Protocol for Peterson {
    type State = Memory;

    fn name(&self) -> String {
        match self {
            Peterson::Correct => "Peterson's algorithm".into(),
            Peterson::Swapped => "Peterson's algorithm with its two writes swapped".into(),
        }
    }

    fn system(&self) -> TransitionSystem<'_, Memory, Action> {
        let initial = [0, 1].map(|turn| Memory { places: [Place::Idle; 2], flags: [false; 2], turn });
        TransitionSystem::new(initial, move |&memory| (0..2).filter_map(move |me| self.step(memory, me)))
    }

    fn processes(&self) -> usize {
        2
    }

    fn is_waiting(&self, memory: &Memory, process: usize) -> bool {
        memory.flags[process] && !self.is_inside(memory, process)
    }

    fn is_inside(&self, memory: &Memory, process: usize) -> bool {
        memory.places[process] == Place::Inside
    }
}

impl fmt::Debug for Memory {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}, flags {:?}, turn {}", self.places, self.flags.map(u8::from), self.turn)
    }
}
