//! Words the evidence: a refutation as a field path, and a proof by its size.

use std::collections::HashSet;

use corules::Refutation;
use corules::prelude::*;

use super::arena::Arena;
use super::rules::{CaseStep, FieldStep, PartStep, Place, Subtype, SubtypeStep, SubtypingGoal, Type};

/// For example `at .next.value: int is not a subtype of nat`.
pub fn failure(arena: &Arena, refutation: &Refutation<SubtypingGoal<'_>>) -> String {
    let (mut steps, mut problem) = (Vec::new(), String::new());
    let mut goals = refutation.path().iter().map(|failure| failure.goal().clone()).peekable();
    while let Some(goal) = goals.next() {
        match (goal, goals.peek()) {
            (SubtypingGoal::Field { record, name, .. }, None) => {
                problem = format!("{} has no field `{name}`", arena.show(record));
            }
            (SubtypingGoal::Case { variant, name, .. }, None) => {
                problem = format!("{} has no case `{name}`", arena.show(variant));
            }
            (SubtypingGoal::Field { name, .. }, _) => steps.push(format!(".{name}")),
            (SubtypingGoal::Case { name, .. }, _) => steps.push(format!("::{name}")),
            (SubtypingGoal::Part { place, .. }, _) => steps.push(match place {
                Place::Content => "?".into(),
                Place::Element => "[]".into(),
                Place::Argument(index) => format!("(argument {})", index + 1),
                Place::Result => "()".into(),
            }),
            (SubtypingGoal::Subtype { sub, .. }, Some(&SubtypingGoal::Subtype { sub: x, sup: y })) => {
                steps.push(format!("(as {})", arena.show(if x == sub { y } else { x })));
            }
            (SubtypingGoal::Subtype { sub, sup }, _) => {
                problem = format!("{} is not a subtype of {}", arena.show(sub), arena.show(sup));
                if let (Type::Function(xs, _), Type::Function(ys, _)) = (&arena.types[sub], &arena.types[sup])
                    && xs.len() != ys.len()
                {
                    problem += ": they take different numbers of arguments";
                }
            }
            (SubtypingGoal::Member { .. }, _) => {}
        }
    }
    let path = compress(&steps);
    if path.is_empty() { problem } else { format!("at {path}: {problem}") }
}

/// Writes a step, or a few, that come more than three times in a row as `(.tail × 76)`.
fn compress(mut steps: &[String]) -> String {
    let mut path = String::new();
    while let Some(first) = steps.first() {
        let repeats = |len| steps.chunks(len).take_while(|&chunk| Some(chunk) == steps.get(..len)).count();
        let (text, len) = match (1..=3).map(|len| (len, repeats(len))).find(|&(_, count)| count > 3) {
            Some((len, count)) => (format!("({} × {count})", steps[..len].concat()), len * count),
            None => (first.clone(), 1),
        };
        path += &text;
        steps = &steps[len..];
    }
    path
}

/// How many distinct pairs of types a proof relates. Unfolded as a tree, it may be infinite.
pub fn pairs(proof: &Witness<Subtype<'_>>) -> usize {
    let (mut seen, mut pending) = (HashSet::new(), vec![proof.clone()]);
    while let Some(proof) = pending.pop() {
        if !seen.insert(proof.judgment().clone()) {
            continue;
        }
        let mut parts = Vec::new();
        match proof.unfold() {
            SubtypeStep::Any | SubtypeStep::Never | SubtypeStep::Number | SubtypeStep::Text => {}
            SubtypeStep::Optional(part) | SubtypeStep::List(part) => parts.push(part),
            SubtypeStep::Function(arguments, result) => parts.extend(arguments.into_iter().chain([result])),
            SubtypeStep::Record(fields) => {
                pending.extend(fields.iter().map(Witness::unfold).map(|FieldStep::Present(proof)| proof));
            }
            SubtypeStep::Variant(cases) => {
                pending.extend(cases.iter().map(Witness::unfold).map(|CaseStep::Present(proof)| proof));
            }
            SubtypeStep::EachMember(members) => pending.extend(members),
            SubtypeStep::SomeMember(_, member) => pending.push(member),
        }
        pending.extend(parts.iter().map(Witness::unfold).map(|PartStep::At(proof)| proof));
    }
    seen.len()
}
