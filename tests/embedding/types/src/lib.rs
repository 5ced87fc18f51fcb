//! Exports rules whose fields and helpers are private. `typing` builds on them, and `lints` on both.

#![deny(warnings, missing_docs, missing_debug_implementations, unreachable_pub, unused_qualifications)]

use std::cell::Cell;
use std::fmt;
use std::ops::Index;

use corules::prelude::*;

/// A type, whose parts are indices into one table.
#[derive(Debug)]
pub enum Type {
    /// An integer of so many bits.
    Int(u8),
    /// The same with a fraction.
    Float(u8),
    /// A list of the type with this index.
    List(usize),
}

/// What is wrong with a pair of types.
#[derive(Debug, PartialEq)]
pub enum Clash {
    /// One has more bits than the other.
    Bits(u8, u8),
    /// An integer becomes a float.
    Rounded,
}

impl fmt::Display for Clash {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Clash::Bits(given, room) => write!(f, "{given} bits do not fit in {room}"),
            Clash::Rounded => f.write_str("it may be rounded"),
        }
    }
}

corules! {
    /// Subtyping in one table of types.
    #[derive(Debug)]
    pub struct Subtyping<'a> {
        table: &'a [Type],
        comparisons: Cell<u32>,
    }

    type Fault = Clash;

    #[notation("t{sub} <: t{sup}")]
    coinductive subtype(sub: usize, sup: usize);
    rule int: subtype(~&Type::Int(a), ~&Type::Int(b)) where check!(self.compare(a, b), Clash::Bits(a, b));
    rule rounded: subtype(~Type::Int(_), ~Type::Float(_)) where warn!(Clash::Rounded);
    rule list: subtype(~&Type::List(a), ~&Type::List(b)) where subtype(a, b) at "[]";

    /// The bits of the numbers that a type holds.
    inductive bits(ty: usize) -> u8;
    rule number: bits(~&(Type::Int(n) | Type::Float(n))) -> n where if is_known(n);
    rule list: bits(~&Type::List(item)) -> n where bits(item) -> n;
}

/// `lints` has a function of this name too.
fn is_known(bits: u8) -> bool {
    bits.is_power_of_two()
}

impl<'a> Subtyping<'a> {
    /// The rules for these types.
    #[must_use]
    pub fn new(table: &'a [Type]) -> Self {
        Subtyping { table, comparisons: Cell::new(0) }
    }

    /// How often the rules have compared two integers.
    pub fn comparisons(&self) -> u32 {
        self.comparisons.get()
    }

    fn compare(&self, given: u8, room: u8) -> bool {
        self.comparisons.set(self.comparisons.get() + 1);
        given <= room
    }
}

impl Index<usize> for Subtyping<'_> {
    type Output = Type;

    fn index(&self, ty: usize) -> &Type {
        &self.table[ty]
    }
}
