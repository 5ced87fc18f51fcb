//! What is the maximum of 1, 2, 1, 2, …? The same two rules, under three interpretations.

use corules::prelude::*;

corules! {
    pub struct Maximum;

    /// Finite proofs only, so an infinite list has no maximum.
    inductive by_induction(xs: Colist<u32>) -> u32;
    rule last: by_induction(~Cons(x, ~Nil)) -> x;
    rule step: by_induction(~Cons(x, xs)) -> x.max(y) where by_induction(xs) -> y;

    /// Infinite proofs too, so any upper bound will do. With no end to compute it from, the candidate is an input.
    coinductive by_coinduction(xs: Colist<u32>, max: u32);
    rule last: by_coinduction(~Cons(x, ~Nil), x);
    rule step: by_coinduction(~Cons(x, xs), max) where exists y in 0..=max, if x.max(y) == max, by_coinduction(xs, y);

    /// Infinite proofs, but only of what the corule can propose: an element of the list.
    flexible max_elem(xs: Colist<u32>) -> u32;
    rule last: max_elem(~Cons(x, ~Nil)) -> x;
    rule step: max_elem(~Cons(x, xs)) -> x.max(y) where max_elem(xs) -> y;
    corule head: max_elem(~Cons(x, _)) -> x;
}

fn main() -> Result<(), Undecided> {
    let mut solver = Maximum.solver();
    let row = |[list, inductive, coinductive, flexible]: [&str; 4]| {
        println!("{list:<17}{inductive:<12}{coinductive:<24}{flexible}");
    };

    row(["maximum of", "inductive", "coinductive (up to 6)", "with the corule"]);
    for xs in [Colist::from([1, 3, 2]), Colist::cycle([1, 2]), Colist::lasso([4], [1, 2])] {
        let inductive = solver.by_induction(xs.clone()).answers()?;
        let mut coinductive = Vec::new();
        for max in 0..=6 {
            if solver.by_coinduction(xs.clone(), max).holds()? {
                coinductive.push(max);
            }
        }
        let flexible = solver.max_elem(xs.clone()).answers()?;
        row([&format!("{xs:?}"), &listed(&inductive), &listed(&coinductive), &listed(&flexible)]);
    }
    println!("\nOn an infinite list, induction proves too little and coinduction too much. One corule gets it right.");

    for max in [2, 3] {
        println!("\nIs it {max}?\n{}", solver.max_elem(Colist::cycle([1, 2])).is(max).prove()?);
    }
    Ok(())
}

fn listed(answers: &[u32]) -> String {
    answers.iter().map(u32::to_string).reduce(|all, next| format!("{all}, {next}")).unwrap_or("none".into())
}
