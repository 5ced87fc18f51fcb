//! A variable that is cloned coerces as one that is moved.

use std::fmt::Display;
use std::rc::Rc;

use corules::prelude::*;

use crate::Test;

fn total(numbers: &[u32]) -> u32 {
    numbers.iter().sum()
}

fn width(text: &str) -> usize {
    text.len()
}

fn shown(value: Rc<dyn Display>) -> String {
    value.to_string()
}

fn apply(function: fn(&str) -> usize) -> usize {
    function("abc")
}

#[test]
fn at_every_use() -> Test {
    corules! {
        struct Rules<'a>(Vec<u32>, &'a String);

        inductive short(text: &'a str);
        rule width: short(text) where if text.len() < 3;

        inductive name() -> &'a str;
        rule looped: name() -> text where let text = self.1, exists _ in 0..2;

        inductive case(name: &'static str);
        rule looped: case("looped") where let xs = &self.0, forall &x in xs { if x < total(xs) };
        rule premise: case("premise") where let text = self.1, short(text), short(text), name() -> "ab";
        rule closure: case("closure") where let text = self.1, if (0..2).all(|n| n < width(text));
        rule typed: case("typed") where let text = self.1, let a: &str = text, if { let b: &str = text; a == b }, if text == a;
        #[expect(clippy::explicit_auto_deref, reason = "it is what is tested")]
        rule parts: case("parts") where
            let pair = (self.1, [&self.0]), let inner = &self.1, if width(pair.0) + width(*inner) == 4, if total(pair.1[0]) == 3;
        rule array: case("array") where let xs = &[1, 2], if total(xs) == total(xs);
        rule object: case("object") where let n = Rc::new(1), if shown(n) == shown(n);
        rule pointer: case("pointer") where let f = width, if apply(f) == apply(f);
    }
    let text = "ab".to_owned();
    let mut rules = Rules(vec![1, 2], &text).solver();
    for name in ["looped", "premise", "closure", "typed", "parts", "array", "object", "pointer"] {
        assert!(rules.case(name).holds()?, "{name}");
    }
    Ok(())
}

#[test]
fn a_clone_is_of_the_target_where_that_is_expected() -> Test {
    corules! {
        struct Rules(u8, Rc<u8>);

        inductive small(n: u8);
        rule below: small(n) where if n < 5;

        inductive all();
        rule looped: all() where
            let (near, far) = (&self.0, &self.1),
            let pair = (Box::new(1), 2),
            forall _ in 0..2 { small(near), small(far), small(pair.0), if u8::is_power_of_two(near) };
    }
    assert!(Rules(2, Rc::new(3)).solver().all().holds()?);
    assert!(!Rules(2, Rc::new(7)).solver().all().holds()?);
    Ok(())
}
