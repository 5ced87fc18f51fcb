//! The solver type, with one method for each predicate.

use proc_macro2::{Span, TokenStream};
use syn::{Ident, Type, VisRestricted, Visibility};

use super::context::{Context, Named, generated, one_or_tuple};
use super::docs::{after_users, doc};
use super::shape::formatting;
use super::{Items, imports};
use crate::analysis::{Rule, find};
use crate::syntax::{Input, plain};

pub(super) fn expand(context: &Context<'_>, items: &mut Items) {
    let Context { program, root, private, .. } = context;
    let vis = visibility(context.vis);
    let solver = Named::new(generated(&program.solver), context.system.generics.clone());
    let header = Named::new(solver.name.clone(), program.parameters.with_defaults().clone()).header();
    let (system, name, ty) = (context.system.ty(), &solver.name, solver.ty());

    let methods = program.predicates.iter().enumerate().map(|(index, predicate)| {
        let (method, judgment) = (method_name(&predicate.declaration.name), context.judgment_type(index));
        let (parameters, values): (Vec<_>, Vec<_>) =
            predicate.declaration.inputs.iter().map(|input| parameter(input, predicate.declaration.is_broken)).unzip();
        let (inputs, name) = (one_or_tuple(&values), plain(&method));
        let (inputs, docs) = match &predicate.imported {
            Some(imported) => {
                let (signature, field) = (imports::signature(index), plain(&program.imports[imported.import].field));
                (
                    code!((<#system>::#signature().inputs)(#inputs)),
                    after_users(
                        &predicate.declaration.attrs,
                        &format!("Asks about `{name}` of the block in the field `{field}`."),
                    ),
                )
            }
            None => (
                inputs,
                doc(&format!("Asks about `{name}`, whose rules are shown at [`{}`].", plain(&predicate.judgment))),
            ),
        };
        code! {
            #docs
            #[inline]
            #vis fn #method(&mut self, #(#parameters),*) -> #root::Query<'_, #system, #judgment> {
                #private::query(&mut self.state, #inputs)
            }
        }
    });
    let docs = doc(&format!(
        "Decides the predicates of [`{}`], and keeps what it has settled from query to query.\n\n\
         It has one method for each predicate. Limits and proof checking come from the trait `Solver`.",
        plain(&context.system.name),
    ));
    items.public.extend(code!(#docs #[must_use] #vis struct #header { state: #private::SolverState<#system> }));

    let (label, uses) = (plain(name), uses(context));
    items.hidden.extend([
        solver.inherent(&code!(#(#methods)* #uses)),
        context.system.inherent(&code! {
            /// A solver for the predicates of this system, with empty tables and the default limits.
            #vis fn solver(self) -> #ty {
                #name { state: #private::SolverState::new(self) }
            }
        }),
        solver.implement(
            &code!(#root::Solver),
            &code! {
                type System = #system;
                fn __state(&self) -> &#private::SolverState<#system> { &self.state }
                fn __state_mut(&mut self) -> &mut #private::SolverState<#system> { &mut self.state }
                fn __into_state(self) -> #private::SolverState<#system> { self.state }
            },
        ),
        formatting(&solver, &code!(Debug), &code!(__f.debug_struct(#label).finish_non_exhaustive())),
    ]);
}

/// The same visibility, as a generated token. Otherwise `dead_code` would name each method that nobody calls, where a
/// user's macro has written the block.
fn visibility(vis: &Visibility) -> Visibility {
    let mut vis = vis.clone();
    if let Visibility::Public(token) | Visibility::Restricted(VisRestricted { pub_token: token, .. }) = &mut vis {
        token.span = Span::mixed_site().located_at(token.span);
    }
    vis
}

/// The user's own token, since an editor renames no other, unless `non_snake_case` would then object to it.
fn method_name(predicate: &Ident) -> Ident {
    let text = plain(predicate);
    let is_snake_case = !text.contains(char::is_uppercase) && !text.trim_matches('_').contains("__");
    if is_snake_case { predicate.clone() } else { generated(predicate) }
}

/// A function that is never called. It names a predicate's method wherever a rule names the predicate, with that very
/// token, so that an editor can follow, find and rename it.
fn uses(context: &Context<'_>) -> TokenStream {
    let predicates = &context.program.predicates;
    let rules = predicates.iter().flat_map(|predicate| &predicate.rules).filter(|rule| rule.implicit.is_none());
    let names = rules.flat_map(|Rule { syntax: rule, .. }| {
        [&rule.predicate].into_iter().chain(rule.calls().map(|call| &call.predicate))
    });
    let is_sound = |name: &&Ident| find(predicates, name).is_some_and(|index| !predicates[index].declaration.is_broken);
    let methods = names.filter(is_sound).map(method_name);
    code!(#[inline] fn __corules_uses() { #(let _ = Self::#methods;)* })
}

/// A parameter of a predicate's method, and its value. One whose type was a mistake takes anything.
fn parameter(input: &Input, is_broken: bool) -> (TokenStream, TokenStream) {
    let name = generated(&input.name);
    match &input.ty {
        Type::Verbatim(_) if is_broken => (code!(_: impl ::core::marker::Sized), code!(())),
        ty => (code!(#name: #ty), code!(#name)),
    }
}
