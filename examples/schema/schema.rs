//! Schemas in an arena, in one form for all drafts. Each entry is one constraint, and keywords that act together make
//! one.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use bigdecimal::BigDecimal;
use serde_json::Value;

use super::pattern::Pattern;
use super::range::Range;

/// A place in the arena, which holds the schemas of both files.
pub type Id = usize;

#[derive(Debug)]
pub struct Schema {
    /// Where it is in its file, as a JSON pointer.
    pub place: Rc<str>,
    /// The keyword that it comes from.
    pub keyword: &'static str,
    pub constraint: Constraint,
}

/// What a schema asks of a value. One that is about some kinds of value accepts all the others.
#[derive(Debug, PartialEq)]
pub enum Constraint {
    /// An object of keywords, a `$ref` or an `allOf`. With no member it is `true`.
    AllOf(Vec<Id>),
    /// A choice. With no member it is `false`.
    AnyOf(Vec<Id>),
    /// The value meets none of `schemas`, apart from the one at `except`: the chosen member of a `oneOf`.
    NoneOf {
        schemas: Rc<[Id]>,
        except: Option<usize>,
    },
    /// `label` says in words when the condition holds.
    If {
        condition: Id,
        consequence: Id,
        label: String,
    },
    /// `shape` accepts the same, save that it does not tell strings apart.
    Const {
        value: Value,
        shape: Id,
    },
    Type(Vec<Kind>),
    /// Bounds on the length of a kind, or on a number, for which [`Kind::Fraction`] stands.
    Bounds(Kind, Range),
    MultipleOf(BigDecimal),
    Pattern(Pattern),
    Items {
        first: Vec<Id>,
        rest: Option<Id>,
    },
    Unique,
    /// How many items meet the schema. From 2020-12 on, those count as evaluated.
    Contains {
        schema: Id,
        count: Range,
        evaluates: bool,
    },
    Required(BTreeSet<String>),
    Properties(Properties),
    PropertyNames(Id),
    /// The value meets `closed`, once the items or properties that `conditional` evaluate are taken out of it.
    Unevaluated {
        kind: Kind,
        closed: Id,
        conditional: Vec<Id>,
    },
    /// Its meaning is not known here, but is the same wherever the keyword and this value are.
    Opaque {
        kinds: &'static [Kind],
        value: Rc<Value>,
    },
}

/// `properties`, `patternProperties` and `additionalProperties`.
#[derive(Debug, Default, PartialEq)]
pub struct Properties {
    pub named: BTreeMap<String, Id>,
    pub patterns: Vec<(Pattern, Id)>,
    pub additional: Option<Id>,
}

impl Schema {
    /// The schemas within this one and within `other`, in pairs, if all else about the two is the same.
    pub fn zip(&self, other: &Schema) -> Option<Vec<(Id, Id)>> {
        use Constraint::*;
        let is_alike = match (&self.constraint, &other.constraint) {
            (AllOf(_), AllOf(_)) | (AnyOf(_), AnyOf(_)) | (If { .. }, If { .. }) => true,
            (PropertyNames(_), PropertyNames(_)) => true,
            (NoneOf { except: a, .. }, NoneOf { except: b, .. }) => a == b,
            (Const { value: a, .. }, Const { value: b, .. }) => a.as_str() == b.as_str(),
            (Items { first: a, .. }, Items { first: b, .. }) => a.len() == b.len(),
            (Contains { count: a, evaluates: x, .. }, Contains { count: b, evaluates: y, .. }) => (a, x) == (b, y),
            (Properties(a), Properties(b)) => a.named.keys().eq(b.named.keys()) && a.patterns().eq(b.patterns()),
            (Unevaluated { kind: a, .. }, Unevaluated { kind: b, .. }) => a == b,
            (Opaque { value: a, .. }, Opaque { value: b, .. }) => self.keyword == other.keyword && a == b,
            (a @ (Type(_) | Bounds(..) | MultipleOf(_) | Pattern(_) | Unique | Required(_)), b) => a == b,
            _ => false,
        };
        let (ours, theirs) = is_alike.then(|| (self.constraint.schemas(), other.constraint.schemas()))?;
        (ours.len() == theirs.len()).then(|| ours.into_iter().zip(theirs).collect())
    }
}

impl Constraint {
    fn schemas(&self) -> Vec<Id> {
        use Constraint::*;
        match self {
            AllOf(schemas) | AnyOf(schemas) => schemas.clone(),
            NoneOf { schemas, .. } => schemas.to_vec(),
            If { condition, consequence, .. } => vec![*condition, *consequence],
            Const { shape: schema, .. } | Contains { schema, .. } | PropertyNames(schema) => vec![*schema],
            Items { first, rest } => first.iter().chain(rest).copied().collect(),
            Properties(it) => {
                it.named.values().chain(it.patterns.iter().map(|(_, id)| id)).chain(&it.additional).copied().collect()
            }
            Unevaluated { closed, conditional, .. } => conditional.iter().chain([closed]).copied().collect(),
            Type(_) | Bounds(..) | MultipleOf(_) | Pattern(_) | Unique | Required(_) | Opaque { .. } => Vec::new(),
        }
    }

    /// The schemas that a value must not meet.
    pub fn excluded(&self) -> impl Iterator<Item = Id> {
        let (schemas, except) = match self {
            Constraint::NoneOf { schemas, except } => (&schemas[..], *except),
            _ => (&[][..], None),
        };
        schemas.iter().enumerate().filter(move |&(index, _)| Some(index) != except).map(|(_, &id)| id)
    }
}

impl Properties {
    pub fn patterns(&self) -> impl Iterator<Item = &Pattern> {
        self.patterns.iter().map(|(pattern, _)| pattern)
    }
}

/// Each JSON value is of exactly one kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Kind {
    Null,
    True,
    False,
    Integer,
    /// An integer that is written with a point or an exponent, such as `1.0`. It is no `integer` in draft 4.
    Whole,
    Fraction,
    String,
    Array,
    Object,
}

impl Kind {
    pub const NUMBERS: [Kind; 3] = [Kind::Integer, Kind::Whole, Kind::Fraction];

    pub const ALL: [Kind; 9] = {
        use Kind::*;
        [Null, True, False, Integer, Whole, Fraction, String, Array, Object]
    };
}

/// Schemas that a value must all meet. With none, any value will do.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct All(Rc<[Id]>);

impl All {
    pub fn one(id: Id) -> Self {
        All(Rc::new([id]))
    }

    pub fn ids(&self) -> impl Iterator<Item = Id> {
        self.0.iter().copied()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn and(&self, id: Id) -> All {
        self.ids().chain([id]).collect()
    }
}

impl FromIterator<Id> for All {
    fn from_iter<I: IntoIterator<Item = Id>>(ids: I) -> Self {
        let mut ids = Vec::from_iter(ids);
        ids.sort_unstable();
        ids.dedup();
        All(ids.into())
    }
}
