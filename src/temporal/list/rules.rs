//! What the operators on lists mean.

use std::fmt::Debug;
use std::hash::Hash;

use crate::prelude::*;
use crate::temporal::operator::Condition;

corules! {
    pub struct List<'a, T: Clone + Eq + Hash + Debug> {
        /// The first condition of `until` and `leads_to`.
        pub(super) given: Condition<'a, T>,
        pub(super) wanted: Condition<'a, T>,
    }

    /// Some element is wanted.
    inductive eventually(xs: Colist<T>);
    rule now: eventually(~Cons(x, _)) where if (self.wanted)(&x);
    rule later: eventually(~Cons(_, xs)) where eventually(xs);

    /// Every element is wanted.
    coinductive always(xs: Colist<T>);
    rule end: always(~Nil);
    rule next: always(~Cons(x, xs)) where if (self.wanted)(&x), always(xs);

    /// Infinitely many elements are wanted. The bound of each step leads to one of them.
    flexible infinitely_often(xs: Colist<T>);
    rule next: infinitely_often(~Cons(_, xs)) where infinitely_often(xs);
    corule co_now: infinitely_often(~Cons(x, _)) where if (self.wanted)(&x);

    /// All but finitely many elements are wanted.
    inductive eventually_always(xs: Colist<T>);
    rule now: eventually_always(xs) where always(xs);
    rule later: eventually_always(~Cons(_, xs)) where eventually_always(xs);

    /// Some element is wanted, and all before it meet the given condition.
    inductive until(xs: Colist<T>);
    rule now: until(~Cons(x, _)) where if (self.wanted)(&x);
    rule later: until(~Cons(x, xs)) where if (self.given)(&x), until(xs);

    /// At or after each element that meets the given condition, some element is wanted.
    coinductive leads_to(xs: Colist<T>);
    rule end: leads_to(~Nil);
    rule idle: leads_to(~Cons(x, xs)) where if !(self.given)(&x), leads_to(xs);
    rule triggered: leads_to(all @ ~Cons(x, xs)) where if (self.given)(&x), eventually(all), leads_to(xs);
}

/// A user's condition on two elements.
type Relation<'a, T, U> = Box<dyn Fn(&T, &U) -> bool + 'a>;

corules! {
    pub struct Pair<'a, T: Clone + Eq + Hash + Debug, U: Clone + Eq + Hash + Debug> {
        pub(super) related: Relation<'a, T, U>,
    }

    /// The lists are equally long, and their elements are related at each position.
    coinductive pointwise(xs: Colist<T>, ys: Colist<U>);
    rule end: pointwise(~Nil, ~Nil);
    rule next: pointwise(~Cons(x, xs), ~Cons(y, ys)) where if (self.related)(&x, &y), pointwise(xs, ys);
}
