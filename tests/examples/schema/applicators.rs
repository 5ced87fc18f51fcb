//! Keywords that combine schemas, or that act together.

use serde_json::{Value, json};

use super::{assert_changes, between};

/// `narrow` accepts less than `wide`, in just these ways.
#[track_caller]
fn assert_narrows(wide: Value, narrow: Value, expected: &[&str]) {
    assert_changes(wide.clone(), narrow.clone(), expected);
    assert_changes(narrow, wide, &[]);
}

#[test]
fn removing_a_constraint_breaks_nothing() {
    let constraints = json!({
        "pattern": "^a", "format": "uri", "multipleOf": 2, "uniqueItems": true, "contains": {"const": 1},
        "maxContains": 2, "not": {"const": 4}, "oneOf": [{"minimum": 2}, {"type": "string"}],
        "if": {"minimum": 9}, "then": {"maximum": 20}, "else": {"minimum": 3},
        "propertyNames": {"maxLength": 4}, "patternProperties": {"^x": {"type": "null"}},
        "dependentRequired": {"a": ["b"]}, "dependentSchemas": {"c": {"maxProperties": 1}}, "$ref": "other.json",
    });
    for keyword in constraints.as_object().unwrap().keys() {
        let mut fewer = constraints.clone();
        fewer.as_object_mut().unwrap().remove(keyword);
        assert_changes(constraints.clone(), fewer, &[]);
    }
}

#[test]
fn defaults_and_annotations_break_nothing() {
    let defaults = json!({
        "minLength": 0, "minItems": 0, "minProperties": 0, "uniqueItems": false, "required": [], "items": {},
        "additionalProperties": true, "propertyNames": {}, "patternProperties": {}, "dependentRequired": {"a": []},
        "unevaluatedItems": true, "nullable": false, "deprecated": true, "contentMediaType": "text/html",
    });
    assert_changes(json!({}), defaults, &[]);
    assert_changes(json!({"contains": {"const": 1}}), json!({"contains": {"const": 1.0}, "minContains": 1}), &[]);
    let closed = |note| json!({"anyOf": [{"properties": {"a": {"title": note}}}, {}], "unevaluatedProperties": false});
    assert_changes(closed("x"), closed("y"), &[]);
}

#[test]
fn all_of_is_the_same_as_its_members() {
    let document = |p| json!({"properties": {"p": p}, "$defs": {"a": {"type": "string"}}});
    let [wrapped, bare] = [json!({"allOf": [{"$ref": "#/$defs/a"}]}), json!({"$ref": "#/$defs/a"})].map(document);
    assert_narrows(wrapped, bare, &[]);
    let [apart, merged] = [json!({"allOf": [{"minimum": 1}, {"maximum": 5}]}), json!({"minimum": 1, "maximum": 4})];
    assert_narrows(apart, merged, &["$: must now be at most 4"]);
}

#[test]
fn many_choices_on_one_value_are_not_multiplied() {
    let choices = |last: &str| {
        let choice = |n| json!({"anyOf": [{"required": [format!("a{n}")]}, {"required": [format!("b{n}")]}]});
        let last = json!({"anyOf": [{"type": "object", "properties": {"z": {"type": last}}}, {"type": "null"}]});
        json!({"allOf": Value::from_iter((0..24).map(choice).chain([last]))})
    };
    assert_changes(choices("integer"), choices("number"), &[]);
    assert!(!between(&choices("number"), &choices("integer")).is_empty());
}

#[test]
fn a_tagged_union_is_compared_case_by_case() {
    for tags in [json!(["a", "b", "c"]), json!([1, 2, 3]), json!([true, false, null])] {
        let case = |index: usize, size: &str| {
            let properties = json!({"tag": {"const": tags[index]}, "size": {"type": size}});
            json!({"type": "object", "required": ["tag"], "properties": properties})
        };
        let old = json!({"oneOf": [case(0, "number"), case(1, "number")]});
        assert_changes(old.clone(), json!({"oneOf": [case(2, "null"), case(1, "number"), case(0, "number")]}), &[]);
        let narrow = json!({"oneOf": [case(0, "number"), case(1, "integer")]});
        assert_narrows(old, narrow, &["$.size: no longer accepts non-integers"]);
    }
}

#[test]
fn cases_of_one_of_that_come_to_overlap_lose_values() {
    let differs = ["$: `oneOf` differs, and is not compared"];
    let numbers = |least| json!({"type": "integer", "oneOf": [{"maximum": 0}, {"minimum": least}]});
    assert_changes(numbers(1), numbers(0), &differs);
    assert_changes(numbers(2), numbers(1), &[]);
    let untagged = |tag| json!({"type": "object", "properties": {"tag": {"const": tag}}});
    assert_changes(json!({"oneOf": [untagged("a")]}), json!({"oneOf": [untagged("a"), untagged("b")]}), &differs);
    let either = [json!({"required": ["a"]}), json!({"required": ["b"]})];
    assert_narrows(
        json!({"anyOf": either}),
        json!({"type": "object", "oneOf": either}),
        &[differs[0], "$: no longer accepts null, booleans, numbers, strings or arrays"],
    );
    assert_changes(json!({"oneOf": either}), json!({"oneOf": [either[1], either[0]]}), &[]);
    assert_narrows(
        json!({"not": {"minimum": 2}}),
        json!({"not": {"minimum": 1}}),
        &["$: `not` differs, and is not compared"],
    );
}

#[test]
fn a_conditional_is_compared_as_a_whole() {
    let port = |most, rest| {
        let branches = [most, rest].map(|most: u8| json!({"properties": {"port": {"maximum": most}}}));
        json!({"if": {"required": ["tls"]}, "then": branches[0], "else": branches[1]})
    };
    assert_narrows(port(9, 9), port(8, 9), &["$ (then).port: must now be at most 8"]);
    assert_narrows(port(9, 9), port(9, 8), &["$ (else).port: must now be at most 8"]);
    let [condition, consequence] = [json!({"minimum": 1}), json!({"maximum": 2})];
    let apart = json!({"allOf": [{"if": condition}, {"then": consequence}]});
    assert_narrows(apart, json!({"if": condition, "then": consequence}), &["$ (then): must now be at most 2"]);
}

#[test]
fn items_are_compared_by_their_index() {
    let tuple = |second| json!({"prefixItems": [{}, {"type": second}], "items": false});
    assert_narrows(tuple("number"), tuple("integer"), &["$[1]: no longer accepts non-integers"]);
    let longer = json!({"allOf": [{"prefixItems": [{}, {}]}], "unevaluatedItems": false});
    assert_narrows(longer, json!({"prefixItems": [{}], "unevaluatedItems": false}), &["$[1]: is no longer allowed"]);
    let differs = ["$: `contains` differs, and is not compared"];
    assert_narrows(json!({"contains": {"minimum": 1}}), json!({"contains": {"minimum": 2}}), &differs);
    let at_most_one = |least| json!({"contains": {"minimum": least}, "minContains": 0, "maxContains": 1});
    assert_narrows(at_most_one(2), at_most_one(1), &differs);
}

#[test]
fn items_are_unique_if_the_old_schema_leaves_no_room_for_two_alike() {
    let unique = || json!({"uniqueItems": true});
    assert_changes(json!({"maxItems": 1}), unique(), &[]);
    assert_changes(json!({"const": [1, "1", true, null]}), unique(), &[]);
    for old in [json!({"maxItems": 2}), json!({"const": [1, 1.0]}), json!({"const": [[1], [1.0]]})] {
        assert_changes(old, unique(), &["$: the items must now be unique"]);
    }
}

#[test]
fn patterns_decide_which_properties_are_additional() {
    let closed =
        |named, x| json!({"properties": named, "patternProperties": {"^x-": x}, "additionalProperties": false});
    assert_narrows(
        closed(json!({"a": {"type": "null"}}), json!({})),
        closed(json!({}), json!({})),
        &["$.a: is no longer allowed"],
    );
    assert_narrows(
        closed(json!({}), json!({})),
        closed(json!({"x-a": false}), json!({})),
        &["$.x-a: is no longer allowed"],
    );
    assert_narrows(
        closed(json!({}), json!({})),
        closed(json!({}), json!({"minimum": 1})),
        &["$[/^x-/]: must now be at least 1"],
    );
    assert_changes(json!({"enum": ["ab", "b"]}), json!({"pattern": "^a"}), &["$: no longer accepts \"b\""]);
    // In ECMAScript, but not in Rust, `.` does not match a carriage return.
    assert_changes(json!({"const": "\r"}), json!({"pattern": "."}), &["$: `pattern` differs, and is not compared"]);
}

#[test]
fn what_is_evaluated_on_a_condition_is_not_taken_for_certain() {
    let closed =
        |keyword: &str| json!({keyword: [{"properties": {"a": {"type": "null"}}}, {}], "unevaluatedProperties": false});
    let open = json!({"properties": {"a": {}}, "additionalProperties": false});
    assert_changes(open, closed("anyOf"), &["$: `unevaluatedProperties` differs, and is not compared"]);
    assert_changes(closed("anyOf"), json!({"properties": {"a": {}}, "unevaluatedProperties": false}), &[]);
    assert_changes(closed("allOf"), json!({"properties": {"a": {"type": "null"}}, "additionalProperties": false}), &[]);
    let fixed = |named| json!({"const": {"a": 1}, "properties": named, "unevaluatedProperties": false});
    assert_changes(fixed(json!({"a": {}})), fixed(json!({})), &["$: is no longer allowed"]);
}
