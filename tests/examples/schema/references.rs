//! References by pointer, by identifier and by anchor, static and dynamic.

use serde_json::{Value, json};

use super::command::{changes, compare};
use super::drafts::draft;
use super::{assert_changes, between, error};

/// The schema that the argument is put into must apply to the property `p`.
#[track_caller]
fn assert_followed(document: impl Fn(Value) -> Value) {
    let [wide, narrow] = [json!([{}]), json!([{"maxLength": 3}])].map(document);
    assert_changes(wide.clone(), narrow.clone(), &["$.p: the length must now be at most 3"]);
    assert_changes(narrow, wide, &[]);
}

#[test]
fn identifiers_and_anchors_are_followed() {
    for (name, reference, keyword, value) in [
        ("2020-12", "#name", "$anchor", "name"),
        ("2020-12", "#name", "$dynamicAnchor", "name"),
        ("2020-12", "Page<User>", "$id", "Page<User>"),
        ("2020-12", "urn:example:a", "$id", "urn:example:a"),
        ("2019-09", "HTTPS://example.com/a/../b/%7Ec.json#", "$id", "../b/~c.json"),
        ("7", "#name", "$id", "#name"),
        ("7", "root.json#/definitions/it", "title", ""),
        ("4", "#name", "id", "#name"),
        ("4", "other.json#/allOf/0", "id", "other.json"),
    ] {
        assert_followed(|inner| {
            let id = if name == "4" { "id" } else { "$id" };
            let (properties, it) = (json!({"p": {"$ref": reference}}), json!({keyword: value, "allOf": inner}));
            draft(
                name,
                json!({id: "https://example.com/a/root.json", "properties": properties, "definitions": {"it": it}}),
            )
        });
    }
}

#[test]
fn a_pointer_starts_at_the_enclosing_resource() {
    let resource = |id: &str, inner: Value| {
        let definitions = json!({"a": {"allOf": inner}});
        json!({id: "p.json", "allOf": [{"$ref": "#/definitions/a"}], "definitions": definitions})
    };
    let document = |p| json!({"properties": {"p": p}, "definitions": {"a": {}}});
    assert_followed(|inner| draft("4", document(resource("id", inner))));
    assert_followed(|inner| draft("7", document(resource("$id", inner))));
    assert_followed(|inner| document(resource("id", inner)));
    let misspelt = |inner| draft("7", document(resource("id", inner)));
    assert_changes(misspelt(json!([{}])), misspelt(json!([false])), &[]);
}

#[test]
fn a_name_may_be_repeated_only_on_equal_schemas() {
    let document = |a, b| {
        let [a, b] = [a, b].map(|inner: Value| json!({"$id": "T", "allOf": inner}));
        json!({"properties": {"p": {"$ref": "T"}}, "$defs": {"a": a, "b": b}})
    };
    assert_followed(|inner| document(inner.clone(), inner));
    let message = error(&document(json!([{}]), json!([false])));
    assert!(message.ends_with("the different schemas at #/$defs/a and at #/$defs/b both have this name"), "{message}");
    assert!(error(&json!({"$ref": "#a", "const": {"$anchor": "a"}})).ends_with("no schema has that anchor"));
}

#[test]
fn a_file_may_refer_to_itself_by_its_name() {
    let file = |a: Value| json!({"$ref": "api.json#/$defs/a", "$defs": {"a": a}}).to_string();
    let [old, new] = [json!(true), json!(false)].map(file);
    let diagnosis = compare([("v1/api.json", old.as_bytes()), ("v2/api.json", new.as_bytes())]).unwrap();
    assert_eq!(changes(&diagnosis), ["$: is no longer allowed"]);
}

#[test]
fn another_file_is_known_by_its_absolute_uri() {
    let document = |id, reference| json!({"$id": id, "$ref": reference});
    let differs = ["$: `$ref` differs, and is not compared"];
    assert_changes(document("http://a.test/1/s", "t"), document("http://a.test/2/s", "t"), &differs);
    assert_changes(document("http://a.test/1/s", "t"), document("http://a.test/2/s", "../1/t#"), &[]);
    assert_changes(json!({"$ref": "../t"}), json!({"$ref": "../../t"}), &differs);
    let generic = |item| json!({"$ref": "list", "$defs": {"item": {"$dynamicAnchor": "item", "type": item}}});
    assert_changes(generic("number"), generic("integer"), &differs);
}

#[test]
fn a_dynamic_reference_goes_to_the_outermost_anchor() {
    assert_followed(|inner| {
        let generic =
            json!({"$id": "box", "properties": {"p": {"$dynamicRef": "#t"}}, "$defs": {"t": {"$dynamicAnchor": "t"}}});
        json!({"$ref": "box", "$defs": {"box": generic, "t": {"$dynamicAnchor": "t", "allOf": inner}}})
    });
    let tree = |is_anchor| {
        let inner = json!({"$id": "tree", "$recursiveAnchor": true, "items": {"$recursiveRef": "#"}});
        draft(
            "2019-09",
            json!({"$recursiveAnchor": is_anchor, "$ref": "tree", "maxItems": 2, "$defs": {"tree": inner}}),
        )
    };
    assert_changes(tree(false), tree(true), &["$[*]: the number of items must now be at most 2"]);

    let by_path = |kind| {
        let generic = json!({"$id": "list", "items": {"$dynamicRef": "#t"}, "$defs": {"t": {"$dynamicAnchor": "t"}}});
        let instance = json!({"$id": "of", "$ref": "list", "$defs": {"t": {"$dynamicAnchor": "t", "type": kind}}});
        json!({"$ref": "of", "$defs": {"list": generic, "of": instance}})
    };
    assert_changes(by_path("number"), by_path("integer"), &["$[*]: `$dynamicRef` differs, and is not compared"]);
}

#[test]
fn a_loop_that_never_steps_into_the_value_proves_nothing() {
    let looped = json!({"if": {"type": "string"}, "then": {"$ref": "#"}});
    let lines = between(&json!({"type": "string"}), &looped);
    assert!(
        matches!(&lines[..], [line] if line.ends_with("a schema refers to itself, and is not compared")),
        "{lines:?}"
    );
    assert_changes(json!({"type": "null"}), looped, &[]);
}
