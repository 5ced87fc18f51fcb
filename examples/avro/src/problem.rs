//! Faults, warnings and their places, as values and in words.

use std::fmt;

use apache_avro::{Schema, schema::Name};

use crate::names::Names;
use crate::rules::Resolution;
use crate::types::{Logical, Underlying, logical, underlying};

/// A fault or a warning. It owns its data, so a type is given in words, such as `array<long>`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Problem {
    /// The types, or their names, sizes or digits, do not match.
    Mismatch { writer: String, reader: String },
    /// No branch of the reader's union matches.
    NoBranch { writer: String, reader: String },
    /// The writer lacks this field, and the reader has no default for it.
    MissingField(String),
    /// The reader lacks this symbol, and has no default.
    MissingSymbol(String),
    /// A warning: the reader lacks this symbol, and takes its default.
    DefaultSymbol { symbol: String, default: String },
    /// A warning: the reader's floating-point type has too few digits for some of the writer's integers.
    Rounded { writer: String, reader: String },
    /// A warning: the reader has a logical type that the data was not written as.
    Reinterpreted { writer: String, reader: String },
    /// A warning: the specification does not say what becomes of bytes that are not UTF-8.
    BytesAsString,
}

impl Problem {
    pub(crate) fn mismatch<'a>(names: &Resolution<'a>, writer: &'a Schema, reader: &'a Schema) -> Self {
        Problem::Mismatch { writer: describe(names.writer, writer), reader: describe(names.reader, reader) }
    }

    pub(crate) fn no_branch<'a>(names: &Resolution<'a>, writer: &'a Schema, reader: &'a Schema) -> Self {
        Problem::NoBranch { writer: describe(names.writer, writer), reader: describe(names.reader, reader) }
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Problem::Mismatch { writer, reader } => write!(f, "{writer} cannot be read as {reader}"),
            Problem::NoBranch { writer, reader } => write!(f, "{writer} matches no branch of {reader}"),
            Problem::MissingField(name) => write!(f, "the field `{name}` is not written, and has no default"),
            Problem::MissingSymbol(symbol) => write!(f, "the reader has no symbol `{symbol}`, and no default"),
            Problem::DefaultSymbol { symbol, default } => write!(f, "the symbol `{symbol}` is read as `{default}`"),
            Problem::Rounded { writer, reader } => write!(f, "a large {writer} is rounded to fit a {reader}"),
            Problem::Reinterpreted { writer, reader } => write!(f, "{writer} is taken as {reader}, with no conversion"),
            Problem::BytesAsString => f.write_str("bytes are read as a string, so they must be UTF-8"),
        }
    }
}

/// One step from a value into a part of it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Step {
    /// By the reader's name for it.
    Field(String),
    /// A named branch of the writer's union.
    Branch(Name),
    Items,
    Values,
}

impl fmt::Display for Step {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Step::Field(name) => write!(f, ".{name}"),
            Step::Branch(name) => write!(f, "(as {name})"),
            Step::Items => f.write_str("[]"),
            Step::Values => f.write_str("{}"),
        }
    }
}

fn describe<'a>(names: &Names<'a>, schema: &'a Schema) -> String {
    /// Each branch of one union may be at fault, and lists the other union.
    const MOST_BRANCHES: usize = 8;
    match names.resolve(schema) {
        Schema::Array(array) => format!("array<{}>", describe(names, &array.items)),
        Schema::Map(map) => format!("map<{}>", describe(names, &map.types)),
        Schema::Union(union) => {
            let shown = union.variants().iter().take(MOST_BRANCHES).map(|branch| describe(names, branch));
            let more = if union.variants().len() > MOST_BRANCHES { ", …" } else { "" };
            format!("[{}{more}]", Vec::from_iter(shown).join(", "))
        }
        leaf => describe_leaf(leaf),
    }
}

/// Leaves out what is inside the type.
pub fn describe_leaf(schema: &Schema) -> String {
    let name = schema.name().map_or("", AsRef::as_ref);
    let plain = match underlying(schema) {
        Underlying::Null => "null".into(),
        Underlying::Boolean => "boolean".into(),
        Underlying::Int => "int".into(),
        Underlying::Long => "long".into(),
        Underlying::Float => "float".into(),
        Underlying::Double => "double".into(),
        Underlying::Bytes => "bytes".into(),
        Underlying::String => "string".into(),
        Underlying::Fixed { size } => format!("fixed {name}({size})"),
        Underlying::Enum => format!("enum {name}"),
        Underlying::Record => format!("record {name}"),
        Underlying::Array => "array".into(),
        Underlying::Map => "map".into(),
        Underlying::Union => "union".into(),
        Underlying::Ref => name.into(),
    };
    match logical(schema) {
        Some(Logical::Decimal { precision, scale }) => format!("decimal({precision}, {scale}) in {plain}"),
        Some(Logical::Other(logical)) => format!("{logical} in {plain}"),
        None => plain,
    }
}
