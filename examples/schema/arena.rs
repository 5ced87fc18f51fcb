//! The schemas of both files, and what follows from how they are put together.

use std::collections::BTreeSet;
use std::ops::Index;

use corules::prelude::*;

use super::schema::{All, Constraint, Id, Kind, Schema};

corules! {
    struct Grounding<'a>(&'a [Schema]);

    /// Some way of making its choices comes to an end. Inductive, or else `{"$ref": "#"}` would accept everything.
    inductive ends(schema: Id);
    rule by_constraint: ends(id) where
        match &self.0[id].constraint {
            Constraint::AllOf(members) => forall &member in members { ends(member) },
            Constraint::AnyOf(members) => { exists &member in members, ends(member) }
            _ => {}
        };
}

pub struct Arena {
    schemas: Vec<Schema>,
    is_false: Vec<bool>,
    /// The kinds that these schemas tell apart.
    pub kinds: Vec<Kind>,
    /// From here on, the arena has a schema for each of [`Kind::ALL`].
    first_kind: Id,
}

impl Arena {
    pub fn new(mut schemas: Vec<Schema>) -> Result<Self, Undecided> {
        let tells_wholes = schemas.iter().any(|schema| match &schema.constraint {
            Constraint::Type(kinds) => kinds.contains(&Kind::Integer) != kinds.contains(&Kind::Whole),
            _ => false,
        });
        let kinds = Kind::ALL.into_iter().filter(|&kind| kind != Kind::Whole || tells_wholes).collect();
        let first_kind = schemas.len();
        let only = |kind| Schema { place: "".into(), keyword: "type", constraint: Constraint::Type(vec![kind]) };
        schemas.extend(Kind::ALL.map(only));
        let mut grounding = Grounding(&schemas).solver();
        let is_false = (0..schemas.len()).map(|id| grounding.ends(id).holds().map(|ends| !ends));
        let is_false = is_false.collect::<Result<_, _>>()?;
        Ok(Arena { schemas, is_false, kinds, first_kind })
    }

    /// The schema that accepts just the values of this kind.
    pub fn only(&self, kind: Kind) -> Id {
        self.first_kind + kind as usize
    }

    /// Whether it plainly accepts nothing.
    pub fn is_false(&self, all: &All) -> bool {
        all.ids().any(|id| self.is_false[id])
    }

    /// The same constraints, with each conjunction replaced by its members.
    pub fn flatten(&self, ids: impl IntoIterator<Item = Id>) -> All {
        let (mut pending, mut seen, mut parts) = (Vec::from_iter(ids), BTreeSet::new(), Vec::new());
        while let Some(id) = pending.pop() {
            match &self[id].constraint {
                _ if !seen.insert(id) => {}
                Constraint::AllOf(members) => pending.extend(members),
                Constraint::AnyOf(members) if members.len() == 1 => pending.extend(members),
                Constraint::Const { shape, .. } => {
                    parts.push(id);
                    pending.push(*shape);
                }
                _ => parts.push(id),
            }
        }
        parts.into_iter().collect()
    }

    pub fn place(&self, all: &All) -> String {
        let written = all.ids().filter(|&id| id < self.first_kind);
        let places: BTreeSet<String> = written.map(|id| format!("#{}", self[id].place)).collect();
        if places.is_empty() { "anything".into() } else { Vec::from_iter(places).join(" and ") }
    }
}

impl Index<Id> for Arena {
    type Output = Schema;

    fn index(&self, id: Id) -> &Schema {
        &self.schemas[id]
    }
}
