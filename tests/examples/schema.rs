//! The `schema` example, from files and arguments to its list of changes.

use serde_json::{Value, json};

use command::{changes, compare, run};

#[path = "../../examples/schema/arena.rs"]
mod arena;
#[path = "../../examples/schema/case.rs"]
mod case;
#[path = "../../examples/schema/cases.rs"]
mod cases;
#[path = "../../examples/schema/command.rs"]
mod command;
#[path = "../../examples/schema/decode.rs"]
mod decode;
#[path = "../../examples/schema/dialect.rs"]
mod dialect;
#[path = "../../examples/schema/file.rs"]
mod file;
#[path = "../../examples/schema/keywords.rs"]
mod keywords;
#[path = "../../examples/schema/pairs.rs"]
mod pairs;
#[path = "../../examples/schema/pattern.rs"]
mod pattern;
#[path = "../../examples/schema/range.rs"]
mod range;
#[path = "../../examples/schema/read.rs"]
mod read;
#[path = "../../examples/schema/reference.rs"]
mod reference;
#[path = "../../examples/schema/rules.rs"]
mod rules;
#[path = "../../examples/schema/schema.rs"]
#[expect(clippy::module_inception, reason = "the example's files keep their names")]
mod schema;
#[path = "../../examples/schema/unevaluated.rs"]
mod unevaluated;
#[path = "../../examples/schema/wording.rs"]
mod wording;

mod applicators;
mod drafts;
mod references;
mod validator;

fn between(old: &Value, new: &Value) -> Vec<String> {
    changes(&compare([("old", old.to_string().as_bytes()), ("new", new.to_string().as_bytes())]).unwrap())
}

#[track_caller]
fn assert_changes(old: Value, new: Value, expected: &[&str]) {
    assert_eq!(between(&old, &new), expected);
    assert!(between(&old, &old).is_empty() && between(&new, &new).is_empty());
}

fn error(schema: &Value) -> String {
    compare([("old", b"true"), ("new", schema.to_string().as_bytes())]).unwrap_err()
}

fn command(arguments: &[&str]) -> Result<(u8, String), String> {
    let mut out = Vec::new();
    Ok((run(arguments.iter().map(Into::into), &mut out)?, String::from_utf8(out).unwrap()))
}

#[test]
fn the_sample_lists_each_change_once_with_its_path() {
    let expected = "\
$.entries[*]: now requires `size`
$.entries[*].access: no longer accepts \"write\"
$.entries[*].created: `format` differs, and is not compared
$.entries[*].hidden: is no longer allowed
$.entries[*].size: no longer accepts non-integers
$.name: the length must now be at most 255
";
    let [old, new] = ["old", "new"].map(|name| format!("{}/examples/schema/{name}.json", env!("CARGO_MANIFEST_DIR")));
    let page = format!("{}/schema.html", env!("CARGO_TARGET_TMPDIR"));
    assert_eq!(command(&[&old, &new, "--html", &page]), Ok((1, expected.to_owned())));
    assert!(std::fs::read_to_string(&page).unwrap().contains("#/$defs/file against #/$defs/file"));
    command(&["--html", &page]).unwrap();
    assert!(std::fs::read_to_string(&page).unwrap().contains("old.json against new.json"));
    assert_eq!(command(&[&old, &old]), Ok((0, String::new())));
    assert!(command(&[]).is_ok_and(|(status, text)| status == 0 && text.ends_with(expected)));
}

#[test]
fn a_reference_to_itself_accepts_nothing_more() {
    let looped = || json!({"anyOf": [{"$ref": "#"}, {"type": "string"}]});
    assert_changes(json!({"type": "integer"}), looped(), &["$: no longer accepts integers"]);
    assert_changes(looped(), json!({"type": "string"}), &[]);
    assert_changes(json!(true), json!({"$ref": "#"}), &["$: is no longer allowed"]);
    assert_changes(json!({}), looped(), &["$: no longer accepts null, booleans, numbers, arrays or objects"]);
}

#[test]
fn bounds_are_exact() {
    assert_changes(json!({"type": "integer", "exclusiveMinimum": -1}), json!({"minimum": 0}), &[]);
    assert_changes(json!({"minimum": 0}), json!({"exclusiveMinimum": 0}), &["$: must now be more than 0"]);
    assert_changes(
        json!({"maximum": 0.5}),
        json!({"maximum": 0.5, "exclusiveMaximum": true}),
        &["$: must now be less than 0.5"],
    );
    assert_changes(
        json!({"maximum": i64::MAX}),
        json!({"maximum": i64::MAX - 1}),
        &["$: must now be at most 9223372036854775806"],
    );
    assert_changes(
        json!({"enum": [1.0, "é", [2]]}),
        json!({"const": 1, "maxLength": 1}),
        &["$: no longer accepts \"é\"", "$: no longer accepts [2]"],
    );
    assert_changes(json!({"enum": [1, "é", [2]]}), json!({"maximum": 1, "maxLength": 1, "items": {"const": 2.0}}), &[]);
}

#[test]
fn what_is_not_compared_must_stay_the_same_even_behind_a_reference() {
    let negated =
        |inner| json!({"not": {"$ref": "#/$defs/a%20b~1c"}, "title": inner, "$defs": {"a b/c": {"type": inner}}});
    assert_changes(negated("integer"), negated("number"), &["$: no longer accepts non-integers"]);
    assert_changes(json!({"pattern": "a", "x-note": 1}), json!({"pattern": "a", "description": "b"}), &[]);
    assert_changes(json!({"pattern": "a"}), json!({"pattern": "b"}), &["$: `pattern` differs, and is not compared"]);
    assert_changes(json!({"$ref": "a.json"}), json!({"$ref": "b.json"}), &["$: `$ref` differs, and is not compared"]);
    let patterned = |named| json!({"type": "object", "properties": named, "patternProperties": {"a": {}}, "additionalProperties": false});
    let expected = ["$.a: is no longer allowed"];
    assert_changes(patterned(json!({})), patterned(json!({"a": false})), &expected);
    let closed = |named| json!({"properties": named, "unevaluatedProperties": false});
    assert_changes(closed(json!({"a": {}})), closed(json!({})), &["$.a: is no longer allowed"]);
}

#[test]
fn keywords_beside_a_reference_count_only_from_2019_on() {
    let schema = |draft| json!({"$schema": draft, "$ref": "#/definitions/a", "maxLength": 1, "definitions": {"a": {}}});
    assert_changes(json!({}), schema("http://json-schema.org/draft-07/schema#"), &[]);
    assert_changes(
        json!({}),
        schema("https://json-schema.org/draft/2019-09/schema"),
        &["$: the length must now be at most 1"],
    );
}

#[test]
fn the_way_a_file_is_saved_makes_no_difference() {
    let (text, marked) = (r#"{"const": "é"}"#, "\u{feff}{\r\n\"const\": \"é\"}");
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>();
    let utf32 = marked.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect();
    for file in [marked.into(), utf16(marked, u16::to_le_bytes), utf16(text, u16::to_be_bytes), utf32] {
        assert!(compare([("old", text.as_bytes()), ("new", &file)]).unwrap().is_empty());
    }
}

#[test]
fn an_error_names_the_file_and_the_place() {
    let deep = "[".repeat(100_000);
    let cases: [(&[u8], &str); 9] = [
        (b"{\n\"type\" 1}", "expected `:` at line 2 column 8"),
        (b"", "EOF while parsing a value at line 1"),
        (deep.as_bytes(), "recursion limit exceeded at line 1"),
        (b"{\n\"const\": \"\xe9\"}", "line 2 is not UTF-8"),
        (br##"{"allOf": [{"$ref": "#/gone"}]}"##, r##"at #/allOf/0/$ref: "#/gone" points to nothing"##),
        (br##"{"$defs": {"a": {"$ref": "#name"}}}"##, r##"at #/$defs/a/$ref: "#name" is no JSON pointer"##),
        (br#"{"properties": {"a/b": 3}}"#, "at #/properties/a~1b: expected a schema"),
        (br#"{"type": ["int"]}"#, r#"at #/type: expected "null", "#),
        (br#"{"items": {"minimum": "1"}}"#, "at #/items/minimum: expected a number"),
    ];
    for (file, expected) in cases {
        let message = compare([("a.json", b"true"), ("b.json", file)]).unwrap_err();
        assert!(message.starts_with(&format!("b.json: {expected}")), "{message}");
    }
    for (arguments, expected) in [
        (&["one.json"][..], "expected two files"),
        (&["--html"], "--html needs a file"),
        (&["--all"], "unexpected argument"),
        (&["no/such.json", "b"], "no/such.json: "),
    ] {
        assert!(command(arguments).unwrap_err().starts_with(expected), "{arguments:?}");
    }
}
