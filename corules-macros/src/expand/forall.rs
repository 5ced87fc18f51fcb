//! The code of a `forall` premise, with or without `yield`.

use proc_macro2::{Span, TokenStream};

use super::body::{Rest, blocked, items_name, next};
use super::context::{Method, hidden};
use super::pattern::{self, Root};
use crate::analysis::{Expression, Forall, Gather, Step};

impl Method<'_> {
    pub(super) fn forall(&self, site: u32, forall: &Forall, rest: &Rest) -> TokenStream {
        let (Expression { clones, expr }, items) = (&forall.items, items_name(&forall.items));
        let (waits, is_field) = (Step::any_waits(&forall.body), Step::any_is_field(&forall.body));
        let (all, private, gathers) = (hidden("__all", site), &self.context.private, forall.gather.is_some());
        let shape = code!(#private::Shape { waits: #waits, is_field: #is_field, gathers: #gathers, is_match: false });
        let start = code!(#clones let #all = __sink.forall(__at, #site, #shape););
        let awaited = code!(let mut __cursor = __sink.await_forall(&#all)?;);
        let (inside, after) = match &forall.gather {
            Some(gather) => (self.gather(site, forall, gather, &awaited, rest), code!()),
            None if waits => {
                let each_item = self.each_item(site, forall, &self.steps(&forall.body, &item_holds(site, waits)));
                let (tasks, serve) = (self.tasks(), self.serve(&next(), &code!(()), rest, true));
                (code!(#tasks #each_item #awaited #serve), code!())
            }
            None => {
                let (label, steps) = (item_label(site), self.steps(&forall.body, &item_holds(site, waits)));
                (self.each_item(site, forall, &code!(#label: { #steps })), after_forall(site, rest))
            }
        };
        code!(#start match (#expr,) { (#items,) => { #inside } }; #after)
    }

    /// The loop that runs `body` for each item that matches.
    fn each_item(&self, site: u32, forall: &Forall, body: &TokenStream) -> TokenStream {
        let (private, all, items) = (&self.context.private, hidden("__all", site), items_name(&forall.items));
        let body = code!(if let ::core::option::Option::Some(__at) = __sink.item(&#all)? { #body });
        let code = pattern::expand(self, &forall.pattern, &Root::owned(code!(__value)), &body, &code!());
        let turn = self.turn(&code!(__value), &Rest { code, waits: Step::any_waits(&forall.body) });
        code! {
            #[allow(for_loops_over_fallibles)]
            for __item in #items {
                let __goes_on = __sink.draw(&#all, || {
                    use #private::{DebugItem as _, OpaqueItem as _};
                    (&#private::ItemText(&__item)).__corules_text()
                })?;
                if !__goes_on { break; }
                #turn
                if !__sink.end_item(&#all)? { break; }
            }
        }
    }

    /// Keeps every solution of each item, and runs the rest for each combination of them.
    fn gather(&self, site: u32, forall: &Forall, gather: &Gather, awaited: &TokenStream, rest: &Rest) -> TokenStream {
        let (private, Expression { clones, expr }) = (&self.context.private, &gather.value);
        let [all, solutions, place] = ["__all", "__solutions", "__place"].map(|stem| hidden(stem, site));
        let add = code!(#clones #solutions.add(#place, #expr, __sink.way(&#all, __at)?););
        let steps = self.steps(&forall.body, &add);
        let each_item = self.each_item(site, forall, &code!(let #place = #solutions.open_item(); #steps));

        let code = self.binding(site, &gather.binding, &code!(__values), &rest.code, &blocked(site));
        let turn = self.turn(&code!((__at, __values)), &Rest { code, waits: rest.waits });
        let items_wait = Step::any_waits(&forall.body);
        let (count, renew) = (items_wait && self.is_joined)
            .then(|| {
                (
                    code!(let __count = __tasks.count();),
                    code!(__tasks.truncate(__count); #solutions.renew(__sink, __at)?;),
                )
            })
            .unzip();
        let drain = code!(while let ::core::option::Option::Some(__at) = __sink.next(&mut __cursor)? {
            #renew
            while let ::core::option::Option::Some(__item) = #solutions.next(__sink, __at)? { #turn }
        });
        let waits = items_wait || rest.waits;
        let (tasks, serve) = (waits.then(|| self.tasks()), self.repeat_while_live(drain, waits));
        code!(let #solutions = #private::Solutions::default(); #tasks #each_item #awaited #count #serve)
    }
}

/// The label of the block that is left once an item is known to hold.
pub(super) fn item_label(site: u32) -> syn::Lifetime {
    syn::Lifetime::new(&format!("'__item{site}"), Span::mixed_site())
}

/// What follows the body of an item.
pub(super) fn item_holds(site: u32, waits: bool) -> TokenStream {
    let (all, label) = (hidden("__all", site), item_label(site));
    if waits {
        code!(__sink.item_holds(&#all, __at)?;)
    } else {
        code!(if __sink.item_holds(&#all, __at)? { break #label; })
    }
}

/// What follows the items, if none of them waits.
pub(super) fn after_forall(site: u32, Rest { code, .. }: &Rest) -> TokenStream {
    let all = hidden("__all", site);
    code!(if let ::core::option::Option::Some(__at) = __sink.end_forall(&#all)? { #code })
}
