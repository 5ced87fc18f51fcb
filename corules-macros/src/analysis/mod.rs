//! From a syntax tree to a checked program: names resolved, groups ordered, generics and variables worked out.

mod body;
mod expression;
mod generics;
mod groups;
mod implicit;
mod imports;
mod join;
mod names;
mod pattern;
mod resolve;
mod rests_on;
mod scope;
mod signature;
mod step;
mod text;
mod tokens;

use proc_macro2::TokenStream;
use syn::{Ident, ItemStruct, Type};

pub use expression::Expression;
pub use generics::{Parameters, Subset};
pub use implicit::Implicit;
pub use imports::{Import, Imported};
pub use pattern::{Pattern, Subject, Test, binds, outline};
pub use rests_on::RestsOn;
pub use step::{Arm, Binding, Body, Forall, Gather, Output, Step};
pub use text::Wording;

use crate::errors::Errors;
use crate::syntax::{self, Block, Declaration, Kind, Texts};
use expression::{Rewriter, Use};
use scope::Scope;

pub struct Program {
    pub runtime: TokenStream,
    pub system: ItemStruct,
    pub parameters: Parameters,
    pub solver: Ident,
    pub goal: Ident,
    /// The block's own, and then the `extern` ones.
    pub predicates: Vec<Predicate>,
    pub imports: Vec<Import>,
    /// `type Segment` and `type Fault`.
    pub types: Texts<Type>,
    /// Each group comes after those that it depends on. Each `extern` is a group, and those come first.
    pub groups: Vec<Group>,
}

pub struct Predicate {
    pub declaration: Declaration,
    pub judgment: Ident,
    pub ind: Ident,
    pub step: Ident,
    pub group: usize,
    pub rules: Vec<Rule>,
    pub imported: Option<Imported>,
    /// Each is absent if it has a mistake.
    pub notation: Option<Wording>,
    pub message: Option<Wording>,
}

pub struct Rule {
    pub syntax: syntax::Rule,
    pub variant: Ident,
    pub fields: Vec<Field>,
    /// Absent if the rule has a mistake.
    pub body: Option<Body>,
    /// Such a rule has no body either.
    pub implicit: Option<Implicit>,
}

/// A field of a rule's variant.
pub enum Field {
    /// The proof of a judgment of this predicate.
    Premise(usize),
    /// A `Vec`, for a `forall`.
    List(Vec<Field>),
    /// An `Option`, for an arm of a `match`.
    Optional(Vec<Field>),
}

/// How the rules of a group are read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Meaning {
    /// All of its predicates are of this kind.
    Uniform(Kind),
    Mixed,
    /// Inductive, with joined outputs.
    Joined,
}

pub struct Group {
    pub meaning: Meaning,
    pub members: Vec<usize>,
    /// The earlier groups that its rules have positive premises in.
    pub lemmas: Vec<usize>,
    /// Whether one of its rules negates one of its own predicates.
    pub has_negation: bool,
    pub rests_on: RestsOn,
    pub generics: Subset,
}

impl Program {
    /// Those that the block declares itself.
    pub fn own_predicates(&self) -> &[Predicate] {
        &self.predicates[..self.predicates.len() - self.first_own_group()]
    }

    pub fn first_own_group(&self) -> usize {
        self.predicates.iter().filter(|predicate| predicate.declaration.as_extern().is_some()).count()
    }
}

impl Predicate {
    /// The types of its inputs and of its output.
    pub fn signature(&self) -> impl Iterator<Item = &Type> {
        self.declaration.inputs.iter().map(|input| &input.ty).chain(&self.declaration.output)
    }
}

impl Field {
    /// The predicates of these fields, nested ones too.
    pub fn predicates(fields: &[Field]) -> Vec<usize> {
        let of = |field: &Field| match field {
            Field::Premise(predicate) => vec![*predicate],
            Field::List(fields) | Field::Optional(fields) => Field::predicates(fields),
        };
        fields.iter().flat_map(of).collect()
    }
}

pub fn analyse(mut block: Block, errors: &mut Errors) -> Program {
    let system = block.system.unwrap_or_else(|| {
        syn::parse_quote!(
            struct __CorulesMissingStruct;
        )
    });
    block.declarations.iter_mut().for_each(|declaration| signature::normalise(declaration, &system, errors));
    let mut predicates = resolve::predicates(block.declarations, block.rules, errors);
    let (solver, goal) = names::assign(&system, &mut predicates, errors);
    let parameters = Parameters::new(signature::generics(&system));
    let imports = imports::resolve(&system, &parameters, &mut predicates, errors);
    let mut groups = groups::order(&mut predicates, errors);
    rests_on::assign(&predicates, &mut groups);
    parameters.assign(&predicates, &mut groups);

    for predicate in 0..predicates.len() {
        for rule in 0..predicates[predicate].rules.len() {
            let owner = &predicates[predicate];
            let body = body::lower(
                &owner.rules[rule].syntax,
                owner.group,
                &predicates,
                (&block.runtime, &block.types),
                errors,
            );
            predicates[predicate].rules[rule].body = body;
        }
    }
    predicates.iter_mut().enumerate().for_each(|(index, predicate)| implicit::add_rule(index, predicate, errors));
    let scope = Scope::new(&predicates);
    for Predicate { declaration, notation, message, .. } in &mut predicates {
        let mut lower = |text: &Option<_>, is_typed| {
            text::of_declaration(declaration, (text.as_ref(), is_typed), scope.clone(), &block.runtime, errors)
        };
        (*notation, *message) =
            (lower(&declaration.notation, false), lower(&declaration.message, block.types.message.is_some()));
        for function in declaration.functions_mut() {
            *function = Rewriter::new(&mut scope.clone(), &block.runtime, errors, false).run(function, Use::Value).expr;
        }
    }
    Program {
        runtime: block.runtime,
        system,
        parameters,
        solver,
        goal,
        predicates,
        imports,
        types: block.types,
        groups,
    }
}

/// The index of the predicate with this name.
pub fn find(predicates: &[Predicate], name: &Ident) -> Option<usize> {
    let name = syntax::plain(name);
    predicates.iter().position(|predicate| syntax::plain(&predicate.declaration.name) == name)
}
