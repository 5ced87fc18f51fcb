//! Which of the struct's generic parameters each generated type takes.

use std::collections::BTreeSet;

use quote::ToTokens;
use syn::{GenericParam, Generics, Lifetime, Type, WherePredicate};

use super::{Group, Predicate, tokens};
use crate::syntax::{Key, plain};

/// The generics of the block's struct.
pub struct Parameters {
    with_defaults: Generics,
    generics: Generics,
    names: Vec<String>,
}

/// Some of the parameters, with all that their bounds mention.
#[derive(Clone, Default)]
pub struct Subset {
    indices: BTreeSet<usize>,
    /// The types that brought them in and that may imply a bound such as `T: 'a`.
    borrowing: Vec<Type>,
}

impl Subset {
    pub fn extend(&mut self, other: &Subset) {
        self.indices.extend(&other.indices);
        other.borrowing.iter().for_each(|ty| self.note_borrowing(ty));
    }

    fn note_borrowing(&mut self, ty: &Type) {
        if !self.borrowing.iter().any(|known| same(known, ty)) {
            self.borrowing.push(ty.clone());
        }
    }
}

impl Parameters {
    pub(super) fn new(with_defaults: Generics) -> Self {
        let mut generics = with_defaults.clone();
        let mut names = Vec::new();
        for parameter in &mut generics.params {
            names.push(match parameter {
                GenericParam::Lifetime(parameter) => parameter.lifetime.to_string(),
                GenericParam::Type(parameter) => {
                    parameter.default = None;
                    plain(&parameter.ident)
                }
                GenericParam::Const(parameter) => {
                    parameter.default = None;
                    plain(&parameter.ident)
                }
            });
        }
        Parameters { with_defaults, generics, names }
    }

    /// Gives each group what its signatures and those of its transitive positive premises mention.
    pub(super) fn assign(&self, predicates: &[Predicate], groups: &mut [Group]) {
        for index in 0..groups.len() {
            let members = groups[index].members.iter().map(|&member| &predicates[member]);
            let mut subset = self.of_signatures(members);
            groups[index].lemmas.iter().for_each(|&lemma| subset.extend(&groups[lemma].generics));
            groups[index].generics = self.close(subset);
        }
    }

    /// What the types of these predicates mention, and their keys.
    pub fn of_signatures<'a>(&self, predicates: impl Iterator<Item = &'a Predicate> + Clone) -> Subset {
        let mut subset = Subset::default();
        for input in predicates.clone().flat_map(|predicate| &predicate.declaration.inputs) {
            if let Some(Key::Function(function)) = &input.key {
                subset.indices.extend(self.mentioned(function));
            }
        }
        let imported = predicates.clone().flat_map(|predicate| &predicate.imported).map(|imported| &imported.judgment);
        self.with_types(subset, predicates.flat_map(Predicate::signature).chain(imported))
    }

    /// `subset`, and what these types mention.
    pub fn with_types<'a>(&self, mut subset: Subset, types: impl Iterator<Item = &'a Type>) -> Subset {
        for ty in types {
            let mentioned = self.mentioned(ty);
            if mentioned.len() > 1 && mentioned.iter().any(|&index| self.names[index].starts_with('\'')) {
                subset.note_borrowing(ty);
            }
            subset.indices.extend(mentioned);
        }
        self.close(subset)
    }

    /// The parameters that the type mentions, if they are all lifetimes.
    pub fn only_lifetimes(&self, ty: &Type) -> Option<Vec<&Lifetime>> {
        let lifetime = |index| match &self.generics.params[index] {
            GenericParam::Lifetime(parameter) => Some(&parameter.lifetime),
            _ => None,
        };
        self.mentioned(ty).into_iter().map(lifetime).collect()
    }

    pub fn with_defaults(&self) -> &Generics {
        &self.with_defaults
    }

    pub fn all(&self) -> &Generics {
        &self.generics
    }

    /// The parameters of `subset` in order, with their bounds.
    pub fn select(&self, subset: &Subset) -> Generics {
        let mut generics = self.generics.clone();
        generics.params = subset.indices.iter().map(|&index| self.generics.params[index].clone()).collect();
        if let Some(clause) = &mut generics.where_clause {
            let applies = |predicate: &&WherePredicate| self.mentioned(predicate).is_subset(&subset.indices);
            clause.predicates = clause.predicates.iter().filter(applies).cloned().collect();
        }
        generics
    }

    /// What a type with these `fields` must also hold in a `PhantomData` to take the parameters of `subset`.
    pub fn unused(&self, subset: &Subset, fields: &[&Type]) -> Vec<Type> {
        let used: BTreeSet<usize> = fields.iter().flat_map(|field| self.mentioned(field)).collect();
        let bare = subset.indices.difference(&used).filter_map(|&index| match &self.generics.params[index] {
            GenericParam::Lifetime(syn::LifetimeParam { lifetime, .. }) => Some(code!(&#lifetime ())),
            GenericParam::Type(syn::TypeParam { ident, .. }) => Some(code!(::core::marker::PhantomData<#ident>)),
            GenericParam::Const(_) => None,
        });
        let implying = subset
            .borrowing
            .iter()
            .filter(|ty| !fields.iter().any(|field| same(field, ty) || self.outlives_as_much(field, ty)));
        bare.map(Type::Verbatim).chain(implying.cloned()).collect()
    }

    fn close(&self, mut subset: Subset) -> Subset {
        loop {
            let mut indices = subset.indices.clone();
            indices.extend(subset.indices.iter().flat_map(|&index| self.mentioned(&self.generics.params[index])));
            for predicate in self.generics.where_clause.iter().flat_map(|clause| &clause.predicates) {
                let bounded = match predicate {
                    WherePredicate::Type(predicate) => self.mentioned(&predicate.bounded_ty),
                    WherePredicate::Lifetime(predicate) => self.mentioned(&predicate.lifetime),
                    _ => continue,
                };
                if !bounded.is_empty() && bounded.is_subset(&subset.indices) {
                    indices.extend(self.mentioned(predicate));
                }
            }
            if indices == subset.indices {
                return subset;
            }
            subset.indices = indices;
        }
    }

    fn mentioned(&self, syntax: impl ToTokens) -> BTreeSet<usize> {
        let names = tokens::type_names(syntax.into_token_stream());
        names.iter().filter_map(|name| self.names.iter().position(|parameter| parameter == name)).collect()
    }

    /// Whether `field` is a plain `&'a X`, and so implies every bound `T: 'a` that `ty` may need.
    fn outlives_as_much(&self, field: &Type, ty: &Type) -> bool {
        let Type::Reference(syn::TypeReference { lifetime: Some(lifetime), .. }) = field else { return false };
        let is_other_lifetime = |name: &String| name.starts_with('\'') && *name != lifetime.to_string();
        let needed = self.mentioned(ty);
        !field.to_token_stream().to_string().contains("::")
            && needed.is_subset(&self.mentioned(field))
            && !needed.iter().any(|&index| is_other_lifetime(&self.names[index]))
    }
}

fn same(a: &Type, b: &Type) -> bool {
    a.to_token_stream().to_string() == b.to_token_stream().to_string()
}
