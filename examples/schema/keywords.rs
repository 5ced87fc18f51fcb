//! The keywords of one schema, and the values of those that hold no other schema.

use std::collections::BTreeMap;

use serde_json::{Map, Value};

use super::dialect::{Dialect, Draft, Reading};
use super::range::{Bound, Range, Side, exact};
use super::schema::{Constraint, Kind};

/// Those that count in the schema's dialect.
pub struct Keywords<'a> {
    pub values: BTreeMap<&'static str, &'a Value>,
    pub draft: Draft,
    /// If nobody has named the draft, the form of a keyword may show that it is an older one.
    pub is_named: bool,
}

impl<'a> Keywords<'a> {
    pub fn new(written: &'a Map<String, Value>, dialect: Dialect, reading: &Reading) -> Self {
        let (draft, is_named) = (reading.draft(dialect), reading.named_draft(dialect).is_some());
        let is_only_reference = draft <= Draft::Draft7 && written.contains_key("$ref");
        let values = written
            .iter()
            .filter(|(name, _)| !is_only_reference || ["$ref", "$defs", "definitions"].contains(&name.as_str()))
            .filter_map(|(name, value)| Some((reading.keyword(dialect, name)?.0, value)));
        Keywords { values: values.collect(), draft, is_named }
    }

    pub fn get(&self, keyword: &str) -> Option<&'a Value> {
        self.values.get(keyword).copied()
    }

    /// Those of a `type`.
    pub fn kinds(&self, value: &Value) -> Result<Vec<Kind>, String> {
        let mut kinds = Vec::new();
        for name in value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice) {
            kinds.extend_from_slice(match name.as_str() {
                Some("null") => &[Kind::Null],
                Some("boolean") => &[Kind::True, Kind::False],
                Some("integer") if self.draft == Draft::Draft4 => &[Kind::Integer],
                Some("integer") => &[Kind::Integer, Kind::Whole],
                Some("number") => &Kind::NUMBERS,
                Some("string") => &[Kind::String],
                Some("array") => &[Kind::Array],
                Some("object") => &[Kind::Object],
                _ => {
                    let expected = r#"expected "null", "boolean", "integer", "number", "string", "array" or "object""#;
                    return Err(format!("{expected}, found {name}"));
                }
            });
        }
        // OpenAPI 3.0.3: `nullable` adds to the `type` beside it, and other keywords may still reject null.
        kinds.extend((self.get("nullable") == Some(&Value::Bool(true))).then_some(Kind::Null));
        Ok(kinds)
    }

    /// The numbers that a bound allows. In draft 4, `exclusiveMinimum` is no bound but a flag on `minimum`.
    pub fn numbers(&self, keyword: &str, value: &Value) -> Result<Range, String> {
        let is_lower = matches!(keyword, "minimum" | "exclusiveMinimum");
        let (exclusive, side) =
            if is_lower { ("exclusiveMinimum", Side::Above) } else { ("exclusiveMaximum", Side::Below) };
        if keyword == exclusive && (self.draft == Draft::Draft4 || (!self.is_named && value.is_boolean())) {
            return value.as_bool().map(|_| Range::FULL).ok_or_else(|| "expected `true` or `false` in draft 4".into());
        }
        let is_exclusive = keyword == exclusive || self.get(exclusive) == Some(&Value::Bool(true));
        let bound = Bound::Near(exact(value)?, if is_exclusive { side } else { Side::At });
        Ok(if is_lower { Range::FULL.at_least(bound) } else { Range::FULL.at_most(bound) })
    }
}

/// What a bound on a length allows, or one on how many items match.
pub fn count(keyword: &str, value: &Value) -> Result<Range, String> {
    let bound = Bound::Near(exact(value)?, Side::At);
    Ok(if keyword.starts_with("min") { Range::FULL.at_least(bound) } else { Range::FULL.at_most(bound) })
}

pub fn required(value: &Value) -> Result<Constraint, String> {
    let names = list(value)?.iter().map(|name| name.as_str().map(str::to_owned));
    Ok(Constraint::Required(names.collect::<Option<_>>().ok_or("expected an array of strings")?))
}

pub fn text(value: &Value) -> Result<&str, &'static str> {
    value.as_str().ok_or("expected a string")
}

pub fn list(value: &Value) -> Result<&Vec<Value>, &'static str> {
    value.as_array().ok_or("expected an array")
}

pub fn members(value: &Value) -> Result<&Map<String, Value>, &'static str> {
    value.as_object().ok_or("expected an object")
}
