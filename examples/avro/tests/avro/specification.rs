//! Cases whose outcome comes from the text of the specification.

use apache_avro::schema_compatibility::{Compatibility, SchemaCompatibility};
use apache_avro::{schema::Name, types::Value as Datum};
use avro::{Problem, Readable, Step};
use serde_json::{Value, json};

use crate::round_trip::RoundTrip;
use crate::{array, enumeration, fixed, map, parse, record, resolve, with};

fn field(name: &str) -> Step {
    Step::Field(name.into())
}

fn mismatch(writer: &str, reader: &str) -> Problem {
    Problem::Mismatch { writer: writer.into(), reader: reader.into() }
}

fn decimal(ty: Value, precision: u32) -> Value {
    with(with(ty, "logicalType", json!("decimal")), "precision", json!(precision))
}

#[test]
fn a_reference_is_resolved_where_can_read_does_not() {
    let point = |x: &str| record("P", &[("x", json!(x))]);
    let writer = record("R", &[("a", point("int")), ("b", json!("P"))]);
    let [same, other] = ["int", "boolean"].map(|x| record("R", &[("b", point(x))]));
    assert_eq!(resolve(&writer, &same).readable, Readable::All);
    assert!(SchemaCompatibility::can_read(&parse(&writer), &parse(&same)).is_err());

    let outcome = resolve(&writer, &other);
    assert_eq!(outcome.readable, Readable::None);
    assert_eq!(outcome.faults, [(vec![field("b"), field("x")], mismatch("int", "boolean"))]);

    let mut behind = record("R", &[("c", json!(["null", point("boolean")])), ("b", json!("P"))]);
    behind["fields"][0]["default"] = Value::Null;
    assert_eq!(resolve(&writer, &behind).readable, Readable::None);
    assert_eq!(SchemaCompatibility::can_read(&parse(&writer), &parse(&behind)), Ok(Compatibility::Full));
}

#[test]
fn a_list_whose_end_cannot_be_read_has_no_readable_value() {
    let list = |end: &str| record("List", &[("next", json!([end, "List"]))]);
    assert_eq!(resolve(&list("null"), &list("null")).readable, Readable::All);
    assert_eq!(resolve(&list("null"), &list("int")).readable, Readable::None);
}

#[test]
fn every_place_is_listed_in_the_readers_order() {
    let writer = record(
        "R",
        &[
            ("a", json!([record("P", &[("x", json!("int"))]), "boolean"])),
            ("b", array(map(json!("P")))),
            ("c", enumeration("E", &["A", "B", "C"])),
        ],
    );
    let reader = record(
        "S",
        &[
            ("c", enumeration("E", &["B"])),
            ("a", json!(["null", record("P", &[("x", json!("string"))])])),
            ("d", json!("int")),
            ("b", array(map(json!("P")))),
        ],
    );
    let no_branch = Problem::NoBranch { writer: "boolean".into(), reader: "[null, record P]".into() };
    let expected = [
        (vec![], mismatch("record R", "record S")),
        (vec![field("c")], Problem::MissingSymbol("A".into())),
        (vec![field("c")], Problem::MissingSymbol("C".into())),
        (vec![field("a"), Step::Branch(Name::new("P").unwrap()), field("x")], mismatch("int", "string")),
        (vec![field("a")], no_branch),
        (vec![], Problem::MissingField("d".into())),
        (vec![field("b"), Step::Items, Step::Values, field("x")], mismatch("int", "string")),
    ];
    assert_eq!(resolve(&writer, &reader).faults, expected);
}

#[test]
fn what_is_read_with_a_loss_has_a_warning() {
    let logical = |ty: &str, name: &str| json!({"type": ty, "logicalType": name});
    let rounded = |writer: &str, reader: &str| Some(Problem::Rounded { writer: writer.into(), reader: reader.into() });
    let taken =
        |writer: &str, reader: &str| Some(Problem::Reinterpreted { writer: writer.into(), reader: reader.into() });
    let lenient = with(enumeration("E", &["A"]), "default", json!("A"));
    let cases = [
        (json!("int"), json!("long"), None),
        (json!("int"), json!("double"), None),
        (json!("float"), json!("double"), None),
        (json!("string"), json!("bytes"), None),
        (logical("int", "date"), json!("long"), None),
        (logical("int", "date"), logical("int", "date"), None),
        (json!("int"), json!("float"), rounded("int", "float")),
        (json!("long"), json!("float"), rounded("long", "float")),
        (json!("long"), json!("double"), rounded("long", "double")),
        (json!("int"), json!(["float", "int"]), rounded("int", "float")),
        (json!("bytes"), json!("string"), Some(Problem::BytesAsString)),
        (json!("string"), logical("string", "uuid"), taken("string", "uuid in string")),
        (
            logical("int", "time-millis"),
            logical("long", "time-micros"),
            taken("time-millis in int", "time-micros in long"),
        ),
        (
            enumeration("E", &["B", "A"]),
            lenient,
            Some(Problem::DefaultSymbol { symbol: "B".into(), default: "A".into() }),
        ),
    ];
    for (writer, reader, warning) in cases {
        let outcome = resolve(&record("R", &[("x", writer.clone())]), &record("R", &[("x", reader.clone())]));
        let expected = Vec::from_iter(warning.map(|warning| (vec![field("x")], warning)));
        assert_eq!((outcome.readable, outcome.warnings), (Readable::All, expected), "{writer} by {reader}");
    }
}

#[test]
fn names_aliases_digits_and_items_match_as_specified() {
    let aliased = |object: Value, alias: &str| with(object, "aliases", json!([alias]));
    let fields = |fields: Value| with(record("R", &[]), "fields", fields);
    let [a, b] = ["a", "b"].map(|name| json!({"name": name, "type": "int"}));
    let text = json!({"name": "b", "type": "string"});
    let inner = |x: &str| with(record("P", &[("x", json!(x))]), "namespace", json!(""));
    let outer = |x| record("n.R", &[("a", inner(x)), ("b", json!(".P"))]);
    let cases = [
        (fixed("n.Old", 1), aliased(fixed("n.New", 1), "Old"), Readable::All),
        (fixed("m.Old", 1), aliased(fixed("n.New", 1), "m.Old"), Readable::All),
        (fixed("m.Old", 1), aliased(fixed("n.New", 1), "Old"), Readable::None),
        (aliased(fixed("Old", 1), "New"), fixed("New", 1), Readable::None),
        (fields(json!([aliased(a.clone(), "b")])), fields(json!([b])), Readable::None),
        (fields(json!([a, aliased(text.clone(), "a")])), fields(json!([text, a])), Readable::All),
        (fields(json!([text, a])), fields(json!([aliased(a.clone(), "b")])), Readable::All),
        (outer("int"), outer("long"), Readable::All),
        (outer("long"), outer("int"), Readable::None),
        (decimal(fixed("F", 2), 4), decimal(fixed("F", 2), 3), Readable::None),
        (decimal(fixed("F", 2), 4), decimal(fixed("F", 3), 4), Readable::None),
        (decimal(fixed("F", 2), 4), decimal(json!({"type": "bytes"}), 4), Readable::None),
        // Two bytes hold no five digits, so that logical type is ignored.
        (decimal(fixed("F", 2), 4), decimal(fixed("F", 2), 5), Readable::All),
        (map(array(json!("int"))), map(array(json!("null"))), Readable::None),
        (array(json!(["int", "string"])), array(json!("null")), Readable::Some),
        (array(enumeration("E", &["A"])), array(enumeration("E", &["B"])), Readable::Some),
    ];
    for (writer, reader, expected) in cases {
        assert_eq!(resolve(&writer, &reader).readable, expected, "{writer} by {reader}");
    }
}

/// The manual lists these, so a new version of the crate that mends one should fail here.
#[test]
fn where_the_crates_reader_departs_the_specification_is_followed() {
    let x = |ty: &str| [("x", json!(ty))];
    let one = Datum::Record(vec![("x".into(), Datum::Int(1))]);
    let renamed = with(record("R", &[]), "fields", json!([{"name": "y", "aliases": ["x"], "type": "int"}]));
    let cases = [
        (record("R", &x("int")), record("S", &x("int")), one.clone(), Readable::None),
        (json!("long"), json!("int"), Datum::Long(1), Readable::None),
        (json!("double"), json!("float"), Datum::Double(1.0), Readable::None),
        (json!("string"), enumeration("E", &["A"]), Datum::String("A".into()), Readable::None),
        (json!("string"), fixed("F", 1), Datum::String("A".into()), Readable::None),
        (array(json!("int")), array(json!("null")), Datum::Array(vec![]), Readable::None),
        (
            record("R", &x("int")),
            json!([record("a.R", &x("null")), record("R", &x("int"))]),
            one.clone(),
            Readable::None,
        ),
        (record("R", &x("int")), renamed, one, Readable::All),
        (json!({"type": "int", "logicalType": "date"}), json!("int"), Datum::Date(1), Readable::All),
        (json!("bytes"), json!("string"), Datum::Bytes(vec![0xff]), Readable::All),
    ];
    for (writer, reader, value, expected) in cases {
        assert_eq!(resolve(&writer, &reader).readable, expected, "{writer} by {reader}");
        let is_read = RoundTrip::new(&parse(&writer), &parse(&reader)).reads(&value);
        assert_eq!(is_read, expected == Readable::None, "{writer} by {reader}");
    }
}
