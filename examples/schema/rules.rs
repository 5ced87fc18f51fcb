//! When a new schema accepts all that an old one does.
//!
//! Each rule is sound by itself: if its premises hold of a value and of what is inside that value, so does its
//! conclusion. Schemas may be recursive, so a proof may have cycles. Values are finite, so a cycle is sound if it steps
//! into the value, by induction on the value's depth. That is what the priority on `inside` says. Any other cycle
//! proves nothing.
//!
//! A constraint for which no rule applies is a fault, so nothing is passed over.

use std::ops::Index;
use std::rc::Rc;

use corules::prelude::*;

use super::cases::Cases;
use super::pairs::{self, Pair, Rivals};
use super::range::Bound;
use super::schema::Constraint::{self, *};
use super::schema::{All, Id, Kind};
use super::wording;

corules! {
    pub struct Comparison<'s> {
        pub cases: Cases<'s>,
    }

    /// The new file accepts all that the old one does, in each way to read the two.
    #[notation("{old_name} against {new_name}")]
    inductive compatible(old_name: String, new_name: String, roots: Vec<(Id, Id)>);
    rule by_reading: compatible(_, _, roots) where
        forall (old, new) in roots { within(All::one(old), All::one(new)) at "$" };

    /// Every value that `old` accepts, `new` accepts too.
    #[notation(self.against(&old, &new))]
    inductive within(old: All, new: All) else wording::LOOP;
    /// A diagnosis comes to this rule only if the other leads back to itself.
    rule unchanged: within(old, new) where includes(old, new) else wording::LOOP;
    rule by_case: within(old, new) where
        let (olds, news) = (self.cases.of_old(&old)?, self.cases.of_new(&new)?),
        let is_allowed = !news.is_empty(),
        forall case in olds.iter().map(Rc::as_ref) {
            let kinds = answers has_value(case.parts.clone()),
            if is_allowed || kinds.is_empty() else "is no longer allowed",
            let Rivals { kept, lost } = Rivals::of(case, &kinds, &news),
            forall (kind, rivals) in kept { exists rival in rivals, fits(kind, case.parts.clone(), rival) },
            check!(lost.is_empty(), "no longer accepts {}", wording::values(case, &lost))
        };

    /// The same for an item, a property or its name.
    #[priority(1)]
    #[notation(self.against(&old, &new))]
    coinductive inside(old: All, new: All);
    rule descend: inside(old, new) where within(old, new);

    /// The same for one case on each side, and for the values of one kind.
    #[notation(format!("{}: {}", wording::plural(kind), self.against(&old, &new)))]
    inductive fits(kind: Kind, old: All, new: All);
    rule by_constraint: fits(kind, parts, new_parts) where
        let (old, new) = (&*self.cases.get(&parts), &*self.cases.get(&new_parts)),
        forall (demand, is_met) in pairs::demands(kind, old, new) { check!(is_met, wording::demand(kind, &demand)) },
        forall Pair { step, old: a, new: b, is_doubtful } in pairs::contents(kind, old, new) {
            match is_doubtful {
                false => inside(a, b) at wording::step(step),
                true => inside(a, b) else wording::not_compared("patternProperties"),
            }
        },
        forall id in pairs::others(kind, old, new) {
            match &self[id] {
                AnyOf(_) | If { .. } => meets(kind, parts, id),
                _ => meets(kind, parts, id) else wording::unmet(old, &self.cases.arena[id]),
            }
        };

    /// The values of one kind in an old case meet one constraint.
    #[notation(format!("{}: {}", wording::plural(kind), self.against(&old, &All::one(constraint))))]
    inductive meets(kind: Kind, old: All, constraint: Id) else wording::LOOP;
    rule kept: meets(_, old, id) where includes(old, All::one(id)) else self.not_compared(id);
    /// A choice that was left in the new case.
    rule choice: meets(kind, old, id @ ~AnyOf(_)) where
        exists given in pairs::with_one_choice(&self.cases.get(&old)),
        within(self.only(kind, &given), All::one(id));
    /// Where the new condition holds, so does one of the old, or none; what is then known gives the new consequence.
    rule conditional: meets(kind, old, id @ ~If { condition, consequence, label }) where
        let given = self.only(kind, &old).and(*condition),
        exists known in self.cases.get(&old).conditionals().map(Some).chain([None]),
        forall (premise, _) in known { within(given, All::one(premise)) else self.not_compared(id) },
        within(given.ids().chain(known.map(|it| it.1)).collect(), All::one(*consequence)) at " ({label})";
    rule vacuous: meets(kind, old, id @ ~If { condition, .. }) where
        avoids(kind, old, *condition) else self.not_compared(id);
    rule exclusion: meets(kind, old, ~constraint @ NoneOf { .. }) where
        let case = self.cases.get(&old),
        forall other in constraint.excluded() {
            match pairs::may_overlap(kind, &case, &self.cases.of_old(&All::one(other))?) {
                true => avoids(kind, old, other),
                false => {}
            }
        };
    rule matching: meets(_, old, ~Pattern(pattern)) where
        if pairs::literal_matches(&self.cases.get(&old), pattern) == Some(true);
    /// For a lower bound no item may cease to match, and for an upper bound none may begin to.
    rule counted: meets(_, old, ~Contains { schema, count, .. }) where
        exists Contains { schema: known, count: known_count, .. } in self.cases.get(&old).constraints(),
        if count.contains(known_count),
        match count.min > Bound::count(0) { true => inside(All::one(*known), All::one(*schema)), false => {} },
        match count.max < Bound::Greatest { true => inside(All::one(*schema), All::one(*known)), false => {} };
    rule names: meets(_, old, ~PropertyNames(schema)) where
        inside(self.only(Kind::String, &self.cases.get(&old).property_names()), All::one(*schema));
    rule closed: meets(kind, old, ~Unevaluated { closed, .. }) where within(self.only(kind, &old), All::one(*closed));
    /// Whatever the old schema evaluates on some condition, the new one does on the same.
    rule evaluated: meets(kind, old, ~Unevaluated { closed, conditional, .. }) where
        exists Unevaluated { kind: known_kind, closed: known, conditional: known_conditional }
            in self.cases.get(&old).constraints(),
        if *known_kind == kind,
        includes(conditional.iter().copied().collect(), known_conditional.iter().copied().collect()),
        within(All::one(*known), All::one(*closed));

    /// No value of one kind in an old case meets a schema.
    inductive avoids(kind: Kind, old: All, schema: Id);
    rule disjoint: avoids(kind, old, schema) where !satisfiable(self.only(kind, &old).and(schema));
    /// The old case rules out a schema that accepts no less.
    rule excluded: avoids(kind, old, schema) where
        exists known in self.cases.get(&old).constraints().flat_map(Constraint::excluded),
        within(self.only(kind, &All::one(schema)), All::one(known));
    rule negated: avoids(kind, old, ~constraint @ NoneOf { .. }) where
        exists schema in constraint.excluded(),
        within(self.only(kind, &old), All::one(schema));

    /// Some value may meet these schemas. If this fails, none does. Inductive, since values are finite.
    inductive satisfiable(schemas: All);
    rule some_case: satisfiable(schemas) where
        exists case in self.cases.of_old(&schemas)?.iter(),
        has_value(case.parts.clone());

    /// The same for one case, with the kind of the value.
    inductive has_value(case: All) -> Kind;
    rule some_kind: has_value(parts) -> kind where
        let case = &*self.cases.get(&parts),
        exists kind in case.kinds(),
        forall schemas in case.contents(kind) { satisfiable(schemas) };

    /// Each of the `wanted` schemas is the same as one of the `given`.
    inductive includes(given: All, wanted: All);
    rule each: includes(given, wanted) where forall b in wanted.ids() { exists a in given.ids(), same(a, b) };

    /// Two schemas differ at most in annotations, and in where their references lead to find the same.
    coinductive same(a: Id, b: Id);
    rule alike: same(a, b) where
        let Some(pairs) = self.cases.arena[a].zip(&self.cases.arena[b]),
        forall (x, y) in pairs { same(x, y) };
}

impl Comparison<'_> {
    fn only(&self, kind: Kind, all: &All) -> All {
        all.and(self.cases.arena.only(kind))
    }

    fn not_compared(&self, constraint: Id) -> String {
        wording::not_compared(self.cases.arena[constraint].keyword)
    }

    fn against(&self, old: &All, new: &All) -> String {
        format!("{} against {}", self.cases.arena.place(old), self.cases.arena.place(new))
    }
}

impl Index<Id> for Comparison<'_> {
    type Output = Constraint;

    fn index(&self, id: Id) -> &Constraint {
        &self.cases.arena[id].constraint
    }
}
