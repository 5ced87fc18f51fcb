//! The resources and anchors of a file, and where a reference leads. A place is a JSON pointer from the file's root.

use std::collections::HashMap;
use std::path::Path;

use iri_string::format::ToDedicatedString;
use iri_string::types::{UriAbsoluteStr, UriReferenceStr};
use percent_encoding::{AsciiSet, CONTROLS, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use serde_json::{Map, Value};

use super::dialect::{Dialect, Draft, Holds, Reading};

/// The place of a member or an item of what is at `place`.
pub fn below(place: &str, key: impl ToString) -> String {
    format!("{place}/{}", key.to_string().replace('~', "~0").replace('/', "~1"))
}

pub enum Target {
    Place(String),
    /// An absolute URI that is not in the file.
    Elsewhere(String),
    /// It depends on the way by which validation came to the reference.
    Dynamic,
}

/// What holds for a schema and for those within it.
#[derive(Clone)]
struct Scope {
    /// The URI of the enclosing resource, and its place.
    base: String,
    resource: String,
    dialect: Dialect,
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Name {
    Uri(String),
    Anchor { resource: String, anchor: String },
}

pub struct Index<'a> {
    document: &'a Value,
    reading: &'a Reading,
    outermost: Scope,
    /// For each place at which the scope changes.
    scopes: HashMap<String, Scope>,
    /// The places that have each name, and whether the specification gives it to them. It does not if the keyword is
    /// another draft's, or stands beside a `$ref` or under an unknown keyword. Such a name counts if nothing else has
    /// it.
    names: HashMap<Name, Vec<(String, bool)>>,
    /// The places of each `$dynamicAnchor`. A `$recursiveAnchor` has the empty name.
    dynamic_anchors: HashMap<&'a str, Vec<String>>,
}

impl<'a> Index<'a> {
    /// An error comes with its place.
    pub fn new(file: &str, document: &'a Value, reading: &'a Reading) -> Result<Self, (String, String)> {
        // Both files are taken to lie in one folder, which is so deep that different runs of `../` stay different.
        let name = Path::new(file).file_name().unwrap_or_default().to_string_lossy();
        let uri = format!("file:///{}{}", "%00/".repeat(32), utf8_percent_encode(&name, NON_ALPHANUMERIC));
        let base = absolute("file:///", &uri).map_err(|message| (String::new(), message))?;
        let names = HashMap::from([(Name::Uri(base.clone()), vec![(String::new(), true)])]);
        let outermost = Scope { base, resource: String::new(), dialect: Dialect::Undeclared };
        let (scopes, dynamic_anchors) = Default::default();
        let mut index = Index { document, reading, outermost, scopes, names, dynamic_anchors };
        index.visit("", document, true)?;
        Ok(index)
    }

    /// It recurses as deep as serde_json allows. A pointer may lead anywhere, so unknown keywords are visited too.
    fn visit(&mut self, place: &str, value: &'a Value, is_schema: bool) -> Result<(), (String, String)> {
        if let Value::Array(items) = value {
            return items
                .iter()
                .enumerate()
                .try_for_each(|(index, it)| self.visit(&below(place, index), it, is_schema));
        }
        let Value::Object(keywords) = value else { return Ok(()) };
        match self.enter(place, keywords, is_schema) {
            Err(message) if is_schema => return Err((place.to_owned(), message)),
            _ => {}
        }
        let dialect = self.dialect(place);
        for (name, value) in keywords.iter().filter(|(_, value)| value.is_object() || value.is_array()) {
            let place = below(place, name);
            match self.reading.keyword(dialect, name).filter(|_| is_schema) {
                Some((_, Holds::Data)) => {}
                Some((_, Holds::Schemas)) => self.visit(&place, value, true)?,
                Some((_, Holds::NamedSchemas)) => {
                    let mut members = value.as_object().into_iter().flatten();
                    members.try_for_each(|(name, member)| self.visit(&below(&place, name), member, true))?;
                }
                None if is_schema && ["default", "example", "examples"].contains(&name.as_str()) => {}
                None => self.visit(&place, value, false)?,
            }
        }
        Ok(())
    }

    /// Records the scope and the names that these keywords give to their place.
    fn enter(&mut self, place: &str, keywords: &'a Map<String, Value>, is_schema: bool) -> Result<(), String> {
        let (reading, text) = (self.reading, |keyword| keywords.get(keyword).and_then(Value::as_str));
        if let Some(dialect) = text("$schema").map(Dialect::of).filter(|&dialect| dialect != self.dialect(place))
            && (place.is_empty() || text("$id").or(text("id")).is_some() || reading.honours_disputed())
        {
            self.scopes.insert(place.to_owned(), Scope { dialect, ..self.scope(place).clone() });
        }
        let dialect = self.dialect(place);
        let has = |keyword| reading.keyword(dialect, keyword).is_some();
        let is_only_reference = reading.draft(dialect) <= Draft::Draft7 && keywords.contains_key("$ref");
        let mut names = Vec::new();
        for (keyword, id) in ["$id", "id"].into_iter().filter_map(|keyword| Some((keyword, text(keyword)?))) {
            let (uri, anchor) = id.split_once('#').unwrap_or((id, ""));
            // The identifier of the root says where the file is published, even beside a `$ref`.
            let counts = has(keyword) && (place.is_empty() || !is_only_reference);
            match absolute(&self.scope(place).base, uri) {
                _ if uri.is_empty() => {}
                Ok(base) if counts => {
                    names.push((Name::Uri(base.clone()), true));
                    self.scopes.insert(place.to_owned(), Scope { base, resource: place.to_owned(), dialect });
                }
                Ok(base) => names.push((Name::Uri(base), false)),
                Err(message) if counts => return Err(message),
                Err(_) => {}
            }
            names.extend((!anchor.is_empty()).then(|| (self.anchor(place, anchor), counts)));
        }
        for keyword in ["$anchor", "$dynamicAnchor"] {
            names.extend(text(keyword).map(|anchor| (self.anchor(place, anchor), has(keyword))));
        }
        for (name, counts) in names {
            self.names.entry(name).or_default().push((place.to_owned(), counts && is_schema));
        }
        let is_recursive = keywords.get("$recursiveAnchor") == Some(&Value::Bool(true)) && has("$recursiveAnchor");
        let recursive = (is_recursive && self.scope(place).resource == place).then_some("");
        for anchor in text("$dynamicAnchor").filter(|_| has("$dynamicAnchor")).into_iter().chain(recursive) {
            self.dynamic_anchors.entry(anchor).or_default().push(place.to_owned());
        }
        Ok(())
    }

    fn scope(&self, place: &str) -> &Scope {
        let mut around = std::iter::successors(Some(place), |place| Some(place.rsplit_once('/')?.0));
        around.find_map(|place| self.scopes.get(place)).unwrap_or(&self.outermost)
    }

    fn anchor(&self, place: &str, anchor: &str) -> Name {
        Name::Anchor { resource: self.scope(place).resource.clone(), anchor: anchor.to_owned() }
    }

    pub fn dialect(&self, place: &str) -> Dialect {
        self.scope(place).dialect
    }

    /// Where the `$ref`, `$dynamicRef` or `$recursiveRef` of the schema at `place` leads.
    pub fn resolve(&self, place: &str, keyword: &str, reference: &str) -> Result<Target, String> {
        let (uri, fragment) = reference.split_once('#').unwrap_or((reference, ""));
        let (scope, fragment) = (self.scope(place), percent_decode_str(fragment).decode_utf8_lossy());
        let uri = absolute(&scope.base, uri)?;
        let resource = if uri == scope.base { Some(&*scope.resource) } else { self.find(&Name::Uri(uri.clone()))? };
        let Some(resource) = resource else {
            // The other file may have a dynamic reference to an anchor in this one.
            let is_static = self.dynamic_anchors.is_empty() && keyword == "$ref";
            return Ok(if is_static { Target::Elsewhere(format!("{uri}#{fragment}")) } else { Target::Dynamic });
        };
        let target = if fragment.is_empty() || fragment.starts_with('/') {
            let target = Some(format!("{resource}{fragment}")).filter(|target| self.document.pointer(target).is_some());
            target.ok_or_else(|| format!("{reference:?} points to nothing"))?
        } else {
            let target = self.find(&self.anchor(resource, &fragment))?;
            target.ok_or_else(|| format!("{reference:?} is no JSON pointer, and no schema has that anchor"))?.to_owned()
        };
        let is_dynamic = keyword == if fragment.is_empty() { "$recursiveRef" } else { "$dynamicRef" };
        Ok(match self.dynamic_anchors.get(&*fragment) {
            // The outermost resource with the anchor wins, and validation always starts in that of the root.
            Some(places) if is_dynamic && places.len() > 1 && places.contains(&target) => {
                let outermost = places.iter().find(|place| self.scope(place).resource.is_empty());
                outermost.cloned().map_or(Target::Dynamic, Target::Place)
            }
            _ => Target::Place(target),
        })
    }

    /// Generators repeat a schema with its `$id` wherever it is used, so equal schemas may share a name.
    fn find(&self, name: &Name) -> Result<Option<&str>, String> {
        let claims = self.names.get(name).map_or(&[][..], Vec::as_slice);
        let is_specified = claims.iter().any(|&(_, is_specified)| is_specified);
        let mut places = claims.iter().filter(|claim| claim.1 == is_specified).map(|(place, _)| place.as_str());
        let Some(first) = places.next() else { return Ok(None) };
        match places.find(|place| self.document.pointer(place) != self.document.pointer(first)) {
            Some(other) => Err(format!("the different schemas at #{first} and at #{other} both have this name")),
            None => Ok(Some(first)),
        }
    }
}

/// Resolves and normalises a URI reference that has no fragment.
fn absolute(base: &str, reference: &str) -> Result<String, String> {
    /// No URI may have these, but the names of types that generators use as identifiers do.
    const STRAY: &AsciiSet =
        &CONTROLS.add(b' ').add(b'"').add(b'<').add(b'>').add(b'\\').add(b'^').add(b'`').add(b'{').add(b'|').add(b'}');
    if reference.is_empty() {
        return Ok(base.to_owned());
    }
    let encoded = utf8_percent_encode(reference, STRAY).to_string();
    match (UriAbsoluteStr::new(base), UriReferenceStr::new(&encoded)) {
        (Ok(base), Ok(relative)) => Ok(relative.resolve_against(base).and_normalize().to_dedicated_string().into()),
        _ => Err(format!("{reference:?} is no URI reference")),
    }
}
