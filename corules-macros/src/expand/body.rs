//! The code of one rule. It walks the rule's instances from left to right, and tells a sink what it meets.
//!
//! Each step wraps the code of the steps after it. Where those may wait for an output, every turn of a loop is a task.

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote_spanned;
use syn::spanned::Spanned;

use super::context::{Context, Method, generated, hidden, one_or_tuple};
use super::docs::is_doc;
use super::imports;
use super::pattern::{self, Root};
use super::texts::Caption;
use super::value::Value;
use crate::analysis::{Binding, Body, Expression, Meaning, Output, Pattern, Step};
use crate::syntax::{Rule, Texts};

const CAPITALS: &str = "in a rule, a name that starts with a capital letter is a constant or a variant: \
    bring it into scope, or write the variable in lower case";

pub(super) fn method(context: &Context<'_>, index: usize, rule: &Rule, body: &Body, name: &Ident) -> TokenStream {
    let (private, predicate) = (&context.private, &context.program.predicates[index]);
    let waits = Step::any_waits(&body.steps);
    let (mut parameters, mut roots) = (Vec::new(), Vec::new());
    for (place, input) in Value::inputs(context, index).iter().enumerate() {
        let (name, ty) = (hidden("__input", place), input.ty);
        parameters.push(if waits { code!(#name: #ty) } else { code!(#name: &(#ty)) });
        let clone = (!waits).then(|| input.duplicate(&name));
        roots.push(Root { place: if waits { code!(#name) } else { code!((*#name)) }, clone });
    }

    let (clones, output) = match &body.output {
        Some(Expression { clones, expr }) => {
            let (output, variant) = (context.output(index).path(Span::mixed_site()), generated(&predicate.judgment));
            (Some(clones), code!(::core::option::Option::Some(#output::#variant(#expr))))
        }
        None => (None, code!(::core::option::Option::None)),
    };
    let is_joined = context.program.groups[predicate.group].meaning == Meaning::Joined;
    let is_strict = context.strictness(index, &code!(__strict)).unwrap_or_else(|| code!(false));
    let strict = context.strictness(index, &code!(__strict: ::core::primitive::bool,));
    let method = Method { is_joined, is_strict, ..Method::new(context, rule.receiver) };
    let (receiver, call, values) = (&method.receiver, context.call(index).ty(), context.values(index));
    let conclusion = code!(#private::Conclusion::<Self, #call> { system: #receiver, values: #values, output: #output });
    let conclusion = code!(#clones __sink.conclude(__at, #conclusion)?;);
    let steps = method.steps(&body.steps, &conclusion);
    let code = pattern::expand(&method, &body.inputs, &roots, &steps, &blocked(0));

    let asyncness = waits.then(|| code!(async));
    let lints = rule.attrs.iter().filter(|attr| !is_doc(attr));
    // Left alone, a capitalised name that is not in scope would be a variable, and match anything.
    let capitals = body.has_capitals.then(|| code!(#[deny(non_snake_case, reason = #CAPITALS)]));
    let mutable = body.has_mutable.then(|| code!(#[allow(unused_mut)]));
    code! {
        #[inline]
        #capitals
        #mutable
        #(#lints)*
        #asyncness fn #name<__K: #private::Sink>(
            &#receiver,
            (__stores, __sink): (&<Self as #private::System>::Values, &__K),
            __at: __K::Path,
            #strict
            #(#parameters),*
        ) -> #private::Flow {
            #code;
            ::core::result::Result::Ok(())
        }
    }
}

/// The code after a step.
pub(super) struct Rest {
    pub(super) code: TokenStream,
    pub(super) waits: bool,
}

impl Method<'_> {
    pub(super) fn steps(&self, steps: &[(u32, Step)], last: &TokenStream) -> TokenStream {
        let Some(((site, step), after)) = steps.split_first() else { return last.clone() };
        let (site, rest) = (*site, Rest { code: self.steps(after, last), waits: Step::any_waits(after) });
        match step {
            Step::Call { .. } => self.call(site, step, &rest),
            Step::If { condition: Expression { clones, expr }, texts } => {
                let (rest, blocked) = (passed(site, &rest.code), self.blocked_with(site, texts));
                // Unlike an `if`, a guard takes any expression without brackets.
                code!(#clones match () { () if #expr => { #rest } () => { #blocked } })
            }
            Step::Check { condition: Expression { clones, expr }, texts } => {
                let (failed, rest) = (self.blocked_with(site, texts), &rest.code);
                code! {
                    #clones
                    let __next = match () {
                        () if #expr => ::core::option::Option::Some(__sink.passed(__at, #site)),
                        () => { #failed __sink.go_past(__at, #site) }
                    };
                    if let ::core::option::Option::Some(__at) = __next { #rest }
                }
            }
            Step::Warn { texts } => {
                let (Caption { open, word }, is_strict, rest) =
                    (Caption::new(self.context, site, texts, false), &self.is_strict, &rest.code);
                code!(if !#is_strict { #open let __at = __sink.warned(__at, #site); #word #rest })
            }
            Step::Let { binding, value: Expression { clones, expr }, texts } => {
                let matching = self.binding(site, binding, &code!(#expr), &rest.code, &self.blocked_with(site, texts));
                code!(#clones #matching)
            }
            Step::Answers { binding, name, predicate, arguments, texts } => {
                let (private, call) = (&self.context.private, self.build_call(*predicate, name, arguments, false));
                let unwrap = self.unwrapped(*predicate, name, &code!(__value));
                let unwrap = code!(|__output| #unwrap);
                let sorted = quote_spanned!(name.span()=> #private::Sorted::sorted);
                let (values, premise) = (code!(#sorted(__outputs, #unwrap)), self.premise(site, *predicate, None));
                let matching = self.binding(site, binding, &values, &rest.code, &self.blocked_with(site, texts));
                code!(#call if let ::core::option::Option::Some(__outputs) = __sink.answers(__at, #premise)? { #matching })
            }
            Step::Exists { pattern, items, texts } => {
                let Caption { open, word } = Caption::new(self.context, site, texts, true);
                let exists = self.exists(site, pattern, items, &rest);
                code!(#open #exists #word)
            }
            Step::Forall(forall) => self.forall(site, forall, &rest),
            Step::Match { value, arms } => self.matching(site, value, arms, &rest),
        }
    }

    pub(super) fn binding(
        &self,
        site: u32,
        binding: &Binding,
        value: &TokenStream,
        rest: &TokenStream,
        blocked: &TokenStream,
    ) -> TokenStream {
        let rest = passed(site, rest);
        if !binding.shadows {
            return self.bind(binding, value, &rest, blocked);
        }
        // A pattern may fail when it has bound some names, and the texts in `blocked` mean the earlier variables.
        let label = syn::Lifetime::new(&format!("'__bound{site}"), Span::mixed_site());
        let matching = self.bind(binding, value, &code!({ #rest }; break #label;), &code!());
        code!(#label: { #matching #blocked };)
    }

    fn bind(&self, binding: &Binding, value: &TokenStream, rest: &TokenStream, blocked: &TokenStream) -> TokenStream {
        let Binding { pattern, ty, .. } = binding;
        let value = ty.as_ref().map_or(code!((#value)), |ty| code!(::core::convert::identity::<#ty>(#value)));
        if pattern.uses_root_once() {
            let matching = pattern::expand(self, pattern, &Root::owned(value), rest, blocked);
            return code!(#matching;);
        }
        let inner = pattern::expand(self, pattern, &Root::owned(code!(__value)), rest, blocked);
        code!(match #value { __value => #inner };)
    }

    /// Binds `__call`. Only a premise that `is_field` of a proof may warn, so only that is strict if its caller is.
    fn build_call(&self, predicate: usize, name: &Ident, arguments: &[Expression], is_field: bool) -> TokenStream {
        let (clones, values) = (arguments.iter().map(|a| &a.clones), Vec::from_iter(arguments.iter().map(|a| &a.expr)));
        let (private, is_strict) =
            (&self.context.private, if is_field { self.is_strict.clone() } else { code!(false) });
        let call = match self.declared(predicate) {
            Some((declared, signature)) => {
                let inputs = one_or_tuple(&values);
                code!(#private::Key::strict(#declared::call((#signature.inputs)(#inputs)), #is_strict))
            }
            None => {
                let (calls, strict) = (
                    self.context.call(predicate).path(name.span()),
                    self.context.strictness(predicate, &code!(#private::Strict(#is_strict))),
                );
                code!(#calls::#name(#(#values,)* #strict))
            }
        };
        code!(#(#clones)* let __call = #call;)
    }

    /// For an `extern`, the path to the functions of its judgment, and its signature.
    fn declared(&self, predicate: usize) -> Option<(TokenStream, TokenStream)> {
        self.context.program.predicates[predicate].imported.as_ref()?;
        let (private, judgment) = (&self.context.private, self.context.judgment_type(predicate));
        let signature = imports::signature(predicate);
        Some((code!(<#judgment as #private::Declared<#private::Owner<Self, #judgment>>>), code!(Self::#signature())))
    }

    /// An `Option` of `value` as a table stores an output.
    fn wrapped(&self, predicate: usize, name: &Ident, value: &syn::Expr) -> TokenStream {
        let outputs = self.context.output(predicate).path(name.span());
        match self.declared(predicate) {
            Some((declared, signature)) => code!(#declared::wrap((#signature.given)(#value))),
            None => code!(::core::option::Option::Some(#outputs::#name(#value))),
        }
    }

    /// `inner`, with the user's value in `__output` as `__value`.
    fn unwrapped(&self, predicate: usize, name: &Ident, inner: &TokenStream) -> TokenStream {
        let (private, outputs) = (&self.context.private, self.context.output(predicate).path(name.span()));
        match self.declared(predicate) {
            Some((declared, signature)) => {
                code!(match (#signature.found)(#declared::output(::core::option::Option::Some(__output))) { __value => #inner })
            }
            None => code!(match __output { #outputs::#name(__value) => #inner, _ => #private::mismatch() }),
        }
    }

    /// The premise for `__call`, which may ask for one `output`.
    fn premise(&self, site: u32, predicate: usize, output: Option<TokenStream>) -> TokenStream {
        let (private, values) = (&self.context.private, self.context.values(predicate));
        let output = output.unwrap_or(code!(::core::option::Option::None));
        code!((#private::Premise { values: #values, site: #site, call: __call, output: #output }))
    }

    fn blocked_with(&self, site: u32, texts: &Texts<Expression>) -> TokenStream {
        let (Caption { open, word }, blocked) = (Caption::new(self.context, site, texts, false), blocked(site));
        code!(#open #blocked #word)
    }

    fn call(&self, site: u32, step: &Step, rest: &Rest) -> TokenStream {
        let Step::Call { name, predicate, is_negated, is_recursive, arguments, output, texts } = step else {
            return TokenStream::new();
        };
        let store = self.context.values(*predicate);
        let (call, Caption { open, word }) =
            (self.build_call(*predicate, name, arguments, !is_negated), Caption::new(self.context, site, texts, false));
        let call = code!(#call #open);
        let matching = |pattern, matched: &TokenStream, failed: &TokenStream| {
            let inner = pattern::expand(self, pattern, &Root::owned(code!(__value)), matched, failed);
            self.unwrapped(*predicate, name, &inner)
        };
        let test = |pattern| {
            let test = matching(pattern, &code!(true), &code!(false));
            code!(|__output| #test)
        };
        let code = &rest.code;
        let go_on = |next: TokenStream| code!(#call let __next = #next; #word if let ::core::option::Option::Some(__at) = __next { #code });
        let wanted = if let Output::Is(value) = output { Some(self.wrapped(*predicate, name, value)) } else { None };
        let premise = self.premise(site, *predicate, wanted);
        if *is_negated {
            let past_failure = |holds| code!(match #holds? { ::core::option::Option::None => __sink.go_past(__at, #site), __next => __next });
            return match output {
                Output::Matching(pattern) if *is_recursive => {
                    let (test, tasks, next) = (
                        test(pattern),
                        self.tasks(),
                        past_failure(code!(__sink.negation_of_some(__at, #premise, __test, &mut __tasks))),
                    );
                    let turn = self.turn(&code!(__at), rest);
                    code! {
                        #call
                        let __test: &dyn ::core::ops::Fn(_) -> ::core::primitive::bool = &#test;
                        #tasks
                        let __next = #next;
                        #word
                        if let ::core::option::Option::Some(__item) = __next { #turn }
                        __tasks.serve(__sink.router(), false).await?;
                    }
                }
                _ if *is_recursive => go_on(past_failure(code!(__sink.negation(__at, #premise)))),
                Output::Any | Output::Is(_) => {
                    go_on(past_failure(code!(__sink.absent(__at, #premise, ::core::option::Option::None))))
                }
                Output::Matching(pattern) => {
                    let test = test(pattern);
                    go_on(past_failure(code!(__sink.absent(__at, #premise, ::core::option::Option::Some(&#test)))))
                }
            };
        }
        if let Output::Matching(pattern) = output {
            let tasks = (*is_recursive || rest.waits).then(|| self.tasks());
            let forget = (self.is_joined && *is_recursive && rest.waits).then(|| code!(__tasks.truncate(0);));
            let serve = if pattern.binds_nothing() && (*is_recursive || !texts.is_empty()) {
                let test = test(pattern);
                let next = code!(next_fitting(#store, &mut __cursor, #site, #test));
                self.serve(&next, &code!({ #forget }), rest, tasks.is_some())
            } else {
                let each = Rest { code: matching(pattern, code, &blocked(site)), waits: rest.waits };
                self.serve(&next(), &code!({ #forget __sink.output(#store, &__cursor) }), &each, tasks.is_some())
            };
            return code!(#call let mut __cursor = __sink.outputs(__at, #premise)?; #tasks #serve #word);
        }
        let method = if *is_recursive { code!(premise) } else { code!(lemma) };
        go_on(code!(__sink.#method(__at, #premise)?))
    }

    pub(super) fn tasks(&self) -> TokenStream {
        let private = &self.context.private;
        code!(let mut __tasks: #private::Tasks<'_> = ::core::default::Default::default();)
    }

    /// Runs `each` with an `output` for every way that `next` gives: those known and, if it `waits`, those that come later.
    pub(super) fn serve(&self, next: &TokenStream, output: &TokenStream, each: &Rest, waits: bool) -> TokenStream {
        let turn = self.turn(&code!((__at, __output)), each);
        let drain = code!(while let ::core::option::Option::Some(__at) = __sink.#next? {
            let __item = (__at, #output);
            #turn
        });
        self.repeat_while_live(drain, waits)
    }

    /// Runs `drain` once and, if it `waits`, again whenever `__cursor` has news.
    pub(super) fn repeat_while_live(&self, drain: TokenStream, waits: bool) -> TokenStream {
        if !waits {
            return drain;
        }
        code!(loop {
            #drain
            if !__tasks.serve(__sink.router(), __sink.is_live(&__cursor)).await? { break; }
        })
    }

    /// One turn of a loop, with `__item` bound to `pattern`. If it may wait, it is a task of its own in `__tasks`.
    pub(super) fn turn(&self, pattern: &TokenStream, body: &Rest) -> TokenStream {
        let (private, code) = (&self.context.private, &body.code);
        if !body.waits {
            return code!({ let #pattern = __item; #code; });
        }
        code!({
            let __item = #private::Moved(__item);
            __tasks.start(__sink, async {
                let #pattern = __item.take();
                #code;
                #private::Flow::Ok(())
            })?;
        })
    }

    fn exists(&self, site: u32, pattern: &Pattern, items: &Expression, rest: &Rest) -> TokenStream {
        let (Expression { clones, expr }, items) = (items, items_name(items));
        let (code, blocked) = (passed(site, &rest.code), blocked(site));
        let each =
            pattern::expand(self, pattern, &Root::owned(code!(__value)), &code!(__any.set(true); #code), &code!());
        let turn = self.turn(&code!(__value), &Rest { code: each, waits: rest.waits });
        let tasks = rest.waits.then(|| self.tasks());
        let serve = rest.waits.then(|| code!(__tasks.serve(__sink.router(), false).await?;));
        code! {
            #clones
            match (#expr,) {
                (#items,) => {
                    let __any = ::core::cell::Cell::new(false);
                    let mut __drawn = 0;
                    #tasks
                    #[allow(for_loops_over_fallibles)]
                    for __item in #items {
                        if !__sink.choose(__at, __drawn)? { break; }
                        __drawn += 1; #turn }
                    if !__any.get() { #blocked }
                    #serve
                }
            };
        }
    }
}

/// The variable for what an `exists` or a `forall` iterates over. Its errors point at the user's expression.
pub(super) fn items_name(items: &Expression) -> Ident {
    Ident::new("__items", Span::mixed_site().located_at(items.expr.span()))
}

/// The call that moves `__cursor` on.
pub(super) fn next() -> TokenStream {
    code!(next(&mut __cursor))
}

/// What follows a premise that the sink has not heard of, and that holds.
fn passed(site: u32, rest: &TokenStream) -> TokenStream {
    code!(let __at = __sink.passed(__at, #site); #rest)
}

pub(super) fn blocked(site: u32) -> TokenStream {
    code!(__sink.blocked(__at, #site);)
}
