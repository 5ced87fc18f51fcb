//! What the names in a schema refer to.

use std::{error::Error, fmt};

use apache_avro::{Schema, schema::Name};
use foldhash::HashMap;

/// A schema in which each name has one definition.
///
/// `apache_avro::schema::ResolvedSchema` will not do: it moves a type with `"namespace": ""` into the enclosing namespace.
pub struct Names<'a> {
    root: &'a Schema,
    definitions: HashMap<&'a Name, &'a Schema>,
}

impl<'a> Names<'a> {
    pub fn new(root: &'a Schema) -> Result<Self, BadName> {
        let mut names = Names { root, definitions: HashMap::default() };
        names.define(root)?;
        Ok(names)
    }

    pub fn root(&self) -> &'a Schema {
        self.root
    }

    /// Takes a part of the root. If that is a reference, it gives the definition.
    pub(crate) fn resolve(&self, schema: &'a Schema) -> &'a Schema {
        if let Schema::Ref { name } = schema { self.definitions[name] } else { schema }
    }

    /// The specification has a name defined before its use, depth first and from left to right.
    fn define(&mut self, schema: &'a Schema) -> Result<(), BadName> {
        match (schema, schema.name()) {
            (Schema::Ref { name }, _) if self.definitions.contains_key(name) => {}
            (Schema::Ref { name }, _) => return Err(BadName::Undefined(name.clone())),
            (_, Some(name)) if self.definitions.insert(name, schema).is_some() => {
                return Err(BadName::DefinedTwice(name.clone()));
            }
            _ => {}
        }
        match schema {
            Schema::Array(array) => self.define(&array.items),
            Schema::Map(map) => self.define(&map.types),
            Schema::Union(union) => union.variants().iter().try_for_each(|branch| self.define(branch)),
            Schema::Record(record) => record.fields.iter().try_for_each(|field| self.define(&field.schema)),
            _ => Ok(()),
        }
    }
}

#[derive(Debug, PartialEq, Eq)]
pub enum BadName {
    Undefined(Name),
    DefinedTwice(Name),
}

impl fmt::Display for BadName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            BadName::Undefined(name) => write!(f, "no type is named `{name}`"),
            BadName::DefinedTwice(name) => write!(f, "the type `{name}` is defined twice"),
        }
    }
}

impl Error for BadName {}
