//! The variables of one rule, as its premises are read from left to right.

use std::collections::HashMap;

use proc_macro2::{Span, TokenStream};
use syn::Ident;

use super::{Predicate, tokens};
use crate::syntax::plain;

#[derive(Clone)]
struct Variable {
    name: String,
    binding: Ident,
    is_mutable: bool,
    /// How many loops are around its binding.
    depth: usize,
    /// Whether a later variable may borrow from it.
    is_lent: bool,
}

#[derive(Clone, Default)]
pub(super) struct Scope {
    /// The names of the block's predicates.
    predicates: Vec<String>,
    variables: Vec<Variable>,
    depth: usize,
    /// How many of the variables were bound outside the current arm of a `match`.
    outside_arm: usize,
    /// How often each name occurs from the current premise on.
    ahead: HashMap<String, usize>,
    /// The variables that expressions have read so far, in order.
    pub(super) read: Vec<String>,
    /// The variables that some pattern of the rule binds, and those whose `forall` or negation has ended.
    pub(super) elsewhere: Vec<String>,
    ended: HashMap<String, &'static str>,
    temporaries: usize,
    pub(super) has_mutable: bool,
}

/// A scope to return to.
pub(super) struct Checkpoint {
    variables: usize,
    depth: usize,
    outside_arm: usize,
}

impl Scope {
    pub(super) fn new(predicates: &[Predicate]) -> Self {
        let predicates = predicates.iter().map(|predicate| plain(&predicate.declaration.name)).collect();
        Scope { predicates, ..Scope::default() }
    }

    pub(super) fn is_predicate(&self, name: &Ident) -> bool {
        self.predicates.contains(&plain(name))
    }

    pub(super) fn expect(&mut self, tokens: TokenStream) {
        tokens::mentions(tokens).into_iter().for_each(|name| *self.ahead.entry(name).or_default() += 1);
    }

    pub(super) fn pass(&mut self, tokens: TokenStream) {
        for name in tokens::mentions(tokens) {
            self.ahead.entry(name).and_modify(|count| *count = count.saturating_sub(1));
        }
    }

    /// Leaves ahead only the mentions in `last` of a variable that is about to be shadowed, and counts the others.
    ///
    /// One from outside an arm is visible again after it, and keeps them all.
    pub(super) fn set_aside(&mut self, name: &Ident, last: TokenStream) -> usize {
        let name = plain(name);
        let is_in_arm = self.variables[self.outside_arm..].iter().any(|variable| variable.name == name);
        let kept = tokens::mentions(last).iter().filter(|mention| **mention == name).count();
        let ahead = self.ahead.entry(name).or_default();
        let others = if is_in_arm { ahead.saturating_sub(kept) } else { 0 };
        *ahead -= others;
        others
    }

    /// Undoes [`set_aside`](Self::set_aside).
    pub(super) fn put_back(&mut self, name: &Ident, mentions: usize) {
        *self.ahead.entry(plain(name)).or_default() += mentions;
    }

    pub(super) fn is_bound(&self, name: &Ident) -> bool {
        self.variable(name).is_some()
    }

    pub(super) fn is_mutable(&self, name: &Ident) -> bool {
        self.variable(name).is_some_and(|variable| variable.is_mutable)
    }

    /// Whether the current premise may run many times for one binding of the variable.
    pub(super) fn is_outside_loop(&self, name: &Ident) -> bool {
        self.variable(name).is_some_and(|variable| variable.depth < self.depth)
    }

    /// The token that bound this name.
    pub(super) fn binding(&self, name: &str) -> Option<&Ident> {
        self.variables.iter().rfind(|variable| variable.name == name).map(|variable| &variable.binding)
    }

    pub(super) fn bind(&mut self, name: &Ident, is_mutable: bool) {
        let (name, binding) = (plain(name), name.clone());
        self.variables.push(Variable { name, binding, is_mutable, depth: self.depth, is_lent: false });
        self.has_mutable |= is_mutable;
    }

    /// What follows may run many times for one run of what came before.
    pub(super) fn enter_loop(&mut self) {
        self.depth += 1;
    }

    pub(super) fn enter_arm(&mut self) {
        self.outside_arm = self.variables.len();
    }

    pub(super) fn checkpoint(&self) -> Checkpoint {
        Checkpoint { variables: self.variables.len(), depth: self.depth, outside_arm: self.outside_arm }
    }

    /// Ends the variables bound since `checkpoint`; `why` is what to tell a user who mentions one of them later.
    pub(super) fn restore(&mut self, checkpoint: &Checkpoint, why: &'static str) {
        self.ended.extend(self.variables.drain(checkpoint.variables..).map(|variable| (variable.name, why)));
        (self.depth, self.outside_arm) = (checkpoint.depth, checkpoint.outside_arm);
    }

    /// Lowers code that has to leave every variable as it is.
    pub(super) fn without_moves<T>(&mut self, lower: impl FnOnce(&mut Self) -> T) -> T {
        let Checkpoint { variables, depth, .. } = self.checkpoint();
        self.enter_loop();
        let lowered = lower(self);
        self.variables.truncate(variables);
        self.depth = depth;
        lowered
    }

    pub(super) fn lend(&mut self, name: &Ident) {
        let name = plain(name);
        self.variables.iter_mut().filter(|variable| variable.name == name).for_each(|variable| variable.is_lent = true);
    }

    /// Whether these `mentions` are the last and run once, so that they need no clone.
    pub(super) fn may_move(&self, name: &Ident, mentions: usize) -> bool {
        let is_free = |variable: &Variable| variable.depth == self.depth && !variable.is_lent;
        self.variable(name).is_some_and(is_free) && self.ahead.get(&plain(name)) == Some(&mentions)
    }

    /// Why an unbound name is a mistake, if the rule binds it in another place.
    pub(super) fn misuse(&self, name: &Ident) -> Option<String> {
        let text = plain(name);
        if let Some(why) = self.ended.get(&text) {
            return Some(format!("`{name}` is not bound here: {why}"));
        }
        self.elsewhere.contains(&text).then(|| {
            format!("`{name}` is used before it is bound\npremises bind from left to right: move the one that binds `{name}` before this")
        })
    }

    /// A fresh variable that users' code cannot see, but whose errors point at `place`.
    pub(super) fn temporary(&mut self, stem: &str, place: Span) -> Ident {
        self.temporaries += 1;
        Ident::new(&format!("{stem}_{}", self.temporaries), Span::mixed_site().located_at(place))
    }

    fn variable(&self, name: &Ident) -> Option<&Variable> {
        let name = plain(name);
        self.variables.iter().rfind(|variable| variable.name == name)
    }
}
