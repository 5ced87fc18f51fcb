//! From two files to the pairs of schemas that must be compared.

use std::rc::Rc;

use serde_json::Value;

use super::decode::decode;
use super::dialect::{Draft, Reading};
use super::read::{Root, read};
use super::schema::{Constraint, Id, Kind, Schema};

pub struct File {
    document: Rc<Value>,
    strict: Root,
    lenient: Root,
}

impl File {
    /// Adds its schemas to the arena. `draft` is that of a schema that declares none.
    pub fn read(name: &str, bytes: &[u8], draft: Option<Draft>, schemas: &mut Vec<Schema>) -> Result<File, String> {
        let document = Rc::new(serde_json::from_str(&decode(bytes)?).map_err(|error| error.to_string())?);
        refuse_api(&document)?;
        let reading = Reading::new(draft, false);
        let strict = read(name, &document, &reading, schemas);
        let lenient = reading.is_disputed().then(|| read(name, &document, &Reading::new(draft, true), schemas));
        // If the file is a schema in only one reading, that is the one that it was written for.
        let lenient = lenient.and_then(Result::ok);
        let strict = strict.or_else(|message| lenient.ok_or(message))?;
        Ok(File { document, strict, lenient: lenient.unwrap_or(strict) })
    }
}

fn refuse_api(document: &Value) -> Result<(), String> {
    match ["openapi", "swagger", "asyncapi"].into_iter().find(|&name| document.get(name).is_some()) {
        Some(name) if document.get("$ref").is_none() => Err(format!(
            "`{name}` shows that this describes an API, and as a JSON Schema it would accept every value. To compare \
             one of its schemas, add a reference at the top of both files, such as \
             \"$ref\": \"#/components/schemas/Pet\""
        )),
        _ => Ok(()),
    }
}

/// One pair for each reading that differs. If a dialect is unknown, one more says that the documents must be equal.
pub fn roots(old: File, new: File, schemas: &mut Vec<Schema>) -> Vec<(Id, Id)> {
    let mut roots = vec![(old.strict.schema, new.strict.schema), (old.lenient.schema, new.lenient.schema)];
    roots.dedup();
    if [old.strict, old.lenient, new.strict, new.lenient].iter().any(|root| root.is_foreign) {
        roots.push((schemas.len(), schemas.len() + 1));
        schemas.extend([old, new].map(|File { document, .. }| {
            let constraint = Constraint::Opaque { kinds: &Kind::ALL, value: document };
            Schema { place: "".into(), keyword: "$schema", constraint }
        }));
    }
    roots
}
