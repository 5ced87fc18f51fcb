//! The same check as rules. Each program whose size is measured compiles its own copy, as a user's crate would.

use std::ops::Index;

use corules::prelude::*;

use super::types::{
    Type::{self, Float, Int, List, Optional, Record, Text},
    field,
};

corules! {
    pub struct Types<'a>(pub &'a [Type]);

    coinductive subtype(sub: u32, sup: u32) else "the types differ";
    rule int: subtype(~Int, ~(Int | Float));
    rule float: subtype(~Float, ~Float);
    rule text: subtype(~Text, ~Text);
    rule list: subtype(~&List(a), ~&List(b)) where subtype(a, b) at "[]";
    rule optional: subtype(~&Optional(a), ~&Optional(b)) where subtype(a, b);
    rule present: subtype(a, ~&Optional(b)) where if !matches!(self[a], Optional(_)), subtype(a, b);
    rule record: subtype(~Record(given), ~Record(wanted)) where
        forall &(name, b) in wanted {
            let Some(a) = field(&given[..], name) else "`{name}` is missing",
            subtype(a, b) at ".{name}"
        };
}

impl Index<u32> for Types<'_> {
    type Output = Type;

    fn index(&self, id: u32) -> &Type {
        &self.0[id as usize]
    }
}
