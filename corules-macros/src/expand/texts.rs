//! The code of the author's texts. It runs only when something is explained.

use proc_macro2::TokenStream;
use quote::ToTokens;

use super::context::{Context, Method, generated, hidden};
use super::{Items, goal};
use crate::analysis::{Expression, Predicate, Wording};
use crate::syntax::Texts;

/// The statements around a premise with texts. Both are empty for one without.
#[derive(Default)]
pub(super) struct Caption {
    /// Comes before the sink hears of the premise.
    pub(super) open: TokenStream,
    /// Comes when the sink knows whether it has failed.
    pub(super) word: TokenStream,
}

impl Caption {
    /// If it `covers_rest`, the texts are also about the premises after this one.
    pub(super) fn new(context: &Context<'_>, site: u32, texts: &Texts<Expression>, covers_rest: bool) -> Self {
        if texts.is_empty() {
            return Caption::default();
        }
        let (private, caption) = (&context.private, hidden("__caption", site));
        let [step, message] = [&texts.step, &texts.message].map(|text| optional(text.as_ref()));
        Caption {
            open: code!(let #caption = __sink.caption(__at, #site, #covers_rest); let __at = #caption;),
            word: code!(__sink.word(#caption, || #private::Texts { step: #step, message: #message });),
        }
    }
}

/// The methods of `System` that word a goal, as far as some declaration has a text for them.
pub(super) fn of_declarations(context: &Context<'_>, items: &mut Items) -> TokenStream {
    let notation = dispatch(context, "notation", |predicate| predicate.notation.as_ref(), items);
    let message = dispatch(context, "message", |predicate| predicate.message.as_ref(), items);
    code!(#notation #message)
}

fn dispatch(
    context: &Context<'_>,
    name: &str,
    wording: fn(&Predicate) -> Option<&Wording>,
    items: &mut Items,
) -> Option<TokenStream> {
    let Context { program, private, .. } = context;
    let (goal, text) =
        (context.named(&program.goal, &context.signatures).ty(), code!(::core::option::Option<#private::String>));
    let mut arms = Vec::new();
    for (index, predicate) in program.predicates.iter().enumerate() {
        let Some(Wording { variables, text: expression }) = wording(predicate) else { continue };
        // Each has a method of its own, since the `self` of each may come from another macro.
        let Method { receiver, .. } = Method::new(context, predicate.declaration.receiver);
        let (method, expression) = (hidden(&format!("__corules_{name}"), index), optional(Some(expression)));
        let (pattern, fields) =
            goal::shape(context, &generated(&program.goal).into_token_stream(), index).pattern("__field");
        items.bodies.extend(context.system.inherent(&code! {
            fn #method(&#receiver, __goal: &#goal) -> #text {
                match ::core::clone::Clone::clone(__goal) {
                    #pattern => { #(let #variables = #fields; let _ = &#variables;)* #expression }
                    _ => #private::mismatch(),
                }
            }
        }));
        arms.push(code!(#index => self.#method(__goal),));
    }
    let name = hidden(name, "");
    (!arms.is_empty()).then(|| code! {
        fn #name(&self, __goal: &#goal) -> #text {
            match <Self as #private::System>::predicate(__goal).index { #(#arms)* _ => ::core::option::Option::None }
        }
    })
}

fn optional(text: Option<&Expression>) -> TokenStream {
    match text {
        Some(Expression { clones, expr }) => code!({ #clones ::core::option::Option::Some(#expr) }),
        None => code!(::core::option::Option::None),
    }
}
