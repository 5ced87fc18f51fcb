//! Generic structs, and the parameters that each generated type takes.

use std::fmt::Debug;
use std::hash::Hash;
use std::marker::PhantomData;

use corules::prelude::*;

use crate::{Test, sorted};

trait Key: Clone + Eq + Hash + Debug {}

impl<T: Clone + Eq + Hash + Debug> Key for T {}

trait Model {
    type State: Key;

    fn next(&self, state: &Self::State) -> Vec<Self::State>;
}

/// It has none of the traits that its states have.
struct Clock(u8);

impl Model for Clock {
    type State = u8;

    fn next(&self, state: &u8) -> Vec<u8> {
        vec![(state + 1) % self.0]
    }
}

#[test]
fn associated_types_need_no_bounds_on_their_parameter() -> Test {
    corules! {
        struct Explorer<'m, M, P> where M: Model + ?Sized, P: Fn(&M::State) -> bool { model: &'m M, is_safe: P }

        inductive reaches(from: M::State) -> <M as Model>::State;
        rule here: reaches(s) -> s;
        rule step: reaches(s) -> u where reaches(s) -> t, exists u in self.model.next(&t);

        coinductive safe(state: M::State);
        rule all: safe(s) where if (self.is_safe)(&s), forall t in self.model.next(&s) { safe(t) };
    }
    let model: &dyn Model<State = u8> = &Clock(3);
    let mut explorer = Explorer { model, is_safe: |s: &u8| *s < 3 }.solver();
    assert_eq!(sorted(explorer.reaches(1).answers()?), [0, 1, 2]);
    let witness: Witness<Safe<dyn Model<State = u8>>> = explorer.safe(2).prove()?.into_result().unwrap();
    let SafeStep::<dyn Model<State = u8>>::All(next) = witness.unfold();
    assert_eq!(*next[0].judgment(), Safe { state: 0 });
    explorer.verify(&witness).unwrap();
    Ok(())
}

#[test]
fn each_type_takes_exactly_what_it_needs() -> Test {
    corules! {
        struct Many<'a, 'b, A: Key, B: Key + From<C>, C, Item, const N: usize>
        where
            A: IntoIterator<Item = u8>,
        {
            seed: &'b B,
            rest: PhantomData<(&'a A, C, Item)>,
        }

        inductive plain(n: u8);
        rule negated: plain(n) where !bounded(self.seed.clone()), if n > 0;

        inductive borrowed(items: &'a [A]);
        rule any: borrowed(_);

        inductive bounded(b: B);

        inductive row(items: [u8; N]);
        rule full: row(items) where if items.len() == N, plain(1);

        inductive indirect();
        rule premise: indirect() where row([0; N]), borrowed(&[]);

        flexible admitted(text: &'b str);
        rule again: admitted(text) where admitted(text);
        corule start: admitted(_) where row([0; N]);

        inductive first(items: &'a [A], item: &'a A);
        rule head: first(items @ [item, ..], item) where borrowed(items);
    }
    type Bytes = Vec<u8>;
    let mut many = Many::<Bytes, u64, u8, (), 2> { seed: &1, rest: PhantomData }.solver();

    let _: (Plain, PlainInd) = (Plain { n: 1 }, PlainInd::Negated);
    let _: (Borrowed<'_, Bytes>, BorrowedInd) = (Borrowed { items: &[] }, BorrowedInd::Any);
    let _: Bounded<u64, u8> = Bounded::new(1);
    let _: First<'_, Bytes> = First { items: &[], item: &vec![] };
    let _: Option<(AdmittedInd<'_, 2>, AdmittedStep<'_, 2>, ManyGoal<'_, '_, Bytes, u64, u8, 2>)> = None;

    let proof: Derivation<Indirect<'_, Bytes, 2>> = many.indirect().prove()?.into_result().unwrap();
    let IndirectInd::<'_, Bytes, 2>::Premise(row, _) = proof.rule();
    let _: &RowInd = row.rule();
    assert_eq!(*row.judgment(), Row::<2> { items: [0, 0] });
    assert!(many.admitted("a").holds()?);
    Ok(())
}

#[test]
fn defaults_and_tuple_structs() -> Test {
    corules! {
        struct Repeat<T: Key = char, const N: usize = 2>(T) where T: Copy;

        inductive row() -> [T; N];
        rule fill: row() -> [self.0; N];
    }
    let mut repeat: RepeatSolver = Repeat('x').solver();
    assert_eq!(repeat.row().answers()?, [['x', 'x']]);
    Ok(())
}

#[test]
fn self_is_the_struct_in_bounds_signatures_and_expressions() -> Test {
    corules! {
        struct Doubling<T> where Self: Model, T: Copy { modulus: T }

        inductive after(state: <Self as Model>::State) -> Vec<<Self as Model>::State>;
        rule step: after(s) -> Self::next(self, &s);
    }
    impl Model for Doubling<u8> {
        type State = u8;

        fn next(&self, state: &u8) -> Vec<u8> {
            vec![state * 2 % self.modulus]
        }
    }
    let proof: Derivation<After<u8>> = Doubling { modulus: 5 }.solver().after(4).prove()?.into_result().unwrap();
    assert_eq!(proof.judgment().output, [3]);
    Ok(())
}

#[test]
fn lifetimes_and_unsized_parameters() -> Test {
    corules! {
        struct Table<'short, 'long: 'short, K: ?Sized + Eq + Hash + Debug> { rows: &'short [(&'long K, &'long K)] }

        inductive leads(from: &'long K) -> &'long K;
        rule row: leads(a) -> b where exists &(key, b) in self.rows, if key == a;
        rule further: leads(a) -> c where leads(a) -> b, leads(b) -> c;

        inductive passes(test: fn(&K) -> bool);
    }
    let rows = vec![("a", "b"), ("b", "c")];
    let verdict = Table { rows: &rows }.solver().leads("a").is("c").prove()?;
    let proof: Derivation<Leads<'_, 'static, str>> = verdict.into_result().unwrap();
    assert!(matches!(proof.rule(), LeadsInd::Further(..)));
    Ok(())
}
