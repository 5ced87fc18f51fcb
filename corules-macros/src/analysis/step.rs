//! The steps that the code of a rule takes.

use proc_macro2::Span;
use syn::{Expr, Ident, Pat, Type};

use super::{Expression, Pattern};
use crate::syntax::Texts;

pub struct Body {
    pub inputs: Pattern,
    /// Each with its site: its place among all the premises, from one.
    pub steps: Vec<(u32, Step)>,
    pub output: Option<Expression>,
    /// Whether a pattern has a bare name that starts with a capital letter.
    pub has_capitals: bool,
    /// Whether a variable is `mut`. Its changes may all go to copies.
    pub has_mutable: bool,
}

pub enum Step {
    Call {
        name: Ident,
        predicate: usize,
        is_negated: bool,
        is_recursive: bool,
        arguments: Vec<Expression>,
        output: Output,
        texts: Texts<Expression>,
    },
    If {
        condition: Expression,
        texts: Texts<Expression>,
    },
    Check {
        condition: Expression,
        texts: Texts<Expression>,
    },
    Warn {
        texts: Texts<Expression>,
    },
    Let {
        binding: Binding,
        value: Expression,
        texts: Texts<Expression>,
    },
    Answers {
        binding: Binding,
        name: Ident,
        predicate: usize,
        arguments: Vec<Expression>,
        texts: Texts<Expression>,
    },
    Exists {
        pattern: Pattern,
        items: Expression,
        texts: Texts<Expression>,
    },
    Forall(Forall),
    Match {
        value: Expression,
        arms: Vec<Arm>,
    },
}

pub struct Binding {
    pub pattern: Pattern,
    pub ty: Option<Box<Type>>,
    /// Whether it binds a name that was bound before.
    pub shadows: bool,
}

pub struct Forall {
    pub pattern: Pattern,
    pub items: Expression,
    pub body: Vec<(u32, Step)>,
    pub gather: Option<Box<Gather>>,
}

pub struct Gather {
    pub binding: Binding,
    pub value: Expression,
}

pub struct Arm {
    pub pattern: Pat,
    pub guard: Option<Expression>,
    pub body: Vec<(u32, Step)>,
    pub end: Span,
}

/// What a premise asks of its predicate's output.
pub enum Output {
    Any,
    /// It is known beforehand, so no other need be looked at.
    Is(Box<Expr>),
    Matching(Pattern),
}

impl Step {
    /// Whether any of these steps may have to wait for an output of its own group.
    pub fn any_waits(steps: &[(u32, Step)]) -> bool {
        let waits = |step: &Step| matches!(step, Step::Call { is_recursive: true, output: Output::Matching(_), .. });
        steps.iter().any(|(_, step)| step.any(&waits))
    }

    /// Whether they have at most one premise of their own group, which reads an output and is not nested.
    pub fn read_once(steps: &[(u32, Step)]) -> bool {
        let is_read = |step: &Step| matches!(step, Step::Call { output: Output::Matching(_), .. });
        let mut recursive = steps.iter().map(|(_, step)| step).filter(|step| step.is_recursive());
        recursive.next().is_none_or(is_read) && recursive.next().is_none()
    }

    pub fn is_recursive(&self) -> bool {
        self.any(&|step| matches!(step, Step::Call { is_recursive: true, .. }))
    }

    /// Whether this step, or else one within it, passes `test`.
    pub fn any(&self, test: &impl Fn(&Step) -> bool) -> bool {
        let within = |steps: &[(u32, Step)]| steps.iter().any(|(_, step)| step.any(test));
        match self {
            Step::Forall(forall) => within(&forall.body),
            Step::Match { arms, .. } => arms.iter().any(|arm| within(&arm.body)),
            _ => test(self),
        }
    }

    /// Whether any of these steps shows in a proof.
    pub fn any_is_field(steps: &[(u32, Step)]) -> bool {
        steps.iter().any(|(_, step)| step.any(&|step| matches!(step, Step::Call { is_negated: false, .. })))
    }
}
