//! Safety and liveness of binary session types. This file needs only `corules`.
//!
//! The rules adapt those of Ciccone and Padovani, "Inference Systems with Corules for Fair Subtyping and Liveness
//! Properties of Binary Session Types" (ICALP 2021): a rule asks for every branch, and its corule for just one.

use std::collections::BTreeMap;

use corules::prelude::*;

/// A place in a slice of states. A protocol is recursive when it leads back to one of its states.
pub type StateId = usize;

/// Each message, with the state that follows it. With no message at all, a party is stuck.
pub type Branches = BTreeMap<String, StateId>;

/// What one party does next.
#[derive(Clone, Debug)]
pub enum State {
    /// It has finished.
    Done,
    /// It chooses one of these messages.
    Send(Branches),
    /// It accepts any of these messages.
    Receive(Branches),
}

corules! {
    pub struct Sessions<'a> {
        pub states: &'a [State],
    }

    /// Fair termination: whatever has happened so far, the protocol can still finish.
    flexible terminates(state: StateId);
    rule done: terminates(s) where let State::Done = self.states[s];
    rule every_branch: terminates(s) where
        let State::Send(branches) | State::Receive(branches) = &self.states[s],
        if !branches.is_empty(),
        forall &next in branches.values() { terminates(next) };
    corule some_branch: terminates(s) where
        let State::Send(branches) | State::Receive(branches) = &self.states[s],
        exists &next in branches.values(),
        terminates(next);

    /// Safety: until the client is done, one party sends, and the other accepts whatever is sent.
    coinductive complies(client: StateId, server: StateId);
    rule done: complies(c, _) where let State::Done = self.states[c];
    rule every_message: complies(c, s) where
        let (State::Send(sent), State::Receive(_)) | (State::Receive(_), State::Send(sent)) = self.pair(c, s),
        if !sent.is_empty(),
        forall message in sent.keys() { let Some((c2, s2)) = self.after(c, s, message), complies(c2, s2) };

    /// The same two rules, and a corule: whatever has happened so far, the client can also still finish.
    flexible fairly_complies(client: StateId, server: StateId);
    rule done: fairly_complies(c, _) where let State::Done = self.states[c];
    rule every_message: fairly_complies(c, s) where
        let (State::Send(sent), State::Receive(_)) | (State::Receive(_), State::Send(sent)) = self.pair(c, s),
        if !sent.is_empty(),
        forall message in sent.keys() { let Some((c2, s2)) = self.after(c, s, message), fairly_complies(c2, s2) };
    corule some_message: fairly_complies(c, s) where
        let (State::Send(sent), State::Receive(_)) | (State::Receive(_), State::Send(sent)) = self.pair(c, s),
        exists message in sent.keys(),
        let Some((c2, s2)) = self.after(c, s, message),
        fairly_complies(c2, s2);
}

impl<'a> Sessions<'a> {
    fn pair(&self, client: StateId, server: StateId) -> (&'a State, &'a State) {
        (&self.states[client], &self.states[server])
    }

    /// The states of both parties after a message, if both know it.
    fn after(&self, client: StateId, server: StateId, message: &str) -> Option<(StateId, StateId)> {
        let next = |state: StateId| self.states[state].branches()?.get(message).copied();
        next(client).zip(next(server))
    }
}

impl State {
    pub fn branches(&self) -> Option<&Branches> {
        match self {
            State::Done => None,
            State::Send(branches) | State::Receive(branches) => Some(branches),
        }
    }
}
