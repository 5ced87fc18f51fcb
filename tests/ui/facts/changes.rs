use corules::prelude::*;

corules! {
    struct Rules;

    fact marked(node: u32);

    inductive seen(node: u32);
    rule by_mark: seen(n) where marked(n);
}

corules! {
    struct Other;

    fact open(door: u32);
}

fn main() {
    let mut solver = Rules.solver();
    solver.insert(Seen::new(0));
    
    solver.set(Open::new(0));
}
