//! What an `extern` and its field may look like.

use std::rc::Rc;
use std::sync::Arc;

use corules::prelude::*;

use crate::Test;
use shapes::{Leaf, Longer, Ready, Shapes, Tree, Unit};

mod shapes {
    use std::fmt::Debug;
    use std::hash::Hash;

    use corules::prelude::*;

    /// It is neither `Eq` nor `Hash`.
    #[derive(Debug)]
    pub struct Tree(pub f64, pub Vec<std::rc::Rc<Tree>>);

    corules! {
        pub struct Shapes<'a> { pub words: &'a [&'a str] }

        inductive leaf(#[by_address] tree: &'a Tree);
        rule bare: leaf(Tree(_, children)) where if children.is_empty();

        inductive longer(word: &'a str, than: &'a str);
        rule by_length: longer(a, b) where if a.len() > b.len();

        inductive ready();
        rule has_words: ready() where longer(self.words[0], "");

        inductive unit(n: u8) -> ();
        rule zero: unit(0) -> ();
    }

    corules! {
        pub struct Set<T: Copy + Eq + Hash + Debug, const N: usize>(pub [T; N]);

        inductive member() -> T;
        rule listed: member() -> item where exists item in self.0;
    }
}

corules! {
    /// Its lifetimes are not those of the other block.
    struct Forest<'s, 't> { r#in: &'s Shapes<'t> }

    extern leaf(tree: &'t Tree) in self.r#in;
    extern longer(word: &'t str, than: &'t str) in self.r#in;
    /// Its type borrows, since that of its premise does.
    #[name(Ready<'t>)]
    extern ready() in self.r#in;
    extern unit(n: u8) -> () in self.r#in;
    #[cfg(any())]
    extern absent() in self.nowhere;

    inductive shallow(#[by_address] tree: &'t Tree, name: &'t String);
    rule leaves: shallow(Tree(_, children), name) where
        ready(), unit(0) -> (), forall child in children { leaf(child) }, longer(name, "x"), !longer("x", name);
}

#[test]
fn arguments_coerce_and_keep_the_keys_of_their_block() -> Test {
    let (leaf, name) = (|| Rc::new(Tree(0.5, vec![])), "oak".to_owned());
    let (low, high) = (Tree(1.5, vec![leaf(), leaf()]), Tree(2.5, vec![Rc::new(Tree(1.5, vec![leaf()]))]));
    let mut forest = Forest { r#in: &Shapes { words: &["one"] } }.solver();
    assert!(forest.shallow(&low, &name).holds()? && !forest.shallow(&high, &name).holds()?);
    assert_eq!((forest.unit(0).answers()?, forest.unit(1).answers()?), (vec![()], vec![]));

    let why = forest.leaf(&high).prove()?.into_result().unwrap_err();
    assert!(matches!(why.root().goal(), ForestGoal::In(shapes::ShapesGoal::Leaf { tree }) if tree.0 > 2.0));
    Ok(())
}

corules! {
    /// It has no predicate of its own.
    struct Pair<const N: usize> { bytes: Arc<shapes::Set<u8, N>>, letters: Box<shapes::Set<char, 2>> }

    #[name(shapes::Member<u8>)]
    extern byte() -> u8 in self.bytes;
    #[name(shapes::Member<char>)]
    extern letter() -> char in self.letters;
}

#[test]
fn a_generic_block_is_imported_once_for_each_type() -> Test {
    let (bytes, letters) = (Arc::new(shapes::Set([3, 1, 3])), Box::new(shapes::Set(['a', 'b'])));
    let mut pair = Pair { bytes, letters }.solver();
    let answers = std::thread::spawn(move || Ok::<_, Undecided>((pair.byte().answers()?, pair.letter().answers()?)));
    assert_eq!(answers.join().unwrap()?, (vec![3, 1], vec!['a', 'b']));
    Ok(())
}

#[test]
fn both_blocks_may_stand_in_a_function_and_have_predicates_of_one_name() -> Test {
    corules! {
        struct Inner;

        #[name(InnerEven)]
        inductive even(n: u32);
        rule by_remainder: even(n) where if n % 2 == 0;
    }

    corules! {
        struct Outer { inner: Inner }

        #[name(InnerEven)]
        extern even_below(n: u32) in self.inner;

        coinductive even(n: u32);
        rule halves: even(n) where even_below(n), even(n / 2);
    }

    let mut outer = Outer { inner: Inner }.solver();
    assert!(outer.even(0).holds()? && !outer.even(4).holds()? && outer.even_below(4).holds()?);
    Ok(())
}
