//! Structural subtyping of equi-recursive types. This file needs only `corules`.

use std::collections::BTreeMap;

use corules::prelude::*;

/// A place in a slice of types. A type is recursive when it leads back to its own id.
pub type TypeId = usize;

#[derive(Clone, Debug)]
pub enum Type {
    /// Above every type.
    Any,
    /// Below every type.
    Never,
    /// Below `Int`.
    Nat,
    Int,
    Text,
    Optional(TypeId),
    List(TypeId),
    Record(BTreeMap<String, TypeId>),
    Variant(BTreeMap<String, TypeId>),
    Function(Vec<TypeId>, TypeId),
    /// Untagged. A type that is not a union is below it by being below one of its members.
    Union(Vec<TypeId>),
}

/// Where in two types a comparison goes on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Place {
    Content,
    Element,
    Argument(usize),
    Result,
}

corules! {
    pub struct Subtyping<'a> {
        pub types: &'a [Type],
    }

    /// A `sub` can be used wherever a `sup` is expected.
    coinductive subtype(sub: TypeId, sup: TypeId);
    rule any: subtype(_, b) where let Type::Any = self.types[b];
    rule never: subtype(a, _) where let Type::Never = self.types[a];
    rule number: subtype(a, b) where let (Type::Nat, Type::Nat) | (Type::Nat | Type::Int, Type::Int) = self.pair(a, b);
    rule text: subtype(a, b) where let (Type::Text, Type::Text) = self.pair(a, b);
    rule optional: subtype(a, b) where
        let (&Type::Optional(x), &Type::Optional(y)) = self.pair(a, b),
        part(Place::Content, x, y);
    rule list: subtype(a, b) where
        let (&Type::List(x), &Type::List(y)) = self.pair(a, b),
        part(Place::Element, x, y);
    /// The subtype may have more fields.
    rule record: subtype(a, b) where
        let (Type::Record(_), Type::Record(wanted)) = self.pair(a, b),
        forall (name, &y) in wanted { field(a, name, y) };
    /// The subtype may have fewer cases.
    rule variant: subtype(a, b) where
        let (Type::Variant(given), Type::Variant(_)) = self.pair(a, b),
        forall (name, &x) in given { case(x, name, b) };
    /// Arguments are compared the other way round.
    rule function: subtype(a, b) where
        let (Type::Function(xs, x), Type::Function(ys, y)) = self.pair(a, b),
        if xs.len() == ys.len(),
        forall i in 0..xs.len() { part(Place::Argument(i), ys[i], xs[i]) },
        part(Place::Result, *x, *y);
    rule each_member: subtype(a, b) where
        let Type::Union(members) = &self.types[a],
        forall &x in members { subtype(x, b) };
    rule some_member: subtype(a, b) where
        if !self.is_union(a) && self.is_union(b),
        member(b) -> y,
        subtype(a, y);

    /// `field`, `case` and `part` name the steps of a comparison, so that a refutation reads as a path.
    coinductive field(record: TypeId, name: &'a str, sup: TypeId);
    rule present: field(a, name, y) where
        let Type::Record(fields) = &self.types[a],
        let Some(&x) = fields.get(name),
        subtype(x, y);

    coinductive case(sub: TypeId, name: &'a str, variant: TypeId);
    rule present: case(x, name, b) where
        let Type::Variant(cases) = &self.types[b],
        let Some(&y) = cases.get(name),
        subtype(x, y);

    coinductive part(place: Place, sub: TypeId, sup: TypeId);
    rule at: part(_, x, y) where subtype(x, y);

    /// Inductive, or else every type would be below `U = U | int` by choosing `U` for ever.
    inductive member(ty: TypeId) -> TypeId;
    rule itself: member(a) -> a where if !self.is_union(a);
    rule within: member(a) -> y where let Type::Union(members) = &self.types[a], exists &x in members, member(x) -> y;
}

impl<'a> Subtyping<'a> {
    fn pair(&self, a: TypeId, b: TypeId) -> (&'a Type, &'a Type) {
        (&self.types[a], &self.types[b])
    }

    fn is_union(&self, id: TypeId) -> bool {
        matches!(self.types[id], Type::Union(_))
    }
}
