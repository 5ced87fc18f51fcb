//! From the bytes of a file to its schema.

use std::panic;

use apache_avro::{Schema, error::Details};
use serde_json::Value;

use crate::decode::decode;

pub fn parse(bytes: &[u8]) -> Result<Schema, String> {
    if bytes.starts_with(b"Obj\x01") {
        return Err("this is an Avro data file, and not a schema".into());
    }
    let json: Value = serde_json::from_str(&decode(bytes)?).map_err(|error| format!("not JSON: {error}"))?;
    if json.get("protocol").is_some() && json.get("type").is_none() {
        return Err("this is an Avro protocol, and not a schema".into());
    }
    refuse_skipped_parts(&json)?;
    // To word its error for a bad default, the parser prints the field's type, and some attributes make that panic.
    let parsed = panic::catch_unwind(|| Schema::parse(&json)).map_err(|_| "a default does not fit its field's type")?;
    parsed.map_err(|error| match error.details() {
        Details::ParsePrimitive(name) => format!("no type is named `{name}`"),
        Details::ParseSchemaFromValidJson => "a type must be a name, an object or an array".into(),
        _ => error.to_string(),
    })
}

/// The parser skips a field or an alias of the wrong shape in silence, which would change the verdict.
fn refuse_skipped_parts(schema: &Value) -> Result<(), String> {
    if let Value::Array(branches) = schema {
        return branches.iter().try_for_each(refuse_skipped_parts);
    }
    let are_strings = |aliases: &Value| aliases.as_array().is_some_and(|all| all.iter().all(Value::is_string));
    if let Some(aliases) = schema.get("aliases").filter(|aliases| !aliases.is_null() && !are_strings(aliases)) {
        return Err(format!("`aliases` must be an array of strings, and is {aliases}"));
    }
    match schema["type"].as_str() {
        Some("record") => schema["fields"].as_array().into_iter().flatten().try_for_each(|field| match field {
            Value::Object(_) => refuse_skipped_parts(field),
            _ => Err(format!("a field must be an object with a name and a type, and one is {field}")),
        }),
        Some("array") => refuse_skipped_parts(&schema["items"]),
        Some("map") => refuse_skipped_parts(&schema["values"]),
        _ => schema.get("type").map_or(Ok(()), refuse_skipped_parts),
    }
}
