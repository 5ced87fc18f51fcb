//! `type Fault`, `type Segment`, and the texts of `check!`, `fail!` and `warn!`.

use std::cell::Cell;
use std::fmt;
use std::rc::Rc;

use corules::prelude::*;

/// It is not `Clone`, `Send` or `Debug`.
#[derive(PartialEq)]
enum Why {
    Odd(Rc<u32>),
    Other(String),
}

impl From<u32> for Why {
    fn from(n: u32) -> Self {
        Why::Odd(Rc::new(n))
    }
}

impl From<String> for Why {
    fn from(text: String) -> Self {
        Why::Other(text)
    }
}

impl fmt::Display for Why {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Why::Odd(n) => write!(f, "{n} is odd"),
            Why::Other(text) => f.write_str(text),
        }
    }
}

corules! {
    struct Rows(Vec<Vec<u32>>);

    /// The two lines may stand anywhere.
    type Fault = Why;

    inductive fine();
    rule all: fine() where forall (place, row) in (0_u8..).zip(&self.0) { forall &n in row { even(n) at place } };

    inductive even(n: u32);
    rule small: even(n @ ..100) where check!(n % 2 == 0, n), check!(n != 7, "{n} is {}", "unlucky");

    type Segment = u64;
}

#[test]
fn texts_are_converted_and_kept() -> Result<(), Undecided> {
    let mut rows = Rows(vec![vec![2], vec![7, 100]]).solver();
    let diagnosis = rows.fine().diagnose()?.clone();
    let values = Vec::from_iter(diagnosis.in_order().map(|fault| fault.value()));
    assert!(values == [Some(&Why::Odd(Rc::new(7))), Some(&Why::Other("7 is unlucky".into())), None]);
    assert!(diagnosis.in_order().all(|fault| fault.segments() == [&1_u64]));
    assert_eq!(format!("{diagnosis:#}"), "1: 7 is odd\n1: 7 is unlucky\n1: no rule matches even(100)");

    // The solver has kept no text, so it can move to another thread.
    let refutation = std::thread::spawn(move || match rows.even(3).prove() {
        Ok(Verdict::Fails(refutation)) => refutation.to_string(),
        _ => panic!("3 is odd"),
    });
    assert!(refutation.join().unwrap().contains("3 is odd"));
    Ok(())
}

corules! {
    struct Words { worded: Cell<u32> }

    inductive formats(name: String, width: usize);
    rule all: formats(name, width) where
        fail!("{{{name}}}"),
        fail!("{:>width$}|{}", name, name.len(),),
        fail!("{loud} {0}", width + 1, loud = name.to_uppercase()),
        warn!(name),
        check!(name.is_empty(), name + "!");

    inductive counts(n: u32);
    rule all: counts(n) where
        check!(n < 10, "{}", self.word()),
        if n < 20 else self.word(),
        notes(n) at "." else self.word(),
        match n { 15 => fail!(self.word()), _ => {} };

    inductive notes(n: u32);
    rule quiet: notes(..5);
    rule loud: notes(_) where warn!(self.word());

    inductive check(fail: u8, warn: bool) -> u8;
    rule warn: check(fail, warn) -> check where let check = fail + 1, if !warn, check!(check != 3, "{check} after {fail}");
    inductive warn(check: u8);
    rule fail: warn(fail) where check(fail, false) -> check, !check(check, true), warn!("{check}");
}

impl Words {
    fn word(&self) -> u32 {
        self.worded.replace(self.worded.get() + 1)
    }
}

#[test]
fn a_literal_takes_format_arguments_and_no_text_moves_a_variable() -> Result<(), Undecided> {
    let diagnosis = Words { worded: Cell::new(0) }.solver().formats("ab".into(), 4).diagnose()?;
    assert_eq!(diagnosis.to_string(), "{ab}\n  ab|2\nAB 5\nab!");
    assert_eq!(Vec::from_iter(diagnosis.warnings().map(|warning| warning.message())), ["ab"]);
    Ok(())
}

#[test]
fn no_message_runs_for_a_premise_that_holds() -> Result<(), Undecided> {
    let mut words = Words { worded: Cell::new(0) }.solver();
    assert!(words.counts(7).holds()? && !words.counts(15).holds()?);
    assert!(matches!(words.counts(7).prove()?, Verdict::Holds(_)));
    assert_eq!(words.counts(3).diagnose()?.warnings().count(), 0);
    assert_eq!(words.as_system().worded.get(), 0);

    // Only the `warn!` runs, though the rule above it is replayed too.
    assert_eq!(words.counts(7).diagnose()?.warnings().next().unwrap().to_string(), ".: 0");
    assert_eq!(words.as_system().worded.get(), 1);
    Ok(())
}

#[test]
fn the_words_are_not_reserved() -> Result<(), Undecided> {
    let mut words = Words { worded: Cell::new(0) }.solver();
    assert_eq!(words.warn(0).diagnose()?.warnings().next().unwrap().message(), "1");
    assert_eq!(words.warn(2).diagnose()?.to_string(), "3 after 2");
    Ok(())
}
