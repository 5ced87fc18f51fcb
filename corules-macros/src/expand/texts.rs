//! The code of the author's texts. It runs only when something is explained.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote_spanned};
use syn::spanned::Spanned;

use super::context::{Context, Method, generated, hidden};
use super::{Items, goal};
use crate::analysis::{Expression, Predicate, Wording};
use crate::position::relocated;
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
        let (step, message) =
            (text(context, texts.step.as_ref(), "Segment"), text(context, texts.message.as_ref(), "Fault"));
        let message = code!(if __has_message { #message } else { ::core::option::Option::None });
        Caption {
            open: code!(let #caption = __sink.caption(__at, #site, #covers_rest); let __at = #caption;),
            word: code!(__sink.word(#caption, |__has_message| #private::Texts { step: #step, message: #message });),
        }
    }
}

/// The methods of `System` that word a goal, as far as some declaration has a text for them.
pub(super) fn of_declarations(context: &Context<'_>, items: &mut Items) -> TokenStream {
    let private = &context.private;
    let notation = dispatch(context, ("notation", code!(#private::String)), items, |predicate| {
        predicate.notation.as_ref().map(|notation| (notation, optional(&notation.text, |text| text)))
    });
    let message = dispatch(context, ("message", code!(#private::Text)), items, |predicate| {
        predicate.message.as_ref().map(|message| (message, text(context, Some(&message.text), "Fault")))
    });
    code!(#notation #message)
}

fn dispatch(
    context: &Context<'_>,
    (name, text): (&str, TokenStream),
    items: &mut Items,
    wording: impl Fn(&Predicate) -> Option<(&Wording, TokenStream)>,
) -> Option<TokenStream> {
    let Context { program, private, .. } = context;
    let (goal, text) = (context.goal().ty(), code!(::core::option::Option<#text>));
    let mut arms = Vec::new();
    for (index, predicate) in program.own_predicates().iter().enumerate() {
        let Some((Wording { variables, .. }, expression)) = wording(predicate) else { continue };
        // Each has a method of its own, since the `self` of each may come from another macro.
        let Method { receiver, .. } = Method::new(context, predicate.declaration.receiver);
        let method = hidden(&format!("__corules_{name}"), index);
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
    (!arms.is_empty()).then(|| {
        code! {
            fn #name(&self, __goal: &#goal) -> #text {
                match <Self as #private::System>::predicate(__goal) { #(#arms)* _ => ::core::option::Option::None }
            }
        }
    })
}

/// An `Option` of a text as the block's type of this name.
fn text(context: &Context<'_>, text: Option<&Expression>, ty: &str) -> TokenStream {
    let Some(text) = text else { return code!(::core::option::Option::None) };
    let (private, ty, erase) = (&context.private, hidden(ty, ""), hidden(&ty.to_lowercase(), "_text"));
    let span = Span::mixed_site().located_at(text.expr.span());
    let convert = relocated(code!(#private::IntoText::<<Self as #private::System>::#ty>::into_text), span);
    // Rustc reports a value that does not convert at this name, if it has the span of the user's text.
    let bound = Ident::new("__text", text.expr.span());
    optional(
        text,
        |value| quote_spanned!(span=> match (#value) { #bound => <Self as #private::System>::#erase(#convert(#bound)) }),
    )
}

fn optional(Expression { clones, expr }: &Expression, wrap: impl Fn(TokenStream) -> TokenStream) -> TokenStream {
    let value = wrap(expr.to_token_stream());
    code!({ #clones ::core::option::Option::Some(#value) })
}
