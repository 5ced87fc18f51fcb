//! Streams and infinite trees of your own. A type implements `Observe`, and `~` patterns look inside it.

use corules::prelude::*;

/// The decimal digits of a fraction below one. Long division has finitely many states, so the stream is cyclic.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Digits(pub u32, pub u32);

impl Observe for Digits {
    type View = (u32, Digits);

    fn observe(&self) -> Self::View {
        let Digits(remainder, divisor) = *self;
        (remainder * 10 / divisor, Digits(remainder * 10 % divisor, divisor))
    }
}

/// An infinite binary tree, as one of some equations `tree = (label, left, right)`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Tree(pub &'static [(u32, usize, usize)], pub usize);

impl Observe for Tree {
    type View = (u32, Tree, Tree);

    fn observe(&self) -> Self::View {
        let Tree(equations, index) = *self;
        let (label, left, right) = equations[index];
        (label, Tree(equations, left), Tree(equations, right))
    }
}

corules! {
    pub struct Streams;

    /// Two streams are the same if no number of observations tells them apart.
    coinductive same_digits(xs: Digits, ys: Digits);
    rule step: same_digits(~(digit, xs), ~(digit, ys)) where same_digits(xs, ys);

    /// The digits that occur infinitely often.
    flexible recurring(xs: Digits) -> u32;
    rule step: recurring(~(_, xs)) -> digit where recurring(xs) -> digit;
    corule head: recurring(~(digit, _)) -> digit;
}

corules! {
    pub struct Trees;

    inductive contains(tree: Tree, label: u32);
    rule root: contains(~(label, _, _), label);
    rule below: contains(~(_, left, right), label) where exists child in [left, right], contains(child, label);

    coinductive all_positive(tree: Tree);
    rule node: all_positive(~(1.., left, right)) where all_positive(left), all_positive(right);

    coinductive has_positive_path(tree: Tree);
    rule node: has_positive_path(~(1.., left, right)) where exists child in [left, right], has_positive_path(child);

    /// Every path meets zero again and again.
    flexible zero_recurs(tree: Tree);
    rule node: zero_recurs(~(_, left, right)) where zero_recurs(left), zero_recurs(right);
    corule zero: zero_recurs(~(0, _, _));
}

pub const TREES: [(&str, Tree); 4] = [
    ("a = 1(b, a), b = 2(a, b)", Tree(&[(1, 1, 0), (2, 0, 1)], 0)),
    ("a = 1(b, a), b = 0(b, b)", Tree(&[(1, 1, 0), (0, 1, 1)], 0)),
    ("a = 2(b, b), b = 0(a, b)", Tree(&[(2, 1, 1), (0, 0, 1)], 0)),
    ("a = 0(b, b), b = 1(b, b)", Tree(&[(0, 1, 1), (1, 1, 1)], 0)),
];

fn main() -> Result<(), Undecided> {
    let yes_no = |holds| if holds { "yes" } else { "no" };

    let mut streams = Streams.solver();
    for digits @ Digits(numerator, divisor) in [Digits(1, 7), Digits(1, 12), Digits(3, 8)] {
        let mut recurring = streams.recurring(digits).answers()?;
        recurring.sort_unstable();
        println!("digits that recur for ever in {numerator}/{divisor}: {recurring:?}");
    }
    for (xs @ Digits(a, b), ys @ Digits(c, d)) in [(Digits(1, 7), Digits(3, 21)), (Digits(1, 7), Digits(16, 113))] {
        match streams.same_digits(xs, ys).prove()? {
            Verdict::Holds(_) => println!("{a}/{b} and {c}/{d} have the same digits"),
            Verdict::Fails(refutation) => println!("{a}/{b} and {c}/{d} differ at digit {}", refutation.path().len()),
        }
    }

    let mut trees = Trees.solver();
    println!("\n{:<27}{:<8}{:<15}{:<18}0 recurs on all paths", "tree a", "has 2", "all positive", "a positive path");
    for (equations, tree) in TREES {
        println!(
            "{equations:<27}{:<8}{:<15}{:<18}{}",
            yes_no(trees.contains(tree, 2).holds()?),
            yes_no(trees.all_positive(tree).holds()?),
            yes_no(trees.has_positive_path(tree).holds()?),
            yes_no(trees.zero_recurs(tree).holds()?),
        );
    }
    Ok(())
}
