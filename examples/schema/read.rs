//! From a JSON document to schemas in the arena.

use std::collections::HashMap;
use std::rc::Rc;

use bigdecimal::Signed;
use serde_json::{Value, json};

use super::dialect::{DRAFT_3, Dialect, Draft, FORMATS, Reading};
use super::keywords::{Keywords, count, list, members, required, text};
use super::pattern::Pattern;
use super::range::{Bound, Range, Side, exact};
use super::reference::{Index, Target, below};
use super::schema::{Constraint, Id, Kind, Properties, Schema};
use super::unevaluated;

/// One reading of a document.
#[derive(Clone, Copy)]
pub struct Root {
    pub schema: Id,
    /// Whether some part of it is in a dialect that is not known here.
    pub is_foreign: bool,
}

/// Adds the schemas of a document to the arena. An error names its place.
pub fn read(file: &str, document: &Rc<Value>, reading: &Reading, schemas: &mut Vec<Schema>) -> Result<Root, String> {
    let index = Index::new(file, document, reading).map_err(|(place, message)| problem(&place, &message))?;
    let (ids, unread, unevaluated, origin) = Default::default();
    let mut reader = Reader { document, reading, index, schemas, ids, unread, unevaluated, origin, is_foreign: false };
    let schema = reader.at(String::new());
    while let Some(id) = reader.unread.pop() {
        reader.schemas[id].constraint = reader.schema(reader.schemas[id].place.clone())?;
    }
    reader.rewrite_unevaluated();
    Ok(Root { schema, is_foreign: reader.is_foreign })
}

struct Reader<'a> {
    document: &'a Rc<Value>,
    reading: &'a Reading,
    index: Index<'a>,
    schemas: &'a mut Vec<Schema>,
    ids: HashMap<String, Id>,
    unread: Vec<Id>,
    /// These can be rewritten only once all that they refer to has been read.
    unevaluated: Vec<(Id, unevaluated::Keyword)>,
    /// The place of the schema that is being read, and the keyword.
    origin: (Rc<str>, &'static str),
    is_foreign: bool,
}

impl Reader<'_> {
    fn push(&mut self, constraint: Constraint) -> Id {
        let (place, keyword) = self.origin.clone();
        self.schemas.push(Schema { place, keyword, constraint });
        self.schemas.len() - 1
    }

    /// The schema at this place, which is read later.
    fn at(&mut self, place: String) -> Id {
        *self.ids.entry(place).or_insert_with_key(|place| {
            self.unread.push(self.schemas.len());
            self.schemas.push(Schema { place: place[..].into(), keyword: "", constraint: Constraint::AllOf(vec![]) });
            self.schemas.len() - 1
        })
    }

    /// The schema under a keyword of the one that is being read.
    fn under(&mut self, keywords: &Keywords<'_>, keyword: &str) -> Option<Id> {
        keywords.get(keyword).map(|_| self.at(below(&self.origin.0, keyword)))
    }

    fn listed(&mut self, keyword: &str, value: &Value) -> Result<Vec<Id>, String> {
        let place = below(&self.origin.0, keyword);
        Ok((0..list(value)?.len()).map(|index| self.at(below(&place, index))).collect())
    }

    fn named(&mut self, keyword: &str, value: &Value) -> Result<Vec<(String, Id)>, String> {
        let place = below(&self.origin.0, keyword);
        Ok(members(value)?.keys().map(|name| (name.clone(), self.at(below(&place, name)))).collect())
    }

    fn schema(&mut self, place: Rc<str>) -> Result<Constraint, String> {
        let written = match self.document.pointer(&place) {
            Some(Value::Bool(true)) => return Ok(Constraint::AllOf(Vec::new())),
            Some(Value::Bool(false)) => return Ok(Constraint::AnyOf(Vec::new())),
            Some(Value::Object(written)) => written,
            _ => return Err(problem(&place, "expected a schema: an object, `true` or `false`")),
        };
        let dialect = self.index.dialect(&place);
        let keywords = Keywords::new(written, dialect, self.reading);
        let is_foreign = dialect == Dialect::Unknown || DRAFT_3.iter().any(|&name| written.contains_key(name));
        self.is_foreign |= is_foreign && !keywords.is_named;
        let mut parts = Vec::new();
        for (&keyword, value) in &keywords.values {
            self.origin = (place.clone(), keyword);
            let constraints = self.constraints(&keywords, keyword, value);
            let constraints = constraints.map_err(|message| problem(&below(&place, keyword), &message))?;
            parts.extend(constraints.into_iter().map(|constraint| self.push(constraint)));
        }
        for (keyword, kind) in [("unevaluatedItems", Kind::Array), ("unevaluatedProperties", Kind::Object)] {
            if let Some(rest) = self.under(&keywords, keyword) {
                self.origin = (place.clone(), keyword);
                let anything = self.push(Constraint::AllOf(Vec::new()));
                let unevaluated = unevaluated::Keyword { kind, rest, siblings: parts.clone(), anything };
                let id = self.push(unevaluated.placeholder());
                self.unevaluated.push((id, unevaluated));
                parts.push(id);
            }
        }
        Ok(Constraint::AllOf(parts))
    }

    /// What one keyword asks for. Of those that act together, one speaks for all.
    fn constraints(&mut self, all: &Keywords<'_>, keyword: &str, value: &Value) -> Result<Vec<Constraint>, String> {
        use Constraint::*;
        let opaque = |kinds, value| Opaque { kinds, value: Rc::new(value) };
        let constraint = match keyword {
            "$ref" | "$dynamicRef" | "$recursiveRef" => {
                match self.index.resolve(&self.origin.0, keyword, text(value)?)? {
                    Target::Place(place) => AllOf(vec![self.at(place)]),
                    Target::Elsewhere(uri) => opaque(&Kind::ALL, uri.into()),
                    // Its meaning may depend on any part of the file.
                    Target::Dynamic => Opaque { kinds: &Kind::ALL, value: Rc::clone(self.document) },
                }
            }
            "$defs" | "definitions" => return self.named(keyword, value).map(|_| Vec::new()),
            "allOf" => AllOf(self.listed(keyword, value)?),
            "anyOf" => AnyOf(self.listed(keyword, value)?),
            "oneOf" => {
                let schemas: Rc<[Id]> = self.listed(keyword, value)?.into();
                let cases = schemas.iter().enumerate().map(|(index, &member)| {
                    let no_other = self.push(NoneOf { schemas: schemas.clone(), except: Some(index) });
                    self.push(AllOf(vec![member, no_other]))
                });
                AnyOf(cases.collect())
            }
            "not" => NoneOf { schemas: self.under(all, keyword).into_iter().collect(), except: None },
            "if" => return Ok(self.conditional(all)),
            "dependencies" | "dependentRequired" | "dependentSchemas" => {
                return members(value)?.iter().map(|(name, value)| self.dependency(keyword, name, value)).collect();
            }
            "enum" => {
                let members = list(value)?.iter().map(|value| self.literal(value).map(|it| self.push(it)));
                AnyOf(members.collect::<Result<_, _>>()?)
            }
            "const" => self.literal(value)?,
            "type" => Type(all.kinds(value)?),

            "minimum" | "maximum" | "exclusiveMinimum" | "exclusiveMaximum" => {
                Bounds(Kind::Fraction, all.numbers(keyword, value)?)
            }
            "minLength" | "maxLength" => Bounds(Kind::String, count(keyword, value)?),
            "minItems" | "maxItems" => Bounds(Kind::Array, count(keyword, value)?),
            "minProperties" | "maxProperties" => Bounds(Kind::Object, count(keyword, value)?),
            "multipleOf" => {
                MultipleOf(Some(exact(value)?).filter(Signed::is_positive).ok_or("expected a positive number")?)
            }
            "pattern" if value == "" => return Ok(Vec::new()),
            "pattern" => Pattern(self::Pattern::new(text(value)?)),
            "contentEncoding" | "contentMediaType" => opaque(&[Kind::String], value.clone()),
            "format" => {
                let name = text(value)?;
                let kinds: &[Kind] = match FORMATS.contains(&name) {
                    true => &[Kind::String],
                    false => &[Kind::Integer, Kind::Whole, Kind::Fraction, Kind::String],
                };
                // One constraint for each, so that a draft in which more validators check the format asks for more.
                return Ok(all.draft.checkers(name).iter().map(|how| opaque(kinds, json!([name, how]))).collect());
            }

            "prefixItems" => {
                let is_rest = all.get("items").is_some_and(|items| !items.is_array());
                Items { first: self.listed(keyword, value)?, rest: is_rest.then(|| self.under(all, "items")).flatten() }
            }
            "items" if value.is_array() && all.is_named && all.draft == Draft::Draft2020 => {
                return Err("from draft 2020-12 on, a list of schemas is written as `prefixItems`".into());
            }
            "items" if value.is_array() => {
                Items { first: self.listed(keyword, value)?, rest: self.under(all, "additionalItems") }
            }
            "items" if all.get("prefixItems").is_none() => Items { first: Vec::new(), rest: self.under(all, keyword) },
            "uniqueItems" if value.as_bool().ok_or("expected `true` or `false`")? => Unique,
            "contains" => {
                let least = count("minContains", all.get("minContains").unwrap_or(&json!(1)))?;
                let most = all.get("maxContains").map_or(Ok(Range::FULL), |most| count("maxContains", most))?;
                let schema = self.at(below(&self.origin.0, keyword));
                Contains { schema, count: least.and(&most), evaluates: all.draft == Draft::Draft2020 }
            }

            "required" => required(value)?,
            "properties" | "patternProperties" | "additionalProperties" => return self.properties(all, keyword, value),
            "propertyNames" => PropertyNames(self.at(below(&self.origin.0, keyword))),
            _ => return Ok(Vec::new()),
        };
        Ok(vec![constraint])
    }

    fn properties(&mut self, all: &Keywords<'_>, keyword: &str, value: &Value) -> Result<Vec<Constraint>, String> {
        const TOGETHER: [&str; 3] = ["properties", "patternProperties", "additionalProperties"];
        if keyword != "additionalProperties" {
            members(value)?;
        }
        // Keywords are read in alphabetical order, so by the last of these the others have been checked.
        if TOGETHER.into_iter().find(|name| all.get(name).is_some()) != Some(keyword) {
            return Ok(Vec::new());
        }
        let mut named = |keyword| all.get(keyword).map_or(Ok(Vec::new()), |value| self.named(keyword, value));
        let (named, patterns) = (named("properties")?, named("patternProperties")?);
        Ok(vec![Constraint::Properties(Properties {
            named: named.into_iter().collect(),
            patterns: patterns.into_iter().map(|(source, id)| (Pattern::new(&source), id)).collect(),
            additional: self.under(all, "additionalProperties"),
        })])
    }

    fn conditional(&mut self, all: &Keywords<'_>) -> Vec<Constraint> {
        let condition = self.at(below(&self.origin.0, "if"));
        // Even with no `then`, the condition evaluates properties and items.
        let consequence = self.under(all, "then").unwrap_or_else(|| self.push(Constraint::AllOf(Vec::new())));
        let otherwise = self.under(all, "else").map(|consequence| {
            let condition = self.push(Constraint::NoneOf { schemas: Rc::new([condition]), except: None });
            Constraint::If { condition, consequence, label: "else".into() }
        });
        [Constraint::If { condition, consequence, label: "then".into() }].into_iter().chain(otherwise).collect()
    }

    fn dependency(&mut self, keyword: &str, name: &str, value: &Value) -> Result<Constraint, String> {
        let consequence = match keyword == "dependentRequired" || (keyword == "dependencies" && value.is_array()) {
            true => self.push(required(value)?),
            false => self.at(below(&below(&self.origin.0, keyword), name)),
        };
        let has_name = [Constraint::Type(vec![Kind::Object]), Constraint::Required([name.to_owned()].into())];
        Ok(Constraint::If { condition: self.all_of(has_name), consequence, label: format!("with `{name}`") })
    }

    fn all_of(&mut self, constraints: impl IntoIterator<Item = Constraint>) -> Id {
        let parts = constraints.into_iter().map(|constraint| self.push(constraint)).collect();
        self.push(Constraint::AllOf(parts))
    }

    /// It recurses as deep as serde_json allows.
    fn literal(&mut self, value: &Value) -> Result<Constraint, String> {
        use Constraint::{Bounds, Const, Items, Required, Type};
        let sized = |kind, length| vec![Type(vec![kind]), Bounds(kind, Range::point(Bound::count(length)))];
        let mut inner = |value| self.literal(value).map(|literal| self.push(literal));
        let shape = match value {
            Value::Null => vec![Type(vec![Kind::Null])],
            Value::Bool(value) => vec![Type(vec![if *value { Kind::True } else { Kind::False }])],
            Value::Number(_) => {
                let range = Range::point(Bound::Near(exact(value)?, Side::At));
                vec![Type(Kind::NUMBERS.into()), Bounds(Kind::Fraction, range)]
            }
            Value::String(text) => sized(Kind::String, text.chars().count()),
            Value::Array(items) => {
                let first = items.iter().map(inner).collect::<Result<_, _>>()?;
                sized(Kind::Array, items.len()).into_iter().chain([Items { first, rest: None }]).collect()
            }
            Value::Object(members) => {
                let named = members.iter().map(|(name, member)| inner(member).map(|id| (name.clone(), id)));
                let properties = Properties { named: named.collect::<Result<_, _>>()?, ..Properties::default() };
                let contents = [Required(members.keys().cloned().collect()), Constraint::Properties(properties)];
                sized(Kind::Object, members.len()).into_iter().chain(contents).collect()
            }
        };
        Ok(Const { value: value.clone(), shape: self.all_of(shape) })
    }

    fn rewrite_unevaluated(&mut self) {
        for (id, keyword) in std::mem::take(&mut self.unevaluated) {
            let unevaluated::Rewriting { implied, closed, conditional } = keyword.rewrite(self.schemas);
            self.origin = (self.schemas[id].place.clone(), self.schemas[id].keyword);
            let mut parts = vec![self.push(implied)];
            if !conditional.is_empty() {
                let closed = self.push(closed);
                parts.push(self.push(Constraint::Unevaluated { kind: keyword.kind, closed, conditional }));
            }
            self.schemas[id].constraint = Constraint::AllOf(parts);
        }
    }
}

fn problem(place: &str, message: &str) -> String {
    format!("at #{place}: {message}").replace(char::is_control, "\u{fffd}")
}
