//! Words the evidence as conversations. Messages are shown from the client's side: `!` sent, `?` received.

use corules::Refutation;
use corules::prelude::*;

use super::protocols::Protocols;
use super::rules::{FairlyComplies, FairlyCompliesInd, SessionsGoal, State, StateId, Terminates, TerminatesInd};

/// A way to finish, which is what the bound of a proof of termination is.
pub fn way_to_finish(protocols: &Protocols<'_>, proof: &Witness<Terminates>) -> String {
    let bounds = std::iter::successors(Some(proof.bound()), |bound| match bound.rule() {
        TerminatesInd::Done => None,
        TerminatesInd::EveryBranch(branches) => branches.first().cloned(),
        TerminatesInd::SomeBranch(branch) => Some(branch.clone()),
    });
    let states: Vec<_> = bounds.map(|bound| vec![bound.judgment().state]).collect();
    format!("it can finish {}", conversation(protocols, &states))
}

/// The same for a client with a server.
pub fn way_to_succeed(protocols: &Protocols<'_>, proof: &Witness<FairlyComplies>) -> String {
    let bounds = std::iter::successors(Some(proof.bound()), |bound| match bound.rule() {
        FairlyCompliesInd::Done => None,
        FairlyCompliesInd::EveryMessage(messages) => messages.first().cloned(),
        FairlyCompliesInd::SomeMessage(message) => Some(message.clone()),
    });
    let states: Vec<_> = bounds.map(|bound| vec![bound.judgment().client, bound.judgment().server]).collect();
    format!("the client can finish {}", conversation(protocols, &states))
}

/// The conversation that leads to trouble, and what the trouble is.
pub fn failure(protocols: &Protocols<'_>, refutation: &Refutation<SessionsGoal>) -> String {
    let parties = |goal: &SessionsGoal| match *goal {
        SessionsGoal::Terminates { state } => vec![state],
        SessionsGoal::Complies { client, server } | SessionsGoal::FairlyComplies { client, server } => {
            vec![client, server]
        }
    };
    let states: Vec<_> = refutation.path().iter().map(|failure| parties(failure.goal())).collect();
    let (root, names) = (refutation.root(), &protocols.names);
    let trouble = match *root.goal() {
        SessionsGoal::Terminates { state } => format!("{} can never finish", names[state]),
        SessionsGoal::Complies { client, server } | SessionsGoal::FairlyComplies { client, server } => {
            clash(protocols, client, server)
                .unwrap_or_else(|| format!("{} can never finish with {}", names[client], names[server]))
        }
    };
    format!("{}, {trouble}", conversation(protocols, &states))
}

/// Words what goes wrong at once between two states, if anything does.
fn clash(protocols: &Protocols<'_>, client: StateId, server: StateId) -> Option<String> {
    let (c, s) = (protocols.names[client], protocols.names[server]);
    let (sender, sent, receiver, accepted) = match (&protocols.states[client], &protocols.states[server]) {
        (State::Send(sent), State::Receive(accepted)) => (c, sent, s, accepted),
        (State::Receive(accepted), State::Send(sent)) => (s, sent, c, accepted),
        (State::Send(_), State::Send(_)) => return Some(format!("{c} and {s} both send")),
        (State::Receive(_), State::Receive(_)) => return Some(format!("{c} and {s} both wait")),
        (State::Done, _) => return None,
        (_, State::Done) => return Some(format!("the server is done, but {c} is not")),
    };
    if sent.is_empty() {
        return Some(format!("{sender} has nothing to send"));
    }
    let unexpected = sent.keys().find(|&message| !accepted.contains_key(message))?;
    Some(format!("{sender} may send `{unexpected}`, which {receiver} does not accept"))
}

/// The messages that take the parties through these states.
fn conversation(protocols: &Protocols<'_>, states: &[Vec<StateId>]) -> String {
    let message = |from: &[StateId], to: &[StateId]| {
        let next = |state: StateId, message: &str| protocols.states[state].branches()?.get(message);
        let first = &protocols.states[from[0]];
        let mut messages = first.branches()?.keys();
        let message =
            messages.find(|message| from.iter().zip(to).all(|(&from, to)| next(from, message) == Some(to)))?;
        Some(format!("{}{message}", if matches!(first, State::Send(_)) { '!' } else { '?' }))
    };
    let messages = states.windows(2).map(|step| message(&step[0], &step[1]).expect("a premise follows a message"));
    let messages: Vec<String> = messages.collect();
    if messages.is_empty() { "at the start".into() } else { format!("after {}", messages.join(" ")) }
}
