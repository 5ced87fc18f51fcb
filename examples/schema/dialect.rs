//! Which keywords a schema has, by the draft that it is written in.

use std::cell::Cell;
use std::ops::RangeInclusive;

use Draft::*;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Draft {
    Draft4,
    Draft6,
    Draft7,
    Draft2019,
    Draft2020,
}

impl Draft {
    pub fn named(name: &str) -> Option<Draft> {
        Some(match name {
            "4" | "04" => Draft4,
            "6" | "06" => Draft6,
            "7" | "07" => Draft7,
            "2019-09" => Draft2019,
            "2020-12" => Draft2020,
            _ => return None,
        })
    }

    /// The validators that check this `format`: those that are told to, and then ever more.
    pub fn checkers(self, name: &str) -> &'static [&'static str] {
        let since = match name {
            "json-pointer" | "uri-reference" | "uri-template" => Draft6,
            "date" | "time" | "regex" | "relative-json-pointer" => Draft7,
            "idn-email" | "idn-hostname" | "iri" | "iri-reference" => Draft7,
            _ => Draft4,
        };
        match self {
            Draft2019 | Draft2020 => &["on request"],
            _ if self < since => &["on request", "as an extension"],
            _ => &["on request", "as an extension", "by default"],
        }
    }
}

/// What `$schema` says.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Dialect {
    Declared(Draft),
    /// There is no `$schema`, or it names no particular draft.
    Undeclared,
    /// A meta-schema of someone's own, whose keywords may mean anything.
    Unknown,
}

impl Dialect {
    pub fn of(uri: &str) -> Dialect {
        let path = uri.split_once("://").map_or(uri, |(_, path)| path).trim_end_matches('#');
        let draft = match path {
            "json-schema.org/schema" => return Dialect::Undeclared,
            "spec.openapis.org/oas/3.1/dialect/base" => Some(Draft2020),
            _ => path
                .strip_prefix("json-schema.org/draft")
                .and_then(|rest| Draft::named(rest.strip_prefix(['-', '/'])?.strip_suffix("/schema")?)),
        };
        draft.map_or(Dialect::Unknown, Dialect::Declared)
    }
}

/// One way to read a file. Validators disagree on a few keywords, which a lenient reading honours and a strict one
/// ignores.
pub struct Reading {
    /// The draft of a schema that declares none, if the user has named it.
    pub assumed: Option<Draft>,
    is_lenient: bool,
    is_disputed: Cell<bool>,
}

impl Reading {
    pub fn new(assumed: Option<Draft>, is_lenient: bool) -> Self {
        Reading { assumed, is_lenient, is_disputed: Cell::new(false) }
    }

    /// Whether the other reading would have differed so far.
    pub fn is_disputed(&self) -> bool {
        self.is_disputed.get()
    }

    /// Whether to honour something that validators disagree on.
    pub fn honours_disputed(&self) -> bool {
        self.is_disputed.set(true);
        self.is_lenient
    }

    /// The draft, unless nobody has named one.
    pub fn named_draft(&self, dialect: Dialect) -> Option<Draft> {
        match dialect {
            Dialect::Declared(draft) => Some(draft),
            Dialect::Undeclared | Dialect::Unknown => self.assumed,
        }
    }

    pub fn draft(&self, dialect: Dialect) -> Draft {
        self.named_draft(dialect).unwrap_or(Draft2020)
    }

    /// The keyword of this name, if the dialect has one that is more than an annotation.
    pub fn keyword(&self, dialect: Dialect, name: &str) -> Option<(&'static str, Holds)> {
        let &(keyword, ref drafts, holds) = KEYWORDS.iter().find(|keyword| keyword.0 == name)?;
        let is_honoured = match keyword {
            "nullable" => !matches!(dialect, Dialect::Declared(_)) && self.honours_disputed(),
            _ if drafts.contains(&self.draft(dialect)) => true,
            "dependencies" => self.honours_disputed(),
            _ if self.named_draft(dialect).is_some() => false,
            // It counts only beside a list of `items`, which shows that the schema is in an older draft.
            "additionalItems" => true,
            "id" | "$recursiveRef" | "$recursiveAnchor" => self.honours_disputed(),
            _ => false,
        };
        is_honoured.then_some((keyword, holds))
    }
}

/// What the value of a keyword holds.
#[derive(Clone, Copy)]
pub enum Holds {
    Data,
    /// One schema, or a list of them.
    Schemas,
    NamedSchemas,
}

const EVERY: RangeInclusive<Draft> = Draft4..=Draft2020;

const KEYWORDS: &[(&str, RangeInclusive<Draft>, Holds)] = &[
    ("$anchor", Draft2019..=Draft2020, Holds::Data),
    ("$defs", EVERY, Holds::NamedSchemas),
    ("$dynamicAnchor", Draft2020..=Draft2020, Holds::Data),
    ("$dynamicRef", Draft2020..=Draft2020, Holds::Data),
    ("$id", Draft6..=Draft2020, Holds::Data),
    ("$recursiveAnchor", Draft2019..=Draft2019, Holds::Data),
    ("$recursiveRef", Draft2019..=Draft2019, Holds::Data),
    ("$ref", EVERY, Holds::Data),
    ("additionalItems", Draft4..=Draft2019, Holds::Schemas),
    ("additionalProperties", EVERY, Holds::Schemas),
    ("allOf", EVERY, Holds::Schemas),
    ("anyOf", EVERY, Holds::Schemas),
    ("const", Draft6..=Draft2020, Holds::Data),
    ("contains", Draft6..=Draft2020, Holds::Schemas),
    ("contentEncoding", Draft7..=Draft7, Holds::Data),
    ("contentMediaType", Draft7..=Draft7, Holds::Data),
    ("definitions", EVERY, Holds::NamedSchemas),
    ("dependencies", Draft4..=Draft7, Holds::NamedSchemas),
    ("dependentRequired", Draft2019..=Draft2020, Holds::Data),
    ("dependentSchemas", Draft2019..=Draft2020, Holds::NamedSchemas),
    ("else", Draft7..=Draft2020, Holds::Schemas),
    ("enum", EVERY, Holds::Data),
    ("exclusiveMaximum", EVERY, Holds::Data),
    ("exclusiveMinimum", EVERY, Holds::Data),
    ("format", EVERY, Holds::Data),
    ("id", Draft4..=Draft4, Holds::Data),
    ("if", Draft7..=Draft2020, Holds::Schemas),
    ("items", EVERY, Holds::Schemas),
    ("maxContains", Draft2019..=Draft2020, Holds::Data),
    ("maxItems", EVERY, Holds::Data),
    ("maxLength", EVERY, Holds::Data),
    ("maxProperties", EVERY, Holds::Data),
    ("maximum", EVERY, Holds::Data),
    ("minContains", Draft2019..=Draft2020, Holds::Data),
    ("minItems", EVERY, Holds::Data),
    ("minLength", EVERY, Holds::Data),
    ("minProperties", EVERY, Holds::Data),
    ("minimum", EVERY, Holds::Data),
    ("multipleOf", EVERY, Holds::Data),
    ("not", EVERY, Holds::Schemas),
    ("nullable", EVERY, Holds::Data),
    ("oneOf", EVERY, Holds::Schemas),
    ("pattern", EVERY, Holds::Data),
    ("patternProperties", EVERY, Holds::NamedSchemas),
    ("prefixItems", Draft2020..=Draft2020, Holds::Schemas),
    ("properties", EVERY, Holds::NamedSchemas),
    ("propertyNames", Draft6..=Draft2020, Holds::Schemas),
    ("required", EVERY, Holds::Data),
    ("then", Draft7..=Draft2020, Holds::Schemas),
    ("type", EVERY, Holds::Data),
    ("unevaluatedItems", Draft2019..=Draft2020, Holds::Schemas),
    ("unevaluatedProperties", Draft2019..=Draft2020, Holds::Schemas),
    ("uniqueItems", EVERY, Holds::Data),
];

/// Keywords of draft 3 that later drafts dropped. They show that a schema with no `$schema` is in no dialect known
/// here.
pub const DRAFT_3: [&str; 3] = ["disallow", "divisibleBy", "extends"];

/// The formats that the drafts define. All are about strings.
pub const FORMATS: [&str; 19] = [
    "date",
    "date-time",
    "duration",
    "email",
    "hostname",
    "idn-email",
    "idn-hostname",
    "ipv4",
    "ipv6",
    "iri",
    "iri-reference",
    "json-pointer",
    "regex",
    "relative-json-pointer",
    "time",
    "uri",
    "uri-reference",
    "uri-template",
    "uuid",
];
