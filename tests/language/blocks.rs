//! The forms that a block and its items may take.

use corules::prelude::*;

use crate::{Test, sorted};

#[test]
fn with_nothing_or_very_little() -> Test {
    corules! { #[derive(PartialEq, Debug)] struct Empty {} }
    corules! {
        struct Little;

        inductive never();
        coinductive never_ever(n: u8);
        inductive no_answer() -> u8;

        coinductive forever();
        rule again: forever() where forever();

        flexible only_bound();
        corule admitted: only_bound();
    }
    assert_eq!(Empty {}.solver().into_system(), Empty {});
    let mut little = Little.solver();
    assert!(!little.never().holds()? && !little.never_ever(0).holds()? && !little.only_bound().holds()?);
    assert_eq!(little.no_answer().answers()?, []);
    assert!(little.forever().prove()?.holds());
    Ok(())
}

#[test]
fn with_more_inputs_than_a_tuple_has_traits_for() -> Test {
    corules! {
        struct Offset(u8);

        inductive wide(
            a: u8, b: u8, c: u8, d: u8, e: u8, f: u8, g: u8, h: u8, i: u8, j: u8, k: u8, l: u8, m: u8,
        ) -> u8;
        rule ends: wide(a, _, _, _, _, _, _, _, _, _, _, _, m) -> a + m + self.0;
    }
    let proof = Offset(100).solver().wide(1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13).prove()?.into_result().unwrap();
    assert_eq!((proof.judgment().g, proof.judgment().output), (7, 114));
    Ok(())
}

#[test]
fn in_any_order_and_with_doc_comments() -> Test {
    corules! {
        /// Parity.
        struct Parity;

        /// Used before it is declared.
        rule succ: odd(n @ 1..) where even(n - 1);
        /// Odd numbers.
        inductive odd(
            /// The number.
            n: u8,
        );
        rule succ: even(n @ 1..) where odd(n - 1);
        inductive even(n: u8);
        #[allow(unused_variables)]
        rule zero: even(n @ 0);
    }
    assert!(Parity.solver().odd(7).holds()? && !Parity.solver().even(7).holds()?);
    Ok(())
}

#[test]
fn with_keywords_as_names() -> Test {
    corules! {
        struct Keywords;

        inductive r#type(r#in: u8) -> u8;
        rule r#fn: r#type(r#in @ 1..) -> r#in + r#in;
        rule if: r#type(0) -> 1;

        inductive exists(rule: u8);
        rule rule: exists(flexible) where exists rule in ::std::iter::once(flexible), r#type(rule) -> 4;

        inductive forall(n: u8);
        rule both: forall(n) where exists(n), exists (a, b) in [(n, n)], exists(a + b - n);
    }
    let mut keywords = Keywords.solver();
    let proof = keywords.r#type(0).prove()?.into_result().unwrap();
    assert!(matches!(proof.rule(), TypeInd::If) && proof.judgment().r#in == 0);
    assert_eq!(proof.judgment().to_string(), "type(0) -> 1");
    assert!(keywords.forall(2).holds()? && !keywords.forall(3).holds()?);
    Ok(())
}

#[test]
fn with_conditional_items() -> Test {
    corules! {
        struct Conditional;

        inductive value() -> u8;
        #[cfg(test)]
        rule kept: value() -> 1;
        #[cfg(not(test))]
        rule kept: value() -> missing();
        #[cfg(not(test))]
        rule dropped: value() -> 3 where !value(), gone();
        #[cfg(not(test))]
        coinductive gone(x: Missing);
    }
    corules! {
        #[cfg(not(test))]
        struct Conditional;

        inductive value(x: Missing);
    }
    let proof = Conditional.solver().value().prove()?.into_result().unwrap();
    let ValueInd::Kept = proof.rule();
    assert_eq!(proof.judgment().output, 1);
    Ok(())
}

#[test]
fn from_a_users_macro() -> Test {
    macro_rules! system {
        ($vis:vis $name:ident, $ty:ty, $start:pat, $step:expr, $kind:ident; $($more:tt)*) => {
            corules! {
                $vis struct $name { limit: $ty }

                $kind next(n: $ty) -> $ty;
                rule step: next(n @ $start) -> n + $step * 2 where if n < self.limit, if vec![$step * 2] == [6];
                $($more)*
            }
        };
    }
    system!(Walk, u8, 0 | 1, 1 + 2, inductive; rule jump: next(n) -> self.limit + n;);
    let mut walk = Walk { limit: 50 }.solver();
    assert_eq!(sorted(walk.next(1).answers()?), [7, 51]);
    assert_eq!(walk.next(2).answers()?, [52]);
    Ok(())
}

mod with_the_names_of_an_outer_block {
    use corules::prelude::*;

    corules! {
        struct Outer;
        inductive small(n: u8);
        rule zero: small(0);
    }

    mod inner {
        use super::*;

        corules! {
            struct Inner;
            inductive small(n: u8);
            rule one: small(1);
        }

        #[test]
        fn each_shadows_the_one_around_it() {
            corules! {
                struct Local;
                inductive small(n: u8);
                rule two: small(2);
            }
            let verdicts =
                |n| [Outer.solver().small(n).holds(), Inner.solver().small(n).holds(), Local.solver().small(n).holds()];
            assert_eq!(verdicts(1), [Ok(false), Ok(true), Ok(false)]);
        }
    }
}
