//! An input with `#[by_address]` or `#[key(…)]` is compared and hashed by that alone.

use std::cell::OnceCell;
use std::collections::HashSet;
use std::fmt::{self, Debug};
use std::rc::Rc;
use std::sync::Arc;

use corules::prelude::*;

use crate::{Test, sorted};

/// It is neither `Clone`, `Eq` nor `Hash`.
struct Node {
    weight: f32,
    next: OnceCell<&'static Node>,
}

impl Debug for Node {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "<{}>", self.weight)
    }
}

fn ring(weights: &[f32]) -> &'static [Node] {
    let nodes: &[Node] = Vec::from_iter(weights.iter().map(|&weight| Node { weight, next: OnceCell::new() })).leak();
    for (node, next) in nodes.iter().zip(nodes.iter().cycle().skip(1)) {
        node.next.get_or_init(|| next);
    }
    nodes
}

corules! {
    struct Rings;

    #[notation("from {node:?}")]
    coinductive light(#[by_address] node: &'static Node);
    rule step: light(node) where
        if node.weight < 1.0 else "{node:?} is heavy",
        forall &next in node.next.get() { light(next) at ".next" };

    inductive weights(#[by_address] node: &'static Node) -> u32;
    rule here: weights(node) -> node.weight as u32;
    rule later: weights(node) -> weight where exists &next in node.next.get(), weights(next) -> weight;
}

#[test]
fn a_cycle_of_references_is_proved_verified_and_diagnosed() -> Test {
    let mut rings = Rings.solver();
    let nodes = ring(&[0.5, 0.5, 0.5]);
    let proof = rings.light(&nodes[1]).prove()?.into_result().expect("all are light");
    assert!(std::ptr::eq(proof.judgment().node, &nodes[1]));
    assert_eq!((proof.subproofs().count(), rings.verify(&proof).is_ok()), (3, true));
    assert_eq!(rings.light(&ring(&[0.5, 2.0])[0]).diagnose()?.to_string(), ".next: <2> is heavy");
    assert_eq!(sorted(rings.weights(&ring(&[3.0, 1.0, 2.0])[0]).answers()?), [1, 2, 3]);
    Ok(())
}

#[test]
fn judgments_and_goals_compare_by_the_key() {
    let [one, twin] = ring(&[0.5, 0.5]) else { unreachable!() };
    assert_eq!(HashSet::from([one, twin, one].map(Light::new)).len(), 2);
    assert_eq!(HashSet::from([(one, 1), (one, 2), (one, 1)].map(|(node, n)| Weights::new(node, n))).len(), 2);
    assert_eq!(HashSet::from([one, twin, one].map(|node| RingsGoal::Light { node })).len(), 2);
    assert_eq!(Light::new(one).to_string(), "light(<0.5>)");
}

#[test]
fn verify_tells_equal_values_at_two_addresses_apart() {
    corules! {
        struct Tails;

        inductive ends(#[by_address] items: &'static [u8]);
        rule empty: ends([]);
        rule tail: ends([_, tail @ ..]) where ends(tail);
    }
    static ITEMS: [u8; 3] = [7; 3];
    let from =
        |tail| Derivation::new(Ends::new(&ITEMS[..1]), EndsInd::Tail(Derivation::new(Ends::new(tail), EndsInd::Empty)));
    assert!(Tails.solver().verify(&from(&ITEMS[1..1])).is_ok());
    assert!(Tails.solver().verify(&from(&ITEMS[2..2])).is_err());
}

#[test]
fn a_slice_and_its_prefix_are_different_inputs() -> Test {
    type Text = Arc<str>;

    corules! {
        struct Lengths<'a>(&'a [u8]);

        inductive odd(#[by_address] items: &'a [u8]);
        rule longer: odd([rest @ .., _]) where if rest.len() < self.0.len(), even(rest);

        inductive even(#[by_address] items: &'a [u8]);
        rule empty: even([]);
        rule longer: even([rest @ .., _]) where odd(rest);

        inductive same(#[by_address] a: Text, #[by_address] b: Text);
        rule repeated: same(text, text);
    }
    let items = [0; 3];
    let mut lengths = Lengths(&items).solver();
    assert!(lengths.odd(&items).holds()? && !lengths.odd(&items[..2]).holds()?);
    // A repeated variable uses the type's own `==`.
    assert!(lengths.same("a".into(), "a".into()).holds()? && !lengths.same("a".into(), "b".into()).holds()?);
    Ok(())
}

#[test]
fn a_freed_address_inherits_no_verdict() -> Test {
    corules! {
        struct Parity;

        inductive even(#[by_address] n: Rc<u32>);
        rule remainder: even(~n) where if n % 2 == 0;
    }
    let mut parity = Parity.solver();
    for n in 0..200 {
        assert_eq!(parity.even(Rc::new(n)).holds()?, n % 2 == 0);
    }
    Ok(())
}

#[derive(Clone, Debug)]
struct Name {
    text: String,
    line: f64,
}

#[test]
fn a_key_may_borrow_and_leave_parts_out() -> Test {
    corules! {
        struct Aliases;

        coinductive loops(#[key(|name| name.text.as_str())] name: Name);
        rule swap: loops(Name { text, line }) where loops(Name { text: text.chars().rev().collect(), line: line + 1.0 });

        #[join(usize::max)]
        inductive longest(#[key(String::len)] text: String, limit: usize) -> usize;
        rule own: longest(text, _) -> text.len();
        rule more: longest(text, limit) -> n where
            exists end in ["a", "b"], if text.len() < limit, longest(text + end, limit) -> n;
    }
    let mut aliases = Aliases.solver().with_limits(Limits::default().judgments(500));
    let proof = aliases.loops(Name { text: "ab".into(), line: 1.0 }).prove()?.into_result().expect("it is a cycle");
    assert_eq!((proof.subproofs().count(), aliases.verify(&proof).is_ok()), (2, true));
    assert_eq!(aliases.longest(String::new(), 40).answers()?, [40]);
    Ok(())
}

#[test]
fn a_key_may_use_the_generics_of_the_struct() -> Test {
    trait Modulus {
        const OF: u32;
    }

    impl Modulus for () {
        const OF: u32 = 4;
    }

    corules! {
        struct Clock<M: Modulus, T: Clone + Debug, const N: u32>(M, T);

        coinductive ticks(#[key(|n| n % M::OF)] n: u32, #[key(|_| ())] note: T);
        rule next: ticks(n, note) where ticks(n + 1, note);

        coinductive tocks(#[key(Self::hour)] n: u32);
        rule next: tocks(n) where tocks(n + 1);
    }

    impl<M: Modulus, T: Clone + Debug, const N: u32> Clock<M, T, N> {
        fn hour(n: &u32) -> u32 {
            n % N
        }
    }

    let mut clock = Clock::<(), f32, 12>((), 0.0).solver();
    assert_eq!(clock.ticks(0, 0.5).prove()?.into_result().expect("it is a cycle").subproofs().count(), 4);
    assert_eq!(clock.tocks(0).prove()?.into_result().expect("it is a cycle").subproofs().count(), 12);
    Ok(())
}
