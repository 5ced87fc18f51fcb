//! Builds on the rules of `types`, in another edition, and exports its own.

#![deny(warnings, missing_docs, missing_debug_implementations, unreachable_pub, unused_qualifications)]

use std::fmt;

use corules::prelude::*;
use types::{Clash, Subtype, Subtyping};

/// The types of a call's arguments, and those of the function's parameters.
pub type Call<'a> = (&'a [usize], &'a [usize]);

/// What is wrong with a call.
#[derive(Debug, PartialEq)]
pub enum Problem {
    /// The function takes another number of arguments.
    Arity(usize),
    /// An argument does not fit.
    Argument(Clash),
}

impl From<Clash> for Problem {
    fn from(clash: Clash) -> Self {
        Problem::Argument(clash)
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Problem::Arity(count) => write!(f, "it takes {count} arguments"),
            Problem::Argument(clash) => clash.fmt(f),
        }
    }
}

corules! {
    /// The typing of calls.
    #[derive(Debug)]
    pub struct Typing<'a> {
        types: &'a Subtyping<'a>,
    }

    type Fault = Problem;

    extern subtype(sub: usize, sup: usize) in self.types;
    /// No rule here uses it. It is passed on to other crates.
    #[name(types::Bits)]
    extern bits(ty: usize) -> u8 in self.types;

    inductive well_typed(call: Call<'a>);
    rule arguments: well_typed((given, wanted)) where
        check!(given.len() == wanted.len(), Problem::Arity(wanted.len())),
        forall (place, (&a, &b)) in given.iter().zip(wanted).enumerate() { subtype(a, b) at "({place})" };
}

impl<'a> Typing<'a> {
    /// The rules for calls with these types.
    #[must_use]
    pub fn new(types: &'a Subtyping<'a>) -> Self {
        Typing { types }
    }
}
