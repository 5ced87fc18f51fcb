//! Writing a random value with `apache-avro`, and reading it back with another schema.

use apache_avro::reader::datum::GenericDatumReader;
use apache_avro::schema::ResolvedSchema;
use apache_avro::writer::datum::GenericDatumWriter;
use apache_avro::{Schema, types::Value};
use fastrand::Rng;

pub struct RoundTrip<'a> {
    root: &'a Schema,
    names: ResolvedSchema<'a>,
    writer: GenericDatumWriter<'a>,
    reader: GenericDatumReader<'a>,
}

impl<'a> RoundTrip<'a> {
    pub fn new(writer: &'a Schema, reader: &'a Schema) -> Self {
        RoundTrip {
            root: writer,
            names: ResolvedSchema::new(writer).unwrap(),
            writer: GenericDatumWriter::builder(writer).build().unwrap(),
            reader: GenericDatumReader::builder(writer).reader_schema(reader).build().unwrap(),
        }
    }

    pub fn reads(&self, value: &Value) -> bool {
        let bytes = self.writer.write_value_to_vec(value.clone()).unwrap();
        self.reader.read_value(&mut &bytes[..]).is_ok()
    }

    pub fn value(&self, rng: &mut Rng) -> Value {
        self.value_of(self.root, &mut rng.u32(1..14), rng)
    }

    /// Once `choices` are used up, collections are empty and unions take their first branch, which must end the value.
    fn value_of(&self, schema: &Schema, choices: &mut u32, rng: &mut Rng) -> Value {
        let is_free = *choices > 0;
        *choices -= u32::from(is_free && matches!(schema, Schema::Array(_) | Schema::Map(_) | Schema::Union(_)));
        let length = if is_free { rng.usize(..3) } else { 0 };
        match schema {
            Schema::Null => Value::Null,
            Schema::Boolean => Value::Boolean(rng.bool()),
            Schema::Int => Value::Int(rng.i32(..)),
            // The crate would read a small one as an int.
            Schema::Long => Value::Long(rng.i64(1 << 40..)),
            Schema::Float => Value::Float(rng.f32()),
            Schema::Double => Value::Double(rng.f64()),
            Schema::Bytes => Value::Bytes(vec![rng.u8(..128); length]),
            Schema::String => Value::String(rng.lowercase().to_string().repeat(length)),
            Schema::Fixed(fixed) => Value::Fixed(fixed.size, vec![rng.u8(..); fixed.size]),
            Schema::Enum(it) => {
                let index = rng.usize(..it.symbols.len());
                Value::Enum(index as u32, it.symbols[index].clone())
            }
            Schema::Array(it) => Value::Array((0..length).map(|_| self.value_of(&it.items, choices, rng)).collect()),
            Schema::Map(it) => {
                Value::Map((0..length).map(|key| (key.to_string(), self.value_of(&it.types, choices, rng))).collect())
            }
            Schema::Union(it) => {
                let index = if is_free { rng.usize(..it.variants().len()) } else { 0 };
                Value::Union(index as u32, Box::new(self.value_of(&it.variants()[index], choices, rng)))
            }
            Schema::Record(it) => Value::Record(
                it.fields
                    .iter()
                    .map(|field| (field.name.clone(), self.value_of(&field.schema, choices, rng)))
                    .collect(),
            ),
            Schema::Ref { name } => self.value_of(self.names.get_names()[name], choices, rng),
            logical => panic!("no values for {logical:?}"),
        }
    }
}

pub fn has_empty_collection(value: &Value) -> bool {
    match value {
        Value::Array(items) => items.is_empty() || items.iter().any(has_empty_collection),
        Value::Map(entries) => entries.is_empty() || entries.values().any(has_empty_collection),
        Value::Union(_, value) => has_empty_collection(value),
        Value::Record(fields) => fields.iter().any(|(_, value)| has_empty_collection(value)),
        _ => false,
    }
}
