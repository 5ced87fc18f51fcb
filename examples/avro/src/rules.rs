//! Schema resolution, as inference rules.

use apache_avro::Schema::{self, Array, Enum, Map, Record, Ref, Union};
use corules::prelude::*;

use crate::matching::{branch_for, caveat, fields_to_check, matches, same_name, unknown_symbols};
use crate::names::Names;
use crate::problem::{Problem, Step};

corules! {
    pub struct Resolution<'a> { pub writer: &'a Names<'a>, pub reader: &'a Names<'a> }

    type Fault = Problem;
    type Segment = Step;

    /// Every value can be read. A recursive type is fine unless something in it is not, so a cycle is a proof.
    coinductive reads_all(#[by_address] writer: &'a Schema, #[by_address] reader: &'a Schema);
    rule resolve: reads_all(writer, reader) where match (writer, reader) {
        (Ref { .. }, _) | (_, Ref { .. }) => reads_all(self.writer.resolve(writer), self.reader.resolve(reader)),
        (Union(w), _) => forall branch in w.variants() {
            match branch.name() {
                Some(name) => reads_all(branch, reader) at Step::Branch(name.clone()),
                None => reads_all(branch, reader),
            }
        },
        (_, Union(r)) => {
            let Some(branch) = branch_for(self, writer, r) else Problem::no_branch(self, writer, reader),
            reads_all(writer, branch)
        },
        (Array(w), Array(r)) => reads_all(&w.items, &r.items) at Step::Items,
        (Map(w), Map(r)) => reads_all(&w.types, &r.types) at Step::Values,
        (Record(w), Record(r)) => {
            check!(same_name(writer, reader), Problem::mismatch(self, writer, reader)),
            forall (field, written) in fields_to_check(self, w, r) {
                match written {
                    Some(schema) => reads_all(schema, &field.schema) at Step::Field(field.name.clone()),
                    None => check!(field.default.is_some(), Problem::MissingField(field.name.clone())),
                }
            }
        },
        (Enum(w), Enum(r)) => {
            check!(same_name(writer, reader), Problem::mismatch(self, writer, reader)),
            forall symbol in unknown_symbols(w, r) {
                match &r.default {
                    Some(default) => warn!(Problem::DefaultSymbol { symbol: symbol.clone(), default: default.clone() }),
                    None => fail!(Problem::MissingSymbol(symbol.clone())),
                }
            }
        },
        _ if matches(self, writer, reader) => forall problem in caveat(writer, reader) { warn!(problem) },
        _ => fail!(Problem::mismatch(self, writer, reader)),
    };

    /// Some value can be read. Values are finite, so here a cycle is no proof.
    inductive reads_some(#[by_address] writer: &'a Schema, #[by_address] reader: &'a Schema);
    rule resolve: reads_some(writer, reader) where match (writer, reader) {
        (Ref { .. }, _) | (_, Ref { .. }) => reads_some(self.writer.resolve(writer), self.reader.resolve(reader)),
        (Union(w), _) => { exists branch in w.variants(), reads_some(branch, reader) },
        (_, Union(r)) => { let Some(branch) = branch_for(self, writer, r), reads_some(writer, branch) },
        (Record(w), Record(r)) if same_name(writer, reader) =>
            forall (field, written) in fields_to_check(self, w, r) {
                match written {
                    Some(schema) => reads_some(schema, &field.schema),
                    None => if field.default.is_some(),
                }
            },
        (Enum(w), Enum(r)) if same_name(writer, reader) =>
            if r.default.is_some() || unknown_symbols(w, r).len() < w.symbols.len(),
        // An array or a map may be empty, so what is in it only has to match.
        _ => if matches(self, writer, reader),
    };
}

/// How much of the writer's data the reader can read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Readable {
    All,
    Some,
    None,
}

impl ResolutionSolver<'_> {
    pub fn readable(&mut self) -> Result<Readable, Undecided> {
        let (writer, reader) = (self.as_system().writer.root(), self.as_system().reader.root());
        Ok(if self.reads_all(writer, reader).holds()? {
            Readable::All
        } else if self.reads_some(writer, reader).holds()? {
            Readable::Some
        } else {
            Readable::None
        })
    }
}
