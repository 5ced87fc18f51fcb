//! A variable is cloned only where it is consumed and still needed.

use std::cell::Cell;

use corules::prelude::*;

use crate::Test;

thread_local!(static CLONES: Cell<u32> = const { Cell::new(0) });

#[derive(PartialEq, Eq, Hash, Debug)]
struct Counted(u32);

impl Clone for Counted {
    fn clone(&self) -> Self {
        CLONES.set(CLONES.get() + 1);
        Counted(self.0)
    }
}

impl Counted {
    fn get(&self) -> u32 {
        self.0
    }
}

fn consume(counted: Counted) -> bool {
    let Counted(n) = counted;
    n > 0
}

fn inspect(counted: &Counted) -> bool {
    counted.0 > 0
}

/// The clones that a query makes, which must hold.
fn clones_in(query: impl FnOnce() -> Result<bool, Undecided>) -> Result<u32, Undecided> {
    CLONES.set(0);
    assert!(query()?);
    Ok(CLONES.get())
}

#[test]
fn of_variables() -> Test {
    corules! {
        struct Rules;

        inductive case(name: &'static str);
        rule last: case("last") where let c = Counted(1), if inspect(&c), if consume(c);
        rule borrowed: case("borrowed") where
            let c = Counted(1), exists _ in 0..3,
            if c == c && c.0 == c.get() && matches!(c, Counted(1)) && format!("{c:?}") == format!("{:?}", c);
        rule namesake: case("namesake") where let get = Counted(1), if consume(get), if Counted(1).get() == 1;
        rule closure: case("closure") where let c = Counted(1), if (0..3).all(move |n| n <= c.0 + c.get());
        rule thrice: case("thrice") where let c = Counted(1), if consume(c), if consume(c), if consume(c);
        rule looped: case("looped") where let c = Counted(1), forall _ in 0..3 { if consume(c) };
    }
    let mut rules = Rules.solver();
    for (name, clones) in [("last", 0), ("borrowed", 0), ("namesake", 0), ("closure", 0), ("thrice", 2), ("looped", 3)]
    {
        assert_eq!(clones_in(|| rules.case(name).holds())?, clones, "{name}");
    }
    Ok(())
}

#[test]
fn of_inputs_by_rules_that_bind_nothing_or_do_not_match() -> Test {
    corules! {
        struct Rules;

        inductive one_rule(input: Result<Counted, Counted>);
        rule any: one_rule(_);

        inductive many_rules(input: Result<Counted, Counted>);
        rule other_variant: many_rules(Err(c)) where if consume(c);
        rule other_value: many_rules(whole @ Ok(Counted(7))) where if whole.is_ok();
        rule shape: many_rules(Ok(_));
    }
    let by_the_solver = clones_in(|| Rules.solver().one_rule(Ok(Counted(1))).holds())?;
    assert_eq!(clones_in(|| Rules.solver().many_rules(Ok(Counted(1))).holds())?, by_the_solver);
    Ok(())
}
