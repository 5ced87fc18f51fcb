//! The language of `corules!`, by its behaviour.

mod arenas;
mod blocks;
mod clones;
mod coercions;
mod constants;
mod evaluation;
mod facts;
mod generated;
mod generics;
mod hygiene;
mod imports;
mod keys;
mod matching;
mod patterns;
mod premises;
mod shadowing;
mod variables;

use corules::Undecided;

type Test = Result<(), Undecided>;

fn sorted<T: Ord>(mut items: Vec<T>) -> Vec<T> {
    items.sort();
    items
}
