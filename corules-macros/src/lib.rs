//! The procedural macro behind `corules::corules!`.
//!
//! Most users depend on `corules`, where the macro is documented. This crate also works with just `corules-runtime`.

/// `quote!` with hygienic local names, which users' variables can neither see nor shadow.
macro_rules! code {
    ($($tokens:tt)*) => { quote::quote_spanned!(proc_macro2::Span::mixed_site()=> $($tokens)*) };
}

mod analysis;
mod errors;
mod expand;
mod manual;
#[cfg(test)]
mod mutation;
mod position;
mod syntax;

use proc_macro2::TokenStream;

/// Turns inference rules and corules into proof types and a solver. The generated code names `::corules_runtime`.
#[proc_macro]
pub fn corules(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    compile(input.into()).into()
}

/// The manual of `corules`, for its own rustdoc. It is no promise.
#[doc(hidden)]
#[proc_macro]
pub fn __manual(_: proc_macro::TokenStream) -> proc_macro::TokenStream {
    manual::expand().into()
}

/// Even after errors it emits all the items that it can, so that their uses are no further errors.
fn compile(input: TokenStream) -> TokenStream {
    let outline = syntax::Outline::new(input);
    if let Some(both_ways) = outline.branch_on_cfg() {
        return both_ways;
    }
    let mut errors = errors::Errors::default();
    let program = analysis::analyse(outline.parse(&mut errors), &mut errors);
    // Errors come last, since they quote the text; see `Items::bodies`.
    TokenStream::from_iter([expand::expand(&program), errors.into_tokens()])
}
