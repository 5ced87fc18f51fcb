//! Random values and schemas, from so few names and numbers that they often meet.

use fastrand::Rng;
use serde_json::{Map, Value, json};

const DRAFTS: [&str; 5] = [
    "http://json-schema.org/draft-04/schema#",
    "http://json-schema.org/draft-06/schema#",
    "http://json-schema.org/draft-07/schema#",
    "https://json-schema.org/draft/2019-09/schema",
    "https://json-schema.org/draft/2020-12/schema",
];
const NAMES: [&str; 5] = ["a", "a", "b", "ab", "é"];
const PATTERNS: [&str; 5] = ["^a", "b$", "^.$", "a|é", "^(?!a)"];
const NUMBERS: [&str; 11] =
    ["-1", "0", "1", "1.0", "2", "3", "4", "0.5", "-1.5", "18446744073709551616", "18446744073709551617"];
const TYPES: [&str; 7] = ["null", "boolean", "integer", "number", "string", "array", "object"];

fn pick<'a>(rng: &mut Rng, all: &[&'a str]) -> &'a str {
    all[rng.usize(..all.len())]
}

fn number(rng: &mut Rng, all: &[&str]) -> Value {
    serde_json::from_str(pick(rng, all)).expect("a number")
}

pub fn value(rng: &mut Rng, depth: u8) -> Value {
    match rng.u8(..if depth == 0 { 5 } else { 11 }) {
        0 => json!([null, true, false])[rng.usize(..3)].clone(),
        1 | 2 => number(rng, &NUMBERS),
        3 | 4 => json!(pick(rng, &["", "a", "a", "b", "ab", "é", "abc", "2020-01-01", "a@b.c"])),
        5 | 6 => (0..rng.u8(..4)).map(|_| value(rng, depth - 1)).collect(),
        _ => (0..rng.u8(..4)).map(|_| (pick(rng, &["a", "a", "b", "ab", "é", "cc"]), value(rng, depth - 1))).collect(),
    }
}

/// A schema, and the same after an edit or two. Keywords of every draft appear in each, since most are then ignored.
pub fn pair(rng: &mut Rng) -> (Value, Value) {
    let draft = rng.usize(..DRAFTS.len() + 2).min(DRAFTS.len() - 1);
    let (mut seeds, focus, edits) = (Rng::with_seed(rng.u64(..)), rng.u8(..4), rng.u8(1..3));
    let mut writer = Writer { draft, focus, written: 0, edits: Vec::new() };
    let mut old = writer.document(&mut seeds.clone());
    // Edits favour the root, which is written first, since nothing may refer to the definitions.
    let edit = |_| (rng.usize(..writer.written).min(rng.usize(..writer.written)) / rng.usize(1..3), rng.u64(..));
    writer.edits = (0..edits).map(edit).collect();
    writer.written = 0;
    match rng.u8(..8) {
        0 => writer.draft = rng.usize(..DRAFTS.len()),
        1 => (writer.draft, writer.edits) = (rng.usize(..DRAFTS.len()), Vec::new()),
        _ => {}
    }
    let mut new = writer.document(&mut seeds);
    if rng.u8(..4) == 0 {
        for document in [&mut old, &mut new].into_iter().filter(|document| document["$schema"] == DRAFTS[4]) {
            document.as_object_mut().and_then(|keywords| keywords.remove("$schema"));
        }
    }
    if rng.bool() { (old, new) } else { (new, old) }
}

/// Writes each keyword from a seed of its own, so that one can be changed and the others stay.
struct Writer {
    /// An index into [`DRAFTS`].
    draft: usize,
    /// Which keywords are common: any, or those about scalars, arrays or objects.
    focus: u8,
    written: usize,
    /// The keywords to change, by the order of writing, each with another seed.
    edits: Vec<(usize, u64)>,
}

/// Where a schema stands.
#[derive(Clone, Copy)]
struct Place {
    depth: u8,
    /// The references that cannot loop back here without a step into the value. No draft defines such a loop.
    references: &'static [&'static str],
    /// Those that are in scope after such a step.
    inner: &'static [&'static str],
}

impl Writer {
    fn document(&mut self, rng: &mut Rng) -> Value {
        const ALL: [&str; 6] = ["#", "#x", "#/definitions/x", "y.json", "y.json#/definitions/x", "#/definitions/y"];
        let place = |depth, references| Place { depth, references, inner: &ALL };
        let embedded = |references| Place { depth: 1, references, inner: &["#", "#/definitions/x"] };
        let id = |draft| if draft == 0 { "id" } else { "$id" };
        let (depth, other_draft) = (rng.u8(1..3), rng.usize(..15));
        let mut root = self.keywords(rng, place(depth, &ALL[1..]));
        let mut x = Map::from_iter([("allOf".into(), json!([self.keywords(rng, place(1, &ALL[3..]))]))]);
        match self.draft {
            0..3 => x.insert(id(self.draft).into(), json!("#x")),
            _ => x.insert("$anchor".into(), json!("x")),
        };

        // A resource of its own, in which the same pointer leads elsewhere. From 2019-09 on it may have another draft.
        let draft = self.draft;
        if draft >= 3 && (1..DRAFTS.len()).contains(&other_draft) {
            self.draft = other_draft;
        }
        let y = json!({
            "$schema": DRAFTS[self.draft],
            id(self.draft): "y.json",
            "allOf": [self.keywords(rng, embedded(&["#/definitions/x"]))],
            "definitions": {"x": self.keywords(rng, Place { depth: 0, ..embedded(&[]) })},
        });
        self.draft = draft;

        // Up to draft 7, a `$ref` would hide the identifiers beside it.
        if let Some(reference) = root.remove("$ref") {
            root.insert("allOf".into(), json!([{"$ref": reference}]));
        }
        root.insert("$schema".into(), json!(DRAFTS[draft]));
        root.insert(id(draft).into(), json!("https://example.com/root.json"));
        root.insert("definitions".into(), json!({"x": x, "y": y}));
        root.into()
    }

    fn keywords(&mut self, rng: &mut Rng, place: Place) -> Map<String, Value> {
        let mut keywords = Map::new();
        for _ in 0..rng.u8(1..=2 + place.depth) {
            let (seed, number) = (rng.u64(..), self.written);
            self.written += 1;
            let keyword = self.keyword(&mut Rng::with_seed(seed), place);
            let Some(&(_, edit)) = self.edits.iter().find(|edit| edit.0 == number) else {
                keywords.extend(keyword);
                continue;
            };
            let (written, edit) = (self.written, &mut Rng::with_seed(edit));
            let edits = std::mem::take(&mut self.edits);
            let mut others = Vec::from_iter((0..40).map(|_| self.keyword(edit, place)));
            let is_same_keyword = |other: &Map<_, _>| other.keys().eq(keyword.keys());
            match (edit.u8(..5), others.iter().position(is_same_keyword)) {
                (0, _) => {}
                (1, _) => keywords.extend(keyword.into_iter().chain(others.swap_remove(0))),
                (_, same) => keywords.extend(others.swap_remove(same.unwrap_or(0))),
            }
            (self.written, self.edits) = (written, edits);
        }
        keywords
    }

    fn schema(&mut self, rng: &mut Rng, place: Place) -> Value {
        match (rng.u8(..8), self.draft) {
            (0, 0) => json!({"not": {}}),
            (0, _) => json!(false),
            (1, _) => json!({}),
            _ => self.keywords(rng, Place { depth: place.depth.saturating_sub(1), ..place }).into(),
        }
    }

    fn list(&mut self, rng: &mut Rng, place: Place) -> Value {
        (0..rng.u8(1..4)).map(|_| self.schema(rng, place)).collect()
    }

    /// One keyword, or a few that act together.
    fn keyword(&mut self, rng: &mut Rng, place: Place) -> Map<String, Value> {
        let focus = if self.focus == 0 || rng.u8(..4) == 0 { rng.u8(1..4) } else { self.focus };
        let inside = Place { references: place.inner, ..place };
        let keywords = match (rng.u8(..if place.depth == 0 { 6 } else { 14 }), focus) {
            (0, _) => json!({"type": pick(rng, &TYPES)}),
            (1, _) if rng.bool() => json!({"type": [pick(rng, &TYPES[..3]), pick(rng, &TYPES[3..])]}),
            (1, _) if rng.bool() => json!({"const": value(rng, 1)}),
            (1, _) => json!({"enum": [value(rng, 0), value(rng, 1), "c"]}),
            (2, _) if !place.references.is_empty() => json!({"$ref": pick(rng, place.references)}),
            (6..10, _) => self.applicator(rng, place),
            (10.., 2) => self.items(rng, inside),
            (10.., 3) => self.properties(rng, place, inside),
            (_, 1) => self.scalar(rng),
            (_, 2) if rng.bool() => json!({pick(rng, &["minItems", "maxItems"]): rng.u8(..3)}),
            (_, 2) => json!({"uniqueItems": rng.bool()}),
            _ if rng.u8(..3) == 0 => json!({pick(rng, &["minProperties", "maxProperties"]): rng.u8(..3)}),
            _ => json!({"required": [pick(rng, &NAMES)]}),
        };
        keywords.as_object().cloned().expect("an object")
    }

    fn scalar(&self, rng: &mut Rng) -> Value {
        let (inclusive, exclusive) = [("minimum", "exclusiveMinimum"), ("maximum", "exclusiveMaximum")][rng.usize(..2)];
        match (rng.u8(..7), number(rng, &NUMBERS)) {
            (0 | 1, bound) => json!({inclusive: bound}),
            (2, bound) if self.draft == 0 => json!({inclusive: bound, exclusive: true}),
            (2, bound) => json!({exclusive: bound}),
            (3, _) => json!({"multipleOf": number(rng, &["0.5", "1", "1.0", "1.5", "2", "4"])}),
            (4, _) => json!({pick(rng, &["minLength", "maxLength"]): rng.u8(..3)}),
            (5, _) => json!({"pattern": pick(rng, &PATTERNS)}),
            _ => json!({"format": pick(rng, &["date", "email"])}),
        }
    }

    fn applicator(&mut self, rng: &mut Rng, place: Place) -> Value {
        match rng.u8(..10) {
            8.. => {
                let (inside, is_array) = (Place { references: place.inner, ..place }, self.focus == 2);
                let mut member =
                    || if is_array { self.items(rng, inside) } else { self.properties(rng, place, inside) };
                let [first, second] = [member(), member()];
                let mut keywords = match pick(rng, &["allOf", "anyOf", "oneOf", "if"]) {
                    "if" => json!({"if": first, pick(rng, &["then", "else"]): second}),
                    keyword => json!({keyword: [first, second]}),
                };
                keywords[if is_array { "unevaluatedItems" } else { "unevaluatedProperties" }] = json!(false);
                keywords
            }
            0..3 => json!({pick(rng, &["allOf", "anyOf", "oneOf"]): self.list(rng, place)}),
            3 => json!({"not": self.schema(rng, place)}),
            4 => json!({pick(rng, &["if", "then", "else"]): self.schema(rng, place)}),
            5 | 6 => json!({"if": self.schema(rng, place), pick(rng, &["then", "else"]): self.schema(rng, place)}),
            _ => {
                let cases = (0..rng.u8(2..4)).map(|_| {
                    let tag = json!({"a": {"enum": [value(rng, 0)]}});
                    json!({"type": "object", "required": ["a"], "properties": tag, "allOf": [self.schema(rng, place)]})
                });
                json!({"oneOf": Value::from_iter(cases)})
            }
        }
    }

    fn items(&mut self, rng: &mut Rng, inside: Place) -> Value {
        let list = if self.draft == 4 || rng.u8(..4) == 0 { "prefixItems" } else { "items" };
        let single = pick(rng, &["items", "additionalItems", "contains", "unevaluatedItems"]);
        let bound = pick(rng, &["minContains", "maxContains"]);
        match rng.u8(..7) {
            0 | 1 => json!({list: self.list(rng, inside)}),
            2 => json!({"contains": self.schema(rng, inside), bound: rng.u8(..3)}),
            _ => json!({single: self.schema(rng, inside)}),
        }
    }

    fn properties(&mut self, rng: &mut Rng, place: Place, inside: Place) -> Value {
        let rest = pick(rng, &["additionalProperties", "unevaluatedProperties"]);
        match rng.u8(..11) {
            0..4 => json!({"properties": {pick(rng, &NAMES): self.schema(rng, inside)}}),
            4 | 5 => json!({"patternProperties": {pick(rng, &PATTERNS): self.schema(rng, inside)}}),
            6 => json!({rest: false}),
            7 => json!({rest: self.schema(rng, inside)}),
            8 => json!({"propertyNames": self.scalar(rng)}),
            9 => json!({pick(rng, &["dependencies", "dependentRequired"]): {pick(rng, &NAMES): [pick(rng, &NAMES)]}}),
            _ => {
                json!({pick(rng, &["dependencies", "dependentSchemas"]): {pick(rng, &NAMES): self.schema(rng, place)}})
            }
        }
    }
}
