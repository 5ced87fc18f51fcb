//! Each draft has its own keywords. The expected changes follow from the specifications.

use serde_json::{Value, json};

use super::command::{changes, compare_as};
use super::dialect::Draft;
use super::{assert_changes, command, error};

pub fn draft(name: &str, mut schema: Value) -> Value {
    schema["$schema"] = json!(match name.len() {
        1 => format!("http://json-schema.org/draft-0{name}/schema#"),
        _ => format!("https://json-schema.org/draft/{name}/schema"),
    });
    schema
}

#[test]
fn a_new_draft_wakes_its_keywords() {
    for (before, since, schema, change) in [
        ("4", "6", json!({"type": "string", "const": "a"}), "$: no longer accepts strings"),
        ("4", "6", json!({"contains": {}}), "$: `contains` differs, and is not compared"),
        ("4", "6", json!({"propertyNames": false}), "$: `propertyNames` differs, and is not compared"),
        ("6", "7", json!({"if": {}, "then": {"minimum": 1}}), "$ (then): must now be at least 1"),
        ("6", "7", json!({"format": "date"}), "$: `format` differs, and is not compared"),
        ("7", "2019-09", json!({"dependentRequired": {"a": ["b"]}}), "$ (with `a`): now requires `b`"),
        ("7", "2019-09", json!({"unevaluatedProperties": false}), "$.*: is no longer allowed"),
        ("2019-09", "2020-12", json!({"prefixItems": [false]}), "$[0]: is no longer allowed"),
    ] {
        assert_changes(draft(before, schema.clone()), draft(since, schema.clone()), &[change]);
        assert_changes(draft(since, schema.clone()), draft(before, schema), &[]);
    }
}

#[test]
fn an_old_draft_asks_for_more_in_some_keywords() {
    for (schema, change) in [
        (json!({"type": "integer"}), "$: no longer accepts integers written like 1.0"),
        (json!({"format": "email"}), "$: `format` differs, and is not compared"),
        (json!({"dependencies": {"a": ["b"]}}), "$ (with `a`): now requires `b`"),
    ] {
        assert_changes(draft("2020-12", schema.clone()), draft("4", schema.clone()), &[change]);
        assert_changes(draft("4", schema.clone()), draft("2020-12", schema), &[]);
    }
}

#[test]
fn a_faithful_upgrade_breaks_nothing() {
    let old = json!({
        "items": [{}], "additionalItems": false, "minimum": 0, "exclusiveMinimum": true, "dependencies": {"a": ["b"]},
    });
    let new = json!({"prefixItems": [{}], "items": false, "exclusiveMinimum": 0, "dependentRequired": {"a": ["b"]}});
    assert_changes(draft("4", old.clone()), draft("2020-12", new.clone()), &[]);
    assert_changes(draft("2020-12", new), draft("4", old), &[]);
}

#[test]
fn an_embedded_resource_has_its_own_draft() {
    let outer = |name| {
        let inner = draft(name, json!({"$id": "inner", "dependentSchemas": {"a": false}}));
        draft("2020-12", json!({"items": {"$ref": "inner"}, "$defs": {"inner": inner}}))
    };
    assert_changes(outer("7"), outer("2019-09"), &["$[*] (with `a`): is no longer allowed"]);
    assert_changes(outer("2019-09"), outer("7"), &[]);
    let bundled = draft("2020-12", json!({"items": draft("4", json!({"id": "inner", "const": 1}))}));
    assert_changes(json!({}), bundled, &[]);
}

#[test]
fn nullable_must_break_nothing_whether_it_is_honoured_or_not() {
    let nullable = |values| json!({"type": "integer", "nullable": true, "enum": values});
    assert_changes(nullable(json!([1, null])), nullable(json!([1])), &["$: no longer accepts null"]);
    assert_changes(nullable(json!([1])), json!({"const": 1}), &[]);
    let [plain, marked] = [json!({"type": "array"}), json!({"type": "array", "nullable": true})];
    assert_changes(plain.clone(), marked.clone(), &[]);
    assert_changes(marked.clone(), plain.clone(), &["$: no longer accepts null"]);
    assert_changes(marked.clone(), json!({"type": ["array", "null"]}), &[]);
    assert_changes(json!({"type": ["array", "null"]}), marked.clone(), &["$: no longer accepts null"]);
    assert_changes(draft("7", marked), draft("7", plain), &[]);
}

#[test]
fn an_unknown_dialect_is_reported_unless_a_draft_is_named() {
    let expected = ["$: the files differ, and their dialect is unknown and is not compared; --draft names one"];
    let own = |limit| json!({"$schema": "https://example.com/meta", "x-limit": limit});
    assert_changes(own(1), own(2), &expected);
    assert_changes(own(1), json!({}), &expected);
    assert_changes(json!({"divisibleBy": 2}), json!({"divisibleBy": 3}), &expected);

    let named = |draft, old: Value, new: Value| {
        let files = [old, new].map(|schema| schema.to_string());
        changes(&compare_as(Some(draft), [("old", files[0].as_bytes()), ("new", files[1].as_bytes())]).unwrap())
    };
    assert!(named(Draft::Draft7, own(1), own(2)).is_empty());
    assert!(named(Draft::Draft4, json!({"const": 1}), json!({"const": 2})).is_empty());
    assert_eq!(named(Draft::Draft6, json!({"const": 1}), json!({"const": 2})), ["$: no longer accepts 1"]);
    assert!(command(&["--draft", "5"]).unwrap_err().starts_with("--draft needs one of 4, 6"));
}

#[test]
fn a_form_that_the_draft_forbids_is_an_error() {
    assert!(error(&draft("2020-12", json!({"items": [{}]}))).contains("written as `prefixItems`"));
    assert!(error(&draft("7", json!({"exclusiveMinimum": true}))).ends_with("expected a number"));
    assert!(error(&draft("4", json!({"exclusiveMinimum": 1}))).ends_with("in draft 4"));
    assert!(error(&json!({"multipleOf": 0})).ends_with("expected a positive number"));
}

#[test]
fn a_description_of_an_api_is_refused_until_it_refers_to_a_schema() {
    assert!(error(&json!({"swagger": "2.0"})).contains("would accept every value"));
    assert!(error(&json!({"openapi": "3.0.3", "paths": {}})).contains("`openapi` shows that this describes an API"));
    let api =
        |pet| json!({"openapi": "3.0.3", "$ref": "#/components/schemas/Pet", "components": {"schemas": {"Pet": pet}}});
    assert_changes(api(json!({})), api(json!({"required": ["name"]})), &["$: now requires `name`"]);
}

#[test]
fn numbers_are_exact_at_any_size() {
    let parse = |text: &str| serde_json::from_str::<Value>(text).unwrap();
    let large = "340282366920938463463374607431768211456";
    for (old, new, expected) in [
        (
            format!(r#"{{"maximum": {large}.5}}"#),
            format!(r#"{{"maximum": {large}}}"#),
            format!("must now be at most {large}"),
        ),
        (
            format!(r#"{{"const": {large}1}}"#),
            format!(r#"{{"const": {large}0}}"#),
            format!("no longer accepts {large}1"),
        ),
        (r#"{"minimum": 0}"#.into(), r#"{"minimum": 1e-400}"#.into(), "must now be at least 1e-400".into()),
        (r#"{"multipleOf": 0.1}"#.into(), r#"{"multipleOf": 0.3}"#.into(), "must now be a multiple of 0.3".into()),
    ] {
        assert_changes(parse(&old), parse(&new), &[&format!("$: {expected}")]);
    }
    assert_changes(json!({"multipleOf": 0.3}), json!({"multipleOf": 0.1}), &[]);
    assert_changes(parse(r#"{"enum": [100, [2.0]]}"#), parse(r#"{"enum": [[2], 1e2]}"#), &[]);
    assert_changes(json!({"multipleOf": 5, "minimum": -9, "maximum": 9}), json!({"minimum": -5, "maximum": 5}), &[]);
    assert!(error(&parse(r#"{"maximum": 1e999999999}"#)).contains("more than 2000 digits"));
}
