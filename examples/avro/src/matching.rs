//! What the specification says of two schemas without looking into records.

use apache_avro::Schema;
use apache_avro::schema::{EnumSchema, RecordField, RecordSchema, UnionSchema};
use foldhash::HashSet;

use crate::problem::{Problem, describe_leaf};
use crate::rules::Resolution;
use crate::types::{Logical::Decimal, Underlying::*, logical, underlying};

/// The specification's "match".
pub fn matches<'a>(names: &Resolution<'a>, writer: &'a Schema, reader: &'a Schema) -> bool {
    match (names.writer.resolve(writer), names.reader.resolve(reader)) {
        (Schema::Union(_), _) | (_, Schema::Union(_)) => true,
        (Schema::Array(w), Schema::Array(r)) => matches(names, &w.items, &r.items),
        (Schema::Map(w), Schema::Map(r)) => matches(names, &w.types, &r.types),
        (w @ Schema::Decimal(_), r @ Schema::Decimal(_)) if digits_differ(w, r) => false,
        (w, r) => match (underlying(w), underlying(r)) {
            (Int, Long | Float | Double) | (Long, Float | Double) | (Float, Double) => true,
            (String, Bytes) | (Bytes, String) => true,
            (kind @ (Record | Enum | Fixed { .. }), other) => kind == other && same_name(w, r),
            (kind, other) => kind == other,
        },
    }
}

fn digits_differ(writer: &Schema, reader: &Schema) -> bool {
    matches!((logical(writer), logical(reader)), (Some(w @ Decimal { .. }), Some(r)) if w != r)
}

/// Names are compared without their namespaces. An alias of the reader's stands for a full name.
pub fn same_name(writer: &Schema, reader: &Schema) -> bool {
    let (Some(w), Some(r)) = (writer.name(), reader.name()) else { return false };
    let mut aliases = reader.aliases().into_iter().flatten();
    w.name() == r.name() || aliases.any(|alias| (alias.name(), alias.namespace()) == (w.name(), w.namespace()))
}

/// The first branch that matches is taken, even where a later one would do better.
pub fn branch_for<'a>(names: &Resolution<'a>, writer: &'a Schema, reader: &'a UnionSchema) -> Option<&'a Schema> {
    reader.variants().iter().find(|branch| matches(names, writer, branch))
}

/// The reader's fields, each with the type that it is written as.
///
/// Most are plainly fine. Leaving those out changes no outcome, and spares the solver a judgment for each.
pub fn fields_to_check<'a>(
    names: &Resolution<'a>,
    writer: &'a RecordSchema,
    reader: &'a RecordSchema,
) -> impl Iterator<Item = (&'a RecordField, Option<&'a Schema>)> {
    let fields = reader.fields.iter().enumerate().map(|(index, field)| (field, written_field(writer, field, index)));
    fields.filter(|(field, written)| !written.is_some_and(|written| is_plainly_read(names, written, &field.schema)))
}

/// Whether these are primitive types or enums, perhaps optional or in collections, with no fault and no warning.
fn is_plainly_read<'a>(names: &Resolution<'a>, writer: &'a Schema, reader: &'a Schema) -> bool {
    match (writer, reader) {
        (Schema::Array(w), Schema::Array(r)) => is_plainly_read(names, &w.items, &r.items),
        (Schema::Map(w), Schema::Map(r)) => is_plainly_read(names, &w.types, &r.types),
        (Schema::Union(w), Schema::Union(r)) => match (w.variants(), r.variants()) {
            ([Schema::Null, w], [Schema::Null, r]) => is_plainly_read(names, w, r),
            _ => false,
        },
        (Schema::Union(_), _) | (_, Schema::Union(_)) => false,
        (Schema::Enum(w), Schema::Enum(r)) => same_name(writer, reader) && unknown_symbols(w, r).is_empty(),
        _ => !writer.is_named() && matches(names, writer, reader) && caveat(writer, reader).is_none(),
    }
}

/// The type of the writer's field that has the name of the reader's `index`th field, or else one of its aliases.
fn written_field<'a>(writer: &'a RecordSchema, field: &RecordField, index: usize) -> Option<&'a Schema> {
    let named = |name: &str| {
        let at = |index: usize| writer.fields.get(index).filter(|written| written.name == name);
        // Most fields keep their place. `lookup` has the writer's aliases too, which do not count and may hide a name.
        at(index).or_else(|| at(*writer.lookup.get(name)?).or_else(|| (0..writer.fields.len()).find_map(at)))
    };
    let written = named(&field.name).or_else(|| field.aliases.iter().find_map(|alias| named(alias)));
    written.map(|written| &written.schema)
}

/// The writer's symbols that the reader lacks.
pub fn unknown_symbols<'a>(writer: &'a EnumSchema, reader: &EnumSchema) -> Vec<&'a std::string::String> {
    if reader.symbols.starts_with(&writer.symbols) {
        return Vec::new();
    }
    let known: HashSet<_> = reader.symbols.iter().collect();
    writer.symbols.iter().filter(|symbol| !known.contains(symbol)).collect()
}

/// What may go wrong between two primitive or fixed types that match.
pub fn caveat(writer: &Schema, reader: &Schema) -> Option<Problem> {
    let types = (underlying(writer), underlying(reader));
    if logical(reader).is_some() && (logical(writer), types.0) != (logical(reader), types.1) {
        return Some(Problem::Reinterpreted { writer: describe_leaf(writer), reader: describe_leaf(reader) });
    }
    match types {
        (Int, Float) | (Long, Float | Double) => {
            Some(Problem::Rounded { writer: describe_leaf(writer), reader: describe_leaf(reader) })
        }
        (Bytes, String) => Some(Problem::BytesAsString),
        _ => None,
    }
}
