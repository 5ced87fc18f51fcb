//! From tokens to a syntax tree. A mistake costs only the smallest piece around it.

mod alias;
mod binding;
mod connective;
mod declaration;
mod fragment;
mod import;
mod key;
mod matching;
mod outline;
mod receiver;
mod recovery;
mod remark;
mod rule;
mod snippet;
mod texts;
mod tilde;
mod unfinished;

use proc_macro2::{Span, TokenStream};
use syn::{Attribute, Expr, Ident, ItemStruct, Pat, Type};

pub use key::{is_key, misplaced_key};
pub use outline::Outline;
pub use snippet::Snippet;
pub use texts::format_string;
pub use tilde::is_tilde;

pub struct Block {
    /// The path of the crate that has the runtime's items.
    pub runtime: TokenStream,
    pub system: Option<ItemStruct>,
    pub declarations: Vec<Declaration>,
    pub rules: Vec<Rule>,
    /// `type Segment` and `type Fault`.
    pub types: Texts<Type>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Inductive,
    Coinductive,
    Flexible,
}

impl Kind {
    pub const ALL: [Kind; 3] = [Kind::Inductive, Kind::Coinductive, Kind::Flexible];

    pub fn keyword(self) -> &'static str {
        match self {
            Kind::Inductive => "inductive",
            Kind::Coinductive => "coinductive",
            Kind::Flexible => "flexible",
        }
    }

    pub fn has_derivations(self) -> bool {
        match self {
            Kind::Inductive | Kind::Flexible => true,
            Kind::Coinductive => false,
        }
    }

    pub fn has_witnesses(self) -> bool {
        match self {
            Kind::Coinductive | Kind::Flexible => true,
            Kind::Inductive => false,
        }
    }
}

pub struct Declaration {
    pub attrs: Vec<Attribute>,
    /// From `#[name(…)]`.
    pub rename: Option<Ident>,
    /// From `#[priority(…)]`.
    pub priority: u32,
    pub join: Option<Join>,
    /// From `#[well_founded]`.
    pub well_founded: Option<Span>,
    pub origin: Origin,
    pub kind: Kind,
    pub keyword: Ident,
    pub name: Ident,
    pub inputs: Vec<Input>,
    pub output: Option<Type>,
    /// From the keyword to the output.
    pub snippet: Snippet,
    /// From `#[notation(…)]`.
    pub notation: Option<Expr>,
    /// After `else`.
    pub message: Option<Expr>,
    /// The span of the user's `self`, if those have one.
    pub receiver: Option<Span>,
    /// It has a mistake that was reported, so uses that disagree with it are not.
    pub is_broken: bool,
}

/// Where the judgments of a predicate come from.
pub enum Origin {
    Rules,
    /// The solver stores them.
    Fact,
    Extern(Box<Extern>),
}

/// The rest of an `extern`.
pub struct Extern {
    /// What follows `in self.`, unless that has a mistake.
    pub field: Option<Ident>,
    /// From `#[name(…)]`.
    pub judgment: Option<Type>,
}

impl Declaration {
    pub fn as_extern(&self) -> Option<&Extern> {
        if let Origin::Extern(rest) = &self.origin { Some(rest) } else { None }
    }

    pub fn is_fact(&self) -> bool {
        matches!(self.origin, Origin::Fact)
    }

    /// The expressions of its keys and its join.
    pub fn functions_mut(&mut self) -> impl Iterator<Item = &mut Expr> {
        let keys = self.inputs.iter_mut().filter_map(|input| match &mut input.key {
            Some(Key::Function(function)) => Some(&mut **function),
            _ => None,
        });
        keys.chain(self.join.as_mut().map(|join| &mut join.function))
    }
}

/// A `#[join(…)]`.
pub struct Join {
    pub function: Expr,
    pub snippet: Snippet,
}

pub struct Input {
    pub attrs: Vec<Attribute>,
    pub name: Ident,
    pub ty: Type,
    pub key: Option<Key>,
}

/// What an input is compared and hashed by, in place of its own `Eq` and `Hash`.
pub enum Key {
    /// From `#[by_address]`.
    Address,
    /// From `#[key(…)]`.
    Function(Box<Expr>),
    /// It has a mistake that was reported, so the type is not blamed for lacking those traits.
    Unknown,
}

pub struct Rule {
    pub attrs: Vec<Attribute>,
    pub keyword: Ident,
    pub is_corule: bool,
    pub name: Ident,
    pub predicate: Ident,
    pub inputs: Vec<Pat>,
    pub output: Option<Expr>,
    pub conclusion: Snippet,
    pub premises: Vec<Premise>,
    /// The span of the user's `self`, if the rule has one.
    pub receiver: Option<Span>,
    /// It has a mistake that was reported, so it gets a variant but no code.
    pub is_broken: bool,
}

pub struct Premise {
    pub form: Form,
    /// For a `forall` or a `match`, without its body.
    pub snippet: Snippet,
    pub texts: Texts<Expr>,
}

/// What the author says about a premise that fails.
pub struct Texts<T> {
    /// After `at`.
    pub step: Option<T>,
    /// After `else`.
    pub message: Option<T>,
}

impl<T> Texts<T> {
    pub fn is_empty(&self) -> bool {
        self.step.is_none() && self.message.is_none()
    }

    pub fn iter(&self) -> impl Iterator<Item = &T> {
        self.step.iter().chain(&self.message)
    }
}

pub enum Form {
    Call(Call),
    If(Expr),
    /// `check!` or `fail!`. Its text is the premise's message, as is that of `warn!`.
    Check(Expr),
    Warn,
    Let {
        binding: Binding,
        value: Expr,
    },
    Answers {
        binding: Binding,
        call: Call,
    },
    Exists {
        pattern: Pat,
        items: Expr,
    },
    Forall(Forall),
    Match {
        value: Expr,
        arms: Vec<Arm>,
    },
}

/// What stands between `let` and `=`.
pub struct Binding {
    pub pattern: Pat,
    pub ty: Option<Box<Type>>,
}

pub struct Forall {
    pub pattern: Pat,
    pub items: Expr,
    pub body: Vec<Premise>,
    pub gather: Option<Box<Gather>>,
}

/// The `let … =` before a `forall`, and the `yield …` after it.
pub struct Gather {
    pub binding: Binding,
    pub value: Expr,
    /// The text of the value.
    pub snippet: Snippet,
}

pub struct Arm {
    pub pattern: Pat,
    pub guard: Option<Expr>,
    /// The pattern with its guard.
    pub snippet: Snippet,
    pub body: Vec<Premise>,
    /// Its last token.
    pub end: Span,
}

pub struct Call {
    pub reading: Reading,
    pub predicate: Ident,
    pub arguments: Vec<Expr>,
    pub output: Option<Pat>,
}

/// What a premise asks about a call.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reading {
    Positive,
    Negated,
    /// By `answers`.
    Collected,
}

impl Rule {
    /// Every premise in written order, nested ones too.
    pub fn all_premises(&self) -> Vec<&Premise> {
        self.premises.iter().flat_map(Premise::with_nested).collect()
    }

    pub fn warnings(&self) -> impl Iterator<Item = &Premise> {
        self.all_premises().into_iter().filter(|premise| matches!(premise.form, Form::Warn))
    }

    pub fn calls(&self) -> impl Iterator<Item = &Call> {
        self.premises.iter().flat_map(Premise::calls)
    }
}

impl Premise {
    /// This premise, and then those within it in written order.
    fn with_nested(&self) -> Vec<&Premise> {
        let inner: Vec<&Premise> = match &self.form {
            Form::Forall(forall) => forall.body.iter().collect(),
            Form::Match { arms, .. } => arms.iter().flat_map(|arm| &arm.body).collect(),
            _ => Vec::new(),
        };
        [self].into_iter().chain(inner.into_iter().flat_map(Premise::with_nested)).collect()
    }

    pub fn calls(&self) -> impl Iterator<Item = &Call> {
        self.with_nested().into_iter().filter_map(|premise| match &premise.form {
            Form::Call(call) | Form::Answers { call, .. } => Some(call),
            _ => None,
        })
    }
}

/// A name as it is meant, without `r#`.
pub fn plain(name: &Ident) -> String {
    syn::ext::IdentExt::unraw(name).to_string()
}
