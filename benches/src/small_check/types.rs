//! The types of a small schema language, and the check that one would write for them by hand.

use fastrand::Rng;
use hashbrown::HashSet;

use Type::{Float, Int, List, Optional, Record, Text};

pub enum Type {
    Int,
    Float,
    Text,
    Optional(u32),
    List(u32),
    Record(Vec<(&'static str, u32)>),
}

/// Whether `sub` is a subtype of `sup`. Both are places in `types`.
pub struct Question {
    pub types: Vec<Type>,
    pub sub: u32,
    pub sup: u32,
}

impl Question {
    pub fn leaves() -> Self {
        Self { types: vec![Int, Float], sub: 0, sup: 1 }
    }

    /// Two versions of a recursive record with 7 fields. If it is to fail, the second wants more of a nested record.
    pub fn records(passes: bool) -> Self {
        let mut types = Vec::new();
        let sub = comment(&mut types, Int, "email");
        let sup = comment(&mut types, Float, if passes { "email" } else { "phone" });
        Self { types, sub, sup }
    }

    pub fn tiny(rng: &mut Rng) -> Self {
        const TYPES: u32 = 6;
        let random = |_| match rng.u8(..8) {
            0 => Int,
            1 => Float,
            2 => Text,
            3 => Optional(rng.u32(..TYPES)),
            4 => List(rng.u32(..TYPES)),
            _ => {
                let names = ["a", "b"].into_iter().take(rng.usize(..=2)).skip(rng.usize(..2));
                Record(names.map(|name| (name, rng.u32(..TYPES))).collect())
            }
        };
        Self { types: (0..TYPES).map(random).collect(), sub: 0, sup: 1 }
    }

    pub fn by_hand(&self) -> bool {
        self.visit(self.sub, self.sup, &mut HashSet::new())
    }

    /// No pair has two ways to hold, so any failure is final, and a pair that is met again may be assumed.
    fn visit(&self, sub: u32, sup: u32, visited: &mut HashSet<(u32, u32)>) -> bool {
        let mut is_assumed = || !visited.insert((sub, sup));
        match (&self.types[sub as usize], &self.types[sup as usize]) {
            (Int, Int | Float) | (Float, Float) | (Text, Text) => true,
            (&List(a), &List(b)) | (&Optional(a), &Optional(b)) => is_assumed() || self.visit(a, b, visited),
            (_, &Optional(b)) => is_assumed() || self.visit(sub, b, visited),
            (Record(given), Record(wanted)) => {
                is_assumed()
                    || wanted.iter().all(|&(name, b)| field(given, name).is_some_and(|a| self.visit(a, b, visited)))
            }
            _ => false,
        }
    }
}

#[inline]
pub fn field(fields: &[(&str, u32)], name: &str) -> Option<u32> {
    fields.iter().find(|field| field.0 == name).map(|field| field.1)
}

/// Adds the type of a comment and its replies, sharing no part with another, as a parser would.
fn comment(types: &mut Vec<Type>, score: Type, contact: &'static str) -> u32 {
    let root = types.len() as u32;
    types.push(Record(Vec::new()));
    let mut add = |new| {
        types.push(new);
        types.len() as u32 - 1
    };
    let (time, link, author) = (add(Int), add(Text), vec![("name", add(Text)), (contact, add(Text))]);
    let fields = vec![
        ("id", add(Int)),
        ("body", add(Text)),
        ("score", add(score)),
        ("edited", add(Optional(time))),
        ("links", add(List(link))),
        ("author", add(Record(author))),
        ("replies", add(List(root))),
    ];
    types[root as usize] = Record(fields);
    root
}
