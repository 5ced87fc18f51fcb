//! Avro's schema resolution, by the `avro` example and by the check of `apache-avro`.

use anyhow::Result;
use apache_avro::Schema;
use apache_avro::schema_compatibility::{Compatibility, SchemaCompatibility};
use avro::{Names, Readable, Resolution};
use clap::ValueEnum;

#[derive(Clone, Copy, ValueEnum)]
pub enum Way {
    CanRead,
    Verdict,
    Diagnose,
    Both,
}

impl Way {
    pub const ALL: [Way; 4] = [Way::CanRead, Way::Verdict, Way::Diagnose, Way::Both];

    pub fn label(self) -> &'static str {
        match self {
            Way::CanRead => "`can_read`",
            Way::Verdict => "all, some or none",
            Way::Diagnose => "`diagnose()`",
            Way::Both => "both",
        }
    }

    /// Whether all the data can be read. Each call starts from the two parsed schemas alone.
    pub fn decide(self, case: &Case) -> Result<bool> {
        let Case { writer, reader, .. } = case;
        if let Way::CanRead = self {
            return Ok(SchemaCompatibility::can_read(writer, reader) == Ok(Compatibility::Full));
        }
        let resolution = Resolution { writer: &Names::new(writer)?, reader: &Names::new(reader)? };
        let mut solver = resolution.solver();
        Ok(match self {
            Way::Diagnose => solver.reads_all(writer, reader).diagnose()?.is_empty(),
            Way::Both => {
                (solver.readable()? == Readable::All) & solver.reads_all(writer, reader).diagnose()?.is_empty()
            }
            _ => solver.readable()? == Readable::All,
        })
    }
}

pub struct Case {
    pub name: &'static str,
    pub orders: u32,
    pub passes: bool,
    writer: Schema,
    reader: Schema,
}

const SAME: &str = r#""name": "total", "type": "double""#;
const RETYPED: &str = r#""name": "total", "type": "boolean""#;
const RENAMED: &str = r#""name": "sum", "type": "double""#;

/// No name is used twice, since `can_read` does not look behind a reference.
pub fn cases() -> Result<Vec<Case>> {
    let rows = [
        ("a record of 7 fields that passes", 1, 0, SAME),
        ("its last field has another type", 1, 0, RETYPED),
        ("its last field is not written", 1, 0, RENAMED),
        ("300 such records that pass", 300, 0, SAME),
        ("the last record has a field of another type", 300, 299, RETYPED),
        ("the first record has a field of another type", 300, 0, RETYPED),
    ];
    let case = |(name, orders, changed, last_field)| {
        let writer = schema(orders, |index| order(index, "int", SAME))?;
        let reader = schema(orders, |index| order(index, "long", if index == changed { last_field } else { SAME }))?;
        Ok(Case { name, orders, passes: last_field == SAME, writer, reader })
    };
    rows.into_iter().map(case).collect()
}

fn schema(orders: u32, order: impl Fn(u32) -> String) -> Result<Schema> {
    if orders == 1 {
        return Ok(Schema::parse_str(&order(0))?);
    }
    let fields = (0..orders).map(|index| format!(r#"{{"name": "order{index}", "type": {}}}"#, order(index)));
    let fields = Vec::from_iter(fields).join(",");
    Ok(Schema::parse_str(&format!(r#"{{"type": "record", "name": "Orders", "fields": [{fields}]}}"#))?)
}

fn order(index: u32, id: &str, last_field: &str) -> String {
    format!(
        r#"{{"type": "record", "name": "Order{index}", "fields": [
            {{"name": "id", "type": "{id}"}},
            {{"name": "customer", "type": "string"}},
            {{"name": "placed", "type": {{"type": "long", "logicalType": "timestamp-millis"}}}},
            {{"name": "status", "type": {{"type": "enum", "name": "Status{index}", "symbols": ["OPEN", "PAID", "SENT"]}}}},
            {{"name": "note", "type": ["null", "string"]}},
            {{"name": "tags", "type": {{"type": "array", "items": "string"}}}},
            {{{last_field}}}
        ]}}"#
    )
}
