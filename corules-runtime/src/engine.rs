use crate::budget::Limits;
use crate::contract::System;
use crate::solve::Group;

/// What a solver consists of.
pub struct Engine<S: System> {
    pub(crate) system: S,
    pub(crate) groups: Vec<Group<S>>,
    pub(crate) limits: Limits,
}

impl<S: System> Engine<S> {
    pub fn new(system: S) -> Self {
        Engine { system, groups: S::GROUPS.iter().map(|_| Group::default()).collect(), limits: Limits::default() }
    }
}
