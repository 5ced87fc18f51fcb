//! The code of a `match` premise.

use proc_macro2::{Span, TokenStream};
use quote::quote_spanned;
use syn::spanned::Spanned;

use super::body::{Rest, next};
use super::context::{Method, hidden};
use super::forall::{after_forall, item_holds, item_label};
use crate::analysis::{Arm, Expression, Step};

impl Method<'_> {
    /// A `match` is a `forall` of one item, so what follows it is written once, and runs once however an arm holds.
    pub(super) fn matching(&self, site: u32, value: &Expression, arms: &[Arm], rest: &Rest) -> TokenStream {
        let (all, waits) = (hidden("__all", site), arms.iter().any(|arm| Step::any_waits(&arm.body)));
        let (label, holds) = (item_label(site), item_holds(site, waits));
        let fields = |arms: &[Arm]| arms.iter().filter(|arm| Step::any_is_field(&arm.body)).count() as u32;
        let mark = |skipped: u32, is_taken: bool, then: TokenStream| match (skipped, is_taken) {
            (0, false) => then,
            _ => {
                code!(if let ::core::option::Option::Some(__at) = __sink.arms(__at, #site, #skipped, #is_taken) { #then })
            }
        };
        let cases = arms.iter().enumerate().map(|(place, Arm { pattern, guard, body, end })| {
            let guard = guard.as_ref().map(|Expression { clones, expr }| code!(if { #clones #expr }));
            let steps = self.steps(body, &mark(fields(&arms[place + 1..]), false, holds.clone()));
            let steps = mark(fields(&arms[..place]), Step::any_is_field(body), steps);
            // Rustc suggests a missing arm after the braces of the last.
            quote_spanned!(*end=> #pattern #guard => { #steps })
        });
        let Expression { clones, expr } = value;
        // Rustc reports a missing arm at these brackets.
        let value = quote_spanned!(Span::mixed_site().located_at(expr.span())=> (#expr));
        let item = code!(if let ::core::option::Option::Some(__at) = __sink.item(&#all)? { #clones match #value { #(#cases)* }; });
        let private = &self.context.private;
        let shape = code!(#private::Shape { waits: #waits, is_field: false, gathers: false, is_match: true });
        let start = code!(let #all = __sink.forall(__at, #site, #shape););
        if !waits {
            let after = after_forall(site, rest);
            return code! {
                #start
                #label: { #item }
                __sink.end_item(&#all)?;
                #after
            };
        }
        let (tasks, serve) = (self.tasks(), self.serve(&next(), &code!(()), rest, true));
        code! {
            #start
            #tasks
            __tasks.start(__sink, async { #item #private::Flow::Ok(()) })?;
            __sink.end_item(&#all)?;
            let mut __cursor = __sink.await_forall(&#all)?;
            #serve
        }
    }
}
