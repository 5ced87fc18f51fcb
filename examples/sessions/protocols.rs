//! Protocols from equations such as `Client = !add Client + !pay Done`.

use super::rules::{Branches, State, StateId};

#[derive(Debug)]
pub struct Protocols<'a> {
    pub states: Vec<State>,
    pub names: Vec<&'a str>,
}

impl<'a> Protocols<'a> {
    /// Reads an equation from each line. `!` sends, `?` receives, and `Done` is always defined.
    pub fn parse(text: &'a str) -> Result<Self, String> {
        let mut protocols = Protocols { states: vec![State::Done], names: vec!["Done"] };
        let mut bodies = Vec::new();
        for (line, number) in text.lines().zip(1..).filter(|(line, _)| !line.trim().is_empty()) {
            let (name, body) = line.split_once('=').ok_or_else(|| format!("line {number}: expected `Name = …`"))?;
            if protocols.names.contains(&name.trim()) {
                return Err(format!("line {number}: `{}` is already defined", name.trim()));
            }
            protocols.names.push(name.trim());
            bodies.push((body, number));
        }
        for (body, number) in bodies {
            let state = protocols.state(body.trim()).map_err(|message| format!("line {number}: {message}"))?;
            protocols.states.push(state);
        }
        Ok(protocols)
    }

    pub fn id(&self, name: &str) -> Result<StateId, String> {
        self.names.iter().position(|&known| known == name).ok_or_else(|| format!("`{name}` is not defined"))
    }

    fn state(&self, body: &str) -> Result<State, String> {
        let sends = body.starts_with('!');
        let mut branches = Branches::new();
        for branch in body.split('+').map(str::trim) {
            let parts = branch.strip_prefix(if sends { '!' } else { '?' }).and_then(|rest| rest.split_once(' '));
            let (message, next) =
                parts.ok_or("expected branches that are all `!message Next` or all `?message Next`")?;
            if branches.insert(message.to_owned(), self.id(next.trim())?).is_some() {
                return Err(format!("`{message}` has two branches"));
            }
        }
        Ok(if sends { State::Send(branches) } else { State::Receive(branches) })
    }
}
