mod command;
mod generate;
mod oracles;
mod round_trip;
mod specification;

use apache_avro::Schema;
use avro::{Names, Problem, Readable, Resolution, Step};
use serde_json::{Value, json};

type Place = (Vec<Step>, Problem);

struct Outcome {
    readable: Readable,
    faults: Vec<Place>,
    warnings: Vec<Place>,
}

fn parse(schema: &Value) -> Schema {
    Schema::parse(schema).unwrap_or_else(|error| panic!("{error}: {schema}"))
}

fn resolve(writer: &Value, reader: &Value) -> Outcome {
    let (writer, reader) = (parse(writer), parse(reader));
    let resolution = Resolution { writer: &Names::new(&writer).unwrap(), reader: &Names::new(&reader).unwrap() };
    let mut solver = resolution.solver();
    let readable = solver.readable().unwrap();
    let diagnosis = solver.reads_all(&writer, &reader).diagnose().unwrap();
    assert_eq!(diagnosis.is_empty(), readable == Readable::All);
    let [faults, warnings] = [diagnosis.in_order(), diagnosis.warnings()].map(|faults| {
        faults.map(|fault| (fault.segments().into_iter().cloned().collect(), fault.value().unwrap().clone())).collect()
    });
    Outcome { readable, faults, warnings }
}

fn record(name: &str, fields: &[(&str, Value)]) -> Value {
    let fields = Vec::from_iter(fields.iter().map(|(name, ty)| json!({"name": name, "type": ty})));
    json!({"type": "record", "name": name, "fields": fields})
}

fn enumeration(name: &str, symbols: &[&str]) -> Value {
    json!({"type": "enum", "name": name, "symbols": symbols})
}

fn fixed(name: &str, size: usize) -> Value {
    json!({"type": "fixed", "name": name, "size": size})
}

fn array(items: Value) -> Value {
    json!({"type": "array", "items": items})
}

fn map(values: Value) -> Value {
    json!({"type": "map", "values": values})
}

fn with(mut object: Value, key: &str, value: Value) -> Value {
    object[key] = value;
    object
}
