//! From lines to a model and the steps that follow it.

use super::definition;
use super::model::Model;
use super::source::{Line, Source, quoted};
use super::tuple::{Name, Tuple};

pub struct Script {
    pub model: Model,
    pub steps: Vec<(Action, Tuple)>,
}

pub enum Action {
    Grant,
    Revoke,
    Check,
}

impl Script {
    pub fn parse(sources: &[Source]) -> Result<Self, String> {
        let lines = Vec::from_iter(sources.iter().flat_map(Source::lines));
        if let ([], Some(source)) = (&lines[..], sources.first()) {
            return Err(format!("{}: there is no model; expected lines such as `type user`", source.name));
        }
        let is_in_model = |line: &&Line<'_>| matches!(keyword(line).0, "type" | "define");
        let (model, script) = lines.split_at(lines.iter().take_while(is_in_model).count());
        // A mistyped keyword ends the model early, and is a better clue than the names which that leaves undefined.
        let actions = script.iter().map(|line| action(line).map_err(|message| line.error(message)));
        let actions = actions.collect::<Result<Vec<_>, _>>()?;
        let model = parse_model(model)?;
        let steps = script.iter().zip(actions).map(|(line, action)| {
            let tuple = parse_tuple(&model, &action, keyword(line).1).map_err(|message| line.error(message))?;
            Ok((action, tuple))
        });
        Ok(Script { steps: steps.collect::<Result<_, String>>()?, model })
    }
}

/// The first word, and the rest.
fn keyword<'a>(line: &Line<'a>) -> (&'a str, &'a str) {
    line.text.split_once(char::is_whitespace).map_or((line.text, ""), |(word, rest)| (word, rest.trim_start()))
}

fn action(line: &Line<'_>) -> Result<Action, String> {
    match keyword(line).0 {
        "grant" => Ok(Action::Grant),
        "revoke" => Ok(Action::Revoke),
        "check" => Ok(Action::Check),
        "type" | "define" => Err("the model must come before the first `grant`, `revoke` or `check`".into()),
        word => Err(format!("expected `type`, `define`, `grant`, `revoke` or `check`, found {}", quoted(word))),
    }
}

fn parse_model(lines: &[Line<'_>]) -> Result<Model, String> {
    let (mut model, mut current, mut definitions) = (Model::default(), None, Vec::new());
    for line in lines {
        let mut add = || match keyword(line) {
            ("type", name) => model.add_type(current.insert(Name::parse(name)?)),
            (_, text) => {
                let kind = current.as_ref().ok_or("`define` needs a `type` line before it")?;
                let (name, definition) = definition::parse(text)?;
                definitions.push((line, kind.clone(), definition.clone()));
                model.define(kind, &name, definition)
            }
        };
        add().map_err(|message| line.error(message))?;
    }
    // A definition may mention what comes after it.
    for (line, kind, definition) in definitions {
        model.check_definition(&kind, &definition).map_err(|message| line.error(message))?;
    }
    Ok(model)
}

fn parse_tuple(model: &Model, action: &Action, text: &str) -> Result<Tuple, String> {
    let tuple = Tuple::parse(text)?;
    match action {
        Action::Grant | Action::Revoke => model.check_tuple(&tuple)?,
        Action::Check => model.check_question(&tuple)?,
    }
    Ok(tuple)
}
