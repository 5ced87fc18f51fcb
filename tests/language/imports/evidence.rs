//! Proofs, refutations, diagnoses and specifications go through to the lowest block.

use std::fmt;

use corules::Specification;
use corules::prelude::*;

type Test = Result<(), Box<dyn std::error::Error>>;

#[derive(Debug, PartialEq)]
struct TooLarge(u32);

#[derive(Debug, PartialEq)]
enum Problem {
    Digit(TooLarge),
    Empty,
}

impl From<TooLarge> for Problem {
    fn from(digit: TooLarge) -> Self {
        Problem::Digit(digit)
    }
}

impl fmt::Display for TooLarge {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} is too large", self.0)
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Problem::Digit(digit) => write!(f, "a digit: {digit}"),
            Problem::Empty => f.write_str("no digits"),
        }
    }
}

corules! {
    struct Digits { base: u32 }

    type Fault = TooLarge;
    type Segment = u8;

    #[notation(format!("{n} < {}", self.base))]
    inductive digit(n: u32);
    rule small: digit(n) where check!(n <= self.base, TooLarge(n)), if n != self.base;

    flexible largest(digits: Colist<u32>) -> u32;
    rule next: largest(~Cons(x, rest)) -> x.max(y) where digit(x), largest(rest) -> y;
    corule head: largest(~Cons(x, _)) -> x;
}

corules! {
    struct Numerals { digits: Digits }

    type Fault = Problem;
    type Segment = usize;

    extern digit(n: u32) in self.digits;
    extern largest(digits: Colist<u32>) -> u32 in self.digits;

    inductive numeral(digits: Vec<u32>);
    rule each: numeral(digits) where
        match digits.len() { 0 => warn!(Problem::Empty), _ => {} },
        forall (place, &n) in digits.iter().enumerate() { digit(n) at place };
}

corules! {
    struct Sums { numerals: Numerals }

    extern numeral(digits: Vec<u32>) in self.numerals;
    extern largest(digits: Colist<u32>) -> u32 in self.numerals;

    inductive sum(left: Vec<u32>, right: Vec<u32>);
    rule both: sum(left, right) where numeral(left) at "left ", numeral(right) at "right ";
}

fn numerals() -> Numerals {
    Numerals { digits: Digits { base: 8 } }
}

fn sums() -> SumsSolver {
    Sums { numerals: numerals() }.solver()
}

#[test]
fn a_proof_holds_the_types_of_each_block() -> Test {
    let mut sums = sums();
    let proof = sums.sum(vec![1, 7], vec![7]).prove()?.into_result().expect("it holds");
    let SumInd::Both(left, _) = proof.rule();
    let NumeralInd::Each(digits) = left.rule();
    assert_eq!(*digits[1].judgment(), Digit::new(7));
    assert_eq!(Vec::from_iter(proof.subproofs().judgments::<Digit>().map(|digit| digit.n)), [1, 7]);
    assert!(sums.show(&proof).to_string().contains("7 < 8") && sums.show(&proof).to_html().contains("7 \\u003c 8"));

    // Each part is a proof for the solver of its own block too.
    sums.verify(&proof)?;
    numerals().solver().verify(left)?;
    Digits { base: 8 }.solver().verify(&digits[1])?;

    sums.edit(|sums| sums.numerals.digits.base = 7);
    assert_eq!(sums.verify(&proof).unwrap_err().at().map(|at| at.text()), Some("if n != self.base"));
    Ok(())
}

#[test]
fn a_refutation_has_the_goals_of_each_block() -> Test {
    let mut sums = sums();
    let why = sums.sum(vec![1], vec![2, 9]).prove()?.into_result().unwrap_err();
    let digit = SumsGoal::Numerals(NumeralsGoal::Digits(DigitsGoal::Digit { n: 9 }));
    assert_eq!(
        Vec::from_iter(why.path().iter().map(|step| step.goal().to_string()))[1..],
        ["numeral([2, 9])", "digit(9)"]
    );
    assert_eq!(*why.root().goal(), digit);
    assert!(sums.show(&why).to_string().contains("9 < 8"));
    assert!(why.to_html().contains("digit(9)"));
    Ok(())
}

#[test]
fn texts_are_converted_by_each_block_on_their_way() -> Test {
    let diagnosis = numerals().solver().numeral(vec![1, 9]).diagnose()?;
    let faults = Vec::from_iter(diagnosis.iter().map(|fault| (fault.segments(), fault.value())));
    assert_eq!(faults, [(vec![&1], Some(&Problem::Digit(TooLarge(9))))]);

    let diagnosis = sums().sum(vec![], vec![9, 8]).diagnose()?;
    let lines = "right 0: a digit: 9 is too large\nright 1: 8 < 8: `if n != self.base` is not met";
    assert_eq!(diagnosis.to_string(), lines);
    assert_eq!(Vec::from_iter(diagnosis.warnings().map(ToString::to_string)), ["left : no digits"]);
    assert!(["a digit: 9 is too large", "no digits"].iter().all(|text| diagnosis.to_html().contains(text)));
    Ok(())
}

#[test]
fn a_specification_may_be_about_any_block() -> Test {
    let (mut sums, lists) = (sums(), || [[1, 2], [5, 3]].map(Colist::cycle));
    let first = |count| {
        let outputs = move |digits: Colist<u32>| Vec::from_iter(digits.iter().take(count).max().copied());
        Specification::new().outputs::<Largest>(lists(), outputs)
    };
    let witnesses = sums.bounded_coinduction::<Largest>(&first(2))?.into_result()?;
    assert_eq!(Vec::from_iter(witnesses.iter().map(|witness| witness.judgment().output)), [2, 5]);
    sums.verify(&witnesses[0])?;
    assert!(sums.check_sound(&first(1))?.into_result().is_err());

    let octal = |digits: Vec<u32>| digits.iter().all(|&digit| digit < 8);
    let numerals = Specification::new().holds_when::<Numeral>([vec![7], vec![8]], octal);
    sums.check_complete(&numerals)?.into_result()?;
    sums.check_closed(&numerals)?.into_result()?;

    let lazy = sums.lazy_witness(first(2), &Largest::new(Colist::cycle([1, 2]), 2))?;
    let LargestStep::Next(digit, rest) = lazy.unfold();
    assert_eq!((digit.judgment().n, rest.judgment().output), (1, 2));
    Ok(())
}
