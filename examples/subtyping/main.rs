//! Subtyping of recursive types, with no visited set and no list of assumptions. A failure reads as a field path.

mod arena;
mod cases;
mod explain;
mod rules;

use corules::prelude::*;

fn main() -> Result<(), Undecided> {
    let mut arena = arena::Arena::default();
    let sections = [
        ("Records, variants and functions", cases::basics(&mut arena)),
        ("Two versions of a recursive schema", cases::schemas(&mut arena)),
        ("A pair that is first met under an alternative that fails", cases::failed_alternative(&mut arena)),
        ("List cycles of lengths 7 and 11", cases::list_cycles(&mut arena, 7, 11)),
        ("Rings of 30 types with ten methods each, so with 10^30 paths", cases::method_rings(&mut arena, 30)),
    ];

    let mut solver = rules::Subtyping { types: &arena.types }.solver();
    for (title, questions) in sections {
        println!("{title}");
        for (sub, sup) in questions {
            println!("  {} <: {}", arena.show(sub), arena.show(sup));
            match solver.subtype(sub, sup).prove()? {
                Verdict::Holds(proof) => println!("    yes, by a proof over {} pairs of types", explain::pairs(&proof)),
                Verdict::Fails(refutation) => println!("    no, {}", explain::failure(&arena, &refutation)),
            }
        }
        println!();
    }
    Ok(())
}
