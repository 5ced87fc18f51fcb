//! Random pairs of schemas with recursive and shared records, in which the reader is the writer after a few changes.
//!
//! They avoid what `apache-avro` reads differently from the specification, which `specification.rs` has case by case.

use std::collections::HashSet;

use fastrand::Rng;
use serde_json::{Value, json};

use crate::{array, enumeration, fixed, map, with};

const RECORDS: usize = 3;

/// A pair draws its leaves from one of these, since the crate reads a string as an enum or a fixed, and a double as a float.
const LEAVES: [&[&str]; 2] = [
    &["null", "boolean", "int", "long", "double", "bytes", "string"],
    &["null", "int", "long", "float", "enum", "fixed"],
];

#[derive(Clone)]
enum Type {
    Leaf(&'static str),
    Record(usize),
    Array(Box<Type>),
    Map(Box<Type>),
    Union(Vec<Type>),
}

#[derive(Clone)]
struct Field {
    name: String,
    ty: Type,
    default: Option<Value>,
}

/// The root is the first record.
#[derive(Clone)]
struct Definitions {
    records: Vec<Vec<Field>>,
    symbols: Vec<&'static str>,
    has_default_symbol: bool,
    size: usize,
}

pub fn pair(rng: &mut Rng) -> (Value, Value) {
    let mut generator = Generator { leaves: LEAVES[rng.usize(..LEAVES.len())], rng };
    let writer = generator.definitions();
    let mut reader = writer.clone();
    for _ in 0..generator.rng.usize(1..5) {
        generator.change(&mut reader);
    }
    let [writer, reader] = [writer, reader].map(|it| it.json(&Type::Record(0), &mut HashSet::new()));
    (writer, reader)
}

struct Generator<'a> {
    leaves: &'static [&'static str],
    rng: &'a mut Rng,
}

impl Generator<'_> {
    fn definitions(&mut self) -> Definitions {
        let fields = |owner| {
            let count = self.rng.usize(1..4);
            (0..count)
                .map(|index| Field { name: format!("f{index}"), ty: self.ty(owner + 1, 2), default: None })
                .collect()
        };
        let records = (0..RECORDS).map(fields).collect();
        Definitions { records, symbols: vec!["A", "B"], has_default_symbol: false, size: 2 }
    }

    fn leaf(&mut self) -> Type {
        Type::Leaf(self.leaves[self.rng.usize(..self.leaves.len())])
    }

    /// So that each type has a finite value, a record before `first` comes only where a value can do without it.
    fn ty(&mut self, first: usize, depth: u32) -> Type {
        match self.rng.u32(..if depth == 0 { 4 } else { 9 }) {
            2 | 3 if first < RECORDS => Type::Record(self.rng.usize(first..RECORDS)),
            0..4 => self.leaf(),
            4 => Type::Array(Box::new(self.ty(0, depth - 1))),
            5 => Type::Map(Box::new(self.ty(0, depth - 1))),
            _ => union(vec![self.leaf(), self.ty(0, depth - 1), self.ty(0, 0)]),
        }
    }

    fn change(&mut self, reader: &mut Definitions) {
        let fields = &mut reader.records[self.rng.usize(..RECORDS)];
        let at = self.rng.usize(..fields.len());
        match self.rng.u32(..12) {
            0 if fields.len() > 1 => drop(fields.remove(at)),
            1 | 2 => self.rng.shuffle(fields),
            3 if fields.iter().all(|field| field.name != "new") => {
                let default = self.rng.bool().then_some(Value::Null);
                fields.insert(at, Field { name: "new".into(), ty: Type::Leaf("null"), default });
            }
            4 => {
                let choices: [&[_]; 4] = [&["B"], &["C"], &["B", "C", "A"], &["A", "C"]];
                reader.symbols = choices[self.rng.usize(..4)].to_vec();
                reader.has_default_symbol = self.rng.u32(..3) == 0;
            }
            5 => reader.size = 3,
            _ if fields[at].default.is_none() => self.change_type(&mut fields[at].ty),
            _ => {}
        }
    }

    fn change_type(&mut self, ty: &mut Type) {
        match (self.rng.u32(..6), &mut *ty) {
            (0..4, Type::Array(inner) | Type::Map(inner)) => self.change_type(inner),
            (0..4, Type::Union(branches)) => {
                self.rng.shuffle(branches);
                self.change_type(&mut branches[0]);
                *ty = union(branches.clone());
            }
            (4, Type::Union(branches)) => *ty = branches.swap_remove(self.rng.usize(..branches.len())),
            (0, _) => *ty = union(vec![self.leaf(), ty.clone()]),
            (1, _) => *ty = Type::Leaf("double"),
            (2 | 3, _) => *ty = self.leaf(),
            _ => *ty = self.ty(0, 1),
        }
    }
}

/// A union has no union in it, and no two branches of one type.
fn union(branches: Vec<Type>) -> Type {
    let flat = branches.into_iter().flat_map(|ty| if let Type::Union(inner) = ty { inner } else { vec![ty] });
    let mut seen = HashSet::new();
    let is_new = |ty: &Type| {
        seen.insert(match *ty {
            Type::Leaf(name) => (name, 0),
            Type::Record(index) => ("record", index),
            Type::Array(_) => ("array", 0),
            _ => ("map", 0),
        })
    };
    Type::Union(flat.filter(is_new).collect())
}

impl Definitions {
    /// A name is defined at its first use, which may be another place in the reader than in the writer.
    fn json(&self, ty: &Type, defined: &mut HashSet<String>) -> Value {
        let name = match ty {
            Type::Leaf("enum") => "E".to_owned(),
            Type::Leaf("fixed") => "F".to_owned(),
            Type::Record(index) => format!("R{index}"),
            Type::Leaf(name) => return json!(name),
            Type::Array(items) => return array(self.json(items, defined)),
            Type::Map(values) => return map(self.json(values, defined)),
            Type::Union(branches) => return branches.iter().map(|branch| self.json(branch, defined)).collect(),
        };
        match *ty {
            _ if !defined.insert(name.clone()) => json!(name),
            Type::Record(index) => {
                // The crate ignores names. A field that no other record has makes it tell records apart.
                let mut fields = vec![json!({"name": format!("is_{name}"), "type": "null"})];
                for Field { name, ty, default } in &self.records[index] {
                    let field = json!({"name": name, "type": self.json(ty, defined)});
                    fields.push(default.iter().fold(field, |field, value| with(field, "default", value.clone())));
                }
                json!({"type": "record", "name": name, "fields": fields})
            }
            Type::Leaf("fixed") => fixed(&name, self.size),
            _ if self.has_default_symbol => with(enumeration(&name, &self.symbols), "default", json!(self.symbols[0])),
            _ => enumeration(&name, &self.symbols),
        }
    }
}
