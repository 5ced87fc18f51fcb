//! The verdicts against what `apache-avro` does.

use apache_avro::schema_compatibility::{Compatibility, SchemaCompatibility};
use avro::Readable;
use fastrand::Rng;
use serde_json::{Value, json};

use crate::round_trip::{RoundTrip, has_empty_collection};
use crate::{array, enumeration, fixed, generate, map, parse, record, resolve, with};

#[test]
fn the_verdict_is_what_writing_and_reading_shows() {
    let mut counts = [0; 3];
    for seed in 0..1000 {
        let mut rng = Rng::with_seed(seed);
        let (writer, reader) = generate::pair(&mut rng);
        let readable = resolve(&writer, &reader).readable;
        counts[readable as usize] += 1;

        let schemas = [&writer, &reader].map(parse);
        let trip = RoundTrip::new(&schemas[0], &schemas[1]);
        let mut sample = |count, wanted: &dyn Fn(_, bool) -> bool| {
            (0..count)
                .map(|_| trip.value(&mut rng))
                .find(|value| wanted(has_empty_collection(value), trip.reads(value)))
        };
        let context = format!("seed {seed}: {readable:?} of\n{writer}\nby\n{reader}");
        match readable {
            Readable::All => assert_eq!(sample(30, &|_, is_read| !is_read), None, "{context}"),
            // The crate reads an empty array or map even where the types of the items do not match.
            Readable::None => assert_eq!(sample(30, &|has_empty, is_read| is_read && !has_empty), None, "{context}"),
            Readable::Some => {
                assert!(sample(5000, &|_, is_read| is_read).is_some(), "nothing was read, {context}");
                assert!(sample(5000, &|_, is_read| !is_read).is_some(), "all was read, {context}");
            }
        }
    }
    assert!(counts.iter().all(|&count| count > 100), "{counts:?}");
}

/// This covers names and logical types, where the crate's check follows the specification and its reader does not.
#[test]
fn without_references_it_agrees_with_can_read_on_whether_all_is_read() {
    let logical = |ty: &str, name: &str| json!({"type": ty, "logicalType": name});
    let decimal = |ty: Value, precision: u32, scale: u32| {
        with(with(with(ty, "logicalType", json!("decimal")), "precision", json!(precision)), "scale", json!(scale))
    };
    let mut types = ["null", "boolean", "int", "long", "float", "double", "bytes", "string"].map(Value::from).to_vec();
    types.extend([logical("int", "date"), logical("int", "time-millis"), logical("long", "time-micros")]);
    for unit in ["millis", "micros", "nanos"] {
        types.extend(["", "local-"].map(|zone| logical("long", &format!("{zone}timestamp-{unit}"))));
    }
    types.extend([logical("string", "uuid"), logical("bytes", "big-decimal")]);
    types.extend([(4, 2), (5, 2), (4, 1)].map(|(digits, scale)| decimal(json!({"type": "bytes"}), digits, scale)));
    types.extend([fixed("F", 12), fixed("F", 16), fixed("G", 12), fixed("a.F", 12)]);
    types.push(with(fixed("F", 12), "logicalType", json!("duration")));
    types.extend([enumeration("E", &["A"]), enumeration("a.E", &["B", "A"]), enumeration("F", &["A"])]);
    types.extend([record("R", &[]), record("a.R", &[("x", json!("int"))]), record("E", &[("x", json!("long"))])]);
    let wrappers: [fn(Value) -> Value; 3] =
        [array, map, |ty| if ty == "null" { json!([ty]) } else { json!(["null", ty]) }];
    let wrapped = Vec::from_iter(wrappers.iter().flat_map(|wrap| types.iter().step_by(3).cloned().map(wrap)));
    types.extend(wrapped);

    let schemas = Vec::from_iter(types.iter().map(|ty| (ty, parse(ty))));
    for (writer, w) in &schemas {
        for (reader, r) in &schemas {
            let is_full = SchemaCompatibility::can_read(w, r) == Ok(Compatibility::Full);
            let alone = resolve(writer, reader);
            assert_eq!(alone.readable == Readable::All, is_full, "{writer} by {reader}");

            // A field may be settled without the rules.
            let [w, r] = [writer, reader].map(|&ty| record("Outer", &[("x", ty.clone())]));
            let inside = resolve(&w, &r);
            assert_eq!((inside.readable, inside.warnings.len()), (alone.readable, alone.warnings.len()), "{w} by {r}");
        }
    }
}
