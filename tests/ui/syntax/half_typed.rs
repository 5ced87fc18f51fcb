use corules::prelude::*;

corules! {
    struct Graph { next: Vec<Vec<usize>>, goal: usize }

    inductive reach(n: usize);
    rule field: reach(n) where if n == self.;
    rule argument: reach(n) where reach(self.), if n > 0;
    rule items: reach(n) where forall &m in self.next[n]. { reach(m) };
    rule closure: reach(n) where if self.next.iter().any(|row| row.) else "not {n}";
    rule path: reach(n) where if n == usize::;
    rule operand: reach(n) where if n ==;
    rule inner: reach(n) where reach(n + );
    rule cast: reach(n) where if n == 1 as;

    inductive keyed(#[key(|row| row.)] row: Vec<usize>);
    inductive worded(n: usize) else self.;
}

fn main() {}
