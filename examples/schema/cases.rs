//! A schema as a union of cases.
//!
//! A case is what is left once the choices of `anyOf`, `oneOf` and `enum` are made. Making a choice replaces it by one
//! of its members, so the cases together accept just what the schema does. A choice that leads back to the same
//! constraints adds no case, which is why a loop of references accepts nothing by itself.

use std::cell::RefCell;
use std::collections::{BTreeSet, HashMap, HashSet};
use std::rc::Rc;

use corules::Undecided;

use super::arena::Arena;
use super::case::Case;
use super::schema::{All, Constraint};

/// Where several choices apply to one value, their cases multiply. Beyond this many, the choices stay in the case.
const LARGEST_PRODUCT: usize = 1024;

const MOST_CASES: usize = 100_000;

type List<'s> = Rc<[Rc<Case<'s>>]>;

/// Works out each case once.
pub struct Cases<'s> {
    pub arena: &'s Arena,
    cases: RefCell<HashMap<All, Rc<Case<'s>>>>,
    lists: RefCell<HashMap<(All, usize), List<'s>>>,
}

impl<'s> Cases<'s> {
    pub fn new(arena: &'s Arena) -> Self {
        Cases { arena, cases: RefCell::default(), lists: RefCell::default() }
    }

    pub fn get(&self, parts: &All) -> Rc<Case<'s>> {
        let case = || Rc::new(Case::new(self.arena, parts.clone()));
        self.cases.borrow_mut().entry(parts.clone()).or_insert_with(case).clone()
    }

    /// The cases of an old schema: the finer they are, the more each guarantees.
    pub fn of_old(&self, all: &All) -> Result<List<'s>, Undecided> {
        self.split(all, LARGEST_PRODUCT)
    }

    /// The cases of a new schema. Several choices need not be multiplied, since each can be met by itself.
    pub fn of_new(&self, all: &All) -> Result<List<'s>, Undecided> {
        self.split(all, 1)
    }

    fn split(&self, all: &All, largest_product: usize) -> Result<List<'s>, Undecided> {
        let key = (all.clone(), largest_product);
        if let Some(list) = self.lists.borrow().get(&key) {
            return Ok(list.clone());
        }
        let arena = self.arena;
        // Each comes with the factor by which the choices made so far have multiplied those that are left.
        let mut pending = Vec::from_iter((!arena.is_false(all)).then(|| (arena.flatten(all.ids()), 1)));
        let (mut seen, mut found) = (HashSet::new(), BTreeSet::new());
        while let Some((parts, factor)) = pending.pop() {
            if !seen.insert(parts.clone()) {
                continue;
            }
            if seen.len() > MOST_CASES {
                return Err(Undecided::other(format!("{} makes more than {MOST_CASES} cases", arena.place(all))));
            }
            let choices = Vec::from_iter(parts.ids().filter_map(|id| match &arena[id].constraint {
                Constraint::AnyOf(members) => Some((id, members)),
                _ => None,
            }));
            let product = choices.iter().map(|(_, members)| members.len()).fold(factor, usize::saturating_mul);
            match choices[..] {
                [(choice, members), ref others @ ..] if product <= largest_product.max(members.len()) => {
                    let factor = if others.is_empty() { factor } else { factor * members.len() };
                    let chosen = members.iter().filter(|&&member| !arena.is_false(&All::one(member))).map(|&member| {
                        let others = parts.ids().filter(|&id| id != choice);
                        (others.chain(arena.flatten([member]).ids()).collect(), factor)
                    });
                    pending.extend(chosen);
                }
                _ => _ = found.insert(parts),
            }
        }
        let list: List<'s> = found.iter().map(|parts| self.get(parts)).filter(|case| !case.ranges.is_empty()).collect();
        self.lists.borrow_mut().insert(key, list.clone());
        Ok(list)
    }
}
