//! Big-step call-by-value evaluation, whose outcome is a value or divergence. This file needs only `corules`.
//!
//! Induction cannot derive divergence, and coinduction lets `Ω` evaluate to anything. With one corule, values need a
//! finite proof and divergence does not.

use std::cell::RefCell;
use std::collections::HashMap;

use corules::prelude::*;

use Node::{App, Lambda, Number, Succ, Variable};
use Outcome::{Diverges, Value};

corules! {
    pub struct Semantics<'a> {
        pub terms: &'a Terms,
    }

    /// For closed terms. One that gets stuck has no outcome.
    flexible eval(term: Term) -> Outcome;
    rule value: eval(t) -> Value(t) where if self.terms.is_value(t);
    rule apply: eval(t) -> outcome where
        let App(f, a) = self.terms.node(t),
        eval(f) -> Value(function),
        eval(a) -> Value(argument),
        let Some(result) = self.terms.apply(function, argument),
        eval(result) -> outcome;
    rule function_diverges: eval(t) -> Diverges where let App(f, _) = self.terms.node(t), eval(f) -> Diverges;
    rule argument_diverges: eval(t) -> Diverges where
        let App(f, a) = self.terms.node(t),
        eval(f) -> Value(_),
        eval(a) -> Diverges;
    corule any_term_diverges: eval(_) -> Diverges;

    /// Evaluation reaches this application of one value to another, and cannot go on.
    inductive stuck(term: Term) -> (Term, Term);
    rule here: stuck(t) -> (function, argument) where
        let App(f, a) = self.terms.node(t),
        eval(f) -> Value(function),
        eval(a) -> Value(argument),
        if self.terms.apply(function, argument).is_none();
    rule in_function: stuck(t) -> at where let App(f, _) = self.terms.node(t), stuck(f) -> at;
    rule in_argument: stuck(t) -> at where let App(f, a) = self.terms.node(t), eval(f) -> Value(_), stuck(a) -> at;
    rule in_result: stuck(t) -> at where
        let App(f, a) = self.terms.node(t),
        eval(f) -> Value(function),
        eval(a) -> Value(argument),
        let Some(result) = self.terms.apply(function, argument),
        stuck(result) -> at;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Outcome {
    Value(Term),
    Diverges,
}

/// A term of one [`Terms`]. Equal terms have the same id, so a key is O(1) to clone, hash and compare.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Term(usize);

/// The outermost layer of a term.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    /// Bound by the λ that is this many further out than the nearest, so that names do not tell terms apart.
    Variable(usize),
    Lambda(Term),
    App(Term, Term),
    Number(u64),
    /// The function that adds one to a number.
    Succ,
}

/// Hash-consed terms. Rules add to it, and are still pure: the same term always gets the same id.
#[derive(Debug, Default)]
pub struct Terms {
    /// Each node, and how many λs it needs around it to be closed.
    nodes: RefCell<Vec<(Node, usize)>>,
    ids: RefCell<HashMap<Node, Term>>,
}

impl Terms {
    pub fn intern(&self, node: Node) -> Term {
        *self.ids.borrow_mut().entry(node).or_insert_with(|| {
            let binders = match node {
                Variable(index) => index + 1,
                Lambda(body) => self.binders_needed(body).saturating_sub(1),
                App(f, a) => self.binders_needed(f).max(self.binders_needed(a)),
                Number(_) | Succ => 0,
            };
            let mut nodes = self.nodes.borrow_mut();
            nodes.push((node, binders));
            Term(nodes.len() - 1)
        })
    }

    pub fn node(&self, term: Term) -> Node {
        self.nodes.borrow()[term.0].0
    }

    fn binders_needed(&self, term: Term) -> usize {
        self.nodes.borrow()[term.0].1
    }

    fn is_value(&self, term: Term) -> bool {
        self.binders_needed(term) == 0 && !matches!(self.node(term), App(..))
    }

    /// What one value applied to another becomes in one step.
    fn apply(&self, function: Term, argument: Term) -> Option<Term> {
        match (self.node(function), self.node(argument)) {
            (Lambda(body), _) => Some(self.substitute(body, 0, argument)),
            (Succ, Number(n)) => Some(self.intern(Number(n.checked_add(1)?))),
            _ => None,
        }
    }

    /// Values are closed, so this never enters one that an earlier step put in. However large terms grow, it takes no
    /// more time or stack than on the program as written.
    fn substitute(&self, term: Term, index: usize, value: Term) -> Term {
        if self.binders_needed(term) <= index {
            return term;
        }
        match self.node(term) {
            Variable(_) => value,
            Lambda(body) => self.intern(Lambda(self.substitute(body, index + 1, value))),
            App(f, a) => self.intern(App(self.substitute(f, index, value), self.substitute(a, index, value))),
            Number(_) | Succ => term,
        }
    }
}
