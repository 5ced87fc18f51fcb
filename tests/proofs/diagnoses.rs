//! What a diagnosis reports, for each way in which a judgment can fail.

use std::cell::Cell;
use std::sync::Mutex;

use corules::prelude::*;
use corules::{Diagnosis, Limit};

fn lines<G>(diagnosis: Result<Diagnosis<G>, Undecided>) -> Vec<String> {
    diagnosis.unwrap().iter().map(ToString::to_string).collect()
}

#[test]
fn a_text_runs_only_for_a_failure_that_is_explained() {
    corules! {
        struct Texts { worded: Cell<u32> }

        inductive half(n: u32) -> u32;
        rule any: half(n) -> m where exists m in [n / 2, n.div_ceil(2)];

        inductive fine(n: u32);
        rule all: fine(n) where
            if n < 100 else self.word(n - 100),
            half(n) -> 2 at self.word(0) else self.word(n),
            exists m in 0..n else self.word(1),
            if m * m == n;
    }
    impl Texts {
        fn word(&self, n: u32) -> u32 {
            self.worded.update(|count| count + 1);
            n
        }
    }
    let mut texts = Texts { worded: Cell::new(0) }.solver();
    assert!(texts.fine(4).prove().unwrap().holds() && !texts.fine(7).holds().unwrap());
    assert_eq!((lines(texts.fine(4).diagnose()).len(), texts.as_system().worded.get()), (0, 0));
    assert_eq!(lines(texts.fine(105).diagnose()), ["5"]);
    assert_eq!(lines(texts.fine(7).diagnose()), ["0: 7", "1"]);
    assert_eq!(lines(texts.fine(9).diagnose()), ["0: 9"]);
}

#[test]
fn a_text_leaves_the_variables_as_they_were() {
    corules! {
        struct Words;

        inductive short(word: String) else shout(&word) + &word;
        rule any: short(word) where if word.len() < 3;

        inductive all(words: Vec<String>);
        rule each: all(words) where forall (mut copy, word) in words.iter().cloned().zip(&words) {
            if shout(word) != "NO" else shout(word),
            short(copy) at format_args!("{}", { copy.push('?'); copy })
        };
    }
    fn shout(word: &str) -> String {
        word.to_uppercase()
    }
    let words = ["no", "ok", "long"].map(String::from).to_vec();
    assert_eq!(lines(Words.solver().all(words).diagnose()), ["NO", "long?: LONGlong"]);
}

#[test]
fn it_goes_past_a_premise_only_if_that_binds_nothing() {
    corules! {
        struct Terms;

        inductive length(word: String) -> usize;
        rule some: length(word) -> word.len() where if !word.is_empty() else "empty";

        inductive pair(a: String, b: String);
        rule tested: pair(a, b) where length(a) -> 1..3 at "({a})", length(b) -> n at "({b})", if n < 3 else "long {b}";
        inductive guarded(a: String);
        rule silent: guarded(a) where length(a) -> 1..3, if false else "reached";
    }
    let mut terms = Terms.solver();
    let mut pair = |a: &str, b: &str| lines(terms.pair(a.into(), b.into()).diagnose());
    assert_eq!(pair("", "xyz"), ["long xyz", "(): empty"]);
    assert_eq!(
        pair("abc", ""),
        [r#"(abc): pair("abc", ""): `length(a) -> 1..3` does not match length("abc") -> 3"#, "(): empty"]
    );
    assert_eq!(lines(terms.guarded(String::new()).diagnose()), ["empty"]);
}

#[test]
fn an_attempt_that_only_leads_back_ranks_last() {
    corules! {
        struct Equal;

        inductive same(a: u8, b: u8);
        rule again: same(a, b) where if true, if true, same(a, b);
        rule swapped: same(a, b) where if true, same(b, a) at "swapped";
        rule plainly: same(a, b) where if a == b else "{a} is not {b}";

        inductive leaves(n: usize) else "a dead end";
        rule step: leaves(n) where exists m in [&[1][..], &[0, 1, 2], &[]][n], leaves(*m) at "→{m}";
    }
    let mut equal = Equal.solver();
    assert_eq!(lines(equal.same(1, 2).diagnose()), ["1 is not 2"]);
    assert_eq!(lines(equal.leaves(0).diagnose()), ["→1→2: a dead end"]);
}

#[test]
fn a_cycle_is_one_fault() {
    corules! {
        struct Cycles;

        #[notation("{x} ∈ {xs:?}")]
        inductive member(x: u32, xs: Colist<u32>);
        rule head: member(x, ~Cons(x, _));
        rule tail: member(x, ~Cons(_, xs)) where member(x, xs);

        inductive ends(n: u32) else "{n} does not end";
        rule all: ends(n) where ends((n + 1) % 3), if n != 2 else "bad {n}";

        flexible stops(n: u32);
        rule next: stops(n) where if n < 9 else "too far", forall m in [n + 1, n / 5 * 5] { stops(m % 5 + n / 5 * 5) };
        corule high: stops(5..);

        #[notation("max {xs:?} = {output:?}")]
        flexible max(xs: Colist<u32>) -> u32;
        rule tail: max(~Cons(x, xs)) -> x.max(y) where max(xs) -> y;
        corule head: max(~Cons(x, _)) -> x;
    }
    let (mut cycles, xs) = (Cycles.solver(), Colist::cycle([1, 2]));
    assert_eq!(lines(cycles.member(3, xs.clone()).diagnose()), ["3 ∈ [(1, 2)…] has only circular support"]);
    assert_eq!(lines(cycles.ends(0).diagnose()), ["0 does not end", "bad 2"]);
    assert_eq!(lines(cycles.stops(0).diagnose()), ["stops(0) has no finite derivation, even with the corules"]);
    assert_eq!(lines(cycles.stops(5).diagnose()), ["too far"]);
    let [other] = &lines(cycles.max(xs).is(3).diagnose())[..] else { panic!("one fault") };
    assert!(
        other.starts_with("max [(1, 2)…] = Some(3): ") && other.ends_with("output, max [(1, 2)…] = Some(2)"),
        "{other}"
    );
}

#[test]
fn a_fault_knows_its_goal_path_and_place() {
    corules! {
        struct Places;

        inductive never(n: u8);
        inductive twice(n: u8);
        rule both: twice(n) where never(n) at "a\n", never(n) at "b", forall m in [4, 5] { if m < n };
    }
    let diagnosis = Places.solver().twice(1).diagnose().unwrap();
    let expected = "\
twice(1): for item 0 = 4, `if m < n` is not met
twice(1): for item 1 = 5, `if m < n` is not met
a\\n: no rule matches never(1)
b: no rule matches never(1)";
    assert_eq!(diagnosis.to_string(), expected);
    let last = diagnosis.into_iter().next_back().unwrap();
    assert_eq!(last.path(), [&PlacesGoal::Twice { n: 1 }, &PlacesGoal::Never { n: 1 }]);
    assert_eq!(
        (last.at().text(), last.at().line()),
        ("never(n)", crate::line_of(include_str!("diagnoses.rs"), "rule both"))
    );
    let alone = Places.solver().never(1).diagnose().unwrap();
    assert_eq!(alone.iter().map(|fault| fault.at().text()).collect::<Vec<_>>(), ["inductive never(n: u8)"]);
}

#[test]
fn ties_are_broken_further_down_also_within_an_item() {
    corules! {
        struct Chains;

        coinductive chain(len: u8);
        rule link: chain(len @ 1..) where chain(len - 1) at len;
        coinductive each(rows: Vec<[u8; 2]>);
        rule all: each(rows) where forall row in rows { exists len in row, chain(len) at "{len}:" };
    }
    let trails =
        |rows| Vec::from_iter(Chains.solver().each(rows).diagnose().unwrap().iter().map(|fault| fault.trail()));
    assert_eq!(trails(vec![[0, 0], [2, 4]]), ["0:", "4:4321"]);
    assert_eq!(trails(vec![[3, 2]]), ["3:321"]);
}

#[test]
fn looking_further_ends_at_a_limit_and_holds_no_lock_meanwhile() {
    corules! {
        struct Endless { lock: Mutex<u64> }

        coinductive deep(n: u64);
        rule next: deep(n) where forall m in [0] { if m > n else "no" }, let step = *self.lock.lock().unwrap(), deep(n + step);
        coinductive wide();
        rule all: wide() where forall n in 0_u64.. { if n < 3 };
    }
    let mut endless =
        Endless { lock: Mutex::new(1) }.solver().with_limits(Limits::default().judgments(200).memory(1 << 20));
    assert!(!endless.deep(0).holds().unwrap() && !endless.wide().holds().unwrap());
    let last_limit = |diagnosis: Diagnosis<_>| diagnosis.iter().last()?.undecided()?.limit();
    assert_eq!(last_limit(endless.deep(0).diagnose().unwrap()), Some(Limit::Judgments(200)));
    assert_eq!(last_limit(endless.wide().diagnose().unwrap()), Some(Limit::Memory(1 << 20)));
}

#[test]
fn a_long_trail_needs_no_stack_and_linearly_many_steps() {
    corules! {
        struct Ring;

        inductive ends(n: u32);
        rule next: ends(n) where exists m in [n, 0, n + 1], ends(m.min(LEN)) at ".";
        rule last: ends(LEN) where if false else "the end";
    }
    const LEN: u32 = 30_000;
    let work = || {
        let mut ring = Ring.solver().with_limits(Limits::default().steps(u64::from(100 * LEN)));
        let diagnosis = ring.ends(0).diagnose().unwrap();
        assert!(diagnosis.to_html().contains("the end"));
        diagnosis.to_string()
    };
    let text = std::thread::Builder::new().stack_size(1 << 18).spawn(work).unwrap().join().unwrap();
    assert!(text == format!("{}: the end", ".".repeat(LEN as usize)), "{text:.100}");
}

#[test]
fn a_forall_that_yields_reports_each_item_once_and_never_a_short_list() {
    corules! {
        struct Rows;

        coinductive small(n: u8) else "{n} is large";
        rule digit: small(0..10);
        rule row: small(100) where
            let all = forall n in [1, 20, 30] { small(n) at "[{n}]", small(n + 5) else "{n} + 5" } yield n,
            if all.len() < 3 else "{all:?}";
        rule gap: small(101) where
            let all = forall n in [1, 20] { if n < 10 else "no {n}" } yield n,
            if all[1] > 0;
        rule either: small(102) where
            let all = forall n in [1] { exists m in [n, 20], small(m) else "not {m}" } yield m,
            if all == [20], if true, if true;

        #[join(u8::min)]
        inductive cheapest(n: u8) -> u8;
        rule base: cheapest(0) -> cost where exists cost in [5, 3];
        rule step: cheapest(n @ 1..) -> cost + 1 where cheapest(n - 1) -> cost at "<", if cost < 4 else "{cost} is dear";
        inductive priced(n: u8);
        rule one: priced(n) where let all = answers cheapest(n), if all.len() == 1 else "no price";
    }
    let mut rows = Rows.solver();
    let expected = ["20 + 5", "30 + 5", "[1, 20, 30]", "[20]: 20 is large", "[30]: 30 is large"];
    assert_eq!(lines(rows.small(100).diagnose()), expected);
    assert_eq!(lines(rows.small(101).diagnose()), ["no 20"]);
    assert_eq!(lines(rows.small(102).diagnose()), ["not 20"]);
    assert_eq!(lines(rows.cheapest(3).diagnose()), ["<: 4 is dear"]);
    assert!(lines(rows.cheapest(1).is(6).diagnose()).concat().ends_with("another output, cheapest(1) -> 4"));
    assert_eq!(
        (lines(rows.priced(1).diagnose()).len(), lines(rows.priced(2).diagnose())),
        (0, vec!["no price".to_owned()])
    );
}
