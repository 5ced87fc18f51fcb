//! A `let` may shadow the variables that its value mentions.

use corules::prelude::*;

use crate::{Test, sorted};

#[test]
fn in_every_form_of_let() -> Test {
    corules! {
        struct Rules;

        inductive below(n: u8) -> u8;
        rule each: below(n) -> m where exists m in 0..n;

        inductive text(n: u8) -> String;
        rule plain: text(n) -> n where let n = n + 1, let n: u32 = n.into(), let n = format!("plain {n}");
        rule pattern: text(n) -> format!("pattern {n} {m}") where let m = 7, let Some((n, m)) = Some((m, n));
        rule borrowed: text(n) -> n.to_owned() where let n = format!(" borrowed {n} "), let n = n.trim();
        rule answers: text(n) -> format!("answers {n:?}") where let n = answers below(n);
        rule gathered: text(n) -> format!("gathered {n:?}") where let n = forall m in 0..n { let m = m * 5 } yield m;
    }
    let expected = ["answers [0, 1]", "borrowed 2", "gathered [0, 5]", "pattern 7 2", "plain 3"];
    assert_eq!(sorted(Rules.solver().text(2).answers()?), expected);
    Ok(())
}

#[test]
fn only_inside_a_forall_or_an_arm() -> Test {
    corules! {
        struct Rules;

        inductive kept(text: String) -> String;
        rule each: kept(text) -> text + "1" where forall _ in 0..2 { let text = text + "!", if text == "a!" };
        rule arm: kept(text) -> text + "2" where match text.len() { 1 => { let text = text + "!", if text == "a!" } _ => {} };
    }
    assert_eq!(sorted(Rules.solver().kept("a".into()).answers()?), ["a1", "a2"]);
    Ok(())
}

#[test]
fn an_output_is_compared_with_the_new_variable() -> Test {
    corules! {
        struct Rules;

        inductive double(n: u8) -> u8;
        rule zero: double(0) -> 0;
        rule more: double(n @ 1..) -> m where let n = n - 1, double(n) -> m, let m = m + 2;

        inductive agrees(n: u8);
        rule twice: agrees(n) where let m = n, let n = n * 2, double(m) -> n;
    }
    assert!(Rules.solver().agrees(3).holds()?);
    Ok(())
}

#[test]
fn the_text_of_a_let_sees_the_earlier_variable() -> Test {
    corules! {
        struct Rules;

        inductive zero(n: u8);
        rule split: zero(n) where let (n, ~0) = (n + 100, Box::new(n)) else "{n} is not zero", if n == 100;
    }
    assert!(Rules.solver().zero(0).holds()?);
    assert_eq!(Rules.solver().zero(1).diagnose()?.to_string(), "1 is not zero");
    Ok(())
}

#[test]
fn what_is_shadowed_is_moved() -> Test {
    struct Token(u8);

    fn next(token: Token) -> Token {
        Token(token.0 + 1)
    }

    corules! {
        struct Rules;

        inductive after(n: u8) -> u8;
        rule twice: after(n) -> token.0 where let token = Token(n), let token = next(token), let token = next(token);
    }
    assert_eq!(Rules.solver().after(1).answers()?, [3]);
    Ok(())
}
