//! Who wins a game in which a player with no move loses? A position from which play may go on for ever is a draw.

use anyhow::Result;
use fastrand::Rng;
use hashbrown::HashMap;

use super::{Answer, Contender, Job, rules::Rules};
use crate::{
    graph::{Graph, State},
    predecessors::Predecessors,
};

/// How far ahead a move may lead. The game is long, so that its start is not decided before nearly all is explored.
const REACH: u32 = 1000;

/// Each position has three moves, or none. Contenders may only ask for those.
pub struct Moves(Vec<Option<[State; 3]>>);

impl Moves {
    pub const EMPTY: Self = Self(Vec::new());

    pub fn of(&self, position: State) -> impl Iterator<Item = State> + Clone + use<> {
        self.0[position as usize].into_iter().flatten()
    }
}

pub struct Game {
    moves: Moves,
    /// The start comes first, and leads to all the others.
    asked: Vec<State>,
}

impl Game {
    /// Positions lie in a row, under random names, and only the last has no move. With `cycles`, every second has a move back.
    pub fn full(positions: u32, cycles: bool, rng: &mut Rng) -> Self {
        let mut names = Vec::from_iter(0..positions);
        rng.shuffle(&mut names[1..]);
        let (mut moves, last) = (vec![None; names.len()], positions - 1);
        for place in 0..last {
            let [ahead, other] = [(); 2].map(|()| last.min(place + rng.u32(1..=REACH)));
            let other = if cycles && rng.bool() { place.saturating_sub(rng.u32(1..=3)) } else { other };
            moves[names[place as usize] as usize] = Some([place + 1, ahead, other].map(|next| names[next as usize]));
        }
        Self { moves: Moves(moves), asked: names.into_iter().step_by(1000).collect() }
    }

    pub fn tiny(cycles: bool, rng: &mut Rng) -> Self {
        let mut game = Self::full(rng.u32(2..50), cycles, rng);
        game.asked = (0..game.moves.0.len() as State).collect();
        game
    }

    /// Numbers the positions forwards, then goes backwards from those with no move.
    fn by_hand(&self) -> Vec<Option<bool>> {
        let mut ids: HashMap<State, u32> = HashMap::from([(Graph::START, 0)]);
        let (mut positions, mut moves) = (vec![Graph::START], Moves::EMPTY);
        while let Some(&position) = positions.get(moves.0.len()) {
            let mut id = |next| {
                *ids.entry(next).or_insert_with(|| {
                    positions.push(next);
                    positions.len() as u32 - 1
                })
            };
            moves.0.push(self.moves.0[position as usize].map(|all| all.map(&mut id)));
        }
        drop(positions);
        let wins = retrograde(&moves);
        self.asked.iter().map(|position| wins[ids[position] as usize]).collect()
    }
}

/// By position: whether the player to move wins, or nothing for a draw.
fn retrograde(moves: &Moves) -> Vec<Option<bool>> {
    let all = 0..moves.0.len() as State;
    let predecessors = Predecessors::new(all.len(), all.clone().flat_map(|p| moves.of(p).map(move |q| (p, q))));
    let mut untried = Vec::from_iter(all.clone().map(|p| moves.of(p).count() as u8));
    let mut wins = Vec::from_iter(untried.iter().map(|&count| (count == 0).then_some(false)));
    let (mut decided, mut next) = (Vec::from_iter(all.filter(|&p| untried[p as usize] == 0)), 0);
    while let Some(&q) = decided.get(next) {
        next += 1;
        let is_lost = wins[q as usize] == Some(false);
        for &p in predecessors.of(q) {
            if wins[p as usize].is_none() {
                untried[p as usize] -= 1;
                if is_lost || untried[p as usize] == 0 {
                    wins[p as usize] = Some(is_lost);
                    decided.push(p);
                }
            }
        }
    }
    wins
}

impl Job for Game {
    fn run(&self, contender: Contender) -> Result<Answer> {
        Ok(Answer::Outcomes(match contender {
            Contender::Holds => {
                let mut solver = Rules { moves: &self.moves, ..Rules::EMPTY }.solver();
                let outcome = |&position| match solver.wins(position).holds() {
                    Err(draw) if draw.is_undefined() => Ok(None),
                    wins => wins.map(Some),
                };
                self.asked.iter().map(outcome).collect::<Result<_, _>>()?
            }
            Contender::Hand => self.by_hand(),
            Contender::Dense => {
                let wins = retrograde(&self.moves);
                self.asked.iter().map(|&position| wins[position as usize]).collect()
            }
            Contender::Prove | Contender::Ascent => unreachable!("it does not take part"),
        }))
    }

    fn judgments(&self) -> usize {
        self.moves.0.len()
    }
}
