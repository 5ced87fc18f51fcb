//! A variable may be used any number of times, in any expression.

use std::cell::RefCell;
use std::fmt::Write;

use corules::prelude::*;

use crate::{Test, sorted};

#[derive(Clone, PartialEq, Eq, Hash, Debug)]
struct Word {
    text: String,
}

impl Word {
    fn shouted(self) -> String {
        self.text.to_uppercase()
    }

    fn initial(&self) -> &str {
        &self.text[..1]
    }
}

fn length(text: String) -> usize {
    text.into_bytes().len()
}

macro_rules! joined {
    ($($part:expr),*) => { [$($part),*].concat() };
}

#[test]
fn in_arguments_receivers_and_places() -> Test {
    corules! {
        struct Uses;

        inductive text(word: Word) -> String;
        rule receiver: text(w) -> w.shouted() + &w.shouted() + w.initial() where if w.shouted() != w.text;
        rule field: text(w) -> w.text + &w.text where if length(w.text) == 2;
        rule shorthand: text(Word { text }) -> Word { text }.shouted() + &text;
        rule update: text(w) -> Word { ..w }.text + "." + &w.text;
        rule element: text(w) -> all[1] where let all = vec![w.text, "last".to_owned()], if length(all[0]) > 0;
        rule boxed: text(w) -> *b where let b = Box::new(w.text), if length(*b) > 0;
        rule matched: text(w) -> o.unwrap_or_default() + "?" where
            let o = Some(w.text), if match o { Some(s) => length(s) > 0, None => false }, if o.map(length) == Some(2);
    }
    let answers = Uses.solver().text(Word { text: "ab".into() }).answers()?;
    assert_eq!(sorted(answers), ["ABABa", "ABab", "ab", "ab.ab", "ab?", "abab", "last"]);
    Ok(())
}

#[test]
fn in_closures_and_loops() -> Test {
    corules! {
        struct Closures;

        inductive total(text: String) -> (&'static str, usize);
        rule plain: total(s) -> ("plain", (0..2).map(|_| length(s)).sum());
        rule consumed: total(s) -> ("consumed", (0..2).map(|_| s.into_bytes().len()).sum());
        rule moved: total(s) -> ("moved", f(1) + f(2) + length(s)) where let f = move |n: usize| n * length(s);
        rule captured: total(s) -> ("captured", f().len() + length(s)) where let f = move || format!("{s}!");
        rule lent: total(s) -> ("lent", n + f().len()) where let f = || format!("{s}!"), let n = length(s);
        rule nested: total(s) -> ("nested", (0..2).flat_map(|a| (0..2).map(move |b| a + b + s.len())).sum());
        rule shadowed: total(s) -> ("shadowed", [7].into_iter().map(|s: usize| s + 1).sum::<usize>() + length(s));
        rule looped: total(s) -> ("looped", { let mut n = 0; for _ in 0..3 { n += length(s); } n });
    }
    let expected = [
        ("captured", 7),
        ("consumed", 6),
        ("lent", 7),
        ("looped", 9),
        ("moved", 12),
        ("nested", 16),
        ("plain", 6),
        ("shadowed", 11),
    ];
    assert_eq!(sorted(Closures.solver().total("abc".into()).answers()?), expected);
    Ok(())
}

#[test]
fn in_macros() -> Test {
    corules! {
        struct Macros;

        inductive text(s: String) -> String;
        #[expect(clippy::useless_vec, reason = "it is what is tested")]
        rule list: text(s) -> vec![s, s, "1".to_owned()].join("") where if vec![s; 2].concat().len() == 2;
        rule format: text(s) -> format!("{s}{}{t}{n}", &s[..], n = 2) where let t = s;
        rule matches: text(s) -> s + "3" where if matches!(Some(s), Some(t) if t.len() == length(s));
        rule users: text(s) -> joined!(s, "4".to_owned()) where if joined!(s) == s;
        rule twice: text(s) -> joined!(s, s, s);
        rule changed: text(mut s) -> s where if write!(s, "{s}{s}!", s = "b").is_ok();
        rule repeated: text(s) -> (5..7).map(|n| joined!(s, n.to_string())).collect();
    }
    assert_eq!(sorted(Macros.solver().text("a".into()).answers()?), ["a3", "a4", "a5a6", "aa1", "aaa", "aaa2", "abb!"]);
    Ok(())
}

#[test]
fn a_mut_variable_changes_within_one_instance_only() -> Test {
    corules! {
        struct Changes;

        inductive ordered(items: Vec<u8>) -> Vec<u8>;
        rule in_place: ordered(mut items) -> { items.sort_unstable(); items };

        inductive first_two(items: Vec<u8>) -> (u8, u8);
        rule cursor: first_two(items) -> (a, b) where
            let mut rest = items.into_iter(), let Some(a) = rest.next(), let Some(b) = rest.next();

        inductive grown(items: Vec<u8>) -> Vec<u8>;
        rule each: grown(mut items) -> items where
            forall x in 0..2 { if { items.push(x); items.len() == 2 } },
            exists x in 1..3, let () = items.push(x);

        inductive count(n: u8) -> u8;
        rule zero: count(0) -> 0;
        rule one: count(0) -> 1;
        rule waiting: count(mut n @ 1..) -> { n += m; n } where count(0) -> m;
    }
    let mut changes = Changes.solver();
    assert_eq!(changes.ordered(vec![2, 1]).answers()?, [[1, 2]]);
    assert_eq!(changes.first_two(vec![4, 5, 6]).answers()?, [(4, 5)]);
    assert_eq!(sorted(changes.grown(vec![9]).answers()?), [[9, 1], [9, 2]]);
    assert_eq!(sorted(changes.count(5).answers()?), [5, 6]);
    Ok(())
}

#[test]
fn borrowing_across_an_output_of_the_same_group() -> Test {
    corules! {
        struct Splitter { separator: String }

        /// Each way of picking one letter from every part.
        inductive picks(text: String) -> String;
        rule empty: picks(text) -> text where if text.is_empty();
        rule part: picks(text) -> format!("{letter}{picked}{suffix}") where
            let suffix = "!".repeat(text.len() / 6).trim(),
            let separator = self.separator.as_str(),
            let Some((first, rest)) = text.split_once(separator),
            exists letter in first.split_inclusive(|_| true),
            picks(rest.to_owned()) -> picked,
            if first.contains(letter) && length(text) > rest.len();
    }
    let answers = Splitter { separator: ",".into() }.solver().picks("ab,cd,".into()).answers()?;
    assert_eq!(sorted(answers), ["ac!", "ad!", "bc!", "bd!"]);
    Ok(())
}

#[test]
fn variables_need_be_neither_clone_nor_debug() -> Test {
    struct Token(u32);

    impl Token {
        fn value(&self) -> u32 {
            self.0
        }

        fn spend(self) -> u32 {
            self.0
        }
    }

    corules! {
        struct Bank { log: RefCell<Vec<u32>> }

        inductive worth(n: u32) -> u32;
        rule borrowed: worth(n) -> t.spend() where let t = Token(n), if t.value() > 0, if t.0 < 9, if t.value() != 5;
        rule looped: worth(n) -> t.value() + k where let t = Token(n), exists k in [10, 20], if t.value() > 0;
        rule items: worth(n) -> 30 where forall t in [Token(n), Token(1)] { if t.spend() > 0 };
        rule guard: worth(_) -> log[0] where let log = self.log.borrow(), if log.last().is_some();
        rule closure: worth(n) -> f(50) + f(0) where let f: Box<dyn Fn(u32) -> u32> = Box::new(move |k| k + n);
        rule iterator: worth(n) -> k where let all: Box<dyn Iterator<Item = u32>> = Box::new(60..60 + n), exists k in all;
    }
    let answers = Bank { log: vec![40].into() }.solver().worth(1).answers()?;
    assert_eq!(sorted(answers), [1, 11, 21, 30, 40, 52, 60]);
    Ok(())
}
