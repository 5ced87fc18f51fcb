use corules::prelude::*;

corules! {
    struct Rules;

    #[well_founded(stable)]
    inductive with_arguments(n: u32);
    rule not: with_arguments(n) where !with_arguments(n);

    #[well_founded = true]
    inductive with_a_value(n: u32);
    rule not: with_a_value(n) where !with_a_value(n);

    #[well_founded]
    #[well_founded]
    inductive twice(n: u32);
    rule not: twice(n) where !twice(n);

    inductive on_rule(n: u32);
    #[well_founded]
    rule not: on_rule(n) where !on_rule(n);

    #[well_founded]
    fact on_fact(n: u32);
}

fn main() {
    let _ = Rules.solver().twice(0).holds();
}
