//! `unevaluatedProperties` and `unevaluatedItems`, in terms of `additionalProperties` and `items`.
//!
//! They apply to what no schema beside them has evaluated. Through `allOf` and `$ref` that is the same for every value,
//! so they can be rewritten exactly. Where an `anyOf` or an `if` evaluates more, the rewriting can only leave out all
//! that *may* be evaluated, and a [`Constraint::Unevaluated`] beside it keeps the exact meaning.

use std::collections::BTreeSet;

use super::pattern::Pattern;
use super::schema::{Constraint, Id, Kind, Properties, Schema};

/// The properties or the items that some schemas evaluate.
#[derive(Clone, Default, PartialEq)]
struct Evaluated<'s> {
    names: BTreeSet<&'s str>,
    patterns: BTreeSet<&'s str>,
    first_items: usize,
    is_all: bool,
}

/// The keyword with the schema `rest`, beside the constraints `siblings`. `anything` is a schema that is `true`.
pub struct Keyword {
    pub kind: Kind,
    pub rest: Id,
    pub siblings: Vec<Id>,
    pub anything: Id,
}

pub struct Rewriting {
    /// Applies `rest` to what is certainly not evaluated.
    pub implied: Constraint,
    /// Applies `rest` to all that only `conditional` may evaluate too.
    pub closed: Constraint,
    pub conditional: Vec<Id>,
}

impl Keyword {
    /// What stands for it in the arena until it is rewritten. Like the keyword, it evaluates everything.
    pub fn placeholder(&self) -> Constraint {
        self.beyond(Evaluated::default())
    }

    pub fn rewrite(&self, schemas: &[Schema]) -> Rewriting {
        let mut certain = Evaluated::default();
        let mut conditional = self.gather(schemas, &self.siblings, false, &mut certain);
        let mut possible = certain.clone();
        conditional.retain(|&id| {
            let mut more = certain.clone();
            self.gather(schemas, &[id], true, &mut more);
            !certain.is_all && more != certain
        });
        self.gather(schemas, &conditional, true, &mut possible);
        Rewriting { implied: self.beyond(possible), closed: self.beyond(certain), conditional }
    }

    /// Adds what these schemas evaluate, and gives the conditional ones that it has not entered.
    fn gather<'s>(&self, schemas: &'s [Schema], roots: &[Id], enters: bool, found: &mut Evaluated<'s>) -> Vec<Id> {
        let (mut pending, mut seen, mut conditional) = (roots.to_vec(), BTreeSet::new(), Vec::new());
        while let Some(id) = pending.pop() {
            match (&schemas[id].constraint, self.kind) {
                _ if !seen.insert(id) => {}
                (Constraint::AllOf(members), _) => pending.extend(members),
                (Constraint::Properties(properties), Kind::Object) => {
                    found.names.extend(properties.named.keys().map(String::as_str));
                    found.patterns.extend(properties.patterns().map(|pattern| pattern.source.as_str()));
                    found.is_all |= properties.additional.is_some();
                }
                (Constraint::Items { first, rest }, Kind::Array) => {
                    found.first_items = found.first_items.max(first.len());
                    found.is_all |= rest.is_some();
                }
                (Constraint::AnyOf(members), _) if enters => pending.extend(members),
                (Constraint::If { condition, consequence, .. }, _) if enters => {
                    pending.extend([condition, consequence])
                }
                (Constraint::AnyOf(_) | Constraint::If { .. }, _) => conditional.push(id),
                (Constraint::Opaque { kinds, .. }, kind) if !kinds.contains(&kind) => {}
                (Constraint::Contains { evaluates: true, .. }, Kind::Array) | (Constraint::Opaque { .. }, _) => {
                    found.is_all |= enters;
                    conditional.push(id);
                }
                _ => {}
            }
        }
        conditional
    }

    /// Applies `rest` to all that is not `evaluated`.
    fn beyond(&self, evaluated: Evaluated<'_>) -> Constraint {
        let rest = Some(if evaluated.is_all { self.anything } else { self.rest });
        match self.kind {
            Kind::Array => Constraint::Items { first: vec![self.anything; evaluated.first_items], rest },
            _ => Constraint::Properties(Properties {
                named: evaluated.names.into_iter().map(|name| (name.to_owned(), self.anything)).collect(),
                patterns: evaluated.patterns.into_iter().map(|source| (Pattern::new(source), self.anything)).collect(),
                additional: rest,
            }),
        }
    }
}
