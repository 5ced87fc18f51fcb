//! Structural subtyping of equi-recursive types.

use std::ops::Index;

use corules::prelude::*;

use super::arena::Type::{self, *};
use super::arena::{Arena, TypeId};

corules! {
    pub struct Subtyping<'a> {
        pub arena: &'a Arena,
    }

    /// A `sub` can be used wherever a `sup` is expected.
    #[notation(format!("{} <: {}", self.arena.show(sub), self.arena.show(sup)))]
    coinductive subtype(sub: TypeId, sup: TypeId) else self.clash(sub, sup);
    rule any: subtype(_, ~Any);
    rule never: subtype(~Never, _);
    rule nat: subtype(~Nat, ~(Nat | Int));
    rule int: subtype(~Int, ~Int);
    rule text: subtype(~Text, ~Text);
    rule optional: subtype(~&Optional(x), ~&Optional(y)) where subtype(x, y) at "?";
    rule list: subtype(~&List(x), ~&List(y)) where subtype(x, y) at "[]";
    /// The subtype may have more fields.
    rule record: subtype(a @ ~Record(given), ~Record(wanted)) where
        forall (name, &y) in wanted {
            let Some(&x) = given.get(name) else format!("{} has no field `{name}`", self.arena.show(a)),
            subtype(x, y) at ".{name}"
        };
    /// The subtype may have fewer cases.
    rule variant: subtype(~Variant(given), b @ ~Variant(wanted)) where
        forall (name, &x) in given {
            let Some(&y) = wanted.get(name) else format!("{} has no case `{name}`", self.arena.show(b)),
            subtype(x, y) at "::{name}"
        };
    /// Arguments are compared the other way round.
    rule function: subtype(a @ ~Function(xs, x), b @ ~Function(ys, y)) where
        check!(xs.len() == ys.len(), "{}: they take different numbers of arguments", self.clash(a, b)),
        forall i in 0..xs.len().min(ys.len()) { subtype(ys[i], xs[i]) at format!("(argument {})", i + 1) },
        subtype(*x, *y) at "()";
    rule each_member: subtype(~Union(members), b) where
        forall &x in members { subtype(x, b) at format!("(as {})", self.arena.show(x)) };
    rule some_member: subtype(a, b @ ~Union(_)) where
        if !matches!(self[a], Union(_)),
        member(b) -> y else self.clash(a, b),
        subtype(a, y) at format!("(as {})", self.arena.show(y));

    /// Inductive, or else every type would be below `U = U | int` by choosing `U` for ever.
    inductive member(ty: TypeId) -> TypeId;
    rule itself: member(a) -> a where if !matches!(self[a], Union(_));
    rule within: member(~Union(members)) -> y where exists &x in members, member(x) -> y;
}

/// This is what lets `~` look at an id.
impl Index<TypeId> for Subtyping<'_> {
    type Output = Type;

    fn index(&self, id: TypeId) -> &Type {
        &self.arena.types[id]
    }
}

impl Subtyping<'_> {
    fn clash(&self, sub: TypeId, sup: TypeId) -> String {
        format!("{} is not a subtype of {}", self.arena.show(sub), self.arena.show(sup))
    }
}
