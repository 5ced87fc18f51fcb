//! When a user has a relation to an object.

use std::rc::Rc;

use corules::prelude::*;

use super::definition::Expr::{self, And, ButNot, Direct, Inherited, Or, Relation};
use super::explain::Reason;
use super::model::Model;
use super::tuple::{Name, Object, Tuple, User};

corules! {
    pub struct Access { pub model: Model }

    type Fault = Reason;

    /// Every tuple. It has no output, so a check in a team of a million never lists the members.
    fact stored(object: Object, relation: Name, user: User);
    /// The tuples that name a userset, and those that name one object, again: rules must list these.
    fact userset(object: Object, relation: Name) -> (Object, Name);
    fact link(object: Object, relation: Name) -> Object;

    /// Inductive, because teams that only contain each other have no members.
    inductive has(object: Object, relation: Name, user: User) else Reason::Lacks(object, relation);
    rule defined: has(o, r, u) where let Some(expr) = self.model.definition(&o.kind, &r), meets(o, Rc::clone(expr), u);
    rule itself: has(o, r, User::Userset(o, r));

    /// Well-founded, because what a definition excludes may rest on that definition.
    #[well_founded]
    inductive meets(object: Object, #[by_address] expr: Rc<Expr>, user: User) else Reason::Unmet(object, expr);
    rule direct: meets(o, ~Direct(r, _), u) where stored(o, r, u) else Reason::NoTuple(o, r);
    rule wildcard: meets(o, ~Direct(r, _), User::One(u)) where
        stored(o, r, User::Wildcard(u.kind)) else Reason::NoTuple(o, r);
    rule group: meets(o, ~Direct(r, _), u) where userset(o, r) -> (group, q) else Reason::NoTuple(o, r), has(group, q, u);
    rule relation: meets(o, ~Relation(r), u) where has(o, r, u);
    rule inherited: meets(o, ~Inherited(r, via), u) where
        link(o, via) -> parent else Reason::NoParent(o, via), has(parent, r, u);
    rule any: meets(o, ~Or(parts), u) where exists part in parts.iter(), meets(o, Rc::clone(part), u);
    rule all: meets(o, ~And(parts), u) where forall part in parts.iter() { meets(o, Rc::clone(part), u) };
    rule except: meets(o, ~ButNot(base, excluded), u) where
        meets(o, base, u), !meets(o, excluded, u) else Reason::Excluded(o, excluded);
}

impl AccessSolver {
    pub fn grant(&mut self, tuple: &Tuple) {
        let Tuple { object, relation, user } = tuple.clone();
        self.insert(Stored::new(object.clone(), relation.clone(), user.clone()));
        match user {
            User::One(other) => _ = self.insert(Link::new(object, relation, other)),
            User::Userset(group, name) => _ = self.insert(Userset::new(object, relation, (group, name))),
            User::Wildcard(_) => {}
        }
    }

    /// Gives whether the tuple was there.
    pub fn revoke(&mut self, tuple: &Tuple) -> bool {
        let Tuple { object, relation, user } = tuple.clone();
        let was_stored = self.remove(&Stored::new(object.clone(), relation.clone(), user.clone()));
        match user {
            User::One(other) => _ = self.remove(&Link::new(object, relation, other)),
            User::Userset(group, name) => _ = self.remove(&Userset::new(object, relation, (group, name))),
            User::Wildcard(_) => {}
        }
        was_stored
    }
}
