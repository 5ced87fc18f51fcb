//! Logical types, and the types that they annotate.

use apache_avro::Schema;
use apache_avro::schema::{DecimalSchema, FixedSchema, InnerDecimalSchema, UuidSchema};

/// The type that a value is encoded by.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Underlying {
    Null,
    Boolean,
    Int,
    Long,
    Float,
    Double,
    Bytes,
    String,
    Fixed { size: usize },
    Enum,
    Record,
    Array,
    Map,
    Union,
    Ref,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Logical {
    Decimal { precision: usize, scale: usize },
    Other(&'static str),
}

pub fn underlying(schema: &Schema) -> Underlying {
    use Schema::*;
    match schema {
        Null => Underlying::Null,
        Boolean => Underlying::Boolean,
        Int | Date | TimeMillis => Underlying::Int,
        Long | TimeMicros | TimestampMillis | TimestampMicros | TimestampNanos => Underlying::Long,
        LocalTimestampMillis | LocalTimestampMicros | LocalTimestampNanos => Underlying::Long,
        Float => Underlying::Float,
        Double => Underlying::Double,
        Bytes | BigDecimal | Uuid(UuidSchema::Bytes) => Underlying::Bytes,
        Decimal(DecimalSchema { inner: InnerDecimalSchema::Bytes, .. }) => Underlying::Bytes,
        String | Uuid(UuidSchema::String) => Underlying::String,
        Fixed(fixed)
        | Duration(fixed)
        | Uuid(UuidSchema::Fixed(fixed))
        | Decimal(DecimalSchema { inner: InnerDecimalSchema::Fixed(fixed), .. }) => {
            Underlying::Fixed { size: fixed.size }
        }
        Enum(_) => Underlying::Enum,
        Record(_) => Underlying::Record,
        Array(_) => Underlying::Array,
        Map(_) => Underlying::Map,
        Union(_) => Underlying::Union,
        Ref { .. } => Underlying::Ref,
    }
}

pub fn logical(schema: &Schema) -> Option<Logical> {
    Some(Logical::Other(match schema {
        Schema::Decimal(decimal) => {
            return is_valid(decimal)
                .then_some(Logical::Decimal { precision: decimal.precision, scale: decimal.scale });
        }
        Schema::BigDecimal => "big-decimal",
        Schema::Uuid(_) => "uuid",
        Schema::Date => "date",
        Schema::TimeMillis => "time-millis",
        Schema::TimeMicros => "time-micros",
        Schema::TimestampMillis => "timestamp-millis",
        Schema::TimestampMicros => "timestamp-micros",
        Schema::TimestampNanos => "timestamp-nanos",
        Schema::LocalTimestampMillis => "local-timestamp-millis",
        Schema::LocalTimestampMicros => "local-timestamp-micros",
        Schema::LocalTimestampNanos => "local-timestamp-nanos",
        Schema::Duration(_) => "duration",
        _ => return None,
    }))
}

/// The specification ignores a decimal with more digits than its `fixed` can hold, where the parser keeps it.
fn is_valid(decimal: &DecimalSchema) -> bool {
    match decimal.inner {
        InnerDecimalSchema::Bytes => true,
        InnerDecimalSchema::Fixed(FixedSchema { size, .. }) => {
            decimal.precision as f64 <= (8.0 * size as f64 - 1.0) * std::f64::consts::LOG10_2
        }
    }
}
