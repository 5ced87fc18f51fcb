//! The names of generated items, and their collisions.

use std::collections::HashMap;

use heck::ToUpperCamelCase;
use quote::{ToTokens, format_ident};
use syn::{Ident, ItemStruct};

use super::{Predicate, tokens};
use crate::errors::Errors;
use crate::syntax::plain;

const STD_PRELUDE: &str = "AsMut AsRef AsyncFn AsyncFnMut AsyncFnOnce Box Clone Copy Default DoubleEndedIterator Drop Eq Err \
    ExactSizeIterator Extend Fn FnMut FnOnce From FromIterator Future Into IntoFuture IntoIterator Iterator None Ok Option Ord \
    PartialEq PartialOrd Result Send Sized Some String Sync ToOwned ToString TryFrom TryInto Unpin Vec";

const CORULES_PRELUDE: &str = "Colist Cons Derivation Limits Nil Observe Undecided Verdict Witness";

/// Names the types of each predicate and the variant of each rule. Gives the names of the solver and of the goal enum.
pub(super) fn assign(system: &ItemStruct, predicates: &mut [Predicate], errors: &mut Errors) -> (Ident, Ident) {
    let suffixed = |name: &Ident, suffix| Ident::new(&(plain(name) + suffix), name.span());
    let (solver, goal) = (suffixed(&system.ident, "Solver"), suffixed(&system.ident, "Goal"));

    // What each name would clash with.
    let mut taken: HashMap<String, String> = HashMap::new();
    let types = predicates.iter().flat_map(Predicate::signature);
    for name in types.flat_map(|ty| tokens::type_names(ty.to_token_stream())) {
        taken.insert(name.clone(), format!("collide with the type `{name}` that this block's predicates take"));
    }
    for (prelude, names) in [("Rust's prelude", STD_PRELUDE), ("the prelude of corules", CORULES_PRELUDE)] {
        taken.extend(names.split_whitespace().map(|name| (name.to_owned(), format!("shadow `{name}` from {prelude}"))));
    }
    let parameters =
        system.generics.type_params().map(|p| &p.ident).chain(system.generics.const_params().map(|p| &p.ident));
    taken.extend(parameters.map(|name| (plain(name), "collide with a generic parameter of the struct".to_owned())));
    for (name, what) in [(&system.ident, "struct"), (&solver, "solver"), (&goal, "goal enum")] {
        taken.insert(plain(name), format!("collide with the block's {what}"));
    }

    for (index, predicate) in predicates.iter_mut().enumerate() {
        let declaration = &predicate.declaration;
        let (name, kind) = (&declaration.name, declaration.kind);
        let help = |judgment: &str| format!("choose another with `#[name(Is{judgment})]` on the declaration");
        let stand_in = format_ident!("__CorulesJudgment{index}");
        let is_named = declaration.as_extern().is_some_and(|rest| rest.judgment.is_some());
        let mut judgment = declaration
            .rename
            .clone()
            .or_else(|| camel_case(name))
            .or(is_named.then(|| stand_in.clone()))
            .unwrap_or_else(|| {
                errors.at(name, format!("`{name}` gives no valid name for its judgment's type\n{}", help("Valid")));
                stand_in.clone()
            });
        // An `extern` generates no type.
        if declaration.as_extern().is_some() {
            predicate.judgment = judgment;
            continue;
        }
        let suffixes = [Some(""), kind.has_derivations().then_some("Ind"), kind.has_witnesses().then_some("Step")];
        let generated: Vec<String> = suffixes.iter().flatten().map(|suffix| plain(&judgment) + suffix).collect();
        if let Some((clash, effect)) = generated.iter().find_map(|name| taken.get_key_value(name)) {
            errors.at(
                &judgment,
                format!("`{name}` generates the type `{clash}`, which would {effect}\n{}", help(&generated[0])),
            );
            judgment = stand_in;
        } else {
            taken.extend(generated.into_iter().map(|ty| (ty, format!("collide with the one that `{name}` generates"))));
        }
        (predicate.ind, predicate.step) = (suffixed(&judgment, "Ind"), suffixed(&judgment, "Step"));
        predicate.judgment = judgment;
        assign_variants(predicate, errors);
    }
    (solver, goal)
}

fn assign_variants(predicate: &mut Predicate, errors: &mut Errors) {
    let mut taken: HashMap<String, Ident> = HashMap::new();
    for (index, rule) in predicate.rules.iter_mut().enumerate() {
        let name = &rule.syntax.name;
        rule.variant = format_ident!("__CorulesRule{index}");
        let Some(variant) = camel_case(name) else {
            errors.at(name, format!("`{name}` gives no valid name for its variant\ngive the rule another name"));
            continue;
        };
        match taken.insert(variant.to_string(), name.clone()) {
            Some(other) => errors
                .at(name, format!("`{name}` and `{other}` both generate the variant `{variant}`\nrename one of them")),
            None => rule.variant = variant,
        }
    }
}

pub(super) fn camel_case(name: &Ident) -> Option<Ident> {
    let text = plain(name).to_upper_camel_case();
    let is_valid = text.starts_with(char::is_alphabetic) && syn::parse_str::<Ident>(&text).is_ok();
    is_valid.then(|| Ident::new(&text, name.span()))
}
