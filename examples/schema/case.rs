//! What one case of a schema asks of a value.
//!
//! All that a case says of its values is true of each of them, but it may not say all that is true. So it may be asked
//! what an old schema guarantees, and whether a new one is worth comparing with, but not whether the new one accepts.

use std::collections::{BTreeMap, BTreeSet};

use bigdecimal::BigDecimal;
use serde_json::Value;

use super::arena::Arena;
use super::pattern::Pattern;
use super::range::{Bound, Range, exact};
use super::schema::{All, Constraint, Id, Kind, Properties};

/// Constraints that all apply.
pub struct Case<'s> {
    pub arena: &'s Arena,
    pub parts: All,
    /// The one value that it accepts, if it is from an `enum` or a `const`.
    pub literal: Option<&'s Value>,
    pub required: BTreeSet<&'s str>,
    /// Those of the required properties that have one.
    pub tags: Vec<(&'s str, Tag<'s>)>,
    /// The kinds of which it may accept a value, each with its numbers or its lengths.
    pub ranges: BTreeMap<Kind, Range>,
}

/// Gives the parts of a case that match a pattern.
macro_rules! parts {
    ($case:expr, $pattern:pat => $value:expr) => {
        $case.constraints().filter_map(move |constraint| match constraint {
            $pattern => Some($value),
            _ => None,
        })
    };
}

impl<'s> Case<'s> {
    pub fn new(arena: &'s Arena, parts: All) -> Self {
        let (literal, required, tags, ranges) = Default::default();
        let mut case = Case { arena, parts, literal, required, tags, ranges };
        let literal = parts!(case, Constraint::Const { value, .. } => value).next();
        case.literal = literal;
        case.required = parts!(case, Constraint::Required(names) => names).flatten().map(String::as_str).collect();
        case.tags = case.required.iter().filter_map(|&name| Some((name, case.tag(name)?))).collect();
        let ranges = arena.kinds.iter().filter(|&&kind| case.admits(kind)).map(|&kind| (kind, case.range(kind)));
        case.ranges = ranges.filter(|(_, range)| !range.is_empty()).collect();
        case
    }

    pub fn constraints(&self) -> impl Iterator<Item = &'s Constraint> {
        self.parts.ids().map(|id| &self.arena[id].constraint)
    }

    pub fn kinds(&self) -> impl Iterator<Item = Kind> {
        self.ranges.keys().copied()
    }

    fn admits(&self, kind: Kind) -> bool {
        let text = self.literal.and_then(Value::as_str);
        let is_whole_kind = |id| {
            let is_met = |id| matches!(&self.arena[id].constraint, Constraint::Type(kinds) if kinds.contains(&kind));
            !self.arena.is_false(&All::one(id)) && self.arena.flatten([id]).ids().all(is_met)
        };
        self.constraints().all(|constraint| match (constraint, kind) {
            (Constraint::Type(kinds), _) => kinds.contains(&kind),
            (Constraint::NoneOf { except: None, .. }, _) => !constraint.excluded().any(is_whole_kind),
            (Constraint::MultipleOf(step), Kind::Fraction) => !step.is_integer(),
            (Constraint::Const { value, .. }, Kind::String) => value.as_str() == text,
            (Constraint::Required(names), Kind::Object) => names.iter().all(|name| self.allows(&Name::of(name))),
            _ => true,
        })
    }

    fn range(&self, kind: Kind) -> Range {
        let range = self.stated_range(kind);
        let (range, most) = match kind {
            Kind::Null | Kind::True | Kind::False => return range,
            Kind::Integer | Kind::Whole => return self.steps().fold(range, Range::multiples).integers(),
            Kind::Fraction => return self.steps().fold(range, Range::multiples).fractions(),
            Kind::String => (range, None),
            Kind::Array => {
                let least = parts!(self, Constraint::Contains { count, .. } => count.min.clone());
                let most = (0..=self.first_items()).find(|&index| self.arena.is_false(&self.item(index)));
                (least.fold(range, Range::at_least), most)
            }
            Kind::Object => {
                let allowed =
                    || self.names().filter(|name| self.allows(&Name::of(name))).collect::<BTreeSet<_>>().len();
                (range.at_least(Bound::count(self.required.len())), (!self.allows(&Name::default())).then(allowed))
            }
        };
        range.at_least(Bound::count(0)).at_most(most.map_or(Bound::Greatest, Bound::count)).integers()
    }

    /// The bounds that its keywords set, without those that follow from the others.
    pub fn stated_range(&self, kind: Kind) -> Range {
        let bounded = if Kind::NUMBERS.contains(&kind) { Kind::Fraction } else { kind };
        let bounds = parts!(self, Constraint::Bounds(kind, range) => (*kind, range)).filter(|it| it.0 == bounded);
        bounds.map(|(_, range)| range).fold(Range::FULL, Range::and)
    }

    pub fn steps(&self) -> impl Iterator<Item = &'s BigDecimal> {
        parts!(self, Constraint::MultipleOf(step) => step)
    }

    pub fn objects(&self) -> impl Iterator<Item = &'s Properties> {
        parts!(self, Constraint::Properties(properties) => properties)
    }

    /// The properties that it has a schema for.
    pub fn names(&self) -> impl Iterator<Item = &'s str> {
        self.objects().flat_map(|object| object.named.keys()).map(String::as_str)
    }

    /// What a property with such a name must certainly meet.
    pub fn property(&self, name: &Name<'_>) -> All {
        let mut schemas = Vec::new();
        for object in self.objects() {
            let named = name.text.and_then(|text| object.named.get(text));
            let is_additional = named.is_none() && object.patterns().all(|it| name.matches(it) == Some(false));
            schemas.extend(named.copied().or(object.additional.filter(|_| is_additional)));
            schemas.extend(object.patterns.iter().filter(|(it, _)| name.matches(it) == Some(true)).map(|&(_, id)| id));
        }
        schemas.into_iter().collect()
    }

    pub fn allows(&self, name: &Name<'_>) -> bool {
        !self.arena.is_false(&self.property(name))
    }

    pub fn property_names(&self) -> All {
        parts!(self, Constraint::PropertyNames(schema) => *schema).collect()
    }

    pub fn tag(&self, name: &str) -> Option<Tag<'s>> {
        let parts = self.arena.flatten(self.property(&Name::of(name)).ids());
        let tags = parts.ids().filter_map(|id| match &self.arena[id].constraint {
            Constraint::Const { value, .. } => Tag::of(value),
            Constraint::Pattern(pattern) => Some(Tag::Pattern(&pattern.source)),
            _ => None,
        });
        tags.min()
    }

    /// From this index on, all items must meet the same.
    pub fn first_items(&self) -> usize {
        parts!(self, Constraint::Items { first, .. } => first.len()).max().unwrap_or(0)
    }

    pub fn item(&self, index: usize) -> All {
        parts!(self, Constraint::Items { first, rest } => first.get(index).copied().or(*rest)).flatten().collect()
    }

    /// Whether the items of each of its arrays are certainly unique.
    pub fn is_unique(&self) -> bool {
        let are_distinct = |items: &Vec<Value>| BTreeSet::from_iter(items.iter().map(Tag::of)).len() == items.len();
        self.ranges[&Kind::Array].max <= Bound::count(1)
            || self.constraints().any(|constraint| *constraint == Constraint::Unique)
            || self.literal.and_then(Value::as_array).is_some_and(are_distinct)
    }

    /// What the properties or the items that every value of this kind has must meet.
    pub fn contents(&self, kind: Kind) -> Vec<All> {
        match kind {
            Kind::Object => self.required.iter().map(|name| self.property(&Name::of(name))).collect(),
            Kind::Array => (0..=self.first_items())
                .take_while(|&index| Bound::count(index) < self.ranges[&kind].min)
                .map(|index| self.item(index))
                .collect(),
            _ => Vec::new(),
        }
    }

    /// Its conditions, each with its consequence.
    pub fn conditionals(&self) -> impl Iterator<Item = (Id, Id)> {
        parts!(self, Constraint::If { condition, consequence, .. } => (*condition, *consequence))
    }

    /// The choices that have not been made, since there would be too many cases.
    pub fn choices(&self) -> impl Iterator<Item = Id> {
        self.parts.ids().filter(|&id| matches!(self.arena[id].constraint, Constraint::AnyOf(_)))
    }
}

/// What a property must be, where that may tell the cases of a union apart. The most telling come first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub enum Tag<'s> {
    String(&'s str),
    Boolean(bool),
    Number(BigDecimal),
    Pattern(&'s str),
}

impl<'s> Tag<'s> {
    fn of(value: &'s Value) -> Option<Self> {
        match value {
            Value::String(text) => Some(Tag::String(text)),
            Value::Bool(value) => Some(Tag::Boolean(*value)),
            _ => exact(value).ok().map(Tag::Number),
        }
    }
}

/// What is known or assumed of the name of a property.
#[derive(Clone, Default)]
pub struct Name<'s> {
    /// `None` stands for a name that is in no `properties`.
    pub text: Option<&'s str>,
    /// Patterns, and whether the name matches each.
    pub assumed: Vec<(&'s Pattern, bool)>,
}

impl<'s> Name<'s> {
    pub fn of(text: &'s str) -> Self {
        Name { text: Some(text), assumed: Vec::new() }
    }

    pub fn matches(&self, pattern: &Pattern) -> Option<bool> {
        let assumed = self.assumed.iter().find(|(it, _)| *it == pattern).map(|&(_, matches)| matches);
        assumed.or_else(|| pattern.matches(self.text?))
    }

    /// Those of these names that all the patterns match, or that none does, unless it is known that there are none.
    pub fn assuming(&self, patterns: impl IntoIterator<Item = &'s Pattern>, matches: bool) -> Option<Self> {
        let mut name = self.clone();
        for pattern in patterns {
            match name.matches(pattern) {
                None => name.assumed.push((pattern, matches)),
                Some(known) if known == matches => {}
                Some(_) => return None,
            }
        }
        Some(name)
    }
}
