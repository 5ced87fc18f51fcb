//! Two-phase commit, after Gray and Lamport. Both checkers get the same states, actions and invariants.

use anyhow::Result;
use corules::temporal::TransitionSystem;
use stateright::{Checker, Model, Property};

use super::Outcome;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Phase {
    Working,
    Prepared,
    Committed,
    Aborted,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Message {
    Prepared(u8),
    Commit,
    Abort,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct State {
    coordinator: Phase,
    participants: Vec<Phase>,
    votes: Vec<bool>,
    /// All that were ever sent, in order.
    messages: Vec<Message>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Action {
    Decide(Message),
    CountVote(u8),
    Prepare(u8),
    GiveUp(u8),
    Follow(u8, Message),
}

impl State {
    fn new(participants: u8) -> Self {
        let count = participants.into();
        let (participants, votes) = (vec![Phase::Working; count], vec![false; count]);
        Self { coordinator: Phase::Working, participants, votes, messages: Vec::new() }
    }

    fn actions(&self, actions: &mut Vec<Action>) {
        let is_open = self.coordinator == Phase::Working;
        actions.extend((is_open && !self.votes.contains(&false)).then_some(Action::Decide(Message::Commit)));
        actions.extend(is_open.then_some(Action::Decide(Message::Abort)));
        for (p, &phase) in (0..).zip(&self.participants) {
            actions.extend((is_open && self.messages.contains(&Message::Prepared(p))).then_some(Action::CountVote(p)));
            if phase == Phase::Working {
                actions.extend([Action::Prepare(p), Action::GiveUp(p)]);
            }
            let decisions = [Message::Commit, Message::Abort].into_iter().filter(|sent| self.messages.contains(sent));
            actions.extend(decisions.map(|decision| Action::Follow(p, decision)));
        }
    }

    fn after(&self, action: Action) -> Self {
        let outcome = |decision| if decision == Message::Commit { Phase::Committed } else { Phase::Aborted };
        let mut next = self.clone();
        match action {
            Action::Decide(decision) => {
                next.coordinator = outcome(decision);
                next.send(decision);
            }
            Action::CountVote(p) => next.votes[usize::from(p)] = true,
            Action::Prepare(p) => {
                next.participants[usize::from(p)] = Phase::Prepared;
                next.send(Message::Prepared(p));
            }
            Action::GiveUp(p) => next.participants[usize::from(p)] = Phase::Aborted,
            Action::Follow(p, decision) => next.participants[usize::from(p)] = outcome(decision),
        }
        next
    }

    /// One at a time, as Stateright asks for them.
    fn successors(&self) -> impl Iterator<Item = (Action, Self)> + use<> {
        let (state, mut actions) = (self.clone(), Vec::with_capacity(32));
        self.actions(&mut actions);
        actions.into_iter().map(move |action| (action, state.after(action)))
    }

    /// The same with the participants renamed, so that they are in order of all that is known about each.
    fn sorted(&self) -> Self {
        let has_sent = |p| self.messages.contains(&Message::Prepared(p));
        let records =
            (0..).zip(&self.participants).zip(&self.votes).map(|((p, &phase), &vote)| (phase, vote, has_sent(p)));
        let mut records = Vec::from_iter(records);
        records.sort_unstable();
        let prepared = (0..).zip(&records).filter(|(_, record)| record.2).map(|(p, _)| Message::Prepared(p));
        let decisions = self.messages.iter().copied().filter(|message| !matches!(message, Message::Prepared(_)));
        let mut messages = Vec::with_capacity(self.messages.len());
        messages.extend(prepared.chain(decisions));
        let (participants, votes) = records.iter().map(|&(phase, vote, _)| (phase, vote)).unzip();
        Self { coordinator: self.coordinator, participants, votes, messages }
    }

    fn send(&mut self, message: Message) {
        if let Err(place) = self.messages.binary_search(&message) {
            self.messages.insert(place, message);
        }
    }

    fn is_consistent(&self) -> bool {
        !(self.participants.contains(&Phase::Committed) && self.participants.contains(&Phase::Aborted))
    }

    fn commits_only_if_told(&self) -> bool {
        self.coordinator == Phase::Committed || !self.participants.contains(&Phase::Committed)
    }

    fn commits_only_if_all_voted(&self) -> bool {
        self.coordinator != Phase::Committed || !self.votes.contains(&false)
    }
}

const INVARIANTS: [fn(&State) -> bool; 3] =
    [State::is_consistent, State::commits_only_if_told, State::commits_only_if_all_voted];

pub fn by_corules(participants: u8) -> Result<Outcome> {
    check(&TransitionSystem::new([State::new(participants)], State::successors))
}

pub fn by_corules_in_parallel(participants: u8) -> Result<Outcome> {
    check(&TransitionSystem::parallel([State::new(participants)], State::successors))
}

fn check(system: &TransitionSystem<'_, State, Action>) -> Result<Outcome> {
    let mut holds = true;
    for invariant in INVARIANTS {
        holds &= system.invariant(invariant).holds()?;
    }
    Ok(Outcome { holds, states: system.explored().states })
}

pub fn by_corules_with_symmetry(participants: u8) -> Result<Outcome> {
    let system = TransitionSystem::new([State::new(participants)], State::successors);
    let (sorted, mut holds) = (system.up_to(State::sorted), true);
    for invariant in INVARIANTS {
        holds &= sorted.invariant(invariant).holds()?;
    }
    Ok(Outcome { holds, states: sorted.explored().states })
}

struct TwoPhase(u8);

impl Model for TwoPhase {
    type State = State;
    type Action = Action;

    fn init_states(&self) -> Vec<State> {
        vec![State::new(self.0)]
    }

    fn actions(&self, state: &State, actions: &mut Vec<Action>) {
        state.actions(actions);
    }

    fn next_state(&self, state: &State, action: Action) -> Option<State> {
        Some(state.after(action))
    }

    fn properties(&self) -> Vec<Property<Self>> {
        vec![
            Property::always("consistent", |_, state: &State| state.is_consistent()),
            Property::always("told", |_, state: &State| state.commits_only_if_told()),
            Property::always("voted", |_, state: &State| state.commits_only_if_all_voted()),
        ]
    }
}

/// Breadth first, as corules goes, so that both would find shortest violations.
pub fn by_stateright(participants: u8, threads: usize) -> Outcome {
    outcome(TwoPhase(participants).checker().threads(threads).spawn_bfs())
}

/// Depth first, since its breadth-first search ignores symmetry.
pub fn by_stateright_with_symmetry(participants: u8, threads: usize) -> Outcome {
    outcome(TwoPhase(participants).checker().threads(threads).symmetry_fn(State::sorted).spawn_dfs())
}

fn outcome(checker: impl Checker<TwoPhase>) -> Outcome {
    let checker = checker.join();
    Outcome { holds: checker.discoveries().is_empty(), states: checker.unique_state_count() }
}
